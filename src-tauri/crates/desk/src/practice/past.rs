//! A practice community's earlier months, and the decisions that left nothing of them in the queue.
//!
//! A line of `[threads]` is `title | opening | reply | …`. A reply that starts with `>` answers the one before
//! it, and one that starts with `<` is the opener's answer to it. The first line of `[weekly]` opens a thread
//! every week, and each of the others is one week's answers. None is used twice, or it would look like a wave.

use super::dice::Dice;
use super::{Practice, Source, account};
use anteroom_engine::model::{Account, Approval, Followers, Label, PostId, Report, Time};
use anteroom_engine::plan::Intent;
use anteroom_engine::rules::Rules;
use chrono::TimeDelta;

const WEEKS: i32 = 15;
/// The last days belong to the script.
const QUIET: TimeDelta = TimeDelta::days(6);
const SPAMMERS: i32 = 34;

struct Dealer<'a> {
    practice: &'a mut Practice,
    source: Source,
    dice: Dice,
    /// The first of them moderates.
    regulars: Vec<&'static str>,
    /// Those who have yet to arrive.
    newcomers: Vec<&'static str>,
    /// Each newcomer's account and first post, as places in the batch.
    arrived: Vec<(usize, usize)>,
}

pub(super) fn deal(practice: &mut Practice, source: Source, dice: Dice, now: Time) {
    let span = TimeDelta::weeks(WEEKS.into());
    let start = now - QUIET - span;
    let (regulars, newcomers) = (source.words("regulars"), source.words("newcomers"));
    let mut dealer = Dealer { practice, source, dice, regulars, newcomers, arrived: Vec::new() };
    dealer.seat_regulars(start);
    let threads = source.lines("threads");
    for week in 0..WEEKS {
        let monday = start + TimeDelta::weeks(week.into());
        dealer.weekly(week as usize, monday);
        for line in threads.iter().skip(week as usize).step_by(WEEKS as usize) {
            let at = monday + TimeDelta::minutes(dealer.dice.below(6 * 24 * 60) as i64);
            dealer.thread(line, at);
        }
    }
    dealer.welcome_newcomers();
    let topics = dealer.practice.batch.posts.iter().filter(|post| post.parent.is_none());
    let topics: Vec<_> = topics.filter_map(|post| Some((post.created_at?, post.id.clone()))).collect();
    for number in 0..SPAMMERS {
        // Every third joins the one before it, because spam comes in bursts.
        let slot = number - i32::from(number % 3 == 2) + 1;
        let at = start + span * slot / (SPAMMERS + 1) + dealer.dice.hours(0.0, 30.0);
        dealer.spammer(number, at, &topics);
    }
}

