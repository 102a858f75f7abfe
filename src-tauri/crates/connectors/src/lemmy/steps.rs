//! Each step: what the server says of it now, and the one call that carries it out. Lemmy has no idempotency
//! keys and logs every repeat, so the reading is what keeps a step from being applied twice.

use super::api::{Api, Result, number};
use super::applications::{self, Stage};
use super::rows::Item;
use super::survey::Survey;
use super::{bans, dates, inbox, locks, message_reports, notices, sent};
use crate::bookkeeping::Cached;
use crate::{AnyOrder, Order, Progress, Reading, Receipt};
use anteroom_engine::language::{Language, Stock};
use anteroom_engine::messages::{ACTION_MARKER, HOLD_MARKER};
use anteroom_engine::model::{Dossier, Post, PostSign, Presence, SanctionKind};
use anteroom_engine::plan::{Action, Citation, Measure};
use serde_json::{Value, json};

/// What shapes the words that go with a step.
#[derive(Clone, Copy, Default)]
pub(super) struct Wording<'a> {
    pub language: Language,
    pub cites: Option<&'a Citation>,
}

fn survey<'a>(api: &'a Api, remote: &str, dossier: &'a Dossier) -> Result<Survey<'a>> {
    let mut survey = Survey::new(api, number(remote)?, Cached::of(std::slice::from_ref(dossier)), None);
    let staff = dossier.reporters.values().chain([&dossier.account]).filter(|account| account.moderator);
    survey.staff.extend(staff.filter_map(|account| account.id.0.parse::<i64>().ok()));
    Ok(survey)
}

pub(super) async fn reread(api: &Api, order: &Order<'_>) -> Result<Reading> {
    let Order { action, dossier, .. } = *order;
    let person = number(&dossier.account.id.0)?;
    let mut survey = survey(api, order.remote, order.dossier)?;
    let decides_sign_up = matches!(action, Action::ApproveSignUp | Action::RejectSignUp);
    if order.check_account {
        survey.read_reports_on(dossier, person).await?;
        if api.details.admin && dossier.account.awaits_admission() && !decides_sign_up {
            survey.read_application(person).await?;
        }
    }
    // A poll that ran out of calls may not have got to this author, who could be an established member.
    if order.check_safeguards || (order.check_account && dossier.account.safeguards_read_at.is_none()) {
        survey.read_person(person, false).await?;
    }
    let needs_bans = match action {
        Action::Sanction { .. } | Action::LiftSanction { .. } => true,
        Action::ReleasePost { .. } | Action::RestorePost { .. } => true,
        Action::HoldPost { .. } | Action::RemovePost { .. } => order.tried_at.is_some(),
        _ => false,
    };
    let banned_at = if needs_bans || order.check_account { survey.read_account(person).await? } else { None };

    let progress = match action {
        Action::HoldPost { post }
        | Action::ReleasePost { post, .. }
        | Action::RemovePost { post, .. }
        | Action::RestorePost { post, .. } => {
            let item = Item::parse(&order.post()?.id.0)?;
            let newest = survey.read_post(item).await?;
            let hides = matches!(action, Action::HoldPost { .. } | Action::RemovePost { .. });
            // A removal and its modlog entry are separate writes. If nothing else explains a missing entry,
            // our own try stopped between them, and sending it again supplies the marker.
            let unlogged = survey.presence(post) == Some(Presence::RemovedByColleague)
                && newest.as_ref().is_none_or(|entry| !entry.removed);
            if hides && unlogged && order.tried_at.is_some() && banned_at.is_none() {
                survey.move_post(post, Presence::Public);
            }
            if !hides {
                survey.yield_to_ban(item, newest.as_ref(), banned_at);
            }
            Progress::done_if(survey.post(post).is_some_and(|post| has_arrived(action, post)))
        }
        Action::SendMessage { message } => {
            survey.message_progress(person, message, order.tried_at.is_some()).await?
        }
        Action::WithdrawMessage { message } => {
            Progress::done_if(survey.withdrawable(person, message).await?.is_none())
        }
        Action::PostNotice { notice } => survey.notice_progress(order, notice).await?,
        Action::DeleteNotice { notice } => {
            Progress::done_if(survey.deletable(order, notice).await?.is_none())
        }
        // A hold closed it on the server, but this is its answer, and undo must be able to reopen it.
        Action::ResolveReport { .. } if order.report()?.carried && order.tried_at.is_none() => {
            Progress::done_if(survey.is_resolved(order.report()?).await?.is_none())
        }
        Action::ResolveReport { .. } => {
            Progress::done_if(survey.is_resolved(order.report()?).await? != Some(false))
        }
        Action::ReopenReport { .. } => {
            Progress::done_if(survey.is_resolved(order.report()?).await? == Some(false))
        }
        Action::Sanction { sanction, text } if is_a_warning(api, sanction.kind) => {
            survey.warning_progress(order, text).await?
        }
        Action::Sanction { sanction, text } => survey.ban_progress(order, sanction, text).await?,
        Action::LiftSanction { sanction } => {
            let in_force =
                survey.account(person).and_then(|account| account.sanction(sanction.kind).cloned());
            if in_force.as_ref().is_some_and(|ban| ban.ours) {
                survey.spare_other_bans(person, sanction, false).await?;
            }
            Progress::done_if(in_force.is_none())
        }
        Action::ApproveSignUp | Action::RejectSignUp => match survey.read_application(person).await? {
            Stage::Settled if order.tried_at.is_some() => Progress::Unknowable,
            Stage::Approved => Progress::done_if(*action == Action::ApproveSignUp),
            Stage::Denied => Progress::done_if(*action == Action::RejectSignUp),
            Stage::Pending | Stage::Settled => Progress::NotDone,
        },
        _ => return Err(order.unsupported().into()),
    };
    Ok(reading(survey, dossier, progress))
}

