//! Discourse, as a moderator who need not be an admin. Most of these calls are undocumented and differ between
//! old and new forums, so the code goes by what an answer holds and never by a version number.

mod accounts;
mod api;
mod appeals;
mod approval;
mod capabilities;
mod closing;
mod cooked;
mod cursor;
mod debts;
mod edits;
mod evidence;
mod facts;
mod flags;
mod follow_up;
mod mail;
mod notices;
mod past;
mod penalties;
mod post_steps;
mod presence;
mod profiles;
mod pull;
mod queue;
mod queue_steps;
mod shapes;
mod sign_in;
mod sign_ups;
mod staff_notice;
mod standing;
mod steps;
mod translate;
mod uploads;

use crate::http::{Http, Limit};
use crate::{Connector, Credentials, Failure, Identity, Login, Method, Offer, Platform, Server, SignIn};
use anteroom_engine::capabilities::Capabilities;
use anteroom_engine::policy::Policy;
use anteroom_engine::powers::Powers;
use api::Forum;
use async_trait::async_trait;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::time::Duration;

const MODERATORS_GROUP: i64 = 2;

pub(crate) struct Discourse;

/// [`Login::details`].
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Role {
    /// The moderators' group, whose name follows the forum's language.
    group: Option<String>,
    admin_key: bool,
    claims: bool,
    /// Whether the forum's own approval queue seems to be on.
    approval: Option<bool>,
    /// The folders that hold its uploads, as far as they have been needed.
    upload_stores: Vec<String>,
}

impl Role {
    fn of(login: &Login) -> Self {
        Self::deserialize(&login.details).unwrap_or_default()
    }
}

#[async_trait]
impl Platform for Discourse {
    fn id(&self) -> &'static str {
        "discourse"
    }

    async fn probe(&self, http: &Http) -> Result<Option<Server>, Failure> {
        // Both routes answer even where reading the forum takes a sign-in.
        let reply = http.call(reqwest::Method::HEAD, "/user-api-key/new").send().await?;
        if reply.header("auth-api-version").is_none() {
            return Ok(None);
        }
        let about: Value = http.get("/site/basic-info.json").send().await?.json().unwrap_or_default();
        Ok(Some(Server {
            platform: self.id().into(),
            software: "Discourse".into(),
            base: http.base().clone(),
            details: json!({
                "title": about["title"].as_str(),
                "device_code": reply.header("auth-api-device-code") == Some("true"),
            }),
        }))
    }

    fn methods(&self, server: &Server) -> Vec<Method> {
        sign_in::methods(server.details["device_code"] == true)
    }

    async fn begin(
        &self,
        http: Http,
        _: &Server,
        method: &str,
        installation: &str,
    ) -> Result<Box<dyn SignIn>, Failure> {
        sign_in::begin(http, method, installation).await
    }

    async fn identify(
        &self,
        http: Http,
        server: &Server,
        credentials: &Credentials,
    ) -> Result<Identity, Failure> {
        let forum = Forum::new(http, credentials, 0, String::new(), Role::default());
        let me = forum.session().await?;
        if !me.staff {
            let (name, host) = (&me.username, forum.http.host());
            return Err(Failure::Refused(match me.can_review {
                true => format!(
                    "{name} moderates only some categories of {host}. Holding and restoring posts, silencing and \
                     reading an account's standing all take a moderator of the whole forum: ask an admin for that role"
                ),
                false => format!("{name} is not a moderator of {host}. Sign in with an account that is"),
            }));
        }
        let settings: Option<Value> = forum.find("/site/settings.json", &[]).await?;
        let claiming = settings.as_ref().and_then(|settings| settings["reviewable_claiming"].as_str());
        let role = Role {
            group: me.groups.into_iter().find(|group| group.id == MODERATORS_GROUP).map(|group| group.name),
            admin_key: forum.admin_key,
            claims: matches!(claiming, Some("optional" | "required")),
            approval: forum.look_for_approval().await,
            upload_stores: Vec::new(),
        };
        let advice = approval::advice(role.approval);
        let warnings = [
            Some(advice.as_str()),
            (!role.admin_key).then_some(
                "Discourse allows this key 20 calls a minute and 2,880 a day, so a large decision takes minutes to \
                 send. The key could read your private messages; Anteroom keeps only replies to its own.",
            ),
            role.group.is_none().then_some(
                "This account is not in the moderators' group. Colleagues will not see the messages it sends to \
                 held authors, so their copies of Anteroom may send another.",
            ),
        ];
        let title = server.details["title"].as_str().filter(|title| !title.trim().is_empty());
        Ok(Identity {
            login: Login {
                server: server.clone(),
                user_id: me.id.to_string(),
                user_name: me.username,
                details: json!(role),
            },
            communities: vec![Offer {
                remote: String::new(),
                name: title.unwrap_or(forum.http.host()).to_owned(),
            }],
            warnings: warnings.into_iter().flatten().map(str::to_owned).collect(),
        })
    }

    fn capabilities(&self, login: &Login) -> Capabilities {
        capabilities::declare(&Role::of(login))
    }

    fn powers(&self, login: &Login) -> Powers {
        capabilities::powers(&Role::of(login))
    }

    fn preset(&self) -> Policy {
        let mut policy = Policy::default();
        policy.gate.min_reputation = 1.0;
        policy.reports.protect_local = false;
        policy
    }

    fn limits(&self, login: &Login) -> Vec<Limit> {
        let limit = |calls, seconds, reserve| Limit { bucket: None, calls, seconds, reserve };
        match Role::of(login).admin_key {
            // All of a forum's admin keys share 60 a minute, so some are left to its other programs.
            true => vec![limit(45, 60, 10)],
            false => vec![limit(20, 60, 5), limit(2_880, 86_400, 300)],
        }
    }

    fn poll_interval(&self) -> Duration {
        Duration::from_secs(120)
    }

    fn open(&self, http: Http, login: &Login, credentials: &Credentials) -> Box<dyn Connector> {
        let me = login.user_id.parse().unwrap_or_default();
        Box::new(Forum::new(http, credentials, me, login.user_name.clone(), Role::of(login)))
    }
}
