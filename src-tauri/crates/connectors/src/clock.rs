//! The time, handed in so that `--now` and tests can set it.

use anteroom_engine::model::Time;
use std::sync::Arc;

#[derive(Clone)]
pub struct Clock(Arc<dyn Fn() -> Time + Send + Sync>);

impl Clock {
    pub fn system() -> Self {
        Self::from_fn(chrono::Utc::now)
    }

    pub fn fixed(time: Time) -> Self {
        Self::from_fn(move || time)
    }

    pub fn from_fn(now: impl Fn() -> Time + Send + Sync + 'static) -> Self {
        Self(Arc::new(now))
    }

    pub fn now(&self) -> Time {
        (self.0)()
    }
}
