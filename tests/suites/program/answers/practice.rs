//! What an answer offers, plans and says, in the practice communities.

use super::{Accused, FORUM, SOCIAL, imposing, kinds, practising};
use anteroom_desk::answers::AnswerRequest;
use anteroom_desk::{ErrorCode, JournalFilter};
use anteroom_engine::language::Language;
use anteroom_engine::plan::{Answer, BrokenRule, Length, Lifting, MeasureKind, Penalty};
use chrono::TimeDelta;

#[tokio::test]
async fn an_answer_is_one_decision_with_one_undo() {
    let host = practising().await;
    let bill = Accused::named(&host, FORUM, "brusque_bill").await;
    let (community, options) = (bill.target.community, bill.options().await);
    let mut answer = options.suggested.clone();
    assert_eq!(answer.penalty, Some(Penalty::Ban), "he has been warned before");
    let (post, thread) = (answer.remove[0].0.clone(), options.lock_threads[0].id.clone());
    (answer.length, answer.lock_threads) = (Length::Days(7), vec![thread.as_str().into()]);
    let planned = bill.preview(&answer).await.unwrap();
    assert_eq!(
        kinds(&planned),
        ["ban", "lock_thread", "rule_breach", "remove_post", "resolve_report", "resolve_report"]
    );

    let before = host.reading(community, &thread).await;
    let decided = bill.answer(&answer).await;
    assert_eq!(decided.summary, "Banned brusque_bill for 7 days, removed 1 post and locked 1 thread");
    host.settle(community).await;
    assert!(!host.reading(community, &thread).await.split(' ').any(|entry| entry == post));
    let view = host.case_of(community, "brusque_bill").await;
    assert!(view.case.is_none() && view.reports.iter().all(|report| report.upheld == Some(true)));
    assert_eq!(host.journal(JournalFilter::default()).await.unwrap()[0].kind, "answer");

    assert_eq!(host.undo(decided.decision.unwrap()).await.unwrap().kept, [""; 0]);
    host.settle(community).await;
    assert_eq!(host.reading(community, &thread).await, before);
    assert_eq!(bill.options().await, options);
}

#[tokio::test]
async fn taking_back_the_note_of_a_breach_is_not_called_irreversible() {
    let host = practising().await;
    let bill = Accused::named(&host, FORUM, "brusque_bill").await;
    let decision = bill.answer(&bill.options().await.suggested).await.decision.unwrap();
    let (_, steps) = host.preview_any_undo(decision).await.unwrap();
    let clearing = steps.iter().find(|view| view.measure == Some(MeasureKind::ClearBreach)).unwrap();
    assert!(clearing.step.reversible);
}

#[tokio::test]
async fn an_answer_is_recorded_only_as_it_was_previewed() {
    let host = practising().await;
    let bill = Accused::named(&host, FORUM, "brusque_bill").await;
    let mut answer = imposing(Penalty::Ban);
    answer.quiet = true;
    let mut request = AnswerRequest::new(bill.target.community, "brusque_bill", answer.clone());
    assert_eq!(host.answer(request.clone()).await.unwrap_err().code, ErrorCode::NeedsPreview);
    request.previewed = Some(bill.preview(&answer).await.unwrap().preview.digest);
    let mut longer = request.clone();
    longer.answer.length = Length::Days(365);
    assert_eq!(host.answer(longer).await.unwrap_err().code, ErrorCode::PlanChanged);
    host.clock.advance(TimeDelta::days(2));
    assert!(host.answer(request).await.is_ok(), "reading it slowly changes nothing");
}

