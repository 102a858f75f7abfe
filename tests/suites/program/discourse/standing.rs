//! What protects an account from the report rules, and what only looks as if it should.

use super::*;

/// The dealings of a reported account of level 0, once `prepare` has been given it and its reported post.
async fn dealings(prepare: impl FnOnce(&Scene, &str, &str)) -> Option<bool> {
    let scene = Scene::on(Version::New).await;
    let account = scene.forum.add_account("promo", TimeDelta::days(30), 0);
    let post = scene.reply(&account, ADVERT);
    prepare(&scene, &account, &post);
    scene.flag(&post, 2);
    scene.sync().await;
    scene.view(&account).await.account.dealings
}

#[tokio::test]
async fn a_bots_like_gives_no_standing_in_a_message_or_in_public() {
    assert_eq!(dealings(|scene, account, _| scene.forum.bot_likes(account, None)).await, Some(false));
    assert_eq!(
        dealings(|scene, account, post| scene.forum.bot_likes(account, Some(post))).await,
        Some(false)
    );
}

#[tokio::test]
async fn a_persons_like_counts_on_a_public_post_and_not_on_a_message() {
    let in_private = dealings(|scene, account, _| {
        scene.forum.add_message(account, Some(&scene.member), "Hello");
        scene.forum.like(account);
    });
    assert_eq!(in_private.await, Some(false));
    assert_eq!(dealings(|scene, account, _| scene.forum.like(account)).await, Some(true));
}

#[tokio::test]
async fn likes_that_cannot_all_be_looked_at_leave_standing_unknown() {
    let refused = dealings(|scene, account, _| {
        scene.forum.like(account);
        scene
            .forum
            .wire()
            .set_faults(|request| request.path.contains("/post_action_users").then(|| refusal(404)));
    });
    assert_eq!(refused.await, None);
    let too_many = dealings(|scene, account, _| {
        scene.forum.bot_likes(account, None);
        (0..12).for_each(|_| drop(scene.reply(account, ADVERT)));
    });
    assert_eq!(too_many.await, None);
}

#[tokio::test]
async fn an_old_hidden_topic_and_its_authors_reply_in_it_give_no_standing() {
    assert_eq!(dealings(|scene, account, _| scene.forum.add_old_hidden_topic(account)).await, Some(false));
}

#[tokio::test]
async fn an_old_topic_that_stands_does() {
    let mut account = String::new();
    let scene = Scene::prepared(Version::New, |forum, clock, topic| {
        account = forum.add_newcomer("quiet");
        forum.add_post(&account, None, "From long ago");
        clock.advance(TimeDelta::days(10));
        let bo = forum.add_member("bo");
        (0..600).for_each(|_| drop(forum.add_post(&bo, Some(topic), "Chatter")));
    })
    .await;
    scene.flag(&scene.reply(&account, ADVERT), 2);
    scene.sync().await;
    assert_eq!(scene.view(&account).await.account.dealings, Some(true));
}
