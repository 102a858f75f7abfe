//! Blocks that somebody else made or changed, and domains that are never limited.

use super::*;
use anteroom_desk::Resolution;
use anteroom_engine::limits::comment;
use anteroom_engine::model::{ServerBlock, Severity};

type Change = fn(&Mastodon);

const TIGHTENINGS: [Change; 3] = [
    |server| server.block_server("far.example", "suspend"),
    |server| server.colleague_edits_block("far.example", |block| block.reject_media = true),
    |server| {
        server.colleague_edits_block("far.example", |block| {
            block.private_comment.as_mut().unwrap().push_str(" Keep this one. Olive")
        })
    },
];

#[tokio::test]
async fn a_colleagues_stricter_block_survives_undo_lifting_and_extending() {
    for tighten in TIGHTENINGS {
        for intent in [None, Some(LimitIntent::Lift), Some(LimitIntent::Limit { days: 30 })] {
            let (server, me, _) = scene().await;
            let decision = me.act(&["far.example", "near.example"], WEEK).await;
            tighten(&server);
            let theirs = server.block_on("far.example");
            match intent {
                None => drop(me.undo(decision).await),
                Some(intent) => drop(me.act(&["far.example", "near.example"], intent).await),
            }
            assert_eq!(server.block_on("far.example"), theirs);
            assert_eq!(server.writes().len(), 3, "the other server's step went through");
            let stopped = me.host.stopped().await.unwrap();
            assert!(stopped.conflict.unwrap().explanation.contains("changed the block on far.example"));
            assert_eq!(stopped.resolutions, [Resolution::Skip]);
            assert!(me.host.resolve_step(stopped.id, Resolution::Send).await.is_err());
            me.host.resolve_step(stopped.id, Resolution::Skip).await.unwrap();
            assert_eq!(me.row("far.example").await.block.unwrap().until, None);
        }
    }
}

#[tokio::test]
async fn a_block_tightened_in_the_middle_of_a_lifting_survives() {
    let (server, me, _) = scene().await;
    me.act(&["a.example", "far.example"], WEEK).await;
    let server = std::sync::Arc::new(server);
    let watched = std::sync::Arc::downgrade(&server);
    server.wire().set_faults(move |request| {
        if request.method == "DELETE" {
            watched.upgrade().unwrap().block_server("far.example", "suspend");
        }
        None
    });
    me.act(&["a.example", "far.example"], LimitIntent::Lift).await;
    assert_eq!(blocks(&server), ["far.example suspend"]);
}

#[tokio::test]
async fn an_undo_says_at_once_which_blocks_are_known_to_have_been_changed() {
    let (server, me, _) = scene().await;
    let decision = me.act(&["far.example", "near.example"], WEEK).await;
    server.block_server("far.example", "suspend");
    me.sync().await;
    let undone = me.undo(decision).await;
    assert!(undone.kept.concat().contains("far.example, so Anteroom leaves it: the server is now suspended"));
    assert_eq!((blocks(&server), me.host.stopped().await), (vec!["far.example suspend".to_owned()], None));
}

#[tokio::test]
async fn a_block_that_was_there_first_is_neither_changed_nor_taken_for_ours() {
    let (server, me, _) = scene().await;
    let names =
        ["limited.example", "a.suspended.example", "a.limited.example", "theirs.example", "free.example"];
    let decision = me.decide(&names, WEEK).await;
    server.block_server("limited.example", "silence");
    server.block_server("suspended.example", "suspend");
    me.colleague(&server).await.act(&["theirs.example"], WEEK).await;
    let before = server.blocks();
    me.send().await;
    assert_eq!((server.blocks().len(), me.host.outbox().await.unwrap().len()), (4, 0));
    assert_eq!(me.undo(decision).await.kept.len(), 3);
    assert_eq!(server.blocks(), before);

    let left_out = me.preview(&names[..2], WEEK).await.left_out;
    assert_eq!(left_out[1].reason, "a.suspended.example is already suspended, as part of suspended.example.");
    assert_eq!(me.preview(&["a.theirs.example"], LimitIntent::Lift).await.steps, []);
}

