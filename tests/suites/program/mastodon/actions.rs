use super::*;
use anteroom_desk::{DecideRequest, ErrorCode, Resolution, Target};

async fn side_effects(scene: &Scene, account: &str) -> String {
    let target = Target { community: scene.community, account: account.into() };
    let preview = scene.host.preview(vec![target], Intent::Spam).await.unwrap();
    preview.steps.into_iter().flat_map(|step| step.side_effects).collect()
}

#[tokio::test]
async fn the_preview_names_the_side_effects_on_that_kind_of_account() {
    let scene = Scene::new(Version::V4_6).await;
    let (spammer, _) = scene.spammer().await;
    let (remote, local) = (side_effects(&scene, &spammer).await, side_effects(&scene, &scene.ben).await);
    for words in ["open report", "30 days", "strike"] {
        assert!(remote.contains(words) && local.contains(words), "{words}");
    }
    assert!(remote.contains("cut for good") && !remote.contains("e-mail"));
    assert!(local.contains("sent an e-mail") && !local.contains("cut for good"));
}

#[tokio::test]
async fn a_limit_mails_the_member_once_and_its_undo_reopens_the_reports() {
    for version in MASTODONS {
        let scene = Scene::new(version).await;
        let report = scene.reported_member().await;
        let decision = scene.act(&scene.ben, sanction(SanctionKind::Limit)).await;
        assert!(scene.server.is_limited(&scene.ben) && !scene.server.is_open(&report));
        let requests = scene.server.wire().take_requests();
        let sent = requests.iter().find(|request| request.path.ends_with("/action")).unwrap().json();
        assert!(sent["send_email_notification"] == true && sent["text"] == "Please read our rules.");
        scene.undo(decision).await;
        assert!(!scene.server.is_limited(&scene.ben) && scene.server.is_open(&report));
        assert_eq!(scene.server.mails_to(&scene.ben), 1);
    }
}

#[tokio::test]
async fn a_warning_that_cites_no_report_closes_none_so_each_is_closed_after_it() {
    let scene = Scene::new(Version::V4_3).await;
    let reports = [scene.reported_member().await, scene.reported_member().await];
    scene.act(&scene.ben, sanction(SanctionKind::Warn)).await;
    let expected = [("warn", &scene.ben), ("resolve", &reports[0]), ("resolve", &reports[1])];
    assert_eq!(scene.server.writes(), expected.map(|(verb, id)| format!("{verb} {id}")));
    assert_eq!(scene.server.reports_cited_to(&scene.ben), [None]);
}

#[tokio::test]
async fn claims_and_dismissals_are_sent_and_undone() {
    let scene = Scene::new(Version::V4_6).await;
    let report = scene.reported_member().await;
    let claim = scene.act(&scene.ben, Intent::Claim).await;
    assert_eq!(scene.server.assignee(&report).as_deref(), Some("moderator"));
    scene.undo(claim).await;
    assert_eq!(scene.server.assignee(&report), None);
    let dismissal = scene.act(&scene.ben, Intent::Dismiss).await;
    assert!(!scene.server.is_open(&report));
    scene.undo(dismissal).await;
    assert!(scene.server.is_open(&report));
}

#[tokio::test]
async fn a_colleagues_claim_is_neither_replaced_nor_dropped_unseen() {
    for undoing in [false, true] {
        let scene = Scene::new(Version::V4_6).await;
        let report = scene.reported_member().await;
        let claim = scene.decide(&scene.ben, Intent::Claim).await;
        if undoing {
            scene.sync().await;
            scene.host.undo(claim).await.unwrap();
        }
        scene.server.colleague_claims(&report);
        scene.sync().await;
        assert_eq!(scene.server.assignee(&report).as_deref(), Some("colleague"));
        assert_eq!(scene.conflict().await, (!undoing).then_some(ConflictKind::ColleagueActed));
    }
}

#[tokio::test]
async fn sign_ups_are_approved_and_rejected_and_stay_settled() {
    for version in ALL {
        let scene = Scene::new(version).await;
        let [good, bad] = ["fern", "deals"].map(|name| scene.server.add_sign_up(name, "Hi").unwrap());
        scene.sync().await;
        scene.decide(&good, Intent::ApproveSignUp).await;
        scene.act(&bad, Intent::Spam).await;
        assert!(scene.queued().await.is_empty(), "{version:?}");
        assert_eq!((scene.server.is_admitted(&good), scene.server.is_admitted(&bad)), (Some(true), None));
    }
}

#[tokio::test]
async fn somebody_a_colleague_admitted_is_not_rejected() {
    let scene = Scene::new(Version::V4_6).await;
    let applicant = scene.server.add_sign_up("fern", "Hi").unwrap();
    scene.sync().await;
    scene.server.colleague_admits(&applicant);
    scene.act(&applicant, Intent::RejectSignUp).await;
    assert_eq!(scene.conflict().await, Some(ConflictKind::ColleagueActed));
}

#[tokio::test]
async fn a_suspension_waits_rather_than_close_a_report_that_nobody_has_read() {
    let scene = Scene::new(Version::V4_3).await;
    let (spammer, _) = scene.spammer().await;
    let unread =
        scene.server.add_report(&scene.ada, &scene.server.add_post(&spammer, None, "Threats"), false);
    scene.act(&spammer, Intent::Spam).await;
    assert_eq!(scene.conflict().await, Some(ConflictKind::NewReports));
    assert!(scene.server.is_open(&unread));
    scene.host.resolve_step(scene.host.stopped().await.unwrap().id, Resolution::Send).await.unwrap();
    scene.sync().await;
    assert!(scene.server.is_sanctioned(&spammer) && scene.queued().await.is_empty());
}

