use super::sample::*;
use crate::capabilities::Ability;
use crate::language::Language;
use crate::messages::{Decider, hold_reference};
use crate::model::{Account, AppealState, Approval, Post};
use crate::plan::Intent;

fn told(settings: &[&str], account: Account) -> String {
    let planned = plan(&on(forum(), settings), &dossier(account, [post("p")]), Intent::Hold);
    planned.steps.last().unwrap().action.text().unwrap().to_owned()
}

#[test]
fn a_held_author_learns_why_who_decided_when_it_ends_and_how_to_appeal() {
    let text = told(&[], newcomer());
    for part in [
        "less than 7 days old",
        "A moderator did this, following the rule",
        "Your post of 21 September 2026, 12:00 UTC: “`Words of p`”",
        "A moderator will look",
        "from 27 September 2026, 12:00 UTC",
        "reaches 10",
        "reply to this message within 3 days",
        &hold_reference(&"ada".into()),
    ] {
        assert!(text.contains(part), "{part:?} is not in: {text}");
    }
}

#[test]
fn a_message_promises_only_what_is_true() {
    assert!(!told(&["appeals.enabled=false"], newcomer()).contains("appeal"));
    assert!(!told(&["approval.enabled=true"], newcomer()).contains("27 September"));
    let by_hand = told(&[], regular());
    assert!(by_hand.contains("A moderator decided this") && !by_hand.contains("A rule"));
}

#[test]
fn a_name_is_never_read_as_a_template_field() {
    let account = Account { name: "{community}".into(), ..newcomer() };
    assert!(
        told(&["messages.hold=Dear {name} of {community}"], account)
            .starts_with("Dear `{community}` of `Garden`\n")
    );
}

#[test]
fn a_reference_code_is_the_same_in_every_release() {
    assert_eq!(hold_reference(&"ada".into()), "anteroom-ecd5b67264");
}

#[test]
fn a_minimum_age_is_never_rounded() {
    assert!(told(&["gate.min_account_age_days=2.5"], newcomer()).contains("less than 60 hours old"));
}

#[test]
fn a_rule_is_blamed_only_for_what_no_person_decided() {
    let before = dossier(newcomer(), [post("p")]);
    let automatic = on(forum(), &[]).plan_by(Decider::Rule, 1.into(), &before, &Intent::Hold, at(0)).unwrap();
    assert!(automatic.steps[1].action.text().unwrap().contains("A rule did this, not a person."));
    assert!(!told(&[], newcomer()).contains("not a person"));
}

#[test]
fn approval_is_promised_only_to_somebody_waiting_for_it() {
    let rules = on(forum(), &["approval.enabled=true"]);
    let member = dossier(Account { approval: Approval::Approved, ..regular() }, [post("p")]);
    let held = plan(&rules, &member, Intent::HoldPosts { posts: vec!["p".into()] });
    for text in [held.steps.last().unwrap().action.text().unwrap(), &told(&[], regular())] {
        assert!(text.contains("will appear as usual") && !text.contains("approve"), "{text}");
    }
    assert!(told(&["approval.enabled=true"], regular()).contains("Once a moderator approves"));
}

#[test]
fn an_author_who_has_come_of_age_since_is_not_told_to_wait_for_a_day_that_has_passed() {
    let before = dossier(member(DAY, 50.0), [post("p")]);
    let late = on(forum(), &[]).plan(1.into(), &before, &Intent::Hold, at(9 * DAY)).unwrap();
    let text = late.steps[1].action.text().unwrap();
    assert!(text.contains("was less than 7 days old") && text.contains("as usual"), "{text}");
}

#[test]
fn a_held_posts_own_words_mention_nobody_in_the_message() {
    let loud = Post {
        url: Some("https://forum.example/p".into()),
        ..saying("@all `look` [here](https://x.example)")
    };
    let planned = plan(&on(forum(), &[]), &dossier(newcomer(), [loud]), Intent::Hold);
    let text = planned.steps[1].action.text().unwrap();
    assert!(text.contains("UTC](https://forum.example/p): “`@\u{200b}all 'look' [\u{200b}here]"), "{text}");
}

#[test]
fn no_english_is_left_in_another_language() {
    let author = Account { name: "Ж".into(), ..newcomer() };
    let posts =
        ["1", "2", "3", "4"].map(|id| Post { url: Some(format!("https://ж.example/{id}")), ..saying("Ж") });
    let written = |language| {
        let rules =
            on(forum(), &["approval.notice=full_text", "gate.min_reputation=2.5"]).in_language(language);
        let held = plan(&rules, &dossier(author.clone(), posts.clone()), Intent::Hold).steps.pop().unwrap();
        let crate::plan::Action::SendMessage { message } = held.action else { panic!("{held:?}") };
        let answers = [AppealState::Granted, AppealState::Refused]
            .map(|answer| rules.appeal_answer(&author, "", answer));
        let texts = answers.into_iter().chain([message]).flat_map(|message| [message.subject, message.text]);
        texts
            .chain([rules.notice(&"t".into(), &[(&posts[0], &author)], at(0)).text])
            .collect::<Vec<_>>()
            .join(" ")
    };
    let english = written(Language::English);
    let english: Vec<&str> = english.split_whitespace().collect();
    let expected = [
        (Language::German, ["27. September 2026, 12:00 UTC", "7 Tage", "2,5"]),
        (Language::French, ["27 septembre 2026 à 12:00 UTC", "7 jours", "2,5"]),
        (Language::Spanish, ["27 de septiembre de 2026, 12:00 UTC", "7 días", "2,5"]),
        (Language::Japanese, ["2026年9月27日 12:00 UTC", "7日", "2.5"]),
    ];
    for (language, parts) in expected {
        let text = written(language);
        assert!(parts.iter().all(|part| text.contains(part)) && !text.contains('{'), "{text}");
        let is_words = |pair: &&[&str]| pair.iter().all(|word| word.chars().all(|c| c.is_ascii_alphabetic()));
        let left = english
            .windows(2)
            .filter(is_words)
            .map(|pair| format!(" {} ", pair.join(" ")))
            .find(|pair| text.contains(pair));
        assert_eq!(left, None, "{text}");
    }
}

#[test]
fn a_changed_template_is_kept_and_the_standard_ones_follow_the_language() {
    let german = on(forum(), &["messages.appeal_refused=No."]).in_language(Language::German);
    let french = german.clone().in_language(Language::French).policy.messages;
    assert!(german.policy.messages.hold.starts_with("Hallo") && french.hold.starts_with("Bonjour"));
    assert_eq!(french.appeal_refused, "No.");
}

#[test]
fn a_notice_does_not_say_that_a_post_waited_where_nothing_is_hidden() {
    let rules = on(microblog(Ability::reversible), &[]).in_language(Language::English);
    assert!(!rules.notice(&"t".into(), &[(&post("p"), &newcomer())], at(0)).text.contains("waited"));
}
