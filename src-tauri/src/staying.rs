//! Anteroom without its window: one instance, starting at login, and staying in the tray.

use crate::window;
use anteroom_desk::{Desk, Options};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;
use tauri::Wry;
use tauri::plugin::TauriPlugin;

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
