//! Holds the stand-in to the recordings: the same status and error code, and no field or type of its own.

use anteroom_tests::shape::invented;
use anteroom_tests::shared::recording;
use anteroom_tests::stand_in::lemmy::{CODE, Lemmy, PASSWORD, ROUTES};
use anteroom_tests::stand_in::{StandIn, TestClock};
use serde_json::{Value, json};
use std::collections::BTreeSet;

/// Routes that were never recorded, each with a recording of another route that has the same kind of answer.
const UNRECORDED: [(&str, &str, Option<u32>); 5] = [
    ("POST", "/comment/delete", Some(33)),
    ("POST", "/private_message/delete", Some(25)),
    ("PUT", "/comment/report/resolve", Some(50)),
    ("GET", "/admin/registration_application", Some(82)),
    // The recorded server did not federate, and so had no list.
    ("GET", "/federated_instances", None),
];

/// Lemmy leaves out what is absent, so a route's few recordings lack some fields. Each path's end, and why.
const ABSENT_WHEN_RECORDED: [(&str, &str); 11] = [
    ("post_report.original_post_url", "no recorded topic had a link"),
    ("post.url", "no recorded topic had a link"),
    ("post.updated", "an edited topic, as in recording 46"),
    ("comment.updated", "an edited comment, as in recording 31"),
    ("my_user.person_blocks[]", "the recorded moderator blocked nobody"),
    ("my_user.instance_blocks[]", "the recorded moderator blocked nobody"),
    ("my_user.discussion_languages[]", "the recorded moderator read every language"),
    ("local_user.email", "no recorded account had an address"),
    ("removed_posts[].moderator", "recorded only as a visitor sees it. Recording 32 has it for a comment"),
    ("comment_report_view.resolver", "recording 50 is of a new report. Recording 58 has it"),
    (
        "comment_report_view.comment_report.resolver_id",
        "recording 50 is of a new report. Recording 58 has it",
    ),
];

/// A route with a status and an error code.
type Outcome = (String, String, u64, String);

fn outcome(exchange: &Value) -> Outcome {
    let text = |pointer| exchange.pointer(pointer).and_then(Value::as_str).unwrap_or_default();
    let path = text("/request/path").trim_start_matches("/api/v3");
    let status = exchange["response"]["status"].as_u64().unwrap();
    (text("/request/method").into(), path.into(), status, text("/response/body/error").into())
}

fn number(id: &str) -> i64 {
    id.rsplit('-').next().unwrap().parse().unwrap()
}

struct Comparison {
    lemmy: Lemmy,
    recorded: Vec<Value>,
    met: BTreeSet<Outcome>,
    excused: BTreeSet<&'static str>,
    faults: Vec<String>,
}

impl Comparison {
    /// Makes the call of that recording, with our own fields.
    async fn like(&mut self, recording: u32, token: &str, fields: Value) -> Value {
        let (method, path, ..) = outcome(&self.recorded[recording as usize - 1]);
        self.compare((&method, &path), recording, token, fields).await
    }

    async fn unrecorded(&mut self, path: &str, token: &str, fields: Value) {
        let (method, _, like) = UNRECORDED.into_iter().find(|route| route.1 == path).unwrap();
        self.compare((method, path), like.unwrap(), token, fields).await;
    }

