//! Anteroom without its window: one instance, starting at login, and what closing the window does.

use crate::{Opened, window};
use anteroom_desk::{Desk, Options};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;
use std::time::Duration;
use tauri::plugin::TauriPlugin;
use tauri::{AppHandle, Manager, Wry};

/// Long enough for the last decision's grace period and its calls.
const LINGER_SECONDS: u32 = 30;

fn folder(options: &Options) -> Option<PathBuf> {
    std::path::absolute(options.folder().ok()?).ok()
}

/// A second start brings the first one's window forward. On Linux each data folder has an instance of its own.
pub fn single_instance(identifier: &str, options: &Options) -> TauriPlugin<Wry> {
    let mut hasher = DefaultHasher::new();
    folder(options).hash(&mut hasher);
    tauri_plugin_single_instance::Builder::new()
        .dbus_id(format!("{identifier}.data{:x}", hasher.finish()))
        .callback(|app, _, _| window::show_soon(app))
        .build()
}

pub fn at_login(options: &Options) -> TauriPlugin<Wry> {
    // The launchers of Linux and Windows join the arguments into one line, with no quoting of their own.
    let quote = if cfg!(target_os = "macos") { "" } else { "\"" };
    let data = folder(options)
        .map(|folder| ["--data-dir".to_owned(), format!("{quote}{}{quote}", folder.display())]);
    tauri_plugin_autostart::Builder::new().arg("--hidden").args(data.into_iter().flatten()).build()
}

pub async fn wanted(desk: &Desk) -> bool {
    desk.preferences().await.is_ok_and(|preferences| preferences.stay_in_tray)
}

/// Quits, unless Anteroom is to stay in the tray. A decision made just before closing is sent first.
pub async fn after_closing(app: AppHandle) {
    if let Ok(desk) = app.state::<Opened>().0.clone() {
        if wanted(&desk).await {
            return;
        }
        for _ in 0..LINGER_SECONDS {
            if !is_sending(&desk).await {
                break;
            }
            tokio::time::sleep(Duration::from_secs(1)).await;
        }
    }
    if window::current(&app).is_none() {
        app.exit(0);
    }
}

async fn is_sending(desk: &Desk) -> bool {
    let communities = desk.overview().await.map(|overview| overview.communities).unwrap_or_default();
    communities.iter().any(|c| c.waiting > 0 && c.sync.as_ref().is_some_and(|sync| sync.problem.is_none()))
}
