use super::*;
use crate::model::*;
use crate::outcome::Outcome;
use crate::policy::{Policy, ReportRule};
use crate::rules::Rules;
use crate::verdict::Status;
use chrono::TimeDelta;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use proptest::{bool::weighted, collection::vec, option};
use std::collections::BTreeSet;

const DAY: i64 = 86_400;

fn at(seconds: i64) -> Time {
    Time::UNIX_EPOCH + TimeDelta::days(20_000) + TimeDelta::seconds(seconds)
}

fn reputation() -> impl Strategy<Value = f64> {
    prop_oneof![
        select(&[-200.0, 0.0, 9.0, 9.5, 10.0, 11.0, 2000.0]),
        (-30..60).prop_map(|n| f64::from(n) / 2.0)
    ]
}

prop_compose! {
    fn account()(
        flags in [weighted(0.08); 5], verified in [weighted(0.4); 3],
        dated in weighted(0.9), reputation in option::weighted(0.85, reputation()),
        approval in select(vec![Approval::Approved, Approval::Spammer]), arrived_decided in weighted(0.15),
        marked in option::of(select(vec![Approval::Approved, Approval::Spammer, Approval::Unapproved])),
        marked_verified in option::weighted(0.2, any::<bool>()),
        followers in select(vec![Followers::Count(0), Followers::Count(0), Followers::Count(2), Followers::NoneSeen]),
        dealings in option::weighted(0.9, weighted(0.1)),
    ) -> Account {
        Account {
            unknown: flags[0], moderator: flags[1], verified: flags[2], approved_submitter: flags[3],
            suspended_at_home: flags[4], email_verified: verified[0], phone_verified: verified[1],
            local: verified[2], created_at: dated.then(|| at(0)), reputation, followers, dealings,
            approval: if arrived_decided { approval } else { Approval::Unapproved },
            marks: Marks { approval: marked, verified: marked_verified, ..Marks::default() },
            ..Account::default()
        }
    }
}

prop_compose! {
    fn post()(
        age in option::weighted(0.9, prop_oneof![-DAY..12 * DAY, select(&[7 * DAY - 1, 7 * DAY, 8 * DAY, 400 * DAY])]),
        flags in [weighted(0.2); 3], reputation_then in option::of(reputation()),
        label in option::of(select(vec![Label::Spam, Label::Ok])),
        ruling in option::weighted(0.2, select(vec![Ruling::Approved, Ruling::Held, Ruling::Rejected])),
        presence in select(vec![Presence::Public, Presence::Held, Presence::Removed]),
        content in select(&["buy cheap watches here", "hello", "hello"]),
    ) -> Post {
        Post {
            kind: if flags[0] { PostKind::Topic } else { PostKind::Comment }, history: flags[1], released: flags[2],
            created_at: age.map(at), reputation_then, label, ruling, presence, content: content.into(),
            ..Post::default()
        }
    }
}

prop_compose! {
    fn policy()(
        on in [weighted(0.85); 2], off in [weighted(0.2); 6], min_reputation in reputation(),
        days in prop_oneof![select(&[0.0, 7.0, 8.0, 500.0]), 0.0..12.0],
        floor in 1..4_u32, rules in vec((1..4_u32, 0..3_u32, 0..5_u32), 0..3),
    ) -> Policy {
        let mut policy = Policy::default();
        let gate = &mut policy.gate;
        (gate.enabled, gate.check_reputation, gate.exempt_comments) = (on[0], on[1], off[0]);
        (gate.trust_email_verified, gate.trust_phone_verified) = (off[1], off[2]);
        (gate.min_account_age_days, gate.min_reputation) = (days, min_reputation);
        policy.approval.enabled = off[3];
        policy.autopilot.accept_none_seen = off[4];
        policy.reports.protect_local = !off[5];
        policy.reports.min_reporters = floor;
        policy.reports.phrases = vec!["buy cheap watches".into()];
        policy.reports.rules = rules.into_iter()
            .map(|(reporters, local_reporters, same_posts)| ReportRule { reporters, local_reporters, same_posts })
            .collect();
        policy
    }
}

