//! The reference cases, through the real program.

use anteroom_tests::host::scratch_folder;
use anteroom_tests::program::Program;
use anteroom_tests::shared::shared;
use serde_json::{Value, json};
use std::path::Path;

/// Lists are compared without regard to order.
fn unordered(value: &Value) -> Value {
    let mut value = value.clone();
    value.as_array_mut().into_iter().for_each(|list| list.sort_by_key(Value::to_string));
    value
}

async fn check(program: &Program, stem: &str) -> Value {
    let (archive, policy) = (format!("{stem}.jsonl"), format!("{stem}.policy.toml"));
    let mut arguments = vec!["check", &archive];
    if Path::new(&policy).exists() {
        arguments.extend(["--policy", &policy]);
    }
    program.json(&arguments).await
}

async fn assert_checks_as_expected(program: &Program, expected: &Path, stem: &str) {
    let checked = check(program, stem).await;
    let expected: Value = serde_json::from_slice(&std::fs::read(expected).unwrap()).unwrap();
    for (section, items) in expected.as_object().unwrap() {
        let (items, results) = (items.as_array().unwrap(), checked[section].as_array().unwrap());
        assert_eq!(results.len(), items.len(), "{section} of {stem}");
        for item in items {
            let result = results.iter().find(|result| result["id"] == item["id"]).unwrap();
            for (field, value) in item.as_object().unwrap() {
                assert_eq!(unordered(&result[field]), unordered(value), "{field} of {}", item["id"]);
            }
        }
    }
}

#[tokio::test]
async fn every_case_gives_its_expected_result() {
    let Some(cases) = shared("cases") else { return };
    let (folder, mut checked) = (scratch_folder(), 0);
    for file in std::fs::read_dir(cases).unwrap().map(|file| file.unwrap().path()) {
        if let Some(stem) = file.to_str().unwrap().strip_suffix(".expected.json") {
            assert_checks_as_expected(&Program::on(folder.path()), &file, stem).await;
            checked += 1;
        }
    }
    assert!(checked >= 2, "the gate's and the reports' cases are missing");
}

#[tokio::test]
async fn every_comparison_gives_its_outcomes_and_waves() {
    let Some(cases) = shared("cases/comparing") else { return };
    let expected: Value =
        serde_json::from_slice(&std::fs::read(cases.join("expected.json")).unwrap()).unwrap();
    let (folder, mut found) = (scratch_folder(), json!({}));
    for (name, wanted) in expected.as_object().unwrap() {
        let checked = check(&Program::on(folder.path()), cases.join(name).to_str().unwrap()).await;
        let items = |section: &str| checked[section].as_array().unwrap().iter();
        let outcome =
            |account: &Value| (account["id"].as_str().unwrap().to_owned(), account["outcome"].clone());
        let size = |wave: &Value| wave["posts"].as_array().unwrap().len();
        for section in wanted.as_object().unwrap().keys() {
            found[name][section] = match section.as_str() {
                "outcomes" => Value::Object(items("accounts").map(outcome).collect()),
                "wave_sizes" => items("waves").map(size).collect(),
                other => panic!("{name} expects {other}"),
            };
        }
    }
    assert!(expected.as_object().unwrap().len() >= 16, "comparisons are missing");
    assert_eq!(found, expected);
}

#[tokio::test]
async fn posts_that_were_plain_spam_are_no_evidence_once_a_report_of_them_is_dismissed() {
    let Some(cases) = shared("cases/comparing") else { return };
    let folder = scratch_folder();
    let program = Program::on(folder.path());
    let [first, second] = [1, 2].map(|n| cases.join(format!("dismissed-{n}.jsonl")).display().to_string());
    let case = async |community: &str, dismissed: bool| {
        program.json(&["import", &first, "--community", community]).await;
        if dismissed {
            program.json(&["dismiss", community, "maker"]).await;
        }
        program.json(&["import", &second, "--community", community]).await;
        let queue = program.json(&["queue", community]).await;
        assert_eq!(queue["cases"].as_array().unwrap().len(), 1, "{queue}");
        queue["cases"][0].clone()
    };
    // The first file has one reporter, so only both together reach a suspension.
    assert_eq!(case("orchard", false).await["outcome"], "suspend");

    let case = case("garden", true).await;
    assert_eq!(case["outcome"], "review");
    assert!(case["why"].as_str().unwrap().contains("judged harmless before"), "{case}");
}

