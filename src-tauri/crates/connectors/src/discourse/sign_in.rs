//! Getting a key. A user API key comes back encrypted to a fresh RSA key of ours, either through a device code
//! or by copy and paste. An admin key is simply typed in.

use crate::http::Http;
use crate::{Answered, Answers, Credentials, Failure, Field, Method, Prompt, SignIn};
use async_trait::async_trait;
use base64::Engine;
use rand::distr::{Alphanumeric, SampleString};
use rsa::PrivateKey;
use rsa::pkcs8::{EncodePublicKey, LineEnding};
use secrecy::ExposeSecret;
use serde::Deserialize;
use serde_json::{Value, json};
use std::time::Duration;
use url::Url;

const DEVICE: &str = "device";
const PASTE: &str = "paste";
const ADMIN_KEY: &str = "admin_key";

pub(super) fn methods(device_code: bool) -> Vec<Method> {
    let all = [
        (DEVICE, "Approve in the browser"),
        (PASTE, "Approve in the browser, and paste the code"),
        (ADMIN_KEY, "Use an API key from an admin"),
    ];
    let offered = all.into_iter().filter(|(id, _)| device_code || *id != DEVICE);
    offered.map(|(id, label)| Method { id: id.into(), label: label.into() }).collect()
}

pub(super) async fn begin(http: Http, method: &str, installation: &str) -> Result<Box<dyn SignIn>, Failure> {
    match method {
        ADMIN_KEY => Ok(Box::new(AdminKey)),
        PASTE => {
            let request = KeyRequest::new(installation).await?;
            let mut page = http.url("/user-api-key/new");
            page.query_pairs_mut().extend_pairs(&request.parameters);
            Ok(Box::new(Paste { request, page }))
        }
        DEVICE => Ok(Box::new(Device::start(http, KeyRequest::new(installation).await?).await?)),
        _ => Err(Failure::BadInput(format!("Discourse has no way to sign in called {method}"))),
    }
}

fn field(name: &str, label: &str, secret: bool) -> Field {
    Field { name: name.into(), label: label.into(), secret }
}

fn typed<'a>(answers: &'a Answers, name: &str) -> &'a str {
    answers.get(name).map_or("", |answer| answer.expose_secret().trim())
}

