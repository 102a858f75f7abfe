//! Anteroom's window: a web view, a tray icon, and a line to the desk. Nothing is decided here.

#![cfg_attr(not(debug_assertions), windows_subsystem = "windows")]

mod arguments;
mod commands;
#[cfg(debug_assertions)]
mod live_ui;
mod notifications;
mod quitting;
mod session;
mod staying;
mod tray;
mod window;

use anteroom_desk::Options;
use arguments::Arguments;
use session::Session;
use std::process::ExitCode;
use tauri::async_runtime::{block_on, spawn};
use tauri::{AppHandle, Manager, RunEvent};

fn main() -> ExitCode {
    let arguments = match Arguments::read() {
        Ok(arguments) => arguments,
        Err(exit) => return exit,
    };
    let mut options = Options::window();
    options.data_dir.clone_from(&arguments.data_dir);
    options.log_panics();
    let context = tauri::generate_context!();
    #[cfg(debug_assertions)]
    let context = live_ui::if_asked(context);
    let app = tauri::Builder::default()
        .plugin(staying::single_instance(&context.config().identifier, &options))
        .plugin(staying::at_login(&options))
        .plugin(tauri_plugin_dialog::init())
        .plugin(tauri_plugin_notification::init())
        .plugin(tauri_plugin_window_state::Builder::new().with_state_flags(window::REMEMBERED).build())
        .manage(Session::new(options.clone()))
        .invoke_handler(tauri::generate_handler![
            commands::call,
            commands::open_link,
            commands::open_log,
            commands::reopen,
            commands::restore,
            commands::troubles,
            commands::starts_at_login,
            commands::start_at_login
        ])
        .setup(move |app| {
            #[cfg(unix)]
            spawn(quitting::on_a_signal(app.handle().clone()));
            // On a worker, since the main thread's stack is only a megabyte on Windows.
            let in_tray = block_on(spawn(open(app.handle().clone()))).unwrap_or(false);
            if !(arguments.hidden && in_tray) {
                window::show(app.handle())?;
            }
            Ok(())
        })
        .build(context);
    match app {
        Ok(app) => app.run(on_event),
        Err(error) => {
            // A window's program has no console on Windows.
            options.log(&format!("Anteroom could not start: {error}"));
            eprintln!("Anteroom could not start: {error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

/// Returns whether Anteroom is to stay in the tray.
async fn open(app: AppHandle) -> bool {
    let session = app.state::<Session>();
    match session.open(&app).await.and(session.desk().await) {
        Ok(desk) => staying::wanted(&desk).await,
        Err(_) => false,
    }
}

fn on_event(app: &AppHandle, event: RunEvent) {
    match event {
        // No code means that the last window was closed, not that Anteroom was told to quit.
        RunEvent::ExitRequested { code: None, api, .. } => {
            api.prevent_exit();
            spawn(quitting::after_closing(app.clone()));
        }
        RunEvent::Exit => quitting::at_the_last_moment(app),
        // A click on the Dock icon, or starting Anteroom again.
        #[cfg(target_os = "macos")]
        RunEvent::Reopen { .. } => window::show_soon(app),
        _ => {}
    }
}
