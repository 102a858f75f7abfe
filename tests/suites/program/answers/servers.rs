//! Answers on every stand-in server, through a network that loses replies.

use super::{Accused, imposing, kinds};
use crate::conformance::{Setting, changes_something};
use anteroom_desk::Resolution;
use anteroom_engine::plan::{Answer, ConflictKind, Length, Lifting, Penalty, StepKind};
use anteroom_tests::stand_in::{Fault, Kind};
use chrono::TimeDelta;
use std::collections::BTreeSet;

const REASON: &str = "Threats are not welcome here.";

struct Threat {
    account: String,
    post: String,
    report: String,
}

async fn threat(s: &Setting) -> Threat {
    let account = s.server.add_newcomer("grudge");
    let post = s.server.add_post(&account, Some(&s.topic), "I know where your allotment is.");
    let report = s.server.add_report(&s.member, &post, false);
    s.sync().await;
    Threat { account, post, report }
}

/// Every write is applied, and the reply to each first try is lost.
async fn send_losing_replies(s: &Setting) {
    let mut seen = BTreeSet::new();
    s.server.wire().set_faults(move |request| {
        let first_try =
            changes_something(request) && seen.insert((request.method.clone(), request.path.clone()));
        first_try.then_some(Fault::LoseReply)
    });
    for _ in 0..40 {
        s.host.clock.advance(TimeDelta::seconds(61));
        s.host.sync_once(s.community).await;
        if s.host.outbox().await.unwrap().is_empty() {
            return s.server.wire().clear_faults();
        }
    }
    panic!("the outbox does not drain: {:#?}", s.host.outbox().await);
}

async fn a_threat_is_answered_once_and_undone(kind: Kind) {
    let s = Setting::on(kind).await;
    let threat = threat(&s).await;
    let accused = Accused::new(&s.host, s.community, &threat.account);
    let (options, removes) = (accused.options().await, s.can.can(StepKind::RemovePost));
    assert_eq!(
        (options.no_removal.is_none(), options.suggested.remove.len()),
        (removes, usize::from(removes))
    );
    let sanction = options.penalties.iter().find(|it| it.penalty.sanction() == s.can.spam_sanction).unwrap();
    let mut answer = options.suggested.clone();
    (answer.penalty, answer.reason) = (Some(sanction.penalty), REASON.into());
    answer.length = if sanction.timed { Length::Days(7) } else { Length::Usual };
    answer.lock_threads = options.lock_threads.iter().map(|lock| lock.id.as_str().into()).collect();
    let planned = accused.preview(&answer).await.unwrap();
    assert!(!planned.readers.is_empty(), "it does not say who can read the reason");
    assert!(!planned.readers.concat().contains("anyone"), "{:?}", planned.readers);

    let ends = sanction.timed.then(|| s.host.clock.now() + TimeDelta::days(7));
    let decision = accused.answer(&answer).await.decision.unwrap();
    send_losing_replies(&s).await;
    assert!(s.server.is_sanctioned(&threat.account) && !s.server.is_open(&threat.report));
    assert!(!s.server.is_public(&threat.post));
    assert_eq!(s.server.sanction_ends(&threat.account), ends);
    assert_eq!(s.server.is_locked(&s.topic), !answer.lock_threads.is_empty());
    if s.can.can(StepKind::SendMessage) {
        let messages = s.server.messages_to(&threat.account);
        assert!(matches!(&messages[..], [only] if only.contains(REASON)), "{messages:?}");
    }
    assert!(!s.server.words_anyone_can_read().unwrap_or_default().concat().contains(REASON));
    s.assert_nothing_was_done_twice();
    assert_eq!(s.queued().await, [""; 0]);

    if planned.preview.destroys {
        return assert!(s.host.undo(decision).await.is_err());
    }
    s.host.undo(decision).await.unwrap();
    send_losing_replies(&s).await;
    assert!(!s.server.is_sanctioned(&threat.account) && !s.server.is_locked(&s.topic));
    assert!(s.server.is_public(&threat.post));
    assert_eq!(s.server.is_open(&threat.report), s.can.can(StepKind::ReopenReport));
}

async fn without_a_sanction_they_are_written_to_once_where_that_is_possible(kind: Kind) {
    let s = Setting::on(kind).await;
    let threat = threat(&s).await;
    let accused = Accused::new(&s.host, s.community, &threat.account);
    let mut answer = Answer::default();
    (answer.remove, answer.reason) = (vec![threat.post.as_str().into()], REASON.into());
    if !s.can.can(StepKind::RemovePost) {
        assert!(accused.refusal(&answer).await.contains("remove a single post"));
        answer.remove.clear();
        return assert!(accused.refusal(&answer).await.contains("no way to get a reason to them"));
    }
    accused.answer(&answer).await;
    send_losing_replies(&s).await;
    let messages = s.server.messages_to(&threat.account);
    assert!(matches!(&messages[..], [only] if only.contains(REASON)), "{messages:?}");
    assert!(!s.server.is_public(&threat.post) && !s.server.is_sanctioned(&threat.account));
}

async fn an_answer_stops_when_a_colleague_has_dealt_with_the_report(kind: Kind) {
    let s = Setting::on(kind).await;
    let threat = threat(&s).await;
    let accused = Accused::new(&s.host, s.community, &threat.account);
    accused.answer(&imposing(s.can.spam_sanction.unwrap().into())).await;
    s.server.colleague_resolves(&threat.report);
    s.sync().await;
    assert_eq!(s.host.stopped().await.unwrap().conflict.unwrap().kind, ConflictKind::ColleagueActed);
    assert!(!s.server.is_sanctioned(&threat.account));
}

