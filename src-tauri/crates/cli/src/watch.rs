//! `watch`: the window's background loop with no window.

use crate::output::note;
use anteroom_desk::{Desk, Error, ErrorCode, Result};
use tracing_subscriber::filter::{LevelFilter, Targets};
use tracing_subscriber::prelude::*;

pub async fn watch(desk: &Desk) -> Result<()> {
    let stopped = stop_signal()
        .map_err(|error| Error::new(ErrorCode::Internal, format!("signals cannot be caught: {error}")))?;
    // Only Anteroom's own lines: a library's could hold an address or a header.
    let ours = Targets::new().with_target("anteroom", LevelFilter::INFO);
    tracing_subscriber::registry()
        .with(tracing_subscriber::fmt::layer().with_target(false).with_filter(ours))
        .init();
    desk.log_panics();
    let names: Vec<String> =
        desk.overview().await?.communities.into_iter().map(|community| community.name).collect();
    note(&format!(
        "Watching {}. Stop with Ctrl-C.",
        if names.is_empty() { "no communities yet".into() } else { names.join(", ") }
    ));
    desk.run_until(stopped).await;
    note("Stopped.");
    Ok(())
}

#[cfg(unix)]
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut interrupt, mut terminate) = (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(windows)]
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    use tokio::signal::windows::{ctrl_break, ctrl_c, ctrl_close, ctrl_shutdown};
    let (mut interrupt, mut broken) = (ctrl_c()?, ctrl_break()?);
    let (mut closed, mut shut_down) = (ctrl_close()?, ctrl_shutdown()?);
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = broken.recv() => {}
            _ = closed.recv() => {}
            _ = shut_down.recv() => {}
        }
    })
}
