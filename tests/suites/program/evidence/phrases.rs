//! What in a profile, a card, a poll or a quote counts towards a suspension.

use super::keeping::{at, saying, with_bio};
use anteroom_engine::model::*;
use anteroom_engine::outcome::Outcome;
use anteroom_engine::policy::Policy;
use anteroom_engine::rules::Rules;

const PHRASE: &str = "unlock your harvest bonus";

fn rules() -> Rules {
    let mut policy = Policy::default();
    policy.reports.phrases = vec![PHRASE.into()];
    Rules::local(policy)
}

/// A stranger whose posts three members have reported as spam.
fn accused(account: Account, posts: Vec<Post>) -> Dossier {
    let account = Account { local: false, followers: Followers::Count(0), dealings: Some(false), ..account };
    let mut dossier = Dossier { posts, ..Dossier::of(account) };
    for name in ["bo", "cy", "di"] {
        dossier.reporters.insert(name.into(), Account::new(name));
        dossier.reports.push(Report {
            id: name.into(),
            reporter: name.into(),
            target: "ada".into(),
            category: Report::SPAM.into(),
            posts: dossier.posts.iter().map(|post| post.id.clone()).collect(),
            created_at: Some(at(5)),
            ..Report::default()
        });
    }
    dossier
}

fn with_profile(change: impl FnOnce(&mut Profile)) -> Dossier {
    let (mut account, mut profile) = (Account::new("ada"), Profile::default());
    change(&mut profile);
    account.set_profile(&profile);
    accused(account, vec![saying("Nice beans")])
}

fn is_suspended(dossier: &Dossier) -> bool {
    rules().assess(dossier).unwrap().outcome == Outcome::Suspend
}

fn why(dossier: &Dossier) -> String {
    rules().case(dossier, false).unwrap().why
}

fn carrying(id: usize, words: &str, change: impl FnOnce(&mut PostDetails)) -> Post {
    let (mut post, mut details) =
        (Post { id: id.to_string().into(), ..saying(words) }, PostDetails::default());
    change(&mut details);
    post.set_details(&details);
    post
}

fn quote(text: &str, url: &str) -> Option<QuotedPost> {
    let mut quote = QuotedPost::default();
    (quote.text, quote.url) = (text.into(), Some(url.into()));
    Some(quote)
}

#[test]
fn a_phrase_in_a_profile_is_evidence_and_the_case_says_where() {
    for (dossier, place) in [
        (with_profile(|it| it.bio = "Potter. ᴜɴʟᴏᴄᴋ your harvest bonus!".into()), "bio"),
        (with_profile(|it| it.fields = vec![ProfileField::new("Gift", PHRASE)]), "profile's fields"),
        (with_profile(|it| it.links = vec!["https://x.example/unlock-your-harvest-bonus".into()]), "links"),
    ] {
        assert!(is_suspended(&dossier) && why(&dossier).contains(place), "{place}: {}", why(&dossier));
    }
}

#[test]
fn a_profile_that_warns_quotes_was_emptied_or_passed_before_is_only_pointed_out() {
    let mut dismissed = accused(with_bio(PHRASE), Vec::new());
    let earlier = Report { id: "old".into(), resolved: true, upheld: Some(false), ..Report::default() };
    dismissed.reports.push(earlier);
    for dossier in [
        with_profile(|it| it.bio = format!("Beware of the {PHRASE} scam")),
        with_profile(|it| it.bio = format!("My inbox is all “{PHRASE}” these days")),
        with_profile(|it| it.fields = vec![ProfileField::new("Scam to avoid", PHRASE)]),
        with_profile(|it| (it.bio, it.blanked) = (PHRASE.into(), true)),
        dismissed,
    ] {
        assert!(!is_suspended(&dossier) && why(&dossier).contains(PHRASE), "{}", why(&dossier));
    }
}

#[test]
fn any_closed_report_that_is_not_known_to_be_upheld_excuses_a_profile() {
    let closed = |upheld| Report { id: "old".into(), resolved: true, upheld, ..Report::default() };
    for (recorded, in_background, suspended) in [
        (Some(None), None, false),
        (None, Some(None), false),
        (None, Some(Some(false)), false),
        (Some(Some(true)), None, true),
        (None, Some(Some(true)), true),
        (Some(Some(true)), Some(None), true),
    ] {
        let (mut dossier, mut background) =
            (with_profile(|it| it.bio = PHRASE.into()), Background::default());
        dossier.reports.extend(recorded.map(closed));
        background.reports.extend(in_background.map(closed));
        dossier.account.set_background(&background);
        assert_eq!(is_suspended(&dossier), suspended, "{recorded:?} {in_background:?}");
    }
}

#[test]
fn the_words_of_a_card_or_a_quoted_post_are_not_their_posters() {
    let mut card = LinkCard::default();
    card.title = PHRASE.into();
    let posts = vec![
        carrying(1, "Look at this", |it| it.card = Some(card)),
        carrying(2, "Oh dear", |it| it.quote = quote(PHRASE, "https://far.example/1")),
    ];
    assert!(!is_suspended(&accused(Account::new("ada"), posts)));
}

#[test]
fn one_remark_on_different_quotes_or_polls_is_no_repeat() {
    let words = "Quarry lorries damage riverbank hedgerows near the weir every winter night";
    let thrice = |change: &dyn Fn(usize, &mut PostDetails)| {
        accused(Account::new("ada"), (0..3).map(|n| carrying(n, words, |it| change(n, it))).collect())
    };
    assert!(is_suspended(&thrice(&|_, _| {})));
    assert!(is_suspended(&thrice(&|_, it| it.poll = vec!["Yes".into()])));
    assert!(!is_suspended(&thrice(&|n, it| it.poll = vec![format!("Bed {n}")])));
    assert!(!is_suspended(&thrice(&|n, it| it.quote = quote("", &format!("https://far.example/{n}")))));
}
