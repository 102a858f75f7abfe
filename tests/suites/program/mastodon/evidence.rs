//! What the connector keeps of a profile, a post and a report.

use super::*;
use anteroom_engine::model::{AttachmentKind, Dossier, HouseRule, ReportSign};
use anteroom_tests::direct::dossier_in;
use anteroom_tests::stand_in::mastodon::{IP_ADDRESS, MAIL_DOMAIN};
use std::ops::{Deref, DerefMut};

const THREAT: &str = "I know where you live";

/// A stranger's post that a member has reported.
struct Reported {
    direct: Direct,
    ada: String,
    author: String,
    post: String,
    report: String,
}

impl Deref for Reported {
    type Target = Direct;

    fn deref(&self) -> &Direct {
        &self.direct
    }
}

impl DerefMut for Reported {
    fn deref_mut(&mut self) -> &mut Direct {
        &mut self.direct
    }
}

impl Reported {
    async fn on(version: Version) -> Self {
        let direct = signed_in(version, Mastodon::token).await;
        let (ada, author) = (direct.server.add_member("ada"), direct.server.add_stranger("jeer"));
        let post = direct.server.add_post(&author, None, THREAT);
        let report = direct.server.add_report(&ada, &post, false);
        Self { direct, ada, author, post, report }
    }

    async fn read(&mut self) -> Dossier {
        self.direct.dossier(&self.author).await
    }

    async fn preview_of(&mut self, copy: &str, original: &str) -> Option<String> {
        StandIn::attach_picture(&self.server, &self.post, copy, original);
        self.read().await.posts[0].details().attachments.remove(0).preview
    }
}

#[tokio::test]
async fn a_profile_is_kept_as_text_and_outlives_a_suspension() {
    for version in ALL {
        let mut case = Reported::on(version).await;
        case.server.write_bio(&case.author, "Coins & <b>more</b>");
        case.server.add_profile_field(
            &case.author,
            "Shop",
            r#"<a href="https://coins.example/buy">here</a>"#,
        );
        let before = case.read().await;
        let profile = before.account.profile().unwrap();
        assert_eq!((profile.bio.as_str(), profile.fields[0].value.as_str()), ("Coins & <b>more</b>", "here"));
        assert_eq!(profile.links, ["https://coins.example/buy"]);
        assert_eq!((profile.posts, profile.followers, &profile.avatar), (Some(1), Some(4000), &None));

        case.server.colleague_sanctions(&case.author);
        let fresh = dossier_in(case.pull(vec![before.clone()]).await, &case.author).account;
        let kept = before.account.updated_by(fresh).profile().unwrap();
        assert!(kept.blanked && kept.bio == profile.bio, "{version:?}");
    }
}

#[tokio::test]
async fn applicants_and_newcomers_who_post_have_profiles_and_other_members_none() {
    let mut direct = signed_in(Version::V4_6, Mastodon::token).await;
    let server = &direct.server;
    let accounts =
        [server.add_sign_up("fern", "Hi").unwrap(), server.add_newcomer("nia"), server.add_newcomer("quiet")];
    accounts.iter().for_each(|account| assert!(server.write_bio(account, "I grow ferns")));
    server.add_post(&accounts[1], None, "Hello");
    let batch = direct.pull(Vec::new()).await;
    assert_eq!(
        accounts.map(|id| dossier_in(batch.clone(), &id).account.profile().is_some()),
        [true, true, false]
    );
    assert!([MAIL_DOMAIN, IP_ADDRESS].iter().all(|private| !format!("{batch:?}").contains(private)));
}

