//! Edits that follow a report, as a case shows them.

use super::{Scene, full_case, import, written};
use anteroom_engine::model::{Post, Report, Version};
use anteroom_engine::plan::Intent;
use anteroom_tests::host::Host;
use anteroom_tests::stand_in::{Kind, TestClock};
use chrono::TimeDelta;
use serde_json::{Value, json};

const THREAT: &str = "I know where your studio is";

fn reported(content: &str) -> [Value; 2] {
    [
        json!({ "type": "post", "id": "p", "author": "ada", "created_at": "2026-03-01T10:00:00Z", "content": content }),
        json!({ "type": "report", "id": "r", "reporter": "bo", "target": "ada", "posts": ["p"],
                "created_at": "2026-03-02T10:00:00Z" }),
    ]
}

#[tokio::test]
async fn the_reported_words_outlast_any_run_of_edits_and_a_sanction() {
    for kind in [Kind::Mastodon46, Kind::GoToSocial, Kind::Lemmy] {
        let (server, scene) = Scene::start(kind).await;
        let (author, member) = (server.add_stranger("rook"), server.add_member("fern"));
        let post = server.add_post(&author, None, "A first draft");
        server.add_report(&member, &post, false);
        for edit in 0..20 {
            scene.sync().await;
            server.edit_post(&post, &if edit == 9 { THREAT.into() } else { format!("Kiln advice {edit}") });
            if edit == 9 {
                scene.host.clock.advance(TimeDelta::minutes(1));
                server.add_report(&server.add_member("wren"), &post, false);
            }
        }
        scene.sync().await;
        scene.host.act(scene.community, &author, Intent::Spam).await;
        scene.sync().await;
        let edits = scene.case(&author).await.evidence.posts.remove(0).edits;
        let threat = edits.iter().find(|edit| edit.text.contains(THREAT));
        assert!(threat.is_some_and(|edit| edit.reported), "{kind:?}: {edits:#?}");
    }
}

#[test]
fn a_long_history_that_comes_at_once_does_not_push_out_the_reported_words() {
    use super::keeping::{at, saying};
    let version = |minute| Post { edited_at: Some(at(minute)), ..saying(&format!("Words {minute}")) };
    let mut fresh = version(40);
    fresh.set_earlier_versions(&(1..40).map(|minute| Version::of(&version(minute))).collect::<Vec<_>>());
    let mut report = Report { posts: vec!["p".into()], created_at: Some(at(20)), ..Report::default() };
    assert!(report.keep_wording(&version(1), &fresh, false));
    let post = version(1).updated_by(fresh, at(50));
    assert_eq!((report.as_reported(&post).content.as_str(), post.earlier_versions().len()), ("Words 20", 12));
}

#[tokio::test]
async fn an_edit_that_claims_an_earlier_date_or_none_still_came_after_the_report() {
    for edited_at in [json!("2026-03-01T11:00:00Z"), Value::Null] {
        let host = Host::new(&TestClock::default()).await;
        import(&host, &reported(THREAT)).await;
        let mut edited = reported("Fire it slowly");
        edited[0]["edited_at"] = edited_at;
        let garden = import(&host, &edited).await;
        let edit = full_case(&host, garden, "ada").await.evidence.posts.remove(0).edits.remove(0);
        assert_eq!((edit.reported, edit.text.as_str()), (true, THREAT));
    }
}

#[tokio::test]
async fn a_difference_marks_the_words_that_changed_in_any_script() {
    for (before, after, difference) in [
        (
            "You are a stupid old fool, Tom",
            "You are a dear friend, Tom",
            "You are a [-stupid old fool-]{+dear friend+}, Tom",
        ),
        (
            "Call when you are alone in it",
            "Call when you are lucky it is",
            "Call when you are [-alone in-]{+lucky+} it{+ is+}",
        ),
        ("お前の家を燃やしてやる", "お前の窯を燃やしてやる", "お前の[-家-]{+窯+}を燃やしてやる"),
        (
            THREAT,
            "Fire a kiln slowly, is my advice",
            "[-I know where your studio is-]{+Fire a kiln slowly, is my advice+}",
        ),
        (
            r#"See <a href="https://pills.example/">my lovely pots and their glazes</a>"#,
            "See my lovely pots and their glazes",
            "See my lovely pots and their glazes[-\nhttps://pills.example/-]",
        ),
    ] {
        let host = Host::new(&TestClock::default()).await;
        import(&host, &reported(before)).await;
        let garden = import(&host, &reported(after)).await;
        assert_eq!(
            written(&full_case(&host, garden, "ada").await.evidence.posts[0].edits[0].changes),
            difference
        );
    }
}

#[tokio::test]
async fn a_case_says_when_the_reported_words_were_never_seen() {
    let host = Host::new(&TestClock::default()).await;
    let mut records = reported("Fire it slowly");
    let garden = import(&host, &records).await;
    assert_eq!(full_case(&host, garden, "ada").await.evidence.posts[0].caveat, None);
    records[0]["edited_at"] = json!("2026-03-03T10:00:00Z");
    import(&host, &records).await;
    let post = full_case(&host, garden, "ada").await.evidence.posts.remove(0);
    assert!(post.edits.is_empty() && post.caveat.unwrap().contains("edited after the report"));
}

#[tokio::test]
async fn a_profile_that_is_rewritten_after_a_report_shows_what_it_said() {
    let host = Host::new(&TestClock::default()).await;
    let with_bio = |bio: &str| {
        let account = json!({ "type": "account", "id": "ada", "profile": { "bio": bio } });
        [&[account][..], &reported("Nice beans")].concat()
    };
    import(&host, &with_bio("Potter. Ask me for pills")).await;
    import(&host, &with_bio("Potter. Ask me for tips")).await;
    let garden = import(&host, &with_bio("Potter. Ask me for glazes")).await;
    let profile = full_case(&host, garden, "ada").await.evidence.profile.unwrap();
    assert_eq!(written(&profile.changes), "Potter. Ask me for [-pills-]{+glazes+}");
}

#[tokio::test]
async fn the_reported_wording_of_a_link_post_has_its_link() {
    let host = Host::new(&TestClock::default()).await;
    let mut records = reported("Cheap pills");
    records[0]["link"] = json!("https://pills.example/?a=1&b=2");
    import(&host, &records).await;
    let garden = import(&host, &reported("Fire it slowly")).await;
    let edit = full_case(&host, garden, "ada").await.evidence.posts.remove(0).edits.remove(0);
    assert_eq!(edit.html, "Cheap pills<p>https://pills.example/?a=1&amp;b=2</p>");
}
