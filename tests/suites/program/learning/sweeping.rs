//! Which cases Sweep shows together.

use super::*;
use anteroom_desk::learning::LookAlikeQuery;
use anteroom_engine::model::Label;
use anteroom_engine::plan::Intent;

/// The accounts, their lean and how many are left.
async fn screen(
    host: &Host,
    size: u32,
    change: impl FnOnce(&mut LookAlikeQuery),
) -> (Vec<String>, Option<Label>, u32) {
    let mut query = LookAlikeQuery::default();
    query.size = size;
    change(&mut query);
    let screen = host.look_alikes(query).await.unwrap();
    (screen.targets.into_iter().map(|target| target.account.0).collect(), screen.lean, screen.left)
}

#[tokio::test]
async fn it_starts_with_one_case_of_each_sort_and_then_shows_look_alikes() {
    let copies = (0..20).map(|n| post(&format!("a{n}"), "Follow me for daily crypto signals")).collect();
    let (host, plots) = community_of(&[copies, pairs(12)]).await;
    let (mut first, lean, left) = screen(&host, 3, |_| {}).await;
    first.sort();
    assert_eq!((first.iter().map(|id| &id[..1]).collect::<String>(), lean, left), ("ags".into(), None, 44));
    for (account, intent) in first.iter().zip([Intent::Spam, Intent::Approve, Intent::Spam]) {
        host.decide_on(plots, account, intent).await;
    }
    let (second, lean, left) = screen(&host, 10, |_| {}).await;
    assert_eq!((second.len(), lean, left), (10, Some(Label::Ok), 41));
    assert!(second.iter().all(|id| id.starts_with('g')), "{second:?}");
}

#[tokio::test]
async fn an_unticked_case_comes_back_once_on_the_other_side_and_a_skipped_one_not_at_all() {
    let (host, _) = community_of(&[labelled_pairs(10)]).await;
    let new = import(&host, "New", &newcomers()).await;
    let (seller, grower) = (target(new, "seller"), target(new, "grower"));
    let not_spam =
        |query: &mut LookAlikeQuery| (query.community, query.not_spam) = (Some(new), vec![seller.clone()]);
    assert_eq!(
        screen(&host, 10, not_spam).await,
        (vec!["seller".into(), "grower".into()], Some(Label::Ok), 2)
    );
    let neither = |query: &mut LookAlikeQuery| {
        not_spam(query);
        (query.not_fine, query.skipped) = (vec![seller.clone()], vec![grower]);
    };
    assert_eq!(screen(&host, 10, neither).await, (vec![], None, 0));
}

#[tokio::test]
async fn complaints_appeals_snoozed_cases_and_people_with_standing_are_never_swept() {
    let (host, _) = community_of(&[labelled_pairs(10)]).await;
    let mut records: Vec<Value> = ["seller", "rude", "appellant", "followed", "moderator", "snoozed"]
        .map(|name| post(name, ADVERT))
        .into();
    records.extend([
        report("rude", "harassment"),
        json!({ "type": "appeal", "id": "a", "account": "appellant", "created_at": 1_790_000_000, "text": "Please" }),
        json!({ "type": "account", "id": "followed", "local_followers": 3 }),
        json!({ "type": "account", "id": "moderator", "moderator": true }),
        report("moderator", "spam"),
    ]);
    let new = import(&host, "New", &records).await;
    host.snooze(vec![target(new, "snoozed")], Some(1.0)).await.unwrap();
    assert_eq!(host.queued(new).await.len(), 5);
    assert_eq!(
        screen(&host, 10, |query| query.community = Some(new)).await,
        (vec!["seller".into()], Some(Label::Spam), 1)
    );
}

#[tokio::test]
async fn a_reported_case_is_never_offered_for_approval() {
    let (host, _) = community_of(&[labelled_pairs(10)]).await;
    let new = import(&host, "New", &[post("grower", QUESTION), report("grower", "spam")]).await;
    assert_eq!(
        screen(&host, 10, |query| query.community = Some(new)).await,
        (vec!["grower".into()], None, 1)
    );
    let not_spam = |query: &mut LookAlikeQuery| {
        (query.community, query.not_spam) = (Some(new), vec![target(new, "grower")])
    };
    assert_eq!(screen(&host, 10, not_spam).await, (vec![], None, 0));
}
