//! What a federating Mastodon 4.6.5 answered, played back to the connector.

use super::*;
use anteroom_engine::model::{AccountSign, PostSign};

const FOLDER: &str = "mastodon-4.6";

/// Signed in, at the time of the recordings.
fn playback(numbers: &[u32]) -> Option<Playback> {
    let server = Playback::start(FOLDER, numbers)?;
    server.cued.lock().unwrap().extend([1, 3].map(|number| recording("mastodon", number).unwrap()));
    server.cue(&[3, 8, 9]);
    let then: anteroom_engine::model::Time = "2026-12-20T08:00:00Z".parse().unwrap();
    server.clock.advance(then - server.clock.now());
    let unblocked = json!({ "status": 200, "body": [{ "blocked_by": false }] });
    let asked = json!({ "method": "GET", "path": "/api/v1/accounts/relationships" });
    server.cued.lock().unwrap().push(json!({ "request": asked, "response": unblocked }));
    Some(server)
}

impl Playback {
    /// Changes the answer that was cued last.
    fn amend(&self, change: impl FnOnce(&mut Value)) {
        change(&mut self.cued.lock().unwrap().last_mut().unwrap()["response"]["body"]);
    }

    /// The account that the only report is on.
    async fn reported(&self) -> Account {
        let batch = self.pull(Vec::new()).await;
        dossier(&batch, &batch.reports[0].target.0).account
    }
}

#[tokio::test]
async fn the_dimension_proves_a_spammer_unfollowed_and_counts_the_potters_follower() {
    let Some(server) = playback(&[5]) else { return };
    let spammer = server.reported().await;
    assert_eq!((spammer.followers, spammer.dealings), (Followers::Count(0), Some(false)));
    server.cue(&[21]);
    assert_eq!(server.reported().await.followers, Followers::Count(1));
}

#[tokio::test]
async fn a_reply_that_a_mute_hides_is_not_taken_for_none() {
    let Some(server) = playback(&[10]) else { return };
    server.cue(&[5]);
    // No report on that account was recorded, so another's is made to name it and its adverts.
    let posts = recording(FOLDER, 10).unwrap()["response"]["body"].as_array().unwrap().clone();
    server.amend(|list| {
        list[0]["target_account"]["id"] = posts[0]["account"]["id"].clone();
        list[0]["statuses"] = posts[1..].into();
    });
    for (context, dealings) in [(11, None), (12, Some(true))] {
        server.cue(&[context]);
        assert_eq!(server.reported().await.dealings, dealings);
    }
}

#[tokio::test]
async fn an_answered_picture_is_no_copy_of_the_reported_ones() {
    let Some(server) = playback(&[13, 14]) else { return };
    let answered = "117817427548181542";
    server.cue_at(12, "GET", &format!("/api/v1/statuses/{answered}/context"));
    server.amend(|context| context["descendants"][0]["in_reply_to_id"] = answered.into());
    assert_eq!(server.reported().await.dealings, Some(true));
}

#[tokio::test]
async fn a_server_suspension_is_named_as_far_as_the_block_list_can_be_read() {
    let Some(server) = playback(&[41, 42, 54]) else { return };
    let account = server.reported().await;
    assert!(account.suspended_at_home && account.has(AccountSign::ServerMayBeBlocked));
    server.cue_at(53, "GET", "/api/v1/admin/domain_blocks");
    server.amend(|block| *block = json!([block]));
    let account = server.reported().await;
    assert!(!account.suspended_at_home && account.has(AccountSign::ServerBlocked));
}

#[tokio::test]
async fn applicants_are_known_not_to_have_confirmed_their_addresses() {
    let Some(server) = playback(&[35]) else { return };
    let accounts = server.pull(Vec::new()).await.accounts;
    assert!(
        accounts.len() == 3 && accounts.iter().all(|account| account.has(AccountSign::AddressUnconfirmed))
    );
}

#[tokio::test]
async fn a_direct_message_is_known_as_one() {
    let Some(server) = playback(&[15]) else { return };
    let posts = server.pull(Vec::new()).await.posts;
    let direct: Vec<_> =
        posts.iter().filter(|post| post.has(PostSign::DirectMessage)).map(|post| &post.id.0).collect();
    assert_eq!(direct, ["117817427687086819"]);
}

#[tokio::test]
async fn a_spammers_profile_is_kept_and_the_blank_one_of_its_suspension_replaces_nothing() {
    let Some(server) = playback(&[5]) else { return };
    let before = server.reported().await;
    let profile = before.profile().unwrap();
    assert!(profile.bot && profile.bio.starts_with("Recover lost coins") && profile.avatar.is_none());
    assert_eq!((profile.fields[0].name.as_str(), profile.links.len()), ("Support", 2));
    server.cue(&[5]);
    server
        .amend(|list| list[0]["target_account"] = recording(FOLDER, 30).unwrap()["response"]["body"].take());
    let batch = server.pull(vec![Dossier::of(before.clone())]).await;
    let kept = before.updated_by(dossier(&batch, &before.id.0).account).profile().unwrap();
    assert!(kept.blanked && kept.bot && kept.bio == profile.bio);
}

#[tokio::test]
async fn the_threat_that_became_advice_about_kilns_is_read_from_its_history() {
    let Some(server) = playback(&[17, 18]) else { return };
    server.cue_at(16, "GET", "/api/v1/admin/reports");
    server.amend(|report| *report = json!([report]));
    let batch = server.pull(Vec::new()).await;
    let edited = post(&batch, "117817427622545277");
    assert!(edited.content.contains("A small electric one") && edited.earlier_versions().len() == 1);
    assert!(batch.reports[0].as_reported(edited).content.contains("I know where your shed is"));
}

#[tokio::test]
async fn a_quote_post_has_the_quoted_words_and_not_the_link_to_them() {
    let Some(server) = playback(&[21]) else { return };
    let batch = server.pull(Vec::new()).await;
    let quoting = post(&batch, "117817443620450878");
    let quote = quoting.details().quote.unwrap();
    assert_eq!(
        [&quoting.content, &quote.author, &quote.text],
        ["<p>Nice!</p>", "dev", "Our studio opens on Sunday."]
    );
}

#[tokio::test]
async fn a_quote_paragraph_with_words_or_another_link_in_it_stays_in_the_post() {
    for (real, forged) in
        [("RE: ", "RE: you will regret this "), ("href=\"https://social.home", "href=\"https://coins")]
    {
        let Some(server) = playback(&[]) else { return };
        server.cue(&[21]);
        server.amend(|list| {
            let content = &mut list[0]["statuses"][0]["content"];
            *content = content.as_str().unwrap().replacen(real, forged, 1).into();
        });
        assert!(post(&server.pull(Vec::new()).await, "117817443620450878").content.contains(forged));
    }
}

#[tokio::test]
async fn a_remote_pictures_preview_is_the_servers_copy_and_its_original_is_not_kept() {
    let Some(server) = playback(&[13]) else { return };
    let batch = server.pull(Vec::new()).await;
    let preview = post(&batch, "117817427539735984").details().attachments.remove(0).preview.unwrap();
    assert!(preview.starts_with("https://social.home.example/") && preview.contains("/small/"));
    assert!(!format!("{batch:?}").contains("far.example/system"));
}
