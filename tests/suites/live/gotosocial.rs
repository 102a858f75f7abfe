//! Against a real GoToSocial that can be thrown away. docs/platforms/mastodon.md names the variables.

mod evidence;
mod posts;
mod window;

use anteroom_connectors::http::Http;
use anteroom_connectors::{Clock, Connector, Credentials, Order, Progress, detect, platform};
use anteroom_desk::{ErrorCode, SignInStep};
use anteroom_engine::model::{Account, CommunityId, Dossier, Followers, Notice};
use anteroom_engine::plan::{Action, ConflictKind, Intent};
use anteroom_tests::host::Host;
use anteroom_tests::stand_in::TestClock;
use reqwest::header::{ACCEPT, COOKIE, LOCATION, SET_COOKIE};
use reqwest::{Client, RequestBuilder};
use serde_json::{Value, json};
use std::io::Write;
use url::{Host as UrlHost, Url};

fn variable(name: &str) -> Option<String> {
    std::env::var(format!("ANTEROOM_GOTOSOCIAL_{name}")).ok()
}

/// Says past the harness, which swallows a passing test's output, that the test is skipped.
fn optional(name: &str) -> Option<String> {
    variable(name).or_else(|| {
        writeln!(std::io::stderr(), "skipped a test: ANTEROOM_GOTOSOCIAL_{name} is not set").ok();
        None
    })
}

fn is_loopback(address: &Url) -> bool {
    match address.host() {
        Some(UrlHost::Ipv4(ip)) => ip.is_loopback(),
        Some(UrlHost::Ipv6(ip)) => ip.is_loopback(),
        name => name == Some(UrlHost::Domain("localhost")),
    }
}

struct Live {
    address: Url,
    token: String,
    client: Client,
    host: Host,
    community: CommunityId,
}

fn text(value: &Value) -> String {
    value.as_str().unwrap_or_else(|| panic!("{value} is not text")).to_owned()
}

impl Live {
    async fn connect() -> Self {
        let address: Url = variable("URL").expect("set ANTEROOM_GOTOSOCIAL_URL").parse().unwrap();
        assert!(is_loopback(&address), "these tests delete accounts, so they run against loopback only");
        let token = variable("TOKEN").expect("set ANTEROOM_GOTOSOCIAL_TOKEN");
        let client = Client::builder().no_proxy().redirect(reqwest::redirect::Policy::none());
        let client = client.user_agent("Anteroom's tests").build().unwrap();
        let host = Host::with(&TestClock::default(), |options| options.clock = Clock::system()).await;
        let community = host.connect_with(address.as_str(), "live", &token).await.unwrap();
        Self { address, token, client, host, community }
    }

    async fn connector(&self) -> Box<dyn Connector> {
        let (clock, credentials) = (Clock::system(), Credentials::from_token(self.token.as_str()));
        let server = detect(self.address.as_str(), &clock).await.unwrap();
        let (mastodon, http) =
            (platform("mastodon").unwrap(), Http::new(server.base.clone(), clock).unwrap());
        let login = mastodon.identify(http.clone(), &server, &credentials).await.unwrap().login;
        mastodon.open(http, &login, &credentials)
    }

    async fn send(request: RequestBuilder) -> Value {
        request.send().await.unwrap().json().await.unwrap()
    }

    async fn get(&self, path: &str) -> Value {
        Self::send(self.client.get(self.address.join(path).unwrap()).bearer_auth(&self.token)).await
    }

    async fn post(&self, token: &str, path: &str, body: Value) -> Value {
        let request = self.client.post(self.address.join(path).unwrap()).json(&body);
        let answer = Self::send(request.bearer_auth(token)).await;
        assert!(answer["error"].is_null(), "{path}: {answer}");
        answer
    }

    async fn sync(&self) {
        let synced = self.host.sync_once(self.community).await;
        assert_eq!((synced.problem, synced.waiting), (None, 0));
        assert_eq!(self.host.community_settings(self.community).await.unwrap().set_aside, []);
    }

    async fn act(&self, account: &str, intent: Intent) -> anteroom_engine::model::DecisionId {
        let decision = self.host.decide_on(self.community, account, intent).await;
        self.sync().await;
        decision
    }

    async fn is_queued(&self, account: &str) -> bool {
        self.host.case_of(self.community, account).await.case.is_some()
    }

    /// Applies to join, and gives the account's id once it is synced.
    async fn apply(&self) -> String {
        let name = format!("applicant{}", rand::random::<u32>());
        let form = json!({
            "username": name,
            "email": format!("{name}@private-mail.example"),
            "password": format!("{:x}", rand::random::<u128>()),
            "reason": "I grow ferns, and a friend of mine is already on this server.",
            "agreement": true,
            "locale": "en",
        });
        let page = self.client.post(self.address.join("/signup").unwrap()).header(ACCEPT, "text/html");
        assert_eq!(page.form(&form).send().await.unwrap().status(), 200, "sign-ups must be open");
        self.sync().await;
        self.host.find_account(self.community, &name).await.unwrap().0
    }

