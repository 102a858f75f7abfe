//! Watching what newcomers change in posts that no list shows any more.

use super::*;
use anteroom_engine::verdict::Reason;

/// That many newcomers whom the gate lets through, each with a topic that has left the list of new posts.
async fn let_through(newcomers: usize) -> (Scene, Vec<(String, String)>) {
    let scene = Scene::on(Version::New).await;
    let people = Vec::from_iter((0..newcomers).map(|n| {
        let new = scene.forum.add_account(&format!("new{n}"), TimeDelta::days(8), 1);
        (new.clone(), scene.forum.add_post(&new, None, "Hello from my plot"))
    }));
    (0..60).for_each(|n| drop(scene.reply(&scene.member, &format!("Note {n}"))));
    scene.sync().await;
    scene.assert_idle().await;
    (scene, people)
}

fn posts_reread(scene: &Scene) -> usize {
    let requests = scene.forum.wire().take_requests();
    requests.iter().filter(|request| request.path.contains("/posts/")).count()
}

#[tokio::test]
async fn a_link_edited_in_by_a_newcomer_with_no_case_is_found_in_rotation() {
    let (scene, people) = let_through(16).await;
    let (new, post) = &people[9];
    scene.forum.edit_post(post, "Hello from https://promo.example/beans");
    posts_reread(&scene);
    scene.poll_for(16 * 20).await;
    assert_eq!(scene.case(new).await.reasons, [Reason::EditedAfterApproval]);
    assert!(posts_reread(&scene) <= 16 + 6, "one in 20 minutes, and then the open case hourly");
}

#[tokio::test]
async fn a_sync_by_hand_rereads_a_bounded_number_of_newcomers_and_every_open_case() {
    let (scene, people) = let_through(30).await;
    let (last, post) = people.last().unwrap();
    scene.flag(post, 1);
    scene.sync().await;
    posts_reread(&scene);
    scene.forum.edit_post(post, ADVERT);
    scene.sync().await;
    assert!((1..=8).contains(&posts_reread(&scene)));
    assert!(scene.thread_around(last).await.iter().any(|text| text.contains(ADVERT)));
}

#[tokio::test]
async fn a_post_that_its_author_deleted_and_brought_back_is_noticed() {
    let scene = Scene::on(Version::New).await;
    let (new, post) = scene.newcomer("promo", ADVERT).await;
    (0..60).for_each(|n| drop(scene.reply(&scene.member, &format!("Note {n}"))));
    scene.forum.author_withdraws(&post);
    scene.sync().await;
    scene.assert_idle().await;
    scene.forum.author_undeletes(&post);
    scene.poll_for(70).await;
    assert_eq!(scene.case(&new).await.exposed, 1);
}
