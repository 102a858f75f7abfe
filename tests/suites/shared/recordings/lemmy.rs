//! What a real Lemmy 0.19.20 answered, served to the connector again.

mod stand_in;

use anteroom_connectors::http::{Budget, Http};
use anteroom_connectors::{
    Answered, Connector, Credentials, Failure, Identity, Order, Platform, Progress, Pull, Reading, Server,
    Watched, platform,
};
use anteroom_engine::messages::{Message, Purpose};
use anteroom_engine::model::{
    Account, Batch, Dossier, Followers, Notice, Post, PostKind, Presence, Report, Sanction, SanctionKind,
    Time,
};
use anteroom_engine::plan::Action;
use anteroom_tests::host::NothingKnown;
use anteroom_tests::shared::recording;
use anteroom_tests::stand_in::{Request, Response, TestClock, Wire};
use serde_json::{Value, json};
use std::sync::{Arc, Mutex};

/// Answers each call with the first chosen recording of the same call, and any other list as empty.
struct Replay {
    wire: Wire,
    http: Http,
    chosen: Arc<Mutex<Vec<Value>>>,
}

fn answer(chosen: &[Value], request: &Request) -> Response {
    if request.param("parent_id").is_some() {
        return Response::json(400, json!({ "error": "couldnt_find_comment" }));
    }
    let same = chosen.iter().find(|exchange| {
        let recorded = &exchange["request"];
        let same_person = request.param("person_id").is_none_or(|id| recorded["query"]["person_id"] == id);
        recorded["method"] == request.method && recorded["path"] == request.path && same_person
    });
    if let Some(response) = same.map(|exchange| &exchange["response"]) {
        return Response::json(response["status"].as_u64().unwrap() as u16, response["body"].clone());
    }
    let lists = ["posts", "comments", "post_reports", "comment_reports", "private_messages", "removed_posts"];
    let lists = lists.iter().chain(&["removed_comments", "locked_posts", "banned_from_community", "banned"]);
    match request.path.trim_start_matches("/api/v3") {
        "/user" => Response::json(400, json!({ "error": "couldnt_find_person" })),
        "/user/validate_auth" if chosen.iter().any(|exchange| exchange["response"]["status"] == 401) => {
            Response::json(400, json!({ "error": "not_logged_in" }))
        }
        "/post" | "/comment" => Response::json(400, json!({ "error": "couldnt_find_post" })),
        _ => Response::json(200, lists.map(|list| (*list, json!([]))).collect()),
    }
}

fn time(text: &str) -> Time {
    text.parse().unwrap()
}

fn lemmy() -> &'static dyn Platform {
    platform("lemmy").unwrap()
}

fn order<'a>(action: &'a Action, dossier: &'a Dossier) -> Order<'a> {
    let (check_account, check_safeguards) = (false, false);
    Order {
        remote: "2",
        action,
        dossier,
        linked: &[],
        check_account,
        check_safeguards,
        tried_at: None,
        key: "",
    }
}

impl Replay {
    /// `None` where the recordings are absent.
    fn start() -> Option<Self> {
        let chosen = Arc::new(Mutex::new(vec![recording("lemmy", 6)?]));
        let clock = TestClock::default();
        clock.advance(time("2026-12-20T02:00:00Z") - clock.now());
        let served = chosen.clone();
        let wire = Wire::start(&clock, move |request| answer(&served.lock().unwrap(), request));
        let http = Http::new(wire.origin().parse().unwrap(), clock.clock()).unwrap();
        Some(Self { wire, http, chosen })
    }

    /// After these come the site, the community and the report count.
    fn choose(&self, numbers: &[u32]) {
        let numbers = numbers.iter().chain(&[6, 7, 52]);
        *self.chosen.lock().unwrap() = numbers.map(|number| recording("lemmy", *number).unwrap()).collect();
    }

    fn http(&self) -> Http {
        self.http.clone().with_budget(Budget::default())
    }

    async fn server(&self) -> Server {
        lemmy().probe(&self.http()).await.unwrap().unwrap()
    }

    async fn identify(&self) -> Result<Identity, Failure> {
        lemmy().identify(self.http(), &self.server().await, &Credentials::from_token("token")).await
    }

