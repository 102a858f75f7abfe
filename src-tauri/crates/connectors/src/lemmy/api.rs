//! Calls to the server, named as API v3 names them. Lemmy answers nearly every refusal with status 400, in 0.19 even
//! its rate limit, so the code in the body is what counts.

use super::rows::{Item, Kind};
use super::site::{COMMENTS, Details, Wire};
use super::v4;
use crate::http::{Call, Http, Reply};
use crate::{Credentials, Failure};
use anteroom_engine::model::Time;
use anteroom_engine::text::shorten;
use chrono::DateTime;
use reqwest::Method;
use secrecy::ExposeSecret;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Our own code for a call that this server does not have.
pub(super) const NOT_THERE: &str = "not_there";
/// Our own code for a server that has changed its API, and takes the token there.
pub(super) const MOVED: &str = "moved";
/// Our own code for a missing row that Lemmy has no code for.
const NO_RECORD: &str = "couldnt_find_record";
const LOGIN: &str = "/user/login";
const VALIDATE: &str = "/user/validate_auth";

#[derive(Clone)]
pub(super) struct Api {
    pub http: Http,
    /// The signed-in person's id.
    pub me: i64,
    pub details: Details,
    /// What a pull has found `details` to be by now.
    pub changed: Arc<Mutex<Option<Details>>>,
}

#[derive(Debug)]
pub(super) enum Error {
    /// Lemmy's own refusal, which some callers expect.
    Said {
        code: String,
        message: String,
    },
    /// One item of an answer cannot be read. A step must wait for it, but a pull goes on without it.
    Malformed(&'static str),
    Failed(Failure),
}

pub(super) type Result<T, E = Error> = std::result::Result<T, E>;

pub(super) struct Answer {
    pub body: Value,
    /// By the server's clock.
    pub sent_at: Option<Time>,
}

impl Api {
    pub fn is_v4(&self) -> bool {
        self.details.wire == Wire::V4
    }

    pub fn anonymous(http: Http, details: Details) -> Self {
        Self { http, me: 0, details, changed: Arc::default() }
    }

    pub fn changed_details(&self) -> MutexGuard<'_, Option<Details>> {
        self.changed.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn with_token(self, credentials: &Credentials) -> Self {
        let bearer = format!("Bearer {}", credentials.token.expose_secret().trim());
        Self { http: self.http.with_secret_header("authorization", &bearer), ..self }
    }

    pub async fn get(&self, path: &str, query: Value) -> Result<Answer> {
        self.send(Method::GET, path, query).await
    }

    pub async fn post(&self, path: &str, body: Value) -> Result<Answer> {
        self.send(Method::POST, path, body).await
    }

    pub async fn put(&self, path: &str, body: Value) -> Result<Answer> {
        self.send(Method::PUT, path, body).await
    }

    /// New comments have a far tighter limit than anything else, which must not hold up other steps.
    pub async fn post_comment(&self, body: Value) -> Result<Answer> {
        let call = self.call(Method::POST, "/comment", body);
        let reply = if self.is_v4() { call.throttled_in(COMMENTS) } else { call.counted_in(COMMENTS) };
        self.read("/comment", &reply.send().await?).map_err(|error| match error {
            error if error.is("rate_limit_error") => {
                let until = self.http.now() + self.details.rates.comment_wait();
                self.http.budget().block(Some(COMMENTS), until);
                Failure::StepLimited { until }.into()
            }
            error => error,
        })
    }

    /// Signing in has its own limit too, and says 401 for a wrong password.
    pub async fn post_login(&self, body: Value) -> Result<Answer> {
        self.read(LOGIN, &self.call(Method::POST, LOGIN, body).send().await?)
    }

    /// Most reads treat a dead token as no token, and answer with what the public sees.
    pub async fn check_token(&self) -> Result<()> {
        self.get(VALIDATE, json!({})).await.map(drop)
    }

