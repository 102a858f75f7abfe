//! What it may claim, how it explains itself, and that it never acts.

use super::*;
use anteroom_desk::learning::Looks;
use anteroom_desk::{JournalFilter, QueueQuery};
use anteroom_engine::model::Label;
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

async fn looks(host: &Host, community: CommunityId, account: &str) -> Looks {
    advice(host, community, account).await.looks.expect("no score")
}

#[tokio::test]
async fn nothing_looks_like_spam_or_fine_until_the_record_supports_it() {
    let (host, plots) = community_of(&[labelled_pairs(20), newcomers()]).await;
    assert!(score(&host, plots, "seller").await > 0.9);
    assert_eq!(
        [looks(&host, plots, "seller").await, looks(&host, plots, "grower").await],
        [Looks::Unsure; 2]
    );
    import(&host, "Plots", &labelled_pairs(70)).await;
    assert_eq!(
        [looks(&host, plots, "seller").await, looks(&host, plots, "grower").await],
        [Looks::Spam, Looks::Fine]
    );
    let record = *host.learning_record(plots).await.unwrap().points.last().unwrap();
    // The first twenty came before it knew enough to score.
    assert_eq!((record.spam, record.good, record.good_accused, record.spam_passed), (60, 60, 0, 0));
    assert!(record.spam_found > 0 && record.spam_found <= 30, "{record:?}");
}

#[tokio::test]
async fn having_accused_one_good_post_in_a_hundred_it_accuses_nobody_until_it_has_made_up_for_that() {
    // It reads half like an advert, so a line drawn just above it would still catch the others.
    let good = |author: &str, text: &str| with(post(author, text), json!({ "label": "ok" }));
    let (host, plots) = community_of(&[labelled_pairs(70), newcomers()]).await;
    import(&host, "Plots", &[good("honest", "Spare marrows, order now at shop")]).await;
    let record = *host.learning_record(plots).await.unwrap().points.last().unwrap();
    assert_eq!((record.good_accused, record.good), (1, 61));
    assert_eq!(looks(&host, plots, "seller").await, Looks::Unsure);
    import(&host, "Plots", &(70..120).map(|n| good(&format!("g{n}"), &question(n))).collect::<Vec<_>>())
        .await;
    assert_eq!(looks(&host, plots, "seller").await, Looks::Spam);
}

/// A model fits any labels that it has seen, so a record that looked at those would be spotless.
#[tokio::test]
async fn labels_given_at_random_support_no_claim() {
    let mut dice = StdRng::seed_from_u64(1);
    let mut noise = |n: usize| {
        let letters: String = (0..40).map(|_| char::from(dice.random_range(b'a'..=b'z'))).collect();
        with(post(&format!("n{n}"), &letters), json!({ "label": if dice.random() { "spam" } else { "ok" } }))
    };
    let (host, plots) = community_of(&[(0..200).map(&mut noise).collect()]).await;
    let record = host.learning_record(plots).await.unwrap();
    assert!(record.summary.contains("not been right often enough to call any"), "{}", record.summary);
    assert!(record.points.last().unwrap().spam_found < 3);
}

#[tokio::test]
async fn a_reported_case_never_looks_fine_even_before_it_is_scored_again() {
    let (host, plots) = community_of(&[labelled_pairs(70), newcomers()]).await;
    host.learn(None).await.unwrap();
    let before = stored(&host, plots, "grower").await.unwrap();
    assert_eq!(before.looks, Looks::Fine);
    import(&host, "Plots", &[report("grower", "harassment")]).await;
    let after = stored(&host, plots, "grower").await.unwrap();
    assert_eq!((after.spam_score, after.looks), (before.spam_score, Looks::Unsure));
    host.learn(None).await.unwrap();
    assert_eq!(stored(&host, plots, "grower").await, Some(after));
    assert!(advice(&host, plots, "grower").await.why.contains("somebody has reported it"));
}

#[tokio::test]
async fn one_advert_among_good_posts_is_scored_as_the_advert_and_does_not_look_fine() {
    let more =
        (0..4).map(|n| with(post("seller", &question(n)), json!({ "id": format!("more{n}") }))).collect();
    let (host, plots) = community_of(&[labelled_pairs(70), newcomers(), more]).await;
    let advice = advice(&host, plots, "seller").await;
    assert!(advice.spam_score > Some(0.9) && advice.looks == Some(Looks::Unsure), "{advice:?}");
}

#[tokio::test]
async fn its_reasons_are_words_as_they_were_written_and_other_peoples_posts() {
    let disguised = post("sly", "<p>ＣＨＥＡＰ watches, <b>Order</b> today!</p>");
    let (host, plots) = community_of(&[labelled_pairs(20), vec![disguised]]).await;
    let sly = advice(&host, plots, "sly").await;
    for word in ["ＣＨＥＡＰ", "Order"] {
        assert!(sly.words.iter().any(|w| w.text == word && w.towards == Label::Spam), "{:?}", sly.words);
    }
    assert_eq!((&sly.similar[0].excerpt, sly.similar[0].was), (&advert(0), Label::Spam));
    let own = advice(&host, plots, "s0").await.similar;
    assert!(own.len() == 3 && own.iter().all(|post| post.name != "s0"), "{own:?}");
}

/// The same posts and reports under the autopilot, with labels that make the score sure of them either way, and with
/// none.
#[tokio::test]
async fn whatever_it_has_learnt_the_cases_and_the_autopilot_are_the_same() {
    let mut facts = newcomers();
    for (name, text) in [("bot", "My leeks double your coins again"), ("suspect", ADVERT), ("rude", QUESTION)]
    {
        let category = if name == "rude" { "harassment" } else { "spam" };
        facts.extend([
            json!({ "type": "account", "id": name, "local": false, "local_followers": 0, "local_interactions": false }),
            post(name, text),
            report(name, category),
            with(report(name, category), json!({ "id": format!("{name}2"), "reporter": "rob" })),
        ]);
    }
    facts.extend([
        json!({ "type": "account", "id": "member", "approval": "approved" }),
        post("member", ADVERT),
    ]);
    let flipped = |post: Value| {
        with(post.clone(), json!({ "label": if post["label"] == "ok" { "spam" } else { "ok" } }))
    };
    let worlds = [
        (pairs(70), None),
        (labelled_pairs(70), Some(Looks::Spam)),
        (labelled_pairs(70).into_iter().map(flipped).collect(), Some(Looks::Fine)),
    ];
    let (clock, mut seen) = (TestClock::default(), Vec::new());
    for (past, seller_looks) in worlds {
        let host = Host::new(&clock).await;
        let plots = import(&host, "Plots", &[past, facts.clone()].concat()).await;
        host.learn(None).await.unwrap();
        assert_eq!(stored(&host, plots, "seller").await.map(|score| score.looks), seller_looks);
        let autopilot =
            ["reports.phrases=['double your coins']", "autopilot.suspend=true", "autopilot.hold=true"];
        host.set(plots, &autopilot).await;
        host.settle(plots).await;
        host.learn(None).await.unwrap();
        let journal = host.journal(JournalFilter::default()).await.unwrap();
        assert_eq!(journal.iter().filter(|entry| entry.automatic).count(), 1);
        let rows = host.queue(QueueQuery::default()).await.unwrap().rows;
        let journal: Vec<_> = journal.into_iter().map(|entry| entry.summary).collect();
        seen.push((journal, rows, host.reading(plots, "t").await));
    }
    assert_eq!(seen[0], seen[1]);
    assert_eq!(seen[0], seen[2]);
}
