//! What is known of a community's neighbours, with the unsent steps laid over it.

use crate::place::Place;
use crate::{Error, Result};
use anteroom_engine::limits::Blocks;
use anteroom_engine::model::{AccountId, Domain, Follows, Time};
use anteroom_engine::powers::ServerLimits;
use anteroom_store::servers::ServerTally;
use anteroom_store::{AnyStoredStep, Db};
use std::collections::{BTreeMap, HashMap};

#[derive(Debug, Clone, Default)]
pub(super) struct Figures {
    pub accounts: u32,
    pub reports: u32,
    pub spam: u32,
    /// How the accounts' records spell their servers.
    pub spellings: Vec<String>,
}

impl Figures {
    fn add(&mut self, tally: &ServerTally) {
        self.accounts += tally.accounts;
        self.reports += tally.reports;
        self.spam += tally.spam;
        self.spellings.push(tally.server.clone());
    }
}

/// The blocks as they will be once the outbox is sent.
pub(super) struct CurrentBlocks {
    pub blocks: Blocks,
    /// The first unsent step on each server, or the one that is stopped.
    pub unsent: HashMap<Domain, AnyStoredStep>,
}

impl CurrentBlocks {
    pub async fn over(mut blocks: Blocks, db: &mut Db, place: &Place, now: Time) -> Result<Self> {
        let mut unsent = HashMap::<Domain, AnyStoredStep>::new();
        for stored in db.any_unsent_for(place.id(), &[AccountId::default()]).await? {
            let Some((domain, measure)) = stored.step.on_server() else { continue };
            let first = unsent.entry(domain.clone()).or_insert_with(|| stored.clone());
            if !first.state.is_stopped() {
                blocks.apply(domain, measure, now);
            }
        }
        Ok(Self { blocks, unsent })
    }

    pub async fn load(db: &mut Db, place: &Place, now: Time) -> Result<Self> {
        Self::over(db.server_blocks(place.id()).await?, db, place, now).await
    }

    /// A new decision would only queue behind a stopped step, unseen.
    pub fn stopped(&self, domain: &Domain) -> Option<String> {
        let stopped = self.unsent.get(domain).is_some_and(|stored| stored.state.is_stopped());
        stopped.then(|| format!("An earlier change to {domain} is stopped, and waits for you in the outbox."))
    }
}

pub(super) struct Known {
    pub place: Place,
    pub now: Time,
    pub current: CurrentBlocks,
    /// By the accounts' own servers.
    pub figures: BTreeMap<Domain, Figures>,
    with_subdomains: HashMap<Domain, Figures>,
    follows: HashMap<Domain, (Follows, Time)>,
}

impl Known {
    pub async fn load(db: &mut Db, place: Place, now: Time) -> Result<Self> {
        let mut figures = BTreeMap::<_, Figures>::new();
        let mut with_subdomains = HashMap::<_, Figures>::new();
        for tally in db.server_tallies(place.id()).await? {
            let Some(domain) = Domain::from_typed(&tally.server) else { continue };
            domain.and_parents().for_each(|name| with_subdomains.entry(name).or_default().add(&tally));
            figures.entry(domain).or_default().add(&tally);
        }
        let current = CurrentBlocks::load(db, &place, now).await?;
        let follows = db.server_follows(place.id()).await?;
        Ok(Self { place: place.knowing_its_name(), now, current, figures, with_subdomains, follows })
    }

    /// Everyone whom a limit on it would affect.
    pub fn affected(&self, domain: &Domain) -> Figures {
        self.with_subdomains.get(domain).cloned().unwrap_or_default()
    }

    /// With the time of the count.
    pub fn follows(&self, domain: &Domain) -> Option<(Follows, Time)> {
        let counted = self.follows.get(domain).copied();
        // Invented follows are all there are, and never go stale.
        match self.place.community.practice && self.place.limits() == ServerLimits::Possible {
            true => Some((counted.unwrap_or_default().0, self.now)),
            false => counted,
        }
    }
}

impl Place {
    pub(crate) fn limits(&self) -> ServerLimits {
        self.rules.powers().server_limits
    }

    /// The role may read and change blocks, though the token may not be able to change them yet.
    pub(crate) fn reads_blocks(&self) -> bool {
        matches!(self.limits(), ServerLimits::NeedsSignIn | ServerLimits::Possible)
    }

    /// A platform knows of a server's other names. The one that it is reached by is its own as well.
    fn knowing_its_name(mut self) -> Self {
        let name = crate::practice::original_name(&self.community).unwrap_or_default();
        let mut powers = self.rules.powers().clone();
        powers.own_domains.extend(Domain::parse(self.server.as_ref().map_or(name, |server| server.host())));
        self.rules = self.rules.with_powers(powers);
        self
    }

    /// Why no server can be limited from here as things stand.
    pub(crate) fn cannot_limit(&self) -> Error {
        let name = &self.community.name;
        Error::bad_input(match self.limits() {
            ServerLimits::NeedsSignIn => format!(
                "the sign-in to {name} did not ask for the right to limit servers. Allow it once, in Servers or \
                 with `anteroom allow-limits`; waiting decisions are kept"
            ),
            ServerLimits::NotPermitted => format!(
                "your role on {name} lacks the permission to limit servers (Manage Federation). Export the list \
                 for an admin, in Servers or with `anteroom servers --export`"
            ),
            _ if self.server.is_none() => {
                format!("{name} lives in Anteroom alone, so no server can be limited from it")
            }
            _ => format!(
                "{} has no limit on a whole server that could be lifted again",
                self.rules.capabilities.platform
            ),
        })
    }
}
