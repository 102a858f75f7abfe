use super::sample::*;
use crate::capabilities::{Ability, Capabilities};
use crate::model::{Account, Dossier, Post, Presence, Ruling, SanctionKind};
use crate::plan::{Intent, Plan, PlanError, StepKind};

/// The kinds of the plan's steps, with `!` after each that cannot be undone.
fn steps(capabilities: Capabilities, dossier: &Dossier, intent: Intent) -> String {
    let steps = plan(&on(capabilities, &[]), dossier, intent).steps;
    let names = steps.iter().map(|step| step.action.kind().name() + if step.reversible { "" } else { "!" });
    names.collect::<Vec<_>>().join(" ")
}

fn refusal(capabilities: Capabilities, account: Account, post: Post, intent: Intent) -> PlanError {
    on(capabilities, &[]).plan(1.into(), &dossier(account, [post]), &intent, at(0)).unwrap_err()
}

#[test]
fn marking_a_spammer_does_what_each_platform_can() {
    let dossier = reported(repeating(stranger(), 2), &[("bo", "spam")]);
    for (capabilities, expected) in [
        (Capabilities::local(), "set_approval remove_post remove_post resolve_report"),
        (forum(), "set_approval ban remove_post remove_post resolve_report"),
        (microblog(Ability::reversible), "set_approval suspend resolve_report"),
        (microblog(Ability::irreversible), "set_approval suspend! resolve_report"),
    ] {
        assert_eq!(steps(capabilities, &dossier, Intent::Spam), expected);
    }
}

#[test]
fn a_spammer_who_has_not_joined_is_rejected_and_one_suspended_at_home_is_left_there() {
    assert_eq!(steps(forum(), &dossier(applicant(), []), Intent::Spam), "set_approval reject_sign_up!");
    let gone = dossier(Account { suspended_at_home: true, ..stranger() }, []);
    assert_eq!(steps(microblog(Ability::reversible), &gone, Intent::Spam), "set_approval");
}

#[test]
fn a_hold_hides_each_post_and_tells_the_author_once_and_last() {
    let mut dossier = dossier(newcomer(), [post("a"), post("b")]);
    assert_eq!(steps(forum(), &dossier, Intent::Hold), "hold_post hold_post send_message!");
    assert_eq!(steps(microblog(Ability::reversible), &dossier, Intent::Hold), "");
    dossier = plan(&on(forum(), &[]), &dossier, Intent::Hold).after;
    dossier.posts.push(post("c"));
    assert_eq!(steps(forum(), &dossier, Intent::Hold), "hold_post");
}

#[test]
fn holding_an_account_with_no_case_spares_its_history() {
    let dossier = dossier(regular(), [Post { history: true, ..post("old") }, post("new")]);
    let after = plan(&on(forum(), &[]), &dossier, Intent::Hold).after;
    assert_eq!([after.posts[0].presence, after.posts[1].presence], [Presence::Public, Presence::Held]);
}

#[test]
fn approval_shows_every_waiting_post_and_leaves_a_rejected_one_rejected() {
    let ruled = |id, ruling, presence| Post { ruling: Some(ruling), ..placed(id, presence) };
    let posts = [
        placed("held", Presence::Held),
        ruled("held by hand", Ruling::Held, Presence::Held),
        ruled("rejected", Ruling::Rejected, Presence::Removed),
    ];
    for rules in [local(&[]), on(forum(), &[])] {
        let after = plan(&rules, &dossier(newcomer(), posts.clone()), Intent::Approve).after;
        let presences: Vec<_> = rules.judge_all(&after).map(|judged| judged.presence).collect();
        assert_eq!(presences, [Presence::Public, Presence::Public, Presence::Removed]);
        assert_eq!(verdict(&rules, &post("later"), &after.account), "approved");
    }
}

#[test]
fn publishing_from_the_platforms_own_queue_cannot_be_undone() {
    let dossier = dossier(applicant(), [placed("p", Presence::Queued)]);
    assert_eq!(steps(forum(), &dossier, Intent::Approve), "set_approval approve_sign_up! release_post!");
}

