//! Finding accounts by name, and posts by their words.

use crate::database::ROWS;
use crate::{Db, Result};
use anteroom_engine::model::{AccountId, CommunityId, Post};
use anteroom_engine::text;
use sqlx::QueryBuilder;
use sqlx::types::Json;

const FEED: &str = "search";

/// The tokeniser splits at spaces, so each character of a script without them becomes a word of its own.
fn spaced(text: &str) -> String {
    let mut spaced = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\u{e00}'..='\u{eff}' | '\u{3040}'..='\u{9fff}' => spaced.extend([' ', c, ' ']),
            _ => spaced.push(c),
        }
    }
    spaced
}

/// Every word as a quoted phrase, so that nothing typed is read as the query language.
fn match_expression(typed: &str) -> Option<String> {
    let folded = text::comparable(&typed.replace(['@', '<'], " "));
    let words = folded.split(' ').filter(|word| word.contains(char::is_alphanumeric));
    let phrases: Vec<String> =
        words.map(|word| format!("\"{}\"", spaced(word).replace(['"', '\0'], " "))).collect();
    (!phrases.is_empty()).then(|| phrases.join(" "))
}

impl Db {
    pub async fn search_backlog(&mut self) -> Result<u32> {
        self.feed_backlog(FEED).await
    }

    /// For when text is read in a new way. Each post's old entry serves until it is replaced.
    pub async fn index_for_search_again(&mut self) -> Result<()> {
        self.restart_feed(FEED).await
    }

    /// Indexes up to `limit` more posts.
    pub async fn index_for_search(&mut self, limit: u32) -> Result<()> {
        for chunk in self.take_from_feed(FEED, limit).await?.chunks(ROWS) {
            let mut insert = QueryBuilder::new("INSERT OR REPLACE INTO search (rowid, text) ");
            insert.push_values(chunk, |mut row, fed| {
                row.push_bind(fed.post.sequence).push_bind(spaced(&text::comparable_post(&fed.post)));
            });
            insert.build().persistent(chunk.len() == ROWS).execute(self.sql()).await?;
        }
        Ok(())
    }

    /// The posts that hold every word, latest arrivals first. Disguised text is found by its plain spelling.
    pub async fn search_posts(
        &mut self,
        community: Option<CommunityId>,
        typed: &str,
        limit: u32,
    ) -> Result<Vec<(CommunityId, Post)>> {
        let Some(expression) = match_expression(typed) else { return Ok(Vec::new()) };
        let select = "SELECT community, sequence, data FROM search CROSS JOIN posts ON sequence = search.rowid \
                      WHERE search MATCH ?1 AND community = ifnull(?2, community) ORDER BY search.rowid DESC LIMIT ?3";
        // The last word may be unfinished. A prefix reads all its matches before the first comes back, so it is tried
        // only when the word as typed does not fill the list.
        let mut rows: Vec<(i64, i64, Json<Post>)> = Vec::new();
        for expression in [expression.clone(), expression + "*"] {
            if rows.len() < limit as usize {
                let select =
                    sqlx::query_as(select).bind(expression).bind(community.map(|id| id.0)).bind(limit);
                rows = select.fetch_all(self.sql()).await?;
            }
        }
        Ok(rows
            .into_iter()
            .map(|(community, sequence, post)| (community.into(), Post { sequence, ..post.0 }))
            .collect())
    }

    /// The accounts whose name begins with this.
    pub async fn search_accounts(
        &mut self,
        community: Option<CommunityId>,
        typed: &str,
        limit: u32,
    ) -> Result<Vec<(CommunityId, AccountId)>> {
        let select = "SELECT community, id FROM accounts INDEXED BY accounts_by_name \
                      WHERE name >= ?1 AND name < ?1 || char(1114111) AND community = ifnull(?2, community) ORDER BY name LIMIT ?3";
        let select = sqlx::query_as(select)
            .bind(typed.trim_start_matches('@'))
            .bind(community.map(|id| id.0))
            .bind(limit);
        let rows: Vec<(i64, String)> = select.fetch_all(self.sql()).await?;
        Ok(rows.into_iter().map(|(community, account)| (community.into(), account.into())).collect())
    }
}
