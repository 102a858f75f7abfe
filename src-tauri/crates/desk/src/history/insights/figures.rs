//! The numbers of Insights, and the events they are counted from.

use anteroom_engine::case::Case;
use anteroom_engine::model::AppealState;
use anteroom_engine::verdict::Reason;
use serde::Serialize;
use ts_rs::TS;

/// Each reason that can hold a post: its code, and its name for people.
const REASONS: [(&str, &str); 7] = [
    ("account_too_new", "Account too new"),
    ("low_reputation", "Low reputation"),
    ("awaiting_approval", "Awaiting first approval"),
    ("by_moderator", "Held by a moderator"),
    ("platform_queue", "Kept for approval by the server"),
    ("still_hidden", "Held on the server"),
    (OTHER, "Other"),
];
const OTHER: &str = "other";

/// The upper bound in hours of each bar of the waiting times.
const WAITS: [(i64, &str); 6] = [
    (1, "Under 1 hour"),
    (4, "1 to 4 hours"),
    (12, "4 to 12 hours"),
    (24, "12 to 24 hours"),
    (72, "1 to 3 days"),
    (i64::MAX, "Over 3 days"),
];

/// Held posts, by how their hold ended.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, TS)]
pub struct Holds {
    /// Let through.
    pub overturned: u32,
    /// Removed.
    pub upheld: u32,
    pub waiting: u32,
}

impl Holds {
    fn add(&mut self, other: Holds) {
        self.overturned += other.overturned;
        self.upheld += other.upheld;
        self.waiting += other.waiting;
    }

    pub fn total(&self) -> u32 {
        self.overturned + self.upheld + self.waiting
    }

    /// Of those decided.
    fn overturned_share(&self) -> Option<f64> {
        let decided = self.overturned + self.upheld;
        (decided > 0).then(|| f64::from(self.overturned) / f64::from(decided))
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct HoldsForReason {
    pub code: String,
    pub name: String,
    pub holds: Holds,
    pub overturned_share: Option<f64>,
}

/// Appeals or reports, by their answer.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, TS)]
pub struct Answers {
    /// An appeal granted, or a report upheld.
    pub agreed: u32,
    pub refused: u32,
    pub open: u32,
    /// Closed on the server, which does not say which way.
    pub closed: u32,
}

impl Answers {
    pub(in crate::history) fn add(&mut self, closed: bool, agreed: Option<bool>) {
        *match (closed, agreed) {
            (false, _) => &mut self.open,
            (true, Some(true)) => &mut self.agreed,
            (true, Some(false)) => &mut self.refused,
            (true, None) => &mut self.closed,
        } += 1;
    }

    pub fn total(&self) -> u32 {
        self.agreed + self.refused + self.open + self.closed
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct WaitBar {
    pub name: String,
    pub decisions: u32,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, TS)]
pub struct Figures {
    pub posts_judged: u32,
    pub held: u32,
    pub holds: Holds,
    pub overturned_share: Option<f64>,
    /// Every reason, always in one order. A post held for two reasons counts under both.
    pub reasons: Vec<HoldsForReason>,
    pub approvals: u32,
    pub spammers: u32,
    pub appeals: Answers,
    pub reports: Answers,
    pub automatic: u32,
    pub automatic_undone: u32,
    /// From a case opening to a person's decision.
    pub median_wait_seconds: Option<u32>,
    /// Nine in ten decisions took no longer.
    pub long_wait_seconds: Option<u32>,
    pub waits: Vec<WaitBar>,
}

#[derive(Debug, Clone)]
pub(super) enum Event {
    Judged { posts: u32 },
    Held { holds: Holds, reasons: Vec<&'static str> },
    Approved,
    MarkedSpammer,
    Decided { after_seconds: u32 },
    Appealed(AppealState),
    Reported { resolved: bool, upheld: Option<bool> },
    Automatic { undone: bool },
}

impl Event {
    pub fn held(holds: Holds, case: Option<&Case>) -> Self {
        let codes = case.into_iter().flat_map(|case| &case.reasons).map(Reason::code);
        let reasons: Vec<_> = codes.filter(|code| REASONS.iter().any(|(known, _)| known == code)).collect();
        Self::Held { holds, reasons: if reasons.is_empty() { vec![OTHER] } else { reasons } }
    }
}

impl Figures {
    pub(super) fn of<'a>(events: impl IntoIterator<Item = &'a Event>) -> Self {
        let mut figures = Self::default();
        let mut by_reason = [Holds::default(); REASONS.len()];
        let mut waits = Vec::new();
        for event in events {
            match *event {
                Event::Judged { posts } => figures.posts_judged += posts,
                Event::Held { holds, ref reasons } => {
                    figures.holds.add(holds);
                    let applying =
                        by_reason.iter_mut().zip(REASONS).filter(|(_, (code, _))| reasons.contains(code));
                    applying.for_each(|(sum, _)| sum.add(holds));
                }
                Event::Approved => figures.approvals += 1,
                Event::MarkedSpammer => figures.spammers += 1,
                Event::Decided { after_seconds } => waits.push(after_seconds),
                Event::Appealed(state) => {
                    figures.appeals.add(state != AppealState::Open, Some(state == AppealState::Granted))
                }
                Event::Reported { resolved, upheld } => figures.reports.add(resolved, upheld),
                Event::Automatic { undone } => {
                    figures.automatic += 1;
                    figures.automatic_undone += u32::from(undone);
                }
            }
        }
        waits.sort_unstable();
        let at_percent =
            |percent: usize| waits.get((waits.len() * percent).div_ceil(100).checked_sub(1)?).copied();
        let mut counted = 0;
        let bars = WAITS.map(|(hours, name)| {
            let within = waits.partition_point(|seconds| i64::from(*seconds) / 3600 < hours) as u32;
            WaitBar { name: name.into(), decisions: within - std::mem::replace(&mut counted, within) }
        });
        let reason = |((code, name), holds): ((&str, &str), Holds)| HoldsForReason {
            code: code.into(),
            name: name.into(),
            holds,
            overturned_share: holds.overturned_share(),
        };
        Self {
            held: figures.holds.total(),
            overturned_share: figures.holds.overturned_share(),
            reasons: REASONS.into_iter().zip(by_reason).map(reason).collect(),
            median_wait_seconds: at_percent(50),
            long_wait_seconds: at_percent(90),
            waits: bars.into(),
            ..figures
        }
    }
}
