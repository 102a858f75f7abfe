//! What other programs write, as tables and as JSON.

use super::{notes, read, refused, time};
use anteroom_engine::model::{Batch, Format, Label, PostKind};
use serde_json::{Value, json};

/// Each post as `id by author in thread under parent at time: text`.
fn told(batch: &Batch) -> Vec<String> {
    let posts = batch.posts.iter().map(|post| {
        let under = post.parent.as_ref().map(|parent| format!(" under {parent}")).unwrap_or_default();
        let at = post.created_at.map(|at| at.format(" at %H:%M").to_string()).unwrap_or_default();
        format!("{} by {} in {}{under}{at}: {}", post.id, post.author, post.thread, post.content)
    });
    posts.collect()
}

/// The same flat records in each form that a program may give them.
fn forms(records: &Value) -> Vec<(&'static str, String)> {
    let list = records.as_array().unwrap();
    let names: Vec<&String> = list[0].as_object().unwrap().keys().collect();
    let cell = |value: &Value| match value {
        Value::Null => String::new(),
        value => value.to_string(),
    };
    let rows: Vec<Vec<&Value>> =
        list.iter().map(|row| names.iter().map(|name| &row[name]).collect()).collect();
    let mut table = names.iter().map(|name| name.as_str()).collect::<Vec<_>>().join(",");
    table.extend(
        rows.iter().map(|row| format!("\n{}", row.iter().map(|v| cell(v)).collect::<Vec<_>>().join(","))),
    );
    let numbered = |values: Vec<&Value>| -> Value {
        values.into_iter().enumerate().map(|(n, value)| (n.to_string(), value.clone())).collect()
    };
    let by_column: Value =
        names.iter().map(|name| (*name, numbered(list.iter().map(|row| &row[name]).collect()))).collect();
    let dump = json!([{"type": "header", "version": "5"}, {"type": "table", "name": "t", "data": records}]);
    vec![
        ("t.csv", table),
        ("t.jsonl", list.iter().map(|record| format!("{record}\n")).collect()),
        ("t.json", records.to_string()),
        ("t.txt", format!("{records:#}")),
        ("t.json", list.iter().map(|record| format!("{record:#}\n")).collect()),
        ("t.json", format!("{:#}", json!({"errors": [], "result": {"found": records}, "tags": [{"a": 1}]}))),
        (
            "t.json",
            json!({"success": true, "columns": names, "relations": {"user": [{"id": 1}]}, "rows": rows})
                .to_string(),
        ),
        ("t.json", json!({"columns": names, "index": [0, 1], "data": rows}).to_string()),
        ("t.json", numbered(list.iter().collect()).to_string()),
        ("t.json", by_column.to_string()),
        ("t.json", dump.to_string()),
        (
            "t.json",
            json!({"schema": {"fields": [{"name": "id", "type": "string"}]}, "data": records}).to_string(),
        ),
        ("t.json", json!({"name": "Figs", "comment": "Saved in May", "posts": records}).to_string()),
    ]
}

#[track_caller]
fn in_every_form(records: Value, expected: &[&str]) -> Batch {
    let mut batches = forms(&records).into_iter().map(|(name, text)| (read(name, &text), text));
    let (first, _) = batches.next().unwrap();
    assert_eq!(told(&first), expected);
    batches.for_each(|(batch, text)| assert_eq!(batch, first, "{text}"));
    first
}

#[test]
fn reddit_comments_are_dated_and_threaded() {
    let comment = |id, author, parent, at| {
        json!({"author": author, "author_created_utc": 1_700_000_000, "body": "Hi", "created_utc": at, "id": id,
            "link_id": "t3_q9", "name": format!("t1_{id}"), "parent_id": parent, "score": 4})
    };
    let batch = in_every_form(
        json!([
            comment("m2", "una", "t3_q9", json!(1_790_001_000)),
            comment("m3", "vic", "t1_m2", json!("1790001060"))
        ]),
        &["m2 by una in q9 at 14:30: Hi", "m3 by vic in q9 under m2 at 14:31: Hi"],
    );
    assert_eq!(
        (batch.accounts[0].created_at, batch.accounts[0].reputation),
        (time("2023-11-14T22:13:20Z"), None)
    );
}

