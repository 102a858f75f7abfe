//! Dates that another server claims, and Lemmy stores as sent.

use super::*;
use anteroom_engine::model::Approval;

const YEAR: TimeDelta = TimeDelta::days(365);

impl Garden {
    /// Their reasons at the gate.
    async fn gated_for(&self, account: &str) -> Vec<&'static str> {
        self.mira.case(account).await.reasons.iter().map(|reason| reason.code()).collect()
    }

    async fn trust_in(&self, account: &str) -> (Approval, Option<bool>) {
        let account = self.mira.account(account).await;
        (account.approval, account.dealings)
    }
}

#[tokio::test]
async fn a_backdated_comment_is_held_like_any_other_and_earns_no_trust() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    mira.set(&["autopilot.hold=true"]).await;
    garden.days_pass(2).await;
    let stranger = lemmy.add_stranger("deals");
    let posts = ["Old hand here", ADVERT].map(|text| garden.comment(&stranger, text));
    lemmy.backdate(&posts[0], YEAR);
    garden.poll().await;
    assert_eq!(garden.trust_in(&stranger).await, (Approval::Unapproved, Some(false)));
    assert!(posts.iter().all(|post| !lemmy.is_public(post)));
}

#[tokio::test]
async fn a_comment_backdated_between_connecting_and_the_first_sync_is_no_history() {
    let clock = TestClock::default();
    let (lemmy, host) = (Lemmy::start(&clock), Host::new(&clock).await);
    lemmy.add_member("olive");
    let id = host.connect(&lemmy).await;
    clock.advance(TimeDelta::hours(5));
    let stranger = lemmy.add_stranger("deals");
    lemmy.backdate(&lemmy.add_post(&stranger, Some("post-1"), ADVERT), YEAR);
    host.settle(id).await;
    assert_eq!(host.queued(id).await, [stranger]);
}

#[tokio::test]
async fn a_backdated_comment_that_was_there_on_connecting_approves_nobody() {
    for followed_a_member in [true, false] {
        let mut stranger = String::new();
        let garden = Garden::with(|lemmy| {
            if followed_a_member {
                lemmy.add_post(&lemmy.colleague(), Some("post-2"), "Keep it civil.");
            }
            stranger = lemmy.add_stranger("deals");
            lemmy.claim_to_have_joined(&stranger, chrono::Utc::now() - YEAR * 2);
            lemmy.backdate(&lemmy.add_post(&stranger, Some("post-2"), "Old hand here"), YEAR / 2);
        })
        .await;
        garden.comment(&stranger, ADVERT);
        garden.mira.sync().await;
        // With no comment of a member just before it, nothing tells whether it is old.
        assert_eq!(
            garden.trust_in(&stranger).await,
            (Approval::Unapproved, followed_a_member.then_some(false))
        );
        assert_eq!(garden.mira.case(&stranger).await.posts.len(), 1);
    }
}

#[tokio::test]
async fn an_old_member_from_another_server_is_vouched_for_by_the_ids_around_their_comment() {
    // The witness is a later comment by a member in the feed, or by the moderator in another community.
    for in_feed in [true, false] {
        let clock = TestClock::default();
        let lemmy = Lemmy::start(&clock);
        let (olive, veteran) = (lemmy.add_member("olive"), lemmy.add_stranger("vera"));
        lemmy.add_post(&veteran, Some("post-1"), "Greetings from afar");
        clock.advance(TimeDelta::days(2));
        let elsewhere = lemmy.add_topic_in("cooking", &olive, "Soup");
        let (witness, topic) =
            if in_feed { (olive, "post-1".into()) } else { (lemmy.moderator(), elsewhere) };
        lemmy.add_post(&witness, Some(&topic), "Lovely");
        clock.advance(TimeDelta::days(30));
        let mira = Moderator::connect(&lemmy, &clock, &lemmy.token()).await;
        assert_eq!(mira.account(&veteran).await.approval, Approval::Approved, "{in_feed}");
    }
}

#[tokio::test]
async fn a_date_in_the_future_does_not_age_its_author_even_after_a_late_sync() {
    for away in [TimeDelta::zero(), TimeDelta::days(10)] {
        let garden = Garden::new().await;
        let stranger = garden.lemmy.add_stranger("deals");
        garden.lemmy.backdate(&garden.comment(&stranger, ADVERT), -YEAR);
        garden.clock.advance(away);
        garden.mira.sync().await;
        assert_eq!(garden.gated_for(&stranger).await, ["account_too_new"]);
    }
}

#[tokio::test]
async fn a_date_within_the_moderators_absence_gives_no_standing() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, clock, .. } = &garden;
    clock.advance(TimeDelta::days(10));
    let stranger = lemmy.add_stranger("deals");
    lemmy.claim_to_have_joined(&stranger, clock.now() - YEAR);
    lemmy.backdate(&garden.comment(&stranger, "Old hand here"), TimeDelta::days(9));
    mira.sync().await;
    assert_eq!(garden.trust_in(&stranger).await, (Approval::Unapproved, None));

    clock.advance(TimeDelta::days(8));
    mira.sync().await;
    assert_eq!(mira.account(&stranger).await.dealings, Some(true));
}

#[tokio::test]
async fn dates_rewritten_later_change_nothing() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, clock, .. } = &garden;
    let stranger = lemmy.add_stranger("deals");
    let comment = garden.comment(&stranger, "Hello");
    mira.sync().await;
    lemmy.edit_claiming(&comment, "Hello!", clock.now() - YEAR, clock.now());
    lemmy.claim_to_have_joined(&stranger, clock.now() - YEAR * 2);
    mira.sync().await;
    assert_eq!(garden.gated_for(&stranger).await, ["account_too_new"]);
    assert_eq!(garden.trust_in(&stranger).await, (Approval::Unapproved, Some(false)));
}

