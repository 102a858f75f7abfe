//! The signed-in account: what it moderates, and what its own settings hide from it, and so from Anteroom.

use super::api::{Answer, Api, Result};
use super::feed;
use super::rows::{Kind, Person, full_name};
use super::site::{self, Details};
use crate::{Failure, Identity, Login, Offer, Server};
use anteroom_engine::wording::count;
use serde::{Deserialize, Serialize};
use serde_json::json;
use std::collections::BTreeSet;

/// The moderator's feeds get past all of these but `bots`. Profiles and the inbox get past none.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Filters {
    languages: bool,
    bots: bool,
    people: BTreeSet<i64>,
    instances: BTreeSet<i64>,
    /// Of those that the account moderates: hidden by an admin, blocked, or on a blocked server.
    communities: BTreeSet<i64>,
}

impl Filters {
    pub fn hides_messages_from(&self, person: &Person) -> bool {
        self.people.contains(&person.id) || self.instances.contains(&person.instance_id)
    }

    /// Messages that were hidden may now be listed.
    pub fn unblocks_some_of(&self, before: &Self) -> bool {
        !(before.people.is_subset(&self.people) && before.instances.is_subset(&self.instances))
    }
}

impl Details {
    pub fn may_hide_posts_by(&self, person: &Person, community: i64) -> bool {
        let Filters { languages, bots, people, communities, .. } = &self.filters;
        self.hides_nsfw
            || *languages
            || (*bots && person.bot_account)
            || people.contains(&person.id)
            || communities.contains(&community)
    }
}

#[derive(Deserialize)]
struct Me {
    local_user_view: View,
    moderates: Vec<WithCommunity>,
    /// Empty if all are chosen.
    discussion_languages: Vec<i64>,
    person_blocks: Vec<Block>,
    instance_blocks: Vec<Block>,
    community_blocks: Vec<WithCommunity>,
}

#[derive(Deserialize)]
struct View {
    person: Person,
    local_user: Settings,
}

#[derive(Deserialize)]
struct Settings {
    admin: bool,
    show_bot_accounts: bool,
    #[serde(default)]
    show_nsfw: bool,
}

#[derive(Deserialize)]
struct Block {
    #[serde(alias = "instance")]
    target: Blocked,
}

#[derive(Deserialize)]
struct Blocked {
    id: i64,
}

#[derive(Deserialize)]
struct WithCommunity {
    community: Community,
}

#[derive(Deserialize)]
struct Community {
    id: i64,
    name: String,
    actor_id: String,
    local: bool,
    hidden: bool,
    instance_id: i64,
}

impl Community {
    fn full_name(&self) -> String {
        full_name(&self.name, self.local, &self.actor_id)
    }
}

impl Me {
    fn communities(&self) -> impl Iterator<Item = &Community> {
        self.moderates.iter().map(|moderated| &moderated.community)
    }

    fn details(&self, public: Details) -> Details {
        let View { person, local_user: settings } = &self.local_user_view;
        let ids = |blocks: &[Block]| blocks.iter().map(|block| block.target.id).collect::<BTreeSet<_>>();
        let instances = ids(&self.instance_blocks);
        let filtered = self.communities().filter(|community| {
            community.hidden
                || instances.contains(&community.instance_id)
                || self.community_blocks.iter().any(|block| block.community.id == community.id)
        });
        let filters = Filters {
            languages: !self.discussion_languages.is_empty(),
            bots: !settings.show_bot_accounts,
            people: ids(&self.person_blocks),
            communities: filtered.map(|community| community.id).collect(),
            instances,
        };
        Details {
            admin: settings.admin,
            hidden_from_itself: person.bot_account && filters.bots,
            hides_nsfw: !settings.show_nsfw,
            moderates: self.communities().map(|community| (community.id, community.full_name())).collect(),
            filters,
            ..public
        }
    }

