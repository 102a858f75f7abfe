use super::*;
use anteroom_desk::ThreadQuery;
use anteroom_engine::model::Claim;
use anteroom_engine::threads::Viewer;
use serde_json::{Value, json};

#[tokio::test]
async fn every_page_of_open_reports_and_sign_ups_arrives_and_no_closed_report() {
    for version in ALL {
        let scene = Scene::with(version, |server| server.set_page_size(2)).await;
        let mut expected = Vec::new();
        for n in 0..7 {
            let stranger = scene.server.add_stranger(&format!("stranger{n}"));
            let report =
                scene.server.add_report(&scene.ada, &scene.server.add_post(&stranger, None, "Hi"), true);
            if n == 3 {
                scene.server.colleague_resolves(&report)
            } else {
                expected.push(stranger)
            }
            expected.extend(scene.server.add_sign_up(&format!("applicant{n}"), "Hello"));
        }
        scene.sync().await;
        let mut queued = scene.queued().await;
        queued.sort();
        assert_eq!(queued, expected, "{version:?}");
    }
}

#[tokio::test]
async fn an_idle_poll_costs_at_most_four_requests() {
    for (version, requests) in [(Version::V4_3, 3), (Version::V4_6, 3), (Version::GoToSocial, 4)] {
        let scene = Scene::new(version).await;
        let (stranger, root) =
            (scene.on_a_large_server("sam"), scene.server.add_post(&scene.ada, None, "Hi"));
        scene.server.add_report(&scene.ada, &scene.server.add_post(&stranger, Some(&root), ADVERT), true);
        scene.server.add_sign_up("fern", "I grow ferns");
        scene.server.add_newcomer("quiet");
        scene.reported_member().await;
        scene.host.clock.advance(TimeDelta::hours(1));
        assert_eq!(scene.requests_of_a_sync().await.len(), requests, "{version:?}");
    }
}

#[tokio::test]
async fn a_colleagues_claim_closing_and_reopening_are_noticed() {
    let scene = Scene::new(Version::V4_3).await;
    let report = scene.reported_member().await;
    let seen = async || {
        scene.sync().await;
        let report = scene.host.case_of(scene.community, &scene.ben).await.reports.remove(0);
        (report.claim, report.resolved_by, scene.queued().await.len())
    };
    let claim = Some(Claim::Colleague("colleague".into()));
    scene.server.colleague_claims(&report);
    assert_eq!(seen().await, (claim.clone(), None, 1));
    scene.server.colleague_resolves(&report);
    assert_eq!(seen().await, (claim.clone(), Some("colleague".into()), 0));
    scene.server.colleague_reopens(&report);
    assert_eq!(seen().await, (claim, None, 1));
}

#[tokio::test]
async fn a_wave_that_a_colleague_closed_is_read_from_one_list() {
    let scene = Scene::new(Version::V4_6).await;
    let strangers: Vec<_> = (0..10).map(|n| scene.server.add_stranger(&format!("coins{n}"))).collect();
    strangers.iter().for_each(|stranger| drop(scene.spam_from(stranger)));
    scene.sync().await;
    strangers.iter().for_each(|stranger| scene.server.colleague_sanctions(stranger));
    assert_eq!(scene.requests_of_a_sync().await.len(), 4);
    assert!(scene.queued().await.is_empty());
    let account = scene.account(&strangers[0]).await;
    assert!(!account.suspended_at_home && !account.sanctions[0].ours);
}

#[tokio::test]
async fn what_the_server_deleted_or_a_colleague_settled_leaves_the_queue() {
    for version in ALL {
        let scene = Scene::new(version).await;
        let [rejected, admitted] = ["rex", "amy"].map(|name| scene.server.add_sign_up(name, "Hi").unwrap());
        let (spammer, _) = scene.spammer().await;
        assert_eq!(scene.queued().await.len(), 3);
        [spammer, rejected].iter().for_each(|account| scene.server.delete_account(account));
        scene.server.colleague_admits(&admitted);
        scene.sync().await;
        assert!(scene.queued().await.is_empty(), "{version:?}");
    }
}

#[tokio::test]
async fn a_page_that_fails_makes_nothing_leave_the_queue() {
    let scene = Scene::with(Version::V4_6, |server| server.set_page_size(1)).await;
    let (spammer, _) = scene.spammer().await;
    scene.server.wire().set_faults(|request| request.param("max_id").map(|_| Fault::Instead(web_page(502))));
    assert_eq!(scene.problem().await, Some(ProblemKind::ServerError));
    assert_eq!(scene.host.case_of(scene.community, &spammer).await.case.unwrap().reports.len(), 2);
}

