//! A real, throwaway Lemmy, and the people on it, who use its API directly.

use super::dialect::on_v4;
use anteroom_desk::SignInStep;
use anteroom_engine::model::CommunityId;
use anteroom_tests::host::Host;
use anteroom_tests::stand_in::TestClock;
use reqwest::{Client, Method};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use tokio::sync::{Mutex, MutexGuard};
use url::Url;

/// The tests change the server's settings, so they take turns. It holds everyone who has signed in, because checking a
/// password is by far the slowest thing that the server does.
static TURN: Mutex<Signed> = Mutex::const_new(std::sync::Mutex::new(BTreeMap::new()));

type Signed = std::sync::Mutex<BTreeMap<String, Person>>;

#[derive(Clone)]
pub struct Person {
    pub name: String,
    pub id: i64,
    pub password: String,
    pub token: String,
}

pub struct Server {
    pub base: Url,
    client: Client,
    pub admin: Person,
    pub community: i64,
    /// It runs Lemmy 1.0.
    pub v4: bool,
    /// Ends the names of communities and applicants, so that the suite can run again on the same server.
    suffix: String,
    turn: MutexGuard<'static, Signed>,
}

pub fn setting(name: &str) -> String {
    std::env::var(name).unwrap_or_else(|_| panic!("set {name}: see docs/platforms/lemmy.md"))
}

/// Only a literal address, since a name could resolve to anything.
pub fn loopback(address: &str) -> Option<Url> {
    Url::parse(address).ok().filter(|url| match url.host() {
        Some(url::Host::Ipv4(address)) => address.is_loopback(),
        Some(url::Host::Ipv6(address)) => address.is_loopback(),
        _ => false,
    })
}

impl Person {
    pub fn account(&self) -> String {
        self.id.to_string()
    }
}

impl Server {
    /// Opens sign-ups, raises the rate limits, and makes a new community.
    pub async fn prepare() -> Self {
        let base = loopback(&setting("ANTEROOM_LEMMY_URL")).expect(
            "this suite makes accounts and changes settings, so it runs only against 127.0.0.1 or [::1]",
        );
        let client =
            Client::builder().no_proxy().redirect(reqwest::redirect::Policy::none()).build().unwrap();
        let (name, password) = (setting("ANTEROOM_LEMMY_ADMIN"), setting("ANTEROOM_LEMMY_PASSWORD"));
        let admin = Person { name, password, id: 0, token: String::new() };
        let suffix = format!("{:06x}", rand::random::<u32>() >> 8);
        let turn = TURN.lock().await;
        let mut server = Self { base, client, admin, community: 0, v4: false, suffix, turn };
        server.meet().await;
        let community = json!({ "name": server.community_name(), "title": "Gardening" });
        let made = server.post(&server.admin, "/community", community).await;
        server.community = made["community_view"]["community"]["id"].as_i64().unwrap();
        server
    }

    pub fn community_name(&self) -> String {
        format!("garden_{}", self.suffix)
    }

    /// Finds out the version, signs the admin in, opens sign-ups and raises the rate limits.
    pub async fn meet(&mut self) {
        let site = self.exchange(Method::GET, None, "/api/v3/site", json!({})).await.1;
        let v4 = site["version"].as_str().unwrap().starts_with("1.");
        if std::mem::replace(&mut self.v4, v4) != v4 && self.admin.id != 0 {
            self.turn.lock().unwrap().clear();
        }
        self.admin = self.join(&self.admin.name).await;
        let mut open = json!({ "registration_mode": self.spelled("Open", "open"), "captcha_enabled": false });
        for bucket in ["message", "comment", "post", "register"] {
            open[self.rate_limit(bucket)] = 9999.into();
        }
        self.configure(open).await;
    }

    pub fn spelled<T>(&self, in_0_19: T, in_1_0: T) -> T {
        if self.v4 { in_1_0 } else { in_0_19 }
    }

    /// The name of its setting.
    pub fn rate_limit(&self, bucket: &str) -> String {
        format!("rate_limit_{bucket}{}", self.spelled("", "_max_requests"))
    }

    async fn exchange(&self, method: Method, by: Option<&Person>, path: &str, fields: Value) -> (u16, Value) {
        exchange(&self.client, method, self.base.join(path).unwrap(), by.map(|person| &*person.token), fields)
            .await
    }

    pub async fn call(&self, method: Method, by: Option<&Person>, path: &str, fields: Value) -> Value {
        let (method, path, fields) =
            if self.v4 { on_v4(method, path, fields) } else { (method, path, fields) };
        self.exchange(method, by, &format!("/api/{}{path}", self.spelled("v3", "v4")), fields).await.1
    }

