use super::sample::*;
use crate::capabilities::Ability;
use crate::case::Urgency;
use crate::model::{Account, Post, Presence};

#[test]
fn cases_rank_by_their_most_urgent_part() {
    let held = dossier(newcomer(), [placed("p", Presence::Held)]);
    let most_urgent_first = [
        (reported(plain_spam(stranger()), &[("bo", "harassment")]), Urgency::Complaint),
        (plain_spam(stranger()), Urgency::Spam),
        (appealing(held.clone(), 0), Urgency::Appeal),
        (reported(held.clone(), &[("bo", "spam")]), Urgency::Reported),
        (dossier(newcomer(), [post("p")]), Urgency::Exposed),
        (held, Urgency::Held),
        (dossier(applicant(), []), Urgency::SignUp),
        (dossier(Account::new("ada"), [post("p")]), Urgency::Review),
    ];
    assert!(most_urgent_first.is_sorted_by_key(|(_, urgency)| *urgency));
    for (dossier, urgency) in most_urgent_first {
        assert_eq!(on(forum(), &[]).case(&dossier, false).unwrap().urgency, urgency);
    }
}

#[test]
fn an_account_with_nothing_waiting_has_no_case_unless_a_step_was_stopped() {
    let (rules, settled) = (on(forum(), &[]), dossier(newcomer(), [placed("p", Presence::Withdrawn)]));
    assert_eq!(rules.case(&settled, false), None);
    assert_eq!(rules.case(&settled, true).unwrap().urgency, Urgency::Stopped);
}

#[test]
fn many_posts_are_one_case_with_each_reason_once() {
    let case = local(&[]).case(&reported(repeating(newcomer(), 30), &[("bo", "spam")]), false).unwrap();
    assert_eq!((case.posts.len(), case.held, case.reports.len(), case.reasons.len()), (30, 30, 1, 2));
}

#[test]
fn a_post_that_is_still_public_is_never_called_held() {
    for capabilities in [forum(), microblog(Ability::reversible)] {
        let case = on(capabilities, &[]).case(&dossier(newcomer(), [post("p")]), false).unwrap();
        assert_eq!((case.held, case.exposed), (0, 1));
        assert!(case.why.contains("still public") && !case.why.contains("held"), "{}", case.why);
    }
}

#[test]
fn a_case_knows_when_the_platform_will_delete_its_oldest_held_post() {
    let held = |id, days| Post { held_at: Some(at(days * DAY)), ..placed(id, Presence::Held) };
    let case = on(forum(), &[]).case(&dossier(newcomer(), [held("a", 2), held("b", 1)]), false).unwrap();
    assert_eq!(case.expires_at, Some(at(31 * DAY)));
}
