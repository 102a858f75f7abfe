//! Signing in, choosing communities, and losing the right to moderate.

use super::*;
use anteroom_connectors::http::Http;
use anteroom_connectors::{Credentials, Pull, Watched, detect, platform};
use anteroom_desk::{Chosen, ProblemKind, SignInStep};
use anteroom_tests::host::NothingKnown;
use anteroom_tests::stand_in::lemmy::{CODE, PASSWORD};

async fn start() -> (Lemmy, Host) {
    let clock = TestClock::default();
    (Lemmy::start(&clock), Host::new(&clock).await)
}

async fn answer(host: &Host, fields: &[(&str, &str)]) -> Result<SignInStep, String> {
    let answers = fields.iter().map(|(name, value)| ((*name).to_owned(), (*value).to_owned())).collect();
    host.answer_sign_in(answers).await.map_err(|error| error.message)
}

async fn sign_in(host: &Host, lemmy: &Lemmy, name: &str) -> Result<SignInStep, String> {
    host.detect_server(format!("{}/c/gardening", lemmy.address())).await.unwrap();
    host.begin_sign_in("password".into()).await.unwrap();
    answer(host, &[("username", name), ("password", PASSWORD)]).await
}

#[tokio::test]
async fn a_password_and_a_second_factor_become_a_token_and_only_that_is_kept() {
    let (lemmy, mut host) = start().await;
    lemmy.require_second_factor();
    assert!(sign_in(&host, &lemmy, "nobody").await.unwrap_err().contains("password is wrong"));
    let step = answer(&host, &[("username", " @mira@lemmy.example"), ("password", PASSWORD)]).await.unwrap();
    assert!(matches!(step, SignInStep::Prompt { prompt } if prompt.fields[0].name == "code"));
    lemmy.wire().take_requests();
    assert!(answer(&host, &[("code", "")]).await.unwrap_err().contains("six digits"));
    assert!(lemmy.wire().take_requests().is_empty(), "an attempt was wasted");
    assert!(answer(&host, &[("code", "111 111")]).await.unwrap_err().contains("code is wrong"));
    let id = host.finish(answer(&host, &[("code", CODE)]).await.unwrap(), "gardening").await.unwrap();
    assert_eq!(host.sync_once(id).await.problem, None);

    let kept: Vec<Credentials> = host.keychain.0.lock().unwrap().values().cloned().collect();
    assert!(matches!(&kept[..], [only] if only.extra.is_empty()));
    let (token, stored) = (lemmy.token(), host.stored_text().await);
    assert!([PASSWORD, &token, "mail.example"].iter().all(|secret| !stored.contains(secret)));

    host.disconnect(id).await.unwrap();
    assert_ne!(lemmy.token(), token, "the token was not revoked");
}

#[tokio::test]
async fn other_versions_are_refused_by_name() {
    let (lemmy, host) = start().await;
    for (version, words) in [("2.0.0", "too new"), ("0.18.5", "too old"), ("unknown", "no version")] {
        lemmy.set_version(version);
        let message = host.detect_server(lemmy.address()).await.unwrap_err().message;
        assert!(message.contains(version) && message.contains(words), "{message}");
    }
}

#[tokio::test]
async fn an_account_that_moderates_nothing_is_refused() {
    let (lemmy, host) = start().await;
    lemmy.add_member("olive");
    assert!(sign_in(&host, &lemmy, "olive").await.unwrap_err().contains("moderates no community"));
}

#[tokio::test]
async fn a_remote_community_and_hidden_bots_are_warned_of() {
    let (lemmy, host) = start().await;
    lemmy.add_community("orchids", true);
    lemmy.hide_bots_from_moderator();
    let SignInStep::SignedIn { communities, warnings, .. } = sign_in(&host, &lemmy, "mira").await.unwrap()
    else {
        panic!("not signed in")
    };
    assert_eq!(
        communities.iter().map(|offer| &offer.name).collect::<Vec<_>>(),
        ["gardening", "orchids@far.example"]
    );
    assert!(
        matches!(&warnings[..], [remote, bots] if remote.contains("another server") && bots.contains("bot"))
    );
}

