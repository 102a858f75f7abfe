//! Lemmy 0.19 and 1.0. Lemmy has no waiting state, so a hold is a removal whose public reason carries
//! the hold marker, and the modlog is the ledger that every copy of Anteroom reads.

mod abilities;
mod api;
mod applications;
mod bans;
mod category;
mod chores;
mod cursor;
mod dates;
mod evidence;
mod explaining;
mod feed;
mod inbox;
mod landmarks;
mod listed;
mod locks;
mod message_reports;
mod moderator;
mod modlog;
mod notices;
mod paging;
mod people;
mod posts;
mod pull;
mod refusals;
mod reports;
mod rows;
mod sent;
mod servers;
mod sign_in;
mod site;
mod site_bans;
mod steps;
mod survey;
mod v4;
mod warnings;

use crate::http::{Http, Limit};
use crate::{
    AnyOrder, Connector, Credentials, Failure, Identity, Login, Method, Order, Platform, Pull, Pulled,
    Reading, Receipt, Server, SignIn,
};
use anteroom_engine::capabilities::Capabilities;
use anteroom_engine::language::Language;
use anteroom_engine::policy::Policy;
use anteroom_engine::powers::Powers;
use api::Api;
use async_trait::async_trait;
use site::{Details, Wire};
use std::time::Duration;
use steps::Wording;

pub(crate) struct Lemmy;

#[async_trait]
impl Platform for Lemmy {
    fn id(&self) -> &'static str {
        "lemmy"
    }

    async fn probe(&self, http: &Http) -> Result<Option<Server>, Failure> {
        site::probe(http).await
    }

    fn methods(&self, server: &Server) -> Vec<Method> {
        let password =
            Method { id: sign_in::PASSWORD.into(), label: "Sign in with your name and password".into() };
        let token =
            Method { id: sign_in::TOKEN.into(), label: "Paste a token, if you have no password".into() };
        [password]
            .into_iter()
            .chain((Details::of(&server.details).wire == Wire::V4).then_some(token))
            .collect()
    }

    async fn begin(
        &self,
        http: Http,
        server: &Server,
        method: &str,
        _: &str,
    ) -> Result<Box<dyn SignIn>, Failure> {
        match method {
            sign_in::PASSWORD => {
                Ok(Box::new(sign_in::Password::new(Api::anonymous(http, Details::of(&server.details)))))
            }
            sign_in::TOKEN => Ok(Box::new(sign_in::PastedToken)),
            _ => Err(Failure::BadInput(format!("Lemmy has no sign-in by {method}. Use a password"))),
        }
    }

    async fn identify(
        &self,
        http: Http,
        server: &Server,
        credentials: &Credentials,
    ) -> Result<Identity, Failure> {
        moderator::identify(
            &Api::anonymous(http, Details::of(&server.details)).with_token(credentials),
            server,
        )
        .await
    }

    fn capabilities(&self, login: &Login) -> Capabilities {
        abilities::capabilities(&Details::of(&login.details))
    }

    fn powers(&self, login: &Login) -> Powers {
        abilities::powers(&Details::of(&login.details))
    }

    fn preset(&self) -> Policy {
        let mut policy = Policy::default();
        policy.gate.check_reputation = false;
        // Anyone can make an account on the community's own server, and much of its spam comes from there.
        policy.reports.protect_local = false;
        policy
    }

    fn limits(&self, login: &Login) -> Vec<Limit> {
        Details::of(&login.details).rates.limits()
    }

    fn poll_interval(&self) -> Duration {
        Duration::from_secs(60)
    }

    fn open(&self, http: Http, login: &Login, credentials: &Credentials) -> Box<dyn Connector> {
        let api = Api::anonymous(http, Details::of(&login.details)).with_token(credentials);
        Box::new(Api { me: login.user_id.parse().unwrap_or_default(), ..api })
    }
}

#[async_trait]
impl Connector for Api {
    async fn pull(&self, pull: &Pull<'_>) -> Result<Pulled, Failure> {
        pull::pull(&Api { http: self.http.polling(), ..self.clone() }, pull).await
    }

    async fn reread(&self, order: &Order<'_>) -> Result<Reading, Failure> {
        Ok(steps::reread(self, order).await?)
    }

    async fn perform(&self, order: &Order<'_>) -> Result<Receipt, Failure> {
        self.perform_in(order, Language::English).await
    }

    async fn perform_in(&self, order: &Order<'_>, language: Language) -> Result<Receipt, Failure> {
        Ok(steps::perform(self, order, Wording { language, cites: None }).await?)
    }

    async fn reread_any(&self, order: &AnyOrder<'_>) -> Result<Reading, Failure> {
        match order.act.measure() {
            Some(measure) => Ok(steps::reread_measure(self, order, measure).await?),
            None => self.reread(&order.for_action()?).await,
        }
    }

    async fn perform_any(&self, order: &AnyOrder<'_>) -> Result<Receipt, Failure> {
        let wording = Wording { language: order.language, cites: order.cites };
        match order.act.measure() {
            Some(measure) => Ok(steps::perform_measure(self, order, measure).await?),
            None => Ok(steps::perform(self, &order.for_action()?, wording).await?),
        }
    }

    async fn sign_out(&self) -> Result<(), Failure> {
        match self.post("/user/logout", serde_json::json!({})).await.map_err(Failure::from) {
            Ok(_) | Err(Failure::SignedOut(_)) => Ok(()),
            Err(failure) => Err(failure),
        }
    }

    fn changed_login(&self) -> Option<serde_json::Value> {
        self.changed_details().as_ref().map(|details| serde_json::json!(details))
    }
}
