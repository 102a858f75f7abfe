use super::*;
use anteroom_engine::model::Label;

async fn raffle() -> Town {
    let records = [
        account("ada", 900),
        stranger("bot"),
        post("p1", "bot", "ＣＬＡＩＭ your pr<b></b>ize now", Some("spam")),
        post("p2", "ada", "Claim your prize at the raffle table", Some("ok")),
        post("p3", "bot", "Claim your prize now", Some("spam")),
    ];
    town("Town", "", records).await
}

async fn saved(town: &Town) -> Vec<String> {
    town.host.community_settings(town.id).await.unwrap().policy.reports.phrases
}

#[tokio::test]
async fn a_phrase_shows_the_good_posts_it_would_match_first() {
    let Town { host, id } = raffle().await;
    let broad = host.try_phrase(id, "claim your prize".into()).await.unwrap();
    assert_eq!((broad.matches.ok, broad.matches.spam, broad.problem), (1, 2, None));
    assert_eq!((broad.posts[0].truth, &*broad.posts[0].text.found), (Some(Label::Ok), "Claim your prize"));
    assert_eq!(host.try_phrase(id, "claim your\nprize now".into()).await.unwrap().matches.ok, 0);

    let short = host.try_phrase(id, "prize".into()).await.unwrap();
    assert!(short.problem.unwrap().contains("Too short"));
    assert!(host.change_phrases(id, vec!["prize".into()], vec![]).await.unwrap_err().is_bad_input());
}

#[tokio::test]
async fn the_starter_list_is_off_until_chosen_and_all_of_it_is_valid() {
    let town = raffle().await;
    let list = town.host.phrase_list(town.id).await.unwrap();
    assert!(list.phrases.is_empty() && list.starter.len() > 10);
    let starter: Vec<String> = list.starter.into_iter().map(|counted| counted.phrase).collect();
    let added = town.host.change_phrases(town.id, starter.clone(), vec![]).await.unwrap();
    assert_eq!(saved(&town).await, starter);
    assert!(town.host.phrase_list(town.id).await.unwrap().starter.is_empty());
    town.host.undo(added.decision.unwrap()).await.unwrap();
    assert!(saved(&town).await.is_empty());
}

#[tokio::test]
async fn a_list_survives_export_and_import_and_gains_no_second_spelling() {
    let town = raffle().await;
    let Town { host, id } = &town;
    let phrases = [
        "Claim your prize now",
        "今すぐ無料で受け取る",
        "\"quoted\", with a comma",
        "# 1 casino bonus today",
    ];
    host.change_phrases(*id, phrases.map(String::from).into(), vec![]).await.unwrap();
    let again = host.change_phrases(*id, vec!["CLAIM  your prize now".into()], vec![]).await.unwrap();
    assert_eq!(again.decision, None);

    let path = host.file("phrases.txt", "");
    host.export_phrases(*id, path.clone()).await.unwrap();
    let folded = |phrases: Vec<String>| {
        phrases.iter().map(|p| anteroom_engine::text::comparable(p)).collect::<Vec<_>>()
    };
    assert_eq!(folded(host.read_phrases(path).await.unwrap()), folded(saved(&town).await));
}

#[tokio::test]
async fn a_preview_names_the_new_phrases_that_match_good_posts() {
    let town = raffle().await;
    let add = ["claim your prize", "claim your prize now", "CLAIM YOUR PRIZE"].map(String::from);
    let preview = town.host.preview_phrases(town.id, add.into()).await.unwrap();
    assert_eq!((preview.added, preview.risky), (2, vec!["claim your prize".to_owned()]));
    assert!(saved(&town).await.is_empty());
}
