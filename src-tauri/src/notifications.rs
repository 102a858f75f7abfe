//! Desktop notifications for the desk's alerts. Those that come together make one.

use crate::window;
use anteroom_desk::{Alert, Desk, Event};
use std::time::Duration;
use tauri::AppHandle;
use tauri_plugin_notification::NotificationExt;
use tokio::sync::broadcast::Receiver;
use tokio::sync::broadcast::error::RecvError;
use tokio::time::{Instant, timeout_at};

const GATHER: Duration = Duration::from_secs(5);

pub async fn show_alerts(app: AppHandle, desk: Desk) {
    let mut events = desk.subscribe();
    while let Some(first) = next_alert(&mut events).await {
        // The page shows an alert itself to someone who is looking at it.
        if window::current(&app).is_some_and(|window| window.is_focused().unwrap_or(false)) {
            continue;
        }
        let (mut alerts, until) = (vec![first], Instant::now() + GATHER);
        while let Ok(Some(alert)) = timeout_at(until, next_alert(&mut events)).await {
            alerts.push(alert);
        }
        if desk.preferences().await.is_ok_and(|preferences| preferences.notifications) {
            let (title, body) = together(&alerts);
            app.notification().builder().title(title).body(body).show().ok();
        }
    }
}

async fn next_alert(events: &mut Receiver<Event>) -> Option<Alert> {
    loop {
        match events.recv().await {
            Ok(Event::Alert { alert }) => return Some(alert),
            Err(RecvError::Closed) => return None,
            _ => {}
        }
    }
}

fn together(alerts: &[Alert]) -> (String, String) {
    let (title, body) = match alerts {
        [only] => (only.title.clone(), only.body.clone()),
        many => {
            let mut titles: Vec<&str> = many.iter().map(|alert| alert.title.as_str()).collect();
            titles.sort_unstable();
            titles.dedup();
            (format!("{} things need you in Anteroom", many.len()), titles.join("\n"))
        }
    };
    // Linux desktops read the body as markup, and a name in it may be a stranger's.
    (title, body.replace('<', "‹").replace('>', "›"))
}
