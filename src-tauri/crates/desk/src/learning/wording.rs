//! The sentences that say what the score rests on.

use super::reading::Reading;
use anteroom_engine::learning::{Known, Learner, Looks, Score};
use anteroom_engine::wording::count;

fn posts(known: Known) -> String {
    format!("{} and {}", count(known.spam, "spam post"), count(known.good, "good post"))
}

pub(super) fn too_little(learner: &Learner) -> String {
    format!(
        "Too little has been decided to give a score: {} so far. It takes {} in all, with at least {} of each.",
        posts(learner.known()),
        Known::LEAST,
        Known::LEAST_OF_EACH
    )
}

fn in_words(number: u32) -> String {
    if number == 0 { "none".into() } else { number.to_string() }
}

fn sources(learner: &Learner) -> String {
    let (own, borrowed) = (learner.own(), learner.known().total() - learner.own().total());
    let others = format!("{} in your other communities", count(borrowed, "post"));
    match (own.total(), borrowed) {
        (_, 0) => format!("Learnt from {} here.", posts(own)),
        (0, _) => format!("Learnt from {others}, and from none here yet."),
        _ => format!("Learnt from {} here, and from {others}.", posts(own)),
    }
}

pub(super) fn of_case(learner: &Learner, score: Option<Score>, reading: &Reading) -> String {
    let Some(score) = score else {
        return if learner.knows_enough() {
            "There is no text to go by.".into()
        } else {
            too_little(learner)
        };
    };
    let record = learner.record().last().copied().unwrap_or_default();
    let (side, leaning) = if score.spam_score > 0.5 { (Looks::Spam, "spam") } else { (Looks::Fine, "fine") };
    let ground = match score.looks {
        Looks::Spam => format!(
            "It is much like known spam. Of {} scored here so far, {} looked like spam.",
            count(record.good, "good post"),
            in_words(record.good_accused)
        ),
        Looks::Fine => format!(
            "It is much like known good posts. Of {} scored here so far, {} looked fine.",
            count(record.spam, "spam post"),
            in_words(record.spam_passed)
        ),
        _ if side == Looks::Fine && reading.case.reported => {
            "It does not read like spam, but somebody has reported it, and only you can judge that.".into()
        }
        _ if side == Looks::Fine && reading.has_unread_posts() => {
            "The last posts do not read like spam, but there are more than the score reads.".into()
        }
        _ if learner.may_say(side) => format!("It leans to {leaning}, but not far enough to say."),
        _ => format!("It leans to {leaning}, but the score has not been right often enough here to say so."),
    };
    format!("{ground} {}", sources(learner))
}

pub(super) fn of_record(learner: &Learner) -> String {
    if !learner.knows_enough() {
        return too_little(learner);
    }
    let claims = match (learner.may_say(Looks::Spam), learner.may_say(Looks::Fine)) {
        (true, true) => {
            "It has been right often enough here to say that a case looks like spam, or looks fine."
        }
        (true, false) => {
            "It has been right often enough here to say that a case looks like spam, but not fine."
        }
        (false, true) => {
            "It has been right often enough here to say that a case looks fine, but not like spam."
        }
        (false, false) => "It can sort cases, but has not been right often enough to call any spam or fine.",
    };
    format!("{} {claims}", sources(learner))
}