struct KeyRequest {
    key: PrivateKey,
    nonce: String,
    parameters: [(&'static str, String); 6],
}

impl KeyRequest {
    async fn new(installation: &str) -> Result<Self, Failure> {
        let failed = || Failure::Refused("this machine could not make an encryption key. Try again".into());
        let making = tokio::task::spawn_blocking(|| PrivateKey::new(&mut rand::rng(), 2048).ok());
        let key = making.await.ok().flatten().ok_or_else(failed)?;
        let public_key = key.to_public_key().to_public_key_pem(LineEnding::LF).map_err(|_| failed())?;
        let nonce = Alphanumeric.sample_string(&mut rand::rng(), 32);
        let parameters = [
            ("application_name", "Anteroom".into()),
            ("client_id", format!("anteroom-{installation}")),
            ("scopes", "read,write".into()),
            ("public_key", public_key),
            ("nonce", nonce.clone()),
            ("padding", "oaep".into()),
        ];
        Ok(Self { key, nonce, parameters })
    }

    /// `None` unless the payload answers this very request.
    fn open(&self, payload: &str) -> Option<Credentials> {
        #[derive(Deserialize)]
        struct Payload {
            key: String,
            nonce: String,
        }
        let unbroken: String = payload.split_whitespace().collect();
        let sealed = base64::engine::general_purpose::STANDARD.decode(unbroken).ok()?;
        // Many forums ignore the padding that was asked for.
        let plain =
            self.key.oaep_decrypt::<sha1::Sha1>(&sealed).or_else(|_| self.key.pkcs1v15_decrypt(&sealed));
        let payload: Payload = serde_json::from_slice(&plain.ok()?).ok()?;
        (payload.nonce == self.nonce).then(|| Credentials::from_token(payload.key))
    }
}

struct Paste {
    request: KeyRequest,
    page: Url,
}

#[async_trait]
impl SignIn for Paste {
    fn prompt(&self) -> Prompt {
        Prompt {
            instructions: "Approve Anteroom on the forum's page, then paste the long code that it shows. If the \
                           page shows an error, the forum has switched such keys off: ask an admin for an API key."
                .into(),
            open: Some(self.page.to_string()),
            fields: vec![field("payload", "Code from the forum", true)],
            ..Prompt::default()
        }
    }

    async fn answer(&self, answers: &Answers) -> Result<Answered, Failure> {
        self.request.open(typed(answers, "payload")).map(Answered::Done).ok_or_else(|| {
            Failure::BadInput(
                "that is not the code for this sign-in. Copy all of it from the page just opened".into(),
            )
        })
    }
}

#[derive(Deserialize)]
struct Grant {
    device_code: String,
    user_code: String,
    verification_uri_with_request: Url,
    expires_in: u64,
    interval: u64,
}

struct Device {
    http: Http,
    request: KeyRequest,
    grant: Grant,
}

impl Device {
    async fn start(http: Http, request: KeyRequest) -> Result<Self, Failure> {
        let body = Value::from_iter(request.parameters.iter().cloned());
        let reply = http.post("/user-api-key/device.json").json(&body).send().await?;
        let host = http.host();
        if !reply.is_success() && !reply.is_web_page() {
            return Err(Failure::Refused(format!(
                "{host} does not give out keys that can read and write (status {}). Ask an admin to allow both \
                 scopes for user API keys, or for an API key",
                reply.status
            )));
        }
        let mut grant: Grant = reply.json()?;
        // The page that is opened must be the forum's own, whatever the answer names.
        let mut page = http.url("/user-api-key/activate");
        page.set_query(grant.verification_uri_with_request.query());
        if grant.verification_uri_with_request.origin() != page.origin() {
            grant.verification_uri_with_request = page;
        }
        Ok(Self { http, request, grant })
    }
}

#[async_trait]
impl SignIn for Device {
    fn prompt(&self) -> Prompt {
        Prompt {
            instructions: "Type this code on the forum's page, and approve Anteroom there.".into(),
            open: Some(self.grant.verification_uri_with_request.to_string()),
            code: Some(self.grant.user_code.clone()),
            waits: true,
            ..Prompt::default()
        }
    }

    async fn wait(&self) -> Result<Credentials, Failure> {
        let again = |what: &str| Failure::Refused(format!("{what}. Start the sign-in again"));
        // The forum keeps an approved key for only a minute.
        let interval = self.grant.interval.clamp(1, 20);
        let body = json!({ "device_code": self.grant.device_code });
        for _ in 0..=self.grant.expires_in.min(3_600) / interval {
            // Every state is a 200, so anything else is a passing fault.
            let reply = self.http.post("/user-api-key/device/poll.json").json(&body).send().await;
            let state: Value = reply.and_then(|reply| reply.json()).unwrap_or_default();
            match state["status"].as_str() {
                Some("authorized") => {
                    let key = self.request.open(state["payload"].as_str().unwrap_or_default());
                    return key.ok_or_else(|| again("the forum sent a key that is not for this sign-in"));
                }
                Some("access_denied") => return Err(again("the request was declined on the forum")),
                Some("expired_token") => break,
                _ => tokio::time::sleep(Duration::from_secs(interval)).await,
            }
        }
        Err(again("the code has expired"))
    }

    async fn answer(&self, _: &Answers) -> Result<Answered, Failure> {
        self.wait().await.map(Answered::Done)
    }
}

struct AdminKey;

#[async_trait]
impl SignIn for AdminKey {
    fn prompt(&self) -> Prompt {
        Prompt {
            instructions:
                "Ask an admin for an API key with global scope that is tied to your account alone. A key \
                           for all users could act as anyone."
                    .into(),
            fields: vec![field("username", "Your user name", false), field("key", "API key", true)],
            ..Prompt::default()
        }
    }

    async fn answer(&self, answers: &Answers) -> Result<Answered, Failure> {
        let (name, key) = (typed(answers, "username").trim_start_matches('@'), typed(answers, "key"));
        if name.is_empty() || key.is_empty() || name.contains([':', '@']) {
            return Err(Failure::BadInput(
                "give your user name on the forum, not an e-mail address, and the key".into(),
            ));
        }
        Ok(Answered::Done(Credentials::from_token(format!("{name}:{key}"))))
    }
}
