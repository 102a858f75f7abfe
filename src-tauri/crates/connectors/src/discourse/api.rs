//! Calls to one forum with one key, and what their answers mean. Error texts are translated, so only the
//! status is ever compared.

use super::Role;
use super::shapes::{ForumPost, Me, Topic};
use crate::http::{Call, Http, Reply};
use crate::{Credentials, Failure};
use anteroom_engine::text::shorten;
use chrono::TimeDelta;
use reqwest::Method;
use secrecy::ExposeSecret;
use serde::de::DeserializeOwned;
use serde_json::Value;
use std::sync::{Arc, Mutex};

pub(super) type Params<'a> = [(&'a str, String)];

/// Past the end of any topic, which makes the forum answer with its last posts.
pub(super) const LAST_POST: i64 = 99_999_999;

/// The daily limit frees calls as slowly as yesterday's polls made them.
const DAILY_LIMIT_EASES: TimeDelta = TimeDelta::minutes(15);

#[derive(Clone)]
pub(super) struct Forum {
    pub http: Http,
    pub admin_key: bool,
    pub me: i64,
    pub my_name: String,
    /// As it was stored when this connector was opened.
    pub role: Role,
    pub approval_seen: Arc<Mutex<Option<bool>>>,
    pub upload_stores: Arc<Mutex<Vec<String>>>,
}

impl Forum {
    /// A token written `username:key` is an admin key. No user name or key holds a colon.
    pub fn new(http: Http, credentials: &Credentials, me: i64, my_name: String, role: Role) -> Self {
        let token = credentials.token.expose_secret();
        let (http, admin_key) = match token.split_once(':') {
            Some((name, key)) => {
                (http.with_secret_header("api-username", name).with_secret_header("api-key", key), true)
            }
            None => (http.with_secret_header("user-api-key", token), false),
        };
        let upload_stores = Arc::new(Mutex::new(role.upload_stores.clone()));
        Self { http, admin_key, me, my_name, role, upload_stores, approval_seen: Arc::default() }
    }

    /// A page of the forum. The links that the forum returns may lack its folder, so they are never used.
    pub fn link(&self, path: &str) -> Option<String> {
        Some(self.http.url(path).into())
    }

    pub async fn session(&self) -> Result<Me, Failure> {
        let reply = self.http.get("/session/current.json").send().await.map_err(|f| self.with_room(f))?;
        let refused = match reply.status {
            401 | 403 => reply.json::<Value>().is_ok(),
            // Nobody is signed in, which the forum says with an empty body.
            404 => !reply.is_web_page(),
            _ => false,
        };
        if refused {
            let host = self.http.host();
            return Err(Failure::SignedOut(format!("{host} refused the key. Sign in again")));
        }
        #[derive(serde::Deserialize)]
        struct Session {
            current_user: Me,
        }
        Ok(reply.json::<Session>()?.current_user)
    }

    /// A step takes many calls and begins again with its reads. Woken whenever one call is free, it
    /// would spend that call and never finish, so the wait lasts until there is room for all of them.
    fn with_room(&self, failure: Failure) -> Failure {
        let next_minute = self.http.now() + TimeDelta::seconds(61);
        match failure {
            Failure::RateLimited { until } if until <= next_minute => {
                Failure::RateLimited { until: next_minute }
            }
            Failure::RateLimited { until } => Failure::RateLimited { until: until + DAILY_LIMIT_EASES },
            failure => failure,
        }
    }

    /// Any answer that is the forum's own, to a key that still works.
    async fn send(&self, call: Call<'_>, path: &str) -> Result<Reply, Failure> {
        let reply = call.send().await.map_err(|failure| self.with_room(failure))?;
        let (host, status) = (self.http.host(), reply.status);
        let foreign = reply.is_web_page() || (!reply.is_success() && reply.json::<Value>().is_err());
        // A dead key looks like a refused action, and under /admin like a missing page.
        let doubtful =
            (matches!(status, 401 | 403) && !foreign) || (status == 404 && path.starts_with("/admin/"));
        if doubtful && !self.session().await?.staff {
            return Err(Failure::SignedOut(format!("{} is no longer a moderator of {host}", self.my_name)));
        }
        match status {
            300..400 => Err(Failure::Unsure(format!(
                "{host} answered with a redirect, which Anteroom never follows with a key. If the forum has \
                 moved, connect its new address"
            ))),
            _ if foreign => {
                Err(Failure::Unsure(format!("{host} answered with a page (status {status}) instead of data")))
            }
            _ => Ok(reply),
        }
    }

    /// `None` if it is gone, or this moderator may not see it.
    pub async fn find<T: DeserializeOwned>(
        &self,
        path: &str,
        query: &Params<'_>,
    ) -> Result<Option<T>, Failure> {
        let reply = self.send(self.http.get(path).query(query), path).await?;
        match reply.status {
            403 | 404 | 410 => Ok(None),
            _ => self.accepted(reply, "answer")?.json().map(Some),
        }
    }

    pub async fn get<T: DeserializeOwned>(&self, path: &str, query: &Params<'_>) -> Result<T, Failure> {
        let reply = self.send(self.http.get(path).query(query), path).await?;
        self.accepted(reply, &format!("show {path}"))?.json()
    }

    /// Always as a form: the forum compares its switches with the text "true", and reads a JSON boolean as no.
    pub async fn attempt(&self, method: Method, path: &str, form: &Params<'_>) -> Result<Reply, Failure> {
        self.send(self.http.call(method, path).form(form), path).await
    }

    /// `what` completes "refused to".
    pub async fn write(
        &self,
        method: Method,
        path: &str,
        form: &Params<'_>,
        what: &str,
    ) -> Result<Reply, Failure> {
        self.accepted(self.attempt(method, path, form).await?, what)
    }

    pub fn accepted(&self, reply: Reply, what: &str) -> Result<Reply, Failure> {
        if reply.is_success() {
            return Ok(reply);
        }
        let body: Value = reply.json().unwrap_or_default();
        let said = body["errors"][0].as_str().or(body["message"].as_str()).unwrap_or("it gave no reason");
        let (host, status) = (self.http.host(), reply.status);
        Err(Failure::Refused(format!("{host} refused to {what} (status {status}): {}", shorten(said, 200))))
    }

    /// Staff get hidden and deleted posts in full.
    pub async fn post(&self, id: i64) -> Result<Option<ForumPost>, Failure> {
        self.find(&format!("/posts/{id}.json"), &[]).await
    }

    /// The topic, with some 5 posts before that number and 15 from it on.
    pub async fn topic_near(&self, topic: i64, number: i64) -> Result<Option<Topic>, Failure> {
        let read = self.find(&format!("/t/{topic}/{number}.json"), &[("include_raw", "true".into())]).await?;
        Ok(read.inspect(|topic| self.note_approval(topic)))
    }
}