    /// One topic or comment, or `None` if it no longer exists. 0.19 also says so when its database fails to
    /// read a comment, and both do for a removed topic when it fails to check the token.
    pub async fn item(&self, item: Item) -> Result<Option<Value>> {
        let word = item.kind.word();
        let read = async || {
            let answer = self.get(&format!("/{word}"), json!({ "id": item.number })).await?;
            answer.part(&format!("/{word}_view")).map(Some)
        };
        match read().await {
            Err(error) if error.is_not_found() => self.check_token().await?,
            found => return found,
        }
        let second_opinion = match item.kind {
            Kind::Topic => read().await,
            // This call does own up to a failure.
            Kind::Comment => {
                let replies =
                    self.get("/comment/list", json!({ "parent_id": item.number, "limit": 1 })).await;
                replies.and_then(|_| Err(self.unsure("failed to read a comment that is there")))
            }
        };
        second_opinion.or_else(|error| if error.is_not_found() { Ok(None) } else { Err(error) })
    }

    fn call(&self, method: Method, path: &str, fields: Value) -> Call<'_> {
        let (api, (method, path, fields)) = match self.details.wire {
            Wire::V3 => ("/api/v3", (method, path, fields)),
            Wire::V4 => ("/api/v4", v4::request(method, path, fields)),
        };
        let call = self.http.call(method.clone(), &format!("{api}{path}"));
        if method == Method::GET { call.query(&fields) } else { call.json(&fields) }
    }

    async fn send(&self, method: Method, path: &str, fields: Value) -> Result<Answer> {
        match self.send_once(method, path, fields).await {
            Err(error) if error.refuses_token() => Err(self.token_refused().await),
            Err(error) if error.is(NOT_THERE) => Err(self.moved().await.unwrap_or(error)),
            outcome => outcome,
        }
    }

    /// The same sign-in on another of Lemmy's APIs.
    pub fn on(&self, wire: Wire) -> Self {
        Self { details: Details { wire, ..self.details.clone() }, ..self.clone() }
    }

    /// A call that has vanished may mean that the server runs another version by now. Both say which on API v3.
    async fn moved(&self) -> Option<Error> {
        let host = self.http.host();
        let site = self.on(Wire::V3).send_once(Method::GET, "/site", json!({})).await.ok()?.body;
        let wire = match Details::of_site(&site, host) {
            Ok(details) => Some(details.wire).filter(|wire| *wire != self.details.wire)?,
            // Not as a refusal, which would fail the step.
            Err(unknown) => return Some(Failure::Unsure(unknown.to_string()).into()),
        };
        Some(match self.on(wire).send_once(Method::GET, VALIDATE, json!({})).await {
            Ok(_) => Error::Said { code: MOVED.into(), message: String::new() },
            Err(error) if error.refuses_token() => Failure::SignedOut(format!(
                "{host} has moved to Lemmy {}, which ended every sign-in. Sign in again, and everything carries on",
                shorten(site["version"].as_str().unwrap_or_default(), 40)
            ))
            .into(),
            Err(error) => error,
        })
    }

    async fn send_once(&self, method: Method, path: &str, fields: Value) -> Result<Answer> {
        let reply = self.call(method, path, fields).send().await?;
        if self.is_v4() && path.ends_with(v4::REPORTS) {
            // It passes the server's limiter twice.
            self.http.budget().count_one_more(self.http.now());
        }
        self.read(path, &reply).map_err(|error| match error {
            error if error.is("rate_limit_error") => {
                let until = self.http.now() + self.details.rates.general_wait();
                self.http.budget().block(None, until);
                Failure::RateLimited { until }.into()
            }
            error => error,
        })
    }

    /// Lemmy checks the token in its database on each call, and takes any failure there for a dead token.
    pub async fn token_refused(&self) -> Error {
        match self.send_once(Method::GET, VALIDATE, json!({})).await {
            Ok(_) => {
                self.unsure("refused the token once and then accepted it. Its database may be overloaded")
            }
            Err(error) if error.refuses_token() => self.signed_out().into(),
            Err(error) => error,
        }
    }

    pub fn unsure(&self, what: &str) -> Error {
        Failure::Unsure(format!("{} {what}", self.http.host())).into()
    }

    pub fn signed_out(&self) -> Failure {
        Failure::SignedOut(format!(
            "{} does not accept the token. Signing out or changing the password ends one. Sign in again",
            self.http.host()
        ))
    }

