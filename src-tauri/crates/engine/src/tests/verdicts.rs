//! The order in which a post's verdict is reached.

use super::sample::*;
use crate::model::{Account, Approval, Post, Presence, Ruling};
use crate::plan::Intent;

fn strictly(post: &Post, author: &Account) -> String {
    verdict(&local(&["approval.enabled=true"]), post, author)
}

#[test]
fn the_first_step_that_applies_gives_the_verdict() {
    let spammer = Account { approval: Approval::Spammer, ..newcomer() };
    for (author, expected) in [
        (Account::unknown("ada".into()), "pending_review: unknown_author"),
        (Account { moderator: true, ..spammer.clone() }, "approved"),
        (Account { verified: true, approved_submitter: true, ..spammer }, "spam: spammer"),
        (Account { verified: true, ..newcomer() }, "approved"),
        (Account { approved_submitter: true, ..newcomer() }, "approved"),
        (Account { approval: Approval::Approved, ..newcomer() }, "approved"),
        (regular(), "held: awaiting_approval"),
        (Account::new("ada"), "held: unknown_age unknown_reputation awaiting_approval"),
    ] {
        assert_eq!(strictly(&post("p"), &author), expected, "{author:?}");
    }
}

#[test]
fn a_decision_on_the_post_stands_above_its_author() {
    let ruled = |ruling| Post { ruling: Some(ruling), ..post("p") };
    let verified = Account { verified: true, ..regular() };
    assert_eq!(
        strictly(&ruled(Ruling::Approved), &Account { approval: Approval::Spammer, ..regular() }),
        "approved"
    );
    assert_eq!(strictly(&ruled(Ruling::Held), &verified), "held: by_moderator");
    assert_eq!(strictly(&ruled(Ruling::Rejected), &verified), "rejected: by_moderator");
}

#[test]
fn a_decision_settles_an_author_of_whom_nothing_is_known() {
    let unknown = dossier(Account::unknown("ada".into()), [post("p")]);
    for (intent, expected) in [(Intent::Approve, "approved"), (Intent::Spam, "spam: spammer")] {
        assert_eq!(strictly(&post("later"), &plan(&local(&[]), &unknown, intent).after.account), expected);
    }
}

#[test]
fn history_is_never_held_but_goes_with_a_spammer() {
    let history = Post { history: true, ..post("p") };
    assert_eq!(strictly(&history, &newcomer()), "approved");
    assert_eq!(strictly(&history, &Account { approval: Approval::Spammer, ..newcomer() }), "spam: spammer");
}

#[test]
fn a_link_edited_in_within_thirty_days_of_approval_comes_back_for_review() {
    let approved = plan(&local(&[]), &dossier(newcomer(), []), Intent::Approve).after.account;
    let edited = |seconds| strictly(&Post { link_added_at: Some(at(seconds)), ..post("p") }, &approved);
    let review = "pending_review: edited_after_approval";
    assert_eq!([-1, 1, 30 * DAY, 30 * DAY + 1].map(edited), ["approved", review, review, "approved"]);
}

#[test]
fn a_post_hidden_on_the_server_stays_in_the_queue_though_the_rules_would_pass_it() {
    let judged = |presence| verdict(&on(forum(), &[]), &placed("p", presence), &regular());
    assert_eq!(
        [Presence::Held, Presence::Queued].map(judged),
        ["held: still_hidden", "held: platform_queue"]
    );
}

#[test]
fn a_verdict_hides_a_post_by_itself_only_in_a_local_community() {
    let post = post("p");
    assert_eq!(local(&[]).judged(&post, &newcomer()).presence, Presence::Held);
    assert_eq!(local(&[]).judged(&post, &Account::new("ada")).presence, Presence::Public);
    assert_eq!(on(forum(), &[]).judged(&post, &newcomer()).presence, Presence::Public);
}
