//! 1.0's GET calls.

use super::super::routes::{Call, NO_RECORD, Outcome};
use super::super::views::instance_json;
use super::super::world::{ADMIN, World};
use super::BROKEN;
use super::lists::page;
use serde_json::{Value, json};

/// Undetermined, German and English.
const LANGUAGES: [i64; 3] = [0, 32, 37];

impl World {
    pub fn read_v4(&self, path: &str, call: &Call) -> Outcome {
        match path {
            "/site" => Ok(self.site_v4()),
            "/account" => Ok(self.account_v4(call.signed_in()?)),
            "/account/validate_auth" => self.read("/user/validate_auth", call),
            "/account/unread_counts" => {
                Ok(json!({ "report_count": self.reports_v4(call.signed_in()?, true).len() }))
            }
            "/account/hidden" => self.hidden_v4(call),
            "/account/notification/list" => self.notifications_v4(call),
            "/post" => self.single_v4("post", call),
            "/comment" => self.single_v4("comment", call),
            "/post/list" => self.feed_v4("post", call),
            "/comment/list" => self.feed_v4("comment", call),
            "/person" => {
                let id =
                    call.number("person_id").filter(|id| self.people.contains_key(id)).ok_or(NO_RECORD)?;
                Ok(json!({ "person_view": self.person_view_json(id), "moderates": self.moderated_json(id) }))
            }
            "/person/content" => self.content_v4(call),
            "/report/list" => self.report_list_v4(call),
            "/modlog" => self.modlog_v4(call),
            "/admin/registration_application/list" if call.signed_in()? == ADMIN => {
                let pending = self
                    .people
                    .iter()
                    .filter(|(_, p)| p.application.as_ref().is_some_and(|a| a.accepted.is_none()));
                page(call, pending.map(|(id, _)| *id).collect(), i64::to_string, |id| {
                    json!(self.application_json(id))
                })
            }
            _ => self.read(path, call),
        }
    }

    fn site_v4(&self) -> Value {
        let (mut site, mut limits) = (self.site(None), json!({}));
        for (name, bucket) in &self.buckets {
            limits[format!("{name}_max_requests")] = bucket.calls.into();
            limits[format!("{name}_interval_seconds")] = bucket.seconds.into();
        }
        site["site_view"]["local_site_rate_limit"] = limits;
        site["discussion_languages"] = json!(LANGUAGES);
        site
    }

    /// Someone who reads every language has them all listed.
    fn account_v4(&self, id: i64) -> Value {
        let person = &self.people[&id];
        let mut languages = LANGUAGES.to_vec();
        languages.retain(|language| !person.reads_english_only || *language != 32);
        let instances: Value = person.blocked_instances.iter().map(|id| instance_json(*id)).collect();
        json!({
            "local_user_view": { "person": self.person_json(id), "local_user": self.local_user_json(id) },
            "moderates": self.moderated_json(id), "follows": [],
            "person_blocks": person.blocks.iter().map(|id| self.person_json(*id)).collect::<Value>(),
            "community_blocks": person.blocked_communities.iter().map(|id| self.community_json(*id)).collect::<Value>(),
            "instance_persons_blocks": instances, "instance_communities_blocks": [],
            "discussion_languages": languages,
        })
    }

    fn single_v4(&self, kind: &'static str, call: &Call) -> Outcome {
        let key = (kind, call.number("id").ok_or("unknown")?);
        if self.troubles.unreadable == Some(key) {
            return Err(BROKEN);
        }
        let item = self.items.get(&key).ok_or(NO_RECORD)?;
        let staff = call.viewer.is_some_and(|id| self.moderates(id, item.community));
        let visible = kind == "comment" || staff || !(item.removed || item.deleted);
        visible.then(|| json!({ format!("{kind}_view"): self.row_v4(key, call.viewer) })).ok_or(NO_RECORD)
    }
}
