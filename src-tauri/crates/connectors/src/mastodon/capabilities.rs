//! What each of the two servers lets a moderator do, and what else happens when they do it.

use super::Software;
use super::details::Details;
use crate::Login;
use anteroom_engine::capabilities::Audience::{All, Local, Remote};
use anteroom_engine::capabilities::{Ability, Capabilities, Hold, Markup};
use anteroom_engine::model::SanctionKind;
use anteroom_engine::plan::StepKind::*;

const USUAL_POST_LENGTH: u32 = 500;
const CLOSES_REPORTS: &str = "Every open report on the account is closed.";
const STRIKE: &str = "A strike stays on the account's record, even after an undo.";
const MAILED: &str = "The member is sent an e-mail, which an undo does not take back.";
const TEXT: &str = "Your text";
const COUNTED: &str = "The server counts each account's followers here, but not requests to follow. Where that \
                       count fails, an empty list is \"no followers seen\", not proof.";
const LISTED: &str = "A follower is left off the list if they block you, if you block or mute them, or if their \
                      follow is still a request. An empty list is therefore \"no followers seen\", not proof.";

pub(super) fn of(login: &Login) -> Capabilities {
    let (platform, mut abilities, blind_spot) = match Software::of(&login.server) {
        Software::Mastodon => (
            "Mastodon",
            mastodon(),
            "Mastodon does not say who suspended an account. One on another server that is suspended while \
             a report on it is still open is taken to be suspended at home, unless its server is on a \
             block list that you can read.",
        ),
        Software::GoToSocial => (
            "GoToSocial",
            gotosocial(),
            "On GoToSocial neither a suspension nor a closed report can be undone, so the autopilot only \
             ever suggests.",
        ),
    };
    abilities.extend([
        Ability::irreversible(RejectSignUp)
            .noting(All, "The sign-up is deleted, and the applicant is not told. They may apply again."),
        Ability::reversible(PostNotice)
            .noting(All, "It is an unlisted reply from your own account, and other servers get a copy.")
            .read_by("The notice", "anyone"),
        Ability::irreversible(DeleteNotice).noting(All, "Other servers are asked to delete their copies."),
    ]);
    let length = login.server.details["max_characters"].as_u64().and_then(|length| length.try_into().ok());
    let about_holds: [&str; 2] = [
        &format!("{platform} cannot hold or hide a single post. A flagged post is still public."),
        "Placeholders appear only in Anteroom. The author is not told, so there is nothing to appeal.",
    ];
    let blind_spots = [
        if Details::of(login).measures { COUNTED } else { LISTED },
        "Direct messages, followers-only posts and favourites cannot be seen. No sign of dealings with \
         members counts as none. A reply that is counted and hidden from you, as by a mute, leaves it \
         unknown.",
        "A report from another server names no person and no category. Each server counts as one reporter.",
        blind_spot,
    ];
    Capabilities {
        platform: platform.into(),
        hold: Hold::FlagOnly,
        abilities,
        spam_sanction: Some(SanctionKind::Suspend),
        markup: Markup::Plain,
        max_message_length: Some(length.unwrap_or(USUAL_POST_LENGTH)),
        members_are_local: true,
        about_holds: about_holds.map(str::to_owned).into(),
        blind_spots: blind_spots.map(str::to_owned).into(),
        ..Capabilities::default()
    }
}

/// What comes with every restriction on Mastodon.
pub(super) fn striking(ability: Ability) -> Ability {
    ability
        .closing_reports()
        .noting(All, CLOSES_REPORTS)
        .noting(All, STRIKE)
        .noting(Local, MAILED)
        .read_by(TEXT, "this server's moderators, and by the account if it is a member")
}

fn mastodon() -> Vec<Ability> {
    let restriction = |kind| striking(Ability::reversible(kind));
    vec![
        Ability::reversible(ResolveReport),
        Ability::reversible(ReopenReport),
        Ability::reversible(ClaimReport),
        Ability::reversible(UnclaimReport),
        Ability::irreversible(Warn)
            .noting(All, "The member is sent an e-mail, and a strike stays on record.")
            .read_by(TEXT, "the member and this server's moderators"),
        Ability::irreversible(ApproveSignUp)
            .noting(All, "The server e-mails them a welcome once they have confirmed their address."),
        restriction(Limit).noting(Local, "What they post in public while limited stays unlisted for good."),
        restriction(Suspend)
            .within_days(30)
            .noting(Remote, "Its follows of your members are cut for good, even after an undo.")
            .noting(Local, "Their e-mail address is barred from signing up, and other servers are told.")
            .noting(All, "After 30 days the server deletes its posts, media, profile and follows."),
        Ability::reversible(LiftSanction).noting(Local, "The member is not told."),
    ]
}

fn gotosocial() -> Vec<Ability> {
    vec![
        Ability::irreversible(ResolveReport)
            .noting(All, "A reporter on this server is sent an e-mail. The report cannot be reopened."),
        Ability::irreversible(Suspend)
            .destroying()
            .noting(All, "GoToSocial deletes the account's posts and follows at once and for good.")
            .noting(All, "Other people's replies to those posts drop out of their threads.")
            .noting(Local, "The member can never sign in again.")
            .read_by(TEXT, "this server's admins alone"),
        Ability::irreversible(ApproveSignUp).noting(All, "The server e-mails them that they are approved."),
    ]
}
