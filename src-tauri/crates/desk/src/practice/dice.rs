//! Chance that falls the same way on every machine and with every version of our dependencies.

use chrono::TimeDelta;

pub(super) struct Dice(u64);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// From 0 up to 1, by SplitMix64.
    fn roll(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) >> 11) as f64 / (1_u64 << 53) as f64
    }

    pub fn chance(&mut self, of: f64) -> bool {
        self.roll() < of
    }

    pub fn below(&mut self, limit: usize) -> usize {
        (self.roll() * limit as f64) as usize
    }

    pub fn pick<'a>(&mut self, pool: &[&'a str]) -> &'a str {
        pool[self.below(pool.len())]
    }

    /// Mostly near `low`, now and then near `high`.
    pub fn skewed(&mut self, low: f64, high: f64) -> f64 {
        let roll = self.roll();
        low + (high - low) * roll * roll * roll
    }

    pub fn hours(&mut self, low: f64, high: f64) -> TimeDelta {
        TimeDelta::seconds((self.skewed(low, high) * 3600.0) as i64)
    }

    /// Chooses one of each `{this/that}`.
    pub fn vary(&mut self, template: &str) -> String {
        let mut parts = template.split(['{', '}']);
        let mut text = parts.next().unwrap_or_default().to_owned();
        while let Some(choices) = parts.next() {
            text += self.pick(&choices.split('/').collect::<Vec<_>>());
            text += parts.next().unwrap_or_default();
        }
        text
    }
}
