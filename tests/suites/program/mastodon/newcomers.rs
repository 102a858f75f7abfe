use super::*;
use anteroom_engine::model::Approval;

async fn flagged(scene: &Scene, account: &str) -> Vec<String> {
    scene.sync().await;
    let case = scene.host.case_of(scene.community, account).await.case;
    case.into_iter().flat_map(|case| case.posts).map(|post| post.0).collect()
}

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
        assert_eq!(flagged(&scene, &newcomer).await, posts, "{version:?}");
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
    assert_eq!(flagged(&scene, &newcomer).await, [post]);
}

#[tokio::test]
async fn age_is_counted_from_the_sign_up_and_not_from_the_profiles_midnight() {
    let scene = Scene::new(Version::V4_6).await;
    let newcomer = scene.server.add_newcomer("nia");
    scene.host.clock.advance(TimeDelta::days(7) - TimeDelta::seconds(1));
    let early = scene.server.add_post(&newcomer, None, "A second too soon");
    scene.host.clock.advance(TimeDelta::seconds(1));
    scene.server.add_post(&newcomer, None, "Just in time");
    assert_eq!(flagged(&scene, &newcomer).await, [early]);
}

#[tokio::test]
async fn an_established_member_needs_no_approval_and_is_not_read_again() {
    let scene = Scene::new(Version::V4_3).await;
    scene.host.set(scene.community, &["approval.enabled=true"]).await;
    scene.server.add_post(&scene.ada, None, "Back again");
    assert!(flagged(&scene, &scene.ada).await.is_empty());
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
        assert_eq!(flagged(&scene, &newcomer).await, [reply], "{version:?}");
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
        assert_eq!(flagged(&scene, &newcomer).await.len(), usize::from(stays));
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
