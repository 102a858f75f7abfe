//! One of Lemmy's rate limits.

use anteroom_engine::model::Time;

/// Shared by everyone, since all callers have one IP address.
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

    /// As 1.0 does: nothing comes back until the window that the first call opened has ended.
    pub fn take_in_window(&mut self, now: Time) -> bool {
        if (now - self.at).num_seconds() >= self.seconds.into() {
            (self.left, self.at) = (self.calls.into(), now);
        }
        let allowed = self.left >= 1.0;
        self.left -= f64::from(allowed);
        allowed
    }

    /// As 0.19 does, refilling gradually.
    pub fn take(&mut self, now: Time) -> bool {
        let calls = f64::from(self.calls);
        let elapsed = (now - self.at).as_seconds_f64().max(0.0);
        (self.left, self.at) = (calls.min(self.left + elapsed * calls / f64::from(self.seconds)), now);
        let allowed = self.left >= 1.0;
        self.left -= f64::from(allowed);
        allowed
    }
}
