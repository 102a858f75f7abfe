//! What an import says, and what it leaves standing, through the real program.

use anteroom_tests::host::scratch_folder;
use anteroom_tests::program::{Program, Ran};
use serde_json::{Value, json};
use tempfile::TempDir;

pub(super) struct Bench {
    folder: TempDir,
    pub program: Program,
}

impl Bench {
    pub fn new() -> Self {
        let folder = scratch_folder();
        Self { program: Program::on(&folder.path().join("data")), folder }
    }

    pub fn file(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        let path = self.folder.path().join(name);
        std::fs::write(&path, content).unwrap();
        path.display().to_string()
    }

    pub fn archive(&self, name: &str, records: &[Value]) -> String {
        self.file(name, records.iter().map(|record| format!("{record}\n")).collect::<String>())
    }

    pub async fn import(&self, file: &str, options: &[&str]) -> Ran {
        let ran = self.program.run(&[&["import", file, "--community", "Figs"], options].concat()).await;
        assert_eq!(ran.status, 0, "{}", ran.err);
        ran
    }

    pub async fn stored(&self, kind: &str) -> Vec<Value> {
        let archive = self.program.run(&["export", "Figs"]).await.out;
        let records = archive.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        records.filter(|record| record["type"] == kind).collect()
    }

    /// Each post's text, after its parent's if it has one.
    pub async fn texts(&self) -> Vec<String> {
        let posts = self.stored("post").await;
        let text = |post: &Value| post["content"].as_str().unwrap().to_owned();
        let parent = |post: &Value| posts.iter().find(|other| other["id"] == post["parent"]).map(text);
        posts
            .iter()
            .map(|post| parent(post).map_or(text(post), |above| format!("{above} < {}", text(post))))
            .collect()
    }

    pub async fn assert_harmless_again(&self, files: &[&str]) {
        let before = self.program.run(&["export", "Figs"]).await.out;
        for file in files.iter().chain(files.iter().rev()) {
            self.import(file, &[]).await;
            assert_eq!(self.program.run(&["export", "Figs"]).await.out, before, "{file}");
        }
    }
}

#[tokio::test]
async fn two_tables_that_both_count_from_one_are_both_kept_whole() {
    let bench = Bench::new();
    let may = bench.file("may.csv", "id,author,parent,text\n1,una,,a1\n2,vic,1,a2\n");
    let june = bench.file("june.csv", "id,author,parent,text\n3,una,1,b3\n1,wyn,,b1\n2,vic,1,b2\n");
    let july = bench.file("july.csv", "id,author,parent,text\n1,wyn,,c1\n");
    bench.import(&may, &[]).await;
    let said = bench.import(&june, &[]).await.err;
    assert!(said.contains("2 posts") && said.contains("new id"), "{said}");
    bench.import(&july, &[]).await;
    assert_eq!(bench.texts().await, ["a1", "a1 < a2", "b1 < b3", "b1", "b1 < b2", "c1"]);
    bench.assert_harmless_again(&[&may, &june, &july]).await;

    bench.file("july.csv", "id,author,parent,text\n1,wyn,,c1 edited\n");
    assert!(bench.import(&july, &[]).await.err.contains("1 post has another text"));
    assert_eq!(bench.texts().await[3..], ["b1", "b1 < b2", "c1 edited"]);

    bench.program.json(&["erase", "Figs", "una", "--confirm"]).await;
    bench.assert_harmless_again(&[&july]).await;
}

