//! From a newcomer's first post to their approval.

use super::{Setting, on_every_server};
use anteroom_engine::capabilities::Hold;
use anteroom_engine::model::Approval;
use anteroom_engine::plan::{ConflictKind, Intent, StepKind};
use anteroom_engine::verdict::Reason;

on_every_server!(
    what_was_there_before_connecting_is_history,
    a_hold_is_only_a_suggestion_until_someone_accepts_it,
    a_held_post_comes_back_in_place_with_one_notice,
    the_autopilot_holds_and_tells_an_author_once,
    a_post_edited_after_the_decision_is_shown_again,
    a_colleagues_removal_is_never_overturned,
    two_copies_release_each_others_holds_and_write_once,
    a_link_edited_in_after_approval_comes_back_for_review,
    a_sign_up_can_be_admitted_or_rejected,
    approvals_close_together_give_a_thread_one_notice,
    a_spammer_whom_a_colleague_has_let_in_is_not_sanctioned,
    a_notice_that_quotes_a_post_goes_when_the_post_does,
);

async fn what_was_there_before_connecting_is_history(s: Setting) {
    s.server.add_post(&s.member, Some(&s.topic), "One more thought on this, a week later.");
    s.sync().await;
    assert_eq!(s.queued().await, Vec::<String>::new());
    assert_eq!(s.host.case_of(s.community, &s.member).await.account.approval, Approval::Approved);
    assert_eq!(s.server.writes(), Vec::<String>::new());
}

async fn a_hold_is_only_a_suggestion_until_someone_accepts_it(s: Setting) {
    let (newcomer, post) = s.newcomer_replies().await;
    assert_eq!(s.queued().await, [newcomer.as_str()]);
    s.server.wire().go_offline().await;
    let view = s.host.case_of(s.community, &newcomer).await;
    let case = view.case.unwrap();
    assert_eq!((case.held, case.exposed), (0, 1));
    assert!(case.why.contains("still public"), "{}", case.why);
    assert!(view.threads[0].entries.iter().any(|entry| entry.id == s.topic), "the thread reads offline");
    assert!(s.server.is_public(&post));
    assert_eq!(s.server.writes(), Vec::<String>::new());
}

async fn a_held_post_comes_back_in_place_with_one_notice(s: Setting) {
    let (newcomer, post) = s.newcomer_replies().await;
    if s.can.hold == Hold::AfterPublication {
        s.host.act(s.community, &newcomer, Intent::Hold).await;
        assert!(!s.server.is_public(&post));
        assert!(s.server.messages_to(&newcomer)[0].contains("A moderator did this"));
        s.server.appeal(&newcomer, "I am a real gardener, honestly.");
        s.sync().await;
        let view = s.host.case_of(s.community, &newcomer).await;
        assert_eq!(view.appeals[0].text, "I am a real gardener, honestly.");
        assert_eq!(view.case.unwrap().held, 1);
    }
    let approval = s.host.act(s.community, &newcomer, Intent::Approve).await;
    s.sync().await;
    assert!(s.server.is_public(&post));
    assert_eq!(s.server.notices().len(), 1);
    assert_eq!(s.queued().await, Vec::<String>::new());
    s.assert_nothing_was_done_twice();

    s.host.undo(approval).await.unwrap();
    s.sync().await;
    assert_eq!(s.server.notices().len(), 0);
    assert_eq!(s.server.is_public(&post), !s.can.can_undo(StepKind::ReleasePost));
    assert_eq!(s.queued().await, [newcomer]);
}

async fn the_autopilot_holds_and_tells_an_author_once(s: Setting) {
    s.host.set(s.community, &["autopilot.hold=true"]).await;
    let (newcomer, first) = s.newcomer_replies().await;
    let second = s.server.add_post(&newcomer, Some(&s.topic), "Shade cloth helped me too, by the way.");
    s.sync().await;
    let holds = s.can.hold == Hold::AfterPublication;
    assert_eq!([s.server.is_public(&first), s.server.is_public(&second)], [!holds; 2]);
    assert_eq!(s.server.messages_to(&newcomer).len(), usize::from(holds));
    let names_the_post = |told: &String| told.contains("A rule did this") && told.contains("too much water");
    assert!(s.server.messages_to(&newcomer).iter().all(names_the_post));
    assert!(s.server.is_public(&s.topic));
}

