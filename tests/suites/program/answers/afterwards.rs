//! What happens on Mastodon between an answer's steps, and after them.

use super::{Accused, imposing};
use crate::evidence::Scene;
use anteroom_desk::Resolution;
use anteroom_engine::plan::{BrokenRule, ConflictKind, Lifting, Penalty};
use anteroom_tests::stand_in::mastodon::{Mastodon, Version};
use anteroom_tests::stand_in::{Fault, StandIn, TestClock};

/// A member who has been reported for spam.
struct Reported {
    server: Mastodon,
    scene: Scene,
    account: String,
    post: String,
    report: String,
}

impl Reported {
    async fn new() -> Self {
        let clock = TestClock::default();
        let server = Mastodon::start(&clock, Version::V4_6);
        let scene = Scene::on(&clock, &server).await;
        let account = server.add_member("grudge");
        let post = server.add_post(&account, None, "I know where your allotment is.");
        let report = server.add_report(&server.add_member("olive"), &post, true);
        scene.sync().await;
        Self { server, scene, account, post, report }
    }

    fn accused(&self) -> Accused<'_> {
        Accused::new(&self.scene.host, self.scene.community, &self.account)
    }

    /// The report is to be filed under another reason first.
    async fn refile_and_impose(&self, penalty: Penalty) {
        let mut answer = imposing(penalty);
        answer.cite = Some(self.report.as_str().into());
        answer.rule = Some(BrokenRule::Typed("No threats".into()));
        self.accused().answer(&answer).await;
    }

    fn report_again(&self) {
        self.server.add_report(&self.server.add_member("wren"), &self.post, false);
    }

    async fn conflict(&self) -> Option<ConflictKind> {
        Some(self.scene.host.stopped().await?.conflict?.kind)
    }

    async fn resolve(&self, resolution: Resolution) {
        let host = &self.scene.host;
        host.resolve_step(host.stopped().await.unwrap().id, resolution).await.unwrap();
    }
}

#[tokio::test]
async fn a_strike_that_goes_long_after_its_filing_checks_the_account_again() {
    for (penalty, kind) in
        [(Penalty::Limit, ConflictKind::ColleagueActed), (Penalty::Freeze, ConflictKind::NewReports)]
    {
        let it = Reported::new().await;
        it.refile_and_impose(penalty).await;
        it.server
            .wire()
            .set_faults(|request| request.path.ends_with("/action").then_some(Fault::LoseRequest));
        it.scene.host.sync_once(it.scene.community).await;
        assert_eq!(it.server.writes(), [format!("file {}", it.report)]);
        it.server.wire().clear_faults();
        match kind {
            ConflictKind::NewReports => it.report_again(),
            _ => it.server.colleague_resolves(&it.report),
        }
        it.scene.sync().await;
        assert_eq!((it.conflict().await, it.server.mails_to(&it.account)), (Some(kind), 0));
    }
}

#[tokio::test]
async fn a_stopped_filing_is_asked_about_once_and_its_report_is_cited_only_if_it_is_sent() {
    for resolution in [Resolution::Send, Resolution::Skip] {
        let it = Reported::new().await;
        it.refile_and_impose(Penalty::Limit).await;
        it.report_again();
        it.scene.sync().await;
        it.resolve(resolution).await;
        let cited = (resolution == Resolution::Send).then(|| it.report.clone());
        let waiting = format!("{:?}", it.scene.host.outbox().await.unwrap());
        it.scene.sync().await;
        assert_eq!(it.server.reports_cited_to(&it.account), std::slice::from_ref(&cited));
        assert_eq!(waiting.contains("It cites no report"), cited.is_none(), "{waiting}");
    }
}

#[tokio::test]
async fn a_measure_that_was_seen_lifted_is_a_colleagues_when_it_comes_back() {
    for (penalty, lifting) in
        [(Penalty::Freeze, Lifting::Freeze), (Penalty::MarkSensitive, Lifting::SensitiveMark)]
    {
        let it = Reported::new().await;
        let (host, target) = (&it.scene.host, it.accused().target);
        let decision = it.accused().answer(&imposing(penalty)).await.decision.unwrap();
        it.scene.sync().await;
        assert_eq!(host.guidance(target.clone()).await.unwrap().liftings.len(), 1);
        it.server.colleague_restricts(&it.account, false);
        it.report_again();
        it.scene.sync().await;
        assert_eq!(host.guidance(target.clone()).await.unwrap().liftings, []);

        it.server.colleague_restricts(&it.account, true);
        it.server.add_report(&it.server.add_member("fern"), &it.post, false);
        it.scene.sync().await;
        let refusal = host.preview_lifting(target, lifting).await.unwrap_err();
        assert!(refusal.message.contains("never overturns a colleague"), "{refusal}");
        host.undo(decision).await.unwrap();
        it.scene.sync().await;
        assert_eq!(it.conflict().await, Some(ConflictKind::WouldOverturn));
        assert!(it.server.is_frozen(&it.account) && it.server.is_marked_sensitive(&it.account));
    }
}
