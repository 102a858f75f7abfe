//! One catch-up notice for each thread that moved on while a post was held.

use super::{Action, Step, StepKind};
use crate::model::{Account, AccountId, CommunityId, Dossier, Post, ThreadId, Time};
use crate::policy::NoticeStyle;
use crate::rules::Rules;
use std::collections::BTreeMap;

#[derive(Debug, Clone, PartialEq)]
pub struct Revealed {
    pub post: Post,
    pub author: Account,
}

/// How far a thread has moved on.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct ThreadActivity {
    pub closed: bool,
    /// The references of the notices that it has already.
    pub announced: Vec<String>,
    /// The author and position of visible posts. The newest of each of the two latest authors is enough.
    pub visible: Vec<(AccountId, (i64, i64))>,
}

impl Rules {
    pub fn posts_notices(&self) -> bool {
        self.policy.approval.notice != NoticeStyle::Off && self.capabilities.can(StepKind::PostNotice)
    }

    /// The notices for everything one decision reveals in a community, so that approving fifty people in one
    /// thread makes one notice.
    pub fn notices(
        &self,
        community: CommunityId,
        revealed: &[Revealed],
        threads: &BTreeMap<ThreadId, ThreadActivity>,
        now: Time,
    ) -> Vec<Step> {
        let mut by_thread = BTreeMap::<&ThreadId, Vec<(&Post, &Account)>>::new();
        for Revealed { post, author } in revealed.iter().filter(|_| self.posts_notices()) {
            by_thread.entry(&post.thread).or_default().push((post, author));
        }
        let mut steps = Vec::new();
        for (thread, mut posts) in by_thread {
            let Some(activity) = threads.get(thread).filter(|activity| !activity.closed) else { continue };
            let overtaken = |post: &Post| {
                activity.visible.iter().any(|(by, at)| *by != post.author && *at > post.position())
            };
            if posts.iter().any(|(post, _)| overtaken(post)) {
                posts.sort_by_key(|(post, _)| post.position());
                let notice = self.notice(thread, &posts, now);
                if activity.announced.contains(&notice.reference) {
                    continue;
                }
                steps.push(self.step(
                    community,
                    &Dossier::of(posts[0].1.clone()),
                    Action::PostNotice { notice },
                ));
            }
        }
        steps
    }
}
