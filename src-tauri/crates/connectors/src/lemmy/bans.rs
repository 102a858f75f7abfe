//! Bans from a community, and from the whole server, which are `Suspend`.

use super::api::{Api, Error, Result, number};
use super::explaining;
use super::modlog::{BANS, Entry, Tops};
use super::rows::Person;
use super::site_bans::SITE_MARKER;
use super::steps::Wording;
use super::survey::Survey;
use crate::{Failure, Order, Progress, Receipt};
use anteroom_engine::capabilities::Markup;
use anteroom_engine::language::{Language, Stock};
use anteroom_engine::messages::ACTION_MARKER;
use anteroom_engine::model::{Account, Sanction, SanctionKind, Time};
use anteroom_engine::text::quote;
use chrono::TimeDelta;
use serde::Deserialize;
use serde_json::{Value, json};

/// Lemmy silently makes a longer ban permanent.
const LONGEST_BAN: TimeDelta = TimeDelta::days(3650);

/// A row of the modlog.
#[derive(Deserialize)]
pub(super) struct Ban {
    #[serde(rename = "mod_ban_from_community", alias = "mod_ban")]
    pub entry: Entry,
    banned_person: Person,
    moderator: Option<Moderator>,
    pub community: Option<Community>,
}

#[derive(Deserialize)]
struct Moderator {
    instance_id: i64,
}

#[derive(Deserialize)]
pub(super) struct Community {
    pub id: i64,
    pub name: String,
    pub local: bool,
}

impl Ban {
    /// A ban that runs out leaves no entry.
    pub fn is_in_force(&self, now: Time) -> bool {
        self.entry.removed && self.entry.expires.is_none_or(|end| end > now)
    }

    /// The server of whoever made it.
    pub fn instance(&self) -> Option<i64> {
        self.moderator.as_ref().map(|moderator| moderator.instance_id)
    }
}

/// Newest first.
pub(super) fn bans_of(person: i64, rows: &[Value]) -> Result<Vec<Ban>> {
    let bans = rows.iter().map(Ban::deserialize).collect::<Result<Vec<_>, _>>();
    let mut bans = bans.map_err(|_| Error::Malformed("list of bans"))?;
    bans.retain(|ban| ban.banned_person.id == person);
    bans.sort_by_key(|ban| ban.entry.age());
    Ok(bans)
}

fn is_in_force(sanction: &Sanction, account: &Account) -> bool {
    account.sanction(sanction.kind).is_some_and(|ban| ban.ours && ban.same_as(sanction))
}

impl Survey<'_> {
    /// Reads a person's bans alone, and returns when a colleague's own began, if one is in force.
    pub async fn read_bans(&mut self, person: &Person) -> Result<Option<Time>> {
        let query = json!({
            "type_": "ModBanFromCommunity", "community_id": self.community, "other_person_id": person.id,
        });
        let [bans] = self.modlog(query, [BANS], &Tops::new(), 1).await?;
        self.see_bans(person, &bans).await
    }

    /// The same, given the entries on their bans from the community.
    pub async fn see_bans(&mut self, person: &Person, rows: &[Value]) -> Result<Option<Time>> {
        let mut sanctions = Vec::new();
        let mut by_colleague = None;
        let newest = bans_of(person.id, rows)?.into_iter().find(|ban| !ban.entry.is_of_a_site_ban());
        if let Some(Ban { entry, .. }) = newest.filter(|ban| ban.is_in_force(self.api.http.now())) {
            let ours = entry.is_action_by(self.api.me);
            sanctions.push(Sanction { kind: SanctionKind::Ban, until: entry.expires, ours });
            by_colleague = (!ours).then_some(entry.when_);
        }
        let site = self.site_bans(person).await?;
        sanctions.extend(site.here);
        let account = self.amend(person.id);
        (account.sanctions, account.suspended_at_home) = (Some(sanctions), site.at_home);
        Ok(by_colleague.max(site.by_colleague))
    }

    /// Once the account's bans have been read.
    pub async fn ban_progress(
        &mut self,
        order: &Order<'_>,
        sanction: &Sanction,
        text: &str,
    ) -> Result<Progress> {
        let person = number(&order.dossier.account.id.0)?;
        if self.account(person).is_some_and(|account| is_in_force(sanction, &account)) {
            return self.explanation_progress(order, text).await;
        }
        self.spare_other_bans(person, sanction, true).await.map(|()| Progress::NotDone)
    }
}

/// The ban goes first, so that nobody is told of one that Lemmy then refuses.
pub(super) async fn impose(
    api: &Api,
    order: &Order<'_>,
    sanction: &Sanction,
    text: &str,
    wording: Wording<'_>,
) -> Result<Receipt> {
    if !is_in_force(sanction, &order.dossier.account) {
        set_ban(api, order, sanction, true, wording.language).await?;
    }
    let name = match sanction.kind {
        SanctionKind::Suspend => Some(api.http.host()),
        _ => api.details.moderates.get(&number(order.remote)?).map(String::as_str),
    };
    let heading =
        wording.language.about_ban(name.map(|name| quote::inline(name, Markup::Spoiler)).as_deref());
    explaining::send(api, order, &heading, text, wording).await
}

/// Never with the account's data. In 0.19 that misses comments, logs nothing, and removes again when lifting a ban. In
/// 1.0 it erases their votes, and lifting restores what colleagues removed.
pub(super) async fn set_ban(
    api: &Api,
    order: &Order<'_>,
    sanction: &Sanction,
    ban: bool,
    language: Language,
) -> Result<()> {
    let account = &order.dossier.account;
    let reason = language.say(if ban { Stock::Sanctioned } else { Stock::SanctionLifted });
    let mut body = json!({ "person_id": number(&account.id.0)?, "ban": ban, "reason": format!("{ACTION_MARKER} {reason}") });
    let of_site = sanction.kind == SanctionKind::Suspend;
    if !of_site {
        body["community_id"] = number(order.remote)?.into();
    } else if !api.is_v4() {
        body["reason"] = format!("{ACTION_MARKER} {reason} {SITE_MARKER}").into();
    }
    if let Some(until) = sanction.until.filter(|_| ban) {
        if until - api.http.now() > LONGEST_BAN {
            let cause = "Lemmy would make a ban of over ten years permanent. Choose a shorter one";
            return Err(Failure::Refused(cause.into()).into());
        }
        body["expires"] = until.timestamp().into();
    }
    let answer = api.post(if of_site { "/user/ban" } else { "/community/ban_user" }, body).await?;
    // 1.0 answers with the profile, which shows no community's ban, and ours only together with one at home.
    if api.is_v4() && (!of_site || account.suspended_at_home) {
        return answer.part::<Person>("/person_view/person").map(drop);
    }
    answer.shows("/banned", ban)
}
