//! What a real forum does by itself or lets an author do, and the ways to see what came of it.

use super::forum::*;
use super::{Discourse, id};
use chrono::TimeDelta;

impl Discourse {
    /// From 3.5 to the code of late 2026.
    pub fn upgrade(&self) {
        self.forum().late = true;
    }

    /// An admin turns `approve_post_count` on or off.
    pub fn approve_first_posts(&self, on: bool) {
        self.forum().approves_posts = on;
    }

    pub fn review_every_post(&self) {
        self.forum().reviews_every_post = true;
    }

    /// A member of two days' standing with a profile and no reading, whom the forum lists as suspect.
    pub fn add_suspect(&self, name: &str) -> String {
        let mut forum = self.forum();
        let id = forum.add_user(name, TimeDelta::days(2), 0);
        let item = forum.add_item(Subject::User { id, name: name.into(), bio: "See my site".into() });
        forum.add_score(item, SYSTEM, NEEDS_APPROVAL, Some("suspect_user"));
        id.to_string()
    }

    /// The account thanks the tutorial bot, in that public post or in a message, and the bot likes it.
    pub fn bot_likes(&self, account: &str, post: Option<&str>) {
        let mut forum = self.forum();
        let post = post.map(id).unwrap_or_else(|| {
            let topic = forum.add_topic("Greetings!", vec![TUTOR, id(account)]);
            forum.add_post(id(account), topic, "Thank you")
        });
        forum.post(post).liked_by.push(TUTOR);
    }

    /// A topic from ten days ago that a moderator hid, with a reply by its own author.
    pub fn add_old_hidden_topic(&self, account: &str) {
        let mut forum = self.forum();
        let [first, _] = forum.add_old_topic(id(account));
        forum.hide(first, "hidden by community flags");
    }

    /// Neither a lock nor a silence stops this. It counts as an edit, so it unhides a post that flags hid.
    pub fn author_undeletes(&self, post: &str) {
        let (mut forum, post) = (self.forum(), id(post));
        let record = forum.post(post);
        let Some(raw) = record.withdrawn.take_if(|_| record.deleted.is_none()) else { return };
        (record.raw, record.version) = (raw, record.version + 1);
        if record.hidden_at.is_some() && record.hidden_reason == Some(BY_FLAGS) {
            record.flags.clear();
            forum.unhide(post);
        }
    }

    pub fn flag_as_illegal(&self, reporter: &str, post: &str) -> String {
        self.forum().flag(id(post), id(reporter), ILLEGAL, false).to_string()
    }

    pub fn colleague_puts_notice(&self, post: &str, text: &str) {
        self.forum().post(id(post)).notice = Some(Notice::Custom { raw: text.into(), by: COLLEAGUE });
    }

    /// What staff wrote above the post, which every reader sees.
    pub fn staff_notice(&self, post: &str) -> Option<String> {
        match &self.forum().posts[&id(post)].notice {
            Some(Notice::Custom { raw, .. }) => Some(raw.clone()),
            _ => None,
        }
    }

    /// Whether the forum has the flag down as right or wrong. `None` if it is pending or was ignored.
    pub fn was_upheld(&self, report: &str) -> Option<bool> {
        let status = self.item_of(report).1.status;
        matches!(status, AGREED | DISAGREED).then_some(status == AGREED)
    }

    /// How many public posts say exactly this.
    pub fn copies_of(&self, text: &str) -> usize {
        let forum = self.forum();
        forum.posts.iter().filter(|(id, post)| post.raw == text && forum.is_public(**id)).count()
    }

    /// What moderators wrote that an anonymous reader can get. A profile has all of a silence's reason, and the
    /// first line of a suspension's.
    pub fn public_words(&self) -> Vec<String> {
        let forum = self.forum();
        let mut words = super::by_moderators(&forum, |post| forum.is_public(post));
        for user in forum.users.values() {
            words.extend(forum.in_force(&user.silence).map(|silence| silence.reason.clone()));
            let suspension = forum.in_force(&user.suspension);
            words.extend(suspension.and_then(|penalty| penalty.reason.lines().next()).map(str::to_owned));
        }
        words.extend(forum.posts.values().filter_map(|post| match &post.notice {
            Some(Notice::Custom { raw, .. }) => Some(raw.clone()),
            _ => None,
        }));
        words
    }
}
