//! The invented neighbours of the practice community that stands for a social server.

use crate::Result;
use crate::place::Place;
use anteroom_engine::model::{Domain, Follows, ServerBlock, Severity, Time};
use anteroom_engine::powers::ServerLimits;
use anteroom_store::Db;
use chrono::{SubsecRound, TimeDelta};

/// By members, and of members. No other server has any.
const FOLLOWS: [(&str, u64, u64); 3] =
    [("moss.example", 41, 37), ("inkwell.example", 23, 9), ("fjord.example", 12, 16)];

/// Gives it follows, a colleague's block, and a limit that is due.
pub(crate) async fn seed_practice(db: &mut Db, place: &Place, now: Time) -> Result<()> {
    if place.limits() != ServerLimits::Possible {
        return Ok(());
    }
    let domain = |name| Domain::parse(name).expect("invented names are valid");
    for (name, follows, followers) in FOLLOWS {
        db.save_server_follows(place.id(), &domain(name), Follows::new(follows, followers), now).await?;
    }
    let ago = |days| now.trunc_subsecs(0) - TimeDelta::days(days);
    let mut colleagues = ServerBlock::new("1", domain("freehost.example"), Severity::Limit);
    (colleagues.private_comment, colleagues.created_at) = ("Nobody answers there.".into(), Some(ago(40)));
    let mut due = ServerBlock::limit("2", domain("tidy.example"), ago(1));
    due.created_at = Some(ago(8));
    db.replace_server_blocks(place.id(), &[colleagues, due].into_iter().collect()).await?;
    // An alert about invented servers would only alarm.
    let mut watch = db.server_watch(place.id()).await?;
    watch.announced = vec![(domain("tidy.example"), ago(1))];
    Ok(db.save_server_watch(place.id(), &watch).await?)
}
