//! The steps of an answer to a complaint, and of lifting a measure later.

use super::{AnyPlanned, Planner};
use crate::messages::Letter;
use crate::model::{
    CommunityId, Dossier, Filing, HouseRule, PostKind, PostSign, Presence, Report, Thread, Time,
};
use crate::plan::describe::reports_closed;
use crate::plan::options::{can_be_removed, exposes_reporter};
use crate::plan::{
    Action, Answer, AnswerError, BrokenRule, Citation, Length, Lifting, Measure, MeasureKind, Penalty,
    PlanError, StepKind,
};
use crate::rules::Rules;
use crate::verdict::Judged;
use crate::wording::count;
use std::collections::BTreeSet;

/// With the rest of the letter, it fits the shortest private message of any platform.
const MAX_REASON_CHARS: usize = 4_000;
const MAX_RULE_CHARS: usize = 300;
const MAX_DAYS: u32 = 3_000;
/// The category of a report that is neither spam nor about a listed rule.
const OTHER: &str = "other";

type Result<T> = std::result::Result<T, AnswerError>;

fn invalid<T>(why: impl Into<String>) -> Result<T> {
    Err(AnswerError::Invalid(why.into()))
}

/// A server's database refuses some control characters, and would refuse the sanction with them.
fn typed(text: &str, what: &str, most: usize) -> Result<String> {
    let text = text.replace(|c: char| c.is_control() && !matches!(c, '\n' | '\t'), "").trim().to_owned();
    match text.chars().count() {
        length if length > most => invalid(format!("{what} has {length} characters, and can have {most}")),
        _ => Ok(text),
    }
}

impl Rules {
    /// `dossier` must already show the account's unsent steps, and `threads` those on the threads to lock.
    pub fn plan_answer(
        &self,
        community: CommunityId,
        dossier: &Dossier,
        threads: &[Thread],
        answer: &Answer,
        now: Time,
    ) -> Result<AnyPlanned> {
        if dossier.account.moderator {
            return Err(PlanError::Moderator(dossier.account.name().to_owned()).into());
        }
        let mut planner = Planner::new(self, community, dossier, now);
        planner.answer(answer, threads)?;
        let cited =
            planner.steps.iter().find_map(|step| dossier.report(step.cites.as_ref()?.report.as_ref()?));
        let exposing = cited.filter(|report| dossier.account.local && exposes_reporter(dossier, report)).map(|_| {
            "The cited report may hold a post that few could read. Seeing it could tell them who reported them."
                .to_owned()
        });
        let severe = answer.penalty.is_some_and(|penalty| penalty != Penalty::Warn);
        let warnings = [
            exposing,
            self.of_standing(dossier).filter(|_| severe),
            self.left_public(dossier, &answer.remove, answer.penalty),
        ];
        Ok(planner.finish(warnings.into_iter().flatten().collect()))
    }

    /// Whether the measure is in force, and this moderator's to lift, is for the journal to say.
    pub fn plan_lifting(
        &self,
        community: CommunityId,
        dossier: &Dossier,
        lifting: &Lifting,
        now: Time,
    ) -> Result<AnyPlanned> {
        let mut planner = Planner::new(self, community, dossier, now);
        planner.measure(lifting.measure(), "lift that")?;
        Ok(planner.finish(Vec::new()))
    }
}

