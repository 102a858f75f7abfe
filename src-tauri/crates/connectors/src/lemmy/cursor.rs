//! What one poll leaves for the next. It is stored, so every field has a default.

use super::api::{Result, number};
use super::chores::Chores;
use super::feed::Feed;
use super::landmarks::Landmarks;
use super::listed::Listed;
use super::modlog::{Tops, tops_at};
use super::servers::Servers;
use super::site::{Details, Wire};
use crate::Watched;
use anteroom_engine::model::Time;
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Cursor {
    /// The API that it was made on.
    wire: Wire,
    pub topics: Feed,
    pub comments: Feed,
    pub swept_at: Option<Time>,
    pub inbox_top: i64,
    /// Applications and reports on private messages are the whole server's, and are shown in this one community.
    pub applications_in: Option<i64>,
    pub servers: Servers,
    pub communities: BTreeMap<i64, Progress>,
}

#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Progress {
    /// Tells a community that was removed and added again between two polls.
    pub connected_at: Option<Time>,
    pub staff: BTreeSet<i64>,
    pub landmarks: Option<Landmarks>,
    /// The staff's posts are among the landmarks.
    pub staff_dated: bool,
    pub listed: Listed,
    pub modlog: Option<Tops>,
    pub chores: Chores,
}

impl Cursor {
    /// Posts, people, reports and messages keep their ids through an upgrade, but modlog entries do not. Reading an
    /// entry again changes nothing, so the modlog is taken up well before the last poll.
    pub fn follow(&mut self, wire: Wire) {
        if std::mem::replace(&mut self.wire, wire) == wire {
            return;
        }
        self.topics.lose_place();
        self.comments.lose_place();
        self.swept_at = None;
        let since = self.topics.read_to.map(|at| at - TimeDelta::days(1)).filter(|_| wire == Wire::V4);
        for progress in self.communities.values_mut() {
            progress.modlog = progress.modlog.as_ref().and(since).map(tops_at);
        }
    }

    /// Each community's id and progress. The feeds move on without one that is left out, so it starts afresh if
    /// it returns.
    pub fn take_progress(
        &mut self,
        communities: &[Watched],
        details: &Details,
    ) -> Result<Vec<(i64, Progress)>> {
        let mut stored = std::mem::take(&mut self.communities);
        let read_so_far = [&self.topics, &self.comments].map(|feed| Some(feed.top_id).filter(|id| *id > 0));
        let mut taken = Vec::new();
        for Watched { remote, connected_at, .. } in communities {
            let id = number(remote)?;
            let same = |progress: &Progress| progress.connected_at.is_none_or(|at| at == *connected_at);
            let mut progress = stored.remove(&id).filter(same).unwrap_or_else(|| {
                self.topics.rewind(*connected_at);
                self.comments.rewind(*connected_at);
                self.swept_at = None;
                Progress { landmarks: Some(Landmarks::new(details.highest_ids)), ..Progress::default() }
            });
            if progress.landmarks.is_none() {
                // The first release kept none, nor the moderator's settings, which a sweep reads.
                progress.landmarks = Some(Landmarks::new(read_so_far));
                self.swept_at = None;
            }
            progress.connected_at = Some(*connected_at);
            taken.push((id, progress));
        }
        Ok(taken)
    }
}
