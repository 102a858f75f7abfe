//! The network between Anteroom and a stand-in: it serves a handler on loopback, logs every request, and
//! fails on demand.

use super::TestClock;
use anteroom_engine::model::Time;
use axum::body::{Body, Bytes};
use axum::http::HeaderMap;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use futures::future::BoxFuture;
use serde_json::Value;
use std::net::SocketAddr;
use std::sync::{Arc, Mutex};
use tokio::net::TcpSocket;
use tokio::task::{JoinHandle, JoinSet};

/// Marks a body that is no text. It is decoded on its way out.
const IN_BASE64: &str = "x-in-base64";

#[derive(Debug, Clone)]
pub struct Request {
    pub at: Time,
    pub method: String,
    pub path: String,
    pub query: Vec<(String, String)>,
    pub headers: HeaderMap,
    pub body: Bytes,
}

impl Request {
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name)?.to_str().ok()
    }

    /// `Null` unless the body is JSON.
    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.body).unwrap_or_default()
    }

    /// Every value of a query or form parameter.
    pub fn params(&self, name: &str) -> Vec<String> {
        let is_form = self.header("content-type").is_some_and(|kind| kind.contains("x-www-form-urlencoded"));
        let form = url::form_urlencoded::parse(if is_form { &self.body } else { &[] }).into_owned();
        self.query
            .iter()
            .cloned()
            .chain(form)
            .filter(|(key, _)| key == name)
            .map(|(_, value)| value)
            .collect()
    }

    pub fn param(&self, name: &str) -> Option<String> {
        self.params(name).pop()
    }
}

#[derive(Debug, Clone)]
pub struct Response {
    pub status: u16,
    pub headers: Vec<(String, String)>,
    pub body: String,
}

impl Response {
    pub fn json(status: u16, body: Value) -> Self {
        Self::text(status, "application/json", &body.to_string())
    }

    pub fn text(status: u16, content_type: &str, body: &str) -> Self {
        Self { status, headers: vec![("content-type".into(), content_type.into())], body: body.into() }
    }

    pub fn file(content_type: &str, bytes: Vec<u8>) -> Self {
        Self::text(200, content_type, &STANDARD.encode(bytes)).with_header(IN_BASE64, true)
    }

    pub fn with_header(mut self, name: &str, value: impl ToString) -> Self {
        self.headers.push((name.into(), value.to_string()));
        self
    }
}

/// What goes wrong with one request.
#[derive(Debug, Clone)]
pub enum Fault {
    /// The server never sees it, and this comes back instead.
    Instead(Response),
    /// The server applies it, and this comes back instead.
    After(Response),
    /// The connection breaks before the server sees it.
    LoseRequest,
    /// The server applies it, and the connection breaks.
    LoseReply,
    /// The server applies it, and no answer ever comes.
    Hang,
}

type Handler = dyn Fn(&Request) -> Response + Send + Sync;
type Faults = dyn FnMut(&Request) -> Option<Fault> + Send;
type Observer = dyn Fn() -> BoxFuture<'static, ()> + Send + Sync;

struct Shared {
    clock: TestClock,
    handler: Box<Handler>,
    log: Mutex<Vec<Request>>,
    faults: Mutex<Option<Box<Faults>>>,
    observer: Mutex<Option<Box<Observer>>>,
}

pub struct Wire {
    address: SocketAddr,
    shared: Arc<Shared>,
    server: Mutex<Option<JoinHandle<()>>>,
    /// Bound and never listening: it keeps the port ours while offline, and connections to it are refused.
    _port: TcpSocket,
}

fn bind(address: SocketAddr) -> TcpSocket {
    let socket = TcpSocket::new_v4().unwrap();
    socket.set_reuseaddr(true).unwrap();
    socket.bind(address).unwrap();
    socket
}

impl Wire {
    /// Must be called inside a Tokio runtime.
    pub fn start(clock: &TestClock, handler: impl Fn(&Request) -> Response + Send + Sync + 'static) -> Self {
        let port = bind(([127, 0, 0, 1], 0).into());
        let shared = Shared {
            clock: clock.clone(),
            handler: Box::new(handler),
            log: Mutex::default(),
            faults: Mutex::default(),
            observer: Mutex::default(),
        };
        let wire = Self {
            address: port.local_addr().unwrap(),
            shared: Arc::new(shared),
            server: Mutex::default(),
            _port: port,
        };
        wire.go_online();
        wire
    }

