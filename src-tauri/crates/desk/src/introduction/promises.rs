//! The sentences of an introduction. Those under "will" and "will not" continue that heading.

use crate::AutopilotView;
use crate::place::Place;
use anteroom_engine::capabilities::Hold;
use anteroom_engine::model::SanctionKind::{self, Ban, Limit, Silence, Suspend, Warn};
use anteroom_engine::plan::{MeasureKind, StepKind};
use anteroom_engine::policy::{AutopilotPolicy, Policy};
use anteroom_engine::powers::ServerLimits;
use anteroom_engine::rules::Rules;
use anteroom_engine::wording::{count, exact_span, list};
use std::time::Duration;

const SANCTIONS: [SanctionKind; 5] = [Warn, Limit, Silence, Suspend, Ban];

fn those_that_apply<T: Into<String>>(all: impl IntoIterator<Item = (bool, T)>) -> Vec<String> {
    all.into_iter().filter(|(applies, _)| *applies).map(|(_, text)| text.into()).collect()
}

/// "a, b or c".
fn any_of(parts: &[String]) -> String {
    match parts {
        [first @ .., last] if !first.is_empty() => format!("{} or {last}", first.join(", ")),
        _ => parts.concat(),
    }
}

pub(super) fn lead(place: &Place) -> String {
    match &place.server {
        Some(server) => format!(
            "Anteroom works on {} ({}) as {}, and can do no more there than that account may.",
            server.host(),
            place.rules.capabilities.platform,
            server.login.user_name
        ),
        None if place.community.practice => {
            "Everyone here is invented, so try anything: no decision reaches a real person.".into()
        }
        None => {
            "This is a copy of your file, kept on this computer. Your decisions change only the copy.".into()
        }
    }
}

/// Whose posts the policy stops, if anyone's.
fn stopped_by(policy: &Policy) -> Option<String> {
    if policy.approval.enabled {
        return Some("posts by anyone who has not been approved once".into());
    }
    let gate = &policy.gate;
    let tests = those_that_apply([
        (gate.min_age_seconds() > 0, format!("under {} old", exact_span(gate.min_age_seconds()))),
        (gate.check_reputation, format!("with a reputation under {}", gate.min_reputation)),
    ]);
    let posts = if gate.exempt_comments { "new topics" } else { "posts" };
    (gate.enabled && !tests.is_empty()).then(|| format!("{posts} by accounts {}", any_of(&tests)))
}

fn about_newcomers(rules: &Rules) -> String {
    let Some(posts) = stopped_by(&rules.policy) else {
        return "Let newcomers post freely. You can set a minimum account age in Thresholds.".into();
    };
    match rules.capabilities.hold {
        Hold::OnArrival => format!("Hold {posts}, until you decide."),
        Hold::FlagOnly => format!("Point out {posts}. They stay public."),
        Hold::AfterPublication if rules.policy.autopilot.hold => format!("Hold {posts}, until you decide."),
        Hold::AfterPublication => {
            format!(
                "Suggest holding {posts}. A suggestion hides nothing: they stay public until you hold them."
            )
        }
    }
}

pub(super) fn will(place: &Place, grace: Duration) -> Vec<String> {
    let Rules { capabilities, policy, .. } = &place.rules;
    let on_a_server = place.server.is_some();
    let watched = those_that_apply([
        (true, "reports"),
        (true, "new posts"),
        (capabilities.can(StepKind::ApproveSignUp), "sign-ups"),
        (capabilities.can(StepKind::SendMessage) && policy.appeals.enabled, "appeals"),
    ]);
    let wait = count(grace.as_secs(), "second");
    those_that_apply([
        (on_a_server, format!("Check for {} while it is running, and list who needs you.", list(&watched))),
        (true, about_newcomers(&place.rules)),
        (true, "Gather accounts that post the same thing into a wave, for one decision.".into()),
        (
            on_a_server && !grace.is_zero(),
            format!("Wait {wait} before it sends a decision, so that you can call it off."),
        ),
        (!on_a_server, "Keep every decision in Activity, where you can undo it.".into()),
    ])
}

