//! Where a community's accounts, reports and spam come from, as a whole and in one wave.

use super::ServerRow;
use super::known::Known;
use crate::place::Place;
use crate::waves::{WaveId, WaveProgress, WaveState};
use crate::{Desk, Result};
use anteroom_engine::limits::WHAT_A_LIMIT_DOES;
use anteroom_engine::model::{CommunityId, Domain, Time};
use anteroom_engine::powers::ServerLimits;
use anteroom_store::Db;
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use ts_rs::TS;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default)]
#[non_exhaustive]
pub struct ServersQuery {
    pub shown: ServersShown,
    /// Part of a name. A whole one gets a row even if nothing is known of it, so that it can be limited.
    pub search: String,
    /// `None` is no limit.
    pub limit: Option<u32>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ServersShown {
    /// Those with an account that Anteroom has met, or a limit that it made.
    #[default]
    Met,
    /// Those with a block of their own, whoever made it.
    Blocked,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct ServersPage {
    pub community: CommunityId,
    pub limits: ServerLimits,
    /// What a limit does.
    pub about: String,
    pub rows: Vec<ServerRow>,
    pub not_shown: u32,
    /// `None` if they never were, and a server without a block here may then have one.
    pub blocks_read_at: Option<Time>,
    /// For a list: what was passed over, and what it asks for that Anteroom does not do.
    pub notes: Vec<String>,
}

impl Known {
    pub async fn page(&self, db: &mut Db, rows: Vec<ServerRow>) -> Result<ServersPage> {
        Ok(ServersPage {
            community: self.place.id(),
            limits: self.place.limits(),
            about: WHAT_A_LIMIT_DOES.into(),
            rows,
            not_shown: 0,
            blocks_read_at: db.server_watch(self.place.id()).await?.read_at,
            notes: Vec::new(),
        })
    }
}

impl Desk {
    /// The worst first. It asks no server: see [`Desk::ask_about_servers`].
    pub async fn servers(&self, community: CommunityId, query: ServersQuery) -> Result<ServersPage> {
        let db = &mut self.store.read().await?;
        let place = Place::load(db, community).await?;
        let known = Known::load(db, place, self.now()).await?;
        let (search, named) = (query.search.trim().to_lowercase(), Domain::from_typed(&query.search));
        let blocked = query.shown == ServersShown::Blocked;
        let blocks = known.current.blocks.iter().filter(|block| blocked || block.ends().is_some());
        let met = known.figures.keys().filter(|_| !blocked);
        let all = blocks.map(|block| &block.domain).chain(met).chain(known.current.unsent.keys());
        let matching = all.filter(|domain| {
            domain.as_str().contains(&search) || named.as_ref().is_some_and(|named| named.covers(domain))
        });
        let mut domains: Vec<&Domain> = matching.collect::<BTreeSet<_>>().into_iter().collect();
        let typed_in = !blocked && known.place.limits() != ServerLimits::Impossible;
        domains.extend(named.as_ref().filter(|named| typed_in && !domains.contains(named)));
        domains.sort_by_cached_key(|domain| {
            let figures = known.figures.get(*domain).map(|it| (it.spam, it.reports, it.accounts));
            Reverse(figures.unwrap_or_default())
        });
        let shown = query.limit.map_or(usize::MAX, |limit| limit as usize).min(domains.len());
        let rows = domains[..shown].iter().map(|domain| known.row(domain)).collect();
        Ok(ServersPage { not_shown: (domains.len() - shown) as u32, ..known.page(db, rows).await? })
    }

    /// The servers that a wave came from, for each of its communities that has limits at all.
    pub async fn wave_servers(&self, id: WaveId) -> Result<Vec<ServersPage>> {
        let db = &mut self.store.read().await?;
        let Some((id, state)) = db.wave(id).await? else { return Ok(Vec::new()) };
        let members = db.wave_members(id).await?;
        let places = Place::matching(db, |it| members.iter().any(|member| member.community == it.id)).await?;
        let mut pages = Vec::new();
        for place in places.into_iter().filter(|place| place.limits() != ServerLimits::Impossible) {
            let here = members.iter().filter(|member| member.community == place.id());
            let accounts = here.filter(|member| member.progress != WaveProgress::Spared);
            let accounts: Vec<_> = accounts.map(|member| &member.account).collect();
            let mut sources = BTreeMap::<Domain, u32>::new();
            for domain in
                db.servers_of(place.id(), &accounts).await?.iter().filter_map(|it| Domain::from_typed(it))
            {
                *sources.entry(domain).or_default() += 1;
            }
            if sources.is_empty() {
                continue;
            }
            let known = Known::load(db, place, self.now()).await?;
            let row = |(domain, accounts): (&Domain, &u32)| ServerRow {
                in_wave: Some(*accounts),
                ..known.row(domain).proposed_if(state != WaveState::Dismissed)
            };
            let mut rows: Vec<ServerRow> = sources.iter().map(row).collect();
            rows.sort_by_key(|row| Reverse(row.in_wave));
            pages.push(known.page(db, rows).await?);
        }
        Ok(pages)
    }

    /// The communities whose platform can limit a server, whatever the moderator's role.
    pub async fn server_communities(&self) -> Result<Vec<CommunityId>> {
        let places = Place::all(&mut self.store.read().await?).await?;
        Ok(places.iter().filter(|place| place.limits() != ServerLimits::Impossible).map(Place::id).collect())
    }
}