    async fn expect(&self, method: Method, by: &Person, path: &str, fields: Value) -> Value {
        let answer = self.call(method, Some(by), path, fields).await;
        assert!(answer["error"].is_null(), "{path}: {answer}");
        answer
    }

    pub async fn get(&self, by: &Person, path: &str, query: Value) -> Value {
        self.expect(Method::GET, by, path, query).await
    }

    pub async fn post(&self, by: &Person, path: &str, body: Value) -> Value {
        self.expect(Method::POST, by, path, body).await
    }

    pub async fn put(&self, by: &Person, path: &str, body: Value) -> Value {
        self.expect(Method::PUT, by, path, body).await
    }

    pub async fn configure(&self, settings: Value) {
        self.put(&self.admin, "/site", settings).await;
    }

    async fn try_log_in(&self, person: &Person) -> Value {
        let body = json!({ "username_or_email": person.name, "password": person.password });
        self.call(Method::POST, None, "/user/login", body).await
    }

    async fn signed_in(&self, mut person: Person, session: &Value) -> Person {
        person.token = session["jwt"].as_str().expect("could not sign in").into();
        let mut me = self.get(&person, self.spelled("/site", "/account"), json!({})).await;
        let me = if self.v4 { me } else { me["my_user"].take() };
        Person { id: me["local_user_view"]["person"]["id"].as_i64().unwrap(), ..person }
    }

    async fn register(&self, name: &str, answer: &str) -> Value {
        let password = &self.admin.password;
        let form =
            json!({ "username": name, "password": password, "password_verify": password, "answer": answer });
        let made = self.call(Method::POST, None, "/user/register", form).await;
        assert!(made["error"].is_null(), "{made}");
        made
    }

    /// Returns the applicant's name.
    pub async fn apply(&self, name: &str, answer: &str) -> String {
        let name = format!("{name}_{}", self.suffix);
        self.register(&name, answer).await;
        name
    }

    /// Signs in with the admin's password, making the account if it is not there from an earlier run.
    pub async fn join(&self, name: &str) -> Person {
        let known = self.turn.lock().unwrap().get(name).cloned();
        let person = match known {
            Some(person) => person,
            None => {
                let person = Person { name: name.into(), ..self.admin.clone() };
                let mut session = self.try_log_in(&person).await;
                if session["error"] == "incorrect_login" {
                    session = self.register(name, "").await;
                }
                self.signed_in(person, &session).await
            }
        };
        self.turn.lock().unwrap().insert(name.into(), person.clone());
        self.post(&person, "/user/mark_all_as_read", json!({})).await;
        person
    }

    /// Their token is dead, or about to be.
    pub fn forget(&self, person: &Person) {
        self.turn.lock().unwrap().remove(&person.name);
    }

    /// A moderator who is no admin.
    pub async fn appoint(&self, name: &str) -> Person {
        let person = self.join(name).await;
        let appointment = json!({ "community_id": self.community, "person_id": person.id, "added": true });
        self.post(&self.admin, "/community/mod", appointment).await;
        person
    }

    /// The person's own copy of Anteroom, given their token.
    pub async fn desk_of(&self, person: &Person) -> (Host, CommunityId) {
        let host = host().await;
        let id = host.connect_with(self.base.as_str(), &self.community_name(), &person.token).await.unwrap();
        host.settle(id).await;
        (host, id)
    }

    /// The same, signed in with their password.
    pub async fn desk_by_password(&self, person: &Person) -> (Host, CommunityId) {
        let host = host().await;
        let id = self.sign_in(&host, person).await;
        (host, id)
    }

    /// Connects, or signs in again, and syncs.
    pub async fn sign_in(&self, host: &Host, person: &Person) -> CommunityId {
        // Two sign-ins in one second would get the same token, which Lemmy refuses to store twice.
        tokio::time::sleep(std::time::Duration::from_secs(1)).await;
        host.detect_server(self.base.to_string()).await.unwrap();
        host.begin_sign_in("password".into()).await.unwrap();
        let answers =
            [("username".into(), person.name.clone()), ("password".into(), person.password.clone())];
        let signed_in = host.answer_sign_in(answers.into()).await.unwrap();
        // A new account hides NSFW posts, and has nothing else to be warned of.
        let SignInStep::SignedIn { warnings, .. } = &signed_in else { panic!("not signed in") };
        assert!(matches!(&warnings[..], [only] if only.contains("NSFW")), "{warnings:?}");
        let id = host.finish(signed_in, &self.community_name()).await.unwrap();
        host.settle(id).await;
        id
    }

