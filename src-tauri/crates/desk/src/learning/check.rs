//! Scores a file by what a community has learnt.

use super::learners::Currency;
use super::{aside, wording};
use crate::files::{judge, read_whole};
use crate::{Checked, Desk, Result};
use anteroom_connectors::files::ReadChoices;
use anteroom_engine::learning::{Features, Looks, Score};
use anteroom_engine::model::CommunityId;
use anteroom_engine::policy::Policy;
use std::collections::HashMap;
use std::path::Path;

impl Desk {
    /// [`crate::check_with`], and a score for each of its posts in turn. While the community knows too little
    /// there are no scores, and a note says so. Nothing is stored, and nothing is learnt from the file.
    pub async fn check_learned(
        &self,
        path: &Path,
        choices: &ReadChoices,
        policy: Policy,
        community: CommunityId,
    ) -> Result<(Checked, Vec<Score>)> {
        policy.validate()?;
        let (path, choices) = (path.to_owned(), choices.clone());
        let (dossiers, notes) = aside(move || read_whole(&path, &choices)).await??;
        let fitted = self.learner(community, Currency::Exact).await?;
        aside(move || {
            let (learner, mut checked) = (&fitted.learner, judge(&dossiers, policy, notes));
            if !learner.knows_enough() {
                checked.notes.push(wording::too_little(learner));
                return (checked, Vec::new());
            }
            let mut scores = HashMap::new();
            for dossier in &dossiers {
                let reported = dossier.open_reports().next().is_some();
                for post in &dossier.posts {
                    let features = Features::of(Some(post), &dossier.account);
                    let Some(mut score) = learner.score(features.as_slice()) else { continue };
                    if reported && score.looks == Looks::Fine {
                        score.looks = Looks::Unsure;
                    }
                    scores.insert(&post.id, score);
                }
            }
            let scores = checked.posts.iter().filter_map(|post| scores.remove(&post.id)).collect();
            (checked, scores)
        })
        .await
    }
}
