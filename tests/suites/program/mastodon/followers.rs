//! Mastodon's count of each account's followers, on a server where members follow somebody.

use super::*;
use anteroom_engine::model::Followers;

fn dimensions(scene: &Scene) -> usize {
    scene.server.wire().take_requests().iter().filter(|request| request.path.ends_with("/dimensions")).count()
}

#[tokio::test]
async fn the_autopilot_acts_on_a_large_server_and_spares_whoever_is_followed_unseen() {
    for version in MASTODONS {
        let scene = Scene::new(version).await;
        scene.host.set(scene.community, &["autopilot.suspend=true"]).await;
        let [followed, first, second] =
            ["Potter", "coins1", "coins2"].map(|name| scene.on_a_large_server(name));
        scene.server.follow(&scene.ben, &followed);
        scene.server.hide_followers(&followed);
        [&followed, &first, &second].iter().for_each(|account| drop(scene.spam_from(account)));
        scene.sync().await;
        assert_eq!(scene.server.writes(), [first, second].map(|spammer| format!("suspend {spammer}")));
        assert_eq!(scene.account(&followed).await.followers, Followers::Count(1));
        assert_eq!(dimensions(&scene), 1, "once in a round");
    }
}

#[tokio::test]
async fn a_follow_made_within_the_round_stops_the_autopilot() {
    let scene = std::sync::Arc::new(Scene::new(Version::V4_6).await);
    scene.host.set(scene.community, &["autopilot.suspend=true"]).await;
    let account = scene.on_a_large_server("sam");
    scene.spam_from(&account);
    let (meddler, followed) = (std::sync::Arc::downgrade(&scene), account.clone());
    // Only the last look before a step asks for one account.
    scene.server.wire().set_faults(move |request| {
        let scene = meddler.upgrade().filter(|_| request.path.contains("/v1/admin/accounts/"))?;
        scene.server.follow(&scene.ben, &followed);
        scene.host.clock.advance(TimeDelta::seconds(1));
        None
    });
    scene.sync().await;
    assert_eq!((scene.server.writes().len(), scene.outcome(&account).await), (0, Outcome::Protected));
}

#[tokio::test]
async fn a_count_that_fails_or_is_cut_short_proves_nothing() {
    let row = |name| serde_json::json!({ "key": name, "value": "1" });
    let cut_short = serde_json::json!([{ "key": "instance_accounts", "data": [row("a"), row("b")] }]);
    for (answer, then) in
        [(web_page(504), Followers::Count(0)), (Response::json(200, cut_short), Followers::NoneSeen)]
    {
        let scene = Scene::new(Version::V4_6).await;
        let account = scene.on_a_large_server("sam");
        scene.spam_from(&account);
        scene.server.wire().fail_once("POST", "/dimensions", Fault::Instead(answer));
        scene.sync().await;
        assert_eq!(scene.account(&account).await.followers, Followers::NoneSeen);
        scene.sync().await;
        assert_eq!(scene.account(&account).await.followers, then, "only a failure is tried again");
    }
}
