//! What a moderator should know about the evidence, beyond what it adds up to.

use crate::model::Dossier;
use crate::rules::Rules;
use crate::wording::count;

impl Rules {
    pub(crate) fn remarks_on_evidence(&self, dossier: &Dossier) -> Vec<String> {
        let reported = dossier.posts.iter().filter(|post| dossier.is_reported(&post.id));
        match reported.filter(|post| dossier.judged_harmless(post)).count() {
            0 => Vec::new(),
            1 => vec![
                "1 reported post was judged harmless before, and is no evidence until it is edited.".into(),
            ],
            posts => vec![format!(
                "{} were judged harmless before, and are no evidence until they are edited.",
                count(posts, "reported post")
            )],
        }
    }
}
