//! What Anteroom can do on a forum, and what the forum does alongside each step.

use anteroom_engine::capabilities::{
    Ability,
    Audience::{All, Topic},
    Capabilities, Hold, Markup,
};
use anteroom_engine::model::SanctionKind;
use anteroom_engine::plan::StepKind::*;

pub(super) fn declare(claims: bool) -> Capabilities {
    let mut abilities = vec![
        Ability::reversible(HoldPost)
            .noting(All, "The forum tells the author that the post is hidden until staff review it.")
            .noting(Topic, "Its whole topic is unlisted until it is released."),
        Ability::irreversible(ReleasePost)
            .noting(All, "The forum lets you flag a post only once, so you cannot hold this one again."),
        Ability::reversible(RemovePost)
            .closing_reports()
            .noting(Topic, "Its whole topic goes with it, other people's replies included.")
            .noting(All, "If members flagged it, the forum sends the author a notice that quotes it."),
        Ability::reversible(RestorePost)
            .noting(All, "Its flags stay closed, and mailing-list readers may get the post again."),
        Ability::irreversible(SendMessage)
            .noting(All, "The forum's other moderators can read and answer it."),
        Ability::reversible(PostNotice)
            .noting(All, "The forum notifies the linked authors and those who watch the topic."),
        Ability::irreversible(DeleteNotice),
        Ability::irreversible(ResolveReport)
            .closing_reports()
            .noting(All, "Every flag on the same post gets the same answer.")
            .noting(
                All,
                "A post that the flags hid comes back if they are dismissed. A held post stays held.",
            ),
        Ability::irreversible(ApproveSignUp).noting(All, "The forum e-mails them."),
        Ability::irreversible(RejectSignUp)
            .destroying()
            .noting(All, "The forum deletes the account, with anything it posted."),
        Ability::reversible(Silence)
            .timed()
            .noting(
                All,
                "They can still read, and answer messages. The forum sends them a message and an e-mail.",
            )
            .noting(All, "It bars them from trust level 3 for six months."),
        Ability::reversible(Suspend)
            .timed()
            .noting(All, "They are signed out, so they cannot appeal on the forum. Their profile shows it.")
            .noting(All, "It bars them from trust level 3 for six months."),
        Ability::reversible(LiftSanction).noting(All, "When a silence is lifted, the forum tells them."),
    ];
    if claims {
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
            "A post is public until Anteroom's next poll: about two minutes while it runs, and for as long as it \
             is closed. Notifications and e-mails already sent stay sent.",
            "A hold hides and locks the post. Readers see the author's name, the time, and the forum's own line \
             saying that the community flagged it, which only an admin can reword.",
            "Hidden is not secret. Staff, the author and trust level 4 can open the text, and on old forums \
             anyone can.",
            "Holding a first post unlists its topic. The title and the replies stay readable by link.",
            "The author gets two messages: the forum's automatic one, and yours, which takes their appeal.",
            "The forum deletes a post that stays hidden for 30 days. Its case moves to the top 10 days before.",
            "You can hold each post only once.",
        ]),
        blind_spots: sentences(&[
            "Discourse has no follows. Staff, trust level 2 and up, and anyone with a like or a post that has \
             stood for a week are protected instead.",
            "It cannot see private messages or chat between members, or categories that you cannot read.",
            "A hidden post takes no more flags, so a rule that needs many reporters may never be met.",
            "Removing a spammer's topic takes other people's replies in it down too, until you undo it.",
            "Undo lifts the silence and restores the posts, but the flags stay closed.",
        ]),
    }
}

fn sentences(texts: &[&str]) -> Vec<String> {
    texts.iter().map(|text| (*text).to_owned()).collect()
}