#[tokio::test]
async fn chosen_communities_share_one_poll_and_each_gets_only_its_own() {
    let (lemmy, host) = start().await;
    ["herbs", "unchosen"].iter().for_each(|name| lemmy.add_community(name, false));
    let SignInStep::SignedIn { communities, .. } = sign_in(&host, &lemmy, "mira").await.unwrap() else {
        panic!("not signed in")
    };
    let chosen =
        communities.into_iter().take(2).map(|offer| Chosen { remote: offer.remote, name: offer.name });
    let ids = host.finish_sign_in(chosen.collect()).await.unwrap();
    let authors = ["gardening", "herbs", "unchosen", "cooking"].map(|community| {
        let author = lemmy.add_newcomer(&format!("new_in_{community}"));
        lemmy.add_topic_in(community, &author, &format!("Hello {community}"));
        author
    });
    lemmy.wire().take_requests();
    host.sync(None).await.unwrap();
    assert_eq!(lemmy.wire().take_requests().iter().filter(|r| r.path.ends_with("/post/list")).count(), 1);
    assert_eq!([host.queued(ids[0]).await, host.queued(ids[1]).await], [&authors[..1], &authors[1..2]]);

    // One person held in both is told of each, and taking back one hold leaves the other's message.
    lemmy.add_topic_in("herbs", &authors[0], "Hello herbs");
    host.sync(None).await.unwrap();
    let first = host.act(ids[0], &authors[0], Intent::Hold).await;
    host.act(ids[1], &authors[0], Intent::Hold).await;
    host.undo(first).await.unwrap();
    host.settle(ids[0]).await;
    assert!(matches!(&lemmy.messages_to(&authors[0])[..], [only] if only.contains("`herbs`")));
}

/// Through the connector, because a sync that a person asks for reads more than a poll does.
#[tokio::test]
async fn an_idle_poll_makes_four_calls_even_just_after_a_wave() {
    let clock = TestClock::default();
    let server = Lemmy::start(&clock);
    let (lemmy, credentials) = (platform("lemmy").unwrap(), Credentials::from_token(server.token()));
    let found = detect(&server.address(), &clock.clock()).await.unwrap();
    let http = Http::new(found.base.clone(), clock.clock()).unwrap();
    let login = lemmy.identify(http.clone(), &found, &credentials).await.unwrap().login;
    let member = server.add_member("olive");
    (0..120).for_each(|_| drop(server.add_post(&member, Some("post-1"), "Hello")));
    let connected_at = clock.now() + TimeDelta::seconds(1);
    let communities = [Watched { remote: "2".into(), connected_at, ..Watched::default() }];
    let mut cursor = serde_json::Value::Null;
    for _ in 0..2 {
        server.wire().take_requests();
        let pull = Pull { cursor: &cursor, communities: &communities, known: &NothingKnown, thorough: false };
        cursor = lemmy.open(http.clone(), &login, &credentials).pull(&pull).await.unwrap().cursor;
    }
    assert_eq!(server.wire().take_requests().len(), 4);
}

#[tokio::test]
async fn a_dead_token_is_not_taken_for_a_quiet_community_or_a_deleted_topic() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, olive, .. } = &garden;
    let newt = lemmy.add_newcomer("newt");
    let topic = lemmy.add_post(&newt, None, "My first raised bed");
    mira.sync().await;
    mira.act(&newt, Intent::Hold).await;
    lemmy.add_topic_in("cooking", olive, "Not ours");
    lemmy.revoke_token();
    let synced = mira.host.sync_once(mira.id).await;
    assert_eq!((synced.problem.unwrap().kind, synced.new_posts), (ProblemKind::SignedOut, 0));

    mira.decide(&newt, Intent::Approve).await;
    assert_eq!(mira.host.sync_once(mira.id).await.waiting, 1);
    mira.host.connect(lemmy).await;
    mira.sync().await;
    assert!(lemmy.is_public(&topic));
}

