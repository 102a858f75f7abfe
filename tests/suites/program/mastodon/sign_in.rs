use super::*;
use anteroom_desk::{ErrorCode, SignInStep};
use anteroom_tests::stand_in::Wire;
use anteroom_tests::stand_in::mastodon::{IP_ADDRESS, MAIL_DOMAIN};
use serde_json::json;
use url::Url;

async fn unconnected(version: Version) -> (Mastodon, Host) {
    let clock = TestClock::default();
    (Mastodon::start(&clock, version), Host::new(&clock).await)
}

/// Gives the page to open.
async fn begin(server: &Mastodon, host: &Host, method: &str) -> String {
    host.detect_server(format!("{}/@moderator", server.address())).await.unwrap();
    let SignInStep::Prompt { prompt } = host.begin_sign_in(method.into()).await.unwrap() else { panic!() };
    assert_eq!(prompt.waits, method == "browser");
    prompt.open.unwrap()
}

fn parameter(page: &str, name: &str) -> String {
    Url::parse(page).unwrap().query_pairs().find(|(key, _)| key == name).unwrap().1.into_owned()
}

async fn refusal(server: &Mastodon, host: &Host, token: &str) -> String {
    host.connect_with(&server.address(), "social", token).await.unwrap_err().message
}

#[tokio::test]
async fn a_moderator_signs_in_suspends_undoes_and_signs_out_leaving_no_secret_behind() {
    for version in MASTODONS {
        let (server, host) = unconnected(version).await;
        server.visit(&begin(&server, &host, "browser").await).await;
        let community = host.finish(host.await_sign_in().await.unwrap(), "social").await.unwrap();
        let (ada, ben) = (server.add_member("ada"), server.add_member("ben"));
        let mut scene = Scene { server, host, community, ada, ben };
        let applicant = scene.server.add_sign_up("fern", "I grow ferns").unwrap();
        let (spammer, reports) = scene.spammer().await;
        assert_eq!(scene.queued().await, [spammer.clone(), applicant.clone()]);

        let decision = scene.act(&spammer, Intent::Spam).await;
        assert!(scene.server.is_sanctioned(&spammer) && !reports.iter().any(|r| scene.server.is_open(r)));
        assert_eq!(scene.server.writes(), [format!("suspend {spammer}")]);
        scene.undo(decision).await;
        assert!(!scene.server.is_sanctioned(&spammer) && reports.iter().all(|r| scene.server.is_open(r)));
        assert_eq!(scene.queued().await, [spammer, applicant]);

        let stored = scene.host.stored_text().await;
        assert!(stored.contains("I grow ferns"));
        for private in ["stand-in-secret", MAIL_DOMAIN, IP_ADDRESS] {
            assert!(!stored.contains(private), "{private} is in the database");
        }
        assert_eq!(scene.server.authorised_apps(), 1);
        assert_eq!(scene.host.disconnect(community).await.unwrap(), None);
        assert_eq!(scene.server.authorised_apps(), 0);
    }
}

#[tokio::test]
async fn a_mistyped_code_can_be_pasted_again() {
    for version in ALL {
        let (server, host) = unconnected(version).await;
        let code = server.visit(&begin(&server, &host, "code").await).await;
        let answer = |code: String| host.answer_sign_in([("code".into(), code)].into());
        assert_eq!(answer("wrong".into()).await.unwrap_err().code, ErrorCode::BadInput);
        let community = host.finish(answer(format!(" {code}\n")).await.unwrap(), "social").await.unwrap();
        assert_eq!(host.sync_once(community).await.problem, None);
    }
}

#[tokio::test]
async fn stray_requests_to_the_listener_neither_end_the_sign_in_nor_hold_it_up() {
    let (server, host) = unconnected(Version::GoToSocial).await;
    let page = begin(&server, &host, "browser").await;
    let back = Url::parse(&parameter(&page, "redirect_uri")).unwrap();
    let _silent = tokio::net::TcpStream::connect(("127.0.0.1", back.port().unwrap())).await.unwrap();
    for stray in ["/favicon.ico", "?code=other&state=other", "?code=other", "?error=access_denied"] {
        assert!(server.visit(back.join(stray).unwrap().as_str()).await.contains("not the sign-in"));
    }
    assert!(server.visit(&page).await.contains("go back to Anteroom"));
    assert!(matches!(host.await_sign_in().await.unwrap(), SignInStep::SignedIn { .. }));
}

#[tokio::test]
async fn declining_in_the_browser_ends_the_sign_in() {
    let (server, host) = unconnected(Version::V4_6).await;
    let page = begin(&server, &host, "browser").await;
    let (back, state) = (parameter(&page, "redirect_uri"), parameter(&page, "state"));
    server.visit(&format!("{back}?error=access_denied&state={state}")).await;
    assert!(host.await_sign_in().await.unwrap_err().message.contains("not granted"));
}

