//! What real Mastodon and GoToSocial servers answered, played back to the connector.

mod federating;
mod stand_in;

use anteroom_connectors::http::Http;
use anteroom_connectors::{
    Answered, Connector, Credentials, Failure, Identity, Order, Platform, Progress, Pull, Server, Watched,
    detect, platform,
};
use anteroom_engine::model::{
    Account, Batch, Claim, Dossier, Followers, Post, Presence, Report, Sanction, SanctionKind,
};
use anteroom_engine::plan::Action;
use anteroom_tests::host::NothingKnown;
use anteroom_tests::shared::recording;
use anteroom_tests::stand_in::{Response, TestClock, Wire};
use serde_json::{Value, json};
use std::sync::{Arc, Mutex};

const REPORTED: &str = "117020566092212359";
const FOSS_SATAN: &str = "01F8MH5ZK5VRH73AKHQM6Y9VNX";
const SUSPENSION: Sanction = Sanction { kind: SanctionKind::Suspend, until: None, ours: true };

/// Answers a request with the latest cued recording of the same path and page. Any other list is empty.
struct Playback {
    folder: &'static str,
    cued: Arc<Mutex<Vec<Value>>>,
    wire: Wire,
    clock: TestClock,
}

fn mastodon() -> &'static dyn Platform {
    platform("mastodon").unwrap()
}

impl Playback {
    fn start(folder: &'static str, numbers: &[u32]) -> Option<Self> {
        recording(folder, 1)?;
        let (clock, cued) = (TestClock::default(), Arc::new(Mutex::new(Vec::<Value>::new())));
        let served = cued.clone();
        let wire = Wire::start(&clock, move |request| {
            let cued = served.lock().unwrap();
            let found = cued.iter().rfind(|exchange| {
                let asked = &exchange["request"];
                let same = |name| asked["query"][name].as_str() == request.param(name).as_deref();
                asked["method"] == request.method
                    && asked["path"] == request.path
                    && same("max_id")
                    && same("resolved")
            });
            let Some(exchange) = found.map(|exchange| &exchange["response"]) else {
                let none = json!({ "ancestors": [], "descendants": [] });
                return Response::json(
                    200,
                    if request.path.ends_with("/context") { none } else { json!([]) },
                );
            };
            let response =
                Response::json(exchange["status"].as_u64().unwrap() as u16, exchange["body"].clone());
            exchange["headers"]["link"]
                .as_str()
                .into_iter()
                .fold(response, |r, link| r.with_header("link", link))
        });
        let playback = Self { folder, cued, wire, clock };
        playback.cue(numbers);
        Some(playback)
    }

    fn cue(&self, numbers: &[u32]) {
        self.cued
            .lock()
            .unwrap()
            .extend(numbers.iter().map(|number| recording(self.folder, *number).unwrap()));
    }

    /// Plays a recording as the answer to another path.
    fn cue_at(&self, number: u32, method: &str, path: &str) {
        let mut exchange = recording(self.folder, number).unwrap();
        (exchange["request"]["method"], exchange["request"]["path"]) = (method.into(), path.into());
        self.cued.lock().unwrap().push(exchange);
    }

    fn http(&self) -> Http {
        Http::new(self.wire.origin().parse().unwrap(), self.clock.clock()).unwrap()
    }

    async fn server(&self) -> Server {
        detect(&self.wire.origin(), &self.clock.clock()).await.unwrap()
    }

    async fn identify(&self) -> Result<Identity, Failure> {
        mastodon().identify(self.http(), &self.server().await, &Credentials::from_token("token")).await
    }

    async fn connector(&self) -> Box<dyn Connector> {
        mastodon().open(self.http(), &self.identify().await.unwrap().login, &Credentials::from_token("token"))
    }

    async fn pull(&self, dossiers: Vec<Dossier>) -> Batch {
        let communities = [Watched { dossiers, ..Watched::default() }];
        let pull =
            Pull { cursor: &Value::Null, communities: &communities, known: &NothingKnown, thorough: true };
        let mut pulled = self.connector().await.pull(&pull).await.unwrap();
        let batch = pulled.batches.remove("").unwrap();
        assert_eq!((pulled.interrupted, &batch.set_aside), (None, &Vec::new()));
        batch
    }

    async fn sign_in_with_a_code(&self) -> Result<Answered, Failure> {
        let sign_in = mastodon().begin(self.http(), &self.server().await, "code", "").await.unwrap();
        sign_in.answer(&[("code".into(), "pasted".into())].into()).await
    }
}

fn order<'a>(action: &'a Action, dossier: &'a Dossier) -> Order<'a> {
    Order {
        remote: "",
        action,
        dossier,
        linked: &[],
        check_account: false,
        check_safeguards: false,
        tried_at: None,
        key: "key",
    }
}

