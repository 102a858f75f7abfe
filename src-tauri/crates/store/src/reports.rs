//! Reports and appeals in the cache.

use crate::database::{ROWS, json};
use crate::{Db, Result};
use anteroom_engine::model::{AccountId, Appeal, AppealId, CommunityId, Report, ReportId};
use sqlx::QueryBuilder;

impl Db {
    pub async fn reports(&mut self, community: CommunityId, ids: &[ReportId]) -> Result<Vec<Report>> {
        self.records(("reports", "id"), community, ids).await
    }

    pub async fn reports_against(
        &mut self,
        community: CommunityId,
        targets: &[AccountId],
    ) -> Result<Vec<Report>> {
        self.records(("reports INDEXED BY reports_by_target", "target"), community, targets).await
    }

    pub async fn reports_by(
        &mut self,
        community: CommunityId,
        reporters: &[AccountId],
    ) -> Result<Vec<Report>> {
        self.records(("reports INDEXED BY reports_by_reporter", "reporter"), community, reporters).await
    }

    pub async fn save_reports(&mut self, community: CommunityId, reports: &[Report]) -> Result<()> {
        for chunk in reports.chunks(ROWS) {
            let mut insert =
                QueryBuilder::new("INSERT OR REPLACE INTO reports (community, id, target, reporter, data) ");
            insert.push_values(chunk, |mut row, report| {
                row.push_bind(community.0).push_bind(&report.id.0).push_bind(&report.target.0);
                row.push_bind(&report.reporter.0).push_bind(json(report));
            });
            insert.build().persistent(chunk.len() == 1).execute(self.sql()).await?;
        }
        Ok(())
    }

    pub async fn appeals(&mut self, community: CommunityId, ids: &[AppealId]) -> Result<Vec<Appeal>> {
        self.records(("appeals", "id"), community, ids).await
    }

    pub async fn appeals_by(
        &mut self,
        community: CommunityId,
        accounts: &[AccountId],
    ) -> Result<Vec<Appeal>> {
        self.records(("appeals INDEXED BY appeals_by_account", "account"), community, accounts).await
    }

    pub async fn save_appeal(&mut self, community: CommunityId, appeal: &Appeal) -> Result<()> {
        let insert = sqlx::query("INSERT OR REPLACE INTO appeals VALUES (?, ?, ?, ?)").bind(community.0);
        insert.bind(&appeal.id.0).bind(&appeal.account.0).bind(json(appeal)).execute(self.sql()).await?;
        Ok(())
    }
}
