//! OAuth with PKCE. The endpoints are the fixed ones, not those a server advertises, so a secret can only
//! go to the address that the person typed.

use super::api::refusal;
use super::callback::{self, Callback};
use super::details::BLOCKS_SCOPE;
use super::registration::{App, CLIENT_ID, CLIENT_SECRET, OUT_OF_BAND};
use crate::http::Http;
use crate::{Answered, Answers, Credentials, Failure, Field, Method, Prompt, SignIn};
use async_trait::async_trait;
use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use secrecy::{ExposeSecret, SecretString};
use serde::Deserialize;
use serde_json::Value;
use sha2::{Digest, Sha256};

const BROWSER: &str = "browser";
const CODE: &str = "code";

pub(super) fn methods() -> Vec<Method> {
    [(BROWSER, "Sign in with your browser"), (CODE, "Paste a code from any browser")]
        .map(|(id, label)| Method { id: id.into(), label: label.into() })
        .into()
}

#[derive(Deserialize)]
struct Grant {
    access_token: String,
}

struct Authorisation {
    http: Http,
    app: App,
    newly_registered: bool,
    page: String,
    redirect: String,
    verifier: String,
    callback: Option<Callback>,
}

fn random_text() -> String {
    BASE64_URL_SAFE_NO_PAD.encode(rand::random::<[u8; 32]>())
}

pub(super) async fn begin(
    http: Http,
    scopes: String,
    method: &str,
    earlier: Option<&Credentials>,
) -> Result<Box<dyn SignIn>, Failure> {
    let (state, verifier) = (random_text(), random_text());
    let earlier = earlier.and_then(App::from_kept).filter(|app| app.scopes == scopes);
    // GoToSocial wants the very port that was registered. One is found for a sign-in by code too, so that its
    // registration serves either way.
    let listening = Callback::listen(&state, earlier.as_ref().and_then(|app| app.port)).await;
    let port = listening.as_ref().ok().map(|callback| callback.port);
    let callback = match method {
        BROWSER => Some(listening.map_err(|error| {
            Failure::Refused(format!("Anteroom cannot listen for the browser ({error}). Sign in with a code"))
        })?),
        CODE => None,
        _ => return Err(Failure::BadInput(format!("the ways to sign in here are {BROWSER} and {CODE}"))),
    };
    let redirect = callback.as_ref().map_or(OUT_OF_BAND.into(), |callback| callback::address(callback.port));
    let (app, newly_registered) = match earlier.filter(|app| callback.is_none() || app.port == port) {
        Some(app) if app.stands(&http).await? => (app, false),
        _ => (App::register(&http, &scopes, port).await?, true),
    };
    let mut page = http.url("/oauth/authorize");
    page.query_pairs_mut().extend_pairs([
        ("response_type", "code"),
        (CLIENT_ID, &app.client_id),
        ("redirect_uri", &redirect),
        ("scope", &scopes),
        ("state", &state),
        ("code_challenge", &BASE64_URL_SAFE_NO_PAD.encode(Sha256::digest(verifier.as_bytes()))),
        ("code_challenge_method", "S256"),
    ]);
    Ok(Box::new(Authorisation {
        http,
        app,
        newly_registered,
        page: page.into(),
        redirect,
        verifier,
        callback,
    }))
}

impl Authorisation {
    async fn exchange(&self, code: &str) -> Result<Credentials, Failure> {
        let App { client_id, client_secret, .. } = &self.app;
        let form = [
            ("grant_type", "authorization_code"),
            ("code", code),
            (CLIENT_ID, client_id),
            (CLIENT_SECRET, client_secret),
            ("redirect_uri", &self.redirect),
            ("code_verifier", &self.verifier),
        ];
        let reply = self.http.post("/oauth/token").form(&form).send().await?;
        if !reply.is_success() {
            return Err(match refusal(self.http.host(), &reply) {
                Failure::Refused(_) => Failure::BadInput(format!(
                    "{} did not accept that code. A code works once and for ten minutes: open the page again \
                     for a new one",
                    self.http.host()
                )),
                unsure => unsure,
            });
        }
        let extra = [(CLIENT_ID, client_id), (CLIENT_SECRET, client_secret)]
            .map(|(name, value)| (name.to_owned(), SecretString::from(value.as_str())));
        Ok(Credentials { token: reply.json::<Grant>()?.access_token.into(), extra: extra.into() })
    }
}

#[async_trait]
impl SignIn for Authorisation {
    fn prompt(&self) -> Prompt {
        let waits = self.callback.is_some();
        let then = if waits { "This goes on by itself." } else { "Then paste the code that it shows." };
        let field = Field { name: CODE.into(), label: "Authorisation code".into(), secret: true };
        Prompt {
            instructions: format!(
                "Sign in to {} as a moderator and authorise Anteroom. {then}",
                self.http.host()
            ),
            open: Some(self.page.clone()),
            code: None,
            fields: if waits { Vec::new() } else { vec![field] },
            waits,
        }
    }

    fn registration(&self) -> Option<Credentials> {
        // Only one is kept, and it is the one that every ordinary sign-in asks for.
        (self.newly_registered && !self.app.scopes.contains(BLOCKS_SCOPE)).then(|| self.app.to_kept())
    }

    async fn wait(&self) -> Result<Credentials, Failure> {
        match &self.callback {
            Some(callback) => self.exchange(&callback.code().await?).await,
            None => std::future::pending().await,
        }
    }

    async fn answer(&self, answers: &Answers) -> Result<Answered, Failure> {
        let code = answers.get(CODE).map(|code| code.expose_secret().trim()).filter(|code| !code.is_empty());
        let code =
            code.ok_or_else(|| Failure::BadInput("paste the code that the server's page shows".into()))?;
        self.exchange(code).await.map(Answered::Done)
    }
}

pub(super) async fn revoke(http: &Http, credentials: &Credentials) -> Result<(), Failure> {
    let secret = |name| credentials.extra.get(name).map(ExposeSecret::expose_secret);
    let (Some(id), Some(secret)) = (secret(CLIENT_ID), secret(CLIENT_SECRET)) else {
        return Err(Failure::Refused("only the application that made it can do that".into()));
    };
    let form = [(CLIENT_ID, id), (CLIENT_SECRET, secret), ("token", credentials.token.expose_secret())];
    let reply = http.post("/oauth/revoke").form(&form).send().await?;
    if reply.is_success() { reply.json::<Value>().map(drop) } else { Err(refusal(http.host(), &reply)) }
}
