//! A notice is planned before its posts are released, and finished just before it is sent.

use crate::Result;
use crate::place::Place;
use anteroom_engine::model::{Notice, Post, PostId, Presence};
use anteroom_engine::plan::Action;
use anteroom_store::Db;

impl Place {
    /// The action with what was not known when it was planned, and the published posts that it links.
    pub(super) async fn finished(&self, db: &mut Db, action: &Action) -> Result<(Action, Vec<Post>)> {
        let (Action::PostNotice { notice } | Action::DeleteNotice { notice }) = action else {
            return Ok((action.clone(), Vec::new()));
        };
        let mut linked = db.posts(self.id(), &notice.links).await?;
        linked.sort_by_key(Post::position);
        if matches!(action, Action::DeleteNotice { .. }) {
            let notice = self.posted(db, notice).await?.unwrap_or_else(|| notice.clone());
            return Ok((Action::DeleteNotice { notice }, linked));
        }
        linked.retain(|post| post.presence == Presence::Public);
        let authors = db
            .accounts(self.id(), &linked.iter().map(|post| post.author.clone()).collect::<Vec<_>>())
            .await?;
        let published =
            linked.iter().filter_map(|post| Some((post, authors.iter().find(|a| a.id == post.author)?)));
        let notice = self.rules.notice_as_it_stands(notice, &published.collect::<Vec<_>>());
        Ok((Action::PostNotice { notice }, linked))
    }

    async fn posted(&self, db: &mut Db, notice: &Notice) -> Result<Option<Notice>> {
        let all = db.notices(self.id(), &notice.thread).await?;
        Ok(all.into_iter().find(|posted| posted.reference == notice.reference))
    }

    /// Records that the action is done, if it is on a notice.
    pub(super) async fn record_notice(
        &self,
        db: &mut Db,
        action: &Action,
        posted_as: Option<PostId>,
    ) -> Result<()> {
        match action {
            Action::PostNotice { notice } => {
                db.save_notice(self.id(), &Notice { posted_as, ..notice.clone() }).await?
            }
            Action::DeleteNotice { notice } => {
                // The cache may also hold the notice as the post it became.
                let became = self.posted(db, notice).await?.and_then(|posted| posted.posted_as);
                let mut posts = db.posts(self.id(), became.as_slice()).await?;
                posts.iter_mut().for_each(|post| post.presence = Presence::Withdrawn);
                db.save_posts(self.id(), &posts).await?;
                db.remove_notice(self.id(), notice).await?;
            }
            _ => {}
        }
        Ok(())
    }
}