pub(super) async fn reread_measure(api: &Api, order: &AnyOrder<'_>, measure: &Measure) -> Result<Reading> {
    let (item, locked) = locks::subject(api, order, measure)?;
    let (dossier, person) = (order.dossier, number(&order.dossier.account.id.0)?);
    let mut survey = survey(api, order.remote, dossier)?;
    if order.check_account {
        survey.read_reports_on(dossier, person).await?;
        survey.read_account(person).await?;
    }
    let progress = survey.lock_progress(item, locked, order.tried_at).await?;
    Ok(reading(survey, dossier, progress))
}

pub(super) async fn perform_measure(api: &Api, order: &AnyOrder<'_>, measure: &Measure) -> Result<Receipt> {
    let (item, locked) = locks::subject(api, order, measure)?;
    locks::set_lock(api, item, locked, order.language).await
}

fn reading(survey: Survey, dossier: &Dossier, progress: Progress) -> Reading {
    let now = survey.api.http.now();
    let mut facts = survey.finish();
    // Recent posts that the cache lacks are left to the next pull, which fetches their threads too.
    let reported: Vec<_> = facts.reports.iter().flat_map(|report| &report.posts).collect();
    facts.posts.retain(|post| {
        dossier.post(&post.id).is_some() || reported.contains(&&post.id) || dates::has_stood(post, now)
    });
    Reading { progress, facts }
}

fn is_a_warning(api: &Api, kind: SanctionKind) -> bool {
    kind == SanctionKind::Warn && api.is_v4()
}

fn is_a_ban(kind: SanctionKind) -> bool {
    matches!(kind, SanctionKind::Ban | SanctionKind::Suspend)
}

fn has_arrived(action: &Action, post: &Post) -> bool {
    let presence = post.presence;
    match action {
        Action::HoldPost { .. } => presence == Presence::Held,
        Action::ReleasePost { .. } => presence == Presence::Public,
        Action::RemovePost { .. } => presence == Presence::Removed,
        Action::RestorePost { to: Presence::Withdrawn, .. } if post.has(PostSign::CanReturn) => true,
        // If a colleague brought it back, where they put it stands.
        _ => !presence.is_gone(),
    }
}