#[tokio::test]
async fn two_archives_keep_their_own_accounts_reports_and_appeals() {
    let bench = Bench::new();
    let archive = |name: &str, reporter: &str| {
        let records = [
            json!({"type": "report", "id": 1, "reporter": reporter, "target": 1, "posts": [1]}),
            json!({"type": "appeal", "id": 1, "account": 1, "text": name, "created_at": 1_790_000_000}),
            json!({"type": "post", "id": 1, "author": 1, "content": format!("By {name}")}),
            json!({"type": "account", "id": 1, "name": name}),
        ];
        bench.archive(&format!("{name}.jsonl"), &records)
    };
    let files = [archive("una", "wyn"), archive("vic", "xan")];
    for file in &files {
        bench.import(file, &[]).await;
    }
    let (accounts, posts) = (bench.stored("account").await, bench.stored("post").await);
    let (reports, appeals) = (bench.stored("report").await, bench.stored("appeal").await);
    assert_ne!(posts[0]["thread"], posts[1]["thread"]);
    for (name, reporter) in [("una", "wyn"), ("vic", "xan")] {
        let id = &accounts.iter().find(|account| account["name"] == name).unwrap()["id"];
        let post = posts.iter().find(|post| post["author"] == *id).unwrap();
        let report = reports.iter().find(|report| report["target"] == *id).unwrap();
        assert_eq!(post["content"], format!("By {name}"));
        assert_eq!((&report["reporter"], &report["posts"]), (&json!(reporter), &json!([post["id"]])));
        assert_eq!(appeals.iter().find(|appeal| appeal["account"] == *id).unwrap()["text"], name);
    }
    bench.assert_harmless_again(&[&files[0], &files[1]]).await;
}

#[tokio::test]
async fn a_later_report_reaches_the_post_of_the_account_it_names() {
    let bench = Bench::new();
    bench.import(&bench.file("a.csv", "id,author,text\n1,una,Figs\n"), &[]).await;
    bench.import(&bench.file("b.csv", "id,author,text\n1,vic,Watches\n"), &[]).await;
    let report = json!({"type": "report", "id": 1, "reporter": "una", "target": "vic", "posts": [1]});
    bench.import(&bench.archive("c.jsonl", &[report]), &[]).await;
    assert_eq!(bench.stored("report").await[0]["posts"], json!([bench.stored("post").await[1]["id"]]));
}

#[tokio::test]
async fn within_one_file_the_last_record_wins_and_a_renamed_account_stays_one() {
    let bench = Bench::new();
    let twice = bench.file("twice.csv", "id,author,text\n1,una,First\n1,vic,Second\n");
    bench.import(&twice, &[]).await;
    bench.assert_harmless_again(&[&twice]).await;
    for name in ["victor", "vee"] {
        let account = json!({"type": "account", "id": "vic", "name": name});
        bench.import(&bench.archive("names.jsonl", &[account]), &[]).await;
    }
    assert_eq!(bench.texts().await, ["Second"]);
    assert_eq!(
        Vec::from_iter(bench.stored("account").await.iter().map(|a| a["name"].clone())),
        ["una", "vee"]
    );
}

#[tokio::test]
async fn a_policy_file_changes_only_its_keys_and_keeps_its_own_encoding() {
    let bench = Bench::new();
    let table = bench.file("t.csv", b"author,text\nuna,Caf\xe9\n");
    bench.import(&table, &["--policy", &bench.file("first.toml", "gate.min_reputation = 3")]).await;
    let mut expected = bench.program.json(&["policy", "Figs"]).await;
    let second = bench.file("second.toml", "reports.phrases = [\"crème brûlée offer\"]");
    bench.import(&table, &["--policy", &second, "--encoding", "windows-1252"]).await;
    expected["reports"]["phrases"] = json!(["crème brûlée offer"]);
    assert_eq!(bench.program.json(&["policy", "Figs"]).await, expected);
    assert_eq!(expected["gate"]["min_reputation"], 3);
}

#[tokio::test]
async fn removing_the_practice_communities_spares_one_that_holds_real_posts() {
    let bench = Bench::new();
    bench.program.json(&["practice"]).await;
    let real = bench.file("real.csv", "id,author,text\np1,una,My own words\n");
    bench.program.json(&["import", &real, "--community", "Allotment Talk"]).await;
    let ran = bench.program.run(&["practice", "--remove"]).await;
    assert!(ran.err.contains("\"Allotment Talk\" was kept") && ran.err.contains("disconnect"), "{}", ran.err);
    assert!(bench.program.run(&["export", "Allotment Talk"]).await.out.contains("My own words"));
    assert_eq!(bench.program.json(&["communities"]).await["communities"].as_array().unwrap().len(), 1);

    bench.program.json(&["disconnect", "Allotment Talk", "--erase"]).await;
    assert_eq!(bench.program.json(&["communities"]).await["communities"], json!([]));
}

