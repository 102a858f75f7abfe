//! What edits, deletions and suspensions must not take away.

use anteroom_engine::model::*;

pub fn at(minutes: i64) -> Time {
    Time::from_timestamp(1_790_000_000 + minutes * 60, 0).unwrap()
}

pub fn saying(content: &str) -> Post {
    let (id, author) = ("p".into(), "ada".into());
    Post { id, author, created_at: Some(at(0)), content: content.into(), ..Post::default() }
}

fn edited(content: &str, minute: i64) -> Post {
    Post { edited_at: Some(at(minute)), ..saying(content) }
}

fn report(minute: i64) -> Report {
    Report { posts: vec!["p".into()], created_at: Some(at(minute)), ..Report::default() }
}

fn after(versions: impl IntoIterator<Item = Post>) -> Post {
    versions.into_iter().reduce(|stored, fresh| stored.updated_by(fresh, at(1_000))).unwrap()
}

pub fn with_bio(bio: &str) -> Account {
    let (mut account, mut profile) = (Account::new("ada"), Profile::default());
    profile.bio = bio.into();
    account.set_profile(&profile);
    account
}

#[test]
fn a_topic_that_is_only_a_title_keeps_the_title_that_was_reported() {
    let titled = |title: &str, post: Post| Post { title: Some(title.into()), ..post };
    let post = after([titled("I know your street", saying("")), titled("Glaze tips", edited("", 9))]);
    assert_eq!(report(5).as_reported(&post).title.unwrap(), "I know your street");
}

#[test]
fn a_deletion_that_blanks_a_post_leaves_its_reported_words() {
    let blank = |edited_at| Post { presence: Presence::Withdrawn, edited_at, ..saying("") };
    let post = after([saying("threat"), edited("kilns", 9), blank(None)]);
    assert_eq!(report(5).as_reported(&post).content, "threat");
    let post = after([saying("kilns"), edited("threat", 3), blank(Some(at(9)))]);
    assert_eq!(report(5).as_reported(&post).content, "threat");
}

#[test]
fn saving_a_post_unchanged_does_not_pass_the_report_to_an_older_version() {
    let post = after([saying("kilns"), edited("threat", 3), edited("threat", 9)]);
    assert_eq!(report(5).as_reported(&post).content, "threat");
}

#[test]
fn an_edit_of_a_poll_or_a_content_warning_alone_is_a_version() {
    let with = |mut post: Post, option: &str| {
        let mut details = PostDetails::default();
        details.poll = vec![option.into()];
        post.set_details(&details);
        post
    };
    let post = after([with(saying("Which?"), "threat"), with(edited("Which?", 9), "kilns")]);
    assert_eq!(post.earlier_versions().len(), 1);
    let first_seen_without = after([saying("Which?"), with(saying("Which?"), "kilns")]);
    assert_eq!(first_seen_without.earlier_versions(), []);
}

#[test]
fn a_history_that_ends_with_the_current_words_adds_no_version() {
    let mut fresh = edited("kilns", 9);
    fresh.set_earlier_versions(&[Version::of(&saying("threat")), Version::of(&fresh)]);
    let post = after([saying("threat"), fresh.clone(), fresh]);
    assert_eq!(post.earlier_versions(), [Version::of(&saying("threat"))]);
}

#[test]
fn a_blanked_profile_keeps_its_words_and_follows_its_counts() {
    let mut blank = Profile::default();
    blank.followers = Some(7);
    let mut fresh = Account::new("ada");
    fresh.set_profile(&blank);
    let account = with_bio("Cheap watches").updated_by(fresh.clone());
    let kept = account.profile().unwrap();
    assert_eq!((&*kept.bio, kept.blanked, kept.followers), ("Cheap watches", true, Some(7)));
    assert_eq!(account.updated_by(fresh), account);
    assert!(!account.updated_by(with_bio("Potter")).profile().unwrap().blanked);
}

#[test]
fn a_later_file_brings_a_newer_profile() {
    assert_eq!(with_bio("Old").replaced_by(with_bio("New")).profile().unwrap().bio, "New");
    assert_eq!(with_bio("Old").replaced_by(Account::new("ada")).profile().unwrap().bio, "Old");
}
