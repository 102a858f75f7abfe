use super::sample::*;
use crate::capabilities::Capabilities;
use crate::model::{Account, Post, PostKind};
use crate::rules::{Rules, Surge};

fn gated(settings: &[&str], author: &Account) -> String {
    verdict(&local(settings), &post("p"), author)
}

#[test]
fn exactly_the_minimum_passes_and_anything_less_is_held() {
    assert_eq!(gated(&[], &member(7 * DAY, 10.0)), "approved");
    assert_eq!(gated(&[], &member(7 * DAY - 1, 10.0)), "held: account_too_new");
    assert_eq!(gated(&[], &member(7 * DAY, 9.9)), "held: low_reputation");
    assert_eq!(gated(&[], &newcomer()), "held: account_too_new low_reputation");
}

#[test]
fn the_wait_is_the_minimum_less_the_age_when_the_post_was_written() {
    let wait = |settings: &[&str], age| local(settings).judge(&post("p"), &member(age, 50.0)).wait_seconds();
    assert_eq!(wait(&[], 2 * DAY), Some(5 * DAY));
    assert_eq!(wait(&["gate.min_account_age_days=0.5"], HOUR), Some(11 * HOUR));
    assert_eq!(wait(&[], -HOUR), Some(7 * DAY), "a skewed clock counts as no age");
    let early = Post { created_at: Some(at(-399 * DAY)), ..post("p") };
    assert_eq!(local(&[]).judge(&early, &regular()).wait_seconds(), Some(6 * DAY));
}

#[test]
fn a_missing_fact_asks_for_a_look_and_never_holds_by_itself() {
    assert_eq!(gated(&[], &Account::new("ada")), "pending_review: unknown_age unknown_reputation");
    assert_eq!(
        gated(&[], &Account { reputation: None, ..newcomer() }),
        "held: account_too_new unknown_reputation"
    );
    let undated = Post { created_at: None, ..post("p") };
    assert_eq!(verdict(&local(&[]), &undated, &regular()), "pending_review: unknown_age");
}

#[test]
fn a_check_that_is_off_needs_no_facts() {
    assert_eq!(gated(&["gate.enabled=false"], &newcomer()), "approved");
    assert_eq!(
        gated(&["gate.min_account_age_days=0", "gate.check_reputation=false"], &Account::new("ada")),
        "approved"
    );
}

#[test]
fn exempting_comments_leaves_topics_and_approval_alone() {
    let topic = Post { kind: PostKind::Topic, ..post("p") };
    let exempt = "gate.exempt_comments=true";
    assert_eq!(gated(&[exempt], &newcomer()), "approved");
    assert_eq!(verdict(&local(&[exempt]), &topic, &member(DAY, 50.0)), "held: account_too_new");
    assert_eq!(gated(&[exempt, "approval.enabled=true"], &newcomer()), "held: awaiting_approval");
}

#[test]
fn a_trusted_verification_waives_age_and_nothing_else() {
    let by_email = Account { email_verified: true, ..newcomer() };
    let by_phone = Account { phone_verified: true, created_at: None, ..regular() };
    assert_eq!(gated(&["gate.trust_email_verified=true"], &by_email), "held: low_reputation");
    assert_eq!(gated(&["gate.trust_phone_verified=true"], &by_email), "held: account_too_new low_reputation");
    assert_eq!(gated(&["gate.trust_phone_verified=true"], &by_phone), "approved");
    assert_eq!(gated(&[], &by_phone), "pending_review: unknown_age");
}

#[test]
fn on_a_server_a_later_fall_in_reputation_does_not_reach_old_posts() {
    let (old, fallen) = (Post { reputation_then: Some(50.0), ..post("p") }, member(400 * DAY, 0.0));
    assert_eq!(verdict(&on(forum(), &[]), &old, &fallen), "approved");
    assert_eq!(verdict(&local(&[]), &old, &fallen), "held: low_reputation");
}

fn during_surge(settings: &[&str], min_account_age_days: f64, approval: bool) -> Rules {
    let surge = Surge { from: at(0), until: at(HOUR), min_account_age_days, approval };
    Rules::new("Garden", policy(settings), Capabilities::local(), &[surge])
}

#[test]
fn a_surge_covers_the_posts_written_during_it_and_no_others() {
    let rules = during_surge(&["gate.exempt_comments=true"], 30.0, false);
    let written = |seconds| {
        verdict(&rules, &Post { created_at: Some(at(seconds)), ..post("p") }, &member(10 * DAY, 50.0))
    };
    assert_eq!(
        [-1, 0, HOUR - 1, HOUR].map(written),
        ["approved", "held: account_too_new", "held: account_too_new", "approved"]
    );
}

#[test]
fn a_surge_never_loosens_the_gate_nor_wakes_a_check_that_was_off() {
    let judged = |rules, author| verdict(&rules, &post("p"), &author);
    assert_eq!(judged(during_surge(&[], 1.0, false), member(2 * DAY, 50.0)), "held: account_too_new");
    assert_eq!(judged(during_surge(&["gate.enabled=false"], 1.0, false), member(2 * DAY, 0.0)), "approved");
    assert_eq!(judged(during_surge(&[], 0.0, true), regular()), "held: awaiting_approval");
    assert_eq!(judged(during_surge(&[], 30.0, true), Account { verified: true, ..newcomer() }), "approved");
}
