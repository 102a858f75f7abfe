//! Real comments from the YouTube Spam Collection, by Alberto, Lochter and Almeida, through the real program.

use anteroom_connectors::files::{ReadOptions, Records};
use anteroom_engine::model::{Label, Record};
use anteroom_tests::host::scratch_folder;
use anteroom_tests::program::Program;
use anteroom_tests::shared::shared;
use serde_json::Value;
use std::path::Path;

/// Each file with its posts, and how many of them its collectors labelled spam.
const FILES: [(&str, usize, usize); 3] =
    [("Youtube01-Psy", 350, 175), ("Youtube02-KatyPerry", 350, 175), ("Youtube03-LMFAO", 438, 236)];

fn table(name: &str) -> Option<String> {
    Some(shared(&format!("data/youtube-spam/{name}.csv"))?.display().to_string())
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

#[test]
fn every_row_is_read_with_its_date_and_label_and_nothing_assumed() {
    for (name, posts, spam) in FILES {
        let Some(path) = table(name) else { return };
        let mut records = Records::open(Path::new(&path), &ReadOptions::default()).unwrap();
        let dated_labels = records.by_ref().filter_map(|record| match record.unwrap() {
            Record::Post(post) => post.created_at.and(post.label),
            _ => None,
        });
        let labels: Vec<Label> = dated_labels.collect();
        assert_eq!(
            (labels.len(), labels.iter().filter(|label| **label == Label::Spam).count()),
            (posts, spam)
        );
        assert_eq!(records.layout().notes, [""; 0]);
    }
}

#[tokio::test]
async fn each_file_can_be_imported_queued_approved_and_marked_as_spam() {
    let folder = scratch_folder();
    let program = Program::on(&folder.path().join("data"));
    let policy = folder.path().join("approval.toml");
    std::fs::write(&policy, "gate.enabled = false\napproval.enabled = true").unwrap();
    for (name, posts, _) in FILES {
        let Some(path) = table(name) else { return };
        let import = ["import", &path, "--community", name, "--policy", policy.to_str().unwrap()];
        assert_eq!(program.json(&import).await["posts"], posts);
        let queue = async || program.json(&["queue", name, "--limit", "1000"]).await["cases"].take();
        let cases = queue().await;
        let cases = list(&cases);
        assert_eq!(cases.iter().map(|case| list(&case["posts"]).len()).sum::<usize>(), posts);

        for (command, case) in ["approve", "spam"].into_iter().zip(cases) {
            program.json(&[command, name, case["account"].as_str().unwrap()]).await;
        }
        // Importing again must bring back neither case.
        program.json(&import).await;
        assert_eq!(list(&queue().await).len(), cases.len() - 2);
        let thread = program.json(&["thread", name, name]).await;
        let kind = |case: &Value| {
            let entry = list(&thread["entries"]).iter().find(|entry| entry["id"] == case["posts"][0]);
            entry.and_then(|entry| entry["kind"].as_str())
        };
        assert_eq!([0, 1, 2].map(|index| kind(&cases[index])), [Some("post"), None, Some("placeholder")]);
    }
}

#[tokio::test]
async fn an_export_holds_every_comment_exactly_as_its_file_did() {
    let Some(path) = table(FILES[2].0) else { return };
    let folder = scratch_folder();
    let program = Program::on(&folder.path().join("data"));
    program.json(&["import", &path, "--community", "video"]).await;
    let exported = folder.path().join("video.jsonl");
    std::fs::write(&exported, program.run(&["export", "video"]).await.out).unwrap();
    let [before, after] = [Path::new(&path), &exported].map(|path| {
        let posts = Records::open(path, &ReadOptions::default()).unwrap().filter_map(|record| {
            match record.unwrap() {
                Record::Post(post) => Some(post),
                _ => None,
            }
        });
        posts.collect::<Vec<_>>()
    });
    assert_eq!((before.len(), &before), (FILES[2].1, &after));
}
