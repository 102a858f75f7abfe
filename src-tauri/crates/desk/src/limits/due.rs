//! Limits whose time is up. They stay in force until a person lifts them.

use super::ServerRow;
use super::known::{CurrentBlocks, Known};
use crate::place::Place;
use crate::{AlertKind, Desk, Result};
use anteroom_engine::model::{AccountId, CommunityId, Domain, Time};
use anteroom_engine::text::{plain, shorten};
use anteroom_engine::wording::{count, list};
use anteroom_store::Db;
use anteroom_store::servers::RecentActivity;
use serde::Serialize;
use ts_rs::TS;

const EXAMPLES: usize = 3;
const EXAMPLE_CHARS: usize = 140;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct DueLimit {
    pub server: ServerRow,
    /// What has come from there since it was limited, in a sentence.
    pub meanwhile: String,
    /// Nobody there has been reported since, and no spammer has posted. It starts ticked.
    pub quiet: bool,
    /// The most reported of the accounts behind that.
    pub examples: Vec<RecentAccount>,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct RecentAccount {
    pub account: AccountId,
    pub name: String,
    /// The start of its latest post since then.
    pub text: Option<String>,
}

/// With their ends. A role that has lost the permission cannot tell what has become of them.
async fn due(db: &mut Db, place: &Place, now: Time) -> Result<Vec<(Domain, Time)>> {
    if !place.reads_blocks() {
        return Ok(Vec::new());
    }
    let current = CurrentBlocks::over(db.server_limits(place.id()).await?, db, place, now).await?;
    let ends = current.blocks.iter().filter_map(|block| Some((block.domain.clone(), block.ends()?)));
    Ok(ends.filter(|(_, until)| *until <= now).collect())
}

fn meanwhile(activity: &[RecentActivity]) -> String {
    if activity.is_empty() {
        return "No post or report has reached Anteroom since it was limited.".into();
    }
    let total = |of: fn(&RecentActivity) -> u32| activity.iter().map(of).sum::<u32>();
    let parts = [(total(|it| it.posts), "post"), (total(|it| it.reports), "report")];
    let parts: Vec<String> =
        parts.iter().filter(|(number, _)| *number > 0).map(|(n, noun)| count(*n, noun)).collect();
    let spam = match total(|it| it.spam.into()) {
        0 => String::new(),
        spam => format!(", {spam} marked as spam"),
    };
    format!("Since it was limited: {} involving {}{spam}.", list(&parts), count(activity.len(), "account"))
}

impl Desk {
    pub async fn due_limits(&self, community: CommunityId) -> Result<Vec<DueLimit>> {
        let (db, now) = (&mut self.store.read().await?, self.now());
        let place = Place::load(db, community).await?;
        let due = due(db, &place, now).await?;
        if due.is_empty() {
            return Ok(Vec::new());
        }
        let known = Known::load(db, place, now).await?;
        let mut limits = Vec::new();
        for (domain, _) in due {
            let since =
                known.current.blocks.on(&domain).and_then(|block| block.created_at).unwrap_or_default();
            let activity = match &known.affected(&domain).spellings[..] {
                [] => Vec::new(),
                servers => db.activity_on_servers(community, servers, since).await?,
            };
            let mut examples = Vec::new();
            for RecentActivity { account, name, latest, .. } in activity.iter().take(EXAMPLES).cloned() {
                let post = db.posts_numbered(latest.as_slice()).await?.pop();
                let text =
                    post.map(|post| shorten(&plain(&post), EXAMPLE_CHARS)).filter(|text| !text.is_empty());
                examples.push(RecentAccount { account, name, text });
            }
            limits.push(DueLimit {
                server: known.row(&domain),
                meanwhile: meanwhile(&activity),
                quiet: activity.iter().all(|account| account.reports == 0 && !account.spam),
                examples,
            });
        }
        limits.sort_by_key(|limit| limit.quiet);
        Ok(limits)
    }

    pub async fn count_due_limits(&self, community: Option<CommunityId>) -> Result<u32> {
        let (db, mut total) = (&mut self.store.read().await?, 0);
        for place in Place::matching(db, |it| community.is_none_or(|community| community == it.id)).await? {
            total += due(db, &place, self.now()).await?.len() as u32;
        }
        Ok(total)
    }

    /// Once for each limit, and again if it is extended and comes due anew.
    pub(crate) async fn announce_due_limits(&self, place: &Place) -> Result<()> {
        let mut db = self.store.read().await?;
        let (due, told) =
            (due(&mut db, place, self.now()).await?, db.server_watch(place.id()).await?.announced);
        drop(db);
        // Both are in the order of their domains.
        if due.iter().all(|limit| told.binary_search(limit).is_ok()) {
            return Ok(());
        }
        let title = match &due[..] {
            [(only, _)] => format!("The limit on {only} is due"),
            many => format!("The limits on {} are due", count(many.len(), "server")),
        };
        let mut db = self.store.write().await?;
        let mut watch = db.server_watch(place.id()).await?;
        watch.announced = due;
        db.save_server_watch(place.id(), &watch).await?;
        db.commit().await?;
        let body = "A limit stays until somebody lifts it. Lift or extend it in Servers.".into();
        self.alert(AlertKind::LimitsDue, Some(place.id()), title, body);
        Ok(())
    }
}
