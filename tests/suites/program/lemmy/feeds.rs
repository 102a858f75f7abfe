//! Polling, and the traps in Lemmy's lists.

use super::*;
use anteroom_desk::ProblemKind;
use anteroom_engine::model::Approval;
use anteroom_tests::stand_in::Fault;
use std::sync::Arc;

#[tokio::test]
async fn what_was_published_before_connecting_is_history_and_its_members_start_approved() {
    let mut early = String::new();
    let garden = Garden::with(|lemmy| {
        early = lemmy.add_newcomer("early");
        lemmy.add_post(&early, None, "Posted before connecting");
    })
    .await;
    assert!(garden.mira.queued().await.is_empty());
    assert_eq!(garden.mira.account(&garden.olive).await.approval, Approval::Approved);
    assert_eq!(garden.mira.account(&early).await.approval, Approval::Unapproved);
}

#[tokio::test]
async fn a_member_and_a_thread_beyond_the_first_history_are_fetched_when_they_matter() {
    let garden = Garden::with(|lemmy| {
        lemmy.lift_rate_limits();
        let busy = lemmy.add_member("busy");
        lemmy.backdate("post-2", TimeDelta::days(300));
        lemmy.backdate(&lemmy.add_post(&busy, Some("post-2"), "An old answer"), TimeDelta::days(299));
        for n in 0..55 {
            let topic = lemmy.add_post(&busy, None, &format!("Topic {n}"));
            lemmy.backdate(&lemmy.add_post(&busy, Some(&topic), "Bump"), TimeDelta::days(100));
            lemmy.backdate(&topic, TimeDelta::days(100));
        }
    })
    .await;
    let Garden { mira, olive, .. } = &garden;
    assert!(mira.host.find_account(mira.id, "olive").await.is_err());
    mira.set(&["approval.enabled=true", "autopilot.hold=true"]).await;
    let (newt, comment) = garden.newcomer("Water them less.").await;
    assert_eq!((mira.queued().await, mira.account(olive).await.approval), (vec![newt], Approval::Approved));
    assert_eq!(mira.host.reading(mira.id, THREAD).await, format!("post-2 comment-3 [{comment}] comment-60"));
}

#[tokio::test]
async fn new_topics_are_found_behind_pinned_ones_and_on_later_pages() {
    let garden = Garden::with(|lemmy| {
        lemmy.lift_rate_limits();
        let member = lemmy.add_member("mel");
        for n in 0..50 {
            let pinned = lemmy.add_post(&member, None, &format!("Rule {n}"));
            lemmy.backdate(&pinned, TimeDelta::days(200));
            lemmy.pin(&pinned);
        }
    })
    .await;
    let newt = garden.lemmy.add_newcomer("newt");
    (0..60).for_each(|n| drop(garden.lemmy.add_post(&newt, None, &format!("Topic {n}"))));
    garden.mira.sync().await;
    assert_eq!(garden.mira.case(&newt).await.posts.len(), 60);
}

#[tokio::test]
async fn comments_that_arrive_between_pages_are_neither_doubled_nor_lost() {
    let Garden { lemmy, mira, topic, .. } = Garden::new().await;
    let lemmy = Arc::new(lemmy);
    let authors: Vec<String> = (0..60).map(|n| lemmy.add_newcomer(&format!("newt{n}"))).collect();
    authors.iter().for_each(|author| drop(lemmy.add_post(author, Some(&topic), "Hello")));
    let (server, mut late) = (Arc::downgrade(&lemmy), Some(lemmy.add_newcomer("late")));
    lemmy.wire().set_faults(move |request| {
        let late = late.take_if(|_| request.param("page").as_deref() == Some("2"))?;
        server.upgrade()?.add_post(&late, Some(&topic), "Just in");
        None
    });
    let new_posts =
        [mira.host.sync_once(mira.id).await, mira.host.sync_once(mira.id).await].map(|s| s.new_posts);
    assert_eq!(new_posts.iter().sum::<u32>(), 61);
    assert_eq!(mira.queued().await.len(), 61);
}

