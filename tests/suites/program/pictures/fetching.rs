//! Whom Anteroom asks for a picture, with what, and within which limits.

use super::{picture, posted};
use crate::evidence::{Scene, full_case};
use anteroom_connectors::pictures::{PictureError, PictureHosts};
use anteroom_desk::pictures::PicturePlace;
use anteroom_desk::{ErrorCode, QueueQuery};
use anteroom_engine::plan::Intent;
use anteroom_tests::host::Host;
use anteroom_tests::stand_in::mastodon::{Mastodon, Version};
use anteroom_tests::stand_in::{Fault, Kind, Request, TestClock, media};
use serde_json::json;
use std::time::Duration;
use url::Url;

/// Every picture of a case, in turn.
async fn show_all(scene: &Scene, account: &str) -> Vec<Result<String, String>> {
    let evidence = scene.case(account).await.evidence;
    let in_posts = evidence.posts.iter().flat_map(|post| {
        (0..post.pictures.len() as u32).map(|index| PicturePlace::Post { post: post.post.clone(), index })
    });
    let avatar = evidence.profile.iter().filter(|profile| profile.has_avatar).map(|_| PicturePlace::Avatar);
    let mut shown = Vec::new();
    for place in in_posts.chain(avatar) {
        shown.push(picture(scene, account, place).await);
    }
    shown
}

fn assert_anonymous(requests: &[Request]) {
    assert!(!requests.is_empty());
    for request in requests {
        let mut names: Vec<&str> = request.headers.keys().map(|name| name.as_str()).collect();
        names.sort_unstable();
        assert_eq!(names, ["accept", "host", "user-agent"], "{}", request.path);
        assert!(request.query.iter().all(|(name, _)| name == "to"));
    }
}

#[tokio::test]
async fn no_request_reaches_an_authors_host_and_no_token_a_media_host() {
    for kind in [Kind::Mastodon43, Kind::Mastodon46, Kind::GoToSocial, Kind::Lemmy, Kind::NewDiscourse] {
        let (server, scene) = Scene::start(kind).await;
        let (store, theirs) = (media::host(&scene.host.clock), media::host(&scene.host.clock));
        media::serve_on(server.wire());
        let home = if matches!(kind, Kind::Lemmy | Kind::GoToSocial) { server.wire() } else { &store };
        let original = format!("{}/media/original.png", theirs.origin());
        scene.host.keep_pictures(scene.community, true).await.unwrap();
        let copied = posted(&*server, "copied", &format!("{}/media/small.png", home.origin()), &original);
        let moved = posted(&*server, "moved", &media::redirect(home, &original), &original);
        scene.sync().await;

        let shown = show_all(&scene, &copied.account).await;
        assert!(
            shown[0].as_ref().is_ok_and(|data| data.starts_with("data:image/jpeg;base64,")),
            "{kind:?}: {shown:?}"
        );
        let refused = show_all(&scene, &moved.account).await.remove(0).unwrap_err();
        // Discourse's connector does not take such an address for an upload in the first place.
        let why = if kind == Kind::NewDiscourse { "has no copy" } else { "not on your server" };
        assert!(refused.contains(why), "{kind:?}: {refused}");
        assert_eq!(theirs.take_requests().len(), 0, "{kind:?}");
        let mut requests = home.take_requests();
        requests.retain(|request| request.path.starts_with("/media/"));
        assert_anonymous(&requests);
    }
}

#[tokio::test]
async fn a_picture_in_markdown_is_fetched_only_from_the_server_itself() {
    let (server, scene) = Scene::start(Kind::Lemmy).await;
    let theirs = media::host(&scene.host.clock);
    media::serve_on(server.wire());
    scene.host.keep_pictures(scene.community, true).await.unwrap();
    let (own, pixel) = (server.wire().origin(), format!("{}/media/pixel.png", theirs.origin()));
    let addresses = [
        format!("{own}/media/small.png"),
        pixel.clone(),
        pixel.replace("http:", ""),
        pixel.replace("//", &format!("//{}@", own.trim_start_matches("http://"))),
        media::redirect(server.wire(), &pixel),
        format!("{}/media/small.png", own.replace("//", "//name:word@")),
    ];
    let (author, member) = (server.add_stranger("rook"), server.add_member("fern"));
    let text: String = addresses.iter().map(|address| format!("![]({address}) ")).collect();
    let topic = server.add_post(&member, None, "Show your pots");
    server.add_report(&member, &server.add_post(&author, Some(&topic), &text), true);
    scene.sync().await;
    let shown: Vec<bool> = show_all(&scene, &author).await.iter().map(Result::is_ok).collect();
    assert_eq!(shown, [true, false, false, false, false, false]);
    assert_eq!(theirs.take_requests().len(), 0);
}

#[tokio::test]
async fn an_avatar_comes_from_the_media_host_and_is_followed_nowhere_else() {
    let clock = TestClock::default();
    let (server, store, theirs) =
        (Mastodon::start(&clock, Version::V4_6), media::host(&clock), media::host(&clock));
    let scene = Scene::on(&clock, &server).await;
    scene.host.keep_pictures(scene.community, true).await.unwrap();
    let (copy, original) =
        (format!("{}/media/small.png", store.origin()), format!("{}/face.png", theirs.origin()));
    let [plain, moved] = ["plain", "moved"].map(|name| posted(&server, name, &copy, &original).account);
    server.set_avatar(&plain, &format!("{}/media/small-face.png", store.origin()));
    server.set_avatar(&moved, &media::redirect(&store, &original));
    scene.sync().await;
    assert!(picture(&scene, &plain, PicturePlace::Avatar).await.is_ok());
    assert!(picture(&scene, &moved, PicturePlace::Avatar).await.unwrap_err().contains("not on your server"));
    assert_eq!(theirs.take_requests().len(), 0);
    assert_anonymous(&store.take_requests());
}

