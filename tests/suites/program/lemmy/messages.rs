//! Messages, appeals and notices.

use super::*;
use anteroom_desk::StepState;
use anteroom_tests::stand_in::Fault;

#[tokio::test]
async fn only_answers_to_a_hold_message_are_kept_from_the_inbox() {
    let mut garden = Garden::new().await;
    let Garden { lemmy, mira, olive, .. } = &garden;
    let (newt, _) = garden.newcomer("Water them less.").await;
    lemmy.write_to_moderator(&newt, "PRIVATE, from before the hold");
    mira.act(&newt, Intent::Hold).await;
    lemmy.appeal(&newt, "Please look again.");
    (0..60).for_each(|n| lemmy.write_to_moderator(olive, &format!("PRIVATE, from a friend, {n}")));
    mira.sync().await;
    mira.act(&newt, Intent::RefuseAppeal).await;
    lemmy.appeal(&newt, "PRIVATE, after the answer");
    mira.sync().await;
    assert_eq!(mira.appeals(&newt).await, ["Please look again."]);
    assert!(!garden.mira.host.stored_text().await.contains("PRIVATE, "));
}

#[tokio::test]
async fn a_message_that_is_refused_leaves_the_hold_standing_and_says_why() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    let (newt, comment) = garden.newcomer("Water them less.").await;
    lemmy.block(&newt, &lemmy.moderator());
    mira.act(&newt, Intent::Hold).await;
    let failed = mira.stopped().await;
    assert_eq!(failed.state, StepState::Failed);
    assert!(failed.problem.unwrap().contains("blocked you") && !lemmy.is_public(&comment));

    mira.act(&newt, Intent::Approve).await;
    assert!(lemmy.is_public(&comment));
}

#[tokio::test]
async fn nobody_is_told_of_a_hold_that_never_happened() {
    let garden = Garden::new().await;
    let (newt, comment) = garden.newcomer("Water them less.").await;
    garden.mira.decide(&newt, Intent::Hold).await;
    garden.lemmy.author_deletes(&comment);
    garden.mira.sync().await;
    assert!(garden.lemmy.writes().is_empty());
}

#[tokio::test]
async fn a_message_that_the_server_rewrote_is_still_found_and_withdrawn() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    mira.set(&["messages.hold=Hello {name}, see https://rules.example/?utm_source=anteroom"]).await;
    let (newt, _) = garden.newcomer("Water them less.").await;
    let hold = mira.decide(&newt, Intent::Hold).await;
    lemmy.wire().fail_once("POST", "/private_message", Fault::LoseReply);
    mira.host.send(None).await.unwrap();
    mira.sync().await;
    assert!(matches!(&lemmy.messages_to(&newt)[..], [only] if !only.contains("utm_source")));
    mira.undo(hold).await;
    assert!(lemmy.messages_to(&newt).is_empty());
}

#[tokio::test]
async fn quoted_text_mentions_nobody_and_stays_in_its_fold() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    mira.set(&["approval.notice=full_text"]).await;
    let (newt, _) = garden
        .newcomer("@olive@lemmy.example look\n\n:::\n\n    ```\n    ![x](https://x.example/a.png)")
        .await;
    mira.act(&newt, Intent::Hold).await;
    assert_eq!(lemmy.mentioned(), ["olive"]);
    mira.act(&newt, Intent::Approve).await;
    assert_eq!(lemmy.mentioned(), ["olive"]);

    let notice = lemmy.notices().remove(0);
    let lines: Vec<&str> = notice.lines().skip_while(|line| !line.starts_with("::: spoiler")).collect();
    let end = lines.iter().position(|line| *line == ":::").unwrap();
    assert_eq!((lines[1], lines[end - 1]), ("````", "````"));
    assert!(lines[2..end - 1].iter().all(|line| line.starts_with("| ")) && lines[end - 2].contains("a.png"));
}

