//! Limiting whole servers, and lifting the limits again.

mod colleagues;
mod command_line;
mod figures;
mod lists;
mod rights;
mod sending;

use anteroom_desk::limits::{LimitIntent, LimitPreview, LimitRequest, ServerRow, ServersQuery};
use anteroom_desk::{Decided, ErrorCode, StepState};
use anteroom_engine::model::{CommunityId, DecisionId, Domain};
use anteroom_tests::host::Host;
use anteroom_tests::stand_in::mastodon::{Mastodon, Version};
use anteroom_tests::stand_in::{Fault, StandIn, TestClock};
use chrono::TimeDelta;

const WEEK: LimitIntent = LimitIntent::Limit { days: 7 };
const ADVERT: &str =
    "Claim your free tokens at the lantern exchange before midnight: https://lantern.example/claim";
const BLOCKS: &str = "/api/v1/admin/domain_blocks";

fn domains(names: &[impl AsRef<str>]) -> Vec<Domain> {
    names.iter().map(|name| Domain::parse(name.as_ref()).unwrap()).collect()
}

/// One moderator's copy of Anteroom.
struct Moderator {
    host: Host,
    community: CommunityId,
}

/// A server with one member, and a moderator who may limit servers.
async fn scene() -> (Mastodon, Moderator, String) {
    let clock = TestClock::default();
    let server = Mastodon::start(&clock, Version::V4_6);
    server.make_admins();
    let (moderator, ada) =
        (Moderator::with(&clock, &server, &server.token()).await, server.add_member("ada"));
    (server, moderator, ada)
}

impl Moderator {
    async fn with(clock: &TestClock, server: &Mastodon, token: &str) -> Self {
        let host = Host::new(clock).await;
        let community = host.connect_with(&server.address(), "social", token).await.unwrap();
        Self { host, community }
    }

    async fn colleague(&self, server: &Mastodon) -> Self {
        Self::with(&self.host.clock, server, &server.colleague_token()).await
    }

    fn request(&self, names: &[impl AsRef<str>], intent: LimitIntent) -> LimitRequest {
        LimitRequest::new(self.community, domains(names), intent)
    }

    async fn preview(&self, names: &[impl AsRef<str>], intent: LimitIntent) -> LimitPreview {
        self.host.preview_limits(self.request(names, intent)).await.unwrap()
    }

    /// Sends nothing.
    async fn decide(&self, names: &[impl AsRef<str>], intent: LimitIntent) -> DecisionId {
        self.host.decide_limits(self.request(names, intent)).await.unwrap().decision.unwrap()
    }

    async fn act(&self, names: &[impl AsRef<str>], intent: LimitIntent) -> DecisionId {
        let decision = self.decide(names, intent).await;
        self.send().await;
        decision
    }

    async fn send(&self) {
        self.host.send(Some(self.community)).await.unwrap();
    }

    async fn sync(&self) {
        self.host.settle(self.community).await;
    }

    async fn undo(&self, decision: DecisionId) -> Decided {
        let undone = self.host.undo(decision).await.unwrap();
        self.send().await;
        undone
    }

    async fn rows(&self) -> Vec<ServerRow> {
        self.host.servers(self.community, ServersQuery::default()).await.unwrap().rows
    }

    async fn row(&self, name: &str) -> ServerRow {
        let mut query = ServersQuery::default();
        query.search = name.into();
        let rows = self.host.servers(self.community, query).await.unwrap().rows;
        rows.into_iter().find(|row| row.domain.as_str() == name).unwrap()
    }

    async fn due(&self) -> u32 {
        self.host.count_due_limits(None).await.unwrap()
    }
}

/// Each block's domain and severity.
fn blocks(server: &Mastodon) -> Vec<String> {
    let mut blocks: Vec<_> =
        server.blocks().iter().map(|it| format!("{} {}", it.domain, it.severity)).collect();
    blocks.sort();
    blocks
}
