//! An account's profile, for display.

use super::difference::{self, WordChange};
use super::{marked, plain_as_html};
use crate::place::Place;
use crate::views::web_address;
use anteroom_engine::case::Case;
use anteroom_engine::model::{Dossier, Profile};
use anteroom_engine::text;
use anteroom_engine::wording::count;
use html_escape::{encode_double_quoted_attribute, encode_text};
use serde::Serialize;
use ts_rs::TS;

/// Another server sets its own limits, or none.
const MAX_CHARS: usize = 5_000;
const MAX_LINES: usize = 20;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct ProfileView {
    /// It is more telling than the case's posts, and comes before them.
    pub leads: bool,
    pub bio: Option<ProfileLine>,
    /// Its fields, and then the links that neither they nor the bio spell out.
    pub lines: Vec<ProfileLine>,
    /// Such as "12 followers".
    pub facts: Vec<String>,
    pub has_avatar: bool,
    pub has_header: bool,
    /// The server no longer shows these words.
    pub blanked: bool,
    /// From its words when an open report came, if they have been rewritten since.
    pub changes: Vec<WordChange>,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct ProfileLine {
    pub name: String,
    pub text: String,
    /// The same, escaped, with `<mark>` round known phrases.
    pub html: String,
    /// The page that it links has been seen to link back.
    pub verified: bool,
}

fn own_words(profile: &Profile) -> String {
    let fields = profile.fields.iter().map(|field| format!("\n{}: {}", field.name, field.value));
    format!("{}{}", profile.bio, fields.collect::<String>())
}

fn hidden_links(profile: &Profile) -> Vec<&String> {
    let words = own_words(profile);
    profile.links.iter().filter(|link| !words.contains(link.trim_end_matches('/'))).collect()
}

fn wording(profile: &Profile) -> String {
    let links = hidden_links(profile).into_iter().map(|link| format!("\n{link}"));
    text::shorten((own_words(profile) + &links.collect::<String>()).trim(), MAX_CHARS)
}

/// A web address becomes a link.
fn as_html(text: &str) -> String {
    match web_address(&Some(text.to_owned())).filter(|_| !text.contains(char::is_whitespace)) {
        Some(address) => {
            format!("<a href=\"{}\">{}</a>", encode_double_quoted_attribute(&address), encode_text(text))
        }
        None => plain_as_html(text),
    }
}

impl ProfileView {
    pub(super) fn of(place: &Place, dossier: &Dossier, case: Option<&Case>) -> Option<Self> {
        let profile = dossier.account.profile().filter(|profile| *profile != Profile::default())?;
        let line = |name: &str, text: &str, verified| {
            let text = text::shorten(text.trim(), MAX_CHARS);
            ProfileLine {
                name: text::shorten(name, 100),
                html: marked(place, dossier, as_html(&text)),
                text,
                verified,
            }
        };
        let bio = Some(line("Bio", &profile.bio, false)).filter(|bio| !bio.text.is_empty());
        let fields = profile.fields.iter().map(|field| line(&field.name, &field.value, field.verified));
        let links = hidden_links(&profile).into_iter().map(|link| line("Links to", link, false));
        let lines: Vec<ProfileLine> = fields.take(MAX_LINES).chain(links.take(MAX_LINES)).collect();
        let facts = [
            profile.bot.then(|| "Marked as a bot".to_owned()),
            profile
                .posts
                .filter(|posts| *posts > dossier.posts.len() as u64)
                .map(|posts| format!("{} in all", count(posts, "post"))),
            profile.followers.map(|followers| count(followers, "follower")),
            profile.following.map(|following| format!("Follows {following}")),
            profile.moved_to.as_ref().map(|account| format!("Moved to {}", text::shorten(account, 100))),
        ];
        let reported = dossier.open_reports().find_map(|report| report.profile_as_reported());
        let rewritten =
            reported.map(|then| (wording(&then), wording(&profile))).filter(|(then, now)| then != now);
        let changes = rewritten.map(|(then, now)| difference::between(&then, &now)).unwrap_or_default();
        let has_phrase = bio.iter().chain(&lines).any(|line| line.html.contains("<mark>"));
        Some(Self {
            leads: has_phrase || case.is_some_and(|case| case.sign_up || case.posts.is_empty()),
            bio,
            lines,
            facts: facts.into_iter().flatten().collect(),
            has_avatar: profile.avatar.is_some(),
            has_header: profile.header.is_some(),
            blanked: profile.blanked,
            changes,
        })
    }
}
