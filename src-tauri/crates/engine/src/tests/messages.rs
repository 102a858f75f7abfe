use super::sample::*;
use crate::messages::hold_reference;
use crate::model::Account;
use crate::plan::Intent;

fn told(settings: &[&str], account: Account) -> String {
    let planned = plan(&on(forum(), settings), &dossier(account, [post("p")]), Intent::Hold);
    planned.steps.last().unwrap().action.text().unwrap().to_owned()
}

#[test]
fn a_held_author_learns_why_who_decided_when_it_ends_and_how_to_appeal() {
    let text = told(&[], newcomer());
    for part in [
        "less than 7 days old",
        "A rule did this, not a person",
        "A moderator will look",
        "from 27 September 2026, 12:00 UTC",
        "reaches 10",
        "reply to this message within 3 days",
        &hold_reference(&"ada".into()),
    ] {
        assert!(text.contains(part), "{part:?} is not in: {text}");
    }
}

#[test]
fn a_message_promises_only_what_is_true() {
    assert!(!told(&["appeals.enabled=false"], newcomer()).contains("appeal"));
    assert!(!told(&["approval.enabled=true"], newcomer()).contains("September"));
    let by_hand = told(&[], regular());
    assert!(by_hand.contains("A moderator decided this") && !by_hand.contains("A rule"));
}

#[test]
fn a_name_is_never_read_as_a_template_field() {
    let account = Account { name: "{community}".into(), ..newcomer() };
    assert!(
        told(&["messages.hold=Dear {name} of {community}"], account)
            .starts_with("Dear `{community}` of `Garden`\n")
    );
}

#[test]
fn a_reference_code_is_the_same_in_every_release() {
    assert_eq!(hold_reference(&"ada".into()), "anteroom-ecd5b67264");
}

#[test]
fn a_minimum_age_is_never_rounded() {
    assert!(told(&["gate.min_account_age_days=2.5"], newcomer()).contains("less than 60 hours old"));
}
