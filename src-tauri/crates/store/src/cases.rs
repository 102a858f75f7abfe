//! The queue: one stored row for each open case.

use crate::database::{ROWS, json, time};
use crate::{Db, Result};
use anteroom_engine::case::{Case, EXPIRY_WARNING, Urgency};
use anteroom_engine::model::{AccountId, CommunityId, Time};
use serde::{Deserialize, Serialize};
use sqlx::types::Json;
use sqlx::{QueryBuilder, Sqlite};
use ts_rs::TS;

#[derive(Debug, Clone, PartialEq)]
pub struct StoredCase {
    pub community: CommunityId,
    pub account: AccountId,
    pub name: String,
    /// The autopilot may have something to do here.
    pub automatic: bool,
    pub case: Case,
}

/// The queue's filters. Their order gives their stored bits, so add new ones at the end.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum CaseKind {
    Posts,
    Reports,
    Appeals,
    SignUps,
    Stopped,
}

#[derive(Debug, Clone, Copy)]
pub struct CaseQuery {
    pub community: Option<CommunityId>,
    pub kind: Option<CaseKind>,
    /// Only the snoozed cases, instead of only the others.
    pub snoozed: bool,
    pub now: Time,
}

/// `community, account, name, automatic, data`.
type CaseRow = (i64, String, String, bool, Json<Case>);

fn read_cases(rows: Vec<CaseRow>) -> Vec<StoredCase> {
    let case = |(community, account, name, automatic, case): CaseRow| StoredCase {
        community: community.into(),
        account: account.into(),
        name,
        automatic,
        case: case.0,
    };
    rows.into_iter().map(case).collect()
}

fn kinds(case: &Case) -> i64 {
    let kinds = [
        (CaseKind::Posts, case.held + case.exposed + case.pending > 0),
        (CaseKind::Reports, !case.reports.is_empty()),
        (CaseKind::Appeals, case.appeal),
        (CaseKind::SignUps, case.sign_up),
        (CaseKind::Stopped, case.urgency == Urgency::Stopped),
    ];
    kinds.into_iter().filter(|(_, applies)| *applies).map(|(kind, _)| 1 << kind as i64).sum()
}

impl CaseQuery {
    fn select(&self, columns: &'static str) -> QueryBuilder<Sqlite> {
        let mut select =
            QueryBuilder::new(format!("SELECT {columns} FROM cases WHERE (community, account) "));
        select.push(if self.snoozed { "IN" } else { "NOT IN" });
        select
            .push(" (SELECT community, account FROM snoozes WHERE until > ")
            .push_bind(self.now.timestamp_millis())
            .push(")");
        if let Some(community) = self.community {
            select.push(" AND community = ").push_bind(community.0);
        }
        if let Some(kind) = self.kind {
            select.push(" AND kinds & ").push_bind(1_i64 << kind as i64);
        }
        select
    }
}

impl Db {
    /// Most urgent first, and then oldest first.
    pub async fn cases(&mut self, query: &CaseQuery, offset: u32, limit: u32) -> Result<Vec<StoredCase>> {
        let mut select = query.select("community, account, name, automatic, data");
        select
            .push(" ORDER BY urgency, since, community, account LIMIT ")
            .push_bind(limit)
            .push(" OFFSET ")
            .push_bind(offset);
        Ok(read_cases(select.build_query_as().fetch_all(self.sql()).await?))
    }

    pub async fn count_cases(&mut self, query: &CaseQuery) -> Result<u32> {
        if query.kind.is_some() || query.snoozed {
            return Ok(query.select("count(*)").build_query_scalar().fetch_one(self.sql()).await?);
        }
        let count = "SELECT (SELECT ifnull(sum(open_cases), 0) FROM communities WHERE id = ifnull(?1, id)) \
                     - (SELECT count(*) FROM snoozes CROSS JOIN cases USING (community, account) \
                        WHERE until > ?2 AND community = ifnull(?1, community))";
        let count =
            sqlx::query_scalar(count).bind(query.community.map(|id| id.0)).bind(query.now.timestamp_millis());
        Ok(count.fetch_one(self.sql()).await?)
    }

