//! Steps, and how far each has got.

use crate::database::{ROWS, json};
use crate::{Db, Result};
use anteroom_engine::model::{AccountId, CommunityId, DecisionId, StepId, Time};
use anteroom_engine::plan::{AnyStep, Conflict, Step};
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

/// A [`StoredStep`] of any kind.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct AnyStoredStep {
    pub id: StepId,
    pub decision: DecisionId,
    pub state: StepState,
    pub step: AnyStep,
    pub delivery: Delivery,
}

impl AnyStoredStep {
    /// It waits for a person, and so must any new decision on its subject.
    pub fn holds_up_its_subject(&self) -> bool {
        self.state.is_stopped() && !self.step.act.is_courtesy()
    }
}

impl From<StoredStep> for AnyStoredStep {
    fn from(StoredStep { id, decision, state, step, delivery }: StoredStep) -> Self {
        Self { id, decision, state, step: step.into(), delivery }
    }
}

/// Leaves out the measures, which a [`StoredStep`] cannot hold.
fn actions(steps: impl IntoIterator<Item = AnyStoredStep>) -> Vec<StoredStep> {
    let action = |AnyStoredStep { id, decision, state, step, delivery }| {
        Some(StoredStep { id, decision, state, step: step.into_step()?, delivery })
    };
    steps.into_iter().filter_map(action).collect()
}

/// `id, decision, state, data, delivery`.
type StepRow = (i64, i64, StepState, Json<AnyStep>, Json<Delivery>);

fn read_steps(rows: Vec<StepRow>) -> Vec<AnyStoredStep> {
    let step = |(id, decision, state, step, delivery): StepRow| AnyStoredStep {
        id: id.into(),
        decision: decision.into(),
        state,
        step: step.0,
        delivery: delivery.0,
    };
    let mut steps: Vec<AnyStoredStep> = rows.into_iter().map(step).collect();
    // Sorting in SQL would tempt the planner to walk the whole journal by id.
    steps.sort_unstable_by_key(|step| step.id);
    steps
}

/// The same as the methods for steps of any kind, for actions alone.
impl Db {
    pub async fn add_steps(
        &mut self,
        decision: DecisionId,
        steps: &[(&Step, StepState, Delivery)],
    ) -> Result<()> {
        let any: Vec<AnyStep> = steps.iter().map(|(step, ..)| (*step).clone().into()).collect();
        let steps =
            any.iter().zip(steps).map(|(step, (_, state, delivery))| (step, *state, delivery.clone()));
        self.add_any_steps(decision, &steps.collect::<Vec<_>>()).await
    }

    pub async fn save_step(&mut self, stored: &StoredStep) -> Result<()> {
        let mut any = AnyStoredStep::from(stored.clone());
        // What a sanction cites is no part of a `Step`, and must not be lost by saving one.
        if any.step.act.restricts() {
            any.step.cites = self.any_step(stored.id).await?.and_then(|known| known.step.cites);
        }
        self.save_any_step(&any).await
    }

    pub async fn step(&mut self, id: StepId) -> Result<Option<StoredStep>> {
        Ok(actions(self.any_step(id).await?).pop())
    }

    pub async fn steps_of(&mut self, decision: DecisionId) -> Result<Vec<StoredStep>> {
        self.any_steps_of(decision).await.map(actions)
    }

    pub async fn unsent(&mut self) -> Result<Vec<StoredStep>> {
        self.any_unsent().await.map(actions)
    }

    pub async fn unsent_for(
        &mut self,
        community: CommunityId,
        accounts: &[AccountId],
    ) -> Result<Vec<StoredStep>> {
        self.any_unsent_for(community, accounts).await.map(actions)
    }
}

impl Db {
    pub async fn add_any_steps(
        &mut self,
        decision: DecisionId,
        steps: &[(&AnyStep, StepState, Delivery)],
    ) -> Result<()> {
        for chunk in steps.chunks(ROWS) {
            let mut insert = QueryBuilder::new(
                "INSERT INTO steps (decision, community, account, kind, subject, state, data, delivery) ",
            );
            insert.push_values(chunk, |mut row, (step, state, delivery)| {
                let account = step.account().map_or("", |account| &account.0);
                row.push_bind(decision.0).push_bind(step.community.0).push_bind(account);
                row.push_bind(step.act.name()).push_bind(step.changes());
                row.push_bind(state).push_bind(json(step)).push_bind(json(delivery));
            });
            insert.build().persistent(false).execute(self.sql()).await?;
        }
        Ok(())
    }

    pub async fn save_any_step(&mut self, stored: &AnyStoredStep) -> Result<()> {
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

    pub async fn any_step(&mut self, id: StepId) -> Result<Option<AnyStoredStep>> {
        let select =
            sqlx::query_as("SELECT id, decision, state, data, delivery FROM steps WHERE id = ?").bind(id.0);
        Ok(read_steps(select.fetch_all(self.sql()).await?).pop())
    }

    pub async fn any_steps_of(&mut self, decision: DecisionId) -> Result<Vec<AnyStoredStep>> {
        let select =
            sqlx::query_as("SELECT id, decision, state, data, delivery FROM steps WHERE decision = ?");
        Ok(read_steps(select.bind(decision.0).fetch_all(self.sql()).await?))
    }

    /// The whole outbox, oldest first.
    pub async fn any_unsent(&mut self) -> Result<Vec<AnyStoredStep>> {
        let select = "SELECT id, decision, state, data, delivery FROM steps INDEXED BY steps_unsent \
                      WHERE state NOT IN ('done', 'cancelled')";
        Ok(read_steps(sqlx::query_as(select).fetch_all(self.sql()).await?))
    }

    /// Oldest first.
    pub async fn any_unsent_for(
        &mut self,
        community: CommunityId,
        accounts: &[AccountId],
    ) -> Result<Vec<AnyStoredStep>> {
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
        Ok(actions(read_steps(sqlx::query_as(select).bind(community.0).fetch_all(self.sql()).await?)))
    }

    /// How many steps of each community are in each unsettled state.
    pub async fn count_unsent(&mut self) -> Result<Vec<(CommunityId, StepState, u32)>> {
        let count = "SELECT community, state, count(*) FROM steps INDEXED BY steps_unsent \
                     WHERE state NOT IN ('done', 'cancelled') GROUP BY community, state";
        let rows: Vec<(i64, StepState, u32)> = sqlx::query_as(count).fetch_all(self.sql()).await?;
        Ok(rows.into_iter().map(|(community, state, steps)| (community.into(), state, steps)).collect())
    }
}
