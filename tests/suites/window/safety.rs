//! Restoring, failures in the background, and quitting.

use anteroom_desk::{Desk, Options};
use anteroom_store::DATABASE_FILE;
use anteroom_tests::program::Program;
use anteroom_tests::window::{Key, Window};
use serde_json::json;
use sqlx::ConnectOptions;
use std::path::Path;

/// A community with one open case, and beside the data folder a backup of it.
async fn backed_up(data: &Path) {
    let (file, backup) = (data.with_file_name("garden.csv"), data.with_file_name("garden.backup"));
    std::fs::write(&file, "id,author,content\n1,newt,Scarlet runners\n").unwrap();
    let anteroom = Program::on(data);
    anteroom.json(&["import", file.to_str().unwrap(), "--community", "Garden"]).await;
    anteroom.json(&["policy", "Garden", "--set", "approval.enabled=true"]).await;
    anteroom.json(&["retention", "30"]).await;
    anteroom.json(&["backup", backup.to_str().unwrap()]).await;
}

/// The path is typed, since WebDriver cannot reach the system's file dialog.
async fn restore(window: &Window, file: &str) {
    window.fill("Backup file", window.home().join(file).to_str().unwrap()).await;
    window.click("Restore").await;
}

#[tokio::test(flavor = "multi_thread")]
async fn a_damaged_database_is_restored_from_the_window() {
    let window = Window::open_after(async |data| {
        backed_up(data).await;
        let mut bytes = std::fs::read(data.join(DATABASE_FILE)).unwrap();
        bytes[100..8_192].fill(0xff);
        std::fs::write(data.join(DATABASE_FILE), bytes).unwrap();
    })
    .await;
    window.see("The database is damaged").await;
    window.assert_accessible("damaged").await;
    window.click("Open the log").await;
    let log = window.until("the log", async || window.opened().pop()).await;
    assert!(std::fs::read_to_string(log).unwrap().contains("damaged"));

    window.click("Restore a backup").await;
    restore(&window, "garden.csv").await;
    window.see_in("dialog", "is no database").await;
    window.assert_accessible("restore-refused").await;
    restore(&window, "garden.backup").await;
    window.see_in(".toast", "The backup is restored").await;
    window.see_in("article", "Scarlet runners").await;
    window.press('a').await;
    window.see("The queue is clear").await;
}

#[tokio::test(flavor = "multi_thread")]
async fn a_restore_beside_another_program_is_refused_there_and_then() {
    let window = Window::open_after(backed_up).await;
    let data = window.home().join("data");
    let mut options = Options::command_line();
    options.data_dir = Some(data.clone());
    let watcher = Desk::open(options).await.unwrap();
    Program::on(&data).json(&["approve", "Garden", "newt"]).await;

    window.click("Anteroom's settings").await;
    window.click("Restore…").await;
    restore(&window, "garden.backup").await;
    window.see_in("dialog", "nothing was restored").await;
    window.assert_accessible("restore-in-use").await;
    assert_eq!(window.call("overview", json!({})).await["open_cases"], 0);
    assert!(!data.join("restoring.db").exists());

    watcher.close().await;
    window.click("Restore").await;
    window.see_in(".toast", "The backup is restored").await;
    assert_eq!(window.call("overview", json!({})).await["open_cases"], 1);

    window.click("Anteroom's settings").await;
    window.click("Prune now").await;
    window.see_in(".toast", "Pruned 0 posts").await;
    window.assert_accessible("settings-data").await;
}

#[tokio::test(flavor = "multi_thread")]
async fn a_failure_in_the_background_shows_on_the_community() {
    let window = Window::open_after(backed_up).await;
    let database =
        sqlx::sqlite::SqliteConnectOptions::new().filename(window.home().join("data").join(DATABASE_FILE));
    let refuse = "CREATE TRIGGER refuse BEFORE UPDATE ON steps BEGIN SELECT raise(ABORT, 'no room'); END";
    sqlx::query(refuse).execute(&mut database.connect().await.unwrap()).await.unwrap();
    window.see_in("article:not([inert])", "Scarlet runners").await;
    window.press('a').await;
    window.see_in(".banner", "Anteroom has a problem with Garden").await;
    window.assert_accessible("trouble").await;
    window.click("Open the log").await;
    let log = window.until("the log", async || window.opened().pop()).await;
    assert!(std::fs::read_to_string(log).unwrap().contains("no room"));
}

/// Safari has popovers only from version 17.
#[tokio::test(flavor = "multi_thread")]
async fn a_menu_opens_in_a_web_view_without_popovers() {
    let window = Window::open_after(backed_up).await;
    window.see_in("article:not([inert])", "Scarlet runners").await;
    window.script("delete HTMLElement.prototype.showPopover", &[]).await;
    window.script("document.querySelector('article [aria-haspopup=menu]').click()", &[]).await;
    window.wait_for("document.activeElement.matches('[role=menuitem]')").await;
    window.assert_accessible("menu").await;
    window.press(Key::Escape).await;
    window.gone("[role=menu]").await;
    window.script("document.querySelector('article [aria-haspopup=menu]').click()", &[]).await;
    window.click("Snooze for").await;
    window.gone("[role=menu], article").await;
}
