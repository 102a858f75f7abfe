//! Mastodon and GoToSocial through the desk, with a test for each trap in their APIs.

mod actions;
mod answers;
mod blocks;
mod evidence;
mod followers;
mod limiting;
mod lost_replies;
mod measures;
mod network;
mod newcomers;
mod night;
mod posts;
mod reports;
mod safeguards;
mod sign_in;
mod wave;

use anteroom_desk::{AccountView, ProblemKind};
use anteroom_engine::model::{CommunityId, DecisionId, SanctionKind};
use anteroom_engine::outcome::Outcome;
use anteroom_engine::plan::{ConflictKind, Intent};
use anteroom_tests::host::Host;
use anteroom_tests::stand_in::mastodon::{Mastodon, Version};
use anteroom_tests::stand_in::{Fault, Request, Response, StandIn, TestClock};
use chrono::TimeDelta;

const MASTODONS: [Version; 2] = [Version::V4_3, Version::V4_6];
const ALL: [Version; 3] = [Version::V4_3, Version::V4_6, Version::GoToSocial];
const AUTOPILOT: [&str; 2] = ["autopilot.suspend=true", "autopilot.accept_none_seen=true"];
const ADVERT: &str = "Double your coins by morning at coins.example";

type Direct = anteroom_tests::direct::Direct<Mastodon>;

/// The connector by itself. `prepare` gives the token.
async fn signed_in(version: Version, prepare: impl FnOnce(&Mastodon) -> String) -> Direct {
    let clock = TestClock::default();
    let server = Mastodon::start(&clock, version);
    let token = prepare(&server);
    Direct::sign_in(server, clock, &token).await
}

/// A connected server with two members.
struct Scene {
    server: Mastodon,
    host: Host,
    community: CommunityId,
    ada: String,
    ben: String,
}

impl Scene {
    async fn new(version: Version) -> Self {
        Self::with(version, |_| {}).await
    }

    async fn with(version: Version, before_connecting: impl FnOnce(&Mastodon)) -> Self {
        let clock = TestClock::default();
        let (server, host) = (Mastodon::start(&clock, version), Host::new(&clock).await);
        before_connecting(&server);
        let (ada, ben) = (server.add_member("ada"), server.add_member("ben"));
        let community = host.connect(&server).await;
        Self { server, host, community, ada, ben }
    }

    /// Posts one advert four times and is reported by both members, which meets a rule. Gives the reports.
    fn spam_from(&self, account: &str) -> [String; 2] {
        let posts: Vec<_> = (0..4).map(|_| self.server.add_post(account, None, ADVERT)).collect();
        [(&self.ada, &posts[..2]), (&self.ben, &posts[2..])]
            .map(|(reporter, posts)| self.server.report_posts(reporter, posts, "spam"))
    }

    /// A stranger with two reports, already synced.
    async fn spammer(&self) -> (String, [String; 2]) {
        let spammer = self.server.add_stranger("coins");
        let reports = self.spam_from(&spammer);
        self.sync().await;
        (spammer, reports)
    }

    /// A member with one report, already synced.
    async fn reported_member(&self) -> String {
        let post = self.server.add_post(&self.ben, None, "You are all fools");
        let report = self.server.add_report(&self.ada, &post, false);
        self.sync().await;
        report
    }

    /// A new account on a server where a member follows somebody else, so that its total proves nothing.
    fn on_a_large_server(&self, name: &str) -> String {
        let [neighbour, account] =
            ["neighbour", name].map(|name| self.server.add_remote(name, "large.example", TimeDelta::zero()));
        self.server.follow(&self.ada, &neighbour);
        account
    }

    /// A newcomer's flagged reply that a member has since overtaken, with notices on. Gives the newcomer and
    /// the thread's three posts.
    async fn overtaken_newcomer(&self) -> (String, [String; 3]) {
        self.host.set(self.community, &["approval.notice=link"]).await;
        let newcomer = self.server.add_newcomer("nia");
        let root = self.server.add_post(&self.ada, None, "Which fern is this?");
        let reply = self.server.add_post(&newcomer, Some(&root), "A hart's tongue");
        self.host.clock.advance(TimeDelta::minutes(1));
        let later = self.server.add_post(&self.ben, Some(&root), "No idea");
        self.sync().await;
        (newcomer, [root, reply, later])
    }

    /// Moves the clock on by a second first, as time would.
    async fn sync(&self) {
        self.host.clock.advance(TimeDelta::seconds(1));
        self.host.settle(self.community).await;
    }

    async fn problem(&self) -> Option<ProblemKind> {
        self.host.sync_once(self.community).await.problem.map(|problem| problem.kind)
    }

    async fn requests_of_a_sync(&self) -> Vec<Request> {
        self.server.wire().take_requests();
        self.host.sync_once(self.community).await;
        self.server.wire().take_requests()
    }

    async fn decide(&self, account: &str, intent: Intent) -> DecisionId {
        self.host.decide_on(self.community, account, intent).await
    }

    async fn act(&self, account: &str, intent: Intent) -> DecisionId {
        self.host.act(self.community, account, intent).await
    }

    async fn undo(&self, decision: DecisionId) {
        self.host.undo(decision).await.unwrap();
        self.sync().await;
    }

    async fn queued(&self) -> Vec<String> {
        self.host.queued(self.community).await
    }

    async fn account(&self, account: &str) -> AccountView {
        self.host.case_of(self.community, account).await.account
    }

    async fn outcome(&self, account: &str) -> Outcome {
        self.host.case_of(self.community, account).await.case.unwrap().assessment.unwrap().outcome
    }

    async fn why(&self, account: &str) -> String {
        self.host.case_of(self.community, account).await.case.unwrap().why
    }

    /// The posts in its case after a sync.
    async fn flagged(&self, account: &str) -> Vec<String> {
        self.sync().await;
        let case = self.host.case_of(self.community, account).await.case;
        case.into_iter().flat_map(|case| case.posts).map(|post| post.0).collect()
    }

    async fn conflict(&self) -> Option<ConflictKind> {
        Some(self.host.stopped().await?.conflict?.kind)
    }
}

fn sanction(sanction: SanctionKind) -> Intent {
    Intent::Sanction { sanction, text: "Please read our rules.".into() }
}

fn web_page(status: u16) -> Response {
    Response::text(status, "text/html", "<html><body>Just a moment…</body></html>")
}
