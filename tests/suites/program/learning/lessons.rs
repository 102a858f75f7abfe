//! What is a lesson, and what takes one back.

use super::*;
use anteroom_desk::answers::AnswerRequest;
use anteroom_desk::{JournalFilter, Preferences};
use anteroom_engine::backtest::truth;
use anteroom_engine::learning::{Features, Learner, Lessons};
use anteroom_engine::model::{Account, Label, Post, PostSign, Ruling};
use anteroom_engine::plan::{Answer, Intent};
use chrono::TimeDelta;

#[tokio::test]
async fn decisions_teach_and_until_there_are_enough_it_says_so() {
    let (host, plots) = community_of(&[pairs(10), newcomers()]).await;
    for n in 0..10 {
        let before = advice(&host, plots, "seller").await;
        assert_eq!((before.spam_score, before.looks, before.words.len()), (None, None, 0));
        assert!(before.why.starts_with("Too little has been decided"), "{}", before.why);
        host.decide_on(plots, &format!("s{n}"), Intent::Spam).await;
        host.decide_on(plots, &format!("g{n}"), Intent::Approve).await;
    }
    assert!(score(&host, plots, "seller").await > 0.8 && score(&host, plots, "grower").await < 0.2);
}

#[tokio::test]
async fn an_undo_leaves_the_score_exactly_as_it_was() {
    let (host, plots) = community_of(&[labelled_pairs(10), newcomers(), vec![post("twin", QUESTION)]]).await;
    host.run_due().await.unwrap();
    let before = (advice(&host, plots, "grower").await, stored(&host, plots, "grower").await.unwrap());
    let mistake = host.act(plots, "twin", Intent::Spam).await;
    host.run_due().await.unwrap();
    assert!(stored(&host, plots, "grower").await.unwrap().spam_score > before.1.spam_score + 0.3);
    assert_eq!(advice(&host, plots, "grower").await.similar[0].name, "twin");
    host.undo(mistake).await.unwrap();
    host.run_due().await.unwrap();
    assert_eq!((advice(&host, plots, "grower").await, stored(&host, plots, "grower").await.unwrap()), before);
}

#[tokio::test]
async fn erasing_and_pruning_take_lessons_back() {
    let old =
        with(post("old", QUESTION), json!({ "label": "spam", "thread": "old", "created_at": 1_000_000_000 }));
    let member = json!({ "type": "account", "id": "old", "approval": "approved" });
    let (host, plots) = community_of(&[labelled_pairs(10), newcomers()]).await;
    let untaught = advice(&host, plots, "grower").await;
    import(&host, "Plots", &[member, old, post("twin", QUESTION)]).await;
    host.act(plots, "twin", Intent::Spam).await;
    host.learn(None).await.unwrap();
    assert_learnt(&host, plots, 12, 10).await;

    host.erase_account(target(plots, "twin")).await.unwrap();
    assert_learnt(&host, plots, 11, 10).await;
    host.set_preferences(Preferences { retention_days: Some(30), ..Preferences::default() }).await.unwrap();
    assert_eq!(host.prune().await.unwrap(), 1);
    assert_eq!(advice(&host, plots, "grower").await, untaught);
    host.learn(None).await.unwrap();
    assert_eq!(stored(&host, plots, "grower").await.map(|score| score.spam_score), untaught.spam_score);
}

#[tokio::test]
async fn an_automatic_decision_teaches_only_once_it_is_confirmed() {
    let stranger = json!({ "type": "account", "id": "bot", "local": false, "local_followers": 0, "local_interactions": false });
    let second = with(report("bot", "spam"), json!({ "id": "second", "reporter": "rob" }));
    let (host, plots) = community_of(&[vec![
        stranger,
        post("bot", "Double your coins today"),
        report("bot", "spam"),
        second,
    ]])
    .await;
    host.set(plots, &["reports.phrases=['double your coins']", "autopilot.suspend=true"]).await;
    host.settle(plots).await;
    let latest = host.journal(JournalFilter::default()).await.unwrap().remove(0);
    assert!(latest.automatic);
    assert_learnt(&host, plots, 0, 0).await;
    host.confirm(vec![latest.decision]).await.unwrap();
    assert_learnt(&host, plots, 1, 0).await;
}

