//! What Anteroom says of a server is what the server shows. A promise about a trap holds wherever the platform
//! has that trap, and names the platforms that must have it, so that it cannot pass by never meeting one.

use super::{Reported, Setting, on_every_server};
use anteroom_desk::{AlertKind, DecideRequest, Event, ProblemKind, Resolution, StepState};
use anteroom_engine::capabilities::Hold;
use anteroom_engine::model::{Approval, SanctionKind};
use anteroom_engine::outcome::Outcome;
use anteroom_engine::plan::{Intent, StepKind};
use anteroom_tests::stand_in::{Fault, Response};
use chrono::TimeDelta;
use serde_json::json;

on_every_server!(
    dealings_that_cannot_be_seen_are_never_taken_for_none,
    what_only_looks_like_standing_protects_no_spammer,
    a_penalty_by_the_platform_is_nobodys_and_an_approval_ends_it,
    a_sanction_whose_reply_was_lost_is_ours_to_undo,
    a_rejection_that_the_server_ignores_is_not_done,
    a_refused_step_strands_nothing_that_does_not_depend_on_it,
    an_author_is_told_once_a_refused_hold_goes_through,
    a_refused_automatic_hold_comes_before_a_person_once,
    a_message_names_only_the_posts_that_were_held,
    an_automatic_sanction_that_was_refused_can_be_sent_again,
    letting_somebody_join_does_not_trust_them,
    a_hold_that_its_author_undoes_comes_back_and_says_so,
    a_preview_says_who_can_read_every_word,
    nothing_addressed_to_one_person_becomes_public,
    one_refusal_of_a_good_token_stops_nothing,
    a_token_that_stays_refused_pauses_the_community_and_is_still_tried,
    an_exhausted_allowance_holds_up_only_its_own_calls,
    a_rewrite_by_a_newcomer_who_passed_the_gate_comes_back,
);

impl Setting {
    /// Whether the trap was sprung, which it must be on these platforms.
    fn trapped(&self, sprung: bool, platforms: &[&str]) -> bool {
        assert!(sprung || !platforms.contains(&self.can.platform.as_str()), "the stand-in lacks this trap");
        sprung
    }

    /// Lets the background loop run for some minutes, with nobody asking for a sync.
    async fn minutes_pass(&self, minutes: u32) {
        for _ in 0..minutes {
            self.host.clock.advance(TimeDelta::seconds(61));
            self.host.run_due().await.unwrap();
        }
    }

    async fn problem(&self) -> Option<ProblemKind> {
        let community = self.host.overview().await.unwrap().communities.remove(0);
        community.sync.unwrap().problem.map(|problem| problem.kind)
    }

    fn sanctions(&self) -> impl Iterator<Item = SanctionKind> {
        use SanctionKind::*;
        [Warn, Limit, Silence, Ban, Suspend].into_iter().filter(|kind| self.can.can((*kind).into()))
    }
}

async fn dealings_that_cannot_be_seen_are_never_taken_for_none(s: Setting) {
    let (reporters, account) = (s.with_autopilot().await, s.server.add_stranger("potter"));
    if !s.trapped(s.server.deal_unseen(&account), &["Mastodon", "Lemmy"]) {
        return;
    }
    s.floods(&account, &reporters);
    s.sync().await;
    s.sync().await;
    let view = s.host.case_of(s.community, &account).await;
    assert_ne!(view.account.dealings, Some(false));
    assert_ne!(view.case.unwrap().assessment.unwrap().outcome, Outcome::Suspend);
    assert_eq!(s.server.writes(), Vec::<String>::new());
}

async fn what_only_looks_like_standing_protects_no_spammer(s: Setting) {
    let (reporters, account) = (s.with_autopilot().await, s.server.add_stranger("deals"));
    s.host.set(s.community, &["autopilot.suspend=false"]).await;
    if !s.trapped(s.server.fake_standing(&account), &["Mastodon", "Lemmy", "Discourse"]) {
        return;
    }
    s.floods(&account, &reporters);
    s.sync().await;
    s.sync().await;
    let view = s.host.case_of(s.community, &account).await;
    assert_eq!((view.account.dealings, view.account.approval), (Some(false), Approval::Unapproved));
    assert_eq!(view.case.unwrap().assessment.unwrap().outcome, Outcome::Suspend);
}

