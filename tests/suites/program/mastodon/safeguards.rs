use super::*;
use anteroom_engine::model::Followers;

/// What is found out about a reported account on a large server, after `prepare`.
async fn looked_up(version: Version, prepare: impl AsyncFnOnce(&Scene, &str)) -> (Followers, Option<bool>) {
    looked_up_in(Scene::new(version).await, prepare).await
}

/// The same for a role without View Dashboard, which has only the lists to go by.
async fn listed(version: Version, prepare: impl AsyncFnOnce(&Scene, &str)) -> (Followers, Option<bool>) {
    let role = if version == Version::GoToSocial { 0x1 } else { 0x10 | 0x400 };
    looked_up_in(Scene::with(version, |server| server.set_permissions(role)).await, prepare).await
}

async fn looked_up_in(scene: Scene, prepare: impl AsyncFnOnce(&Scene, &str)) -> (Followers, Option<bool>) {
    let account = scene.on_a_large_server("sam");
    prepare(&scene, &account).await;
    scene.spam_from(&account);
    scene.sync().await;
    let account = scene.account(&account).await;
    (account.followers, account.dealings)
}

#[tokio::test]
async fn only_mastodons_own_count_proves_that_nobody_follows() {
    let without_dashboard = Scene::with(Version::V4_6, |server| server.set_permissions(0x10 | 0x400)).await;
    let scenes = [Scene::new(Version::V4_3).await, without_dashboard, Scene::new(Version::GoToSocial).await];
    for (scene, followers) in
        scenes.iter().zip([Followers::Count(0), Followers::NoneSeen, Followers::NoneSeen])
    {
        let (spammer, _) = scene.spammer().await;
        let account = scene.account(&spammer).await;
        assert_eq!((account.followers, account.dealings), (followers, Some(false)));
    }
}

#[tokio::test]
async fn a_count_for_a_server_that_mastodon_does_not_recognise_proves_nothing() {
    let zeros = ["instance_accounts", "instance_follows", "instance_followers"]
        .map(|key| serde_json::json!({ "key": key, "total": "0" }));
    let found = looked_up(Version::V4_6, async |scene, account| {
        scene.server.follow(&scene.ben, account);
        scene.server.wire().fail_once("POST", "measures", Fault::Instead(Response::json(200, zeros.into())));
    });
    assert_eq!(found.await.0, Followers::Count(1));
}

#[tokio::test]
async fn an_empty_list_of_followers_is_none_seen_at_best() {
    assert_eq!(listed(Version::V4_6, async |_, _| {}).await.0, Followers::NoneSeen);
    for hide in [Mastodon::hide_followers, Mastodon::block_moderator] {
        let found = listed(Version::V4_6, async |scene, account| {
            scene.server.follow(&scene.ben, account);
            hide(&scene.server, account);
        });
        assert_eq!(found.await.0, Followers::Unknown);
    }
}

#[tokio::test]
async fn a_member_is_found_on_a_later_page_of_followers() {
    for version in ALL {
        let found = listed(version, async |scene, account| {
            scene.server.set_page_size(2);
            scene.server.follow(&scene.ben, account);
            (0..5).for_each(|n| scene.server.follow(&scene.server.add_stranger(&format!("far{n}")), account));
        });
        assert_eq!(found.await.0, Followers::Count(1), "{version:?}");
    }
}

#[tokio::test]
async fn following_a_member_or_being_answered_by_one_is_dealings() {
    let follows = looked_up(Version::V4_6, async |scene, account| scene.server.follow(account, &scene.ben));
    assert_eq!(follows.await.1, Some(true));
    for (words, dealings) in [("A hart's tongue, I think", true), (ADVERT, false)] {
        let answered = looked_up(Version::V4_6, async |scene, account| {
            let question = scene.server.add_post(&scene.ada, None, "Which fern is this?");
            let reply = scene.server.add_post(account, Some(&question), words);
            scene.server.add_post(&scene.ada, Some(&reply), "Well, well");
        });
        assert_eq!(answered.await.1, Some(dealings), "{words}");
    }
}

#[tokio::test]
async fn a_long_or_a_reported_past_leaves_dealings_in_doubt() {
    let long_known = looked_up(Version::V4_3, async |scene, _| scene.host.clock.advance(TimeDelta::days(31)));
    assert_eq!(long_known.await.1, None);
    let reported = looked_up(Version::V4_3, async |scene, account| {
        let earlier = scene.server.add_report(&scene.ada, &scene.server.add_post(account, None, "Hi"), true);
        scene.server.colleague_resolves(&earlier);
    });
    assert_eq!(reported.await.1, None);
}

#[tokio::test]
async fn a_lookup_that_fails_leaves_that_account_unknown_and_the_autopilot_running() {
    let scene = Scene::new(Version::V4_6).await;
    scene.host.set(scene.community, &AUTOPILOT).await;
    let unlucky = scene.on_a_large_server("sam");
    scene.spam_from(&unlucky);
    let path = format!("{unlucky}/statuses");
    scene.server.wire().set_faults(move |r| r.path.ends_with(&path).then(|| Fault::Instead(web_page(500))));
    let (spammer, _) = scene.spammer().await;
    assert_eq!(scene.server.writes(), [format!("suspend {spammer}")]);
    assert_eq!(scene.outcome(&unlucky).await, Outcome::Review);
    scene.server.wire().clear_faults();
    scene.sync().await;
    assert!(scene.server.is_sanctioned(&unlucky));
}

