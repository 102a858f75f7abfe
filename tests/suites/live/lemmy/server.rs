//! A real, throwaway Lemmy, and the people on it, who use its API directly.

use anteroom_desk::SignInStep;
use anteroom_engine::model::CommunityId;
use anteroom_tests::host::Host;
use anteroom_tests::stand_in::TestClock;
use reqwest::{Client, Method};
use serde_json::{Value, json};
use tokio::sync::{Mutex, MutexGuard};
use url::Url;

/// The tests change the server's settings, so they take turns. It holds the admin, who signs in once because
/// checking a password is by far the slowest thing that the server does.
static TURN: Mutex<Option<Person>> = Mutex::const_new(None);

#[derive(Clone)]
pub struct Person {
    pub name: String,
    pub id: i64,
    pub password: String,
    token: String,
}

pub struct Server {
    pub base: Url,
    client: Client,
    pub admin: Person,
    pub community: i64,
    /// Ends the names of communities and applicants, so that the suite can run again on the same server.
    suffix: String,
    turn: MutexGuard<'static, Option<Person>>,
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
        let mut server = Self { base, client, admin, community: 0, suffix, turn: TURN.lock().await };
        if server.turn.is_none() {
            let session = server.try_log_in(&server.admin).await;
            *server.turn = Some(server.signed_in(server.admin.clone(), &session).await);
        }
        server.admin = server.turn.clone().unwrap();
        let open = json!({
            "registration_mode": "Open", "captcha_enabled": false, "rate_limit_message": 9999,
            "rate_limit_comment": 999, "rate_limit_post": 999, "rate_limit_register": 999,
        });
        server.configure(open).await;
        let community = json!({ "name": server.community_name(), "title": "Gardening" });
        let made = server.post(&server.admin, "/community", community).await;
        server.community = made["community_view"]["community"]["id"].as_i64().unwrap();
        server
    }

    fn community_name(&self) -> String {
        format!("garden_{}", self.suffix)
    }

    pub async fn call(&self, method: Method, by: Option<&Person>, path: &str, fields: Value) -> Value {
        let request = self.client.request(method.clone(), self.base.join(&format!("/api/v3{path}")).unwrap());
        let request = if method == Method::GET { request.query(&fields) } else { request.json(&fields) };
        let request = by.iter().fold(request, |request, person| request.bearer_auth(&person.token));
        request.send().await.unwrap().json().await.unwrap()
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
        let site = self.get(&person, "/site", json!({})).await;
        Person { id: site["my_user"]["local_user_view"]["person"]["id"].as_i64().unwrap(), ..person }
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
        let person = Person { name: name.into(), ..self.admin.clone() };
        let mut session = self.try_log_in(&person).await;
        if session["error"] == "incorrect_login" {
            session = self.register(name, "").await;
        }
        let person = self.signed_in(person, &session).await;
        self.post(&person, "/user/mark_all_as_read", json!({})).await;
        person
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
        // Two sign-ins in one second would get the same token, which Lemmy refuses to store twice.
        tokio::time::sleep(std::time::Duration::from_secs(1)).await;
        let host = host().await;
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
        (host, id)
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
        let query = json!({ "post_id": topic, "type_": "All", "sort": "Old", "limit": 50 });
        let list = self.call(Method::GET, None, "/comment/list", query).await;
        Some(texts(&list["comments"], "comment"))
    }

    /// What others have written to the person, newest first.
    pub async fn inbox(&self, person: &Person) -> Vec<String> {
        let list = self.get(person, "/private_message/list", json!({ "unread_only": true })).await;
        texts(&list["private_messages"], "private_message")
    }

    /// How many entries the community's modlog has on topics, on comments and on bans.
    pub async fn modlog(&self) -> [usize; 3] {
        let log =
            self.get(&self.admin, "/modlog", json!({ "community_id": self.community, "limit": 50 })).await;
        ["removed_posts", "removed_comments", "banned_from_community"]
            .map(|list| log[list].as_array().unwrap().len())
    }
}

async fn host() -> Host {
    Host::with(&TestClock::default(), |options| options.clock = anteroom_connectors::Clock::system()).await
}

fn texts(list: &Value, key: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|row| row[key]["content"].as_str().unwrap().to_owned()).collect()
}
