//! Whose ban from the whole server an account is under, and what else imposing or lifting ours would change.

use super::api::Result;
use super::bans::{Ban, bans_of};
use super::modlog::{BANS, Entry, Tops};
use super::rows::Person;
use super::survey::Survey;
use crate::Failure;
use crate::http::MAX_PAGES;
use anteroom_engine::model::{Sanction, SanctionKind, Time};
use anteroom_engine::text::shorten;
use serde_json::json;
use std::collections::BTreeSet;

/// Ends the reason of a ban from the whole server, which 0.19 copies into its communities' logs.
pub(super) const SITE_MARKER: &str = "[site]";

#[derive(Default)]
pub(super) struct SiteBans {
    /// By this server's admins.
    pub here: Option<Sanction>,
    pub at_home: bool,
    /// When the latest began that is not ours.
    pub by_colleague: Option<Time>,
}

impl Survey<'_> {
    /// `person` is from their profile.
    pub async fn site_bans(&self, person: &Person) -> Result<SiteBans> {
        let now = self.api.http.now();
        // One that has run out stays until an hourly job lifts it.
        if !person.banned || person.ban_expires.is_some_and(|end| end <= now) {
            return Ok(SiteBans::default());
        }
        // They are listed only when no community is named.
        let query = json!({ "type_": "ModBan", "other_person_id": person.id });
        let [rows] = self.modlog(query, [("banned", "mod_ban")], &Tops::new(), 1).await?;
        let mut bans = bans_of(person.id, &rows)?;
        let is_at_home = |ban: &&Ban| !person.local && ban.instance() == Some(person.instance_id);
        if self.api.is_v4() {
            bans.retain(|ban| {
                is_at_home(&ban) || ban.instance().is_none_or(|id| id == self.api.details.instance)
            });
        } else {
            // 0.19 has one field for both, so the later replaces the earlier.
            bans.truncate(1);
        }
        let home = bans.iter().find(is_at_home).filter(|ban| ban.is_in_force(now)).map(|ban| &ban.entry);
        let here =
            bans.iter().find(|ban| !is_at_home(ban)).filter(|ban| ban.is_in_force(now)).map(|ban| &ban.entry);
        let ours = here.is_some_and(|entry| entry.is_action_by(self.api.me));
        // The profile has the end that the upgrade drops from an entry, unless it is telling of the ban at home.
        let until = if home.is_some() { here.and_then(|entry| entry.expires) } else { person.ban_expires };
        let banned_here = here.is_some() || home.is_none();
        let theirs = (banned_here && !ours).then(|| here.map_or(now, |entry| entry.when_));
        Ok(SiteBans {
            here: banned_here.then_some(Sanction { kind: SanctionKind::Suspend, until, ours }),
            at_home: home.is_some(),
            by_colleague: theirs.max(home.map(|entry| entry.when_)),
        })
    }

    /// Once the account's bans have been read. For an account from another server, 0.19 replaces a ban at home with
    /// ours, and imposes or lifts ours in every community here that the account has used.
    pub async fn spare_other_bans(&self, person: i64, sanction: &Sanction, imposing: bool) -> Result<()> {
        let Some(account) = self.account(person) else { return Ok(()) };
        if sanction.kind != SanctionKind::Suspend || account.local || self.api.is_v4() {
            return Ok(());
        }
        let refuse = |cause: String| Err(Failure::Refused(cause).into());
        if imposing && account.suspended_at_home {
            return refuse(
                "its own server has banned the account, which holds here too. Ours would replace that".into(),
            );
        }
        let outlasts_ours =
            |end: Option<Time>| sanction.until.is_some_and(|ours| end.is_none_or(|end| end > ours));
        let bans = self.bans_by_communities(person).await?;
        match bans.iter().find(|(_, ban)| !imposing || outlasts_ours(ban.expires)) {
            None => Ok(()),
            Some((community, _)) => refuse(format!(
                "Lemmy would also {} the account's ban from {}. If you mean that, do it on the server's own pages",
                if imposing { "shorten" } else { "lift" },
                shorten(community, 60)
            )),
        }
    }

    /// The bans in force that this server's own communities have made of a person, with each one's name.
    async fn bans_by_communities(&self, person: i64) -> Result<Vec<(String, Entry)>> {
        let query = json!({ "type_": "ModBanFromCommunity", "other_person_id": person });
        let [rows] = self.modlog(query, [BANS], &Tops::new(), MAX_PAGES).await?;
        let mut seen = BTreeSet::new();
        let bans = bans_of(person, &rows)?.into_iter().filter(|ban| !ban.entry.is_of_a_site_ban());
        let newest =
            bans.filter(|ban| ban.community.as_ref().is_some_and(|it| it.local && seen.insert(it.id)));
        let in_force = newest.filter(|ban| ban.is_in_force(self.api.http.now()));
        Ok(in_force.filter_map(|ban| Some((ban.community?.name, ban.entry))).collect())
    }
}
