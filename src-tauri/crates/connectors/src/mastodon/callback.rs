//! The loopback address that the browser comes back to. Any program or web page on this machine can reach it,
//! so a request counts only if it carries this sign-in's `state`.

use crate::Failure;
use std::collections::BTreeMap;
use std::net::Ipv4Addr;
use std::time::Duration;
use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::watch;
use tokio::task::JoinSet;

const PATH: &str = "/callback";
/// Browsers send every cookie of 127.0.0.1, whatever the port.
const MAX_REQUEST_BYTES: u64 = 64 << 10;
const REQUEST_TIMEOUT: Duration = Duration::from_secs(10);
const PATIENCE: Duration = Duration::from_secs(30 * 60);
const BIND_TRIES: usize = 10;

type Outcome = Option<Result<String, Failure>>;

pub(super) struct Callback {
    pub port: u16,
    outcome: watch::Receiver<Outcome>,
    /// Dropping it closes the port.
    _listening: JoinSet<()>,
}

pub(super) fn address(port: u16) -> String {
    format!("http://{}:{port}{PATH}", Ipv4Addr::LOCALHOST)
}

async fn bind(port: Option<u16>) -> std::io::Result<TcpListener> {
    // An attempt that has just been given up takes a moment to let go of it.
    for port in port.into_iter().cycle().take(BIND_TRIES) {
        if let Ok(listener) = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await {
            return Ok(listener);
        }
        tokio::time::sleep(Duration::from_millis(20)).await;
    }
    TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await
}

impl Callback {
    /// On `port` if that is free, and otherwise on any.
    pub async fn listen(state: &str, port: Option<u16>) -> std::io::Result<Self> {
        let listener = bind(port).await?;
        let port = listener.local_addr()?.port();
        let (sender, outcome) = watch::channel(None);
        let state = state.to_owned();
        let mut listening = JoinSet::new();
        listening.spawn(async move {
            // Side by side, because a browser opens spare connections and says nothing on them.
            let mut visits = JoinSet::new();
            while let Ok((stream, _)) = listener.accept().await {
                while visits.try_join_next().is_some() {}
                visits.spawn(tokio::time::timeout(
                    REQUEST_TIMEOUT,
                    visit(stream, state.clone(), sender.clone()),
                ));
            }
        });
        Ok(Self { port, outcome, _listening: listening })
    }

    /// The authorisation code, once the person has approved.
    pub async fn code(&self) -> Result<String, Failure> {
        let mut outcome = self.outcome.clone();
        let arrived = tokio::time::timeout(PATIENCE, outcome.wait_for(Option::is_some)).await;
        arrived.ok().and_then(|outcome| outcome.ok()?.clone()).unwrap_or_else(|| {
            Err(Failure::Refused("the browser never came back. Start again, or sign in with a code".into()))
        })
    }
}

async fn visit(mut stream: TcpStream, state: String, sender: watch::Sender<Outcome>) -> std::io::Result<()> {
    let mut lines = BufReader::new((&mut stream).take(MAX_REQUEST_BYTES)).lines();
    let outcome = read(&lines.next_line().await?.unwrap_or_default(), &state);
    // Closing with headers unread would reset the connection, and the browser would show an error.
    while lines.next_line().await?.is_some_and(|line| !line.is_empty()) {}
    let (status, words) = match &outcome {
        Some(Ok(_)) => ("200 OK", "You can close this tab and go back to Anteroom."),
        Some(Err(_)) => ("200 OK", "Anteroom was not given access. You can close this tab."),
        None => ("404 Not Found", "This is not the sign-in that Anteroom is waiting for."),
    };
    let response = format!(
        "HTTP/1.1 {status}\r\nContent-Type: text/plain; charset=utf-8\r\nContent-Length: {}\r\n\
         Cache-Control: no-store\r\nConnection: close\r\n\r\n{words}",
        words.len()
    );
    let written = stream.write_all(response.as_bytes()).await;
    if outcome.is_some() && sender.borrow().is_none() {
        sender.send_replace(outcome);
    }
    written
}

fn read(request_line: &str, state: &str) -> Outcome {
    let query =
        request_line.strip_prefix("GET ")?.split(' ').next()?.strip_prefix(PATH)?.strip_prefix('?')?;
    let query: BTreeMap<_, _> = url::form_urlencoded::parse(query.as_bytes()).collect();
    query.get("state").filter(|given| *given == state)?;
    let declined = || Failure::Refused("access was not granted in the browser. Start again to retry".into());
    Some(query.get("code").map(|code| code.to_string()).ok_or_else(declined))
}
