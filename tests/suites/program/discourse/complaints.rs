//! The evidence for a complaint, and closing its topic, at the connector.

use super::*;
use anteroom_connectors::{AnyOrder, Failure, Progress};
use anteroom_engine::model::{AttachmentKind, Dossier};
use anteroom_engine::plan::{Act, Measure, MeasureKind};
use anteroom_tests::direct::Direct;

const THREAT: &str = "I know <where> you & \"yours\" live";

/// A reply that a member has flagged.
struct Flagged {
    direct: Direct<Discourse>,
    ada: String,
    author: String,
    post: String,
}

impl Flagged {
    async fn by(add_author: fn(&Discourse, &str) -> String) -> Self {
        let clock = TestClock::default();
        let forum = Discourse::start_in_folder(&clock, Version::New, "/forum");
        forum.lift_limits();
        let token = forum.token();
        let direct = Direct::sign_in(forum, clock, &token).await;
        let forum = &direct.server;
        let (ada, author) = (forum.add_member("ada"), add_author(forum, "jeer"));
        let post = forum.add_post(&author, Some(&forum.add_post(&ada, None, "Which kiln?")), THREAT);
        forum.flag_as_illegal(&ada, &post);
        Self { direct, ada, author, post }
    }

    async fn read(&mut self) -> Dossier {
        self.direct.dossier(&self.author).await
    }
}

#[tokio::test]
async fn a_profile_comes_with_the_card_and_only_a_bio_costs_a_call() {
    for (bio, calls) in [("", 0), ("See [my shop](https://shop.example/a)", 1)] {
        let mut case = Flagged::by(Discourse::add_newcomer).await;
        case.direct.server.write_bio(&case.author, bio);
        case.direct.server.set_website(&case.author, "https://home.example");
        let dossier = case.read().await;
        let profile = dossier.account.profile().unwrap();
        assert_eq!((profile.fields[0].value.as_str(), profile.posts), ("https://home.example", Some(1)));
        assert_eq!(profile.links.contains(&"https://shop.example/a".into()), calls == 1);
        assert_eq!((profile.bio.as_str(), profile.avatar), (["", "See my shop"][calls], None));
        assert_eq!(dossier.reports[0].category, "illegal");
        case.direct.clock.advance(TimeDelta::minutes(10));
        case.direct.pull(vec![dossier]).await;
        assert_eq!(case.direct.calls_to("/u/"), calls);
    }
}

