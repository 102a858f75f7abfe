//! Holds each stand-in to the recordings: the same status, and no field or type that the real server lacks.

use anteroom_tests::shape::invented;
use anteroom_tests::shared::{recording, shared};
use anteroom_tests::stand_in::mastodon::{Mastodon, Version};
use anteroom_tests::stand_in::{StandIn, TestClock};
use chrono::TimeDelta;
use serde_json::{Value, json};
use std::collections::BTreeSet;

/// A folder and a number.
type Recording = (&'static str, u32);
const F: &str = "mastodon-4.6";
const M: &str = "mastodon";
const G: &str = "gotosocial";

/// Routes that a stand-in serves and no recording answers with success, and what they rest on.
const UNRECORDED_ON_MASTODON: [(&str, &str); 3] = [
    ("GET /oauth/authorize", "a browser's page, which the stand-in skips to its redirect"),
    ("GET /api/v1/statuses/:id", "only its 404 was recorded; it writes a post as every list does"),
    (
        "GET /api/v1/instance/domain_blocks",
        "only its 404 was recorded; the list follows Mastodon's serializer",
    ),
];
const UNRECORDED_ON_GOTOSOCIAL: [(&str, &str); 7] = [
    ("GET /api/v1/statuses/:id/history", "the live suite reads it"),
    (
        "GET /oauth/authorize",
        "the stand-in skips the login and consent pages; the live suite goes through them",
    ),
    ("GET /api/v1/accounts/relationships", "the live suite reads it"),
    ("GET /api/v1/accounts/:id/following", "the live suite reads it, and it is written as the followers are"),
    ("GET /api/v1/statuses/:id", "the live suite reads it"),
    ("DELETE /api/v1/statuses/:id", "only its refusal was recorded; the live suite deletes a notice"),
    ("GET /api/v1/admin/domain_blocks", "only its refusal was recorded, and the connector never asks"),
];

/// A field that only one kind of record has. Each kind is written by one serializer wherever it stands, so it is
/// held to every recorded one.
const KINDS: [&str; 4] = ["action_taken_by_account", "invite_request", "spoiler_text", "statuses_count"];

fn records<'a>(body: &'a Value, kind: &str, found: &mut Vec<&'a Value>) {
    found.extend(body.get(kind).map(|_| body));
    let inside =
        body.as_array().into_iter().flatten().chain(body.as_object().into_iter().flat_map(|o| o.values()));
    inside.for_each(|value| records(value, kind, found));
}

struct Audit {
    version: Version,
    server: Mastodon,
    token: String,
    bodies: Vec<Value>,
    held: BTreeSet<&'static str>,
    faults: BTreeSet<String>,
}

impl Audit {
    fn start(version: Version) -> Option<Self> {
        let mut bodies = Vec::new();
        for folder in if version == Version::GoToSocial { &[G][..] } else { &[F, M] } {
            let files = shared(&format!("platforms/recordings/{folder}"))?.read_dir().unwrap().flatten();
            let read = files
                .filter_map(|file| serde_json::from_slice::<Value>(&std::fs::read(file.path()).ok()?).ok());
            bodies.extend(read.map(|mut exchange| exchange["response"]["body"].take()));
        }
        let server = Mastodon::start(&TestClock::default(), version);
        Some(Self {
            version,
            token: server.token(),
            server,
            bodies,
            held: BTreeSet::new(),
            faults: BTreeSet::new(),
        })
    }

    /// Checks the records inside `body`, and leaves an empty object in the place of each.
    fn hollow(&mut self, body: &mut Value) {
        match body {
            Value::Array(items) => items.iter_mut().for_each(|item| self.hollow(item)),
            Value::Object(fields) => fields.values_mut().for_each(|field| self.hollow(field)),
            _ => {}
        }
        if let Some(kind) = KINDS.into_iter().find(|kind| body.get(kind).is_some()) {
            let mut recorded = Vec::new();
            self.bodies.iter().for_each(|recording| records(recording, kind, &mut recorded));
            self.faults
                .extend(invented(body, &recorded).into_iter().map(|path| format!("with {kind}: {path}")));
            *body = json!({});
        }
    }

