//! States that only federation or a failure would bring about, written into the throwaway server's database.

use super::answers::answer;
use super::server::{Server, setting};
use anteroom_desk::ProblemKind;
use anteroom_engine::model::{Approval, SanctionKind};
use anteroom_engine::plan::{Intent, Penalty};
use reqwest::Method;
use serde_json::json;
use std::process::Command;

/// Through the socket in a local folder, so never to another machine.
pub fn sql(statement: &str) -> String {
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

pub fn remote_account(server: &Server, claimed_days_old: i32) -> String {
    let columns = server.spelled("actor_id, published", "ap_id, published_at");
    sql("insert into instance (domain) values ('far.example') on conflict do nothing");
    let name = format!("far_{:x}", rand::random::<u32>());
    sql(&format!(
        "insert into person (name, {columns}, inbox_url, local, public_key, instance_id) \
         select '{name}', 'https://far.example/u/{name}', now() - interval '{claimed_days_old} days', \
         'https://far.example/u/{name}/inbox', false, '', id from instance where domain = 'far.example' returning id"
    ))
}

pub fn remote_comments(server: &Server, account: &str, topic: i64, claimed_days_old: i32, count: u32) {
    let columns = server.spelled("published", "community_id, published_at");
    let community = server.spelled(String::new(), format!("{},", server.community));
    sql(&format!(
        "insert into comment (creator_id, post_id, content, local, {columns}, ap_id) \
         select {account}, {topic}, 'From afar', false, {community} now() - interval '{claimed_days_old} days', \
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
    let early = remote_account(&server, 900);
    remote_comments(&server, &early, thread, 400, 1);
    let (desk, id) = server.desk_of(&mira).await;
    assert_eq!(desk.case_of(id, &early).await.account.approval, Approval::Unapproved);

    let (backdater, futurist) = (remote_account(&server, 900), remote_account(&server, 0));
    remote_comments(&server, &backdater, thread, 400, 1);
    remote_comments(&server, &futurist, thread, -400, 60);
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
async fn what_a_profile_may_leave_out_makes_standing_unknown() {
    const ENGLISH: u32 = 37;
    let server = Server::prepare().await;
    let (lena, otto) = (server.appoint("lena").await, server.join("otto").await);
    let published = server.spelled("published", "published_at");
    sql(&format!("update person set {published} = now() - interval '400 days' where id = {}", otto.id));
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
    assert_eq!(dealings().await, server.spelled(None, Some(false)));
    let hidden = desk.community_settings(id).await.unwrap().set_aside;
    assert_eq!(hidden.iter().any(|it| it.item == "comments in other languages"), server.v4);
    choose(&[]).await;
    assert_eq!(dealings().await, Some(false));
    match server.v4 {
        true => server.post(&lena, "/post/hide", json!({ "post_id": thread, "hide": true })).await,
        false => {
            let hide = json!({ "community_id": server.community, "hidden": true });
            server.put(&server.admin, "/community/hide", hide).await
        }
    };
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
    let home = site["site_view"]["site"][server.spelled("actor_id", "ap_id")].as_str().unwrap();
    let proxy = server.spelled("api/v3/image_proxy", "api/v4/image/proxy");
    let proxied = format!("{home}{proxy}?url=https%3A%2F%2Fpictures.example%2Fbed.png");
    sql(&format!("update post set url = '{proxied}' where id = {topic}"));

    let outage = Outage::of("login_token");
    assert_eq!(
        server.call(Method::GET, Some(&mira), "/user/report_count", json!({})).await["error"],
        "incorrect_login"
    );
    assert_eq!(desk.sync_once(id).await.waiting, 3);
    drop(outage);
    let outage = Outage::of(server.spelled("comment_saved", "comment_actions"));
    let read = server.call(Method::GET, Some(&mira), "/comment", json!({ "id": comment })).await;
    assert_eq!(read["error"], server.spelled("couldnt_find_comment", "not_found"));
    assert_eq!(desk.send(None).await.unwrap()[0].problem.as_ref().unwrap().kind, ProblemKind::ServerError);
    drop(outage);
    assert_eq!((desk.settle(id).await.stopped, server.modlog().await), (0, [1, 1, 0]));
}

#[tokio::test]
#[ignore = "needs a real Lemmy and its database"]
async fn undoing_a_site_ban_of_a_remote_account_lifts_no_communitys_own_ban() {
    let server = Server::prepare().await;
    let mira = server.appoint("mira").await;
    let (thread, far) = (server.topic(&mira, "Weekly questions").await, remote_account(&server, 0));
    let (desk, id) = server.desk_of(&server.admin).await;
    remote_comments(&server, &far, thread, 0, 1);
    desk.settle(id).await;
    let site_ban = async || answer(&desk, id, &far, |answer| answer.penalty = Some(Penalty::Suspend)).await;
    let bans = async || {
        let kinds = desk.case_of(id, &far).await.account.sanctions.into_iter().map(|ban| ban.kind);
        kinds.collect::<Vec<_>>()
    };
    let decision = site_ban().await;
    assert_eq!((bans().await, server.modlog().await[2]), (vec![SanctionKind::Suspend], server.spelled(1, 0)));
    desk.undo(decision).await.unwrap();
    assert_eq!((desk.settle(id).await.stopped, bans().await), (0, vec![]));

    let decision = site_ban().await;
    let ban =
        json!({ "community_id": server.community, "person_id": far.parse::<i64>().unwrap(), "ban": true });
    server.post(&mira, "/community/ban_user", ban).await;
    desk.settle(id).await;
    desk.undo(decision).await.unwrap();
    assert_eq!(desk.settle(id).await.stopped, server.spelled(1, 0));
    assert_eq!(
        bans().await,
        server.spelled(vec![SanctionKind::Ban, SanctionKind::Suspend], vec![SanctionKind::Ban])
    );
}
