//! Deciding offline, and what happens when the server has moved on.

use super::{Reported, Setting, changes_something, on_every_server};
use anteroom_desk::{AlertKind, Event, ProblemKind, Resolution, StepState};
use anteroom_engine::case::Urgency;
use anteroom_engine::plan::{ConflictKind, Intent};
use anteroom_tests::stand_in::Fault;

on_every_server!(
    a_decision_made_offline_survives_a_restart_and_is_sent_once,
    a_decision_undone_offline_sends_nothing,
    a_new_report_stops_a_decision_until_a_person_says_go,
    a_colleagues_answer_stops_a_decision,
    a_colleagues_sanction_is_never_replaced_or_lifted,
    a_lost_reply_is_read_before_any_retry,
    undoing_a_step_whose_request_was_lost_sends_nothing,
    a_dead_token_pauses_the_community_and_keeps_its_decisions,
    no_token_reaches_the_database,
    a_step_that_never_gets_a_usable_reply_is_handed_to_a_person,
);

async fn a_decision_made_offline_survives_a_restart_and_is_sent_once(mut s: Setting) {
    let Reported { account, report, .. } = s.stranger_is_reported().await;
    s.server.wire().go_offline().await;
    s.decide(&account, Intent::Spam).await;
    assert_eq!(s.host.sync_once(s.community).await.problem.unwrap().kind, ProblemKind::Offline);
    s.host.restart().await;
    assert_eq!(s.queued().await, Vec::<String>::new());
    assert!(
        s.host
            .outbox()
            .await
            .unwrap()
            .iter()
            .all(|step| step.delivery.as_ref().unwrap().state == StepState::Waiting)
    );

    s.server.wire().go_online();
    s.sync().await;
    s.sync().await;
    assert!(s.server.is_sanctioned(&account) && !s.server.is_open(&report));
    assert_eq!(s.host.overview().await.unwrap().communities[0].sync.as_ref().unwrap().problem, None);
    s.assert_nothing_was_done_twice();
}

async fn a_decision_undone_offline_sends_nothing(s: Setting) {
    let Reported { account, .. } = s.stranger_is_reported().await;
    let before = s.host.case_of(s.community, &account).await.case;
    s.host.undo(s.decide(&account, Intent::Spam).await).await.unwrap();
    s.sync().await;
    assert_eq!(s.server.writes(), Vec::<String>::new());
    assert_eq!(s.host.case_of(s.community, &account).await.case, before);
}

async fn a_new_report_stops_a_decision_until_a_person_says_go(s: Setting) {
    let Reported { account, post, .. } = s.stranger_is_reported().await;
    s.decide(&account, Intent::Spam).await;
    s.server.add_report(&s.server.add_member("rita"), &post, false);
    s.sync().await;
    let stopped = s.host.stopped().await.unwrap();
    assert_eq!(stopped.conflict.unwrap().kind, ConflictKind::NewReports);
    assert_eq!(s.server.writes(), Vec::<String>::new());
    let case = s.host.case_of(s.community, &account).await.case.unwrap();
    assert_eq!((case.urgency, case.reports.len()), (Urgency::Stopped, 2));

    s.host.resolve_step(stopped.id, Resolution::Send).await.unwrap();
    s.sync().await;
    assert!(s.server.is_sanctioned(&account));
}

async fn a_colleagues_answer_stops_a_decision(s: Setting) {
    let Reported { account, report, .. } = s.stranger_is_reported().await;
    let decision = s.decide(&account, Intent::Spam).await;
    s.server.colleague_resolves(&report);
    s.sync().await;
    assert_eq!(s.host.stopped().await.unwrap().conflict.unwrap().kind, ConflictKind::ColleagueActed);
    s.host.undo(decision).await.unwrap();
    s.sync().await;
    assert_eq!(s.server.writes(), Vec::<String>::new());
    assert_eq!(s.host.outbox().await.unwrap(), []);
}

