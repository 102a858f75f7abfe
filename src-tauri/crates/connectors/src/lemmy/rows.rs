//! The parts of Lemmy's answers that Anteroom reads. What is not named here, such as an e-mail address, is
//! dropped on arrival.

use super::api::{Api, Result, foreign};
use super::evidence::unproxied;
use crate::http::{Http, segment};
use anteroom_engine::model::{Account, Format, Post, PostId, PostKind, Thread, Time};
use serde::Deserialize;
use serde_json::Value;
use url::Url;

/// Topics (Lemmy's posts) and comments are numbered apart, and so are the reports on each.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Topic,
    Comment,
}

impl Kind {
    pub const BOTH: [Self; 2] = [Self::Topic, Self::Comment];

    /// As Lemmy's paths and fields spell it.
    pub fn word(self) -> &'static str {
        match self {
            Self::Topic => "post",
            Self::Comment => "comment",
        }
    }
}

/// A topic, a comment, or a report on one. Anteroom stores it as `post-4` or `comment-2`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Item {
    pub kind: Kind,
    pub number: i64,
}

impl Item {
    pub fn parse(id: &str) -> Result<Self> {
        let parts = id.split_once('-').and_then(|(word, number)| {
            Some((Kind::BOTH.into_iter().find(|kind| kind.word() == word)?, number.parse().ok()?))
        });
        parts.map(|(kind, number)| Self { kind, number }).ok_or_else(|| foreign(id))
    }

    pub fn id<T: From<String>>(self) -> T {
        format!("{}-{}", self.kind.word(), self.number).into()
    }

    pub fn url(self, http: &Http) -> String {
        http.url(&format!("/{}/{}", self.kind.word(), self.number)).into()
    }

    /// `fields`, with this item's id under the name that Lemmy expects.
    pub fn named_in(self, mut fields: Value) -> Value {
        fields[format!("{}_id", self.kind.word())] = self.number.into();
        fields
    }
}

#[derive(Debug, Clone, Deserialize)]
pub(super) struct Person {
    pub id: i64,
    pub name: String,
    display_name: Option<String>,
    pub published: Time,
    actor_id: String,
    pub local: bool,
    pub instance_id: i64,
    /// From the whole server. A community's ban leaves it false. 1.0 says so only on their profile.
    #[serde(default)]
    pub banned: bool,
    pub ban_expires: Option<Time>,
    #[serde(default)]
    pub bot_account: bool,
    pub bio: Option<String>,
    pub avatar: Option<String>,
    pub banner: Option<String>,
    pub matrix_user_id: Option<String>,
}

fn host_of(actor_id: &str) -> Option<String> {
    Url::parse(actor_id).ok()?.host_str().map(str::to_owned)
}

/// Names repeat across servers, so a remote one carries its host.
pub(super) fn full_name(name: &str, local: bool, actor_id: &str) -> String {
    match local {
        true => name.to_owned(),
        false => format!("{name}@{}", host_of(actor_id).as_deref().unwrap_or("unknown")),
    }
}

impl Person {
    pub fn full_name(&self) -> String {
        full_name(&self.name, self.local, &self.actor_id)
    }

    /// Lemmy, and the forums that follow its ways, keep their people under `/u/`.
    pub fn is_on_a_forum(&self) -> bool {
        Url::parse(&self.actor_id).is_ok_and(|url| url.path().starts_with("/u/"))
    }

    /// Without the date of an account on another server, which is that server's claim.
    pub fn account(&self, http: &Http, moderator: bool) -> Account {
        let name = self.full_name();
        Account {
            url: Some(http.url(&format!("/u/{}", segment(&name).replace("%40", "@"))).into()),
            name,
            display_name: self.display_name.clone(),
            created_at: self.local.then_some(self.published),
            local: self.local,
            server: host_of(&self.actor_id).filter(|_| !self.local),
            moderator,
            ..Account::new(self.id.to_string())
        }
    }
}

/// What topics and comments both have.
#[derive(Debug, Clone, Deserialize)]
pub(super) struct State {
    pub id: i64,
    pub creator_id: i64,
    /// Otherwise its dates are whatever its sender says.
    pub local: bool,
    pub published: Time,
    updated: Option<Time>,
    pub removed: bool,
    pub deleted: bool,
}

#[derive(Debug, Clone, Deserialize)]
pub(super) struct Topic {
    #[serde(flatten)]
    pub state: State,
    pub community_id: i64,
    name: String,
    #[serde(default)]
    body: String,
    pub url: Option<String>,
    locked: bool,
    #[serde(default)]
    pub nsfw: bool,
    pub alt_text: Option<String>,
    /// These four appear moments after posting, once the server has fetched the link.
    pub url_content_type: Option<String>,
    pub thumbnail_url: Option<String>,
    pub embed_title: Option<String>,
    pub embed_description: Option<String>,
    pub blurhash: Option<String>,
    /// Until it is published. Its author's profile lists it all the same.
    pub scheduled_publish_time_at: Option<Time>,
}

