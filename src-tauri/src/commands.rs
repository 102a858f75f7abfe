//! Everything the page can ask of the shell.

use crate::session::Session;
use anteroom_desk::engine::model::CommunityId;
use anteroom_desk::{Error, ErrorCode};
use serde_json::Value;
use std::path::PathBuf;
use tauri::{AppHandle, State, Url};
use tauri_plugin_autostart::ManagerExt;

#[tauri::command]
pub async fn call(session: State<'_, Session>, name: String, args: Value) -> anteroom_desk::Result<Value> {
    let desk = session.desk().await?;
    // As a task of its own, so that a panic is answered and the page does not wait for ever.
    let answer = tauri::async_runtime::spawn(async move { desk.call(&name, args).await }).await;
    let panicked = "Anteroom met a fault in its own code. Please report it, with the log from its settings";
    answer.map_err(|_| Error::new(ErrorCode::Internal, panicked))?
}

#[tauri::command]
pub async fn troubles(
    session: State<'_, Session>,
) -> anteroom_desk::Result<Vec<(Option<CommunityId>, String)>> {
    session.desk().await?.troubles().await
}

#[tauri::command]
pub async fn reopen(app: AppHandle, session: State<'_, Session>) -> anteroom_desk::Result<()> {
    session.open(&app).await
}

#[tauri::command]
pub async fn restore(
    app: AppHandle,
    session: State<'_, Session>,
    path: PathBuf,
) -> anteroom_desk::Result<()> {
    session.restore(&app, &path).await
}

#[tauri::command]
pub async fn open_log(session: State<'_, Session>) -> Result<(), String> {
    let path = session.options.log_file().map_err(|error| error.message)?;
    if !path.exists() {
        return Err(format!("Nothing has been logged yet. The log will be {}", path.display()));
    }
    tauri_plugin_opener::open_path(&path, None::<&str>)
        .map_err(|error| format!("No program could open the log ({error}). It is {}", path.display()))
}

/// Addresses come from strangers' posts, so only web pages are opened: never a file or another program.
#[tauri::command]
pub async fn open_link(address: String) -> Result<(), String> {
    let url = Url::parse(&address).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
    let url = url.ok_or_else(|| format!("Anteroom opens only web addresses, and {address} is not one."))?;
    tauri_plugin_opener::open_url(url, None::<&str>)
        .map_err(|error| format!("No browser could be opened ({error}). The address is {address}"))
}

#[tauri::command]
pub async fn starts_at_login(app: AppHandle) -> bool {
    app.autolaunch().is_enabled().unwrap_or(false)
}

#[tauri::command]
pub async fn start_at_login(app: AppHandle, on: bool) -> Result<(), String> {
    let changed = if on { app.autolaunch().enable() } else { app.autolaunch().disable() };
    changed.map_err(|error| format!("The system's list of programs to start could not be changed: {error}"))
}
