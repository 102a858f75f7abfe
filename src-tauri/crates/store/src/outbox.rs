//! Steps, and how far each has got.

use crate::database::{ROWS, json};
use crate::{Db, Result};
use anteroom_engine::model::{AccountId, CommunityId, DecisionId, StepId, Time};
use anteroom_engine::plan::{Conflict, Step};
use serde::{Deserialize, Serialize};
use sqlx::QueryBuilder;
use sqlx::types::Json;
use ts_rs::TS;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS, sqlx::Type)]
#[serde(rename_all = "snake_case")]
#[sqlx(rename_all = "snake_case")]
pub enum StepState {
    /// In its grace period, offline, rate-limited, or behind another step.
    Waiting,
    Sending,
    /// No reply came. The server is read before any retry.
    Unsure,
    /// The facts changed, and a person decides.
    Conflict,
    Failed,
    Done,
    /// Undone before it was sent, skipped, or no longer needed.
    Cancelled,
}

impl StepState {
    /// It waits for a person.
    pub fn is_stopped(self) -> bool {
        matches!(self, Self::Conflict | Self::Failed)
    }

    pub fn is_settled(self) -> bool {
        matches!(self, Self::Done | Self::Cancelled)
    }
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Delivery {
    /// The end of its grace period.
    pub due_at: Option<Time>,
    pub retry_at: Option<Time>,
    pub tries: u32,
    /// Rereads and tries that got no usable reply, and when the first was.
    pub failures: u32,
    pub failing_since: Option<Time>,
    /// When a try began whose result is unknown.
    pub tried_at: Option<Time>,
    pub settled_at: Option<Time>,
    /// The server already had it, by someone else's hand, so undo leaves it alone.
    pub by_colleague: bool,
    pub conflict: Option<Conflict>,
    /// Why it failed, waits or was cancelled.
    pub problem: Option<String>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct StoredStep {
    pub id: StepId,
    pub decision: DecisionId,
    pub state: StepState,
    pub step: Step,
    pub delivery: Delivery,
}

impl StoredStep {
    /// It waits for a person, and so must any new decision on its account. A message or notice that cannot be
    /// delivered holds up nothing.
    pub fn holds_up_its_account(&self) -> bool {
        self.state.is_stopped() && !self.step.action.kind().is_courtesy()
    }
}

/// `id, decision, state, data, delivery`.
type StepRow = (i64, i64, StepState, Json<Step>, Json<Delivery>);

fn read_steps(rows: Vec<StepRow>) -> Vec<StoredStep> {
    let step = |(id, decision, state, step, delivery): StepRow| StoredStep {
        id: id.into(),
        decision: decision.into(),
        state,
        step: step.0,
        delivery: delivery.0,
    };
    let mut steps: Vec<StoredStep> = rows.into_iter().map(step).collect();
    // Sorting in SQL would tempt the planner to walk the whole journal by id.
    steps.sort_unstable_by_key(|step| step.id);
    steps
}

impl Db {
    pub async fn add_steps(
        &mut self,
        decision: DecisionId,
        steps: &[(&Step, StepState, Delivery)],
    ) -> Result<()> {
        for chunk in steps.chunks(ROWS) {
            let mut insert = QueryBuilder::new(
                "INSERT INTO steps (decision, community, account, kind, subject, state, data, delivery) ",
            );
            insert.push_values(chunk, |mut row, (step, state, delivery)| {
                row.push_bind(decision.0).push_bind(step.community.0).push_bind(&step.account.0);
                row.push_bind(step.action.kind().name()).push_bind(step.action.subject());
                row.push_bind(state).push_bind(json(step)).push_bind(json(delivery));
            });
            insert.build().persistent(false).execute(self.sql()).await?;
        }
        Ok(())
    }

    pub async fn save_step(&mut self, stored: &StoredStep) -> Result<()> {
        let update =
            sqlx::query("UPDATE steps SET state = ?, data = ?, delivery = ? WHERE id = ?").bind(stored.state);
        update
            .bind(json(&stored.step))
            .bind(json(&stored.delivery))
            .bind(stored.id.0)
            .execute(self.sql())
            .await?;
        Ok(())
    }

    pub async fn step(&mut self, id: StepId) -> Result<Option<StoredStep>> {
        let select =
            sqlx::query_as("SELECT id, decision, state, data, delivery FROM steps WHERE id = ?").bind(id.0);
        Ok(read_steps(select.fetch_all(self.sql()).await?).pop())
    }

    pub async fn steps_of(&mut self, decision: DecisionId) -> Result<Vec<StoredStep>> {
        let select =
            sqlx::query_as("SELECT id, decision, state, data, delivery FROM steps WHERE decision = ?");
        Ok(read_steps(select.bind(decision.0).fetch_all(self.sql()).await?))
    }

    /// The whole outbox, oldest first.
    pub async fn unsent(&mut self) -> Result<Vec<StoredStep>> {
        let select = "SELECT id, decision, state, data, delivery FROM steps INDEXED BY steps_unsent \
                      WHERE state NOT IN ('done', 'cancelled')";
        Ok(read_steps(sqlx::query_as(select).fetch_all(self.sql()).await?))
    }

    /// Oldest first.
    pub async fn unsent_for(
        &mut self,
        community: CommunityId,
        accounts: &[AccountId],
    ) -> Result<Vec<StoredStep>> {
        let select = "SELECT id, decision, state, data, delivery FROM steps INDEXED BY steps_unsent \
                      WHERE community = ? AND account IN (SELECT value FROM json_each(?)) AND state NOT IN ('done', 'cancelled')";
        Ok(read_steps(
            sqlx::query_as(select).bind(community.0).bind(json(accounts)).fetch_all(self.sql()).await?,
        ))
    }

    /// The steps in the outbox that post or delete a notice, oldest first.
    pub async fn unsent_notices(&mut self, community: CommunityId) -> Result<Vec<StoredStep>> {
        let select = "SELECT id, decision, state, data, delivery FROM steps INDEXED BY steps_unsent \
                      WHERE community = ? AND kind IN ('post_notice', 'delete_notice') AND state NOT IN ('done', 'cancelled')";
        Ok(read_steps(sqlx::query_as(select).bind(community.0).fetch_all(self.sql()).await?))
    }

    /// How many steps of each community are in each unsettled state.
    pub async fn count_unsent(&mut self) -> Result<Vec<(CommunityId, StepState, u32)>> {
        let count = "SELECT community, state, count(*) FROM steps INDEXED BY steps_unsent \
                     WHERE state NOT IN ('done', 'cancelled') GROUP BY community, state";
        let rows: Vec<(i64, StepState, u32)> = sqlx::query_as(count).fetch_all(self.sql()).await?;
        Ok(rows.into_iter().map(|(community, state, steps)| (community.into(), state, steps)).collect())
    }
}
