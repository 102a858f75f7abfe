//! A thread as readers or moderators see it: replies nested, placeholders in place, notices at the end.

use crate::capabilities::Hold;
use crate::model::{PostId, PostKind, Presence};
use crate::rules::Rules;
use crate::verdict::{Judged, Status};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use ts_rs::TS;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Viewer {
    #[default]
    Reader,
    Moderator,
}

/// How a post appears to readers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Appearance {
    Post,
    Placeholder,
    Removed,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Entry<'a> {
    pub id: &'a PostId,
    pub created_at: Option<crate::model::Time>,
    pub depth: u32,
    pub appearance: Appearance,
    /// It answers a post that Anteroom does not have.
    pub parent_missing: bool,
    /// The post itself. In the reader's view a placeholder or a removed post has none, so it cannot leak.
    pub shown: Option<&'a Judged<'a>>,
}

impl Rules {
    pub fn appearance(&self, judged: &Judged) -> Appearance {
        let flag_only = self.capabilities.hold == Hold::FlagOnly;
        match (judged.presence, judged.verdict.status) {
            (presence, _) if presence.is_gone() => Appearance::Removed,
            (Presence::Held | Presence::Queued, _) => Appearance::Placeholder,
            // Where nothing can be hidden, Anteroom's own view still shows what the rules make of it.
            (_, Status::Held) if flag_only => Appearance::Placeholder,
            (_, Status::Spam | Status::Rejected) if flag_only => Appearance::Removed,
            _ => Appearance::Post,
        }
    }

    /// Each post after its parent, siblings oldest first. Uses no recursion: chains can be thousands deep.
    pub fn arrange<'a>(&self, posts: &'a [Judged<'a>], viewer: Viewer) -> Vec<Entry<'a>> {
        let mut order: Vec<&Judged> = posts.iter().collect();
        order.sort_by_key(|judged| (judged.post.kind != PostKind::Topic, judged.post.position()));
        let index: HashMap<&PostId, usize> = order.iter().zip(0..).map(|(j, i)| (&j.post.id, i)).collect();
        let mut replies = vec![Vec::new(); order.len()];
        let mut roots = Vec::new();
        for (i, judged) in order.iter().enumerate() {
            match judged.post.parent.as_ref().and_then(|parent| index.get(parent)) {
                Some(&parent) => replies[parent].push(i),
                None => roots.push(i),
            }
        }

        // Posts that answer each other in a circle have no root, so every post is tried as one at the end.
        let mut placed = vec![false; order.len()];
        let mut nested: Vec<(usize, u32)> = Vec::with_capacity(order.len());
        for root in roots.into_iter().chain(0..order.len()) {
            let mut stack = vec![(root, 0)];
            while let Some((i, depth)) = stack.pop() {
                if !std::mem::replace(&mut placed[i], true) {
                    nested.push((i, depth));
                    stack.extend(replies[i].iter().rev().map(|&reply| (reply, depth + 1)));
                }
            }
        }

        // Backwards, so that a removed post knows whether any reply to it is left.
        let mut entries: Vec<Entry> = Vec::with_capacity(nested.len());
        for (i, depth) in nested.into_iter().rev() {
            let judged = order[i];
            let post = judged.post;
            let unseen = viewer == Viewer::Reader && (post.private || judged.presence == Presence::Queued);
            let appearance = if unseen { Appearance::Removed } else { self.appearance(judged) };
            let has_replies =
                entries.last().is_some_and(|next| next.depth > depth || post.kind == PostKind::Topic);
            if viewer == Viewer::Reader && appearance == Appearance::Removed && !has_replies {
                continue;
            }
            entries.push(Entry {
                id: &post.id,
                created_at: post.created_at,
                depth,
                appearance,
                parent_missing: post.parent.as_ref().is_some_and(|parent| !index.contains_key(parent)),
                shown: (viewer == Viewer::Moderator || appearance == Appearance::Post).then_some(judged),
            });
        }
        entries.reverse();
        entries
    }
}
