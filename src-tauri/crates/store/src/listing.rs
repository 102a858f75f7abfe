//! The queue in other orders and under more filters. Only keys are read, so that sorting moves no records.

use crate::database::json;
use crate::{CaseQuery, Db, Result};
use anteroom_engine::case::Urgency;
use anteroom_engine::learning::Looks;
use anteroom_engine::model::{AccountId, CommunityId};
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use sqlx::{QueryBuilder, Sqlite};
use ts_rs::TS;

/// Cases this urgent, or more, come first in every order.
const PINNED: Urgency = Urgency::Complaint;
const BY_URGENCY: &str = "urgency, since, community, account";

pub type CaseKey = (CommunityId, AccountId);

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum CaseOrder {
    #[default]
    Urgency,
    SpamFirst,
    FineFirst,
    Newest,
    Oldest,
    LinksFirst,
}

/// How long a case has waited.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum CaseAge {
    UnderADay,
    UnderAWeek,
    OverAWeek,
}

/// An order and some filters, on top of a [`CaseQuery`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default)]
#[non_exhaustive]
pub struct Arrangement {
    pub order: CaseOrder,
    /// A case without a score counts as unsure.
    pub looks: Option<Looks>,
    pub age: Option<CaseAge>,
    pub links: Option<bool>,
}

impl Arrangement {
    /// Whether the background's scoring can change what it lists, or where.
    pub fn follows_scores(&self) -> bool {
        use CaseOrder::*;
        self.filters_on_scores() || matches!(self.order, SpamFirst | FineFirst | LinksFirst)
    }

    /// Without the filters that the background's scoring can change.
    pub fn whatever_the_scores(self) -> Self {
        Self { looks: None, links: None, ..self }
    }

    fn filters_on_scores(&self) -> bool {
        self.looks.is_some() || self.links.is_some()
    }

    /// The table to walk: the one that the order has an index on. Scores outlive their cases, so both are needed.
    fn tables(&self, by_score: bool) -> &'static str {
        match (by_score, self.follows_scores()) {
            (true, _) => "scores CROSS JOIN cases USING (community, account)",
            (false, true) => "cases CROSS JOIN scores USING (community, account)",
            (false, false) => "cases",
        }
    }

    /// What follows the pinned cases, as stretches that each have a condition and an order.
    fn stretches(&self) -> &'static [(&'static str, &'static str)] {
        const UNSCORED: (&str, &str) = ("score IS NULL", BY_URGENCY);
        match self.order {
            CaseOrder::Urgency => &[("TRUE", BY_URGENCY)],
            CaseOrder::SpamFirst => &[("score IS NOT NULL", "score DESC"), UNSCORED],
            CaseOrder::FineFirst => &[("score IS NOT NULL", "score"), UNSCORED],
            // An undated case is stored as the latest of all.
            CaseOrder::Newest => &[("TRUE", "since = 9223372036854775807, since DESC, community, account")],
            CaseOrder::Oldest => &[("TRUE", "since, community, account")],
            CaseOrder::LinksFirst => &[("links", BY_URGENCY), ("NOT links", BY_URGENCY)],
        }
    }

    fn narrow(&self, select: &mut QueryBuilder<Sqlite>, query: &CaseQuery) {
        select.push(if query.snoozed { " WHERE EXISTS" } else { " WHERE NOT EXISTS" });
        select.push(" (SELECT 1 FROM snoozes WHERE snoozes.community = cases.community");
        select.push(" AND snoozes.account = cases.account AND until > ");
        select.push_bind(query.now.timestamp_millis()).push(")");
        if let Some(community) = query.community {
            select.push(" AND community = ").push_bind(community.0);
        }
        if let Some(kind) = query.kind {
            select.push(" AND kinds & ").push_bind(1_i64 << kind as i64);
        }
        if let Some(looks) = self.looks {
            select.push(" AND ifnull(looks, 'unsure') = ").push_bind(json(&looks)).push(" ->> '$'");
        }
        if let Some(links) = self.links {
            select.push(" AND links = ").push_bind(links);
        }
        let ago = |days| (query.now - TimeDelta::days(days)).timestamp_millis();
        if let Some((from, to)) = self.age.map(|age| match age {
            CaseAge::UnderADay => (ago(1), i64::MAX),
            CaseAge::UnderAWeek => (ago(7), i64::MAX),
            CaseAge::OverAWeek => (i64::MIN, ago(7)),
        }) {
            select.push(" AND since >= ").push_bind(from).push(" AND since < ").push_bind(to);
        }
    }

    fn select(&self, columns: &str, by_score: bool, query: &CaseQuery) -> QueryBuilder<Sqlite> {
        let mut select = QueryBuilder::new(format!("SELECT {columns} FROM {}", self.tables(by_score)));
        self.narrow(&mut select, query);
        select
    }
}

