//! Sweep, and the queue's list.

#[path = "../program/listing/comments.rs"]
mod comments;
mod list;
mod screens;

use anteroom_desk::{Desk, ImportRequest, Options};
use anteroom_engine::policy::Policy;
use anteroom_tests::window::Window;
use serde_json::Value;
use std::path::Path;

/// As the command line would, so that it also works beside an open window.
async fn import(data_dir: &Path, records: Vec<Value>) {
    let mut options = Options::command_line();
    options.data_dir = Some(data_dir.into());
    let desk = Desk::open(options).await.unwrap();
    let path = data_dir.join("comments.jsonl");
    std::fs::write(&path, records.iter().map(|record| format!("{record}\n")).collect::<String>()).unwrap();
    let policy = Some(Policy::default().with_toml(comments::POLICY).unwrap());
    let request = ImportRequest { path, community: "Bakery".into(), policy, options: Default::default() };
    desk.import(request).await.unwrap();
    desk.close().await;
}

async fn open_on(records: Vec<Value>) -> Window {
    let window = Window::open_after(async |data_dir| import(data_dir, records).await).await;
    window.find("article").await;
    window
}

async fn arrive(window: &Window, records: Vec<Value>) {
    import(&window.home().join("data"), records).await;
}
