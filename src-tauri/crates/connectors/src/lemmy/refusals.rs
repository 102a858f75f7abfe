//! Lemmy's error codes in a moderator's words.

use super::api::{Error, MOVED, NOT_THERE, unreadable};
use crate::Failure;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let code = match error {
            Error::Failed(failure) => return failure,
            Error::Malformed(part) => return unreadable(part).into(),
            Error::Said { code, .. } => code,
        };
        let cause = match code.as_str() {
            // A proxy says this too while the server is being replaced, so the step is kept.
            NOT_THERE => return Self::Unsure("the server does not answer one of Lemmy's calls".into()),
            MOVED => {
                return Self::Unsure(
                    "the server has changed its version of Lemmy. The next sync follows".into(),
                );
            }
            "not_a_mod_or_admin" | "not_a_moderator" => "your account does not moderate this community",
            "not_an_admin" => "only an admin of the server may do this",
            "not_higher_mod" | "not_higher_admin" => "the account is an admin or a more senior moderator",
            "person_is_blocked" => "the account has blocked you, so it cannot be written to",
            "deleted" => "the post or its community has been removed or deleted",
            "locked" => "the topic is locked",
            "banned_from_community" | "person_is_banned_from_community" => {
                "your account is banned from this community"
            }
            "couldnt_update_comment" => "the comment cannot be changed. Its author may have deleted it",
            "couldnt_update_post" => "the topic cannot be changed",
            "couldnt_update" => "it cannot be changed. Its author may have deleted it",
            "site_ban" => "your account is banned from the server",
            "ban_expiration_in_past" => "the ban would already have ended. Decide again for a new one",
            "invalid_body_field" => "the text is longer than 10,000 characters. Shorten the template",
            "blocked_url" => "the text holds an address that the server blocks. Try notices without quotes",
            "language_not_allowed" => "the community does not allow your account's default language",
            code if code.starts_with("couldnt_find_") => "it no longer exists on the server",
            _ => "Anteroom does not know this reason. Try the same on the server's own pages",
        };
        Self::Refused(format!("Lemmy refused ({code}): {cause}"))
    }
}
