//! The catch-up notice.

use super::reference;
use crate::capabilities::Markup;
use crate::model::{Account, Notice, Post, ThreadId, Time};
use crate::policy::NoticeStyle;
use crate::rules::Rules;
use crate::text::{self, quote};

const MAX_QUOTED_CHARS: usize = 2_000;
const SHORTEST_LINK: usize = 12;

impl Rules {
    /// The catch-up notice for the posts revealed in one thread. Where the platform's length limit is in the
    /// way, it drops the quotations, and then links from the end.
    pub fn notice(&self, thread: &ThreadId, revealed: &[(&Post, &Account)], now: Time) -> Notice {
        let mut ids: Vec<&str> = revealed.iter().map(|(post, _)| post.id.0.as_str()).collect();
        ids.sort_unstable();
        let reference = reference(["notice", &thread.0].into_iter().chain(ids));
        self.compose_notice(
            thread,
            revealed,
            reference,
            self.policy.approval.notice == NoticeStyle::FullText,
            now,
        )
    }

    /// A planned notice, for the posts that were in fact published. It stays word for word if they are all there
    /// and unchanged. Otherwise it only links them: a quotation would be of text that its author has withdrawn,
    /// or that no moderator has read.
    pub fn notice_as_it_stands(&self, planned: &Notice, published: &[(&Post, &Account)]) -> Notice {
        let again = |quoted| {
            self.compose_notice(
                &planned.thread,
                published,
                planned.reference.clone(),
                quoted,
                planned.created_at,
            )
        };
        match published.len() {
            0 => Notice { links: Vec::new(), ..planned.clone() },
            all if all == planned.links.len() && (!planned.full_text || again(true).text == planned.text) => {
                planned.clone()
            }
            _ => again(false),
        }
    }

    /// How a notice for this many posts begins.
    pub fn notice_opening(&self, posts: usize) -> String {
        self.write(&self.policy.messages.notice, &[("posts", &self.language.words().posts.of(posts))])
    }

    fn compose_notice(
        &self,
        thread: &ThreadId,
        revealed: &[(&Post, &Account)],
        reference: String,
        quoted: bool,
        now: Time,
    ) -> Notice {
        let (markup, language) = (self.capabilities.markup, self.language.words());
        let opening = self.notice_opening(revealed.len());
        let compose = |shown: usize, quoted: bool| {
            let mut parts = vec![opening.clone()];
            for (post, author) in &revealed[..shown] {
                parts.push(self.link_to(post, author));
                let words = || text::shorten(&text::plain(post), MAX_QUOTED_CHARS);
                parts.extend(
                    quoted.then(|| quote::folded(&language.notice.full_text, &words(), markup)).flatten(),
                );
            }
            parts.extend(
                (shown < revealed.len())
                    .then(|| language.more.with(&[("number", &(revealed.len() - shown).to_string())])),
            );
            self.signed(&parts.join("\n\n"), &reference)
        };
        let limit = self.capabilities.max_message_length.map_or(usize::MAX, |limit| limit as usize);
        let fits = |text: &String| text.encode_utf16().count() <= limit;
        let quoted = quoted && markup != Markup::Plain;
        let with_quotes = quoted.then(|| compose(revealed.len(), true)).filter(fits);
        let full_text = with_quotes.is_some();
        let text = with_quotes
            .or_else(|| {
                (1..=revealed.len().min(limit / SHORTEST_LINK + 1))
                    .rev()
                    .map(|shown| compose(shown, false))
                    .find(fits)
            })
            .unwrap_or_else(|| compose(1, false));
        let links = revealed.iter().map(|(post, _)| post.id.clone()).collect();
        Notice { reference, thread: thread.clone(), links, text, full_text, created_at: now, posted_as: None }
    }

    fn link_to(&self, post: &Post, author: &Account) -> String {
        let (words, name) = (&self.language.words().notice, self.name_of(author));
        match (post.url.as_deref().and_then(quote::address), self.capabilities.markup) {
            (None, _) | (_, Markup::Recorded) => words.post_by.with(&[("name", &name)]),
            (Some(address), Markup::Plain) => address,
            // A bare address on its own line would become a preview that copies the post's text.
            (Some(address), _) => words.link.with(&[("address", &address), ("name", &name)]),
        }
    }
}
