//! Posts that GoToSocial leaves out of an account's list. It applies the moderator's own filters there, so a
//! missing post may be deleted, or may have just the word that they least want to see. Asked for by its id, a post
//! comes unfiltered.

use super::facts::Source;
use super::lists::{Page, list_path};
use super::pull::Round;
use crate::Failure;
use anteroom_engine::model::{AccountId, Post};
use serde::de::IgnoredAny;
use std::cmp::Reverse;
use std::collections::BTreeSet;

/// A post's handle: when it was last asked for by its id.
const ASKED_AT: &str = "asked_at";
const MAX_ASKED: usize = 5;
const MAX_SEARCHED: usize = 10;

impl Round<'_> {
    /// Adds whichever of the account's `newest` posts were not `listed`. A page's links name its first and last
    /// post even if those were dropped, so pages of two name them all.
    pub async fn find_withheld(
        &mut self,
        id: &AccountId,
        newest: usize,
        listed: &BTreeSet<String>,
    ) -> Result<(), Failure> {
        let (path, mut cursor) = (list_path(id, "statuses"), None::<String>);
        for _ in 0..newest.min(MAX_SEARCHED).div_ceil(2) {
            let query =
                [("limit", Some("2")), ("exclude_reblogs", Some("true")), ("max_id", cursor.as_deref())];
            let page: Page<IgnoredAny> = self.api.page(&path, &query, "post").await?;
            let named: BTreeSet<String> = page.previous.into_iter().chain(page.next.clone()).collect();
            for post in named.difference(listed) {
                let status =
                    self.api.status(&post.as_str().into()).await?.filter(|status| status.account.id == *id);
                self.add_statuses(status.as_slice(), Source::Newcomer).await;
            }
            cursor = page.next;
            if cursor.is_none() {
                break;
            }
        }
        Ok(())
    }

    /// Asks for a few of the `unlisted` posts in turn, and returns those that the server does not give.
    pub async fn find_deleted<'p>(
        &mut self,
        mut unlisted: Vec<&'p Post>,
        source: Source,
    ) -> Result<Vec<&'p Post>, Failure> {
        unlisted.sort_by_key(|post| (post.handles.get(ASKED_AT), post.history, Reverse(post.created_at)));
        let (mut deleted, now) = (Vec::new(), self.now.to_rfc3339());
        for post in unlisted.into_iter().take(MAX_ASKED) {
            match self.api.status(&post.id).await? {
                Some(status) => self.add_statuses(&[status], source).await,
                None => deleted.push(post),
            }
            self.facts.post_mut(&post.id).map(|post| post.handles.insert(ASKED_AT.into(), now.clone()));
        }
        Ok(deleted)
    }
}