macro_rules! on_every_server {
    ($($promise:ident),*) => {$(
        mod $promise {
            on_every_server!(@test $promise: mastodon_4_3 Mastodon43, mastodon_4_6 Mastodon46, gotosocial GoToSocial,
                lemmy Lemmy, lemmy_1_0 Lemmy1, old_discourse OldDiscourse, new_discourse NewDiscourse);
        }
    )*};
    (@test $promise:ident: $($name:ident $kind:ident),*) => {$(
        #[tokio::test]
        async fn $name() {
            super::$promise(super::Kind::$kind).await;
        }
    )*};
}

on_every_server!(
    a_threat_is_answered_once_and_undone,
    without_a_sanction_they_are_written_to_once_where_that_is_possible,
    an_answer_stops_when_a_colleague_has_dealt_with_the_report
);

#[tokio::test]
async fn only_the_moderator_who_locked_a_thread_can_unlock_it() {
    let s = Setting::on(Kind::Lemmy).await;
    let (colleague, theirs) = s.colleague().await;
    let threat = threat(&s).await;
    colleague.settle(theirs).await;
    let (mine, other) = (
        Accused::new(&s.host, s.community, &threat.account),
        Accused::new(&colleague, theirs, &threat.account),
    );
    let mut answer = Answer::default();
    let thread = mine.options().await.lock_threads[0].id.clone();
    answer.lock_threads = vec![thread.as_str().into()];
    mine.answer(&answer).await;
    assert_eq!(mine.options().await.lock_threads, [], "the lock counts before it is sent");
    other.answer(&answer).await;
    s.sync().await;
    colleague.settle(theirs).await;
    colleague.resolve_step(colleague.stopped().await.unwrap().id, Resolution::Send).await.unwrap();
    colleague.settle(theirs).await;

    let lifting = Lifting::ThreadLock { thread: thread.as_str().into() };
    let refusal = colleague.lift_measure(other.target.clone(), lifting.clone(), None).await.unwrap_err();
    assert!(refusal.message.contains("never overturns a colleague"), "{refusal}");
    assert_eq!(
        kinds(&s.host.preview_lifting(mine.target.clone(), lifting.clone()).await.unwrap()),
        ["unlock_thread"]
    );
    s.host.lift_measure(mine.target.clone(), lifting, None).await.unwrap();
    s.sync().await;
    assert!(!s.server.is_locked(&s.topic));
}

#[tokio::test]
async fn a_freeze_survives_lost_replies_and_never_becomes_a_colleagues_to_lift() {
    let s = Setting::on(Kind::Mastodon46).await;
    let (colleague, theirs) = s.colleague().await;
    let threat = threat(&s).await;
    colleague.settle(theirs).await;
    let (mine, other) = (
        Accused::new(&s.host, s.community, &threat.account),
        Accused::new(&colleague, theirs, &threat.account),
    );
    let planned = mine.preview(&imposing(Penalty::Freeze)).await.unwrap().preview;
    assert!(planned.steps[0].side_effects.contains(&"The server closes 1 open report with it.".into()));
    let decision = mine.answer(&imposing(Penalty::Freeze)).await.decision.unwrap();
    other.answer(&imposing(Penalty::Freeze)).await;
    send_losing_replies(&s).await;
    s.assert_nothing_was_done_twice();

    colleague.settle(theirs).await;
    assert_eq!(colleague.stopped().await.unwrap().conflict.unwrap().kind, ConflictKind::WouldOverturn);
    assert_eq!(colleague.guidance(other.target.clone()).await.unwrap().liftings, []);
    assert_eq!(s.host.guidance(mine.target.clone()).await.unwrap().liftings.len(), 1);
    s.host.undo(decision).await.unwrap();
    send_losing_replies(&s).await;
    assert!(s.server.is_open(&threat.report));
    assert!(mine.options().await.penalties.iter().any(|option| option.penalty == Penalty::Freeze));
}

#[tokio::test]
async fn a_refused_removal_leaves_the_report_open_and_the_person_untold() {
    let s = Setting::on(Kind::Lemmy).await;
    let threat = threat(&s).await;
    let mut answer = Answer::default();
    answer.remove = vec![threat.post.as_str().into()];
    Accused::new(&s.host, s.community, &threat.account).answer(&answer).await;
    assert!(s.server.refuse_writes_on(Some(&threat.post)));
    s.sync().await;
    assert!(s.server.is_open(&threat.report));
    assert_eq!(s.server.messages_to(&threat.account), [""; 0]);
}

#[tokio::test]
async fn a_message_is_previewed_as_its_reader_sees_it_and_nothing_in_it_runs() {
    let s = Setting::on(Kind::Lemmy).await;
    let text = "[Read](https://board.example/1) by `ada`\n\n::: spoiler Full text\n```\n| <script>x</script>\n```\n:::";
    let html = s.host.as_shown(s.community, text.into()).await.unwrap().unwrap();
    assert!(html.contains(">Read</a> by <code>ada</code>") && html.contains("&lt;script&gt;"), "{html}");
    assert!(!html.contains(":::") && !html.contains("```"), "{html}");
}
