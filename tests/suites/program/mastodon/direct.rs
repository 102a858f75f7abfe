//! The connector by itself, without a desk.

use super::*;
use anteroom_connectors::http::Http;
use anteroom_connectors::{Connector, Credentials, Login, Platform, Pull, Watched, detect, platform};
use anteroom_engine::model::{Batch, Dossier};
use anteroom_engine::powers::Powers;
use anteroom_tests::host::NothingKnown;

pub struct Direct {
    pub server: Mastodon,
    pub clock: TestClock,
    pub login: Login,
    pub credentials: Credentials,
}

pub fn mastodon() -> &'static dyn Platform {
    platform("mastodon").unwrap()
}

impl Direct {
    /// `prepare` gives the token.
    pub async fn with(version: Version, prepare: impl FnOnce(&Mastodon) -> String) -> Self {
        let clock = TestClock::default();
        let server = Mastodon::start(&clock, version);
        let credentials = Credentials { token: prepare(&server).into(), extra: Default::default() };
        let found = detect(&server.address(), &clock.clock()).await.unwrap();
        let http = Http::new(found.base.clone(), clock.clock()).unwrap();
        let login = mastodon().identify(http, &found, &credentials).await.unwrap().login;
        server.wire().take_requests();
        Self { server, clock, login, credentials }
    }

    pub fn http(&self) -> Http {
        Http::new(self.login.server.base.clone(), self.clock.clock()).unwrap()
    }

    pub fn open(&self) -> Box<dyn Connector> {
        mastodon().open(self.http(), &self.login, &self.credentials)
    }

    pub fn powers(&self) -> Powers {
        mastodon().powers(&self.login)
    }

    /// An ordinary poll, whose news of the sign-in is kept.
    pub async fn pull(&mut self, dossiers: Vec<Dossier>) -> Batch {
        let (connector, cursor) = (self.open(), serde_json::Value::Null);
        let watched = [Watched { connected_at: self.clock.now(), dossiers, ..Watched::default() }];
        let pull = Pull { cursor: &cursor, communities: &watched, known: &NothingKnown, thorough: false };
        let mut pulled = connector.pull(&pull).await.unwrap();
        assert_eq!(pulled.interrupted, None);
        self.login.details = connector.changed_login().unwrap_or(self.login.details.take());
        pulled.batches.remove("").unwrap()
    }
}
