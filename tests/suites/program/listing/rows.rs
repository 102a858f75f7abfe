use super::comments::{newcomer, report};
use super::{host, import, row_of};
use anteroom_desk::history::Marked;
use anteroom_desk::listing::ListQuery;
use anteroom_engine::plan::Intent;
use anteroom_tests::stand_in::Kind;

fn bracketed(parts: &[Marked]) -> String {
    parts
        .iter()
        .map(|part| if part.matched { format!("[{}]", part.text) } else { part.text.clone() })
        .collect()
}

#[tokio::test]
async fn a_row_is_never_held_before_the_server_has_hidden_its_post() {
    let host = host().await;
    let server = Kind::Lemmy.start(&host.clock);
    let community = host.connect(&*server).await;
    host.settle(community).await;
    host.clock.advance(chrono::TimeDelta::minutes(5));
    let newcomer = server.add_newcomer("nell");
    server.add_post(&newcomer, None, "Hello, all");
    host.settle(community).await;
    let suggested = row_of(&host, &newcomer).await;
    assert_eq!(suggested.state, "Still public");
    assert!(suggested.reason.starts_with("account under a minute old"), "{}", suggested.reason);

    host.decide_on(community, &newcomer, Intent::Hold).await;
    assert_eq!(row_of(&host, &newcomer).await.state, "Hold not sent yet");
    host.settle(community).await;
    assert_eq!(row_of(&host, &newcomer).await.state, "Held");
}

#[tokio::test]
async fn a_row_gives_its_own_reason_and_marks_only_real_standing() {
    let host = host().await;
    let mut records = [newcomer("plain", 1, "Hello"), newcomer("rude", 2, "Go away")].concat();
    records[2]["local"] = true.into();
    records.extend(newcomer("known", 4, "Buy my book"));
    records[4]["local_followers"] = 3.into();
    records.extend([report("rude", 2, "harassment", "Third time this week"), report("known", 4, "spam", "")]);
    import(&host, records).await;

    let plain = row_of(&host, "plain").await;
    assert_eq!((&*plain.state, &*plain.reason, plain.routine), ("Held", "not approved yet", true));
    let rude = row_of(&host, "rude").await;
    assert_eq!(
        (&*rude.state, &*rude.reason, rude.routine),
        ("Complaint", "harassment, “Third time this week”", false)
    );
    assert_eq!((rude.standing.len(), row_of(&host, "known").await.standing.len()), (0, 1));
}

#[tokio::test]
async fn a_search_marks_what_it_found_however_deep_or_disguised() {
    let host = host().await;
    let long = format!("{}and then the Tokens arrived", "first the flour, ".repeat(20));
    let records = [
        newcomer("deep", 1, &long),
        newcomer("sly", 2, "Free t\u{43e}kens here, no betokens"),
        newcomer("tokenfan", 3, "Hello"),
        newcomer("kana", 4, "今すぐ無料で登録"),
    ];
    import(&host, records.into_iter().flatten()).await;
    host.catch_up(None).await.unwrap();
    let search = async |typed: &str| {
        let mut query = ListQuery::default();
        query.search = typed.into();
        let rows = host.listing(query).await.unwrap().rows;
        rows.iter()
            .map(|row| format!("{}: {}", bracketed(&row.marked_name), bracketed(&row.excerpt)))
            .collect::<Vec<_>>()
    };
    let found = [
        "deep: …first the flour, and then the [Token]s arrived",
        "sly: Free [t\u{43e}kens] here, no betokens",
        "[token]fan: Hello",
    ];
    assert_eq!(search("token").await, found);
    assert_eq!(search("無料").await, ["kana: 今すぐ[無料]で登録"]);
    assert_eq!(search("(*[").await, [""; 0]);
}
