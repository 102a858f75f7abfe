//! Profiles, earlier versions and reports' copies are personal data like any post.

use super::Scene;
use anteroom_desk::Preferences;
use anteroom_engine::plan::Intent;
use anteroom_tests::stand_in::{Kind, StandIn};
use chrono::TimeDelta;

const WORDS: [&str; 5] = ["firstbio", "secondbio", "oldword", "newword", "otherpost"];

/// An account that has rewritten its profile and its reported post.
async fn rewriter(kind: Kind) -> (Box<dyn StandIn>, Scene, String) {
    let (server, mut scene) = Scene::start(kind).await;
    let author = server.add_stranger("rook");
    server.write_bio(&author, WORDS[0]);
    server.add_post(&author, None, WORDS[4]);
    // A rewrite would open a case of its own, which keeps everything.
    let saying = |word| format!("Some long notes on firing stoneware slowly and evenly, {word}");
    let post = server.add_post(&author, None, &saying(WORDS[2]));
    server.add_report(&server.add_member("fern"), &post, true);
    scene.sync().await;
    server.write_bio(&author, WORDS[1]);
    server.edit_post(&post, &saying(WORDS[3]));
    server.add_report(&server.add_member("wren"), &post, true);
    scene.sync().await;
    assert_eq!(on_disk(&mut scene).await, WORDS, "{kind:?}");
    scene.host.act(scene.community, &author, Intent::Dismiss).await;
    (server, scene, author)
}

async fn on_disk(scene: &mut Scene) -> Vec<&'static str> {
    let stored = scene.host.stored_text().await;
    WORDS.into_iter().filter(|word| stored.contains(word)).collect()
}

#[tokio::test]
async fn erasing_a_person_takes_their_profiles_and_wordings() {
    for kind in [Kind::Mastodon46, Kind::Lemmy] {
        let (_server, mut scene, author) = rewriter(kind).await;
        scene.host.erase_account(scene.target(&author)).await.unwrap();
        assert_eq!(on_disk(&mut scene).await, [""; 0], "{kind:?}");
    }
}

#[tokio::test]
async fn retention_takes_them_with_the_posts() {
    for kind in [Kind::Mastodon46, Kind::Lemmy] {
        let (_server, mut scene, author) = rewriter(kind).await;
        // The gate's own case would keep the posts.
        scene.host.set(scene.community, &["gate.enabled=false", "approval.enabled=false"]).await;
        let preferences = Preferences { retention_days: Some(30), ..scene.host.preferences().await.unwrap() };
        scene.host.set_preferences(preferences).await.unwrap();
        scene.host.prune().await.unwrap();
        assert!(scene.case(&author).await.evidence.profile.is_some(), "{kind:?}");
        scene.host.clock.advance(TimeDelta::days(40));
        assert_eq!(scene.case(&author).await.view.case, None, "{kind:?}");
        scene.host.prune().await.unwrap();
        assert_eq!(on_disk(&mut scene).await, [""; 0], "{kind:?}");
    }
}
