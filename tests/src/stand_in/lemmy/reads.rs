//! The stand-in's GET calls.

use super::routes::{Call, NO_ROUTE, Outcome};
use super::world::{ADMIN, Item, Key, Report, Target, World};
use serde_json::{Value, json};
use std::cmp::Reverse;

impl World {
    pub fn read(&self, path: &str, call: &Call) -> Outcome {
        match path {
            "/site" => Ok(self.site(call.viewer)),
            "/user/validate_auth" => call.viewer.map(|_| json!({ "success": true })).ok_or("not_logged_in"),
            "/community" => {
                let community = call.number("id").and_then(|id| self.communities.get(&id));
                let moderators = community.ok_or("couldnt_find_community")?.moderators.iter();
                let moderators: Vec<_> =
                    moderators.map(|id| json!({ "moderator": self.person_json(*id) })).collect();
                Ok(json!({ "moderators": moderators }))
            }
            "/post/list" => self.post_feed(call),
            "/comment/list" => {
                Ok(json!({ "comments": self.rows(call.page(self.listed("comment", call))?, call) }))
            }
            "/post" => self.single("post", call).ok_or("couldnt_find_post"),
            "/comment" => self.single("comment", call).ok_or("couldnt_find_comment"),
            "/user" => self.profile(call),
            "/user/report_count" => {
                let viewer = call.signed_in()?;
                let open =
                    |kind| self.reports_for(kind, viewer).filter(|(_, report)| !report.resolved).count();
                Ok(json!({ "post_reports": open("post"), "comment_reports": open("comment") }))
            }
            "/post/report/list" => self.report_list("post", call),
            "/comment/report/list" => self.report_list("comment", call),
            "/modlog" => self.modlog_page(call),
            "/private_message/list" => self.inbox(call),
            "/admin/registration_application" | "/admin/registration_application/list" => {
                self.applications(call)
            }
            _ => Err(NO_ROUTE),
        }
    }

    fn site(&self, viewer: Option<i64>) -> Value {
        let mut limits = json!({});
        for (name, bucket) in &self.buckets {
            limits[name] = bucket.calls.into();
            limits[format!("{name}_per_second")] = bucket.seconds.into();
        }
        let mut site = json!({
            "version": self.version, "admins": [{ "person": self.person_json(ADMIN), "is_admin": true }],
            "site_view": { "site": { "name": "Stand-in" }, "local_site_rate_limit": limits },
        });
        if let Some(id) = viewer {
            site["my_user"] = json!({
                "local_user_view": { "person": self.person_json(id), "local_user": self.local_user_json(id) },
                "moderates": self.moderated_json(id),
            });
        }
        site
    }

    fn rows(&self, keys: Vec<Key>, call: &Call) -> Vec<Value> {
        keys.into_iter().map(|key| self.row_json(key, call.viewer)).collect()
    }

    /// A feed, a thread or a profile, in order, less what the viewer's own settings hide.
    fn listed(&self, kind: &'static str, call: &Call) -> Vec<Key> {
        let (community, topic, creator) =
            (call.number("community_id"), call.number("post_id"), call.number("person_id"));
        let moderator_view = call.is("type_", "ModeratorView") && community.is_none();
        let shows_nsfw =
            call.is("show_nsfw", "true") || call.signed_in().is_ok_and(|me| !self.people[&me].hides_nsfw);
        let viewer = call.viewer.map(|id| &self.people[&id]);
        let shown = |item: &Item| {
            let asked = creator.is_none_or(|id| id == item.creator)
                && community.is_none_or(|id| id == item.community)
                && topic.is_none_or(|id| id == item.topic);
            // Without a live token, the moderator's view has every post and no comment.
            let in_view = || match call.viewer {
                Some(id) if moderator_view => self.moderates(id, item.community),
                None if moderator_view => kind == "post",
                _ => viewer.is_none_or(|viewer| !viewer.blocks.contains(&item.creator)),
            };
            let hidden_bot =
                || viewer.is_some_and(|viewer| viewer.hides_bots) && self.people[&item.creator].bot;
            let hidden_post = kind == "post" && (item.removed || item.deleted || (item.nsfw && !shows_nsfw));
            asked && in_view() && !hidden_bot() && !hidden_post
        };
        let mut items: Vec<_> =
            self.items.range((kind, 0)..=(kind, i64::MAX)).filter(|(_, item)| shown(item)).collect();
        let pins_first = if kind == "post" { creator.is_none() } else { topic.is_some() };
        items.sort_by_key(|(key, item)| Reverse((item.pinned && pins_first, item.published, key.1)));
        items.into_iter().map(|(key, _)| *key).collect()
    }

    /// `next_page` is there even on the last page with rows.
    fn post_feed(&self, call: &Call) -> Outcome {
        let mut keys = self.listed("post", call);
        if let Some(cursor) = call.request.param("page_cursor") {
            let at = keys.iter().position(|key| format!("P{:x}", key.1) == cursor).ok_or("unknown")?;
            keys.drain(..=at);
        }
        let keys = call.page(keys)?;
        let mut feed = keys.last().map_or(json!({}), |last| json!({ "next_page": format!("P{:x}", last.1) }));
        feed["posts"] = self.rows(keys, call).into();
        Ok(feed)
    }

