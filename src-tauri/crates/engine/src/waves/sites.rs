//! Which rare sites a post links, and whether a community's own history shows one to be ordinary.

use super::hash;
use crate::text::Destination;
use std::collections::{BTreeMap, BTreeSet};

/// A site is judged by this many of its first links and this many of its last.
pub const SAMPLE_END: usize = 50;
const MAX_SITES: usize = 4;
/// A site that is linked in this many different weeks is part of the community's life.
const STEADY_WEEKS: usize = 8;
const DAY: i64 = 86_400;
const WEEK: i64 = 7 * DAY;

/// The two low bits of a page's code.
const TITLED: i64 = 1;
const NESTED: i64 = 2;

#[derive(Default)]
pub(super) struct Links {
    /// Each site with the code of a page on it.
    pub rare: BTreeMap<String, i64>,
    pub well_known: bool,
}

/// One post's link to a site.
#[derive(Debug, Clone, Copy)]
pub struct Sighting {
    pub page: i64,
    /// Unix seconds.
    pub at: Option<i64>,
}

pub(super) fn among(mut destinations: Vec<Destination>) -> Links {
    destinations.sort_by(|a, b| (&a.site, a.path()).cmp(&(&b.site, b.path())));
    let mut links = Links::default();
    for destination in destinations {
        if destination.well_known {
            links.well_known = true;
        } else if links.rare.len() < MAX_SITES {
            let page = page_code(destination.path());
            links.rare.entry(destination.site).or_insert(page);
        }
    }
    links
}

/// The query is left out: that is where referral codes go.
fn page_code(path: &str) -> i64 {
    let is_word = |part: &&str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_alphabetic());
    let depth = path.matches('/').count();
    let titled =
        depth >= 3 || path.split('/').any(|part| part.split(['-', '_']).filter(is_word).count() >= 3);
    ((hash(5, path.as_bytes()) >> 36) as i64) << 2
        | (i64::from(titled) * TITLED)
        | (i64::from(depth >= 2) * NESTED)
}

/// People cite an ordinary site week after week, or for its many articles. A wave sends everyone to one page,
/// to throwaway addresses, or all at once.
pub fn is_ordinary_site(sample: &[Sighting]) -> bool {
    let mut times: Vec<i64> = sample.iter().filter_map(|sighting| sighting.at).collect();
    times.sort_unstable();
    let weeks: BTreeSet<i64> = times.iter().map(|at| at.div_euclid(WEEK)).collect();
    // With the middle left out of the sample, its two ends stand for the weeks between.
    let long_lived = times.len() >= 2 * SAMPLE_END
        && times[SAMPLE_END] - times[SAMPLE_END - 1] >= STEADY_WEEKS as i64 * WEEK;
    let pages: BTreeSet<i64> = sample.iter().map(|sighting| sighting.page).collect();
    let mostly = |shape: i64| pages.iter().filter(|page| *page & shape != 0).count() * 2 > sample.len();
    let burst = times.windows(sample.len() / 2 + 2).any(|run| run[run.len() - 1] - run[0] <= DAY);
    weeks.len() >= STEADY_WEEKS || long_lived || mostly(TITLED) || (mostly(NESTED) && !burst)
}
