//! A community connected on 0.19 whose server moves to 1.0.

use super::*;
use anteroom_desk::ProblemKind;
use anteroom_engine::model::{Approval, SanctionKind};
use anteroom_engine::plan::StepKind;
use anteroom_tests::host::token_variable;
use anteroom_tests::stand_in::Fault;

impl Garden {
    async fn sign_in_again(&self) {
        let again =
            self.mira.host.connect_with(&self.lemmy.address(), "gardening", &self.lemmy.token()).await;
        assert_eq!(again.unwrap(), self.mira.id);
        self.mira.sync().await;
    }
}

#[tokio::test]
async fn the_upgrade_is_named_and_asks_for_one_sign_in_whether_or_not_a_step_waits() {
    for waiting in [0, 2] {
        let garden = Garden::new().await;
        let (newt, comment) = garden.newcomer("Water them less.").await;
        if waiting > 0 {
            garden.mira.decide(&newt, Intent::Hold).await;
        }
        garden.lemmy.upgrade();
        let synced = garden.mira.host.sync_once(garden.mira.id).await;
        let problem = synced.problem.unwrap();
        assert_eq!((problem.kind, synced.waiting, synced.stopped), (ProblemKind::SignedOut, waiting, 0));
        assert!(
            problem.message.contains("Lemmy 1.0") && problem.message.contains("Sign in again"),
            "{problem:?}"
        );
        garden.sign_in_again().await;
        assert_eq!(
            (garden.lemmy.is_public(&comment), garden.verbs().len()),
            (waiting == 0, waiting as usize)
        );
    }
}

#[tokio::test]
async fn a_new_token_in_the_variable_is_enough_and_the_capabilities_follow() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    let (newt, comment) = garden.newcomer("Water them less.").await;
    let warns =
        async || mira.host.community_settings(mira.id).await.unwrap().capabilities.can(StepKind::Warn);
    assert!(!warns().await);
    mira.decide(&newt, Intent::Hold).await;
    lemmy.upgrade();
    mira.host.environment.lock().unwrap().insert(token_variable("gardening"), lemmy.token());
    mira.host.sync_once(mira.id).await;
    mira.sync().await;
    assert!(warns().await && !lemmy.is_public(&comment));
}

#[tokio::test]
async fn a_hold_its_appeal_and_its_undo_carry_on_and_nothing_is_sent_twice() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    mira.set(&["autopilot.hold=true", "approval.notice=link"]).await;
    let (newt, comment) = garden.newcomer("Water them less.").await;
    assert_eq!(garden.verbs(), ["hold", "message"]);
    lemmy.upgrade();
    lemmy.appeal(&newt, "I am real.");
    garden.sign_in_again().await;
    assert_eq!((mira.case(&newt).await.held, mira.appeals(&newt).await), (1, vec!["I am real.".into()]));
    let approval = mira.act(&newt, Intent::GrantAppeal).await;
    assert!(lemmy.is_public(&comment) && lemmy.notices().len() == 1);
    mira.undo(approval).await;
    assert_eq!(
        (mira.case(&newt).await.held, lemmy.messages_to(&newt).len(), lemmy.notices().len()),
        (1, 1, 0)
    );
    assert_eq!(garden.verbs().iter().filter(|verb| *verb == "message").count(), 2);
}

#[tokio::test]
async fn a_step_whose_reply_was_lost_before_the_upgrade_is_not_repeated_after_it() {
    for path in ["/comment/remove", "/private_message"] {
        let garden = Garden::new().await;
        let (newt, _) = garden.newcomer("Water them less.").await;
        garden.mira.decide(&newt, Intent::Hold).await;
        garden.lemmy.wire().fail_once("POST", path, Fault::LoseReply);
        garden.mira.host.send(None).await.unwrap();
        garden.lemmy.upgrade();
        garden.sign_in_again().await;
        assert_eq!((garden.verbs(), garden.mira.unsent().await), (vec!["hold".into(), "message".into()], 0));
    }
}

#[tokio::test]
async fn the_renumbered_modlog_is_read_by_date_and_what_colleagues_did_meanwhile_is_seen() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    let (newt, comment) = garden.held().await;
    let nell = lemmy.add_newcomer("nell");
    let topic = lemmy.add_post(&nell, None, "My first raised bed");
    mira.sync().await;
    mira.act(&nell, Intent::Hold).await;
    lemmy.colleague_restores(&comment);
    lemmy.colleague_removes(&topic);
    lemmy.upgrade();
    garden.sign_in_again().await;
    assert_eq!((mira.account(&newt).await.approval, mira.queued().await), (Approval::Approved, vec![]));
    assert_eq!(garden.verbs(), ["hold", "message", "hold", "message"]);
}

#[tokio::test]
async fn a_site_ban_from_before_is_still_ours_to_undo_although_its_entry_has_lost_its_end() {
    let garden = Garden::new().await;
    let Garden { lemmy, .. } = &garden;
    let (newt, _) = garden.newcomer(ADVERT).await;
    let ada = garden.ada().await;
    let decision =
        ada.act(&newt, Intent::Sanction { sanction: SanctionKind::Suspend, text: String::new() }).await;
    lemmy.upgrade();
    ada.host.connect_with(&lemmy.address(), "gardening", &lemmy.admin_token()).await.unwrap();
    ada.undo(decision).await;
    assert_eq!(garden.verbs(), ["site-ban", "site-unban"]);
}
