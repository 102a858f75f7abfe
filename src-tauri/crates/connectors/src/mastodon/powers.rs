//! What the two servers can do beyond the released capabilities.

use super::Software;
use super::capabilities::striking;
use super::details::{BlockRights, Details};
use crate::Login;
use anteroom_engine::capabilities::Audience::{All, Local, Remote};
use anteroom_engine::model::Domain;
use anteroom_engine::plan::MeasureKind::*;
use anteroom_engine::powers::{Powers, ServerLimits};

pub(super) fn of(login: &Login) -> Powers {
    let (details, mut powers) = (Details::of(login), Powers::default());
    powers.house_rules = details.rules;
    powers.picture_origins = details.picture_origins;
    let (base, host) = (&login.server.base, login.server.base.host_str());
    powers.own_domains = details.names.into_iter().chain(host.and_then(Domain::parse)).collect();
    if Software::of(&login.server) == Software::GoToSocial {
        return powers;
    }
    powers.server_pages = Some(format!("{}/admin/instances/", base.as_str().trim_end_matches('/')));
    powers.cites_reports = true;
    offer_answers(&mut powers);
    powers.server_limits = match details.blocks {
        Some(BlockRights::Change) => ServerLimits::Possible,
        Some(BlockRights::Read) => ServerLimits::NeedsSignIn,
        Some(BlockRights::None) | None => ServerLimits::NotPermitted,
    };
    if powers.server_limits != ServerLimits::NotPermitted {
        offer_server_limits(&mut powers);
    }
    powers
}

fn offer_answers(powers: &mut Powers) {
    powers.offer(Freeze, |freeze| {
        striking(freeze)
            .noting(All, "They can sign in only to appeal or take their data. Their posts stay public.")
    });
    powers.offer(Unfreeze, |lift| lift.noting(All, "The member is not told."));
    powers.offer(MarkSensitive, |mark| {
        striking(mark)
            .noting(All, "All its pictures, old and new, go behind a warning.")
            .noting(Remote, "That holds on your server alone.")
    });
    powers.offer(UnmarkSensitive, |lift| lift.noting(Local, "The member is not told."));
    powers.offer(FileReport, |file| {
        file.noting(All, "It replaces the reporter's choice of category and rules. The reporter is not told.")
    });
}

fn offer_server_limits(powers: &mut Powers) {
    powers.offer(LimitServer, |limit| {
        limit
            .noting(All, "Every account there and on its subdomains, now or later, is hidden from members who do not follow it.")
            .noting(All, "Follows stay. New ones from there become requests.")
            .noting(All, "Reports on those accounts stay open.")
            .noting(All, "Mastodon does not end a limit by itself: it stays until somebody lifts it.")
            .noting(All, "If your server publishes its blocks, this one is listed. Only admins read its comment.")
    });
    powers.offer(LiftServerLimit, |lift| {
        lift.noting(All, "Its accounts are shown again, with what they posted meanwhile.")
            .noting(All, "An account that was limited by itself stays limited.")
    });
}