#[tokio::test]
async fn only_what_the_account_can_be_given_is_offered_or_planned() {
    let host = practising().await;
    let offered = async |accused: &Accused<'_>| -> Vec<Penalty> {
        accused.options().await.penalties.iter().map(|option| option.penalty).collect()
    };
    let (member, remote) = (
        Accused::named(&host, SOCIAL, "dockside_dan").await,
        Accused::named(&host, SOCIAL, "edgelord@loud.example").await,
    );
    use Penalty::*;
    assert_eq!(offered(&member).await, [Warn, MarkSensitive, Limit, Freeze, Suspend]);
    assert_eq!(offered(&remote).await, [MarkSensitive, Limit, Suspend]);
    assert_eq!(
        member.options().await.suggested.penalty,
        Some(Warn),
        "a first complaint, and members follow him"
    );
    assert_eq!(remote.options().await.suggested.penalty, Some(Limit));

    let changed = |penalty, change: fn(&mut Answer)| {
        let mut answer = imposing(penalty);
        change(&mut answer);
        answer
    };
    for (accused, answer, cause) in [
        (&remote, imposing(Freeze), "freeze an account on another server"),
        (&member, imposing(Ban), "ban an account"),
        (&member, imposing(Warn), "needs a reason"),
        (&member, changed(Limit, |it| it.length = Length::Days(3)), "give that a length"),
        (&member, changed(Limit, |it| it.remove = vec!["nothing".into()]), "no post with the id nothing"),
        (&member, changed(Limit, |it| it.cite = Some("r1".into())), "no open report with the id r1"),
        (
            &member,
            changed(Limit, |it| it.rule = Some(BrokenRule::Listed("9".into()))),
            "no rule with the id 9",
        ),
        (&member, changed(Limit, |it| it.lock_threads = vec!["t1".into()]), "no post in a thread"),
        (&member, changed(Limit, |it| it.reason = "x".repeat(4_001)), "4001 characters"),
    ] {
        let refusal = accused.refusal(&answer).await;
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[tokio::test]
async fn nothing_is_offered_against_a_moderator() {
    let host = practising().await;
    let file = host.file("one.jsonl", r#"{"type":"account","id":"mira","moderator":true}"#);
    let mira = Accused::new(&host, host.import_file(&file, "Garden", "").await, "mira");
    assert!(host.answer_options(mira.target.clone()).await.unwrap_err().message.contains("is a moderator"));
    assert!(mira.refusal(&Answer::default()).await.contains("is a moderator"));
}

#[tokio::test]
async fn a_cited_report_is_filed_under_the_moderators_rule_first_and_undo_files_it_back() {
    let host = practising().await;
    let dan = Accused::named(&host, SOCIAL, "dockside_dan").await;
    let category =
        async || host.case_of(dan.target.community, "dockside_dan").await.reports[0].category.clone();
    let (reported_as, mut answer) = (category().await, imposing(Penalty::Freeze));
    answer.cite = dan.options().await.suggested.cite;
    answer.rule = Some(BrokenRule::Listed("2".into()));
    let planned = dan.preview(&answer).await.unwrap();
    assert_eq!(kinds(&planned), ["file_report", "freeze", "resolve_report"]);
    assert!(planned.preview.steps[1].side_effects[0].contains("1 reported post and the reason “No adverts”"));

    let decision = dan.answer(&answer).await.decision.unwrap();
    host.settle(dan.target.community).await;
    assert_eq!(category().await, "violation");
    host.undo(decision).await.unwrap();
    host.settle(dan.target.community).await;
    assert_eq!(category().await, reported_as);
}

#[tokio::test]
async fn a_report_that_holds_a_direct_message_is_never_cited_by_default() {
    let host = practising().await;
    let options = Accused::named(&host, SOCIAL, "hot_takes@loud.example").await.options().await;
    assert!(options.reports[0].exposes_reporter);
    assert_eq!(options.suggested.cite, None);
}

#[tokio::test]
async fn a_measure_can_be_lifted_later_and_once() {
    let host = practising().await;
    let dan = Accused::named(&host, SOCIAL, "dockside_dan").await;
    let liftings = async || -> Vec<Lifting> {
        host.guidance(dan.target.clone()).await.unwrap().liftings.into_iter().map(|it| it.lifting).collect()
    };
    for (penalty, lifting) in
        [(Penalty::Freeze, Lifting::Freeze), (Penalty::MarkSensitive, Lifting::SensitiveMark)]
    {
        let imposed = dan.answer(&imposing(penalty)).await.decision.unwrap();
        host.settle(dan.target.community).await;
        assert_eq!(liftings().await, std::slice::from_ref(&lifting));
        assert!(dan.refusal(&imposing(penalty)).await.contains("already"));

        let lift = async || host.lift_measure(dan.target.clone(), lifting.clone(), None).await;
        lift().await.unwrap();
        assert_eq!(liftings().await, []);
        assert!(lift().await.unwrap_err().message.contains("not in force"));
        assert!(host.undo(imposed).await.unwrap_err().message.contains("builds on it"));
    }
}

#[tokio::test]
async fn the_person_is_told_in_the_communitys_language_and_never_of_a_report() {
    let host = practising().await;
    let bill = Accused::named(&host, FORUM, "brusque_bill").await;
    let mut answer = bill.options().await.suggested;
    (answer.length, answer.rule) = (Length::Days(7), Some(BrokenRule::Typed("Be {kind}".into())));
    answer.reason = " Not like\0 this. ".into();
    let told = async |answer: &Answer| -> Vec<String> {
        bill.preview(answer).await.unwrap().preview.steps.into_iter().filter_map(|step| step.text).collect()
    };
    let english = told(&answer).await.concat();
    let paragraphs: Vec<&str> = english.split("\n\n").collect();
    assert_eq!(paragraphs[1], "You are banned from this community. This lasts 7 days.");
    assert!(paragraphs[2].starts_with("We have decided to remove:\n- Your post of "));
    assert_eq!(paragraphs[3..], ["The rule that was broken: Be {kind}", "Not like this."]);
    assert!(!english.contains("mags") && !english.contains("screwdriver"));

    for &language in &Language::ALL[1..] {
        host.set_language(bill.target.community, language).await.unwrap();
        let letter = told(&answer).await.concat();
        let same: Vec<&str> =
            letter.lines().filter(|line| !line.is_empty() && english.contains(line)).collect();
        assert_eq!(same, ["Not like this."], "{language:?}");
    }
    (answer.quiet, answer.reason) = (true, String::new());
    assert_eq!(told(&answer).await, [""; 0]);
}