    async fn connector(&self, numbers: &[u32]) -> Box<dyn Connector> {
        self.choose(&[]);
        let login = self.identify().await.unwrap().login;
        self.choose(numbers);
        // The site was recorded for a moderator, and applications for an admin.
        for exchange in self.chosen.lock().unwrap().iter_mut().filter(|_| numbers.contains(&81)) {
            let admin = exchange.pointer_mut("/response/body/my_user/local_user_view/local_user/admin");
            admin.into_iter().for_each(|admin| *admin = true.into());
        }
        lemmy().open(self.http(), &login, &Credentials::from_token("token"))
    }

    async fn pull(&self, numbers: &[u32]) -> Batch {
        let connected_at = time("2026-12-20T01:00:00Z");
        let communities = [Watched { remote: "2".into(), connected_at, ..Watched::default() }];
        let pull =
            Pull { cursor: &Value::Null, communities: &communities, known: &NothingKnown, thorough: false };
        let mut pulled = self.connector(numbers).await.pull(&pull).await.unwrap();
        let batch = pulled.batches.remove("2").unwrap();
        assert_eq!((pulled.interrupted, &batch.set_aside[..]), (None, &[][..]));
        batch
    }

    async fn reread(&self, numbers: &[u32], action: Action, dossier: &Dossier) -> Reading {
        self.connector(numbers).await.reread(&order(&action, dossier)).await.unwrap()
    }

    /// The failure, or else the body that was sent.
    async fn perform(&self, number: u32, action: Action, dossier: &Dossier) -> Result<Value, Failure> {
        self.connector(&[number]).await.perform(&order(&action, dossier)).await?;
        Ok(self.wire.take_requests().pop().unwrap().json())
    }
}

fn with_post(person: &str, post: &str) -> Dossier {
    let post =
        Post { id: post.into(), author: person.into(), content: "As cached".into(), ..Post::default() };
    Dossier { posts: vec![post], ..Dossier::of(Account::new(person)) }
}

fn post<'a>(batch: &'a Batch, id: &str) -> &'a Post {
    batch.posts.iter().find(|post| post.id.0 == id).unwrap()
}

fn account<'a>(batch: &'a Batch, name: &str) -> &'a Account {
    batch.accounts.iter().find(|account| account.name == name).unwrap()
}

fn notice() -> Notice {
    Notice {
        reference: "anteroom-0000000000".into(),
        thread: "2".into(),
        links: vec!["comment-2".into()],
        text: "A notice".into(),
        full_text: false,
        created_at: Time::default(),
        posted_as: None,
    }
}

/// `reference` stands for a code, and is a phrase of the recorded message.
fn message(reference: &str) -> Action {
    let (subject, text) = (String::new(), "A message".into());
    let message = Message { purpose: Purpose::AppealAnswer, subject, text, reference: reference.into() };
    Action::SendMessage { message }
}

#[tokio::test]
async fn the_site_names_the_version_the_moderator_and_the_limits() {
    let Some(replay) = Replay::start() else { return };
    let Identity { login, communities, warnings } = replay.identify().await.unwrap();
    assert_eq!((&*login.server.software, &*login.user_id, &*login.user_name), ("Lemmy 0.19.20", "3", "mira"));
    assert_eq!(communities.iter().map(|c| (&*c.remote, &*c.name)).collect::<Vec<_>>(), [("2", "gardening")]);
    assert!(matches!(&warnings[..], [only] if only.contains("NSFW")));
    assert_eq!(
        lemmy().limits(&login).iter().map(|l| (l.calls, l.seconds)).collect::<Vec<_>>(),
        [(833, 60), (833, 600)]
    );

    replay.choose(&[96]);
    assert!(matches!(replay.identify().await, Err(Failure::SignedOut(_))));
}

#[tokio::test]
async fn each_answer_to_a_sign_in_is_told_apart() {
    let Some(replay) = Replay::start() else { return };
    let server = replay.server().await;
    let expected = [
        (1, "the name or the password is wrong"),
        (2, "asks for code"),
        (3, "that code is wrong"),
        (4, "signed in"),
        (75, "is banned from"),
        (79, "not yet approved"),
        (84, "application: Advertising"),
        (98, "rate limit"),
    ];
    for (number, expected) in expected {
        replay.choose(&[number]);
        let sign_in = lemmy().begin(replay.http(), &server, "password", "").await.unwrap();
        let answers = [("username".into(), "mira".into()), ("password".into(), "secret".into())];
        let outcome = match sign_in.answer(&answers.into()).await {
            Ok(Answered::Again(prompt)) => format!("asks for {}", prompt.fields[0].name),
            Ok(Answered::Done(_)) => "signed in".into(),
            Err(failure) => failure.to_string(),
        };
        assert!(outcome.contains(expected), "{number}: {outcome}");
    }
}

