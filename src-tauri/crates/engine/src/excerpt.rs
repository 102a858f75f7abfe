//! The one line that stands for a case in a list.

use crate::model::{Appeal, Dossier, Post};
use crate::text;
use crate::verdict::Judged;
use crate::wording::count;

const EXCERPT_CHARS: usize = 140;

/// The first of these that says anything: the appeal, a reported or a waiting post, a reporter's words, and what
/// the account says of itself.
pub(crate) fn of(dossier: &Dossier, waiting: &[Judged], appeal: Option<&Appeal>) -> String {
    let account = &dossier.account;
    let reported = dossier.posts.iter().filter_map(|post| as_reported(dossier, post));
    let mut candidates = (appeal.map(|appeal| appeal.text.clone()).into_iter())
        .chain(reported.map(|post| words(&post)))
        .chain(waiting.iter().map(|judged| words(judged.post)))
        .chain(dossier.open_reports().map(|report| report.comment.clone()))
        .chain(account.sign_up.iter().map(|sign_up| sign_up.reason.clone()))
        .chain(std::iter::once_with(|| account.profile().unwrap_or_default().bio));
    text::one_line(&candidates.find(|text| !text.trim().is_empty()).unwrap_or_default(), EXCERPT_CHARS)
}

/// An author can edit a threat into something harmless, and the list must still show the threat.
fn as_reported(dossier: &Dossier, post: &Post) -> Option<Post> {
    let then = dossier.open_reports().find(|report| report.posts.contains(&post.id))?.as_reported(post);
    Some(Post {
        title: then.title,
        content: then.content,
        format: then.format,
        link: then.link,
        media: then.media,
        ..Post::default()
    })
}

fn words(post: &Post) -> String {
    let words = text::plain(post);
    if !words.is_empty() || post.media.is_empty() {
        return words;
    }
    let pictures =
        if post.media.len() == 1 { "A picture".into() } else { count(post.media.len(), "picture") };
    match post.media.iter().filter_map(|media| media.description.as_deref()).find(|it| !it.trim().is_empty())
    {
        Some(description) => format!("{pictures}, described as “{}”", description.trim()),
        None => format!("{pictures}, with no words"),
    }
}
