//! Previews that are kept for offline review.

use super::{Posted, posted};
use crate::evidence::Scene;
use anteroom_engine::plan::Intent;
use anteroom_tests::program::Program;
use anteroom_tests::stand_in::mastodon::{Mastodon, Version};
use anteroom_tests::stand_in::{StandIn, TestClock, Wire, media};
use std::path::PathBuf;

struct Review {
    server: Mastodon,
    store: Wire,
    scene: Scene,
}

impl Review {
    async fn start(keeping: bool) -> Self {
        let clock = TestClock::default();
        let (server, store) = (Mastodon::start(&clock, Version::V4_6), media::host(&clock));
        let scene = Scene::on(&clock, &server).await;
        scene.host.keep_pictures(scene.community, keeping).await.unwrap();
        Self { server, store, scene }
    }

    fn post(&self, name: &str) -> Posted {
        posted(&self.server, name, &format!("{}/media/{name}.png", self.store.origin()), "")
    }

    fn files(&self) -> Vec<PathBuf> {
        let inside =
            |folder: PathBuf| folder.read_dir().into_iter().flatten().map(|file| file.unwrap().path());
        inside(self.scene.host.data_dir().join("pictures")).flat_map(inside).collect()
    }
}

#[tokio::test]
async fn by_default_a_picture_is_fetched_when_asked_for_and_kept_in_memory_alone() {
    let mut review = Review::start(false).await;
    let posted = review.post("small");
    review.scene.sync().await;
    review.scene.case(&posted.account).await;
    assert_eq!(review.store.take_requests().len(), 0);
    let shown = posted.picture(&review.scene).await.unwrap();
    review.store.go_offline().await;
    assert_eq!(posted.picture(&review.scene).await.unwrap(), shown);
    assert_eq!(review.files().len(), 0);
    review.scene.host.restart().await;
    assert!(posted.picture(&review.scene).await.unwrap_err().contains("cannot be reached"));
}

#[tokio::test]
async fn a_kept_preview_is_fetched_once_private_in_no_backup_and_shown_offline() {
    let mut review = Review::start(true).await;
    let posted = review.post("small");
    review.scene.sync().await;
    review.scene.host.restart().await;
    review.scene.sync().await;
    assert_eq!(review.store.take_requests().len(), 1);
    review.store.go_offline().await;
    review.server.wire().go_offline().await;
    assert!(posted.picture(&review.scene).await.is_ok());

    let file = review.files().pop().unwrap();
    #[cfg(unix)]
    for private in file.ancestors().take(3) {
        assert_eq!(
            std::os::unix::fs::PermissionsExt::mode(&private.metadata().unwrap().permissions()) & 0o077,
            0
        );
    }
    let backup = review.scene.host.file("backup.db", "");
    review.scene.host.back_up(backup.clone()).await.unwrap();
    let (preview, backup) = (std::fs::read(file).unwrap(), std::fs::read(backup).unwrap());
    assert!(!backup.windows(64).any(|part| part == &preview[..64]));
}

#[tokio::test]
async fn a_kept_preview_goes_by_every_road_that_ends_its_case() {
    let review = Review::start(true).await;
    let Review { server, scene, .. } = &review;
    let (host, community) = (&scene.host, scene.community);
    let cases = ["small1", "small2", "small3", "small4", "small5", "small6"].map(|name| review.post(name));
    scene.sync().await;
    assert_eq!(review.files().len(), 6);

    let decision = host.decide_on(community, &cases[0].account, Intent::Spam).await;
    assert_eq!(review.files().len(), 5, "a decision");
    host.undo(decision).await.unwrap();
    scene.sync().await;
    assert_eq!(review.files().len(), 6, "its undo");
    server.colleague_resolves(&cases[1].report);
    scene.sync().await;
    assert_eq!(review.files().len(), 5, "a colleague");
    host.erase_account(scene.target(&cases[2].account)).await.unwrap();
    assert_eq!(review.files().len(), 4, "an erasure");
    Program::on(&host.data_dir()).run(&["spam", &server.community(), &cases[3].account]).await;
    assert_eq!(review.files().len(), 3, "the command line");
    host.keep_pictures(community, false).await.unwrap();
    assert_eq!(review.files().len(), 0, "the setting");
    host.keep_pictures(community, true).await.unwrap();
    scene.sync().await;
    assert!(!review.files().is_empty());
    host.remove_community(community).await.unwrap();
    assert_eq!(review.files().len(), 0, "removing the community");
}

#[tokio::test]
async fn nothing_is_kept_for_a_report_that_is_or_may_be_of_illegal_content() {
    let review = Review::start(true).await;
    let Review { server, scene, .. } = &review;
    let member = server.add_member("fern");
    let [legal, vague, later] = ["small1", "small2", "small3"].map(|name| review.post(name));
    server.report_posts(&member, std::slice::from_ref(&legal.post), "legal");
    server.report_posts(&member, std::slice::from_ref(&vague.post), "other");
    scene.sync().await;
    let asked: Vec<String> = review.store.take_requests().into_iter().map(|request| request.path).collect();
    assert_eq!(asked, ["/media/small3.png"]);
    assert!(scene.case(&legal.account).await.evidence.may_be_illegal);
    assert!(!scene.case(&vague.account).await.evidence.may_be_illegal);

    server.report_posts(&member, std::slice::from_ref(&later.post), "legal");
    scene.sync().await;
    assert!(legal.picture(scene).await.is_ok());
    assert_eq!(review.files().len(), 0);
}

#[tokio::test]
async fn fetching_ahead_pauses_when_the_media_host_asks() {
    let review = Review::start(true).await;
    review.post("busy");
    review.scene.host.clock.advance(chrono::TimeDelta::minutes(1));
    review.post("small");
    review.scene.sync().await;
    assert_eq!(review.scene.host.sync_once(review.scene.community).await.problem, None);
    assert_eq!(review.store.take_requests().len(), 1);
}
