//! What a moderator reads beside a post's words: its author's profile, its picture and its link's card.

use super::api::Api;
use super::rows::{Person, Topic};
use anteroom_engine::model::{
    Attachment, AttachmentKind, Format, LinkCard, Media, Post, PostDetails, Profile, ProfileField,
};
use anteroom_engine::text;
use url::Url;

const PROXIES: [&str; 2] = ["/api/v3/image_proxy", "/api/v4/image/proxy"];

fn is_ours(url: &Url, api: &Api) -> bool {
    let home = api.details.home.as_deref().and_then(|home| Url::parse(home).ok());
    home.iter().chain([api.http.base()]).any(|home| home.origin() == url.origin())
}

/// A server that proxies all images rewrites an image's address to its own, moments after it was posted. Only
/// our own server's proxy is unwrapped, or anyone could pass their address off as another.
pub(super) fn unproxied(link: &str, api: &Api) -> String {
    let proxied = |url: &Url| PROXIES.contains(&url.path()) && is_ours(url, api);
    let original = Url::parse(link).ok().filter(proxied).and_then(|url| {
        url.query_pairs().find(|(name, _)| name == "url").map(|(_, original)| original.into_owned())
    });
    original.unwrap_or_else(|| link.to_owned())
}

/// The address under which the moderator reaches it, if it is on their own server. Where Lemmy has made no copy, it
/// gives the author's address in the same field.
fn own_copy(address: Option<&str>, api: &Api) -> Option<String> {
    let given = Url::parse(address?).ok().filter(|url| is_ours(url, api))?;
    let mut copy = api.http.base().clone();
    copy.set_path(given.path());
    copy.set_query(given.query());
    Some(copy.into())
}

impl Person {
    /// `posts` counts topics and comments, which only a profile's own page does.
    pub fn profile(&self, api: &Api, posts: Option<u64>) -> Profile {
        let mut profile = Profile::default();
        if let Some(bio) = &self.bio {
            let bio = Post { content: bio.clone(), format: Format::Markdown, ..Post::default() };
            profile.bio = text::plain(&bio);
            profile.links = text::links(&bio).iter().map(|link| unproxied(link, api)).collect();
        }
        profile.fields.extend(self.matrix_user_id.iter().map(|id| ProfileField::new("Matrix", id)));
        profile.avatar = own_copy(self.avatar.as_deref(), api);
        profile.header = own_copy(self.banner.as_deref(), api);
        profile.posts = posts;
        profile.bot = self.bot_account;
        profile
    }
}

impl Topic {
    /// Adds what the server found at the post's link.
    pub fn illustrate(&self, post: &mut Post, earlier: Option<&Post>, api: &Api) {
        let mut details = PostDetails::default();
        details.sensitive = self.nsfw;
        let kind = match self.url_content_type.as_deref().and_then(|kind| kind.split('/').next()) {
            Some("image") => Some(AttachmentKind::Picture),
            Some("video") => Some(AttachmentKind::Video),
            Some("audio") => Some(AttachmentKind::Audio),
            _ => None,
        };
        match (post.link.clone(), kind) {
            (Some(link), Some(kind)) => {
                let picture = self.url.as_deref().filter(|_| kind == AttachmentKind::Picture);
                let mut attachment = Attachment::default();
                attachment.kind = kind;
                attachment.preview =
                    own_copy(self.thumbnail_url.as_deref(), api).or_else(|| own_copy(picture, api));
                details.attachments.push(attachment);
                // Only some lists carry it.
                let known =
                    earlier.filter(|earlier| earlier.link == post.link).and_then(|it| it.media.first());
                let blurhash = self.blurhash.clone().or_else(|| known?.blurhash.clone());
                post.media.push(Media { url: Some(link), description: self.alt_text.clone(), blurhash });
            }
            (Some(link), None) if self.embed_title.is_some() || self.embed_description.is_some() => {
                let card = details.card.insert(LinkCard::default());
                card.url = link;
                card.title = self.embed_title.clone().unwrap_or_default();
                card.description = self.embed_description.clone().unwrap_or_default();
            }
            _ => {}
        }
        post.set_details(&details);
    }
}