    fn single(&self, kind: &'static str, call: &Call) -> Option<Value> {
        let key = (kind, call.number("id")?);
        let item = self.items.get(&key)?;
        let staff = call.viewer.is_some_and(|id| self.moderates(id, item.community));
        let visible = kind == "comment" || staff || !(item.removed || item.deleted);
        visible.then(|| json!({ format!("{kind}_view"): self.row_json(key, call.viewer) }))
    }

    fn profile(&self, call: &Call) -> Outcome {
        let id = call
            .number("person_id")
            .filter(|id| self.people.contains_key(id))
            .ok_or("couldnt_find_person")?;
        Ok(json!({
            "person_view": { "person": self.person_json(id), "is_admin": id == ADMIN },
            "posts": self.rows(call.page(self.listed("post", call))?, call),
            "comments": self.rows(call.page(self.listed("comment", call))?, call),
            "moderates": self.moderated_json(id),
        }))
    }

    fn reports_for(&self, kind: &'static str, viewer: i64) -> impl Iterator<Item = (&Key, &Report)> {
        let reports = self.reports.range((kind, 0)..=(kind, i64::MAX));
        reports.filter(move |(_, report)| self.moderates(viewer, self.items[&report.item].community))
    }

    /// Open reports run oldest first, and all reports newest first.
    fn report_list(&self, kind: &'static str, call: &Call) -> Outcome {
        let viewer = call.signed_in()?;
        let (community, item) = (call.number("community_id"), call.number(&format!("{kind}_id")));
        let open_only = call.is("unresolved_only", "true");
        let mut reports: Vec<_> = self.reports_for(kind, viewer).collect();
        reports.retain(|(_, report)| {
            !(open_only && report.resolved)
                && item.is_none_or(|id| id == report.item.1)
                && community.is_none_or(|id| id == self.items[&report.item].community)
        });
        if !open_only {
            reports.reverse();
        }
        let rows =
            call.page(reports)?.into_iter().map(|(key, report)| self.report_json(*key, report, viewer));
        Ok(json!({ format!("{kind}_reports"): rows.collect::<Vec<_>>() }))
    }

    fn modlog_page(&self, call: &Call) -> Outcome {
        let [community, person, post, comment] =
            ["community_id", "other_person_id", "post_id", "comment_id"].map(|name| call.number(name));
        let only = post.map(|id| ("post", id)).or(comment.map(|id| ("comment", id)));
        let list_of = |target: Target| {
            let about =
                |key: Key| Some(self.items.get(&key)?).map(|item| (item.creator, Some(item.community)));
            let (list, (who, place)) = match target {
                Target::Item(key) if only.is_some_and(|only| only != key) => return None,
                Target::Item(key @ ("post", _)) => ("ModRemovePost", about(key)?),
                Target::Item(key) => ("ModRemoveComment", about(key)?),
                Target::Lock(topic) => ("ModLockPost", about(("post", topic))?),
                Target::Ban { person, community } => ("ModBanFromCommunity", (person, Some(community))),
                Target::SiteBan(person) => ("ModBan", (person, None)),
            };
            (person.is_none_or(|id| id == who) && (community.is_none() || community == place)).then_some(list)
        };
        let lists = [
            ("ModRemovePost", "removed_posts"),
            ("ModRemoveComment", "removed_comments"),
            ("ModLockPost", "locked_posts"),
            ("ModBanFromCommunity", "banned_from_community"),
            ("ModBan", "banned"),
        ];
        let mut answer = json!({});
        for (kind, name) in lists {
            let wanted = call.request.param("type_").is_none_or(|asked| asked == kind);
            let entries = self.modlog.iter().enumerate().rev();
            let entries =
                call.page(entries.filter(|(_, logged)| wanted && list_of(logged.target) == Some(kind)))?;
            answer[name] = entries.into_iter().map(|(at, logged)| self.logged_json(at + 1, logged)).collect();
        }
        Ok(answer)
    }

    /// A message to someone who has blocked its sender is listed for neither.
    fn inbox(&self, call: &Call) -> Outcome {
        let (viewer, other) = (call.signed_in()?, call.number("creator_id"));
        let letters = self.letters.iter().enumerate().rev().filter(|(_, letter)| {
            let ends = [letter.from, letter.to];
            ends.contains(&viewer)
                && other.is_none_or(|id| ends.contains(&id))
                && !letter.deleted
                && !self.people[&letter.to].blocks.contains(&letter.from)
        });
        let rows = call.page(letters)?.into_iter().map(|(at, letter)| {
            json!({
                "private_message": {
                    "id": at + 1, "creator_id": letter.from, "recipient_id": letter.to, "content": letter.text,
                    "published": letter.published, "read": true,
                },
                "creator": self.person_json(letter.from), "recipient": self.person_json(letter.to),
            })
        });
        Ok(json!({ "private_messages": rows.collect::<Vec<_>>() }))
    }

    fn applications(&self, call: &Call) -> Outcome {
        if call.signed_in()? != ADMIN {
            return Err("not_an_admin");
        }
        if let Some(person) = call.number("person_id") {
            return Ok(json!({ "registration_application": self.application_json(person).ok_or(NO_ROUTE)? }));
        }
        let pending =
            self.people.iter().filter(|(_, p)| p.application.as_ref().is_some_and(|a| a.accepted.is_none()));
        let rows: Vec<_> =
            call.page(pending)?.into_iter().map(|(id, _)| self.application_json(*id)).collect();
        Ok(json!({ "registration_applications": rows }))
    }
}
