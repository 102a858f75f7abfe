//! From what a moderator wants for a server to the step that does it.

use super::{Blocks, Outlook, day};
use crate::capabilities::Audience;
use crate::model::{CommunityId, Domain, ServerBlock, Time};
use crate::plan::{Act, AnyStep, Basis, ServerMeasure, Subject};
use crate::rules::Rules;
use chrono::{SubsecRound, TimeDelta};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

pub const USUAL_DAYS: u32 = 7;
pub const LONGEST_DAYS: u32 = 365;

pub const WHAT_A_LIMIT_DOES: &str = "A limit hides every account on a server and its subdomains, present and \
    future, from members who do not follow it. Follows stay, nothing is deleted, and reports stay open. It lasts \
    until somebody lifts it, which Anteroom offers to do when its time is up.";
const WHAT_LIFTING_DOES: &str = "Accounts there are seen again, apart from any that were limited one by one.";

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
pub enum LimitIntent {
    /// For so many days from now. A limit of Anteroom's that ends sooner is extended.
    Limit {
        days: u32,
    },
    Lift,
}

impl Rules {
    /// Why this domain may never be limited from here, as a sentence.
    pub fn never_limits(&self, domain: &Domain) -> Option<String> {
        if let Some(own) = self.powers().own_domains.iter().find(|own| domain.covers(own)) {
            return Some(match own == domain {
                true => format!("{domain} is your own server."),
                false => format!("{domain} includes your own server, {own}."),
            });
        }
        (psl::suffix_str(domain.as_str()) == Some(domain.as_str()))
            .then(|| format!("{domain} is an ending that unrelated servers share. Name the server itself."))
    }

    /// The measure that an intent comes to, or why there is none, as a sentence.
    pub fn server_measure(
        &self,
        blocks: &Blocks,
        domain: &Domain,
        intent: LimitIntent,
        now: Time,
    ) -> Result<ServerMeasure, String> {
        let ends = blocks.on(domain).and_then(ServerBlock::ends);
        let LimitIntent::Limit { days } = intent else {
            return ends.map(|until| ServerMeasure::Lift { until }).ok_or_else(|| {
                match blocks.in_force(domain) {
                    Some(block) => {
                        format!("{domain} is {}. Anteroom leaves that block.", block.describe(domain))
                    }
                    None => format!("{domain} is not limited."),
                }
            });
        };
        if let Some(reason) = self.never_limits(domain) {
            return Err(reason);
        }
        // The comment keeps whole seconds.
        let until = now.trunc_subsecs(0) + TimeDelta::days(days.into());
        let measure = match ends {
            // By a day at least, so that asking twice changes nothing.
            Some(from) if until - from >= TimeDelta::days(1) => ServerMeasure::Extend { from, until },
            _ => ServerMeasure::Limit { until },
        };
        match blocks.outlook(domain, &measure) {
            Outlook::Open => Ok(measure),
            Outlook::Done => Err(format!("{domain} is already limited until {}.", day(until))),
            Outlook::Covered(reason) | Outlook::Barred(reason) => Err(reason),
        }
    }

    /// The step for a measure, which is then applied to the blocks.
    pub fn take_server_step(
        &self,
        community: CommunityId,
        blocks: &mut Blocks,
        domain: &Domain,
        measure: ServerMeasure,
        now: Time,
    ) -> AnyStep {
        blocks.apply(domain, &measure, now);
        let effects = self.powers().ability(measure.kind()).into_iter().flat_map(|it| &it.side_effects);
        let effects = effects.filter(|effect| effect.audience != Audience::Local);
        let mut side_effects: Vec<String> = effects.map(|effect| effect.text.clone()).collect();
        if side_effects.is_empty() {
            side_effects
                .push(if measure.ends().is_some() { WHAT_A_LIMIT_DOES } else { WHAT_LIFTING_DOES }.into());
        }
        let summary = match measure {
            ServerMeasure::Limit { until } => format!("Limit {domain} until {}", day(until)),
            ServerMeasure::Extend { until, .. } => {
                side_effects = vec!["The limit stays as it is, and only its private comment changes.".into()];
                format!("Move the end of the limit on {domain} to {}", day(until))
            }
            ServerMeasure::Lift { .. } => {
                let parent = blocks.in_force(domain).filter(|block| block.restricts());
                side_effects
                    .extend(parent.map(|block| format!("{domain} stays {}.", block.describe(domain))));
                format!("Lift the limit on {domain}")
            }
        };
        AnyStep {
            community,
            subject: Subject::Server(domain.clone()),
            act: Act::Server(measure),
            cites: None,
            reversible: true,
            destroys: false,
            summary,
            side_effects,
            basis: Basis::default(),
        }
    }
}
