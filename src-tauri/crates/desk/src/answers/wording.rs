//! How a platform shows what a decision leaves there.

use crate::place::Place;
use crate::{Desk, Result, sanitise};
use anteroom_engine::capabilities::{Hold, Markup};
use anteroom_engine::model::{CommunityId, Format, Post};
use anteroom_engine::text;

/// A fold is drawn open, under its heading. A stranger's quoted line never starts with a fold's mark.
fn unfolded(line: &str) -> Option<&str> {
    let details = || line.strip_prefix("[details=\"")?.strip_suffix("\"]");
    let heading = line.strip_prefix("::: spoiler ").or_else(details);
    heading.or((line != ":::" && line != "[/details]").then_some(line))
}

impl Desk {
    /// A message or a notice as sanitised HTML, where the platform reads Markdown. Elsewhere it shows as it is.
    pub async fn as_shown(&self, community: CommunityId, text: String) -> Result<Option<String>> {
        let markup = Place::load(&mut self.store.read().await?, community).await?.rules.capabilities.markup;
        Ok(matches!(markup, Markup::Spoiler | Markup::Details).then(|| {
            let content = text.lines().filter_map(unfolded).collect::<Vec<_>>().join("\n");
            sanitise(&text::html(&Post { content, format: Format::Markdown, ..Post::default() }))
        }))
    }

    /// What a reader finds in the place of a held post, where that is not Anteroom's own placeholder.
    pub async fn held_shown_as(&self, community: CommunityId) -> Result<Option<String>> {
        let rules = Place::load(&mut self.store.read().await?, community).await?.rules;
        let words = rules.powers().held_shown_as.unwrap_or("Hidden by the server");
        Ok((rules.capabilities.hold == Hold::AfterPublication).then(|| words.to_owned()))
    }
}
