//! States that only federation or a failure would bring about, written into the throwaway server's database.

use super::server::{Server, setting};
use anteroom_desk::ProblemKind;
use anteroom_engine::model::Approval;
use anteroom_engine::plan::Intent;
use reqwest::Method;
use serde_json::json;
use std::process::Command;

/// Through the socket in a local folder, so never to another machine.
fn sql(statement: &str) -> String {
    let folder = setting("ANTEROOM_LEMMY_DATABASE");
    assert!(folder.starts_with('/') && !folder.contains(','), "give the folder of PostgreSQL's socket");
    let mut psql = Command::new("psql");
    psql.env_remove("PGHOSTADDR").env_remove("PGSERVICE");
    let output =
        psql.args(["-XAtq", "-h", &folder, "-U", "lemmy", "-d", "lemmy", "-c", statement]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().trim().to_owned()
}

/// Every query that needs the table fails until this is dropped.
struct Outage(&'static str);

impl Outage {
    fn of(table: &'static str) -> Self {
        sql(&format!("alter table {table} rename to {table}_away"));
        Self(table)
    }
}

impl Drop for Outage {
    fn drop(&mut self) {
        sql(&format!("alter table {0}_away rename to {0}", self.0));
    }
}

fn remote_account(claimed_days_old: i32) -> String {
    sql("insert into instance (domain) values ('far.example') on conflict do nothing");
    let name = format!("far_{:x}", rand::random::<u32>());
    sql(&format!(
        "insert into person (name, actor_id, local, public_key, published, instance_id) \
         select '{name}', 'https://far.example/u/{name}', false, '', now() - interval '{claimed_days_old} days', \
         id from instance where domain = 'far.example' returning id"
    ))
}

fn remote_comments(account: &str, topic: i64, claimed_days_old: i32, count: u32) {
    sql(&format!(
        "insert into comment (creator_id, post_id, content, local, published, ap_id) \
         select {account}, {topic}, 'From afar', false, now() - interval '{claimed_days_old} days', \
         'https://far.example/comment/' || gen_random_uuid() from generate_series(1, {count})"
    ));
}

#[tokio::test]
#[ignore = "needs a real Lemmy and its database"]
async fn claimed_dates_earn_nothing_and_hide_nothing() {
    let server = Server::prepare().await;
    let (mira, newt) = (server.appoint("dana").await, server.join("newt").await);
    let thread = server.topic(&mira, "Weekly questions").await;
    server.comment(&mira, thread, None, "Ask away.").await;
    let early = remote_account(900);
    remote_comments(&early, thread, 400, 1);
    let (desk, id) = server.desk_of(&mira).await;
    assert_eq!(desk.case_of(id, &early).await.account.approval, Approval::Unapproved);

    let (backdater, futurist) = (remote_account(900), remote_account(0));
    remote_comments(&backdater, thread, 400, 1);
    remote_comments(&futurist, thread, -400, 60);
    desk.settle(id).await;
    server.comment(&newt, thread, None, "Water them less.").await;
    desk.settle(id).await;
    let reason = async |account: &str| desk.case_of(id, account).await.case.unwrap().reasons[0].code();
    assert_eq!((reason(&backdater).await, reason(&futurist).await), ("unknown_age", "account_too_new"));
    assert_eq!(desk.case_of(id, &backdater).await.account.approval, Approval::Unapproved);
    assert!(desk.queued(id).await.contains(&newt.account()));
    assert_eq!(desk.community_settings(id).await.unwrap().set_aside[0].item, "comments dated in the future");
    sql(&format!("delete from comment where creator_id = {futurist}"));
}

#[tokio::test]
#[ignore = "needs a real Lemmy and its database"]
async fn languages_and_a_hidden_community_make_standing_unknown() {
    const ENGLISH: u32 = 37;
    let server = Server::prepare().await;
    let (lena, otto) = (server.appoint("lena").await, server.join("otto").await);
    sql(&format!("update person set published = now() - interval '400 days' where id = {}", otto.id));
    let choose = async |languages: &[u32]| {
        let settings = json!({ "show_nsfw": true, "discussion_languages": languages });
        server.put(&lena, "/user/save_user_settings", settings).await;
    };
    choose(&[]).await;
    let (desk, id) = server.desk_of(&lena).await;
    let thread = server.topic(&lena, "Weekly questions").await;
    server.comment(&otto, thread, None, "Hello").await;
    let dealings = async || {
        desk.settle(id).await;
        desk.case_of(id, &otto.account()).await.account.dealings
    };
    assert_eq!(dealings().await, Some(false));
    choose(&[ENGLISH]).await;
    assert_eq!(dealings().await, None);
    choose(&[]).await;
    assert_eq!(dealings().await, Some(false));
    server
        .put(&server.admin, "/community/hide", json!({ "community_id": server.community, "hidden": true }))
        .await;
    assert_eq!(dealings().await, None);
}

#[tokio::test]
#[ignore = "needs a real Lemmy and its database"]
async fn a_failing_database_loses_no_step_and_the_image_proxy_is_no_edit() {
    let server = Server::prepare().await;
    let (mira, newt) = (server.appoint("mira").await, server.join("newt").await);
    let (desk, id) = server.desk_of(&mira).await;
    let topic = server.topic(&newt, "My first raised bed").await;
    let comment = server.comment(&newt, topic, None, "Built it from pallets.").await;
    // Not through the API, which would fetch it.
    sql(&format!("update post set url = 'https://pictures.example/bed.png' where id = {topic}"));
    desk.settle(id).await;
    desk.decide_on(id, &newt.account(), Intent::Hold).await;
    let site = server.get(&mira, "/site", json!({})).await;
    let home = site["site_view"]["site"]["actor_id"].as_str().unwrap();
    let proxied = format!("{home}api/v3/image_proxy?url=https%3A%2F%2Fpictures.example%2Fbed.png");
    sql(&format!("update post set url = '{proxied}' where id = {topic}"));

    let outage = Outage::of("login_token");
    assert_eq!(
        server.call(Method::GET, Some(&mira), "/user/report_count", json!({})).await["error"],
        "incorrect_login"
    );
    assert_eq!(desk.sync_once(id).await.waiting, 3);
    drop(outage);
    let outage = Outage::of("comment_saved");
    let read = server.call(Method::GET, Some(&mira), "/comment", json!({ "id": comment })).await;
    assert_eq!(read["error"], "couldnt_find_comment");
    assert_eq!(desk.send(None).await.unwrap()[0].problem.as_ref().unwrap().kind, ProblemKind::ServerError);
    drop(outage);
    assert_eq!((desk.settle(id).await.stopped, server.modlog().await), (0, [1, 1, 0]));
}
