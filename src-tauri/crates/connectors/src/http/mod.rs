//! The HTTP that every connector shares. A request can only go to the connection's own base address, over
//! HTTPS unless that is this machine, and no redirect is followed, so a token cannot be led elsewhere.

mod budget;
mod cause;
mod reply;

pub use budget::{Budget, Limit, Spent};
pub(crate) use cause::cause;
pub use reply::Reply;

use crate::{Clock, Failure};
use anteroom_engine::model::Time;
use native_tls::TlsConnector;
use reqwest::header::{ACCEPT, HeaderMap, HeaderName, HeaderValue};
use reqwest::{Client, Method, RequestBuilder, redirect};
use serde::Serialize;
use std::sync::LazyLock;
use std::time::Duration;
use url::{Host, Url};

pub const MAX_RESPONSE_BYTES: usize = 32 << 20;
/// The most pages of one list that one pull reads.
pub const MAX_PAGES: usize = 100;
const TIMEOUT: Duration = Duration::from_secs(30);
const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);

/// Making one reads all the system's certificates, which costs more than a whole poll.
static TLS: LazyLock<native_tls::Result<TlsConnector>> = LazyLock::new(TlsConnector::new);

#[derive(Clone)]
pub struct Http {
    client: Client,
    base: Url,
    headers: HeaderMap,
    clock: Clock,
    budget: Budget,
    timeout: Duration,
    polling: bool,
}

pub(crate) fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Domain(name)) => name == "localhost",
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        None => false,
    }
}

impl Http {
    pub fn new(base: Url, clock: Clock) -> Result<Self, Failure> {
        if !(base.scheme() == "https" || (base.scheme() == "http" && is_loopback(&base))) {
            return Err(Failure::BadInput(format!(
                "{base} is not an HTTPS address, and Anteroom sends a token over nothing else"
            )));
        }
        let mut client = Client::builder()
            .user_agent(concat!("Anteroom/", env!("CARGO_PKG_VERSION")))
            .redirect(redirect::Policy::none())
            .retry(reqwest::retry::never())
            .connect_timeout(CONNECT_TIMEOUT);
        if base.scheme() == "http" {
            // No proxy may see plain HTTP.
            client = client.no_proxy();
        }
        let unusable =
            |error: &dyn std::error::Error| Failure::Offline(format!("HTTPS could not be set up: {error}"));
        let tls = TLS.as_ref().map_err(|error| unusable(error))?.clone();
        let client = client.tls_backend_preconfigured(tls).build().map_err(|error| unusable(&error))?;
        let headers = HeaderMap::from_iter([(ACCEPT, HeaderValue::from_static("application/json"))]);
        Ok(Self { client, base, headers, clock, budget: Budget::default(), timeout: TIMEOUT, polling: false })
    }

    pub fn with_budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// Sends a header with every request and keeps it out of debug output. A value that no header can hold
    /// is sent as a dash, which the server refuses like any wrong token.
    pub fn with_secret_header(mut self, name: &'static str, value: &str) -> Self {
        let mut value = HeaderValue::from_str(value.trim()).unwrap_or(HeaderValue::from_static("-"));
        value.set_sensitive(true);
        self.headers.insert(HeaderName::from_static(name), value);
        self
    }

    /// The same client, for calls that must leave the budget's reserve to actions.
    pub fn polling(&self) -> Self {
        Self { polling: true, ..self.clone() }
    }

    pub fn base(&self) -> &Url {
        &self.base
    }

    pub fn host(&self) -> &str {
        self.base.host_str().unwrap_or_default()
    }

    pub fn now(&self) -> Time {
        self.clock.now()
    }

    /// How long an answer is waited for.
    pub(crate) fn timeout(&self) -> Duration {
        self.timeout
    }

    pub fn budget(&self) -> &Budget {
        &self.budget
    }

    /// `path` after the whole base, folder included. Pass a server's ids and names through [`segment`].
    pub fn url(&self, path: &str) -> Url {
        let mut url = self.base.clone();
        url.set_path(&format!("{}{path}", self.base.path().trim_end_matches('/')));
        url
    }

