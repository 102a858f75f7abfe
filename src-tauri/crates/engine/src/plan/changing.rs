//! A dossier that many actions are applied to. Each finds its post through an index, so that a decision on an
//! account with ten thousand posts does not search them ten thousand times.

use super::{Act, Action, Step};
use crate::capabilities::Capabilities;
use crate::model::{CommunityId, Dossier, Post, PostId, Time};
use crate::rules::Rules;
use std::collections::HashMap;
use std::mem::{replace, take};

pub struct Changing {
    dossier: Dossier,
    places: HashMap<PostId, usize>,
}

impl Changing {
    pub fn new(dossier: Dossier) -> Self {
        Self {
            places: dossier.posts.iter().zip(0..).map(|(post, i)| (post.id.clone(), i)).collect(),
            dossier,
        }
    }

    pub fn dossier(&self) -> &Dossier {
        &self.dossier
    }

    pub fn into_dossier(self) -> Dossier {
        self.dossier
    }

    pub(super) fn post(&self, id: &PostId) -> Option<&Post> {
        self.places.get(id).map(|&i| &self.dossier.posts[i])
    }

    pub fn apply(&mut self, action: &Action, capabilities: &Capabilities, now: Time) {
        self.narrowed_to(action.post(), |dossier| action.apply(dossier, capabilities, now));
    }

    pub fn apply_act(&mut self, act: &Act, capabilities: &Capabilities, now: Time) {
        self.narrowed_to(act.post(), |dossier| act.apply(dossier, capabilities, now));
    }

    /// Lends the dossier with only this post in it, or whole for `None`.
    pub fn narrowed_to<T>(&mut self, post: Option<&PostId>, work: impl FnOnce(&mut Dossier) -> T) -> T {
        let Some(&place) = post.and_then(|id| self.places.get(id)) else { return work(&mut self.dossier) };
        let only = vec![take(&mut self.dossier.posts[place])];
        let all = replace(&mut self.dossier.posts, only);
        let result = work(&mut self.dossier);
        let post = replace(&mut self.dossier.posts, all).swap_remove(0);
        self.dossier.posts[place] = post;
        result
    }
}

impl Rules {
    /// The step for an action, which is then applied.
    pub fn take_step(
        &self,
        community: CommunityId,
        changing: &mut Changing,
        action: Action,
        now: Time,
    ) -> Step {
        changing.narrowed_to(action.post().cloned().as_ref(), |dossier| {
            let step = self.step(community, dossier, action);
            step.action.apply(dossier, &self.capabilities, now);
            step
        })
    }
}
