//! The reference files that people bring, through the real program.

use anteroom_tests::host::scratch_folder;
use anteroom_tests::program::{Program, Ran};
use anteroom_tests::shared::shared;
use serde_json::{Value, json};
use std::path::PathBuf;
use tempfile::TempDir;

struct Cases {
    files: PathBuf,
    program: Program,
    _data: TempDir,
}

impl Cases {
    fn open() -> Option<Self> {
        let data = scratch_folder();
        Some(Self { files: shared("cases/files")?, program: Program::on(data.path()), _data: data })
    }

    fn path(&self, name: &str) -> String {
        self.files.join(name).display().to_string()
    }

    async fn import(&self, name: &str, community: &str, options: &[&str]) -> Ran {
        self.program.run(&[&["import", &self.path(name), "--community", community], options].concat()).await
    }

    /// These fields of each stored record of one type.
    async fn stored(&self, community: &str, kind: &str, fields: &[&str]) -> Value {
        let archive = self.program.run(&["export", community]).await.out;
        let records = archive.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        let picked = |record: Value| Value::from_iter(fields.iter().map(|field| record[field].clone()));
        records.filter(|record| record["type"] == kind).map(picked).collect()
    }

    async fn posts(&self, name: &str, options: &[&str], fields: &[&str]) -> Value {
        let ran = self.import(name, name, options).await;
        assert_eq!(ran.status, 0, "{}", ran.err);
        self.stored(name, "post", fields).await
    }
}

const PLACE: [&str; 4] = ["id", "thread", "parent", "created_at"];

#[tokio::test]
async fn reddit_comments_are_dated_posts_in_their_threads() {
    let Some(cases) = Cases::open() else { return };
    let expected = [
        json!(["k1a", "x1", null, "2026-09-21T14:13:20Z"]),
        json!(["k1b", "x1", "k1a", "2026-09-21T14:23:20Z"]),
        json!(["k2a", "x2", null, "2026-09-21T14:33:20Z"]),
    ];
    assert_eq!(cases.posts("reddit-comments.csv", &[], &PLACE).await, json!(expected));
    assert_eq!(cases.posts("reddit-comments.jsonl", &[], &PLACE).await, json!(expected[..2]));
}

#[tokio::test]
async fn the_data_explorers_second_post_answers_its_first() {
    let Some(cases) = Cases::open() else { return };
    assert_eq!(
        cases.posts("discourse-explorer.csv", &[], &PLACE).await,
        json!([["101", "7", null, "2026-09-21T14:30:00Z"], ["102", "7", "101", "2026-09-21T14:35:00Z"]])
    );
}

#[tokio::test]
async fn an_archives_text_and_date_are_read_as_in_a_table() {
    let Some(cases) = Cases::open() else { return };
    assert_eq!(
        cases.posts("text-field.jsonl", &[], &["content", "created_at"]).await,
        json!([["Hello there", "2026-09-21T00:00:00Z"]])
    );
}

#[tokio::test]
async fn a_time_column_completes_the_date() {
    let Some(cases) = Cases::open() else { return };
    assert_eq!(
        cases.posts("date-and-time-columns.csv", &[], &["created_at"]).await,
        json!([["2026-09-21T14:30:00Z"]])
    );
}

#[tokio::test]
async fn a_parent_written_as_a_float_is_found() {
    let Some(cases) = Cases::open() else { return };
    assert_eq!(
        cases.posts("pandas-parent.csv", &[], &["id", "parent"]).await,
        json!([["1", null], ["2", "1"]])
    );
}

#[tokio::test]
async fn three_pairs_of_digits_are_a_question_that_year_first_answers() {
    let Some(cases) = Cases::open() else { return };
    let asked = cases.import("yy-mm-dd.csv", "Asked", &[]).await;
    assert!(asked.status == 2 && asked.err.contains("--date-order year-first"), "{}", asked.err);
    assert_eq!(
        cases.posts("yy-mm-dd.csv", &["--date-order", "year-first"], &["created_at"]).await,
        json!([["2026-09-21T00:00:00Z"], ["2026-10-03T00:00:00Z"]])
    );
}

