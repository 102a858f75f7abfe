//! An account's profile in an archive. Other programs' files use the name for other things, and have always been
//! read, so a part of another shape is passed over like any unknown field.

use super::fields::{self, Fields};
use anteroom_engine::model::{Profile, ProfileField};

pub fn read(raw: &str) -> Option<Profile> {
    let parts = Fields::parse(raw).ok()?;
    let list = |name| parts.list(name).unwrap_or_default().into_iter();
    let count = |name| parts.id::<String>(name).ok()??.parse().ok();
    let mut profile = Profile::default();
    profile.bio = prose(&parts, "bio").unwrap_or_default();
    profile.fields = list("fields").filter_map(field).collect();
    profile.links =
        list("links").filter_map(|raw| Some(fields::scalar("links", raw).ok()?.into_owned())).collect();
    (profile.avatar, profile.header) = (prose(&parts, "avatar"), prose(&parts, "header"));
    (profile.posts, profile.followers, profile.following) =
        (count("posts"), count("followers"), count("following"));
    (profile.bot, profile.blanked) = (is(&parts, "bot"), is(&parts, "blanked"));
    profile.moved_to = prose(&parts, "moved_to");
    Some(profile)
}

fn field(raw: &str) -> Option<ProfileField> {
    let parts = Fields::parse(raw).ok()?;
    let [name, value] = ["name", "value"].map(|name| prose(&parts, name).unwrap_or_default());
    let mut field = ProfileField::new(name, value);
    field.verified = is(&parts, "verified");
    Some(field)
}

fn prose(parts: &Fields, name: &str) -> Option<String> {
    parts.prose(name).ok()?
}

fn is(parts: &Fields, name: &str) -> bool {
    parts.flag(name) == Ok(Some(true))
}
