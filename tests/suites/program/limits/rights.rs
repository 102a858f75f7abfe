//! Who may limit a server, and the sign-in that asks for it.

use super::*;
use anteroom_desk::SignInStep;
use anteroom_engine::plan::Intent;
use anteroom_engine::powers::ServerLimits;

const SCOPE: &str = "domain_blocks";

/// Approves in the browser, and says whether the page asked for the extra scope.
async fn approve(server: &Mastodon, host: &Host, step: SignInStep) -> (bool, SignInStep) {
    let SignInStep::Prompt { prompt } = step else { panic!("{step:?}") };
    let page = prompt.open.unwrap();
    server.visit(&page).await;
    (page.contains(SCOPE), host.await_sign_in().await.unwrap())
}

async fn sign_in(server: &Mastodon, host: &Host) -> (bool, CommunityId) {
    host.detect_server(server.address()).await.unwrap();
    let (wide, step) = approve(server, host, host.begin_sign_in("browser".into()).await.unwrap()).await;
    (wide, host.finish(step, "social").await.unwrap())
}

async fn widen(server: &Mastodon, me: &Moderator) -> anteroom_desk::Result<()> {
    me.host.open_limits_sign_in(me.community).await?;
    assert!(approve(server, &me.host, me.host.begin_limits_sign_in("browser".into()).await?).await.0);
    me.host.finish_limits_sign_in(me.community).await
}

#[tokio::test]
async fn the_extra_scope_is_asked_for_at_first_use_and_waiting_decisions_are_kept() {
    let clock = TestClock::default();
    let (server, host) = (Mastodon::start(&clock, Version::V4_6), Host::new(&clock).await);
    server.make_admins();
    let (wide, community) = sign_in(&server, &host).await;
    let me = Moderator { host, community };
    let (sources, accounts) = server.add_wave(&server.add_member("ada"), 1, 1, ADVERT);
    me.sync().await;
    me.host.decide_on(community, &accounts[0], Intent::Spam).await;
    assert!(!wide && me.preview(&sources, WEEK).await.needs_sign_in);
    assert!(
        me.host.decide_limits(me.request(&sources, WEEK)).await.unwrap_err().message.contains("allow-limits")
    );

    widen(&server, &me).await.unwrap();
    assert_eq!((server.authorised_apps(), me.host.overview().await.unwrap().communities.len()), (1, 1));
    me.act(&sources, WEEK).await;
    assert!(server.is_sanctioned(&accounts[0]) && server.block_on(&sources[0]).is_some());
    assert!(sign_in(&server, &me.host).await.0, "signing in again keeps the right");
}

#[tokio::test]
async fn a_moderator_without_the_permission_sees_the_figures_and_exports_the_list() {
    let clock = TestClock::default();
    let server = Mastodon::start(&clock, Version::V4_6);
    let me = Moderator::with(&clock, &server, &server.token()).await;
    let (sources, _) = server.add_wave(&server.add_member("ada"), 2, 4, ADVERT);
    me.sync().await;
    me.host.ask_about_servers(me.community, domains(&sources)).await.unwrap();
    let page = me.host.servers(me.community, ServersQuery::default()).await.unwrap();
    assert_eq!((page.limits, page.blocks_read_at), (ServerLimits::NotPermitted, None));
    assert_eq!((page.rows[0].accounts, page.rows[0].reports, page.rows[0].follows), (2, 2, Some(0)));
    assert!(me.host.decide_limits(me.request(&sources, WEEK)).await.unwrap_err().message.contains("Export"));

    let file = me.host.file("for-olive.csv", "");
    me.host.export_servers(me.community, domains(&sources), file.clone()).await.unwrap();
    assert_eq!(
        std::fs::read_to_string(file).unwrap(),
        "#domain,#severity,#reject_media,#reject_reports,#public_comment,#obfuscate\n\
         idle0.example,silence,false,false,,false\nidle1.example,silence,false,false,,false\n"
    );
    assert!(widen(&server, &me).await.unwrap_err().message.contains("the earlier sign-in stays"));
    assert_eq!((server.authorised_apps(), me.host.sync_once(me.community).await.problem), (0, None));
}

#[tokio::test]
async fn a_role_that_loses_the_permission_has_its_limit_stopped_with_the_cause() {
    let (server, me, _) = scene().await;
    me.decide(&["far.example"], WEEK).await;
    // Manage Reports and Manage Users.
    server.set_permissions(0x10 | 0x400);
    me.send().await;
    let stopped = me.host.stopped().await.unwrap();
    assert!(stopped.state == StepState::Failed && stopped.problem.unwrap().contains("your role"));
    let asked = me.host.ask_about_servers(me.community, domains(&["far.example"])).await.unwrap();
    let row = me.row("far.example").await;
    assert_eq!((asked.uncounted, row.follows, row.block), (1, None, None));
}

#[tokio::test]
async fn nothing_is_offered_or_sent_where_a_limit_would_be_a_suspension() {
    let clock = TestClock::default();
    let server = Mastodon::start(&clock, Version::GoToSocial);
    let me = Moderator::with(&clock, &server, &server.token()).await;
    let (sources, _) = server.add_wave(&server.add_member("ada"), 2, 6, ADVERT);
    me.sync().await;
    me.host.ask_about_servers(me.community, domains(&sources)).await.unwrap();
    let wave = me.host.waves(None, anteroom_desk::waves::WaveState::Open, 1).await.unwrap().waves[0].id;
    assert_eq!((me.rows().await.len(), me.host.wave_servers(wave).await.unwrap().len()), (2, 0));
    assert!(me.host.decide_limits(me.request(&sources, WEEK)).await.unwrap_err().is_bad_input());
    assert!(me.host.open_limits_sign_in(me.community).await.is_err());
    assert!(!server.wire().take_requests().iter().any(|request| request.path.contains(BLOCKS)));
}