    pub async fn topic(&self, by: &Person, title: &str) -> i64 {
        let made = self.post(by, "/post", json!({ "community_id": self.community, "name": title })).await;
        made["post_view"]["post"]["id"].as_i64().unwrap()
    }

    pub async fn comment(&self, by: &Person, topic: i64, parent: Option<i64>, text: &str) -> i64 {
        let made = self
            .post(by, "/comment", json!({ "post_id": topic, "parent_id": parent, "content": text }))
            .await;
        made["comment_view"]["comment"]["id"].as_i64().unwrap()
    }

    /// The texts that a visitor can read in a thread, oldest first. `None` if the topic is hidden.
    pub async fn reading(&self, topic: i64) -> Option<Vec<String>> {
        self.call(Method::GET, None, "/post", json!({ "id": topic })).await.get("post_view")?;
        let query = json!({ "post_id": topic, "type_": self.spelled("All", "all"), "sort": self.spelled("Old", "old"), "limit": 50 });
        let list = self.call(Method::GET, None, "/comment/list", query).await;
        Some(texts(&list[self.spelled("comments", "items")], "/comment/content"))
    }

    /// What others have written to the person, newest first.
    pub async fn inbox(&self, person: &Person) -> Vec<String> {
        if self.v4 {
            return texts(
                &self.notifications(person, "private_message").await,
                "/data/private_message/content",
            );
        }
        let list = self.get(person, "/private_message/list", json!({ "unread_only": true })).await;
        texts(&list["private_messages"], "/private_message/content")
    }

    /// 1.0's, unread and newest first.
    pub async fn notifications(&self, person: &Person, kind: &str) -> Value {
        let query = json!({ "type_": kind, "unread_only": true, "limit": 50 });
        self.get(person, "/account/notification/list", query).await["items"].take()
    }

    /// The comments in a thread that have mentioned the admin.
    pub async fn mentions_in(&self, topic: i64) -> Vec<i64> {
        let rows = match self.v4 {
            true => self.notifications(&self.admin, "mention").await,
            false => {
                self.get(&self.admin, "/user/mention", json!({ "sort": "New" })).await["mentions"].take()
            }
        };
        let rows = rows.as_array().unwrap().iter().map(|row| row.get("data").unwrap_or(row));
        rows.filter(|row| row["post"]["id"] == topic)
            .map(|row| row["comment"]["id"].as_i64().unwrap())
            .collect()
    }

    pub async fn open_reports(&self) -> u64 {
        let query = json!({ "community_id": self.community, "unresolved_only": true });
        if self.v4 {
            return self.get(&self.admin, "/report/list", query).await["items"].as_array().unwrap().len()
                as u64;
        }
        let counts = self.get(&self.admin, "/user/report_count", query).await;
        ["post_reports", "comment_reports"].iter().map(|kind| counts[kind].as_u64().unwrap()).sum()
    }

    /// How many entries the community's modlog has on topics, on comments and on bans.
    pub async fn modlog(&self) -> [usize; 3] {
        self.logged(self.spelled(
            ["removed_posts", "removed_comments", "banned_from_community"],
            ["mod_remove_post", "mod_remove_comment", "mod_ban_from_community"],
        ))
        .await
    }

    /// How many it has in each of 0.19's lists, or of each of 1.0's kinds.
    pub async fn logged<const N: usize>(&self, kinds: [&str; N]) -> [usize; N] {
        let query = json!({ "community_id": self.community, "limit": 50, "show_bulk": true });
        let log = self.get(&self.admin, "/modlog", query).await;
        kinds.map(|kind| match log["items"].as_array() {
            Some(rows) => rows.iter().filter(|row| row["modlog"]["kind"] == kind).count(),
            None => log[kind].as_array().unwrap().len(),
        })
    }
}

/// The status, and the body if it is JSON.
pub async fn exchange(
    client: &Client,
    method: Method,
    url: Url,
    token: Option<&str>,
    fields: Value,
) -> (u16, Value) {
    let request = client.request(method.clone(), url);
    let request = if method == Method::GET { request.query(&fields) } else { request.json(&fields) };
    let reply = token.iter().fold(request, |request, token| request.bearer_auth(token)).send().await.unwrap();
    (reply.status().as_u16(), reply.json().await.unwrap_or_default())
}

async fn host() -> Host {
    Host::with(&TestClock::default(), |options| options.clock = anteroom_connectors::Clock::system()).await
}

fn texts(list: &Value, pointer: &str) -> Vec<String> {
    list.as_array()
        .unwrap()
        .iter()
        .map(|row| row.pointer(pointer).unwrap().as_str().unwrap().to_owned())
        .collect()
}
