//! The forum's review queue. An answer lists items that point into side lists; this joins them up.

use super::api::{Forum, Params};
use super::shapes::{ForumPost, OFF_TOPIC, Topic, User, or_default};
use crate::Failure;
use crate::http::Reply;
use anteroom_engine::model::{Post, Report, SetAside, Time};
use anteroom_engine::text;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

pub(super) const PAGE: usize = 10;

// An item's status. On a flagged post, approved means that the flags were right.
pub(super) const PENDING: i64 = 0;
pub(super) const APPROVED: i64 = 1;
pub(super) const REJECTED: i64 = 2;
pub(super) const IGNORED: i64 = 3;

const NEEDS_APPROVAL: i64 = 9;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Flagged,
    Queued,
    User,
    Other,
}

#[derive(Clone, Deserialize)]
pub(super) struct Item {
    pub id: i64,
    #[serde(rename = "type")]
    pub type_name: String,
    pub status: i64,
    pub version: i64,
    pub created_at: Option<Time>,
    pub topic_id: Option<i64>,
    pub post_id: Option<i64>,
    pub user_id: Option<i64>,
    pub reply_to_post_number: Option<i64>,
    #[serde(default, deserialize_with = "or_default")]
    pub payload: Payload,
    target_url: Option<String>,
    target_created_at: Option<Time>,
    target_created_by_id: Option<i64>,
    target_created_by_trust_level: Option<i64>,
    created_by_id: Option<i64>,
    post_version: Option<i64>,
    post_updated_at: Option<Time>,
    raw: Option<String>,
    pub cooked: Option<String>,
    claimed_by_id: Option<i64>,
    #[serde(default, deserialize_with = "or_default")]
    reviewable_score_ids: Vec<i64>,
    #[serde(default, deserialize_with = "or_default")]
    bundled_action_ids: Vec<Value>,

    #[serde(skip)]
    pub scores: Vec<Score>,
    /// The actions on offer that need nothing from the forum's own page.
    #[serde(skip)]
    offers: Vec<String>,
    /// There is no `hidden` field, but only a hidden post can be restored.
    #[serde(skip)]
    pub hidden: bool,
    #[serde(skip)]
    withdrawn: bool,
    /// Its post is there, hidden or not. On late forums a pending item can outlive its post's deletion.
    #[serde(skip)]
    standing: bool,
    #[serde(skip)]
    pub claimed_by: Option<i64>,
}

#[derive(Clone, Default, Deserialize)]
pub(super) struct Payload {
    pub raw: Option<String>,
    pub title: Option<String>,
    pub username: Option<String>,
    pub name: Option<String>,
    pub bio: Option<String>,
    pub website: Option<String>,
}

/// One flag.
#[derive(Clone, Deserialize)]
pub(super) struct Score {
    pub id: i64,
    pub user_id: Option<i64>,
    score_type_id: i64,
    pub status: i64,
    pub created_at: Option<Time>,
    pub reviewed_by_id: Option<i64>,
    pub reason: Option<String>,
    pub reason_type: Option<String>,
    reviewable_conversation_id: Option<i64>,
    #[serde(skip)]
    pub category: String,
    #[serde(skip)]
    pub comment: String,
}

impl Score {
    fn is_by_a_person(&self) -> bool {
        self.user_id > Some(0)
    }

    /// Old forums give only the translated sentence, and a person's flag has one for no other cause.
    fn is_hold(&self) -> bool {
        let queued =
            self.reason_type.as_ref().map_or(self.reason.is_some(), |kind| kind == "queued_by_staff");
        queued && self.is_by_a_person() && self.score_type_id == OFF_TOPIC
    }

    pub fn is_spam_flag(&self) -> bool {
        self.is_by_a_person() && self.category == Report::SPAM
    }

    pub fn is_report(&self) -> bool {
        self.is_by_a_person() && !self.is_hold() && self.score_type_id != NEEDS_APPROVAL
    }
}

