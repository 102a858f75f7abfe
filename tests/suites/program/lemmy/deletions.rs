//! What authors do to their posts afterwards, none of which brings a post back to the top of a feed.

use super::*;
use anteroom_engine::model::Approval;

#[tokio::test]
async fn a_post_that_is_undeleted_days_later_meets_the_gate() {
    for is_topic in [true, false] {
        let garden = Garden::new().await;
        let Garden { lemmy, mira, olive, .. } = &garden;
        let newt = lemmy.add_newcomer("newt");
        let post = lemmy.add_post(&newt, (!is_topic).then_some(&garden.topic), ADVERT);
        mira.sync().await;
        lemmy.author_deletes(&post);
        mira.sync().await;
        assert!(mira.queued().await.is_empty());
        garden.clock.advance(TimeDelta::hours(1));
        (0..60).for_each(|n| drop(lemmy.add_post(olive, None, &format!("Question {n}"))));
        garden.days_pass(3).await;

        lemmy.author_undeletes(&post);
        garden.clock.advance(TimeDelta::minutes(15));
        garden.poll().await;
        assert_eq!(mira.queued().await, [newt], "{post}");
    }
}

#[tokio::test]
async fn a_held_post_that_is_deleted_and_undeleted_is_held_again_and_not_a_colleagues() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    let (newt, comment) = garden.held().await;
    lemmy.author_deletes(&comment);
    mira.sync().await;
    lemmy.author_undeletes(&comment);
    garden.poll().await;
    assert_eq!(mira.case(&newt).await.held, 1);
}

#[tokio::test]
async fn spam_removes_a_deleted_topic_so_that_it_cannot_return_and_undo_leaves_it_deleted() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    let (newt, comment) = garden.newcomer(ADVERT).await;
    let topic = lemmy.add_post(&newt, None, ADVERT);
    garden.comment(&newt, "Any takers?");
    mira.sync().await;
    [&topic, &comment].iter().for_each(|post| lemmy.author_deletes(post));
    mira.sync().await;
    for _ in 0..2 {
        let spam = mira.act(&newt, Intent::Spam).await;
        assert_eq!((lemmy.is_removed(&topic), mira.unsent().await), (true, 0));
        mira.sync().await;
        mira.undo(spam).await;
        assert_eq!(
            (lemmy.is_removed(&topic), lemmy.is_public(&topic), mira.unsent().await),
            (false, false, 0)
        );
        assert_eq!(mira.case(&newt).await.posts.len(), 1);
    }
}

#[tokio::test]
async fn a_hold_that_its_author_restores_is_no_approval() {
    let garden = Garden::new().await;
    let (newt, comment) = garden.held().await;
    garden.lemmy.author_restores(&comment);
    for _ in 0..2 {
        garden.mira.sync().await;
        assert_eq!(garden.mira.account(&newt).await.approval, Approval::Unapproved);
        assert!(garden.mira.case(&newt).await.why.contains("The author undid a hold"));
    }
}

#[tokio::test]
async fn newcomers_are_read_again_a_few_at_a_time_and_open_cases_first() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, clock, .. } = &garden;
    let passed: Vec<String> = (0..30)
        .map(|n| garden.comment(&lemmy.add_account(&format!("old{n}"), TimeDelta::days(99)), "Mulch helps."))
        .collect();
    mira.sync().await;
    garden.days_pass(2).await;
    let (newt, _) = garden.newcomer("Water them less.").await;
    garden.days_pass(1).await;
    passed.iter().for_each(|post| lemmy.edit_post(post, "Mulch helps. https://pills.example/buy"));
    clock.advance(TimeDelta::minutes(15));
    lemmy.wire().take_requests();
    garden.poll().await;
    let requests = lemmy.wire().take_requests();
    let read: Vec<String> = requests.iter().filter_map(|request| request.param("person_id")).collect();
    assert_eq!((read.len(), &read[0]), (6, &newt));
    for _ in 0..5 {
        garden.poll().await;
    }
    assert_eq!(mira.queued().await.len(), 31);
}

#[tokio::test]
async fn the_servers_image_proxy_is_no_edit_and_hides_no_host() {
    const IMAGE: &str = "https://pictures.example/bed.png?size=2&crop=no";
    const DISGUISED: &str = "https://pills.example/api/v3/image_proxy?url=https://pictures.example/bed.png";
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    let newt = lemmy.add_newcomer("newt");
    let topic = lemmy.add_post(&newt, None, "My first raised bed");
    lemmy.set_link(&topic, IMAGE);
    mira.sync().await;
    mira.act(&newt, Intent::Approve).await;
    lemmy.proxy_image(&topic);
    mira.sync().await;
    assert!(mira.queued().await.is_empty());
    lemmy.set_link(&topic, DISGUISED);
    mira.sync().await;
    assert_eq!(mira.queued().await, [newt]);
}

#[tokio::test]
async fn a_spammers_deleted_comment_which_cannot_be_removed_comes_back_when_it_is_undeleted() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    let stranger = lemmy.add_stranger("deals");
    let (posts, _) = garden.spams(&stranger, 2);
    mira.sync().await;
    lemmy.author_deletes(&posts[1]);
    mira.act(&stranger, Intent::Spam).await;
    assert_eq!((mira.queued().await, mira.unsent().await), (vec![], 0));
    garden.days_pass(2).await;
    lemmy.author_undeletes(&posts[1]);
    garden.poll().await;
    assert_eq!(mira.queued().await, [stranger]);
}