impl Dealer<'_> {
    fn seat_regulars(&mut self, start: Time) {
        for (name, seat) in self.regulars.iter().zip(0..) {
            let approved = self.practice.policy.approval.enabled;
            self.practice.batch.accounts.push(Account {
                moderator: seat == 0,
                approval: if approved { Approval::Approved } else { Approval::Unapproved },
                reputation: self.has_reputation().then_some(self.dice.skewed(14.0, 400.0).round()),
                email_verified: true,
                followers: Followers::Count(2 + self.dice.below(40) as u64),
                dealings: Some(true),
                ..account(name, start - self.dice.hours(200.0, 20_000.0))
            });
        }
    }

    fn has_reputation(&self) -> bool {
        self.practice.policy.gate.check_reputation
    }

    /// Whoever writes the next post: a newcomer with that chance, or else a regular.
    fn author(&mut self, newcomer: f64, at: Time, not: &[&str]) -> &'static str {
        if let Some(name) = self.newcomers.pop_if(|_| self.dice.chance(newcomer)) {
            // Some sign up to ask something, and some have been reading for weeks.
            let lurked = self.dice.chance(0.7);
            let age = if lurked { self.dice.hours(50.0, 1_400.0) } else { self.dice.hours(0.3, 120.0) };
            let reputation = self.dice.skewed(if lurked { 3.0 } else { 1.0 }, 90.0).round();
            let newcomer = Account {
                reputation: self.has_reputation().then_some(reputation),
                email_verified: self.dice.chance(0.9),
                phone_verified: self.dice.chance(0.25),
                ..account(name, at - age)
            };
            let batch = &mut self.practice.batch;
            self.arrived.push((batch.accounts.len(), batch.posts.len()));
            batch.accounts.push(newcomer);
            return name;
        }
        let others: Vec<_> = self.regulars.iter().copied().filter(|name| !not.contains(name)).collect();
        self.dice.pick(&others)
    }

    fn thread(&mut self, line: &str, mut at: Time) {
        let parts: Vec<&str> = line.split('|').map(str::trim).collect();
        let opener = self.author(0.55, at, &[]);
        let topic = self.practice.topic(opener, at, parts[0], parts[1]).id.clone();
        let (mut last, mut speakers) = (topic.clone(), vec![opener]);
        for part in &parts[2..] {
            at += self.dice.hours(0.1, 6.0);
            let author = if part.starts_with('<') { opener } else { self.author(0.06, at, &speakers) };
            let parent = if part.starts_with(['<', '>']) { &last } else { &topic };
            last =
                self.practice.reply(parent, author, at, part.trim_start_matches(['<', '>', ' '])).id.clone();
            speakers.push(author);
        }
    }

    fn weekly(&mut self, week: usize, mut at: Time) {
        let lines = self.source.lines("weekly");
        let (title, opening) = lines[0].split_once('|').expect("a title and an opening");
        let title = title.trim().replace("DATE", &at.format("%-d %B").to_string());
        let opening = self.dice.vary(opening.trim());
        let topic = self.practice.topic(self.regulars[0], at, &title, &opening).id.clone();
        let mut speakers = Vec::new();
        for answer in lines[1 + week].split('|') {
            at += self.dice.hours(0.2, 14.0);
            let author = self.author(0.14, at, &speakers);
            self.practice.reply(&topic, author, at, answer.trim());
            speakers.push(author);
        }
    }

    /// Approves those whom the policy stopped, and labels most of what nobody had to decide on.
    fn welcome_newcomers(&mut self) {
        let rules = Rules::local(self.practice.policy.clone());
        for post in &mut self.practice.batch.posts {
            post.label = self.dice.chance(0.8).then_some(Label::Ok);
        }
        for (account, post) in std::mem::take(&mut self.arrived) {
            let (account, post) = (&self.practice.batch.accounts[account], &self.practice.batch.posts[post]);
            let (id, mut at) = (account.id.clone(), post.created_at.expect("every practice post is dated"));
            let mut intent = Intent::Approve;
            if !rules.judge(post, account).is_waiting() {
                if !self.dice.chance(0.15) {
                    continue;
                }
                at += self.dice.hours(0.5, 9.0);
                let reporter = self.dice.pick(&self.regulars[1..]);
                self.practice.report(reporter, &id.0, at, Report::SPAM, 1);
                intent = Intent::Dismiss;
            } else if self.dice.chance(0.2) {
                at += self.dice.hours(1.0, 30.0);
                self.practice.appeal(&id.0, at, self.dice.pick(&self.source.lines("appeals")));
                intent = Intent::GrantAppeal;
            }
            self.practice.past.push((at + self.dice.hours(0.6, 26.0), id, intent));
        }
    }

    fn spammer(&mut self, number: i32, mut at: Time, topics: &[(Time, PostId)]) {
        let name =
            self.dice.pick(&self.source.words("spammers")).replace('#', &(11 + number * 7).to_string());
        // A few use accounts that were left to ripen, which no age limit stops.
        let ripened = number % 7 == 3;
        let age = if ripened { self.dice.hours(260.0, 2_000.0) } else { self.dice.hours(0.05, 60.0) };
        let reputation = self.dice.skewed(if ripened { 6.0 } else { 0.0 }, if ripened { 40.0 } else { 14.0 });
        let spammer = Account {
            reputation: self.has_reputation().then_some(reputation.round()),
            email_verified: self.dice.chance(0.7),
            followers: Followers::Count(0),
            dealings: Some(false),
            ..account(&name, at - age)
        };
        let mut recent: Vec<_> = topics.iter().filter(|(opened, _)| *opened < at).collect();
        recent.sort_by_key(|(opened, _)| std::cmp::Reverse(*opened));
        let pitch = self.dice.pick(&self.source.lines("spam"));
        let pitch = self.dice.vary(pitch);
        let rules = Rules::local(self.practice.policy.clone());
        let mut stopped = true;
        for (_, topic) in recent.into_iter().take(1 + self.dice.below(if spammer.local { 3 } else { 6 })) {
            at += self.dice.hours(0.02, 0.4);
            stopped &= rules.judge(self.practice.reply(topic, &name, at, &pitch), &spammer).is_waiting();
        }
        if !stopped {
            let first = self.dice.below(6);
            for reporter in self.regulars.iter().skip(1 + first).step_by(2).take(1 + self.dice.below(4)) {
                at += self.dice.hours(0.1, 3.0);
                let category = if reporter.contains('@') { Report::UNSPECIFIED } else { Report::SPAM };
                self.practice.report(reporter, &name, at, category, 6);
            }
        } else if number % 11 == 5 {
            at += self.dice.hours(0.5, 5.0);
            self.practice.appeal(
                &name,
                at,
                "Dear admin, is not spam, is useful information. Kindly restore.",
            );
        }
        self.practice.past.push((at + self.dice.hours(0.3, 20.0), spammer.id.clone(), Intent::Spam));
        self.practice.batch.accounts.push(spammer);
    }
}