async fn a_penalty_by_the_platform_is_nobodys_and_an_approval_ends_it(s: Setting) {
    let (newcomer, post) = s.newcomer_replies().await;
    if !s.trapped(s.server.platform_penalises(&newcomer), &["Discourse"]) {
        return;
    }
    s.sync().await;
    assert!(s.server.is_sanctioned(&newcomer));
    let why = s.host.case_of(s.community, &newcomer).await.case.unwrap().why;
    assert!(why.contains("by itself"), "{why}");
    s.host.act(s.community, &newcomer, Intent::Approve).await;
    assert_eq!(s.host.outbox().await.unwrap(), []);
    assert!(!s.server.is_sanctioned(&newcomer) && s.server.is_public(&post));
}

async fn a_sanction_whose_reply_was_lost_is_ours_to_undo(s: Setting) {
    for kind in s.sanctions().filter(|kind| s.can.can_undo((*kind).into())) {
        let account = s.server.add_stranger(&format!("rude_{}", kind.words().2));
        let post = s.server.add_post(&account, Some(&s.topic), "Only a fool would grow tomatoes here.");
        s.server.add_report(&s.member, &post, false);
        s.sync().await;
        let decision = s.decide(&account, Intent::Sanction { sanction: kind, text: "Be kind.".into() }).await;
        let mut fault = Some(Fault::LoseReply);
        s.server.wire().set_faults(move |request| fault.take_if(|_| super::changes_something(request)));
        s.host.clock.advance(TimeDelta::seconds(61));
        s.host.send(None).await.unwrap();
        assert_eq!(s.host.outbox().await.unwrap()[0].delivery.as_ref().unwrap().state, StepState::Unsure);
        s.sync().await;
        assert_eq!(s.host.outbox().await.unwrap(), []);
        assert!(s.host.case_of(s.community, &account).await.account.sanctions[0].ours, "{kind:?}");
        s.host.undo(decision).await.unwrap();
        s.sync().await;
        assert!(!s.server.is_sanctioned(&account), "{kind:?}");
        assert_eq!(s.host.case_of(s.community, &account).await.account.sanctions, []);
    }
    s.assert_nothing_was_done_twice();
}

async fn a_rejection_that_the_server_ignores_is_not_done(s: Setting) {
    let suspect = s.server.add_undeletable_sign_up("seo");
    s.trapped(suspect.is_some(), &["Discourse"]);
    let Some(suspect) = suspect else { return };
    s.sync().await;
    s.host.act(s.community, &suspect, Intent::RejectSignUp).await;
    let deleted = s.server.is_admitted(&suspect).is_none();
    assert_eq!(s.host.stopped().await.is_none(), deleted);
}

async fn a_refused_step_strands_nothing_that_does_not_depend_on_it(s: Setting) {
    let Reported { account, post, report } = s.stranger_is_reported().await;
    let second = s.server.add_post(&account, Some(&s.topic), "Cheap handbags too, while they last");
    let second_report = s.server.add_report(&s.server.add_member("rita"), &second, true);
    s.sync().await;
    let removes = s.can.can(StepKind::RemovePost);
    assert!(s.server.refuse_writes_on(Some(if removes { &post } else { &report })));
    s.host.act(s.community, &account, if removes { Intent::Spam } else { Intent::Dismiss }).await;
    s.minutes_pass(3).await;
    let stopped = s.host.stopped().await.unwrap();
    assert_eq!(stopped.state, StepState::Failed);
    assert!(s.server.is_open(&report), "what it reports is still up");
    assert!(if removes { !s.server.is_public(&second) } else { !s.server.is_open(&second_report) });

    s.server.refuse_writes_on(None);
    s.host.resolve_step(stopped.id, Resolution::Send).await.unwrap();
    s.sync().await;
    assert!(!s.server.is_open(&report));
    assert_eq!(s.host.outbox().await.unwrap(), []);
}

async fn an_author_is_told_once_a_refused_hold_goes_through(s: Setting) {
    let (newcomer, post) = s.newcomer_replies().await;
    if !s.can.can(StepKind::HoldPost) {
        return assert_eq!(s.can.hold, Hold::FlagOnly);
    }
    s.server.refuse_writes_on(Some(&post));
    s.host.act(s.community, &newcomer, Intent::Hold).await;
    s.sync().await;
    assert_eq!(s.server.messages_to(&newcomer).len(), 0, "nothing is held yet");
    s.server.refuse_writes_on(None);
    s.host.resolve_step(s.host.stopped().await.unwrap().id, Resolution::Send).await.unwrap();
    s.sync().await;
    assert_eq!((s.server.is_public(&post), s.server.messages_to(&newcomer).len()), (false, 1));
}

