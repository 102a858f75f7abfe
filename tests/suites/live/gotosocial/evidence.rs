//! A profile, an edit and a picture, from the server to the case.

use super::*;
use anteroom_desk::Target;
use anteroom_desk::pictures::{Picture, PicturePlace};
use anteroom_engine::plan::Penalty;
use reqwest::Method;
use reqwest::header::CONTENT_TYPE;

/// A form with one green picture, and its content type.
fn upload() -> (Vec<u8>, &'static str) {
    let mut form =
        b"--part\r\nContent-Disposition: form-data; name=\"file\"; filename=\"moss.png\"\r\n\r\n".to_vec();
    let mut encoder = png::Encoder::new(&mut form, 64, 48);
    encoder.set_color(png::ColorType::Rgb);
    encoder.write_header().unwrap().write_image_data(&[40, 140, 60].repeat(64 * 48)).unwrap();
    form.extend(b"\r\n--part--\r\n");
    (form, "multipart/form-data; boundary=part")
}

#[tokio::test]
#[ignore = "needs a GoToSocial"]
async fn a_reported_post_comes_with_its_authors_profile_its_first_words_its_rule_and_its_picture() {
    let Some(member) = optional("MEMBER_TOKEN") else { return };
    let live = Live::connect().await;
    let _alone = posts::TURN.lock().await;
    let as_member = |method, path: &str| {
        live.client.request(method, live.address.join(path).unwrap()).bearer_auth(&member)
    };
    let bio = json!({ "note": "Moss for sale at https://moss.example" });
    let me = Live::send(as_member(Method::PATCH, "/api/v1/accounts/update_credentials").json(&bio)).await;
    let (form, kind) = upload();
    let file =
        Live::send(as_member(Method::POST, "/api/v2/media").header(CONTENT_TYPE, kind).body(form)).await;
    let saying = |words| json!({ "status": words, "visibility": "public", "media_ids": [file["id"]], "language": "en" });
    let post = text(&live.post(&member, "/api/v1/statuses", saying("I know where your shed is")).await["id"]);
    let rule = live.get("/api/v2/instance").await["rules"][0].take();
    let report = json!({ "account_id": me["id"], "status_ids": [post], "rule_ids": [rule["id"]] });
    let report = text(&live.post(&live.token, "/api/v1/reports", report).await["id"]);
    for words in ["I know where your kiln is", "A small kiln should do"] {
        let edit = as_member(Method::PUT, &format!("/api/v1/statuses/{post}")).json(&saying(words));
        assert!(Live::send(edit).await["edited_at"].is_string());
    }
    live.sync().await;

    let target = Target { community: live.community, account: text(&me["id"]).into() };
    let evidence = live.host.full_case(target.clone()).await.unwrap().evidence;
    assert!(evidence.profile.unwrap().bio.unwrap().text.contains("Moss for sale"));
    let edits = &evidence.posts.iter().find(|shown| shown.post.0 == post).unwrap().edits;
    assert!(edits.iter().any(|edit| edit.reported && edit.text == "I know where your shed is"), "{edits:?}");
    let shown = evidence.reports.iter().find(|shown| shown.report.id.0 == report).unwrap();
    assert_eq!(shown.rules, [text(&rule["text"])]);
    assert!(!evidence.other_posts.is_empty());
    for place in [PicturePlace::Post { post: post.as_str().into(), index: 0 }, PicturePlace::Avatar] {
        let picture = live.host.picture(target.clone(), place).await.unwrap();
        assert!(
            matches!(&picture, Picture::Shown { data } if data.starts_with("data:image/")),
            "{picture:?}"
        );
    }

    let options = live.host.answer_options(target).await.unwrap();
    assert_eq!(Vec::from_iter(options.penalties.iter().map(|option| option.penalty)), [Penalty::Suspend]);
    assert!(options.reports.is_empty() && options.rules[0].text == rule["text"]);
    live.post(&live.token, &format!("/api/v1/admin/reports/{report}/resolve"), json!({})).await;
}
