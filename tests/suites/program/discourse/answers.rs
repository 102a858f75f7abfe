//! Answering a complaint, from the decision to its undo.

use super::*;
use anteroom_desk::Target;
use anteroom_desk::answers::AnswerRequest;
use anteroom_engine::plan::{Answer, Length, Penalty};

/// A newcomer's flagged reply, and an answer that closes its topic.
async fn closing(scene: &Scene, add: impl FnOnce(&mut Answer, &str)) -> (String, String, DecisionId) {
    let (author, post) = scene.newcomer("jeer", "I know where you live").await;
    scene.forum.add_report(&scene.member, &post, false);
    scene.sync().await;
    let target = Target { community: scene.id, account: author.as_str().into() };
    assert_eq!(scene.host.answer_options(target).await.unwrap().lock_threads.len(), 1);
    let mut answer = Answer::default();
    answer.lock_threads = vec![scene.view(&author).await.threads.remove(0).id];
    add(&mut answer, &post);
    let mut request = AnswerRequest::new(scene.id, author.as_str(), answer);
    request.confirmed = true;
    (author, post, scene.host.answer(request).await.unwrap().decision.unwrap())
}

fn is_closed(scene: &Scene) -> bool {
    StandIn::is_locked(&scene.forum, &scene.topic)
}

#[tokio::test]
async fn a_silence_a_closing_a_removal_and_their_undo_are_each_applied_once_though_every_reply_is_lost() {
    for (length, days) in [(Length::Days(3), Some(2)), (Length::NoEnd, None)] {
        let scene = Scene::on(Version::New).await;
        let (author, post, decision) = closing(&scene, |answer, post| {
            (answer.penalty, answer.length, answer.remove) =
                (Some(Penalty::Silence), length, vec![post.into()]);
        })
        .await;
        scene.send_deaf().await;
        assert_eq!(scene.writes(), "message silence close delete");
        let left = scene.forum.sanction_ends(&author).map(|end| (end - scene.clock.now()).num_days());
        assert!(is_closed(&scene) && scene.forum.is_sanctioned(&author) && left == days);

        scene.host.undo(decision).await.unwrap();
        scene.send_deaf().await;
        assert_eq!(scene.writes(), "message silence close delete recover open unsilence");
        assert!(!is_closed(&scene) && scene.forum.is_public(&post));
    }
}

#[tokio::test]
async fn a_topic_that_a_colleague_closed_before_us_or_after_us_stays_closed() {
    for before in [true, false] {
        let scene = Scene::on(Version::New).await;
        let (_, _, decision) = closing(&scene, |_, _| {}).await;
        scene.forum.colleague_closes(&scene.topic, before);
        scene.sync().await;
        if !before {
            [false, true].into_iter().for_each(|closed| scene.forum.colleague_closes(&scene.topic, closed));
        }
        let undone = scene.host.undo(decision).await;
        scene.sync().await;
        assert!(is_closed(&scene) && (before || undone.is_ok()), "{before}");
        assert_eq!(scene.writes().contains("close"), !before);
    }
}

#[tokio::test]
async fn a_colleagues_closing_is_not_taken_for_our_lost_one() {
    let scene = Scene::on(Version::New).await;
    closing(&scene, |_, _| {}).await;
    scene.forum.wire().fail_once("PUT", "/status", Fault::LoseRequest);
    scene.host.send(None).await.unwrap();
    scene.forum.colleague_closes(&scene.topic, true);
    scene.sync().await;
    assert!(scene.stopped().await.contains("cannot tell"));
}
