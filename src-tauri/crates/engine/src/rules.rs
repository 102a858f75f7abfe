//! A policy made ready to judge one community.

use crate::capabilities::{Ability, Capabilities};
use crate::language::Language;
use crate::model::{Post, Time};
use crate::plan::Act;
use crate::policy::Policy;
use crate::powers::Powers;
use crate::text::Phrases;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// Raise it whenever the same facts would make another case, so that stored cases are worked out again.
pub const RULES_VERSION: u32 = 3;

/// Stricter thresholds for the posts written in a span of time. Because it goes by each post's own time,
/// it ends without anything having to run, and leaves earlier posts alone.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
pub struct Surge {
    pub from: Time,
    pub until: Time,
    pub min_account_age_days: f64,
    /// Every account not yet approved waits for a person.
    pub approval: bool,
}

impl Surge {
    pub fn covers(&self, time: Time) -> bool {
        self.from <= time && time < self.until
    }

    fn tighten(&self, policy: &Policy) -> Policy {
        let mut strict = policy.clone();
        let gate = &mut strict.gate;
        let usual_days = if gate.enabled { gate.min_account_age_days } else { 0.0 };
        gate.check_reputation &= gate.enabled;
        gate.enabled = true;
        gate.exempt_comments = false;
        gate.min_account_age_days = usual_days.max(self.min_account_age_days);
        strict.approval.enabled |= self.approval;
        strict
    }
}

#[derive(Debug, Clone)]
pub struct Rules {
    /// The community's name, for messages.
    pub community: String,
    pub policy: Policy,
    pub capabilities: Capabilities,
    pub(crate) phrases: Phrases,
    pub(crate) language: Language,
    powers: Powers,
    surges: Vec<(Surge, Policy)>,
}

impl Rules {
    pub fn new(community: &str, policy: Policy, capabilities: Capabilities, surges: &[Surge]) -> Self {
        Self {
            community: community.to_owned(),
            phrases: Phrases::new(&policy.reports.phrases),
            surges: surges.iter().map(|surge| (surge.clone(), surge.tighten(&policy))).collect(),
            language: Language::default(),
            powers: Powers::default(),
            policy,
            capabilities,
        }
    }

    /// The same rules, writing to members in this language. A template that somebody has changed is kept.
    pub fn in_language(mut self, language: Language) -> Self {
        language.adopt(&mut self.policy.messages, self.capabilities.hold);
        Self { language, ..self }
    }

    pub fn language(&self) -> Language {
        self.language
    }

    pub fn with_powers(self, powers: Powers) -> Self {
        Self { powers, ..self }
    }

    pub fn powers(&self) -> &Powers {
        &self.powers
    }

    /// What the platform says of an act, if it can carry it out.
    pub fn ability_for(&self, act: &Act) -> Option<&Ability> {
        match act.measure_kind() {
            Some(kind) => self.powers.ability(kind),
            None => self.capabilities.ability(act.nearest_kind()),
        }
    }

    /// Rules for a file or a local community.
    pub fn local(policy: Policy) -> Self {
        Self::new("this community", policy, Capabilities::local(), &[])
    }

    pub(crate) fn policy_for(&self, post: &Post) -> &Policy {
        let covering = |(surge, _): &&(Surge, Policy)| post.created_at.is_some_and(|time| surge.covers(time));
        self.surges.iter().rfind(covering).map_or(&self.policy, |(_, strict)| strict)
    }
}
