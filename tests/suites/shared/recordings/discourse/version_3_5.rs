//! What a real 3.5.0.beta9 answered, played back to the connector.

use super::*;

/// Answers each route with that recording.
fn replay(cues: &[(u32, &str)]) -> Option<Replay> {
    let replay = Replay::of(&[])?;
    replay.clock.advance(time("2026-12-20T08:10:00Z") - replay.clock.now());
    for (number, route) in [(3, "GET /session/current")].iter().chain(cues) {
        replay.cue_from("discourse-3.5", *number, route);
    }
    Some(replay)
}

#[tokio::test]
async fn a_suspension_with_our_reason_and_name_is_ours() {
    let Some(replay) = replay(&[(70, "GET /admin/users/17")]) else { return };
    let sanction =
        Sanction { kind: SanctionKind::Suspend, until: Some(time("2027-01-10T00:00:00Z")), ours: true };
    let suspend = Action::Sanction { sanction, text: String::new() };
    let reading = replay.reread(&Dossier::of(Account::new("17")), &suspend).await;
    assert!(matches!(reading.progress, Progress::Done(_)));
}

#[tokio::test]
async fn a_queued_item_that_names_a_post_is_published_although_pending() {
    let Some(replay) = replay(&[(53, "GET /review")]) else { return };
    assert!(replay.pull().await.posts.iter().all(|post| post.presence != Presence::Queued));
}

#[tokio::test]
async fn neither_the_bots_like_nor_the_hidden_topic_gives_standing() {
    let silence = Action::Sanction { sanction: penalty(SanctionKind::Silence), text: String::new() };
    let Some(liked) = replay(&[(60, "GET /admin/users/21")]) else { return };
    let reading = liked.reread(&Dossier::of(Account::new("21")), &silence).await;
    assert_ne!(account(&reading.facts, "21").dealings, Some(true));

    let Some(hidden) = replay(&[(70, "GET /admin/users/17"), (59, "GET /user_actions")]) else { return };
    let reading = hidden.reread(&Dossier::of(Account::new("17")), &silence).await;
    assert_ne!(account(&reading.facts, "17").dealings, Some(true));
}

#[tokio::test]
async fn the_sign_of_the_approval_queue_is_read_at_sign_in() {
    for (number, said) in [(80, "seems to be on"), (79, "seems to be off")] {
        let Some(replay) = replay(&[(8, "GET /posts"), (number, "GET /t/18/1")]) else { return };
        assert!(replay.identity().await.warnings.iter().any(|warning| warning.contains(said)), "{said}");
    }
}

#[tokio::test]
async fn an_upload_a_profile_and_a_revision_are_read_as_the_forum_writes_them() {
    let cues = [
        (2, "GET /site/basic-info"),
        (66, "GET /u/iris"),
        (75, "GET /posts/79/revisions/2"),
        (50, "GET /review"),
    ];
    let Some(replay) = replay(&cues) else { return };
    // No flag on the post with a picture was recorded, so another's is made to name it.
    let mut post = recording("discourse-3.5", 72).unwrap()["response"].take();
    post["body"]["version"] = 2.into();
    {
        let mut answers = replay.answers.lock().unwrap();
        let queue = &mut answers.last_mut().unwrap().1["body"];
        queue["reviewables"] = json!([queue["reviewable"].take()]);
        let item = &mut queue["reviewables"][0];
        (item["post_id"], item["target_created_by_id"], item["raw"]) = (79.into(), 17.into(), Value::Null);
        post["body"] = json!({ "latest_posts": [post["body"].take()] });
        answers.push(("GET /posts".into(), post));
    }
    let Dossier { account, posts, .. } = replay.dossier("17").await;
    let (profile, pictures) = (account.profile().unwrap(), posts[0].details().attachments);
    assert_eq!(profile.bio, "I grow dahlias. See my shop for tubers.");
    assert!(
        profile.links.contains(&"https://dahlias.example/shop".into()) && profile.fields[1].value == "Plot 9"
    );
    assert_eq!(
        profile.avatar,
        Some(format!("{}/user_avatar/forum.example/iris/144/5_2.png", replay.wire.origin()))
    );
    assert!(
        pictures.len() == 1 && pictures[0].preview.as_ref().unwrap().contains("/uploads/default/original/")
    );
    assert_eq!(
        posts[0].earlier_versions()[0].content,
        "Dahlia tubers keep best in dry sand, somewhere free of frost."
    );
}
