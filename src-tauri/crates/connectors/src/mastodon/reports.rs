//! Keeping up with the open reports. Nothing on the server filters by time of change. A short list is read whole,
//! and what has left it is looked up. A long one would cost Mastodon a minute's work in every minute, so a poll
//! then asks for what is new, and takes one step in each of two passes: through the closed reports among ours,
//! which finds a colleague's closing soonest, and through the open ones, which finds everything else.

use super::Software;
use super::api::REPORTS;
use super::entities::AdminReport;
use super::lists::Page;
use super::pace::{LARGEST_PAGE, Pace, State};
use super::pull::Round;
use crate::Failure;
use crate::http::MAX_PAGES;
use anteroom_engine::model::Report;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// Past this many, it is cheaper to page through the closed reports than to ask for each.
const FEW_REPORTS: usize = 3;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Bookmarks {
    pace: Pace,
    /// Every open report up to this id has been read.
    read_to: Option<String>,
    /// Where the two passes go on, downwards. Without an id they start from the top.
    open_below: Option<String>,
    closed_below: Option<String>,
}

/// Ids of different lengths do not sort as text.
type Rank = (usize, String);

fn rank(id: &str) -> Rank {
    (id.len(), id.to_owned())
}

/// The reports that the cache has open and this poll has not seen.
type Unseen<'a> = BTreeMap<Rank, &'a Report>;

fn below(id: &Rank, cursor: Option<&str>) -> bool {
    cursor.is_none_or(|cursor| *id < rank(cursor))
}

/// A cursor leaves out the id that it names. Only Mastodon's ids are numbers.
fn neighbour(id: &Rank, step: i64) -> Option<String> {
    Some(id.1.parse::<i64>().ok()?.checked_add(step)?.to_string())
}

impl<'a> Round<'a> {
    pub async fn read_reports(&mut self, marks: &mut Bookmarks) -> Result<(), Failure> {
        let stored = self.watched.dossiers.iter().flat_map(|dossier| dossier.open_reports());
        let mut unseen: Unseen<'a> = stored.map(|report| (rank(&report.id.0), report)).collect();
        if self.api.software == Software::GoToSocial || unseen.len() <= LARGEST_PAGE {
            return self.read_whole_list(marks, unseen).await.or_else(|failure| self.note(failure));
        }
        let arrivals = self.read_arrivals(marks, &mut unseen).await;
        let mut share = marks.pace.half_a_page();
        if matches!(arrivals, Err(Failure::StepLimited { .. })) {
            // The top of the list takes no cursor, and so none of the allowance for paging.
            (marks.open_below, share) = (None, usize::MAX);
        } else if arrivals.is_ok() {
            match self.read_closed(&mut marks.pace, marks.closed_below.clone(), &mut unseen).await {
                Ok(next) => marks.closed_below = next,
                Err(failure) => self.note(failure)?,
            }
        }
        arrivals.or_else(|failure| self.note(failure))?;
        self.pass_over_open(marks, share, unseen).await.or_else(|failure| self.note(failure))
    }

    async fn read_whole_list(
        &mut self,
        marks: &mut Bookmarks,
        mut unseen: Unseen<'a>,
    ) -> Result<(), Failure> {
        let (mut cursor, mut newest) = (None::<String>, None);
        for _ in 0..MAX_PAGES {
            let filter = [("max_id", cursor.as_deref())];
            let page = self.api.report_page(&mut marks.pace, usize::MAX, State::Open, &filter).await?;
            self.take_in(&page, &mut unseen).await;
            newest = newest.or_else(|| page.ids.first().cloned());
            match page.next {
                None => {
                    marks.read_to = newest;
                    return self.find_closed(&mut marks.pace, unseen).await;
                }
                next if next == cursor => break,
                next => cursor = next,
            }
        }
        Err(self.api.endless(REPORTS))
    }

