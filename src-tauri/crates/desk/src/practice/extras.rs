//! What accounts, posts and reports carry besides their words. In the script, each of these adds to the latest
//! post or report:
//!
//! ```text
//! + picture NAME | description
//! + warning | text
//! + quote AUTHOR | text
//! + card ADDRESS | title | description
//! + poll | option | option…
//! + direct
//! + label spam|ok
//! + edit AGO | the new text
//! + rule NUMBER
//! ```
//!
//! A line of `[profiles]` is `NAME FACT… | bio | field: value | …`.

use super::abilities::house_rules;
use super::today::{ago, split};
use super::{Practice, Source, pictures};
use anteroom_engine::model::{
    Attachment, Label, LinkCard, Media, PostSign, Profile, ProfileField, QuotedPost, Time, Version,
};

pub(super) fn add(practice: &mut Practice, words: &[&str], text: &str, now: Time) {
    if let ["rule", number] = words {
        let cited: Vec<_> = house_rules().into_iter().filter(|rule| rule.id == *number).collect();
        return practice.batch.reports.last_mut().expect("a report comes first").set_cited_rules(&cited);
    }
    let post = practice.batch.posts.last_mut().expect("a post comes first");
    let (mut details, mut parts) = (post.details(), text.split('|').map(|part| part.trim().to_owned()));
    match *words {
        ["picture", name] => {
            let description = parts.next().filter(|description| !description.is_empty());
            post.media.push(Media { blurhash: pictures::blurhash(name), url: None, description });
            let mut attachment = Attachment::default();
            attachment.preview = Some(pictures::address(name));
            details.attachments.push(attachment);
        }
        ["warning"] => details.content_warning = parts.next(),
        ["quote", author] => {
            let quote = details.quote.insert(QuotedPost::default());
            (quote.author, quote.text) = (author.into(), text.into());
        }
        ["card", address] => {
            let card = details.card.insert(LinkCard::default());
            card.url = address.into();
            card.title = parts.next().unwrap_or_default();
            card.description = parts.next().unwrap_or_default();
        }
        ["poll"] => details.poll = parts.collect(),
        ["label", "spam"] => post.label = Some(Label::Spam),
        ["label", "ok"] => post.label = Some(Label::Ok),
        ["direct"] => {
            post.private = true;
            post.set_sign(PostSign::DirectMessage, true);
        }
        ["edit", when] => {
            post.set_earlier_versions(&[Version::of(post)]);
            (post.content, post.edited_at) = (text.into(), Some(now - ago(when)));
        }
        _ => panic!("a practice script cannot add {words:?}"),
    }
    post.set_details(&details);
}

pub(super) fn write_profiles(practice: &mut Practice, source: Source) {
    for line in source.lines("profiles") {
        let (words, text) = split(line);
        let mut parts = text.split('|').map(str::trim);
        let mut profile = Profile::default();
        profile.bio = parts.next().unwrap_or_default().into();
        let fields = parts.map(|field| field.split_once(": ").expect("a field's name and value"));
        profile.fields = fields.map(|(name, value)| ProfileField::new(name, value)).collect();
        let links = text.split_whitespace().filter(|word| word.starts_with("https://"));
        profile.links = links.map(str::to_owned).collect();
        for fact in &words[1..] {
            match fact.split_once('=').unwrap_or((fact, "")) {
                ("posts", number) => profile.posts = number.parse().ok(),
                ("followers", number) => profile.followers = number.parse().ok(),
                ("following", number) => profile.following = number.parse().ok(),
                ("face", _) => profile.avatar = Some(pictures::face_of(words[0])),
                ("avatar", name) => profile.avatar = Some(pictures::address(name)),
                ("bot", _) => profile.bot = true,
                ("verified", _) => profile.fields.iter_mut().take(1).for_each(|field| field.verified = true),
                _ => panic!("a practice profile has no fact called {fact}"),
            }
        }
        let account = practice.batch.accounts.iter_mut().find(|account| account.id.0 == words[0]);
        account.expect("a profile belongs to an account").set_profile(&profile);
    }
}
