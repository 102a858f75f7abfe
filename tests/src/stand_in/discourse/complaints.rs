//! What a moderator looks at and does over a complaint: profiles, pictures, revisions, and closing a topic.

use super::forum::{COLLEAGUE, Forum, Post};
use super::routes::{Answer, error, is_true, ok, require};
use super::{Discourse, id};
use crate::stand_in::Request;
use serde_json::{Value, json};

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}

impl Post {
    pub fn cooked(&self) -> String {
        format!("<p>{}</p>{}", self.raw.replace('<', "&lt;"), self.cooked_extra)
    }
}

impl Forum {
    pub fn uploads(&self) -> String {
        self.upload_host.clone().unwrap_or_else(|| format!("{}/uploads/default", self.address))
    }

    /// A card has only the start of the bio, and without its links.
    pub fn card_with_profile(&self, id: i64) -> Option<Value> {
        let (mut json, user) = (self.card(id)?, &self.users[&id]);
        json["avatar_template"] =
            json!(format!("{}/letter_avatar/{}/{{size}}/5_0.png", self.folder, user.name));
        if !user.bio.is_empty() {
            json["bio_excerpt"] = json!(escaped(user.bio.split("](").next()?));
        }
        user.website.iter().for_each(|website| json["website"] = json!(website));
        Some(json)
    }

    pub fn profile(&self, name: &str) -> Answer {
        let id = *self.names.get(&name.to_lowercase()).ok_or(error(404))?;
        let (mut json, user) = (self.card_with_profile(id).unwrap(), &self.users[&id]);
        json["post_count"] = json!(user.posts.len());
        if !user.bio.is_empty() {
            json["bio_raw"] = json!(user.bio);
        }
        ok(json!({"user": json}))
    }

    /// Only as a difference from the version before it. The first revision is number 2.
    pub fn revision(&self, id: i64, number: i64, me: i64) -> Answer {
        let post = &self.posts[&self.visible_post(id, me)?];
        let place = usize::try_from(number - 2).map_err(|_| error(400))?;
        let (before, at) = post.revisions.get(place).ok_or(error(404))?;
        let after = post.revisions.get(place + 1).map_or(&post.raw, |(text, _)| text);
        let table = format!(
            r#"<table class="markdown"><tr><td class="diff-del"><del>{}</del></td><td class="diff-ins"><ins>{}</ins></td></tr></table>"#,
            escaped(before),
            escaped(after)
        );
        ok(
            json!({"created_at": at, "current_revision": number, "body_changes": {"side_by_side_markdown": table}}),
        )
    }

    /// A change adds a public line in the moderator's name.
    fn close_topic(&mut self, id: i64, closed: bool, by: i64) {
        if std::mem::replace(&mut self.topic(id).closed, closed) != closed {
            let line = self.add_post(by, id, "");
            self.post(line).kind = 3;
            self.post(line).action_code = Some(if closed { "closed.enabled" } else { "closed.disabled" });
        }
    }

    pub fn set_topic_status(&mut self, request: &Request, id: i64, me: i64) -> Answer {
        require(request.param("status").as_deref() == Some("closed"), 400)?;
        require(self.can_see(me, id) && !self.topics[&id].deleted, 403)?;
        let closed = is_true(request, "enabled");
        self.close_topic(id, closed, me);
        self.writes.push(format!("{} {id}", if closed { "close" } else { "open" }));
        ok(json!({"success": "OK", "topic_status_update": null}))
    }
}

impl Discourse {
    /// `store` is the address under which the forum's uploads lie, such as a bucket's.
    pub fn serve_uploads_from(&self, store: &str) {
        self.forum().upload_host = Some(store.into());
    }

    /// Adds to the HTML that the forum has made of the post.
    pub fn add_cooked(&self, post: &str, html: &str) {
        self.forum().post(id(post)).cooked_extra += html;
    }

    /// A colleague closes the topic that the post stands in, or opens it.
    pub fn colleague_closes(&self, post: &str, closed: bool) {
        let mut forum = self.forum();
        let topic = forum.posts[&id(post)].topic;
        forum.close_topic(topic, closed, COLLEAGUE);
    }

    pub fn set_website(&self, account: &str, website: &str) {
        self.forum().user(id(account)).website = Some(website.into());
    }
}
