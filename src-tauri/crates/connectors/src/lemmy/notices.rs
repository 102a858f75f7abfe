//! Catch-up notices: top-level comments, found again in their thread by reference.

use super::api::{Api, Error, Result, number};
use super::landmarks::SKEW;
use super::paging::Turn;
use super::rows::{Item, Kind, Row, time_of};
use super::survey::Survey;
use crate::http::MAX_PAGES;
use crate::{Order, Progress, Receipt};
use anteroom_engine::messages::REFERENCE_PREFIX;
use anteroom_engine::model::Notice;
use serde::Deserialize;
use serde_json::{Value, json};

pub(super) const THREAD: (&str, &str) = ("/comment/list", "comments");

/// `ModeratorView` gets past the moderator's own blocks. `max_depth` would cut the thread at 300 comments.
pub(super) fn newest_in(topic: i64) -> Value {
    json!({ "post_id": topic, "type_": "ModeratorView", "sort": "New" })
}

impl Survey<'_> {
    /// Moderators' comments in the thread since the newest linked post. Anyone else could copy a reference.
    async fn staff_comments(&mut self, order: &Order<'_>, notice: &Notice) -> Result<Vec<Row>> {
        let since = order.linked.iter().filter_map(|post| post.created_at).max().map(|time| time - SKEW);
        let enough = |page: &[Value]| {
            // Distinguished comments come first whatever their age.
            let last = page.last().map(|row| &row["comment"]).filter(|last| last["distinguished"] != true);
            last.and_then(|last| time_of(&last["published"])).zip(since).is_some_and(|(at, since)| at < since)
        };
        let mut rows =
            self.api.pages(THREAD, newest_in(number(&notice.thread.0)?), MAX_PAGES, enough).await?.rows;
        // A dead token gets an empty list.
        if rows.is_empty() {
            self.api.check_token().await?;
        }
        // In 1.0 the moderator's settings can hide a thread's comments, but not their own profile.
        if self.api.is_v4() && order.tried_at.is_some() {
            let (own, topic) =
                (self.posts_page(self.api.me, &Turn::default()).await?.0, number(&notice.thread.0)?);
            rows.extend(own.rows.into_iter().filter(|row| row["comment"]["post_id"] == topic));
        }
        rows.retain(|row| {
            row["creator_is_moderator"] == true
                || row["creator_is_admin"] == true
                || row["creator"]["id"] == self.api.me
        });
        // An admin is still shown its text.
        rows.retain(|row| row["comment"]["deleted"] != true);
        let comments: Vec<Row> = self.parse(&rows);
        if comments.len() < rows.len() { Err(Error::Malformed("thread")) } else { Ok(comments) }
    }

    pub async fn notice_progress(&mut self, order: &Order<'_>, notice: &Notice) -> Result<Progress> {
        let comments = self.staff_comments(order, notice).await?;
        let done = |row: Option<&Row>| {
            Ok(Progress::Done(Receipt { posted_as: row.map(|row| row.content.id()), ..Receipt::default() }))
        };
        if let Some(posted) = comments.iter().find(|row| row.content.text().contains(&notice.reference)) {
            return done(Some(posted));
        }
        // A colleague's copy may have announced the same posts among others, under another reference.
        let announced = |id: &str| {
            let link = Item::parse(id).map(|item| format!("]({})", item.url(&self.api.http)));
            let mut texts = comments.iter().map(|row| row.content.text());
            link.is_ok_and(|link| texts.any(|text| text.contains(REFERENCE_PREFIX) && text.contains(&link)))
        };
        if !notice.links.is_empty() && notice.links.iter().all(|id| announced(&id.0)) {
            return done(None);
        }
        let Some(tried_at) = order.tried_at else { return Ok(Progress::NotDone) };
        let blanked = comments.iter().map(|row| row.content.state()).any(|state| {
            state.creator_id == self.api.me && state.removed && state.published >= tried_at - SKEW
        });
        Ok(if blanked || self.api.details.hidden_from_itself {
            Progress::Unknowable
        } else {
            Progress::NotDone
        })
    }

    /// The comment that deleting the notice would delete. A colleague's is not ours to delete.
    pub async fn deletable(&mut self, order: &Order<'_>, notice: &Notice) -> Result<Option<Item>> {
        let rows: Vec<Row> = match &notice.posted_as {
            Some(id) => {
                let row = self.api.item(Item::parse(&id.0)?).await?;
                let rows = row.iter().map(Row::deserialize).collect::<Result<_, _>>();
                rows.map_err(|_| Error::Malformed("comment"))?
            }
            None => {
                let comments = self.staff_comments(order, notice).await?.into_iter();
                comments.filter(|row| row.content.text().contains(&notice.reference)).collect()
            }
        };
        let ours = rows.iter().find(|row| row.creator.id == self.api.me && !row.content.state().deleted);
        Ok(ours.map(|row| row.content.item()))
    }
}

pub(super) async fn post(api: &Api, notice: &Notice) -> Result<Receipt> {
    let answer =
        api.post_comment(json!({ "post_id": number(&notice.thread.0)?, "content": notice.text })).await?;
    let item = Item { kind: Kind::Comment, number: answer.part("/comment_view/comment/id")? };
    Ok(Receipt { posted_as: Some(item.id()), ..Receipt::default() })
}
