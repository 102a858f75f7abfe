//! Lost replies, proxies' pages and dead keys.

use super::*;
use anteroom_desk::ProblemKind;
use anteroom_tests::stand_in::{Fault, Response};

async fn problem(scene: &Scene) -> Option<ProblemKind> {
    scene.host.sync_once(scene.id).await.problem.map(|problem| problem.kind)
}

/// Sends what waits while every write is applied and loses its reply.
async fn send_deaf(scene: &Scene) {
    scene.forum.wire().set_faults(|request| (request.method != "GET").then_some(Fault::LoseReply));
    for _ in 0..12 {
        scene.clock.advance(TimeDelta::seconds(61));
        scene.host.send(Some(scene.id)).await.unwrap();
    }
    scene.forum.wire().clear_faults();
    assert_eq!(scene.host.outbox().await.unwrap(), []);
}

#[tokio::test]
async fn a_hold_and_its_release_survive_losing_every_reply() {
    let scene = Scene::on(Version::Old).await;
    let (new, post) = scene.newcomer("nia", "Broad beans").await;
    scene.reply(&scene.member, "Anyone?");
    scene.decide(&new, Intent::Hold).await;
    send_deaf(&scene).await;
    scene.forum.appeal(&new, "Please look again");
    scene.sync().await;
    scene.decide(&new, Intent::GrantAppeal).await;
    send_deaf(&scene).await;
    assert_eq!(scene.writes(), "flag lock message unhide ignore unlock message reply");
    assert!(scene.forum.is_public(&post));
}

#[tokio::test]
async fn spam_and_its_undo_survive_losing_every_reply() {
    let scene = Scene::on(Version::New).await;
    let (spammer, held) = scene.held("promo", ADVERT).await;
    let topic = scene.forum.add_post(&spammer, None, ADVERT);
    scene.forum.add_queued_post(&spammer, None, ADVERT);
    scene.sync().await;
    let spam = scene.decide(&spammer, Intent::Spam).await;
    send_deaf(&scene).await;
    scene.host.undo(spam).await.unwrap();
    send_deaf(&scene).await;
    let mut writes = scene.forum.writes();
    writes.sort();
    writes.dedup();
    assert_eq!((writes.len(), scene.forum.writes().len()), (10, 10), "{writes:?}");
    assert!(scene.forum.is_public(&topic) && !scene.forum.is_deleted(&held) && !scene.forum.is_public(&held));
    scene.sync().await;
    let case = scene.case(&spammer).await;
    assert_eq!((case.held, case.exposed), (2, 1));
}

#[tokio::test]
async fn a_message_whose_reply_was_lost_is_found_even_after_the_inbox_was_archived() {
    let scene = Scene::on(Version::New).await;
    let (new, _) = scene.newcomer("nia", "Broad beans").await;
    scene.decide(&new, Intent::Hold).await;
    scene.forum.wire().fail_once("POST", "/posts.json", Fault::LoseReply);
    scene.host.send(Some(scene.id)).await.unwrap();
    scene.forum.archive_moderators_mail();
    scene.sync().await;
    assert_eq!(scene.forum.messages_to(&new).len(), 1);
}

#[tokio::test]
async fn a_proxys_page_or_redirect_with_any_status_settles_nothing() {
    for status in [200, 302, 403, 404, 422] {
        let scene = Scene::on(Version::New).await;
        let (new, post) = scene.newcomer("nia", "Broad beans").await;
        scene.decide(&new, Intent::Hold).await;
        let page = Response::text(status, "text/html", "<html>Checking your browser</html>");
        let everywhere = page.clone();
        scene.forum.wire().set_faults(move |_| Some(Fault::Instead(everywhere.clone())));
        assert_eq!(problem(&scene).await, Some(ProblemKind::ServerError), "{status}");
        scene.forum.wire().fail_once("PUT", "/locked", Fault::Instead(page));
        assert_eq!(problem(&scene).await, Some(ProblemKind::ServerError), "{status}");
        scene.sync().await;
        assert!(scene.forum.is_locked(&post) && scene.writes() == "flag lock message", "{status}");
    }
}

#[tokio::test]
async fn a_dead_key_pauses_the_forum_and_keeps_the_decision() {
    let scene = Scene::on(Version::New).await;
    let (new, post) = scene.newcomer("nia", "Broad beans").await;
    scene.forum.revoke_token();
    assert_eq!(problem(&scene).await, Some(ProblemKind::SignedOut));
    // This step begins under /admin, where a dead key gets 404.
    scene.decide(&new, Intent::Spam).await;
    assert_eq!(problem(&scene).await, Some(ProblemKind::SignedOut));
    scene.host.connect(&scene.forum).await;
    scene.sync().await;
    assert!(scene.forum.is_deleted(&post));

    scene.forum.demote_moderator();
    assert!(scene.host.sync_once(scene.id).await.problem.unwrap().message.contains("no longer a moderator"));
}

#[tokio::test]
async fn the_daily_limit_stops_every_call_until_it_lifts() {
    let scene = Scene::on(Version::New).await;
    let limit = Response::text(429, "text/plain", "Slow down").with_header("retry-after", 7_200);
    scene.forum.wire().fail_once("GET", "/posts", Fault::Instead(limit));
    assert_eq!(problem(&scene).await, Some(ProblemKind::RateLimited));
    scene.forum.wire().take_requests();
    scene.clock.advance(TimeDelta::hours(1));
    assert_eq!(problem(&scene).await, Some(ProblemKind::RateLimited));
    assert!(scene.forum.wire().take_requests().is_empty());
    scene.clock.advance(TimeDelta::hours(1));
    assert_eq!(problem(&scene).await, None);
}
