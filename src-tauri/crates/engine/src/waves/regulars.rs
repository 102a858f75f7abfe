//! Tells a wave from a community's regulars happening to say the same thing over the months.

use super::MIN_ACCOUNTS;
use crate::model::{Account, Followers, Time};
use chrono::TimeDelta;

const BURST: TimeDelta = TimeDelta::days(1);

fn is_regular(account: &Account) -> bool {
    account.moderator
        || account.is_vouched_for()
        || account.dealings == Some(true)
        || matches!(account.followers, Followers::Count(1..))
}

/// From each account of a group, with the time it posted. Regulars who all post at once are no coincidence:
/// that is what stolen accounts look like.
pub fn is_coincidence(authors: &[(Account, Option<Time>)]) -> bool {
    let strangers = authors.iter().filter(|(account, _)| !is_regular(account)).count();
    let Some(mut times) = authors.iter().map(|(_, at)| *at).collect::<Option<Vec<Time>>>() else {
        return false;
    };
    times.sort_unstable();
    strangers < MIN_ACCOUNTS && times.windows(MIN_ACCOUNTS).all(|run| run[MIN_ACCOUNTS - 1] - run[0] > BURST)
}
