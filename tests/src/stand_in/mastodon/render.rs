//! Records as the API writes them. The remote accounts, forwarded reports and pending sign-ups of Mastodon are
//! constructed from its documentation and source, not from a recording.

use super::world::{COLLEAGUE, MEMBER_ROLE, World};
use anteroom_engine::model::Time;
use chrono::SecondsFormat;
use serde_json::{Value, json};

/// What the server calls itself, which is not the address it is reached at.
pub const SITE: &str = "https://social.example";
pub const MAIL_DOMAIN: &str = "private-mail.example";
pub const IP_ADDRESS: &str = "203.0.113.77";

pub fn stamp(time: Time) -> String {
    time.to_rfc3339_opts(SecondsFormat::Millis, true)
}

impl World {
    fn acct(&self, account: usize) -> String {
        let account = &self.accounts[account];
        account.domain.as_ref().map_or(account.name.clone(), |domain| format!("{}@{domain}", account.name))
    }

    fn page_of(&self, account: usize) -> String {
        let account = &self.accounts[account];
        let site = account.domain.as_ref().map_or(SITE.into(), |domain| format!("https://{domain}"));
        format!("{site}/@{}", account.name)
    }

    pub fn role_json(&self, account: usize) -> Value {
        let permissions = self.accounts[account].permissions;
        let name = match permissions & !MEMBER_ROLE {
            0 => "user",
            _ if self.is_gotosocial() => "admin",
            _ => "Moderator",
        };
        json!({ "id": name, "name": name, "permissions": permissions.to_string() })
    }

    pub fn profile_json(&self, place: usize) -> Value {
        let account = &self.accounts[place];
        let posts = || account.posts.iter().map(|post| &self.statuses[*post]);
        let midnight = account.created_at.date_naive().and_time(Default::default()).and_utc();
        let mut profile = json!({
            "id": account.id,
            "username": account.name,
            "acct": self.acct(place),
            "display_name": "",
            "url": self.page_of(place),
            "created_at": stamp(if self.is_gotosocial() { account.created_at } else { midnight }),
            // A remote server claims what it likes.
            "followers_count": if account.domain.is_some() { 4_000 } else { 0 },
            "statuses_count": posts().filter(|post| !post.deleted && post.visibility != "direct").count(),
            "last_status_at": posts().map(|post| post.created_at.date_naive().to_string()).max(),
        });
        if account.hides_lists || !self.is_gotosocial() {
            profile["hide_collections"] = account.hides_lists.into();
        }
        if account.suspended.is_some() {
            profile["suspended"] = true.into();
        }
        profile
    }

    pub fn admin_json(&self, place: usize) -> Value {
        let account = &self.accounts[place];
        let local = account.domain.is_none();
        let flag = |value: bool| (local || self.is_gotosocial()).then_some(local && value);
        let mut admin = json!({
            "id": account.id,
            "username": account.name,
            "domain": account.domain,
            "created_at": stamp(account.created_at),
            "email": local.then(|| format!("{}@{MAIL_DOMAIN}", account.name)),
            "ip": local.then_some(IP_ADDRESS),
            "ips": local.then(|| json!([{ "ip": IP_ADDRESS }])),
            "confirmed": flag(true),
            "approved": flag(!account.pending),
            "suspended": account.suspended.is_some(),
            "silenced": account.silenced,
            "invite_request": account.reason,
        });
        admin["role"] = if local || self.is_gotosocial() { self.role_json(place) } else { Value::Null };
        admin["account"] = self.profile_json(place);
        admin
    }

    pub fn status_json(&self, place: usize) -> Value {
        let status = &self.statuses[place];
        let parent = status.parent.map(|parent| &self.statuses[parent]);
        // Apps mention whoever is answered. A reply sent through the API mentions nobody by itself.
        let mentioned =
            parent.map(|parent| parent.author).filter(|to| *to != status.author && status.author > COLLEAGUE);
        let mention = mentioned.map_or(String::new(), |to| {
            let (page, name) = (self.page_of(to), &self.accounts[to].name);
            format!(r#"<span class="h-card"><a href="{page}" class="u-url mention">@<span>{name}</span></a></span> "#)
        });
        let text = status.text.replace('&', "&amp;").replace('<', "&lt;").replace('\n', "<br />");
        let mut json = json!({
            "id": status.id,
            "created_at": stamp(status.created_at),
            "edited_at": status.edited_at.map(stamp),
            "in_reply_to_id": parent.map(|parent| &parent.id),
            "spoiler_text": "",
            "visibility": status.visibility,
            "url": format!("{}/{}", self.page_of(status.author), status.id),
            "replies_count": status.replies.iter().filter(|reply| !self.statuses[**reply].deleted).count(),
            "content": format!("<p>{mention}{text}</p>"),
            "reblog": null,
            "media_attachments": [],
        });
        let mentions = mentioned.map(|to| json!({ "id": self.accounts[to].id, "acct": self.acct(to) }));
        json["mentions"] = mentions.into_iter().collect();
        json["account"] = self.profile_json(status.author);
        json
    }

    pub fn report_json(&self, place: usize) -> Value {
        let report = &self.reports[place];
        let closer = report.closed.map(|(by, _)| by);
        let assigned = if self.is_gotosocial() { closer } else { report.assigned };
        let mut json = json!({
            "id": report.id,
            "action_taken": closer.is_some(),
            "action_taken_at": report.closed.map(|(_, at)| stamp(at)),
            "category": report.category,
            "comment": "",
            "forwarded": false,
            "created_at": stamp(report.created_at),
            "rules": [],
        });
        json["account"] = self.admin_json(report.reporter);
        json["target_account"] = self.admin_json(report.target);
        json["assigned_account"] = assigned.map(|who| self.admin_json(who)).into();
        json["action_taken_by_account"] = closer.map(|who| self.admin_json(who)).into();
        // Mastodon goes on showing a deleted post, with no marker.
        let shown =
            report.posts.iter().filter(|post| !(self.is_gotosocial() && self.statuses[**post].deleted));
        json["statuses"] = shown.map(|post| self.status_json(*post)).collect();
        json
    }
}