#[tokio::test]
async fn a_member_who_signs_in_is_told_what_the_role_lacks_and_keeps_no_token() {
    let (server, host) = unconnected(Version::V4_6).await;
    server.set_permissions(0x10000 | 0x10);
    server.visit(&begin(&server, &host, "browser").await).await;
    assert!(host.await_sign_in().await.unwrap_err().message.contains("lacks Manage Users."));
    assert_eq!(server.authorised_apps(), 0);

    server.set_permissions(0x1);
    host.connect(&server).await;
}

#[tokio::test]
async fn only_an_admin_can_moderate_gotosocial() {
    let (server, host) = unconnected(Version::GoToSocial).await;
    server.set_permissions(0x10 | 0x400);
    assert!(refusal(&server, &host, &server.token()).await.contains("only admins"));
}

#[tokio::test]
async fn a_token_without_the_admin_scopes_is_told_which_it_needs() {
    let (server, host) = unconnected(Version::V4_3).await;
    let token = server.token_with_scopes("read write");
    assert!(refusal(&server, &host, &token).await.contains("admin:write:reports"));
    assert!(refusal(&server, &host, "mistyped").await.contains("does not accept the token"));
}

#[tokio::test]
async fn mastodon_before_4_3_is_refused_with_the_reason() {
    let host = Host::new(&TestClock::default()).await;
    let node = json!({ "software": { "name": "mastodon", "version": "4.2.17" } });
    let old = Wire::start(&host.clock, move |_| Response::json(200, node.clone()));
    assert!(host.detect_server(old.origin()).await.unwrap_err().message.contains("needs 4.3 or later"));
}

#[tokio::test]
async fn a_token_from_the_environment_is_not_claimed_to_be_revoked() {
    let scene = Scene::new(Version::V4_6).await;
    assert!(scene.host.disconnect(scene.community).await.unwrap().unwrap().contains("not revoked"));
}

#[tokio::test]
async fn a_dead_token_or_a_lost_role_pauses_the_community_and_keeps_its_decisions() {
    let deaths: [fn(&Mastodon); 3] =
        [Mastodon::revoke_token, Mastodon::forget_tokens, |server| server.set_permissions(0x10000)];
    for die in deaths {
        let scene = Scene::new(Version::V4_6).await;
        let (spammer, _) = scene.spammer().await;
        scene.decide(&spammer, Intent::Spam).await;
        die(&scene.server);
        assert_eq!(scene.problem().await, Some(ProblemKind::SignedOut));
        scene.server.set_permissions(0x1);
        scene.host.connect(&scene.server).await;
        scene.sync().await;
        assert_eq!(scene.server.writes(), [format!("suspend {spammer}")]);
    }
}

#[tokio::test]
async fn one_registration_serves_every_attempt_in_every_run_and_stays_in_the_keychain() {
    for version in [Version::V4_6, Version::GoToSocial] {
        let (server, mut host) = unconnected(version).await;
        for method in ["code", "browser", "browser"].repeat(2) {
            begin(&server, &host, method).await;
            host.begin_sign_in("browser".into()).await.unwrap();
            host.cancel_sign_in().await.unwrap();
            host.restart().await;
        }
        server.visit(&begin(&server, &host, "browser").await).await;
        let community = host.finish(host.await_sign_in().await.unwrap(), "social").await.unwrap();
        assert_eq!(server.registered_apps(), 1);
        assert!(!host.stored_text().await.contains("stand-in-secret"));
        host.remove_community(community).await.unwrap();
        assert!(host.keychain.0.lock().unwrap().is_empty());
    }
}

#[tokio::test]
async fn a_registration_that_is_lost_or_whose_port_is_taken_is_replaced() {
    let (server, host) = unconnected(Version::V4_6).await;
    begin(&server, &host, "browser").await;
    server.forget_apps();
    let back = Url::parse(&parameter(&begin(&server, &host, "browser").await, "redirect_uri")).unwrap();
    assert_eq!(server.registered_apps(), 1);
    host.cancel_sign_in().await.unwrap();
    let _squatter = loop {
        match tokio::net::TcpListener::bind(("127.0.0.1", back.port().unwrap())).await {
            Ok(listener) => break listener,
            Err(_) => tokio::task::yield_now().await,
        }
    };
    server.visit(&begin(&server, &host, "browser").await).await;
    assert!(matches!(host.await_sign_in().await.unwrap(), SignInStep::SignedIn { .. }));
}

#[tokio::test]
async fn a_handle_whose_host_redirects_only_webfinger_finds_the_server() {
    let (server, host) = unconnected(Version::V4_6).await;
    let real = server.address();
    let home = Wire::start(&host.clock, move |request| match request.param("resource") {
        Some(handle) if request.path == "/.well-known/webfinger" && handle.starts_with("acct:mira@") => {
            web_page(301).with_header("location", format!("{real}{}?resource={handle}", request.path))
        }
        _ => web_page(404),
    });
    let handle = home.origin().replace("http://", "@mira@");
    assert!(host.detect_server(handle).await.unwrap().software.starts_with("Mastodon"));
}

#[tokio::test]
async fn a_missing_second_factor_is_among_the_causes_named() {
    let (server, host) = unconnected(Version::V4_6).await;
    server.require_second_factor();
    assert!(refusal(&server, &host, &server.token()).await.contains("two-factor"));
}
