//! A little of an account's past that was read beside its case.

use super::{Account, Post, Report, signs};
use serde::{Deserialize, Serialize};

const BACKGROUND: &str = "anteroom.background";
const MAX_EACH: usize = 5;

/// Never evidence against it. As records these would approve their author, join waves and count in figures.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Background {
    /// Newest first.
    pub posts: Vec<Post>,
    /// Closed ones, newest first.
    pub reports: Vec<Report>,
}

impl Account {
    pub fn background(&self) -> Background {
        signs::get_json(&self.handles, BACKGROUND).unwrap_or_default()
    }

    /// Keeps the first few of each. A reporter and their words are left out: erasing them would not reach here.
    pub fn set_background(&mut self, background: &Background) {
        let unsigned = |report: &Report| Report {
            reporter: Default::default(),
            comment: String::new(),
            ..report.clone()
        };
        let kept = Background {
            posts: background.posts.iter().take(MAX_EACH).cloned().collect(),
            reports: background.reports.iter().take(MAX_EACH).map(unsigned).collect(),
        };
        match kept == Background::default() {
            true => signs::set(&mut self.handles, BACKGROUND, None),
            false => signs::set_json(&mut self.handles, BACKGROUND, &kept),
        }
    }
}