    pub fn get(&self, path: &str) -> Call<'_> {
        self.call(Method::GET, path)
    }

    pub fn post(&self, path: &str) -> Call<'_> {
        self.call(Method::POST, path)
    }

    pub fn call(&self, method: Method, path: &str) -> Call<'_> {
        let request = self.client.request(method, self.url(path)).headers(self.headers.clone());
        Call { http: self, request: request.timeout(self.timeout), bucket: None, throttled_apart: false }
    }
}

/// Text as one piece of a path, whatever it holds.
pub fn segment(text: &str) -> String {
    // A path resolves dot segments even when they are escaped.
    if text.chars().all(|c| c == '.') {
        return "-".into();
    }
    url::form_urlencoded::byte_serialize(text.as_bytes()).collect::<String>().replace('+', "%20")
}

#[must_use]
pub struct Call<'a> {
    http: &'a Http,
    request: RequestBuilder,
    bucket: Option<&'static str>,
    throttled_apart: bool,
}

impl Call<'_> {
    pub fn query(self, query: &(impl Serialize + ?Sized)) -> Self {
        Self { request: self.request.query(query), ..self }
    }

    pub fn form(self, form: &(impl Serialize + ?Sized)) -> Self {
        Self { request: self.request.form(form), ..self }
    }

    pub fn json(self, json: &(impl Serialize + ?Sized)) -> Self {
        Self { request: self.request.json(json), ..self }
    }

    pub fn header(self, name: &'static str, value: &str) -> Self {
        Self { request: self.request.header(name, value), ..self }
    }

    /// Also counts against the limits of this bucket.
    pub fn counted_in(self, bucket: &'static str) -> Self {
        Self { bucket: Some(bucket), ..self }
    }

    /// The same, where the server has an allowance of its own for the bucket and does not say which one a 429 is
    /// about. Only the bucket is then blocked. If it was the general allowance, the next call finds that out.
    pub(crate) fn throttled_in(self, bucket: &'static str) -> Self {
        Self { throttled_apart: true, ..self.counted_in(bucket) }
    }

    /// Any answer below 500, apart from 429, is a `Reply` for the connector to read.
    pub async fn send(self) -> Result<Reply, Failure> {
        let Self { http, request, bucket, throttled_apart } = self;
        let host = http.host();
        let spent_at = http.now();
        http.budget.spend(bucket, http.polling, spent_at)?;
        let lost = |error: reqwest::Error| {
            if error.is_builder() {
                Failure::Refused(format!("a request to {host} could not be written: {}", cause(&error)))
            } else if error.is_connect() {
                http.budget.refund(bucket, spent_at);
                Failure::Offline(format!("{host} cannot be reached: {}", cause(&error)))
            } else if error.is_timeout() {
                Failure::Unsure(format!("{host} did not answer in time"))
            } else {
                Failure::Unsure(format!("the connection to {host} broke: {}", cause(&error)))
            }
        };
        let mut response = request.send().await.map_err(lost)?;
        let mut body = Vec::new();
        while let Some(chunk) = response.chunk().await.map_err(lost)? {
            if body.len() + chunk.len() > MAX_RESPONSE_BYTES {
                return Err(Failure::Unsure(format!(
                    "{host} sent more than {} MB in one answer",
                    MAX_RESPONSE_BYTES >> 20
                )));
            }
            body.extend_from_slice(&chunk);
        }
        let reply = Reply::new(host, response.status().as_u16(), response.headers().clone(), body);
        match reply.status {
            429 => {
                let until = reply.retry_at(http.now());
                http.budget.block(bucket.filter(|_| throttled_apart), until);
                Err(if throttled_apart {
                    Failure::StepLimited { until }
                } else {
                    Failure::RateLimited { until }
                })
            }
            500.. => Err(Failure::Unsure(format!("{host} is having trouble (error {})", reply.status))),
            _ => Ok(reply),
        }
    }
}