    async fn compare(
        &mut self,
        (method, path): (&str, &str),
        like: u32,
        token: &str,
        fields: Value,
    ) -> Value {
        let client = reqwest::Client::builder().no_proxy().build().unwrap();
        let request =
            client.request(method.parse().unwrap(), format!("{}/api/v3{path}", self.lemmy.address()));
        let request = if method == "GET" { request.query(&fields) } else { request.json(&fields) };
        let reply = request.bearer_auth(token).send().await.unwrap();
        let (status, body) = (u64::from(reply.status().as_u16()), reply.json::<Value>().await.unwrap());
        let code = body["error"].as_str().unwrap_or_default().to_owned();

        let expected = outcome(&self.recorded[like as usize - 1]);
        if (status, &code) != (expected.2, &expected.3) {
            self.faults.push(format!("{like} {path}: {status} {code}"));
        }
        let same = self.recorded.iter().filter(|exchange| outcome(exchange) == expected);
        let bodies: Vec<&Value> = same.map(|exchange| &exchange["response"]["body"]).collect();
        for field in invented(&body, &bodies) {
            match ABSENT_WHEN_RECORDED.iter().find(|(end, _)| field.ends_with(end)) {
                Some((end, _)) => self.excused.extend([*end]),
                None => self.faults.push(format!("{like} {path}: {field}")),
            }
        }
        self.met.insert((method.into(), path.into(), status, code));
        body
    }
}

