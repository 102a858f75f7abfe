//! Records as the API writes them, with the fields that Anteroom reads or must be seen not to keep.

use super::Version;
use super::world::{COLLEAGUE, MEMBER_ROLE, RULES, Status, World};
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

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('\n', "<br />")
}

fn midnight(time: Time) -> Time {
    time.date_naive().and_time(Default::default()).and_utc()
}

impl World {
    /// On GoToSocial only a member can.
    pub fn hides_lists(&self, account: usize) -> bool {
        let account = &self.accounts[account];
        account.hides_lists && !(self.is_gotosocial() && account.domain.is_some())
    }

    /// Mastodon's admin API has a server's name in punycode. Everywhere else it is in Unicode.
    pub fn domain_of(&self, account: usize) -> Option<String> {
        let domain = self.accounts[account].domain.as_ref()?;
        Some(if self.is_gotosocial() {
            domain.clone()
        } else {
            url::Host::parse(domain).unwrap().to_string()
        })
    }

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
        let counted = |post: &&Status| !post.deleted && (self.is_gotosocial() || post.visibility != "direct");
        let mut times = posts().map(|post| post.created_at);
        // GoToSocial takes the date of whichever was written last, backdated or not.
        let last_posted = if self.is_gotosocial() { times.next_back() } else { times.max() };
        let mut profile = json!({
            "id": account.id,
            "username": account.name,
            "acct": self.acct(place),
            "display_name": "",
            "url": self.page_of(place),
            "created_at": stamp(if self.is_gotosocial() { account.created_at } else { midnight(account.created_at) }),
            "bot": account.bot,
            // A remote server claims what it likes.
            "followers_count": if account.domain.is_some() { 4_000 } else { 0 },
            "statuses_count": posts().filter(counted).count(),
            "last_status_at": last_posted.map(|at| at.date_naive().to_string()),
        });
        let shown = account.suspended.is_none();
        let bio = (shown && !account.bio.is_empty()).then(|| format!("<p>{}</p>", escaped(&account.bio)));
        let fields = account.fields.iter().filter(|_| shown);
        let no_avatar =
            if self.is_gotosocial() { String::new() } else { format!("{SITE}/avatars/original/missing.png") };
        profile["note"] = bio.unwrap_or_default().into();
        profile["fields"] = fields
            .map(|(name, value)| json!({ "name": name, "value": value, "verified_at": null }))
            .collect();
        profile["avatar_static"] = account.avatar.clone().filter(|_| shown).unwrap_or(no_avatar).into();
        if self.hides_lists(place) {
            profile["hide_collections"] = true.into();
        } else if !self.is_gotosocial() {
            profile["hide_collections"] = account.domain.as_ref().map(|_| false).into();
        }
        if account.silenced {
            profile["limited"] = true.into();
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
            "domain": self.domain_of(place),
            // Of a remote account it is what its own server publishes.
            "created_at": stamp(if local || self.is_gotosocial() { account.created_at } else { midnight(account.created_at) }),
            "email": local.then(|| format!("{}@{MAIL_DOMAIN}", account.name)),
            "ip": local.then_some(IP_ADDRESS),
            "ips": local.then(|| json!([{ "ip": IP_ADDRESS }])),
            "confirmed": flag(!account.unconfirmed),
            "approved": flag(!account.pending),
            "suspended": account.suspended.is_some(),
            "silenced": account.silenced,
            "disabled": flag(account.frozen),
            "invite_request": account.reason,
        });
        if self.is_gotosocial() {
            admin["ips"] = json!([]);
            admin["email"] = admin["email"].as_str().unwrap_or_default().into();
        } else {
            admin["sensitized"] = account.sensitized.into();
        }
        admin["role"] = if local || self.is_gotosocial() { self.role_json(place) } else { Value::Null };
        admin["account"] = self.profile_json(place);
        admin
    }

    pub fn status_json(&self, place: usize) -> Value {
        self.status_saying(place, &self.statuses[place].text)
    }

    /// Every version, the current one too. GoToSocial puts the newest first.
    pub fn history_json(&self, place: usize) -> Value {
        let status = &self.statuses[place];
        let current = (status.text.clone(), status.edited_at.unwrap_or(status.created_at));
        let version = |(text, at): &(String, Time)| {
            let whole = self.status_saying(place, text);
            let mut json = json!({ "created_at": stamp(*at) });
            for field in ["content", "spoiler_text", "sensitive", "account", "media_attachments"] {
                json[field] = whole[field].clone();
            }
            whole.get("quote").into_iter().for_each(|quote| json["quote"] = quote.clone());
            json
        };
        let mut versions: Vec<_> = status.earlier.iter().chain([&current]).map(version).collect();
        if self.is_gotosocial() {
            versions.reverse();
        }
        versions.into()
    }

    /// A quoted post comes whole, and also as a link before the text, for apps that know no quotes.
    fn add_quote(&self, json: &mut Value, quoted: usize) {
        let post = &self.statuses[quoted];
        let link = format!("{}/{}", self.page_of(post.author), post.id);
        let content = json["content"].as_str().unwrap();
        json["content"] = format!(
            r#"<p class="quote-inline">RE: <a href="{link}" rel="nofollow"><span class="ellipsis">{link}</span></a></p>{content}"#
        )
        .into();
        json["quote"] = match post.deleted {
            true => json!({ "state": "deleted", "quoted_status": null }),
            false => json!({ "state": "accepted", "quoted_status": self.status_json(quoted) }),
        };
    }

    fn status_saying(&self, place: usize, text: &str) -> Value {
        self.load.build_post();
        let status = &self.statuses[place];
        let parent = status.parent.map(|parent| &self.statuses[parent]);
        // Apps mention whoever is answered. A reply sent through the API mentions nobody by itself.
        let mentioned =
            parent.map(|parent| parent.author).filter(|to| *to != status.author && status.author > COLLEAGUE);
        let mention = mentioned.map_or(String::new(), |to| {
            let (page, name) = (self.page_of(to), &self.accounts[to].name);
            format!(r#"<span class="h-card"><a href="{page}" class="u-url mention">@<span>{name}</span></a></span> "#)
        });
        let text = escaped(text);
        let note = status.undownloaded.as_ref().map_or(String::new(), |file| {
            format!(
                "<div class=\"gts-system-message gts-placeholder-attachments\"><hr><p><i lang=\"en\">A note from \
                 this server: it has not stored a file of this post, so take care with the link.</i></p><ul><li><a \
                 href=\"https://files.example/{file}\">{file}</a></li></ul></div>"
            )
        });
        // Mastodon counts the replies that anyone may read, whatever this reader is shown.
        let replies = status.replies.iter().map(|reply| &self.statuses[*reply]);
        let replies = replies.filter(|reply| !reply.deleted && (self.is_gotosocial() || reply.is_open()));
        let mut json = json!({
            "id": status.id,
            "created_at": stamp(status.created_at),
            "edited_at": status.edited_at.map(stamp),
            "in_reply_to_id": parent.map(|parent| &parent.id),
            "spoiler_text": status.content_warning,
            "sensitive": !status.content_warning.is_empty() || self.accounts[status.author].sensitized,
            "card": status.card.as_ref().map(|(url, title)| json!({ "url": url, "title": title, "description": "" })),
            "poll": (!status.poll.is_empty())
                .then(|| json!({ "options": status.poll.iter().map(|title| json!({ "title": title })).collect::<Value>() })),
            "visibility": status.visibility,
            "url": format!("{}/{}", self.page_of(status.author), status.id),
            "replies_count": replies.count(),
            "content": if mention.is_empty() && text.is_empty() { note } else { format!("<p>{mention}{text}</p>{note}") },
            "reblog": null,
        });
        let picture = |blurhash| json!({ "type": "image", "url": format!("{SITE}/media/{}.png", status.id), "blurhash": blurhash });
        json["media_attachments"] = status.picture.iter().map(picture).collect();
        if let Some((copy, original)) = &status.picture_at {
            let picture = &mut json["media_attachments"][0];
            (picture["url"], picture["preview_url"]) = (json!(copy), json!(copy));
            picture["remote_url"] = json!(self.accounts[status.author].domain.as_ref().map(|_| original));
        }
        status.quotes.into_iter().for_each(|quoted| self.add_quote(&mut json, quoted));
        if status.local_only
            || (self.version == Version::V4_6 && self.accounts[status.author].domain.is_none())
        {
            json["local_only"] = status.local_only.into();
        }
        let mentions = mentioned.map(|to| json!({ "id": self.accounts[to].id, "acct": self.acct(to) }));
        json["mentions"] = mentions.into_iter().collect();
        json["account"] = self.profile_json(status.author);
        json
    }

    pub fn report_json(&self, place: usize) -> Value {
        self.load.build_report();
        let report = &self.reports[place];
        let closer = report.closed.map(|(by, _)| by);
        let assigned = if self.is_gotosocial() { closer } else { report.assigned };
        let mut json = json!({
            "id": report.id,
            "action_taken": closer.is_some(),
            "action_taken_at": report.closed.map(|(_, at)| stamp(at)),
            "category": report.category,
            "comment": "",
            "forwarded": report.forwarded,
            "created_at": stamp(report.created_at),
            "rules": RULES
                .iter()
                .filter(|(id, _)| report.rules.iter().any(|cited| cited == id))
                .map(|(id, text)| json!({ "id": id, "text": text }))
                .collect::<Value>(),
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
