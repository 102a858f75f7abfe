//! A thread, for display.

use super::account::web_address;
use super::sanitise::sanitise;
use super::scene::Scene;
use crate::history::marked_html;
use crate::pictures::pictures_in;
use crate::place::Place;
use crate::{Desk, Error, Result};
use anteroom_engine::capabilities::Hold;
use anteroom_engine::model::{
    AccountId, CommunityId, Media, Notice, PostId, PostKind, Presence, ThreadId, Time,
};
use anteroom_engine::plan::Choice;
use anteroom_engine::text;
use anteroom_engine::threads::{Appearance, Entry, Viewer};
use anteroom_engine::verdict::{Judged, Status};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use ts_rs::TS;

/// The most posts of one thread that are shown at once.
const MAX_POSTS: u32 = 50_000;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
pub struct ThreadQuery {
    pub community: CommunityId,
    pub thread: ThreadId,
    pub viewer: Viewer,
    /// In a thread too long to show whole, the post to show the surroundings of.
    pub around: Option<PostId>,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct ThreadView {
    pub community: CommunityId,
    pub id: ThreadId,
    /// Absent where there is none, or readers may not see it.
    pub title: Option<String>,
    pub url: Option<String>,
    /// Replies follow their parent, and notices come last.
    pub entries: Vec<EntryView>,
    /// Some of the thread's posts are left out.
    pub partial: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum EntryKind {
    Post,
    Placeholder,
    Removed,
    Notice,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct EntryView {
    /// What readers get. A moderator's view has the post as well.
    pub kind: EntryKind,
    /// A post's id, or a notice's reference.
    pub id: String,
    pub depth: u32,
    pub created_at: Option<Time>,
    /// It answers a post that Anteroom does not have.
    pub parent_missing: bool,
    /// A placeholder only in Anteroom: on the server everyone can read the post.
    pub still_public: bool,
    pub post: Option<PostView>,
    pub notice: Option<NoticeView>,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct PostView {
    pub id: PostId,
    pub author: AccountId,
    pub author_name: String,
    pub author_is_moderator: bool,
    pub kind: PostKind,
    pub created_at: Option<Time>,
    pub edited_at: Option<Time>,
    /// Plain text.
    pub title: Option<String>,
    /// Sanitised. For a moderator, `<mark>` stands round a reported account's known phrases.
    pub html: String,
    /// As its author wrote it. It is not sent to the window.
    #[serde(skip)]
    pub source: String,
    /// Its title and body without markup, for a terminal.
    #[serde(skip)]
    pub text: String,
    pub link: Option<String>,
    pub media: Vec<Media>,
    pub url: Option<String>,
    pub private: bool,
    pub status: Status,
    /// Where it stands, such as "Held" or "Flagged, still public". Absent for an ordinary public post.
    pub state: Option<String>,
    /// As clauses.
    pub reasons: Vec<String>,
    pub reported: bool,
    /// What can be decided about this post alone. Empty in the reader's view.
    pub choices: Vec<Choice>,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct NoticeView {
    /// Exactly what is posted.
    pub text: String,
    /// Its first paragraph.
    pub opening: String,
    pub links: Vec<PostId>,
    /// The linked posts that readers can see, to show under the notice when the reader chooses.
    pub quotes: Vec<PostView>,
    /// The posted text quotes them too.
    pub full_text: bool,
}

impl Scene {
    pub(crate) fn view(&self, place: &Place, viewer: Viewer) -> ThreadView {
        let rules = &place.rules;
        let judged = self.judged(rules);
        let arranged = rules.arrange(&judged, viewer);
        let topic = judged.iter().find(|judged| judged.post.kind == PostKind::Topic);
        let topic_hidden = viewer == Viewer::Reader
            && topic.is_some_and(|topic| rules.appearance(topic) != Appearance::Post);
        let title = self.thread.title.clone().or_else(|| topic?.post.title.clone()).filter(|_| !topic_hidden);
        let by_id: HashMap<&PostId, &Judged> =
            judged.iter().map(|judged| (&judged.post.id, judged)).collect();
        let entry = |entry: &Entry| EntryView {
            kind: match entry.appearance {
                Appearance::Post => EntryKind::Post,
                Appearance::Placeholder => EntryKind::Placeholder,
                Appearance::Removed => EntryKind::Removed,
            },
            id: entry.id.0.clone(),
            depth: entry.depth,
            created_at: entry.created_at,
            parent_missing: entry.parent_missing && !self.partial,
            still_public: entry.appearance == Appearance::Placeholder
                && self.presence_on_server(place, by_id[entry.id]) == Presence::Public,
            post: entry.shown.map(|judged| self.post_view(place, judged, viewer)),
            notice: None,
        };
        let notices =
            self.notices.iter().filter_map(|notice| self.notice_entry(place, notice, &by_id, viewer));
        ThreadView {
            community: place.id(),
            id: self.thread.id.clone(),
            title,
            url: web_address(&self.thread.url),
            entries: arranged.iter().map(entry).chain(notices).collect(),
            partial: self.partial,
        }
    }

    fn presence_on_server(&self, place: &Place, judged: &Judged) -> Presence {
        let unsent =
            self.on_server.get(&judged.post.id).filter(|_| place.rules.capabilities.hold != Hold::OnArrival);
        unsent.copied().unwrap_or(judged.presence)
    }

    /// A post that is hidden again must not live on in the notice that once announced it.
    fn notice_entry(
        &self,
        place: &Place,
        notice: &Notice,
        posts: &HashMap<&PostId, &Judged>,
        viewer: Viewer,
    ) -> Option<EntryView> {
        let linked = notice.links.iter().filter_map(|link| posts.get(link));
        let (visible, hidden): (Vec<&Judged>, Vec<&Judged>) =
            linked.partition(|judged| place.rules.appearance(judged) == Appearance::Post);
        let censored = viewer == Viewer::Reader && !hidden.is_empty();
        let opening = match censored {
            true => place.rules.notice_opening(notice.links.len() - hidden.len()),
            false => notice.text.split("\n\n").next().unwrap_or_default().to_owned(),
        };
        if censored && visible.is_empty() {
            return None;
        }
        let shown = notice
            .links
            .iter()
            .filter(|link| !censored || visible.iter().any(|judged| judged.post.id == **link));
        Some(EntryView {
            kind: EntryKind::Notice,
            id: notice.reference.clone(),
            depth: 0,
            created_at: Some(notice.created_at),
            parent_missing: false,
            still_public: false,
            post: None,
            notice: Some(NoticeView {
                text: if censored { opening.clone() } else { notice.text.clone() },
                opening,
                links: shown.cloned().collect(),
                quotes: visible.iter().map(|judged| self.post_view(place, judged, Viewer::Reader)).collect(),
                full_text: notice.full_text,
            }),
        })
    }

    fn post_view(&self, place: &Place, judged: &Judged, viewer: Viewer) -> PostView {
        let post = judged.post;
        let mut view = PostView::of(place, judged, &self.authors[&post.author]);
        if viewer == Viewer::Moderator {
            view.state = place.rules.state_in_words(judged, self.presence_on_server(place, judged));
            view.reported = self.reported.contains(&post.id);
            if self.accused.contains(&post.author) && !place.rules.policy.reports.phrases.is_empty() {
                view.html = marked_html(&view.html, &place.rules);
            }
            view.choices = place.rules.post_choices(judged, &self.authors[&post.author]);
        } else {
            (view.state, view.reasons) = (None, Vec::new());
        }
        view
    }
}

impl PostView {
    pub(crate) fn of(place: &Place, judged: &Judged, author: &anteroom_engine::model::Account) -> Self {
        let post = judged.post;
        let html = text::html(post);
        Self {
            id: post.id.clone(),
            author: author.id.clone(),
            author_name: author.name().to_owned(),
            author_is_moderator: author.moderator,
            kind: post.kind,
            created_at: post.created_at,
            edited_at: post.edited_at,
            title: post.title.clone(),
            html: sanitise(&html),
            source: post.content.clone(),
            text: text::plain(post),
            link: web_address(&post.link),
            media: pictures_in(post, &html).into_iter().map(|source| source.media).collect(),
            url: web_address(&post.url),
            private: post.private,
            status: judged.verdict.status,
            state: place.rules.state_in_words(judged, judged.presence),
            reasons: judged.reasons_in_words(),
            reported: false,
            choices: Vec::new(),
        }
    }
}

impl Desk {
    pub async fn thread(&self, query: ThreadQuery) -> Result<ThreadView> {
        let (db, now) = (&mut self.store.read().await?, self.now());
        let ThreadQuery { community, thread, viewer, around } = query;
        let place = Place::load(db, community).await?;
        let centre =
            db.posts(community, around.as_slice()).await?.pop().map_or((i64::MIN, 0), |post| post.position());
        let mut posts = db.posts_earlier(community, &thread, centre, MAX_POSTS / 2).await?;
        let cut_before = posts.len() as u32 == MAX_POSTS / 2;
        posts.extend(
            db.posts_later(community, &thread, (centre.0, centre.1 - 1), MAX_POSTS - posts.len() as u32)
                .await?,
        );
        if posts.is_empty() {
            let some: Vec<String> =
                db.thread_ids(community, 5).await?.iter().map(|id| format!("\"{id}\"")).collect();
            let hint = if some.is_empty() {
                String::new()
            } else {
                format!(" Its threads include {}", some.join(", "))
            };
            return Err(Error::not_found(format!(
                "{} has no thread \"{thread}\".{hint}",
                place.community.name
            )));
        }
        let partial = cut_before || posts.len() as u32 == MAX_POSTS;
        Ok(Scene { partial, ..place.scene(db, &thread, posts, now).await? }.view(&place, viewer))
    }
}