#[tokio::test]
async fn a_stray_quotation_mark_is_refused_with_its_line() {
    let Some(cases) = Cases::open() else { return };
    let ran = cases.import("stray-quote.tsv", "Stray", &[]).await;
    assert!(ran.status == 2 && ran.err.contains("line 2"), "{}", ran.err);
}

#[tokio::test]
async fn half_an_emoji_is_a_replacement_character() {
    let Some(cases) = Cases::open() else { return };
    assert_eq!(cases.posts("half-emoji.jsonl", &[], &["content"]).await, json!([["cut \u{fffd}"]]));
}

#[tokio::test]
async fn angle_brackets_are_stored_as_typed() {
    let Some(cases) = Cases::open() else { return };
    let table = std::fs::read_to_string(cases.path("angle-brackets.csv")).unwrap();
    let typed = Value::from_iter(table.split('"').skip(1).step_by(2).map(|text| json!([text])));
    assert_eq!(cases.posts("angle-brackets.csv", &[], &["content"]).await, typed);
}

#[tokio::test]
async fn a_second_file_with_the_same_ids_leaves_the_firsts_posts() {
    let Some(cases) = Cases::open() else { return };
    for name in ["same-ids-a.csv", "same-ids-b.csv"].repeat(2) {
        assert_eq!(cases.import(name, "Both", &[]).await.status, 0);
    }
    assert_eq!(
        cases.stored("Both", "post", &["author", "content"]).await,
        json!([["ada", "first file"], ["bo", "Cheap watches"]])
    );
}

#[tokio::test]
async fn a_policy_of_one_key_changes_that_key() {
    let Some(cases) = Cases::open() else { return };
    cases.import("same-ids-a.csv", "Set", &[]).await;
    let mut expected = cases.program.json(&["policy", "Set", "--set", "gate.enabled=false"]).await;
    cases.import("same-ids-a.csv", "Set", &["--policy", &cases.path("one-key.toml")]).await;
    expected["approval"]["notice"] = json!("full_text");
    assert_eq!(cases.program.json(&["policy", "Set"]).await, expected);
}

#[tokio::test]
async fn every_short_watched_word_is_named_at_once_and_stars_are_dropped() {
    let Some(cases) = Cases::open() else { return };
    cases.import("same-ids-a.csv", "Words", &[]).await;
    let list = cases.path("watched-words.txt");
    let said = cases.program.run(&["policy", "Words", "--phrases", &list]).await.err;
    assert_eq!(
        [1, 2, 3, 4, 5].map(|n| said.contains(&format!("line {n}"))),
        [false, true, true, false, false],
        "{said}"
    );
    assert!(said.contains("letters") && !said.contains("bytes"), "{said}");

    let folder = scratch_folder();
    let mended = folder.path().join("mended.txt");
    let text = std::fs::read_to_string(&list).unwrap();
    let kept = text.lines().zip(1..).filter(|(_, n)| !matches!(n, 2 | 3));
    std::fs::write(&mended, kept.map(|(line, _)| format!("{line}\n")).collect::<String>()).unwrap();
    let policy = cases.program.json(&["policy", "Words", "--phrases", mended.to_str().unwrap()]).await;
    assert_eq!(policy["reports"]["phrases"][1], "voucher club");
}

#[tokio::test]
async fn a_servers_list_of_reports_is_read() {
    let Some(cases) = Cases::open() else { return };
    let name = "mastodon-admin-reports.json";
    assert_eq!(cases.posts(name, &[], &["id", "author"]).await, json!([["901", "2"]]));
    assert_eq!(
        cases.stored(name, "report", &["reporter", "target", "category", "posts"]).await,
        json!([["1", "2", "spam", ["901"]]])
    );
}
