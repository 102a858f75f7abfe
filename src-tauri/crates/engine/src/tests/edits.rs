//! Which edits come back for review.

use super::sample::*;
use crate::model::{Account, Media, Post, Ruling};

const READ: &str = "I had the same trouble with my seedlings until I moved them out of the draught.";

fn edit(post: &Post, content: &str, seconds: i64) -> Post {
    post.updated_by(Post { edited_at: Some(at(seconds)), ..saying(content) }, at(seconds))
}

fn comes_back(before: &str, after: &str) -> bool {
    edit(&saying(before), after, HOUR).changed_at().is_some()
}

#[test]
fn a_correction_does_not_come_back() {
    let corrections = [
        ("I had teh same truble with my seedlngs.", "I had the same trouble with my seedlings."),
        ("Thansk", "Thanks!"),
        ("every thing", "everything"),
        ("Congradulashuns", "Congratulations"),
        (READ, &*format!("{READ} Edited to correct a spelling mistake")),
        ("鉢を移したら直りました", "鉢を移したら直りました。追記：誤字を修正しました"),
        ("definately", "Definitely"),
        ("It is a good idea to water them at noon.", "It is not a good idea to water them at noon."),
        ("Thanks alot for the seeds", "Thanks a lot for the seeds. Edit: fixed a typo"),
        (READ, "I had the same trouble."),
        (
            READ,
            "<p>I had the <b>same</b> trouble with my seedlings until I moved them out of the draught.</p>",
        ),
        ("У меня была такая же праблема с рассадой", "У меня была такая же проблема с рассадой"),
        (
            "私も同じ門題がありましたが、鉢を移したら直りました",
            "私も同じ問題がありましたが、鉢を移したら直りました",
        ),
    ];
    for (before, after) in corrections {
        assert!(!comes_back(before, after), "{after}");
    }
}

#[test]
fn a_link_a_rewrite_or_an_added_pitch_comes_back() {
    let changes = [
        (READ, &*format!("{READ} https://seeds.example/offer")),
        (READ, &*format!("{READ} Message me for cheap loans")),
        (READ, &*format!("{READ} +44 7700 900123")),
        (READ, "Homework done for you overnight"),
        ("Nice", "Buy watches"),
        (READ, "Casino"),
        (READ, "Buy pills"),
        (READ, &*format!("{READ} Buy cheap watches")),
        (READ, &*format!("{READ} Telegram: @cheap_homework")),
        (READ, &*format!("{READ} essays[.]example")),
        ("", "Cheap essays https://essays.example"),
        ("私も同じ問題がありました", "格安ブランド時計を販売中"),
    ];
    for (before, after) in changes {
        assert!(comes_back(before, after), "{after}");
    }
}

#[test]
fn small_edits_cannot_add_up_to_a_rewrite_unseen() {
    let mut post = saying(READ);
    let seen = ["Ask", "me", "about", "cheap", "loans"].map(|word| {
        post = edit(&post, &format!("{} {word}", post.content), HOUR);
        post.changed_at().is_some()
    });
    assert_eq!(seen, [false, false, false, true, true]);
}

#[test]
fn a_picture_edited_in_comes_back_and_one_that_the_server_fetched_late_does_not() {
    let pictured = Post { media: vec![Media::default()], ..saying(READ) };
    let edited = Post { edited_at: Some(at(HOUR)), ..pictured.clone() };
    assert_eq!(saying(READ).updated_by(edited, at(HOUR)).changed_at(), Some(at(HOUR)));
    assert_eq!(saying(READ).updated_by(pictured, at(HOUR)).changed_at(), None);
}

#[test]
fn someone_who_passed_the_gate_unapproved_is_watched_for_thirty_days_from_their_first_post() {
    let rewritten = |seconds| edit(&saying(READ), "Homework done for you overnight", seconds);
    let rules = local(&[]);
    assert_eq!(verdict(&rules, &rewritten(29 * DAY), &regular()), "pending_review: edited_after_approval");
    assert_eq!(verdict(&rules, &rewritten(31 * DAY), &regular()), "approved");
    let mut old_hand = regular();
    old_hand.set_first_posted_at(at(-60 * DAY));
    assert_eq!(verdict(&rules, &rewritten(HOUR), &old_hand), "approved");
    assert_eq!(verdict(&rules, &rewritten(HOUR), &Account { verified: true, ..regular() }), "approved");
    assert_eq!(verdict(&rules, &rewritten(HOUR), &newcomer()), "held: account_too_new low_reputation");
}

#[test]
fn an_edit_that_claims_to_be_older_than_the_approval_still_comes_back() {
    let approved =
        plan(&local(&[]), &dossier(newcomer(), [saying(READ)]), crate::plan::Intent::Approve).after;
    let backdated = Post { edited_at: Some(at(-HOUR)), ..saying("Homework done for you overnight") };
    let post = approved.posts[0].updated_by(backdated, at(HOUR));
    assert_eq!(verdict(&local(&[]), &post, &approved.account), "pending_review: edited_after_approval");
}

#[test]
fn approving_a_post_covers_its_corrections_and_not_its_rewrite() {
    let approved = Post { ruling: Some(Ruling::Approved), ..saying(READ) };
    assert_eq!(edit(&approved, &READ.replace("draught", "draft"), HOUR).ruling, Some(Ruling::Approved));
    assert_eq!(edit(&approved, "Homework done for you overnight", HOUR).ruling, None);
}
