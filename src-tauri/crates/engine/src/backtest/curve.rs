//! The trade-off between spam caught and good posts held, over every pair of the two sliders' stops.

use super::index::{Demand, PostIndex};
use super::scale::{AGE_DAYS, REPUTATION};
use crate::model::Label;
use crate::policy::Policy;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// With fewer known posts than these, the best setting is mostly luck.
const ENOUGH_SPAM: u32 = 20;
const ENOUGH_OK: u32 = 50;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, TS)]
#[ts(rename = "GateSetting")]
pub struct Setting {
    pub min_account_age_days: f64,
    /// `None` where reputation is not checked.
    pub min_reputation: Option<f64>,
    pub spam_caught: u32,
    pub ok_held: u32,
}

impl Setting {
    /// The policy with the gate alone deciding, at these thresholds.
    pub fn applied_to(&self, policy: &Policy) -> Policy {
        let mut policy = gate_alone(policy);
        policy.gate.min_account_age_days = self.min_account_age_days;
        policy.gate.min_reputation = self.min_reputation.unwrap_or(policy.gate.min_reputation);
        policy.gate.check_reputation = self.min_reputation.is_some();
        policy
    }
}

fn gate_alone(policy: &Policy) -> Policy {
    let mut policy = policy.clone();
    policy.gate.enabled = true;
    policy.approval.enabled = false;
    policy
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[ts(rename = "GateSuggestion")]
pub enum Suggestion {
    TooLittleHistory {
        spam: u32,
        ok: u32,
        spam_needed: u32,
        ok_needed: u32,
    },
    /// Every setting that catches any spam holds more good posts than the limit allows.
    NothingWithinLimit,
    Best {
        setting: Setting,
    },
}

impl PostIndex {
    /// The gate's settings that no other beats on both counts, gentlest first. The policy gives the bypasses
    /// and whether reputation is checked. First-post approval is left out: it holds the same at any setting.
    pub fn curve(&self, policy: &Policy) -> Vec<Setting> {
        let mut probe = gate_alone(policy);
        probe.gate.min_account_age_days = 1.0;
        // Spam and good posts by the highest stop of each slider that they pass, summed from the top down.
        let mut passing = [[[0_u32; 2]; REPUTATION.len() + 1]; AGE_DAYS.len() + 1];
        for cell in self.ordinary() {
            let (traits, demand) = (&cell.traits, Demand::of(&probe, &cell.traits));
            let Some(truth) = traits.truth() else { continue };
            let age = demand.age_seconds.and(traits.age).map_or(AGE_DAYS.len() - 1, usize::from);
            let reputation =
                demand.reputation.and(traits.reputation).map_or(REPUTATION.len() - 1, usize::from);
            passing[age][reputation][usize::from(truth == Label::Ok)] += cell.rows.len() as u32;
        }
        for age in (0..AGE_DAYS.len()).rev() {
            let mut along = [0; 2];
            for reputation in (0..REPUTATION.len()).rev() {
                along = [0, 1].map(|side| along[side] + passing[age][reputation][side]);
                passing[age][reputation] =
                    [0, 1].map(|side| along[side] + passing[age + 1][reputation][side]);
            }
        }

        let reputations = self.reputation_bins().filter(|_| policy.gate.check_reputation);
        let checked = reputations.is_some();
        let [spam, ok] = passing[0][0];
        let mut settings = Vec::new();
        for (age, &min_account_age_days) in AGE_DAYS.iter().enumerate() {
            for reputation in reputations.clone().map_or(0..=0, |bins| 1.max(*bins.start())..=*bins.end()) {
                let [spam_passed, ok_passed] = passing[age][reputation];
                settings.push(Setting {
                    min_account_age_days,
                    min_reputation: checked.then_some(REPUTATION[reputation]),
                    spam_caught: spam - spam_passed,
                    ok_held: ok - ok_passed,
                });
            }
        }
        // Stable, so that among equals the lowest thresholds stay first.
        settings.sort_by_key(|setting| (setting.ok_held, std::cmp::Reverse(setting.spam_caught)));
        settings.dedup_by(|later, kept| later.spam_caught <= kept.spam_caught);
        settings
    }

    /// The setting on `curve` that catches most while it holds at most `percent` of the known good posts.
    pub fn suggest(&self, curve: &[Setting], percent: f64) -> Suggestion {
        let (spam, ok) = (self.posts.spam, self.posts.ok);
        if spam < ENOUGH_SPAM || ok < ENOUGH_OK {
            return Suggestion::TooLittleHistory { spam, ok, spam_needed: ENOUGH_SPAM, ok_needed: ENOUGH_OK };
        }
        let within = |setting: &&Setting| f64::from(setting.ok_held) * 100.0 <= percent * f64::from(ok);
        match curve.iter().rfind(within).filter(|setting| setting.spam_caught > 0) {
            Some(&setting) => Suggestion::Best { setting },
            None => Suggestion::NothingWithinLimit,
        }
    }
}
