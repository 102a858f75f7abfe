//! Holds the 1.0 stand-in to the running server: the same status, error code and number of rows, and no field or type
//! of its own.

use super::super::server::exchange;
use super::server;
use anteroom_tests::shape::invented;
use anteroom_tests::stand_in::lemmy::{Lemmy, PASSWORD, ROUTES_V4};
use anteroom_tests::stand_in::{StandIn, TestClock};
use serde_json::{Value, json};
use std::collections::BTreeSet;
use url::Url;

/// One server's ids and tokens for the same cast.
struct Stage {
    base: Url,
    password: String,
    community: i64,
    /// The admin, the moderator, the author and the reporter.
    tokens: [String; 4],
    author: i64,
    applicant: i64,
    topic: i64,
    comment: i64,
}

const ADA: usize = 0;
const MIRA: usize = 1;
const NEWT: usize = 2;
const OLIVE: usize = 3;
const NOBODY: usize = 4;

/// A call, its status and its answer.
type Exchange = (String, u16, Value);

struct Run<'a> {
    stage: &'a Stage,
    client: reqwest::Client,
    exchanges: Vec<Exchange>,
}

impl Run<'_> {
    async fn with(&mut self, token: &str, route: &str, fields: Value) -> Value {
        let (method, path) = route.split_once(' ').unwrap();
        let url = self.stage.base.join(&format!("/api/v4{path}")).unwrap();
        let (status, body) = exchange(&self.client, method.parse().unwrap(), url, Some(token), fields).await;
        self.exchanges.push((route.into(), status, body.clone()));
        body
    }

    async fn by(&mut self, who: usize, route: &str, fields: Value) -> Value {
        let token = self.stage.tokens.get(who).map_or("dead", String::as_str);
        self.with(token, route, fields).await
    }
}

