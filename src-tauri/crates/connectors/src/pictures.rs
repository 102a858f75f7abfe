//! Fetching a server's copy of a picture. Asking any other host would tell it who moderates and when, so every
//! address is checked, and so is each one that it redirects to. Nothing here has a token, a cookie or a budget.

use crate::http::is_loopback;
use native_tls::TlsConnector;
use reqwest::header::{ACCEPT, LOCATION};
use reqwest::{Client, Response, redirect};
use std::sync::LazyLock;
use std::time::Duration;
use url::{Host, Origin, Url};

const MAX_BYTES: usize = 10 << 20;
const MAX_REDIRECTS: usize = 3;
const LONGEST_WAIT: Duration = Duration::from_secs(20);

static TLS: LazyLock<native_tls::Result<TlsConnector>> = LazyLock::new(TlsConnector::new);

/// Each is a sentence for a moderator.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PictureError {
    #[error("It is on {0}, not on your server. Loading it would tell them that you are looking.")]
    Elsewhere(String),
    #[error("Its address is not a plain HTTPS one.")]
    Unsafe,
    #[error("{0} cannot be reached.")]
    Offline(String),
    #[error("{0} did not send it in time.")]
    TooSlow(String),
    #[error("{0} has had too many requests for pictures. Try again in a few minutes.")]
    Busy(String),
    #[error("{0} does not give it out. It may be private, deleted, or hidden by a suspension.")]
    Withheld(String),
    #[error("{0} answered with error {1}.")]
    Failed(String, u16),
    #[error("It is larger than {} MB.", MAX_BYTES >> 20)]
    TooLarge,
    #[error("Its address redirects too often.")]
    TooManyRedirects,
}

/// Where one account's pictures may come from.
#[derive(Debug, Clone)]
pub struct PictureHosts {
    server: Url,
    media: Vec<Url>,
    timeout: Duration,
}

fn host_of(url: &Url) -> String {
    url.host_str().unwrap_or_default().to_owned()
}

fn is_this_machine(url: &Url) -> bool {
    match url.host() {
        Some(Host::Domain(name)) => name.trim_end_matches('.').rsplit('.').next() == Some("localhost"),
        Some(Host::Ipv4(address)) => address.is_loopback() || address.is_unspecified(),
        Some(Host::Ipv6(address)) => address.to_canonical().is_loopback() || address.is_unspecified(),
        None => false,
    }
}

impl PictureHosts {
    /// The moderator's own server, and the origins from which it says that it serves pictures.
    pub fn new(server: &Url, media: &[String]) -> Self {
        let media = media.iter().filter_map(|origin| Url::parse(origin).ok()).collect();
        Self { server: server.clone(), media, timeout: LONGEST_WAIT }
    }

    /// Leaves out the author's own server, by its name or a page on it, whatever the moderator's has named.
    pub fn never(mut self, name: Option<&str>, page: Option<&str>) -> Self {
        let page: Option<Origin> = page.and_then(|page| Url::parse(page).ok()).map(|page| page.origin());
        let host = name.and_then(|name| Host::parse(name).ok()).map(|host| host.to_string());
        self.media.retain(|media| Some(media.origin()) != page && media.host_str() != host.as_deref());
        self
    }

    /// For a whole picture, redirects included. It can only be shortened.
    pub fn within(self, timeout: Duration) -> Self {
        Self { timeout: timeout.min(LONGEST_WAIT), ..self }
    }

    /// Whether a request may go to this address.
    pub fn check(&self, url: &Url) -> Result<(), PictureError> {
        let named =
            std::iter::once(&self.server).chain(&self.media).any(|host| host.origin() == url.origin());
        let secure = url.scheme() == "https" || (url.scheme() == "http" && is_loopback(url));
        // A server elsewhere must not be able to point Anteroom at this machine.
        let plausible = !is_this_machine(url) || is_this_machine(&self.server);
        // A name and password in an address would be sent as a header.
        let anonymous = url.username().is_empty() && url.password().is_none();
        if url.has_host() && !named {
            Err(PictureError::Elsewhere(host_of(url)))
        } else if secure && plausible && anonymous {
            Ok(())
        } else {
            Err(PictureError::Unsafe)
        }
    }

    /// An address that the server gave for its copy.
    pub async fn fetch(&self, address: &str) -> Result<Vec<u8>, PictureError> {
        let url = self.server.join(address).map_err(|_| PictureError::Unsafe)?;
        let slow = PictureError::TooSlow(host_of(&url));
        tokio::time::timeout(self.timeout, self.follow(url)).await.map_err(|_| slow)?
    }

    /// An address that an author wrote. A media host may be shared, with a corner that the author rents and watches,
    /// so only the server itself is asked.
    pub async fn fetch_written(&self, address: &str) -> Result<Vec<u8>, PictureError> {
        let url = self.server.join(address).map_err(|_| PictureError::Unsafe)?;
        Self { media: Vec::new(), ..self.clone() }.check(&url)?;
        self.fetch(address).await
    }

    async fn follow(&self, mut url: Url) -> Result<Vec<u8>, PictureError> {
        for _ in 0..=MAX_REDIRECTS {
            self.check(&url)?;
            let (response, host) = (get(&url).await?, host_of(&url));
            let next = response.headers().get(LOCATION).and_then(|next| next.to_str().ok());
            match (response.status().as_u16(), next) {
                (200, _) => return body(response, host).await,
                (301..=303 | 307 | 308, Some(next)) => {
                    url = url.join(next).map_err(|_| PictureError::Unsafe)?
                }
                (401 | 403 | 404 | 410, _) => return Err(PictureError::Withheld(host)),
                (429, _) => return Err(PictureError::Busy(host)),
                (status, _) => return Err(PictureError::Failed(host, status)),
            }
        }
        Err(PictureError::TooManyRedirects)
    }
}

async fn get(url: &Url) -> Result<Response, PictureError> {
    let offline = || PictureError::Offline(host_of(url));
    let client = Client::builder()
        .user_agent(concat!("Anteroom/", env!("CARGO_PKG_VERSION")))
        .redirect(redirect::Policy::none())
        .retry(reqwest::retry::never())
        .tls_backend_preconfigured(TLS.as_ref().map_err(|_| offline())?.clone());
    // No proxy may see plain HTTP.
    let client = if url.scheme() == "http" { client.no_proxy() } else { client };
    let request = client.build().map_err(|_| offline())?.get(url.clone());
    request.header(ACCEPT, "image/webp,image/png,image/jpeg,image/gif").send().await.map_err(|_| offline())
}

async fn body(mut response: Response, host: String) -> Result<Vec<u8>, PictureError> {
    if response.content_length().is_some_and(|length| length > MAX_BYTES as u64) {
        return Err(PictureError::TooLarge);
    }
    let mut bytes = Vec::new();
    while let Some(chunk) = response.chunk().await.map_err(|_| PictureError::Offline(host.clone()))? {
        if bytes.len() + chunk.len() > MAX_BYTES {
            return Err(PictureError::TooLarge);
        }
        bytes.extend_from_slice(&chunk);
    }
    Ok(bytes)
}
