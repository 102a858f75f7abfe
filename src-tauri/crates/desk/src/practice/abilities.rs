//! What can be tried in a practice community.

use anteroom_engine::capabilities::{Ability, Capabilities};
use anteroom_engine::model::HouseRule;
use anteroom_engine::plan::{MeasureKind, StepKind};
use anteroom_engine::powers::{Powers, ServerLimits};
use anteroom_store::Community;

const RULES: [&str; 3] =
    ["No threats or harassment", "No adverts", "Put upsetting pictures behind a warning"];

/// One stands for a social server, and the others for forums.
pub(crate) fn abilities(community: &Community) -> (Capabilities, Powers) {
    let (mut capabilities, mut powers) = (Capabilities::local(), Powers::default());
    let sanctions = match community.name.starts_with(super::SOCIAL) {
        true => {
            powers.server_limits = ServerLimits::Possible;
            powers.cites_reports = true;
            use MeasureKind::*;
            for kind in
                [Freeze, Unfreeze, MarkSensitive, UnmarkSensitive, FileReport, LimitServer, LiftServerLimit]
            {
                powers.offer(kind, |ability| ability);
            }
            vec![Ability::reversible(StepKind::Limit), Ability::reversible(StepKind::Suspend)]
        }
        false => {
            powers.offer(MeasureKind::LockThread, |ability| ability);
            powers.offer(MeasureKind::UnlockThread, |ability| ability);
            vec![Ability::reversible(StepKind::Ban).timed()]
        }
    };
    capabilities.abilities.extend(sanctions);
    capabilities
        .abilities
        .extend([Ability::irreversible(StepKind::Warn), Ability::reversible(StepKind::LiftSanction)]);
    powers.house_rules = (1..).zip(RULES).map(|(id, text)| HouseRule::new(format!("{id}"), text)).collect();
    (capabilities, powers)
}
