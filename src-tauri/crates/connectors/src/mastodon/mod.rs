//! Mastodon 4.3 and later, and GoToSocial, which speaks the same API with differences that matter.

mod api;
mod blocks;
mod callback;
mod capabilities;
mod census;
mod copies;
mod dealings;
mod details;
mod entities;
mod facts;
mod filing;
mod limiting;
mod lists;
mod measures;
mod newcomers;
mod notices;
mod pace;
mod past;
mod powers;
mod profile;
mod pull;
mod registration;
mod reports;
mod reread;
mod safeguards;
mod sign_in;
mod status;
mod steps;
mod strikes;
mod threads;
mod withheld;
mod words;

use crate::http::{Http, Limit};
use crate::{
    AnyOrder, BlockChange, Connector, Credentials, Failure, Identity, Login, Method, Offer, Order, Platform,
    Pull, Pulled, Reading, Receipt, Server, SignIn,
};
use anteroom_engine::capabilities::Capabilities;
use anteroom_engine::model::{Domain, Follows, ServerBlock};
use anteroom_engine::policy::{NoticeStyle, Policy};
use anteroom_engine::powers::Powers;
use anteroom_engine::text::shorten;
use api::Api;
use async_trait::async_trait;
use details::Details;
use serde_json::{Value, json};
use std::time::Duration;

/// Older servers have no PKCE, and do not say when a list of followers is hidden.
const OLDEST_MASTODON: (u32, u32) = (4, 3);
const USUAL_CALLS: u32 = 300;
const POLL_INTERVAL: Duration = Duration::from_secs(60);

pub(crate) struct Mastodon;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Software {
    Mastodon,
    GoToSocial,
}

impl Software {
    fn of(server: &Server) -> Self {
        if server.details["software"] == "gotosocial" { Self::GoToSocial } else { Self::Mastodon }
    }

    /// Mastodon's per-server follow counts take the broad `admin:read`.
    fn scopes(self) -> String {
        let read = match self {
            Self::Mastodon => "admin:read",
            Self::GoToSocial => "admin:read:accounts admin:read:reports",
        };
        format!(
            "read:accounts read:statuses read:follows write:statuses {read} admin:write:accounts \
             admin:write:reports"
        )
    }
}

fn major_and_minor(version: &str) -> Option<(u32, u32)> {
    let mut numbers = version.split(|c: char| !c.is_ascii_digit()).map(str::parse);
    Some((numbers.next()?.ok()?, numbers.next()?.ok()?))
}

