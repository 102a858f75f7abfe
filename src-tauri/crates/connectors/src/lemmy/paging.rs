//! Lists, which 0.19 pages by number and 1.0 by cursor.

use super::api::{Answer, Api, Result};
use serde_json::Value;

/// Lemmy refuses a larger `limit`.
pub(super) const PAGE: usize = 50;

/// The rows of a list, unparsed.
pub(super) struct Pages {
    pub rows: Vec<Value>,
    /// No page was left unread that the caller wanted.
    pub complete: bool,
}

/// Where a list goes on.
#[derive(Default)]
pub(super) struct Turn {
    pub pages_read: usize,
    cursor: Option<String>,
}

impl Turn {
    pub fn after(&self, answer: &Answer) -> Self {
        Self { pages_read: self.pages_read + 1, cursor: answer.next_page() }
    }
}

impl Api {
    /// One page of a list.
    pub async fn page(&self, path: &str, query: &Value, turn: &Turn) -> Result<Answer> {
        let mut query = query.clone();
        query["limit"] = PAGE.into();
        if !self.is_v4() {
            query["page"] = (turn.pages_read + 1).into();
        } else if let Some(cursor) = &turn.cursor {
            query["page_cursor"] = cursor.as_str().into();
        }
        self.get(path, query).await.map_err(|error| match error {
            error if error.is_not_found() && turn.cursor.is_some() => self.unsure("lost its place in a list"),
            error => error,
        })
    }

    /// `rows` is the length of the answer's longest list.
    pub fn is_last(&self, answer: &Answer, rows: usize) -> bool {
        if self.is_v4() { answer.next_page().is_none() } else { rows < PAGE }
    }

    /// Reads pages until the last, until `enough` says so of one, or until `most` are read.
    pub async fn pages(
        &self,
        (path, key): (&str, &str),
        query: Value,
        most: usize,
        enough: impl Fn(&[Value]) -> bool,
    ) -> Result<Pages> {
        let (mut rows, mut turn) = (Vec::new(), Turn::default());
        while turn.pages_read < most {
            let mut answer = self.page(path, &query, &turn).await?;
            turn = turn.after(&answer);
            let list = answer.take_list(key)?;
            let last = self.is_last(&answer, list.len()) || enough(&list);
            rows.extend(list);
            if last {
                return Ok(Pages { rows, complete: true });
            }
        }
        Ok(Pages { rows, complete: false })
    }
}
