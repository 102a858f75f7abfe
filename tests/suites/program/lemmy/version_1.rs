//! The traps that are new in Lemmy 1.0.

use super::*;
use anteroom_desk::{ProblemKind, SignInStep};
use anteroom_engine::language::{Language, Stock};
use anteroom_engine::model::{Approval, SanctionKind};
use anteroom_tests::host::token_variable;
use anteroom_tests::stand_in::Fault;

impl Garden {
    /// An account from another server and its comment, which mira has decided to hold.
    async fn stranger_to_hold(&self) -> (String, DecisionId) {
        let sam = self.lemmy.add_stranger("sam");
        self.comment(&sam, "Water them less.");
        self.mira.sync().await;
        let decision = self.mira.decide(&sam, Intent::Hold).await;
        (sam, decision)
    }
}

#[tokio::test]
async fn a_reason_is_written_for_the_author_who_is_sent_it() {
    let garden = Garden::on_1_0().await;
    let (newt, _) = garden.held().await;
    garden.mira.act(&newt, Intent::Approve).await;
    let [held, released] =
        [Stock::HeldForAuthor, Stock::ReleasedForAuthor].map(|it| Language::English.say(it));
    let words = garden.lemmy.words_anyone_can_read().unwrap();
    assert!(
        words.ends_with(&[format!("[Anteroom hold] {held}"), format!("[Anteroom] {released}")]),
        "{words:?}"
    );
    let can = garden.mira.host.community_settings(garden.mira.id).await.unwrap().capabilities;
    let said = format!("{can:?}");
    assert!(!said.contains("nobody is notified") && !said.contains("no notice of its own"), "{said}");
}

#[tokio::test]
async fn a_topic_scheduled_before_connecting_meets_the_gate_when_it_appears_and_earns_nothing_by_its_date() {
    let (mut sly, mut topic) = Default::default();
    let garden = Garden::with(|lemmy| {
        lemmy.upgrade();
        lemmy.lift_rate_limits();
        sly = lemmy.add_account("sly", TimeDelta::days(30));
        topic = lemmy.schedule_topic(&sly, ADVERT);
        lemmy.backdate(&topic, TimeDelta::days(8));
    })
    .await;
    let Garden { lemmy, mira, olive, clock, .. } = &garden;
    mira.set(&["approval.enabled=true"]).await;
    // Their profile, which lists the scheduled topic, is read for this.
    garden.comment(&sly, "Hello");
    mira.sync().await;
    assert_eq!((mira.case(&sly).await.exposed, mira.account(&sly).await.approval), (1, Approval::Unapproved));
    (0..60).for_each(|n| drop(lemmy.add_post(olive, None, &format!("Question {n}"))));
    clock.advance(TimeDelta::days(2));
    mira.sync().await;

    lemmy.publish_scheduled(&topic);
    clock.advance(TimeDelta::hours(1));
    garden.poll().await;
    let account = mira.account(&sly).await;
    assert_eq!((mira.case(&sly).await.exposed, account.approval), (2, Approval::Unapproved));
    assert_eq!(account.dealings, Some(false));
}

#[tokio::test]
async fn an_old_topic_that_a_colleague_restores_is_not_taken_for_a_scheduled_one() {
    let (mut otto, mut topic) = Default::default();
    let garden = Garden::with(|lemmy| {
        lemmy.upgrade();
        otto = lemmy.add_account("otto", TimeDelta::days(30));
        topic = lemmy.add_post(&otto, None, "Slugs deserve it");
        lemmy.backdate(&topic, TimeDelta::days(2));
        lemmy.colleague_removes(&topic);
    })
    .await;
    garden.mira.set(&["approval.enabled=true", "autopilot.hold=true"]).await;
    garden.lemmy.colleague_restores(&topic);
    garden.mira.sync().await;
    assert!(garden.lemmy.is_public(&topic) && garden.mira.queued().await.is_empty());
}

#[tokio::test]
async fn a_message_to_another_server_cannot_be_listed_and_is_still_answered_and_withdrawn() {
    let garden = Garden::on_1_0().await;
    let Garden { lemmy, mira, .. } = &garden;
    let (sam, hold) = garden.stranger_to_hold().await;
    lemmy.write_to_moderator(&sam, "Something private, from before.");
    mira.sync().await;
    lemmy.appeal(&sam, "I am real.");
    mira.sync().await;
    assert_eq!(mira.appeals(&sam).await, ["I am real."]);
    mira.undo(hold).await;
    assert_eq!((lemmy.messages_to(&sam), mira.unsent().await), (vec![], 0));
}

