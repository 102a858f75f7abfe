//! The connector without a desk, for what it returns.

use super::*;
use anteroom_connectors::http::Http;
use anteroom_connectors::{Connector, Credentials, Pull, Watched, detect, platform};
use anteroom_engine::model::Batch;
use anteroom_tests::host::NothingKnown;
use serde_json::Value;

const GARDENING: &str = "2";

impl Garden {
    async fn connector(&self, token: &str) -> Box<dyn Connector> {
        let (lemmy, clock) = (platform("lemmy").unwrap(), self.clock.clock());
        let server = detect(&self.lemmy.address(), &clock).await.unwrap();
        let (http, token) = (Http::new(server.base.clone(), clock).unwrap(), Credentials::from_token(token));
        let login = lemmy.identify(http.clone(), &server, &token).await.unwrap().login;
        lemmy.open(http, &login, &token)
    }

    /// What a first poll brings, for someone who connected an hour ago.
    pub async fn first_poll(&self, token: &str) -> Batch {
        let connected_at = self.clock.now() - TimeDelta::hours(1);
        let communities = [Watched { remote: GARDENING.into(), connected_at, ..Watched::default() }];
        let pull =
            Pull { cursor: &Value::Null, communities: &communities, known: &NothingKnown, thorough: false };
        let mut pulled = self.connector(token).await.pull(&pull).await.unwrap();
        assert_eq!(pulled.interrupted, None);
        pulled.batches.remove(GARDENING).unwrap()
    }
}
