//! What a platform does by itself, and what an author does to a hold.

use super::sample::*;
use crate::model::{Account, AccountSign, Dossier, Post, PostSign, Presence, Sanction, SanctionKind};
use crate::plan::{Intent, Planned, StepKind, StepKind::*};

fn kinds(planned: &Planned) -> Vec<StepKind> {
    planned.steps.iter().map(|step| step.action.kind()).collect()
}

fn signed(presence: Presence, sign: PostSign) -> Post {
    let mut post = placed("p", presence);
    post.set_sign(sign, true);
    post
}

fn penalised(account: Account) -> Account {
    let sanction = Sanction { kind: SanctionKind::Ban, until: Some(at(9_000 * DAY)), ours: false };
    let mut account = Account { sanctions: Some(vec![sanction]), ..account };
    account.set_platform_penalty(Some(SanctionKind::Ban));
    account
}

fn why(dossier: &Dossier) -> String {
    on(forum(), &[]).case(dossier, false).unwrap().why
}

#[test]
fn letting_somebody_join_does_not_trust_them() {
    let rules = on(forum(), &[]);
    let admitted = plan(&rules, &dossier(applicant(), []), Intent::Approve);
    assert_eq!(kinds(&admitted), [ApproveSignUp]);
    assert_eq!(verdict(&rules, &post("p"), &admitted.after.account), "held: account_too_new low_reputation");
    assert_eq!(rules.warning(&dossier(applicant(), []), &Intent::Spam), None, "an applicant is no member");
}

#[test]
fn a_penalty_by_the_platform_stays_in_the_queue_until_an_approval_ends_it_for_good() {
    let before = dossier(penalised(regular()), [signed(Presence::Held, PostSign::HiddenByPlatform)]);
    assert_eq!(
        why(&before),
        "1 post is held: the server hid it by itself. The server banned them by itself. Approving lifts the ban."
    );
    assert!(why(&dossier(penalised(regular()), [])).starts_with("The server banned them"));
    let approved = plan(&on(forum(), &[]), &before, Intent::Approve);
    assert_eq!(kinds(&approved), [SetApproval, ReleasePost, LiftSanction]);
    assert!(!approved.steps[2].reversible, "an undo must not impose it in the moderator's name");
    assert_eq!(on(forum(), &[]).case(&approved.after, false), None);
}

#[test]
fn a_penalty_that_the_platform_imposed_after_a_decision_is_no_conflict() {
    let before = dossier(newcomer(), [placed("p", Presence::Queued)]);
    let fresh = Dossier { account: penalised(newcomer()), ..before.clone() };
    for intent in [Intent::Approve, Intent::Spam] {
        let first = plan(&on(forum(), &[]), &before, intent.clone()).steps.remove(1);
        assert_eq!(first.conflict(&fresh, true), None);
        assert_eq!(first.is_moot(&fresh), intent == Intent::Spam);
    }
}

#[test]
fn a_queued_post_shows_the_platforms_reason_and_not_the_gates() {
    let mut queued = placed("p", Presence::Queued);
    queued.set_queue_reason(Some("it has a watched word"));
    let expected = "1 post is held: the server is keeping it for approval, because it has a watched word.";
    assert_eq!(why(&dossier(newcomer(), [queued])), expected);
}

#[test]
fn a_suspected_member_is_sanctioned_and_their_posts_removed_before_the_account_is_deleted() {
    let mut suspect = applicant();
    suspect.set_sign(AccountSign::AlreadyMember, true);
    let before = dossier(suspect, [post("p")]);
    assert!(why(&before).contains("joined already") && !why(&before).contains("asking to join"));
    assert_eq!(
        kinds(&plan(&on(forum(), &[]), &before, Intent::Spam)),
        [SetApproval, Ban, RemovePost, RejectSignUp]
    );
}

#[test]
fn a_hold_that_its_author_undid_waits_for_a_person_even_if_the_rules_would_pass_it() {
    let rules = on(forum(), &[]);
    for account in [newcomer(), regular()] {
        let undone = dossier(account, [signed(Presence::Public, PostSign::HoldUndone)]);
        assert!(why(&undone).starts_with("The author undid a hold"), "{}", why(&undone));
        assert_eq!(rules.automatic_holds(&undone, |_| false, at(0)), []);
        let approved = plan(&rules, &undone, Intent::Approve);
        assert!(kinds(&approved).contains(&ReleasePost));
        assert_eq!(rules.case(&approved.after, false), None);
        assert!(!why(&plan(&rules, &undone, Intent::Hold).after).contains("undid"));
    }
}

#[test]
fn a_hold_that_the_server_deleted_stays_in_the_queue_and_approval_restores_it() {
    let rules = on(forum(), &[]);
    let expired = dossier(newcomer(), [signed(Presence::Removed, PostSign::HoldExpired)]);
    assert!(why(&expired).contains("Approving restores it"));
    assert_eq!(plan(&rules, &expired, Intent::Approve).after.posts[0].presence, Presence::Public);
    assert_eq!(
        rules.case(&plan(&rules, &expired, Intent::RejectPost { post: "p".into() }).after, false),
        None
    );
    let release =
        plan(&rules, &dossier(newcomer(), [placed("p", Presence::Held)]), Intent::Approve).steps.remove(1);
    assert_eq!(release.conflict(&expired, true), None);
}

#[test]
fn spam_removes_a_deleted_post_only_if_its_author_could_bring_it_back() {
    let posts = [signed(Presence::Withdrawn, PostSign::CanReturn), placed("gone", Presence::Withdrawn)];
    let before = dossier(newcomer(), posts);
    let spam = plan(&on(forum(), &[]), &before, Intent::Spam);
    assert_eq!(kinds(&spam), [SetApproval, Ban, RemovePost]);
    assert!(!spam.steps[2].is_moot(&before));
}

#[test]
fn approving_answers_an_open_appeal_once() {
    let appealed = appealing(dossier(newcomer(), [placed("p", Presence::Held)]), 0);
    for intent in [Intent::Approve, Intent::GrantAppeal] {
        assert_eq!(
            kinds(&plan(&on(forum(), &[]), &appealed, intent)),
            [SetApproval, ReleasePost, AnswerAppeal, SendMessage]
        );
    }
}

#[test]
fn holding_an_account_with_nothing_to_hide_changes_nothing() {
    let rules = on(forum(), &[]);
    let approved =
        plan(&rules, &dossier(regular(), [Post { history: true, ..post("p") }]), Intent::Approve).after;
    assert_eq!(kinds(&plan(&rules, &approved, Intent::Hold)), []);
}

#[test]
fn no_step_goes_out_against_somebody_who_has_become_a_moderator() {
    let before = dossier(newcomer(), [post("p")]);
    let promoted = dossier(Account { moderator: true, ..newcomer() }, [post("p")]);
    for intent in [Intent::Spam, Intent::Hold] {
        let steps = plan(&on(forum(), &[]), &before, intent).steps;
        let mut against =
            steps.iter().filter(|step| [Ban, RemovePost, HoldPost].contains(&step.action.kind())).peekable();
        assert!(against.peek().is_some() && against.all(|step| step.conflict(&promoted, true).is_some()));
    }
}
