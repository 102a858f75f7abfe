//! What an answer can hold for this platform, role and account, and what it starts as.

use super::{Answer, BrokenRule, MeasureKind, Penalty, PlanError, StepKind};
use crate::model::{
    Dossier, HouseRule, Post, PostId, PostKind, PostSign, Report, ReportId, ReportSign, Thread, Time, Version,
};
use crate::rules::Rules;
use crate::text;
use crate::verdict::Judged;
use serde::Serialize;
use ts_rs::TS;

/// Offered beside the posts of the case.
const OTHER_POSTS: usize = 3;
const EXCERPT_CHARS: usize = 160;
const LENGTHS: [u32; 6] = [1, 3, 7, 30, 90, 365];

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct AnswerOptions {
    pub name: String,
    /// The posts that can be removed, reported ones first.
    pub posts: Vec<PostOption>,
    /// Why none can be, if that is the platform's doing.
    pub no_removal: Option<String>,
    pub penalties: Vec<PenaltyOption>,
    /// In days, for a penalty that ends by itself.
    pub lengths: Vec<u32>,
    pub usual_days: u32,
    /// Such a penalty can also have no end.
    pub open_ended: bool,
    pub lock_threads: Vec<LockOption>,
    pub lock_replies: Vec<LockOption>,
    pub rules: Vec<HouseRule>,
    /// Empty where a penalty cites no report.
    pub reports: Vec<CitableReport>,
    /// They can be written to without a penalty.
    pub can_write: bool,
    pub suggested: Answer,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct PostOption {
    pub id: PostId,
    /// Plain text.
    pub excerpt: String,
    pub reported: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct PenaltyOption {
    pub penalty: Penalty,
    /// As the platform calls it.
    pub label: String,
    /// It ends by itself.
    pub timed: bool,
    /// The words that go with it get to the person. Otherwise they are only kept on the server.
    pub tells: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct LockOption {
    /// Of the thread or the post.
    pub id: String,
    /// Plain text.
    pub excerpt: String,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct CitableReport {
    pub id: ReportId,
    pub label: String,
    /// Its posts could tell the person who made it.
    pub exposes_reporter: bool,
}

pub(super) fn can_be_removed(judged: &Judged) -> bool {
    let is_there = !judged.presence.is_gone() || judged.is_waiting() || judged.post.has(PostSign::CanReturn);
    is_there && !judged.post.has(PostSign::Unremovable)
}

/// Few could have reported a post that few could read. A post that Anteroom does not have may be such a one.
pub(super) fn exposes_reporter(dossier: &Dossier, report: &Report) -> bool {
    let for_few = |post: &Post| post.private || post.has(PostSign::DirectMessage);
    report.has(ReportSign::EvidenceOnServer)
        || report.posts.iter().any(|id| dossier.post(id).is_none_or(for_few))
}

impl Dossier {
    /// A post of theirs on one line. If it was edited after it was reported, the words are the reported ones.
    pub fn excerpt_of(&self, post: &Post, limit: usize) -> String {
        let report = self.open_reports().find(|report| report.posts.contains(&post.id));
        let then = report.map(|report| report.as_reported(post));
        let (words, edited) = match then.filter(|then| !then.says_the_same_as(&Version::of(post))) {
            Some(Version { title, content, format, link, .. }) => {
                (text::plain(&Post { title, content, format, link, ..Post::default() }), " (edited since)")
            }
            None => (text::plain(post), ""),
        };
        match text::one_line(&words, limit) {
            none if none.is_empty() => format!("A post with no words{edited}"),
            words => format!("{words}{edited}"),
        }
    }
}

impl Rules {
    /// The posts that an answer is about: the reported ones, or else the waiting ones, or else the latest.
    pub fn posts_to_answer<'a>(&'a self, dossier: &'a Dossier) -> Vec<&'a Post> {
        let those = |test: &dyn Fn(&Judged) -> bool| {
            let posts: Vec<_> =
                self.judge_all(dossier).filter(|judged| test(judged)).map(|it| it.post).collect();
            (!posts.is_empty()).then_some(posts)
        };
        (those(&|judged| dossier.is_reported(&judged.post.id)))
            .or_else(|| those(&|judged| judged.is_waiting()))
            .unwrap_or_else(|| dossier.posts.last().into_iter().collect())
    }

    pub fn penalties(&self, dossier: &Dossier, now: Time) -> Vec<PenaltyOption> {
        let account = &dossier.account;
        let possible = |penalty: &&Penalty| {
            !account.moderator
                && !account.is_applicant()
                && (account.local || !penalty.is_for_members())
                && !account.is_under(**penalty, now)
        };
        let option = |&penalty: &Penalty| {
            Some(PenaltyOption {
                penalty,
                label: self.penalty_name(penalty).to_owned(),
                timed: self.penalty_ability(penalty)?.timed,
                tells: self.reaches(account, Some(penalty)),
            })
        };
        Penalty::ALL.iter().filter(possible).filter_map(option).collect()
    }

    /// `threads` are those of [`Rules::posts_to_answer`], as they stand once the unsent steps are done.
    pub fn answer_options(
        &self,
        dossier: &Dossier,
        threads: &[Thread],
        now: Time,
    ) -> Result<AnswerOptions, PlanError> {
        let (account, powers) = (&dossier.account, self.powers());
        if account.moderator {
            return Err(PlanError::Moderator(account.name().to_owned()));
        }
        let removes = self.capabilities.can(StepKind::RemovePost);
        let usual_days = self.policy.reports.sanction_days;
        let mut lengths = [&LENGTHS[..], &[usual_days]].concat();
        lengths.sort_unstable();
        lengths.dedup();
        let mut about = self.posts_to_answer(dossier);
        about.retain(|post| !post.private && !post.has(PostSign::DirectMessage));
        let lock_thread = |thread: &Thread| {
            let post = about.iter().find(|post| post.thread == thread.id)?;
            let title = thread.title.as_deref().map(|title| text::one_line(title, EXCERPT_CHARS));
            (!thread.closed && powers.can(MeasureKind::LockThread)).then(|| LockOption {
                id: thread.id.0.clone(),
                excerpt: title.unwrap_or_else(|| dossier.excerpt_of(post, EXCERPT_CHARS)),
            })
        };
        let lock_replies = |post: &&Post| {
            let open = post.kind == PostKind::Comment && !post.has(PostSign::RepliesLocked);
            (open && powers.can(MeasureKind::LockReplies)).then(|| LockOption {
                id: post.id.0.clone(),
                excerpt: dossier.excerpt_of(post, EXCERPT_CHARS),
            })
        };
        let citable = dossier.open_reports().filter(|_| powers.cites_reports);
        let mut options = AnswerOptions {
            name: account.name().to_owned(),
            posts: if removes { self.removable(dossier) } else { Vec::new() },
            no_removal: (!removes)
                .then(|| format!("{} lets no app remove a single post.", self.capabilities.platform)),
            penalties: self.penalties(dossier, now),
            lengths,
            usual_days,
            open_ended: powers.open_ended,
            lock_threads: threads.iter().filter_map(lock_thread).collect(),
            lock_replies: about.iter().filter_map(lock_replies).collect(),
            rules: powers.house_rules.clone(),
            reports: citable.map(|report| citable_report(dossier, report)).collect(),
            can_write: self.reaches(account, None),
            suggested: Answer::default(),
        };
        options.suggested = self.suggest(dossier, &options);
        Ok(options)
    }

    fn removable(&self, dossier: &Dossier) -> Vec<PostOption> {
        let (mut in_case, others): (Vec<_>, Vec<_>) = (self.judge_all(dossier).filter(can_be_removed))
            .partition(|judged| judged.is_waiting() || dossier.is_reported(&judged.post.id));
        in_case.sort_by_key(|judged| !dossier.is_reported(&judged.post.id));
        let option = |Judged { post, .. }: &Judged| PostOption {
            id: post.id.clone(),
            excerpt: dossier.excerpt_of(post, EXCERPT_CHARS),
            reported: dossier.is_reported(&post.id),
        };
        in_case.iter().chain(others.iter().rev().take(OTHER_POSTS)).map(option).collect()
    }

    /// It takes what was reported, and goes gently on a first complaint about somebody with standing.
    fn suggest(&self, dossier: &Dossier, options: &AnswerOptions) -> Answer {
        let account = &dossier.account;
        let upheld_before =
            dossier.reports.iter().any(|report| report.resolved && report.upheld == Some(true));
        let wanted: &[Penalty] = match dossier.open_reports().next() {
            None => &[],
            _ if !account.sanctions().is_empty() => &[],
            _ if self.standing(account).is_empty() || upheld_before => {
                &[Penalty::Limit, Penalty::Silence, Penalty::Ban]
            }
            _ => &[Penalty::Warn],
        };
        // A community's ban stops no private message, and would tell the sender that its reader reported it.
        let mut reported = dossier.posts.iter().filter(|post| dossier.is_reported(&post.id)).peekable();
        let only_messages = reported.peek().is_some() && reported.all(|post| post.has(PostSign::Unremovable));
        let fits =
            |penalty: &Penalty| wanted.contains(penalty) && !(only_messages && *penalty == Penalty::Ban);
        let listed = |rule: &HouseRule| options.rules.iter().any(|known| known.id == rule.id);
        let rule = dossier.open_reports().flat_map(Report::cited_rules).find(listed);
        let safe =
            |report: &&Report| options.reports.iter().any(|it| it.id == report.id && !it.exposes_reporter);
        let cites_the_rule =
            |report: &&Report| rule.as_ref().is_some_and(|rule| report.cited_rules().contains(rule));
        let cited = dossier.complaints().filter(safe).min_by_key(|report| !cites_the_rule(report));
        Answer {
            remove: options.posts.iter().filter(|post| post.reported).map(|post| post.id.clone()).collect(),
            penalty: options.penalties.iter().map(|option| option.penalty).find(fits),
            cite: cited.map(|report| report.id.clone()),
            rule: rule.map(|rule| BrokenRule::Listed(rule.id)),
            ..Answer::default()
        }
    }
}

fn citable_report(dossier: &Dossier, report: &Report) -> CitableReport {
    let reporter = dossier.reporters.get(&report.reporter).map_or(report.reporter.0.as_str(), |it| it.name());
    let first = report.posts.first().and_then(|id| dossier.post(id));
    let about = first.map(|post| format!(", about “{}”", dossier.excerpt_of(post, 40))).unwrap_or_default();
    CitableReport {
        id: report.id.clone(),
        label: format!("By {reporter}{about}"),
        exposes_reporter: exposes_reporter(dossier, report),
    }
}