fn dossier(batch: &Batch, account: &str) -> Dossier {
    batch.clone().into_dossiers().into_iter().find(|dossier| dossier.account.id.0 == account).unwrap()
}

fn named<'a>(batch: &'a Batch, name: &str) -> &'a Account {
    batch.accounts.iter().find(|account| account.name == name).unwrap()
}

fn post<'a>(batch: &'a Batch, id: &str) -> &'a Post {
    batch.posts.iter().find(|post| post.id.0 == id).unwrap()
}

#[tokio::test]
async fn mastodon_is_recognised_and_its_roles_are_told_apart() {
    let Some(server) = Playback::start("mastodon", &[1, 3, 8]) else { return };
    let Identity { login, warnings, .. } = server.identify().await.unwrap();
    assert_eq!((login.server.software.as_str(), login.user_name.as_str()), ("Mastodon 4.6.4", "admin"));
    assert_eq!((mastodon().capabilities(&login).max_message_length, warnings.len()), (Some(500), 0));
    server.cue(&[9]);
    assert!(
        server.identify().await.unwrap_err().to_string().contains("lacks Manage Reports and Manage Users")
    );
    server.cue_at(58, "GET", "/api/v1/accounts/verify_credentials");
    assert!(matches!(server.identify().await, Err(Failure::SignedOut(_))));
}

#[tokio::test]
async fn both_servers_grants_and_refused_codes_are_understood() {
    for (folder, granted, refused) in [("mastodon", [1, 3, 5, 6], 59), ("gotosocial", [1, 2, 4, 8], 9)] {
        let Some(server) = Playback::start(folder, &granted) else { return };
        let Ok(Answered::Done(credentials)) = server.sign_in_with_a_code().await else { panic!("{folder}") };
        assert_eq!(credentials.extra.keys().collect::<Vec<_>>(), ["client_id", "client_secret"]);
        server.cue(&[refused]);
        assert!(matches!(server.sign_in_with_a_code().await, Err(Failure::BadInput(_))), "{folder}");
    }
}

#[tokio::test]
async fn a_mastodon_report_comes_with_its_evidence_and_without_addresses() {
    let Some(server) = Playback::start("mastodon", &[1, 3, 8, 11, 19]) else { return };
    let batch = server.pull(Vec::new()).await;
    let [report] = &batch.reports[..] else { panic!("{:?}", batch.reports) };
    assert_eq!((report.id.0.as_str(), report.category.as_str()), ("1", "other"));
    assert_eq!((report.comment.as_str(), report.target.0.as_str()), ("api crimes", REPORTED));
    let evidence = post(&batch, &report.posts[0].0);
    assert_eq!((evidence.content.as_str(), evidence.history), ("<p>Toot, finally!</p>", true));
    let target = named(&batch, "mastodonpy_test_2");
    assert_eq!(target.created_at, "2026-08-01T13:48:54.006Z".parse().ok(), "not the profile's midnight");
    assert!(target.local && !target.moderator && named(&batch, "admin2").moderator);
    assert!(!format!("{batch:?}").contains("@localhost"));

    server.cue(&[60]);
    assert_eq!(server.pull(Vec::new()).await.posts[0].content, "<p>Toot!</p>");
}

#[tokio::test]
async fn mastodon_says_who_closed_or_claimed_a_report() {
    let Some(server) = Playback::start("mastodon", &[1, 3, 8, 11]) else { return };
    let before = dossier(&server.pull(Vec::new()).await, REPORTED);
    server.cue(&[13]);
    server.cue_at(12, "GET", "/api/v1/admin/reports/1");
    let closed = server.pull(vec![before.clone()]).await.reports.remove(0);
    assert_eq!((closed.resolved, closed.resolved_by.as_deref()), (true, Some("admin")));
    server.cue_at(15, "GET", "/api/v1/admin/reports/1");
    assert_eq!(server.pull(vec![before]).await.reports[0].claim, Some(Claim::Me));
}

