//! Blocks on whole servers, at the connector.

use super::*;
use anteroom_connectors::{Answered, BlockChange, Failure};
use anteroom_engine::model::{Domain, Follows, ServerBlock, Severity};
use anteroom_engine::plan::MeasureKind;
use anteroom_engine::powers::ServerLimits;
use serde_json::json;

fn admin(server: &Mastodon) -> String {
    server.make_admins();
    server.token()
}

fn admin_without_scope(server: &Mastodon) -> String {
    server.make_admins();
    server.token_without_blocks_scope()
}

fn domain(name: &str) -> Domain {
    Domain::parse(name).unwrap()
}

async fn limit(direct: &Direct, name: &str) -> Result<Option<ServerBlock>, Failure> {
    direct.open().change_block(BlockChange::Limit { domain: &domain(name), private_comment: "A week" }).await
}

async fn refusal(direct: &Direct, name: &str) -> String {
    let Err(Failure::Refused(words)) = limit(direct, name).await else { panic!("{name} is not refused") };
    words
}

#[tokio::test]
async fn limits_are_offered_as_far_as_software_role_and_scope_allow() {
    for (version, token, expected) in [
        (Version::GoToSocial, admin as fn(&Mastodon) -> String, ServerLimits::Impossible),
        (Version::V4_6, Mastodon::token, ServerLimits::NotPermitted),
        (Version::V4_6, admin_without_scope, ServerLimits::NeedsSignIn),
        (Version::V4_3, admin, ServerLimits::Possible),
    ] {
        let direct = signed_in(version, token).await;
        let readable = matches!(expected, ServerLimits::NeedsSignIn | ServerLimits::Possible);
        assert_eq!(direct.powers().server_limits, expected);
        assert_eq!(direct.powers().own_domains, [domain("social.example")]);
        assert_eq!(direct.powers().server_pages.is_some(), version != Version::GoToSocial);
        assert_eq!(direct.powers().can(MeasureKind::LimitServer), readable);
        assert_eq!(direct.open().server_blocks().await.unwrap().is_some(), readable);
        assert_eq!(direct.server.wire().take_requests().len(), usize::from(readable));
    }
}

#[tokio::test]
async fn a_limit_silences_a_server_and_lifting_it_spares_an_account_limited_by_itself() {
    let direct = signed_in(Version::V4_6, admin).await;
    let (server, connector) = (&direct.server, direct.open());
    let [early, rude] =
        ["early", "rude"].map(|name| server.add_remote(name, "eu.töpfe.example", TimeDelta::zero()));
    server.colleague_limits(&rude);
    let block = limit(&direct, "Töpfe.Example").await.unwrap().unwrap();
    assert_eq!((block.domain.as_str(), block.severity), ("xn--tpfe-5qa.example", Severity::Limit));
    let late = server.add_remote("late", "töpfe.example", TimeDelta::zero());
    assert!(server.is_limited(&early) && server.is_limited(&late));

    server.colleague_edits_block("töpfe.example", |block| block.reject_media = true);
    let comment = BlockChange::Comment { id: &block.id, private_comment: "Two weeks" };
    let changed = connector.change_block(comment).await.unwrap().unwrap();
    assert!(changed.private_comment == "Two weeks" && changed.reject_media);
    assert_eq!(connector.server_blocks().await, Ok(Some(vec![changed])));

    for _ in 0..2 {
        assert_eq!(connector.change_block(BlockChange::Delete { id: &block.id }).await, Ok(None));
    }
    assert_eq!([&early, &late, &rude].map(|account| server.is_limited(account)), [false, false, true]);
    assert!(matches!(connector.change_block(comment).await, Err(Failure::Refused(_))));
}

#[tokio::test]
async fn a_block_in_the_way_is_named_and_left_as_it_is() {
    let direct = signed_in(Version::V4_6, admin).await;
    direct.server.block_server("lax.example", "noop");
    direct.server.block_server("shut.example", "suspend");
    let before = direct.server.blocks();
    assert!(refusal(&direct, "lax.example").await.contains("lax.example already has a block"));
    assert!(refusal(&direct, "eu.shut.example").await.contains("stricter block on shut.example"));
    assert_eq!(direct.server.blocks(), before);
}

#[tokio::test]
async fn gotosocial_is_never_asked_for_a_block() {
    let direct = signed_in(Version::GoToSocial, admin).await;
    assert!(refusal(&direct, "far.example").await.contains("would suspend"));
    assert_eq!(direct.open().follows(&domain("far.example")).await, Ok(None));
    assert!(direct.server.wire().take_requests().is_empty());
}

