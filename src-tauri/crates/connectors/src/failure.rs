//! Why a call did not succeed, sorted by what the outbox should do next. No message holds a token.

use anteroom_engine::model::Time;

/// With the date, since a daily limit lifts tomorrow.
const MOMENT: &str = "%H:%M:%S UTC on %-d %B";

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Failure {
    /// The request never reached the server. Try again later.
    #[error("{0}")]
    Offline(String),
    /// It may or may not have been applied: a time-out, a 5xx, a proxy's page. Read before any retry.
    #[error("{0}")]
    Unsure(String),
    /// Not applied, by the server's limit or our own budget.
    #[error("the server's rate limit makes Anteroom wait until {}", .until.format(MOMENT))]
    RateLimited { until: Time },
    /// Not applied, by a limit on this kind of step alone. Other steps may go on.
    #[error("the server allows no more of these until {}", .until.format(MOMENT))]
    StepLimited { until: Time },
    /// The token was refused. If that goes on, the community pauses and keeps its decisions.
    #[error("{0}")]
    SignedOut(String),
    /// The server understood and said no. Trying again will not help.
    #[error("{0}")]
    Refused(String),
    /// What the person typed cannot be used.
    #[error("{0}")]
    BadInput(String),
}
