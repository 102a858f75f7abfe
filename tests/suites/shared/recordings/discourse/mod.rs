//! What Discourse servers answered, played back to the connector. Recordings from 20 on were derived from
//! Discourse's source, so they check the parsing and prove nothing about a server.

mod stand_in;
mod version_3_5;

use anteroom_connectors::http::Http;
use anteroom_connectors::{
    Connector, Credentials, Failure, Identity, Order, Progress, Pull, Pulled, Reading, Receipt, Watched,
    detect, platform,
};
use anteroom_engine::messages::{Message, Purpose};
use anteroom_engine::model::{
    Account, Batch, Dossier, Post, PostKind, Presence, Sanction, SanctionKind, Time,
};
use anteroom_engine::plan::Action;
use anteroom_tests::host::NothingKnown;
use anteroom_tests::shared::recording;
use anteroom_tests::stand_in::{Request, Response, TestClock, Wire};
use serde_json::{Value, json};
use std::sync::{Arc, Mutex};

/// Answers a route, such as "GET /posts", with the recording last cued for it.
struct Replay {
    answers: Arc<Mutex<Vec<(String, Value)>>>,
    wire: Wire,
    clock: TestClock,
}

fn time(text: &str) -> Time {
    text.parse().unwrap()
}

fn route(method: &str, path: &str) -> String {
    format!("{method} {}", path.trim_end_matches(".json"))
}

fn answer(answers: &[(String, Value)], request: &Request) -> Response {
    let asked = route(&request.method, &request.path);
    let first_page = request.param("before").is_none();
    let Some((_, recorded)) = answers.iter().rfind(|(cued, _)| *cued == asked && first_page) else {
        return match asked.as_str() {
            "GET /posts" => Response::json(200, json!({"latest_posts": []})),
            "GET /review" => Response::json(200, json!({"reviewables": []})),
            _ => Response::json(404, json!({"errors": ["not recorded"]})),
        };
    };
    let body = match &recorded["body"] {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        json => json.to_string(),
    };
    let headers = recorded["headers"].as_object().unwrap().iter();
    let headers = headers.map(|(name, value)| (name.clone(), value.as_str().unwrap().to_owned())).collect();
    Response { status: recorded["status"].as_u64().unwrap() as u16, headers, body }
}

impl Replay {
    fn of(numbers: &[u32]) -> Option<Self> {
        recording("discourse", 1)?;
        let (clock, answers) = (TestClock::default(), Arc::new(Mutex::new(Vec::new())));
        clock.advance(time("2026-12-01T09:15:00Z") - clock.now());
        let served = answers.clone();
        let wire = Wire::start(&clock, move |request| answer(&served.lock().unwrap(), request));
        let replay = Self { answers, wire, clock };
        for number in [1, 20].iter().chain(numbers) {
            let asked = &recording("discourse", *number)?["request"];
            replay.cue(*number, &route(asked["method"].as_str()?, asked["path"].as_str()?));
        }
        Some(replay)
    }

    fn cue(&self, number: u32, route: &str) {
        self.cue_from("discourse", number, route);
    }

    fn cue_from(&self, folder: &str, number: u32, route: &str) {
        let recorded = recording(folder, number).unwrap()["response"].take();
        self.answers.lock().unwrap().push((route.into(), recorded));
    }

    fn http(&self) -> Http {
        Http::new(self.wire.origin().parse().unwrap(), self.clock.clock()).unwrap()
    }

    async fn identity(&self) -> Identity {
        let server = detect(&self.wire.origin(), &self.clock.clock()).await.unwrap();
        platform("discourse")
            .unwrap()
            .identify(self.http(), &server, &Credentials::from_token("k"))
            .await
            .unwrap()
    }

    async fn connector(&self) -> Box<dyn Connector> {
        platform("discourse").unwrap().open(
            self.http(),
            &self.identity().await.login,
            &Credentials::from_token("k"),
        )
    }