    async fn send(&self, method: &str, path: &str, body: &Value) -> (u16, Value) {
        let client =
            reqwest::Client::builder().no_proxy().tls_certs_only([]).user_agent("Test").build().unwrap();
        let request = client.request(method.parse().unwrap(), format!("{}{path}", self.server.address()));
        let request = request.bearer_auth(&self.token).header("idempotency-key", body["status"].to_string());
        let response = request.json(body).send().await.unwrap();
        (response.status().as_u16(), response.json().await.unwrap_or_default())
    }

    /// Asks the stand-in what the real server was asked in the recording for its kind, if there is one.
    async fn hold(&mut self, on: [Option<Recording>; 2], request: &str, body: Value) -> Value {
        let Some((folder, number)) = on[usize::from(self.version == Version::GoToSocial)] else {
            return Value::Null;
        };
        let (real, (method, path)) = (recording(folder, number).unwrap(), request.split_once(' ').unwrap());
        let route = self.version.route_of(method, path.split('?').next().unwrap());
        let asked = |part: &str| real["request"][part].as_str().unwrap();
        assert_eq!(
            route,
            self.version.route_of(asked("method"), asked("path")),
            "{request} is not {folder} {number}"
        );
        let (status, answer) = self.send(method, path, &body).await;
        let mut hollowed = answer.clone();
        self.hollow(&mut hollowed);
        let mut faults = invented(&hollowed, &[&real["response"]["body"]]);
        faults.extend((real["response"]["status"] != status).then(|| format!("status {status}")));
        self.faults.extend(faults.into_iter().map(|fault| format!("{folder} {number}: {fault}")));
        self.held.extend(route.filter(|_| status == 200));
        answer
    }

    async fn get(&mut self, on: [Option<Recording>; 2], path: &str) {
        self.hold(on, &format!("GET {path}"), Value::Null).await;
    }

    async fn post(&mut self, on: [Option<Recording>; 2], path: &str, body: Value) -> Value {
        self.hold(on, &format!("POST {path}"), body).await
    }

    async fn signing_in(&mut self) {
        self.get(both((M, 3), 2), "/nodeinfo/2.0").await;
        self.get(both((M, 1), 1), "/api/v2/instance").await;
        let instance = self.send("GET", "/api/v2/instance", &Value::Null).await.1;
        self.faults.extend(invented(&instance["rules"], &[&recording(F, 23).unwrap()["response"]["body"]]));
        self.get(mastodon(M, 7), "/api/v1/apps/verify_credentials").await;
        self.get(both((F, 3), 13), "/api/v1/accounts/verify_credentials").await;
        let redirect = "urn:ietf:wg:oauth:2.0:oob";
        let app = json!({ "redirect_uris": redirect, "scopes": "read" });
        let mut grant = self.post(both((F, 1), 4), "/api/v1/apps", app.clone()).await;
        self.post(gotosocial(5), "/api/v1/apps", json!({ "redirect_uris": [redirect] })).await;
        // The challenge is that of an empty verifier.
        let page = format!(
            "{}/oauth/authorize?response_type=code&scope=read&redirect_uri={redirect}&client_id={}\
             &code_challenge_method=S256&code_challenge=47DEQpj8HBSa-_TImW-5JCeuQeRkm5NMpJWZG3hSuFU",
            self.server.address(),
            grant["client_id"].as_str().unwrap()
        );
        (grant["code"], grant["redirect_uri"]) = (self.server.visit(&page).await.into(), redirect.into());
        grant["token"] =
            self.post(both((F, 2), 8), "/oauth/token", grant.clone()).await["access_token"].take();
        self.post(both((M, 59), 9), "/oauth/token", grant.clone()).await;
        self.post(both((M, 57), 67), "/oauth/revoke", grant).await;
        for _ in 0..4 {
            self.send("POST", "/api/v1/apps", &app).await;
        }
        self.post(mastodon(F, 4), "/api/v1/apps", app).await;
    }