#[tokio::test]
async fn a_refusal_tells_a_missing_scope_from_a_missing_permission() {
    let direct = signed_in(Version::V4_6, admin_without_scope).await;
    assert!(refusal(&direct, "far.example").await.contains("Sign in again"));
    let direct = signed_in(Version::V4_6, Mastodon::token).await;
    assert!(refusal(&direct, "far.example").await.contains("Manage Federation"));
}

#[tokio::test]
async fn a_token_of_unknown_scopes_may_try_and_the_refusal_is_remembered() {
    let mut direct = signed_in(Version::V4_6, |server| {
        server.wire().fail_once("GET", "apps/verify_credentials", Fault::Instead(web_page(404)));
        admin_without_scope(server)
    })
    .await;
    assert_eq!(direct.powers().server_limits, ServerLimits::Possible);
    let (connector, far) = (direct.open(), domain("far.example"));
    connector.change_block(BlockChange::Limit { domain: &far, private_comment: "" }).await.unwrap_err();
    direct.login.details = connector.changed_login().unwrap();
    assert_eq!(direct.powers().server_limits, ServerLimits::NeedsSignIn);
}

#[tokio::test]
async fn only_the_sign_in_for_limits_asks_for_their_scope() {
    let mut direct = signed_in(Version::V4_6, admin).await;
    let server = direct.login.server.clone();
    let usual = direct.platform().begin(direct.http(), &server, "code", "").await.unwrap();
    let wider = direct.platform().begin_for_limits(direct.http(), &server, "code", "").await.unwrap();
    assert!(usual.registration().is_some() && wider.registration().is_none());
    for (sign_in, expected) in [(usual, ServerLimits::NeedsSignIn), (wider, ServerLimits::Possible)] {
        let code = direct.server.visit(&sign_in.prompt().open.unwrap()).await;
        let Ok(Answered::Done(credentials)) = sign_in.answer(&[("code".into(), code.into())].into()).await
        else {
            panic!("not signed in")
        };
        direct.login = direct.platform().identify(direct.http(), &server, &credentials).await.unwrap().login;
        direct.credentials = credentials;
        assert_eq!(direct.powers().server_limits, expected);
        assert_eq!(limit(&direct, "far.example").await.is_ok(), expected == ServerLimits::Possible);
    }
}

#[tokio::test]
async fn a_login_of_an_earlier_release_learns_its_rights_and_the_rules_in_one_poll() {
    let mut direct = signed_in(Version::V4_6, admin_without_scope).await;
    direct.login.details = json!({ "measures": true, "calls": 900 });
    direct.pull(Vec::new()).await;
    assert_eq!(direct.powers().server_limits, ServerLimits::NeedsSignIn);
    assert_eq!(direct.powers().house_rules[1].text, "Sell nothing here");
    assert_eq!(direct.platform().limits(&direct.login)[0].calls, 900);

    direct.server.set_permissions(0x10 | 0x400);
    direct.clock.advance(TimeDelta::hours(7));
    direct.pull(Vec::new()).await;
    assert_eq!(direct.powers().server_limits, ServerLimits::NotPermitted);
}

#[tokio::test]
async fn the_block_list_is_read_whole_or_not_at_all() {
    let direct = signed_in(Version::V4_6, admin).await;
    (0..1100).for_each(|number| direct.server.block_server(&format!("s{number}.example"), "suspend"));
    direct.server.block_server("onion", "suspend");
    assert_eq!(direct.open().server_blocks().await.unwrap().unwrap().len(), 1100);
    assert_eq!(direct.server.wire().take_requests().len(), 3);
    direct.server.wire().set_faults(|request| request.param("max_id").map(|_| Fault::LoseReply));
    assert!(matches!(direct.open().server_blocks().await, Err(Failure::Unsure(_))));
}

#[tokio::test]
async fn a_moderator_counts_the_follows_each_way_with_subdomains() {
    let direct = signed_in(Version::V4_6, Mastodon::token).await;
    let server = &direct.server;
    let [ada, ben] = ["ada", "ben"].map(|name| server.add_member(name));
    let [potter, fan, other] = ["far.example", "eu.far.example", "afar.example"]
        .map(|domain| server.add_remote("sam", domain, TimeDelta::zero()));
    for (follower, followed) in [(&ada, &potter), (&ben, &fan), (&fan, &ada), (&ada, &other)] {
        server.follow(follower, followed);
    }
    assert_eq!(direct.open().follows(&domain("far.example")).await, Ok(Some(Follows::new(2, 1))));
    assert_eq!(direct.open().follows(&domain("new.example")).await, Ok(Some(Follows::new(0, 0))));
}
