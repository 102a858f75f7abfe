//! Anteroom's window: a web view, a tray icon, and a line to the desk. Nothing is decided here.

#![cfg_attr(not(debug_assertions), windows_subsystem = "windows")]

mod arguments;
mod commands;
#[cfg(debug_assertions)]
mod live_ui;
mod notifications;
mod staying;
mod tray;
mod window;

use anteroom_desk::{Desk, Event, Options};
use arguments::Arguments;
use std::process::ExitCode;
use tauri::async_runtime::{block_on, spawn};
use tauri::{AppHandle, Emitter, Manager, RunEvent};
use tokio::sync::broadcast::error::RecvError;

/// The desk, or why it could not be opened. The window opens either way, to say so.
struct Opened(anteroom_desk::Result<Desk>);

fn main() -> ExitCode {
    let arguments = match Arguments::read() {
        Ok(arguments) => arguments,
        Err(exit) => return exit,
    };
    let mut options = Options::window();
    options.data_dir.clone_from(&arguments.data_dir);
    let context = tauri::generate_context!();
    #[cfg(debug_assertions)]
    let context = live_ui::if_asked(context);
    let app = tauri::Builder::default()
        .plugin(staying::single_instance(&context.config().identifier, &options))
        .plugin(staying::at_login(&options))
        .plugin(tauri_plugin_dialog::init())
        .plugin(tauri_plugin_notification::init())
        .plugin(tauri_plugin_window_state::Builder::new().with_state_flags(window::REMEMBERED).build())
        .invoke_handler(tauri::generate_handler![
            commands::call,
            commands::open_link,
            commands::restart,
            commands::starts_at_login,
            commands::start_at_login
        ])
        .setup(move |app| {
            let opened = block_on(Desk::open(options));
            app.manage(Opened(opened.clone()));
            let in_tray = opened.is_ok_and(|desk| {
                start(app.handle(), &desk);
                block_on(staying::wanted(&desk))
            });
            if !(arguments.hidden && in_tray) {
                window::show(app.handle())?;
            }
            Ok(())
        })
        .build(context);
    match app {
        Ok(app) => app.run(|app, event| {
            // No code means that the last window was closed, not that Anteroom was told to quit.
            if let RunEvent::ExitRequested { code: None, api, .. } = event {
                api.prevent_exit();
                spawn(staying::after_closing(app.clone()));
            }
        }),
        Err(error) => {
            eprintln!("Anteroom could not start: {error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

fn start(app: &AppHandle, desk: &Desk) {
    spawn(tray::keep_current(app.clone(), desk.clone()));
    spawn(notifications::show_alerts(app.clone(), desk.clone()));
    let (app, desk, mut events) = (app.clone(), desk.clone(), desk.subscribe());
    spawn(async move { desk.run().await });
    spawn(async move {
        loop {
            let event = match events.recv().await {
                Ok(event) => event,
                Err(RecvError::Lagged(_)) => Event::Changed,
                Err(RecvError::Closed) => return,
            };
            app.emit("desk", event).ok();
        }
    });
}
