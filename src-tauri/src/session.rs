//! The desk with the tasks that run on it. It can be closed and opened again under the same window, which is how
//! a backup is restored: a restart could only tell of a failure afterwards, and might come back hidden.

use crate::{notifications, tray};
use anteroom_desk::{Desk, Error, ErrorCode, Event, Options, Result};
use std::path::Path;
use tauri::async_runtime::{JoinHandle, spawn};
use tauri::{AppHandle, Emitter};
use tokio::sync::broadcast::error::RecvError;
use tokio::sync::{RwLock, oneshot};

pub struct Session {
    pub options: Options,
    /// Or why there is no desk. The window opens either way, to say so.
    running: RwLock<Result<Running>>,
}

struct Running {
    desk: Desk,
    stop: oneshot::Sender<()>,
    background: JoinHandle<()>,
    listeners: [JoinHandle<()>; 3],
}

fn closed() -> Result<Running> {
    Err(Error::new(ErrorCode::Cancelled, "the data is closed"))
}

impl Session {
    pub fn new(options: Options) -> Self {
        Self { options, running: RwLock::new(closed()) }
    }

    /// It waits while the data is being opened or restored.
    pub async fn desk(&self) -> Result<Desk> {
        self.running.read().await.as_ref().map(|running| running.desk.clone()).map_err(Error::clone)
    }

    pub async fn open(&self, app: &AppHandle) -> Result<()> {
        let mut running = self.running.write().await;
        if running.is_err() {
            *running = Running::start(app, &self.options).await;
        }
        running.as_ref().map(drop).map_err(Error::clone)
    }

    /// Whatever comes of it, the data is open again afterwards if it can be.
    pub async fn restore(&self, app: &AppHandle, backup: &Path) -> Result<()> {
        let mut running = self.running.write().await;
        stop(&mut running).await;
        let restored = anteroom_desk::restore(self.options.clone(), backup).await;
        *running = Running::start(app, &self.options).await;
        restored
    }

    pub async fn close(&self) {
        stop(&mut *self.running.write().await).await;
    }
}

impl Running {
    async fn start(app: &AppHandle, options: &Options) -> Result<Self> {
        let desk = Desk::open(options.clone()).await.inspect_err(|error| {
            if error.code == ErrorCode::Storage {
                options.log(&format!("The data could not be opened: {error}"));
            }
        })?;
        let listeners = [
            spawn(tray::keep_current(app.clone(), desk.clone())),
            spawn(notifications::show_alerts(app.clone(), desk.clone())),
            spawn(tell_the_page(app.clone(), desk.clone())),
        ];
        let (stop, stopped) = oneshot::channel();
        let working = desk.clone();
        let background = spawn(async move { working.run_until(async { stopped.await.unwrap_or(()) }).await });
        Ok(Self { desk, stop, background, listeners })
    }
}

async fn stop(running: &mut Result<Running>) {
    let Ok(Running { desk, stop, background, listeners }) = std::mem::replace(running, closed()) else {
        return;
    };
    listeners.iter().for_each(JoinHandle::abort);
    // Closing would otherwise wait for its transaction.
    desk.cancel_import().await.ok();
    stop.send(()).ok();
    background.await.ok();
    desk.close().await;
}

async fn tell_the_page(app: AppHandle, desk: Desk) {
    let mut events = desk.subscribe();
    // For whatever happened before this began to listen.
    let mut event = Event::Changed;
    loop {
        app.emit("desk", event).ok();
        event = match events.recv().await {
            Ok(event) => event,
            Err(RecvError::Lagged(_)) => Event::Changed,
            Err(RecvError::Closed) => return,
        };
    }
}