#[test]
fn only_https_on_a_named_host_is_asked_and_this_machine_only_by_a_server_on_it() {
    let named = [
        "https://files.example",
        "http://plain.example",
        "https://far.example",
        "http://127.0.0.1:9",
        "https://localhost:9",
        "https://[::ffff:127.0.0.1]",
    ];
    let hosts = |server| PictureHosts::new(&Url::parse(server).unwrap(), &named.map(String::from));
    let allowed =
        |hosts: &PictureHosts| named.map(|origin| hosts.check(&Url::parse(origin).unwrap()).is_ok());
    let social = hosts("https://social.example").never(Some("FAR.example"), None);
    assert_eq!(allowed(&social), [true, false, false, false, false, false]);
    assert_eq!(allowed(&hosts("http://127.0.0.1:8")), [true, false, true, true, true, true]);
    for address in
        ["https://social.example.far.example/a", "https://social.example:8443/a", "http://social.example/a"]
    {
        assert!(
            matches!(social.check(&Url::parse(address).unwrap()), Err(PictureError::Elsewhere(_))),
            "{address}"
        );
    }
    assert_eq!(social.check(&Url::parse("data:image/png,x").unwrap()), Err(PictureError::Unsafe));
}

#[tokio::test]
async fn an_address_that_an_author_wrote_is_not_asked_of_a_media_host() {
    let clock = TestClock::default();
    let (server, store) = (media::host(&clock), media::host(&clock));
    let hosts = PictureHosts::new(&Url::parse(&server.origin()).unwrap(), &[store.origin()]);
    let stored = format!("{}/small.png", store.origin());
    assert!(matches!(hosts.fetch_written(&stored).await, Err(PictureError::Elsewhere(_))));
    assert_eq!(store.take_requests().len(), 0);
    assert!(hosts.fetch_written(&media::redirect(&server, &stored)).await.is_ok());

    store.set_faults(|_| Some(Fault::Hang));
    let waited = hosts.within(Duration::from_millis(200)).fetch(&stored).await;
    assert!(matches!(waited, Err(PictureError::TooSlow(_))));
}

#[tokio::test]
async fn a_picture_that_cannot_be_shown_says_why_and_holds_up_no_decision() {
    let (server, scene) = Scene::start(Kind::Mastodon46).await;
    media::serve_on(server.wire());
    let cases = [
        ("circle", "redirects too often"),
        ("private", "does not give it out"),
        ("broken", "error 502"),
        ("page", "not a JPEG, PNG, WebP or GIF"),
        ("heavy", "larger than 10 MB"),
        ("vast", "25 million pixels"),
        ("busy", "too many requests"),
    ];
    let post = |name| posted(&*server, name, &format!("{}/media/{name}.png", server.wire().origin()), "");
    let cases = cases.map(|(name, why)| (post(name), why));
    scene.sync().await;
    for (posted, why) in &cases {
        let said = posted.picture(&scene).await.unwrap_err();
        assert!(said.contains(why), "{said}");
    }
    let last = &cases[6].0;
    scene.host.decide_on(scene.community, &last.account, Intent::Spam).await;
    assert_eq!(scene.host.sync_once(scene.community).await.problem, None);
    assert!(server.is_sanctioned(&last.account));
    let beyond = PicturePlace::Post { post: last.post.as_str().into(), index: 1 };
    let others = PicturePlace::Post { post: cases[0].0.post.as_str().into(), index: 0 };
    for place in [beyond, others] {
        assert_eq!(
            scene.host.picture(scene.target(&last.account), place).await.unwrap_err().code,
            ErrorCode::NotFound
        );
    }
}

#[tokio::test]
async fn nothing_is_fetched_for_a_file() {
    let clock = TestClock::default();
    let (host, theirs) = (Host::new(&clock).await, media::host(&clock));
    let media = json!([{ "url": format!("{}/small.png", theirs.origin()) }]);
    let post = json!({ "type": "post", "id": "p", "author": "ada", "media": media });
    let community = host.import_file(&host.file("garden.jsonl", post.to_string()), "Garden", "").await;
    assert_eq!(host.keep_pictures(community, true).await.unwrap_err().code, ErrorCode::BadInput);
    let scene = Scene { host, community };
    assert!(show_all(&scene, "ada").await.remove(0).unwrap_err().contains("came from a file"));
    assert_eq!(theirs.take_requests().len(), 0);
}

#[tokio::test]
async fn every_picture_of_a_practice_case_is_drawn() {
    let host = Host::new(&TestClock::default()).await;
    let community = host.add_practice().await.unwrap()[0];
    let (mut scene, mut drawn) = (Scene { host, community }, 0);
    for row in scene.host.queue(QueueQuery::default()).await.unwrap().rows {
        scene.community = row.community;
        let posts = full_case(&scene.host, row.community, &row.account.0).await.evidence.posts;
        if posts.iter().any(|post| !post.pictures.is_empty()) {
            let shown = show_all(&scene, &row.account.0).await;
            assert_eq!(shown.iter().find_map(|picture| picture.as_ref().err()), None, "{}", row.name);
            drawn += 1;
        }
    }
    assert!(drawn > 0);
}