#[tokio::test]
async fn the_feeds_become_topics_and_nested_comments() {
    let Some(replay) = Replay::start() else { return };
    let batch = replay.pull(&[10, 17, 9]).await;
    let topic = post(&batch, "post-4");
    assert_eq!((topic.kind, topic.title.as_deref()), (PostKind::Topic, Some("My first raised bed")));
    assert_eq!(
        (&*topic.content, &*topic.author.0, topic.history),
        ("Built it from old pallets.", "7", false)
    );
    let reply = post(&batch, "comment-3");
    assert_eq!((reply.parent.clone(), &*reply.thread.0), (Some("comment-2".into()), "2"));
    assert_eq!(post(&batch, "comment-1").parent, None);
    let newt = account(&batch, "newt");
    assert_eq!(newt.created_at, Some(time("2026-12-20T01:39:31.928176Z")));
    assert_eq!(
        (newt.followers, newt.dealings, newt.reputation),
        (Followers::Count(0), Some(false), Some(0.0))
    );
    assert!(batch.threads.iter().any(|t| t.title.as_deref() == Some("Why are my tomato leaves curling?")));
}

#[tokio::test]
async fn every_recorded_list_is_read_without_setting_anything_aside() {
    let Some(replay) = Replay::start() else { return };
    for number in [10, 11, 13, 14, 15, 17, 19, 20, 35, 37, 41, 42, 53, 54, 55, 58, 66] {
        let batch = replay.pull(&[number, 8, 9, 64]).await;
        assert!(!batch.posts.is_empty(), "{number}");
    }
}

#[tokio::test]
async fn reports_name_the_reporter_and_the_accused_and_only_plain_spam_is_spam() {
    let Some(replay) = Replay::start() else { return };
    let batch = replay.pull(&[53, 55]).await;
    let read: Vec<_> = batch.reports.iter().map(|r| (&*r.id.0, &*r.target.0, &*r.category)).collect();
    let expected = [
        ("post-1", "spam"),
        ("post-2", "spam"),
        ("comment-1", "spam"),
        ("comment-3", "other"),
        ("comment-4", "other"),
    ];
    assert_eq!(read, expected.map(|(id, category)| (id, "8", category)));
    assert_eq!((&*batch.reports[2].reporter.0, &*batch.reports[2].posts[0].0), ("4", "comment-8"));
    // The post report's row says `creator_is_moderator`, of the moderator who asked.
    assert!(!account(&batch, "deals4u").moderator);
}

#[tokio::test]
async fn a_ban_that_removed_data_leaves_ten_removals_that_are_a_colleagues() {
    let Some(replay) = Replay::start() else { return };
    let batch = replay.pull(&[53, 64]).await;
    let removed = batch.posts.iter().filter(|post| post.presence == Presence::RemovedByColleague);
    assert_eq!(removed.count(), 10);
    assert_eq!(post(&batch, "comment-19").presence, Presence::Public);
}

#[tokio::test]
async fn the_modlog_gives_the_current_text_of_a_removal_that_is_not_ours() {
    let Some(replay) = Replay::start() else { return };
    for (number, id, text) in [(32, "comment-2", "Edit: it was twice a day."), (44, "post-4", "old pallets.")]
    {
        let release = Action::ReleasePost { post: id.into(), from: Presence::Held };
        let reading = replay.reread(&[number, 9], release, &with_post("7", id)).await;
        let read = post(&reading.facts, id);
        assert!(read.content.ends_with(text), "{}", read.content);
        assert_eq!(read.presence, Presence::RemovedByColleague);
        assert!(matches!(reading.progress, Progress::NotDone));
    }
}

#[tokio::test]
async fn a_single_post_is_read_and_a_blanked_one_keeps_our_copy() {
    let Some(replay) = Replay::start() else { return };
    let cases = [
        (21, "comment-2", Presence::RemovedByColleague, "As cached"),
        (40, "post-4", Presence::RemovedByColleague, "Built it from old pallets."),
        (46, "post-4", Presence::Public, "Built it from old untreated pallets."),
    ];
    for (number, id, presence, text) in cases {
        let reading =
            replay.reread(&[number], Action::HoldPost { post: id.into() }, &with_post("7", id)).await;
        let read = post(&reading.facts, id);
        assert_eq!((read.presence, &*read.content), (presence, text));
    }
}

