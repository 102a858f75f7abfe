//! A case's posts: what they said when they were reported, and what they carry besides their words.

use super::difference::{self, WordChange};
use super::{marked, plain_as_html};
use crate::pictures::{pictures_in, pictures_of};
use crate::place::Place;
use crate::views::{images, web_address};
use crate::{CaseView, sanitise};
use anteroom_engine::model::{
    AttachmentKind, Background, Dossier, LinkCard, Media, Post, PostId, PostSign, QuotedPost, Report,
    ThreadId, Time, Version,
};
use anteroom_engine::text;
use anteroom_engine::wording::count;
use serde::Serialize;
use std::cmp::Reverse;
use std::collections::HashSet;
use ts_rs::TS;

const MAX_EDITS: usize = 3;
const MAX_OTHERS: usize = 5;
const OTHER_CHARS: usize = 280;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct PostEvidence {
    pub post: PostId,
    /// Who can read it, unless everyone can.
    pub readers: Option<String>,
    /// Such as "Marked sensitive".
    pub labels: Vec<String>,
    pub content_warning: Option<String>,
    /// One for each wording that was reported and is gone, or else one from its first wording.
    pub edits: Vec<PostEdit>,
    /// Why the words shown may not be those that were reported, as a sentence.
    pub caveat: Option<String>,
    pub quote: Option<QuotedPost>,
    pub card: Option<LinkCard>,
    /// Empty where the post's own text lists the options.
    pub poll: Vec<String>,
    pub pictures: Vec<PostPicture>,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct PostEdit {
    /// These earlier words are what somebody reported.
    pub reported: bool,
    /// The earlier title, as plain text.
    pub title: Option<String>,
    /// The earlier body, link and poll. Sanitised.
    pub html: String,
    /// All the earlier words, without markup.
    pub text: String,
    /// From those to the words as they are now.
    pub changes: Vec<WordChange>,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct PostPicture {
    #[serde(flatten)]
    pub media: Media,
    pub kind: AttachmentKind,
    /// An edit has taken it out since the post was reported.
    pub removed: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct OtherPost {
    pub post: PostId,
    /// Absent unless Anteroom has the thread.
    pub thread: Option<ThreadId>,
    pub url: Option<String>,
    pub created_at: Option<Time>,
    /// Its beginning, as plain text.
    pub text: String,
    /// Where it stands, who can read it, and what else it has.
    pub labels: Vec<String>,
}

/// The account's own posts among the view's threads.
fn in_view<'a>(dossier: &'a Dossier, view: &'a CaseView) -> impl Iterator<Item = &'a Post> {
    let posts = view.threads.iter().flat_map(|thread| &thread.entries).flat_map(|entry| &entry.post);
    posts.filter(|post| post.author == dossier.account.id).filter_map(|post| dossier.post(&post.id))
}

pub(super) fn shown(place: &Place, dossier: &Dossier, view: &CaseView) -> Vec<PostEvidence> {
    in_view(dossier, view).map(|post| PostEvidence::of(place, dossier, post)).collect()
}

/// All that an edit can change in words, with the addresses that hide behind labels.
fn wording(post: &Post) -> String {
    let (words, details) = (text::plain(post), post.details());
    let unseen = |part: &String| !words.contains(part.as_str());
    let pictures: Vec<String> = images(&text::html(post)).collect();
    // Hashtags are links too, but their addresses say nothing more.
    let links =
        text::links(post).into_iter().filter(|link| !pictures.contains(link) && !link.contains("/tags/"));
    let before = details.content_warning.into_iter().filter(unseen);
    let after = details.poll.into_iter().chain(links).filter(unseen);
    before.chain([words.clone()]).chain(after).collect::<Vec<_>>().join("\n").trim().to_owned()
}

/// Some platforms' posts list the options in their text.
fn unlisted_poll(post: &Post) -> Vec<String> {
    let poll = post.details().poll;
    let is_listed = |option: &String| text::plain(post).lines().any(|line| line.ends_with(option.trim()));
    if poll.iter().all(is_listed) { Vec::new() } else { poll }
}

impl PostEvidence {
    fn of(place: &Place, dossier: &Dossier, post: &Post) -> Self {
        let mut reports: Vec<&Report> =
            dossier.reports.iter().filter(|it| it.posts.contains(&post.id)).collect();
        if reports.iter().any(|report| !report.resolved) {
            reports.retain(|report| !report.resolved);
        }
        let reported: Vec<Version> = reports.iter().map(|report| report.as_reported(post)).collect();
        let edits = edits(place, dossier, post, &reported);
        let too_late = reports.iter().zip(&reported).any(|(report, version)| {
            let edited_since = report.created_at.is_some_and(|at| version.at > Some(at));
            edited_since && version.at > post.created_at
        });
        let details = post.details();
        let labels =
            [(details.sensitive, "Marked sensitive"), (post.has(PostSign::RepliesLocked), "Replies locked")];
        // A quote that an edit has taken out is still what was reported.
        let quote = details.quote.or_else(|| reported.into_iter().find_map(|version| version.details.quote));
        Self {
            post: post.id.clone(),
            readers: post.readers_in_words().map(str::to_owned),
            labels: labels.iter().filter(|(applies, _)| *applies).map(|(_, label)| (*label).into()).collect(),
            content_warning: details.content_warning,
            edits,
            caveat: too_late.then(|| "It was edited after the report, before Anteroom first saw it.".into()),
            quote: quote.map(|mut quote| {
                quote.url = web_address(&quote.url);
                quote
            }),
            card: details.card.filter(|card| !(card.title.is_empty() && card.description.is_empty())),
            poll: unlisted_poll(post),
            pictures: (pictures_of(dossier, post).into_iter())
                .map(|source| PostPicture { media: source.media, kind: source.kind, removed: source.removed })
                .collect(),
        }
    }
}

fn edits(place: &Place, dossier: &Dossier, post: &Post, reported: &[Version]) -> Vec<PostEdit> {
    let (current, earlier) = (Version::of(post), post.earlier_versions());
    let candidates =
        reported.iter().map(|version| (true, version)).chain(earlier.iter().map(|it| (false, it)));
    let (mut edits, mut now) = (Vec::<PostEdit>::new(), None);
    for (reported, version) in candidates.filter(|(_, version)| !version.says_the_same_as(&current)) {
        if edits.len() == MAX_EDITS || (!reported && !edits.is_empty()) {
            break;
        }
        let then = version.as_post(post);
        let (text, now) = (wording(&then), now.get_or_insert_with(|| wording(post)));
        if text != *now && edits.iter().all(|edit| edit.text != text) {
            let beside = then.link.iter().cloned().chain(unlisted_poll(&then));
            let beside: String = beside.map(|line| format!("<p>{}</p>", plain_as_html(&line))).collect();
            let html = marked(place, dossier, sanitise(&text::html(&then)) + &beside);
            let changes = difference::between(&text, now);
            edits.push(PostEdit { reported, title: then.title, html, text, changes });
        }
    }
    edits
}

pub(super) fn others(
    place: &Place,
    dossier: &Dossier,
    background: &Background,
    view: &CaseView,
) -> Vec<OtherPost> {
    let in_case = view.case.iter().flat_map(|case| &case.posts);
    let taken: HashSet<&PostId> = in_view(dossier, view).map(|post| &post.id).chain(in_case).collect();
    let stored = dossier.posts.iter().rev().filter(|post| !taken.contains(&post.id)).take(MAX_OTHERS);
    let read_beside = background.posts.iter().filter(|post| dossier.post(&post.id).is_none());
    let mut posts: Vec<_> =
        stored.map(|post| (post, true)).chain(read_beside.map(|post| (post, false))).collect();
    posts.sort_by_key(|(post, _)| Reverse(post.created_at));
    let other = |(post, is_stored): (&Post, bool)| {
        let state = || place.rules.state_in_words(&place.rules.judged(post, &dossier.account), post.presence);
        let pictures = pictures_in(post, &text::html(post)).len();
        let labels = [
            is_stored.then(state).flatten(),
            post.readers_in_words().map(str::to_owned),
            (pictures > 0).then(|| count(pictures, "attachment")),
        ];
        OtherPost {
            post: post.id.clone(),
            thread: is_stored.then(|| post.thread.clone()),
            url: web_address(&post.url),
            created_at: post.created_at,
            text: text::one_line(&text::plain(post), OTHER_CHARS),
            labels: labels.into_iter().flatten().collect(),
        }
    };
    posts.into_iter().take(MAX_OTHERS).map(other).collect()
}
