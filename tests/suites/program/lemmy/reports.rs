//! Reports, standing, bans and sign-ups.

use super::*;
use anteroom_engine::model::Followers;

#[tokio::test]
async fn spam_bans_for_a_time_and_removes_post_by_post_so_that_undo_restores_all() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, clock, .. } = &garden;
    let spammer = lemmy.add_stranger("deals");
    let (mut posts, reports) = garden.spams(&spammer, 12);
    posts.push(lemmy.add_post(&spammer, None, ADVERT));
    mira.sync().await;
    assert_eq!(garden.outcome(&spammer).await, Outcome::Suspend);
    assert_eq!(mira.account(&spammer).await.name, "deals@far.example");

    lemmy.wire().take_requests();
    let decision = mira.act(&spammer, Intent::Spam).await;
    assert!(lemmy.is_sanctioned(&spammer) && posts.iter().all(|post| !lemmy.is_public(post)));
    assert!(reports.iter().all(|report| !lemmy.is_open(report)) && mira.queued().await.is_empty());
    mira.undo(decision).await;
    assert!(!lemmy.is_sanctioned(&spammer) && posts.iter().all(|post| lemmy.is_public(post)));
    assert!(reports.iter().all(|report| lemmy.is_open(report)));
    assert_eq!(mira.case(&spammer).await.reports.len(), 2);

    let requests = lemmy.wire().take_requests();
    let bans: Vec<_> = requests.iter().filter(|r| r.path.ends_with("/ban_user")).map(|r| r.json()).collect();
    assert_eq!(bans[0]["expires"], (clock.now() + TimeDelta::days(30)).timestamp());
    assert!(bans.len() == 2 && bans.iter().all(|ban| ban.get("remove_data").is_none()));
}

#[tokio::test]
async fn the_autopilot_bans_a_local_spammer_and_spares_a_member_and_a_complaint() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, olive, .. } = &garden;
    mira.set(&["autopilot.suspend=true"]).await;
    let [spammer, disputed] = ["deals", "dora"].map(|name| lemmy.add_newcomer(name));
    let member = lemmy.add_member("mel");
    let posts = [&spammer, &disputed, &member].map(|account| garden.spams(account, 5).0);
    lemmy.add_report_saying(olive, &posts[1][1], "Not spam, but rude");
    mira.sync().await;
    assert_eq!(
        [&spammer, &disputed, &member].map(|account| lemmy.is_sanctioned(account)),
        [true, false, false]
    );
    assert_eq!(garden.outcome(&member).await, Outcome::Protected);
}

#[tokio::test]
async fn standing_that_the_moderators_own_block_hides_is_unknown_and_not_none() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    let [blocked, sleeper] = ["bob", "sleeper"].map(|name| lemmy.add_account(name, TimeDelta::days(400)));
    lemmy.block(&lemmy.moderator(), &blocked);
    garden.spams(&blocked, 5);
    garden.spams(&sleeper, 5);
    mira.sync().await;
    let account = mira.account(&blocked).await;
    assert_eq!((account.followers, account.dealings, account.reputation), (Followers::Count(0), None, None));
    assert_eq!(
        (garden.outcome(&blocked).await, garden.outcome(&sleeper).await),
        (Outcome::Review, Outcome::Suspend)
    );
}

#[tokio::test]
async fn reputation_counts_others_votes_and_posts_that_stood_but_not_mere_volume() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    mira.set(&["gate.check_reputation=true"]).await;
    let [liked, prolific] = ["lee", "pro"].map(|name| lemmy.add_account(name, TimeDelta::days(400)));
    lemmy.vote(&garden.comment(&liked, "Mulch helps."), 12);
    (0..15).for_each(|_| drop(garden.comment(&prolific, "Bump")));
    mira.sync().await;
    assert_eq!(
        (mira.account(&liked).await.reputation, mira.account(&prolific).await.reputation),
        (Some(12.0), Some(0.0))
    );
    assert_eq!(mira.queued().await, [prolific]);
}

#[tokio::test]
async fn a_reported_topic_does_not_make_its_author_a_moderator() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, olive, .. } = &garden;
    let spammer = lemmy.add_stranger("deals");
    let topic = lemmy.add_post(&spammer, None, ADVERT);
    lemmy.add_report(&lemmy.colleague(), &topic, true);
    lemmy.add_report(olive, &garden.comment(&lemmy.colleague(), "Keep it civil."), false);
    mira.sync().await;
    assert!(!mira.account(&spammer).await.moderator && mira.account(&lemmy.colleague()).await.moderator);
}

