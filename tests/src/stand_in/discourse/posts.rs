//! The routes for posts, topics and private messages.

use super::forum::{Forum, GROUP, Notice, PENDING, Post, Topic};
use super::routes::{Answer, empty, error, is_true, number, numbers, ok, plain_error, require};
use crate::stand_in::{Request, Response};
use chrono::TimeDelta;
use serde_json::{Value, json};

const PAGE: usize = 50;
const MAILBOX_PAGE: usize = 30;

impl Forum {
    pub fn visible_post(&self, id: i64, me: i64) -> Result<i64, Response> {
        require(self.can_see(me, self.posts.get(&id).ok_or(error(404))?.topic), 403).map(|()| id)
    }

    /// It names the post's oldest item, of whatever type.
    pub fn post_json(&self, id: i64, with_raw: bool) -> Value {
        let post = &self.posts[&id];
        let author = self.users.get(&post.author);
        let item = post.older_item.or(post.flag_item);
        let scores = item.map_or(&[][..], |item| &self.items[&item].scores);
        let counts = post.flags.iter().map(|(_, kind)| {
            json!({"id": kind, "count": post.flags.iter().filter(|(_, other)| other == kind).count()})
        });
        let likes = (!post.liked_by.is_empty()).then(|| json!({"id": 2, "count": post.liked_by.len()}));
        let notice = post.notice.as_ref().map(|notice| match notice {
            Notice::NewUser => json!({"type": "new_user"}),
            Notice::Custom { raw, .. } if self.is_old() => json!({"type": "custom", "raw": raw}),
            Notice::Custom { raw, by } => json!({"type": "custom", "raw": raw, "created_by_user_id": by}),
        });
        let mut json = json!({
            "id": id, "topic_id": post.topic, "post_number": post.number, "post_type": post.kind,
            "reply_to_post_number": post.reply_to, "created_at": post.created_at, "updated_at": post.updated_at,
            "version": post.version, "cooked": post.cooked(),
            "user_id": author.map(|_| post.author), "username": author.map(|user| &user.name), "name": null,
            "trust_level": author.map(|user| user.trust_level), "staff": author.is_some_and(|user| user.staff),
            "hidden": post.hidden_at.is_some(), "user_deleted": post.withdrawn.is_some(),
            "deleted_at": post.deleted.map(|(at, _)| at), "actions_summary": counts.chain(likes).collect::<Vec<_>>(),
            "reviewable_id": item.or(self.is_old().then_some(0)),
            "reviewable_score_pending_count": scores.iter().filter(|score| score.status == PENDING).count(),
            // Without the folder.
            "post_url": format!("/t/a-slug/{}/{}", post.topic, post.number),
        });
        let optional = [
            ("raw", with_raw.then(|| json!(post.raw))),
            ("locked", post.locked.then_some(json!(true))),
            ("hidden_reason_id", post.hidden_reason.map(Value::from)),
            ("notice", notice),
            ("action_code", post.action_code.map(Value::from)),
            ("deleted_by", post.deleted.map(|(_, by)| json!({"id": by}))),
            ("post_number", post.garbled.then(|| json!({"plugin": true}))),
        ];
        for (key, value) in optional {
            value.into_iter().for_each(|value| json[key] = value);
        }
        json
    }

    /// Within a topic a post names its newest item, and counts the flags of all.
    fn post_in_topic(&self, id: i64, with_raw: bool) -> Value {
        let (mut json, post) = (self.post_json(id, with_raw), &self.posts[&id]);
        let scores = post.older_item.iter().chain(&post.flag_item).flat_map(|item| &self.items[item].scores);
        json["reviewable_id"] = json!(post.flag_item.or(post.older_item).unwrap_or(0));
        json["reviewable_score_pending_count"] =
            json!(scores.filter(|score| score.status == PENDING).count());
        json
    }

    pub fn latest_posts(&self, request: &Request) -> Answer {
        let before = number(request, "before").filter(|id| *id > 0);
        let stands = |(_, post): &(&i64, &Post)| {
            let topic = &self.topics[&post.topic];
            post.deleted.is_none() && !topic.deleted && topic.people.is_empty()
        };
        let ids: Vec<i64> = if self.is_old() {
            let top = before.or(self.posts.keys().next_back().copied()).unwrap_or_default();
            self.posts.range(top - PAGE as i64 + 1..=top).rev().filter(stands).map(|(id, _)| *id).collect()
        } else {
            let listed = |post: &Post| {
                post.kind == 1 && post.hidden_at.is_none() && !self.topics[&post.topic].unlisted
            };
            let posts = self.posts.range(..before.unwrap_or(i64::MAX)).rev().filter(stands);
            posts.filter(|(_, post)| listed(post)).take(PAGE).map(|(id, _)| *id).collect()
        };
        let posts = ids.into_iter().map(|id| {
            let mut json = self.post_json(id, true);
            json["topic_title"] = json!(self.topics[&self.posts[&id].topic].title);
            json
        });
        ok(json!({"latest_posts": posts.collect::<Vec<_>>()}))
    }