async fn a_colleagues_sanction_is_never_replaced_or_lifted(s: Setting) {
    let Reported { account, .. } = s.stranger_is_reported().await;
    let decision = s.decide(&account, Intent::Spam).await;
    s.server.colleague_sanctions(&account);
    s.sync().await;
    assert!(s.host.stopped().await.unwrap().conflict.is_some());
    s.host.undo(decision).await.unwrap();
    s.sync().await;
    assert!(s.server.is_sanctioned(&account));
    assert_eq!(s.server.writes(), Vec::<String>::new());
}

/// The next request that could change something meets this fault.
fn fail_next_write(s: &Setting, fault: Fault) {
    let mut fault = Some(fault);
    s.server.wire().set_faults(move |request| fault.take_if(|_| changes_something(request)));
}

async fn a_lost_reply_is_read_before_any_retry(s: Setting) {
    let Reported { account, report, .. } = s.stranger_is_reported().await;
    s.decide(&account, Intent::Spam).await;
    s.host.clock.advance(chrono::TimeDelta::seconds(61));
    fail_next_write(&s, Fault::LoseReply);
    s.host.send(None).await.unwrap();
    assert_eq!(s.host.outbox().await.unwrap()[0].delivery.as_ref().unwrap().state, StepState::Unsure);
    s.sync().await;
    assert!(s.server.is_sanctioned(&account) && !s.server.is_open(&report));
    assert_eq!(s.host.outbox().await.unwrap(), []);
    s.assert_nothing_was_done_twice();
}

async fn undoing_a_step_whose_request_was_lost_sends_nothing(s: Setting) {
    let Reported { account, .. } = s.stranger_is_reported().await;
    let decision = s.decide(&account, Intent::Spam).await;
    s.host.clock.advance(chrono::TimeDelta::seconds(61));
    fail_next_write(&s, Fault::LoseRequest);
    s.host.send(None).await.unwrap();
    s.host.undo(decision).await.unwrap();
    s.sync().await;
    assert_eq!(s.server.writes(), Vec::<String>::new());
    assert_eq!(s.host.outbox().await.unwrap(), []);
    assert_eq!(s.queued().await, [account]);
}

async fn a_dead_token_pauses_the_community_and_keeps_its_decisions(s: Setting) {
    let Reported { account, .. } = s.stranger_is_reported().await;
    s.decide(&account, Intent::Spam).await;
    s.server.revoke_token();
    let mut events = s.host.subscribe();
    s.host.clock.advance(chrono::TimeDelta::seconds(61));
    let synced = s.host.sync_once(s.community).await;
    assert_eq!((synced.problem.unwrap().kind, synced.stopped), (ProblemKind::SignedOut, 0));
    let mut events = std::iter::from_fn(|| events.try_recv().ok());
    assert!(
        events.any(|event| matches!(event, Event::Alert { alert } if alert.kind == AlertKind::SignedOut))
    );

    assert_eq!(s.host.connect(&*s.server).await, s.community);
    s.sync().await;
    assert!(s.server.is_sanctioned(&account));
}

async fn no_token_reaches_the_database(mut s: Setting) {
    let Reported { account, .. } = s.stranger_is_reported().await;
    s.host.act(s.community, &account, Intent::Spam).await;
    let token = s.host.environment.lock().unwrap().values().next().unwrap().clone();
    let stored = s.host.stored_text().await;
    assert!(stored.contains("Cheap watches"), "the evidence is kept");
    assert!(!stored.contains(&token));
}

async fn a_step_that_never_gets_a_usable_reply_is_handed_to_a_person(s: Setting) {
    let Reported { account, .. } = s.stranger_is_reported().await;
    s.decide(&account, Intent::Dismiss).await;
    s.server.wire().set_faults(|request| changes_something(request).then_some(Fault::LoseRequest));
    for round in 1..=12 {
        s.host.clock.advance(chrono::TimeDelta::minutes(15));
        assert_eq!(s.host.sync_once(s.community).await.stopped, u32::from(round == 12));
    }
    assert_eq!(s.host.stopped().await.unwrap().state, StepState::Failed);
}
