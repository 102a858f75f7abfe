//! Freezing an account, marking its pictures as sensitive, and filing a report. GoToSocial has none of them.

use super::Software;
use super::api::{Api, account_path, report_path};
use super::entities::{AdminAccount, AdminReport};
use super::facts::Facts;
use super::filing::OTHER;
use super::reread::Reread;
use super::steps::confirmed;
use crate::{AnyOrder, Failure, Progress, Reading, Receipt};
use anteroom_engine::model::{Dossier, Filing, Report, ReportId};
use anteroom_engine::plan::Measure;
use reqwest::Method;
use serde_json::json;

fn unsupported(api: &Api, measure: &Measure) -> Failure {
    Failure::Refused(format!(
        "{} has no way to carry out the step {}",
        api.http.host(),
        measure.kind().name()
    ))
}

fn report<'a>(dossier: &'a Dossier, id: &ReportId) -> Result<&'a Report, Failure> {
    dossier.report(id).ok_or_else(|| Failure::Refused("the report is no longer in Anteroom's cache".into()))
}

/// The category and the rules' ids, as the server takes them. Only a violation may have rules.
fn as_sent(filing: &Filing) -> (&str, Vec<&str>) {
    let category = if filing.category == Report::UNSPECIFIED { OTHER } else { &filing.category };
    let rules = filing.rules.iter().filter(|_| category == Report::VIOLATION);
    let mut rules: Vec<_> = rules.map(|rule| rule.id.as_str()).collect();
    rules.sort_unstable();
    (category, rules)
}

/// Whether the account is as the measure would leave it.
fn shows(measure: &Measure, account: &AdminAccount) -> bool {
    let flag = match measure {
        Measure::Freeze { .. } | Measure::Unfreeze => account.is_frozen(),
        _ => account.is_marked_sensitive(),
    };
    flag == measure.restricts()
}

pub(super) async fn reread(api: &Api, order: &AnyOrder<'_>, measure: &Measure) -> Result<Reading, Failure> {
    let mut reread = Reread::new(api, order.dossier);
    let progress = match measure {
        _ if api.software == Software::GoToSocial => return Err(unsupported(api, measure)),
        Measure::FileReport { report: id, to, .. } => {
            if order.check_account {
                reread.read_account(false).await?;
            }
            let fresh = reread.report(report(order.dossier, id)?).await?;
            Progress::done_if(as_sent(&fresh.filing()) == as_sent(to))
        }
        Measure::Unfreeze | Measure::UnmarkSensitive => {
            reread.read_account(false).await?;
            Progress::done_if(reread.account.as_ref().is_none_or(|account| shows(measure, account)))
        }
        Measure::Freeze { .. } | Measure::MarkSensitive { .. } => {
            reread.read_account(true).await?;
            let flagged = reread.account.as_ref().is_some_and(|account| shows(measure, account));
            match order.tried_at {
                // It must not pass for ours if it is a colleague's, or an undo would lift it.
                Some(at) if flagged && reread.was_ours(at).await? == Some(false) => Progress::Unknowable,
                _ => Progress::done_if(flagged),
            }
        }
        _ => return Err(unsupported(api, measure)),
    };
    Ok(Reading { progress, facts: reread.facts.news() })
}

pub(super) async fn perform(api: &Api, order: &AnyOrder<'_>, measure: &Measure) -> Result<Receipt, Failure> {
    let account = &order.dossier.account;
    match measure {
        _ if api.software == Software::GoToSocial => Err(unsupported(api, measure)),
        // Mastodon answers that with a 500, which would be tried again for hours.
        Measure::Freeze { .. } if !account.local => Err(Failure::Refused(format!(
            "{} is on another server, and only a member can be frozen",
            account.name()
        ))),
        Measure::Freeze { text } => restrict(api, order, "disable", text).await,
        Measure::MarkSensitive { text } => restrict(api, order, "sensitive", text).await,
        Measure::Unfreeze => lift(api, order, measure, "/enable").await,
        Measure::UnmarkSensitive => lift(api, order, measure, "/unsensitive").await,
        Measure::FileReport { report, to, .. } => file(api, report, to).await,
        _ => Err(unsupported(api, measure)),
    }
}

async fn restrict(api: &Api, order: &AnyOrder<'_>, kind: &str, text: &str) -> Result<Receipt, Failure> {
    api.strike(order.dossier, kind, text, order.cites).await?;
    let mut facts = Facts::of(api, order.dossier);
    order.dossier.open_reports().for_each(|report| facts.close(report, Some(api.my_name.clone())));
    Ok(Receipt { posted_as: None, facts: facts.news() })
}

async fn lift(api: &Api, order: &AnyOrder<'_>, measure: &Measure, verb: &str) -> Result<Receipt, Failure> {
    let reply = api.ask(api.http.post(&account_path(&order.dossier.account.id, verb)), None).await?;
    let reply = reply.ok_or_else(|| deleted(api, "account"))?;
    confirmed(api, reply.json().map(|account| shows(measure, &account)))?;
    Ok(Receipt::default())
}

async fn file(api: &Api, report: &ReportId, to: &Filing) -> Result<Receipt, Failure> {
    // Rules that are not mentioned stay, and the server then refuses any other category.
    let (category, rules) = as_sent(to);
    let call = api.http.call(Method::PUT, &report_path(report, ""));
    let reply = api.ask(call.json(&json!({ "category": category, "rule_ids": rules })), None).await?;
    let reply = reply.ok_or_else(|| deleted(api, "report"))?;
    let filed = |answer: AdminReport| as_sent(&api.report_of(&answer).filing()) == as_sent(to);
    confirmed(api, reply.json().map(filed))?;
    Ok(Receipt::default())
}

fn deleted(api: &Api, what: &str) -> Failure {
    Failure::Refused(format!("the {what} has been deleted from {}", api.http.host()))
}
