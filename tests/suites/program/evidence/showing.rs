//! What one call says of a case, and the command line after it.

use super::{Scene, full_case, import};
use anteroom_desk::answers::AnswerRequest;
use anteroom_desk::evidence::FullCase;
use anteroom_engine::plan::{Answer, Intent, Penalty};
use anteroom_tests::host::Host;
use anteroom_tests::program::Program;
use anteroom_tests::stand_in::mastodon::{Mastodon, Version};
use anteroom_tests::stand_in::{Kind, StandIn, TestClock};
use serde_json::json;

fn badges(case: &FullCase) -> Vec<&str> {
    case.evidence.badges.iter().map(|badge| badge.text.as_str()).collect()
}

#[tokio::test]
async fn a_case_has_all_that_the_server_said_and_the_command_line_prints_it() {
    let clock = TestClock::default();
    let server = Mastodon::start(&clock, Version::V4_6);
    let scene = Scene::on(&clock, &server).await;
    let (author, member) = (server.add_stranger("rook"), server.add_member("fern"));
    server.write_bio(&author, "Wheels for sale\u{1b}[2J\nYour note");
    server.add_profile_field(&author, "Shop", "wheels.example");
    server.add_post(&author, None, "An older advert");
    let post = server.add_post(&author, None, "I know where your studio is");
    server.quote(&post, &server.add_post(&member, None, "My first teapot"));
    server.set_content_warning(&post, "For fern");
    server.add_card(&post, "https://maps.example/", "A map of the quay");
    server.add_poll(&post, &["Tonight", "Tomorrow"]);
    server.set_visibility(&post, "direct");
    let report = server.add_report(&member, &post, false);
    server.cite_rule(&report, "1");
    server.forward(&report);
    scene.sync().await;
    server.edit_post(&post, "I know where your glaze is sold");
    server.add_report(&server.add_member("wren"), &post, false);
    scene.sync().await;

    let anteroom = Program::on(&scene.host.data_dir());
    let command = ["case", &server.community(), &author];
    let case = anteroom.json(&command).await;
    let (post, report) = (&case["posts"][0], &case["reports"][0]);
    assert_eq!(
        case["profile"]["fields"][0],
        json!({ "name": "Shop", "value": "wheels.example", "verified": false })
    );
    assert_eq!([&post["readers"], &post["content_warning"]], ["Direct message", "For fern"]);
    assert_eq!([&post["quote"]["text"], &post["card"]["title"]], ["My first teapot", "A map of the quay"]);
    assert_eq!(post["edits"][0]["reported"], true);
    assert_eq!(report["forwarded"], true);
    let rule = report["rules"][0].as_str().unwrap();

    let text = anteroom.run(&command).await.out;
    for once in [
        rule,
        "My first teapot",
        "A map of the quay",
        "Direct message",
        "forwarded",
        "  | Your note",
        "[-studio",
    ] {
        assert_eq!(text.matches(once).count(), 1, "{once} in {text}");
    }
    assert!(text.contains("Tonight") && !text.contains('\u{1b}') && !text.contains("None"), "{text}");
    let unknown = anteroom.run(&["case", &server.community(), "nobody"]).await;
    assert!(unknown.status == 2 && unknown.err.contains("no account \"nobody\""), "{unknown:?}");
}

#[tokio::test]
async fn a_case_has_the_accounts_other_posts_and_how_its_earlier_reports_ended() {
    let host = Host::new(&TestClock::default()).await;
    let post = |n: u32| json!({ "type": "post", "id": n, "author": "ada", "content": format!("Post {n}"), "created_at": format!("2025-06-1{n}") });
    let report = |id: &str, upheld: Option<bool>| {
        json!({ "type": "report", "id": id, "reporter": "bo", "target": "ada", "posts": [8], "category": "off_topic",
                "resolved": upheld.is_some(), "upheld": upheld })
    };
    let account = json!({ "type": "account", "id": "ada", "approval": "approved" });
    let reports =
        [report("a", Some(false)), report("b", Some(true)), report("c", Some(false)), report("d", None)];
    let garden = import(&host, &(0..9).map(post).chain(reports).chain([account]).collect::<Vec<_>>()).await;
    let evidence = full_case(&host, garden, "ada").await.evidence;
    let others: Vec<&str> = evidence.other_posts.iter().map(|post| post.text.as_str()).collect();
    assert_eq!(others, ["Post 7", "Post 6", "Post 5", "Post 4", "Post 3"]);
    assert_eq!(evidence.record.unwrap(), "3 earlier reports: 1 upheld and 2 dismissed");
    assert_eq!(
        (&evidence.reports[0].ending, evidence.reports[0].about.as_deref()),
        (&None, Some("Off topic"))
    );
    assert_eq!(evidence.posting_since.unwrap(), "Posting here since June 2025");
}

#[tokio::test]
async fn a_case_says_what_became_of_the_others_in_its_wave() {
    let host = Host::new(&TestClock::default()).await;
    let advert =
        "Double your harvest with miracle seeds, order today at seedking.example and get a free trowel";
    let post = |n: u32| json!({ "type": "post", "id": n, "author": format!("seed{n}"), "content": advert });
    let loner = json!({ "type": "post", "id": "x", "author": "ada", "content": "Which beans suit clay?" });
    let garden = import(&host, &(0..5).map(post).chain([loner]).collect::<Vec<_>>()).await;
    host.catch_up(None).await.unwrap();
    let wave = async |account| full_case(&host, garden, account).await.evidence.wave;
    assert_eq!(wave("seed0").await.unwrap().summary, "4 other accounts posted much the same.");
    for account in ["seed0", "seed1", "seed2", "seed3"] {
        host.act(garden, account, Intent::Spam).await;
    }
    let note = wave("seed0").await.unwrap();
    assert_eq!(note.summary, "4 other accounts posted much the same, and 3 of them were marked as spam.");
    assert_eq!(host.wave(note.id).await.unwrap().unwrap().accounts.len(), 5);
    assert_eq!(wave("ada").await, None);
}

