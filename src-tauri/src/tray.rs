//! The tray icon and its count of open cases. It exists only while "stay in the tray" is on.

use crate::session::Session;
use crate::{quitting, staying, window};
use anteroom_desk::Desk;
use anteroom_desk::engine::wording::count;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;
use tauri::menu::MenuBuilder;
use tauri::tray::TrayIconBuilder;
use tauri::{AppHandle, Manager};
use tokio::sync::broadcast::error::RecvError;

const ID: &str = "anteroom";

pub async fn keep_current(app: AppHandle, desk: Desk) {
    let mut events = desk.subscribe();
    // The first look always draws, since the icon may be left from before a restore.
    let mut shown = None;
    loop {
        let overview = if staying::wanted(&desk).await { desk.overview().await.ok() } else { None };
        let cases = overview.map(|overview| overview.open_cases);
        if shown.replace(cases) != Some(cases) {
            let handle = app.clone();
            // On Linux the tray's library is loaded on first use, and panics if it is not installed.
            let drawn = move || {
                let problem = match catch_unwind(AssertUnwindSafe(|| draw(&handle, cases))) {
                    Ok(Ok(())) => return,
                    Ok(Err(error)) => format!("The tray icon could not be shown: {error}"),
                    Err(_) => "The tray icon needs libayatana-appindicator3.".into(),
                };
                eprintln!("{problem}");
                handle.state::<Session>().options.log(&problem);
            };
            app.run_on_main_thread(drawn).ok();
        }
        if events.recv().await == Err(RecvError::Closed) {
            return;
        }
        // One look answers a burst of changes.
        tokio::time::sleep(Duration::from_secs(1)).await;
        events = events.resubscribe();
    }
}

fn draw(app: &AppHandle, cases: Option<u32>) -> tauri::Result<()> {
    let Some(cases) = cases else {
        app.remove_tray_by_id(ID);
        return Ok(());
    };
    let tray = match app.tray_by_id(ID) {
        Some(tray) => tray,
        None => TrayIconBuilder::with_id(ID)
            .on_menu_event(|app, event| match event.id().as_ref() {
                "quit" => drop(tauri::async_runtime::spawn(quitting::quit(app.clone()))),
                "open" => window::show_soon(app),
                // The events of every menu come here, that of the macOS menu bar too.
                _ => {}
            })
            .build(app)?,
    };
    let waiting = count(cases, "open case");
    let menu = MenuBuilder::new(app).text("open", format!("Open Anteroom ({waiting})")).text("quit", "Quit");
    tray.set_menu(Some(menu.build()?))?;
    tray.set_icon(app.default_window_icon().cloned())?;
    tray.set_tooltip(Some(format!("Anteroom: {waiting}")))?;
    tray.set_title(Some(if cases > 0 { cases.to_string() } else { String::new() }))
}
