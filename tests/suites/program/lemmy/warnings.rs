//! Warnings, which only 1.0 has.

use super::*;
use anteroom_engine::model::SanctionKind;
use anteroom_engine::plan::Penalty;
use anteroom_tests::stand_in::Fault;

const WORDS: &str = "Rosalind complained about you.";

#[tokio::test]
async fn a_warning_goes_before_the_removal_and_once_and_its_words_go_to_the_account_alone() {
    let breaks =
        [("/warn", Fault::LoseRequest), ("/warn", Fault::LoseReply), ("/private_message", Fault::LoseReply)];
    for (path, fault) in breaks {
        let garden = Garden::on_1_0().await;
        let Garden { lemmy, mira, .. } = &garden;
        let (mel, comment) = garden.complaint().await;
        mira.answer(&mel, |answer| {
            (answer.penalty, answer.reason) = (Some(Penalty::Warn), WORDS.into());
            answer.remove.push(comment.as_str().into());
        })
        .await;
        lemmy.wire().fail_once("POST", path, fault);
        mira.sync_twice().await;
        assert_eq!(garden.verbs(), ["warn", "message", "remove"]);
        assert_eq!((&lemmy.writes()[0], mira.unsent().await), (&format!("warn {comment}"), 0));
        assert!(lemmy.messages_to(&mel)[0].contains(WORDS));
        assert!(!lemmy.words_anyone_can_read().unwrap().concat().contains("Rosalind"));
    }
}

#[tokio::test]
async fn a_warning_that_names_no_post_is_given_on_the_reported_one_and_is_only_a_message_about_a_held_comment()
 {
    let garden = Garden::on_1_0().await;
    let Garden { lemmy, mira, .. } = &garden;
    let warn = || Intent::Sanction { sanction: SanctionKind::Warn, text: String::new() };
    let (mel, comment) = garden.complaint().await;
    garden.comment(&mel, "Nice tomatoes.");
    mira.sync().await;
    mira.act(&mel, warn()).await;
    assert_eq!(lemmy.writes()[0], format!("warn {comment}"));
    let (newt, _) = garden.held().await;
    mira.act(&newt, warn()).await;
    assert!(mira.stopped().await.problem.unwrap().contains("held or gone"));

    let garden = Garden::on_1_0().await;
    let (newt, _) = garden.held().await;
    garden.mira.decide(&newt, Intent::Sanction { sanction: SanctionKind::Warn, text: WORDS.into() }).await;
    garden.lemmy.wire().fail_once("POST", "/private_message", Fault::LoseReply);
    garden.mira.sync_twice().await;
    assert_eq!((garden.verbs().join(" "), garden.mira.unsent().await), ("hold message message".into(), 0));
}