#[test]
fn a_reddit_submission_is_the_topic_of_its_comments_however_late_it_comes() {
    let comment = |n| json!({"id": format!("c{n}"), "author": "vic", "body": "Yes", "link_id": "t3_q9"});
    let submission =
        |id, text, url| json!({"id": id, "author": "una", "title": "Figs", "selftext": text, "url": url});
    let late = [
        submission("q9", "Prune now?", "https://reddit.example/r/figs/comments/q9/figs/"),
        submission("q8", "", "https://figs.example"),
    ];
    let lines: String = (0..1_500).map(comment).chain(late).map(|record| format!("{record}\n")).collect();
    let posts = read("t.jsonl", lines).posts;
    let [.., comment, asked, linked] = &posts[..] else { panic!() };
    assert_eq!(
        (comment.kind, asked.kind, &asked.thread),
        (PostKind::Comment, PostKind::Topic, &comment.thread)
    );
    assert_eq!((asked.title.as_deref(), &*asked.content, &asked.link), (Some("Figs"), "Prune now?", &None));
    assert_eq!(linked.link.as_deref(), Some("https://figs.example"));
}

#[test]
fn a_reddit_listing_gives_its_nested_replies() {
    let listing = |children: Value| json!({"kind": "Listing", "data": {"after": null, "children": children}});
    let comment = |id, parent, replies| json!({"kind": "t1", "data": {"id": id, "author": "vic", "body": "Yes", "link_id": "t3_q9", "parent_id": parent, "replies": replies}});
    let more = json!({"kind": "more", "data": {"id": "m9", "children": ["m9"]}});
    let page = json!([
        listing(
            json!([{"kind": "t3", "data": {"id": "q9", "author": "una", "title": "Figs", "selftext": "Now?"}}])
        ),
        listing(json!([comment("m2", "t3_q9", listing(json!([comment("m3", "t1_m2", json!("")), more])))])),
    ]);
    let page = page.to_string();
    assert_eq!(
        told(&read("t.json", &page)),
        ["q9 by una in q9: Now?", "m2 by vic in q9: Yes", "m3 by vic in q9 under m2: Yes"]
    );
    assert!(notes("t.json", &page).contains("1 record with neither an author nor a text"));
}

#[test]
fn deleted_and_nameless_authors_are_not_one_person() {
    for table in [
        "id,author,body\n1,[deleted],Hi\n2,[deleted],Hi\n",
        "comment_ID,comment_author,comment_content\n1,,Hi\n2,,Hi\n",
        "id,username,raw\n1,NULL,Hi\n2,NULL,Hi\n",
    ] {
        let batch = read("t.csv", table);
        assert_ne!(batch.posts[0].author, batch.posts[1].author, "{table}");
        assert_eq!(batch, read("t.csv", table));
        assert!(notes("t.csv", table).contains("an account of its own"));
    }
}

#[test]
fn wordpress_comments_keep_their_verdicts_and_no_address() {
    let comment = |id, author, parent, approved, gmt| {
        json!({"comment_ID": id, "comment_post_ID": "40", "comment_author": author,
            "comment_author_email": "who@mail.example", "comment_author_IP": "192.0.2.7",
            "comment_date": "2026-09-21 16:30:00", "comment_date_gmt": gmt, "comment_content": "Hi",
            "comment_karma": "0", "comment_approved": approved, "comment_parent": parent, "user_id": "0"})
    };
    let batch = in_every_form(
        json!([
            comment("1", "Una", "0", "1", "2026-09-21 14:30:00"),
            comment("2", "Vic", "1", "spam", "2026-09-21 14:31:00"),
            comment("3", "Wyn", "0", "0", "0000-00-00 00:00:00"),
        ]),
        &[
            "1 by Una in 40 at 14:30: Hi",
            "2 by Vic in 40 under 1 at 14:31: Hi",
            "3 by Wyn in 40 at 16:30: Hi",
        ],
    );
    assert_eq!(
        Vec::from_iter(batch.posts.iter().map(|post| post.label)),
        [Some(Label::Ok), Some(Label::Spam), None]
    );
    let kept = format!("{batch:?}");
    assert!(!kept.contains("mail.example") && !kept.contains("192.0.2"));

    let from_its_api = json!([{"id": 5, "post": 40, "parent": 0, "author": 0, "author_name": "Una", "type": "comment",
        "date": "2026-09-21T16:30:00", "date_gmt": "2026-09-21T14:30:00", "content": {"rendered": "<p>Hi</p>"}, "status": "spam"}]);
    let batch = read("t.json", from_its_api.to_string());
    assert_eq!(
        (told(&batch), batch.posts[0].label),
        (vec!["5 by Una in 40 at 14:30: <p>Hi</p>".into()], Some(Label::Spam))
    );
}