#[test]
fn approving_a_spammer_takes_back_our_own_steps_and_no_colleagues() {
    let dossier = dossier(stranger(), [post("a"), placed("b", Presence::RemovedByColleague)]);
    let mut marked = plan(&on(forum(), &[]), &dossier, Intent::Spam).after;
    assert_eq!(marked.account.sanctions()[0].until, Some(at(30 * DAY)));
    assert_eq!(steps(forum(), &marked, Intent::Approve), "set_approval lift_sanction restore_post");
    marked.account.sanctions.iter_mut().flatten().for_each(|sanction| sanction.ours = false);
    assert_eq!(steps(forum(), &marked, Intent::Approve), "set_approval restore_post");
}

#[test]
fn vouching_releases_what_the_rules_held_and_not_what_a_person_did() {
    let posts =
        [placed("a", Presence::Held), Post { ruling: Some(Ruling::Held), ..placed("b", Presence::Held) }];
    let dossier = dossier(newcomer(), posts);
    assert_eq!(steps(forum(), &dossier, Intent::SetVerified { on: true }), "set_verified release_post");
    assert_eq!(
        steps(forum(), &dossier, Intent::SetApprovedSubmitter { on: true }),
        "set_approved_submitter release_post"
    );
    assert_eq!(steps(forum(), &dossier, Intent::SetVerified { on: false }), "");
}

#[test]
fn rejecting_a_post_closes_only_the_reports_about_it_alone() {
    let mut dossier = reported(repeating(regular(), 2), &[("bo", "spam"), ("cy", "spam")]);
    dossier.reports[0].posts.pop();
    let after = plan(&on(forum(), &[]), &dossier, Intent::RejectPost { post: "p0".into() }).after;
    assert_eq!([after.reports[0].upheld, after.reports[1].upheld], [Some(true), None]);
}

#[test]
fn a_plan_is_refused_against_a_moderator_or_a_colleague_or_beyond_the_platform() {
    let sanction = |sanction| Intent::Sanction { sanction, text: String::new() };
    for intent in [Intent::Spam, Intent::Hold, sanction(SanctionKind::Ban)] {
        let moderator = Account { moderator: true, ..regular() };
        assert_eq!(refusal(forum(), moderator, post("p"), intent), PlanError::Moderator("ada".into()));
    }
    for intent in
        [Intent::ApprovePost { post: "p".into() }, Intent::LiftSanction { sanction: SanctionKind::Ban }]
    {
        let (banned, removed) = (under(SanctionKind::Ban, false), placed("p", Presence::RemovedByColleague));
        assert_eq!(refusal(forum(), banned, removed, intent), PlanError::ColleaguesDecision);
    }
    for (intent, words) in [
        (sanction(SanctionKind::Ban), "Microblog does not let Anteroom ban an account"),
        (sanction(SanctionKind::Warn), "on another server"),
        (Intent::RejectPost { post: "lost".into() }, "ada has no post with the id lost"),
    ] {
        assert!(
            refusal(microblog(Ability::reversible), stranger(), post("p"), intent)
                .to_string()
                .contains(words)
        );
    }
}

#[test]
fn a_step_says_which_reports_the_server_closes_with_it() {
    let planned = plan(&on(microblog(Ability::reversible), &[]), &plain_spam(stranger()), Intent::Spam);
    assert_eq!(planned.steps[1].side_effects, ["The server closes 3 open reports with it."]);
}

#[test]
fn undo_runs_backwards_and_reopens_reports_last() {
    let planned =
        plan(&on(forum(), &[]), &reported(repeating(stranger(), 1), &[("bo", "spam")]), Intent::Spam);
    let kinds: Vec<_> = Plan::inverse(planned.steps.iter()).iter().map(|(_, action)| action.kind()).collect();
    assert_eq!(
        kinds,
        [StepKind::RestorePost, StepKind::LiftSanction, StepKind::SetApproval, StepKind::ReopenReport]
    );
}

#[test]
fn a_plans_digest_ignores_the_clock_and_notices_an_edit() {
    let digest = |content, seconds| {
        let planned = on(forum(), &[]).plan(
            1.into(),
            &dossier(stranger(), [saying(content)]),
            &Intent::Spam,
            at(seconds),
        );
        Plan { steps: planned.unwrap().steps }.digest()
    };
    assert_eq!(digest("Coins", 0), digest("Coins", HOUR));
    assert_ne!(digest("Coins", 0), digest("Beans", 0));
}