impl Item {
    pub fn kind(&self) -> Kind {
        match self.type_name.as_str() {
            "ReviewableFlaggedPost" => Kind::Flagged,
            "ReviewableQueuedPost" => Kind::Queued,
            "ReviewableUser" => Kind::User,
            _ => Kind::Other,
        }
    }

    pub fn is_pending(&self) -> bool {
        self.status == PENDING
    }

    /// A second flag on the published post puts its queued item back to pending, and approving that posts a copy.
    pub fn is_published(&self) -> bool {
        self.kind() == Kind::Queued && (self.status == APPROVED || self.post_id.is_some())
    }

    pub fn is_queued_post(&self) -> bool {
        self.kind() == Kind::Queued && self.is_pending() && !self.is_published()
    }

    /// Old forums name a queued post's author as the item's creator.
    pub fn author(&self) -> Option<i64> {
        self.target_created_by_id.or(self.created_by_id.filter(|id| *id > 0 && self.kind() == Kind::Queued))
    }

    /// The latest flag that has the form of a hold.
    pub fn hold(&self) -> Option<&Score> {
        self.scores.iter().filter(|score| score.is_hold()).max_by_key(|score| score.id)
    }

    /// A new flag reopens an item with its old, settled scores still on it.
    pub fn is_open(&self, score: &Score) -> bool {
        self.is_pending() && score.status == PENDING
    }

    /// The first of these that the item offers.
    pub fn offer<'a>(&self, names: &[&'a str]) -> Option<&'a str> {
        names.iter().copied().find(|name| self.offers.iter().any(|offer| offer == name))
    }

    /// The flagged post, where the item alone says how it stands.
    pub fn post(&self) -> Option<ForumPost> {
        let actionable = self.kind() == Kind::Flagged && self.is_pending() && self.standing;
        Some(ForumPost {
            id: self.post_id.filter(|_| actionable)?,
            topic_id: self.topic_id?,
            post_number: self.target_url.as_ref()?.rsplit('/').next()?.parse().ok()?,
            raw: Some(self.raw.clone()?),
            cooked: self.cooked.clone(),
            user_id: Some(self.author()?),
            reply_to_post_number: self.reply_to_post_number,
            created_at: self.target_created_at,
            updated_at: self.post_updated_at,
            version: self.post_version,
            trust_level: self.target_created_by_trust_level,
            hidden: self.hidden,
            user_deleted: self.withdrawn,
            reviewable_id: self.id,
            reviewable_score_pending_count: self.scores.iter().filter(|score| self.is_open(score)).count()
                as i64,
            partial: true,
            ..ForumPost::default()
        })
    }

    /// `false` if one of its flags cannot be read, since the item would then be judged on the others alone.
    fn join(&mut self, sides: &Value) -> bool {
        let scores = self.reviewable_score_ids.iter().map(|id| {
            let mut score = Score::deserialize(side(sides, "reviewable_scores", &Value::from(*id))).ok()?;
            score.category = category(score.score_type_id, sides);
            let conversation =
                side(sides, "reviewable_conversations", &score.reviewable_conversation_id.into());
            let opening = side(sides, "conversation_posts", &conversation["conversation_post_ids"][0]);
            let content = opening["excerpt"].as_str().unwrap_or_default().to_owned();
            score.comment = text::plain(&Post { content, ..Post::default() });
            Some(score)
        });
        let Some(scores) = scores.collect() else { return false };
        self.scores = scores;
        let bundles = self.bundled_action_ids.iter().map(|id| side(sides, "bundled_actions", id));
        for id in bundles.flat_map(|bundle| rows(bundle, "action_ids")) {
            let action = side(sides, "actions", id);
            // Ids have been `disagree`, `post-disagree` and `9401-post-disagree`.
            let name = action["server_action"].as_str().or(id.as_str().and_then(|id| id.rsplit('-').next()));
            self.hidden |= name == Some("disagree_and_restore");
            self.standing |= matches!(name, Some("disagree" | "disagree_and_restore"));
            self.withdrawn |= name == Some("agree_and_restore");
            if action["client_action"].is_null() && action["dsa_classification_required"] != true {
                self.offers.extend(name.map(str::to_owned));
            }
        }
        // New forums point to a claim, and old ones straight to the person.
        let claim = side(sides, "claimed_bies", &self.claimed_by_id.into());
        self.claimed_by = claim["user_id"].as_i64().or(claim["user"]["id"].as_i64()).or(self.claimed_by_id);
        true
    }
}

