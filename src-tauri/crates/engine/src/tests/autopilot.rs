use super::sample::*;
use crate::capabilities::{Ability, Capabilities};
use crate::model::{Account, Claim, Dossier, Post, Presence, Ruling, SanctionKind};
use crate::plan::Intent;

fn would_hold(capabilities: Capabilities, dossier: &Dossier) -> Vec<String> {
    let holds = on(capabilities, &[]).automatic_holds(dossier, |post| post.id.0 == "answered", at(0));
    holds.into_iter().map(|id| id.0).collect()
}

#[test]
fn only_a_fresh_unanswered_post_that_nobody_has_decided_on_is_held() {
    let aged = |id, age: Option<i64>| Post { created_at: age.map(|age| at(-age)), ..post(id) };
    let posts = [
        aged("a day old", Some(DAY)),
        aged("older", Some(DAY + 1)),
        aged("undated", None),
        post("answered"),
        placed("already held", Presence::Held),
        Post { released: true, ..post("released") },
        Post { history: true, ..post("history") },
        Post { ruling: Some(Ruling::Held), ..post("ruled") },
    ];
    assert_eq!(would_hold(forum(), &dossier(newcomer(), posts)), ["a day old"]);
}

#[test]
fn nothing_is_held_on_a_doubt_or_where_a_hold_cannot_be_undone() {
    assert!(would_hold(forum(), &dossier(Account::new("ada"), [post("p")])).is_empty());
    let mut for_good = forum();
    for_good.abilities.iter_mut().for_each(|ability| ability.reversible = false);
    for capabilities in [for_good, microblog(Ability::reversible), Capabilities::local()] {
        assert!(would_hold(capabilities, &dossier(newcomer(), [post("p")])).is_empty());
    }
}

#[test]
fn a_complaint_a_claim_or_an_earlier_undo_leaves_the_account_to_a_person() {
    let spam = plain_spam(Account { reputation: Some(0.0), ..stranger() });
    let acts = |dossier: &Dossier| {
        (on(forum(), &[]).automatic_sanction(dossier), would_hold(forum(), dossier).len())
    };
    assert_eq!(acts(&spam), (Some(Intent::Spam), 3));
    let (mut claimed, mut undone) = (spam.clone(), spam.clone());
    claimed.reports[0].claim = Some(Claim::Colleague("cy".into()));
    undone.account.marks.left_to_people = true;
    for dossier in [reported(spam, &[("bo", "harassment")]), claimed, undone] {
        assert_eq!(acts(&dossier), (None, 0));
    }
}

#[test]
fn a_suspension_that_cannot_be_undone_is_never_automatic() {
    let sanction = |suspension| on(microblog(suspension), &[]).automatic_sanction(&plain_spam(stranger()));
    assert_eq!((sanction(Ability::reversible), sanction(Ability::irreversible)), (Some(Intent::Spam), None));
}

#[test]
fn an_account_suspended_at_home_is_cleaned_up_as_the_policy_says() {
    let gone = reported(dossier(Account { suspended_at_home: true, ..stranger() }, []), &[("bo", "spam")]);
    let sanction = |settings| on(microblog(Ability::reversible), settings).automatic_sanction(&gone);
    assert_eq!(sanction(&[]), Some(Intent::CloseReports));
    assert_eq!(sanction(&["reports.clean_up=suspend"]), Some(Intent::Spam));
}

#[test]
fn repetition_without_reports_is_never_grounds() {
    assert_eq!(local(&[]).automatic_sanction(&repeating(stranger(), 100)), None);
}

#[test]
fn an_applicant_an_approved_post_or_a_colleagues_sanction_rules_out_an_automatic_one() {
    let mut with_approved_post = plain_spam(stranger());
    with_approved_post.posts[0].ruling = Some(Ruling::Approved);
    let applying = plain_spam(Account { sign_up: applicant().sign_up, ..stranger() });
    for dossier in [with_approved_post, applying, plain_spam(under(SanctionKind::Silence, false))] {
        assert_eq!(on(forum(), &[]).automatic_sanction(&dossier), None);
    }
}