    /// Upwards, so that one id says how far it got.
    async fn read_arrivals(&mut self, marks: &mut Bookmarks, unseen: &mut Unseen<'a>) -> Result<(), Failure> {
        for _ in 0..MAX_PAGES {
            let from = marks.read_to.clone().unwrap_or_else(|| "0".into());
            let filter = [("min_id", Some(from.as_str()))];
            let page = self.api.report_page(&mut marks.pace, usize::MAX, State::Open, &filter).await?;
            self.take_in(&page, unseen).await;
            let Some(newest) = page.ids.first().filter(|id| rank(id) > rank(&from)) else { return Ok(()) };
            marks.read_to = Some(newest.clone());
            if page.next.is_none() {
                return Ok(());
            }
        }
        Err(self.api.endless(REPORTS))
    }

    async fn pass_over_open(
        &mut self,
        marks: &mut Bookmarks,
        share: usize,
        mut unseen: Unseen<'a>,
    ) -> Result<(), Failure> {
        let from = marks.open_below.clone();
        let page =
            self.api.report_page(&mut marks.pace, share, State::Open, &[("max_id", from.as_deref())]).await?;
        self.take_in(&page, &mut unseen).await;
        // A server that was restored from a backup gives out its ids again.
        if let (None, Some(newest), Some(read_to)) = (&from, page.ids.first(), &mut marks.read_to)
            && rank(newest) < rank(read_to)
        {
            read_to.clone_from(newest);
        }
        unseen.retain(|id, _| {
            below(id, from.as_deref()) && page.next.as_ref().is_none_or(|end| *id > rank(end))
        });
        marks.open_below = page.next;
        self.find_closed(&mut marks.pace, unseen).await
    }

    /// Looks among the closed reports for the `wanted` ones below `cursor`, for as long as they make up most of a
    /// page. Returns where to go on from, unless it came to the end.
    async fn read_closed(
        &mut self,
        pace: &mut Pace,
        cursor: Option<String>,
        wanted: &mut Unseen<'a>,
    ) -> Result<Option<String>, Failure> {
        let mut cursor = cursor.filter(|cursor| wanted.keys().any(|id| below(id, Some(cursor))));
        loop {
            let highest = wanted.keys().rfind(|id| below(id, cursor.as_deref()));
            let (Some(lowest), Some(highest)) = (wanted.keys().next(), highest) else { return Ok(None) };
            let (floor, ceiling) = (neighbour(lowest, -1), neighbour(highest, 1).or(cursor));
            let filter = [("since_id", floor.as_deref()), ("max_id", ceiling.as_deref())];
            let share = pace.half_a_page();
            let mut page = self.api.report_page(pace, share, State::Closed, &filter).await?;
            page.items.retain(|report| wanted.remove(&rank(&report.id)).is_some());
            self.add_reports(&page.items).await;
            cursor = page.next;
            if cursor.is_none() || page.items.len() * 2 <= page.ids.len() {
                return Ok(cursor);
            }
        }
    }

    /// Finds out what became of reports that have left the open list.
    async fn find_closed(&mut self, pace: &mut Pace, mut left: Unseen<'a>) -> Result<(), Failure> {
        if left.len() > FEW_REPORTS {
            self.read_closed(pace, None, &mut left).await.map(drop).or_else(|failure| self.note(failure))?;
        }
        for stored in left.into_values() {
            let fresh = self.api.report(&stored.id).await;
            match self.carry_on(format!("report {}", stored.id), fresh)? {
                Some(Some(report)) => self.add_reports(&[report]).await,
                // A report is deleted with its reporter's or its target's account.
                Some(None) => self.facts.close(stored, None),
                None => {}
            }
        }
        Ok(())
    }

    async fn take_in(&mut self, page: &Page<AdminReport>, unseen: &mut Unseen<'a>) {
        unseen.retain(|id, _| !page.ids.contains(&id.1));
        self.facts.set_aside.extend_from_slice(&page.set_aside);
        self.add_reports(&page.items).await;
    }

    async fn add_reports(&mut self, reports: &[AdminReport]) {
        let targets = Vec::from_iter(reports.iter().map(|report| report.target_account.id.clone()));
        self.facts
            .cached
            .recall(targets, Vec::from_iter(reports.iter().flat_map(AdminReport::post_ids)))
            .await;
        for report in reports {
            self.facts.add_report(report).await;
        }
        self.show().await;
    }
}