#[tokio::test]
async fn what_was_not_found_is_said_with_the_ignored_columns_and_any_column_can_be_assigned() {
    let record =
        json!({"id": 1, "author": "una", "Sent": "2026-09-21", "Room": "figs", "Message": "Hi", "text": ""});
    let mut typed = record.clone();
    typed["type"] = json!("post");
    typed.as_object_mut().unwrap().shift_remove("text");
    for (name, content) in [
        ("t.csv", "id,author,Sent,Room,Message,text\n1,una,2026-09-21,figs,Hi,\n".to_owned()),
        ("t.json", json!([record]).to_string()),
        ("t.jsonl", typed.to_string()),
    ] {
        let bench = Bench::new();
        let file = bench.file(name, content);
        for ran in
            [bench.program.run(&["check", &file, "--json"]).await, bench.import(&file, &["--json"]).await]
        {
            let said = ran.err.to_lowercase();
            for words in
                ["no date, thread or text was found", "\"sent\", \"room\" and \"message\"", "--column"]
            {
                assert!(said.contains(words), "{name}: {said}");
            }
            let json: Value = serde_json::from_str(&ran.out).unwrap();
            assert!(json["notes"].to_string().contains("No date"), "{json}");
        }
        let columns = ["--column", "text=Message", "--column", "date=sent", "--column", "thread=Room"];
        assert!(!bench.import(&file, &columns).await.err.contains("found"));
        let post = &bench.stored("post").await[0];
        assert_eq!(
            [&post["content"], &post["thread"], &post["created_at"]],
            ["Hi", "figs", "2026-09-21T00:00:00Z"]
        );
        for (column, cause) in
            [("text=Massage", "\"Massage\""), ("colour=Room", "author"), ("text", "FIELD=NAME")]
        {
            let ran = bench.program.run(&["check", &file, "--column", column]).await;
            assert!(ran.status == 2 && ran.err.contains(cause), "{name}: {}", ran.err);
        }
    }
}

#[tokio::test]
async fn the_option_that_a_refusal_names_gets_the_file_read() {
    let bench = Bench::new();
    for (table, advice, followed) in [
        (
            "who,what\nuna,Hi\n",
            "--column author=NAME",
            &["--column", "author=who", "--column", "content=what"][..],
        ),
        ("author,text,text\nuna,Hi,Ho\n", "--column content=\"column 3\"", &["--column", "content=column 3"]),
        ("author,text,class\nuna,Hi,7b\n", "--column label=", &["--column", "label="]),
        ("author,text,date\nuna,Hi,25-11-30\n", "--date-order year-first", &["--date-order", "year-first"]),
    ] {
        let file = bench.file("t.csv", table);
        let refusal = bench.program.run(&["check", &file]).await;
        assert!(refusal.status == 2 && refusal.err.contains(advice), "{table}: {}", refusal.err);
        bench.import(&file, followed).await;
    }
    assert_eq!(bench.stored("post").await[0]["created_at"], "2025-11-30T00:00:00Z");
}

#[tokio::test]
async fn a_clash_after_thousands_of_rows_loses_and_doubles_nothing() {
    let bench = Bench::new();
    bench.import(&bench.file("a.csv", "id,author,text\n4500,una,Figs\n"), &[]).await;
    let rows: String = (1..=4_500).map(|id| format!("{id},vic,{},Row {id}\n", id + 1)).collect();
    bench.import(&bench.file("b.csv", format!("id,author,parent,text\n{rows}")), &[]).await;
    let posts = bench.stored("post").await;
    assert_eq!((posts.len(), &posts[0]["content"]), (4_501, &json!("Figs")));
    assert_eq!(posts[4_499]["parent"], posts[4_500]["id"]);
}