    pub fn origin(&self) -> String {
        format!("http://{}", self.address)
    }

    /// The requests since the last call, faulted ones too.
    pub fn take_requests(&self) -> Vec<Request> {
        std::mem::take(&mut self.shared.log.lock().unwrap())
    }

    pub fn set_faults(&self, faults: impl FnMut(&Request) -> Option<Fault> + Send + 'static) {
        *self.shared.faults.lock().unwrap() = Some(Box::new(faults));
    }

    /// Fails the next request with this method whose path contains `part`.
    pub fn fail_once(&self, method: &'static str, part: &'static str, fault: Fault) {
        let mut fault = Some(fault);
        self.set_faults(move |request| {
            fault.take_if(|_| request.method == method && request.path.contains(part))
        });
    }

    /// Every request waits for `observer`, which so sees the client standing still between two calls.
    pub fn before_each(&self, observer: impl Fn() -> BoxFuture<'static, ()> + Send + Sync + 'static) {
        *self.shared.observer.lock().unwrap() = Some(Box::new(observer));
    }

    pub fn clear_faults(&self) {
        *self.shared.faults.lock().unwrap() = None;
    }

    /// Refuses new connections and drops the open ones.
    pub async fn go_offline(&self) {
        let server = self.server.lock().unwrap().take();
        if let Some(server) = server {
            server.abort();
            server.await.ok();
        }
    }

    pub fn go_online(&self) {
        let listener = bind(self.address).listen(128).unwrap();
        let shared = self.shared.clone();
        *self.server.lock().unwrap() = Some(tokio::spawn(async move {
            let mut connections = JoinSet::new();
            while let Ok((stream, _)) = listener.accept().await {
                stream.set_nodelay(true).ok();
                while connections.try_join_next().is_some() {}
                let shared = shared.clone();
                let service = hyper::service::service_fn(move |request: axum::http::Request<_>| {
                    serve(shared.clone(), request.map(Body::new))
                });
                let io = hyper_util::rt::TokioIo::new(stream);
                connections.spawn(hyper::server::conn::http1::Builder::new().serve_connection(io, service));
            }
        }));
    }
}

impl Drop for Wire {
    fn drop(&mut self) {
        self.server.get_mut().into_iter().flatten().for_each(|server| server.abort());
    }
}

/// An error makes Hyper close the connection without an answer.
async fn serve(
    shared: Arc<Shared>,
    request: axum::http::Request<Body>,
) -> Result<axum::response::Response, &'static str> {
    let observing = shared.observer.lock().unwrap().as_ref().map(|observer| observer());
    if let Some(observing) = observing {
        observing.await;
    }
    let (head, body) = request.into_parts();
    let request = Request {
        at: shared.clock.now(),
        method: head.method.to_string(),
        path: head.uri.path().to_owned(),
        query: url::form_urlencoded::parse(head.uri.query().unwrap_or_default().as_bytes())
            .into_owned()
            .collect(),
        headers: head.headers,
        body: axum::body::to_bytes(body, usize::MAX).await.map_err(|_| "broken request")?,
    };
    shared.log.lock().unwrap().push(request.clone());
    let fault = shared.faults.lock().unwrap().as_mut().and_then(|faults| faults(&request));
    let response = match fault {
        Some(Fault::Instead(response)) => response,
        Some(Fault::LoseRequest) => return Err("request lost"),
        fault => match (fault, (shared.handler)(&request)) {
            (Some(Fault::After(response)), _) | (None, response) => response,
            (Some(Fault::Hang), _) => std::future::pending().await,
            _ => return Err("reply lost"),
        },
    };
    let date = request.at.format("%a, %d %b %Y %H:%M:%S GMT").to_string();
    let mut builder = axum::response::Response::builder().status(response.status).header("date", date);
    let mut body = response.body.into_bytes();
    for (name, value) in response.headers {
        match name.as_str() {
            IN_BASE64 => body = STANDARD.decode(body).unwrap(),
            _ => builder = builder.header(name, value),
        }
    }
    Ok(builder.body(Body::from(body)).unwrap())
}