#[tokio::test]
async fn newcomers_edits_come_back_for_review_also_after_an_export() {
    let Some(cases) = shared("cases/comparing") else { return };
    let folder = scratch_folder();
    let program = Program::on(folder.path());
    let [first, second] = [1, 2].map(|n| cases.join(format!("edited-{n}.jsonl")).display().to_string());
    let now = ["--now", "1790020000"];
    let json = async |arguments: &[&str]| program.json(&[&now, arguments].concat()).await;
    json(&["import", &first, "--community", "garden"]).await;
    json(&["approve", "garden", "newbie"]).await;
    json(&["import", &second, "--community", "garden"]).await;
    let queue = json(&["queue", "garden"]).await;
    let waiting =
        queue["cases"].as_array().unwrap().iter().flat_map(|case| case["posts"].as_array().unwrap());
    assert_eq!(unordered(&waiting.cloned().collect()), json!(["p1", "p2"]));

    let export = folder.path().join("export.jsonl");
    std::fs::write(&export, program.run(&[now, ["export", "garden"]].concat()).await.out).unwrap();
    let checked = json(&["check", export.to_str().unwrap()]).await;
    let statuses: Value =
        checked["posts"].as_array().unwrap().iter().map(|post| post["status"].clone()).collect();
    assert_eq!(statuses, json!(["pending_review", "pending_review"]));
}

#[tokio::test]
async fn angle_brackets_in_plain_text_are_printed_as_typed() {
    let Some(file) = shared("cases/files/angle-brackets.csv") else { return };
    let folder = scratch_folder();
    let program = Program::on(folder.path());
    program.json(&["import", file.to_str().unwrap(), "--community", "garden"]).await;
    let printed = program.run(&["thread", "garden", "angle-brackets", "--as", "moderator"]).await;
    let thread = program.json(&["thread", "garden", "angle-brackets", "--as", "moderator"]).await;
    let entries = thread["entries"].as_array().unwrap();
    assert_eq!(entries.len(), 3);
    for line in entries.iter().flat_map(|entry| entry["content"].as_str().unwrap().lines()) {
        assert!(printed.out.contains(line), "{line} is not in {}", printed.out);
    }
}

/// The reader's view of both threads. `[x]` is a placeholder.
async fn threads(program: &Program) -> [String; 2] {
    let shown = |entry: &Value| {
        let id = entry["id"].as_str().unwrap();
        match entry["kind"].as_str().unwrap() {
            "post" if entry["content"].is_string() => id.to_owned(),
            "placeholder" if entry["content"].is_null() => format!("[{id}]"),
            "notice" => format!("notice{}", entry["links"]),
            _ => panic!("{entry}"),
        }
    };
    let mut views = ["busy", "quiet"].map(str::to_owned);
    for view in &mut views {
        let thread = program.json(&["thread", "garden", view]).await;
        *view = thread["entries"].as_array().unwrap().iter().map(shown).collect::<Vec<_>>().join(" ");
    }
    views
}

#[tokio::test]
async fn threads_fill_in_on_approval_and_go_back_on_undo() {
    let Some(cases) = shared("cases") else { return };
    let folder = scratch_folder();
    let program = Program::on(folder.path());
    let [archive, policy] =
        ["threads.jsonl", "threads.policy.toml"].map(|name| cases.join(name).display().to_string());
    program.json(&["import", &archive, "--community", "garden", "--policy", &policy]).await;
    let imported = ["p1 [p2] [p3] p4 [p5]", "q1 [q2]"];
    assert_eq!(threads(&program).await, imported);

    let preview = program.json(&["approve", "garden", "newcomer", "--preview"]).await;
    assert_eq!(threads(&program).await, imported);

    let approval = program.json(&["approve", "garden", "newcomer"]).await;
    assert_eq!(threads(&program).await, [r#"p1 p2 [p3] p4 p5 notice["p2","p5"]"#, "q1 q2"]);
    let kinds = |decided: &Value| {
        Vec::from_iter(decided["steps"].as_array().unwrap().iter().map(|step| step["kind"].clone()))
    };
    assert_eq!(kinds(&preview), kinds(&approval));

    let spam = program.json(&["spam", "garden", "spammer"]).await;
    assert_eq!(threads(&program).await, [r#"p1 p2 p4 p5 notice["p2","p5"]"#, "q1 q2"]);

    for decided in [approval, spam] {
        program.json(&["undo", &decided["decision"].to_string()]).await;
    }
    assert_eq!(threads(&program).await, imported);
}