#[tokio::test]
async fn a_message_to_another_server_whose_reply_is_lost_is_left_to_a_person_and_never_repeated() {
    let garden = Garden::on_1_0().await;
    let Garden { lemmy, mira, .. } = &garden;
    let (sam, _) = garden.stranger_to_hold().await;
    lemmy.wire().fail_once("POST", "/private_message", Fault::LoseReply);
    mira.host.sync_once(mira.id).await;
    mira.sync().await;
    assert_eq!((mira.conflict().await, lemmy.messages_to(&sam).len()), (ConflictKind::Unknowable, 1));

    let deals = lemmy.add_stranger("deals");
    garden.comment(&deals, ADVERT);
    mira.sync().await;
    mira.decide(&deals, Intent::Sanction { sanction: SanctionKind::Ban, text: "Stop that.".into() }).await;
    lemmy.wire().fail_once("POST", "/private_message", Fault::LoseReply);
    mira.host.sync_once(mira.id).await;
    mira.sync().await;
    assert_eq!((lemmy.messages_to(&deals).len(), mira.unsent().await), (1, 1));
    assert_eq!(mira.set_aside().await, ["your message to deals@far.example"]);
}

#[tokio::test]
async fn someone_who_takes_no_messages_is_still_held_and_the_outbox_says_why_they_were_not_told() {
    let garden = Garden::on_1_0().await;
    let (newt, comment) = garden.newcomer("Water them less.").await;
    garden.lemmy.switch_off_messages(&newt);
    garden.mira.act(&newt, Intent::Hold).await;
    assert!(garden.mira.stopped().await.problem.unwrap().contains("switched off"));
    assert!(!garden.lemmy.is_public(&comment));
}

#[tokio::test]
async fn an_unban_that_restores_everything_approves_nobody_and_brings_the_hold_back_to_the_queue() {
    let garden = Garden::on_1_0().await;
    let Garden { lemmy, mira, .. } = &garden;
    let (newt, comment) = garden.held().await;
    lemmy.colleague_unbans_and_restores_data(&newt);
    mira.sync().await;
    assert!(lemmy.is_public(&comment));
    assert_eq!(
        (mira.account(&newt).await.approval, mira.case(&newt).await.exposed),
        (Approval::Unapproved, 1)
    );
}

#[tokio::test]
async fn removals_that_came_with_a_ban_are_seen_and_never_restored() {
    let garden = Garden::on_1_0().await;
    let Garden { lemmy, mira, .. } = &garden;
    let (newt, comment) = garden.held().await;
    mira.decide(&newt, Intent::Approve).await;
    lemmy.colleague_bans_and_removes_data(&newt);
    lemmy.colleague_lifts_ban(&newt);
    mira.sync().await;
    assert_eq!((mira.conflict().await, lemmy.is_public(&comment)), (ConflictKind::WouldOverturn, false));
}

#[tokio::test]
async fn settings_that_hide_comments_from_the_feed_are_warned_of_on_signing_in_and_afterwards() {
    let garden = Garden::on_1_0().await;
    let Garden { lemmy, mira, .. } = &garden;
    assert!(mira.set_aside().await.is_empty());
    lemmy.moderator_reads_english_only();
    lemmy.hide_nsfw_from_moderator();
    lemmy.mark_nsfw(&garden.topic);
    mira.sync().await;
    let mut hidden = mira.set_aside().await;
    hidden.sort();
    assert_eq!(hidden, ["comments in other languages", "comments under NSFW topics"]);
    mira.host.detect_server(lemmy.address()).await.unwrap();
    let step = mira.host.sign_in_from_environment(&token_variable("gardening")).await.unwrap();
    let SignInStep::SignedIn { warnings, .. } = step else { panic!("not signed in") };
    assert!(
        warnings.len() == 2 && warnings.iter().all(|it| it.contains("cannot see comments")),
        "{warnings:?}"
    );
}

#[tokio::test]
async fn a_notice_in_a_thread_that_the_moderators_settings_hide_is_posted_once() {
    let garden = Garden::on_1_0().await;
    let Garden { lemmy, mira, topic, .. } = &garden;
    mira.set(&["approval.notice=link"]).await;
    let (newt, _) = garden.held().await;
    lemmy.mark_nsfw(topic);
    lemmy.hide_nsfw_from_moderator();
    mira.decide(&newt, Intent::Approve).await;
    lemmy.wire().set_faults(|request| {
        (request.path == "/api/v4/comment" && request.method == "POST").then_some(Fault::LoseReply)
    });
    mira.host.send(None).await.unwrap();
    lemmy.wire().clear_faults();
    mira.sync().await;
    assert_eq!((lemmy.notices().len(), mira.unsent().await), (1, 0));
}

#[tokio::test]
async fn standing_is_unknown_where_the_moderator_has_hidden_a_topic_and_known_whatever_their_languages() {
    for hides in [true, false] {
        let garden = Garden::on_1_0().await;
        let Garden { lemmy, mira, olive, .. } = &garden;
        lemmy.moderator_reads_english_only();
        if hides {
            lemmy.moderator_hides(&lemmy.add_post(olive, None, "Slugs"));
        }
        let sleeper = lemmy.add_account("sleeper", TimeDelta::days(400));
        garden.spams(&sleeper, 5);
        mira.sync().await;
        assert_eq!(mira.account(&sleeper).await.dealings, (!hides).then_some(false));
    }
}

