//! The stand-in's GET calls.

use super::routes::{Call, NO_ROUTE, Outcome};
use super::views::instance_json;
use super::world::{ADMIN, Instance, Key, Report, Target, World};
use serde_json::{Value, json};
use std::cmp::Reverse;

impl World {
    pub fn read(&self, path: &str, call: &Call) -> Outcome {
        match path {
            "/site" => Ok(self.site(call.viewer)),
            "/federated_instances" => {
                let linked = [Instance::Far, Instance::Mastodon].map(instance_json);
                Ok(json!({ "federated_instances": { "linked": linked, "allowed": [], "blocked": [] } }))
            }
            "/user/validate_auth" => call.viewer.map(|_| json!({ "success": true })).ok_or("not_logged_in"),
            "/community" => {
                let community = call.number("id").and_then(|id| self.communities.get(&id));
                let moderators = community.ok_or("couldnt_find_community")?.moderators.iter();
                let moderators: Vec<_> =
                    moderators.map(|id| json!({ "moderator": self.person_json(*id) })).collect();
                Ok(json!({ "moderators": moderators }))
            }
            "/post/list" => self.post_feed(call),
            "/comment/list" => self.comment_list(call),
            "/post" => self.single("post", call).ok_or("couldnt_find_post"),
            "/comment" => self.single("comment", call).ok_or("couldnt_find_comment"),
            "/user" => self.profile(call),
            "/user/report_count" => {
                let viewer = call.signed_in()?;
                let open =
                    |kind| self.reports_for(kind, viewer).filter(|(_, report)| !report.resolved).count();
                let mut counts = json!({ "post_reports": open("post"), "comment_reports": open("comment") });
                if viewer == ADMIN {
                    let open = self.letter_reports.iter().filter(|report| !report.resolved);
                    counts["private_message_reports"] = open.count().into();
                }
                Ok(counts)
            }
            "/post/report/list" => self.report_list("post", call),
            "/comment/report/list" => self.report_list("comment", call),
            "/private_message/report/list" => self.letter_report_list(call),
            "/modlog" => self.modlog_page(call),
            "/private_message/list" => self.inbox(call),
            "/admin/registration_application" | "/admin/registration_application/list" => {
                self.applications(call)
            }
            _ => Err(NO_ROUTE),
        }
    }

    pub fn site(&self, viewer: Option<i64>) -> Value {
        let mut limits = json!({});
        for (name, bucket) in &self.buckets {
            limits[name] = bucket.calls.into();
            limits[format!("{name}_per_second")] = bucket.seconds.into();
        }
        let mut site = json!({
            "version": self.version, "admins": [{ "person": self.person_json(ADMIN), "is_admin": true }],
            "site_view": {
                "site": { "name": "Stand-in", "actor_id": format!("https://{}/", Instance::Home.host()) },
                "local_site_rate_limit": limits,
            },
        });
        if let Some(id) = viewer {
            let (person, me) = (&self.people[&id], self.person_json(id));
            let people =
                person.blocks.iter().map(|id| json!({ "person": me, "target": self.person_json(*id) }));
            let instances = person
                .blocked_instances
                .iter()
                .map(|id| json!({ "person": me, "instance": instance_json(*id) }));
            let communities = person.blocked_communities.iter();
            let communities =
                communities.map(|id| json!({ "person": me, "community": self.community_json(*id) }));
            site["my_user"] = json!({
                "local_user_view": { "person": self.person_json(id), "local_user": self.local_user_json(id) },
                "moderates": self.moderated_json(id),
                "person_blocks": people.collect::<Value>(),
                "instance_blocks": instances.collect::<Value>(),
                "community_blocks": communities.collect::<Value>(),
                // None chosen stands for all.
                "discussion_languages": if person.reads_english_only { vec![0, 37] } else { vec![] },
            });
        }
        site
    }

    fn single(&self, kind: &'static str, call: &Call) -> Option<Value> {
        let key = (kind, call.number("id")?);
        let item = self.items.get(&key).filter(|_| self.troubles.unreadable != Some(key))?;
        let staff = call.viewer.is_some_and(|id| self.moderates(id, item.community));
        let visible = kind == "comment" || staff || !(item.removed || item.deleted);
        visible.then(|| json!({ format!("{kind}_view"): self.row_json(key, call.viewer) }))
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

    fn letter_report_list(&self, call: &Call) -> Outcome {
        if call.signed_in()? != ADMIN {
            return Err("not_an_admin");
        }
        let mut ids: Vec<usize> = (1..=self.letter_reports.len()).collect();
        match call.is("unresolved_only", "true") {
            true => ids.retain(|id| !self.letter_reports[id - 1].resolved),
            false => ids.reverse(),
        }
        let rows = call.page(ids)?.into_iter().map(|id| self.letter_report_json(id));
        Ok(json!({ "private_message_reports": rows.collect::<Vec<_>>() }))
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
                Target::Lock(topic) if only.is_some_and(|only| only != ("post", topic)) => return None,
                Target::Lock(topic) => ("ModLockPost", about(("post", topic))?),
                Target::Ban { person, community } => ("ModBanFromCommunity", (person, Some(community))),
                Target::RepliesLock(_) | Target::Warning(_) => return None,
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

    /// A message to someone who has blocked its sender, or its sender's server, is listed for neither. The order
    /// is by date, which is the sender's to choose.
    fn inbox(&self, call: &Call) -> Outcome {
        let (viewer, other) = (call.signed_in()?, call.number("creator_id"));
        let listed = self.letters.iter().enumerate().filter(|(_, letter)| {
            let (ends, recipient) = ([letter.from, letter.to], &self.people[&letter.to]);
            ends.contains(&viewer)
                && other.is_none_or(|id| ends.contains(&id))
                && !letter.deleted
                && !recipient.blocks.contains(&letter.from)
                && !recipient.blocked_instances.contains(&self.people[&letter.from].instance)
        });
        let mut listed: Vec<_> = listed.collect();
        listed.sort_by_key(|(at, letter)| Reverse((letter.published, *at)));
        let rows = call.page(listed)?.into_iter().map(|(at, _)| self.letter_json(at + 1));
        Ok(json!({ "private_messages": rows.collect::<Vec<_>>() }))
    }

    fn applications(&self, call: &Call) -> Outcome {
        if call.signed_in()? != ADMIN {
            return Err("not_an_admin");
        }
        if let Some(person) = call.number("person_id") {
            let application = self.application_json(person).ok_or("couldnt_find_registration_application")?;
            return Ok(json!({ "registration_application": application }));
        }
        let pending =
            self.people.iter().filter(|(_, p)| p.application.as_ref().is_some_and(|a| a.accepted.is_none()));
        let rows: Vec<_> =
            call.page(pending)?.into_iter().map(|(id, _)| self.application_json(*id)).collect();
        Ok(json!({ "registration_applications": rows }))
    }
}
