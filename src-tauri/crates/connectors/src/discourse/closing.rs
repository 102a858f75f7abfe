//! Closing a topic, and opening it again.

use super::api::{Forum, LAST_POST};
use super::facts::Facts;
use super::shapes::Topic;
use super::steps::numeric;
use crate::{Failure, Progress};
use anteroom_engine::model::ThreadId;
use reqwest::Method;
use serde_json::Value;

impl Forum {
    /// Going by the line that each closing leaves. The forum's own closings are `autoclosed.enabled`.
    fn is_closed_by_another(&self, topic: &Topic) -> bool {
        let mut lines = topic.posts().into_iter();
        let last = lines
            .rfind(|line| line.action_code.as_ref().is_some_and(|code| code.ends_with("closed.enabled")));
        topic.closed && last.is_some_and(|line| line.user_id != Some(self.me))
    }

    pub async fn is_topic_as_wanted(
        &self,
        thread: &ThreadId,
        closed: bool,
        tried: bool,
        facts: &mut Facts<'_>,
    ) -> Result<Progress, Failure> {
        let Some(topic) = self.topic_near(numeric(&thread.0)?, LAST_POST).await? else {
            return Err(Failure::Refused("the topic is gone, or hidden from you".into()));
        };
        let (removed, theirs) = (topic.deleted_at.is_some(), self.is_closed_by_another(&topic));
        let refused = |why: &str| Err(Failure::Refused(why.into()));
        let progress = match (closed, topic.closed) {
            // It must not pass for ours, or an undo would open it.
            (true, true) if tried && theirs => Progress::Unknowable,
            // A removed topic takes no replies, and the forum changes nothing about it.
            (true, now) => Progress::done_if(now || removed),
            (false, true) if theirs => {
                return refused(
                    "somebody else has closed the topic since, and Anteroom leaves that as it is",
                );
            }
            (false, true) if removed => return refused("the topic has been removed. Restore it first"),
            (false, now) => Progress::done_if(!now),
        };
        facts.topics.insert(topic.id, topic);
        Ok(progress)
    }

    pub async fn set_closed(&self, thread: &ThreadId, closed: bool) -> Result<(), Failure> {
        let path = format!("/t/{}/status.json", numeric(&thread.0)?);
        let form = [("status", "closed".into()), ("enabled", closed.to_string())];
        let what = if closed { "close the topic" } else { "open the topic" };
        self.write(Method::PUT, &path, &form, what).await?.json::<Value>().map(drop)
    }
}