#[tokio::test]
async fn not_found_from_a_failing_database_drops_no_step_and_ends_no_feed() {
    for path in ["/comment", "/person", "/post/list"] {
        let garden = Garden::on_1_0().await;
        let Garden { lemmy, mira, .. } = &garden;
        let (newt, comment) = garden.newcomer("Water them less.").await;
        mira.decide(&newt, Intent::Hold).await;
        lemmy.fail_all_reads_of(Some(path));
        let synced = mira.host.sync_once(mira.id).await;
        assert_eq!((synced.problem.unwrap().kind, synced.stopped), (ProblemKind::ServerError, 0), "{path}");
        lemmy.fail_all_reads_of(None);
        mira.sync().await;
        assert!(!lemmy.is_public(&comment), "{path}");
    }
}

#[tokio::test]
async fn a_purged_comment_is_still_withdrawn() {
    let garden = Garden::on_1_0().await;
    let (newt, comment) = garden.newcomer(ADVERT).await;
    garden.mira.decide(&newt, Intent::Hold).await;
    garden.lemmy.purge(&comment);
    garden.mira.sync().await;
    assert_eq!((garden.verbs(), garden.mira.unsent().await, garden.mira.queued().await), (vec![], 0, vec![]));
}

#[tokio::test]
async fn a_modlog_without_names_does_not_make_our_own_removal_a_colleagues() {
    let garden = Garden::on_1_0().await;
    let Garden { lemmy, mira, .. } = &garden;
    let (newt, comment) = garden.newcomer(ADVERT).await;
    let decision = mira.act(&newt, Intent::Spam).await;
    mira.host.undo(decision).await.unwrap();
    lemmy.fail_token_check_once_on("/modlog");
    mira.sync().await;
    assert!(lemmy.is_public(&comment) && !lemmy.is_sanctioned(&newt));
}

#[tokio::test]
async fn reports_on_one_comment_are_told_from_its_neighbours_and_an_admins_reach_only_the_admin() {
    let garden = Garden::on_1_0().await;
    let Garden { lemmy, mira, olive, .. } = &garden;
    let accounts = ["mel", "max", "moe"].map(|name| lemmy.add_member(name));
    let reports = accounts.each_ref().map(|it| lemmy.add_report(olive, &garden.comment(it, "Fools"), false));
    lemmy.address_to_admins(&reports[2]);
    mira.sync().await;
    lemmy.colleague_resolves(&reports[0]);
    mira.sync().await;
    assert_eq!(mira.queued().await, accounts[1..2]);
    assert_eq!(garden.ada().await.queued().await.len(), 2);
}

#[tokio::test]
async fn a_site_ban_is_kept_apart_from_one_at_home_and_from_a_communitys() {
    let garden = Garden::on_1_0().await;
    let lemmy = &garden.lemmy;
    let deals = lemmy.add_stranger("deals");
    garden.comment(&deals, ADVERT);
    lemmy.colleague_sanctions(&deals);
    lemmy.ban_from_site(&deals, true);
    let ada = garden.ada().await;
    let decision =
        ada.act(&deals, Intent::Sanction { sanction: SanctionKind::Suspend, text: String::new() }).await;
    assert_eq!(ada.account(&deals).await.sanctions.len(), 2);
    ada.undo(decision).await;
    let account = ada.account(&deals).await;
    assert_eq!((account.suspended_at_home, account.sanctions.len(), ada.unsent().await), (true, 1, 0));
    assert_eq!(garden.verbs(), ["site-ban", "site-unban"]);
}

#[tokio::test]
async fn the_limit_on_comments_holds_up_only_notices() {
    let garden = Garden::on_1_0().await;
    let Garden { lemmy, mira, .. } = &garden;
    mira.set(&["approval.notice=link"]).await;
    let (newt, comment) = garden.held().await;
    lemmy.exhaust_side_allowance();
    mira.decide(&newt, Intent::Approve).await;
    let synced = mira.host.sync_once(mira.id).await;
    assert_eq!((synced.problem, synced.waiting, lemmy.is_public(&comment)), (None, 1, true));
}

#[tokio::test]
async fn the_report_list_is_counted_twice_so_that_the_servers_limit_is_never_met() {
    let garden = Garden::with(|lemmy| {
        lemmy.upgrade();
        lemmy.set_rate_limit("message", 60, 60);
    })
    .await;
    let Garden { lemmy, mira, olive, clock, .. } = &garden;
    let accounts: Vec<String> = (0..12).map(|n| lemmy.add_member(&format!("member{n}"))).collect();
    accounts.iter().for_each(|it| drop(lemmy.add_report(olive, &garden.comment(it, "Fools"), false)));
    mira.sync().await;
    for account in &accounts {
        mira.decide(account, Intent::Dismiss).await;
    }
    clock.advance(TimeDelta::minutes(2));
    lemmy.wire().take_requests();
    mira.host.send(None).await.unwrap();
    let cost: usize = lemmy
        .wire()
        .take_requests()
        .iter()
        .map(|it| 1 + usize::from(it.path.ends_with("/report/list")))
        .sum();
    assert!((45..=51).contains(&cost), "{cost}");
}
