//! The list of new posts, history, threads and authors.

use super::*;
use anteroom_engine::model::Approval;
use anteroom_engine::verdict::Reason;

#[tokio::test]
async fn no_post_is_missed_behind_full_short_or_empty_pages() {
    for version in BOTH {
        let scene = Scene::on(version).await;
        let new = scene.forum.add_newcomer("nia");
        for (posts, messages) in [(1, 130), (70, 3), (2, 0)] {
            (0..posts).for_each(|n| drop(scene.reply(&new, &format!("Post {n}"))));
            (0..messages).for_each(|_| drop(scene.forum.add_message(&new, Some(&scene.member), "filler")));
        }
        scene.sync().await;
        assert_eq!(scene.case(&new).await.exposed, 73);

        scene.reply(&new, "The last public post for a while");
        (0..60).for_each(|_| drop(scene.forum.add_message(&new, Some(&scene.member), "filler")));
        scene.sync().await;
        assert_eq!(scene.case(&new).await.exposed, 74);
    }
}

#[tokio::test]
async fn history_is_never_held_and_makes_old_posters_approved() {
    let (mut quiet, mut recent) = Default::default();
    let scene = Scene::prepared(Version::New, |forum, clock, topic| {
        quiet = forum.add_newcomer("quiet");
        forum.add_post(&quiet, Some(topic), "From long ago");
        clock.advance(TimeDelta::days(20));
        recent = forum.add_newcomer("recent");
        (0..120).for_each(|n| drop(forum.add_post(&recent, Some(topic), &format!("Post {n}"))));
    })
    .await;
    scene.assert_idle().await;
    assert_eq!(scene.view(&quiet).await.account.approval, Approval::Approved);
    scene.reply(&quiet, "Back again");
    scene.reply(&recent, "And again");
    scene.sync().await;
    assert_eq!(scene.queued().await, [recent]);
}

#[tokio::test]
async fn a_case_has_its_thread_and_the_post_it_answers_without_whispers() {
    for version in BOTH {
        let mut question = String::new();
        let scene = Scene::prepared(version, |forum, _, topic| {
            let bo = forum.add_member("bo");
            let posts =
                Vec::from_iter((0..40).map(|n| forum.add_post(&bo, Some(topic), &format!("Old {n}"))));
            question.clone_from(&posts[1]);
            let elsewhere = forum.add_post(&bo, None, "A busier topic");
            (0..560).for_each(|_| drop(forum.add_post(&bo, Some(&elsewhere), "Chatter")));
        })
        .await;
        let new = scene.forum.add_newcomer("nia");
        scene.forum.add_whisper(&scene.topic, "Staff only");
        scene.forum.add_post(&new, Some(&question), "An answer");
        scene.sync().await;
        let thread = scene.thread_around(&new).await;
        let place = |text: &str| thread.iter().position(|post| post == text);
        assert_eq!(place("An answer"), Some(place("Old 1").expect("the post it answers") + 1));
        assert!(place("Old 39").is_some() && place("Staff only").is_none());
    }
}

#[tokio::test]
async fn authors_are_looked_up_together_and_once_and_a_card_without_a_date_is_followed_up() {
    let scene = Scene::on(Version::New).await;
    let accounts =
        Vec::from_iter((0..40).map(|n| scene.forum.add_account(&format!("r{n}"), TimeDelta::hours(1), 1)));
    scene.forum.omit_date_from_card(&accounts[7]);
    scene.forum.wire().take_requests();
    for text in ["First", "Second"] {
        accounts.iter().for_each(|account| drop(scene.reply(account, text)));
        scene.sync().await;
    }
    let requests = scene.forum.wire().take_requests();
    let calls = |part| requests.iter().filter(|request| request.path.contains(part)).count();
    assert_eq!((calls("/user-cards"), calls("/admin/users")), (1, 1));
    assert!(matches!(scene.case(&accounts[7]).await.reasons[..], [Reason::AccountTooNew { .. }]));
}

#[tokio::test]
async fn one_unreadable_post_is_set_aside_and_the_rest_go_on() {
    let scene = Scene::on(Version::New).await;
    let odd = scene.reply(&scene.member, "Odd");
    scene.forum.garble(&odd);
    let (new, _) = scene.newcomer("nia", "Broad beans").await;
    assert_eq!(scene.queued().await, [new]);
    let aside = scene.host.community_settings(scene.id).await.unwrap().set_aside;
    assert_eq!(Vec::from_iter(aside.into_iter().map(|item| item.item)), [format!("post {odd}")]);
}

#[tokio::test]
async fn an_old_forum_whose_first_page_is_empty_is_not_read_from_its_beginning() {
    let scene = Scene::prepared(Version::Old, |forum, _, topic| {
        let bo = forum.add_member("bo");
        (0..1_200).for_each(|_| drop(forum.add_post(&bo, Some(topic), "Chatter")));
        (0..50).for_each(|_| drop(forum.add_message(&bo, None, "filler")));
    })
    .await;
    scene.forum.wire().take_requests();
    scene.reply(&scene.member, "At last");
    scene.sync().await;
    let requests = scene.forum.wire().take_requests();
    assert_eq!(
        requests.iter().filter(|request| request.param("before").is_some()).count(),
        11,
        "the empty page, and ten of history"
    );
}

#[tokio::test]
async fn the_autopilot_does_not_hold_an_old_member_whom_the_history_did_not_reach() {
    for began_a_topic in [false, true] {
        let mut old = String::new();
        let scene = Scene::prepared(Version::New, |forum, clock, topic| {
            old = forum.add_member("old");
            forum.add_post(&old, (!began_a_topic).then_some(topic), "From long ago");
            clock.advance(TimeDelta::days(20));
            let bo = forum.add_member("bo");
            let elsewhere = forum.add_post(&bo, None, "A busier topic");
            (0..600).for_each(|_| drop(forum.add_post(&bo, Some(&elsewhere), "Chatter")));
        })
        .await;
        scene.host.set(scene.id, &["autopilot.hold=true", "gate.min_reputation=3"]).await;
        scene.forum.add_post(&old, None, "Back again");
        scene.sync().await;
        assert_eq!(scene.writes(), "");
        assert_eq!(scene.view(&old).await.account.approval, Approval::Approved);
    }
}

#[tokio::test]
async fn an_old_flagged_post_does_not_cut_the_first_reading_short() {
    let clock = TestClock::default();
    let forum = Discourse::start(&clock, Version::New);
    let [ada, bo, new] = [forum.add_member("ada"), forum.add_member("bo"), forum.add_newcomer("nia")];
    let topic = forum.add_post(&ada, None, "Which beans?");
    forum.add_report(&bo, &topic, false);
    clock.advance(TimeDelta::minutes(1));
    let host = Host::new(&clock).await;
    let id = host.connect(&forum).await;
    clock.advance(TimeDelta::minutes(1));
    forum.add_post(&new, None, "Broad beans");
    let elsewhere = forum.add_post(&bo, None, "A busier topic");
    (0..620).for_each(|_| drop(forum.add_post(&bo, Some(&elsewhere), "Chatter")));
    host.settle(id).await;
    assert!(host.queued(id).await.contains(&new));
}
