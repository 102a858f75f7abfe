//! `anteroom answer` and `anteroom revoke`.

use super::{FORUM, SOCIAL};
use anteroom_tests::host::scratch_folder;
use anteroom_tests::program::Program;
use serde_json::Value;

fn kinds(plan: &Value) -> Vec<&str> {
    plan["steps"].as_array().unwrap().iter().map(|step| step["kind"].as_str().unwrap()).collect()
}

#[tokio::test]
async fn the_command_line_lists_previews_answers_and_revokes() {
    let folder = scratch_folder();
    let program = Program::on(folder.path());
    assert_eq!(program.run(&["practice"]).await.status, 0);
    let bill = ["answer", FORUM, "brusque_bill"];
    let listed = program.run(&[&bill[..], &["--options"]].concat()).await.out;
    assert!(listed.contains("* --sanction ban") && listed.contains("  --rule 2"), "{listed}");
    let options = program.json(&[&bill[..], &["--options"]].concat()).await;
    let thread = options["lock_threads"][0]["id"].as_str().unwrap();

    let parts =
        ["--remove-reported", "--sanction", "ban", "--days", "3", "--rule", "1", "--lock-thread", thread];
    let previewed = program.json(&[&bill[..], &parts, &["--preview"]].concat()).await;
    assert_eq!(kinds(&previewed)[..4], ["ban", "lock_thread", "rule_breach", "remove_post"]);
    assert!(previewed["decision"].is_null());
    let answered = program.json(&[&bill[..], &parts].concat()).await;
    assert_eq!(answered["steps"], previewed["steps"]);

    let revoke = async |community, account, what: [&str; 2]| {
        kinds(&program.json(&[&["revoke", community, account][..], &what].concat()).await).concat()
    };
    assert_eq!(revoke(FORUM, "brusque_bill", ["--lock-thread", thread]).await, "unlock_thread");
    assert_eq!(revoke(FORUM, "brusque_bill", ["--sanction", "ban"]).await, "lift_sanction");
    program.json(&["answer", SOCIAL, "dockside_dan", "--sanction", "freeze"]).await;
    assert_eq!(revoke(SOCIAL, "dockside_dan", ["--sanction", "freeze"]).await, "unfreeze");

    for (wrong, cause) in [
        (&[][..], "--options lists"),
        (&["--days", "3"], "go with a --sanction"),
        (&["--sanction", "flog"], "one of warn, mark_sensitive"),
        (&["--sanction", "ban", "--days", "0"], "1 to 3000 days"),
        (&["--options", "--quiet"], "cannot be used with"),
    ] {
        let ran = program.run(&[&bill[..], wrong].concat()).await;
        assert!(ran.status == 2 && ran.err.contains(cause), "{ran:?}");
    }
}
