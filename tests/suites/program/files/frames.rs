//! Data frames, database dumps and scrapers' tables, where the posts are not simply a list of records.

use super::{notes, read, refused, with_file};
use anteroom_connectors::files::{ReadChoices, Records};
use anteroom_engine::model::{Post, Record};
use anteroom_engine::text;
use serde_json::json;

fn posts_with(json: &str, columns: &[(&str, &str)]) -> Vec<Post> {
    let mut choices = ReadChoices::default();
    choices.columns = columns.iter().map(|(field, name)| ((*field).into(), (*name).into())).collect();
    let post = |record| if let Record::Post(post) = record { Some(post) } else { None };
    with_file("t.json", json, |path| {
        Records::open_with(path, &choices).unwrap().map(Result::unwrap).filter_map(post).collect()
    })
}

#[test]
fn parents_find_a_data_frames_index_in_every_layout() {
    for frame in [
        json!({"4": {"author": "una", "text": "Hi", "parent": null}, "9": {"author": "vic", "text": "Ho", "parent": 4.0}}),
        json!({"author": {"4": "una", "9": "vic"}, "text": {"4": "Hi", "9": "Ho"}, "parent": {"4": null, "9": 4}}),
        json!({"columns": ["author", "text", "parent"], "index": [4, 9], "data": [["una", "Hi", null], ["vic", "Ho", 4]]}),
        json!({"id": [4, 9], "author": ["una", "vic"], "text": ["Hi", "Ho"], "parent": [null, 4.0]}),
    ] {
        let posts = read("t.json", frame.to_string()).posts;
        assert_eq!((posts.len(), &*posts[0].id.0, &posts[1].parent), (2, "4", &Some("4".into())), "{frame}");
    }
    refused("t.json", r#"{"author": ["una", "vic"], "text": ["Hi"]}"#, &["same rows"]);
}

#[test]
fn an_index_of_dates_is_named_and_can_be_chosen() {
    let frame = r#"{"author": {"1790001000000": "una"}, "text": {"1790001000000": "Hi"}}"#;
    assert!(notes("t.json", frame).contains("Ignored: \"index\""));
    assert_eq!(posts_with(frame, &[("date", "index")])[0].created_at.unwrap().timestamp(), 1_790_001_000);
}

#[test]
fn rows_without_names_keep_their_first() {
    let rows = r#"[[1, "una", "Hi"], [2, "vic", "Ho"]]"#;
    refused("t.json", rows, &["\"column 2\"", "--column author="]);
    assert_eq!(posts_with(rows, &[("author", "column 2"), ("text", "column 3")]).len(), 2);
    refused("t.json", r#"[["una", "Hi"], ["vic", "Ho"]]"#, &["add a header above it"]);
}

#[test]
fn a_database_dumps_header_is_no_post() {
    let dump = json!([{"type": "header", "comment": "Saved as JSON"}, {"type": "database", "name": "blog"},
        {"type": "table", "name": "comments", "data": [{"comment_author": "Una", "comment_content": "Hi"}]}]);
    assert_eq!(Vec::from_iter(read("t.json", dump.to_string()).posts.iter().map(text::plain)), ["Hi"]);
}

#[test]
fn text_that_is_known_to_be_plain_keeps_its_tags() {
    let typed = "use <i>this</i> &lt; <!-- that -->";
    let comment = json!({"cid": "Ug1", "author": "@una", "text": typed});
    assert_eq!(text::plain(&read("t.jsonl", comment.to_string()).posts[0]), typed);
}

#[test]
fn reddits_habits_hold_under_a_scrapers_names_and_in_an_archive() {
    let table = "id,author,title,url,num_comments,body\nq9,una,Figs,https://figs.example,0,\n";
    assert_eq!(text::plain(&read("t.csv", table).posts[0]), "Figs\nhttps://figs.example");
    let line =
        r#"{"type":"post","id":"m3","author":"una","body":"Hi","link_id":"t3_q9","parent_id":"t1_m2"}"#;
    let post = &read("t.jsonl", line).posts[0];
    assert_eq!((&*post.thread.0, &post.parent), ("q9", &Some("m2".into())));
}