fn history() -> impl Strategy<Value = Vec<Dossier>> {
    let reports = vec((0..5_u8, any::<bool>(), select(&["spam", "spam", "unspecified", "rude"])), 0..6);
    vec((account(), vec(post(), 0..8), reports), 0..25).prop_map(|people| {
        let mut sequences = 1..;
        let dossier = |((account, mut posts, reports), number): ((Account, Vec<Post>, Vec<_>), u32)| {
            let mut dossier = Dossier::of(Account { id: format!("a{number}").into(), ..account });
            for (post, sequence) in posts.iter_mut().zip(&mut sequences) {
                (post.id, post.sequence) = (format!("p{sequence}").into(), sequence);
            }
            for (by, resolved, category) in reports {
                let reporter = Account { local: by < 3, ..Account::new(format!("r{by}")) };
                dossier.reports.push(Report {
                    reporter: reporter.id.clone(),
                    target: dossier.account.id.clone(),
                    category: String::from(category),
                    posts: posts.iter().map(|post| post.id.clone()).collect(),
                    resolved,
                    ..Report::default()
                });
                dossier.reporters.insert(reporter.id.clone(), reporter);
            }
            Dossier { posts, ..dossier }
        };
        people.into_iter().zip(0..).map(dossier).collect()
    })
}

fn each_post(history: &[Dossier]) -> impl Iterator<Item = (&Post, &Account)> {
    history.iter().flat_map(|dossier| dossier.posts.iter().map(|post| (post, &dossier.account)))
}

fn index(history: &[Dossier]) -> PostIndex {
    let mut indexer = Indexer::default();
    each_post(history).for_each(|(post, author)| indexer.add(post, author, truth(post, author, false)));
    indexer.finish()
}

