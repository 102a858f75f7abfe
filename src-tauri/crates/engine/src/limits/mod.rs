//! Limits on other servers: whose a block is, when it ends, and what may be done about it.

mod blocks;
mod mark;
mod planning;
mod recheck;

pub use blocks::Blocks;
pub use mark::comment;
pub use planning::{LONGEST_DAYS, LimitIntent, USUAL_DAYS, WHAT_A_LIMIT_DOES};
pub use recheck::Outlook;

use crate::model::Time;

fn day(time: Time) -> String {
    time.format("%-d %B %Y").to_string()
}