#[tokio::test]
async fn what_a_post_and_its_report_carry_is_kept_and_a_late_card_is_no_edit() {
    let mut case = Reported::on(Version::V4_6).await;
    case.server.set_content_warning(&case.post, "Rude");
    case.server.add_poll(&case.post, &["Yes", "No"]);
    case.server.cite_rule(&case.report, "1");
    case.server.forward(&case.report);
    let before = case.read().await.posts.remove(0);
    case.server.add_card(&case.post, "https://maps.example/", "A map");
    let Dossier { posts, reports, .. } = case.read().await;
    let details = posts[0].details();
    assert_eq!((details.content_warning.as_deref(), details.sensitive), (Some("Rude"), true));
    assert_eq!((details.poll.join("/"), details.card.unwrap().title), ("Yes/No".into(), "A map".into()));
    assert_eq!(posts[0].fingerprint(), before.fingerprint());
    assert_eq!(reports[0].cited_rules(), [HouseRule::new("1", "Be civil")]);
    assert!(reports[0].has(ReportSign::Forwarded));
}

#[tokio::test]
async fn words_edited_away_before_the_first_poll_are_recovered_with_one_call_for_each_edit() {
    for version in ALL {
        let mut case = Reported::on(version).await;
        for text in ["I know where you shop", "A small kiln should do"] {
            case.clock.advance(TimeDelta::minutes(1));
            case.server.edit_post(&case.post, text);
        }
        let dossier = case.read().await;
        assert_eq!(dossier.posts[0].earlier_versions().len(), 2, "{version:?}");
        assert!(dossier.reports[0].as_reported(&dossier.posts[0]).content.contains(THREAT), "{version:?}");
        case.pull(vec![dossier.clone()]).await;
        assert_eq!(case.calls_to("/history"), 1);
        case.clock.advance(TimeDelta::minutes(1));
        case.server.edit_post(&case.post, "Or a large one");
        case.pull(vec![dossier]).await;
        assert_eq!(case.calls_to("/history"), 1);
    }
}

#[tokio::test]
async fn a_history_that_is_withheld_or_fails_troubles_no_poll_and_is_not_asked_for_at_once_again() {
    for fails in [false, true] {
        let mut case = Reported::on(Version::V4_6).await;
        case.server.edit_post(&case.post, "Never mind");
        match fails {
            true => case.server.wire().fail_once("GET", "/history", Fault::LoseReply),
            false => case.server.set_visibility(&case.post, "direct"),
        }
        let dossier = case.read().await;
        case.pull(vec![dossier.clone()]).await;
        assert_eq!(case.calls_to("/history"), 1);
        case.clock.advance(TimeDelta::hours(1));
        case.pull(vec![dossier]).await;
        assert_eq!(case.calls_to("/history"), usize::from(fails));
    }
}

#[tokio::test]
async fn a_quote_is_shown_apart_from_its_authors_words_whatever_becomes_of_it() {
    let mut case = Reported::on(Version::V4_6).await;
    let quoted = case.server.add_post(&case.ada, None, "Our studio opens on Sunday");
    case.server.quote(&case.post, &quoted);
    let post = case.read().await.posts.remove(0);
    let quote = post.details().quote.unwrap();
    assert_eq!((quote.author.as_str(), quote.text.as_str()), ("ada", "Our studio opens on Sunday"));
    assert_eq!(post.content, format!("<p>{THREAT}</p>"));

    case.server.delete_post(&quoted);
    let later = case.read().await.posts.remove(0);
    let gone = later.details().quote.unwrap();
    assert!(gone.withheld.unwrap().contains("deleted") && gone.url == quote.url);
    assert_eq!(later.content, post.content);

    case.clock.advance(TimeDelta::minutes(1));
    case.server.edit_post(&case.post, "Never mind");
    assert_eq!(case.read().await.posts[0].earlier_versions()[0].content, post.content);
}