#[tokio::test]
async fn a_mastodon_suspension_is_seen_and_lifted_once() {
    let Some(server) = Playback::start("mastodon", &[1, 3, 8, 26, 31, 33]) else { return };
    let (connector, dossier) = (server.connector().await, Dossier::of(Account::new(REPORTED)));
    let suspend = Action::Sanction { sanction: SUSPENSION, text: String::new() };
    let retry = Order { tried_at: Some(server.clock.now()), ..order(&suspend, &dossier) };
    let limited = connector.reread(&retry).await.unwrap();
    assert!(matches!(limited.progress, Progress::NotDone));
    assert!(limited.facts.accounts[0].sanction(SanctionKind::Limit).is_some());
    connector.perform(&retry).await.unwrap();
    server.cue(&[32]);
    let suspended = connector.reread(&retry).await.unwrap();
    assert!(matches!(suspended.progress, Progress::Done(_)));
    assert_eq!(suspended.facts.accounts[0].sanctions(), [SUSPENSION]);

    let lift = Action::LiftSanction { sanction: SUSPENSION };
    connector.perform(&order(&lift, &dossier)).await.unwrap();
    server.cue(&[34]);
    assert!(matches!(connector.perform(&order(&lift, &dossier)).await, Err(Failure::Refused(_))));
}

#[tokio::test]
async fn a_mastodon_context_names_the_thread_and_keeps_private_posts_private() {
    let Some(server) = Playback::start("mastodon", &[1, 3, 8, 48]) else { return };
    let middle = Post { id: "110446983926957470".into(), parent: Some("0".into()), ..Post::default() };
    let batch = server.pull(vec![Dossier { posts: vec![middle], ..Dossier::of(Account::new("43")) }]).await;
    assert_eq!(batch.posts.len(), 3);
    assert!(batch.posts.iter().all(|post| post.thread.0 == "110446983178245440"));
    let last = post(&batch, "110446984249325790");
    assert_eq!((last.content.as_str(), last.private, last.history), ("<p>final status</p>", true, true));
}

#[tokio::test]
async fn gotosocial_is_read_to_its_empty_page() {
    let cued = [1, 2, 13, 15, 16, 17, 18, 23, 24, 25, 29, 47, 48];
    let Some(server) = Playback::start("gotosocial", &cued) else { return };
    let batch = server.pull(Vec::new()).await;
    let categories: Vec<_> = batch.reports.iter().map(|report| report.category.as_str()).collect();
    assert_eq!(categories, [&["violation"][..], &[Report::UNSPECIFIED; 4]].concat());
    let waiting: Vec<_> = batch.accounts.iter().filter(|a| a.awaits_admission()).map(Account::name).collect();
    assert_eq!(waiting, ["weed_lord420", "fern_keeper", "best_deals_4u"], "and no remote account");
    assert!(named(&batch, "fern_keeper").sign_up.as_ref().unwrap().reason.starts_with("I grow ferns"));
    assert_eq!(named(&batch, "Some_User@example.org").followers, Followers::Count(1));
    assert_eq!(post(&batch, "01MA8HCSF5BNV9A7NXEHC7RKCY").thread.0, "01MA8HCSD6T0JSD0XRVG3X6Q5K");
    assert!(
        post(&batch, "01JDQ07JZTX9CMDJP67CNA71YD").content.contains("○ yes"),
        "a poll's options are text too"
    );
    let everything = format!("{batch:?}");
    assert!(!everything.contains("zork@example.org") && !everything.contains("\"127.0.0.1\""));
}

#[tokio::test]
async fn a_suspension_on_gotosocial_keeps_the_evidence_and_is_never_put_down_to_the_home_server() {
    let Some(server) = Playback::start("gotosocial", &[1, 2, 13, 15, 16, 17, 18]) else { return };
    let before = dossier(&server.pull(Vec::new()).await, FOSS_SATAN);
    server.cue(&[37]);
    let batch = server.pull(vec![before.clone()]).await;
    let account = named(&batch, "foss_satan@fossbros-anonymous.io");
    assert!(!account.suspended_at_home && account.sanction(SanctionKind::Suspend).is_some());
    for stored in &before.posts {
        let fresh = post(&batch, &stored.id.0);
        assert_eq!((&fresh.content, fresh.presence), (&stored.content, Presence::RemovedByColleague));
    }
    assert_eq!(before.posts.len(), 3);
}

#[tokio::test]
async fn a_person_reporting_from_another_server_counts_as_that_server() {
    let Some(server) = Playback::start("gotosocial", &[1, 2, 13, 19]) else { return };
    let ids = ["01GP3DFY9XQ1TJMZT5BGAZPXX7", "a", "b", "c"].into_iter();
    let reports = ids.map(|id| Report { id: id.into(), ..Report::default() }).collect();
    ["a", "b", "c"].iter().for_each(|id| server.cue_at(63, "GET", &format!("/api/v1/admin/reports/{id}")));
    let batch = server.pull(vec![Dossier { reports, ..Dossier::default() }]).await;
    assert!(batch.reports.len() == 4 && batch.reports.iter().all(|report| report.resolved));
    let report = &batch.reports[0];
    assert_eq!((report.reporter.0.as_str(), &report.claim), ("server:fossbros-anonymous.io", &None));
}
