//! One of Lemmy's rate limits.

use anteroom_engine::model::Time;

/// Refills gradually, and is shared by everyone, since all callers have one IP address.
pub struct Bucket {
    pub calls: u32,
    pub seconds: u32,
    left: f64,
    at: Time,
}

impl Bucket {
    pub fn new(calls: u32, seconds: u32) -> Self {
        Self { calls, seconds, left: calls.into(), at: Time::default() }
    }

    pub fn take(&mut self, now: Time) -> bool {
        let calls = f64::from(self.calls);
        let elapsed = (now - self.at).as_seconds_f64().max(0.0);
        (self.left, self.at) = (calls.min(self.left + elapsed * calls / f64::from(self.seconds)), now);
        let allowed = self.left >= 1.0;
        self.left -= f64::from(allowed);
        allowed
    }
}