#[tokio::test]
async fn a_lifted_ban_a_closed_report_and_a_sent_message_are_seen_as_done() {
    let Some(replay) = Replay::start() else { return };
    let mut dossier = with_post("8", "comment-8");
    dossier.reports.push(Report {
        id: "comment-3".into(),
        posts: vec!["comment-8".into()],
        ..Report::default()
    });
    let sanction = Sanction { kind: SanctionKind::Ban, until: None, ours: true };
    let cases = [
        (&[64, 69][..], Action::LiftSanction { sanction: sanction.clone() }, true),
        (&[64, 69], Action::Sanction { sanction, text: String::new() }, false),
        (&[58], Action::ResolveReport { report: "comment-3".into(), upheld: true }, true),
        (&[53], Action::ResolveReport { report: "comment-3".into(), upheld: true }, false),
        (&[30], message("waiting for a moderator"), true),
        // Those are the author's words, not ours.
        (&[30], message("a real gardener"), false),
    ];
    for (numbers, action, done) in cases {
        let reading = replay.reread(numbers, action.clone(), &dossier).await;
        assert_eq!(matches!(reading.progress, Progress::Done(_)), done, "{action:?}");
    }
}

#[tokio::test]
async fn applications_become_sign_ups() {
    let Some(replay) = Replay::start() else { return };
    let batch = replay.pull(&[81]).await;
    let april = account(&batch, "april");
    assert!(april.awaits_admission());
    assert_eq!(april.sign_up.as_ref().unwrap().reason, "I grow chillies on my balcony.");
    let sent = replay.perform(82, Action::ApproveSignUp, &Dossier::of(april.clone())).await.unwrap();
    assert_eq!(sent, recording("lemmy", 82).unwrap()["request"]["body"]);
}

#[tokio::test]
async fn steps_send_the_fields_that_the_real_server_accepted() {
    let Some(replay) = Replay::start() else { return };
    let sanction = Sanction { kind: SanctionKind::Ban, until: None, ours: true };
    let cases = [
        (18, Action::HoldPost { post: "comment-2".into() }, with_post("7", "comment-2")),
        (
            33,
            Action::ReleasePost { post: "comment-2".into(), from: Presence::Held },
            with_post("7", "comment-2"),
        ),
        (38, Action::HoldPost { post: "post-4".into() }, with_post("7", "post-4")),
        (45, Action::RestorePost { post: "post-4".into(), to: Presence::Public }, with_post("7", "post-4")),
        (25, message(""), with_post("7", "post-4")),
        (34, Action::PostNotice { notice: notice() }, with_post("7", "comment-2")),
        (56, Action::ResolveReport { report: "post-1".into(), upheld: true }, with_post("8", "post-5")),
        (57, Action::ReopenReport { report: "post-1".into() }, with_post("8", "post-5")),
        (67, Action::LiftSanction { sanction }, with_post("8", "post-5")),
    ];
    let without_wording = |mut body: Value| {
        body.as_object_mut().unwrap().retain(|key, _| key != "reason" && key != "content");
        body
    };
    for (number, action, dossier) in cases {
        let sent = replay.perform(number, action, &dossier).await.unwrap();
        let recorded = recording("lemmy", number).unwrap()["request"]["body"].take();
        assert_eq!(without_wording(sent), without_wording(recorded), "{number}");
    }
}

#[tokio::test]
async fn each_refusal_is_sorted_by_what_the_outbox_should_do() {
    let Some(replay) = Replay::start() else { return };
    let hold = |id: &str| (Action::HoldPost { post: id.into() }, with_post("7", id));
    let other = |action| (action, with_post("7", "comment-2"));
    let cases = [
        (43, other(Action::PostNotice { notice: notice() }), "Refused", "removed or deleted"),
        (87, hold("post-3"), "Refused", "does not moderate"),
        (88, hold("post-1"), "Refused", "more senior"),
        (89, hold("comment-31"), "Refused", "may have deleted"),
        (90, other(message("")), "Refused", "blocked you"),
        (91, hold("comment-1"), "Unsure", "internal error"),
        (94, hold("comment-1"), "SignedOut", "Sign in again"),
        (97, other(Action::PostNotice { notice: notice() }), "StepLimited", "until"),
    ];
    for (number, (action, dossier), kind, words) in cases {
        let failure = format!("{:?}", replay.perform(number, action, &dossier).await.unwrap_err());
        assert!(failure.starts_with(kind) && failure.contains(words), "{number}: {failure}");
    }
    assert_eq!(replay.connector(&[92]).await.sign_out().await, Ok(()));
}