#[tokio::test]
async fn only_what_somebody_judged_as_spam_or_not_is_a_lesson() {
    let established = json!({ "type": "account", "id": "g0", "approval": "approved" });
    let cleared = json!({ "type": "account", "id": "g1", "approval": "approved" });
    let reports =
        vec![established, cleared, report("g1", "spam"), report("g2", "spam"), report("g3", "harassment")];
    let (host, plots) = community_of(&[pairs(5), reports]).await;
    host.act(plots, "g0", Intent::Hold).await;
    // Its post is still held.
    host.act(plots, "g2", Intent::Dismiss).await;
    host.act(plots, "g3", Intent::RejectPost { post: "g3".into() }).await;
    assert_learnt(&host, plots, 0, 0).await;

    host.act(plots, "g1", Intent::Dismiss).await;
    host.act(plots, "g4", Intent::ApprovePost { post: "g4".into() }).await;
    host.act(plots, "s0", Intent::RejectPost { post: "s0".into() }).await;
    assert_learnt(&host, plots, 1, 2).await;
}

#[tokio::test]
async fn answering_a_complaint_teaches_nothing_and_takes_an_approval_back() {
    let (host, plots) = community_of(&[pairs(1)]).await;
    host.act(plots, "g0", Intent::Approve).await;
    import(&host, "Plots", &[report("g0", "harassment")]).await;
    assert_learnt(&host, plots, 0, 1).await;
    let mut answer = Answer::default();
    answer.remove = vec!["g0".into()];
    assert!(host.answer(AnswerRequest::new(plots, "g0", answer)).await.unwrap().decision.is_some());
    assert_learnt(&host, plots, 0, 0).await;
}

#[tokio::test]
async fn a_learner_that_may_lag_behind_decisions_never_lags_behind_an_undo() {
    let brief = |n: usize| with(post(&format!("m{n}"), "Hi"), json!({ "label": "ok" }));
    let (host, plots) = community_of(&[
        (0..1_000).map(brief).collect(),
        labelled_pairs(2),
        newcomers(),
        vec![post("twin", QUESTION)],
    ])
    .await;
    let before = score(&host, plots, "grower").await;
    let mistake = host.decide_on(plots, "twin", Intent::Spam).await;
    assert_eq!(score(&host, plots, "grower").await, before);
    assert_learnt(&host, plots, 3, 1_002).await;
    assert!(score(&host, plots, "grower").await > before);
    host.undo(mistake).await.unwrap();
    assert_eq!(score(&host, plots, "grower").await, before);
}

#[test]
fn a_post_removed_for_breaking_a_rule_is_not_known_to_be_spam() {
    let mut post = Post { ruling: Some(Ruling::Rejected), ..Post::default() };
    assert_eq!(truth(&post, &Account::new("a"), false), Some(Label::Spam));
    post.set_sign(PostSign::BrokeRule, true);
    assert_eq!(truth(&post, &Account::new("a"), false), None);
}

#[tokio::test]
async fn the_later_of_two_decisions_is_the_lesson() {
    let (host, plots) = community_of(&[pairs(1)]).await;
    host.act(plots, "g0", Intent::Spam).await;
    assert_learnt(&host, plots, 1, 0).await;
    host.act(plots, "g0", Intent::Approve).await;
    assert_learnt(&host, plots, 0, 1).await;
}

#[tokio::test]
async fn an_approval_teaches_nothing_that_was_written_after_it() {
    let (host, plots) = community_of(&[pairs(1)]).await;
    host.act(plots, "g0", Intent::Approve).await;
    host.clock.advance(TimeDelta::hours(1));
    import(&host, "Plots", &[with(post("g0", ADVERT), json!({ "id": "later" }))]).await;
    assert_learnt(&host, plots, 0, 1).await;
    import(&host, "Plots", &[post("g0", ADVERT)]).await;
    assert_learnt(&host, plots, 0, 0).await;
}