#[tokio::test]
async fn the_stand_in_answers_every_route_as_the_real_server_did() {
    let Some(recorded) = (1..=99).map(|number| recording("lemmy", number)).collect() else { return };
    let clock = TestClock::default();
    let mut c = Comparison {
        lemmy: Lemmy::start(&clock),
        recorded,
        met: BTreeSet::new(),
        excused: BTreeSet::new(),
        faults: Vec::new(),
    };
    c.lemmy.lift_rate_limits();
    let (mira, ada) = (c.lemmy.token(), c.lemmy.admin_token());
    let (olive, newt) = (c.lemmy.add_member("olive"), c.lemmy.add_newcomer("newt"));
    let topic = c.lemmy.add_post(&newt, None, "My first raised bed");
    let comment = c.lemmy.add_post(&newt, Some("post-1"), "Hello");
    c.lemmy.set_link(&topic, "https://pictures.example/bed.png");
    for post in [&topic, &comment] {
        c.lemmy.edit_post(post, "Edited");
        c.lemmy.add_report(&olive, post, true);
    }
    c.lemmy.block(&c.lemmy.moderator(), &c.lemmy.add_newcomer("bob"));
    c.lemmy.moderator_blocks_server_of(&c.lemmy.add_stranger("sam"));
    c.lemmy.moderator_reads_english_only();
    let (person, post_id, comment_id) = (number(&newt), number(&topic), number(&comment));
    let seniors_topic = number(&c.lemmy.add_post(&c.lemmy.colleague(), None, "Rules"));
    let end = clock.now().timestamp() + 60;
    let (none, feed) = (json!({}), json!({ "type_": "ModeratorView", "sort": "New" }));

    for (like, fields) in [
        (5, none.clone()),
        (6, none.clone()),
        (7, json!({ "id": 2 })),
        (9, json!({ "person_id": person })),
        (10, feed.clone()),
        (14, feed.clone()),
        (16, json!({ "limit": 51 })),
        (21, json!({ "id": comment_id })),
        (40, json!({ "id": post_id })),
        (52, none.clone()),
        (56, json!({ "report_id": 1, "resolved": true })),
        (55, none.clone()),
        (18, json!({ "comment_id": comment_id, "removed": true, "reason": "Rule 1" })),
        (58, none.clone()),
        (38, json!({ "post_id": post_id, "removed": true, "reason": "Rule 1" })),
        (43, json!({ "post_id": post_id, "content": "Hello" })),
        (25, json!({ "recipient_id": person, "content": "Hello" })),
        (30, json!({ "creator_id": person })),
        (
            63,
            json!({ "community_id": 2, "person_id": person, "ban": true, "reason": "Spam", "expires": end }),
        ),
        (69, none.clone()),
        (80, none.clone()),
        (87, json!({ "post_id": number(&c.lemmy.add_topic_in("cooking", &olive, "Soup")), "removed": true })),
        (88, json!({ "post_id": seniors_topic, "removed": true })),
        (91, json!({ "comment_id": comment_id })),
    ] {
        c.like(like, &mira, fields).await;
    }
    let reply = json!({ "post_id": 1, "content": "Hello" });
    let notice = c.like(34, &mira, reply.clone()).await["comment_view"]["comment"]["id"].take();
    c.unrecorded("/comment/delete", &mira, json!({ "comment_id": notice, "deleted": true })).await;
    c.unrecorded("/private_message/delete", &mira, json!({ "private_message_id": 1, "deleted": true })).await;
    c.lemmy.colleague_resolves("comment-1");

    c.like(65, &c.lemmy.token_of(&newt), reply.clone()).await;
    c.like(47, &mira, json!({ "post_id": 1, "locked": true })).await;
    c.like(48, &c.lemmy.token_of(&olive), reply.clone()).await;
    c.lemmy.author_deletes(&comment);
    c.like(89, &mira, json!({ "comment_id": comment_id, "removed": false })).await;
    c.lemmy.block(&newt, &c.lemmy.moderator());
    c.like(90, &mira, json!({ "recipient_id": person, "content": "Hello" })).await;
    c.unrecorded("/comment/report/resolve", &mira, json!({ "report_id": 1, "resolved": false })).await;

    let log_in = |name: &str| json!({ "username_or_email": name, "password": PASSWORD });
    let with_code =
        |code: &str| json!({ "username_or_email": "mira", "password": PASSWORD, "totp_2fa_token": code });
    let april = number(&c.lemmy.add_application("april", "I grow chillies."));
    c.like(79, "", log_in("april")).await;
    let id = c.like(81, &ada, none.clone()).await["registration_applications"][0]["registration_application"]
        ["id"]
        .take();
    c.like(83, &ada, json!({ "id": id, "approve": false })).await;
    c.unrecorded("/admin/registration_application", &ada, json!({ "person_id": april })).await;
    c.lemmy.require_second_factor();
    c.lemmy.add_reported_message(&newt, &olive, "Cheap seeds", "Spam");
    c.like(60, &mira, none.clone()).await;
    c.like(61, &ada, none.clone()).await;
    c.like(62, &ada, json!({ "report_id": 1, "resolved": true })).await;
    let site_ban = json!({ "person_id": person, "ban": true, "reason": "Spam" });
    c.like(72, &mira, site_ban.clone()).await;
    c.like(73, &ada, site_ban).await;
    c.like(77, &ada, json!({ "type_": "ModBan" })).await;
    let sign_ins = [(1, log_in("nobody")), (2, log_in("mira")), (3, with_code("0")), (4, with_code(CODE))];
    for (like, fields) in sign_ins.into_iter().chain([(75, log_in("newt")), (84, log_in("april"))]) {
        c.like(like, "", fields).await;
    }

    let removal = json!({ "comment_id": 1, "removed": true });
    let dead =
        [(93, none.clone()), (94, removal), (95, feed), (96, none.clone()), (39, json!({ "id": post_id }))];
    for (like, fields) in [(92, none)].into_iter().chain(dead) {
        c.like(like, &mira, fields).await;
    }
    for (like, bucket, fields) in [(97, "comment", reply), (98, "register", log_in("olive"))] {
        c.lemmy.set_rate_limit(bucket, 1, 600);
        c.lemmy.drain_rate_limit(bucket);
        c.like(like, &ada, fields).await;
    }
    assert_eq!(c.faults, Vec::<String>::new());
    assert_eq!(c.excused, ABSENT_WHEN_RECORDED.map(|(end, _)| end).into(), "an excuse is no longer needed");

    let outcomes: BTreeSet<Outcome> = c.recorded.iter().map(outcome).collect();
    for (method, path) in ROUTES {
        let of_route: Vec<_> =
            outcomes.iter().filter(|known| (&*known.0, &*known.1) == (method, path)).collect();
        let excused = UNRECORDED.iter().any(|route| (route.0, route.1) == (method, path));
        assert_eq!(of_route.is_empty(), excused, "{method} {path} needs either a recording or a reason");
        let unmet: Vec<_> = of_route.into_iter().filter(|known| !c.met.contains(known)).collect();
        assert!(unmet.is_empty(), "never compared: {unmet:?}");
    }
}