/// The real rules, on the post and its author with everything that came later taken off.
fn judged_singly(rules: &Rules, post: &Post, author: &Account) -> Status {
    let author = Account {
        marks: Marks::default(),
        reputation: post.reputation_then.or(author.reputation),
        approval: if post.history || post.released { Approval::Unapproved } else { author.approval },
        ..author.clone()
    };
    let post = Post { ruling: None, presence: Presence::Public, history: false, ..post.clone() };
    rules.judge(&post, &author).status
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 128, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn the_backtest_equals_judging_each_post_singly(history in history(), policy in policy()) {
        let rules = Rules::local(policy.clone());
        let (mut all, mut held, mut pending) = (ByTruth::default(), ByTruth::default(), 0);
        let mut cases = BTreeSet::new();
        for (post, author) in each_post(&history) {
            let status = judged_singly(&rules, post, author);
            all.add(truth(post, author, false), 1);
            held.add(truth(post, author, false), (status == Status::Held).into());
            pending += u32::from(status == Status::PendingReview);
            cases.extend(matches!(status, Status::Held | Status::PendingReview).then_some(&author.id));
        }
        let Trial { counts, age, reputation } = index(&history).trial(&policy);
        prop_assert_eq!(counts, Counts {
            posts: all.total(), held: held.total(), spam_caught: held.spam, spam_missed: all.spam - held.spam,
            ok_held: held.ok, ok_passed: all.ok - held.ok, unknown_truth: all.unknown, pending_review: pending,
            reviews: cases.len() as u32, ..counts
        });
        for histogram in [age, reputation] {
            let binned: u32 = histogram.bins.iter().map(|bin| bin.posts.total()).sum();
            prop_assert_eq!(binned + histogram.missing + counts.beyond_policy, counts.posts);
        }
    }

    #[test]
    fn the_changes_are_the_posts_that_only_one_policy_holds(history in history(), from in policy(), to in policy()) {
        let (before, after) = (Rules::local(from.clone()), Rules::local(to.clone()));
        let expected: BTreeSet<_> = each_post(&history).filter_map(|(post, author)| {
            let [was, is] = [&before, &after].map(|rules| judged_singly(rules, post, author) == Status::Held);
            (was != is).then(|| (post.sequence, author.id.clone(), is))
        }).collect();
        let changes = index(&history).changes(&from, &to, usize::MAX);
        prop_assert_eq!(changes.newly_held.total() as usize, expected.iter().filter(|change| change.2).count());
        prop_assert_eq!(changes.accounts as usize, expected.iter().map(|c| &c.1).collect::<BTreeSet<_>>().len());
        let listed: BTreeSet<_> = changes.examples.into_iter().map(|c| (c.sequence, c.author, c.held)).collect();
        prop_assert_eq!(listed, expected);
    }

    #[test]
    fn each_point_of_the_curve_is_what_its_setting_does(history in history(), policy in policy()) {
        let index = index(&history);
        let curve = index.curve(&policy);
        for setting in &curve {
            let counts = index.trial(&setting.applied_to(&policy)).counts;
            prop_assert_eq!((counts.spam_caught, counts.ok_held), (setting.spam_caught, setting.ok_held));
        }
        for min_account_age_days in scale::AGE_DAYS {
            let rival = Setting { min_account_age_days, ..curve[curve.len() / 2] };
            let rival = index.trial(&rival.applied_to(&policy)).counts;
            prop_assert!(curve.iter().any(|s| s.spam_caught >= rival.spam_caught && s.ok_held <= rival.ok_held));
        }
    }

    #[test]
    fn the_report_backtest_equals_assessing_each_account_singly(history in history(), policy in policy()) {
        let rules = Rules::local(policy.clone());
        let mut index = ReportIndex::new(&rules);
        let mut outcomes = Vec::new();
        for mut dossier in history {
            index.add(dossier.clone(), false);
            dossier.account.marks = Marks::default();
            dossier.reports.iter_mut().for_each(|report| report.resolved = false);
            outcomes.extend(rules.assess(&dossier).map(|assessment| assessment.outcome));
        }
        let trial = index.trial(&policy.reports);
        let with = |outcome| outcomes.iter().filter(|other| **other == outcome).count() as u32;
        prop_assert_eq!(trial.reported.total() as usize, outcomes.len());
        prop_assert_eq!((trial.suspended.total(), trial.protected), (with(Outcome::Suspend), with(Outcome::Protected)));
    }
}

#[test]
fn the_autopilots_own_mark_is_never_truth() {
    let marks = Marks { approval: Some(Approval::Spammer), ..Marks::default() };
    let author = Account { marks, ..Account::new("a") };
    assert_eq!(truth(&Post::default(), &author, false), Some(Label::Spam));
    assert_eq!(truth(&Post::default(), &author, true), None);
}

#[test]
fn a_label_outranks_a_ruling_which_outranks_a_decision_on_the_author() {
    let marks = Marks { approval: Some(Approval::Approved), ..Marks::default() };
    let author = Account { marks, ..Account::new("a") };
    let rejected = Post { ruling: Some(Ruling::Rejected), ..Post::default() };
    assert_eq!(truth(&rejected, &author, false), Some(Label::Spam));
    assert_eq!(truth(&Post { label: Some(Label::Ok), ..rejected }, &author, false), Some(Label::Ok));
    let held = Post { ruling: Some(Ruling::Held), ..Post::default() };
    assert_eq!(truth(&held, &Account::new("b"), false), None);
}

/// Posts by one author, as how many, at what age in days, and with what label.
fn labelled(groups: &[(u32, i64, Label)]) -> PostIndex {
    let author = Account { created_at: Some(at(0)), ..Account::new("a") };
    let mut indexer = Indexer::default();
    for &(posts, days, label) in groups {
        let post = Post { created_at: Some(at(days * DAY)), ..Post::default() };
        (0..posts).for_each(|_| indexer.add(&post, &author, Some(label)));
    }
    indexer.finish()
}