impl<'a> Planner<'a> {
    /// The penalty goes first: it stops further posts, and a platform may warn only about a post that still stands.
    /// The locks come next, since a removed topic cannot be locked. A message by itself goes last, so that it holds
    /// nothing up.
    fn answer(&mut self, answer: &Answer, threads: &[Thread]) -> Result<()> {
        let removed = self.to_remove(answer)?;
        let (rule, reason) = (self.rule_of(answer)?, typed(&answer.reason, "The reason", MAX_REASON_CHARS)?);
        let letter = Letter {
            penalty: answer.penalty,
            lasts: self.length_of(answer)?,
            removed: removed.iter().map(|judged| judged.post).collect(),
            rule: rule.as_ref().map(|rule| rule.text.as_str()),
            words: &reason,
        };
        if answer.quiet && !reason.is_empty() {
            return invalid(
                "A reason goes to the person, so it cannot be given when nothing is written to them",
            );
        }
        let tells = !answer.quiet && self.rules.reaches(&self.before.account, answer.penalty);
        if let Some(penalty) = answer.penalty {
            let text = match tells {
                true => self.rules.letter(self.before, &letter),
                false if answer.quiet => String::new(),
                false => self.rules.grounds(&letter),
            };
            if penalty == Penalty::Warn && (answer.quiet || self.rules.grounds(&letter).is_empty()) {
                return invalid("A warning needs a reason or a rule, or it tells them nothing");
            }
            let about = (letter.removed.iter().copied().chain(self.rules.posts_to_answer(self.before)))
                .find(|post| post.presence == Presence::Public && !post.has(PostSign::Unremovable));
            let cites = Citation { report: answer.cite.clone(), post: about.map(|post| post.id.clone()) };
            let shown = self.file(answer, rule.as_ref())?;
            self.penalise(penalty, letter.lasts.flatten(), text)?;
            if let Some(step) = self.steps.last_mut() {
                step.cites = Some(cites);
                step.side_effects.splice(..0, shown);
            }
        } else if !tells && !reason.is_empty() {
            return invalid("Without a sanction there is no way to get a reason to them from here");
        }
        self.lock(answer, threads)?;
        for judged in &removed {
            let (post, from) = (judged.post.id.clone(), judged.post.ruling);
            self.mark(Measure::RuleBreach { post, from });
            self.remove(judged, false);
        }
        self.resolve_reports(true, |_| true);
        if tells && answer.penalty.is_none() && !letter.says_nothing() {
            self.push(Action::SendMessage { message: self.rules.letter_as_message(self.before, &letter) });
        }
        Ok(())
    }

