//! Other moderators, with and without a copy of Anteroom.

use super::*;
use anteroom_engine::model::Approval;

#[tokio::test]
async fn two_copies_that_both_hold_and_both_approve_send_everything_once() {
    let garden = Garden::new().await;
    let (mira, colin) = (&garden.mira, garden.colin().await);
    let (newt, _) = garden.newcomer("Water them less.").await;
    colin.sync().await;
    for intent in [Intent::Hold, Intent::Approve] {
        mira.decide(&newt, intent.clone()).await;
        colin.decide(&newt, intent).await;
        colin.sync().await;
        mira.sync().await;
    }
    assert_eq!(garden.verbs(), ["hold", "message", "release", "comment"]);
    assert_eq!((mira.unsent().await, colin.unsent().await), (0, 0));
}

#[tokio::test]
async fn two_copies_that_hold_different_posts_tell_the_author_once() {
    let garden = Garden::new().await;
    let (mira, colin) = (&garden.mira, garden.colin().await);
    let (newt, first) = garden.newcomer("Water them less.").await;
    let second = garden.lemmy.add_post(&newt, None, "My first raised bed");
    colin.sync().await;
    mira.decide(&newt, Intent::HoldPosts { posts: vec![first.into()] }).await;
    colin.decide(&newt, Intent::HoldPosts { posts: vec![second.into()] }).await;
    mira.sync().await;
    colin.sync().await;
    assert_eq!(garden.verbs(), ["hold", "message", "hold"]);
    assert_eq!(colin.case(&newt).await.held, 2);
}

#[tokio::test]
async fn a_hold_made_while_we_were_away_is_recognised_with_its_text_and_can_be_released() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    let colin = garden.colin().await;
    colin.set(&["autopilot.hold=true"]).await;
    let (newt, nell) = (lemmy.add_newcomer("newt"), lemmy.add_newcomer("nell"));
    let comment = garden.comment(&newt, "Water them less.");
    let topic = lemmy.add_post(&nell, None, "My first raised bed");
    colin.sync().await;

    mira.sync().await;
    assert_eq!(mira.post(&comment).await.source, "Water them less.");
    assert_eq!((mira.case(&nell).await.held, mira.account(&nell).await.name.as_str()), (1, "nell"));
    mira.act(&nell, Intent::Approve).await;
    assert!(lemmy.is_public(&topic));
    colin.sync().await;
    assert_eq!((colin.queued().await, colin.account(&nell).await.approval), (vec![newt], Approval::Approved));
}

#[tokio::test]
async fn a_hold_made_and_released_while_we_were_away_is_never_made_again() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    mira.set(&["autopilot.hold=true"]).await;
    let colin = garden.colin().await;
    let newt = lemmy.add_newcomer("newt");
    garden.comment(&newt, "Water them less.");
    colin.sync().await;
    colin.act(&newt, Intent::Hold).await;
    colin.act(&newt, Intent::Approve).await;
    garden.comment(&newt, "Thanks!");
    mira.sync().await;
    assert_eq!(garden.verbs(), ["hold", "message", "release"]);
    assert_eq!(mira.account(&newt).await.approval, Approval::Approved);
}

#[tokio::test]
async fn a_copy_connected_later_finds_the_holds_and_with_the_same_account_their_appeals() {
    let garden = Garden::new().await;
    let Garden { lemmy, clock, .. } = &garden;
    let (newt, _) = garden.held().await;
    lemmy.appeal(&newt, "Please look again.");
    clock.advance(TimeDelta::hours(1));
    let (laptop, colin) = (Moderator::connect(lemmy, clock, &lemmy.token()).await, garden.colin().await);
    assert_eq!((laptop.case(&newt).await.held, colin.case(&newt).await.held), (1, 1));
    assert_eq!((laptop.appeals(&newt).await.len(), colin.appeals(&newt).await.len()), (1, 0));
}

#[tokio::test]
async fn a_notice_is_not_repeated_for_a_post_that_a_colleague_announced_among_others() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, olive, .. } = &garden;
    let colin = garden.colin().await;
    let (newt, first) = garden.newcomer("Water them less.").await;
    garden.comment(&newt, "And look for aphids.");
    garden.comment(olive, "I will.");
    mira.sync().await;
    mira.act(&newt, Intent::Hold).await;
    colin.sync().await;
    mira.decide(&newt, Intent::ApprovePost { post: first.into() }).await;
    colin.act(&newt, Intent::Approve).await;
    mira.sync().await;
    assert_eq!((lemmy.notices().len(), mira.unsent().await), (1, 0));
}

#[tokio::test]
async fn a_hold_restored_on_the_servers_own_pages_counts_as_an_approval() {
    let garden = Garden::new().await;
    let (newt, comment) = garden.held().await;
    garden.lemmy.colleague_restores(&comment);
    garden.mira.sync().await;
    assert_eq!(garden.mira.account(&newt).await.approval, Approval::Approved);
    assert!(garden.mira.queued().await.is_empty());
}

#[tokio::test]
async fn a_colleagues_removal_or_ban_after_our_hold_is_never_overturned() {
    let acts: [fn(&Lemmy, &str, &str); 3] = [
        |lemmy, _, post| lemmy.colleague_removes(post),
        |lemmy, author, _| lemmy.colleague_bans_and_removes_data(author),
        |lemmy, author, _| lemmy.ban_from_site(author, false),
    ];
    for act in acts {
        let garden = Garden::new().await;
        let (newt, comment) = garden.held().await;
        garden.mira.decide(&newt, Intent::Approve).await;
        act(&garden.lemmy, &newt, &comment);
        garden.mira.sync().await;
        assert_eq!(garden.mira.conflict().await, ConflictKind::WouldOverturn);
        assert_eq!(garden.verbs(), ["hold", "message"]);
    }
}

#[tokio::test]
async fn removals_by_a_ban_which_the_modlog_omits_close_the_case() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    let (newt, _) = garden.newcomer("Cheap seeds").await;
    lemmy.add_post(&newt, None, "More cheap seeds");
    mira.sync().await;
    lemmy.colleague_bans_and_removes_data(&newt);
    mira.sync().await;
    assert!(mira.queued().await.is_empty());
    assert!(matches!(&mira.account(&newt).await.sanctions[..], [ban] if !ban.ours && ban.until.is_none()));
}

#[tokio::test]
async fn undo_does_not_lift_a_ban_that_a_colleague_has_made_their_own() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    let (newt, comment) = garden.newcomer("Cheap seeds").await;
    let spam = mira.act(&newt, Intent::Spam).await;
    lemmy.colleague_sanctions(&newt);
    mira.undo(spam).await;
    assert_eq!(mira.conflict().await, ConflictKind::WouldOverturn);
    assert!(lemmy.is_sanctioned(&newt) && !lemmy.is_public(&comment));
}

#[tokio::test]
async fn spam_on_an_account_that_a_colleague_banned_earlier_leaves_the_ban_and_can_be_undone() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    let (newt, _) = garden.newcomer("Cheap seeds").await;
    lemmy.colleague_sanctions(&newt);
    mira.sync().await;
    mira.undo(mira.act(&newt, Intent::Spam).await).await;
    assert_eq!(garden.verbs(), ["remove", "restore"]);
}
