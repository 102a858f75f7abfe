//! From a report to a sanction, and back.

use super::{Reported, Setting, on_every_server};
use anteroom_desk::{DecideRequest, ErrorCode, JournalFilter};
use anteroom_engine::outcome::Outcome;
use anteroom_engine::plan::{Intent, StepKind};

on_every_server!(
    spam_is_undone_as_far_as_the_platform_allows,
    dismissing_closes_the_report_and_touches_nothing_else,
    a_report_that_a_colleague_closed_leaves_the_queue,
    the_autopilot_sanctions_a_plain_spammer_and_never_a_member,
    the_autopilot_leaves_a_complaint_to_a_person,
    what_a_colleague_did_through_their_own_copy_is_still_theirs,
    the_autopilot_does_not_redo_what_a_person_took_back,
);

impl Setting {
    pub fn can_undo_spam(&self) -> bool {
        self.can.can_undo(self.can.spam_sanction.unwrap().into())
    }

    /// Three members each report one of three identical posts.
    pub fn floods(&self, account: &str, reporters: &[String]) {
        for reporter in reporters {
            let post =
                self.server.add_post(account, Some(&self.topic), "Double your coins today, ask me how");
            self.server.add_report(reporter, &post, true);
        }
    }

    pub async fn with_autopilot(&self) -> Vec<String> {
        let phrase = r#"reports.phrases=["double your coins today"]"#;
        self.host
            .set(self.community, &["autopilot.suspend=true", "autopilot.accept_none_seen=true", phrase])
            .await;
        ["rita", "oscar", "ines"].map(|name| self.server.add_member(name)).into()
    }
}

async fn spam_is_undone_as_far_as_the_platform_allows(s: Setting) {
    let Reported { account, post, report } = s.stranger_is_reported().await;
    let unconfirmed = s.host.decide(DecideRequest::new(s.community, account.as_str(), Intent::Spam)).await;
    let decision = match s.can_undo_spam() {
        true => unconfirmed.unwrap().decision.unwrap(),
        false => {
            assert_eq!(unconfirmed.unwrap_err().code, ErrorCode::NeedsConfirmation);
            s.decide(&account, Intent::Spam).await
        }
    };
    s.sync().await;
    s.sync().await;
    assert!(s.server.is_sanctioned(&account) && !s.server.is_public(&post) && !s.server.is_open(&report));
    assert!(s.server.is_public(&s.topic));
    assert_eq!(s.queued().await, Vec::<String>::new());
    assert_eq!(s.host.outbox().await.unwrap(), []);

    let undone = s.host.undo(decision).await;
    if !s.can_undo_spam() {
        return assert_eq!(undone.unwrap_err().code, ErrorCode::CannotUndo);
    }
    s.sync().await;
    assert!(!s.server.is_sanctioned(&account) && s.server.is_public(&post));
    assert_eq!(s.server.is_open(&report), s.can.can_undo(StepKind::ResolveReport));
    assert_eq!(undone.unwrap().kept.is_empty(), s.can.can_undo(StepKind::ResolveReport));
    assert_eq!(s.host.outbox().await.unwrap(), []);
}

async fn dismissing_closes_the_report_and_touches_nothing_else(s: Setting) {
    let Reported { account, post, report } = s.stranger_is_reported().await;
    s.host.act(s.community, &account, Intent::Dismiss).await;
    assert!(!s.server.is_open(&report) && s.server.is_public(&post) && !s.server.is_sanctioned(&account));
    assert_eq!(s.server.writes().len(), 1);
}

async fn a_report_that_a_colleague_closed_leaves_the_queue(s: Setting) {
    let report = s.server.add_report(&s.server.add_member("rita"), &s.topic, false);
    s.sync().await;
    assert_eq!(s.queued().await, [s.member.as_str()]);
    s.server.colleague_resolves(&report);
    s.sync().await;
    assert_eq!(s.queued().await, Vec::<String>::new());
}

async fn the_autopilot_sanctions_a_plain_spammer_and_never_a_member(s: Setting) {
    let (reporters, spammer) = (s.with_autopilot().await, s.server.add_stranger("deals"));
    s.floods(&spammer, &reporters);
    s.floods(&s.member, &reporters);
    s.sync().await;
    s.sync().await;
    assert_eq!(s.server.is_sanctioned(&spammer), s.can_undo_spam());
    assert!(!s.server.is_sanctioned(&s.member));
    let member = s.host.case_of(s.community, &s.member).await.case.unwrap();
    assert_eq!(member.assessment.unwrap().outcome, Outcome::Protected);

    let away = s.host.journal(JournalFilter { unreviewed: true, ..JournalFilter::default() }).await.unwrap();
    assert_eq!(away.len(), usize::from(s.can_undo_spam()));
    if let Some(entry) = away.first() {
        assert!(entry.subjects[0].why.as_ref().unwrap().contains("double your coins today"));
        s.host.undo(entry.decision).await.unwrap();
        s.sync().await;
        s.floods(&spammer, &["una", "theo"].map(|name| s.server.add_member(name)));
        s.sync().await;
        assert!(!s.server.is_sanctioned(&spammer), "an undo keeps the autopilot off the account");
    }
}

async fn the_autopilot_leaves_a_complaint_to_a_person(s: Setting) {
    let (reporters, spammer) = (s.with_autopilot().await, s.server.add_stranger("deals"));
    s.floods(&spammer, &reporters);
    let threat = s.server.add_post(&spammer, Some(&s.topic), "I know where your allotment is.");
    s.server.add_report(&s.member, &threat, false);
    s.sync().await;
    let view = s.host.case_of(s.community, &spammer).await;
    let sanctions =
        view.choices.iter().filter(|choice| choice.main && matches!(choice.intent, Intent::Sanction { .. }));
    // Where reports carry no category, none is known to be a complaint.
    assert_eq!(
        sanctions.count(),
        usize::from(view.reports.iter().any(|report| report.category != "unspecified"))
    );
    assert_eq!(s.queued().await, [spammer.as_str()]);
    assert_eq!(s.server.writes(), Vec::<String>::new());
}

async fn the_autopilot_does_not_redo_what_a_person_took_back(s: Setting) {
    let spammer = s.server.add_stranger("deals");
    s.floods(&spammer, &["una", "theo"].map(|name| s.server.add_member(name)));
    s.sync().await;
    let decision = s.decide(&spammer, Intent::Spam).await;
    let approved = s
        .host
        .preview(DecideRequest::new(s.community, spammer.as_str(), Intent::Approve).targets, Intent::Approve)
        .await;
    assert_eq!(approved.is_ok(), s.can_undo_spam(), "approving cannot call off a deletion");
    s.with_autopilot().await;
    s.host.undo(decision).await.unwrap();
    s.sync().await;
    assert_eq!(s.server.writes(), Vec::<String>::new());
}

async fn what_a_colleague_did_through_their_own_copy_is_still_theirs(s: Setting) {
    let (colleague, theirs) = s.colleague().await;
    let Reported { account, post, .. } = s.stranger_is_reported().await;
    colleague.settle(theirs).await;
    colleague.act(theirs, &account, Intent::Spam).await;
    s.sync().await;
    for intent in [Intent::ApprovePost { post: post.as_str().into() }, Intent::Spam, Intent::Approve] {
        // Refused here or stopped there; either way nothing may come back.
        s.host.decide(DecideRequest::new(s.community, account.as_str(), intent)).await.ok();
        s.sync().await;
    }
    assert!(s.server.is_sanctioned(&account) && !s.server.is_public(&post));
}
