//! What Anteroom can do on Lemmy, and what each step does besides.

use super::site::{Details, Wire};
use anteroom_engine::capabilities::{Ability, Audience::*, Capabilities, Hold, Markup};
use anteroom_engine::model::SanctionKind;
use anteroom_engine::plan::MeasureKind;
use anteroom_engine::plan::StepKind::*;
use anteroom_engine::powers::Powers;

const IN_MODLOG: &str = "Lemmy's public modlog records it for good, with the post's text.";
const LEAVES_LISTS: &str = "The topic leaves the lists with everyone's comments. People on your server \
                            cannot add to them, but comments from other servers can still arrive.";
const IN_PUBLIC: &str = "anyone, in the public modlog";
const NOTIFIES: &str =
    "Lemmy notifies the author with that phrase, and may e-mail it. Undo notifies them again.";
const IN_PRIVATE: &str = "the account, and by whoever runs your server or theirs";

fn with_reason(ability: Ability) -> Ability {
    ability.read_by("A fixed phrase, not your words,", IN_PUBLIC)
}

pub(super) fn capabilities(details: &Details) -> Capabilities {
    let (closes_reports, v4) = (!details.is_before(4), details.wire == Wire::V4);
    let by_version = |old: &'static str, new: &'static str| if v4 { new } else { old };
    let on_post = |kind| {
        let ability = with_reason(Ability { closes_reports, ..Ability::reversible(kind) });
        if v4 { ability.noting(All, NOTIFIES) } else { ability }
    };
    let with_words = |ability| {
        with_reason(ability).read_by("Anything that you write goes as a private message, and", IN_PRIVATE)
    };
    let mut abilities = vec![
        on_post(HoldPost).noting(All, IN_MODLOG).noting(Topic, LEAVES_LISTS),
        on_post(ReleasePost).noting(
            All,
            by_version(
                "It returns under its old date, and nobody is notified.",
                "It returns under its old date.",
            ),
        ),
        on_post(RemovePost).noting(All, IN_MODLOG).noting(Topic, LEAVES_LISTS),
        on_post(RestorePost),
        Ability::reversible(SendMessage)
            .read_by("The message", IN_PRIVATE)
            .noting(All, "It comes from your own account, and replies go to your own inbox.")
            .noting(Local, "Lemmy may also e-mail it, and an e-mail cannot be taken back.")
            .noting(
                Remote,
                by_version(
                    "Delivery to another server is not confirmed, and Mastodon does not take it.",
                    "Delivery to another server is not confirmed.",
                ),
            ),
        Ability::irreversible(WithdrawMessage),
        Ability::reversible(PostNotice)
            .read_by("The notice", "anyone who can read the thread")
            .noting(All, "It is a comment in your name, and the thread's author is notified."),
        Ability::irreversible(DeleteNotice).noting(All, "An empty comment stays in its place."),
        Ability::reversible(ResolveReport),
        Ability::reversible(ReopenReport),
        with_words(Ability::reversible(Ban).timed())
            .noting(All, "It covers this community only.")
            .noting(
                All,
                by_version(
                    "Lemmy sends no notice of its own, and unsubscribes them.",
                    "Lemmy sends its own notice too, and unsubscribes them.",
                ),
            )
            .noting(All, "Undo does not subscribe them again, or take back your message."),
        with_reason(Ability::reversible(LiftSanction)),
    ];
    if v4 {
        abilities.push(
            with_words(Ability::irreversible(Warn))
                .noting(
                    All,
                    "It is given on one of their posts. Lemmy notifies them, and may e-mail that phrase.",
                )
                .noting(All, "If that post is a comment that is held or gone, only your message is sent."),
        );
    }
    if details.admin {
        let site_ban = with_words(Ability::reversible(Suspend).timed())
            .noting(All, "It covers your whole server, and removes nothing that they posted.");
        let site_ban = match v4 {
            true => site_ban.noting(Local, "Lemmy notifies them. They can still sign in and read, but not appeal."),
            false => site_ban
                .noting(Local, "They are signed out, and can neither read your message nor appeal until it ends.")
                .noting(
                    Remote,
                    "Lemmy bans them from each of your server's communities that they have posted in, too. If one \
                     has a ban of its own, this cannot be undone here.",
                ),
        };
        abilities.extend([
            site_ban,
            Ability::irreversible(ApproveSignUp)
                .noting(All, "They join the whole server, and are e-mailed if they gave an address."),
            Ability::irreversible(RejectSignUp).destroying().noting(
                All,
                "They may be e-mailed. Lemmy deletes the account once its application is a week old.",
            ),
        ]);
    }
    let about_holds = [
        "Lemmy has no waiting state, so a hold is a removal that Anteroom reverses on approval.",
        "A post is public until Anteroom next polls and hides it, and for as long as Anteroom is closed. By \
         then it may have notified people and reached other servers.",
        "A held comment keeps its place, and its replies stay readable. Readers see \"removed\" there, with \
         no reason. A held topic leaves the lists, though comments from other servers can still arrive \
         under it.",
        "A hold is not secret. The text stays visible in the public modlog, and in the inbox of whoever it \
         answered. The modlog entry remains after approval.",
        "Lemmy closes a post's reports when it is held, and takes no new ones. Anteroom keeps those reports \
         open until you decide.",
        by_version(
            "The author's message comes from the moderator who held them first, and appeals reach only that \
             moderator. People on Mastodon get no message, and people whom you have blocked cannot appeal.",
            "Lemmy notifies the author of each hold and each release, and nobody can reply to a held comment. The \
             invitation to appeal comes from the moderator who held them first, and appeals reach only that \
             moderator. People whom you have blocked cannot appeal.",
        ),
    ];
    let blind_spots = [
        "Lemmy has no followers, so nobody is protected for being followed. Standing protects instead: a \
         post that has stood unreported in this community for a week.",
        "Reports have no category. One counts as spam only if its reason plainly says so, and any other \
         report leaves the account to you.",
        "Private messages that nobody reports to an admin, and what an account does in other communities, are not seen.",
        "Another server can claim any date. Its posts count from when they reached yours, and an account's \
         age is unknown until yours has known it for as long as the gate asks.",
        by_version(
            "Your own choice of languages, your blocks and your NSFW setting hide posts from profiles. Where they \
             may, an older account's standing is unknown, and its reports are left to you.",
            "Your own choice of languages and your NSFW setting hide comments from Anteroom, and only admins see \
             reports that cite the server's own rules.",
        ),
    ];
    Capabilities {
        platform: "Lemmy".into(),
        hold: Hold::AfterPublication,
        abilities,
        spam_sanction: Some(SanctionKind::Ban),
        markup: Markup::Spoiler,
        max_message_length: Some(10_000),
        members_are_local: false,
        attach_recent_days: Some(7),
        hold_expires_days: None,
        reputation: Some(
            "Anteroom's own estimate, as Lemmy has none: others' votes on the account's recent posts in this \
             community, plus one for each that has stood a week"
                .into(),
        ),
        about_holds: about_holds.map(String::from).into(),
        blind_spots: blind_spots.map(String::from).into(),
    }
}

pub(super) fn powers(details: &Details) -> Powers {
    let (mut powers, v4) = (Powers::default(), details.wire == Wire::V4);
    powers.open_ended = true;
    powers.held_shown_as = Some("Removed by a moderator");
    let told = |lock: Ability| {
        if v4 { with_reason(lock).noting(All, "Lemmy notifies the topic's author.") } else { lock }
    };
    powers.offer(MeasureKind::LockThread, |lock| {
        told(lock.noting(
            All,
            "Nobody but moderators can comment anywhere in the topic. The public modlog records it.",
        ))
    });
    powers.offer(MeasureKind::UnlockThread, told);
    if v4 {
        let misnamed = "Lemmy's modlog may name one of the replies instead, and its author is then notified.";
        powers.offer(MeasureKind::LockReplies, |lock| {
            with_reason(lock.noting(All, "Nobody but moderators can reply to it, or to anything below it."))
                .noting(All, misnamed)
        });
        powers.offer(MeasureKind::UnlockReplies, |unlock| with_reason(unlock).noting(All, misnamed));
    }
    powers.sanction_words.push((SanctionKind::Suspend, ("Site-ban", "Site-banned", "site ban")));
    powers
}