#[tokio::test]
async fn reports_that_a_hold_closes_stay_open_until_someone_decides() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    let colin = garden.colin().await;
    let spammer = lemmy.add_stranger("deals");
    let (_, reports) = garden.spams(&spammer, 1);
    mira.sync().await;
    colin.sync().await;
    mira.decide(&spammer, Intent::Hold).await;
    lemmy.wire().fail_once("POST", "/comment/remove", anteroom_tests::stand_in::Fault::LoseReply);
    mira.host.sync_once(mira.id).await;
    mira.sync().await;
    colin.sync().await;
    assert!(!lemmy.is_open(&reports[0]));
    assert_eq!((mira.case(&spammer).await.reports.len(), colin.case(&spammer).await.reports.len()), (2, 2));

    let dismissal = mira.act(&spammer, Intent::Dismiss).await;
    assert!(mira.case(&spammer).await.reports.is_empty());
    mira.undo(dismissal).await;
    assert_eq!(mira.case(&spammer).await.reports.len(), 2);
}

#[tokio::test]
async fn every_page_of_reports_is_read_and_closed_or_purged_ones_leave() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, olive, .. } = &garden;
    let member = lemmy.add_member("mel");
    let posts: Vec<String> = (0..55).map(|n| garden.comment(&member, &format!("Remark {n}"))).collect();
    let reports: Vec<String> = posts.iter().map(|post| lemmy.add_report(olive, post, false)).collect();
    mira.sync().await;
    assert_eq!(mira.case(&member).await.reports.len(), 55);

    lemmy.colleague_resolves(&reports[0]);
    lemmy.purge(&posts[1]);
    mira.sync().await;
    let case = mira.host.case_of(mira.id, &member).await;
    assert_eq!(case.case.unwrap().reports.len(), 53);
    assert_eq!(
        case.reports.iter().find(|r| r.id.0 == reports[0]).unwrap().resolved_by.as_deref(),
        Some("colin")
    );
}

#[tokio::test]
async fn only_a_ban_by_the_accounts_own_server_is_a_suspension_at_home() {
    let garden = Garden::new().await;
    for at_home in [true, false] {
        let spammer = garden.lemmy.add_stranger(&format!("deals_{at_home}"));
        garden.spams(&spammer, 1);
        garden.lemmy.ban_from_site(&spammer, at_home);
        garden.mira.sync().await;
        let account = garden.mira.account(&spammer).await;
        assert_eq!((account.suspended_at_home, account.sanctions.is_empty()), (at_home, at_home));
    }
}

#[tokio::test]
async fn a_ban_that_has_run_out_is_over_although_the_modlog_never_says_so() {
    let garden = Garden::new().await;
    let Garden { mira, clock, .. } = &garden;
    let (newt, _) = garden.newcomer(ADVERT).await;
    let decision = mira.act(&newt, Intent::Spam).await;
    clock.advance(TimeDelta::days(31));
    mira.undo(decision).await;
    assert_eq!(garden.verbs(), ["ban", "remove", "restore"]);
}

#[tokio::test]
async fn a_ban_that_would_already_have_ended_fails_and_says_so() {
    let garden = Garden::new().await;
    let Garden { mira, clock, .. } = &garden;
    let (newt, _) = garden.newcomer(ADVERT).await;
    mira.decide(&newt, Intent::Spam).await;
    clock.advance(TimeDelta::days(31));
    mira.sync().await;
    assert!(mira.stopped().await.problem.unwrap().contains("would already have ended"));
}

#[tokio::test]
async fn an_admin_decides_applications_and_no_address_is_kept() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, clock, .. } = &garden;
    let [april, seo, otto] =
        ["april", "seo", "otto"].map(|name| lemmy.add_application(name, "I grow chillies."));
    mira.sync().await;
    assert!(mira.queued().await.is_empty());

    let mut ada = Moderator::connect(lemmy, clock, &lemmy.admin_token()).await;
    assert_eq!(ada.case(&april).await.excerpt, "I grow chillies.");
    lemmy.other_admin_decides(&otto, true);
    ada.decide(&april, Intent::ApproveSignUp).await;
    ada.decide(&seo, Intent::RejectSignUp).await;
    // Lemmy reports a failed e-mail after saving the decision.
    let mail =
        anteroom_tests::stand_in::Response::json(400, serde_json::json!({ "error": "email_send_failed" }));
    lemmy.wire().fail_once("PUT", "/approve", anteroom_tests::stand_in::Fault::After(mail));
    ada.host.sync_once(ada.id).await;
    ada.sync().await;
    assert_eq!(garden.verbs(), ["admit", "deny"]);
    assert_eq!((lemmy.is_admitted(&april), lemmy.is_admitted(&seo)), (Some(true), None));
    assert!(ada.queued().await.is_empty() && !ada.host.stored_text().await.contains("mail.example"));
}

#[tokio::test]
async fn standing_that_the_moderators_nsfw_setting_may_hide_is_unknown() {
    let garden = Garden::with(|lemmy| lemmy.hide_nsfw_from_moderator()).await;
    let Garden { lemmy, mira, .. } = &garden;
    let [old, young] =
        [("old", 400), ("young", 2)].map(|(name, days)| lemmy.add_account(name, TimeDelta::days(days)));
    garden.spams(&old, 5);
    garden.spams(&young, 5);
    mira.sync().await;
    assert_eq!((mira.account(&old).await.dealings, mira.account(&young).await.dealings), (None, Some(false)));
}
