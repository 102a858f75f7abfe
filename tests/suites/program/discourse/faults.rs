//! Lost replies, proxies' pages and dead keys.

use super::*;
use anteroom_desk::ProblemKind;

async fn problem(scene: &Scene) -> Option<ProblemKind> {
    scene.host.sync_once(scene.id).await.problem.map(|problem| problem.kind)
}

#[tokio::test]
async fn a_hold_and_its_release_survive_losing_every_reply() {
    let scene = Scene::on(Version::Old).await;
    let (new, post) = scene.newcomer("nia", "Broad beans").await;
    scene.reply(&scene.member, "Anyone?");
    scene.decide(&new, Intent::Hold).await;
    scene.send_deaf().await;
    scene.forum.appeal(&new, "Please look again");
    scene.sync().await;
    scene.decide(&new, Intent::GrantAppeal).await;
    scene.send_deaf().await;
    assert_eq!(scene.writes(), "flag lock notice message unhide unnotice ignore unlock message reply");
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
    scene.send_deaf().await;
    scene.host.undo(spam).await.unwrap();
    scene.send_deaf().await;
    let mut writes = scene.forum.writes();
    writes.sort();
    writes.dedup();
    assert_eq!((writes.len(), scene.forum.writes().len()), (11, 12), "{writes:?}");
    let notices = scene.forum.writes().iter().filter(|write| write.starts_with("notice")).count();
    assert_eq!(notices, 2, "deletion takes the notice off, so it alone is sent again");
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
        assert!(scene.forum.is_locked(&post) && scene.writes() == "flag lock notice message", "{status}");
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
    let limited = scene.host.sync_once(scene.id).await.problem.unwrap();
    let day = (scene.clock.now() + TimeDelta::minutes(135)).format("%-d %B").to_string();
    assert!(limited.kind == ProblemKind::RateLimited && limited.message.contains(&day), "{limited:?}");
    scene.forum.wire().take_requests();
    scene.clock.advance(TimeDelta::hours(1));
    assert_eq!(problem(&scene).await, Some(ProblemKind::RateLimited));
    assert!(scene.forum.wire().take_requests().is_empty());
    scene.clock.advance(TimeDelta::hours(1));
    assert_eq!(problem(&scene).await, None);
}

#[tokio::test]
async fn a_post_is_not_new_until_its_review_item_says_that_staff_did_not_publish_it() {
    let scene = Scene::on(Version::New).await;
    let [approved, flagged] = ["nia", "promo"].map(|name| scene.forum.add_newcomer(name));
    let queued = scene.forum.add_queued_post(&approved, Some(&scene.topic), "Broad beans");
    scene.forum.colleague_decides(&queued, "approve_post");
    let advert = scene.reply(&flagged, ADVERT);
    scene.flag(&advert, 1);
    scene.forum.colleague_decides(&advert, "disagree");
    scene.forum.wire().set_faults(|request| request.path.contains("/review").then(|| refusal(500)));
    assert!(problem(&scene).await.is_some());
    scene.forum.wire().clear_faults();
    (0..60).for_each(|_| drop(scene.reply(&scene.member, "Chatter")));
    scene.sync().await;
    let queue = scene.queued().await;
    assert!(queue.contains(&flagged) && !queue.contains(&approved), "{queue:?}");
}

#[tokio::test]
async fn an_appeal_is_found_in_an_archived_conversation_that_once_would_not_open() {
    let scene = Scene::on(Version::New).await;
    let (new, _) = scene.held("nia", "Broad beans").await;
    scene.forum.appeal(&new, "Please look again");
    scene.forum.archive_moderators_mail();
    scene.forum.wire().set_faults(|request| request.path.contains("/t/").then(|| refusal(404)));
    scene.sync().await;
    assert!(scene.view(&new).await.appeals.is_empty());
    scene.forum.wire().clear_faults();
    scene.sync().await;
    assert_eq!(scene.view(&new).await.appeals.len(), 1);
}

#[tokio::test]
async fn an_account_that_the_forum_cannot_serve_does_not_keep_appeals_from_being_read() {
    let scene = Scene::on(Version::Old).await;
    let (new, _) = scene.held("nia", "Broad beans").await;
    scene.forum.appeal(&new, "Please look again");
    let broken = scene.forum.add_newcomer("broken");
    scene.forum.omit_date_from_card(&broken);
    scene.reply(&broken, "Hello");
    let path = format!("/admin/users/{broken}.json");
    scene.forum.wire().set_faults(move |request| request.path.ends_with(&path).then(|| refusal(500)));
    assert_eq!(problem(&scene).await, Some(ProblemKind::ServerError));
    assert_eq!(scene.view(&new).await.appeals.len(), 1);
}

#[tokio::test]
async fn activity_that_cannot_be_read_makes_standing_unknown_again() {
    let scene = Scene::on(Version::New).await;
    let account = scene.forum.add_account("patient", TimeDelta::days(30), 1);
    scene.flag(&scene.reply(&account, ADVERT), 2);
    scene.sync().await;
    assert_eq!(scene.view(&account).await.account.dealings, Some(false));
    let detail =
        serde_json::json!({"id": account.parse::<i64>().unwrap(), "username": "patient", "like_count": 0});
    scene.forum.wire().set_faults(move |request| match &request.path {
        path if path.contains("/admin/users/") => Some(Fault::Instead(Response::json(200, detail.clone()))),
        path => path.contains("/user_actions").then(|| refusal(404)),
    });
    scene.sync().await;
    assert_eq!(scene.view(&account).await.account.dealings, None);
}