    async fn reading(&mut self, Cast { member, remote, root, reply, report }: &Cast) {
        self.get(both((F, 22), 15), "/api/v1/admin/reports?resolved=false").await;
        self.get(both((F, 22), 15), "/api/v1/admin/reports?min_id=0").await;
        self.get(both((F, 16), 45), &format!("/api/v1/admin/reports/{report}")).await;
        self.get(gotosocial(63), "/api/v1/admin/reports/0").await;
        self.get(both((F, 35), 47), "/api/v2/admin/accounts?origin=local").await;
        self.get(both((F, 56), 22), &format!("/api/v1/admin/accounts/{remote}")).await;
        self.get(both((F, 14), 25), &format!("/api/v1/accounts/{remote}/statuses")).await;
        self.get(both((F, 6), 23), &format!("/api/v1/accounts/{member}/followers")).await;
        self.get(gotosocial(24), &format!("/api/v1/accounts/{remote}/followers")).await;
        self.get(mastodon(M, 42), &format!("/api/v1/accounts/{remote}/following")).await;
        self.get(mastodon(M, 43), &format!("/api/v1/accounts/relationships?id[]={remote}")).await;
        self.get(both((M, 48), 29), &format!("/api/v1/statuses/{reply}/context")).await;
        self.get(mastodon(M, 54), "/api/v1/statuses/0").await;
        self.get(mastodon(F, 17), &format!("/api/v1/statuses/{reply}/history")).await;
        let direct = self.server.add_post(remote, None, "Psst");
        self.server.set_visibility(&direct, "direct");
        self.get(mastodon(F, 18), &format!("/api/v1/statuses/{direct}/history")).await;
        if self.version == Version::V4_6 {
            self.server.quote(&self.server.add_post(remote, None, "Look"), root);
            self.get(mastodon(F, 14), &format!("/api/v1/accounts/{remote}/statuses")).await;
        }
        self.server.moderator_mutes(remote);
        self.get(mastodon(F, 12), &format!("/api/v1/statuses/{root}/context")).await;
        self.server.moderator_mutes(member);
        self.get(mastodon(F, 11), &format!("/api/v1/statuses/{root}/context")).await;
        self.server.hide_followers(remote);
        self.get(mastodon(F, 7), &format!("/api/v1/accounts/{remote}/followers")).await;
        for (on, path, key) in [
            (both((F, 8), 56), "/api/v1/admin/measures", "instance_follows"),
            (mastodon(F, 9), "/api/v1/admin/dimensions", "instance_accounts"),
        ] {
            self.post(on, path, json!({ "keys": [key], key: { "domain": "strangers.example" }, "limit": 2 }))
                .await;
        }
    }

