//! What can happen on a forum and on no other platform, and the settings that tests turn.

use super::forum::*;
use super::{Claiming, Discourse, id};
use chrono::TimeDelta;
use serde_json::{Value, json};

impl Discourse {
    /// For tests on the real clock. Anteroom still keeps to its own budget.
    pub fn lift_limits(&self) {
        self.forum().access.unlimited = true;
    }

    /// How many calls were answered with 429.
    pub fn refusals(&self) -> usize {
        self.forum().access.refusals
    }

    pub fn set_claiming(&self, claiming: Claiming) {
        self.forum().claiming = claiming;
    }

    /// Three spam flags then hide a post and silence its author, as on a real forum. It is off at first, so that
    /// tests written for every platform can file any number.
    pub fn moderate_by_itself(&self) {
        self.forum().moderates_itself = true;
    }

    /// Upholding a flag then needs a legal classification.
    pub fn require_classification(&self) {
        self.forum().needs_classification = true;
    }

    pub fn forbid_write_scope(&self) {
        self.forum().access.read_only_scopes = true;
    }

    /// The first moderator's admin key, written `username:key`. It has no daily limit.
    pub fn admin_token(&self) -> String {
        format!("mod:{}", self.forum().issue_key("admin", MODERATOR))
    }

    pub fn category_moderator_token(&self) -> String {
        let user = id(&self.add_account("section_mod", TimeDelta::days(400), 3));
        self.forum().user(user).reviewer = true;
        self.key_of(user)
    }

    pub fn demote_moderator(&self) {
        self.forum().user(MODERATOR).staff = false;
    }

    /// The moderator approves on the page at this address, which then shows the code to paste.
    pub fn approve_page(&self, address: &str) -> String {
        let page = url::Url::parse(address).unwrap();
        assert_eq!(page.path(), format!("{}/user-api-key/new", self.forum().folder));
        let request = Value::from_iter(page.query_pairs().into_owned());
        assert!(request["auth_redirect"].is_null(), "no redirect is on the forum's list");
        self.forum().seal(&request)
    }

    pub fn answer_device(&self, approve: bool) {
        let mut forum = self.forum();
        let (request, _) = forum.access.device.take().expect("no sign-in is under way");
        let state = match approve {
            true => json!({"status": "authorized", "payload": forum.seal(&request)}),
            false => json!({"status": "access_denied"}),
        };
        forum.access.device = Some((request, state));
    }

    pub fn add_account(&self, name: &str, age: TimeDelta, trust_level: i64) -> String {
        self.forum().add_user(name, age, trust_level).to_string()
    }

    /// A member likes the account's latest post.
    pub fn like(&self, account: &str) {
        let mut forum = self.forum();
        let post = *forum.users[&id(account)].posts.last().expect("it has no post to like");
        forum.post(post).liked_by.push(COLLEAGUE);
    }

    pub fn omit_date_from_card(&self, account: &str) {
        self.forum().user(id(account)).sparse_card = true;
    }

    pub fn garble(&self, post: &str) {
        self.forum().post(id(post)).garbled = true;
    }

    /// A whisper between staff, in the topic of `post`.
    pub fn add_whisper(&self, post: &str, text: &str) -> String {
        let mut forum = self.forum();
        let topic = forum.posts[&id(post)].topic;
        let whisper = forum.add_post(COLLEAGUE, topic, text);
        forum.post(whisper).kind = 4;
        whisper.to_string()
    }

    /// A private message to another account, or with `None` to the moderators.
    pub fn add_message(&self, from: &str, to: Option<&str>, text: &str) -> String {
        let mut forum = self.forum();
        let topic =
            forum.add_topic("A private word", [Some(from), to].into_iter().flatten().map(id).collect());
        forum.topic(topic).to_group = to.is_none();
        forum.add_post(id(from), topic, text).to_string()
    }

    pub fn archive_moderators_mail(&self) {
        self.forum().topics.values_mut().for_each(|topic| topic.archived_by_group = true);
    }

    /// A post that the forum holds before publication. Returns the id that Anteroom gives it.
    pub fn add_queued_post(&self, author: &str, reply_to: Option<&str>, text: &str) -> String {
        self.queue_because("post_count", author, reply_to, text)
    }

