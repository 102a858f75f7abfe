//! The appeal window.

use crate::model::{Appeal, AppealState, Dossier};
use crate::rules::Rules;

impl Rules {
    /// The window opens when the author is told. In a local community that is when a post is first held.
    pub fn is_late(&self, appeal: &Appeal, dossier: &Dossier) -> bool {
        let first_held =
            || self.judge_all(dossier).filter(|j| j.is_waiting()).find_map(|j| j.post.created_at);
        let opened = dossier.account.told_at.or_else(first_held);
        opened.is_some_and(|at| (appeal.created_at - at).num_seconds() > self.policy.appeals.window_seconds())
    }

    /// The appeals that wait for an answer, late ones too.
    pub fn open_appeals<'a>(&self, dossier: &'a Dossier) -> impl Iterator<Item = &'a Appeal> {
        let enabled = self.policy.appeals.enabled;
        dossier.appeals.iter().filter(move |appeal| enabled && appeal.state == AppealState::Open)
    }
}