#[tokio::test]
async fn a_quote_post_that_an_earlier_release_stored_is_not_taken_for_edited() {
    let mut case = Reported::on(Version::V4_6).await;
    case.server.quote(&case.post, &case.server.add_post(&case.ada, None, "Hello"));
    let mut stored = case.read().await;
    let link = stored.posts[0].details().quote.unwrap().url.unwrap();
    stored.posts[0].handles.clear();
    stored.posts[0].content = format!(
        r#"<p class="quote-inline">RE: <a href="{link}" rel="nofollow"><span class="ellipsis">{link}</span></a></p><p>{THREAT}</p>"#
    );
    let fresh = dossier_in(case.pull(vec![stored.clone()]).await, &case.author).posts.remove(0);
    assert!(fresh.fingerprint() == stored.posts[0].fingerprint() && fresh.details().quote.is_some());
}

#[tokio::test]
async fn the_servers_media_host_is_learnt_and_an_authors_never() {
    let mut case = Reported::on(Version::V4_6).await;
    let original = "https://files.elsewhere.example/a.png";
    for theirs in [
        original,
        "https://files.elsewhere.example/small.png",
        "https://strangers.example/a.png",
        "https://media.strangers.example/a.png",
        "http://plain.example/a.png",
        "https://name:word@media.example/a.png",
    ] {
        assert_eq!(case.preview_of(theirs, original).await, None, "{theirs}");
    }
    assert_eq!(case.powers().picture_origins, [""; 0]);

    let (own, copy) = (format!("{}/a.png", case.server.address()), "https://media.example/small/a.png");
    assert_eq!(case.preview_of(&own, original).await, Some(own));
    assert_eq!(case.preview_of(copy, original).await.as_deref(), Some(copy));
    assert_eq!(
        case.preview_of(copy, copy).await.as_deref(),
        Some(copy),
        "naming it as the original hides nothing"
    );
    case.server.set_avatar(&case.author, "https://faces.example/jeer.png");
    let dossier = case.read().await;
    assert_eq!(dossier.account.profile().unwrap().avatar.as_deref(), Some("https://faces.example/jeer.png"));
    assert_eq!(dossier.posts[0].details().attachments[0].kind, AttachmentKind::Picture);
    assert_eq!(case.powers().picture_origins, ["https://media.example", "https://faces.example"]);

    for number in 0..10 {
        case.preview_of(&format!("https://m{number}.example/a.png"), original).await;
    }
    assert_eq!(case.powers().picture_origins.len(), 8);
}

#[tokio::test]
async fn other_posts_and_earlier_reports_are_kept_beside_the_account_and_read_once() {
    for local in [true, false] {
        let mut direct = signed_in(Version::V4_6, Mastodon::token).await;
        let server = &direct.server;
        let ada = server.add_member("ada");
        let author = if local { server.add_member("ben") } else { server.add_stranger("ben") };
        let posts =
            ["An old insult", "A fern", "A new insult"].map(|text| server.add_post(&author, None, text));
        server.colleague_resolves(&server.add_report(&ada, &posts[0], false));
        server.add_report(&ada, &posts[2], false);
        direct.clock.advance(TimeDelta::days(2));
        let dossier = direct.dossier(&author).await;
        let past = dossier.account.background();
        assert_eq!([&past.posts[0].id.0, &past.posts[1].id.0], [&posts[1], &posts[0]]);
        assert_eq!(past.reports[0].resolved_by.as_deref(), Some("colleague"));
        assert_eq!(dossier.reports.len(), 1);
        direct.server.wire().take_requests();
        direct.pull(vec![dossier]).await;
        assert_eq!(direct.calls_to(&format!("{author}/statuses")), 0);
    }
}

#[tokio::test]
async fn reading_a_members_past_does_not_approve_them() {
    let scene = Scene::new(Version::V4_6).await;
    scene.server.add_report(
        &scene.ada,
        &scene.server.add_backdated_post(&scene.ben, "Fools", TimeDelta::days(2)),
        false,
    );
    scene.server.wire().take_requests();
    scene.sync().await;
    let past = format!("{}/statuses", scene.ben);
    assert!(scene.server.wire().take_requests().iter().any(|request| request.path.ends_with(&past)));
    assert_eq!(scene.account(&scene.ben).await.approval, anteroom_engine::model::Approval::Unapproved);
}
