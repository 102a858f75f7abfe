//! The API that every member's app uses, where a moderator sees no more than anybody else.

use super::Version;
use super::paging::newest_first;
use super::routes::{Answer, error, field, ok};
use super::world::{Job, MODERATOR, World};
use crate::stand_in::{Request, Response};
use chrono::TimeDelta;
use serde_json::{Value, json};

impl World {
    /// Mastodon gives a suspended account empty lists, and GoToSocial a 404.
    fn listed(&self, id: &str) -> Result<usize, Response> {
        let hidden = |account: &usize| self.is_gotosocial() && self.accounts[*account].suspended.is_some();
        self.find_account(id).filter(|account| !hidden(account)).ok_or_else(|| error(404))
    }

    fn blocks(&self, account: usize, reader: Option<usize>) -> bool {
        self.accounts[account].blocks_moderator && reader == Some(MODERATOR)
    }

    pub fn readable(&self, id: &str, reader: Option<usize>) -> Result<usize, Response> {
        self.find_status(id).filter(|status| self.is_readable(*status, reader)).ok_or_else(|| error(404))
    }

    pub fn relationships(&self, me: usize, request: &Request) -> Answer {
        let ids = request.params("id[]");
        let known = ids.iter().filter_map(|id| Some((id, self.find_account(id)?)));
        ok(known
            .map(|(id, account)| json!({ "id": id, "blocked_by": self.blocks(account, Some(me)) }))
            .collect())
    }

    pub fn list_statuses(&self, reader: Option<usize>, id: &str, request: &Request) -> Answer {
        let account = self.listed(id)?;
        if self.blocks(account, reader) {
            return ok(json!([]));
        }
        // GoToSocial cuts the page first and then drops what the reader is not to see.
        let paged = |post: &&usize| match self.is_gotosocial() {
            true => !self.statuses[**post].deleted,
            false => self.is_readable(**post, reader),
        };
        let posts = self.accounts[account].posts.iter().filter(paged);
        let posts = newest_first(posts.map(|post| (self.statuses[*post].id.clone(), *post)));
        let shown = |post| self.is_readable(post, reader) && !self.is_filtered(post, reader);
        self.thinned_page(request, posts, (20, 40), |post| shown(post).then(|| self.status_json(post)))
    }

    /// Mastodon leaves a member's filters to their app.
    fn is_filtered(&self, post: usize, reader: Option<usize>) -> bool {
        let matches = |word: &String| self.statuses[post].text.contains(word);
        self.is_gotosocial() && reader == Some(MODERATOR) && self.hidden_word.as_ref().is_some_and(matches)
    }

    pub fn list_follows(&self, reader: Option<usize>, id: &str, list: &str, request: &Request) -> Answer {
        let place = self.listed(id)?;
        let account = &self.accounts[place];
        if self.hides_lists(place) || account.suspended.is_some() || self.blocks(place, reader) {
            return ok(json!([]));
        }
        let pairs =
            self.follows.iter().map(|&(from, to)| if list == "followers" { (to, from) } else { (from, to) });
        let others = pairs.zip(1..).filter(|((own, other), _)| *own == place && !self.blocks(*other, reader));
        // The cursors are the ids of the follows, not of the accounts.
        let others = newest_first(others.map(|((_, other), follow): (_, u32)| (follow.to_string(), other)));
        self.page(request, others, (40, 80), Self::profile_json)
    }

    /// Mastodon 4.6 answers with what it has, and then fetches a remote post's replies from other servers.
    pub fn context(&mut self, status: usize, reader: Option<usize>) -> Response {
        let (response, now) = (Response::json(200, self.thread(status, reader)), self.now());
        let post = &mut self.statuses[status];
        let crawls = self.version == Version::V4_6
            && reader.is_some()
            && self.accounts[post.author].domain.is_some()
            && now - post.created_at >= TimeDelta::minutes(5)
            && post.crawled_at.is_none_or(|at| now - at >= TimeDelta::minutes(15));
        if !crawls {
            return response;
        }
        post.crawled_at = Some(now);
        for parent in post.replies.clone().into_iter().chain([status]) {
            for (author, text) in std::mem::take(&mut self.statuses[parent].unfetched) {
                self.add_status(author, Some(parent), &text, now);
            }
        }
        response.with_header("mastodon-async-refresh", "id=\"refresh\", retry=3")
    }

    fn thread(&self, status: usize, reader: Option<usize>) -> Value {
        let parent = |post: &usize| self.statuses[*post].parent;
        let mut ancestors: Vec<_> = std::iter::successors(parent(&status), parent).collect();
        ancestors.reverse();
        let (mut descendants, mut next) = (Vec::new(), vec![status]);
        while let Some(post) = next.pop() {
            descendants.extend((post != status).then_some(post));
            next.extend(self.statuses[post].replies.iter().rev());
        }
        let shown = |posts: Vec<usize>| -> Value {
            let left_out = |post: usize| {
                let author = &self.accounts[self.statuses[post].author];
                let muted = author.muted_by_moderator && reader == Some(MODERATOR);
                author.silenced || muted || self.is_filtered(post, reader)
            };
            let posts = posts.into_iter().filter(|post| self.is_readable(*post, reader) && !left_out(*post));
            posts.map(|post| self.status_json(post)).collect()
        };
        json!({ "ancestors": shown(ancestors), "descendants": shown(descendants) })
    }

    pub fn publish(&mut self, me: usize, request: &Request) -> Answer {
        let (text, now) = (field(request, "status").unwrap_or_default(), self.now());
        let key = request.header("idempotency-key").map(|key| (me, key.to_owned()));
        let earlier = key.as_ref().and_then(|key| self.idempotency.get(key));
        match (earlier.filter(|(_, at)| now - *at < TimeDelta::hours(1)), self.version) {
            (Some((status, _)), Version::V4_3) => return ok(self.status_json(*status)),
            (Some(_), Version::V4_6) => return Err(Response::text(500, "text/html", "<html></html>")),
            _ => {}
        }
        let parent_id = field(request, "in_reply_to_id");
        let parent = parent_id.as_ref().map(|id| self.readable(id, Some(me))).transpose()?;
        if parent_id.is_some() && parent_id == self.refused {
            return Err(error(403));
        }
        let named = |word: &str| {
            word.strip_prefix('@').is_some_and(|name| self.accounts.iter().any(|a| a.name == name))
        };
        let unexpected =
            request.json()["allowed_mentions"] == json!([]) && text.split_whitespace().any(named);
        if text.is_empty() || (!self.is_gotosocial() && (unexpected || text.chars().count() > 500)) {
            return Err(error(422));
        }
        let status = self.add_status(me, parent, &text, now);
        self.statuses[status].visibility = field(request, "visibility").unwrap_or("public".into());
        self.idempotency.extend(key.map(|key| (key, (status, now))));
        self.writes.push(format!("post under {} {text:?}", parent_id.unwrap_or_default()));
        ok(self.status_json(status))
    }

    pub fn delete(&mut self, me: usize, id: &str) -> Answer {
        let status = self.readable(id, Some(me))?;
        if self.statuses[status].author != me {
            return Err(error(if self.is_gotosocial() { 403 } else { 404 }));
        }
        match self.is_gotosocial() {
            true => self.jobs.push(Job::Delete(status)),
            false => self.statuses[status].deleted = true,
        }
        self.writes.push(format!("delete {id}"));
        ok(self.status_json(status))
    }
}
