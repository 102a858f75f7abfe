//! A table imported into a community that has its posts or its people already.

use super::importing::Bench;
use serde_json::{Value, json};

async fn values(bench: &Bench, kind: &str, key: &str) -> Value {
    bench.stored(kind).await.iter().map(|record| record[key].clone()).collect()
}

#[tokio::test]
async fn posts_keep_the_ids_and_authors_that_the_first_release_gave_them() {
    let bench = Bench::new();
    let stored = [
        ("1.0", "[deleted]"),
        ("2", "Anonymous"),
        ("3", "7.0"),
        ("4", "una"),
        ("5", "una"),
        ("00ff00ff00ff00ff", "vic"),
    ];
    let post =
        |(id, author)| json!({"type": "post", "id": id, "author": author, "thread": "t", "content": "Hi"});
    bench.import(&bench.archive("stored.jsonl", &stored.map(post)), &[]).await;
    let accounts = values(&bench, "post", "author").await;
    let table = "id,author,user_id,created_utc,parent,text\n1.0,[deleted],,1790001000,,Hi\n2,Anonymous,,,1.0,Hi\n\
                 3,7.0,,,,Hi\n4,una,1,,6,Hi\n5,una,2,,,Hi\n6,vic,,,,Hi\n";
    let table = bench.file("t.csv", table);
    bench.import(&table, &[]).await;
    assert_eq!(values(&bench, "post", "id").await, json!(stored.map(|(id, _)| id)));
    assert_eq!(values(&bench, "post", "author").await, accounts);
    assert_eq!(values(&bench, "post", "parent").await, json!([null, "1.0", null, stored[5].0, null, null]));
    assert_eq!(values(&bench, "account", "id").await, json!(["7.0", "una", "vic"]));
    bench.assert_harmless_again(&[&table]).await;
}

#[tokio::test]
async fn choosing_columns_afterwards_doubles_nothing() {
    let table = "author,Sent,Hour,Room,Words,text\nuna,2026-03-01,10:00,a,Hi,\nuna,2026-03-02,11:00,b,Hi,\n\
                 [deleted],2026-03-02,12:00,b,Ho,\n";
    let bench = Bench::new();
    let (file, mut options) = (bench.file("t.csv", table), Vec::new());
    bench.import(&file, &[]).await;
    let before = (values(&bench, "post", "id").await, bench.stored("account").await);
    for column in ["text=Words", "date=Sent", "time=Hour", "thread=Room"] {
        options.extend(["--column", column]);
        bench.import(&file, &options).await;
        assert_eq!((values(&bench, "post", "id").await, bench.stored("account").await), before, "{column}");
    }
    let post = &bench.stored("post").await[1];
    assert_eq!([&post["content"], &post["thread"], &post["created_at"]], ["Hi", "b", "2026-03-02T11:00:00Z"]);
    bench.import(&file, &options[..4]).await;
    assert_eq!(values(&bench, "post", "id").await, before.0);
}

#[tokio::test]
async fn the_same_words_said_again_are_another_post() {
    for (header, first, name, second) in [
        ("id", "1", "t.csv", "2"),
        ("date", "2026-03-01", "t.csv", "2026-03-02"),
        ("thread", "a", "t.csv", "b"),
        ("note", "x", "other.csv", "x"),
        ("date", "", "t.csv", "2026-03-01\nuna,Hi,"),
    ] {
        let bench = Bench::new();
        for (name, cell) in [("t.csv", first), (name, second)] {
            bench.import(&bench.file(name, format!("author,text,{header}\nuna,Hi,{cell}\n")), &[]).await;
        }
        assert_eq!(bench.texts().await, ["Hi", "Hi"], "{header} {second}");
    }
}

#[tokio::test]
async fn a_row_lost_to_a_repeated_id_is_noted_and_the_advice_brings_it_back() {
    for (advice, column) in [("--column id=", "id="), ("--column thread=\"post_id\"", "thread=post_id")] {
        let bench = Bench::new();
        let file = bench.file("t.csv", "post_id,author,text\nq,una,Hi\nq,vic,Ho\n");
        let said = bench.import(&file, &[]).await.err;
        assert!(said.contains("Lost 1 post") && said.contains(advice), "{said}");
        bench.import(&file, &["--column", column]).await;
        assert_eq!(bench.texts().await, ["Ho", "Hi"]);
    }
}

#[tokio::test]
async fn namesakes_in_two_files_stay_two_people() {
    for rows in ["1,Kim,B,Watches\n", "2,Kim,B,Watches\n1,Kim,A,Figs\n"] {
        let bench = Bench::new();
        let first = bench.file("a.csv", "id,author,author_id,text,thread\n1,Kim,A,Figs,t\n");
        let second =
            bench.file("b.csv", format!("id,author,author_id,text,thread\n{}", rows.replace('\n', ",t\n")));
        bench.import(&first, &[]).await;
        assert!(bench.import(&second, &[]).await.err.contains("\"Kim (B)\""));
        assert_eq!(bench.texts().await, ["Figs", "Watches"]);
        assert_eq!(values(&bench, "post", "author").await, json!(["Kim", "Kim (B)"]));
        bench.assert_harmless_again(&[&first, &second]).await;
    }
}

#[tokio::test]
async fn an_account_is_never_renamed_silently() {
    let bench = Bench::new();
    let archive = |name: &str| bench.archive("t.jsonl", &[json!({"type": "account", "id": 1, "name": name})]);
    bench.import(&archive("una"), &[]).await;
    assert!(bench.import(&archive("vic"), &[]).await.err.contains("from \"una\" to \"vic\""));
    assert!(!bench.import(&archive("vic"), &[]).await.err.contains("Renamed"));
}