#[tokio::test]
async fn a_reported_post_edited_since_the_decision_stops_it() {
    let scene = Scene::new(Version::V4_6).await;
    let post = scene.server.add_post(&scene.ben, None, "Good morning");
    scene.server.add_report(&scene.ada, &post, false);
    scene.sync().await;
    scene.server.edit_post(&post, "You are all fools");
    scene.act(&scene.ben, Intent::Dismiss).await;
    assert_eq!(scene.conflict().await, Some(ConflictKind::PostEdited));
}

#[tokio::test]
async fn a_colleagues_suspension_is_never_taken_for_ours() {
    for version in ALL {
        let scene = Scene::new(version).await;
        let (spammer, _) = scene.spammer().await;
        scene.server.colleague_sanctions(&spammer);
        let decision = scene.act(&spammer, Intent::Spam).await;
        assert_eq!(scene.conflict().await, Some(ConflictKind::WouldOverturn), "{version:?}");
        scene.undo(decision).await;
        assert!(scene.server.is_sanctioned(&spammer) && scene.server.writes().is_empty());
    }
}

#[tokio::test]
async fn a_refusal_for_rank_fails_the_step_and_does_not_sign_out() {
    let scene = Scene::new(Version::V4_6).await;
    scene.reported_member().await;
    let forbidden = Response::json(403, serde_json::json!({ "error": "Diese Aktion ist nicht erlaubt" }));
    scene.server.wire().fail_once("POST", "/action", Fault::Instead(forbidden));
    scene.act(&scene.ben, sanction(SanctionKind::Limit)).await;
    assert!(scene.host.stopped().await.unwrap().problem.unwrap().contains("rank as high as yours"));
}

#[tokio::test]
async fn a_suspension_hides_a_newcomers_posts_and_its_undo_flags_them_again() {
    let scene = Scene::new(Version::V4_6).await;
    let (newcomer, [root, reply, later]) = scene.overtaken_newcomer().await;
    let decision = scene.act(&newcomer, sanction(SanctionKind::Suspend)).await;
    assert!(scene.queued().await.is_empty());
    scene.undo(decision).await;
    assert_eq!(scene.host.reading(scene.community, &root).await, format!("{root} [{reply}] {later}"));
}

#[tokio::test]
async fn gotosocials_suspension_needs_confirming_keeps_the_evidence_and_has_no_undo() {
    let scene = Scene::new(Version::GoToSocial).await;
    let (spammer, reports) = scene.spammer().await;
    assert!(side_effects(&scene, &spammer).await.contains("for good"));
    let request = |intent| DecideRequest::new(scene.community, spammer.as_str(), intent);
    assert_eq!(
        scene.host.decide(request(Intent::Spam)).await.unwrap_err().code,
        ErrorCode::NeedsConfirmation
    );
    for impossible in [Intent::Claim, sanction(SanctionKind::Limit)] {
        assert!(scene.host.decide(request(impossible)).await.unwrap_err().message.contains("GoToSocial"));
    }

    let decision = scene.act(&spammer, Intent::Spam).await;
    let resolved = reports.map(|report| format!("resolve {report}"));
    assert_eq!(scene.server.writes(), [&[format!("suspend {spammer}")][..], &resolved].concat());
    assert_eq!(scene.host.undo(decision).await.unwrap_err().code, ErrorCode::CannotUndo);
    let case = scene.host.case_of(scene.community, &spammer).await;
    assert!(case.account.sanctions[0].ours && case.reports.iter().all(|report| report.posts.len() == 2));
    assert!(format!("{:?}", case.threads).contains(ADVERT));
}

#[tokio::test]
async fn what_gotosocial_has_only_promised_is_not_done() {
    let scene = Scene::new(Version::GoToSocial).await;
    let applicant = scene.server.add_sign_up("fern", "Hi").unwrap();
    let (spammer, [report, _]) = scene.spammer().await;
    for (account, intent) in [(&spammer, Intent::Spam), (&applicant, Intent::ApproveSignUp)] {
        scene.decide(account, intent).await;
        scene.server.stall_background_work(true);
        let sent = scene.host.send(None).await.unwrap().remove(0);
        assert!(sent.sent == 0 && sent.problem.unwrap().message.contains("does not show it yet"));
        assert_eq!(scene.server.is_open(&report), *account == spammer);
        scene.server.stall_background_work(false);
        scene.sync().await;
    }
    assert!(scene.server.is_sanctioned(&spammer) && scene.server.is_admitted(&applicant) == Some(true));
    assert_eq!((scene.server.writes().len(), scene.host.stopped().await), (4, None));
}

#[tokio::test]
async fn an_answer_that_does_not_show_the_change_is_not_done() {
    let scene = Scene::new(Version::V4_6).await;
    let report = scene.reported_member().await;
    scene.decide(&scene.ben, Intent::Dismiss).await;
    let nothing = Response::json(200, serde_json::json!({}));
    scene.server.wire().fail_once("POST", "/resolve", Fault::Instead(nothing));
    assert_eq!(scene.host.send(None).await.unwrap()[0].sent, 0);
    scene.sync().await;
    assert!(!scene.server.is_open(&report));
}
