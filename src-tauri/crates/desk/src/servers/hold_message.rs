//! The message about a hold is planned before its posts are hidden, and must not name one that never was.

use crate::Result;
use crate::place::Place;
use anteroom_engine::messages::{Decider, Purpose};
use anteroom_engine::model::{Dossier, Post, Presence, Time};
use anteroom_engine::plan::{Action, StepKind};
use anteroom_store::{Db, Decision, StepState};

impl Place {
    /// The action as planned, unless it tells of holds of which some were refused or skipped.
    pub(super) async fn true_to_the_holds(
        &self,
        db: &mut Db,
        action: Action,
        decision: &Decision,
        dossier: &Dossier,
        now: Time,
    ) -> Result<Action> {
        if !matches!(&action, Action::SendMessage { message } if message.purpose == Purpose::Hold) {
            return Ok(action);
        }
        let all_held = db.steps_of(decision.id).await?.iter().all(|stored| {
            let step = &stored.step;
            let theirs = step.community == self.id() && step.account == dossier.account.id;
            !theirs || step.action.kind() != StepKind::HoldPost || stored.state == StepState::Done
        });
        let held: Vec<&Post> = dossier.posts.iter().filter(|post| post.presence == Presence::Held).collect();
        let Some(first) = held.first().filter(|_| !all_held) else { return Ok(action) };
        let reasons = self.rules.judge(first, &dossier.account).reasons;
        let decider = if decision.automatic { Decider::Rule } else { Decider::Moderator };
        Ok(Action::SendMessage {
            message: self.rules.message_on_holding(&dossier.account, &held, &reasons, decider, now),
        })
    }
}
