//! The catch-up notice, as a reply from the moderator. The idempotency key cannot be relied on: GoToSocial
//! ignores it, and Mastodon forgets it after an hour and, in 4.6, answers a repeat with an error. So the
//! notice's reference code is looked for before every try.

use super::api::{Api, DELETING, POSTING, items, status_path};
use super::reread::CLOCK_SKEW;
use super::status::Status;
use super::{Software, steps};
use crate::{Failure, Order, Progress, Receipt};
use anteroom_engine::model::{Notice, PostId};
use reqwest::Method;
use serde_json::{Value, json};
use std::collections::BTreeSet;

fn carries(status: &Status, notice: &Notice) -> bool {
    status.account.is_member()
        && status.words.content.as_ref().is_some_and(|html| html.contains(&notice.reference))
}

/// This moderator's copy of the notice, if it stands.
pub(super) async fn own(api: &Api, notice: &Notice) -> Result<Option<PostId>, Failure> {
    if let Some(id) = &notice.posted_as {
        let status = api.status(id).await?;
        return match status {
            Some(status) if status.account.id != api.me => Err(Failure::Refused(format!(
                "@{} posted that notice, and only they can delete it",
                status.account.acct
            ))),
            status => Ok(status.map(|status| status.id)),
        };
    }
    let enough = |all: &[Status]| {
        all.iter().any(|status| carries(status, notice) || status.created_at < notice.created_at - CLOCK_SKEW)
    };
    let mine = api.listed_by(&api.me, "statuses", enough).await;
    mine.end?;
    Ok(mine.items.into_iter().find(|status| carries(status, notice)).map(|status| status.id))
}

/// Any member can type a reference, and a profile need not show its role.
async fn by_staff(api: &Api, copies: Vec<Status>) -> Result<Option<PostId>, Failure> {
    let mut asked = BTreeSet::new();
    for Status { id, account: author, .. } in copies {
        if author.id == api.me
            || (asked.insert(author.id.clone())
                && api.account(&author.id).await?.is_some_and(|account| account.to_model().moderator))
        {
            return Ok(Some(id));
        }
    }
    Ok(None)
}

pub(super) async fn posted(api: &Api, order: &Order<'_>, notice: &Notice) -> Result<Progress, Failure> {
    let mut found = None;
    if order.tried_at.is_some() {
        found = own(api, &Notice { posted_as: None, ..notice.clone() }).await?;
    }
    // A colleague's copy of Anteroom derives the same reference.
    if found.is_none()
        && let Some(context) = api.context(&PostId(notice.thread.0.clone())).await?
    {
        let replies: Vec<Status> = items(&context.descendants, "post", &mut Vec::new());
        found = by_staff(api, replies.into_iter().filter(|status| carries(status, notice)).collect()).await?;
    }
    Ok(found.map_or(Progress::NotDone, |id| {
        Progress::Done(Receipt { posted_as: Some(id), ..Receipt::default() })
    }))
}

pub(super) async fn post(api: &Api, order: &Order<'_>, notice: &Notice) -> Result<Receipt, Failure> {
    // The thread's first post may be hidden from us, and the revealed one is then the nearest place.
    let parents = [Some(notice.thread.0.as_str()), notice.links.first().map(|post| post.0.as_str())];
    for parent in parents.into_iter().flatten() {
        let body = json!({
            "status": notice.text,
            "in_reply_to_id": parent,
            "visibility": "unlisted",
            // GoToSocial would otherwise read it as the moderator's own preference says, perhaps as Markdown.
            "content_type": "text/plain",
            // Mastodon then refuses the post rather than notify somebody whom the text happens to name.
            "allowed_mentions": [],
        });
        let call = api.http.post("/api/v1/statuses").header("idempotency-key", order.key).json(&body);
        if let Some(reply) = api.ask(call, Some(POSTING)).await? {
            return Ok(Receipt { posted_as: Some(reply.json::<Status>()?.id), ..Receipt::default() });
        }
    }
    Err(Failure::Refused("the thread has been deleted, or is hidden from you".into()))
}

pub(super) async fn delete(api: &Api, notice: &Notice) -> Result<Receipt, Failure> {
    let id = match &notice.posted_as {
        Some(id) => Some(id.clone()),
        None => own(api, notice).await?,
    };
    if let Some(id) = id {
        let reply = api.ask(api.http.call(Method::DELETE, &status_path(&id, "")), Some(DELETING)).await?;
        reply.map(|reply| reply.json::<Value>()).transpose()?;
        if api.software == Software::GoToSocial {
            steps::confirmed(
                api,
                steps::wait_until(|| async { Ok(api.status(&id).await?.is_none()) }).await,
            )?;
        }
    }
    Ok(Receipt::default())
}