#[tokio::test]
async fn a_follow_made_since_the_poll_stops_the_autopilot_despite_the_cached_count() {
    let scene = Scene::new(Version::V4_6).await;
    let (spammer, _) = scene.spammer().await;
    assert_eq!(scene.outcome(&spammer).await, Outcome::Suspend);
    scene.server.follow(&scene.ben, &spammer);
    scene.host.set(scene.community, &AUTOPILOT).await;
    scene.sync().await;
    assert!(scene.server.writes().is_empty());
    assert_eq!(scene.outcome(&spammer).await, Outcome::Protected);
}

#[tokio::test]
async fn an_account_suspended_at_home_has_its_reports_closed_and_is_not_suspended_again() {
    let scene = Scene::new(Version::V4_3).await;
    let (spammer, reports) = scene.spammer().await;
    scene.server.suspend_at_home(&spammer);
    scene.sync().await;
    assert_eq!(scene.outcome(&spammer).await, Outcome::CleanUp);
    scene.host.set(scene.community, &AUTOPILOT).await;
    scene.sync().await;
    let mut writes = scene.server.writes();
    writes.sort();
    assert_eq!(writes, reports.map(|report| format!("resolve {report}")));
    let account = scene.account(&spammer).await;
    assert!(account.suspended_at_home && account.sanctions.is_empty());
}

#[tokio::test]
async fn our_own_suspension_is_not_put_down_to_the_home_server_when_a_report_is_reopened() {
    let scene = Scene::new(Version::V4_6).await;
    let (spammer, [report, _]) = scene.spammer().await;
    let decision = scene.act(&spammer, Intent::Spam).await;
    scene.server.colleague_reopens(&report);
    scene.sync().await;
    let account = scene.account(&spammer).await;
    assert!(!account.suspended_at_home && account.sanctions[0].ours);
    scene.undo(decision).await;
    assert!(!scene.server.is_sanctioned(&spammer));
}

#[tokio::test]
async fn the_autopilot_never_acts_on_gotosocial() {
    let scene = Scene::new(Version::GoToSocial).await;
    scene.host.set(scene.community, &AUTOPILOT).await;
    scene.host.set(scene.community, &["reports.phrases=[\"double your coins\"]"]).await;
    let (spammer, _) = scene.spammer().await;
    assert_eq!(scene.outcome(&spammer).await, Outcome::Suspend);
    assert!(scene.server.writes().is_empty());
}

#[tokio::test]
async fn members_cannot_be_left_unprotected() {
    let scene = Scene::new(Version::V4_6).await;
    let change =
        |policy: anteroom_engine::policy::Policy| Ok(policy.with_setting("reports.protect_local=false")?);
    assert!(scene.host.change_policy(scene.community, change).await.is_err());
}

#[tokio::test]
async fn a_list_of_follows_that_is_kept_from_us_leaves_dealings_unknown() {
    for hide in [Mastodon::hide_followers, Mastodon::block_moderator] {
        let scene = Scene::new(Version::V4_6).await;
        let account = scene.server.add_remote("sam", "small.example", TimeDelta::zero());
        scene.server.follow(&account, &scene.ben);
        hide(&scene.server, &account);
        scene.spam_from(&account);
        scene.sync().await;
        let account = scene.account(&account).await;
        assert_eq!((account.followers, account.dealings), (Followers::Count(0), None));
    }
}

#[tokio::test]
async fn a_picture_without_words_is_a_copy_only_of_the_same_picture() {
    const ADVERT: &str = "LEHV6nWB2yk8pyo0adR*.7kCMdnj";
    for (picture, dealings) in [("L6PZfSi_.AyE_3t7t7R**0o#DgR4", true), (ADVERT, false)] {
        let scene = Scene::new(Version::V4_6).await;
        let account = scene.server.add_stranger("sam");
        let [reported, answered] = [ADVERT, picture].map(|picture| {
            let post = scene.server.add_post(&account, None, "");
            scene.server.attach_picture(&post, picture);
            post
        });
        scene.server.add_post(&scene.ben, Some(&answered), "Well, well");
        scene.server.add_report(&scene.ada, &reported, true);
        scene.sync().await;
        assert_eq!(scene.account(&account).await.dealings, Some(dealings));
    }
}

#[tokio::test]
async fn every_gap_in_its_posts_or_their_replies_leaves_dealings_unknown() {
    type Gap = fn(&Scene, &str);
    let gaps: [(&str, Version, Gap); 6] = [
        ("muted", Version::V4_6, |scene, _| scene.server.moderator_mutes(&scene.ben)),
        ("limited", Version::V4_3, |scene, _| scene.server.colleague_limits(&scene.ben)),
        ("blocked", Version::V4_6, |scene, account| scene.server.block_moderator(account)),
        ("filtered", Version::GoToSocial, |scene, _| scene.server.moderator_hides("glaze")),
        ("no thread", Version::V4_6, |scene, _| {
            let gone = Response::json(404, serde_json::json!({ "error": "Nicht gefunden" }));
            scene.server.wire().fail_once("GET", "/context", Fault::Instead(gone));
        }),
        ("buried", Version::V4_6, |scene, account| {
            (0..200).for_each(|_| drop(scene.server.add_post(account, None, ADVERT)));
        }),
    ];
    for (name, version, gap) in gaps {
        let scene = Scene::new(version).await;
        let account = scene.server.add_stranger("sam");
        let question = scene.server.add_post(&account, None, "Which glaze suits stoneware?");
        scene.server.add_post(&scene.ben, Some(&question), "Celadon");
        gap(&scene, &account);
        scene.spam_from(&account);
        scene.sync().await;
        assert_eq!(scene.account(&account).await.dealings, None, "{name}");
    }
}