pub(super) fn will_not(place: &Place) -> Vec<String> {
    let Rules { capabilities, policy, .. } = &place.rules;
    if place.server.is_none() {
        return those_that_apply([
            (!place.community.practice, "Change your file, or the site that it came from."),
            (place.community.practice, "Send anything to a server."),
            (true, "Write to anyone. Messages to authors are shown to you, and never sent."),
        ]);
    }
    let (platform, powers) = (&capabilities.platform, place.rules.powers());
    let is_final = |kind: SanctionKind| capabilities.ability(kind.into()).is_some_and(|it| !it.reversible);
    let finals =
        those_that_apply(SANCTIONS.map(|kind| (is_final(kind), format!("a {}", powers.words(kind).2))));
    those_that_apply([
        (
            !policy.autopilot.hold && !policy.autopilot.suspend,
            "Change anything there until you decide.".into(),
        ),
        (true, "Judge what was already public before you connected, unless it is reported.".into()),
        (true, "Act against a moderator, or overturn what a colleague decided.".into()),
        (
            !capabilities.can(StepKind::HoldPost) && !capabilities.can(StepKind::RemovePost),
            format!("Hide or remove a single post, because {platform} gives it no way to."),
        ),
        (!finals.is_empty(), format!("Undo {}, because {platform} cannot.", any_of(&finals))),
        (
            !capabilities.can(StepKind::ApproveSignUp),
            "Admit or reject people who sign up, because your role there may not.".into(),
        ),
        (
            powers.server_limits == ServerLimits::NotPermitted,
            "Limit a whole server, because your role there may not.".into(),
        ),
    ])
}

pub(super) fn you_can(rules: &Rules) -> String {
    let (capabilities, powers) = (&rules.capabilities, rules.powers());
    let sanctions =
        SANCTIONS.map(|kind| (capabilities.can(kind.into()), powers.words(kind).0.to_lowercase()));
    let on_accounts =
        those_that_apply(sanctions.into_iter().chain([(powers.can(MeasureKind::Freeze), "freeze".into())]));
    let on_posts = those_that_apply([
        (capabilities.can(StepKind::HoldPost), "hold"),
        (capabilities.can(StepKind::RemovePost), "remove"),
    ]);
    let limits_servers = matches!(powers.server_limits, ServerLimits::Possible | ServerLimits::NeedsSignIn);
    let all = those_that_apply([
        (true, "approve people".to_owned()),
        (true, "mark spammers".into()),
        (!on_posts.is_empty(), format!("{} posts", any_of(&on_posts))),
        (!on_accounts.is_empty(), format!("{} an account", any_of(&on_accounts))),
        (powers.can(MeasureKind::MarkSensitive), "put its pictures behind a warning".into()),
        (powers.can(MeasureKind::LockThread), "lock a thread".into()),
        (capabilities.can(StepKind::ApproveSignUp), "decide on sign-ups".into()),
        (limits_servers, "limit a whole server".into()),
        (capabilities.can(StepKind::ResolveReport), "close reports".into()),
    ]);
    format!("Here you can {}. Each decision can be previewed first.", list(&all))
}

pub(super) fn autopilot(policy: &AutopilotPolicy, view: &AutopilotView) -> String {
    let doing = |holds, suspends| {
        list(&those_that_apply([(holds, "hold newcomers' posts"), (suspends, "act on plain spam")]))
    };
    let (holds, suspends) = (policy.hold && view.can_hold, policy.suspend && view.can_suspend);
    if holds || suspends {
        let doing = doing(holds, suspends);
        format!("The autopilot is on, and will {doing} without asking. What it does is listed in Activity.")
    } else if view.can_hold || view.can_suspend {
        format!(
            "The autopilot is off. Switch it on in Community settings, and it can {} without asking.",
            doing(view.can_hold, view.can_suspend)
        )
    } else {
        "There is no autopilot here, because nothing that it would do could be undone.".into()
    }
}