    fn read(&self, path: &str, reply: &Reply) -> Result<Answer> {
        if reply.status == 404 && !reply.is_web_page() {
            // A missing route has no body. A missing row has the code of whatever needed it.
            let body: Value = reply.json().unwrap_or_default();
            let said = |code: &str| Err(Error::Said { code: code.into(), message: String::new() });
            match body["error"].as_str() {
                Some("unknown") if body["message"] == "Record not found" => return said(NO_RECORD),
                // 1.0 has this one code for them all, and for a failure of its database too.
                Some("not_found") if self.is_v4() => {
                    return match body["cause"].as_str() {
                        None | Some("Record not found" | "NotFound") => said(NO_RECORD),
                        Some(_) => Err(self.unsure("failed to read its database")),
                    };
                }
                Some(code) if code.contains('_') && code != "not_found" => {}
                _ => return said(NOT_THERE),
            }
        }
        let body: Value = reply.json()?;
        let unsure = |what: &str| Err(self.unsure(what));
        match body["error"].as_str() {
            None if reply.is_success() && body.is_object() => {
                let sent_at = reply.header("date").and_then(|date| DateTime::parse_from_rfc2822(date).ok());
                let body = if self.is_v4() { v4::answer(path, body) } else { body };
                Ok(Answer { body, sent_at: sent_at.map(|time| time.to_utc()) })
            }
            // These can come after a change was saved, or from a database that is only busy.
            Some("unknown" | "couldnt_get_comments" | "couldnt_get_posts") => unsure("met an internal error"),
            Some("email_send_failed") => unsure("could not send its e-mail"),
            Some(code) if matches!(reply.status, 400 | 401 | 404) => Err(Error::Said {
                code: shorten(code, 60),
                message: shorten(body["message"].as_str().unwrap_or_default(), 300),
            }),
            _ => unsure(&format!("gave an answer (status {}) that is not Lemmy's", reply.status)),
        }
    }
}

impl Answer {
    pub fn next_page(&self) -> Option<String> {
        self.body["next_page"].as_str().map(str::to_owned)
    }

    pub fn take_list(&mut self, key: &str) -> Result<Vec<Value>> {
        match self.body.get_mut(key).map(Value::take) {
            Some(Value::Array(list)) => Ok(list),
            _ => Err(unreadable(key)),
        }
    }

    /// Lemmy answers a change with the record, which it reads again. A step is done only if that shows it.
    pub fn shows(&self, pointer: &str, wanted: bool) -> Result<()> {
        if self.part::<bool>(pointer)? == wanted {
            return Ok(());
        }
        let cause = "Lemmy accepted the step, but does not show the change. Look on the server's own pages";
        Err(Failure::Refused(cause.into()).into())
    }

    /// `pointer` is a JSON pointer, such as `/post_view`.
    pub fn part<T: DeserializeOwned>(&self, pointer: &str) -> Result<T> {
        let part = self.body.pointer(pointer).and_then(|part| T::deserialize(part).ok());
        part.ok_or_else(|| unreadable(pointer.trim_start_matches('/')))
    }
}

pub(super) fn unreadable(part: &str) -> Error {
    Failure::Unsure(format!("Lemmy sent an answer whose {part} Anteroom cannot read")).into()
}

/// One of Lemmy's ids, back from the text that Anteroom keeps it as.
pub(super) fn number(id: &str) -> Result<i64> {
    id.parse().map_err(|_| foreign(id))
}

pub(super) fn foreign(id: &str) -> Error {
    Failure::Refused(format!("\"{}\" is not one of Lemmy's ids", shorten(id, 40))).into()
}

/// For a pull, in which a malformed item has been set aside and must not stop the rest.
pub(super) fn despite_malformed<T>(outcome: Result<T>) -> Result<()> {
    match outcome {
        Ok(_) | Err(Error::Malformed(_)) => Ok(()),
        Err(error) => Err(error),
    }
}

impl Error {
    pub fn is(&self, expected: &str) -> bool {
        matches!(self, Self::Said { code, .. } if code == expected)
    }

    fn refuses_token(&self) -> bool {
        self.is("incorrect_login") || self.is("not_logged_in")
    }

    pub fn is_not_found(&self) -> bool {
        matches!(self, Self::Said { code, .. } if code.starts_with("couldnt_find_"))
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}