#[tokio::test]
async fn a_block_made_while_a_run_of_limits_is_sent_is_found_and_left() {
    let (server, me, _) = scene().await;
    let server = std::sync::Arc::new(server);
    let watched = std::sync::Arc::downgrade(&server);
    server.wire().set_faults(move |request| {
        if request.method == "POST" {
            watched.upgrade().unwrap().block_server("far.example", "suspend");
        }
        None
    });
    let decision = me.act(&["a.example", "far.example", "z.example"], WEEK).await;
    assert_eq!((server.blocks().len(), me.host.outbox().await.unwrap().len()), (3, 0));
    me.undo(decision).await;
    assert_eq!(blocks(&server), ["far.example suspend"]);
}

#[tokio::test]
async fn a_colleagues_block_on_pictures_is_not_loosened_from_below_or_replaced() {
    let (server, me, _) = scene().await;
    server.colleague_edits_block("far.example", |block| {
        (block.severity, block.reject_media) = ("noop".into(), true)
    });
    me.act(&["far.example"], WEEK).await;
    me.host.resolve_step(me.host.stopped().await.unwrap().id, Resolution::Skip).await.unwrap();
    let preview = me.preview(&["a.far.example"], WEEK).await;
    assert!(preview.left_out[0].reason.contains("does not limit it, as part of far.example"));
    assert_eq!(server.writes(), [""; 0]);
}

#[tokio::test]
async fn ones_own_server_its_parent_and_a_public_suffix_are_never_limited() {
    let host = Host::new(&TestClock::default()).await;
    host.add_practice().await.unwrap();
    let me = Moderator { community: host.find_community("harbour.example").await.unwrap(), host };
    for name in ["harbour.example", "co.uk", "github.io"] {
        let refusal = me.host.decide_limits(me.request(&[name], WEEK)).await.unwrap_err();
        assert_eq!(refusal.code, ErrorCode::BadInput, "{name}");
        assert_eq!(me.preview(&[name, "far.example"], WEEK).await.steps.len(), 1);
    }
    let mut powers = anteroom_engine::powers::Powers::default();
    powers.own_domains = domains(&["social.home.example"]);
    let rules = anteroom_engine::rules::Rules::local(Default::default()).with_powers(powers);
    let refused = domains(&["home.example", "ome.example", "shop.home.example"]);
    assert_eq!(
        refused.iter().map(|it| rules.never_limits(it).is_some()).collect::<Vec<_>>(),
        [true, false, false]
    );
}

#[tokio::test]
async fn a_server_is_known_as_ones_own_by_the_name_it_gives_itself() {
    let (_server, me, _) = scene().await;
    let refusal = me.host.decide_limits(me.request(&["social.example"], WEEK)).await.unwrap_err();
    assert_eq!(refusal.message, "social.example is your own server.");
}

#[test]
fn only_a_block_exactly_as_anteroom_made_it_has_an_end() {
    let until = "2026-03-01T09:30:05Z".parse().unwrap();
    let ours = ServerBlock::limit("1", domains(&["far.example"]).remove(0), until);
    // What copies of this release have written must be read by every later one.
    let written = "Anteroom: temporary limit until 2026-03-01 09:30:05 UTC. Change this comment or any setting, and \
                   Anteroom will leave the block alone.";
    assert_eq!((comment(until).as_str(), ours.ends()), (written, Some(until)));
    let changes: [fn(&mut ServerBlock); 7] = [
        |block| block.severity = Severity::Suspend,
        |block| block.severity = Severity::None,
        |block| block.reject_reports = true,
        |block| block.obfuscate = true,
        |block| block.public_comment = "Spam".into(),
        |block| block.private_comment.insert_str(0, "Keep. "),
        |block| block.private_comment.truncate(55),
    ];
    for change in changes {
        let mut changed = ours.clone();
        change(&mut changed);
        assert_eq!(changed.ends(), None, "{changed:?}");
    }
}
