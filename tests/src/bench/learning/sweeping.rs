//! A script that clears a queue in Sweep as a moderator would who reads every row and is never wrong.

use super::{Comment, archive};
use crate::host::Host;
use crate::stand_in::TestClock;
use anteroom_desk::learning::{LookAlikeQuery, RecordPoint};
use anteroom_desk::{DecideRequest, Target};
use anteroom_engine::model::Label;
use anteroom_engine::plan::Intent;
use std::collections::HashSet;

const ROWS: u32 = 10;
/// `g s`.
const KEYS_TO_OPEN: usize = 2;

#[derive(Debug, Default)]
pub struct Swept {
    pub accounts: usize,
    pub screens: usize,
    pub unticked: usize,
    /// Opening Sweep, one for each unticking and each decision, and one to confirm a decision against the lean.
    pub keys: usize,
    /// The score's own record by the end.
    pub record: RecordPoint,
}

/// Imports the comments without their labels, and sweeps until the queue is empty. An account is a spammer if any of
/// its comments is spam.
pub async fn sweep(comments: &[Comment]) -> Swept {
    let host = Host::with(&TestClock::default(), |options| options.guard_keys = true).await;
    let community = host.import_file(&archive(&host, comments, false), "Unlabelled", "").await;
    let spammers: HashSet<&str> = comments.iter().filter(|c| c.spam).map(|c| c.author.as_str()).collect();
    let is_spammer = |target: &Target| spammers.contains(target.account.0.as_str());
    let mut swept =
        Swept { accounts: host.queued(community).await.len(), keys: KEYS_TO_OPEN, ..Swept::default() };
    let mut query = LookAlikeQuery::default();
    (query.community, query.size) = (Some(community), ROWS);
    loop {
        let screen = host.look_alikes(query.clone()).await.unwrap();
        if screen.targets.is_empty() {
            assert_eq!(host.queued(community).await, [""; 0], "Sweep ended with cases open");
            swept.record = host.learning_record(community).await.unwrap().points.pop().unwrap_or_default();
            return swept;
        }
        let (spam, good): (Vec<Target>, Vec<Target>) = screen.targets.into_iter().partition(is_spammer);
        let against = |label| usize::from(screen.lean.is_some_and(|lean| lean != label));
        let (as_spam, as_good) = (good.len() + against(Label::Spam), spam.len() + against(Label::Ok));
        let (intent, targets, unticked, put_off, keys) =
            match good.is_empty() || (!spam.is_empty() && as_spam <= as_good) {
                true => (Intent::Spam, spam, good, &mut query.not_spam, as_spam),
                false => (Intent::Approve, good, spam, &mut query.not_fine, as_good),
            };
        swept.screens += 1;
        swept.unticked += unticked.len();
        swept.keys += keys + 1;
        put_off.extend(unticked);
        host.decide(DecideRequest { targets, intent, previewed: None, confirmed: false }).await.unwrap();
        host.settle(community).await;
    }
}