#[test]
fn youtubes_nested_snippets_are_read_with_their_replies() {
    let snippet = |name, channel, at| {
        json!({"videoId": "v1", "textDisplay": "a &amp; b", "textOriginal": "a & b", "authorDisplayName": name,
            "authorChannelId": {"value": channel}, "publishedAt": at})
    };
    let page = json!({"kind": "youtube#commentThreadListResponse", "pageInfo": {"totalResults": 1}, "items": [{
        "id": "Ug1",
        "snippet": {"videoId": "v1", "topLevelComment": {"id": "Ug1", "snippet": snippet("Sam", "UC1", "2026-09-21T14:30:00Z")}},
        "replies": {"comments": [{"id": "Ug1.r", "snippet": snippet("Sam", "UC2", "2026-09-21T14:31:00Z")}]},
    }]});
    let expected = ["Ug1 by Sam in v1 at 14:30: a & b", "Ug1.r by Sam (UC2) in v1 under Ug1 at 14:31: a & b"];
    for text in [page.to_string(), page["items"].to_string(), page["items"][0].to_string()] {
        assert_eq!(told(&read("t.json", text)), expected);
    }
    assert_eq!(told(&read("t.jsonl", format!("{page}\n{page}\n"))), [expected, expected].concat());
    let flattened = "id,snippet.videoId,snippet.topLevelComment.id,snippet.topLevelComment.snippet.textOriginal,\
                     snippet.topLevelComment.snippet.authorDisplayName\nUg1,v1,Ug1,Hi,Sam\n";
    assert_eq!(told(&read("t.csv", flattened)), ["Ug1 by Sam in v1: Hi"]);
}

#[test]
fn youtube_downloaders_are_read() {
    let comment = |id, parent| json!({"id": id, "parent": parent, "text": "Hi", "author_id": "UC1", "author": "@una", "_time_text": "1 day ago", "timestamp": 1_790_001_000});
    let captions: Value =
        (0..400).map(|language| (format!("l{language}"), json!([{"name": "Latin"}]))).collect();
    let video = json!({"id": "v1", "title": "Figs", "automatic_captions": captions, "formats": [{"url": "https://video.example"}], "channel": "Figs",
        "comments": [comment("Ug1", "root"), comment("Ug1.r", "Ug1")], "_type": "video"});
    assert_eq!(
        told(&read("Figs.info.json", video.to_string())),
        ["Ug1 by @una in v1 at 14:30: Hi", "Ug1.r by @una in v1 under Ug1 at 14:30: Hi"]
    );
    let comment = |cid| json!({"cid": cid, "text": "Hi", "time": "1 day ago", "author": "@una", "channel": "UC1", "replies": "", "time_parsed": 1_790_001_000.25});
    in_every_form(
        json!([comment("Ug1"), comment("Ug1.r")]),
        &["Ug1 by @una in t at 14:30: Hi", "Ug1.r by @una in t under Ug1 at 14:30: Hi"],
    );
}

