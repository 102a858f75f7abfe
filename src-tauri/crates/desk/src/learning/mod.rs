//! The score that is learnt from decisions. It advises: nothing here is read by a rule, a plan or the autopilot.

mod advice;
mod check;
mod learners;
mod look_alikes;
mod reading;
mod scoring;
mod syllabus;
mod views;
mod wording;

pub use anteroom_engine::learning::{Looks, RecordPoint, Score};
pub(crate) use learners::Learners;
pub use views::{Advice, LearningRecord, LookAlikeQuery, LookAlikes, SimilarPost, WeighedWord};

use crate::api::calls;
use crate::{Result, Target};
use anteroom_engine::model::CommunityId;

calls! {
    advice(target: Target) -> Advice;
    learning_record(community: CommunityId) -> LearningRecord;
}

/// Does arithmetic off the threads that serve decisions.
async fn aside<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T> {
    tokio::task::spawn_blocking(work).await.map_err(|_| crate::background::panicked())
}
