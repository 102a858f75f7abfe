//! Recognising a server and signing in to it. A sign-in is a short conversation of prompts and answers, so
//! the window and the command line can lead any platform's without knowing it.

use crate::http::{Http, Limit};
use crate::{Clock, Connector, Credentials, Failure, address, discourse, lemmy, mastodon};
use anteroom_engine::capabilities::Capabilities;
use anteroom_engine::policy::Policy;
use anteroom_engine::powers::Powers;
use async_trait::async_trait;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::collections::BTreeMap;
use std::time::Duration;
use ts_rs::TS;
use url::Url;

static PLATFORMS: [&dyn Platform; 3] = [&mastodon::Mastodon, &lemmy::Lemmy, &discourse::Discourse];

#[async_trait]
pub trait Platform: Send + Sync {
    /// Stored with each connection, so it never changes.
    fn id(&self) -> &'static str;

    /// Asks without a token whether the server at `http.base()` is one of these. A version that Anteroom
    /// cannot work with is `Refused`, saying why.
    async fn probe(&self, http: &Http) -> Result<Option<Server>, Failure>;

    /// The ways to sign in to this server, the best first.
    fn methods(&self, server: &Server) -> Vec<Method>;

    /// `installation` is random, and the same for every sign-in from one data folder.
    async fn begin(
        &self,
        http: Http,
        server: &Server,
        method: &str,
        installation: &str,
    ) -> Result<Box<dyn SignIn>, Failure>;

    /// The same, with the [`SignIn::registration`] of an earlier sign-in to this server.
    async fn begin_again(
        &self,
        http: Http,
        server: &Server,
        method: &str,
        installation: &str,
        _registration: &Credentials,
    ) -> Result<Box<dyn SignIn>, Failure> {
        self.begin(http, server, method, installation).await
    }

    /// [`Platform::begin`], also asking for the right to limit other servers.
    async fn begin_for_limits(
        &self,
        http: Http,
        server: &Server,
        method: &str,
        installation: &str,
    ) -> Result<Box<dyn SignIn>, Failure> {
        self.begin(http, server, method, installation).await
    }

    /// Whose token this is and what they moderate. Refuses a role that cannot moderate, naming what it lacks.
    async fn identify(
        &self,
        http: Http,
        server: &Server,
        credentials: &Credentials,
    ) -> Result<Identity, Failure>;

    /// Needs no network and no token, so that plans can be made offline.
    fn capabilities(&self, login: &Login) -> Capabilities;

    /// The same for what [`Capabilities`] has no room for.
    fn powers(&self, _login: &Login) -> Powers {
        Powers::default()
    }

    /// The policy that a newly connected community starts from.
    fn preset(&self) -> Policy;

    /// The call budget to keep within.
    fn limits(&self, login: &Login) -> Vec<Limit>;

    fn poll_interval(&self) -> Duration;

    fn open(&self, http: Http, login: &Login, credentials: &Credentials) -> Box<dyn Connector>;
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Server {
    /// [`Platform::id`].
    pub platform: String,
    /// For people: "GoToSocial 0.19.2".
    pub software: String,
    /// May include a folder.
    pub base: Url,
    /// Whatever else the probe learnt.
    #[serde(default)]
    pub details: Value,
}

/// A signed-in account. It is stored in the database, so it holds no secret and no e-mail address.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Login {
    pub server: Server,
    pub user_id: String,
    pub user_name: String,
    /// Its role, and whatever else decides its capabilities.
    #[serde(default)]
    pub details: Value,
}

#[derive(Debug, Clone)]
pub struct Identity {
    pub login: Login,
    /// Never empty.
    pub communities: Vec<Offer>,
    /// What this role or its settings will keep Anteroom from doing or seeing.
    pub warnings: Vec<String>,
}

/// A community that the account moderates.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Offer {
    /// The server's id for it. Empty where the whole server is one community.
    pub remote: String,
    pub name: String,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Method {
    pub id: String,
    pub label: String,
}

#[async_trait]
pub trait SignIn: Send + Sync {
    /// What to show first.
    fn prompt(&self) -> Prompt;

    /// The application that was newly registered for this sign-in, if later ones can use it too. It holds a
    /// secret, so it belongs in the keychain.
    fn registration(&self) -> Option<Credentials> {
        None
    }

    /// Returns when the person has approved in their browser. Called only if the prompt `waits`.
    async fn wait(&self) -> Result<Credentials, Failure> {
        std::future::pending().await
    }

    /// Takes the prompt's fields, by name. After `BadInput` the same prompt may be answered again.
    async fn answer(&self, answers: &Answers) -> Result<Answered, Failure>;
}

pub type Answers = BTreeMap<String, secrecy::SecretString>;

pub enum Answered {
    /// More is needed, such as a second factor.
    Again(Prompt),
    Done(Credentials),
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, TS)]
pub struct Prompt {
    pub instructions: String,
    /// A page to open in the system's browser.
    pub open: Option<String>,
    /// A code for the person to type on that page.
    pub code: Option<String>,
    pub fields: Vec<Field>,
    /// It finishes by itself once the person approves.
    pub waits: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Field {
    pub name: String,
    pub label: String,
    /// Not shown as it is typed.
    pub secret: bool,
}

pub fn platform(id: &str) -> Option<&'static dyn Platform> {
    PLATFORMS.into_iter().find(|platform| platform.id() == id)
}

/// Finds the server behind an address as a person typed it.
pub async fn detect(typed: &str, clock: &Clock) -> Result<Server, Failure> {
    let mut bases = address::candidates(typed)?;
    let origin = Http::new(bases[0].clone(), clock.clone())?;
    let mut unsure = None;
    let mut tried = 0;
    while let Some(base) = bases.get(tried).cloned() {
        let http = Http::new(base, clock.clone())?;
        for platform in PLATFORMS {
            match platform.probe(&http).await {
                Ok(Some(server)) => return Ok(server),
                Ok(None) => {}
                Err(failure @ Failure::Unsure(_)) => unsure = Some(failure),
                Err(failure) => return Err(failure),
            }
        }
        tried += 1;
        if tried == 1 {
            bases.extend(address::delegates(&origin, typed).await);
        }
    }
    Err(unsure.unwrap_or_else(|| {
        Failure::BadInput(format!(
            "{} does not answer as Mastodon, GoToSocial, Lemmy or Discourse. Use the address you see in the \
             browser when signed in there",
            origin.host()
        ))
    }))
}
