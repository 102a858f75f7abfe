//! What a server adds to a post, or leaves out of a list, is not its author's doing.

use super::*;
use anteroom_desk::PostView;
use anteroom_engine::model::Approval;

async fn shown(scene: &Scene, account: &str, post: &str) -> PostView {
    let entries =
        scene.host.case_of(scene.community, account).await.threads.into_iter().flat_map(|t| t.entries);
    entries.filter_map(|entry| entry.post).find(|shown| shown.id.0 == post).unwrap()
}

#[tokio::test]
async fn a_page_of_posts_that_we_may_not_see_withdraws_nothing() {
    let scene = Scene::new(Version::GoToSocial).await;
    let (newcomer, [_, reply, _]) = scene.overtaken_newcomer().await;
    let later = scene.server.add_post(&newcomer, None, "Hello");
    scene.host.clock.advance(TimeDelta::minutes(1));
    for _ in 0..45 {
        scene.server.set_visibility(&scene.server.add_post(&newcomer, None, "Psst"), "direct");
    }
    assert_eq!(scene.flagged(&newcomer).await, [reply, later]);
}

#[tokio::test]
async fn the_moderators_own_filter_hides_no_newcomers_post_and_deletes_none() {
    let scene = Scene::new(Version::GoToSocial).await;
    let (newcomer, [_, reply, _]) = scene.overtaken_newcomer().await;
    scene.server.moderator_hides("turnip");
    scene.server.edit_post(&reply, "You turnip");
    assert_eq!(scene.flagged(&newcomer).await, [reply.as_str()]);
    assert!(shown(&scene, &newcomer, &reply).await.html.contains("turnip"));

    let mut posts = vec![reply];
    for text in ["Hello", "One turnip", "Two turnips", "Three turnips", "Goodbye"] {
        scene.host.clock.advance(TimeDelta::seconds(1));
        posts.push(scene.server.add_post(&newcomer, None, text));
    }
    assert_eq!(scene.flagged(&newcomer).await, posts);
    scene.server.delete_post(&posts.remove(2));
    assert_eq!(scene.flagged(&newcomer).await, posts);
}

#[tokio::test]
async fn gotosocials_note_on_a_missing_file_is_not_the_authors_words() {
    let scene = Scene::new(Version::GoToSocial).await;
    let stranger = scene.server.add_stranger("sam");
    let posts = ["a.png", "b.png", "c.png"].map(|file| {
        let post = scene.server.add_post(&stranger, None, "");
        scene.server.attach_undownloaded(&post, file);
        post
    });
    scene.server.report_posts(&scene.ada, &posts, "spam");
    scene.sync().await;
    let case = scene.host.case_of(scene.community, &stranger).await.case.unwrap();
    assert_eq!(case.assessment.unwrap().same_posts, 1);
    let post = shown(&scene, &stranger, &posts[0]).await;
    assert!(post.source.is_empty() && post.media[0].description.as_ref().unwrap().ends_with(": a.png"));
    assert_eq!(post.media[0].url, None);
}

#[tokio::test]
async fn a_post_for_this_server_only_is_flagged_and_never_linked() {
    for version in [Version::V4_6, Version::GoToSocial] {
        let scene = Scene::new(version).await;
        scene.host.set(scene.community, &["approval.notice=link"]).await;
        let (newcomer, root) =
            (scene.server.add_newcomer("nia"), scene.server.add_post(&scene.ada, None, "Hi"));
        let reply = scene.server.add_post(&newcomer, Some(&root), "Between ourselves");
        scene.server.keep_local(&reply);
        scene.host.clock.advance(TimeDelta::minutes(1));
        scene.server.add_post(&scene.ben, Some(&root), "No idea");
        assert_eq!(scene.flagged(&newcomer).await, [reply]);
        scene.act(&newcomer, Intent::Approve).await;
        assert!(scene.server.notices().is_empty(), "{version:?}");
    }
}

#[tokio::test]
async fn a_backdated_post_does_not_make_a_newcomer_established() {
    let scene = Scene::new(Version::GoToSocial).await;
    let newcomer = scene.server.add_newcomer("nia");
    scene.server.add_backdated_post(&newcomer, "I have always been here", TimeDelta::days(400));
    let advert = scene.server.add_post(&newcomer, None, ADVERT);
    assert!(scene.flagged(&newcomer).await.contains(&advert));
    assert_eq!(scene.account(&newcomer).await.approval, Approval::Unapproved);
}

#[tokio::test]
async fn a_backdated_post_does_not_hide_the_one_before_it() {
    let scene = Scene::new(Version::GoToSocial).await;
    let newcomer = scene.server.add_newcomer("nia");
    let advert = scene.server.add_post(&newcomer, None, ADVERT);
    scene.server.add_backdated_post(&newcomer, "Nothing since", TimeDelta::days(400));
    assert!(scene.flagged(&newcomer).await.contains(&advert));
}

#[tokio::test]
async fn a_thread_that_the_server_went_to_fetch_is_read_once_more() {
    let scene = Scene::new(Version::V4_6).await;
    let [friend, stranger] = ["fay", "sam"].map(|name| scene.server.add_stranger(name));
    let root = scene.server.add_post(&friend, None, "Which fern is this?");
    let reported = scene.server.add_post(&stranger, Some(&root), ADVERT);
    let answer = scene.server.add_post(&friend, Some(&reported), "Go away");
    scene.server.add_unfetched_reply(&stranger, &answer, "No");
    scene.host.clock.advance(TimeDelta::minutes(10));
    scene.server.add_report(&scene.ada, &reported, true);
    scene.sync().await;
    scene.sync().await;
    assert_eq!(scene.host.reading(scene.community, &root).await.split(' ').count(), 4);
    scene.host.clock.advance(TimeDelta::hours(1));
    assert_eq!(scene.requests_of_a_sync().await.len(), 3);
}

#[tokio::test]
async fn a_server_has_one_spelling_whichever_software_names_it() {
    for version in ALL {
        let scene = Scene::new(version).await;
        let account = scene.server.add_remote("sam", "bücher.example", TimeDelta::zero());
        scene.spam_from(&account);
        scene.sync().await;
        assert_eq!(scene.account(&account).await.server.unwrap(), "xn--bcher-kva.example", "{version:?}");
    }
}