    /// The same, by the rule with this name.
    pub fn queue_because(
        &self,
        rule: &'static str,
        author: &str,
        reply_to: Option<&str>,
        text: &str,
    ) -> String {
        let mut forum = self.forum();
        let topic = reply_to.map(|post| forum.posts[&id(post)].topic);
        let item =
            forum.add_item(Subject::Queued { author: id(author), topic, raw: text.into(), published: None });
        forum.add_score(item, SYSTEM, NEEDS_APPROVAL, Some(rule));
        if rule == "fast_typer" {
            forum.silence_by_itself(id(author));
        }
        format!("queued-{item}")
    }

    /// The post that a queued one became.
    pub fn published_as(&self, queued: &str) -> Option<String> {
        match self.forum().items[&id(queued.trim_start_matches("queued-"))].subject {
            Subject::Queued { published, .. } => published.map(|post| post.to_string()),
            _ => None,
        }
    }

    /// An item from chat or a plugin.
    pub fn add_other_item(&self, kind: &str) -> String {
        self.forum().add_item(Subject::Other(kind.into())).to_string()
    }

    pub fn system_flags(&self, post: &str) {
        self.forum().flag(id(post), SYSTEM, SPAM, false);
    }

    /// `false` where the forum refuses: the post is locked, or was hidden under 10 minutes ago. Otherwise an
    /// edit unhides it and withdraws its flags, and the review item stays pending.
    pub fn author_edits(&self, post: &str, text: &str) -> bool {
        let (mut forum, post) = (self.forum(), id(post));
        let Post { locked, hidden_at, .. } = forum.posts[&post];
        if locked || hidden_at.is_some_and(|at| forum.now - at < TimeDelta::minutes(10)) {
            return false;
        }
        forum.revise(post, text);
        if hidden_at.is_some() {
            forum.post(post).flags.clear();
            forum.unhide(post);
        }
        true
    }

    pub fn author_withdraws(&self, post: &str) {
        let mut forum = self.forum();
        let post = forum.post(id(post));
        post.withdrawn = Some(std::mem::replace(&mut post.raw, "(post deleted by author)".into()));
        post.version += 1;
    }

    /// Renames the topic that `post` begins.
    pub fn retitle(&self, post: &str, title: &str) {
        let mut forum = self.forum();
        forum.post(id(post)).version += 1;
        let topic = forum.posts[&id(post)].topic;
        forum.topic(topic).title = title.into();
    }

    pub fn close_topic_of(&self, post: &str) {
        let mut forum = self.forum();
        let topic = forum.posts[&id(post)].topic;
        forum.topic(topic).closed = true;
    }

    pub fn colleague_claims(&self, post: &str) {
        let mut forum = self.forum();
        let topic = forum.posts[&id(post)].topic;
        forum.topic(topic).claimed_by = Some(COLLEAGUE);
    }

    pub fn colleague_locks(&self, post: &str, locked: bool) {
        self.forum().post(id(post)).locked = locked;
    }

    /// Flags it as off-topic by hand, choosing "Queue for review".
    pub fn colleague_queues(&self, post: &str) {
        self.forum().flag(id(post), COLLEAGUE, OFF_TOPIC, true);
    }

    pub fn colleague_unhides(&self, post: &str) {
        self.forum().unhide(id(post));
    }

    /// Picks an action, such as `disagree_and_restore`, on the item of a flagged or queued post.
    pub fn colleague_decides(&self, post: &str, action: &str) {
        let mut forum = self.forum();
        let item = post.strip_prefix("queued-").map_or_else(|| forum.posts[&id(post)].flag_item.unwrap(), id);
        forum.decide(item, action, COLLEAGUE);
    }

    pub fn is_locked(&self, post: &str) -> bool {
        self.forum().posts[&id(post)].locked
    }

    pub fn is_deleted(&self, post: &str) -> bool {
        self.forum().posts[&id(post)].deleted.is_some()
    }

    pub fn pending_items(&self) -> usize {
        self.forum().items.values().filter(|item| item.status == PENDING).count()
    }

    /// What the forum itself told the account, in a few words each.
    pub fn automatic_messages_to(&self, account: &str) -> Vec<&'static str> {
        let forum = self.forum();
        forum
            .automatic_messages
            .iter()
            .filter(|(to, _)| *to == id(account))
            .map(|(_, which)| *which)
            .collect()
    }
}
