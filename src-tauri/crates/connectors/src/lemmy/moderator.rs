//! The signed-in account: what it moderates, and what its own settings hide from it, and so from Anteroom.

use super::api::{Answer, Api, Result};
use super::feed;
use super::rows::{Kind, Person, full_name};
use super::site::{self, Details, Wire};
use crate::{Failure, Identity, Login, Offer, Server};
use anteroom_engine::wording::count;
use serde::{Deserialize, Serialize};
use serde_json::json;
use std::collections::BTreeSet;

/// Past this many, any community may have a hidden topic.
const HIDDEN_PAGES: usize = 4;

/// The moderator's feeds get past all of these but `bots` and, for 1.0's comments, `languages`. The inbox gets past
/// none, and nor do 0.19's profiles.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Filters {
    pub languages: bool,
    pub bots: bool,
    people: BTreeSet<i64>,
    instances: BTreeSet<i64>,
    /// Those that the account moderates and whose posts a profile may leave out. In 0.19 they are hidden by an admin,
    /// blocked, or on a blocked server. In 1.0 they are private and not joined, or have a topic that it has hidden.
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
        if self.wire == Wire::V4 {
            return communities.contains(&community);
        }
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
    #[serde(default)]
    follows: Vec<WithCommunity>,
    /// In 0.19 it is empty if all are chosen.
    discussion_languages: Vec<i64>,
    person_blocks: Vec<Block>,
    instance_blocks: Vec<Block>,
    community_blocks: Vec<WithCommunity>,
    /// In 1.0, those that the server allows.
    #[serde(skip)]
    all_languages: Vec<i64>,
    /// In 1.0, the communities in which it has hidden a topic from itself.
    #[serde(skip)]
    hides_topics_in: BTreeSet<i64>,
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
    #[serde(default)]
    hidden: bool,
    visibility: Option<String>,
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

    /// Moderating a private community is not enough to read it.
    fn is_shut_out_of(&self, community: &Community) -> bool {
        community.visibility.as_deref() == Some("private")
            && self.follows.iter().all(|followed| followed.community.id != community.id)
    }

    fn details(&self, public: Details) -> Details {
        let View { person, local_user: settings } = &self.local_user_view;
        let ids = |blocks: &[Block]| blocks.iter().map(|block| block.target.id).collect::<BTreeSet<_>>();
        let instances = ids(&self.instance_blocks);
        let filtered = self.communities().filter(|community| match public.wire {
            Wire::V3 => {
                community.hidden
                    || instances.contains(&community.instance_id)
                    || self.community_blocks.iter().any(|block| block.community.id == community.id)
            }
            Wire::V4 => self.is_shut_out_of(community) || self.hides_topics_in.contains(&community.id),
        });
        let filters = Filters {
            languages: match public.wire {
                Wire::V3 => !self.discussion_languages.is_empty(),
                Wire::V4 => {
                    self.all_languages.iter().any(|language| !self.discussion_languages.contains(language))
                }
            },
            bots: !settings.show_bot_accounts,
            people: ids(&self.person_blocks),
            communities: filtered.map(|community| community.id).collect(),
            instances,
        };
        Details {
            admin: settings.admin,
            instance: person.instance_id,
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
        let (filters, v4) = (&details.filters, details.wire == Wire::V4);
        let so = |comments: &str| match v4 {
            true => format!("so Anteroom cannot see comments {comments}"),
            false => SO_UNKNOWN.to_owned(),
        };
        let mut warnings = Vec::new();
        for community in self.communities() {
            let name = community.full_name();
            if !community.local {
                warnings.push(format!(
                    "{name} lives on another server, and {}most reports on it never reach {host}. Connect it with \
                     an account on its own server.",
                    if v4 { "unless that runs Lemmy 1.0 too, " } else { "" }
                ));
            }
            if self.is_shut_out_of(community) {
                warnings.push(format!(
                    "{name} is private, and Lemmy lists its posts only once you have joined it."
                ));
            } else if self.hides_topics_in.contains(&community.id) {
                warnings
                    .push(format!("You have hidden a topic in {name}. Profiles leave it out, {SO_UNKNOWN}."));
            } else if filters.communities.contains(&community.id) {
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
                    "Your Lemmy settings hide NSFW content, {}. Switch on \"Show NSFW content\" there.",
                    so("under NSFW topics")
                )
            }),
            filters.languages.then(|| {
                format!(
                    "Your Lemmy settings show only some languages, {}. Choose them all.",
                    so("in the others")
                )
            }),
            (!blocked.is_empty()).then(|| {
                format!(
                    "You have blocked {} on Lemmy. Their posts are still checked, but their appeals cannot \
                     reach you.",
                    blocked.join(" and ")
                )
            }),
            details.is_before(6).then(|| {
                "Before Lemmy 0.19.6, your own settings can hide NSFW and already read topics from Anteroom. \
                 Set your account to show both."
                    .into()
            }),
        ];
        warnings.into_iter().chain(others.into_iter().flatten()).collect()
    }
}

/// `None` if the token was taken for none.
async fn read_me(api: &Api, site: &Answer) -> Result<Option<Me>> {
    if !api.is_v4() {
        return Some(site)
            .filter(|site| !site.body["my_user"].is_null())
            .map(|site| site.part("/my_user"))
            .transpose();
    }
    let mut me: Me = api.get("/account", json!({})).await?.part("")?;
    me.all_languages = site.part("/discussion_languages")?;
    if me.all_languages.is_empty() {
        let known = site.body["all_languages"].as_array().into_iter().flatten();
        me.all_languages = known.filter_map(|language| language["id"].as_i64()).collect();
    }
    let hidden = api.pages(("/account/hidden", "items"), json!({}), HIDDEN_PAGES, |_| false).await?;
    me.hides_topics_in = match hidden.complete {
        true => hidden.rows.iter().filter_map(|row| row["community"]["id"].as_i64()).collect(),
        false => me.communities().map(|community| community.id).collect(),
    };
    Ok(Some(me))
}

/// The details as they are now, and the site that they were read from.
pub(super) async fn refresh(api: &Api) -> Result<(Details, Answer)> {
    let site = api.get("/site", json!({})).await?;
    let public = Details::of_site(&site.body, api.http.host())?;
    let Some(me) = read_me(api, &site).await? else { return Err(api.token_refused().await) };
    let details = me.details(public);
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
    let me = read_me(api, &site).await?.ok_or_else(|| api.signed_out())?;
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
