//! Closing a topic, and opening it again.

use super::api::Forum;
use super::facts::Facts;
use super::steps::numeric;
use crate::{Failure, Progress};
use anteroom_engine::model::ThreadId;
use reqwest::Method;
use serde_json::Value;

impl Forum {
    pub async fn is_topic_as_wanted(
        &self,
        thread: &ThreadId,
        closed: bool,
        facts: &mut Facts<'_>,
    ) -> Result<Progress, Failure> {
        let Some(topic) = self.topic_near(numeric(&thread.0)?, 1).await? else {
            return Err(Failure::Refused("the topic is gone, or hidden from you".into()));
        };
        // A removed topic takes no replies, and the forum changes nothing about it.
        let progress = match (topic.closed == closed, topic.deleted_at.is_some()) {
            (false, true) if !closed => {
                return Err(Failure::Refused("the topic has been removed. Restore it first".into()));
            }
            (as_wanted, removed) => Progress::done_if(as_wanted || removed),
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
