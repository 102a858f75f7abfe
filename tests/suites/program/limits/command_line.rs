//! `servers`, `limit`, `lift` and `allow-limits`, through the real program.

use super::*;
use anteroom_tests::host::token_variable;
use anteroom_tests::program::Program;
use serde_json::{Value, json};

fn each(list: &Value, field: &str) -> Value {
    list.as_array().unwrap().iter().map(|item| item[field].clone()).collect()
}

#[tokio::test]
async fn servers_are_listed_limited_and_lifted_from_the_command_line() {
    let clock = TestClock::default();
    let server = Mastodon::start(&clock, Version::V4_6);
    server.make_admins();
    let narrow = server.token_without_blocks_scope();
    let me = Moderator::with(&clock, &server, &narrow).await;
    let ada = server.add_member("ada");
    let (_, accounts) = server.add_wave(&ada, 2, 3, ADVERT);
    server.follow(&ada, &accounts[1]);
    me.sync().await;
    let program = Program::on(&me.host.data_dir()).with_variable(&token_variable("social"), &narrow);
    let program = program.with_variable("WIDE", &server.token());

    let listed = &program.json(&["servers", "social"]).await["servers"];
    assert_eq!(each(listed, "domain"), json!(["idle0.example", "idle1.example"]));
    let figures = ["accounts", "reports", "follows", "followers"].map(|field| each(listed, field));
    assert_eq!(json!(figures), json!([[2, 1], [2, 1], [0, 1], [0, 0]]));
    assert_eq!(listed[0].get("block"), None);

    let file = me.host.file("list.txt", "idle0.example\nidle1.example\n");
    let limit = ["limit", "social", "https://Far.Example/", "--list", file.to_str().unwrap(), "--days", "3"];
    let refused = program.run(&limit).await;
    assert!(refused.status == 2 && refused.err.contains("anteroom allow-limits"), "{refused:?}");
    program.json(&["allow-limits", "social", "--token-env", "WIDE"]).await;
    let preview = program.run(&[&limit[..], &["--preview"]].concat()).await;
    assert!(preview.err.contains("Left out idle1.example: members follow"), "{preview:?}");
    assert!(preview.out.starts_with("Preview: Limit 2 servers for 3 days") && server.writes().is_empty());

    let plan = program.json(&limit).await;
    assert_eq!(each(&plan["steps"], "server"), json!(["far.example", "idle0.example"]));
    assert_eq!((&plan["steps"][0]["kind"], &plan["decision"]), (&json!("limit_server"), &json!(1)));
    assert_eq!(program.json(&limit).await, json!({ "steps": [] }), "asking twice changes nothing");
    let longer = ["limit", "social", "--list", limit[4], "--days", "30"];
    assert_eq!(program.json(&longer).await, json!({ "steps": [] }), "a list's covered rows are not extended");
    assert_eq!(program.json(&["servers", "social"]).await["servers"][0]["block"]["due"], false);
    for bad in [
        &["limit", "social", "far"][..],
        &["limit", "social", "a.example", "--days", "0"],
        &["lift", "social"],
    ] {
        assert_eq!(program.run(bad).await.status, 2, "{bad:?}");
    }

    assert_eq!(program.json(&["lift", "social", "--due"]).await, json!({ "steps": [] }));
    let later = (clock.now() + TimeDelta::days(4)).to_rfc3339();
    let shown = program.run(&["servers", "social", "--now", &later]).await.out;
    assert!(shown.contains(", due\n") && shown.contains("far.example. No post or report"), "{shown}");
    program.json(&["lift", "social", "--due", "--now", &later]).await;
    assert_eq!((server.writes().len(), server.blocks().len()), (4, 0));
}

#[tokio::test]
async fn an_archives_servers_are_listed_with_unknown_follows_and_cannot_be_limited() {
    let host = Host::new(&TestClock::default()).await;
    let archive = host.file("a.jsonl", r#"{"type": "account", "id": "coins@far.example", "local": false}"#);
    host.import_file(&archive, "Old", "").await;
    let program = Program::on(&host.data_dir());
    let row = &program.json(&["servers", "Old"]).await["servers"][0];
    assert_eq!(json!([row["domain"], row["accounts"], row["follows"]]), json!(["far.example", 1, null]));
    let refused = program.run(&["limit", "Old", "far.example"]).await;
    assert!(refused.status == 2 && refused.err.contains("lives in Anteroom alone"), "{refused:?}");
}
