use super::sample::*;
use crate::model::{Account, AppealState, Approval};
use crate::plan::Intent;

fn is_late(settings: &[&str], told: Option<i64>, appealed: i64) -> bool {
    let account = Account { told_at: told.map(at), ..newcomer() };
    local(settings).case(&appealing(dossier(account, [post("p")]), appealed), false).unwrap().appeal_late
}

#[test]
fn the_window_runs_from_when_the_author_was_told_and_includes_its_last_second() {
    assert!(!is_late(&[], Some(DAY), DAY + 72 * HOUR));
    assert!(is_late(&[], Some(DAY), DAY + 72 * HOUR + 1));
    assert!(is_late(&["appeals.window_hours=0.5"], Some(0), HOUR));
}

#[test]
fn where_nobody_is_told_the_window_runs_from_the_first_held_post() {
    assert_eq!([72 * HOUR, 73 * HOUR].map(|appealed| is_late(&[], None, appealed)), [false, true]);
}

#[test]
fn an_appeal_opens_a_case_unless_appeals_are_off() {
    let dossier = appealing(dossier(regular(), []), 0);
    assert_eq!(local(&[]).case(&dossier, false).unwrap().excerpt, "Please");
    assert_eq!(local(&["appeals.enabled=false"]).case(&dossier, false), None);
}

#[test]
fn an_answer_settles_the_posts_and_tells_the_author() {
    let (rules, dossier) = (local(&[]), appealing(dossier(newcomer(), [post("p")]), 0));
    for (intent, state, approval, status, words) in [
        (Intent::GrantAppeal, AppealState::Granted, Approval::Approved, "approved", "and agrees"),
        (
            Intent::RefuseAppeal,
            AppealState::Refused,
            Approval::Unapproved,
            "rejected: by_moderator",
            "will not be",
        ),
    ] {
        let planned = plan(&rules, &dossier, intent.clone());
        let after = &planned.after;
        assert_eq!((after.appeals[0].state, after.account.approval()), (state, approval));
        assert_eq!(verdict(&rules, &after.posts[0], &after.account), status);
        assert!(planned.steps.last().unwrap().action.text().unwrap().contains(words));
        assert_eq!((rules.case(after, false), plan(&rules, after, intent).steps), (None, vec![]));
    }
}