async fn play(stage: &Stage) -> Vec<Exchange> {
    let client = reqwest::Client::builder().no_proxy().build().unwrap();
    let mut run = Run { stage, client, exchanges: Vec::new() };
    let Stage { community, author, topic, comment, .. } = *stage;
    let (none, missing) = (json!({}), json!({ "id": i32::MAX, "person_id": i32::MAX }));
    let here = json!({ "community_id": community });
    let feed = json!({ "type_": "moderator_view", "sort": "new", "limit": 1, "time_range_seconds": 0 });
    let thread = json!({ "type_": "moderator_view", "post_id": topic, "time_range_seconds": 0 });
    let theirs = json!({ "person_id": author, "community_id": community });
    let on_comment = |flag: &str| json!({ "comment_id": comment, flag: true, "reason": "Rule 1" });
    let on_topic = |flag: &str| json!({ "post_id": topic, flag: true, "reason": "Rule 1" });
    let end = chrono::Utc::now().timestamp() + 600;
    let ban = |on| json!({ "community_id": community, "person_id": author, "ban": on, "reason": "Spam", "expires_at": end });

    let reply = json!({ "post_id": topic, "content": "Hello" });
    let notice = run.by(MIRA, "POST /comment", reply.clone()).await["comment_view"]["comment"]["id"].take();
    let letter = json!({ "recipient_id": author, "content": "Hello" });
    let letter =
        run.by(MIRA, "POST /private_message", letter).await["private_message_view"]["private_message"].take();
    for (kind, list) in [("post", "posts"), ("comment", "comments"), ("private_message", "private_messages")]
    {
        let mut query = json!({ "type_": list, "limit": 1, "show_community_rule_violations": true });
        if kind != "private_message" {
            query["community_id"] = community.into();
        }
        let id =
            run.by(ADA, "GET /report/list", query).await["items"][0][format!("{kind}_report")]["id"].take();
        run.by(ADA, &format!("PUT /{kind}/report/resolve"), json!({ "report_id": id, "resolved": true }))
            .await;
    }
    let application = json!({ "person_id": stage.applicant });
    let application = run.by(ADA, "GET /admin/registration_application", application).await;
    let application = &application["registration_application"]["registration_application"]["id"];
    let conversation = json!({ "type_": "private_message", "creator_id": author, "limit": 1 });
    for (who, route, fields) in [
        (MIRA, "GET /site", none.clone()),
        (MIRA, "GET /account", none.clone()),
        (NOBODY, "GET /account", none.clone()),
        (MIRA, "GET /account/validate_auth", none.clone()),
        (NOBODY, "GET /account/validate_auth", none.clone()),
        (MIRA, "GET /account/unread_counts", none.clone()),
        (NOBODY, "GET /account/unread_counts", none.clone()),
        (MIRA, "GET /account/notification/list", conversation),
        (MIRA, "GET /community", json!({ "id": community })),
        (MIRA, "GET /post/list", feed.clone()),
        (NOBODY, "GET /post/list", feed.clone()),
        (MIRA, "GET /post/list", json!({ "limit": 51 })),
        (MIRA, "GET /comment/list", thread.clone()),
        (NOBODY, "GET /comment/list", thread),
        (MIRA, "GET /comment/list", json!({ "parent_id": i32::MAX })),
        (MIRA, "GET /post", missing.clone()),
        (MIRA, "GET /comment", missing.clone()),
        (MIRA, "GET /person", missing),
        (MIRA, "GET /report/list", json!({ "post_id": topic })),
        (MIRA, "GET /report/list", json!({ "type_": "private_messages" })),
        (MIRA, "POST /post/warn", on_topic("unused")),
        (MIRA, "POST /comment/warn", on_comment("unused")),
        (MIRA, "POST /comment/lock", on_comment("locked")),
        (MIRA, "POST /post/lock", on_topic("locked")),
        (OLIVE, "POST /comment", reply.clone()),
        (MIRA, "DELETE /comment", json!({ "comment_id": notice, "deleted": true })),
        (MIRA, "DELETE /private_message", json!({ "private_message_id": letter["id"], "deleted": true })),
        (OLIVE, "POST /comment/remove", on_comment("removed")),
        (MIRA, "POST /comment/remove", json!({ "comment_id": comment, "removed": true })),
        (MIRA, "POST /comment/remove", on_comment("removed")),
        (MIRA, "POST /comment/warn", on_comment("unused")),
        (MIRA, "POST /post/remove", on_topic("removed")),
        (MIRA, "GET /post", json!({ "id": topic })),
        (NOBODY, "GET /post", json!({ "id": topic })),
        (MIRA, "GET /comment", json!({ "id": comment })),
        (MIRA, "GET /person/content", theirs.clone()),
        (MIRA, "POST /community/ban_user", ban(true)),
        (NEWT, "POST /comment", reply),
        (MIRA, "POST /admin/ban", ban(true)),
        (ADA, "POST /admin/ban", ban(true)),
        (MIRA, "GET /person", theirs),
        (MIRA, "GET /modlog", json!({ "type_": "admin_ban", "other_person_id": author, "limit": 1 })),
        (ADA, "POST /admin/ban", ban(false)),
        (
            MIRA,
            "GET /modlog",
            json!({ "community_id": community, "other_person_id": author, "show_bulk": true }),
        ),
        (MIRA, "GET /modlog", json!({ "post_id": topic })),
        (
            MIRA,
            "GET /modlog",
            json!({ "post_id": topic, "type_": "mod_remove_post", "community_id": community }),
        ),
        (MIRA, "GET /account/hidden", json!({ "limit": 1 })),
        (MIRA, "GET /admin/registration_application/list", here),
        (ADA, "GET /admin/registration_application/list", json!({ "unread_only": true, "limit": 1 })),
        (ADA, "PUT /admin/registration_application/approve", json!({ "id": application, "approve": false })),
        (ADA, "PUT /admin/registration_application/approve", json!({ "id": i32::MAX, "approve": false })),
        (MIRA, "GET /user/report_count", none.clone()),
        (
            NOBODY,
            "POST /account/auth/login",
            json!({ "username_or_email": "olive", "password": "not the password" }),
        ),
    ] {
        run.by(who, route, fields).await;
    }
    let log_in = json!({ "username_or_email": "olive", "password": stage.password });
    let token = run.by(NOBODY, "POST /account/auth/login", log_in).await["jwt"].take();
    run.with(token.as_str().unwrap(), "POST /account/auth/logout", none).await;
    run.exchanges
}

fn number(id: &str) -> i64 {
    id.rsplit('-').next().unwrap().parse().unwrap()
}