#[test]
fn a_discourse_reply_finds_its_parent_by_number_within_its_topic() {
    let post = |id, topic, number, to: Option<u32>| {
        json!({"id": id, "topic_id": topic, "post_number": number, "reply_to_post_number": to, "username": "una",
            "created_at": "2026-09-21 14:30:00 UTC", "raw": "Hi"})
    };
    let batch = in_every_form(
        json!([post(53, 8, 2, Some(1)), post(50, 6, 1, None), post(52, 8, 1, None)]),
        &[
            "53 by una in 8 under 52 at 14:30: Hi",
            "50 by una in 6 at 14:30: Hi",
            "52 by una in 8 at 14:30: Hi",
        ],
    );
    assert_eq!((batch.posts[1].kind, batch.posts[1].format), (PostKind::Topic, Format::Markdown));
    let without_ids = "topic_id,post_number,reply_to_post_number,user_id,cooked\n8,1,,3,Hi\n8,2,1.0,4,Ho\n";
    assert_eq!(told(&read("t.csv", without_ids)), ["8/1 by 3 in 8: Hi", "8/2 by 4 in 8 under 8/1: Ho"]);
}

#[test]
fn a_data_frames_floats_gaps_and_milliseconds_are_read() {
    let expected = ["1 by una in 7 at 14:30: Hi", "2 by vic in 7 under 1: Ho"];
    in_every_form(
        json!([
            {"Unnamed: 0": 0, "id": 1.0, "author": "una", "thread": 7.0, "parent": null, "date": 1_790_001_000_000.0, "text": "Hi"},
            {"Unnamed: 0": 1, "id": 2.0, "author": "vic", "thread": 7.0, "parent": 1.0, "date": null, "text": "Ho"},
        ]),
        &expected,
    );
    let dumped = r#"[{"id": 1, "author": "una", "thread": 7, "parent": NaN, "date": 1790001000000000000, "text": "Hi"},
                     {"id": 2, "author": "vic", "thread": 7, "parent": 1.0, "date": NaN, "text": "Ho"}]"#;
    assert_eq!(told(&read("t.json", dumped)), expected);
    assert_eq!(
        told(&read("t.csv", ",author,parent,text\n0,una,<NA>,NaN\n1,vic,0.0,Ho\n")),
        ["0 by una in t: NaN", "1 by vic in t under 0: Ho"]
    );
}

#[test]
fn what_only_resembles_another_programs_habit_is_kept_as_written() {
    for (rows, expected) in [
        ("1,una,0,Ho\n0,vic,,Hi", "1 by una in t under 0: Ho"),
        ("1.1,una,1.0,Ho\n1.0,vic,,Hi", "1.1 by una in t under 1.0: Ho"),
        ("t1_b,una,t1_a,Ho\nt1_a,vic,,Hi", "t1_b by una in t under t1_a: Ho"),
    ] {
        assert_eq!(told(&read("t.csv", format!("id,author,parent,text\n{rows}")))[0], expected);
    }
    let plain = "id,author,text\n1,una,\n";
    let busy = "id,author,text,title,url,channel,approved,comment,time,name\n1,una,,Figs,x,a,1,Hm,12.5,U\n";
    assert_eq!(read("t.csv", busy), read("t.csv", plain));
    assert!(notes("t.csv", busy).contains("time \"12.5\" on line 2"));
}

#[test]
fn a_date_and_a_time_in_two_columns_are_one_moment() {
    for cells in [
        "2026-09-21,14:30",
        "21.09.2026,2:30 PM",
        "2026-09-21 00:00:00,16:30:00+02:00",
        "46286,0.6041667",
        "2026-09-21 14:30,5 min",
    ] {
        let batch = read("t.csv", format!("author,Date,Time,text\nuna,{cells},Hi\n"));
        assert_eq!(batch.posts[0].created_at, time("2026-09-21T14:30:00Z"), "{cells}");
    }
}

#[test]
fn a_time_of_day_may_be_written_without_a_colon() {
    for hour in ["2pm", "2 p.m.", "1400", "14.00", "14h00"] {
        let batch = read("t.csv", format!("author,date,time,text\nuna,2026-09-21,{hour},Hi\n"));
        assert_eq!(batch.posts[0].created_at, time("2026-09-21T14:00:00Z"), "{hour}");
    }
}

#[test]
fn one_record_with_its_text_under_another_key_is_noted() {
    for kind in ["post", "comment"] {
        let post = |key: &str| json!({"type": kind, "id": key, "author": "una", "date": 1_790_001_000, "thread": 1, key: "Hi"});
        let said = notes("t.jsonl", format!("{}\n{}", post("content"), post("words")));
        assert!(said.contains("No text was found in 1 post") && said.contains("\"words\""), "{said}");
    }
}

