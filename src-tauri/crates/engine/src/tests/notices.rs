use super::sample::*;
use crate::capabilities::{Ability, Capabilities};
use crate::model::{Dossier, Notice, Post, Presence};
use crate::plan::{Action, Intent, ThreadActivity};
use crate::rules::Rules;
use std::collections::BTreeMap;

fn held(id: &str, seconds: i64) -> Post {
    let url = Some(format!("https://forum.example/{id}"));
    Post { created_at: Some(at(seconds)), url, ..placed(id, Presence::Held) }
}

fn last_post_by(author: &str, seconds: i64) -> ThreadActivity {
    ThreadActivity { visible: vec![(author.into(), held("other", seconds).position())], ..Default::default() }
}

fn on_approval(rules: &Rules, dossier: &Dossier, beans: ThreadActivity) -> Vec<Notice> {
    let threads = BTreeMap::from([("beans".into(), beans), ("quiet".into(), last_post_by("bo", -1))]);
    let steps = rules.notices(1.into(), &plan(rules, dossier, Intent::Approve).revealed, &threads, at(DAY));
    let notice =
        |action| if let Action::PostNotice { notice } = action { notice } else { panic!("{action:?}") };
    steps.into_iter().map(|step| notice(step.action)).collect()
}

#[test]
fn a_thread_that_moved_on_gets_one_notice_that_links_every_revealed_post() {
    let posts = [held("after", 20), held("before", 0), Post { thread: "quiet".into(), ..held("last", 0) }];
    let [notice] = &on_approval(&on(forum(), &[]), &dossier(newcomer(), posts), last_post_by("bo", 10))[..]
    else {
        panic!("one notice was expected")
    };
    assert_eq!((&*notice.thread.0, &notice.links[..]), ("beans", &["before".into(), "after".into()][..]));
    assert!(notice.text.contains("2 posts") && notice.text.contains("(https://forum.example/after)"));
    assert!(notice.text.contains(&notice.reference) && !notice.text.contains("Words of"));
}

#[test]
fn there_is_no_notice_unless_somebody_else_wrote_later_in_an_open_thread() {
    let waiting = dossier(newcomer(), [held("p", 0)]);
    let closed = ThreadActivity { closed: true, ..last_post_by("bo", 10) };
    for thread in [last_post_by("ada", 10), last_post_by("bo", -10), closed] {
        assert_eq!(on_approval(&local(&[]), &waiting, thread), []);
    }
    for rules in [local(&["approval.notice=off"]), on(microblog(Ability::reversible), &[])] {
        assert_eq!(on_approval(&rules, &waiting, last_post_by("bo", 10)), []);
    }
}

#[test]
fn a_post_that_left_no_placeholder_is_not_announced() {
    let posts =
        [post("public"), placed("queued", Presence::Queued), Post { private: true, ..held("private", 0) }];
    assert_eq!(on_approval(&on(forum(), &[]), &dossier(newcomer(), posts), last_post_by("bo", 10)), []);
}

#[test]
fn a_notice_too_long_for_the_platform_drops_its_quotations_and_then_links() {
    let waiting = dossier(newcomer(), (0..6).map(|n| held(&format!("p{n}"), n)).collect::<Vec<_>>());
    let [roomy, tight, tiny] = [10_000, 500, 250].map(|limit| {
        let rules =
            on(Capabilities { max_message_length: Some(limit), ..forum() }, &["approval.notice=full_text"]);
        let notice = on_approval(&rules, &waiting, last_post_by("bo", 10)).remove(0);
        assert!(notice.text.len() <= limit as usize);
        notice
    });
    assert!(roomy.full_text && roomy.text.contains("::: spoiler") && roomy.text.contains("| Words of p5"));
    assert!(!tight.full_text && tight.text.contains("/p5") && !tight.text.contains("Words of"));
    assert!(tiny.text.contains("And 4 more."), "{}", tiny.text);
}

#[test]
fn every_copy_derives_the_same_reference_for_the_same_posts() {
    let (a, b, author) = (post("a"), post("b"), newcomer());
    let reference = |posts: &[_], seconds| local(&[]).notice(&"beans".into(), posts, at(seconds)).reference;
    assert_eq!(reference(&[(&a, &author), (&b, &author)], 0), reference(&[(&b, &author), (&a, &author)], 9));
    assert_ne!(reference(&[(&a, &author)], 0), reference(&[(&b, &author)], 0));
}