async fn a_refused_automatic_hold_comes_before_a_person_once(s: Setting) {
    let (_, post) = s.newcomer_replies().await;
    if !s.can.can(StepKind::HoldPost) {
        return assert_eq!(s.can.hold, Hold::FlagOnly);
    }
    s.server.refuse_writes_on(Some(&post));
    s.host.set(s.community, &["autopilot.hold=true"]).await;
    s.minutes_pass(6).await;
    let journal = s.host.journal(Default::default()).await.unwrap();
    assert_eq!(journal.iter().filter(|entry| entry.automatic).count(), 1);
    assert_eq!(s.host.stopped().await.unwrap().state, StepState::Failed);
}

async fn a_message_names_only_the_posts_that_were_held(s: Setting) {
    let (newcomer, refused) = s.newcomer_replies().await;
    if !s.can.can(StepKind::HoldPost) {
        return assert_eq!(s.can.hold, Hold::FlagOnly);
    }
    s.server.add_post(&newcomer, Some(&s.topic), "Shade cloth helped me too.");
    s.sync().await;
    s.server.refuse_writes_on(Some(&refused));
    s.host.act(s.community, &newcomer, Intent::Hold).await;
    s.minutes_pass(3).await;
    let told = s.server.messages_to(&newcomer).concat();
    assert!(told.contains("Shade cloth") && !told.contains("too much water"), "{told}");
}

async fn an_automatic_sanction_that_was_refused_can_be_sent_again(s: Setting) {
    let (reporters, spammer) = (s.with_autopilot().await, s.server.add_stranger("deals"));
    if !s.can.can(StepKind::RemovePost) {
        return assert_eq!(s.can.hold, Hold::FlagOnly);
    }
    s.floods(&spammer, &reporters);
    let mut refusal = Some(Fault::Instead(Response::json(400, json!({"error": "no", "errors": ["No"]}))));
    s.server.wire().set_faults(move |request| refusal.take_if(|_| super::changes_something(request)));
    s.sync().await;
    s.minutes_pass(5).await;
    assert!(!s.server.is_sanctioned(&spammer));
    s.host.resolve_step(s.host.stopped().await.unwrap().id, Resolution::Send).await.unwrap();
    s.sync().await;
    assert!(s.server.is_sanctioned(&spammer));
    assert_eq!(s.host.outbox().await.unwrap(), []);
}

async fn letting_somebody_join_does_not_trust_them(s: Setting) {
    let Some(applicant) = s.server.add_sign_up("fern", "I grow ferns") else {
        return assert!(!s.can.can(StepKind::ApproveSignUp));
    };
    s.sync().await;
    assert_eq!(s.host.case_of(s.community, &applicant).await.account.protections, Vec::<String>::new());
    s.host.act(s.community, &applicant, Intent::Approve).await;
    assert_eq!(s.server.is_admitted(&applicant), Some(true));
    s.server.add_post(&applicant, Some(&s.topic), "Fern food, half price this week only");
    s.sync().await;
    assert_eq!(s.host.case_of(s.community, &applicant).await.case.unwrap().exposed, 1);
}

async fn a_hold_that_its_author_undoes_comes_back_and_says_so(s: Setting) {
    s.host.set(s.community, &["autopilot.hold=true"]).await;
    let (newcomer, post) = s.newcomer_replies().await;
    s.host
        .snooze(DecideRequest::new(s.community, newcomer.as_str(), Intent::Hold).targets, Some(24.0))
        .await
        .unwrap();
    if !s.trapped(s.can.can(StepKind::HoldPost) && s.server.author_undoes_hold(&post), &["Discourse"]) {
        return;
    }
    s.sync().await;
    assert_eq!(s.queued().await, [newcomer.as_str()]);
    let view = s.host.case_of(s.community, &newcomer).await;
    assert!(view.case.unwrap().why.contains("The author undid a hold"));
    assert_eq!(view.account.approval, Approval::Unapproved);
    s.host.act(s.community, &newcomer, Intent::Hold).await;
    assert!(!s.server.is_public(&post));
}

