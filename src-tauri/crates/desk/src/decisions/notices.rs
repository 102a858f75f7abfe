//! The notices that a decision posts, and those it must take down.

use crate::Result;
use crate::place::Place;
use anteroom_engine::model::{Account, Dossier, Post, ThreadId, Time};
use anteroom_engine::plan::{Action, Revealed, Step, StepKind, ThreadActivity};
use anteroom_engine::threads::Appearance;
use anteroom_store::Db;
use std::collections::{BTreeMap, HashSet};

impl Place {
    /// `hidden` are the posts that were once released and that the decision hides again. A notice that quotes
    /// one would keep its text on the server.
    pub(super) async fn notice_steps(
        &self,
        db: &mut Db,
        revealed: &[Revealed],
        hidden: &[Post],
        now: Time,
    ) -> Result<Vec<Step>> {
        let mut steps = Vec::new();
        let mut deleted = HashSet::new();
        for post in hidden.iter().filter(|_| self.rules.capabilities.can(StepKind::DeleteNotice)) {
            for notice in self.scene(db, &post.thread, Vec::new(), now).await?.notices {
                if notice.full_text
                    && notice.links.contains(&post.id)
                    && deleted.insert(notice.reference.clone())
                {
                    let author = Dossier::of(Account::new(post.author.clone()));
                    steps.push(self.rules.step(self.id(), &author, Action::DeleteNotice { notice }));
                }
            }
        }
        if self.rules.posts_notices() {
            let threads = activity(db, self, revealed, now).await?;
            steps.extend(self.rules.notices(self.id(), revealed, &threads, now));
        }
        Ok(steps)
    }
}

/// Reads each thread back from its end until it has seen visible posts by two people, or reached the first
/// revealed post.
async fn activity(
    db: &mut Db,
    place: &Place,
    revealed: &[Revealed],
    now: Time,
) -> Result<BTreeMap<ThreadId, ThreadActivity>> {
    let mut earliest = BTreeMap::<&ThreadId, (i64, i64)>::new();
    for Revealed { post, .. } in revealed {
        let first = earliest.entry(&post.thread).or_insert(post.position());
        *first = post.position().min(*first);
    }
    let mut threads = BTreeMap::new();
    for (thread, earliest) in earliest {
        let closed = db.thread(place.id(), thread).await?.is_some_and(|thread| thread.closed);
        let mut activity = ThreadActivity { closed, ..ThreadActivity::default() };
        let (mut from, mut page) = ((i64::MAX, i64::MAX), 8);
        while from > earliest && activity.visible.len() < 2 {
            let posts = db.posts_earlier(place.id(), thread, from, page).await?;
            from = posts.last().map_or(earliest, Post::position);
            page = (page * 4).min(2_000);
            let scene = place.scene(db, thread, posts, now).await?;
            activity.announced = scene.notices.iter().map(|notice| notice.reference.clone()).collect();
            for judged in scene.judged(&place.rules) {
                let post = judged.post;
                let new_author = activity.visible.iter().all(|(author, _)| *author != post.author);
                if new_author && !post.private && place.rules.appearance(&judged) == Appearance::Post {
                    activity.visible.push((post.author.clone(), post.position()));
                }
            }
        }
        threads.insert(thread.clone(), activity);
    }
    Ok(threads)
}
