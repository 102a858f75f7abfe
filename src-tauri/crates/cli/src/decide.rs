//! `approve`, `hold`, `spam`, `dismiss`, `undo`, `outbox` and `policy`.

use crate::arguments::{OnAccount, Policy};
use crate::files::with_policy_file;
use crate::output::{Output, indented, note, word};
use crate::read::{community_names, or_else};
use anteroom_desk::connectors::files::{ReadOptions, read_phrases};
use anteroom_desk::engine::model::{CommunityId, DecisionId};
use anteroom_desk::engine::plan::Intent;
use anteroom_desk::engine::wording::count;
use anteroom_desk::{
    AnyStepView, DecideRequest, Decided, Desk, JournalFilter, Resolution, Result, StepState, StepView,
};
use serde_json::{Value, json};
use std::collections::{BTreeSet, HashMap};

pub fn step_json(view: &AnyStepView, names: &HashMap<CommunityId, String>) -> Value {
    let step = &view.step;
    let mut value = json!({
        "kind": step.kind, "reversible": step.reversible, "summary": step.summary, "side_effects": step.side_effects,
        "community": names.get(&step.community), "account": step.account,
    });
    view.measure.iter().for_each(|measure| value["kind"] = json!(measure));
    view.server.iter().for_each(|server| value["server"] = json!(server));
    step.text.iter().for_each(|text| value["text"] = json!(text));
    if let Some(delivery) = &step.delivery {
        value["id"] = json!(delivery.id);
        value["decision"] = json!(delivery.decision);
        value["state"] = json!(delivery.state);
        let why =
            delivery.conflict.as_ref().map(|conflict| &conflict.explanation).or(delivery.problem.as_ref());
        why.iter().for_each(|why| value["problem"] = json!(why));
    }
    value
}

pub fn step_lines(step: &StepView) -> Vec<String> {
    let undo = match (step.destroys, step.reversible) {
        (true, _) => " (deletes for good)",
        (_, false) => " (cannot be undone)",
        _ => "",
    };
    let Some(delivery) = &step.delivery else {
        let quoted = step.text.iter().flat_map(|text| text.lines()).map(|line| format!("    | {line}"));
        let effects = step.side_effects.iter().flat_map(|effect| indented(effect, 4));
        return [format!("  {}{undo}", step.summary)].into_iter().chain(effects).chain(quoted).collect();
    };
    let number = if delivery.state.is_settled() { String::new() } else { format!("step {}: ", delivery.id) };
    let why = delivery.conflict.as_ref().map(|conflict| &conflict.explanation).or(delivery.problem.as_ref());
    let line = format!("  {:9} {number}{}{undo}", word(&delivery.state), step.summary);
    [line].into_iter().chain(why.into_iter().flat_map(|why| indented(why, 12))).collect()
}

/// A plan reads the same in JSON whether it was previewed or recorded. `outbox` and `log` have the states.
pub async fn print_plan(
    desk: &Desk,
    heading: &str,
    decision: Option<DecisionId>,
    steps: &[AnyStepView],
    out: Output,
) -> Result<()> {
    let names = community_names(desk).await?;
    let planned = steps.iter().cloned().map(|mut view| {
        view.step.delivery = None;
        step_json(&view, &names)
    });
    let mut value = json!({ "steps": planned.collect::<Value>() });
    decision.iter().for_each(|decision| value["decision"] = json!(decision));
    out.print(&value, || {
        [heading.to_owned()].into_iter().chain(steps.iter().flat_map(|view| step_lines(&view.step))).collect()
    })
}

/// There is no grace period here. What cannot be sent now waits in the outbox, and that is no failure.
pub async fn send_and_print(desk: &Desk, decided: Decided, out: Output) -> Result<()> {
    let Some(decision) = decided.decision else {
        return print_plan(desk, "Nothing to change.", None, &[], out).await;
    };
    for community in
        decided.steps.iter().filter(|step| step.sent).map(|step| step.community).collect::<BTreeSet<_>>()
    {
        send(desk, Some(community)).await;
    }
    let recorded =
        desk.journal(JournalFilter { decision: Some(decision), ..JournalFilter::default() }).await?.pop();
    let steps = recorded.map_or(decided.steps, |entry| entry.steps);
    print_plan(
        desk,
        &format!("Decision {decision}: {}", decided.summary),
        Some(decision),
        &desk.explain_steps(&steps).await?,
        out,
    )
    .await?;
    decided.kept.iter().for_each(|kept| note(kept));
    let states: Vec<StepState> =
        steps.iter().filter_map(|step| Some(step.delivery.as_ref()?.state)).collect();
    match states.iter().filter(|state| !state.is_settled()).count() {
        0 => {}
        _ if states.iter().any(|state| state.is_stopped()) => {
            note("A step was stopped and needs you: see `anteroom outbox`.")
        }
        unsent => {
            note(&format!("{} not sent yet, and kept for the next `anteroom sync`.", count(unsent, "step")))
        }
    }
    Ok(())
}