    pub fn topic_json(&self, id: i64) -> Value {
        let topic = &self.topics[&id];
        json!({
            "id": id, "title": topic.title, "fancy_title": topic.title.replace('&', "&amp;"),
            "visible": !topic.unlisted, "closed": topic.closed, "archived": false,
            "archetype": if topic.people.is_empty() { "regular" } else { "private_message" },
            "highest_post_number": topic.posts.len(),
        })
    }

    /// The 20 posts around a number, or the chosen ones.
    pub fn topic_view(&self, request: &Request, id: i64, near: Option<i64>, me: i64) -> Answer {
        require(self.topics.contains_key(&id), 404)?;
        require(self.can_see(me, id), 403)?;
        let mut ids = self.topics[&id].posts.clone();
        ids.retain(|post| self.posts[post].deleted.is_none());
        match near {
            Some(near) => {
                let at = ids.partition_point(|post| self.posts[post].number < near);
                ids.drain(..at.saturating_sub(5).min(ids.len().saturating_sub(20)));
            }
            None => ids.retain(|post| numbers(request, "post_ids[]").contains(post)),
        }
        let with_raw = request.param("include_raw").is_some();
        let posts = ids.into_iter().take(20).map(|post| self.post_in_topic(post, with_raw));
        let mut json = if near.is_some() { self.topic_json(id) } else { json!({"id": id}) };
        if near.is_some() && self.approves_posts {
            json["queued_posts_count"] = json!(0);
        }
        if near.is_some() {
            json["deleted_at"] = json!(self.posts[&self.topics[&id].posts[0]].deleted.map(|(at, _)| at));
        }
        json["post_stream"] = json!({"posts": posts.collect::<Vec<_>>()});
        ok(json)
    }

    pub fn mailbox(&self, request: &Request, me: i64, of_group: bool) -> Answer {
        let listed = |topic: &Topic| match of_group {
            true => topic.to_group && !topic.archived_by_group,
            false => {
                topic.people.contains(&me) && topic.posts.iter().any(|post| self.posts[post].author == me)
            }
        };
        let mut topics: Vec<_> = self.topics.iter().filter(|(_, topic)| listed(topic)).collect();
        topics.sort_by_key(|(_, topic)| std::cmp::Reverse(topic.posts.last()));
        let skipped = number(request, "page").unwrap_or(0) as usize * MAILBOX_PAGE;
        let rows = topics.iter().skip(skipped).take(MAILBOX_PAGE).map(|(id, topic)| {
            let mut json = self.topic_json(**id);
            json["bumped_at"] = json!(self.posts[topic.posts.last().unwrap()].created_at);
            json["posters"] = json!([{"user_id": self.posts[&topic.posts[0]].author}]);
            json["participants"] =
                topic.people.iter().filter(|who| **who != me).map(|who| json!({"user_id": who})).collect();
            json
        });
        let more = (topics.len() > skipped + MAILBOX_PAGE).then_some("/topics/private-messages?page=1");
        let mut list = json!({"topics": rows.collect::<Vec<_>>()});
        more.into_iter().for_each(|url| list["more_topics_url"] = json!(url));
        ok(json!({"topic_list": list}))
    }

    /// Staff can post the same text twice, and in a closed topic.
    pub fn create_post(&mut self, request: &Request, me: i64) -> Answer {
        let raw = request.param("raw").unwrap_or_default();
        require((20..=32_000).contains(&raw.chars().count()), 422)?;
        let topic = if request.param("archetype").as_deref() == Some("private_message") {
            let to = request.param("target_recipients").unwrap_or_default().to_lowercase();
            let people =
                to.split(',').filter(|name| *name != GROUP).map(|name| self.names.get(name).copied());
            let people = people.chain([Some(me)]).collect::<Option<Vec<_>>>().ok_or(error(422))?;
            let topic = self.add_topic(&request.param("title").ok_or(error(422))?, people);
            self.topic(topic).to_group = to.split(',').any(|name| name == GROUP);
            topic
        } else {
            number(request, "topic_id").filter(|topic| self.can_see(me, *topic)).ok_or(error(422))?
        };
        let place = match self.topics[&topic].people.first() {
            Some(recipient) => format!("message {recipient}"),
            None => format!("reply {topic}"),
        };
        self.writes.push(format!("{place} {}", raw.lines().last().unwrap_or_default()));
        let id = self.add_post(me, topic, &raw);
        ok(self.post_json(id, true))
    }

