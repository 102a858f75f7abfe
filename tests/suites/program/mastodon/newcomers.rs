use super::*;
use anteroom_engine::model::Approval;

#[tokio::test]
async fn all_a_newcomers_posts_are_flagged_and_called_still_public() {
    for version in ALL {
        let scene = Scene::with(version, |server| server.set_page_size(2)).await;
        let (newcomer, root) =
            (scene.server.add_newcomer("nia"), scene.server.add_post(&scene.ada, None, "Hi"));
        let mut posts = Vec::new();
        for (parent, visibility) in
            [(None, "public"), (Some(root.as_str()), "public"), (None, "unlisted")].repeat(2)
        {
            posts.push(scene.server.add_post(&newcomer, parent, "Hello"));
            scene.server.set_visibility(posts.last().unwrap(), visibility);
            scene.host.clock.advance(TimeDelta::minutes(1));
            if posts.len() == 1 {
                scene.sync().await;
            }
        }
        assert_eq!(scene.flagged(&newcomer).await, posts, "{version:?}");
        let case = scene.host.case_of(scene.community, &newcomer).await.case.unwrap();
        assert!(case.held == 0 && case.why.contains("flagged and still public"));
        assert_eq!(scene.queued().await, [newcomer]);
    }
}

#[tokio::test]
async fn a_late_sync_still_finds_a_newcomer_behind_later_ones() {
    let scene = Scene::with(Version::V4_6, |server| server.set_page_size(2)).await;
    scene.sync().await;
    let newcomer = scene.server.add_newcomer("nia");
    let post = scene.server.add_post(&newcomer, None, "Hello");
    (0..4).for_each(|n| drop(scene.server.add_newcomer(&format!("later{n}"))));
    scene.host.clock.advance(TimeDelta::days(20));
    assert_eq!(scene.flagged(&newcomer).await, [post]);
}

#[tokio::test]
async fn age_is_counted_from_the_sign_up_and_not_from_the_profiles_midnight() {
    let scene = Scene::new(Version::V4_6).await;
    let newcomer = scene.server.add_newcomer("nia");
    scene.host.clock.advance(TimeDelta::days(7) - TimeDelta::seconds(1));
    let early = scene.server.add_post(&newcomer, None, "A second too soon");
    scene.host.clock.advance(TimeDelta::seconds(1));
    scene.server.add_post(&newcomer, None, "Just in time");
    assert_eq!(scene.flagged(&newcomer).await, [early]);
}

#[tokio::test]
async fn an_established_member_needs_no_approval_and_is_not_read_again() {
    let scene = Scene::new(Version::V4_3).await;
    scene.host.set(scene.community, &["approval.enabled=true"]).await;
    scene.server.add_post(&scene.ada, None, "Back again");
    assert!(scene.flagged(&scene.ada).await.is_empty());
    assert_eq!(scene.account(&scene.ada).await.approval, Approval::Approved);
    scene.server.add_post(&scene.ada, None, "And again");
    assert_eq!(scene.requests_of_a_sync().await.len(), 3);
}

#[tokio::test]
async fn a_link_edited_in_after_approval_comes_back_for_review() {
    for version in ALL {
        let scene = Scene::new(version).await;
        let (newcomer, [_, reply, _]) = scene.overtaken_newcomer().await;
        scene.act(&newcomer, Intent::Approve).await;
        scene.host.clock.advance(TimeDelta::days(20));
        scene.server.edit_post(&reply, "Buy one at https://ferns.example/buy");
        assert_eq!(scene.flagged(&newcomer).await, [reply], "{version:?}");
    }
}

#[tokio::test]
async fn a_flag_ends_with_the_post_or_the_account_but_not_with_a_block_on_the_moderator() {
    type Change = fn(&Mastodon, &str, &str);
    let changes: [(Change, bool); 3] = [
        (|server, _, post| server.delete_post(post), false),
        (|server, account, _| server.colleague_sanctions(account), false),
        (|server, account, _| server.block_moderator(account), true),
    ];
    for (change, stays) in changes {
        let scene = Scene::new(Version::V4_6).await;
        let (newcomer, [_, reply, _]) = scene.overtaken_newcomer().await;
        change(&scene.server, &newcomer, &reply);
        assert_eq!(scene.flagged(&newcomer).await.len(), usize::from(stays));
    }
}

