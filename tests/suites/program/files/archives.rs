use super::{read, refused, time};
use anteroom_connectors::files::write_record;
use anteroom_engine::model::{Account, Approval, Followers, Marks, Record, Report};
use serde_json::{Value, json};

fn lines(records: &[Value]) -> String {
    records.iter().map(|record| format!("{record}\n")).collect()
}

fn written(records: impl IntoIterator<Item = Record>) -> String {
    let mut out = Vec::new();
    records.into_iter().for_each(|record| write_record(&mut out, &record).unwrap());
    String::from_utf8(out).unwrap()
}

#[test]
fn what_a_record_leaves_out_takes_its_default_and_unknown_is_not_none() {
    let batch = read(
        "a.jsonl",
        lines(&[
            json!({"type": "account", "id": "ada", "mood": {"deep": [[1]]}, "reputation": null}),
            json!({"type": "report", "id": 1, "reporter": 2, "target": "ada"}),
        ]),
    );
    assert_eq!(batch.accounts, [Account::new("ada")]);
    assert_eq!((batch.accounts[0].followers, batch.accounts[0].dealings), (Followers::Unknown, None));
    assert_eq!((&*batch.reports[0].category, batch.reports[0].resolved), (Report::UNSPECIFIED, false));
}

#[test]
fn a_numeric_id_keeps_every_digit_and_a_numeric_time_is_unix_seconds() {
    let line = r#"{"type":"post","id":123456789012345678901234567890,"author":7.0,"created_at":40000.5}"#;
    let post = &read("a.jsonl", line).posts[0];
    assert_eq!((&*post.id.0, &*post.author.0), ("123456789012345678901234567890", "7"));
    assert_eq!(post.created_at, time("1970-01-01T11:06:40.5Z"));
}

#[test]
fn an_archive_saved_another_way_reads_the_same() {
    let clean = r#"{"type":"account","id":"a","local":false,"reputation":1.5,"approval":"spammer","local_followers":2}"#;
    let typed = r#"{"Type":"Account","ID":" a","local":"No","reputation":"1,5","approval":"SPAMMER","Local Followers":"2"}"#;
    for variant in
        [typed, &format!("\u{feff}# May\r\n\r\n  {clean}  \r\r"), &clean.replace("local_f", "localF")]
    {
        assert_eq!(read("saved.txt", variant), read("a.jsonl", clean), "{variant}");
    }
}

#[test]
fn a_post_without_a_thread_joins_its_parents_in_any_order_or_is_its_own() {
    let reply = |id, parent| json!({"type": "post", "id": id, "author": "a", "parent": parent});
    let archive = lines(&[
        reply("grandchild", "child"),
        reply("child", "topic"),
        json!({"type": "post", "id": "topic", "author": "a", "thread": "beans"}),
        json!({"type": "post", "id": "alone", "author": "a"}),
        reply("answer", "alone"),
        reply("under-orphan", "orphan"),
        reply("orphan", "missing"),
        reply("hen", "egg"),
        reply("egg", "hen"),
    ]);
    let threads: Vec<_> = read("a.jsonl", archive).posts.into_iter().map(|post| post.thread.0).collect();
    assert_eq!(threads, ["beans", "beans", "beans", "alone", "alone", "orphan", "orphan", "hen", "hen"]);
}

#[test]
fn a_chain_five_thousand_deep_written_backwards_is_one_thread() {
    let chain: Vec<_> =
        (0..5_000).rev().map(|n| json!({"type": "post", "id": n, "author": "a", "parent": n - 1})).collect();
    assert!(read("a.jsonl", lines(&chain)).posts.iter().all(|post| post.thread.0 == "0"));
}

