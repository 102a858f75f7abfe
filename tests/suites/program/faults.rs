//! Five hundred decisions through a network that fails in every way it can, and a program that is killed in the
//! middle of a step: none is lost, and none is applied twice.

use crate::conformance::Setting;
use anteroom_desk::{JournalFilter, StepState};
use anteroom_engine::plan::{Intent, StepKind};
use anteroom_tests::host::{Host, token_variable};
use anteroom_tests::program::Program;
use anteroom_tests::stand_in::{Fault, Kind, Response};
use chrono::TimeDelta;
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use std::sync::{Arc, Mutex};
use std::time::Duration;
use tokio::sync::Notify;

const DECISIONS: usize = 500;
const KILLS: usize = 4;
const KINDS_OF_FAULT: usize = 8;

/// What one account should come to.
struct Expected {
    account: String,
    post: String,
    report: Option<String>,
    intents: Vec<Intent>,
}

fn fault(kind: usize) -> Fault {
    let page = |status| Response::text(status, "text/html", "<html><body>Something went wrong</body></html>");
    match kind {
        0 => Fault::LoseReply,
        1 => Fault::LoseRequest,
        2 => Fault::Instead(Response::text(429, "text/plain", "Slow down").with_header("retry-after", 30)),
        3 => Fault::Instead(page(503)),
        4 => Fault::After(page(504)),
        5 => Fault::After(Response::json(500, serde_json::json!({ "error": "Internal" }))),
        6 => Fault::Instead(page(200)),
        _ => Fault::Hang,
    }
}

fn people(s: &Setting) -> Vec<Expected> {
    let mut people = Vec::<Expected>::new();
    let mut topic = s.topic.clone();
    while people.iter().map(|person| person.intents.len()).sum::<usize>() < DECISIONS {
        let n = people.len();
        let newcomer = n.is_multiple_of(10);
        if newcomer {
            topic = s.server.add_post(&s.member, None, &format!("What should I plant in bed number {n}?"));
        }
        s.host.clock.advance(TimeDelta::seconds(1));

        let account = if newcomer {
            s.server.add_newcomer(&format!("new{n}"))
        } else {
            s.server.add_stranger(&format!("far{n}"))
        };
        let post = s.server.add_post(&account, Some(&topic), &format!("This is what person {n} has to say."));
        s.host.clock.advance(TimeDelta::seconds(1));
        let report = (!newcomer).then(|| s.server.add_report(&s.member, &post, true));
        let intents = match n % 2 {
            _ if newcomer && s.can.can(StepKind::HoldPost) => vec![Intent::Hold, Intent::Approve],
            _ if newcomer => vec![Intent::Approve],
            0 => vec![Intent::Dismiss],
            _ => vec![Intent::Spam],
        };
        if newcomer {
            s.server.add_post(&s.member, Some(&topic), "And here is a reply that overtakes it.");
        }
        people.push(Expected { account, post, report, intents });
    }
    people
}

/// Past whatever the connection is waiting for.
async fn wait(host: &Host) {
    let retry_at = host.overview().await.unwrap().communities[0].sync.as_ref().unwrap().retry_at;
    host.clock.advance(retry_at.map_or(TimeDelta::zero(), |at| at - host.now()).max(TimeDelta::seconds(61)));
}

/// Runs the real program until the server has applied one of its writes, and kills it before the reply.
async fn kill_in_mid_step(s: &Setting) {
    let applied = Arc::new(Notify::new());
    let signal = applied.clone();
    s.server.wire().set_faults(move |request| {
        (request.method != "GET").then_some(Fault::Hang).inspect(|_| signal.notify_one())
    });
    let variable = token_variable(&s.server.community());
    let token = s.host.environment.lock().unwrap()[&variable].clone();
    let program = Program::on(&s.host.data_dir()).with_variable(&variable, &token);
    loop {
        wait(&s.host).await;
        let mut running = program.command(&["sync", "--now", &s.host.now().to_rfc3339()]).spawn().unwrap();
        tokio::select! {
            () = applied.notified() => break running.kill().await.unwrap(),
            _ = running.wait() => assert!(!s.host.outbox().await.unwrap().is_empty()),
        }
    }
    let outbox = s.host.outbox().await.unwrap();
    assert!(outbox.iter().any(|step| step.delivery.as_ref().unwrap().state == StepState::Sending));
}