async fn a_preview_says_who_can_read_every_word(s: Setting) {
    let (newcomer, _) = s.newcomer_replies().await;
    let sanctions = s.sanctions().map(|sanction| Intent::Sanction { sanction, text: "Be kind.".into() });
    let mut worded = 0;
    for intent in sanctions.chain([Intent::Hold, Intent::Approve]) {
        let targets = DecideRequest::new(s.community, newcomer.as_str(), intent.clone()).targets;
        for step in s.host.preview(targets, intent.clone()).await.unwrap().steps {
            let says = step.side_effects.iter().any(|effect| effect.contains("can be read by"));
            assert!(says || step.text.is_none(), "{step:?}");
            worded += u32::from(step.text.is_some());
        }
        if intent == Intent::Hold && s.can.can(StepKind::HoldPost) {
            s.host.act(s.community, &newcomer, intent).await;
        }
    }
    assert!(worded >= 2);
}

async fn nothing_addressed_to_one_person_becomes_public(s: Setting) {
    for kind in s.sanctions() {
        let account = s.server.add_newcomer(&format!("rude_{}", kind.words().2));
        s.server.add_post(&account, Some(&s.topic), "Only a fool would grow tomatoes here.");
        s.sync().await;
        if s.can.can(StepKind::HoldPost) {
            s.host.act(s.community, &account, Intent::Hold).await;
        }
        let text = "Rosalind complained about you.".to_owned();
        s.host.act(s.community, &account, Intent::Sanction { sanction: kind, text }).await;
    }
    assert_eq!(s.host.outbox().await.unwrap(), []);
    let public = s.server.words_anyone_can_read().unwrap().join("\n");
    assert!(!public.contains("Rosalind") && !public.contains("thank you for posting"), "{public}");
}

async fn one_refusal_of_a_good_token_stops_nothing(s: Setting) {
    let Reported { account, .. } = s.stranger_is_reported().await;
    s.decide(&account, Intent::Spam).await;
    let mut events = s.host.subscribe();
    assert!(s.server.refuse_token(true));
    s.minutes_pass(1).await;
    assert_eq!(s.problem().await, Some(ProblemKind::ServerError));
    s.server.refuse_token(false);
    s.minutes_pass(8).await;
    assert!(s.server.is_sanctioned(&account));
    assert_eq!(s.problem().await, None);
    let mut events = std::iter::from_fn(|| events.try_recv().ok());
    assert!(
        !events.any(|event| matches!(event, Event::Alert { alert } if alert.kind == AlertKind::SignedOut))
    );
}

async fn a_token_that_stays_refused_pauses_the_community_and_is_still_tried(s: Setting) {
    s.server.refuse_token(true);
    s.minutes_pass(20).await;
    assert_eq!(s.problem().await, Some(ProblemKind::SignedOut));
    s.server.refuse_token(false);
    s.minutes_pass(31).await;
    assert_eq!(s.problem().await, None);
}

async fn an_exhausted_allowance_holds_up_only_its_own_calls(s: Setting) {
    let Reported { account, .. } = s.stranger_is_reported().await;
    let (newcomer, _) = s.newcomer_replies().await;
    if s.can.can(StepKind::HoldPost) {
        s.host.act(s.community, &newcomer, Intent::Hold).await;
    }
    if !s.trapped(s.server.exhaust_side_allowance(), &["Mastodon", "Lemmy"]) {
        return;
    }
    // The poll and the notice meet the limit first.
    s.decide(&newcomer, Intent::Approve).await;
    s.minutes_pass(2).await;
    s.decide(&account, Intent::Spam).await;
    s.minutes_pass(2).await;
    assert!(s.server.is_sanctioned(&account));
}

async fn a_rewrite_by_a_newcomer_who_passed_the_gate_comes_back(s: Setting) {
    s.host
        .set(
            s.community,
            &["approval.enabled=false", "gate.min_account_age_days=1", "gate.check_reputation=false"],
        )
        .await;
    let newcomer = s.server.add_newcomer("sleeper");
    s.sync().await;
    s.host.clock.advance(TimeDelta::days(2));
    let post = s.server.add_post(&newcomer, Some(&s.topic), "Mine did that from too mcuh water.");
    s.sync().await;
    s.server.edit_post(&post, "Mine did that from too much water.");
    s.sync().await;
    assert_eq!(s.queued().await, Vec::<String>::new());
    s.host.clock.advance(TimeDelta::days(12));
    s.server.edit_post(&post, "Homework done for you overnight, just ask");
    s.sync().await;
    assert_eq!(s.host.case_of(s.community, &newcomer).await.case.unwrap().pending, 1);
}
