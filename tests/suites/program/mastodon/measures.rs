//! Freezing, marking as sensitive, filing a report, and which report a strike cites, at the connector.

use super::*;
use anteroom_connectors::{AnyOrder, Failure, Progress};
use anteroom_engine::model::{AccountSign, Dossier, Filing, HouseRule, Sanction};
use anteroom_engine::plan::{Act, Action, Citation, Measure, MeasureKind};

/// A member with one report for each category.
async fn reported(categories: &[&str]) -> (Direct, Dossier) {
    let mut direct = signed_in(Version::V4_6, Mastodon::token).await;
    let [ada, ben] = ["ada", "ben"].map(|name| direct.server.add_member(name));
    for category in categories {
        direct.server.report_posts(&ada, &[direct.server.add_post(&ben, None, "Fools")], category);
    }
    let dossier = direct.dossier(&ben).await;
    (direct, dossier)
}

fn freeze() -> Act {
    Measure::Freeze { text: "Cool off".into() }.into()
}

fn warn() -> Act {
    let sanction = Sanction { kind: SanctionKind::Warn, until: None, ours: true };
    Action::Sanction { sanction, text: "Be civil".into() }.into()
}

fn citing(report: Option<&str>) -> Citation {
    let mut citation = Citation::default();
    citation.report = report.map(Into::into);
    citation
}

/// What a reread makes of it after a try that met this fault.
async fn after(direct: &Direct, mut order: AnyOrder<'_>, fault: Fault) -> Progress {
    let mut fault = Some(fault);
    direct.server.wire().set_faults(move |request| fault.take_if(|_| request.method != "GET"));
    assert!(matches!(direct.open().perform_any(&order).await, Err(Failure::Unsure(_))));
    order.tried_at = Some(direct.clock.now());
    direct.open().reread_any(&order).await.unwrap().progress
}

#[tokio::test]
async fn each_measure_is_found_done_after_a_lost_reply_and_not_after_a_lost_request() {
    let (direct, dossier) = reported(&["spam"]).await;
    let (report, id) = (&dossier.reports[0], &dossier.account.id.0);
    let to = Filing::new("violation", vec![HouseRule::new("1", "Be civil")]);
    let file = Measure::FileReport { report: report.id.clone(), from: report.filing(), to };
    let mark = Measure::MarkSensitive { text: String::new() };
    for act in [file.into(), freeze(), mark.into(), Measure::UnmarkSensitive.into(), Measure::Unfreeze.into()]
    {
        let order = AnyOrder::new("", &act, &dossier, "");
        assert!(matches!(after(&direct, order, Fault::LoseRequest).await, Progress::NotDone), "{act:?}");
        assert!(matches!(after(&direct, order, Fault::LoseReply).await, Progress::Done(_)), "{act:?}");
    }
    let on_account = ["disable", "sensitive", "unsensitive", "enable"].map(|verb| format!("{verb} {id}"));
    assert_eq!(direct.server.writes(), [&[format!("file {}", report.id)][..], &on_account].concat());
    assert_eq!(
        (direct.server.filing_of(&report.id.0), direct.server.mails_to(id)),
        ("violation 1".into(), 2)
    );
}

#[tokio::test]
async fn a_colleagues_freeze_is_seen_and_not_taken_for_our_lost_one() {
    let (direct, dossier) = reported(&["other"]).await;
    direct.server.colleague_freezes(&dossier.account.id.0);
    let act = freeze();
    let order = AnyOrder::new("", &act, &dossier, "");
    let facts = direct.open().reread_any(&order).await.unwrap().facts;
    assert!(facts.accounts.iter().any(|account| account.has(AccountSign::Frozen)));
    assert!(matches!(after(&direct, order, Fault::LoseRequest).await, Progress::Unknowable));
}

#[tokio::test]
async fn nothing_is_offered_or_sent_that_the_server_lacks() {
    for version in [Version::V4_6, Version::GoToSocial] {
        let mut direct = signed_in(version, Mastodon::token).await;
        let mastodon = version == Version::V4_6;
        let powers = direct.powers();
        assert_eq!((powers.measures.is_empty(), powers.cites_reports), (!mastodon, mastodon));
        assert_eq!(powers.ability(MeasureKind::Freeze).is_some_and(|it| it.closes_reports), mastodon);
        let (ada, stranger) = (direct.server.add_member("ada"), direct.server.add_stranger("sam"));
        let account = if mastodon { &stranger } else { &ada };
        direct.server.report_without_posts(&ada, account);
        let (dossier, act) = (direct.dossier(account).await, freeze());
        let sent = direct.open().perform_any(&AnyOrder::new("", &act, &dossier, "")).await;
        assert!(matches!(sent, Err(Failure::Refused(_))) && direct.calls_to("/action") == 0);
    }
}

#[tokio::test]
async fn a_strike_cites_exactly_the_chosen_report_or_none() {
    for (act, chosen) in [(warn(), Some(1)), (freeze(), Some(1)), (warn(), None)] {
        let (direct, dossier) = reported(&["other", "spam", "other"]).await;
        let chosen = chosen.map(|place: usize| dossier.reports[place].id.0.clone());
        let (mut order, citation) = (AnyOrder::new("", &act, &dossier, ""), citing(chosen.as_deref()));
        order.cites = Some(&citation);
        let receipt = direct.open().perform_any(&order).await.unwrap();
        assert_eq!(direct.server.reports_cited_to(&dossier.account.id.0), [chosen]);
        for report in &dossier.reports {
            let noted = receipt.facts.reports.iter().any(|noted| noted.id == report.id && noted.resolved);
            assert_eq!(noted, !direct.server.is_open(&report.id.0));
        }
    }
}

#[tokio::test]
async fn where_nobody_chose_a_member_is_told_no_reporters_reason_and_quoted_no_private_post() {
    for (categories, private, cited) in [
        (&["other"][..], false, true),
        (&["other"], true, false),
        (&["spam"], false, false),
        (&["other"; 2], false, false),
    ] {
        let (direct, mut dossier) = reported(categories).await;
        dossier.posts.iter_mut().for_each(|post| post.private = private);
        let act = warn();
        direct.open().perform_any(&AnyOrder::new("", &act, &dossier, "")).await.unwrap();
        let strikes = direct.server.reports_cited_to(&dossier.account.id.0);
        assert_eq!(strikes[0].is_some(), cited, "{categories:?} {private}");
    }
}

#[tokio::test]
async fn a_lost_warning_is_sent_again_only_if_the_report_that_it_cites_is_still_open() {
    let (direct, dossier) = reported(&["other", "other"]).await;
    let (act, none, second) = (warn(), citing(None), citing(Some(&dossier.reports[1].id.0)));
    let mut order = AnyOrder::new("", &act, &dossier, "");
    for cites in [None, Some(&none)] {
        order.cites = cites;
        assert!(matches!(after(&direct, order, Fault::LoseReply).await, Progress::Unknowable));
    }
    order.cites = Some(&second);
    assert!(matches!(after(&direct, order, Fault::LoseRequest).await, Progress::NotDone));
    assert!(matches!(after(&direct, order, Fault::LoseReply).await, Progress::Done(_)));
}