#[tokio::test]
async fn spam_edited_after_its_report_is_learnt_as_it_was_reported() {
    let dated = |record, at: i64| with(record, json!({ "created_at": 1_700_000_000 + at }));
    let reported = vec![dated(post("sly", &advert(40)), 0), dated(report("sly", "spam"), 60)];
    let (host, plots) = community_of(&[labelled_pairs(10), newcomers(), reported]).await;
    import(&host, "Plots", &[with(dated(post("sly", QUESTION), 0), json!({ "edited_at": 1_700_000_120 }))])
        .await;
    host.act(plots, "sly", Intent::Spam).await;
    assert_learnt(&host, plots, 11, 10).await;
    assert!(score(&host, plots, "grower").await < 0.2);
}

#[tokio::test]
async fn decisions_stored_by_the_first_release_teach() {
    let host = Host::with(&TestClock::default(), |options| {
        let folder = options.folder().unwrap();
        std::fs::create_dir_all(&folder).unwrap();
        let fixture = concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/format-1.db");
        std::fs::copy(fixture, folder.join(anteroom_store::DATABASE_FILE)).unwrap();
    })
    .await;
    let summary = host.learning_record(host.find_community("Garden").await.unwrap()).await.unwrap().summary;
    assert!(summary.contains("good post") && !summary.contains(" 0 "), "{summary}");
}

#[test]
fn one_account_with_hundreds_of_posts_does_not_drown_the_rest() {
    let (here, text) = (CommunityId(1), |content: String| Post { content, ..Post::default() });
    let mut lessons = Lessons::for_community(here);
    let mut add = |author: &str, content, label| {
        lessons.add(here, &Account::new(author), Some(&text(content)), label, None)
    };
    for n in 0..10 {
        add(&format!("s{n}"), advert(n), Label::Spam);
        add(&format!("g{n}"), question(n), Label::Ok);
    }
    (0..300).for_each(|n| add("parrot", question(n % 10), Label::Spam));
    let asked = Features::of(Some(&text(QUESTION.into())), &Account::new("new"));
    assert!(Learner::of(lessons).score(asked.as_slice()).unwrap().spam_score < 0.4);
}

#[tokio::test]
async fn a_community_borrows_until_it_has_a_history_and_forgets_a_lender_that_is_removed() {
    let (host, plots) = community_of(&[labelled_pairs(40)]).await;
    let new = import(&host, "New", &newcomers()).await;
    let borrowed = advice(&host, new, "seller").await;
    assert!(borrowed.spam_score > Some(0.8) && borrowed.why.contains("80 posts in your other communities"));
    assert_eq!(
        borrowed.looks,
        Some(anteroom_desk::learning::Looks::Unsure),
        "another's record is not its own"
    );
    assert_eq!(borrowed.similar[0].target.community, plots);

    host.learn(None).await.unwrap();
    host.act(new, "grower", Intent::Approve).await;
    assert!(!host.learning_record(plots).await.unwrap().summary.contains("other communities"));
    host.remove_community(plots).await.unwrap();
    host.learn(None).await.unwrap();
    assert_eq!(
        (advice(&host, new, "seller").await.spam_score, stored(&host, new, "seller").await),
        (None, None)
    );
}

#[tokio::test]
async fn practice_communities_teach_only_each_other() {
    let (host, plots) = community_of(&[newcomers()]).await;
    let practice = host.add_practice().await.unwrap()[0];
    assert_learnt(&host, plots, 0, 0).await;
    let alone = host.learning_record(practice).await.unwrap();
    assert!(alone.summary.starts_with("Learnt from"), "{}", alone.summary);
    import(&host, "Plots", &labelled_pairs(20)).await;
    assert_eq!(host.learning_record(practice).await.unwrap(), alone);
}
