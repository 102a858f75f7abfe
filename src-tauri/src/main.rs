//! Anteroom's window: a web view, a tray icon, and a line to the desk. Nothing is decided here.

#![cfg_attr(not(debug_assertions), windows_subsystem = "windows")]

mod commands;
#[cfg(debug_assertions)]
mod live_ui;
mod window;

fn main() {
    let context = tauri::generate_context!();
    #[cfg(debug_assertions)]
    let context = live_ui::if_asked(context);
    tauri::Builder::default()
        .plugin(tauri_plugin_dialog::init())
        .invoke_handler(tauri::generate_handler![commands::open_link])
        .setup(|app| Ok(window::show(app.handle())?))
        .run(context)
        .expect("the window opens");
}
