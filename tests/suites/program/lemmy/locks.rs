//! Locking a topic, and in 1.0 the replies to a comment.

use super::*;
use anteroom_tests::stand_in::Fault;

impl Garden {
    async fn decide_to_lock(&self, account: &str) -> DecisionId {
        self.mira.answer(account, |answer| answer.lock_threads.push(THREAD.into())).await
    }

    fn locks(&self) -> Vec<String> {
        self.verbs().into_iter().filter(|verb| verb.ends_with("lock")).collect()
    }
}

#[tokio::test]
async fn a_topic_is_locked_and_unlocked_once_each_wherever_the_call_breaks() {
    for fault in [Fault::LoseRequest, Fault::LoseReply] {
        for garden in Garden::on_both_versions().await {
            let Garden { lemmy, mira, topic, .. } = &garden;
            let decision = garden.decide_to_lock(&garden.complaint().await.0).await;
            lemmy.wire().fail_once("POST", "/post/lock", fault.clone());
            mira.sync_twice().await;
            assert!(lemmy.is_locked(topic));
            mira.host.undo(decision).await.unwrap();
            lemmy.wire().fail_once("POST", "/post/lock", fault.clone());
            mira.sync_twice().await;
            assert_eq!((garden.locks(), mira.unsent().await), (vec!["lock".into(), "unlock".into()], 0));
        }
    }
}

#[tokio::test]
async fn a_colleagues_lock_is_never_lifted_whether_it_came_before_ours_or_after() {
    for ours_first in [true, false] {
        for garden in Garden::on_both_versions().await {
            let decision = garden.decide_to_lock(&garden.complaint().await.0).await;
            if ours_first {
                garden.mira.sync().await;
            }
            garden.lemmy.colleague_locks(&garden.topic);
            garden.mira.sync().await;
            garden.mira.undo(decision).await;
            assert_eq!(
                (garden.lemmy.is_locked(&garden.topic), garden.locks().len()),
                (true, ours_first.into())
            );
            assert!(
                !ours_first || garden.mira.stopped().await.problem.unwrap().contains("another moderator")
            );
        }
    }
}

#[tokio::test]
async fn a_lock_whose_reply_was_lost_and_which_a_colleague_has_lifted_is_not_made_again() {
    for garden in Garden::on_both_versions().await {
        garden.decide_to_lock(&garden.complaint().await.0).await;
        garden.lemmy.wire().fail_once("POST", "/post/lock", Fault::LoseReply);
        garden.mira.host.send(None).await.unwrap();
        garden.lemmy.colleague_unlocks(&garden.topic);
        garden.mira.sync().await;
        assert_eq!((garden.lemmy.is_locked(&garden.topic), garden.locks().len()), (false, 1));
    }
}

#[tokio::test]
async fn replies_are_locked_once_although_the_modlog_names_another_comment_and_a_colleagues_lock_below_stays()
{
    for colleague_locks in [false, true] {
        let garden = Garden::on_1_0().await;
        let Garden { lemmy, mira, olive, topic, .. } = &garden;
        let (mel, comment) = garden.complaint().await;
        let reply = lemmy.add_post(olive, Some(&comment), "Really.");
        let decision = mira.answer(&mel, |answer| answer.lock_replies.push(comment.as_str().into())).await;
        lemmy.wire().fail_once("POST", "/comment/lock", Fault::LoseReply);
        mira.sync_twice().await;
        assert!(lemmy.is_locked(&reply) && !lemmy.is_locked(topic));
        if colleague_locks {
            lemmy.colleague_locks_replies(&reply);
        }
        mira.undo(decision).await;
        assert_eq!(
            (lemmy.is_locked(&reply), garden.locks().len()),
            (colleague_locks, 2 - usize::from(colleague_locks))
        );
    }
}
