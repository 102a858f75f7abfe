//! Locking a topic, and in 1.0 the replies to a comment. The modlog says whose a lock is, and only our own is ever
//! lifted.

use super::api::{Api, Error, Result, number};
use super::landmarks::SKEW;
use super::message_reports;
use super::modlog::{Entry, LOCKS, Tops};
use super::rows::{Content, Item, Kind};
use super::survey::Survey;
use crate::http::MAX_PAGES;
use crate::{AnyOrder, Failure, Progress, Receipt};
use anteroom_engine::language::{Language, Stock};
use anteroom_engine::messages::ACTION_MARKER;
use anteroom_engine::model::Time;
use anteroom_engine::plan::Measure;
use serde::Deserialize;
use serde_json::json;
use std::collections::BTreeSet;

/// A row of the modlog. The post in it is the post as it is now.
#[derive(Deserialize)]
pub(super) struct Lock {
    #[serde(rename = "mod_lock_post", alias = "mod_lock_comment")]
    entry: Entry,
    #[serde(flatten)]
    pub content: Content,
}

/// The topic or comment that a measure acts on, and whether it is locked afterwards.
pub(super) fn subject(api: &Api, order: &AnyOrder<'_>, measure: &Measure) -> Result<(Item, bool)> {
    let refuse = |cause: String| Err(Failure::Refused(cause).into());
    match (measure.lock(), measure.replies_lock()) {
        (Some((thread, _)), _) if thread.0.starts_with(message_reports::PREFIX) => {
            refuse("a private message has no topic to lock".into())
        }
        (Some((thread, locked)), _) => Ok((Item { kind: Kind::Topic, number: number(&thread.0)? }, locked)),
        (_, Some((post, locked))) if api.is_v4() => Ok((Item::parse(&post.0)?, locked)),
        _ => refuse(format!("this Lemmy has no way to carry out the step {}", order.act.name())),
    }
}

impl Survey<'_> {
    /// The post as it is now, and the locks and unlocks that bear on it, newest first. `None` if it is gone.
    ///
    /// A comment's lock covers all below it, and its entry names any one of those. So the whole branch counts.
    async fn read_locks(&self, item: Item) -> Result<Option<(Content, Vec<Lock>)>> {
        let Some(row) = self.api.item(item).await? else { return Ok(None) };
        let content = Content::deserialize(row).map_err(|_| Error::Malformed(item.kind.word()))?;
        let (kind, list) = match item.kind {
            Kind::Topic => ("ModLockPost", LOCKS),
            Kind::Comment => ("ModLockComment", ("locked_comments", "mod_lock_comment")),
        };
        let topic = content.topic.item();
        let [rows] =
            self.modlog(topic.named_in(json!({ "type_": kind })), [list], &Tops::new(), MAX_PAGES).await?;
        let locks = rows.iter().map(Lock::deserialize).collect::<Result<Vec<_>, _>>();
        let mut locks = locks.map_err(|_| Error::Malformed("modlog"))?;
        locks.retain(|lock| lock.content.topic.item() == topic && lock.content.branch() == content.branch());
        locks.sort_by_key(|lock| lock.entry.age());
        Ok(Some((content, locks)))
    }

    pub async fn lock_progress(
        &mut self,
        item: Item,
        wanted: bool,
        tried_at: Option<Time>,
    ) -> Result<Progress> {
        let me = self.api.me;
        let Some((content, locks)) = self.read_locks(item).await? else {
            // Nobody can reply to what is gone.
            return Ok(Progress::done_if(true));
        };
        let locked = content.is_locked();
        self.see_thread(content.topic);
        let mut lifted = BTreeSet::new();
        let mut in_force = Vec::new();
        for Lock { entry, content } in &locks {
            if !entry.removed {
                lifted.insert(content.item());
            } else if content.is_locked() && !lifted.contains(&content.item()) {
                in_force.push(entry.mod_person_id);
            }
        }
        if let Some(tried_at) = tried_at {
            // Whatever a colleague has made of it since then stands.
            let ours = locks.iter().position(|lock| lock.entry.mod_person_id == me);
            let overtaken = ours.filter(|at| *at > 0).map(|at| &locks[at].entry);
            if overtaken.is_some_and(|entry| entry.removed == wanted && entry.when_ >= tried_at - SKEW) {
                return Ok(Progress::done_if(true));
            }
            // The lock and its entry are separate writes, and undo needs the entry.
            if wanted && in_force.is_empty() {
                return Ok(Progress::NotDone);
            }
        }
        if locked && !wanted && (in_force.is_empty() || in_force.iter().any(|by| *by != me)) {
            let cause = "another moderator has locked it too, and Anteroom never lifts their lock";
            return Err(Failure::Refused(cause.into()).into());
        }
        Ok(Progress::done_if(locked == wanted))
    }
}

pub(super) async fn set_lock(api: &Api, item: Item, locked: bool, language: Language) -> Result<Receipt> {
    let (word, mut body) = (item.kind.word(), item.named_in(json!({ "locked": locked })));
    if api.is_v4() {
        let reason = language.say(if locked { Stock::Locked } else { Stock::Unlocked });
        body["reason"] = format!("{ACTION_MARKER} {reason}").into();
    }
    let answer = api.post(&format!("/{word}/lock"), body).await?;
    answer.shows(&format!("/{word}_view/{word}/locked"), locked).map(|()| Receipt::default())
}
