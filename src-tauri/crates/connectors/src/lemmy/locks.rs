//! Locking a topic. The modlog says whose a lock is, and only our own is ever lifted.

use super::api::{Api, Result, number};
use super::landmarks::SKEW;
use super::message_reports;
use super::rows::{Item, Kind};
use super::survey::Survey;
use crate::{Failure, Progress, Receipt};
use anteroom_engine::model::{ThreadId, Time};
use serde_json::json;

pub(super) fn topic(thread: &ThreadId) -> Result<Item> {
    if thread.0.starts_with(message_reports::PREFIX) {
        return Err(Failure::Refused("a private message has no topic to lock".into()).into());
    }
    Ok(Item { kind: Kind::Topic, number: number(&thread.0)? })
}

impl Survey<'_> {
    pub async fn lock_progress(
        &mut self,
        item: Item,
        wanted: bool,
        tried_at: Option<Time>,
    ) -> Result<Progress> {
        let me = self.api.me;
        let Some((content, entries)) = self.read_locks(item).await? else {
            // Nobody can reply to what is gone.
            return Ok(Progress::done_if(true));
        };
        let locked = content.topic.locked;
        self.see_thread(content.topic);
        let in_force: Vec<_> = entries.iter().take_while(|entry| entry.removed).collect();
        if let Some(tried_at) = tried_at {
            // Whatever a colleague has made of it since then stands.
            let ours = entries.iter().find(|entry| entry.mod_person_id == me);
            if ours.is_some_and(|entry| entry.removed == wanted && entry.when_ >= tried_at - SKEW) {
                return Ok(Progress::done_if(true));
            }
            // The lock and its entry are separate writes, and undo needs the entry.
            if wanted && in_force.is_empty() {
                return Ok(Progress::NotDone);
            }
        }
        if locked
            && !wanted
            && (in_force.is_empty() || in_force.iter().any(|entry| entry.mod_person_id != me))
        {
            let cause = "another moderator has locked it too, and Anteroom never lifts their lock";
            return Err(Failure::Refused(cause.into()).into());
        }
        Ok(Progress::done_if(locked == wanted))
    }
}

pub(super) async fn set_lock(api: &Api, item: Item, locked: bool) -> Result<Receipt> {
    let answer = api.post("/post/lock", item.named_in(json!({ "locked": locked }))).await?;
    answer.shows("/post_view/post/locked", locked).map(|()| Receipt::default())
}
