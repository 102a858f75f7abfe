//! What one version of a post says. A post and each entry of its history are written alike.

use super::api::Api;
use super::entities::Profile;
use anteroom_engine::model::{Attachment, AttachmentKind, Media, Post, PostDetails, QuotedPost};
use anteroom_engine::text::plain;
use regex::Regex;
use serde::Deserialize;
use serde_json::Value;
use std::ops::Range;
use std::sync::LazyLock;

/// GoToSocial adds notes of its own after a post's text. No author's markup keeps this class.
const SERVERS_NOTE: &str = r#"<div class="gts-system-message "#;
const FILES_NOTE: &str = "gts-placeholder-attachments";

/// The link to a quoted post that its author's server adds for apps that know no quotes. Any author can use the
/// class, so there is no room here for words.
static QUOTE_LINK: LazyLock<Regex> = LazyLock::new(|| {
    let gap = r"(?:\s|<br ?/?>)*";
    let link = r#"<a [^>]*?\bhref="([^"]*)"[^>]*>(?:</?span[^>]*>|[^<\s])*</a>"#;
    Regex::new(&format!(r#"<(?:p|span) class="quote-inline">{gap}(?:RE|QT):{gap}{link}</(?:p|span)>"#))
        .expect("the pattern is fixed")
});

#[derive(Deserialize)]
pub(super) struct Words {
    pub content: Option<String>,
    spoiler_text: Option<String>,
    sensitive: Option<bool>,
    media_attachments: Option<Vec<File>>,
    poll: Option<Poll>,
    #[serde(default)]
    quote: Value,
}

#[derive(Deserialize)]
struct File {
    #[serde(flatten)]
    media: Media,
    #[serde(rename = "type")]
    kind: Option<String>,
    preview_url: Option<String>,
    /// On the author's server. It is neither fetched nor kept.
    remote_url: Option<String>,
}

#[derive(Deserialize)]
struct Poll {
    options: Vec<PollOption>,
}

#[derive(Deserialize)]
struct PollOption {
    title: String,
}

pub(super) fn as_post(html: &str) -> Post {
    Post { content: html.into(), ..Post::default() }
}

pub(super) fn plain_text(html: &str) -> String {
    plain(&as_post(html))
}

/// Only their names are kept. Their addresses are on the author's server, which would learn who had looked.
fn undownloaded_files(note: &str) -> impl Iterator<Item = Media> {
    note.split("<li>").skip(1).map(|item| {
        let name = plain_text(item.split("</li>").next().unwrap_or_default());
        Media { description: Some(format!("Not downloaded by your server: {name}")), ..Media::default() }
    })
}

impl Words {
    /// Where the link to the quoted post stands in the content, and its address.
    fn quote_link(&self) -> Option<(Range<usize>, String)> {
        let found = QUOTE_LINK.captures(self.content.as_deref().filter(|_| self.quote.is_object())?)?;
        let (address, quoted) = (found[1].replace("&amp;", "&"), &self.quote["quoted_status"]);
        let leads_there = quoted.is_null() || quoted["url"] == *address || quoted["uri"] == *address;
        leads_there.then_some((found.get(0)?.range(), address))
    }

    fn options(&self) -> impl Iterator<Item = &String> {
        self.poll.iter().flat_map(|poll| &poll.options).map(|option| &option.title)
    }

    fn undownloaded(&self) -> impl Iterator<Item = Media> {
        let notes = self.content.as_deref().unwrap_or_default().split(SERVERS_NOTE).skip(1);
        notes.filter(|note| note.starts_with(FILES_NOTE)).flat_map(undownloaded_files)
    }

    fn content_without(&self, cut: Option<Range<usize>>) -> String {
        let mut content = self.content.clone().unwrap_or_default();
        cut.into_iter().for_each(|cut| content.replace_range(cut, ""));
        content.truncate(content.find(SERVERS_NOTE).unwrap_or(content.len()));
        for option in self.options() {
            content += &format!("<p>○ {}</p>", option.replace('&', "&amp;").replace('<', "&lt;"));
        }
        content
    }

    /// Whether stored content is these words, with the link to a quoted post or without it.
    pub fn are(&self, stored: &str) -> bool {
        let link = self.content.as_deref().and_then(|content| QUOTE_LINK.find(content));
        link.is_some_and(|link| {
            [None, Some(link.range())].into_iter().any(|cut| self.content_without(cut) == stored)
        })
    }

    pub fn to_model(&self) -> Post {
        let files = self.media_attachments.iter().flatten().map(|file| file.media.clone());
        Post {
            title: self.spoiler_text.clone().filter(|warning| !warning.is_empty()),
            content: self.content_without(self.quote_link().map(|(place, _)| place)),
            media: files.chain(self.undownloaded()).collect(),
            ..Post::default()
        }
    }

    pub fn details(&self, api: &Api, author: &Profile) -> PostDetails {
        let attachment = |kind, preview| {
            let mut attachment = Attachment::default();
            (attachment.kind, attachment.preview) = (kind, preview);
            attachment
        };
        let files = self.media_attachments.iter().flatten().map(|file| {
            let kind = match file.kind.as_deref() {
                Some("image") => AttachmentKind::Picture,
                Some("video" | "gifv") => AttachmentKind::Video,
                Some("audio") => AttachmentKind::Audio,
                // GoToSocial answers for such a file with a redirect to the author's server.
                _ => return attachment(AttachmentKind::Other, None),
            };
            attachment(kind, api.own_copy(file.preview_url.as_deref(), author, file.remote_url.as_deref()))
        });
        let undownloaded = self.undownloaded().map(|_| attachment(AttachmentKind::Other, None));
        let mut details = PostDetails::default();
        details.content_warning = self.spoiler_text.clone().filter(|warning| !warning.is_empty());
        details.sensitive = self.sensitive == Some(true);
        details.poll = self.options().cloned().collect();
        details.attachments = files.chain(undownloaded).collect();
        details.quote = self.quote.is_object().then(|| self.quoted());
        details
    }

    fn quoted(&self) -> QuotedPost {
        let (status, mut quote) = (&self.quote["quoted_status"], QuotedPost::default());
        quote.url = status["url"].as_str().map(str::to_owned).or_else(|| Some(self.quote_link()?.1));
        quote.author = status["account"]["acct"].as_str().unwrap_or_default().to_owned();
        match Self::deserialize(status) {
            Ok(words) => quote.text = plain(&words.to_model()),
            Err(_) => {
                let why = match self.quote["state"].as_str() {
                    Some("deleted") => "it has been deleted",
                    Some("pending") => "its author has not allowed the quote yet",
                    Some("rejected" | "revoked") => "its author does not allow the quote",
                    _ => "it is hidden from you",
                };
                quote.withheld = Some(why.into());
            }
        }
        quote
    }
}