fn rows<'a>(object: &'a Value, list: &str) -> &'a [Value] {
    object[list].as_array().map_or(&[], Vec::as_slice)
}

fn side<'a>(sides: &'a Value, list: &str, id: &Value) -> &'a Value {
    rows(sides, list).iter().find(|row| !id.is_null() && row["id"] == *id).unwrap_or(&Value::Null)
}

fn readable<T: DeserializeOwned>(sides: &Value, list: &str) -> Vec<T> {
    rows(sides, list).iter().filter_map(|row| T::deserialize(row).ok()).collect()
}

fn category(score_type: i64, sides: &Value) -> String {
    match score_type {
        OFF_TOPIC => "off_topic".into(),
        4 => "inappropriate".into(),
        7 => "something_else".into(),
        8 => Report::SPAM.into(),
        10 => "illegal".into(),
        // The prefix keeps a forum's own type, whatever its name, from counting as spam.
        _ => {
            let title = side(sides, "score_types", &score_type.into())["title"].as_str();
            format!(
                "flag: {}",
                title.map_or_else(|| score_type.to_string(), |title| text::shorten(title, 60))
            )
        }
    }
}

pub(super) struct Page {
    pub items: Vec<Item>,
    /// Unreadable items too.
    pub ids: Vec<i64>,
    pub users: Vec<User>,
    pub topics: Vec<Topic>,
    pub set_aside: Vec<SetAside>,
    pub total: usize,
    pub more: bool,
}

pub(super) fn item_name(id: i64) -> String {
    format!("review item {id}")
}

impl Forum {
    pub async fn queue_page(&self, filter: &Params<'_>, offset: usize) -> Result<Page, Failure> {
        // Without `priority`, a forum may leave out items that score low.
        let fixed =
            [("priority", "low".into()), ("sort_order", "created_at".into()), ("offset", offset.to_string())];
        let body: Value = self.get("/review.json", &[filter, &fixed].concat()).await?;
        let list = body["reviewables"].as_array().ok_or_else(|| {
            Failure::Unsure(format!("{} sent a review queue without its list of items", self.http.host()))
        })?;
        let (mut items, mut set_aside) = (Vec::new(), Vec::new());
        for row in list {
            let id = row["id"].as_i64().unwrap_or_default();
            let mut faults = Vec::new();
            for mut item in Reply::items::<Item>(std::slice::from_ref(row), |_| item_name(id), &mut faults) {
                match item.join(&body) {
                    true => items.push(item),
                    false => {
                        faults.push(self.left_to_the_forum(id, "one of its flags cannot be read".into()))
                    }
                }
            }
            set_aside.extend(faults.into_iter().map(|fault| self.left_to_the_forum(id, fault.cause)));
        }
        Ok(Page {
            items,
            ids: list.iter().filter_map(|row| row["id"].as_i64()).collect(),
            users: readable(&body, "users"),
            topics: readable(&body, "topics"),
            set_aside,
            total: body["meta"]["total_rows_reviewables"].as_u64().unwrap_or_default() as usize,
            more: !list.is_empty() && !body["meta"]["load_more_reviewables"].is_null(),
        })
    }

    /// At most [`PAGE`] items, settled ones too.
    pub async fn queue_items(&self, ids: &[i64]) -> Result<Page, Failure> {
        let ids = ids.iter().map(|id| ("ids[]", id.to_string()));
        self.queue_page(&ids.chain([("status", "all".into())]).collect::<Vec<_>>(), 0).await
    }

    pub fn left_to_the_forum(&self, id: i64, cause: String) -> SetAside {
        SetAside { item: item_name(id), cause, url: self.link(&format!("/review/{id}")) }
    }
}
