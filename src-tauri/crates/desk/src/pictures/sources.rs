//! Which pictures a post or a profile has, and where its server's copy of each is.

use super::PicturePlace;
use crate::views::{images, web_address};
use anteroom_engine::model::{AttachmentKind, Dossier, Media, Post};
use anteroom_engine::text;

#[derive(Debug, Clone, Default)]
pub(crate) struct Source {
    /// Its `url` is only for a person to open.
    pub media: Media,
    pub kind: AttachmentKind,
    /// An edit has taken it out of a reported post.
    pub removed: bool,
    pub(super) address: Option<String>,
    pub(super) written_by_author: bool,
}

/// `html` is the post's body.
pub(crate) fn pictures_in(post: &Post, html: &str) -> Vec<Source> {
    let attachments = post.details().attachments;
    let attached = (0..post.media.len().max(attachments.len())).map(|index| {
        let (media, attachment) = (post.media.get(index), attachments.get(index));
        let url = media.and_then(|media| media.url.clone());
        let address = attachment.map_or(url.clone(), |attachment| attachment.preview.clone());
        Source {
            media: Media { url: web_address(&url.or(address.clone())), ..media.cloned().unwrap_or_default() },
            kind: attachment.map(|attachment| attachment.kind).unwrap_or_default(),
            address,
            ..Source::default()
        }
    });
    // Attachments beyond a post's media are the pictures in its text, as its server lists them.
    let embedded = images(html).filter(|_| attachments.len() <= post.media.len()).map(|address| Source {
        media: Media { url: web_address(&Some(address.clone())), ..Media::default() },
        address: Some(address),
        written_by_author: true,
        ..Source::default()
    });
    attached.chain(embedded).collect()
}

/// Those that it has, and then those that it had when it was reported.
pub(crate) fn pictures_of(dossier: &Dossier, post: &Post) -> Vec<Source> {
    let mut sources = pictures_in(post, &text::html(post));
    for report in dossier.reports.iter().filter(|report| report.posts.contains(&post.id)) {
        let version = report.as_reported(post);
        let then = version.as_post(post);
        // An address alone changes when a server fetches a file again.
        if then.fingerprint() == post.fingerprint() {
            continue;
        }
        for old in pictures_in(&then, &text::html(&then)) {
            let is_old = |known: &Source| match (&known.media.blurhash, &old.media.blurhash) {
                (Some(known), Some(old)) => known == old,
                _ => {
                    known.address == old.address
                        || (old.media.url.is_some() && known.media.url == old.media.url)
                }
            };
            if !sources.iter().any(is_old) {
                sources.push(Source { removed: true, ..old });
            }
        }
    }
    sources
}

pub(super) fn at(dossier: &Dossier, place: &PicturePlace) -> Option<Source> {
    let own = |address: String| Source { address: Some(address), ..Source::default() };
    match place {
        PicturePlace::Avatar => dossier.account.profile()?.avatar.map(own),
        PicturePlace::Header => dossier.account.profile()?.header.map(own),
        PicturePlace::Post { post, index } => {
            pictures_of(dossier, dossier.post(post)?).into_iter().nth(*index as usize)
        }
    }
}
