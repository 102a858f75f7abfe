//! Catch-up notices. The forum's check for repeated posts skips staff, so each is looked for before it is sent.

use super::api::{Forum, LAST_POST};
use super::facts::post_id;
use super::presence::{NUMBER, number};
use super::shapes::{ForumPost, Topic};
use super::steps::numeric;
use crate::{Failure, Order, Progress, Receipt};
use anteroom_engine::model::Notice;
use reqwest::Method;
use serde_json::Value;

/// A reading of a topic has at least this many posts from the number asked for.
const STRIDE: i64 = 15;
const MAX_READINGS: usize = 6;

/// The topic's latest state, and the post that was looked for.
type Found = (Option<Topic>, Option<ForumPost>);

impl Forum {
    /// Searches a topic from its end back to the post numbered `floor`.
    pub async fn find_reference(
        &self,
        topic: i64,
        floor: i64,
        reference: &str,
        order: &Order<'_>,
    ) -> Result<(Progress, Found), Failure> {
        let (mut near, mut latest) = (LAST_POST, None);
        for _ in 0..MAX_READINGS {
            latest = self.topic_near(topic, near).await?;
            let posts = latest.as_ref().map(Topic::posts).unwrap_or_default();
            if let Some(found) = posts.iter().find(|post| post.carries(reference)) {
                let receipt = Receipt { posted_as: Some(post_id(found.id)), ..Receipt::default() };
                return Ok((Progress::Done(receipt), (latest, Some(found.clone()))));
            }
            match posts.iter().map(|post| post.post_number).min() {
                Some(lowest) if lowest > floor && near > floor => {
                    near = (lowest.min(near) - STRIDE).max(floor)
                }
                _ => return Ok((Progress::NotDone, (latest, None))),
            }
        }
        Ok((if order.tried_at.is_some() { Progress::Unknowable } else { Progress::NotDone }, (latest, None)))
    }

    /// A notice comes after every post that it links.
    async fn find_notice(&self, order: &Order<'_>, notice: &Notice) -> Result<(Progress, Found), Failure> {
        let floor = order.linked.iter().filter_map(|post| number(&post.handles, NUMBER)).max().unwrap_or(1);
        self.find_reference(numeric(&notice.thread.0)?, floor, &notice.reference, order).await
    }

    pub async fn is_notice_posted(&self, order: &Order<'_>, notice: &Notice) -> Result<Progress, Failure> {
        let (progress, (topic, _)) = self.find_notice(order, notice).await?;
        // Staff can post in a closed topic, so the forum would not stop it.
        let open = topic.is_some_and(|topic| !(topic.closed || topic.archived || topic.is_private()));
        match progress {
            Progress::NotDone if !open => {
                Err(Failure::Refused("the topic has been closed or removed, so no notice was posted".into()))
            }
            progress => Ok(progress),
        }
    }

    pub async fn post_notice(&self, notice: &Notice) -> Result<Receipt, Failure> {
        let form =
            [("topic_id", notice.thread.0.clone()), ("raw", notice.text.clone()), ("no_bump", "true".into())];
        let posted: Value =
            self.write(Method::POST, "/posts.json", &form, "post the notice").await?.json()?;
        // There is no id if the forum put the notice in its own queue.
        Ok(Receipt { posted_as: posted["id"].as_i64().map(post_id), ..Receipt::default() })
    }

    /// The notice, if it still stands and is our own: one that a colleague's copy posted is theirs.
    pub async fn own_notice(&self, order: &Order<'_>, notice: &Notice) -> Result<Option<i64>, Failure> {
        let post = match &notice.posted_as {
            Some(id) => self.post(numeric(&id.0)?).await?,
            None => self.find_notice(order, notice).await?.1.1,
        };
        Ok(post.filter(|post| post.user_id == Some(self.me) && post.deleted_at.is_none()).map(|post| post.id))
    }

    pub async fn delete_notice(&self, order: &Order<'_>, notice: &Notice) -> Result<(), Failure> {
        let id = match &notice.posted_as {
            Some(id) => Some(numeric(&id.0)?),
            None => self.own_notice(order, notice).await?,
        };
        if let Some(id) = id {
            self.write(Method::DELETE, &format!("/posts/{id}.json"), &[], "delete the notice").await?;
        }
        Ok(())
    }
}
