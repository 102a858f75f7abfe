//! Locking a topic, step by step as the outbox does it.

use super::direct::GARDENING;
use super::*;
use anteroom_connectors::{AnyOrder, Failure, Progress};
use anteroom_engine::model::{Account, Dossier, Time};
use anteroom_engine::plan::{Act, Measure};
use anteroom_tests::stand_in::Fault;

impl Garden {
    async fn set_lock(&self, locked: bool, tried_at: Option<Time>) -> Result<(), Failure> {
        let thread = THREAD.into();
        let act: Act =
            if locked { Measure::LockThread { thread } } else { Measure::UnlockThread { thread } }.into();
        let dossier = Dossier { account: Account::new(self.olive.as_str()), ..Dossier::default() };
        let mut order = AnyOrder::new(GARDENING, &act, &dossier, "");
        order.tried_at = tried_at;
        let connector = self.connector(&self.lemmy.token()).await;
        if let Progress::NotDone = connector.reread_any(&order).await?.progress {
            connector.perform_any(&order).await?;
        }
        Ok(())
    }
}

#[tokio::test]
async fn a_topic_is_locked_and_unlocked_once_each_wherever_the_call_breaks() {
    for fault in [Fault::LoseRequest, Fault::LoseReply] {
        let garden = Garden::new().await;
        for locked in [true, false, true] {
            garden.lemmy.wire().fail_once("POST", "/post/lock", fault.clone());
            assert!(matches!(garden.set_lock(locked, None).await, Err(Failure::Unsure(_))));
            garden.set_lock(locked, Some(garden.clock.now())).await.unwrap();
            assert_eq!(garden.lemmy.is_locked(&garden.topic), locked);
        }
        assert_eq!(garden.verbs(), ["lock", "unlock", "lock"]);
    }
}

#[tokio::test]
async fn a_colleagues_lock_is_never_lifted_whether_it_came_before_ours_or_after() {
    for ours_first in [true, false] {
        let garden = Garden::new().await;
        if ours_first {
            garden.set_lock(true, None).await.unwrap();
        }
        garden.lemmy.colleague_locks(&garden.topic);
        garden.set_lock(true, None).await.unwrap();
        let refusal = garden.set_lock(false, None).await.unwrap_err();
        assert!(matches!(refusal, Failure::Refused(cause) if cause.contains("another moderator")));
        assert_eq!((garden.lemmy.is_locked(&garden.topic), garden.verbs().len()), (true, ours_first.into()));
    }
}

#[tokio::test]
async fn a_lock_whose_reply_was_lost_and_which_a_colleague_has_lifted_is_not_made_again() {
    let garden = Garden::new().await;
    garden.lemmy.wire().fail_once("POST", "/post/lock", Fault::LoseReply);
    garden.set_lock(true, None).await.unwrap_err();
    garden.lemmy.colleague_unlocks(&garden.topic);
    garden.set_lock(true, Some(garden.clock.now())).await.unwrap();
    assert_eq!((garden.lemmy.is_locked(&garden.topic), garden.verbs().len()), (false, 1));
}