    async fn admit(&self) -> String {
        let account = self.apply().await;
        self.act(&account, Intent::ApproveSignUp).await;
        account
    }

    /// Gives the report's admin path once it is synced.
    async fn report(&self, account: &str, posts: &[&Value]) -> String {
        let report = json!({ "account_id": account, "status_ids": posts, "comment": "Adverts" });
        let id = text(&self.post(&self.token, "/api/v1/reports", report).await["id"]);
        self.sync().await;
        format!("/api/v1/admin/reports/{id}")
    }

    /// Logs in and consents as a browser would, and gives the address that the server then sends it to.
    async fn consent(&self, page: &str, email: &str, password: &str) -> Url {
        let at = |path| self.address.join(path).unwrap();
        let steps = [
            self.client.get(page),
            self.client.post(at("/auth/sign_in")).form(&[("username", email), ("password", password)]),
            self.client.post(at("/oauth/authorize")),
        ];
        let (mut session, mut next) = (String::new(), String::new());
        for step in steps {
            let response = step.header(COOKIE, &session).send().await.unwrap();
            let header = |name| Some(response.headers().get(name)?.to_str().ok()?.to_owned());
            session =
                header(SET_COOKIE).and_then(|set| set.split(';').next().map(Into::into)).unwrap_or(session);
            next = header(LOCATION).unwrap_or_else(|| panic!("no redirect, but {}", response.status()));
        }
        self.address.join(&next).unwrap()
    }
}

#[test]
fn the_gotosocial_suite_takes_no_address_but_loopback() {
    let allowed = |address: &str| is_loopback(&address.parse().unwrap());
    assert!(allowed("http://127.0.0.1:8080") && allowed("http://[::1]") && allowed("http://localhost"));
    assert!(!allowed("https://social.example") && !allowed("http://localhost.example"));
}

#[tokio::test]
#[ignore = "needs a GoToSocial"]
async fn sign_ups_are_approved_and_rejected_and_no_address_is_kept() {
    let mut live = Live::connect().await;
    let (good, bad) = (live.apply().await, live.apply().await);
    assert!(live.is_queued(&good).await && live.is_queued(&bad).await);
    live.act(&good, Intent::ApproveSignUp).await;
    live.act(&bad, Intent::RejectSignUp).await;
    assert!(!live.is_queued(&good).await && !live.is_queued(&bad).await);
    assert_eq!(live.get(&format!("/api/v1/admin/accounts/{good}")).await["approved"], true);
    assert!(live.get(&format!("/api/v1/admin/accounts/{bad}")).await["error"].is_string());
    let stored = live.host.stored_text().await;
    assert!(
        stored.contains("I grow ferns") && !stored.contains("private-mail") && !stored.contains(&live.token)
    );
}

#[tokio::test]
#[ignore = "needs a GoToSocial"]
async fn a_report_is_dismissed_and_one_closed_elsewhere_stops_a_suspension() {
    let live = Live::connect().await;
    let account = live.admit().await;
    let report = live.report(&account, &[]).await;
    live.act(&account, Intent::Dismiss).await;
    assert_eq!(live.get(&report).await["action_taken"], true);

    let report = live.report(&account, &[]).await;
    live.host.decide_on(live.community, &account, Intent::Spam).await;
    live.post(&live.token, &format!("{report}/resolve"), json!({})).await;
    live.host.sync_once(live.community).await;
    assert_eq!(live.host.stopped().await.unwrap().conflict.unwrap().kind, ConflictKind::ColleagueActed);
    assert_eq!(live.get(&report).await["target_account"]["suspended"], false);
}

#[tokio::test]
#[ignore = "needs a GoToSocial"]
async fn a_spammer_is_suspended_for_good_and_its_report_closed() {
    let live = Live::connect().await;
    let account = live.admit().await;
    let report = live.report(&account, &[]).await;
    let decision = live.act(&account, Intent::Spam).await;
    let report = live.get(&report).await;
    assert!(report["action_taken"] == true && report["target_account"]["suspended"] == true);
    let case = live.host.case_of(live.community, &account).await;
    assert!(case.case.is_none() && case.account.sanctions[0].ours);
    assert_eq!(live.host.undo(decision).await.unwrap_err().code, ErrorCode::CannotUndo);
}