#[test]
fn a_bad_record_is_refused_with_its_line_and_cause() {
    for (line, cause) in [
        (r#"{"type":"post","id":"p""#, "cut short"),
        (r#"{"type":"post",}"#, "column 16"),
        ("hello", "not a JSON record"),
        (r#"{"id":"p"}"#, "has no type"),
        (r#"{"type":"poll","id":"p"}"#, "\"poll\" must be account, post"),
        (r#"{"type":"post","id":"p","author":""}"#, "has no author"),
        (r#"{"type":"post","id":["p"],"author":"a"}"#, "id must be a single value"),
        (r#"{"type":"post","id":"p","author":"a","kind":"essay"}"#, "must be comment or topic"),
        (r#"{"type":"post","id":"p","author":"a","created_at":"soon"}"#, "created_at \"soon\""),
        (r#"{"type":"account","id":"a","local":"perhaps"}"#, "neither true nor false"),
        (r#"{"type":"account","id":"a","local_followers":-1}"#, "is not a count"),
        (r#"{"type":"appeal","id":"x","account":"a","text":"Please"}"#, "has no created_at"),
        (&json!({"type": "post", "id": 1, "author": 1, "content": "x".repeat(2 << 20)}).to_string(), "1 MiB"),
        (&json!({"type": "report", "posts": vec![1; 10_001]}).to_string(), "limit of 10000"),
    ] {
        refused("a.jsonl", format!("{{\"type\":\"account\",\"id\":1}}\n\n{line}\n"), &["line 3:", cause]);
    }
    refused("a.json", "[\n  {\"type\": \"post\"}\n]", &["line 2", "has no id"]);
    refused("a.jsonl", "{\"type\":\"post\"\n{\"type\":\"post\"}", &["line 1", "cut short"]);
    refused("a.jsonl", r#"{"type":"pots","id":1,"author":"a","content":"Hi"}"#, &["\"pots\" must be"]);
}

#[test]
fn nesting_of_any_depth_in_an_unknown_field_is_passed_over() {
    let line = format!(r#"{{"type":"account","id":"a","x":{}{}}}"#, "[".repeat(200_000), "]".repeat(200_000));
    assert_eq!(read("a.jsonl", line).accounts.len(), 1);
}

#[test]
fn every_field_survives_import_and_export() {
    let at = "2026-09-21T14:30:00.250Z";
    let archive = lines(&[
        json!({"type": "account", "id": "a", "name": "ada@far.example", "display_name": "Ada", "server": "far.example",
            "url": "https://far.example/@ada", "created_at": at, "reputation": 1.234, "local": false, "moderator": true,
            "verified": true, "email_verified": true, "phone_verified": true, "approved_submitter": true,
            "suspended_at_home": true, "approval": "approved", "local_followers": 0, "local_interactions": false,
            "told_at": at, "sign_up": {"pending": false, "reason": "Beans"}}),
        json!({"type": "post", "id": "p", "author": "a", "thread": "t", "parent": "o", "kind": "topic", "created_at": at,
            "edited_at": at, "title": "null", "content": " a\r\nb\u{2028} ", "format": "markdown", "link": "https://l.example",
            "url": "https://far.example/p", "blurhashes": ["00AAAA"],
            "media": [{"blurhash": "00AAAA", "url": null, "description": "A bean"}], "label": "ok", "ruling": "rejected",
            "presence": "withdrawn", "private": true, "reputation_then": 3.0}),
        json!({"type": "report", "id": "r", "reporter": "b", "target": "a", "category": "legal", "posts": ["p"],
            "created_at": at, "comment": "Look", "url": "https://h.example/r", "resolved": true, "resolved_by": "cy",
            "upheld": false}),
        json!({"type": "appeal", "id": "x", "account": "a", "text": "Please", "created_at": at, "state": "refused"}),
    ]);
    let mut batch = read("a.jsonl", &archive);
    let records = [
        Record::Account(batch.accounts.remove(0)),
        Record::Post(batch.posts.remove(0)),
        Record::Report(batch.reports.remove(0)),
        Record::Appeal(batch.appeals.remove(0)),
    ];
    assert_eq!(written(records), archive);
}

#[test]
fn export_folds_decisions_in_and_claims_no_more_than_is_known() {
    let marks = Marks { approval: Some(Approval::Spammer), verified: Some(false), ..Marks::default() };
    let marked = Account { marks, verified: true, followers: Followers::NoneSeen, ..Account::new("a") };
    let archive = written([marked, Account::unknown("ghost".into())].map(Record::Account));
    assert_eq!(
        read("a.jsonl", archive).accounts,
        [Account { approval: Approval::Spammer, ..Account::new("a") }]
    );
}
