//! Keeps the communities' learners in memory, and fits one again when its lessons have changed.

use super::{aside, syllabus};
use crate::{Desk, Result};
use anteroom_engine::learning::Learner;
use anteroom_engine::model::CommunityId;
use anteroom_store::learning::Edition;
use std::sync::atomic::{AtomicI64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// For all of them together. The newest and the one on screen are kept whatever their size.
const MOST_BYTES: usize = 8 << 20;
/// A learner with this many lessons takes a noticeable time to fit,
const MANY_LESSONS: u32 = 1_000;
/// and a screen is better served by one that is up to this many decided accounts behind.
const MOST_BEHIND: i64 = 50;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Currency {
    Exact,
    /// For a screen. A large one may lack the latest decisions, but never has a lesson that was taken back.
    Prompt,
}

pub(super) struct Fitted {
    pub community: CommunityId,
    pub edition: i64,
    pub borrows: bool,
    pub learner: Learner,
}

impl Fitted {
    fn serves(&self, now: Edition, currency: Currency) -> bool {
        let may_lag = currency == Currency::Prompt && self.learner.known().total() >= MANY_LESSONS;
        self.edition >= if may_lag { now.overhaul.max(now.number - MOST_BEHIND) } else { now.number }
    }
}

#[derive(Default)]
pub(crate) struct Learners {
    /// The last used is last.
    kept: Mutex<Vec<Arc<Fitted>>>,
    /// The community that a screen last asked about, which a pass over all the others must not push out.
    on_screen: AtomicI64,
    /// One is fitted at a time, which bounds the memory.
    fitting: tokio::sync::Mutex<()>,
}

impl Learners {
    fn kept(&self) -> MutexGuard<'_, Vec<Arc<Fitted>>> {
        self.kept.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn find(&self, community: CommunityId, now: Edition, currency: Currency) -> Option<Arc<Fitted>> {
        let mut kept = self.kept();
        let at =
            kept.iter().position(|fitted| fitted.community == community && fitted.serves(now, currency))?;
        kept[at..].rotate_left(1);
        kept.last().cloned()
    }

    fn keep(&self, fitted: Arc<Fitted>) {
        let mut kept = self.kept();
        kept.retain(|other| other.community != fitted.community);
        kept.push(fitted);
        let on_screen = CommunityId(self.on_screen.load(Ordering::Relaxed));
        while kept.iter().map(|fitted| fitted.learner.bytes()).sum::<usize>() > MOST_BYTES
            && let Some(oldest) =
                kept[..kept.len() - 1].iter().position(|fitted| fitted.community != on_screen)
        {
            kept.remove(oldest);
        }
    }
}

impl Desk {
    pub(super) async fn learner(&self, community: CommunityId, currency: Currency) -> Result<Arc<Fitted>> {
        let learners = self.memory().learners.clone();
        if currency == Currency::Prompt {
            learners.on_screen.store(community.0, Ordering::Relaxed);
        }
        let asked_at = self.store.read().await?.edition(community).await?;
        if let Some(fitted) = learners.find(community, asked_at, currency) {
            return Ok(fitted);
        }
        let _turn = learners.fitting.lock().await;
        if let Some(fitted) = learners.find(community, asked_at, currency) {
            return Ok(fitted);
        }
        let mut db = self.store.read().await?;
        let edition = db.edition(community).await?.number;
        let lessons = syllabus::gather(&mut db, community).await?;
        drop(db);
        let borrows = lessons.should_borrow();
        let learner = aside(move || Learner::of(lessons)).await?;
        let fitted = Arc::new(Fitted { community, edition, borrows, learner });
        learners.keep(fitted.clone());
        Ok(fitted)
    }
}