    pub fn create_flag(&mut self, request: &Request, me: i64) -> Answer {
        let id = self.visible_post(number(request, "id").ok_or(error(400))?, me)?;
        let kind = number(request, "post_action_type_id").ok_or(error(400))?;
        let post = &self.posts[&id];
        let flagged_before = post.flags.iter().any(|(by, _)| *by == me);
        if flagged_before {
            return Err(plain_error(403));
        }
        require(post.hidden_at.is_none() && post.deleted.is_none(), 403)?;
        let mut scores = post.flag_item.iter().flat_map(|item| &self.items[item].scores);
        let cooling =
            |at| self.now - at < TimeDelta::hours(24) && (post.version == 1 || post.updated_at <= at);
        require(
            !scores.any(|score| score.kind == kind && score.reviewed.is_some_and(|(at, _)| cooling(at))),
            422,
        )?;
        self.flag(id, me, kind, is_true(request, "queue_for_review"));
        self.writes.push(format!("flag {id}"));
        ok(self.post_json(id, false))
    }

    pub fn change_post(&mut self, request: &Request, id: i64, change: &str, me: i64) -> Answer {
        let post = self.posts[&self.visible_post(id, me)?].clone();
        let mut done = change;
        match change {
            "locked" => {
                self.post(id).locked = is_true(request, "locked");
                done = if self.posts[&id].locked { "lock" } else { "unlock" };
            }
            "unhide" => require(post.hidden_at.is_some(), 403).map(|()| self.unhide(id))?,
            "recover" => {
                require(post.deleted.is_some() && post.number > 1, 403)?;
                self.recover(id);
            }
            "notice" => {
                let raw = request.param("notice").filter(|raw| !raw.trim().is_empty());
                done = if raw.is_some() { "notice" } else { "unnotice" };
                self.post(id).notice = raw.map(|raw| Notice::Custom { raw, by: me });
            }
            _ => return Err(error(404)),
        }
        self.writes.push(format!("{done} {id}"));
        match change {
            "locked" => ok(json!({"locked": self.posts[&id].locked})),
            "recover" => ok(self.post_json(id, true)),
            "notice" => {
                let cooked =
                    request.param("notice").filter(|_| done == "notice").map(|raw| format!("<p>{raw}</p>"));
                ok(json!({"success": "OK", "cooked_notice": cooked}))
            }
            _ => empty(),
        }
    }

    /// One that its author had deleted comes back as an ordinary post, with the forum's stub for its text.
    fn recover(&mut self, id: i64) {
        let post = self.post(id);
        (post.deleted, post.withdrawn) = (None, None);
    }

    pub fn likers(&self, request: &Request, me: i64) -> Answer {
        let id = self.visible_post(number(request, "id").ok_or(error(400))?, me)?;
        require(number(request, "post_action_type_id") == Some(2), 400)?;
        let likers = self.posts[&id].liked_by.iter().filter_map(|user| self.user_name_json(*user));
        ok(json!({"post_action_users": likers.collect::<Vec<_>>()}))
    }

    /// It upholds the first post's pending flags.
    pub fn delete_topic(&mut self, id: i64, me: i64) -> Answer {
        require(self.topics.get(&id).is_some_and(|topic| !topic.deleted), 422)?;
        let first = self.topics[&id].posts[0];
        self.delete(first, me, true);
        self.writes.push(format!("delete {first}"));
        empty()
    }

    pub fn recover_topic(&mut self, id: i64) -> Answer {
        require(self.topics.get(&id).is_some_and(|topic| topic.deleted), 403)?;
        self.topic(id).deleted = false;
        let first = self.topics[&id].posts[0];
        self.recover(first);
        self.writes.push(format!("recover {first}"));
        empty()
    }

    /// It runs again on a post that is already deleted.
    pub fn delete_reply(&mut self, id: i64, me: i64) -> Answer {
        require(self.posts[&self.visible_post(id, me)?].number > 1, 403)?;
        self.delete(id, me, true);
        self.writes.push(format!("delete {id}"));
        empty()
    }

    pub fn delete_many(&mut self, request: &Request, me: i64) -> Answer {
        let mut ids = numbers(request, "post_ids[]");
        ids.retain(|id| self.posts.get(id).is_some_and(|post| post.deleted.is_none()));
        require(!ids.is_empty(), 400)?;
        require(ids.iter().all(|id| !self.topics[&self.posts[id].topic].deleted), 403)?;
        require(self.late || ids.iter().all(|id| self.posts[id].number > 1), 403)?;
        let agree = request.param("agree_with_first_reply_flag").is_none_or(|text| text == "true");
        for (index, id) in ids.into_iter().enumerate() {
            self.delete(id, me, agree && index == 0);
            self.writes.push(format!("delete {id}"));
        }
        empty()
    }
}
