//! Marks the words of a reported account that spell a known phrase, as it wrote them.

use crate::place::Place;
use crate::{Desk, Result, Target};
use anteroom_engine::model::{CommunityId, PostId};
use anteroom_engine::rules::Rules;
use html_escape::{decode_html_entities, encode_text};
use serde::Serialize;
use std::ops::Range;
use ts_rs::TS;

/// The tags that sanitised HTML can have inside a word.
const INLINE: [&str; 10] = ["a", "b", "code", "del", "em", "i", "s", "strong", "sub", "sup"];

/// A stretch of plain text.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct Marked {
    pub text: String,
    /// It spells a known phrase.
    pub matched: bool,
}

/// What a post's heading shows beyond its view.
#[derive(Debug, Clone, Default, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct PostHeading {
    /// Who can read it, unless everyone can.
    pub readers: Option<String>,
    pub title: Vec<Marked>,
    pub link: Vec<Marked>,
}

/// The part `within` of a text, cut at the ends of marks that are in order and apart.
fn cut<'a>(text: &'a str, within: Range<usize>, marks: &[Range<usize>]) -> Vec<(&'a str, bool)> {
    let (mut parts, mut at) = (Vec::new(), within.start);
    let from_here = &marks[marks.partition_point(|mark| mark.end <= within.start)..];
    for mark in from_here.iter().take_while(|mark| mark.start < within.end) {
        let (start, end) = (mark.start.max(at), mark.end.min(within.end));
        parts.extend([(&text[at..start], false), (&text[start..end], true)]);
        at = end;
    }
    parts.push((&text[at..within.end], false));
    parts.retain(|(part, _)| !part.is_empty());
    parts
}

fn marked_text(text: Option<&str>, rules: Option<&Rules>) -> Vec<Marked> {
    let text = text.unwrap_or_default();
    let marks = rules.map(|rules| rules.phrases_in(text)).unwrap_or_default();
    let parts = cut(text, 0..text.len(), &marks).into_iter();
    parts.map(|(text, matched)| Marked { text: text.to_owned(), matched }).collect()
}

/// Sanitised HTML with `<mark>` round each phrase, and round the label of a link whose address holds one. Its own
/// tags pass through whole, and the text between them is escaped afresh.
pub(crate) fn marked_html(html: &str, rules: &Rules) -> String {
    // Each stretch of the text, with the tag that follows it.
    let (mut text, mut pieces, mut rest) = (String::new(), Vec::new(), html);
    while !rest.is_empty() {
        let (words, after) = rest.split_at(rest.find('<').unwrap_or(rest.len()));
        let mut in_quotes = false;
        let end = after.find(|c| {
            in_quotes ^= c == '"';
            c == '>' && !in_quotes
        });
        let (tag, remainder) = after.split_at(end.map_or(after.len(), |end| end + 1));
        rest = remainder;
        let start = text.len();
        text.push_str(&decode_html_entities(words));
        pieces.push((start..text.len(), tag));
        let name = tag.trim_start_matches(['<', '/']).split([' ', '>']).next().unwrap_or_default();
        text.extend((!INLINE.contains(&name)).then_some('\n'));
    }
    let marks = rules.phrases_in(&text);
    let (mut marked, mut in_known_link) = (String::with_capacity(html.len()), false);
    for (stretch, tag) in pieces {
        for (part, matched) in cut(&text, stretch, &marks) {
            if (matched || in_known_link) && part != "\n" {
                marked.extend(["<mark>", &encode_text(part), "</mark>"]);
            } else {
                marked.push_str(&encode_text(part));
            }
        }
        marked.push_str(tag);
        if let Some((address, _)) = tag.strip_prefix("<a href=\"").and_then(|link| link.split_once('"')) {
            in_known_link = rules.address_holds_a_phrase(&decode_html_entities(address));
        }
        in_known_link &= tag != "</a>";
    }
    marked
}

impl Desk {
    /// The account's display name. Like its posts, it is marked only while a report on it is open.
    pub async fn marked_name(&self, target: Target) -> Result<Vec<Marked>> {
        let db = &mut self.store.read().await?;
        let (place, accounts) = (Place::load(db, target.community).await?, [target.account]);
        let accused = db.reports_against(place.id(), &accounts).await?.iter().any(|report| report.counts());
        let name = db.accounts(place.id(), &accounts).await?.pop().and_then(|account| account.display_name);
        Ok(marked_text(name.as_deref(), accused.then_some(&place.rules)))
    }

    pub async fn post_heading(&self, community: CommunityId, post: PostId) -> Result<PostHeading> {
        let db = &mut self.store.read().await?;
        let place = Place::load(db, community).await?;
        let Some(post) = db.posts(community, &[post]).await?.pop() else { return Ok(PostHeading::default()) };
        let reports = db.reports_against(community, std::slice::from_ref(&post.author)).await?;
        let rules = reports.iter().any(|report| report.counts()).then_some(&place.rules);
        Ok(PostHeading {
            readers: post.readers_in_words().map(str::to_owned),
            title: marked_text(post.title.as_deref(), rules),
            link: marked_text(post.link.as_deref(), rules),
        })
    }
}
