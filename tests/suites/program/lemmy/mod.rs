//! Lemmy, through the desk, against the stand-in.

mod admins;
mod answers;
mod bans;
mod colleagues;
mod connecting;
mod dates;
mod deletions;
mod direct;
mod evidence;
mod feeds;
mod holds;
mod locks;
mod messages;
mod reports;
mod settings;
mod upgrade;
mod version_1;
mod warnings;

use anteroom_desk::answers::AnswerRequest;
use anteroom_desk::{AccountView, DeliveryView, PostView, ThreadQuery};
use anteroom_engine::case::Case;
use anteroom_engine::model::{CommunityId, DecisionId};
use anteroom_engine::outcome::Outcome;
use anteroom_engine::plan::{Answer, ConflictKind, Intent};
use anteroom_engine::threads::Viewer;
use anteroom_tests::host::Host;
use anteroom_tests::stand_in::lemmy::Lemmy;
use anteroom_tests::stand_in::{StandIn, TestClock};
use chrono::TimeDelta;

/// One moderator's copy of Anteroom, connected to gardening.
struct Moderator {
    host: Host,
    id: CommunityId,
}

/// A server on which the member olive has begun the topic `post-2`, and mira's copy, synced since.
struct Garden {
    lemmy: Lemmy,
    clock: TestClock,
    mira: Moderator,
    olive: String,
    topic: String,
}

/// The thread of [`Garden::topic`].
const THREAD: &str = "2";
const ADVERT: &str = "Cheap seeds, message me for the deal";

impl Moderator {
    async fn connect(lemmy: &Lemmy, clock: &TestClock, token: &str) -> Self {
        let host = Host::new(clock).await;
        let id = host.connect_with(&lemmy.address(), "gardening", token).await.unwrap();
        host.settle(id).await;
        Self { host, id }
    }

    async fn sync(&self) {
        self.host.settle(self.id).await;
    }

    async fn set(&self, settings: &[&str]) {
        self.host.set(self.id, settings).await;
    }

    async fn decide(&self, account: &str, intent: Intent) -> DecisionId {
        self.host.decide_on(self.id, account, intent).await
    }

    async fn act(&self, account: &str, intent: Intent) -> DecisionId {
        self.host.act(self.id, account, intent).await
    }

    /// Records an answer to a complaint, and sends nothing.
    async fn answer(&self, account: &str, fill: impl FnOnce(&mut Answer)) -> DecisionId {
        let mut request = AnswerRequest::new(self.id, account, Answer::default());
        fill(&mut request.answer);
        request.confirmed = true;
        self.host.answer(request).await.unwrap().decision.expect("there was nothing to change")
    }

    /// Syncs through whatever fails the first time.
    async fn sync_twice(&self) {
        self.host.sync_once(self.id).await;
        self.sync().await;
    }

    async fn undo(&self, decision: DecisionId) {
        self.host.undo(decision).await.unwrap();
        self.sync().await;
    }

    async fn queued(&self) -> Vec<String> {
        self.host.queued(self.id).await
    }

    async fn case(&self, account: &str) -> Case {
        self.host.case_of(self.id, account).await.case.expect("an open case")
    }

    async fn account(&self, account: &str) -> AccountView {
        self.host.case_of(self.id, account).await.account
    }

    async fn appeals(&self, account: &str) -> Vec<String> {
        self.host.case_of(self.id, account).await.appeals.into_iter().map(|appeal| appeal.text).collect()
    }

    /// A post of [`THREAD`], as the moderator sees it.
    async fn post(&self, id: &str) -> PostView {
        let query = ThreadQuery {
            community: self.id,
            thread: THREAD.into(),
            viewer: Viewer::Moderator,
            around: None,
        };
        let entries = self.host.thread(query).await.unwrap().entries;
        entries.into_iter().find(|entry| entry.id == id).and_then(|entry| entry.post).unwrap()
    }

    async fn stopped(&self) -> DeliveryView {
        self.host.stopped().await.expect("a stopped step")
    }

    async fn conflict(&self) -> ConflictKind {
        self.stopped().await.conflict.expect("a conflict").kind
    }

    async fn unsent(&self) -> usize {
        self.host.outbox().await.unwrap().len()
    }

