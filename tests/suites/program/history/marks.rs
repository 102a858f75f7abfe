use super::*;
use anteroom_desk::{Target, ThreadQuery};
use anteroom_engine::threads::Viewer;

/// `bot` is reported for this post, and `ada` has written the phrase without anyone minding.
async fn reported_for(mut fields: Value) -> Town {
    let mut bot = stranger("bot");
    bot["display_name"] = json!("<b> ᴄʜᴇᴀᴘ ᴡᴀᴛᴄʜᴇꜱ ʜᴇʀᴇ!");
    (bot["created_at"], bot["reputation"]) = (json!(900), json!(50));
    let mut spam = post("p1", "bot", "", None);
    spam.as_object_mut().unwrap().append(fields.as_object_mut().unwrap());
    let mut asking = post("p2", "ada", "Any cheap watches here?", None);
    (spam["thread"], asking["thread"]) = (json!("clocks"), json!("clocks"));
    let records = [account("ada", 900), bot, spam, asking, report("r1", "ada", "bot", &["p1"])];
    town("Town", "[reports]\nphrases = ['cheap watches here']", records).await
}

async fn bodies(town: &Town, viewer: Viewer) -> Vec<String> {
    let thread = "clocks".into();
    let view =
        town.host.thread(ThreadQuery { community: town.id, thread, viewer, around: None }).await.unwrap();
    view.entries.into_iter().map(|entry| entry.post.unwrap().html).collect()
}

#[tokio::test]
async fn a_reported_post_has_its_phrase_marked_as_it_was_written() {
    for (content, marked) in [
        ("So ｃheap w.a.t.c.h.e.s h̲e̲r̲e̲ & now", "So <mark>ｃheap w.a.t.c.h.e.s h̲e̲r̲e̲</mark> &amp; now"),
        (
            "<p>che<b>ap wat</b>ches<br>here</p>",
            "<p><mark>che</mark><b><mark>ap wat</mark></b><mark>ches</mark><br><mark>here</mark></p>",
        ),
        ("a \u{202e}ereh sehctaw paehc\u{202c}", "a \u{202e}<mark>ereh sehctaw paehc</mark>\u{202c}"),
        (
            "<mark>Hm</mark> cheap &lt;script&gt;watches here&lt;/script&gt;",
            "Hm <mark>cheap &lt;script&gt;watches here</mark>&lt;/script&gt;",
        ),
        (
            "<a href='https://x.example/cheap-watches-here'>Beans</a>!",
            "<a href=\"https://x.example/cheap-watches-here\" rel=\"noopener noreferrer\"><mark>Beans</mark></a>!",
        ),
    ] {
        let town = reported_for(json!({ "content": content })).await;
        assert_eq!(bodies(&town, Viewer::Moderator).await, [marked, "Any cheap watches here?"]);
        assert!(!bodies(&town, Viewer::Reader).await[0].contains("<mark>"));
    }
}

#[tokio::test]
async fn a_title_and_a_display_name_are_marked_too() {
    let town = reported_for(json!({ "content": "Look", "title": "Now: CHEAP WATCHES HERE" })).await;
    let part = |text: &str, matched: bool| json!({ "text": text, "matched": matched });
    let heading = town.host.post_heading(town.id, "p1".into()).await.unwrap();
    assert_eq!(json!(heading.title), json!([part("Now: ", false), part("CHEAP WATCHES HERE", true)]));
    let name = town.host.marked_name(Target { community: town.id, account: "bot".into() }).await.unwrap();
    assert_eq!(json!(name), json!([part("<b> ", false), part("ᴄʜᴇᴀᴘ ᴡᴀᴛᴄʜᴇꜱ ʜᴇʀᴇ", true), part("!", false)]));
}

#[tokio::test]
async fn a_heading_says_when_a_post_is_not_public() {
    for (private, readers) in [(true, Some("Not public")), (false, None)] {
        let town = reported_for(json!({ "content": "Psst", "private": private })).await;
        assert_eq!(town.host.post_heading(town.id, "p1".into()).await.unwrap().readers.as_deref(), readers);
    }
}