async fn send(desk: &Desk, community: Option<CommunityId>) {
    match desk.send(community).await {
        Ok(sent) => {
            sent.iter().filter_map(|sent| sent.problem.as_ref()).for_each(|problem| note(&problem.message))
        }
        Err(error) => note(&error.message),
    }
}

pub async fn decide(desk: &Desk, on: OnAccount, intent: Intent, out: Output) -> Result<()> {
    let community = desk.find_community(&on.community).await?;
    let request = DecideRequest::new(community, desk.find_account(community, &on.account).await?, intent);
    if !on.preview {
        return send_and_print(
            desk,
            desk.decide(DecideRequest { confirmed: on.confirm, ..request }).await?,
            out,
        )
        .await;
    }
    let preview = desk.preview(request.targets, request.intent).await?;
    preview.warnings.iter().for_each(|warning| note(warning));
    print_plan(
        desk,
        &format!("Preview: {}", preview.title),
        None,
        &desk.explain_steps(&preview.steps).await?,
        out,
    )
    .await
}

pub async fn undo(desk: &Desk, decision: DecisionId, preview: bool, out: Output) -> Result<()> {
    if !preview {
        return send_and_print(desk, desk.undo(decision).await?, out).await;
    }
    let (undone, steps) = desk.preview_any_undo(decision).await?;
    undone.kept.iter().for_each(|kept| note(kept));
    print_plan(desk, &format!("Preview: undo decision {decision}"), None, &steps, out).await
}

pub async fn outbox(desk: &Desk, to_send: Option<i64>, to_skip: Option<i64>, out: Output) -> Result<()> {
    if let Some((step, resolution)) =
        to_send.zip(Some(Resolution::Send)).or(to_skip.zip(Some(Resolution::Skip)))
    {
        desk.resolve_step(step.into(), resolution).await?;
        send(desk, None).await;
    }
    let (steps, names) = (desk.outbox().await?, community_names(desk).await?);
    out.print(
        &json!({ "steps": desk.explain_steps(&steps).await?.iter().map(|step| step_json(step, &names)).collect::<Value>() }),
        || {
            let decision = |step: &StepView| {
                step.delivery.as_ref().map(|delivery| delivery.decision).unwrap_or_default()
            };
            let mut lines = Vec::new();
            for steps in steps.chunk_by(|a, b| (decision(a), a.community) == (decision(b), b.community)) {
                lines.push(format!(
                    "Decision {} in {}",
                    decision(&steps[0]),
                    names.get(&steps[0].community).map_or("", String::as_str)
                ));
                lines.extend(steps.iter().flat_map(step_lines));
            }
            if steps
                .iter()
                .any(|step| step.delivery.as_ref().is_some_and(|delivery| delivery.state.is_stopped()))
            {
                lines.push(
                    "Settle a stopped step with --send STEP or --skip STEP, or undo its decision.".into(),
                );
            }
            or_else(lines, "Nothing is waiting to be sent.")
        },
    )
}

pub async fn policy(
    desk: &Desk,
    Policy { community, set, file, phrases, encoding }: Policy,
    out: Output,
) -> Result<()> {
    let community = desk.find_community(&community).await?;
    let before = desk.community_settings(community).await?;
    let options = ReadOptions { encoding, ..ReadOptions::default() };
    if !set.is_empty() || file.is_some() || phrases.is_some() {
        let change = |mut policy: anteroom_desk::engine::policy::Policy| {
            if let Some(file) = &file {
                policy = with_policy_file(&policy, file, &options)?;
            }
            for phrase in phrases
                .iter()
                .map(|file| read_phrases(file, &options))
                .next()
                .transpose()?
                .into_iter()
                .flatten()
            {
                if !policy.reports.phrases.contains(&phrase) {
                    policy.reports.phrases.push(phrase);
                }
            }
            Ok(set.iter().try_fold(policy, |policy, setting| policy.with_setting(setting))?)
        };
        desk.change_policy(community, change).await?;
    }
    let after = desk.community_settings(community).await?;
    let (was, is) = (&before.policy.autopilot, &after.policy.autopilot);
    if is.hold && !was.hold {
        after.capabilities.about_holds.iter().for_each(|sentence| note(sentence));
    }
    if is.suspend && !was.suspend {
        after
            .autopilot
            .blind_spots
            .iter()
            .chain([&after.autopilot.suspensions_record])
            .for_each(|sentence| note(sentence));
        if !after.autopilot.can_suspend {
            note("A suspension cannot be undone there, so the autopilot will make none.");
        }
    }
    out.print(&after.policy, || after.policy.to_toml().lines().map(str::to_owned).collect())
}

pub async fn language(desk: &Desk, community: &str, typed: Option<String>, out: Output) -> Result<()> {
    let community = desk.find_community(community).await?;
    if let Some(typed) = typed {
        desk.set_language(community, typed.parse()?).await?;
    }
    let languages = desk.languages(community).await?;
    languages.iter().filter(|choice| choice.chosen).try_for_each(|chosen| {
        let caveat = if chosen.machine_translated { ", machine-translated" } else { "" };
        out.print(chosen, || vec![format!("{}{caveat}", chosen.name)])
    })
}
