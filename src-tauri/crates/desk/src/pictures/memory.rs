//! What this program remembers of pictures until it ends.

use crate::Target;
use anteroom_engine::model::{AccountId, CommunityId, Time};
use std::collections::{HashMap, VecDeque};

const MAX_BYTES: usize = 24 << 20;
const MAX_PREVIEWS: usize = 400;

#[derive(Default)]
pub(crate) struct Remembered {
    /// The latest used comes last.
    previews: VecDeque<(Target, String, Vec<u8>)>,
    /// For each case that was fetched ahead, its posts and reports then, and when.
    pub(super) looked_at: HashMap<(CommunityId, AccountId), (String, Time)>,
    /// When fetching ahead for a community last had to pause.
    pub(super) refused_at: HashMap<CommunityId, Time>,
}

impl Remembered {
    pub(super) fn get(&mut self, target: &Target, address: &str) -> Option<Vec<u8>> {
        let place = self.previews.iter().position(|(of, at, _)| of == target && at == address)?;
        let used = self.previews.remove(place)?;
        let preview = used.2.clone();
        self.previews.push_back(used);
        Some(preview)
    }

    pub(super) fn put(&mut self, target: &Target, address: &str, preview: Vec<u8>) {
        self.previews.push_back((target.clone(), address.to_owned(), preview));
        let bytes =
            |previews: &VecDeque<(_, _, Vec<u8>)>| previews.iter().map(|kept| kept.2.len()).sum::<usize>();
        while self.previews.len() > MAX_PREVIEWS || bytes(&self.previews) > MAX_BYTES {
            self.previews.pop_front();
        }
    }

    pub(super) fn forget(&mut self, target: &Target) {
        self.previews.retain(|(of, ..)| of != target);
    }

    pub(super) fn look_again(&mut self) {
        self.looked_at.clear();
        self.refused_at.clear();
    }
}
