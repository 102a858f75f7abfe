//! Everything that is known of a case, beyond what its view holds. It is read from the cache alone, with the view
//! and in one call, so that a case is drawn whole.

mod difference;
mod person;
mod posts;
mod profile;
mod reports;

pub use difference::{WordChange, WordChangeKind};
pub use person::{AccountBadge, BadgeTone};
pub use posts::{OtherPost, PostEdit, PostEvidence, PostPicture};
pub use profile::{ProfileLine, ProfileView};
pub use reports::CaseReport;

use crate::api::calls;
use crate::cache::{Current, counted_as_made};
use crate::history::marked_html;
use crate::pictures::is_reported_as_illegal;
use crate::place::Place;
use crate::waves::AccountWave;
use crate::{CaseView, Desk, Result, Target, sanitise};
use anteroom_engine::capabilities::Markup;
use anteroom_engine::model::{Dossier, Format, Post, ThreadId};
use anteroom_engine::plan::Act;
use anteroom_engine::text;
use anteroom_engine::wording::{list, sentence};
use anteroom_store::Db;
use serde::Serialize;
use ts_rs::TS;

calls! {
    full_case(target: Target) -> FullCase;
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct FullCase {
    #[serde(flatten)]
    pub view: CaseView,
    pub evidence: CaseEvidence,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct CaseEvidence {
    pub badges: Vec<AccountBadge>,
    /// Such as "Posting here since June".
    pub posting_since: Option<String>,
    /// What the account has here that calls for a second look, as a sentence.
    pub standing: Option<String>,
    pub wave: Option<AccountWave>,
    pub profile: Option<ProfileView>,
    /// The account's own posts among the view's threads.
    pub posts: Vec<PostEvidence>,
    /// Newest first.
    pub other_posts: Vec<OtherPost>,
    /// Open ones first, and then the closed ones, newest first.
    pub reports: Vec<CaseReport>,
    /// How the closed ones ended, such as "2 earlier reports: 1 upheld and 1 dismissed".
    pub record: Option<String>,
    /// The view's threads that take no replies, or soon will not, each with those words.
    pub locks: Vec<(ThreadId, String)>,
    /// The view's `told` as its reader saw it. Sanitised.
    pub told_html: Option<String>,
    /// A report speaks of illegal content, which the pictures may be.
    pub may_be_illegal: bool,
}

impl Desk {
    pub async fn full_case(&self, target: Target) -> Result<FullCase> {
        let (db, now) = (&mut self.store.read().await?, self.now());
        let place = Place::load(db, target.community).await?;
        let current = place.current_one(db, &target.account, now).await?;
        let (view, dossier) = (CaseView::of(db, &place, &current, now).await?, &current.dossier);
        let (standing, background) = (place.rules.standing_of(dossier), dossier.account.background());
        let standing = (!standing.is_empty()).then(|| sentence(&list(&standing)));
        let (posts, reports) =
            (posts::shown(&place, dossier, &view), reports::reports(&place, dossier, &background));
        let evidence = CaseEvidence {
            badges: person::badges(&place, &current, standing.as_deref(), now),
            posting_since: person::posting_since(dossier, now),
            standing,
            wave: AccountWave::of(db, place.id(), &target.account).await?,
            profile: ProfileView::of(&place, dossier, view.case.as_ref()),
            other_posts: posts::others(&place, dossier, &background, &view),
            posts,
            record: reports::record(&reports),
            reports,
            locks: locks(db, &view, &current).await?,
            told_html: view.told.as_deref().map(|told| as_read(told, place.rules.capabilities.markup)),
            may_be_illegal: dossier.reports.iter().any(is_reported_as_illegal),
        };
        Ok(FullCase { view, evidence })
    }
}

/// Like a reported account's posts, its other words are marked only while a report on it is open.
fn marked(place: &Place, dossier: &Dossier, html: String) -> String {
    let accused = dossier.reports.iter().any(|report| report.counts());
    if accused && !place.rules.policy.reports.phrases.is_empty() {
        marked_html(&html, &place.rules)
    } else {
        html
    }
}

fn plain_as_html(text: &str) -> String {
    html_escape::encode_text(text).replace('\n', "<br>")
}

fn as_read(message: &str, markup: Markup) -> String {
    match markup {
        Markup::Recorded | Markup::Plain => plain_as_html(message),
        Markup::Spoiler | Markup::Details => sanitise(&text::html(&Post {
            content: message.into(),
            format: Format::Markdown,
            ..Post::default()
        })),
    }
}

async fn locks(db: &mut Db, view: &CaseView, current: &Current) -> Result<Vec<(ThreadId, String)>> {
    let unsent = counted_as_made(&current.unsent).filter_map(|stored| match &stored.step.act {
        Act::Measure(measure) => measure.lock(),
        _ => None,
    });
    let unsent: Vec<(&ThreadId, bool)> = unsent.collect();
    let mut locks = Vec::new();
    for thread in &view.threads {
        let locked = db.thread(view.community, &thread.id).await?.is_some_and(|thread| thread.closed);
        if locked || unsent.iter().rfind(|(id, _)| **id == thread.id).is_some_and(|(_, locks)| *locks) {
            locks.push((thread.id.clone(), if locked { "Locked" } else { "Lock not sent yet" }.to_owned()));
        }
    }
    Ok(locks)
}