#[tokio::test]
async fn notices_queue_within_the_comment_limit_and_hold_up_nothing_else() {
    let garden = Garden::with(|lemmy| lemmy.set_rate_limit("message", 10_000, 60)).await;
    let Garden { lemmy, mira, olive, clock, .. } = &garden;
    let newt = lemmy.add_newcomer("newt");
    for n in 0..8 {
        let topic = lemmy.add_post(olive, None, &format!("Question {n}"));
        lemmy.add_post(olive, Some(&lemmy.add_post(&newt, Some(&topic), "An answer")), "Thanks");
    }
    let other = lemmy.add_newcomer("nell");
    let others_post = garden.comment(&other, "Hello");
    mira.sync().await;
    mira.act(&newt, Intent::Hold).await;
    mira.decide(&newt, Intent::Approve).await;
    assert_eq!(mira.host.sync_once(mira.id).await.problem, None);
    assert_eq!((lemmy.notices().len(), mira.unsent().await), (5, 3));

    mira.decide(&other, Intent::Hold).await;
    mira.host.sync_once(mira.id).await;
    assert!(!lemmy.is_public(&others_post) && lemmy.messages_to(&other).len() == 1);
    clock.advance(TimeDelta::minutes(11));
    mira.host.sync_once(mira.id).await;
    assert_eq!(lemmy.notices().len(), 8);
}

#[tokio::test]
async fn a_comment_limit_used_up_in_the_browser_delays_the_notice() {
    let garden = Garden::with(|_| {}).await;
    let Garden { lemmy, mira, clock, .. } = &garden;
    let (newt, comment) = garden.held().await;
    lemmy.drain_rate_limit("comment");
    mira.decide(&newt, Intent::Approve).await;
    let synced = mira.host.sync_once(mira.id).await;
    assert_eq!((synced.problem, synced.waiting, lemmy.is_public(&comment)), (None, 1, true));
    clock.advance(TimeDelta::seconds(101));
    mira.host.sync_once(mira.id).await;
    assert_eq!(lemmy.notices().len(), 1);
}

#[tokio::test]
async fn a_posted_notice_is_found_behind_distinguished_and_later_comments() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, olive, .. } = &garden;
    let (newt, _) = garden.held().await;
    mira.decide(&newt, Intent::Approve).await;
    lemmy.wire().set_faults(|request| {
        (request.path == "/api/v3/comment" && request.method == "POST").then_some(Fault::LoseReply)
    });
    mira.host.send(None).await.unwrap();
    lemmy.wire().clear_faults();
    for n in 0..50 {
        let old = garden.comment(olive, &format!("Distinguished {n}"));
        lemmy.backdate(&old, TimeDelta::days(1));
        lemmy.pin(&old);
        garden.comment(olive, &format!("Later {n}"));
    }
    mira.sync().await;
    assert_eq!((lemmy.notices().len(), mira.unsent().await), (1, 0));
}

#[tokio::test]
async fn a_members_comment_with_the_reference_does_not_pass_for_the_notice() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, olive, .. } = &garden;
    let (newt, _) = garden.held().await;
    mira.decide(&newt, Intent::Approve).await;
    let text = mira.host.outbox().await.unwrap().into_iter().find_map(|step| step.text).unwrap();
    garden.comment(olive, &text);
    mira.sync().await;
    assert_eq!(lemmy.notices(), [text]);
}

#[tokio::test]
async fn no_notice_is_planned_under_a_locked_or_removed_topic() {
    for close in [Lemmy::colleague_locks, Lemmy::colleague_removes] {
        let garden = Garden::new().await;
        let (newt, _) = garden.held().await;
        close(&garden.lemmy, &garden.topic);
        garden.mira.sync().await;
        garden.mira.act(&newt, Intent::Approve).await;
        assert_eq!((garden.verbs().last().unwrap().as_str(), garden.mira.unsent().await), ("release", 0));
    }
}

#[tokio::test]
async fn a_held_topic_that_was_answered_gets_its_notice_once_it_is_back() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, olive, .. } = &garden;
    let newt = lemmy.add_newcomer("newt");
    let topic = lemmy.add_post(&newt, None, "My first raised bed");
    lemmy.add_post(olive, Some(&topic), "Looks good.");
    mira.sync().await;
    mira.act(&newt, Intent::Hold).await;
    mira.act(&newt, Intent::Approve).await;
    assert_eq!(garden.verbs(), ["hold", "message", "release", "comment"]);
}

/// Lemmy shows an admin the text of a deleted comment.
#[tokio::test]
async fn an_admins_deleted_notice_does_not_count_as_posted() {
    let garden = Garden::new().await;
    let ada = Moderator::connect(&garden.lemmy, &garden.clock, &garden.lemmy.admin_token()).await;
    let (newt, _) = garden.newcomer("Water them less.").await;
    ada.sync().await;
    ada.act(&newt, Intent::Hold).await;
    ada.undo(ada.act(&newt, Intent::Approve).await).await;
    ada.act(&newt, Intent::Approve).await;
    assert_eq!(garden.lemmy.notices().len(), 1);
}