#[derive(Debug, Clone, Deserialize)]
struct Comment {
    #[serde(flatten)]
    state: State,
    content: String,
    /// `0.<ancestors>.<own id>`.
    path: String,
    #[serde(default)]
    locked: bool,
}

/// A topic, or a comment with the topic it stands under.
#[derive(Debug, Clone, Deserialize)]
pub(super) struct Content {
    #[serde(rename = "post")]
    pub topic: Topic,
    comment: Option<Comment>,
}

impl Topic {
    pub fn item(&self) -> Item {
        Item { kind: Kind::Topic, number: self.state.id }
    }

    pub fn is_hidden(&self) -> bool {
        self.state.removed || self.state.deleted
    }

    pub fn thread(&self, http: &Http) -> Thread {
        Thread {
            id: self.state.id.to_string().into(),
            title: Some(self.name.clone()),
            url: Some(self.item().url(http)),
            closed: self.locked || self.state.deleted,
        }
    }
}

impl Content {
    pub fn state(&self) -> &State {
        self.comment.as_ref().map_or(&self.topic.state, |comment| &comment.state)
    }

    pub fn item(&self) -> Item {
        let kind = if self.comment.is_some() { Kind::Comment } else { Kind::Topic };
        Item { kind, number: self.state().id }
    }

    pub fn id(&self) -> PostId {
        self.item().id()
    }

    /// Nobody can reply to it.
    pub fn is_locked(&self) -> bool {
        self.comment.as_ref().map_or(self.topic.locked, |comment| comment.locked)
    }

    /// The top-level comment that it is, or is below.
    pub fn branch(&self) -> Option<&str> {
        self.comment.as_ref()?.path.split('.').nth(1)
    }

    pub fn text(&self) -> &str {
        self.comment.as_ref().map_or(&self.topic.body, |comment| &comment.content)
    }

    /// Without its presence and its date, which take the modlog and the landmarks to tell.
    pub fn post(&self, api: &Api) -> Post {
        let (state, http) = (self.state(), &api.http);
        let post = Post {
            id: self.id(),
            author: state.creator_id.to_string().into(),
            thread: self.topic.state.id.to_string().into(),
            edited_at: state.updated,
            content: self.text().to_owned(),
            format: Format::Markdown,
            url: Some(self.item().url(http)),
            ..Post::default()
        };
        let Some(comment) = &self.comment else {
            let Topic { name, url, .. } = &self.topic;
            let link = url.as_deref().map(|url| unproxied(url, api));
            return Post { kind: PostKind::Topic, title: Some(name.clone()), link, ..post };
        };
        let parent = comment.path.rsplit('.').nth(1).and_then(|id| id.parse().ok()).filter(|id| *id != 0);
        Post { parent: parent.map(|number| Item { kind: Kind::Comment, number }.id()), ..post }
    }
}

/// A row of a feed, a thread or a profile.
#[derive(Debug, Clone, Deserialize)]
pub(super) struct Row {
    #[serde(flatten)]
    pub content: Content,
    pub creator: Person,
    pub counts: Counts,
    #[serde(default)]
    creator_is_moderator: bool,
    #[serde(default)]
    creator_is_admin: bool,
    /// Plain `banned_from_community` is about the reader.
    #[serde(default)]
    pub creator_banned_from_community: bool,
}

#[derive(Debug, Clone, Deserialize)]
pub(super) struct Counts {
    pub score: i32,
}

impl Row {
    pub fn is_by_staff(&self) -> bool {
        self.creator_is_moderator || self.creator_is_admin
    }
}

/// What to call a row that cannot be read.
pub(super) fn name_of(row: &Value) -> String {
    let names = [
        ("comment_report", "comment report"),
        ("post_report", "post report"),
        ("private_message_report", "message report"),
        ("mod_remove_comment", "comment modlog entry"),
        ("mod_remove_post", "post modlog entry"),
        ("mod_ban_from_community", "ban modlog entry"),
        ("private_message", "private message"),
        ("registration_application", "application"),
        ("comment", "comment"),
        ("post", "post"),
    ];
    let named = names.iter().find_map(|(key, name)| Some(format!("{name} {}", row[key]["id"].as_i64()?)));
    named.unwrap_or_else(|| "an item without an id".into())
}

/// A time in a row that has not been parsed, for deciding whether to read another page.
pub(super) fn time_of(value: &Value) -> Option<Time> {
    value.as_str()?.parse().ok()
}
