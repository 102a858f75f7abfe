//! What is shown of each server, and what finding it out costs.

use super::*;
use anteroom_engine::model::Severity;
use anteroom_engine::plan::Intent;
use serde_json::json;

#[tokio::test]
async fn follows_are_unknown_until_counted_and_keep_their_date_offline() {
    let (server, me, ada) = scene().await;
    let (_, accounts) = server.add_wave(&ada, 2, 3, ADVERT);
    server.follow(&ada, &server.add_remote("noa", "art.idle0.example", TimeDelta::days(400)));
    accounts.iter().for_each(|account| server.follow(account, &ada));
    me.sync().await;
    me.host.act(me.community, &accounts[1], Intent::Spam).await;
    let figures = async || -> Vec<_> {
        let rows = me.rows().await.into_iter();
        rows.map(|row| (row.accounts, row.reports, row.spam, row.follows, row.followers)).collect()
    };
    assert_eq!(figures().await, [(1, 1, 1, None, None), (2, 2, 0, None, None)]);

    server.wire().take_requests();
    for _ in 0..2 {
        me.host.ask_about_servers(me.community, domains(&["idle0.example"])).await.unwrap();
    }
    let counts =
        server.wire().take_requests().into_iter().filter(|request| request.path.ends_with("measures"));
    assert_eq!(counts.count(), 1);
    let counted_at = me.host.clock.now();
    me.host.clock.advance(TimeDelta::days(2));
    server.wire().go_offline().await;
    assert!(
        me.host.ask_about_servers(me.community, domains(&["idle0.example"])).await.unwrap().problem.is_some()
    );
    assert_eq!(figures().await, [(1, 1, 1, None, None), (2, 2, 0, Some(1), Some(2))]);
    let row = me.row("idle0.example").await;
    assert_eq!((row.counted_at, row.stale), (Some(counted_at), true));
}

#[tokio::test]
async fn the_ordinary_round_reads_the_blocks_every_half_hour_and_shows_a_parents() {
    let (server, me, ada) = scene().await;
    let stranger = server.add_remote("coins", "a.far.example", TimeDelta::zero());
    server.add_report(&ada, &server.add_post(&stranger, None, ADVERT), true);
    me.sync().await;
    server.block_server("far.example", "suspend");
    for (minutes, known) in [(2, None), (29, Some(("far.example".to_owned(), Severity::Suspend)))] {
        me.host.clock.advance(TimeDelta::minutes(minutes));
        me.host.run_due().await.unwrap();
        let block = me.row("a.far.example").await.block;
        assert_eq!(block.map(|block| (block.domain.to_string(), block.severity)), known);
    }
}

#[tokio::test]
async fn an_archives_servers_are_told_from_fields_or_names_however_they_are_spelled() {
    let host = Host::new(&TestClock::default()).await;
    let accounts = [
        json!({ "id": "a", "server": "Bücher.Example", "local": false }),
        json!({ "id": "b@xn--bcher-kva.example", "local": false, "approval": "spammer" }),
        json!({ "id": "c", "name": "@c@BÜCHER.example", "local": false }),
        json!({ "id": "john.doe", "local": false }),
        json!({ "id": "@jane.doe", "local": false }),
        json!({ "id": "member@mail.example", "display_name": "\"local\":false" }),
        json!({ "id": "d", "name": "far.example", "server": "far.example", "local": false }),
    ];
    let mut archive = String::new();
    for mut account in accounts {
        account["type"] = json!("account");
        archive += &format!("{account}\n");
    }
    archive += &json!({ "type": "report", "id": "r", "reporter": "d", "target": "a", "category": "spam" })
        .to_string();
    let me = Moderator { community: host.import_file(&host.file("a.jsonl", archive), "Old", "").await, host };
    let rows = me.rows().await;
    let rows: Vec<_> =
        rows.iter().map(|row| (row.domain.as_str(), row.accounts, row.reports, row.spam)).collect();
    assert_eq!(rows, [("xn--bcher-kva.example", 3, 1, 1)]);
}