    async fn set_aside(&self) -> Vec<String> {
        let settings = self.host.community_settings(self.id).await.unwrap();
        settings.set_aside.into_iter().map(|aside| aside.item).collect()
    }
}

impl Garden {
    async fn new() -> Self {
        Self::with(Lemmy::lift_rate_limits).await
    }

    async fn on_1_0() -> Self {
        Self::with(|lemmy| {
            lemmy.upgrade();
            lemmy.lift_rate_limits();
        })
        .await
    }

    /// `before` runs on the server before mira connects.
    async fn with(before: impl FnOnce(&Lemmy)) -> Self {
        let clock = TestClock::default();
        let lemmy = Lemmy::start(&clock);
        let olive = lemmy.add_member("olive");
        let topic = lemmy.add_post(&olive, None, "Why do tomato leaves curl?");
        before(&lemmy);
        clock.advance(TimeDelta::minutes(1));
        let mira = Moderator::connect(&lemmy, &clock, &lemmy.token()).await;
        clock.advance(TimeDelta::minutes(1));
        Self { lemmy, clock, mira, olive, topic }
    }

    async fn colin(&self) -> Moderator {
        let colin = Moderator::connect(&self.lemmy, &self.clock, &self.lemmy.colleague_token()).await;
        self.clock.advance(TimeDelta::minutes(1));
        colin
    }

    async fn on_both_versions() -> [Self; 2] {
        [Self::new().await, Self::on_1_0().await]
    }

    /// The member mel and their comment, which olive has answered and reported, and mira has synced.
    async fn complaint(&self) -> (String, String) {
        let mel = self.lemmy.add_member("mel");
        let comment = self.comment(&mel, "Fools, all of you.");
        self.lemmy.add_post(&self.olive, Some(&comment), "Steady on.");
        self.lemmy.add_report(&self.olive, &comment, false);
        self.mira.sync().await;
        (mel, comment)
    }

    /// The admin's copy.
    async fn ada(&self) -> Moderator {
        let ada = Moderator::connect(&self.lemmy, &self.clock, &self.lemmy.admin_token()).await;
        self.clock.advance(TimeDelta::minutes(1));
        ada
    }

    fn comment(&self, author: &str, text: &str) -> String {
        self.lemmy.add_post(author, Some(&self.topic), text)
    }

    /// The newcomer newt and their comment, which olive has answered and mira has synced.
    async fn newcomer(&self, text: &str) -> (String, String) {
        let newt = self.lemmy.add_newcomer("newt");
        let comment = self.comment(&newt, text);
        self.lemmy.add_post(&self.olive, Some(&comment), "Thank you.");
        self.mira.sync().await;
        (newt, comment)
    }

    /// The same, held by mira.
    async fn held(&self) -> (String, String) {
        let (newt, comment) = self.newcomer("Water them less.").await;
        self.mira.act(&newt, Intent::Hold).await;
        (newt, comment)
    }

    /// Posts the advert so many times, and has olive and oscar report the first as spam.
    fn spams(&self, account: &str, times: usize) -> (Vec<String>, [String; 2]) {
        let posts: Vec<String> = (0..times).map(|_| self.comment(account, ADVERT)).collect();
        let reporters = [self.olive.clone(), self.lemmy.add_member("oscar")];
        let reports = reporters.map(|reporter| self.lemmy.add_report(&reporter, &posts[0], true));
        (posts, reports)
    }

    async fn outcome(&self, account: &str) -> Outcome {
        self.mira.case(account).await.assessment.unwrap().outcome
    }

    /// One poll by the background loop, which reads less than a sync that a person asks for.
    async fn poll(&self) {
        self.clock.advance(TimeDelta::seconds(61));
        self.mira.host.run_due().await.unwrap();
    }

    /// Enough of olive's comments, spread over some days, to bury what came before.
    async fn days_pass(&self, days: usize) {
        for day in 0..days {
            self.clock.advance(TimeDelta::days(1));
            (0..60).for_each(|n| drop(self.comment(&self.olive, &format!("Note {day}.{n}"))));
            self.poll().await;
        }
    }

    /// The first word of each write.
    fn verbs(&self) -> Vec<String> {
        self.lemmy.writes().iter().map(|line| line.split(' ').next().unwrap().to_owned()).collect()
    }
}
