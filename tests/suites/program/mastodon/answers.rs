//! Answering a complaint, from the decision to its undo.

use super::*;
use anteroom_desk::answers::AnswerRequest;
use anteroom_engine::plan::{Answer, BrokenRule, Penalty};

/// Ben has an advert reported as spam and an insult reported from another server. Gives those reports.
async fn two_reports(scene: &Scene) -> [String; 2] {
    let (server, far) = (&scene.server, scene.server.add_stranger("actor"));
    let reports =
        [(&scene.ada, "A wheel for sale", true), (&far, "Fools", false)].map(|(reporter, text, spam)| {
            server.add_report(reporter, &server.add_post(&scene.ben, None, text), spam)
        });
    scene.sync().await;
    reports
}

async fn answer(scene: &Scene, penalty: Penalty, cite: &str) -> DecisionId {
    let mut answer = Answer::default();
    (answer.penalty, answer.cite) = (Some(penalty), Some(cite.into()));
    answer.rule = Some(BrokenRule::Listed("1".into()));
    let mut request = AnswerRequest::new(scene.community, scene.ben.as_str(), answer);
    request.confirmed = true;
    scene.host.answer(request).await.unwrap().decision.unwrap()
}

/// Sends what waits while every write is applied and loses its reply.
async fn send_deaf(scene: &Scene) {
    scene.server.wire().set_faults(|request| (request.method != "GET").then_some(Fault::LoseReply));
    for _ in 0..6 {
        scene.host.clock.advance(TimeDelta::minutes(1));
        scene.host.send(None).await.unwrap();
    }
    scene.server.wire().clear_faults();
    assert_eq!(scene.host.outbox().await.unwrap(), []);
}

#[tokio::test]
async fn a_measure_under_a_rule_and_its_undo_are_each_applied_once_though_every_reply_is_lost() {
    for (penalty, verbs, in_force) in [
        (Penalty::Freeze, ["disable", "enable"], Mastodon::is_frozen as fn(&Mastodon, &str) -> bool),
        (Penalty::MarkSensitive, ["sensitive", "unsensitive"], Mastodon::is_marked_sensitive),
    ] {
        let scene = Scene::new(Version::V4_6).await;
        let (server, ben, reports) = (&scene.server, &scene.ben, two_reports(&scene).await);
        let decision = answer(&scene, penalty, &reports[1]).await;
        send_deaf(&scene).await;
        assert_eq!(server.writes(), [format!("file {}", reports[1]), format!("{} {ben}", verbs[0])]);
        assert_eq!(server.reports_cited_to(ben), [Some(reports[1].clone())]);
        assert!(in_force(server, ben) && server.filing_of(&reports[1]) == "violation 1");

        scene.host.undo(decision).await.unwrap();
        send_deaf(&scene).await;
        assert!(!in_force(server, ben) && reports.iter().all(|report| server.is_open(report)));
        assert_eq!((server.filing_of(&reports[1]), server.mails_to(ben)), ("other".into(), 1));
        assert!(server.writes().len() == 6 && server.writes().contains(&format!("{} {ben}", verbs[1])));
    }
}

#[tokio::test]
async fn a_lost_warning_closes_the_report_that_it_cites_and_the_other_is_closed_after_it() {
    let scene = Scene::new(Version::V4_3).await;
    let [advert, insult] = two_reports(&scene).await;
    answer(&scene, Penalty::Warn, &insult).await;
    send_deaf(&scene).await;
    let expected = [("file", &insult), ("warn", &scene.ben), ("resolve", &advert)];
    assert_eq!(scene.server.writes(), expected.map(|(verb, id)| format!("{verb} {id}")));
}

#[tokio::test]
async fn a_colleagues_filing_or_freeze_stops_the_answer() {
    for colleague in
        [(|scene, report| scene.server.cite_rule(report, "2")) as fn(&Scene, &str), |scene, _| {
            scene.server.colleague_freezes(&scene.ben)
        }]
    {
        let scene = Scene::new(Version::V4_6).await;
        let [_, insult] = two_reports(&scene).await;
        answer(&scene, Penalty::Freeze, &insult).await;
        colleague(&scene, &insult);
        scene.sync().await;
        assert!(scene.conflict().await.is_some() && scene.server.writes().is_empty());
    }
}
