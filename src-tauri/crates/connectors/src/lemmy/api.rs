//! Calls to `/api/v3`. Lemmy answers nearly every refusal with status 400, its rate limit included, so the
//! code in the body is what counts.

use super::site::{COMMENTS, Details};
use crate::http::{Call, Http, Reply};
use crate::{Credentials, Failure};
use anteroom_engine::model::Time;
use anteroom_engine::text::shorten;
use chrono::DateTime;
use reqwest::Method;
use secrecy::ExposeSecret;
use serde::de::DeserializeOwned;
use serde_json::Value;

/// Lemmy refuses a larger `limit`.
pub(super) const PAGE: usize = 50;
/// Our own code for a call that this server does not have, or a record that it cannot find by a 404.
pub(super) const NOT_THERE: &str = "not_there";

#[derive(Clone)]
pub(super) struct Api {
    pub http: Http,
    /// The signed-in person's id.
    pub me: i64,
    pub details: Details,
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

/// The rows of a list, unparsed.
pub(super) struct Pages {
    pub rows: Vec<Value>,
    /// No page was left unread that the caller wanted.
    pub complete: bool,
}

impl Api {
    pub fn anonymous(http: Http, details: Details) -> Self {
        Self { http, me: 0, details }
    }

    pub fn with_token(self, credentials: &Credentials) -> Self {
        let bearer = format!("Bearer {}", credentials.token.expose_secret().trim());
        Self { http: self.http.with_secret_header("authorization", &bearer), ..self }
    }

    pub async fn get(&self, path: &str, query: Value) -> Result<Answer> {
        self.send(self.call(Method::GET, path).query(&query)).await
    }

    pub async fn post(&self, path: &str, body: Value) -> Result<Answer> {
        self.send(self.call(Method::POST, path).json(&body)).await
    }

    pub async fn put(&self, path: &str, body: Value) -> Result<Answer> {
        self.send(self.call(Method::PUT, path).json(&body)).await
    }

    /// New comments have a far tighter limit than anything else, which must not hold up other steps.
    pub async fn post_comment(&self, body: Value) -> Result<Answer> {
        let reply = self.call(Method::POST, "/comment").json(&body).counted_in(COMMENTS).send().await?;
        self.read(&reply).map_err(|error| match error {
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
        self.read(&self.call(Method::POST, "/user/login").json(&body).send().await?)
    }

    /// Most reads treat a dead token as no token, and answer with what the public sees.
    pub async fn check_token(&self) -> Result<()> {
        self.get("/user/validate_auth", serde_json::json!({})).await.map(drop)
    }

    /// One page of a list that pages by number, from 1.
    pub async fn page(&self, path: &str, query: &Value, page: usize) -> Result<Answer> {
        let mut query = query.clone();
        query["limit"] = PAGE.into();
        query["page"] = page.into();
        self.get(path, query).await
    }

    /// Reads pages until a short one, until `enough` says so of one, or until `most` are read.
    pub async fn pages(
        &self,
        (path, key): (&str, &str),
        query: Value,
        most: usize,
        enough: impl Fn(&[Value]) -> bool,
    ) -> Result<Pages> {
        let mut rows = Vec::new();
        for page in 1..=most {
            let mut answer = self.page(path, &query, page).await?;
            let list = answer.take_list(key)?;
            let last = list.len() < PAGE || enough(&list);
            rows.extend(list);
            if last {
                return Ok(Pages { rows, complete: true });
            }
        }
        Ok(Pages { rows, complete: false })
    }

    fn call(&self, method: Method, path: &str) -> Call<'_> {
        self.http.call(method, &format!("/api/v3{path}"))
    }

    async fn send(&self, call: Call<'_>) -> Result<Answer> {
        self.read(&call.send().await?).map_err(|error| match error {
            error if error.is("rate_limit_error") => {
                let until = self.http.now() + self.details.rates.general_wait();
                self.http.budget().block(None, until);
                Failure::RateLimited { until }.into()
            }
            error if error.is("incorrect_login") || error.is("not_logged_in") => self.signed_out().into(),
            error => error,
        })
    }

    pub fn signed_out(&self) -> Failure {
        Failure::SignedOut(format!(
            "{} does not accept the token. Signing out or changing the password ends one. Sign in again",
            self.http.host()
        ))
    }

    fn read(&self, reply: &Reply) -> Result<Answer> {
        if reply.status == 404 && !reply.is_web_page() {
            return Err(Error::Said { code: NOT_THERE.into(), message: String::new() });
        }
        let body: Value = reply.json()?;
        let unsure = |what: &str| Err(Failure::Unsure(format!("{} {what}", self.http.host())).into());
        match body["error"].as_str() {
            None if reply.is_success() && body.is_object() => {
                let sent_at = reply.header("date").and_then(|date| DateTime::parse_from_rfc2822(date).ok());
                Ok(Answer { body, sent_at: sent_at.map(|time| time.to_utc()) })
            }
            // These can come after a change was saved, or from a database that is only busy.
            Some("unknown" | "couldnt_get_comments" | "couldnt_get_posts") => unsure("met an internal error"),
            Some("email_send_failed") => unsure("could not send its e-mail"),
            Some(code) if matches!(reply.status, 400 | 401) => Err(Error::Said {
                code: shorten(code, 60),
                message: shorten(body["message"].as_str().unwrap_or_default(), 300),
            }),
            _ => unsure(&format!("gave an answer (status {}) that is not Lemmy's", reply.status)),
        }
    }
}

impl Answer {
    pub fn take_list(&mut self, key: &str) -> Result<Vec<Value>> {
        match self.body.get_mut(key).map(Value::take) {
            Some(Value::Array(list)) => Ok(list),
            _ => Err(unreadable(key)),
        }
    }

