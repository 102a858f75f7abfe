//! A connector by itself on a stand-in, without a desk.

use crate::host::NothingKnown;
use crate::stand_in::{StandIn, TestClock};
use anteroom_connectors::http::Http;
use anteroom_connectors::{Connector, Credentials, Login, Platform, Pull, Watched, detect, platform};
use anteroom_engine::model::{Batch, Dossier, Time};
use anteroom_engine::powers::Powers;

#[non_exhaustive]
pub struct Direct<S> {
    pub server: S,
    pub clock: TestClock,
    pub login: Login,
    pub credentials: Credentials,
    connected_at: Time,
    cursor: serde_json::Value,
}

impl<S: StandIn> Direct<S> {
    pub async fn sign_in(server: S, clock: TestClock, token: &str) -> Self {
        let credentials = Credentials::from_token(token);
        let found = detect(&server.address(), &clock.clock()).await.unwrap();
        let http = Http::new(found.base.clone(), clock.clock()).unwrap();
        let identity = platform(&found.platform).unwrap().identify(http, &found, &credentials).await.unwrap();
        server.wire().take_requests();
        let (login, connected_at) = (identity.login, clock.now());
        Self { server, clock, login, credentials, connected_at, cursor: Default::default() }
    }

    pub fn platform(&self) -> &'static dyn Platform {
        platform(&self.login.server.platform).unwrap()
    }

    pub fn http(&self) -> Http {
        Http::new(self.login.server.base.clone(), self.clock.clock()).unwrap()
    }

    pub fn open(&self) -> Box<dyn Connector> {
        self.platform().open(self.http(), &self.login, &self.credentials)
    }

    pub fn powers(&self) -> Powers {
        self.platform().powers(&self.login)
    }

    /// An ordinary poll. Its cursor and its news of the sign-in are kept.
    pub async fn pull(&mut self, dossiers: Vec<Dossier>) -> Batch {
        let connector = self.open();
        let watched = [Watched { connected_at: self.connected_at, dossiers, ..Watched::default() }];
        let pull =
            Pull { cursor: &self.cursor, communities: &watched, known: &NothingKnown, thorough: false };
        let mut pulled = connector.pull(&pull).await.unwrap();
        assert_eq!(pulled.interrupted, None);
        self.cursor = pulled.cursor;
        self.login.details = connector.changed_login().unwrap_or(self.login.details.take());
        pulled.batches.remove("").unwrap()
    }

    /// What a poll with an empty cache brings of one account.
    pub async fn dossier(&mut self, account: &str) -> Dossier {
        dossier_in(self.pull(Vec::new()).await, account)
    }

    /// How many requests since the last call had this in their path.
    pub fn calls_to(&self, part: &str) -> usize {
        self.server.wire().take_requests().iter().filter(|request| request.path.contains(part)).count()
    }
}

pub fn dossier_in(batch: Batch, account: &str) -> Dossier {
    batch.into_dossiers().into_iter().find(|dossier| dossier.account.id.0 == account).unwrap()
}