#[async_trait]
impl Platform for Mastodon {
    fn id(&self) -> &'static str {
        "mastodon"
    }

    async fn probe(&self, http: &Http) -> Result<Option<Server>, Failure> {
        let node: Value = http.get("/nodeinfo/2.0").send().await?.json().unwrap_or_default();
        let name = node["software"]["name"].as_str().unwrap_or_default().to_lowercase();
        let version = shorten(node["software"]["version"].as_str().unwrap_or_default(), 40);
        let software = match name.as_str() {
            "gotosocial" => format!("GoToSocial {version}"),
            "mastodon" if major_and_minor(&version) >= Some(OLDEST_MASTODON) => format!("Mastodon {version}"),
            "mastodon" => {
                return Err(Failure::Refused(format!(
                    "{} runs Mastodon {version}, and Anteroom needs 4.3 or later: older versions cannot \
                     secure its sign-in or say when followers are hidden. Ask the server's admin to upgrade",
                    http.host()
                )));
            }
            _ => return Ok(None),
        };
        let instance: Value = http.get("/api/v2/instance").send().await?.json().unwrap_or_default();
        let length = instance["configuration"]["statuses"]["max_characters"].as_u64();
        let details = json!({ "software": name, "max_characters": length });
        Ok(Some(Server { platform: self.id().into(), software, base: http.base().clone(), details }))
    }

    fn methods(&self, _: &Server) -> Vec<Method> {
        sign_in::methods()
    }

    async fn begin(
        &self,
        http: Http,
        server: &Server,
        method: &str,
        _installation: &str,
    ) -> Result<Box<dyn SignIn>, Failure> {
        sign_in::begin(http, Software::of(server).scopes(), method, None).await
    }

    async fn begin_again(
        &self,
        http: Http,
        server: &Server,
        method: &str,
        _installation: &str,
        registration: &Credentials,
    ) -> Result<Box<dyn SignIn>, Failure> {
        sign_in::begin(http, Software::of(server).scopes(), method, Some(registration)).await
    }

    async fn begin_for_limits(
        &self,
        http: Http,
        server: &Server,
        method: &str,
        _installation: &str,
    ) -> Result<Box<dyn SignIn>, Failure> {
        let scopes = match Software::of(server) {
            Software::Mastodon => format!("{} {}", Software::Mastodon.scopes(), details::BLOCKS_SCOPE),
            Software::GoToSocial => Software::GoToSocial.scopes(),
        };
        sign_in::begin(http, scopes, method, None).await
    }

    async fn identify(
        &self,
        http: Http,
        server: &Server,
        credentials: &Credentials,
    ) -> Result<Identity, Failure> {
        let mut login = Login {
            server: server.clone(),
            user_id: String::new(),
            user_name: String::new(),
            details: Value::Null,
        };
        let api = Api::new(http.clone(), &login, credentials);
        let (me, calls) = api.whoami().await?;
        if let Some(lack) = api.lack(&me) {
            // Any member is granted the admin scopes, so do not leave such a token lying about.
            sign_in::revoke(&http, credentials).await.ok();
            return Err(Failure::Refused(lack));
        }
        api.check_scopes().await?;
        api.read_details(&me).await?;
        let mut details = api.details().clone();
        details.calls = calls;
        let warning = (api.software == Software::Mastodon && !details.measures).then(|| {
            "Your role lacks the View Dashboard permission, so Anteroom can never prove that no member \
             follows an account."
                .to_owned()
        });
        login.details = details.to_json();
        (login.user_id, login.user_name) = (me.id, me.username);
        let communities = vec![Offer { remote: String::new(), name: http.host().to_owned() }];
        Ok(Identity { login, communities, warnings: warning.into_iter().collect() })
    }

    fn capabilities(&self, login: &Login) -> Capabilities {
        capabilities::of(login)
    }

    fn powers(&self, login: &Login) -> Powers {
        powers::of(login)
    }

    fn preset(&self) -> Policy {
        let mut policy = Policy::default();
        policy.gate.check_reputation = false;
        policy.approval.notice = NoticeStyle::Off;
        policy
    }

    fn limits(&self, login: &Login) -> Vec<Limit> {
        // An admin may have raised the allowance. A lower figure may be of some other, passing limit.
        let calls = Details::of(login).calls.unwrap_or_default().max(USUAL_CALLS);
        let mut limits = vec![Limit { bucket: None, calls, seconds: 300, reserve: calls / 3 }];
        if Software::of(&login.server) == Software::Mastodon {
            limits.extend([
                Limit { bucket: Some(api::PAGING), calls, seconds: 900, reserve: calls / 3 },
                Limit { bucket: Some(api::POSTING), calls: 300, seconds: 3 * 3600, reserve: 0 },
                Limit { bucket: Some(api::DELETING), calls: 30, seconds: 1800, reserve: 0 },
            ]);
        }
        limits
    }

    fn poll_interval(&self) -> Duration {
        POLL_INTERVAL
    }

    fn open(&self, http: Http, login: &Login, credentials: &Credentials) -> Box<dyn Connector> {
        let api = Api::new(http.clone(), login, credentials);
        Box::new(Connection {
            api,
            anonymous: http,
            credentials: credentials.clone(),
            stored: Details::of(login),
        })
    }
}

struct Connection {
    api: Api,
    anonymous: Http,
    credentials: Credentials,
    stored: Details,
}

#[async_trait]
impl Connector for Connection {
    async fn pull(&self, pull: &Pull<'_>) -> Result<Pulled, Failure> {
        pull::pull(&self.api.polling(), pull).await
    }

    async fn reread(&self, order: &Order<'_>) -> Result<Reading, Failure> {
        reread::reread(&self.api, order, None).await
    }

    async fn perform(&self, order: &Order<'_>) -> Result<Receipt, Failure> {
        steps::perform(&self.api, order, None).await
    }

    async fn reread_any(&self, order: &AnyOrder<'_>) -> Result<Reading, Failure> {
        match order.act.measure() {
            Some(measure) => measures::reread(&self.api, order, measure).await,
            None => reread::reread(&self.api, &order.for_action()?, order.cites).await,
        }
    }

    async fn perform_any(&self, order: &AnyOrder<'_>) -> Result<Receipt, Failure> {
        match order.act.measure() {
            Some(measure) => measures::perform(&self.api, order, measure).await,
            None => steps::perform(&self.api, &order.for_action()?, order.cites).await,
        }
    }

    async fn server_blocks(&self) -> Result<Option<Vec<ServerBlock>>, Failure> {
        self.api.server_blocks().await
    }

    async fn follows(&self, domain: &Domain) -> Result<Option<Follows>, Failure> {
        self.api.polling().follows(domain).await
    }

    async fn change_block(&self, change: BlockChange<'_>) -> Result<Option<ServerBlock>, Failure> {
        self.api.change_block(change).await
    }

    fn changed_login(&self) -> Option<Value> {
        let details = self.api.details();
        (*details != self.stored).then(|| details.to_json())
    }

    async fn sign_out(&self) -> Result<(), Failure> {
        sign_in::revoke(&self.anonymous, &self.credentials).await
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn versions_compare_as_numbers_whatever_their_suffix() {
        assert_eq!(major_and_minor("4.6.0-nightly.2026-04-09"), Some((4, 6)));
        assert_eq!(major_and_minor("4.10.1+glitch"), Some((4, 10)));
        assert_eq!(major_and_minor("unknown"), None);
    }
}