#[tokio::test]
async fn forwarded_reports_have_no_category_and_count_once_for_each_server() {
    for (version, members_word) in [(Version::V4_6, "other"), (Version::GoToSocial, "unspecified")] {
        let scene = Scene::new(version).await;
        let post = scene.server.add_post(&scene.ben, None, "Hello");
        for (name, server) in [("actor", "a.example"), ("person", "a.example"), ("actor", "b.example")] {
            scene.server.add_report(&scene.server.add_remote(name, server, TimeDelta::zero()), &post, true);
        }
        scene.server.add_report(&scene.ada, &post, false);
        scene.sync().await;
        let case = scene.host.case_of(scene.community, &scene.ben).await;
        for report in &case.reports {
            assert_eq!(report.category, if report.reporter_local { members_word } else { "unspecified" });
        }
        let counted = case.case.unwrap().assessment.unwrap();
        assert_eq!((counted.reporters, counted.local_reporters), (2 + u32::from(members_word != "other"), 0));
    }
}

#[tokio::test]
async fn a_reported_reply_reads_offline_in_its_thread_with_a_gap_for_what_is_hidden() {
    let scene = Scene::new(Version::V4_6).await;
    let [friend, stranger] = ["fay", "sam"].map(|name| scene.server.add_stranger(name));
    let root = scene.server.add_post(&friend, None, "Which fern is this?");
    let hidden = scene.server.add_post(&friend, Some(&root), "For followers only");
    scene.server.set_visibility(&hidden, "private");
    let reported = scene.server.add_post(&stranger, Some(&hidden), ADVERT);
    let answer = scene.server.add_post(&friend, Some(&reported), "Go away");
    scene.server.add_report(&scene.ada, &reported, true);
    scene.sync().await;
    scene.server.wire().go_offline().await;
    assert_eq!(scene.host.reading(scene.community, &root).await, format!("{root} {reported} {answer}"));
    let query = ThreadQuery {
        community: scene.community,
        thread: root.into(),
        viewer: Viewer::Moderator,
        around: None,
    };
    let thread = scene.host.thread(query).await.unwrap();
    assert!(thread.entries.iter().find(|entry| entry.id == reported).unwrap().parent_missing);
    assert_eq!(scene.queued().await, [stranger], "context is not gated");
}

#[tokio::test]
async fn a_reported_direct_message_is_evidence_though_it_has_no_context() {
    let scene = Scene::new(Version::V4_3).await;
    let stranger = scene.server.add_stranger("sam");
    let message =
        scene.server.add_post(&stranger, Some(&scene.server.add_post(&scene.ada, None, "Hi")), ADVERT);
    scene.server.set_visibility(&message, "direct");
    scene.server.add_report(&scene.ada, &message, true);
    scene.sync().await;
    let thread = scene.host.case_of(scene.community, &stranger).await.threads.remove(0);
    let post = thread.entries.into_iter().find(|entry| entry.id == message).unwrap().post.unwrap();
    assert!(post.private && post.html.contains(ADVERT));
    assert_eq!(scene.requests_of_a_sync().await.len(), 3, "it is not asked for again");
}

#[tokio::test]
async fn a_malformed_report_is_set_aside_and_is_not_closed_unread() {
    let scene = Scene::new(Version::V4_6).await;
    let spammer = scene.server.add_stranger("coins");
    scene.spam_from(&spammer);
    let client = reqwest::Client::builder().no_proxy().tls_certs_only([]).build().unwrap();
    let list = client.get(format!("{}/api/v1/admin/reports", scene.server.address()));
    let mut list: Value = list.bearer_auth(scene.server.token()).send().await.unwrap().json().await.unwrap();
    list[0]["action_taken"] = json!("perhaps");
    list[1]["statuses"][0]["created_at"] = json!(7);
    let broken = [format!("post {}", list[1]["statuses"][0]["id"].as_str().unwrap()), "report 9".into()];
    scene.server.wire().set_faults(move |request| {
        let open = request.path.ends_with("/reports") && request.param("resolved").is_none();
        open.then(|| Fault::Instead(Response::json(200, list.clone())))
    });
    scene.sync().await;
    let set_aside = scene.host.community_settings(scene.community).await.unwrap().set_aside;
    assert!(
        set_aside.len() == 2 && set_aside.iter().all(|aside| broken.contains(&aside.item)),
        "{set_aside:?}"
    );

    scene.act(&spammer, Intent::Spam).await;
    assert!(scene.host.stopped().await.unwrap().problem.unwrap().contains("report 9 cannot be read"));
    assert!(scene.server.writes().is_empty());
}

#[tokio::test]
async fn a_report_without_posts_says_to_look_on_the_server() {
    let scene = Scene::new(Version::V4_6).await;
    let (spammer, _) = scene.spammer().await;
    assert!(!scene.why(&spammer).await.contains("look on the server"));
    scene.server.report_without_posts(&scene.ada, &spammer);
    scene.sync().await;
    assert!(scene.why(&spammer).await.contains("look on the server"));
}
