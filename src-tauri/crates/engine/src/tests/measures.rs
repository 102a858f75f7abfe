//! Measures among an answer's steps: what waits for what, what stops them, and their opposites.

use super::sample::*;
use crate::capabilities::{Ability, Capabilities};
use crate::model::{Dossier, Filing, HouseRule, Post, PostSign, Presence, Ruling};
use crate::plan::{Act, Answer, AnyStep, BrokenRule, ConflictKind, MeasureKind, Penalty, StepKind};
use crate::powers::Powers;
use crate::rules::Rules;

/// A platform that can do everything.
fn almighty() -> Rules {
    use MeasureKind::*;
    let house_rules = vec![HouseRule::new("1", "Be kind"), HouseRule::new("2", "No adverts")];
    let mut powers = Powers { cites_reports: true, house_rules, ..Powers::default() };
    for kind in [Freeze, FileReport, LockThread, LockReplies] {
        powers.offer(kind, |ability| ability);
    }
    let abilities = [forum().abilities, vec![Ability::irreversible(StepKind::Warn)]].concat();
    on(Capabilities { abilities, ..forum() }, &[]).with_powers(powers)
}

fn accused() -> Dossier {
    reported(dossier(regular(), [post("p")]), &[("bo", "other")])
}

fn everything() -> Answer {
    Answer {
        remove: vec!["p".into()],
        penalty: Some(Penalty::Freeze),
        lock_threads: vec!["beans".into()],
        lock_replies: vec!["p".into()],
        rule: Some(BrokenRule::Listed("1".into())),
        cite: Some("r0".into()),
        ..Answer::default()
    }
}

fn steps(dossier: &Dossier, answer: &Answer) -> Vec<AnyStep> {
    almighty().plan_answer(1.into(), dossier, &[], answer, at(0)).unwrap().steps
}

#[test]
fn a_refusal_holds_up_only_what_would_then_mislead() {
    let steps = steps(&accused(), &everything());
    let waiting_for = |refused: usize| -> Vec<String> {
        let later = steps[refused + 1..].iter().filter(|step| step.act.depends_on(&steps[refused].act));
        later.map(|step| step.act.name()).collect()
    };
    let names: Vec<String> = steps.iter().map(|step| step.act.name()).collect();
    assert_eq!(
        names.join(" "),
        "file_report freeze lock_thread lock_replies rule_breach remove_post resolve_report"
    );
    assert_eq!(waiting_for(0), ["freeze", "resolve_report"]);
    for refused in 1..=3 {
        assert_eq!(waiting_for(refused), ["resolve_report"]);
    }
}

#[test]
fn undoing_an_answer_leaves_the_account_as_it_was() {
    let (rules, mut before) = (almighty(), accused());
    before.posts[0].ruling = Some(Ruling::Approved);
    let planned = rules.plan_answer(1.into(), &before, &[], &everything(), at(0)).unwrap();
    let signs = |post: &Post| [PostSign::BrokeRule, PostSign::RepliesLocked].map(|sign| post.has(sign));
    let mut after = planned.after;
    assert_eq!(signs(&after.posts[0]), [true, true]);
    for (_, act) in AnyStep::inverse(planned.steps.iter()) {
        act.apply(&mut after, &rules.capabilities, at(0));
    }
    assert_eq!((after.posts[0].ruling, signs(&after.posts[0])), (Some(Ruling::Approved), [false, false]));
    assert_eq!(steps(&after, &everything()), planned.steps);
}

#[test]
fn a_report_that_a_colleague_has_filed_anew_is_not_refiled_unseen() {
    let (step, mut fresh) = (steps(&accused(), &everything()).remove(0), accused());
    assert_eq!(step.conflict(&fresh, true), None);
    let theirs = Filing::new("violation", vec![HouseRule::new("2", "No adverts")]);
    fresh.reports[0].file(&theirs);
    assert_eq!(step.conflict(&fresh, true).unwrap().kind, ConflictKind::ColleagueActed);

    let seen = step.rebased(&fresh);
    assert_eq!(seen.conflict(&fresh, true), None);
    let capabilities = &almighty().capabilities;
    for act in [seen.act.clone(), Act::inverse(&seen.act).unwrap()] {
        act.apply(&mut fresh, capabilities, at(0));
    }
    assert_eq!(fresh.reports[0].filing(), theirs, "an undo gives the colleague's filing back");
}

#[test]
fn a_warning_is_about_a_post_that_still_stands() {
    let posts = [placed("held", Presence::Held), post("p")];
    let (remove, reason) = (vec!["held".into(), "p".into()], "Stop".into());
    let answer = Answer { remove, reason, penalty: Some(Penalty::Warn), ..Answer::default() };
    let warning = steps(&reported(dossier(regular(), posts), &[("bo", "other")]), &answer).remove(0);
    assert_eq!(warning.cites.unwrap().post, Some("p".into()));
}
