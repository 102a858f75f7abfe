//! One set of promises, run against every connector. What each promise expects follows from the capabilities
//! that the connector declares, never from its name.

mod conflicts;
mod holds;
mod reports;
mod truth;

use anteroom_engine::capabilities::Capabilities;
use anteroom_engine::model::CommunityId;
use anteroom_engine::plan::Intent;
use anteroom_tests::host::Host;
use anteroom_tests::stand_in::{Kind, Request, StandIn, TestClock};
use chrono::TimeDelta;

macro_rules! on_every_server {
    ($($promise:ident),* $(,)?) => {$(
        mod $promise {
            super::on_every_server!(@test $promise: mastodon_4_3 Mastodon43, mastodon_4_6 Mastodon46, gotosocial GoToSocial,
                lemmy Lemmy, lemmy_1_0 Lemmy1, old_discourse OldDiscourse, new_discourse NewDiscourse);
        }
    )*};
    (@test $promise:ident: $($name:ident $kind:ident),*) => {$(
        #[tokio::test]
        async fn $name() {
            super::$promise(crate::conformance::Setting::on(anteroom_tests::stand_in::Kind::$kind).await).await;
        }
    )*};
}
use on_every_server;

/// Mastodon's statistics are read with a POST.
pub fn changes_something(request: &Request) -> bool {
    request.method != "GET" && !["measures", "dimensions"].iter().any(|read| request.path.ends_with(read))
}

/// A connected community with one member and one thread, on first-post approval.
pub struct Setting {
    pub server: Box<dyn StandIn>,
    pub host: Host,
    pub community: CommunityId,
    pub can: Capabilities,
    pub member: String,
    pub topic: String,
}

pub struct Reported {
    pub account: String,
    pub post: String,
    pub report: String,
}

impl Setting {
    pub async fn on(kind: Kind) -> Self {
        Self::beside(Host::new(&TestClock::default()).await, kind).await
    }

    /// On a desk that may have other communities.
    pub async fn beside(host: Host, kind: Kind) -> Self {
        let clock = host.clock.clone();
        let server = kind.start(&clock);
        let member = server.add_member("olive");
        let topic = server.add_post(&member, None, "Why do the leaves of my tomatoes curl?");
        clock.advance(TimeDelta::days(8));

        let community = Self::join(&host, &*server, &server.token()).await;
        let can = host.community_settings(community).await.unwrap().capabilities;
        Self { server, host, community, can, member, topic }
    }

    async fn join(host: &Host, server: &dyn StandIn, token: &str) -> CommunityId {
        let community = host.connect_with(&server.address(), &server.community(), token).await.unwrap();
        host.set(community, &["approval.enabled=true", "approval.notice=link"]).await;
        host.settle(community).await;
        host.clock.advance(TimeDelta::seconds(61));
        community
    }

    /// The second moderator's own copy of Anteroom.
    pub async fn colleague(&self) -> (Host, CommunityId) {
        let host = Host::new(&self.host.clock).await;
        let community = Self::join(&host, &*self.server, &self.server.colleague_token()).await;
        (host, community)
    }

    pub async fn sync(&self) {
        self.host.clock.advance(TimeDelta::seconds(61));
        self.host.settle(self.community).await;
    }

    pub async fn decide(&self, account: &str, intent: Intent) -> anteroom_engine::model::DecisionId {
        self.host.decide_on(self.community, account, intent).await
    }

    pub async fn queued(&self) -> Vec<String> {
        self.host.queued(self.community).await
    }

    /// A newcomer's reply that a member's reply has overtaken.
    pub async fn newcomer_replies(&self) -> (String, String) {
        let newcomer = self.server.add_newcomer("newt");
        let post = self.server.add_post(&newcomer, Some(&self.topic), "Mine did that from too much water.");
        self.host.clock.advance(TimeDelta::seconds(5));
        self.server.add_post(&self.member, Some(&self.topic), "It could be the heat as well.");
        self.sync().await;
        (newcomer, post)
    }

    pub async fn stranger_is_reported(&self) -> Reported {
        let account = self.server.add_stranger("deals");
        let post = self.server.add_post(&account, Some(&self.topic), "Cheap watches, today only, ask me how");
        let report = self.server.add_report(&self.member, &post, true);
        self.sync().await;
        Reported { account, post, report }
    }

    pub fn assert_nothing_was_done_twice(&self) {
        let mut writes = self.server.writes();
        writes.sort();
        assert!(writes.windows(2).all(|pair| pair[0] != pair[1]), "{writes:?}");
    }
}
