//! What only an admin can do: ban from the whole server, and answer reports on private messages.

use super::*;
use anteroom_desk::DecideRequest;
use anteroom_engine::model::{PostSign, SanctionKind};
use anteroom_tests::stand_in::Fault;

fn site_ban(text: &str) -> Intent {
    Intent::Sanction { sanction: SanctionKind::Suspend, text: text.into() }
}

/// An account from another server that has commented, and the admin's copy.
async fn stranger(garden: &Garden) -> (String, Moderator) {
    let deals = garden.lemmy.add_stranger("deals");
    garden.comment(&deals, ADVERT);
    (deals, garden.ada().await)
}

#[tokio::test]
async fn a_site_ban_is_timed_sent_once_removes_nothing_and_is_lifted_by_undo() {
    for (local, fault) in [(true, Fault::LoseReply), (false, Fault::LoseReply), (true, Fault::LoseRequest)] {
        let garden = Garden::new().await;
        let Garden { lemmy, mira, clock, .. } = &garden;
        let account = if local { lemmy.add_newcomer("newt") } else { lemmy.add_stranger("deals") };
        let comment = garden.comment(&account, ADVERT);
        mira.sync().await;
        assert!(mira.host.decide(DecideRequest::new(mira.id, &*account, site_ban(""))).await.is_err());
        let ada = garden.ada().await;
        let decision = ada.decide(&account, site_ban("Stop that.")).await;
        lemmy.wire().fail_once("POST", "/ban", fault);
        ada.host.sync_once(ada.id).await;
        ada.sync().await;
        assert_eq!(lemmy.sanction_ends(&account), Some(clock.now() + TimeDelta::days(30)));
        let sanctions = ada.account(&account).await.sanctions;
        assert!(
            matches!(&sanctions[..], [ban] if ban.kind == SanctionKind::Suspend && ban.ours),
            "{sanctions:?}"
        );
        ada.undo(decision).await;
        assert_eq!(garden.verbs(), ["site-ban", "message", "site-unban"]);
        assert!(!lemmy.is_sanctioned(&account) && lemmy.is_public(&comment));
    }
}

#[tokio::test]
async fn a_site_ban_replaces_neither_a_communitys_longer_ban_nor_one_by_the_accounts_own_server() {
    for at_home in [false, true] {
        let garden = Garden::new().await;
        let (deals, ada) = stranger(&garden).await;
        match at_home {
            true => garden.lemmy.ban_from_site(&deals, true),
            false => garden.lemmy.colleague_sanctions(&deals),
        }
        ada.sync().await;
        ada.act(&deals, site_ban("")).await;
        let problem = ada.stopped().await.problem.unwrap();
        assert!(problem.contains(if at_home { "its own server" } else { "gardening" }), "{problem}");
        assert!(garden.verbs().is_empty());
    }
}

#[tokio::test]
async fn undoing_a_site_ban_lifts_no_ban_that_a_colleague_has_made_since() {
    for of_site in [false, true] {
        let garden = Garden::new().await;
        let (deals, ada) = stranger(&garden).await;
        let decision = ada.act(&deals, site_ban("")).await;
        match of_site {
            true => garden.lemmy.ban_from_site(&deals, false),
            false => garden.lemmy.colleague_sanctions(&deals),
        }
        ada.undo(decision).await;
        assert!(ada.host.stopped().await.is_some());
        assert_eq!(garden.verbs(), ["site-ban"]);
    }
}

#[tokio::test]
async fn a_reported_message_is_a_direct_message_in_one_community_and_is_left_to_the_admin() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, olive, .. } = &garden;
    let ada = garden.ada().await;
    let cooking = ada.host.connect_with(&lemmy.address(), "cooking", &lemmy.admin_token()).await.unwrap();
    ada.set(&["autopilot.hold=true", "autopilot.suspend=true"]).await;
    let deals = lemmy.add_stranger("deals");
    let reporters = [olive.clone(), lemmy.add_member("oscar"), lemmy.add_member("otto")];
    let reports = reporters.map(|to| lemmy.add_reported_message(&deals, &to, ADVERT, "Spam"));
    mira.sync().await;
    ada.sync().await;
    assert_eq!(ada.case(&deals).await.reports.len(), 3);
    assert!(mira.queued().await.is_empty() && ada.host.queued(cooking).await.is_empty());
    let batch = garden.first_poll(&lemmy.admin_token()).await;
    let message = batch.posts.iter().find(|post| post.has(PostSign::DirectMessage)).unwrap();
    assert_eq!(
        (&*message.content, message.private, message.history, &message.url),
        (ADVERT, true, true, &None)
    );

    lemmy.colleague_resolves(&reports[0]);
    ada.sync().await;
    let decision = ada.decide(&deals, Intent::Dismiss).await;
    lemmy.wire().fail_once("PUT", "/resolve", Fault::LoseReply);
    ada.host.sync_once(ada.id).await;
    ada.sync().await;
    assert!(ada.queued().await.is_empty() && ada.set_aside().await.is_empty());
    ada.undo(decision).await;
    assert_eq!(garden.verbs(), ["resolve", "resolve", "reopen", "reopen"]);
    assert_eq!(reports.map(|report| lemmy.is_open(&report)), [false, true, true]);
}