    /// In the order of writing, each once, and without those that are gone already.
    fn to_remove(&self, answer: &Answer) -> Result<Vec<Judged<'a>>> {
        if !answer.remove.is_empty() && !self.rules.capabilities.can(StepKind::RemovePost) {
            return Err(self.unsupported("remove a single post").into());
        }
        let wanted: BTreeSet<_> = answer.remove.iter().collect();
        let mut posts =
            wanted.into_iter().map(|id| self.post(id)).collect::<std::result::Result<Vec<_>, _>>()?;
        if posts.iter().any(|judged| judged.post.has(PostSign::Unremovable)) {
            return Err(self.unsupported("remove a private message").into());
        }
        posts.retain(can_be_removed);
        posts.sort_by_key(|judged| judged.post.position());
        Ok(posts)
    }

    /// A typed rule has no id.
    fn rule_of(&self, answer: &Answer) -> Result<Option<HouseRule>> {
        let listed = &self.rules.powers().house_rules;
        match &answer.rule {
            None => Ok(None),
            Some(BrokenRule::Typed(text)) => {
                let text = typed(text, "The rule", MAX_RULE_CHARS)?;
                Ok((!text.is_empty()).then(|| HouseRule::new("", text)))
            }
            Some(BrokenRule::Listed(id)) => match listed.iter().find(|rule| rule.id == *id) {
                Some(rule) => Ok(Some(rule.clone())),
                None => invalid(format!("{} lists no rule with the id {id}", self.rules.community)),
            },
        }
    }

    /// As [`Letter::lasts`].
    fn length_of(&self, answer: &Answer) -> Result<Option<Option<u32>>> {
        let ability = answer.penalty.and_then(|penalty| self.rules.penalty_ability(penalty));
        match (answer.length, ability.is_some_and(|ability| ability.timed)) {
            (Length::Usual | Length::NoEnd, false) => Ok(None),
            (Length::Days(_), false) => Err(self.unsupported("give that a length").into()),
            (Length::Usual, true) => Ok(Some(Some(self.rules.policy.reports.sanction_days))),
            (Length::Days(days @ 1..=MAX_DAYS), true) => Ok(Some(Some(days))),
            (Length::Days(_), true) => invalid(format!("A sanction lasts 1 to {MAX_DAYS} days")),
            (Length::NoEnd, true) if self.rules.powers().open_ended => Ok(Some(None)),
            (Length::NoEnd, true) => Err(self.unsupported("impose that with no end").into()),
        }
    }

    /// The server repeats a cited report's reason to the person, so it is made the moderator's first. Returns what
    /// they are then shown.
    fn file(&mut self, answer: &Answer, rule: Option<&HouseRule>) -> Result<Option<String>> {
        let (account, powers) = (&self.before.account, self.rules.powers());
        let Some(id) = &answer.cite else {
            let told = powers.cites_reports && account.local;
            return Ok(told.then(|| Citation::NO_REPORT.to_owned()));
        };
        if !powers.cites_reports {
            return Err(self.unsupported("cite a report").into());
        }
        let Some(report) = self.before.open_reports().find(|report| report.id == *id) else {
            return invalid(format!("{} has no open report with the id {id}", account.name()));
        };
        let mut filing = report.filing();
        let wanted = rule.map(|rule| match rule.id.is_empty() {
            true => Filing::new(OTHER, Vec::new()),
            false => Filing::new(Report::VIOLATION, vec![rule.clone()]),
        });
        if let Some(to) = wanted.filter(|to| !to.is_like(&filing) && powers.can(MeasureKind::FileReport)) {
            let from = std::mem::replace(&mut filing, to.clone());
            self.measure(Measure::FileReport { report: id.clone(), from, to }, "file a report")?;
        }
        let posts = count(report.posts.len(), "reported post");
        Ok(Some(match filing.category.as_str() {
            _ if !account.local => "It cites the report, which only this server's moderators see.".to_owned(),
            OTHER | Report::UNSPECIFIED => {
                format!("They are shown {posts}, but not who reported or what they said.")
            }
            _ => format!(
                "They are shown {posts} and the reason {}, but not who reported or what they said.",
                filing.in_words()
            ),
        }))
    }

    /// It adds exactly one step.
    fn penalise(&mut self, penalty: Penalty, days: Option<u32>, text: String) -> Result<()> {
        let account = &self.before.account;
        let verb = self.rules.penalty_name(penalty).to_lowercase();
        if account.is_applicant() {
            return invalid(format!("{} has not joined yet. Reject the sign-up instead", account.name()));
        }
        if account.is_under(penalty, self.now) {
            return invalid(format!("That is in force on {} already", account.name()));
        }
        if penalty.is_for_members() && !account.local {
            return Err(self.unsupported(&format!("{verb} an account on another server")).into());
        }
        match (penalty, penalty.sanction()) {
            (_, Some(kind)) => return Ok(self.sanction_for(kind, days, &text)?),
            (Penalty::Freeze, _) => self.measure(Measure::Freeze { text }, "freeze an account")?,
            _ => self.measure(Measure::MarkSensitive { text }, "mark an account as sensitive")?,
        }
        let closes = self.rules.penalty_ability(penalty).is_some_and(|ability| ability.closes_reports);
        if let Some(step) = self.steps.last_mut().filter(|_| closes) {
            step.side_effects.extend(reports_closed(self.before, None));
        }
        Ok(())
    }

    fn lock(&mut self, answer: &Answer, threads: &[Thread]) -> Result<()> {
        for id in answer.lock_threads.iter().collect::<BTreeSet<_>>() {
            if self.before.posts.iter().all(|post| post.thread != *id) {
                return invalid(format!(
                    "{} has no post in a thread with the id {id}",
                    self.before.account.name()
                ));
            }
            if !threads.iter().any(|thread| thread.id == *id && thread.closed) {
                self.measure(Measure::LockThread { thread: id.clone() }, "lock a thread")?;
            }
        }
        for id in answer.lock_replies.iter().collect::<BTreeSet<_>>() {
            let post = self.post(id)?.post;
            if post.kind == PostKind::Topic || post.has(PostSign::DirectMessage) {
                return invalid(format!("The post {id} is no comment. Lock its thread instead"));
            }
            if !post.has(PostSign::RepliesLocked) {
                self.measure(Measure::LockReplies { post: id.clone() }, "lock the replies to a post")?;
            }
        }
        Ok(())
    }
}