#[tokio::test]
async fn the_catch_up_reply_is_opt_in_and_is_deleted_by_an_undo() {
    for version in ALL {
        let scene = Scene::new(version).await;
        let preset = scene.host.community_settings(scene.community).await.unwrap().policy;
        let (newcomer, [root, reply, later]) = scene.overtaken_newcomer().await;
        assert_eq!(scene.host.reading(scene.community, &root).await, format!("{root} [{reply}] {later}"));
        let decision = scene.act(&newcomer, Intent::Approve).await;
        let [notice] = &scene.server.notices()[..] else { panic!("{version:?}") };
        assert!(notice.contains(&format!("/@nia/{reply}")));
        let read = scene.host.reading(scene.community, &root).await;
        assert_eq!(read, format!("{root} {reply} {later} notice:{reply}"));
        scene.undo(decision).await;
        assert!(scene.server.notices().is_empty());

        scene.host.set_policy(scene.community, preset).await.unwrap();
        scene.act(&newcomer, Intent::Approve).await;
        assert!(scene.server.notices().is_empty());
    }
}

#[tokio::test]
async fn a_notice_never_mentions_anybody() {
    let scene = Scene::new(Version::V4_6).await;
    let (newcomer, _) = scene.overtaken_newcomer().await;
    scene.host.set(scene.community, &["messages.notice=Look, @ada : {posts}"]).await;
    scene.act(&newcomer, Intent::Approve).await;
    assert!(scene.host.stopped().await.unwrap().problem.unwrap().contains("422"));
    assert!(scene.server.notices().is_empty());
}

#[tokio::test]
async fn a_notice_goes_under_the_revealed_post_when_the_first_is_gone() {
    let scene = Scene::new(Version::V4_3).await;
    let (newcomer, [root, reply, _]) = scene.overtaken_newcomer().await;
    scene.server.delete_post(&root);
    scene.act(&newcomer, Intent::Approve).await;
    assert!(scene.server.writes()[0].starts_with(&format!("post under {reply}")));
}

#[tokio::test]
async fn a_member_who_types_the_reference_does_not_stand_in_for_the_notice() {
    let scene = Scene::new(Version::V4_6).await;
    let (newcomer, [root, ..]) = scene.overtaken_newcomer().await;
    let decision = scene.act(&newcomer, Intent::Approve).await;
    scene.server.add_post(&scene.ben, Some(&root), &scene.server.notices()[0]);
    scene.undo(decision).await;
    scene.act(&newcomer, Intent::Approve).await;
    assert_eq!(scene.server.notices().len(), 1);
}

#[tokio::test]
async fn a_case_says_that_an_applicant_has_not_confirmed_their_address() {
    for version in ALL {
        let scene = Scene::new(version).await;
        let applicant = scene.server.add_sign_up("fern", "I grow ferns").unwrap();
        scene.sync().await;
        assert!(scene.why(&applicant).await.contains("not confirmed"), "{version:?}");
        scene.server.confirm_address(&applicant);
        scene.sync().await;
        assert!(!scene.why(&applicant).await.contains("not confirmed"), "{version:?}");
    }
}

#[tokio::test]
async fn watched_newcomers_are_looked_at_in_turn_with_the_open_cases_first() {
    let scene = Scene::new(Version::V4_6).await;
    let newcomers: Vec<_> = (0..12).map(|n| scene.server.add_newcomer(&format!("new{n}"))).collect();
    let posts: Vec<_> =
        newcomers.iter().map(|newcomer| scene.server.add_post(newcomer, None, "Hello")).collect();
    scene.sync().await;
    for approved in &newcomers[..9] {
        scene.decide(approved, Intent::Approve).await;
    }
    scene.host.clock.advance(TimeDelta::hours(1));
    posts.iter().for_each(|post| scene.server.edit_post(post, "Buy one at https://ferns.example/buy"));
    for poll in 0..3 {
        scene.server.wire().take_requests();
        scene.host.clock.advance(TimeDelta::seconds(61));
        scene.host.run_due().await.unwrap();
        let paths: Vec<_> =
            scene.server.wire().take_requests().into_iter().map(|request| request.path).collect();
        let was_read = |newcomer: &String| paths.iter().any(|path| path.contains(newcomer));
        assert!(paths.len() <= 3 + 5 && (poll > 0 || newcomers[9..].iter().all(was_read)), "{paths:?}");
    }
    assert_eq!(scene.queued().await.len(), 12);
}