pub(super) async fn perform(api: &Api, order: &Order<'_>, wording: Wording<'_>) -> Result<Receipt> {
    let language = wording.language;
    let account = &order.dossier.account;
    let person = number(&account.id.0)?;
    let say = |reason| language.say(if api.is_v4() { for_the_author(reason) } else { reason });
    let marked = |reason| format!("{ACTION_MARKER} {}", say(reason));
    match order.action {
        // Removing a removed post changes nothing for readers, and adds the entry that changes its meaning.
        Action::HoldPost { .. } | Action::RestorePost { to: Presence::Held, .. } => {
            set_removed(api, order, true, format!("{HOLD_MARKER} {}", say(Stock::Held))).await?;
        }
        Action::ReleasePost { .. } => drop(set_removed(api, order, false, marked(Stock::Released)).await?),
        Action::RestorePost { to, .. } => {
            let row = set_removed(api, order, false, marked(Stock::Restored)).await?;
            // Where a topic is now also depends on whether its author has it deleted.
            if *to == Presence::Withdrawn || (row["comment"].is_null() && row["post"]["deleted"] == true) {
                let mut survey = survey(api, order.remote, order.dossier)?;
                survey.see_rows(&[row]).await;
                return Ok(Receipt { facts: survey.finish(), ..Receipt::default() });
            }
        }
        Action::RemovePost { spam, .. } => {
            set_removed(api, order, true, marked(if *spam { Stock::Spam } else { Stock::Rejected })).await?;
        }
        Action::SendMessage { message } => return inbox::send(api, order, message).await,
        Action::WithdrawMessage { message } => {
            if let Some(id) = survey(api, order.remote, order.dossier)?.withdrawable(person, message).await? {
                let body = json!({ "private_message_id": id, "deleted": true });
                let answer = api.post("/private_message/delete", body).await?;
                answer.shows("/private_message_view/private_message/deleted", true)?;
                return Ok(sent::dropping(account, id));
            }
        }
        Action::PostNotice { notice } => return notices::post(api, notice).await,
        Action::DeleteNotice { notice } => {
            if let Some(comment) = survey(api, order.remote, order.dossier)?.deletable(order, notice).await? {
                let answer =
                    api.post("/comment/delete", comment.named_in(json!({ "deleted": true }))).await?;
                answer.shows("/comment_view/comment/deleted", true)?;
            }
        }
        Action::ResolveReport { report, .. } | Action::ReopenReport { report } => {
            let (word, number) = match message_reports::number(report) {
                Some(number) => ("private_message", number),
                None => Item::parse(&report.0).map(|item| (item.kind.word(), item.number))?,
            };
            let resolved = matches!(order.action, Action::ResolveReport { .. });
            let body = json!({ "report_id": number, "resolved": resolved });
            let answer = api.put(&format!("/{word}/report/resolve"), body).await?;
            answer.shows(&format!("/{word}_report_view/{word}_report/resolved"), resolved)?;
        }
        Action::Sanction { sanction, text } if is_a_warning(api, sanction.kind) => {
            return survey(api, order.remote, order.dossier)?.warn(order, text, wording).await;
        }
        Action::Sanction { sanction, text } if is_a_ban(sanction.kind) => {
            return bans::impose(api, order, sanction, text, wording).await;
        }
        Action::LiftSanction { sanction } if is_a_ban(sanction.kind) => {
            bans::set_ban(api, order, sanction, false, language).await?
        }
        Action::ApproveSignUp => applications::decide(api, account, true).await?,
        Action::RejectSignUp => applications::decide(api, account, false).await?,
        _ => return Err(order.unsupported().into()),
    }
    Ok(Receipt::default())
}

/// 1.0 sends each reason to the post's author.
fn for_the_author(reason: Stock) -> Stock {
    match reason {
        Stock::Held => Stock::HeldForAuthor,
        Stock::Released => Stock::ReleasedForAuthor,
        Stock::Restored => Stock::RestoredForAuthor,
        Stock::Spam => Stock::SpamForAuthor,
        Stock::Rejected => Stock::RejectedForAuthor,
        other => other,
    }
}

/// Returns the post's row as it is afterwards. Never with 1.0's `remove_children`, whose value replaces `removed`.
async fn set_removed(api: &Api, order: &Order<'_>, removed: bool, reason: String) -> Result<Value> {
    let item = Item::parse(&order.post()?.id.0)?;
    let (word, body) = (item.kind.word(), item.named_in(json!({ "removed": removed, "reason": reason })));
    let answer = api.post(&format!("/{word}/remove"), body).await?;
    answer.shows(&format!("/{word}_view/{word}/removed"), removed)?;
    answer.part(&format!("/{word}_view"))
}
