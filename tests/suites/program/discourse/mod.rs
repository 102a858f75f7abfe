//! Anteroom on a stand-in Discourse, old and new.

mod answers;
mod approval;
mod budget;
mod colleagues;
mod complaints;
mod edits;
mod faults;
mod holds;
mod leaving_holds;
mod penalties;
mod queue;
mod reading;
mod sign_in;
mod spam;
mod standing;

use anteroom_desk::{CaseView, DecideRequest, ThreadQuery};
use anteroom_engine::case::Case;
use anteroom_engine::model::{CommunityId, DecisionId};
use anteroom_engine::plan::Intent;
use anteroom_engine::threads::Viewer;
use anteroom_tests::host::Host;
use anteroom_tests::stand_in::discourse::{Discourse, Version};
use anteroom_tests::stand_in::{Fault, Response, StandIn, TestClock};
use chrono::TimeDelta;

const BOTH: [Version; 2] = [Version::Old, Version::New];
const ADVERT: &str = "Cheap followers at promo.example, today only";

fn refusal(status: u16) -> Fault {
    Fault::Instead(Response::json(status, serde_json::json!({"errors": ["Nein."]})))
}

/// One moderator's copy of Anteroom, connected.
struct Seat {
    host: Host,
    id: CommunityId,
}

impl Seat {
    async fn take(clock: &TestClock, forum: &Discourse, token: &str) -> Self {
        let host = Host::new(clock).await;
        let id = host.connect_with(&forum.address(), &forum.community(), token).await.unwrap();
        let seat = Self { host, id };
        seat.sync().await;
        seat
    }

    async fn sync(&self) {
        self.host.settle(self.id).await;
        self.host.clock.advance(TimeDelta::seconds(61));
    }

    async fn decide(&self, account: &str, intent: Intent) -> DecisionId {
        self.host.decide_on(self.id, account, intent).await
    }

    async fn act(&self, account: &str, intent: Intent) -> DecisionId {
        let decision = self.decide(account, intent).await;
        self.sync().await;
        decision
    }

    async fn undo(&self, decision: DecisionId) {
        self.host.undo(decision).await.unwrap();
        self.sync().await;
    }

    async fn view(&self, account: &str) -> CaseView {
        self.host.case_of(self.id, account).await
    }

    async fn case(&self, account: &str) -> Case {
        self.view(account).await.case.expect("the account has no case")
    }

    async fn queued(&self) -> Vec<String> {
        self.host.queued(self.id).await
    }

    /// The text of each post that the moderator sees in the first thread of the account's case.
    async fn thread_around(&self, account: &str) -> Vec<String> {
        let thread = self.view(account).await.threads.remove(0).id;
        let query = ThreadQuery { community: self.id, thread, viewer: Viewer::Moderator, around: None };
        let entries = self.host.thread(query).await.unwrap().entries;
        entries.into_iter().filter_map(|entry| Some(entry.post?.text)).collect()
    }

    /// Why the first stopped step stopped.
    async fn stopped(&self) -> String {
        let step = self.host.stopped().await.expect("no step is stopped");
        step.conflict.map(|conflict| conflict.explanation).or(step.problem).unwrap()
    }

    /// What a preview says that the forum would do besides, as one text.
    async fn side_effects(&self, account: &str, intent: Intent) -> String {
        let DecideRequest { targets, intent, .. } = DecideRequest::new(self.id, account, intent);
        let steps = self.host.preview(targets, intent).await.unwrap().steps;
        Vec::from_iter(steps.into_iter().flat_map(|step| step.side_effects)).join(" ")
    }

    /// What the background does in that time, with nobody asking for a sync.
    async fn poll_for(&self, minutes: i64) {
        for _ in 0..minutes / 2 {
            self.host.clock.advance(TimeDelta::minutes(2));
            self.host.run_due().await.unwrap();
        }
    }

    async fn assert_idle(&self) {
        assert_eq!(self.host.outbox().await.unwrap(), []);
        assert_eq!(self.queued().await, [""; 0]);
    }
}

/// A forum with a member and her topic, and the first moderator's seat, to which it dereferences.
struct Scene {
    clock: TestClock,
    forum: Discourse,
    seat: Seat,
    member: String,
    topic: String,
}

impl std::ops::Deref for Scene {
    type Target = Seat;

    fn deref(&self) -> &Seat {
        &self.seat
    }
}

impl Scene {
    async fn on(version: Version) -> Self {
        Self::prepared(version, |_, _, _| {}).await
    }

    /// `before` runs before connecting, and is given the topic.
    async fn prepared(version: Version, before: impl FnOnce(&Discourse, &TestClock, &str)) -> Self {
        let clock = TestClock::default();
        let forum = Discourse::start_in_folder(&clock, version, "/forum");
        let member = forum.add_member("ada");
        let topic = forum.add_post(&member, None, "Which beans do well in clay?");
        before(&forum, &clock, &topic);
        clock.advance(TimeDelta::minutes(1));
        let seat = Seat::take(&clock, &forum, &forum.token()).await;
        Self { clock, forum, seat, member, topic }
    }

    async fn colleague(&self) -> Seat {
        Seat::take(&self.clock, &self.forum, &self.forum.colleague_token()).await
    }

    fn reply(&self, author: &str, text: &str) -> String {
        self.clock.advance(TimeDelta::seconds(1));
        self.forum.add_post(author, Some(&self.topic), text)
    }

    /// A new account and its reply, synced.
    async fn newcomer(&self, name: &str, text: &str) -> (String, String) {
        let account = self.forum.add_newcomer(name);
        let post = self.reply(&account, text);
        self.sync().await;
        (account, post)
    }

    /// The same, held.
    async fn held(&self, name: &str, text: &str) -> (String, String) {
        let (account, post) = self.newcomer(name, text).await;
        self.act(&account, Intent::Hold).await;
        (account, post)
    }

    /// Sends what waits while every write is applied and loses its reply.
    async fn send_deaf(&self) {
        self.forum.wire().set_faults(|request| (request.method != "GET").then_some(Fault::LoseReply));
        for _ in 0..16 {
            self.clock.advance(TimeDelta::seconds(61));
            self.host.send(Some(self.id)).await.unwrap();
        }
        self.forum.wire().clear_faults();
        assert_eq!(self.host.outbox().await.unwrap(), []);
    }

    /// That many new members flag it as spam.
    fn flag(&self, post: &str, members: usize) -> Vec<String> {
        let flag =
            |n| self.forum.add_report(&self.forum.add_member(&format!("flagger_{post}_{n}")), post, true);
        (0..members).map(flag).collect()
    }

    /// The first word of each write, such as "flag lock message".
    fn writes(&self) -> String {
        let writes = self.forum.writes();
        writes.iter().filter_map(|line| line.split(' ').next()).collect::<Vec<_>>().join(" ")
    }
}