#[test]
fn a_list_with_nothing_in_it_and_a_table_with_no_header_are_named_as_such() {
    refused("t.json", r#"{"errors":[],"columns":["username","raw"],"rows":[]}"#, &["list of posts is empty"]);
    refused("t.csv", "una,Figs\nvic,Plums\n", &["add a header above it"]);
}

#[test]
fn an_archives_post_may_use_a_tables_names_and_half_an_emoji() {
    let line = r#"{"type":"post","id":"a","user":"una","body":"<3 \ud83c \ud83c\udf31 \udf31","date":"2026-09-21","time":"14:30","topic_id":4}"#;
    assert_eq!(told(&read("t.jsonl", line)), ["a by una in 4 at 14:30: <3 \u{fffd} 🌱 \u{fffd}"]);
    assert_eq!(read("t.json", format!("[\n{line}\n]")), read("t.jsonl", line));
    let own_names_first =
        r#"{"type":"post","id":"a","author":"una","content":"Hi","text":"Ho","date":"soon"}"#;
    assert_eq!(told(&read("t.jsonl", own_names_first)), ["a by una in a: Hi"]);
}

#[test]
fn reports_that_hold_their_accounts_and_posts_are_read_without_addresses() {
    let account = |id, name, domain: Option<&str>| json!({"id": id, "username": name, "domain": domain, "email": "who@mail.example", "ip": "192.0.2.7"});
    let reports = json!([{"id": "4", "action_taken": true, "category": "spam", "comment": "Again",
        "account": account("7", "una", None), "target_account": account("8", "vic", Some("far.example")),
        "statuses": [{"id": "90", "created_at": "2026-09-21T14:30:00.000Z", "content": "<p>Hi</p>"}]}]);
    let batch = read("t.json", reports.to_string());
    assert_eq!(told(&batch), ["90 by 8 in 90 at 14:30: <p>Hi</p>"]);
    assert_eq!(
        Vec::from_iter(batch.accounts.iter().map(|a| (a.name(), a.local))),
        [("una", true), ("vic@far.example", false)]
    );
    let report = &batch.reports[0];
    assert_eq!(
        (&*report.reporter.0, &*report.target.0, &*report.posts[0].0, report.resolved),
        ("7", "8", "90", true)
    );
    assert!(!format!("{batch:?}").contains("mail.example"));
}

#[test]
fn a_list_on_one_line_may_pass_the_line_limit_and_its_records_may_not() {
    let record =
        |bytes: usize| json!({"author": "una", "text": "Hi \" ] }", "filler": "é".repeat(bytes / 2)});
    let long = json!({"comments": vec![record(1 << 20); 9]});
    assert_eq!(read("t.json", long.to_string()).posts.len(), 9);
    refused("t.json", json!([record(2), record(9 << 20)]).to_string(), &["8 MiB"]);
    let deep = format!("{}{}", r#"{"author":"una","text":"Hi","replies":["#.repeat(300), "]}".repeat(300));
    refused("t.json", deep, &["limit of 200"]);
}

#[test]
fn a_bad_list_is_refused_with_its_place_and_cause() {
    let good = r#"{"author":"una","text":"Hi","date":"2026-09-21"}"#;
    for (text, words) in [
        (format!("[\n{good},\n{good}"), &["cut short"][..]),
        (format!("{{\"items\":[\n{good},\n{}", &good[..20]), &["line 3", "cut short"]),
        (format!("[{good},{}]", good.replace("2026-09-21", "soon")), &["line 1, record 2", "\"soon\""]),
        (format!("[{good},\n7]"), &["line 2", "not a JSON record"]),
        (r#"{"columns":["author","text"],"rows":[["una"]]}"#.into(), &["1 value", "2 columns"]),
        (
            r#"[{"who":"una","words":"Hi"}]"#.into(),
            &["no author column", "\"who\"", "\"words\"", "--column author="],
        ),
    ] {
        refused("t.json", text, words);
    }
}