    async fn try_pull(&self) -> Pulled {
        let watched = [Watched { connected_at: time("2026-12-01T00:00:00Z"), ..Watched::default() }];
        let pull = Pull { cursor: &Value::Null, communities: &watched, known: &NothingKnown, thorough: true };
        self.connector().await.pull(&pull).await.unwrap()
    }

    async fn pull(&self) -> Batch {
        let mut pulled = self.try_pull().await;
        assert_eq!(pulled.interrupted, None);
        pulled.batches.remove("").unwrap()
    }

    async fn dossier(&self, account: &str) -> Dossier {
        self.pull().await.into_dossiers().into_iter().find(|dossier| dossier.account.id.0 == account).unwrap()
    }

    async fn reread(&self, dossier: &Dossier, action: &Action) -> Reading {
        self.connector().await.reread(&order(dossier, action)).await.unwrap()
    }

    async fn perform(&self, dossier: &Dossier, action: &Action) -> Result<Receipt, Failure> {
        self.wire.take_requests();
        self.connector().await.perform(&order(dossier, action)).await
    }

    fn writes(&self) -> Vec<String> {
        let writes = self.wire.take_requests().into_iter().filter(|request| !request.body.is_empty());
        writes
            .map(|r| format!("{} {}", route(&r.method, &r.path), String::from_utf8_lossy(&r.body)))
            .collect()
    }
}

fn order<'a>(dossier: &'a Dossier, action: &'a Action) -> Order<'a> {
    let (check_account, check_safeguards) = (false, true);
    Order {
        remote: "",
        action,
        dossier,
        linked: &[],
        check_account,
        check_safeguards,
        tried_at: None,
        key: "",
    }
}

fn post<'a>(batch: &'a Batch, id: &str) -> &'a Post {
    batch.posts.iter().find(|post| post.id.0 == id).unwrap()
}

fn account<'a>(batch: &'a Batch, id: &str) -> &'a Account {
    batch.accounts.iter().find(|account| account.id.0 == id).unwrap()
}

fn penalty(kind: SanctionKind) -> Sanction {
    Sanction { kind, until: Some(time("2026-12-02T09:10:00Z")), ours: true }
}

#[tokio::test]
async fn a_moderator_who_is_no_admin_is_accepted_and_offered_the_device_code() {
    let Some(replay) = Replay::of(&[]) else { return };
    let login = replay.identity().await.login;
    assert_eq!((login.user_id.as_str(), login.user_name.as_str()), ("5", "user3"));
    assert_eq!(login.details["group"], "moderators");
    assert_eq!(platform("discourse").unwrap().methods(&login.server)[0].id, "device");
}

#[tokio::test]
async fn flags_become_reports_and_a_flagged_message_stays_private() {
    let Some(replay) = Replay::of(&[2]) else { return };
    replay.cue(11, "GET /t/35/5");
    let batch = replay.pull().await;
    let reports: Vec<_> = (batch.reports.iter())
        .map(|r| format!("{} by {} on {} {} {}", r.id, r.reporter, r.target, r.category, r.posts[0]))
        .collect();
    assert_eq!(reports, ["9401 by 3 on 2 inappropriate 52", "9406 by 4 on 1 inappropriate 50"]);
    assert_eq!((post(&batch, "50").private, post(&batch, "52").private), (true, false));
    assert_eq!(post(&batch, "52").url, Some(format!("{}/t/35/5", replay.wire.origin())));
    assert_eq!(post(&batch, "35").title.as_deref(), Some("Parity fixture: replies and posters"));
    assert!(post(&batch, "37").content.contains("Reply two") && post(&batch, "37").history);
    assert!(account(&batch, "1").moderator && !account(&batch, "2").moderator);
    assert_eq!(batch.set_aside, []);
}