async fn a_post_edited_after_the_decision_is_shown_again(s: Setting) {
    let (newcomer, post) = s.newcomer_replies().await;
    if !s.can.can(StepKind::HoldPost) {
        return assert_eq!(s.can.hold, Hold::FlagOnly);
    }
    s.decide(&newcomer, Intent::Hold).await;
    s.server.edit_post(&post, "Now it says something quite different.");
    s.sync().await;
    let stopped = s.host.stopped().await.unwrap();
    assert_eq!(stopped.conflict.unwrap().kind, ConflictKind::PostEdited);
    let view = s.host.case_of(s.community, &newcomer).await;
    let shown = view.threads[0].entries.iter().find(|entry| entry.id == post).unwrap();
    assert!(shown.post.as_ref().unwrap().html.contains("quite different"));
}

async fn a_colleagues_removal_is_never_overturned(s: Setting) {
    let (newcomer, post) = s.newcomer_replies().await;
    if !s.can.can(StepKind::HoldPost) {
        return assert_eq!(s.can.hold, Hold::FlagOnly);
    }
    s.host.act(s.community, &newcomer, Intent::Hold).await;
    s.decide(&newcomer, Intent::Approve).await;
    s.server.colleague_removes(&post);
    s.sync().await;
    let stopped = s.host.stopped().await.unwrap();
    assert_eq!(stopped.conflict.unwrap().kind, ConflictKind::WouldOverturn);
    assert!(s.host.resolve_step(stopped.id, anteroom_desk::Resolution::Send).await.is_err());
    s.host.resolve_step(stopped.id, anteroom_desk::Resolution::Skip).await.unwrap();
    s.sync().await;
    assert!(!s.server.is_public(&post));
    assert_eq!(s.server.notices(), Vec::<String>::new());
    assert_eq!(s.host.outbox().await.unwrap(), []);
}

async fn two_copies_release_each_others_holds_and_write_once(s: Setting) {
    let (colleague, theirs) = s.colleague().await;
    let (newcomer, post) = s.newcomer_replies().await;
    colleague.settle(theirs).await;
    let holds = s.can.can(StepKind::HoldPost);
    if holds {
        s.decide(&newcomer, Intent::Hold).await;
        colleague.decide_on(theirs, &newcomer, Intent::Hold).await;
        s.sync().await;
        colleague.settle(theirs).await;
    }
    s.host.set(s.community, &["autopilot.hold=true"]).await;
    colleague.act(theirs, &newcomer, Intent::Approve).await;
    s.sync().await;
    if holds {
        assert_eq!(s.host.case_of(s.community, &newcomer).await.account.approval, Approval::Approved);
    } else {
        s.host.act(s.community, &newcomer, Intent::Approve).await;
    }
    assert!(s.server.is_public(&post));
    assert_eq!(s.server.messages_to(&newcomer).len(), usize::from(holds));
    assert_eq!(s.server.notices().len(), 1);
    assert_eq!(s.queued().await, Vec::<String>::new());
}

async fn a_link_edited_in_after_approval_comes_back_for_review(s: Setting) {
    let (newcomer, post) = s.newcomer_replies().await;
    s.host.act(s.community, &newcomer, Intent::Approve).await;
    s.host.clock.advance(chrono::TimeDelta::days(2));
    s.server.edit_post(&post, "Mine did that too. See https://pills.example/offer");
    s.sync().await;
    assert_eq!(
        s.host.case_of(s.community, &newcomer).await.case.unwrap().reasons,
        [Reason::EditedAfterApproval]
    );
    assert!(s.server.is_public(&post));
}

