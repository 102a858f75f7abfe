//! Anteroom as an application on one server. Mastodon allows five registrations in ten minutes and keeps each for
//! good, so one is used for as long as it works.

use super::api::refusal;
use super::callback;
use crate::http::Http;
use crate::{Credentials, Failure};
use secrecy::ExposeSecret;
use serde::Deserialize;
use serde_json::json;

pub(super) const OUT_OF_BAND: &str = "urn:ietf:wg:oauth:2.0:oob";
pub(super) const CLIENT_ID: &str = "client_id";
pub(super) const CLIENT_SECRET: &str = "client_secret";
const SCOPES: &str = "scopes";
const PORT: &str = "port";

#[derive(Deserialize)]
pub(super) struct App {
    pub client_id: String,
    pub client_secret: String,
    #[serde(skip)]
    pub scopes: String,
    /// Where the browser may be sent back to.
    #[serde(skip)]
    pub port: Option<u16>,
}

impl App {
    pub async fn register(http: &Http, scopes: &str, port: Option<u16>) -> Result<Self, Failure> {
        // GoToSocial refuses an array.
        let redirects: Vec<_> = port.map(callback::address).into_iter().chain([OUT_OF_BAND.into()]).collect();
        let body =
            json!({ "client_name": "Anteroom", "redirect_uris": redirects.join("\n"), SCOPES: scopes });
        let reply = http.post("/api/v1/apps").json(&body).send().await?;
        if !reply.is_success() {
            return Err(refusal(http.host(), &reply));
        }
        Ok(Self { scopes: scopes.into(), port, ..reply.json()? })
    }

    /// Whether the server still knows it. If not, the browser would end on an error page that Anteroom never hears
    /// of. Revoking a token that does not exist changes nothing, and succeeds only for a known application.
    pub async fn stands(&self, http: &Http) -> Result<bool, Failure> {
        let form = [(CLIENT_ID, &*self.client_id), (CLIENT_SECRET, &self.client_secret), ("token", "none")];
        match http.post("/oauth/revoke").form(&form).send().await {
            Err(Failure::Unsure(_)) => Ok(false),
            reply => Ok(reply?.is_success()),
        }
    }

    pub fn to_kept(&self) -> Credentials {
        let port = self.port.map(|port| port.to_string()).unwrap_or_default();
        let extra = [(CLIENT_ID, &self.client_id), (SCOPES, &self.scopes), (PORT, &port)];
        Credentials {
            token: self.client_secret.as_str().into(),
            extra: extra.map(|(name, value)| (name.to_owned(), value.as_str().into())).into(),
        }
    }

    pub fn from_kept(kept: &Credentials) -> Option<Self> {
        let field = |name: &str| Some(kept.extra.get(name)?.expose_secret().to_owned());
        Some(Self {
            client_id: field(CLIENT_ID)?,
            client_secret: kept.token.expose_secret().into(),
            scopes: field(SCOPES)?,
            port: field(PORT)?.parse().ok(),
        })
    }
}
