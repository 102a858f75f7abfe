//! What the moderator's own settings hide, and whom messages do not reach.

use super::*;
use anteroom_desk::SignInStep;

const YEAR: TimeDelta = TimeDelta::days(365);
const UNHEARD: &str = "an appeal would not reach you";
const UNTOLD: &str = "cannot be told";

/// Hides, by some setting, the account's old post.
type Hider = fn(&Lemmy, &str, &str);

const HIDERS: [(&str, Hider); 4] = [
    ("language", |lemmy, _, post| {
        lemmy.moderator_reads_english_only();
        lemmy.mark_as_german(post);
    }),
    ("hidden community", |lemmy, _, _| lemmy.hide_community()),
    ("blocked community", |lemmy, _, _| lemmy.moderator_blocks_community()),
    ("blocked person", |lemmy, account, _| lemmy.block(&lemmy.moderator(), account)),
];

/// A member whose one old topic is beyond the history that Anteroom reads on connecting.
async fn with_forgotten_member() -> (Garden, String, String) {
    let (mut member, mut old) = Default::default();
    let garden = Garden::with(|lemmy| {
        lemmy.lift_rate_limits();
        member = lemmy.add_account("greta", YEAR * 2);
        old = lemmy.add_post(&member, None, "Meine Tomaten");
        lemmy.backdate(&old, YEAR / 2);
        for n in 0..55 {
            lemmy.backdate(&lemmy.add_post(&lemmy.colleague(), None, &format!("Week {n}")), YEAR / 3);
        }
    })
    .await;
    (garden, member, old)
}

#[tokio::test]
async fn standing_that_a_setting_may_hide_is_unknown() {
    for (name, hide) in HIDERS {
        let (garden, member, old) = with_forgotten_member().await;
        hide(&garden.lemmy, &member, &old);
        let young = garden.lemmy.add_newcomer("young");
        garden.spams(&member, 5);
        garden.spams(&young, 5);
        garden.mira.sync().await;
        let (member, young) = (garden.mira.account(&member).await, garden.mira.account(&young).await);
        assert_eq!((member.dealings, member.reputation, young.dealings), (None, None, Some(false)), "{name}");
    }
}

#[tokio::test]
async fn a_setting_changed_since_the_last_hourly_reading_still_stops_the_autopilots_ban() {
    for (name, hide) in HIDERS {
        let (garden, member, old) = with_forgotten_member().await;
        garden.mira.set(&["autopilot.suspend=true"]).await;
        hide(&garden.lemmy, &member, &old);
        garden.spams(&member, 5);
        garden.poll().await;
        garden.poll().await;
        assert_eq!((garden.lemmy.writes(), garden.mira.queued().await), (vec![], vec![member]), "{name}");
    }
}

#[tokio::test]
async fn signing_in_warns_of_languages_hidden_communities_and_blocks() {
    let clock = TestClock::default();
    let (lemmy, host) = (Lemmy::start(&clock), Host::new(&clock).await);
    lemmy.moderator_reads_english_only();
    lemmy.hide_community();
    lemmy.block(&lemmy.moderator(), &lemmy.add_newcomer("bob"));
    lemmy.moderator_blocks_server_of(&lemmy.add_stranger("sam"));
    host.environment.lock().unwrap().insert("TOKEN".into(), lemmy.token());
    host.detect_server(lemmy.address()).await.unwrap();
    let SignInStep::SignedIn { warnings, .. } = host.sign_in_from_environment("TOKEN").await.unwrap() else {
        panic!("not signed in")
    };
    for words in ["languages", "gardening is hidden", "1 account and 1 server"] {
        assert!(warnings.iter().any(|warning| warning.contains(words)), "{words}: {warnings:?}");
    }
}

#[tokio::test]
async fn the_case_says_when_an_appeal_cannot_arrive_and_it_does_once_the_block_is_lifted() {
    let blocks: [fn(&Lemmy, &str); 2] =
        [|lemmy, account| lemmy.block(&lemmy.moderator(), account), Lemmy::moderator_blocks_server_of];
    for block in blocks {
        let garden = Garden::new().await;
        let Garden { lemmy, mira, olive, .. } = &garden;
        let stranger = lemmy.add_stranger("sam");
        garden.comment(&stranger, "Hello");
        mira.sync().await;
        mira.act(&stranger, Intent::Hold).await;
        lemmy.appeal(&stranger, "Please look again.");
        block(lemmy, &stranger);
        lemmy.write_to_moderator(olive, "Something else");
        mira.sync().await;
        assert!(mira.case(&stranger).await.why.contains(UNHEARD) && mira.appeals(&stranger).await.is_empty());

        lemmy.moderator_unblocks_everyone();
        mira.sync().await;
        assert_eq!(mira.appeals(&stranger).await, ["Please look again."]);
        assert!(!mira.case(&stranger).await.why.contains(UNHEARD));
    }
}

#[tokio::test]
async fn the_case_says_that_an_account_on_mastodon_cannot_be_told() {
    let garden = Garden::new().await;
    let Garden { lemmy, mira, .. } = &garden;
    let [on_mastodon, on_lemmy] = [lemmy.add_mastodon_account("tom"), lemmy.add_stranger("lea")];
    [&on_mastodon, &on_lemmy].iter().for_each(|account| drop(garden.comment(account, "Hello")));
    mira.sync().await;
    garden.comment(&lemmy.add_mastodon_account("tia"), "Hello");
    mira.sync().await;
    assert!(mira.case(&on_mastodon).await.why.contains(UNTOLD));
    assert!(!mira.case(&on_lemmy).await.why.contains(UNTOLD));
    let requests = lemmy.wire().take_requests();
    assert_eq!(requests.iter().filter(|request| request.path.ends_with("/federated_instances")).count(), 1);
}
