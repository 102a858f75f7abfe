//! Promises that must hold for any account, on any kind of platform.

use super::sample::*;
use crate::capabilities::{Ability, Capabilities, Hold};
use crate::model::{Account, Approval, Dossier, Followers, Marks, Post, Presence, Ruling, SanctionKind};
use crate::plan::{Intent, Plan, Step};
use crate::rules::Rules;
use crate::threads::Viewer;
use crate::verdict::Status;
use proptest::bool::weighted;
use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};

fn any_rules() -> impl Strategy<Value = Rules> {
    let platforms = vec![
        Capabilities::local(),
        forum(),
        microblog(Ability::reversible),
        microblog(Ability::irreversible),
    ];
    let settings = vec![
        "approval.enabled=true",
        "gate.enabled=false",
        "reports.protect_local=false",
        "reports.clean_up=suspend",
        "autopilot.accept_none_seen=true",
        r#"reports.phrases=["double your coins"]"#,
    ];
    (select(platforms), subsequence(settings, 0..=6)).prop_map(|(platform, settings)| on(platform, &settings))
}

prop_compose! {
    /// Mostly a stranger with one thing changed, since that is where a safeguard stands alone.
    fn any_account()(
        base in select(vec![stranger(), stranger(), stranger(), newcomer(), applicant(), Account::unknown("ada".into())]),
        [local, moderator, verified, approved_submitter, suspended_at_home] in [weighted(0.1); 5],
        followers in option::weighted(0.3, select(&[Followers::Unknown, Followers::NoneSeen, Followers::Count(1)][..])),
        dealings in option::weighted(0.2, option::of(Just(true))),
        approval in option::weighted(0.2, select(&[Approval::Approved, Approval::Spammer][..])),
    ) -> Account {
        Account {
            local, moderator, verified, approved_submitter, suspended_at_home,
            followers: followers.unwrap_or(base.followers),
            dealings: dealings.unwrap_or(base.dealings),
            marks: Marks { approval, ..Marks::default() },
            ..base
        }
    }
}

prop_compose! {
    fn any_post()(
        presence in option::weighted(0.4, select(&[Presence::Held, Presence::Queued, Presence::Removed, Presence::RemovedByColleague, Presence::Withdrawn][..])),
        ruling in option::weighted(0.2, select(&[Ruling::Approved, Ruling::Held, Ruling::Rejected][..])),
        parent in option::of(0..6),
        history in weighted(0.1),
    ) -> Post {
        let parent = parent.map(|n| format!("p{n}").into());
        Post { presence: presence.unwrap_or_default(), ruling, parent, history, ..saying("Double your coins today") }
    }
}

prop_compose! {
    fn any_dossier()(
        account in any_account(),
        mut posts in vec(any_post(), 1..7),
        reports in vec((select(&["bo", "cy", "di", "far", "ada"][..]), select(&["spam", "spam", "spam", "spam", "unspecified", "legal"][..])), 0..6),
        appeal in weighted(0.3),
    ) -> Dossier {
        posts.iter_mut().zip(0..).for_each(|(post, n)| post.id = format!("p{n}").into());
        let dossier = reported(dossier(account, posts), &reports);
        if appeal { appealing(dossier, 0) } else { dossier }
    }
}

fn any_intent() -> impl Strategy<Value = Intent> {
    use Intent::*;
    let post = || "p0".into();
    select(vec![
        Approve,
        Hold,
        Spam,
        Dismiss,
        CloseReports,
        GrantAppeal,
        RefuseAppeal,
        Claim,
        ApproveSignUp,
        ApprovePost { post: post() },
        RejectPost { post: post() },
        HoldPosts { posts: vec![post()] },
        SetVerified { on: true },
        SetVerified { on: false },
        SetApprovedSubmitter { on: true },
        Sanction { sanction: SanctionKind::Suspend, text: "Enough".into() },
    ])
}

/// Without the traces that an undo leaves on purpose.
fn standing(mut dossier: Dossier) -> Dossier {
    dossier.account.sanctions.get_or_insert_default();
    dossier.posts.iter_mut().for_each(|post| (post.released, post.held_at) = (false, None));
    dossier
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_protected_account_is_never_suspended_automatically(rules in any_rules(), account in any_account()) {
        let protected = (account.local && rules.policy.reports.protect_local)
            || matches!(account.followers, Followers::Count(1..))
            || account.dealings == Some(true)
            || account.moderator || account.verified || account.approved_submitter
            || account.marks.approval == Some(Approval::Approved);
        let unknown = account.followers == Followers::Unknown || account.dealings.is_none();
        let spared = protected || (unknown && !account.suspended_at_home);
        prop_assert!(!spared || rules.automatic_sanction(&plain_spam(account)).is_none());
    }

    #[test]
    fn the_readers_view_never_holds_a_held_posts_text(rules in any_rules(), dossier in any_dossier()) {
        let judged: Vec<_> = rules.judge_all(&dossier).collect();
        for shown in rules.arrange(&judged, Viewer::Reader).iter().filter_map(|entry| entry.shown) {
            prop_assert_eq!(shown.presence, Presence::Public);
            let only_suggested = rules.capabilities.hold == Hold::AfterPublication;
            prop_assert!(only_suggested || matches!(shown.verdict.status, Status::Approved | Status::PendingReview));
        }
        prop_assert_eq!(rules.arrange(&judged, Viewer::Moderator).len(), judged.len());
    }

    #[test]
    fn a_plan_does_what_it_showed_and_its_inverse_restores_the_dossier(rules in any_rules(), before in any_dossier(), intent in any_intent()) {
        let Ok(planned) = rules.plan(1.into(), &before, &intent, at(0)) else { return Ok(()) };
        let mut dossier = before.clone();
        for step in &planned.steps {
            prop_assert!(step.action.kind().is_mark() || rules.capabilities.can(step.action.kind()));
            let stored: Step = serde_json::from_str(&serde_json::to_string(step).unwrap()).unwrap();
            stored.action.apply(&mut dossier, &rules.capabilities, at(0));
        }
        prop_assert_eq!(&dossier, &planned.after);

        // What is left after an undo is the irreversible steps and nothing else.
        let mut expected = before;
        planned.steps.iter().filter(|step| !step.reversible).for_each(|step| step.action.apply(&mut expected, &rules.capabilities, at(0)));
        for (_, action) in Plan::inverse(planned.steps.iter()) {
            action.apply(&mut dossier, &rules.capabilities, at(HOUR));
        }
        prop_assert_eq!(standing(dossier), standing(expected));
    }

    #[test]
    fn approving_or_marking_twice_sends_nothing_more(rules in any_rules(), before in any_dossier(), intent in select(vec![Intent::Approve, Intent::Spam])) {
        prop_assume!(!before.account.moderator && !before.account.awaits_admission());
        let after = plan(&rules, &before, intent.clone()).after;
        prop_assert_eq!(plan(&rules, &after, intent).steps, []);
    }
}
