//! Whether a measure can be carried out, given the blocks. It is asked when planning, and again just before sending.

use super::Blocks;
use crate::model::{Domain, Severity};
use crate::plan::ServerMeasure;

/// Each text is a sentence for the moderator.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Outlook {
    Open,
    /// The blocks are exactly as the measure would leave them.
    Done,
    /// Another block already does as much.
    Covered(String),
    /// It would take changing what somebody else has done.
    Barred(String),
}

impl Blocks {
    pub fn outlook(&self, domain: &Domain, measure: &ServerMeasure) -> Outlook {
        let own = self.on(domain);
        let ends = own.and_then(|block| block.ends());
        let changed = || {
            Outlook::Barred(match own {
                Some(block) => format!(
                    "Somebody has changed the block on {domain}, so Anteroom leaves it: the server is now {}.",
                    block.describe(domain)
                ),
                None => format!("Somebody has lifted the limit on {domain}."),
            })
        };
        match *measure {
            ServerMeasure::Limit { until } | ServerMeasure::Extend { until, .. } if ends == Some(until) => {
                Outlook::Done
            }
            ServerMeasure::Limit { .. } => match own.or(self.in_force(domain).filter(|it| it.restricts())) {
                None => Outlook::Open,
                Some(block) if block.severity >= Severity::Limit => {
                    Outlook::Covered(format!("{domain} is already {}.", block.describe(domain)))
                }
                Some(block) => Outlook::Barred(format!(
                    "{domain} is {}. Change that block on the server's own pages.",
                    block.describe(domain)
                )),
            },
            ServerMeasure::Lift { .. } if own.is_none() => Outlook::Done,
            ServerMeasure::Lift { until: from } | ServerMeasure::Extend { from, .. } => {
                if ends == Some(from) { Outlook::Open } else { changed() }
            }
        }
    }
}