#[tokio::test]
async fn a_backdated_comment_does_not_stop_the_autopilots_ban_at_its_last_look() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, clock, .. } = &garden;
    mira.set(&["autopilot.suspend=true"]).await;
    let stranger = lemmy.add_stranger("deals");
    lemmy.claim_to_have_joined(&stranger, clock.now() - YEAR);
    lemmy.backdate(&garden.comment(&stranger, "Old hand here"), YEAR / 2);
    garden.spams(&stranger, 5);
    mira.sync().await;
    assert!(lemmy.is_sanctioned(&stranger));
}

#[tokio::test]
async fn an_age_that_only_the_accounts_own_server_vouches_for_goes_to_a_person_and_holds_nothing() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, clock, .. } = &garden;
    mira.set(&["autopilot.hold=true"]).await;
    let [known, unheard_of] = ["kim", "uma"].map(|name| lemmy.add_stranger(name));
    [&known, &unheard_of].iter().for_each(|account| lemmy.claim_to_have_joined(account, clock.now() - YEAR));
    lemmy.add_report(&known, &garden.topic, false);
    mira.sync().await;
    mira.act(&garden.olive, Intent::Dismiss).await;
    clock.advance(TimeDelta::days(8));
    let [_, comment] = [&known, &unheard_of].map(|account| garden.comment(account, "Hello"));
    mira.sync().await;
    assert_eq!(mira.queued().await, [unheard_of.as_str()]);
    assert_eq!((garden.gated_for(&unheard_of).await, lemmy.is_public(&comment)), (vec!["unknown_age"], true));

    clock.advance(TimeDelta::days(8));
    mira.sync().await;
    assert_eq!(mira.queued().await, [unheard_of], "waiting does not answer the question");
}

#[tokio::test]
async fn comments_dated_in_the_future_do_not_blind_the_feed_and_are_warned_of() {
    for (count, ahead) in [(50, YEAR), (1_010, YEAR), (50, TimeDelta::seconds(180))] {
        let garden = Garden::new().await;
        let Garden { lemmy, mira, .. } = &garden;
        // Under a topic whose count of comments Anteroom does not see.
        let stranger = lemmy.add_stranger("deals");
        lemmy.colleague_removes("post-1");
        (0..count).for_each(|_| lemmy.backdate(&lemmy.add_post(&stranger, Some("post-1"), "Soon"), -ahead));
        garden.poll().await;
        garden.poll().await;
        let newt = lemmy.add_newcomer("newt");
        lemmy.add_post(&newt, Some("post-1"), "Hello");
        garden.poll().await;
        assert!(mira.queued().await.contains(&newt), "{count}, {ahead}");
        assert!(ahead < YEAR || mira.set_aside().await == ["comments dated in the future"]);
    }
}

#[tokio::test]
async fn a_lone_backdated_comment_is_found_by_its_threads_count_and_a_topic_by_the_sweep() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, olive, clock, .. } = &garden;
    (0..60).for_each(|n| drop(lemmy.add_post(olive, None, &format!("Question {n}"))));
    let recent = lemmy.add_post(olive, None, "The latest question");
    (0..60).for_each(|n| drop(lemmy.add_post(olive, None, &format!("Old {n}"))));
    (64..124).for_each(|n| lemmy.backdate(&format!("post-{n}"), TimeDelta::days(30)));
    garden.days_pass(3).await;
    let [commenter, poster] = ["deals", "offers"].map(|name| lemmy.add_stranger(name));
    lemmy.backdate(&lemmy.add_post(&commenter, Some(&recent), ADVERT), YEAR / 2);
    lemmy.backdate(&lemmy.add_post(&poster, None, ADVERT), YEAR / 2);
    garden.poll().await;
    assert_eq!(mira.queued().await, [commenter]);
    clock.advance(TimeDelta::hours(1));
    garden.poll().await;
    assert!(mira.queued().await.contains(&poster));
}

#[tokio::test]
async fn messages_dated_in_the_future_hide_no_appeal() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, clock, .. } = &garden;
    let (newt, _) = garden.held().await;
    let stranger = lemmy.add_stranger("deals");
    for _ in 0..50 {
        lemmy.write_to_moderator(&stranger, ADVERT);
        lemmy.date_last_message(&stranger, clock.now() + YEAR);
    }
    mira.sync().await;
    lemmy.appeal(&newt, "Please look again.");
    mira.sync().await;
    assert_eq!(mira.appeals(&newt).await, ["Please look again."]);
}

#[tokio::test]
async fn a_comment_under_ones_own_removed_topic_gives_no_standing() {
    let clock = TestClock::default();
    let lemmy = Lemmy::start(&clock);
    let [seller, bystander] = ["deals", "bea"].map(|name| lemmy.add_account(name, YEAR));
    let topic = lemmy.add_post(&seller, None, ADVERT);
    [&seller, &bystander].iter().for_each(|author| drop(lemmy.add_post(author, Some(&topic), "Any takers?")));
    lemmy.colleague_removes(&topic);
    clock.advance(TimeDelta::days(30));
    let mira = Moderator::connect(&lemmy, &clock, &lemmy.token()).await;
    mira.set(&["approval.enabled=true"]).await;
    clock.advance(TimeDelta::minutes(1));
    for (author, dealings) in [(seller, Some(false)), (bystander, None)] {
        lemmy.add_post(&author, None, "Hello again");
        mira.sync().await;
        let account = mira.account(&author).await;
        assert_eq!((account.approval, account.dealings), (Approval::Unapproved, dealings));
    }
}