fn set_stand_in(lemmy: &Lemmy) -> Stage {
    lemmy.lift_rate_limits();
    let (newt, olive) = (lemmy.add_newcomer("newt"), lemmy.add_newcomer("olive"));
    let topic = lemmy.add_post(&newt, None, "My first raised bed");
    let comment = lemmy.add_post(&newt, Some(&topic), "Built it from pallets.");
    for post in [&topic, &comment] {
        lemmy.add_report(&olive, post, true);
    }
    lemmy.add_reported_message(&newt, &olive, "Hello", "Spam");
    lemmy.moderator_hides(&lemmy.add_post(&olive, None, "Slugs"));
    lemmy.add_post(&olive, None, "Snails");
    Stage {
        base: lemmy.address().parse().unwrap(),
        password: PASSWORD.into(),
        community: 2,
        tokens: [lemmy.admin_token(), lemmy.token(), lemmy.token_of(&newt), lemmy.token_of(&olive)],
        author: number(&newt),
        applicant: number(&lemmy.add_application("april", "I grow chillies.")),
        topic: number(&topic),
        comment: number(&comment),
    }
}

#[tokio::test]
#[ignore = "needs a real Lemmy 1.0"]
async fn it_answers_every_route_as_the_real_server_does() {
    let server = server().await;
    let (wendy, newt, olive) =
        (server.appoint("wendy").await, server.join("seller").await, server.join("olive").await);
    let topic =
        json!({ "community_id": server.community, "name": "My first raised bed", "body": "From pallets" });
    let topic = server.post(&newt, "/post", topic).await["post_view"]["post"]["id"].as_i64().unwrap();
    let comment = server.comment(&newt, topic, None, "Built it from pallets.").await;
    server.post(&olive, "/post/report", json!({ "post_id": topic, "reason": "Spam" })).await;
    server.post(&olive, "/comment/report", json!({ "comment_id": comment, "reason": "Spam" })).await;
    let letter =
        server.post(&newt, "/private_message", json!({ "recipient_id": olive.id, "content": "Hello" })).await;
    let report = json!({ "private_message_id": letter["private_message_view"]["private_message"]["id"], "reason": "Spam" });
    server.post(&olive, "/private_message/report", report).await;
    for (name, hide) in [("Slugs", true), ("Snails", false)] {
        let other = json!({ "community_id": server.community, "name": name, "body": name });
        let other = server.post(&olive, "/post", other).await["post_view"]["post"]["id"].take();
        if hide {
            server.post(&wendy, "/post/hide", json!({ "post_id": other, "hide": true })).await;
        }
    }
    server
        .configure(json!({ "registration_mode": "require_application", "application_question": "Why?" }))
        .await;
    let april = server.apply("april", "I grow chillies.").await;
    let april = server.get(&server.admin, "/person", json!({ "username": april })).await;
    let real = Stage {
        base: server.base.clone(),
        password: olive.password.clone(),
        community: server.community,
        tokens: [&server.admin, &wendy, &newt, &olive].map(|person| person.token.clone()),
        author: newt.id,
        applicant: april["person_view"]["person"]["id"].as_i64().unwrap(),
        topic,
        comment,
    };
    let lemmy = Lemmy::start_1_0(&TestClock::default());
    let (real, ours) = (play(&real).await, play(&set_stand_in(&lemmy)).await);

    let mut faults = Vec::new();
    for (at, ((route, status, theirs), (_, our_status, ours))) in real.iter().zip(&ours).enumerate() {
        let gist = |status: &u16, body: &Value| {
            (*status, body["error"].clone(), body["items"].as_array().map(Vec::len))
        };
        if gist(status, theirs) != gist(our_status, ours) {
            faults.push(format!(
                "{at} {route}: {:?}, not {:?}",
                gist(our_status, ours),
                gist(status, theirs)
            ));
        }
        // No real account here has an address.
        let fields =
            invented(ours, &[theirs]).into_iter().filter(|field| !field.ends_with("local_user.email"));
        faults.extend(fields.map(|field| format!("{at} {route}: {field}")));
    }
    assert_eq!(faults, Vec::<String>::new());
    let answered: BTreeSet<&str> = real.iter().filter(|it| it.1 == 200).map(|it| &*it.0).collect();
    let unmet = ROUTES_V4.iter().filter(|(method, path)| !answered.contains(&*format!("{method} {path}")));
    assert_eq!(unmet.collect::<Vec<_>>(), Vec::<&(&str, &str)>::new());
}