impl Db {
    async fn case_keys(&mut self, mut select: QueryBuilder<Sqlite>) -> Result<Vec<CaseKey>> {
        let rows: Vec<(i64, String)> = select.build_query_as().fetch_all(self.sql()).await?;
        Ok(rows.into_iter().map(|(community, account)| (community.into(), account.into())).collect())
    }

    /// The stopped decisions, expiring holds and complaints, most urgent first.
    pub async fn pinned_cases(
        &mut self,
        query: &CaseQuery,
        arrangement: Arrangement,
        limit: u32,
    ) -> Result<Vec<CaseKey>> {
        let mut select = arrangement.select("community, account", false, query);
        select
            .push(format!(" AND urgency <= {} ORDER BY {BY_URGENCY} LIMIT ", PINNED as i64))
            .push_bind(limit);
        self.case_keys(select).await
    }

    /// All the others.
    pub async fn arranged_cases(
        &mut self,
        query: &CaseQuery,
        arrangement: Arrangement,
        limit: u32,
    ) -> Result<Vec<CaseKey>> {
        let mut keys = Vec::new();
        for (condition, order) in arrangement.stretches() {
            let mut select = arrangement.select("community, account", order.starts_with("score"), query);
            select.push(format!(" AND urgency > {} AND {condition} ORDER BY {order} LIMIT ", PINNED as i64));
            select.push_bind(limit - keys.len() as u32);
            keys.extend(self.case_keys(select).await?);
        }
        Ok(keys)
    }

    /// Those of `keys` that are open and pass the filters, in the order given.
    pub async fn cases_among(
        &mut self,
        query: &CaseQuery,
        arrangement: Arrangement,
        keys: &[CaseKey],
    ) -> Result<Vec<CaseKey>> {
        let mut select = QueryBuilder::new(
            "SELECT community, account FROM (SELECT key AS place, value ->> 0 AS community, value ->> 1 AS account \
             FROM json_each(",
        );
        select.push_bind(json(keys));
        select.push(
            ")) CROSS JOIN cases USING (community, account) CROSS JOIN scores USING (community, account)",
        );
        // With the community named, SQLite would read all of its cases for each key.
        arrangement.narrow(&mut select, &CaseQuery { community: None, ..*query });
        select.push(" ORDER BY place");
        let mut among = self.case_keys(select).await?;
        among.retain(|(community, _)| query.community.is_none_or(|wanted| wanted == *community));
        Ok(among)
    }

    pub async fn count_arranged(&mut self, query: &CaseQuery, arrangement: Arrangement) -> Result<u32> {
        let filters = Arrangement { order: CaseOrder::Urgency, ..arrangement };
        if filters == Arrangement::default() {
            return self.count_cases(query).await;
        }
        let mut count = filters.select("count(*)", filters.filters_on_scores(), query);
        Ok(count.build_query_scalar().fetch_one(self.sql()).await?)
    }

    /// The pinned cases that the arrangement's filters leave out.
    pub async fn count_pinned_left_out(
        &mut self,
        query: &CaseQuery,
        arrangement: Arrangement,
    ) -> Result<u32> {
        let filters = Arrangement { order: CaseOrder::Urgency, ..arrangement };
        if filters == Arrangement::default() {
            return Ok(0);
        }
        let all = self.pinned_cases(query, Arrangement::default(), u32::MAX).await?.len();
        Ok((all - self.pinned_cases(query, filters, u32::MAX).await?.len()) as u32)
    }
}
