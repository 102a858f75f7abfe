//! What can be tried in a practice community. A sanction there touches nobody, so each says what it would do.

use anteroom_engine::capabilities::Audience::{All, Local, Remote};
use anteroom_engine::capabilities::{Ability, Capabilities};
use anteroom_engine::model::HouseRule;
use anteroom_engine::plan::{MeasureKind, StepKind};
use anteroom_engine::powers::{Powers, ServerLimits};
use anteroom_store::Community;

const RULES: [&str; 3] =
    ["No threats or harassment", "No adverts", "Put upsetting pictures behind a warning"];
const MAILED: &str = "On a real server they would be sent an e-mail, which an undo does not take back.";

pub(super) fn house_rules() -> Vec<HouseRule> {
    (1..).zip(RULES).map(|(id, text)| HouseRule::new(format!("{id}"), text)).collect()
}

/// One stands for a social server, and the others for forums.
pub(crate) fn abilities(community: &Community) -> (Capabilities, Powers) {
    let mut capabilities = Capabilities {
        reputation: Some("An invented number, like a forum's karma".into()),
        blind_spots: vec!["Who follows whom is invented too.".into()],
        ..Capabilities::local()
    };
    let mut powers = Powers::default();
    powers.house_rules = house_rules();
    capabilities.abilities.extend([
        Ability::irreversible(StepKind::Warn)
            .noting(All, "On a real server they would be told at once, so a warning cannot be taken back."),
        Ability::reversible(StepKind::LiftSanction),
    ]);
    let add = if super::is_social(community) { social_server } else { forum };
    add(&mut capabilities.abilities, &mut powers);
    (capabilities, powers)
}

fn social_server(abilities: &mut Vec<Ability>, powers: &mut Powers) {
    use MeasureKind::*;
    abilities.extend([
        Ability::reversible(StepKind::Limit)
            .noting(All, "On a real server only their followers would still see what they post.")
            .noting(Local, MAILED),
        Ability::reversible(StepKind::Suspend)
            .noting(
                All,
                "On a real server their posts and profile would vanish, and be deleted after a month.",
            )
            .noting(Remote, "Their follows of your members would be cut for good, even after an undo.")
            .noting(Local, MAILED),
        Ability::irreversible(StepKind::ApproveSignUp)
            .noting(All, "On a real server they would be sent a welcome."),
        Ability::irreversible(StepKind::RejectSignUp)
            .noting(All, "On a real server the sign-up would be deleted, and they could apply again."),
    ]);
    powers.server_limits = ServerLimits::Possible;
    powers.cites_reports = true;
    powers.offer(Freeze, |ability| {
        ability.noting(All, "On a real server their posts would stay, and they could write no more.")
    });
    powers.offer(MarkSensitive, |ability| {
        ability.noting(All, "On a real server all their pictures would go behind a warning.")
    });
    powers.offer(LimitServer, |ability| {
        ability
            .noting(All, "On a real server its accounts would reach only those who follow them.")
            .noting(All, "Follows stay, nothing is deleted, and reports stay open.")
    });
    for kind in [Unfreeze, UnmarkSensitive, FileReport, LiftServerLimit] {
        powers.offer(kind, |ability| ability);
    }
}

fn forum(abilities: &mut Vec<Ability>, powers: &mut Powers) {
    abilities.push(
        Ability::reversible(StepKind::Ban)
            .timed()
            .noting(All, "On a real forum they could read, but not post, until the ban ends."),
    );
    powers.offer(MeasureKind::LockThread, |ability| {
        ability.noting(All, "On a real forum nobody could reply there until it is unlocked.")
    });
    powers.offer(MeasureKind::UnlockThread, |ability| ability);
    powers.open_ended = true;
}
