//! Pages of reports. Mastodon spends a fifth of a second on a report with a few posts, and longer under load, so
//! a page is as large as the server has lately been able to build in a quarter of the time-out.

use super::Software;
use super::api::{Api, REPORTS};
use super::entities::AdminReport;
use super::lists::{Listing, Page, Query};
use crate::Failure;
use crate::http::MAX_PAGES;
use anteroom_engine::model::AccountId;
use serde::{Deserialize, Serialize};
use std::time::Instant;

pub(super) const LARGEST_PAGE: usize = 40;
const LARGEST_GOTOSOCIAL_PAGE: usize = 100;

/// The reports in a page.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Pace(usize);

impl Default for Pace {
    /// Small, so that the first cases show soon.
    fn default() -> Self {
        Self(LARGEST_PAGE / 2)
    }
}

impl Pace {
    pub fn half_a_page(self) -> usize {
        self.0.div_ceil(2)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    Open,
    Closed,
}

impl Api {
    /// No more than `at_most` reports. After a time-out it asks again for fewer.
    pub async fn report_page(
        &self,
        pace: &mut Pace,
        at_most: usize,
        state: State,
        filter: &Query<'_>,
    ) -> Result<Page<AdminReport>, Failure> {
        let mastodon = self.software == Software::Mastodon;
        // Up to Mastodon 4.5 any value of "resolved" selects the closed reports. GoToSocial gives both kinds
        // without it.
        let resolved = if state == State::Closed { Some("true") } else { (!mastodon).then_some("false") };
        let largest = if mastodon { LARGEST_PAGE } else { LARGEST_GOTOSOCIAL_PAGE };
        let allowed = self.http.timeout() / 4;
        loop {
            let size = pace.0.min(at_most).clamp(1, largest);
            let limit = size.to_string();
            let query = [&[("limit", Some(limit.as_str())), ("resolved", resolved)], filter].concat();
            // The clock that is handed in may stand still.
            let (began, began_at) = (Instant::now(), self.http.now());
            let page = self.page(REPORTS, &query, "report").await;
            let took = began.elapsed().max((self.http.now() - began_at).to_std().unwrap_or_default());
            match page {
                Err(Failure::Unsure(_)) if took > allowed && size > 1 => pace.0 = size.div_ceil(4),
                Ok(page) if !page.ids.is_empty() && (took > allowed || page.ids.len() == size) => {
                    let fitting = (page.ids.len() as f64 * allowed.div_duration_f64(took)) as usize;
                    pace.0 = fitting.min(pace.0.saturating_mul(2)).clamp(1, largest);
                    return Ok(page);
                }
                page => return page,
            }
        }
    }

    pub async fn open_reports_on(&self, target: &AccountId) -> Listing<AdminReport> {
        let (mut listing, mut pace) = (Listing::new(), Pace(LARGEST_PAGE));
        listing.end = async {
            let mut cursor = None::<String>;
            for _ in 0..MAX_PAGES {
                let filter = [("target_account_id", Some(target.0.as_str())), ("max_id", cursor.as_deref())];
                match listing.add(self.report_page(&mut pace, usize::MAX, State::Open, &filter).await?) {
                    None => return Ok(()),
                    next if next == cursor => break,
                    next => cursor = next,
                }
            }
            Err(self.endless(REPORTS))
        }
        .await;
        listing
    }

    /// The latest page of them.
    pub async fn closed_reports_on(
        &self,
        target: &AccountId,
        at_most: usize,
    ) -> Result<Page<AdminReport>, Failure> {
        let filter = [("target_account_id", Some(target.0.as_str()))];
        self.report_page(&mut Pace(LARGEST_PAGE), at_most, State::Closed, &filter).await
    }
}
