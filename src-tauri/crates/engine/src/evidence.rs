//! Where known phrases are found, and what a moderator should know about the evidence beyond what it adds up to.

use crate::model::{Dossier, Post};
use crate::outcome::Outcome;
use crate::rules::Rules;
use crate::text::{self, Likeness, Passage, Place};
use crate::wording::count;
use std::ops::Range;

/// Fewer copies than this meet no default rule, so nobody wonders why they did not count.
const COPIES_WORTH_A_REMARK: usize = 3;
const SHOWN_PHRASE_CHARS: usize = 80;

/// A known phrase, somewhere in what an account wrote.
struct Finding {
    phrase: usize,
    place: Place,
    /// The part of the account that holds it, if no post does.
    part: Option<&'static str>,
    /// Why it is no evidence although it is among the account's own words, as a clause.
    excuse: Option<&'static str>,
}

impl Finding {
    fn is_evidence(&self) -> bool {
        self.place.is_evidence() && self.excuse.is_none()
    }
}

/// Something that an account wrote, with the `part` and `excuse` of a phrase found there.
type Writing = (Option<&'static str>, Vec<Passage>, Option<&'static str>);

/// Whoever dismissed an earlier report saw the account, and not only its posts. Mastodon and Lemmy never say how a
/// report ended, so one that is only known to be closed may have been dismissed.
fn passed_before(dossier: &Dossier) -> Option<&'static str> {
    let background = dossier.account.background().reports;
    let unrecorded = background.iter().filter(|report| dossier.report(&report.id).is_none());
    let closed = dossier.reports.iter().chain(unrecorded).filter(|report| report.resolved);
    let ended = |upheld| closed.clone().any(|report| report.upheld == upheld);
    (ended(Some(false)).then_some("a report was dismissed before"))
        .or(ended(None).then_some("a report was closed before, and may have been dismissed"))
}

/// What an account says of itself. Nobody reported these words, so any doubt about them is an excuse.
fn self_description(dossier: &Dossier) -> Vec<Writing> {
    let account = &dossier.account;
    let passed = passed_before(dossier);
    let name = account.display_name.as_deref();
    let name = name.map(|name| (Some("display name"), Passage::all_in_name(name), passed));
    let profile = account.profile().unwrap_or_default();
    let fields: Vec<String> =
        profile.fields.iter().map(|field| format!("{}\n{}", field.name, field.value)).collect();
    let excuse = passed.or(profile.blanked.then_some("the profile no longer shows it")).or_else(|| {
        (text::warns(&profile.bio) || fields.iter().any(|field| text::warns(field)))
            .then_some("the profile may be warning of it")
    });
    let parts = [
        ("bio", Passage::all_in_text(&profile.bio)),
        ("profile's fields", fields.iter().flat_map(|field| Passage::all_in_text(field)).collect()),
        ("profile's links", profile.links.iter().map(|link| Passage::of_address(link)).collect()),
    ];
    name.into_iter().chain(parts.map(|(part, passages)| (Some(part), passages, excuse))).collect()
}

impl Rules {
    /// The posts that the open reports of spam attach, and that nobody has judged harmless.
    pub(crate) fn posts_in_evidence<'a>(&self, dossier: &'a Dossier) -> Vec<&'a Post> {
        let reports: Vec<_> = dossier.reports.iter().filter(|r| r.counts() && r.may_be_spam()).collect();
        self.attached(dossier, &reports).filter(|post| !dossier.judged_harmless(post)).collect()
    }

    pub(crate) fn phrase_against(&self, dossier: &Dossier, posts: &[&Post]) -> Option<&str> {
        self.telling_finding(dossier, posts)
            .filter(Finding::is_evidence)
            .map(|found| self.phrases.written(found.phrase))
    }

    /// The first that is evidence, or else the first of any kind.
    fn telling_finding(&self, dossier: &Dossier, posts: &[&Post]) -> Option<Finding> {
        if self.phrases.is_empty() || !dossier.reports.iter().any(|r| r.counts() && r.may_be_spam()) {
            return None;
        }
        let in_posts = posts.iter().map(|post| (None, Passage::all_in(post), None));
        let mut first = None;
        for (part, passages, excuse) in in_posts.chain(self_description(dossier)) {
            let found = self.phrases.found_in(&passages).into_iter().min_by_key(|(_, place)| *place);
            let Some((phrase, place)) = found else { continue };
            let finding = Finding { phrase, place, part, excuse };
            if finding.is_evidence() {
                return Some(finding);
            }
            first.get_or_insert(finding);
        }
        first
    }

    /// The stretches of a text without markup that spell a known phrase, disguise and all, in order and apart.
    pub fn phrases_in(&self, text: &str) -> Vec<Range<usize>> {
        self.phrases.marks_in(text)
    }

    pub fn address_holds_a_phrase(&self, address: &str) -> bool {
        !self.phrases.is_empty() && self.phrases.said_in(&[Passage::of_address(address)]).next().is_some()
    }

    pub(crate) fn remarks_on_evidence(&self, dossier: &Dossier) -> Vec<String> {
        let posts = self.posts_in_evidence(dossier);
        let phrase =
            self.telling_finding(dossier, &posts).and_then(|finding| self.on_phrase(&finding, dossier));
        [phrase, on_copies(&posts), on_dismissals(dossier)].into_iter().flatten().collect()
    }

    fn on_phrase(&self, finding: &Finding, dossier: &Dossier) -> Option<String> {
        let phrase = text::shorten(self.phrases.written(finding.phrase), SHOWN_PHRASE_CHARS);
        let no_evidence =
            |place: &str| format!("The known phrase “{phrase}” is {place}, so it is no evidence.");
        // Only the explanation of a suspension names its evidence.
        let named = || self.assess(dossier).is_some_and(|assessment| assessment.outcome == Outcome::Suspend);
        let evidence = |place: &str| {
            if named() {
                format!("The phrase is in {place}.")
            } else {
                format!("The known phrase “{phrase}” is in {place}.")
            }
        };
        Some(match (finding.place, finding.part) {
            (Place::Quotation, _) => no_evidence("only inside a quotation"),
            (Place::PictureDescription, _) => no_evidence("only in the description of a picture"),
            (_, Some(part)) => match finding.excuse {
                None => evidence(&format!("their {part}")),
                Some(excuse) => no_evidence(&format!("in their {part}, but {excuse}")),
            },
            (Place::Link, None) => evidence("the address behind a link"),
            (Place::Words, None) if named() => return None,
            (Place::Words, None) => evidence("a reported post"),
        })
    }
}

fn on_copies(posts: &[&Post]) -> Option<String> {
    if posts.len() < COPIES_WORTH_A_REMARK {
        return None;
    }
    let likenesses: Vec<Likeness> = posts.iter().copied().map(Likeness::of).collect();
    let copies = text::most_copies(&likenesses);
    (copies >= COPIES_WORTH_A_REMARK && text::largest_same_group(&likenesses) == 1).then(|| {
        format!("{} are alike, but say too little to count as repeats.", count(copies, "reported post"))
    })
}

fn on_dismissals(dossier: &Dossier) -> Option<String> {
    let reported = dossier.posts.iter().filter(|post| dossier.is_reported(&post.id));
    match reported.filter(|post| dossier.judged_harmless(post)).count() {
        0 => None,
        1 => {
            Some("1 reported post was judged harmless before, and is no evidence until it is edited.".into())
        }
        posts => Some(format!(
            "{} were judged harmless before, and are no evidence until they are edited.",
            count(posts, "reported post")
        )),
    }
}
