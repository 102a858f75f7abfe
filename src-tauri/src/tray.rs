//! The tray icon and its count of open cases. It exists only while "stay in the tray" is on.

use crate::{staying, window};
use anteroom_desk::Desk;
use anteroom_desk::engine::wording::count;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;
use tauri::AppHandle;
use tauri::menu::MenuBuilder;
use tauri::tray::TrayIconBuilder;
use tokio::sync::broadcast::error::RecvError;

const ID: &str = "anteroom";

pub async fn keep_current(app: AppHandle, desk: Desk) {
    let mut events = desk.subscribe();
    let mut shown = None;
    loop {
        let overview = if staying::wanted(&desk).await { desk.overview().await.ok() } else { None };
        let cases = overview.map(|overview| overview.open_cases);
        if std::mem::replace(&mut shown, cases) != cases {
            let handle = app.clone();
            // On Linux the tray's library is loaded on first use, and panics if it is not installed.
            let drawn = move || match catch_unwind(AssertUnwindSafe(|| draw(&handle, cases))) {
                Ok(Ok(())) => {}
                Ok(Err(error)) => eprintln!("The tray icon could not be shown: {error}"),
                Err(_) => eprintln!("The tray icon needs libayatana-appindicator3."),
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
            .on_menu_event(
                |app, event| if event.id() == "quit" { app.exit(0) } else { window::show_soon(app) },
            )
            .build(app)?,
    };
    let waiting = count(cases, "open case");
    let menu = MenuBuilder::new(app).text("open", format!("Open Anteroom ({waiting})")).text("quit", "Quit");
    tray.set_menu(Some(menu.build()?))?;
    tray.set_icon(app.default_window_icon().cloned())?;
    tray.set_tooltip(Some(format!("Anteroom: {waiting}")))?;
    tray.set_title(Some(if cases > 0 { cases.to_string() } else { String::new() }))
}
