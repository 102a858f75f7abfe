//! The journal: every decision, and whom it was about.

use crate::database::{json, time};
use crate::{Db, Result};
use anteroom_engine::case::Case;
use anteroom_engine::model::{AccountId, CommunityId, DecisionId, Time};
use sqlx::QueryBuilder;
use sqlx::types::Json;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Decision {
    pub id: DecisionId,
    pub at: Time,
    /// Made by the autopilot, not a person.
    pub automatic: bool,
    /// An intent's kind, or `policy`, `surge` or `undo`.
    pub kind: String,
    pub summary: String,
    pub undoes: Option<DecisionId>,
    pub undone_by: Option<DecisionId>,
    pub confirmed: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub struct DecisionCase {
    pub community: CommunityId,
    /// Empty for a change to the community itself.
    pub account: AccountId,
    pub name: String,
    /// As it stood when the decision was made.
    pub case: Option<Case>,
}

#[derive(Debug, Clone, Default)]
pub struct JournalQuery {
    pub id: Option<DecisionId>,
    pub community: Option<CommunityId>,
    /// Only together with `community`.
    pub account: Option<AccountId>,
    /// Only automatic decisions that stand and that nobody has confirmed.
    pub unreviewed: bool,
    pub before: Option<DecisionId>,
    pub limit: u32,
}

const UNREVIEWED: &str = "automatic AND NOT confirmed AND undone_by IS NULL AND undoes IS NULL";

impl Db {
    pub async fn add_decision(&mut self, decision: &Decision, cases: &[DecisionCase]) -> Result<DecisionId> {
        let insert = sqlx::query(
            "INSERT INTO decisions (at, automatic, kind, summary, undoes) VALUES (?, ?, ?, ?, ?)",
        );
        let insert =
            insert.bind(decision.at.timestamp_millis()).bind(decision.automatic).bind(&decision.kind);
        let undoes = decision.undoes.map(|id| id.0);
        let id = insert.bind(&decision.summary).bind(undoes).execute(self.sql()).await?.last_insert_rowid();
        if undoes.is_some() {
            sqlx::query("UPDATE decisions SET undone_by = ? WHERE id = ?")
                .bind(id)
                .bind(undoes)
                .execute(self.sql())
                .await?;
        }
        for DecisionCase { community, account, name, case } in cases {
            let insert = sqlx::query("INSERT OR IGNORE INTO decision_cases VALUES (?, ?, ?, ?, ?)").bind(id);
            insert.bind(community.0).bind(&account.0).bind(name).bind(json(case)).execute(self.sql()).await?;
        }
        Ok(id.into())
    }

    /// Newest first.
    pub async fn decisions(&mut self, query: &JournalQuery) -> Result<Vec<Decision>> {
        let mut select = QueryBuilder::new(
            "SELECT id, at, automatic, kind, summary, undoes, undone_by, confirmed FROM decisions WHERE id < ",
        );
        select.push_bind(query.before.map_or(i64::MAX, |id| id.0));
        if let Some(id) = query.id {
            select.push(" AND id = ").push_bind(id.0);
        }
        if let Some(community) = query.community {
            select
                .push(" AND id IN (SELECT decision FROM decision_cases WHERE community = ")
                .push_bind(community.0);
            if let Some(account) = &query.account {
                select.push(" AND account = ").push_bind(&account.0);
            }
            select.push(")");
        }
        if query.unreviewed {
            select.push(" AND ").push(UNREVIEWED);
        }
        select.push(" ORDER BY id DESC LIMIT ").push_bind(query.limit);
        type Row = (i64, i64, bool, String, String, Option<i64>, Option<i64>, bool);
        let decision = |(id, at, automatic, kind, summary, undoes, undone_by, confirmed): Row| Decision {
            id: id.into(),
            at: time(at),
            automatic,
            kind,
            summary,
            undoes: undoes.map(DecisionId),
            undone_by: undone_by.map(DecisionId),
            confirmed,
        };
        Ok(select.build_query_as().fetch_all(self.sql()).await?.into_iter().map(decision).collect())
    }

    pub async fn decision(&mut self, id: DecisionId) -> Result<Option<Decision>> {
        Ok(self.decisions(&JournalQuery { id: Some(id), limit: 1, ..JournalQuery::default() }).await?.pop())
    }

    pub async fn decision_cases(&mut self, decision: DecisionId) -> Result<Vec<DecisionCase>> {
        let select = sqlx::query_as(
            "SELECT community, account, name, data FROM decision_cases WHERE decision = ? ORDER BY rowid",
        );
        let rows: Vec<(i64, String, String, Json<Option<Case>>)> =
            select.bind(decision.0).fetch_all(self.sql()).await?;
        let case = |(community, account, name, case): (i64, String, String, Json<_>)| DecisionCase {
            community: community.into(),
            account: account.into(),
            name,
            case: case.0,
        };
        Ok(rows.into_iter().map(case).collect())
    }

    pub async fn count_unreviewed(&mut self) -> Result<u32> {
        let mut count = QueryBuilder::new("SELECT count(*) FROM decisions WHERE ");
        Ok(count.push(UNREVIEWED).build_query_scalar().fetch_one(self.sql()).await?)
    }

    pub async fn confirm_decisions(&mut self, ids: &[DecisionId]) -> Result<()> {
        let update =
            "UPDATE decisions SET confirmed = 1 WHERE automatic AND id IN (SELECT value FROM json_each(?))";
        sqlx::query(update).bind(json(ids)).execute(self.sql()).await?;
        Ok(())
    }

    /// The newest decision that still stands and has changed something that this one changed.
    pub async fn later_decision_on_the_same(&mut self, decision: DecisionId) -> Result<Option<DecisionId>> {
        let select = "SELECT max(later.decision) FROM steps AS own \
                      JOIN steps AS later USING (community, account, subject) JOIN decisions ON decisions.id = later.decision \
                      WHERE own.decision = ?1 AND later.decision > ?1 AND later.state != 'cancelled' \
                      AND own.kind NOT IN ('post_notice', 'delete_notice') \
                      AND undone_by IS NULL AND undoes IS NULL";
        let later: Option<i64> = sqlx::query_scalar(select).bind(decision.0).fetch_one(self.sql()).await?;
        Ok(later.map(DecisionId))
    }
}
