use super::sample::*;
use crate::capabilities::Ability;
use crate::model::{Post, PostKind, Presence, Ruling};
use crate::rules::Rules;
use crate::threads::{Appearance, Viewer};

/// Each entry as its depth in dots and its id: `[a]` is a placeholder, `(a)` removed, and `?` lacks a parent.
fn view(rules: &Rules, posts: &[Post], viewer: Viewer) -> String {
    let judged: Vec<_> = posts.iter().map(|post| rules.judged(post, &regular())).collect();
    let entries = rules.arrange(&judged, viewer).into_iter().map(|entry| {
        let id = match entry.appearance {
            Appearance::Post => entry.id.to_string(),
            Appearance::Placeholder => format!("[{}]", entry.id),
            Appearance::Removed => format!("({})", entry.id),
        };
        assert_eq!(
            entry.shown.is_some(),
            viewer == Viewer::Moderator || entry.appearance == Appearance::Post
        );
        format!("{}{id}{}", ".".repeat(entry.depth as usize), if entry.parent_missing { "?" } else { "" })
    });
    entries.collect::<Vec<_>>().join(" ")
}

fn read(posts: &[Post]) -> String {
    view(&local(&[]), posts, Viewer::Reader)
}

fn reply(id: &str, parent: &str) -> Post {
    Post { parent: Some(parent.into()), ..post(id) }
}

fn ruled(ruling: Ruling, post: Post) -> Post {
    Post { ruling: Some(ruling), ..post }
}

#[test]
fn the_topic_leads_replies_follow_their_parent_and_undated_posts_come_last() {
    let timed = |seconds: Option<i64>, post| Post { created_at: seconds.map(at), ..post };
    let posts = [
        timed(None, post("undated")),
        timed(Some(9), reply("late", "first")),
        timed(Some(2), post("second")),
        timed(Some(1), post("first")),
        timed(Some(3), reply("early", "first")),
        timed(Some(5), Post { kind: PostKind::Topic, ..post("topic") }),
    ];
    assert_eq!(read(&posts), "topic first .early .late second undated");
}

#[test]
fn a_held_post_keeps_its_place_and_its_replies() {
    let posts = [post("a"), ruled(Ruling::Held, reply("b", "a")), reply("c", "b")];
    assert_eq!(read(&posts), "a .[b] ..c");
    assert_eq!(view(&local(&[]), &posts, Viewer::Moderator), "a .[b] ..c");
}

#[test]
fn a_removed_post_is_gone_for_readers_unless_a_reply_to_it_is_left() {
    let removed = |post| ruled(Ruling::Rejected, post);
    let posts =
        [removed(post("a")), reply("b", "a"), removed(post("c")), removed(reply("d", "c")), post("e")];
    assert_eq!(read(&posts), "(a) .b e");
    assert_eq!(view(&local(&[]), &posts, Viewer::Moderator), "(a) .b (c) .(d) e");
}

#[test]
fn readers_get_no_trace_of_a_private_or_never_published_post() {
    let posts = [post("a"), Post { private: true, ..post("b") }, placed("c", Presence::Queued)];
    assert_eq!(view(&on(forum(), &[]), &posts, Viewer::Reader), "a");
    assert_eq!(view(&on(forum(), &[]), &posts, Viewer::Moderator), "a b [c]");
}

#[test]
fn a_hold_shows_once_it_is_made_or_where_only_anteroom_can_show_it() {
    let posts = [ruled(Ruling::Held, post("suggested")), placed("made", Presence::Held)];
    assert_eq!(view(&on(forum(), &[]), &posts, Viewer::Reader), "suggested [made]");
    assert_eq!(view(&on(microblog(Ability::reversible), &[]), &posts[..1], Viewer::Reader), "[suggested]");
}

#[test]
fn orphans_and_circles_of_replies_each_appear_once() {
    let posts = [reply("hen", "egg"), reply("egg", "hen"), reply("self", "self"), reply("orphan", "lost")];
    assert_eq!(read(&posts), "orphan? hen .egg self");
}

#[test]
fn a_chain_five_thousand_deep_and_ten_thousand_replies_both_open() {
    let rules = local(&[]);
    let chain = (1..=5_000).map(|n| reply(&n.to_string(), &(n - 1).to_string()));
    let posts: Vec<_> = chain.chain((0..10_000).map(|n| reply(&format!("r{n}"), "1"))).collect();
    let judged: Vec<_> = posts.iter().map(|post| rules.judged(post, &regular())).collect();
    let entries = rules.arrange(&judged, Viewer::Reader);
    assert_eq!((entries.len(), entries[4_999].depth, entries[5_000].depth), (15_000, 4_999, 1));
}

#[test]
fn a_reply_to_a_private_post_does_not_seem_to_answer_the_post_above() {
    assert_eq!(read(&[post("a"), Post { private: true, ..post("b") }, reply("c", "b")]), "a (b) .c");
}

#[test]
fn a_post_that_was_deleted_before_an_export_stays_gone() {
    assert_eq!(read(&[post("a"), placed("b", Presence::Withdrawn)]), "a");
}
