use super::sample::*;
use crate::model::{Account, Approval, Dossier, Followers, Post};

const PHRASE: &str = r#"reports.phrases=["double your coins"]"#;

fn outcome(settings: &[&str], dossier: &Dossier) -> String {
    let assessment = local(settings).assess(dossier).unwrap();
    coded(assessment.outcome, assessment.reasons.iter().map(|ground| ground.code()))
}

fn tally(dossier: &Dossier) -> (u32, u32, u32) {
    let assessment = local(&[]).assess(dossier).unwrap();
    (assessment.reporters, assessment.local_reporters, assessment.same_posts)
}

#[test]
fn each_default_rule_needs_all_three_of_its_numbers() {
    let meets = |reporters: &[&str], posts| {
        let by: Vec<_> = reporters.iter().map(|name| (*name, "spam")).collect();
        outcome(&["reports.min_reporters=1"], &reported(repeating(stranger(), posts), &by))
            == "suspend: rule_matched"
    };
    for (reporters, posts) in [(&["far"][..], 8), (&["bo"], 5), (&["bo", "far"], 4), (&["bo", "cy", "di"], 3)]
    {
        assert!(meets(reporters, posts) && !meets(reporters, posts - 1), "{reporters:?}");
    }
    assert!(!meets(&["far", "farther"], 4) && !meets(&["bo", "cy", "far"], 3));
}

#[test]
fn reporters_count_once_and_only_a_members_spam_report_is_local() {
    let by = [
        ("bo", "spam"),
        ("bo", "spam"),
        ("cy", "unspecified"),
        ("far", "spam"),
        ("di", "legal"),
        ("ghost", "spam"),
    ];
    let mut dossier = reported(repeating(stranger(), 2), &by);
    dossier.reporters.remove(&"ghost".into());
    assert_eq!(tally(&dossier), (4, 1, 2));
}

#[test]
fn closed_reports_and_self_reports_count_for_nothing() {
    let mut dossier = reported(repeating(stranger(), 9), &[("bo", "spam"), ("ada", "spam")]);
    dossier.reports[0].resolved = true;
    assert_eq!(local(&[]).assess(&dossier), None);
    assert_eq!(tally(&reported(dossier, &[("cy", "legal")])), (0, 0, 0));
}

#[test]
fn only_the_accounts_own_attached_posts_are_evidence() {
    let mut dossier = plain_spam(stranger());
    dossier.reports.iter_mut().for_each(|report| report.posts = vec!["somebody-elses".into()]);
    assert_eq!(outcome(&[PHRASE], &dossier), "review: no_evidence");
}

#[test]
fn where_a_report_names_one_post_the_last_weeks_others_are_attached() {
    let mut dossier = reported(repeating(stranger(), 1), &[("bo", "spam")]);
    for (id, age) in [("recent", 7 * DAY), ("old", 7 * DAY + 1)] {
        dossier.posts.push(Post { id: id.into(), created_at: Some(at(-age)), ..dossier.posts[0].clone() });
    }
    assert_eq!((on(forum(), &[]).assess(&dossier).unwrap().same_posts, tally(&dossier).2), (2, 1));
}

#[test]
fn a_known_phrase_is_evidence_and_still_needs_enough_reporters() {
    let once = reported(repeating(stranger(), 1), &[("far", "unspecified")]);
    assert_eq!(outcome(&[], &once), "review: no_evidence too_few_reporters");
    assert_eq!(outcome(&[PHRASE], &once), "review: too_few_reporters");
    assert_eq!(outcome(&[PHRASE], &reported(once, &[("bo", "spam")])), "suspend: known_phrase");
}

#[test]
fn safeguards_come_before_any_evidence_and_unknown_is_never_none() {
    for (account, expected) in [
        (stranger(), "suspend: rule_matched"),
        (Account { local: true, ..stranger() }, "protected: local"),
        (
            Account { followers: Followers::Count(1), suspended_at_home: true, ..stranger() },
            "protected: followed",
        ),
        (Account { dealings: Some(true), ..stranger() }, "protected: interacted"),
        (Account { moderator: true, ..stranger() }, "protected: trusted"),
        (Account { verified: true, ..stranger() }, "protected: trusted"),
        (Account { approved_submitter: true, ..stranger() }, "protected: trusted"),
        (Account { approval: Approval::Approved, ..stranger() }, "protected: trusted"),
        (Account { suspended_at_home: true, dealings: None, ..stranger() }, "clean_up: suspended_at_home"),
        (Account { followers: Followers::Unknown, ..stranger() }, "review: safeguard_unknown"),
        (Account { followers: Followers::NoneSeen, ..stranger() }, "review: safeguard_unknown"),
        (Account { dealings: None, ..stranger() }, "review: safeguard_unknown"),
        (Account::unknown("ada".into()), "review: safeguard_unknown"),
    ] {
        assert_eq!(outcome(&[], &plain_spam(account.clone())), expected, "{account:?}");
    }
}

#[test]
fn a_policy_can_lift_the_two_safeguards_that_it_names() {
    for (setting, account) in [
        ("reports.protect_local=false", Account { local: true, suspended_at_home: true, ..stranger() }),
        ("autopilot.accept_none_seen=true", Account { followers: Followers::NoneSeen, ..stranger() }),
    ] {
        assert_eq!(outcome(&[setting], &plain_spam(account)), "suspend: rule_matched");
    }
}
