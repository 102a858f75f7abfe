//! Mastodon: not connected yet.

use crate::http::{Http, Limit};
use crate::{Connector, Credentials, Failure, Identity, Login, Method, Platform, Server, SignIn};
use anteroom_engine::capabilities::Capabilities;
use anteroom_engine::policy::Policy;
use async_trait::async_trait;
use std::time::Duration;

pub(crate) struct Mastodon;

#[async_trait]
impl Platform for Mastodon {
    fn id(&self) -> &'static str {
        "mastodon"
    }

    async fn probe(&self, _: &Http) -> Result<Option<Server>, Failure> {
        Ok(None)
    }

    fn methods(&self, _: &Server) -> Vec<Method> {
        Vec::new()
    }

    async fn begin(&self, _: Http, _: &Server, _: &str, _: &str) -> Result<Box<dyn SignIn>, Failure> {
        Err(Failure::Refused("not supported yet".into()))
    }

    async fn identify(&self, _: Http, _: &Server, _: &Credentials) -> Result<Identity, Failure> {
        Err(Failure::Refused("not supported yet".into()))
    }

    fn capabilities(&self, _: &Login) -> Capabilities {
        Capabilities::default()
    }

    fn preset(&self) -> Policy {
        Policy::default()
    }

    fn limits(&self, _: &Login) -> Vec<Limit> {
        Vec::new()
    }

    fn poll_interval(&self) -> Duration {
        Duration::from_secs(60)
    }

    fn open(&self, _: Http, _: &Login, _: &Credentials) -> Box<dyn Connector> {
        Box::new(crate::Local)
    }
}
