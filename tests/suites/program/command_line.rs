//! The real `anteroom` program: the names, shapes and exit codes that scripts rely on.

use crate::garden::{archive, garden};
use anteroom_tests::program::Program;
use anteroom_tests::stand_in::{Kind, TestClock};
use serde_json::{Value, json};
#[cfg(unix)]
use tokio::io::{AsyncBufReadExt, BufReader};

fn column<'a>(rows: &'a Value, field: &str) -> Vec<&'a str> {
    rows.as_array().unwrap().iter().map(|row| row[field].as_str().unwrap()).collect()
}

#[tokio::test]
async fn a_script_can_review_decide_and_undo() {
    let (host, _) = garden().await;
    let anteroom = Program::on(&host.data_dir());
    let queue = anteroom.json(&["queue", "Garden"]).await;
    assert_eq!(column(&queue["cases"], "account"), ["deals", "newt"]);
    let first = &queue["cases"][0];
    assert_eq!(
        [&first["community"], &first["posts"], &first["reports"], &first["outcome"]],
        [&json!("Garden"), &json!(["b3"]), &json!(["r1"]), &json!("protected")]
    );

    let preview = anteroom.json(&["approve", "garden", "newt gardener", "--preview"]).await;
    assert_eq!(preview.get("decision"), None);
    let approved = anteroom.json(&["approve", "Garden", "newt"]).await;
    assert_eq!(approved["steps"], preview["steps"]);
    assert_eq!(anteroom.json(&["outbox"]).await, json!({ "steps": [] }));
    let thread = anteroom.json(&["thread", "Garden", "beans"]).await;
    assert_eq!(column(&thread["entries"], "kind"), ["post", "post", "placeholder", "post", "notice"]);
    assert_eq!((thread["entries"][2].get("content"), &thread["entries"][4]["links"]), (None, &json!(["b2"])));
    let for_moderators = anteroom.json(&["thread", "Garden", "beans", "--as", "moderator"]).await;
    assert_eq!(
        (&for_moderators["entries"][2]["content"], &for_moderators["entries"][2]["status"]),
        (&json!("Cheap watches at watches.example"), &json!("held"))
    );

    anteroom.json(&["undo", &approved["decision"].to_string()]).await;
    assert_eq!(anteroom.json(&["queue"]).await, queue);
    assert_eq!(column(&anteroom.json(&["log"]).await["entries"], "kind"), ["undo", "approve"]);
}

#[tokio::test]
async fn an_export_imports_as_the_same_community() {
    let (host, _) = garden().await;
    let anteroom = Program::on(&host.data_dir());
    anteroom.json(&["spam", "Garden", "deals"]).await;
    let exported = anteroom.run(&["export", "Garden"]).await.out;
    let file = host.file("exported.jsonl", &exported);
    let counts = anteroom.json(&["import", file.to_str().unwrap(), "--community", "Copy"]).await;
    assert_eq!(counts, json!({ "accounts": 4, "posts": 4, "reports": 1 }));
    assert_eq!(anteroom.run(&["export", "Copy"]).await.out, exported);
    assert_eq!(column(&anteroom.json(&["queue", "Copy"]).await["cases"], "account"), ["newt"]);
}

#[tokio::test]
async fn bad_input_exits_with_2_names_its_cause_and_stores_nothing() {
    let (host, _) = garden().await;
    let anteroom = Program::on(&host.data_dir());
    let broken = host.file("broken.jsonl", archive() + "{\"type\":\"post\",\"id\":\"x\"}\n");
    let mistakes: [(&[&str], &str); 9] = [
        (&["import", broken.to_str().unwrap(), "--community", "New"], "line 10"),
        (&["check", "no-such-file.csv"], "no-such-file.csv"),
        (&["queue", "Orchard"], "\"Garden\""),
        (&["thread", "Garden", "peas"], "\"beans\""),
        (&["spam", "Garden", "nobody"], "nobody"),
        (&["undo", "99"], "99"),
        (&["policy", "Garden", "--set", "gate.enabled=false", "--set", "gate.min_age=3"], "gate.min_age"),
        (&["--now", "soon", "queue"], "soon"),
        (&["connect", "http://social.example", "--community", "Social"], "HTTPS"),
    ];
    for (arguments, cause) in mistakes {
        let ran = anteroom.run(arguments).await;
        assert_eq!((ran.status, ran.out.as_str()), (2, ""), "{arguments:?}: {}", ran.err);
        assert!(ran.err.contains(cause), "{arguments:?}: {}", ran.err);
    }
    assert_eq!(column(&anteroom.json(&["communities"]).await["communities"], "name"), ["Garden"]);
    assert_eq!(anteroom.json(&["policy", "Garden"]).await["gate"]["enabled"], true);
}

