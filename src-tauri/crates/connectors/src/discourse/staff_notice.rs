//! The staff notice on a held post, which corrects the forum's line that the community flagged it.
//!
//! A post has room for one notice, and writing or clearing it asks no questions. So ours goes only where the post
//! was just read without a person's notice, and comes off only where it was just read with ours.

use super::api::Forum;
use super::facts::Facts;
use super::presence::{HOLD_NOTICE, NOTICE, OTHER_NOTICE, is_set};
use super::pull::Round;
use super::shapes::ForumPost;
use crate::Failure;
use anteroom_engine::language::{Language, Stock};
use anteroom_engine::messages::REFERENCE_PREFIX;
use anteroom_engine::model::{Post, Presence, SetAside};
use anteroom_engine::text::digest;
use reqwest::Method;

/// The code is derived from the words before it. So every copy knows the notice in any language, and one that a
/// colleague has reworded is theirs.
fn code_for(words: &str) -> String {
    format!("{REFERENCE_PREFIX}{})", &digest(["staff notice", words])[..10])
}

fn hold_notice(language: Language) -> String {
    let words = format!("{} (", language.say(Stock::HoldExplained));
    format!("{words}{}", code_for(&words))
}

fn is_hold_notice(raw: &str) -> bool {
    raw.rfind(REFERENCE_PREFIX).is_some_and(|at| raw[at..].trim_end() == code_for(&raw[..at]))
}

impl ForumPost {
    /// The value of the [`NOTICE`] handle. The forum's own welcome on a first post has no text, and gives way.
    pub fn notice_kind(&self) -> &'static str {
        match self.notice["raw"].as_str() {
            Some(raw) if is_hold_notice(raw) => HOLD_NOTICE,
            Some(_) => OTHER_NOTICE,
            None if self.notice.is_string() || self.notice["type"] == "custom" => OTHER_NOTICE,
            None => "",
        }
    }
}

pub(super) fn has_hold_notice(post: &Post) -> bool {
    post.handles.get(NOTICE).is_some_and(|kind| kind == HOLD_NOTICE)
}

impl Forum {
    /// A refusal is returned to be shown, and stops nothing: the post is held or released either way.
    async fn write_notice(&self, id: i64, text: &str) -> Result<Option<SetAside>, Failure> {
        let what = if text.is_empty() { "take off the staff notice" } else { "add the staff notice" };
        match self
            .write(Method::PUT, &format!("/posts/{id}/notice.json"), &[("notice", text.into())], what)
            .await
        {
            Ok(_) => Ok(None),
            Err(Failure::Refused(cause)) => Ok(Some(SetAside {
                item: format!("staff notice on post {id}"),
                cause,
                url: self.link(&format!("/p/{id}")),
            })),
            Err(failure) => Err(failure),
        }
    }

    pub async fn put_notice(
        &self,
        post: &mut Post,
        id: i64,
        language: Language,
    ) -> Result<Option<SetAside>, Failure> {
        if is_set(&post.handles, NOTICE) {
            return Ok(None);
        }
        self.change_notice(post, id, &hold_notice(language), HOLD_NOTICE).await
    }

    pub async fn take_notice_off(&self, post: &mut Post, id: i64) -> Result<Option<SetAside>, Failure> {
        if !has_hold_notice(post) {
            return Ok(None);
        }
        self.change_notice(post, id, "", "").await
    }

    async fn change_notice(
        &self,
        post: &mut Post,
        id: i64,
        text: &str,
        kind: &str,
    ) -> Result<Option<SetAside>, Failure> {
        let refusal = self.write_notice(id, text).await?;
        if refusal.is_none() {
            post.handles.insert(NOTICE.into(), kind.into());
        }
        Ok(refusal)
    }
}

impl Facts<'_> {
    /// This moderator's own notices, on posts whose hold a colleague or the author has ended on the forum.
    pub fn stale_notices(&self) -> Vec<i64> {
        let ours = self.posts.values().filter(|post| {
            post.notice_kind() == HOLD_NOTICE
                && post.notice["created_by_user_id"].as_i64().is_none_or(|by| by == self.forum.me)
        });
        let stale = ours.filter(|post| {
            let evidence = self.evidence(post);
            match evidence.presence() {
                Presence::Public | Presence::Withdrawn => true,
                decided @ Presence::RemovedByColleague => {
                    evidence.item.is_some() || evidence.was() == Some(decided)
                }
                _ => false,
            }
        });
        stale.map(|post| post.id).collect()
    }
}

impl Round<'_> {
    /// The only write that a pull makes. No decision here ended these holds, so there is no step to do it.
    pub async fn take_off_stale_notices(&mut self) -> Result<(), Failure> {
        for id in self.facts.stale_notices() {
            let what = format!("notice {id}");
            if self.mishaps.has_failed(&what) {
                continue;
            }
            let written = self.forum.write_notice(id, "").await;
            if let Some(refusal) = self.unless_broken(what, written)? {
                self.facts.set_aside.extend(refusal);
                self.facts.posts.entry(id).and_modify(|post| drop(post.notice.take()));
            }
        }
        Ok(())
    }
}
