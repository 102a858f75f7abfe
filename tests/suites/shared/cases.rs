//! The reference cases, through the real program.

use anteroom_tests::host::scratch_folder;
use anteroom_tests::program::Program;
use anteroom_tests::shared::shared;
use serde_json::Value;
use std::path::Path;

/// Lists are compared without regard to order.
fn unordered(value: &Value) -> Value {
    let mut value = value.clone();
    value.as_array_mut().into_iter().for_each(|list| list.sort_by_key(Value::to_string));
    value
}

async fn assert_checks_as_expected(program: &Program, expected: &Path, stem: &str) {
    let (archive, policy) = (format!("{stem}.jsonl"), format!("{stem}.policy.toml"));
    let mut arguments = vec!["check", &archive];
    if Path::new(&policy).exists() {
        arguments.extend(["--policy", &policy]);
    }
    let checked = program.json(&arguments).await;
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