#[tokio::test]
#[ignore = "needs a GoToSocial"]
async fn a_reported_remote_accounts_followers_are_looked_up() {
    let live = Live::connect().await;
    let remote = live.get("/api/v2/admin/accounts?origin=remote").await;
    let account = text(&remote.get(0).expect("the server must know a remote account")["id"]);
    live.report(&account, &[]).await;
    let followers =
        live.get(&format!("/api/v1/accounts/{account}/followers")).await.as_array().unwrap().len();
    let expected = if followers == 0 { Followers::NoneSeen } else { Followers::Count(followers as u64) };
    let found = live.host.case_of(live.community, &account).await.account;
    assert_eq!((found.local, found.followers, found.sign_up), (false, expected, None));
}

#[tokio::test]
#[ignore = "needs a GoToSocial"]
async fn a_notice_is_found_again_after_a_lost_reply_and_deleted() {
    let live = Live::connect().await;
    let root = live
        .post(&live.token, "/api/v1/statuses", json!({ "status": "Ferns", "visibility": "public" }))
        .await;
    let (clock, connector) = (Clock::system(), live.connector().await);

    let reference = format!("anteroom-{:x}", rand::random::<u64>());
    let notice = Notice {
        text: format!("A post has filled in. (Reference: {reference})"),
        reference,
        thread: text(&root["id"]).into(),
        links: Vec::new(),
        full_text: false,
        created_at: clock.now(),
        posted_as: None,
    };
    let (post, delete) = (Action::PostNotice { notice: notice.clone() }, Action::DeleteNotice { notice });
    let dossier = Dossier::of(Account::default());
    let order = |action| Order {
        remote: "",
        action,
        dossier: &dossier,
        linked: &[],
        check_account: false,
        check_safeguards: false,
        tried_at: Some(clock.now()),
        key: "live",
    };
    for action in [&post, &delete] {
        assert!(matches!(connector.reread(&order(action)).await.unwrap().progress, Progress::NotDone));
        let posted_as = connector.perform(&order(action)).await.unwrap().posted_as;
        let progress = connector.reread(&order(action)).await.unwrap().progress;
        assert!(matches!(progress, Progress::Done(receipt) if receipt.posted_as == posted_as));
    }
}

#[tokio::test]
#[ignore = "needs a GoToSocial"]
async fn a_member_cannot_connect_and_their_reported_reply_reads_in_its_thread() {
    let Some(member) = optional("MEMBER_TOKEN") else { return };
    let live = Live::connect().await;
    let refused = live.host.connect_with(live.address.as_str(), "member", &member).await.unwrap_err();
    assert!(refused.message.contains("only admins"), "{}", refused.message);

    let mut posts: Vec<Value> = Vec::new();
    for token in [&live.token, &member, &live.token] {
        let parent = posts.last().map(|post| &post["id"]);
        let post = json!({ "status": "Ferns", "visibility": "public", "in_reply_to_id": parent });
        posts.push(live.post(token, "/api/v1/statuses", post).await);
    }
    live.report(&text(&posts[1]["account"]["id"]), &[&posts[1]["id"]]).await;
    let ids: Vec<_> = posts.iter().map(|post| text(&post["id"])).collect();
    assert_eq!(live.host.reading(live.community, &ids[0]).await, ids.join(" "));
}

#[tokio::test]
#[ignore = "needs a GoToSocial"]
async fn both_ways_of_signing_in_work_and_disconnecting_revokes_the_token() {
    let Some((email, password)) = optional("EMAIL").zip(optional("PASSWORD")) else { return };
    let live = Live::connect().await;
    let mut clients = std::collections::BTreeSet::new();
    for method in ["browser", "code", "browser"] {
        live.host.detect_server(live.address.to_string()).await.unwrap();
        let SignInStep::Prompt { prompt } = live.host.begin_sign_in(method.into()).await.unwrap() else {
            panic!()
        };
        let page: Url = prompt.open.unwrap().parse().unwrap();
        clients
            .extend(page.query_pairs().find(|(name, _)| name == "client_id").map(|(_, id)| id.into_owned()));
        let back = live.consent(page.as_str(), &email, &password).await;
        let signed_in = if prompt.waits {
            live.client.get(back).send().await.unwrap();
            live.host.await_sign_in().await
        } else {
            live.host.answer_sign_in(back.query_pairs().into_owned().collect()).await
        };
        live.host.finish(signed_in.unwrap(), "live").await.unwrap();
        live.sync().await;

        let kept = live.host.keychain.0.lock().unwrap().clone();
        let granted =
            kept.into_values().find(|entry| entry.extra.contains_key("client_secret")).unwrap().token;
        assert_eq!(live.host.disconnect(live.community).await.unwrap(), None);
        let granted = secrecy::ExposeSecret::expose_secret(&granted);
        let again = live.host.connect_with(live.address.as_str(), "live", granted).await;
        assert_eq!(again.unwrap_err().code, ErrorCode::SignedOut);
    }
    assert_eq!(clients.len(), 1, "one registration serves them all");
}
