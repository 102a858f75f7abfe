//! No admin call is safe to repeat, so after any doubt the server is read first.

use super::*;

/// Lets the write whose path has `part` go wrong once, and syncs until it is settled.
async fn send_despite(scene: &Scene, part: &'static str, fault: &Fault) {
    scene.server.wire().fail_once("POST", part, fault.clone());
    assert_eq!(scene.problem().await, Some(ProblemKind::ServerError), "{part} {fault:?}");
    scene.sync().await;
}

fn faults() -> [Fault; 3] {
    [Fault::LoseReply, Fault::LoseRequest, Fault::After(web_page(200))]
}

#[tokio::test]
async fn a_suspension_and_its_undo_are_each_applied_once() {
    for fault in faults() {
        let scene = Scene::new(Version::V4_6).await;
        let (spammer, reports) = scene.spammer().await;
        let decision = scene.decide(&spammer, Intent::Spam).await;
        send_despite(&scene, "/action", &fault).await;
        assert!(scene.account(&spammer).await.sanctions[0].ours);
        scene.host.undo(decision).await.unwrap();
        send_despite(&scene, "/unsuspend", &fault).await;
        let expected = [
            ("suspend", &spammer),
            ("unsuspend", &spammer),
            ("reopen", &reports[1]),
            ("reopen", &reports[0]),
        ];
        assert_eq!(scene.server.writes(), expected.map(|(verb, id)| format!("{verb} {id}")));
        assert_eq!(scene.host.stopped().await, None);
    }
}

#[tokio::test]
async fn undoing_a_suspension_whose_reply_was_lost_reopens_the_reports_that_it_closed() {
    let scene = Scene::new(Version::V4_3).await;
    let (spammer, reports) = scene.spammer().await;
    let decision = scene.decide(&spammer, Intent::Spam).await;
    scene.server.wire().fail_once("POST", "/action", Fault::LoseReply);
    scene.host.send(None).await.unwrap();
    scene.undo(decision).await;
    assert!(!scene.server.is_sanctioned(&spammer) && reports.iter().all(|r| scene.server.is_open(r)));
}

#[tokio::test]
async fn gotosocials_background_work_is_waited_for_and_its_reporters_are_mailed_once() {
    for (part, fault) in
        ["/action", "/resolve"].into_iter().flat_map(|part| faults().map(|fault| (part, fault)))
    {
        let scene = Scene::new(Version::GoToSocial).await;
        let (spammer, _) = scene.spammer().await;
        scene.decide(&spammer, Intent::Spam).await;
        scene.server.wire().fail_once("POST", part, fault);
        scene.host.send(None).await.unwrap();
        scene.sync().await;
        assert_eq!((scene.server.writes().len(), scene.server.mails_to(&scene.ada)), (3, 1));
    }
}

#[tokio::test]
async fn a_member_is_warned_or_limited_once() {
    for kind in [SanctionKind::Warn, SanctionKind::Limit] {
        for fault in faults() {
            let scene = Scene::new(Version::V4_3).await;
            scene.reported_member().await;
            scene.decide(&scene.ben, sanction(kind)).await;
            send_despite(&scene, "/action", &fault).await;
            assert_eq!((scene.server.mails_to(&scene.ben), scene.host.stopped().await), (1, None));
        }
    }
}

#[tokio::test]
async fn a_lost_warning_that_left_no_trace_is_handed_to_a_person() {
    let scene = Scene::new(Version::V4_6).await;
    scene.reported_member().await;
    scene.act(&scene.ben, Intent::Dismiss).await;
    scene.decide(&scene.ben, sanction(SanctionKind::Warn)).await;
    send_despite(&scene, "/action", &Fault::LoseReply).await;
    assert_eq!(scene.conflict().await, Some(ConflictKind::Unknowable));
    assert_eq!(scene.server.mails_to(&scene.ben), 1);
}

#[tokio::test]
async fn a_suspension_by_somebody_else_is_not_taken_for_our_lost_one() {
    for suspend in [Mastodon::colleague_sanctions, Mastodon::suspend_at_home] {
        let scene = Scene::new(Version::V4_6).await;
        let (spammer, _) = scene.spammer().await;
        scene.decide(&spammer, Intent::Spam).await;
        scene.server.wire().fail_once("POST", "/action", Fault::LoseRequest);
        scene.problem().await;
        suspend(&scene.server, &spammer);
        scene.sync().await;
        assert!(scene.conflict().await.is_some() && scene.server.writes().is_empty());
        assert!(!scene.account(&spammer).await.sanctions.iter().any(|sanction| sanction.ours));
    }
}

#[tokio::test]
async fn a_sign_up_is_settled_once() {
    for version in [Version::V4_6, Version::GoToSocial] {
        for (intent, part) in [(Intent::ApproveSignUp, "/approve"), (Intent::RejectSignUp, "/reject")] {
            let scene = Scene::new(version).await;
            let applicant = scene.server.add_sign_up("fern", "Hi").unwrap();
            scene.sync().await;
            scene.decide(&applicant, intent).await;
            send_despite(&scene, part, &Fault::LoseReply).await;
            assert_eq!((scene.server.writes().len(), scene.host.stopped().await), (1, None));
        }
    }
}

#[tokio::test]
async fn a_notice_is_posted_once_whatever_becomes_of_the_idempotency_key() {
    for version in ALL {
        let scene = Scene::new(version).await;
        let (newcomer, _) = scene.overtaken_newcomer().await;
        let decision = scene.decide(&newcomer, Intent::Approve).await;
        send_despite(&scene, "/statuses", &Fault::LoseReply).await;
        let requests = scene.server.wire().take_requests();
        let keyed = requests.iter().filter(|request| request.header("idempotency-key").is_some());
        assert_eq!((keyed.count(), scene.server.notices().len()), (1, 1), "{version:?}");
        scene.undo(decision).await;
        assert!(scene.server.notices().is_empty());
    }
}

#[tokio::test]
async fn a_colleagues_copy_does_not_repeat_the_notice() {
    let scene = Scene::new(Version::V4_6).await;
    let colleague = Host::new(&scene.host.clock).await;
    let theirs =
        colleague.connect_with(&scene.server.address(), "social", &scene.server.colleague_token()).await;
    let theirs = theirs.unwrap();
    colleague.set(theirs, &["approval.notice=link"]).await;
    let (newcomer, _) = scene.overtaken_newcomer().await;
    colleague.settle(theirs).await;
    colleague.decide_on(theirs, &newcomer, Intent::Approve).await;
    scene.act(&newcomer, Intent::Approve).await;
    assert_eq!(colleague.settle(theirs).await.sent, 1);
    assert_eq!(scene.server.notices().len(), 1);
}
