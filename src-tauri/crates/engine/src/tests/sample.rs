//! Accounts, posts and platforms for the tests to vary.

use crate::capabilities::{Ability, Capabilities, Hold, Markup};
use crate::model::{
    Account, Appeal, AppealState, Dossier, Followers, Post, Presence, Report, Sanction, SanctionKind, SignUp,
    Time,
};
use crate::plan::{Intent, Planned, StepKind};
use crate::policy::Policy;
use crate::rules::Rules;
use proptest::test_runner::{Config, RngSeed};

pub const HOUR: i64 = 3_600;
pub const DAY: i64 = 24 * HOUR;

/// Seconds from the moment that the tests call now: 21 September 2026, 12:00 UTC.
pub fn at(seconds: i64) -> Time {
    Time::from_timestamp(1_789_992_000 + seconds, 0).unwrap()
}

/// The same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn member(age_seconds: i64, reputation: f64) -> Account {
    Account { created_at: Some(at(-age_seconds)), reputation: Some(reputation), ..Account::new("ada") }
}

pub fn regular() -> Account {
    member(400 * DAY, 50.0)
}

pub fn newcomer() -> Account {
    member(DAY, 0.0)
}

pub fn applicant() -> Account {
    Account { sign_up: Some(SignUp { pending: true, reason: String::new() }), ..newcomer() }
}

/// Remote, and known to have no followers or dealings here.
pub fn stranger() -> Account {
    Account { local: false, followers: Followers::Count(0), dealings: Some(false), ..regular() }
}

pub fn under(kind: SanctionKind, ours: bool) -> Account {
    Account { sanctions: Some(vec![Sanction { kind, until: None, ours }]), ..stranger() }
}

/// A comment by `ada`, written now.
pub fn post(id: &str) -> Post {
    let (author, thread) = ("ada".into(), "beans".into());
    Post {
        id: id.into(),
        author,
        thread,
        created_at: Some(at(0)),
        content: format!("Words of {id}"),
        ..Post::default()
    }
}

pub fn placed(id: &str, presence: Presence) -> Post {
    Post { presence, ..post(id) }
}

pub fn saying(content: &str) -> Post {
    Post { content: content.into(), ..post("p") }
}

pub fn dossier(account: Account, posts: impl Into<Vec<Post>>) -> Dossier {
    Dossier { posts: posts.into(), ..Dossier::of(account) }
}

/// Adds a report of all the account's posts. A reporter whose name starts with `far` is remote.
pub fn reported(mut dossier: Dossier, by: &[(&str, &str)]) -> Dossier {
    for &(reporter, category) in by {
        dossier.reports.push(Report {
            id: format!("r{}", dossier.reports.len()).into(),
            reporter: reporter.into(),
            target: dossier.account.id.clone(),
            category: category.into(),
            posts: dossier.posts.iter().map(|post| post.id.clone()).collect(),
            created_at: Some(at(0)),
            ..Report::default()
        });
        let account = Account { local: !reporter.starts_with("far"), ..Account::new(reporter) };
        dossier.reporters.insert(reporter.into(), account);
    }
    dossier
}

pub fn repeating(account: Account, times: usize) -> Dossier {
    let copy = |n| Post { id: format!("p{n}").into(), ..saying("Double your coins today") };
    dossier(account, (0..times).map(copy).collect::<Vec<_>>())
}

/// Three members have reported three equal posts, which meets a default rule.
pub fn plain_spam(account: Account) -> Dossier {
    reported(repeating(account, 3), &[("bo", "spam"), ("cy", "spam"), ("di", "spam")])
}

pub fn appealing(mut dossier: Dossier, seconds: i64) -> Dossier {
    let (id, account) = ("x".into(), dossier.account.id.clone());
    dossier.appeals.push(Appeal {
        id,
        account,
        text: "Please".into(),
        created_at: at(seconds),
        state: AppealState::Open,
    });
    dossier
}

pub fn policy(settings: &[&str]) -> Policy {
    settings.iter().fold(Policy::default(), |policy, setting| policy.with_setting(setting).unwrap())
}

pub fn on(capabilities: Capabilities, settings: &[&str]) -> Rules {
    Rules::new("Garden", policy(settings), capabilities, &[])
}

pub fn local(settings: &[&str]) -> Rules {
    on(Capabilities::local(), settings)
}

/// Hides posts after they are published, and bans for a time.
pub fn forum() -> Capabilities {
    let mut abilities = Capabilities::local().abilities;
    abilities.retain(|ability| !matches!(ability.kind, StepKind::SendMessage | StepKind::WithdrawMessage));
    abilities.extend(
        [StepKind::SendMessage, StepKind::ApproveSignUp, StepKind::RejectSignUp].map(Ability::irreversible),
    );
    abilities
        .extend([Ability::reversible(StepKind::Ban).timed(), Ability::reversible(StepKind::LiftSanction)]);
    Capabilities {
        platform: "Forum".into(),
        hold: Hold::AfterPublication,
        abilities,
        spam_sanction: Some(SanctionKind::Ban),
        markup: Markup::Spoiler,
        attach_recent_days: Some(7),
        hold_expires_days: Some(30),
        ..Capabilities::default()
    }
}

/// Cannot hide a post, and suspends. `suspension` says whether that can be undone.
pub fn microblog(suspension: fn(StepKind) -> Ability) -> Capabilities {
    use StepKind::*;
    let others =
        [ResolveReport, ReopenReport, ClaimReport, UnclaimReport, LiftSanction].map(Ability::reversible);
    Capabilities {
        platform: "Microblog".into(),
        hold: Hold::FlagOnly,
        abilities: others
            .into_iter()
            .chain([suspension(Suspend).closing_reports(), Ability::irreversible(Warn)])
            .collect(),
        spam_sanction: Some(SanctionKind::Suspend),
        markup: Markup::Plain,
        members_are_local: true,
        ..Capabilities::default()
    }
}

pub fn plan(rules: &Rules, dossier: &Dossier, intent: Intent) -> Planned {
    rules.plan(1.into(), dossier, &intent, at(0)).unwrap()
}

/// A post's verdict as `status: reason reason`.
pub fn verdict(rules: &Rules, post: &Post, author: &Account) -> String {
    let verdict = rules.judge(post, author);
    coded(verdict.status, verdict.reasons.iter().map(|reason| reason.code()))
}

pub fn coded<'a>(result: impl serde::Serialize, codes: impl Iterator<Item = &'a str>) -> String {
    let result = serde_json::to_value(result).unwrap();
    let text = format!("{}: {}", result.as_str().unwrap(), codes.collect::<Vec<_>>().join(" "));
    text.trim_end_matches([':', ' ']).to_owned()
}