#[tokio::test]
async fn a_strangers_text_cannot_drive_the_terminal() {
    let (host, _) = garden().await;
    let file = host.file("odd.jsonl", json!({ "type": "post", "id": "1", "author": "a\u{1b}[2J", "thread": "t", "content": "b\u{1b}]0;x\u{7}\u{202e}c" }).to_string());
    host.import_file(&file, "Odd", "").await;
    for arguments in [&["queue", "Odd"][..], &["thread", "Odd", "t"], &["check", file.to_str().unwrap()]] {
        let out = Program::on(&host.data_dir()).run(arguments).await.out;
        assert!(out.contains("[2J") && !out.contains(['\u{1b}', '\u{7}', '\u{202e}']), "{out:?}");
    }
}

#[tokio::test]
async fn without_a_keychain_connecting_says_so_and_offers_a_variable() {
    let server = Kind::Lemmy.start(&TestClock::default());
    let folder = tempfile::tempdir().unwrap();
    let no_bus = format!("unix:path={}/no-bus", folder.path().display());
    let anteroom = Program::on(folder.path()).with_variable("DBUS_SESSION_BUS_ADDRESS", &no_bus);
    let ran = anteroom.run(&["connect", &server.address(), "--community", &server.community()]).await;
    assert!(!cfg!(target_os = "linux") || ran.err.contains("--token-env"), "{}", ran.err);
    assert_ne!(ran.status, 0);
}

#[cfg(unix)]
#[tokio::test]
async fn two_watchers_send_a_decision_once_log_it_and_stop_on_a_signal() {
    let server = Kind::Mastodon46.start(&TestClock::default());
    let (member, spammer) = (server.add_member("olive"), server.add_stranger("deals"));
    server.add_report(&member, &server.add_post(&spammer, None, "Cheap watches"), true);
    let (folder, token) = (tempfile::tempdir().unwrap(), server.token());
    let anteroom = Program::on(folder.path()).with_variable("TOKEN", &token);
    anteroom.json(&["connect", &server.address(), "--community", "Social", "--token-env", "TOKEN"]).await;
    anteroom.json(&["sync"]).await;
    server.wire().go_offline().await;
    anteroom.json(&["spam", "Social", &spammer]).await;
    assert_eq!(column(&anteroom.json(&["outbox"]).await["steps"], "state"), ["waiting", "waiting"]);
    assert_eq!(anteroom.run(&["sync"]).await.status, 1);

    server.wire().go_online();
    let mut watchers = [(); 2].map(|()| anteroom.command(&["watch"]).spawn().unwrap());
    for watcher in &mut watchers {
        BufReader::new(watcher.stderr.as_mut().unwrap()).read_line(&mut String::new()).await.unwrap();
    }
    for _ in 0..600 {
        if anteroom.json(&["outbox"]).await["steps"] == json!([]) {
            break;
        }
        tokio::time::sleep(std::time::Duration::from_millis(100)).await;
    }
    let mut log = String::new();
    for watcher in watchers {
        std::process::Command::new("sh")
            .args(["-c", &format!("kill -TERM {}", watcher.id().unwrap())])
            .status()
            .unwrap();
        let output = watcher.wait_with_output().await.unwrap();
        assert!(output.status.success());
        log += &String::from_utf8(output.stdout).unwrap();
    }
    assert_eq!((server.writes().len(), log.matches("suspend on").count()), (1, 1), "{log}");
    assert!(!log.contains(&token));
}

#[tokio::test]
async fn one_hanging_server_holds_up_no_other() {
    let clock = TestClock::default();
    let host = anteroom_tests::host::Host::new(&clock).await;
    let (slow, quick) = (Kind::Lemmy.start(&clock), Kind::Mastodon46.start(&clock));
    let (_, community) = (host.connect(&*slow).await, host.connect(&*quick).await);
    slow.wire().set_faults(|_| Some(anteroom_tests::stand_in::Fault::Hang));
    let spammer = quick.add_stranger("deals");
    quick.add_report(&quick.add_member("olive"), &quick.add_post(&spammer, None, "Cheap watches"), true);
    let arrived = async {
        while host.queued(community).await.is_empty() {
            tokio::time::sleep(std::time::Duration::from_millis(20)).await;
        }
    };
    tokio::select! {
        _ = host.sync(None) => panic!("the quick server's report came only after the slow one timed out"),
        () = arrived => {}
    }
}