    /// `pointer` is a JSON pointer, such as `/post_view`.
    pub fn part<T: DeserializeOwned>(&self, pointer: &str) -> Result<T> {
        let part = self.body.pointer(pointer).and_then(|part| T::deserialize(part).ok());
        part.ok_or_else(|| unreadable(pointer.trim_start_matches('/')))
    }
}

fn unreadable(part: &str) -> Error {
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

    pub fn is_not_found(&self) -> bool {
        matches!(self, Self::Said { code, .. } if code.starts_with("couldnt_find_"))
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let code = match error {
            Error::Failed(failure) => return failure,
            Error::Malformed(part) => return unreadable(part).into(),
            Error::Said { code, .. } => code,
        };
        let cause = match code.as_str() {
            // A proxy says this too while the server is being replaced, so the step is kept.
            NOT_THERE => {
                let cause = "the server does not answer one of Lemmy 0.19's calls. If it has moved to Lemmy \
                             1.0, Anteroom cannot work with it yet";
                return Self::Unsure(cause.into());
            }
            "not_a_mod_or_admin" | "not_a_moderator" => "your account does not moderate this community",
            "not_an_admin" => "only an admin of the server may do this",
            "not_higher_mod" | "not_higher_admin" => "the account is an admin or a more senior moderator",
            "person_is_blocked" => "the account has blocked you, so it cannot be written to",
            "deleted" => "the topic or its community has been removed or deleted",
            "locked" => "the topic is locked",
            "banned_from_community" => "your account is banned from this community",
            "couldnt_update_comment" => "the comment cannot be changed. Its author may have deleted it",
            "ban_expiration_in_past" => "the ban would already have ended. Decide again for a new one",
            "invalid_body_field" => "the text is longer than 10,000 characters. Shorten the template",
            "blocked_url" => "the text holds an address that the server blocks. Try notices without quotes",
            "language_not_allowed" => "the community does not allow your account's default language",
            code if code.starts_with("couldnt_find_") => "it no longer exists on the server",
            _ => "Anteroom does not know this reason. Try the same on the server's own pages",
        };
        Self::Refused(format!("Lemmy refused ({code}): {cause}"))
    }
}
