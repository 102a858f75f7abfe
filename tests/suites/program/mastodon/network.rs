//! Proxies, redirects and rate limits.

use super::*;
use anteroom_tests::stand_in::Wire;
use serde_json::json;

#[tokio::test]
async fn the_token_follows_neither_a_link_nor_a_redirect_to_another_host() {
    let scene = Scene::with(Version::V4_6, |server| server.set_page_size(1)).await;
    let elsewhere = Wire::start(&scene.host.clock, |_| Response::json(200, json!([])));
    scene.server.set_link_origin(&elsewhere.origin());
    let (spammer, _) = scene.spammer().await;
    assert_eq!(scene.host.case_of(scene.community, &spammer).await.reports.len(), 2);

    let moved = Response::json(307, json!({ "error": "moved" })).with_header("location", elsewhere.origin());
    scene.server.wire().fail_once("GET", "/reports", Fault::Instead(moved));
    assert_eq!(scene.problem().await, Some(ProblemKind::ServerError));
    assert!(elsewhere.take_requests().is_empty());
}

#[tokio::test]
async fn a_proxys_page_is_neither_a_dead_token_nor_a_deleted_account() {
    let scene = Scene::new(Version::V4_6).await;
    let applicant = scene.server.add_sign_up("deals", "Hi").unwrap();
    scene.sync().await;
    scene.decide(&applicant, Intent::RejectSignUp).await;
    let others = [Response::text(404, "text/plain", "404 page not found"), Response::json(401, json!({}))];
    for page in [200, 401, 403, 404, 422].map(web_page).into_iter().chain(others) {
        scene.server.wire().fail_once("GET", "/v1/admin/accounts/", Fault::Instead(page.clone()));
        let synced = scene.host.sync_once(scene.community).await;
        assert_eq!((synced.problem.unwrap().kind, synced.waiting), (ProblemKind::ServerError, 1), "{page:?}");
    }
    scene.sync().await;
    assert_eq!(scene.server.is_admitted(&applicant), None);
}

#[tokio::test]
async fn a_list_that_never_moves_on_is_given_up() {
    let scene = Scene::new(Version::V4_6).await;
    let page = Response::json(200, json!([{ "id": "1" }])).with_header("link", "<x?max_id=1>; rel=\"next\"");
    scene
        .server
        .wire()
        .set_faults(move |r| r.path.ends_with("/reports").then(|| Fault::Instead(page.clone())));
    assert_eq!(scene.requests_of_a_sync().await.len(), 4);
    assert_eq!(scene.problem().await, Some(ProblemKind::ServerError));
}

#[tokio::test]
async fn a_429_is_waited_out_until_the_time_that_it_names() {
    let scene = Scene::new(Version::V4_3).await;
    let reset = (scene.host.clock.now() + TimeDelta::seconds(200)).to_rfc3339();
    let limited = Response::json(429, json!({ "error": "Zu viele" })).with_header("x-ratelimit-reset", reset);
    scene.server.wire().fail_once("GET", "/reports", Fault::Instead(limited));
    assert_eq!(scene.problem().await, Some(ProblemKind::RateLimited));
    scene.host.clock.advance(TimeDelta::seconds(199));
    assert!(scene.requests_of_a_sync().await.is_empty());
    scene.host.clock.advance(TimeDelta::seconds(1));
    assert_eq!(scene.problem().await, None);
}

#[tokio::test]
async fn when_other_apps_have_spent_the_allowance_the_rest_is_kept_for_actions() {
    let scene = Scene::new(Version::V4_6).await;
    let (spammer, _) = scene.spammer().await;
    let reset = (scene.host.clock.now() + TimeDelta::seconds(200)).to_rfc3339();
    let nearly_spent = Response::json(200, json!([]))
        .with_header("x-ratelimit-limit", 300)
        .with_header("x-ratelimit-remaining", 40)
        .with_header("x-ratelimit-reset", reset);
    scene.server.wire().fail_once("GET", "/v2/admin/accounts", Fault::Instead(nearly_spent));
    assert_eq!(scene.problem().await, Some(ProblemKind::RateLimited));
    assert!(scene.requests_of_a_sync().await.is_empty());
    scene.decide(&spammer, Intent::Spam).await;
    assert_eq!(scene.host.sync_once(scene.community).await.waiting, 0);
    assert!(scene.server.is_sanctioned(&spammer));
}

fn too_many_for_one_poll(scene: &Scene) -> Vec<String> {
    let wave: Vec<_> = (0..120).map(|n| scene.server.add_stranger(&format!("coins{n}"))).collect();
    for stranger in &wave {
        scene.server.add_report(&scene.ada, &scene.server.add_post(stranger, None, ADVERT), true);
    }
    wave
}

#[tokio::test]
async fn a_wave_is_queued_at_once_and_looked_up_over_later_polls() {
    let scene = Scene::new(Version::V4_6).await;
    let wave = too_many_for_one_poll(&scene);
    assert_eq!(scene.problem().await, Some(ProblemKind::RateLimited));
    assert_eq!(scene.host.overview().await.unwrap().open_cases, 120);
    assert_eq!(scene.account(&wave[119]).await.dealings, None, "not looked up is unknown");
    scene.sync().await;
    assert_eq!(scene.account(&wave[119]).await.dealings, Some(false));
    let requests = scene.server.wire().take_requests();
    assert!(requests.iter().filter(|request| request.path.ends_with("/statuses")).count() <= 121);
}

#[tokio::test]
async fn a_server_that_allows_more_calls_gets_a_larger_budget() {
    let scene = Scene::with(Version::V4_6, Mastodon::lift_rate_limit).await;
    too_many_for_one_poll(&scene);
    assert_eq!(scene.problem().await, None);
}

#[tokio::test]
async fn a_429_on_deleting_holds_up_no_suspension() {
    let scene = Scene::new(Version::V4_6).await;
    let (newcomer, _) = scene.overtaken_newcomer().await;
    let approval = scene.act(&newcomer, Intent::Approve).await;
    let (spammer, _) = scene.spammer().await;
    scene.server.use_up_side_allowances();
    scene.host.undo(approval).await.unwrap();
    scene.host.send(None).await.unwrap();
    scene.decide(&spammer, Intent::Spam).await;
    scene.host.send(None).await.unwrap();
    assert!(scene.server.is_sanctioned(&spammer) && scene.server.notices().len() == 1);
    scene.sync().await;
    assert!(scene.server.notices().is_empty());
}