#[test]
fn the_suggestion_is_the_gentlest_setting_that_catches_most_within_the_limit() {
    let index =
        labelled(&[(20, 1, Label::Spam), (2, 3, Label::Ok), (5, 4, Label::Spam), (98, 50, Label::Ok)]);
    let curve = index.curve(&Policy::default());
    let days = |percent| match index.suggest(&curve, percent) {
        Suggestion::Best { setting } => (setting.min_account_age_days, setting.spam_caught),
        other => panic!("{other:?}"),
    };
    assert_eq!([days(0.0), days(1.9), days(2.0), days(100.0)], [(2.0, 20), (2.0, 20), (5.0, 25), (5.0, 25)]);
}

#[test]
fn nothing_is_suggested_from_too_little_history_or_beyond_the_limit() {
    let suggestion = |index: PostIndex| index.suggest(&index.curve(&Policy::default()), 1.0);
    let thin = labelled(&[(19, 1, Label::Spam), (500, 50, Label::Ok)]);
    assert!(matches!(suggestion(thin), Suggestion::TooLittleHistory { spam: 19, .. }));
    let mixed = labelled(&[(50, 1, Label::Spam), (50, 1, Label::Ok)]);
    assert_eq!(suggestion(mixed), Suggestion::NothingWithinLimit);
}

#[test]
fn an_appeal_is_late_only_after_the_whole_window() {
    let rules = Rules::local(Policy::default());
    let mut index = ReportIndex::new(&rules);
    for (seconds, state) in [(3 * DAY, AppealState::Granted), (3 * DAY + 1, AppealState::Granted)] {
        let appeal = Appeal {
            id: "1".into(),
            account: "a".into(),
            text: String::new(),
            created_at: at(seconds),
            state,
        };
        let account = Account { told_at: Some(at(0)), ..Account::new("a") };
        index.add(Dossier { appeals: vec![appeal], ..Dossier::of(account) }, false);
    }
    assert_eq!(
        index.appeals(&rules.policy.appeals),
        AppealCounts { appeals: 2, late: 1, late_but_granted: 1 }
    );
}

#[test]
fn a_phrase_finds_its_disguises_and_lists_good_posts_first() {
    let post = |sequence, content: &str| Post { sequence, content: content.into(), ..Post::default() };
    let disguised = post(1, "Hurry: ＣＬＡＩＭ y<b>our</b> prіze today, claim your prize");
    let mut index = PhraseIndex::default();
    index.add(&disguised, Some(Label::Spam));
    index.add(&post(2, "Claim your prize at the raffle desk"), Some(Label::Ok));
    index.add(&post(3, "Claim your coat"), None);
    let expected = ByTruth { spam: 1, ok: 1, unknown: 0 };
    assert_eq!(
        index.matches("claim your prize", 5),
        (expected, vec![(2, Some(Label::Ok)), (1, Some(Label::Spam))])
    );
    assert_eq!(index.tally(&["claim your prize".into(), "claim your prize at".into()])[0], expected);
    let Highlight { before, found, .. } = Highlight::of(&disguised, "claim your prize");
    assert_eq!((&*before, &*found), ("Hurry: ", "ＣＬＡＩＭ your prіze"));
}

#[test]
fn a_phrase_is_counted_only_where_it_would_be_evidence() {
    let texts = [
        "ᴄ.ʟ.ᴀ.ɪ.ᴍ your prize",
        "<a href=\"https://x.example/claim-your-prize\">Beans</a>",
        "Reclaim your prizes",
        "It said “claim your prize”",
    ];
    let posts = texts.map(|content| Post { content: content.into(), ..Post::default() });
    let mut index = PhraseIndex::default();
    posts.iter().zip(1..).for_each(|(post, sequence)| index.add(&Post { sequence, ..post.clone() }, None));
    assert_eq!(index.matches("claim your prize", 5).1, [(2, None), (1, None)]);
    assert_eq!(index.tally(&["claim your prize".into()])[0].unknown, 2);
    let found = |post| Highlight::of(post, "claim your prize").found;
    assert_eq!([found(&posts[0]), found(&posts[1])], ["ᴄ.ʟ.ᴀ.ɪ.ᴍ your prize", "claim-your-prize"]);
}
