//! One account on a screen of Sweep: all that a decision on it would touch, shown or counted.

use crate::cache::Current;
use crate::place::Place;
use anteroom_engine::case::{Case, Urgency};
use anteroom_engine::model::{AccountId, Approval, CommunityId, Dossier, Post, Time, Version};
use anteroom_engine::plan::{Action, Intent, Step};
use anteroom_engine::text;
use anteroom_engine::wording::count;
use serde::Serialize;
use ts_rs::TS;

const MOST_TEXTS: usize = 4;
const TEXT_CHARS: usize = 2_000;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct SweepRow {
    pub community: CommunityId,
    pub account: AccountId,
    pub name: String,
    pub since: Option<Time>,
    /// Its waiting and reported posts, each wording once. For an applicant, what they say of themselves.
    pub texts: Vec<String>,
    /// Such as "3 posts".
    pub facts: Vec<String>,
    /// What a decision would do, or rest on, that the texts do not show.
    pub cautions: Vec<String>,
    /// A code for all of this. A decision is refused if it would now be another.
    pub seen: String,
}

/// With the addresses behind its links, since a harmless label is how spam gets approved.
fn wording(post: &Post) -> String {
    let (details, words) = (post.details(), text::plain(post));
    let hidden: Vec<String> = text::links(post).into_iter().filter(|link| !words.contains(link)).collect();
    let parts = (details.content_warning.into_iter())
        .chain([words])
        .chain(details.poll)
        .chain(details.quote.map(|quote| format!("[quotes {}: {}]", quote.author, quote.text)))
        .chain(post.media.iter().map(|media| match &media.description {
            Some(description) => format!("[picture: {description}]"),
            None => "[picture]".to_owned(),
        }))
        .chain(hidden.iter().map(|link| format!("[links to {link}]")));
    parts.collect::<Vec<_>>().join("\n")
}

/// What the post said when it was reported, if its author has changed it since.
fn wording_as_reported(dossier: &Dossier, post: &Post) -> Option<String> {
    let then = dossier.open_reports().find(|report| report.posts.contains(&post.id))?.as_reported(post);
    if then.says_the_same_as(&Version::of(post)) {
        return None;
    }
    let Version { title, content, format, link, media, .. } = then;
    Some(format!(
        "[as reported] {}",
        wording(&Post { title, content, format, link, media, ..Post::default() })
    ))
}

fn texts(dossier: &Dossier, case: &Case, posts: &[&Post]) -> Vec<String> {
    let account = &dossier.account;
    let application = account.sign_up.iter().filter(|_| case.sign_up).map(|sign_up| sign_up.reason.clone());
    let bio = account.profile().filter(|_| case.sign_up || posts.is_empty()).map(|profile| profile.bio);
    let bio = bio.filter(|bio| !bio.trim().is_empty()).map(|bio| format!("[profile] {bio}"));
    let wordings =
        posts.iter().flat_map(|post| wording_as_reported(dossier, post).into_iter().chain([wording(post)]));
    let mut texts = Vec::new();
    for written in wordings.chain(application).chain(bio) {
        let line = text::one_line(&written, TEXT_CHARS);
        if !line.is_empty() && !texts.contains(&line) {
            texts.push(line);
        }
        if texts.len() > MOST_TEXTS {
            break;
        }
    }
    texts
}

/// A complaint, an appeal, a stopped decision or somebody with standing gets a case of its own.
fn needs_a_case(place: &Place, dossier: &Dossier, case: &Case) -> bool {
    case.urgency == Urgency::Stopped
        || case.appeal
        || dossier.open_reports().any(|report| !report.may_be_spam())
        || !place.rules.standing(&dossier.account).is_empty()
}

fn cautions(place: &Place, dossier: &Dossier, case: &Case, now: Time) -> Vec<String> {
    let steps = |intent| place.rules.plan(place.id(), dossier, &intent, now).map(|planned| planned.steps);
    let (spam, approve) =
        (steps(Intent::Spam).unwrap_or_default(), steps(Intent::Approve).unwrap_or_default());
    let other_posts = |steps: &[Step]| {
        let moved = steps.iter().filter(|step| !matches!(step.action, Action::RulePost { .. }));
        moved.filter_map(|step| step.action.post()).filter(|post| !case.posts.contains(post)).count()
    };
    let (removed, restored) = (other_posts(&spam), other_posts(&approve));
    let cautions = [
        (dossier.account.approval() == Approval::Spammer, "Marked as a spammer before".to_owned()),
        (spam.iter().any(|step| step.destroys), "Spam deletes for good".to_owned()),
        (
            spam.iter().any(|step| step.action == Action::RejectSignUp),
            "Spam turns the sign-up down".to_owned(),
        ),
        (removed > 0, format!("Spam also removes {}", count(removed, "other post"))),
        (restored > 0, format!("Approve also restores {}", count(restored, "removed post"))),
        (dossier.account.platform_penalty().is_some(), "Approve lifts the server's restriction".to_owned()),
    ];
    cautions.into_iter().filter(|(applies, _)| *applies).map(|(_, caution)| caution).collect()
}

impl SweepRow {
    /// `None` if the account has no case, or one that is not for Sweep.
    pub(super) fn of(place: &Place, current: &Current, now: Time) -> Option<Self> {
        let (dossier, account) = (&current.dossier, &current.dossier.account);
        let case = place.case(current, now).filter(|case| !needs_a_case(place, dossier, case))?;
        let posts: Vec<&Post> = dossier.posts.iter().filter(|post| case.posts.contains(&post.id)).collect();
        let mut texts = texts(dossier, &case, &posts);
        let mut cautions = cautions(place, dossier, &case, now);
        if texts.len() > MOST_TEXTS {
            texts.truncate(MOST_TEXTS);
            cautions.push(format!("Only {MOST_TEXTS} of their texts are shown"));
        }
        let pictures: usize = posts.iter().map(|post| post.media.len()).sum();
        cautions.extend((pictures > 0).then(|| format!("{} not shown", count(pictures, "picture"))));
        let facts = [
            (posts.len() > 1, count(posts.len(), "post")),
            (case.sign_up, "sign-up".to_owned()),
            (!case.reports.is_empty(), count(case.reports.len(), "report")),
        ];
        let facts: Vec<String> = facts.into_iter().filter(|(is, _)| *is).map(|(_, fact)| fact).collect();

        // A hold that the autopilot makes meanwhile changes nothing that was read, so whereabouts are left out.
        let every_post = dossier.posts.iter().map(|post| format!("{} {}", post.id, post.fingerprint()));
        let unseen: Vec<String> = every_post.chain(case.reports.iter().map(ToString::to_string)).collect();
        let seen = [&texts, &facts, &cautions, &unseen].into_iter().flatten().map(String::as_str);
        Some(Self {
            community: place.id(),
            account: account.id.clone(),
            name: account.name().to_owned(),
            since: case.since,
            seen: text::digest(seen),
            texts,
            facts,
            cautions,
        })
    }
}