async fn a_sign_up_can_be_admitted_or_rejected(s: Setting) {
    let Some(welcome) = s.server.add_sign_up("april", "I grow beans") else {
        return assert!(!s.can.can(StepKind::ApproveSignUp));
    };
    let unwelcome = s.server.add_sign_up("seo", "Best backlinks").unwrap();
    s.sync().await;
    assert!(s.host.case_of(s.community, &welcome).await.case.unwrap().sign_up);
    s.host.act(s.community, &welcome, Intent::Approve).await;
    s.host.act(s.community, &unwelcome, Intent::Spam).await;
    s.sync().await;
    assert_eq!((s.server.is_admitted(&welcome), s.server.is_admitted(&unwelcome)), (Some(true), None));
    assert_eq!(s.queued().await, Vec::<String>::new());
}

async fn a_spammer_whom_a_colleague_has_let_in_is_not_sanctioned(s: Setting) {
    let (colleague, theirs) = s.colleague().await;
    let (newcomer, post) = s.newcomer_replies().await;
    if !s.can.can(StepKind::HoldPost) {
        return assert_eq!(s.can.hold, Hold::FlagOnly);
    }
    s.host.act(s.community, &newcomer, Intent::Hold).await;
    s.decide(&newcomer, Intent::Spam).await;
    colleague.settle(theirs).await;
    colleague.act(theirs, &newcomer, Intent::Approve).await;
    s.sync().await;
    assert_eq!(s.host.stopped().await.unwrap().conflict.unwrap().kind, ConflictKind::ColleagueActed);
    assert!(s.server.is_public(&post) && !s.server.is_sanctioned(&newcomer));
}

async fn a_notice_that_quotes_a_post_goes_when_the_post_does(s: Setting) {
    s.host.set(s.community, &["approval.notice=full_text"]).await;
    let (newcomer, _) = s.newcomer_replies().await;
    let quotes = || s.server.notices().iter().filter(|notice| notice.contains("too much water")).count();
    let holds = s.can.can(StepKind::HoldPost);
    if holds {
        s.host.act(s.community, &newcomer, Intent::Hold).await;
    }
    s.host.act(s.community, &newcomer, Intent::Approve).await;
    assert_eq!(quotes(), usize::from(holds));
    s.host.act(s.community, &newcomer, Intent::Spam).await;
    assert_eq!(quotes(), 0);
}

async fn approvals_close_together_give_a_thread_one_notice(s: Setting) {
    let newcomers = ["ash", "birch", "cedar", "damson"].map(|name| s.server.add_newcomer(name));
    for newcomer in &newcomers {
        s.server.add_post(newcomer, Some(&s.topic), &format!("Mine curled too, says number {newcomer}."));
    }
    s.host.clock.advance(chrono::TimeDelta::seconds(5));
    s.server.add_post(&s.member, Some(&s.topic), "It could be the heat as well.");
    s.sync().await;
    for newcomer in newcomers.iter().filter(|_| s.can.can(StepKind::HoldPost)) {
        s.host.act(s.community, newcomer, Intent::Hold).await;
    }
    let links = || s.server.notices().iter().map(|notice| notice.matches("://").count()).collect::<Vec<_>>();

    // Before the first notice has gone out, and after.
    let first = s.decide(&newcomers[0], Intent::Approve).await;
    s.host.act(s.community, &newcomers[1], Intent::Approve).await;
    assert_eq!(links(), [2]);
    let third = s.host.act(s.community, &newcomers[2], Intent::Approve).await;
    assert_eq!(links(), [3]);
    for (decision, left) in [(first, 2), (third, 1)] {
        let kept = s.host.undo(decision).await.unwrap().kept;
        assert!(!kept.concat().contains("notice"), "{kept:?}");
        s.sync().await;
        assert_eq!(links(), [left]);
    }
    s.host.clock.advance(chrono::TimeDelta::hours(1));
    s.host.act(s.community, &newcomers[3], Intent::Approve).await;
    assert_eq!(links(), [1, 1]);
}
