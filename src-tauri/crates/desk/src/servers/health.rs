//! What a round says about its connection: the problem to show, and when to try again.

use super::Round;
use anteroom_connectors::Failure;
use anteroom_engine::model::Time;
use anteroom_engine::wording::count;
use anteroom_store::{Health, Problem, ProblemKind};
use chrono::TimeDelta;

/// An overloaded server refuses good tokens too, so one is called dead only after this many refusals.
const DEAD_AFTER: u32 = 3;
const SLOWEST_PROBE: TimeDelta = TimeDelta::minutes(30);

pub(super) struct Exchanged {
    /// Why sending stopped early.
    pub sending: Option<Failure>,
    /// Why the pull did.
    pub pulling: Option<Failure>,
    /// There was a pull, and it got to its end.
    pub polled: bool,
}

impl Exchanged {
    pub fn failure(&self) -> Option<&Failure> {
        self.sending.as_ref().or(self.pulling.as_ref())
    }
}

pub(super) struct Ended {
    pub round: Round,
    pub exchanged: Exchanged,
    pub at: Time,
    pub poll_interval: TimeDelta,
    /// Steps in the outbox.
    pub waiting: u32,
    /// Of the token, since a round last went well.
    pub refusals: u32,
}

impl Ended {
    pub fn health(&self, before: &Health) -> Health {
        let Exchanged { sending, polled, .. } = &self.exchanged;
        let well = Health {
            synced_at: if *polled { Some(self.at) } else { before.synced_at },
            next_poll_at: if self.round.pull {
                Some(self.at + self.poll_interval)
            } else {
                before.next_poll_at
            },
            ..Health::default()
        };
        let Some(failure) = self.exchanged.failure() else { return well };
        let (problem, retry_at) = self.problem(failure, before);
        let kind = problem.kind;
        let unwell = Health {
            failures: if *polled { 0 } else { before.failures + 1 },
            problem: Some(problem),
            ..well
        };
        // A poll that went through shows that the trouble is with one step, which has its own backoff.
        if *polled && kind == ProblemKind::ServerError && !matches!(failure, Failure::SignedOut(_)) {
            return unwell;
        }
        // Polling runs out before the budget does, and what is left is for actions.
        let actions_go_on = sending.is_none() && kind == ProblemKind::RateLimited;
        // A limit on one kind of call leaves the rest of the next poll to be had.
        let poll_at = match failure {
            Failure::StepLimited { .. } => retry_at.min(self.at + self.poll_interval),
            _ => retry_at,
        };
        Health {
            retry_at: Some(retry_at).filter(|_| !actions_go_on),
            next_poll_at: if self.round.pull { Some(poll_at) } else { before.next_poll_at },
            ..unwell
        }
    }

    fn problem(&self, failure: &Failure, before: &Health) -> (Problem, Time) {
        let doubling =
            |seconds: i64, most: u32| self.at + TimeDelta::seconds(seconds << before.failures.min(most));
        let (kind, retry_at) = match failure {
            Failure::SignedOut(cause) => return self.refusal(cause, before),
            Failure::RateLimited { until } | Failure::StepLimited { until } => {
                (ProblemKind::RateLimited, *until)
            }
            Failure::Offline(_) => (ProblemKind::Offline, doubling(5, 4)),
            _ => (ProblemKind::ServerError, doubling(10, 6)),
        };
        (Problem { kind, message: failure.to_string() }, retry_at)
    }

    /// A person who asked is told at once. Either way the token goes on being tried, ever more slowly.
    fn refusal(&self, cause: &str, before: &Health) -> (Problem, Time) {
        let paused = before.problem.as_ref().is_some_and(|problem| problem.kind == ProblemKind::SignedOut);
        let problem = match (self.round.asked || paused || self.refusals >= DEAD_AFTER, self.waiting) {
            (false, _) => Problem {
                kind: ProblemKind::ServerError,
                message:
                    "the server did not accept the sign-in just now, which can happen when it is overloaded"
                        .to_owned(),
            },
            (true, 0) => Problem { kind: ProblemKind::SignedOut, message: cause.to_owned() },
            (true, waiting) => Problem {
                kind: ProblemKind::SignedOut,
                message: format!(
                    "{}. Kept until you sign in again: {}",
                    cause.trim_end_matches('.'),
                    count(waiting, "waiting step")
                ),
            },
        };
        (problem, self.at + TimeDelta::minutes(1 << self.refusals.min(5)).min(SLOWEST_PROBE))
    }
}