    fn warnings(&self, details: &Details, host: &str) -> Vec<String> {
        const SO_UNKNOWN: &str = "so Anteroom cannot rule out that an account over a week old has standing, and \
                                  leaves reports on it to you";
        let filters = &details.filters;
        let mut warnings = Vec::new();
        for community in self.communities() {
            let name = community.full_name();
            if !community.local {
                warnings.push(format!(
                    "{name} lives on another server, and most reports on it never reach {host}. Connect it with \
                     an account on its own server."
                ));
            }
            if filters.communities.contains(&community.id) {
                let how =
                    if community.hidden { "hidden by an admin" } else { "blocked in your Lemmy settings" };
                warnings.push(format!("{name} is {how}. Profiles leave out its posts, {SO_UNKNOWN}."));
            }
        }
        let blocked = [(filters.people.len(), "account"), (filters.instances.len(), "server")];
        let blocked: Vec<String> =
            blocked.iter().filter(|(n, _)| *n > 0).map(|(n, what)| count(*n, what)).collect();
        let others = [
            filters.bots.then(|| {
                "Your Lemmy settings hide bot accounts, so Anteroom cannot see their posts either. Switch on \
                 \"Show Bot Accounts\" there."
                    .into()
            }),
            details.hides_nsfw.then(|| {
                format!(
                    "Your Lemmy settings hide NSFW content, {SO_UNKNOWN}. Switch on \"Show NSFW \
                     content\" there."
                )
            }),
            filters.languages.then(|| {
                format!("Your Lemmy settings show only some languages, {SO_UNKNOWN}. Choose them all.")
            }),
            (!blocked.is_empty()).then(|| {
                format!(
                    "You have blocked {} on Lemmy. Their posts are still checked, but their appeals cannot \
                     reach you.",
                    blocked.join(" and ")
                )
            }),
            (details.patch < 6).then(|| {
                "Before Lemmy 0.19.6, your own settings can hide NSFW and already read topics from Anteroom. \
                 Set your account to show both."
                    .into()
            }),
        ];
        warnings.into_iter().chain(others.into_iter().flatten()).collect()
    }
}

/// The details as they are now, and the site that they were read from.
pub(super) async fn refresh(api: &Api) -> Result<(Details, Answer)> {
    let site = api.get("/site", json!({})).await?;
    let public = Details::of_site(&site.body, api.http.host())?;
    if site.body["my_user"].is_null() {
        return Err(api.token_refused().await);
    }
    let details = site.part::<Me>("/my_user")?.details(public);
    Ok((Details { highest_ids: api.details.highest_ids, ..details }, site))
}

/// Not worth failing a sign-in for, since the first poll can stand in.
async fn highest_id(api: &Api, kind: Kind) -> Option<i64> {
    let rows = feed::first_page(api, kind).await.ok()?;
    Some(rows.iter().filter_map(|row| row[kind.word()]["id"].as_i64()).max().unwrap_or_default())
}

pub(super) async fn identify(api: &Api, found: &Server) -> Result<Identity, Failure> {
    let host = api.http.host();
    let site = api.get("/site", json!({})).await?;
    let public = Details::of_site(&site.body, host)?;
    if site.body["my_user"].is_null() {
        return Err(api.signed_out());
    }
    let me: Me = site.part("/my_user")?;
    let View { person, local_user } = &me.local_user_view;
    if me.moderates.is_empty() {
        let advice = match local_user.admin {
            true => "Lemmy's moderator feeds leave out the rest even for admins, so appoint yourself to one",
            false => "Sign in with an account that does",
        };
        return Err(Failure::Refused(format!("{} moderates no community on {host}. {advice}", person.name)));
    }
    let server = Server { base: found.base.clone(), ..site::server(&api.http, &site.body, &public) };
    let highest_ids = [highest_id(api, Kind::Topic).await, highest_id(api, Kind::Comment).await];
    let details = Details { highest_ids, ..me.details(public) };
    let offer =
        |community: &Community| Offer { remote: community.id.to_string(), name: community.full_name() };
    Ok(Identity {
        communities: me.communities().map(offer).collect(),
        warnings: me.warnings(&details, host),
        login: Login {
            server,
            user_id: person.id.to_string(),
            user_name: person.name.clone(),
            details: json!(details),
        },
    })
}
