//! The words that a moderator writes to someone whom they ban.

use super::*;
use anteroom_engine::language::{Language, Stock};
use anteroom_engine::model::SanctionKind;
use anteroom_tests::stand_in::{Fault, Response};
use serde_json::json;

const WORDS: &str = "Rosalind complained about you.";

fn ban() -> Intent {
    Intent::Sanction { sanction: SanctionKind::Ban, text: WORDS.into() }
}

fn refusal(code: &str) -> Fault {
    Fault::Instead(Response::json(400, json!({ "error": code })))
}

#[tokio::test]
async fn a_bans_words_go_to_the_account_alone_and_once_wherever_the_step_breaks() {
    let breaks = [
        ("/ban_user", Fault::LoseRequest),
        ("/ban_user", Fault::LoseReply),
        ("/private_message", Fault::LoseRequest),
        ("/private_message", Fault::LoseReply),
        ("/private_message", refusal("rate_limit_error")),
    ];
    for (path, fault) in breaks {
        let garden = Garden::new().await;
        let Garden { lemmy, mira, .. } = &garden;
        let (newt, _) = garden.newcomer("Fools, all of you.").await;
        mira.decide(&newt, ban()).await;
        lemmy.wire().fail_once("POST", path, fault.clone());
        mira.host.sync_once(mira.id).await;
        mira.sync().await;
        assert_eq!(
            (garden.verbs(), mira.unsent().await),
            (vec!["ban".into(), "message".into()], 0),
            "{fault:?}"
        );
        assert!(
            matches!(&lemmy.messages_to(&newt)[..], [only] if only.contains(WORDS) && only.contains("gardening"))
        );
        assert!(!lemmy.words_anyone_can_read().unwrap().concat().contains("Rosalind"));
    }
}

#[tokio::test]
async fn words_that_cannot_be_delivered_leave_the_ban_done_and_are_reported() {
    for code in ["person_is_blocked", "unknown"] {
        let garden = Garden::new().await;
        let Garden { lemmy, mira, clock, .. } = &garden;
        let (newt, _) = garden.newcomer("Fools, all of you.").await;
        let decision = mira.decide(&newt, ban()).await;
        lemmy
            .wire()
            .set_faults(move |request| request.path.ends_with("/private_message").then(|| refusal(code)));
        mira.host.sync_once(mira.id).await;
        clock.advance(TimeDelta::minutes(61));
        mira.sync().await;
        assert_eq!((garden.verbs(), mira.unsent().await), (vec!["ban".into()], 0));
        assert_eq!(mira.set_aside().await, ["your message to newt"]);
        mira.undo(decision).await;
        assert!(!lemmy.is_sanctioned(&newt));
    }
}

#[tokio::test]
async fn undoing_a_ban_whose_words_still_wait_lifts_it_and_sends_none() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    let (newt, _) = garden.newcomer("Fools, all of you.").await;
    let decision = mira.decide(&newt, ban()).await;
    lemmy.wire().fail_once("POST", "/private_message", refusal("rate_limit_error"));
    mira.host.send(None).await.unwrap();
    assert_eq!(mira.unsent().await, 1);
    mira.undo(decision).await;
    assert_eq!(garden.verbs(), ["ban", "unban"]);
}

#[tokio::test]
async fn a_bans_words_do_not_end_the_appeal_against_a_hold() {
    let garden = Garden::new().await;
    let (newt, _) = garden.held().await;
    garden.mira.act(&newt, ban()).await;
    garden.lemmy.appeal(&newt, "Please look again.");
    garden.mira.sync().await;
    assert_eq!((garden.lemmy.messages_to(&newt).len(), garden.mira.appeals(&newt).await.len()), (2, 1));
}

#[tokio::test]
async fn the_fixed_words_are_in_the_communitys_language() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    mira.host.set_language(mira.id, Language::German).await.unwrap();
    let (newt, _) = garden.held().await;
    mira.act(&newt, ban()).await;
    assert!(lemmy.messages_to(&newt)[1].starts_with(&Language::German.about_ban(Some("`gardening`"))));
    let [held, banned] = [Stock::Held, Stock::Sanctioned].map(|reason| Language::German.say(reason));
    assert_eq!(
        lemmy.words_anyone_can_read().unwrap(),
        [format!("[Anteroom hold] {held}"), format!("[Anteroom] {banned}")]
    );
}