#[tokio::test]
async fn nsfw_topics_blocked_authors_and_late_arrivals_are_all_seen() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, olive, clock, .. } = &garden;
    lemmy.hide_nsfw_from_moderator();
    let [nsfw, blocked] = ["nsfw", "blocked"].map(|name| lemmy.add_newcomer(name));
    let late = lemmy.add_stranger("late");
    lemmy.mark_nsfw(&lemmy.add_post(&nsfw, None, "Naked gardening day"));
    lemmy.block(&lemmy.moderator(), &blocked);
    garden.comment(&blocked, "You cannot see me");
    clock.advance(TimeDelta::hours(3));
    (0..110).for_each(|n| drop(garden.comment(olive, &format!("Note {n}"))));
    clock.advance(TimeDelta::hours(1));
    mira.sync().await;
    lemmy.backdate(&garden.comment(&late, "Federated late"), TimeDelta::hours(2));
    mira.sync().await;
    assert_eq!(mira.queued().await, [nsfw, blocked, late]);
}

#[tokio::test]
async fn a_backlog_larger_than_the_rate_limit_is_worked_through_without_exceeding_it() {
    let garden = Garden::with(|lemmy| lemmy.set_rate_limit("message", 24, 60)).await;
    let Garden { lemmy, mira, olive, clock, .. } = &garden;
    let newcomers: Vec<String> = (0..15).map(|n| lemmy.add_newcomer(&format!("newt{n}"))).collect();
    newcomers.iter().for_each(|newt| drop(garden.comment(newt, "Hello")));
    (0..600).for_each(|n| drop(garden.comment(olive, &format!("Note {n}"))));
    clock.advance(TimeDelta::hours(2));
    assert_eq!(mira.host.sync_once(mira.id).await.problem.unwrap().kind, ProblemKind::RateLimited);
    for _ in 0..6 {
        clock.advance(TimeDelta::seconds(61));
        lemmy.wire().take_requests();
        mira.host.sync_once(mira.id).await;
        assert!(lemmy.wire().take_requests().len() <= 14);
    }
    for newt in &newcomers {
        assert_eq!(mira.account(newt).await.dealings, Some(false));
    }
}

#[tokio::test]
async fn the_servers_rate_limit_is_a_wait_although_its_status_is_400() {
    let garden = Garden::with(|_| {}).await;
    let Garden { lemmy, mira, .. } = &garden;
    let (newt, comment) = garden.newcomer("Water them less.").await;
    mira.decide(&newt, Intent::Hold).await;
    lemmy.drain_rate_limit("message");
    let synced = mira.host.sync_once(mira.id).await;
    assert_eq!((synced.problem.unwrap().kind, synced.stopped), (ProblemKind::RateLimited, 0));
    mira.sync().await;
    assert!(!lemmy.is_public(&comment));
}

#[tokio::test]
async fn a_poll_that_breaks_midway_loses_nothing() {
    for path in ["/post/list", "/comment/list", "/modlog", "/v3/user"] {
        let garden = Garden::new().await;
        let Garden { lemmy, mira, clock, .. } = &garden;
        let newt = lemmy.add_newcomer("newt");
        garden.comment(&newt, "Hello");
        lemmy.add_post(&newt, None, "Hello again");
        clock.advance(TimeDelta::days(2));
        lemmy.wire().set_faults(move |request| request.path.ends_with(path).then_some(Fault::LoseRequest));
        assert!(mira.host.sync_once(mira.id).await.problem.is_some(), "{path}");
        lemmy.wire().clear_faults();
        mira.sync().await;
        assert_eq!(
            (mira.case(&newt).await.posts.len(), mira.account(&newt).await.dealings),
            (2, Some(false))
        );
    }
}

#[tokio::test]
async fn one_malformed_comment_is_set_aside_and_the_sync_goes_on() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    let (newt, known) = garden.newcomer("Readable at first").await;
    lemmy.corrupt(&known);
    let nell = lemmy.add_newcomer("nell");
    garden.comment(&nell, "Hello");
    mira.sync().await;
    assert_eq!(
        (mira.set_aside().await, mira.queued().await),
        (vec!["comment 2".to_owned()], vec![newt, nell])
    );
}