    pub async fn cases_of(
        &mut self,
        community: CommunityId,
        accounts: &[AccountId],
    ) -> Result<Vec<StoredCase>> {
        let select = "SELECT community, account, name, automatic, data FROM cases \
                      WHERE community = ? AND account IN (SELECT value FROM json_each(?))";
        Ok(read_cases(
            sqlx::query_as(select).bind(community.0).bind(json(accounts)).fetch_all(self.sql()).await?,
        ))
    }

    /// Oldest first.
    pub async fn automatic_cases(&mut self, community: CommunityId) -> Result<Vec<AccountId>> {
        let select = "SELECT account FROM cases INDEXED BY cases_automatic WHERE community = ? AND automatic ORDER BY since";
        Ok(sqlx::query_scalar(select)
            .bind(community.0)
            .fetch_all(self.sql())
            .await?
            .into_iter()
            .map(AccountId)
            .collect())
    }

    /// The accounts with a held post that the platform will delete soon, whose cases do not say so yet.
    pub async fn newly_expiring(&mut self, now: Time) -> Result<Vec<(CommunityId, AccountId)>> {
        let select = "SELECT community, account FROM cases INDEXED BY cases_expiring WHERE expires_at <= ? AND urgency > ?";
        let select = sqlx::query_as(select)
            .bind((now + EXPIRY_WARNING).timestamp_millis())
            .bind(Urgency::Expiring as i64);
        let rows: Vec<(i64, String)> = select.fetch_all(self.sql()).await?;
        Ok(rows.into_iter().map(|(community, account)| (community.into(), account.into())).collect())
    }

    /// Makes `open` the only cases among these accounts.
    pub async fn replace_cases(
        &mut self,
        community: CommunityId,
        accounts: &[AccountId],
        open: &[StoredCase],
    ) -> Result<()> {
        let delete = "DELETE FROM cases WHERE community = ? AND account IN (SELECT value FROM json_each(?))";
        sqlx::query(delete).bind(community.0).bind(json(accounts)).execute(self.sql()).await?;
        for chunk in open.chunks(ROWS) {
            let mut insert = QueryBuilder::new("INSERT INTO cases ");
            insert.push_values(chunk, |mut row, StoredCase { account, name, automatic, case, .. }| {
                row.push_bind(community.0)
                    .push_bind(&account.0)
                    .push_bind(name)
                    .push_bind(case.urgency as i64);
                row.push_bind(case.since.map_or(i64::MAX, |at| at.timestamp_millis())).push_bind(kinds(case));
                row.push_bind(automatic)
                    .push_bind(case.expires_at.map(|at| at.timestamp_millis()))
                    .push_bind(json(case));
            });
            insert.build().persistent(chunk.len() == 1).execute(self.sql()).await?;
        }
        Ok(())
    }

    pub async fn snoozed_until(
        &mut self,
        community: CommunityId,
        account: &AccountId,
        now: Time,
    ) -> Result<Option<Time>> {
        let select =
            sqlx::query_scalar("SELECT until FROM snoozes WHERE community = ? AND account = ? AND until > ?");
        let select = select.bind(community.0).bind(&account.0).bind(now.timestamp_millis());
        Ok(select.fetch_optional(self.sql()).await?.map(time))
    }

    pub async fn snooze(&mut self, community: CommunityId, account: &AccountId, until: Time) -> Result<()> {
        let insert =
            sqlx::query("INSERT OR REPLACE INTO snoozes VALUES (?, ?, ?)").bind(community.0).bind(&account.0);
        insert.bind(until.timestamp_millis()).execute(self.sql()).await?;
        Ok(())
    }

    pub async fn wake(&mut self, community: CommunityId, accounts: &[AccountId]) -> Result<()> {
        let delete =
            "DELETE FROM snoozes WHERE community = ? AND account IN (SELECT value FROM json_each(?))";
        sqlx::query(delete).bind(community.0).bind(json(accounts)).execute(self.sql()).await?;
        Ok(())
    }
}