    async fn acting(&mut self, Cast { member, remote, reply, report, .. }: &Cast) {
        for (on, verb) in [
            (both((M, 15), 44), "assign_to_self"),
            (mastodon(M, 16), "unassign"),
            (both((M, 12), 41), "resolve"),
            (both((M, 14), 43), "reopen"),
        ] {
            self.post(on, &format!("/api/v1/admin/reports/{report}/{verb}"), json!({})).await;
        }
        for number in [24, 25] {
            let body = recording(F, number).unwrap()["request"]["body"].take();
            self.hold(mastodon(F, number), &format!("PUT /api/v1/admin/reports/{report}"), body).await;
        }
        let notice = json!({ "status": "Hello", "in_reply_to_id": reply, "visibility": "unlisted" });
        let posted = self.post(both((F, 57), 31), "/api/v1/statuses", notice.clone()).await;
        // Mastodon 4.3 answers a repeat with the first post.
        let repeat = if self.version == Version::V4_3 { 57 } else { 58 };
        self.post(both((F, repeat), 32), "/api/v1/statuses", notice).await;
        self.post(mastodon(M, 55), "/api/v1/statuses", json!({ "status": "" })).await;
        let own = posted["id"].as_str().unwrap();
        self.hold(mastodon(M, 51), &format!("DELETE /api/v1/statuses/{own}"), Value::Null).await;
        self.hold(gotosocial(30), &format!("DELETE /api/v1/statuses/{reply}"), Value::Null).await;

        let [good, bad] = ["fern", "deals"].map(|name| self.server.add_sign_up(name, "Hi").unwrap());
        let colleague = self.server.colleague_token();
        let me = std::mem::replace(&mut self.token, colleague);
        let colleague = self.send("GET", "/api/v1/accounts/verify_credentials", &Value::Null).await.1;
        let (colleague, gone) =
            (colleague["id"].as_str().unwrap().to_owned(), self.server.add_stranger("gone"));
        self.token = me;
        self.server.suspend_at_home(&gone);
        for (on, account, verb, kind) in [
            (both((F, 36), 49), &good, "approve", ""),
            (both((F, 37), 50), &good, "approve", ""),
            (gotosocial(51), &good, "reject", ""),
            (both((F, 38), 52), &bad, "reject", ""),
            (both((F, 39), 53), &bad, "reject", ""),
            (both((F, 26), 34), member, "action", "none"),
            (both((M, 25), 33), member, "action", "silence"),
            (mastodon(M, 27), member, "unsilence", ""),
            (mastodon(M, 35), member, "unsilence", ""),
            (mastodon(M, 22), member, "action", "disable"),
            (mastodon(M, 24), member, "enable", ""),
            (mastodon(F, 33), remote, "action", "disable"),
            (mastodon(M, 28), member, "action", "sensitive"),
            (mastodon(M, 30), member, "unsensitive", ""),
            (mastodon(F, 34), &colleague, "action", "silence"),
            (gotosocial(64), &"0".to_owned(), "action", "suspend"),
            (both((F, 29), 35), remote, "action", "suspend"),
            (gotosocial(39), remote, "action", "suspend"),
            (both((F, 32), 40), remote, "unsuspend", ""),
            (mastodon(M, 34), remote, "unsuspend", ""),
            (mastodon(F, 28), &gone, "unsuspend", ""),
        ] {
            self.post(on, &format!("/api/v1/admin/accounts/{account}/{verb}"), json!({ "type": kind })).await;
        }
        self.get(both((F, 27), 36), &format!("/api/v1/admin/accounts/{gone}")).await;
        self.get(gotosocial(54), &format!("/api/v1/admin/accounts/{bad}")).await;
        self.get(gotosocial(38), &format!("/api/v1/accounts/{remote}/followers")).await;
    }

    /// The recorded requests themselves, in their order. Apart from times and words, the answers are the same too.
    async fn blocking(&mut self) {
        for (folder, number) in [
            (F, 40),
            (F, 43),
            (F, 44),
            (F, 45),
            (F, 46),
            (F, 47),
            (F, 48),
            (F, 49),
            (M, 38),
            (F, 51),
            (F, 52),
            (F, 53),
        ] {
            let real = recording(folder, number).unwrap();
            let asked = |part: &str| real["request"][part].as_str().unwrap();
            let request = format!(
                "{} {}{}",
                asked("method"),
                asked("path"),
                if number == 49 { "?limit=2" } else { "" }
            );
            let answer = self.hold(mastodon(folder, number), &request, real["request"]["body"].clone()).await;
            for block in ["", "/existing_domain_block", "/0", "/1"].into_iter().filter(|_| folder == F) {
                for field in ["id", "domain", "digest", "severity", "private_comment"] {
                    let path = format!("{block}/{field}");
                    assert_eq!(
                        answer.pointer(&path),
                        real["response"]["body"].pointer(&path),
                        "{number} {path}"
                    );
                }
            }
        }
    }