#[tokio::test]
async fn queued_posts_keep_their_own_words_and_no_address() {
    let Some(replay) = Replay::of(&[3]) else { return };
    let batch = replay.pull().await;
    assert_eq!(batch.posts.iter().filter(|post| post.presence == Presence::Queued).count(), 4);
    let topic = post(&batch, "queued-9501");
    assert_eq!((topic.kind, topic.author.0.as_str()), (PostKind::Topic, "2"));
    assert_eq!(topic.title.as_deref(), Some("A queued topic & <b>its</b> title"));
    assert_eq!(post(&batch, "queued-9502").thread.0, "35");
    assert_eq!(batch.set_aside.len(), 1);
    assert_eq!(batch.set_aside[0].url, Some(format!("{}/review/9505", replay.wire.origin())));
    let everything = format!("{batch:?}");
    assert!(!everything.contains("@example.com") && !everything.contains("192.0.2."));
}

#[tokio::test]
async fn a_queue_holds_our_hold_two_spam_reports_and_an_applicant() {
    let Some(replay) = Replay::of(&[24, 25, 30]) else { return };
    replay.cue(26, "GET /posts/60");
    let batch = replay.pull().await;
    assert_eq!(post(&batch, "60").presence, Presence::Held);
    assert_eq!(post(&batch, "60").held_at, Some(time("2026-12-01T09:02:00Z")));
    assert_eq!((post(&batch, "61").presence, post(&batch, "61").history), (Presence::Public, false));
    let reports: Vec<_> = batch.reports.iter().map(|r| (r.target.0.as_str(), r.category.as_str())).collect();
    assert_eq!(reports, [("7", "spam"); 2]);
    assert_eq!(account(&batch, "7").created_at, Some(time("2026-12-01T08:55:00Z")));
    assert_eq!(account(&batch, "7").reputation, Some(0.0));
    assert!(account(&batch, "8").awaits_admission() && account(&batch, "8").name == "applicant");
    assert!(!format!("{batch:?}").contains("applicant@"));
}

#[tokio::test]
async fn an_old_forum_names_authors_holds_and_actions_its_own_way() {
    let Some(replay) = Replay::of(&[31]) else { return };
    let batch = replay.pull().await;
    assert_eq!(post(&batch, "queued-72").author.0, "7");
    assert_eq!((post(&batch, "60").presence, batch.reports.len()), (Presence::Held, 0));

    replay.cue(5, "PUT /review/72/perform/approve_post");
    let publish = Action::ReleasePost { post: "queued-72".into(), from: Presence::Queued };
    replay.perform(&replay.dossier("7").await, &publish).await.unwrap();
    assert_eq!(replay.writes(), ["PUT /review/72/perform/approve_post version=0"]);
}

#[tokio::test]
async fn posts_from_2020_are_read_and_bots_count_as_staff() {
    for (number, ids) in [(14, &["2", "10", "14", "15"][..]), (15, &["2", "10", "14"])] {
        let Some(replay) = Replay::of(&[number]) else { return };
        let batch = replay.pull().await;
        assert_eq!(batch.posts.iter().map(|post| &post.id.0).collect::<Vec<_>>(), ids);
        assert_eq!(post(&batch, "14").content, "hi there.  hi there.  hi there.");
        assert_eq!(post(&batch, "14").title.as_deref(), Some("This is an uncategorized title"));
        assert!(account(&batch, "-1").moderator);
    }
}

#[tokio::test]
async fn a_count_of_likes_alone_settles_nothing() {
    let Some(replay) = Replay::of(&[13]) else { return };
    let silence = Action::Sanction { sanction: penalty(SanctionKind::Silence), text: String::new() };
    let reading = replay.reread(&Dossier::of(Account::new("2")), &silence).await;
    let user = account(&reading.facts, "2");
    assert_eq!((user.dealings, user.reputation, user.sanctions.clone()), (None, Some(1.0), Some(vec![])));
    assert!(matches!(reading.progress, Progress::NotDone));
}

