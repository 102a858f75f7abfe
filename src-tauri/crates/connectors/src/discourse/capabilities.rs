//! What Anteroom can do on a forum, and what the forum does alongside each step.

use super::{Role, approval, uploads};
use anteroom_engine::capabilities::{
    Ability,
    Audience::{All, Topic},
    Capabilities, Hold, Markup,
};
use anteroom_engine::model::SanctionKind;
use anteroom_engine::plan::MeasureKind;
use anteroom_engine::plan::StepKind::*;
use anteroom_engine::powers::Powers;

const ANYONE: &str = "anyone who can read the topic";
const THEM_AND_STAFF: &str = "them and the forum's moderators";
const FIXED_REASON: &str = "A fixed reason, that it was against the rules,";
const ON_THE_PROFILE: &str = "anyone, on their profile";
const BARS_LEVEL_THREE: &str = "Unless it is lifted early, it bars them from trust level 3 for six months.";

pub(super) fn declare(role: &Role) -> Capabilities {
    let mut abilities = vec![
        Ability::reversible(HoldPost)
            .noting(All, "The forum tells the author that the post is hidden until staff review it.")
            .noting(All, "The forum tells readers that the community flagged it.")
            .noting(
                All,
                "A staff notice says that this does not mean that anybody complained, unless a \
                 colleague's notice is there.",
            )
            .read_by("The staff notice", ANYONE)
            .noting(
                Topic,
                "Its whole topic is unlisted until it is released, with a public line in your name.",
            ),
        Ability::irreversible(ReleasePost)
            .noting(
                All,
                "A post that you held cannot be held by you again: the forum lets you flag it only once.",
            )
            .noting(
                All,
                "A post from the forum's queue goes to the end of its topic, and ends the forum's own \
                 silence of its author.",
            ),
        Ability::reversible(RemovePost)
            .closing_reports()
            .noting(Topic, "Its whole topic goes with it, other people's replies included.")
            .noting(
                All,
                "If members flagged it, the forum sends the author a notice that quotes it and names the \
                 latest flag. A hold's flag is “off-topic”.",
            )
            .noting(Topic, "If it is held, most forums tell the author that it was removed as off-topic."),
        Ability::reversible(RestorePost)
            .noting(All, "Its flags stay closed, and mailing-list readers may get the post again.")
            .noting(All, "One that its author had deleted stays deleted.")
            .read_by("If it goes back on hold, its staff notice", ANYONE),
        Ability::irreversible(SendMessage)
            .read_by("The message", THEM_AND_STAFF)
            .noting(All, "The other moderators can answer it."),
        Ability::reversible(PostNotice)
            .read_by("The notice", ANYONE)
            .noting(All, "The forum notifies the linked authors and those who watch the topic."),
        Ability::irreversible(DeleteNotice),
        Ability::irreversible(ResolveReport)
            .closing_reports()
            .noting(All, "Every flag on the same post gets the same answer.")
            .noting(
                All,
                "A post that the flags hid comes back if they are dismissed. A held post stays held.",
            ),
        Ability::irreversible(ApproveSignUp)
            .noting(All, "The forum e-mails an applicant. Somebody who is a member already is not told."),
        Ability::irreversible(RejectSignUp)
            .destroying()
            .noting(All, "The forum deletes the account, but only if it has no posts left.")
            .noting(All, "The forum e-mails an applicant that they were rejected."),
        Ability::reversible(Silence)
            .timed()
            .read_by("What you write goes as a private message, and", THEM_AND_STAFF)
            .read_by(FIXED_REASON, ON_THE_PROFILE)
            .noting(All, "They can still read, and answer messages.")
            .noting(
                All,
                "The forum sends them an e-mail, and a message that calls it a precaution until staff \
                 review their posts.",
            )
            .noting(All, BARS_LEVEL_THREE),
        Ability::reversible(Suspend)
            .timed()
            .read_by("What you write goes by e-mail, and", THEM_AND_STAFF)
            .read_by(FIXED_REASON, ON_THE_PROFILE)
            .noting(All, "They are signed out, so they cannot appeal on the forum.")
            .noting(All, BARS_LEVEL_THREE),
        Ability::reversible(LiftSanction).noting(All, "When a silence is lifted, the forum tells them."),
    ];
    if role.claims {
        abilities.push(Ability::reversible(ClaimReport).noting(All, "A claim covers the whole topic."));
        abilities.push(Ability::reversible(UnclaimReport));
    }
    Capabilities {
        platform: "Discourse".into(),
        hold: Hold::AfterPublication,
        abilities,
        spam_sanction: Some(SanctionKind::Silence),
        markup: Markup::Details,
        max_message_length: Some(32_000),
        members_are_local: false,
        attach_recent_days: Some(7),
        hold_expires_days: Some(30),
        reputation: Some("The trust level, 0 to 4. Level 1 is earned by reading alone".into()),
        about_holds: sentences(&[
            &approval::advice(role.approval),
            "Anteroom's own hold can go by an account's age, and puts a post back in its place. The forum's queue can \
             do neither. The rest of this list is what the hold costs.",
            "A post is public until Anteroom's next poll: about two minutes while it runs, and for as long as it \
             is closed. Notifications and e-mails already sent stay sent.",
            "Readers and the author are told that the community flagged the post, which only an admin can reword. \
             Anteroom adds a staff notice that corrects this, in place of the forum's welcome on a first post.",
            "Hidden is not secret. Staff, the author and trust level 4 can open the text, and on old forums \
             anyone can.",
            "The author can make a held reply public again with Delete and then Undelete. It then comes back to you.",
            "Holding a first post unlists its topic, and leaves two public lines in it, one with your name. The \
             title and the replies stay readable by link.",
            "The author gets the forum's automatic message for each held post, and one from you, which takes \
             their appeal. Each is also an e-mail.",
            "Each hold enters the review queue of every moderator, and its message their inbox. It stays on the \
             author's record as an off-topic flag, and a removal may tell them that the post was off-topic.",
            "The forum deletes a post that stays hidden for 30 days. Its case moves to the top 10 days before.",
            "You can hold each post only once.",
        ]),
        blind_spots: sentences(&[
            "Discourse has no follows. Staff, trust level 2 and up, and anyone with a public post that a person \
             liked or that has stood for a week are protected instead.",
            "It cannot see private messages or chat between members, or categories that you cannot read.",
            "A hidden post takes no more flags, so a rule that needs many reporters may never be met.",
            "Removing a spammer's topic takes other people's replies in it down too, until you undo it.",
            "Undo lifts the silence and restores the posts, but the flags stay closed.",
        ]),
    }
}

pub(super) fn powers(role: &Role) -> Powers {
    let mut powers = Powers::default();
    powers.offer(MeasureKind::LockThread, |close| {
        close
            .noting(All, "The whole topic is closed to everyone but staff and trust level 4.")
            .noting(All, "A public line in your name says so, and stays after an undo.")
    });
    powers.offer(MeasureKind::UnlockThread, |open| {
        open.noting(All, "A public line in your name says that the topic was opened.")
    });
    powers.open_ended = true;
    powers.held_shown_as = Some("This post was flagged by the community and is temporarily hidden.");
    powers.picture_origins = uploads::origins(&role.upload_stores);
    powers
}

fn sentences(texts: &[&str]) -> Vec<String> {
    texts.iter().map(|text| (*text).to_owned()).collect()
}
