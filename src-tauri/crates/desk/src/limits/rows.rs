//! One server, for display.

use super::known::{Figures, Known};
use anteroom_engine::limits::{LONGEST_DAYS, LimitIntent};
use anteroom_engine::model::{Domain, Severity, Time};
use anteroom_engine::text::shorten;
use anteroom_store::StepState;
use chrono::TimeDelta;
use serde::Serialize;
use ts_rs::TS;

/// An older count is shown with its date, and vouches for nothing.
pub(super) const COUNT_LASTS: TimeDelta = TimeDelta::days(1);
const COMMENT_CHARS: usize = 200;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct ServerRow {
    pub domain: Domain,
    /// Those that Anteroom has met. In a list, and for a domain with none of its own, its subdomains' count too.
    pub accounts: u32,
    /// Against those accounts, open or closed.
    pub reports: u32,
    /// Those of them that are marked as spammers.
    pub spam: u32,
    /// By members, of accounts there and on its subdomains. `None` is unknown, never zero.
    pub follows: Option<u64>,
    /// Of members, by those accounts.
    pub followers: Option<u64>,
    pub counted_at: Option<Time>,
    /// The count is too old to go by.
    pub stale: bool,
    /// Its own, or a parent domain's, as it will be once the outbox is sent.
    pub block: Option<BlockView>,
    /// How far a step on it has got, if one is in the outbox.
    pub unsent: Option<StepState>,
    /// Why it can neither be limited nor have its limit extended, as a sentence.
    pub obstacle: Option<String>,
    /// It starts ticked.
    pub proposed: bool,
    /// Its admin page on the moderator's server, which is the only place to suspend it.
    pub page: Option<String>,
    /// In a wave: how many of the wave's accounts are there.
    pub in_wave: Option<u32>,
    /// In a list: its line, and what that asks for.
    pub line: Option<u64>,
    pub asks: Option<Severity>,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct BlockView {
    pub domain: Domain,
    pub severity: Severity,
    /// Only a limit that an Anteroom made has an end.
    pub until: Option<Time>,
    pub due: bool,
    /// Why, in the words of whoever else made it.
    pub comment: Option<String>,
}

impl ServerRow {
    /// Members are known to follow accounts there.
    pub fn is_followed(&self) -> bool {
        self.follows > Some(0)
    }

    /// No block limits or suspends it, and nothing stands in the way of one.
    pub fn is_new(&self) -> bool {
        self.obstacle.is_none() && self.block.as_ref().is_none_or(|block| block.severity == Severity::None)
    }

    /// Why a list that is applied unseen leaves this row out. Where the server has `answered` and a count is still
    /// lacking, none will come, and the preview warns of it instead.
    pub fn held_back(&self, answered: bool) -> Option<&'static str> {
        match self.asks {
            _ if self.obstacle.is_some() => None,
            _ if !self.is_new() => Some("it is limited already, and would be extended"),
            Some(Severity::None) => Some("the list asks for less than a limit"),
            _ if self.is_followed() => Some("members follow accounts there"),
            _ if !answered && !self.proposed => Some("its follows are not counted yet"),
            _ => None,
        }
    }

    /// Only what is known to cut no member off starts ticked.
    pub(super) fn proposed_if(self, wanted: bool) -> Self {
        Self { proposed: wanted && self.is_new() && self.follows == Some(0) && !self.stale, ..self }
    }
}

impl Known {
    pub fn row(&self, domain: &Domain) -> ServerRow {
        self.row_with(domain, &self.figures.get(domain).cloned().unwrap_or_else(|| self.affected(domain)))
    }

    pub fn row_with(&self, domain: &Domain, figures: &Figures) -> ServerRow {
        let (rules, current, counted) = (&self.place.rules, &self.current, self.follows(domain));
        let block = current.blocks.in_force(domain).map(|block| BlockView {
            domain: block.domain.clone(),
            severity: block.severity,
            until: block.ends(),
            due: block.ends().is_some_and(|until| until <= self.now),
            comment: [&block.private_comment, &block.public_comment]
                .into_iter()
                .find(|text| block.ends().is_none() && !text.trim().is_empty())
                .map(|text| shorten(text.trim(), COMMENT_CHARS)),
        });
        let longest = LimitIntent::Limit { days: LONGEST_DAYS + 1 };
        let obstacle = || rules.server_measure(&current.blocks, domain, longest, self.now).err();
        let pages = rules.powers().server_pages.as_ref().filter(|_| self.place.reads_blocks());
        ServerRow {
            domain: domain.clone(),
            accounts: figures.accounts,
            reports: figures.reports,
            spam: figures.spam,
            follows: counted.map(|(counted, _)| counted.follows),
            followers: counted.map(|(counted, _)| counted.followers),
            counted_at: counted.map(|(_, at)| at),
            stale: counted.is_some_and(|(_, at)| self.now - at > COUNT_LASTS),
            block,
            unsent: current.unsent.get(domain).map(|stored| stored.state),
            obstacle: current.stopped(domain).or_else(obstacle),
            proposed: false,
            page: pages.map(|pages| format!("{pages}{domain}")),
            in_wave: None,
            line: None,
            asks: None,
        }
    }
}