#[tokio::test]
async fn a_verdict_names_the_bare_action_and_a_lost_race_is_read_again() {
    let Some(replay) = Replay::of(&[2, 8]) else { return };
    let dossier = replay.dossier("2").await;
    let uphold = Action::ResolveReport { report: "9401".into(), upheld: true };
    replay.cue(4, "PUT /review/9401/perform/agree_and_keep");
    assert!(replay.perform(&dossier, &uphold).await.unwrap().facts.reports[0].resolved);
    assert_eq!(replay.writes(), ["PUT /review/9401/perform/agree_and_keep version=0"]);
    for refusal in [6, 7, 32] {
        replay.cue(refusal, "PUT /review/9401/perform/agree_and_keep");
        assert!(matches!(replay.perform(&dossier, &uphold).await, Err(Failure::Unsure(_))), "{refusal}");
    }
    let claimed = replay.perform(&dossier, &Action::ClaimReport { report: "9401".into() }).await;
    assert!(matches!(claimed, Err(Failure::Refused(why)) if why.contains("colleague has claimed")));
}

#[tokio::test]
async fn a_hold_is_a_flag_and_a_lock_sent_as_forms() {
    let Some(replay) = Replay::of(&[24, 25, 26, 28]) else { return };
    let (dossier, hold) = (replay.dossier("6").await, Action::HoldPost { post: "60".into() });
    assert_eq!(replay.perform(&dossier, &hold).await.unwrap().facts.posts[0].presence, Presence::Held);
    assert_eq!(
        replay.writes()[..2],
        [
            "POST /post_actions id=60&post_action_type_id=3&queue_for_review=true",
            "PUT /posts/60/locked locked=true"
        ]
    );
    replay.cue(27, "POST /post_actions");
    assert!(
        matches!(replay.perform(&dossier, &hold).await, Err(Failure::Refused(why)) if why.contains("once"))
    );
}

#[tokio::test]
async fn a_message_is_looked_for_and_its_conversation_is_kept() {
    let Some(replay) = Replay::of(&[35]) else { return };
    replay.cue(16, "GET /topics/private-messages-sent/user3");
    let dossier = Dossier::of(Account { name: "newcomer".into(), ..Account::new("6") });
    let message =
        Message { purpose: Purpose::Hold, subject: "Held".into(), text: "Hi".into(), reference: "r".into() };
    let send = Action::SendMessage { message };
    assert!(matches!(replay.reread(&dossier, &send).await.progress, Progress::NotDone));
    let receipt = replay.perform(&dossier, &send).await.unwrap();
    assert_eq!(account(&receipt.facts, "6").handles["conversation"], "50");
    assert!(replay.writes()[0].contains("target_recipients=newcomer%2Cmoderators"));
}

#[tokio::test]
async fn penalties_are_set_and_lifted_and_a_repeat_is_read_again() {
    let Some(replay) = Replay::of(&[37, 39, 40, 41]) else { return };
    let dossier = Dossier::of(Account::new("7"));
    let impose = |kind| Action::Sanction { sanction: penalty(kind), text: String::new() };
    for (kind, field) in [(SanctionKind::Silence, "silenced_till"), (SanctionKind::Suspend, "suspend_until")]
    {
        replay.perform(&dossier, &impose(kind)).await.unwrap();
        assert!(replay.writes()[0].contains(&format!("{field}=2026-12-02T09%3A10%3A00Z&reason=")));
        replay.perform(&dossier, &Action::LiftSanction { sanction: penalty(kind) }).await.unwrap();
    }
    replay.cue(38, "PUT /admin/users/7/silence");
    assert!(matches!(
        replay.perform(&dossier, &impose(SanctionKind::Silence)).await,
        Err(Failure::Unsure(_))
    ));
}

#[tokio::test]
async fn both_kinds_of_rate_limit_stop_a_pull_for_the_minute() {
    for number in [42, 43] {
        let Some(replay) = Replay::of(&[number]) else { return };
        let until = time("2026-12-01T09:16:01Z");
        assert_eq!(replay.try_pull().await.interrupted, Some(Failure::RateLimited { until }));
    }
}