async fn every_decision_arrives_exactly_once(kind: Kind) {
    let s = Setting::on(kind).await;
    let people = people(&s);
    for round in 0.. {
        assert!(round < 200, "the first sync does not finish");
        wait(&s.host).await;
        let synced = s.host.sync_once(s.community).await;
        if synced.problem.is_none() && s.queued().await.len() == people.len() {
            break;
        }
        s.host.clock.advance(TimeDelta::minutes(5));
    }
    for person in &people {
        for intent in &person.intents {
            s.decide(&person.account, intent.clone()).await;
        }
    }
    for _ in 0..KILLS {
        kill_in_mid_step(&s).await;
    }

    let met = Arc::new(Mutex::new([0; KINDS_OF_FAULT]));
    let (tally, mut dice) = (met.clone(), StdRng::seed_from_u64(20));
    s.server.wire().set_faults(move |request| {
        let odds = if request.method == "GET" { 0.02 } else { 0.2 };
        let kind = dice.random_range(0..KINDS_OF_FAULT);
        let mut tally = tally.lock().unwrap();
        // Each hang costs a real time-out.
        let strikes = dice.random_bool(odds) && (kind < KINDS_OF_FAULT - 1 || tally[kind] < 4);
        tally[kind] += usize::from(strikes);
        strikes.then(|| fault(kind))
    });
    let impatient = s.host.another_desk_with(|options| options.timeout = Duration::from_secs(1)).await;
    for round in 0.. {
        wait(&s.host).await;
        let sent = impatient.send(None).await.unwrap().remove(0);
        assert_eq!(sent.stopped, 0, "{:#?}", s.host.stopped().await);
        assert!(round < 3_000, "{sent:?}");
        if sent.waiting == 0 {
            break;
        }
    }
    assert!(met.lock().unwrap().iter().all(|times| *times > 0), "{met:?}");

    for Expected { account, post, report, intents } in &people {
        let spam = intents[0] == Intent::Spam;
        assert_eq!(
            (s.server.is_sanctioned(account), s.server.is_public(post)),
            (spam, !spam),
            "{account}: {intents:?}"
        );
        assert!(report.iter().all(|report| !s.server.is_open(report)), "{account}");
    }
    let journal = s.host.journal(JournalFilter::default()).await.unwrap();
    assert!(journal.len() > DECISIONS);
    let done = |kind| {
        journal
            .iter()
            .flat_map(|entry| &entry.steps)
            .filter(|step| step.kind == kind && step.delivery.as_ref().unwrap().state == StepState::Done)
            .count()
    };
    let newcomers = people.iter().filter(|person| person.report.is_none());
    assert_eq!(s.server.notices().len(), newcomers.clone().count());
    assert_eq!(
        newcomers.map(|person| s.server.messages_to(&person.account).len()).sum::<usize>(),
        done(StepKind::SendMessage)
    );
    s.assert_nothing_was_done_twice();
}

#[tokio::test]
async fn on_mastodon() {
    every_decision_arrives_exactly_once(Kind::Mastodon46).await;
}

#[tokio::test]
async fn on_gotosocial() {
    every_decision_arrives_exactly_once(Kind::GoToSocial).await;
}

#[tokio::test]
async fn on_lemmy() {
    every_decision_arrives_exactly_once(Kind::Lemmy).await;
}

#[tokio::test]
async fn on_lemmy_1_0() {
    every_decision_arrives_exactly_once(Kind::Lemmy1).await;
}

#[tokio::test]
async fn on_discourse() {
    every_decision_arrives_exactly_once(Kind::NewDiscourse).await;
}