    async fn being_refused(&mut self, Cast { remote, .. }: &Cast) {
        let account = format!("/api/v1/admin/accounts/{remote}");
        self.get(mastodon(F, 41), "/api/v1/admin/domain_blocks").await;
        self.get(mastodon(F, 42), "/api/v1/instance/domain_blocks").await;
        if self.version != Version::GoToSocial {
            self.server.set_permissions(0x1);
            self.blocking().await;
            self.server.block_server("strangers.example", "silence");
        }
        self.get(mastodon(F, 50), &account).await;
        self.server.use_up_side_allowances();
        self.get(mastodon(F, 55), "/api/v1/admin/reports?max_id=100").await;
        self.get(mastodon(F, 56), &account).await;
        self.server.set_permissions(0);
        self.get(gotosocial(62), "/api/v1/admin/reports").await;
        self.server.revoke_token();
        self.get(gotosocial(68), "/api/v1/admin/reports").await;
        self.post(mastodon(M, 58), "/api/v1/statuses", json!({ "status": "Again" })).await;
        self.token = self.server.token_with_scopes("read admin:read:reports");
        self.get(gotosocial(57), "/api/v1/admin/domain_blocks").await;
    }
}

fn both(mastodon: Recording, gotosocial: u32) -> [Option<Recording>; 2] {
    [Some(mastodon), Some((G, gotosocial))]
}

fn mastodon(folder: &'static str, number: u32) -> [Option<Recording>; 2] {
    [Some((folder, number)), None]
}

fn gotosocial(number: u32) -> [Option<Recording>; 2] {
    [None, Some((G, number))]
}

/// A member's thread with a reported reply from another server.
struct Cast {
    member: String,
    remote: String,
    root: String,
    reply: String,
    report: String,
}

impl Cast {
    /// With every optional field filled somewhere.
    fn on(server: &Mastodon) -> Self {
        let (member, remote) = (server.add_member("ada"), server.add_stranger("sam"));
        let root = server.add_post(&member, None, "Which fern is this?");
        let reply = server.add_post(&remote, Some(&root), "Buy ferns");
        server.edit_post(&reply, "Buy more ferns");
        server.attach_picture(&reply, "00TI:j");
        StandIn::attach_picture(server, &reply, "https://media.example/a.png", "https://far.example/a.png");
        server.write_bio(&remote, "Ferns for sale");
        server.add_profile_field(&remote, "Shop", "ferns.example");
        server.keep_local(&server.add_post(&member, Some(&reply), "No"));
        server.follow(&member, &remote);
        server.add_bot("clock");
        server.add_sign_up("amy", "I grow ferns");
        server.add_report(&server.add_remote("actor", "far.example", TimeDelta::zero()), &root, false);
        let report = server.add_report(&member, &reply, true);
        Self { member, remote, root, reply, report }
    }
}

/// `unseen` are the fields that no recording happens to have a value in.
async fn audit(version: Version, unrecorded: &[(&str, &str)], unseen: &[&str]) {
    let Some(mut audit) = Audit::start(version) else { return };
    let cast = Cast::on(&audit.server);
    audit.signing_in().await;
    audit.reading(&cast).await;
    audit.acting(&cast).await;
    audit.being_refused(&cast).await;
    assert_eq!(Vec::from_iter(&audit.faults), unseen);
    let unheld: BTreeSet<_> = version.routes().filter(|route| !audit.held.contains(route)).collect();
    assert_eq!(unheld, unrecorded.iter().map(|(route, _)| *route).collect());
}

#[tokio::test]
async fn the_mastodon_stand_ins_answer_as_the_recordings_do() {
    for version in [Version::V4_3, Version::V4_6] {
        // That server had no rules. They are held to another's list of them.
        audit(version, &UNRECORDED_ON_MASTODON, &["mastodon 1: $.rules[]"]).await;
    }
}

#[tokio::test]
async fn the_gotosocial_stand_in_answers_as_the_recordings_do() {
    // GoToSocial writes it only when it is true. The live suite sees it.
    audit(Version::GoToSocial, &UNRECORDED_ON_GOTOSOCIAL, &["with spoiler_text: $.local_only"]).await;
}
