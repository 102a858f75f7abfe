//! Every road out of Anteroom. On each, a decision that is still in its grace period is sent first.

use crate::session::Session;
use crate::{staying, window};
use std::time::Duration;
use tauri::async_runtime::spawn;
use tauri::{AppHandle, Manager};

/// Long enough for the last decision's grace period and its calls.
const LINGER: Duration = Duration::from_secs(30);
/// While the system waits for us, and nothing is drawn.
const LAST_MOMENT: Duration = Duration::from_secs(10);
/// For a step that is on its way, and for closing the database.
const CLOSING: Duration = Duration::from_secs(6);

/// Quits, unless Anteroom is to stay in the tray. The grace period runs its course, so that someone who starts
/// Anteroom again at once can still undo.
pub async fn after_closing(app: AppHandle) {
    if let Ok(desk) = app.state::<Session>().desk().await {
        if staying::wanted(&desk).await {
            return;
        }
        desk.finish_sending(LINGER).await;
    }
    if window::current(&app).is_none() {
        wind_up(&app, Duration::ZERO).await;
        app.exit(0);
    }
}

/// The tray's Quit, or a signal.
pub async fn quit(app: AppHandle) {
    if let Some(window) = window::current(&app) {
        window.hide().ok();
    }
    wind_up(&app, LINGER).await;
    app.exit(0);
}

/// Cmd+Q, the Dock's Quit and the end of a session on macOS or Windows cannot be put off. They only announce
/// themselves, and the program ends when this returns.
pub fn at_the_last_moment(app: &AppHandle) {
    let (app, (done, waiting)) = (app.clone(), std::sync::mpsc::channel());
    spawn(async move {
        wind_up(&app, LAST_MOMENT).await;
        done.send(()).ok();
    });
    waiting.recv_timeout(LAST_MOMENT + CLOSING).ok();
}

/// What is still unsent after `limit` stays in the outbox for the next start.
async fn wind_up(app: &AppHandle, limit: Duration) {
    let session = app.state::<Session>();
    let finished = async {
        if let Ok(desk) = session.desk().await {
            desk.end_grace().await.ok();
            desk.finish_sending(limit).await;
        }
        session.close().await;
    };
    tokio::time::timeout(limit + CLOSING, finished).await.ok();
}

/// Logging out or shutting down on Linux, and Ctrl-C in a terminal.
#[cfg(unix)]
pub async fn on_a_signal(app: AppHandle) {
    use tokio::signal::unix::{SignalKind, signal};
    let (Ok(mut interrupt), Ok(mut terminate)) =
        (signal(SignalKind::interrupt()), signal(SignalKind::terminate()))
    else {
        return;
    };
    tokio::select! {
        _ = interrupt.recv() => {}
        _ = terminate.recv() => {}
    }
    quit(app).await;
}