#[tokio::test]
async fn only_the_forums_own_uploads_are_previews_whatever_a_post_claims() {
    let mut case = Flagged::by(Discourse::add_newcomer).await;
    let forum = &case.direct.server;
    forum.serve_uploads_from("https://buckets.example/ours");
    let sources = [
        format!("{}/uploads/default/original/1X/a.png", forum.address()),
        "https://buckets.example/ours/original/1X/b.png".into(),
        "https://buckets.example/theirs/original/1X/c.png".into(),
        "https://buckets.example/ours/../theirs/d.png".into(),
        "https://author.example/uploads/default/original/1X/e.png".into(),
        format!("{}/clicks/track?url=https://author.example", forum.address()),
    ];
    for source in &sources {
        forum.add_cooked(&case.post, &format!(r#"<img alt="a > b" src="{source}" data-base62-sha1="x">"#));
    }
    forum.add_cooked(&case.post, r#"<img src="/images/emoji/smile.png" class="emoji">"#);
    let post = case.read().await.posts.remove(0);
    let attachments = post.details().attachments;
    let previews = Vec::from_iter(attachments.iter().filter_map(|picture| picture.preview.clone()));
    assert_eq!(
        (attachments.len(), attachments[0].kind, &previews[..]),
        (6, AttachmentKind::Picture, &sources[..2])
    );
    assert_eq!(case.direct.powers().picture_origins, ["https://buckets.example"]);
    assert_eq!(post.media, [], "they would change its fingerprint whenever the forum resizes one");
}

#[tokio::test]
async fn a_onebox_a_quote_and_a_poll_are_kept_as_text() {
    let mut case = Flagged::by(Discourse::add_newcomer).await;
    let cooked = r#"<aside class="quote no-group" data-username="ada" data-post="1" data-topic="7">
        <div class="title"><img src="/a.png" class="avatar"> ada:</div><blockquote><p>Which kiln?</p></blockquote></aside>
        <aside class="onebox allowlistedgeneric" data-onebox-src="https://maps.example/?a=1&amp;b=2">
        <article class="onebox-body"><img src="https://maps.example/t.png" class="thumbnail">
        <h3><a href="https://maps.example/">A map</a></h3><p>Of your street</p></article></aside>
        <div class="poll"><ul><li data-poll-option-id="a1">Yes</li><li data-poll-option-id="b2">No</li></ul></div>"#;
    case.direct.server.add_cooked(&case.post, cooked);
    let details = case.read().await.posts[0].details();
    let (quote, card) = (details.quote.unwrap(), details.card.unwrap());
    assert_eq!([quote.author, quote.text], ["ada", "Which kiln?"]);
    assert_eq!(
        [card.url, card.title, card.description],
        ["https://maps.example/?a=1&b=2", "A map", "Of your street"]
    );
    assert_eq!((details.poll.join("/"), details.attachments.len()), ("Yes/No".into(), 0));
}

#[tokio::test]
async fn words_edited_away_before_the_first_poll_are_recovered_from_the_revisions_once() {
    let mut case = Flagged::by(Discourse::add_newcomer).await;
    for text in ["I know where you shop", "A small kiln should do"] {
        case.direct.clock.advance(TimeDelta::minutes(1));
        case.direct.server.edit_post(&case.post, text);
    }
    let dossier = case.read().await;
    let earlier =
        Vec::from_iter(dossier.posts[0].earlier_versions().into_iter().map(|version| version.content));
    assert_eq!(earlier, [THREAT, "I know where you shop"]);
    assert_eq!(dossier.reports[0].as_reported(&dossier.posts[0]).content, THREAT);
    case.direct.clock.advance(TimeDelta::minutes(10));
    case.direct.pull(vec![dossier]).await;
    assert_eq!(case.direct.calls_to("/revisions/"), 1);
}

#[tokio::test]
async fn a_members_other_posts_and_settled_flags_are_kept_beside_the_account() {
    let mut case = Flagged::by(Discourse::add_member).await;
    let forum = &case.direct.server;
    let other = forum.add_post(&case.author, Some(&case.post), "Fools");
    forum.colleague_resolves(&forum.add_report(&case.ada, &other, false));
    let past = case.read().await.account.background();
    assert_eq!((&past.posts[0].id.0, past.posts[0].content.as_str(), past.posts.len()), (&other, "Fools", 1));
    assert_eq!(
        (past.reports[0].upheld, past.reports[0].resolved_by.as_deref()),
        (Some(true), Some("colleague"))
    );
    assert_eq!(past.reports.len(), 1);
}

#[tokio::test]
async fn a_topic_is_closed_and_opened_once_and_a_reread_says_how_it_stands() {
    let mut case = Flagged::by(Discourse::add_newcomer).await;
    let dossier = case.read().await;
    let (direct, thread) = (&case.direct, dossier.posts[0].thread.clone());
    assert!(direct.powers().can(MeasureKind::LockThread) && direct.powers().can(MeasureKind::UnlockThread));
    let lock = Act::from(Measure::LockThread { thread });
    for (act, closed) in [(lock.clone(), true), (lock.inverse().unwrap(), false)] {
        let order = AnyOrder::new("", &act, &dossier, "");
        assert!(matches!(direct.open().reread_any(&order).await.unwrap().progress, Progress::NotDone));
        direct.server.wire().fail_once("PUT", "/status", Fault::LoseReply);
        assert!(matches!(direct.open().perform_any(&order).await, Err(Failure::Unsure(_))));
        let reading = direct.open().reread_any(&order).await.unwrap();
        assert!(matches!(reading.progress, Progress::Done(_)));
        assert_eq!(
            [reading.facts.threads[0].closed, StandIn::is_locked(&direct.server, &case.post)],
            [closed; 2]
        );
    }
}

#[tokio::test]
async fn evidence_that_gets_no_answer_troubles_no_poll_and_is_asked_for_again_an_hour_later() {
    for part in ["/revisions/", "/u/", "/basic-info"] {
        let mut case = Flagged::by(Discourse::add_member).await;
        let forum = &case.direct.server;
        forum.write_bio(&case.author, "I grow beans");
        forum.edit_post(&case.post, "Never mind");
        forum.attach_picture(&case.post, "https://store.example/a.png", "https://author.example/a.png");
        forum.wire().fail_once("GET", part, Fault::LoseReply);
        let dossier = case.read().await;
        for (minutes, calls) in [(10, 1), (60, 1), (70, 0)] {
            case.direct.clock.advance(TimeDelta::minutes(minutes));
            let stored = Dossier { posts: Vec::new(), ..dossier.clone() };
            case.direct.pull(vec![stored]).await;
            assert_eq!(case.direct.calls_to(part), calls, "{part} after {minutes} minutes");
        }
    }
}
