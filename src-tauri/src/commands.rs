//! Everything the page can ask of the shell.

use crate::Opened;
use serde_json::Value;
use tauri::{AppHandle, State, Url};
use tauri_plugin_autostart::ManagerExt;

#[tauri::command]
pub async fn call(opened: State<'_, Opened>, name: String, args: Value) -> anteroom_desk::Result<Value> {
    opened.0.clone()?.call(&name, args).await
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

#[tauri::command]
pub fn restart(app: AppHandle) {
    app.request_restart();
}