#[tokio::test]
async fn a_dismissed_moderator_is_told_and_keeps_the_open_reports() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, olive, .. } = &garden;
    let (newt, comment) = garden.newcomer("Water them less.").await;
    lemmy.add_report(olive, &comment, true);
    mira.sync().await;
    lemmy.dismiss_moderator();
    assert!(mira.host.sync_once(mira.id).await.problem.unwrap().message.contains("no longer moderates"));
    assert_eq!(mira.case(&newt).await.reports.len(), 1);
}

#[tokio::test]
async fn a_bots_posts_are_seen_unless_the_moderators_settings_hide_them() {
    for hidden in [false, true] {
        let clock = TestClock::default();
        let (lemmy, host) = (Lemmy::start(&clock), Host::new(&clock).await);
        if hidden {
            lemmy.hide_bots_from_moderator();
        }
        let community = host.connect(&lemmy).await;
        clock.advance(chrono::TimeDelta::minutes(1));
        let bot = lemmy.add_newcomer("feedbot");
        lemmy.mark_as_bot(&bot);
        lemmy.add_post(&bot, None, "Today's headlines");
        host.settle(community).await;
        assert_eq!(host.queued(community).await.is_empty(), hidden);
    }
}

#[tokio::test]
async fn the_first_releases_cursor_and_login_go_on_and_tell_old_posts_from_backdated_ones() {
    let clock = TestClock::default();
    let server = Lemmy::start(&clock);
    let (lemmy, credentials) = (platform("lemmy").unwrap(), Credentials::from_token(server.token()));
    let found = detect(&server.address(), &clock.clock()).await.unwrap();
    let http = Http::new(found.base.clone(), clock.clock()).unwrap();
    let mut login = lemmy.identify(http.clone(), &found, &credentials).await.unwrap().login;
    login.details = serde_json::json!({ "patch": 20, "admin": false, "hides_nsfw": false });
    let stranger = server.add_stranger("sam");
    let [old, backdated] = ["Old", "Backdated"].map(|text| server.add_post(&stranger, None, text));
    [&old, &backdated].iter().for_each(|post| server.backdate(post, TimeDelta::days(200)));
    let (connected_at, read_to) = (clock.now() - TimeDelta::days(30), clock.now() - TimeDelta::minutes(1));
    let cursor = serde_json::json!({
        "topics": { "read_to": read_to, "top_id": 1 }, "comments": { "read_to": read_to }, "swept_at": read_to,
        "communities": {
            "2": { "connected_at": connected_at, "modlog": {}, "chores": { "waiting": [{ "review": 6 }] } },
        },
    });
    let communities = [Watched { remote: "2".into(), connected_at, ..Watched::default() }];
    let pull = Pull { cursor: &cursor, communities: &communities, known: &NothingKnown, thorough: false };
    let connector = lemmy.open(http, &login, &credentials);
    let posts = connector.pull(&pull).await.unwrap().batches.remove("2").unwrap().posts;
    let history: Vec<_> = posts.into_iter().map(|post| (post.id.0, post.history)).collect();
    assert_eq!(history, [(old, true), (backdated, false)]);
    assert_eq!(connector.changed_login().unwrap()["moderates"]["2"], "gardening");
}

#[tokio::test]
async fn a_sign_in_to_1_0_outlasts_a_week_and_an_account_without_a_password_can_paste_a_token() {
    let (lemmy, host) = start().await;
    lemmy.upgrade();
    let id = host.finish(sign_in(&host, &lemmy, "mira").await.unwrap(), "gardening").await.unwrap();
    host.clock.advance(TimeDelta::days(8));
    assert_eq!(host.sync_once(id).await.problem, None);

    host.detect_server(lemmy.address()).await.unwrap();
    host.begin_sign_in("token".into()).await.unwrap();
    assert!(answer(&host, &[("token", " ")]).await.unwrap_err().contains("paste"));
    let step = answer(&host, &[("token", &lemmy.colleague_token())]).await.unwrap();
    assert!(
        matches!(step, SignInStep::SignedIn { user, warnings, .. } if user == "colin" && warnings.is_empty())
    );
}