#[tokio::test]
async fn only_somebody_whom_a_moderator_approved_is_called_approved() {
    let clock = TestClock::default();
    let server = Kind::Lemmy.start(&clock);
    let (regular, member) = (server.add_member("bill"), server.add_member("fern"));
    server.add_post(&regular, None, "Oil the hinge first");
    clock.advance(chrono::TimeDelta::days(20));
    let scene = Scene::on(&clock, &*server).await;
    server.add_report(&member, &server.add_post(&regular, None, "You are too stupid to ask"), false);
    let newcomer = server.add_newcomer("newt");
    server.add_post(&newcomer, None, "Hello all");
    scene.sync().await;
    let case = scene.case(&regular).await;
    assert_eq!(badges(&case), ["Known here"]);
    assert!(case.evidence.posting_since.unwrap().starts_with("Posting here since"));
    assert_eq!(badges(&scene.case(&newcomer).await), [""; 0]);
    scene.host.act(scene.community, &newcomer, Intent::Approve).await;
    assert_eq!(badges(&scene.case(&newcomer).await), ["Approved"]);
}

#[tokio::test]
async fn nothing_is_called_held_or_banned_before_it_is_sent() {
    let (server, scene) = Scene::start(Kind::Lemmy).await;
    let newcomer = server.add_newcomer("newt");
    server.add_post(&newcomer, None, "Hello *all*");
    scene.sync().await;
    let why = async || scene.case(&newcomer).await.view.case.unwrap().why;
    scene.host.decide_on(scene.community, &newcomer, Intent::Hold).await;
    assert!(why().await.contains("1 post is still public until the hold is sent"), "{}", why().await);
    scene.sync().await;
    assert!(why().await.contains("1 post is held"), "{}", why().await);
    let told = scene.case(&newcomer).await.evidence.told_html.unwrap();
    assert!(told.contains("<a href") && !told.contains("](") && !told.contains('`'), "{told}");

    scene.host.decide_on(scene.community, &newcomer, Intent::Spam).await;
    assert!(badges(&scene.case(&newcomer).await)[1].ends_with("not sent yet"));
    scene.sync().await;
    let case = scene.case(&newcomer).await;
    assert!(
        badges(&case)[1].starts_with("Banned") && !badges(&case)[1].contains("sent"),
        "{:?}",
        badges(&case)
    );
}

#[tokio::test]
async fn a_sign_up_leads_with_its_profile_and_a_suspension_leaves_it_readable() {
    let (server, scene) = Scene::start(Kind::Mastodon46).await;
    let (applicant, spammer) = (server.add_sign_up("newt", "I knit").unwrap(), server.add_stranger("rook"));
    server.write_bio(&applicant, "<b>Loans</b> & more");
    server.write_bio(&spammer, "Cheap watches");
    server.add_report(&server.add_member("fern"), &server.add_post(&spammer, None, "Hello"), true);
    scene.sync().await;
    let profile = scene.case(&applicant).await.evidence.profile.unwrap();
    assert_eq!(
        (profile.leads, profile.bio.unwrap().html.as_str()),
        (true, "&lt;b&gt;Loans&lt;/b&gt; &amp; more")
    );
    assert!(!scene.case(&spammer).await.evidence.profile.unwrap().leads);
    scene.host.act(scene.community, &spammer, Intent::Spam).await;
    scene.sync().await;
    assert_eq!(scene.case(&spammer).await.evidence.profile.unwrap().bio.unwrap().text, "Cheap watches");
}

async fn decide(scene: &Scene, account: &str, fill: impl FnOnce(&mut Answer)) {
    let mut answer = Answer::default();
    fill(&mut answer);
    let mut request = AnswerRequest::new(scene.community, scene.target(account).account, answer);
    request.confirmed = true;
    scene.host.answer(request).await.unwrap();
}

#[tokio::test]
async fn a_freeze_and_a_sensitive_mark_show_once_they_are_sent() {
    let (server, scene) = Scene::start(Kind::Mastodon46).await;
    for (name, penalty, badge) in
        [("dan", Penalty::Freeze, "Frozen"), ("eve", Penalty::MarkSensitive, "Pictures marked sensitive")]
    {
        let member = server.add_member(name);
        let reporter = server.add_member(&format!("friend_of_{name}"));
        server.add_report(&reporter, &server.add_post(&member, None, "You fool"), false);
        scene.sync().await;
        decide(&scene, &member, |answer| answer.penalty = Some(penalty)).await;
        assert_eq!(badges(&scene.case(&member).await).pop().unwrap(), format!("{badge}, not sent yet"));
        scene.sync().await;
        assert_eq!(badges(&scene.case(&member).await).pop().unwrap(), badge);
    }
}

#[tokio::test]
async fn a_thread_shows_as_locked_once_it_is() {
    let (server, scene) = Scene::start(Kind::Lemmy).await;
    let member = server.add_member("dan");
    server.add_report(&server.add_member("fern"), &server.add_post(&member, None, "You fools"), false);
    scene.sync().await;
    let thread = scene.case(&member).await.view.threads.remove(0).id;
    decide(&scene, &member, |answer| answer.lock_threads = vec![thread.clone()]).await;
    assert_eq!(scene.case(&member).await.evidence.locks, [(thread.clone(), "Lock not sent yet".to_owned())]);
    scene.sync().await;
    assert_eq!(scene.case(&member).await.evidence.locks, [(thread, "Locked".to_owned())]);
}
