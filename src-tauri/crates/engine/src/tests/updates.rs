//! What a fresh record may and may not change.

use super::sample::*;
use crate::model::{Account, Approval, Batch, Followers, Format, Post, Presence, Report, Ruling};
use crate::plan::Intent;

#[test]
fn only_an_edit_that_adds_a_link_is_watched_and_loses_its_approval() {
    let before = Post { ruling: Some(Ruling::Approved), ..saying("See https://seeds.example/a") };
    for (addition, is_link) in [
        ("and thanks", false),
        ("[@bo](https://far.example/u/bo)", false),
        ("https://coins.example/win", true),
        ("coins.example", true),
        ("[here](https://coins.example)", true),
        ("![](https://coins.example/a.png)", true),
        ("[@bo](https://coins.example/win)", true),
    ] {
        let fresh = Post { format: Format::Markdown, ..saying(&format!("{} {addition}", before.content)) };
        let after = before.updated_by(fresh, at(HOUR));
        assert_eq!((after.link_added_at.is_some(), after.ruling.is_none()), (is_link, is_link), "{addition}");
    }
}

#[test]
fn a_hidden_post_keeps_its_text_when_the_server_blanks_it() {
    let after =
        post("p").updated_by(Post { content: String::new(), ..placed("p", Presence::Held) }, at(HOUR));
    assert_eq!((after.content, after.held_at), (post("p").content, Some(at(HOUR))));
}

#[test]
fn neither_a_sync_nor_an_import_undoes_a_decision() {
    let decided = plan(&local(&[]), &plain_spam(stranger()), Intent::Spam).after;
    let fresh = Account { approval: Approval::Approved, ..stranger() };
    assert_eq!(decided.account.updated_by(fresh.clone()).approval(), Approval::Spammer);
    assert_eq!(decided.account.replaced_by(fresh).approval(), Approval::Spammer);
    assert!(decided.reports[0].replaced_by(Report::default()).resolved);
}

#[test]
fn safeguards_change_only_when_they_were_looked_up() {
    let followed = Account { followers: Followers::Count(2), ..stranger() };
    assert_eq!(followed.updated_by(stranger()).followers, Followers::Count(2));
    let looked_up = Account { safeguards_read_at: Some(at(0)), ..stranger() };
    assert_eq!(followed.updated_by(looked_up).followers, Followers::Count(0));
}

#[test]
fn in_a_file_a_repeated_id_replaces_the_earlier_record() {
    let moved = Post { author: "bo".into(), ..post("p") };
    let batch =
        Batch { accounts: vec![newcomer(), regular()], posts: vec![post("p"), moved], ..Batch::default() };
    let [ada, bo] = &batch.into_dossiers()[..] else { panic!("two accounts were expected") };
    assert_eq!((&ada.account, ada.posts.len()), (&regular(), 0));
    assert_eq!((bo.account.unknown, bo.posts.len()), (true, 1));
}
