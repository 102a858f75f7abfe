//! Sentences that must be true of their occasion, and need no explaining.

use crate::garden::{POLICY, archive};
use anteroom_engine::capabilities::{Capabilities, Hold};
use anteroom_engine::model::{Account, Approval, Dossier, Post, Time};
use anteroom_engine::policy::Policy;
use anteroom_engine::rules::Rules;
use anteroom_tests::host::Host;
use anteroom_tests::stand_in::TestClock;
use serde_json::json;

#[test]
fn standing_says_which_kind_of_trust_an_account_has() {
    let forum = Capabilities { hold: Hold::AfterPublication, ..Capabilities::default() };
    let rules = Rules::new("Forum", Policy::default(), forum, &[]);
    let june: Time = "2026-06-04T12:00:00Z".parse().unwrap();
    let standing = |change: &dyn Fn(&mut Account)| {
        let mut dossier = Dossier::of(Account::new("ada"));
        dossier.posts.push(Post { created_at: Some(june), ..Post::default() });
        change(&mut dossier.account);
        rules.standing_of(&dossier)
    };
    assert_eq!(standing(&|_| {}), [""; 0]);
    assert_eq!(standing(&|it| it.moderator = true), ["they are a moderator"]);
    assert_eq!(standing(&|it| it.marks.verified = Some(true)), ["they are marked as verified"]);
    assert_eq!(standing(&|it| it.marks.approval = Some(Approval::Approved)), ["a moderator approved them"]);
    assert_eq!(
        standing(&|it| (it.approval, it.dealings) = (Approval::Approved, Some(true))),
        ["they have been posting here since June 2026"]
    );
}

#[tokio::test]
async fn an_appeal_is_dated_by_itself_in_the_queue() {
    let host = Host::new(&TestClock::default()).await;
    let appeal = json!({"type": "appeal", "id": "a", "account": "newt", "text": "Please?", "created_at": 1_790_050_000});
    let file = host.file("garden.jsonl", format!("{}{appeal}\n", archive()));
    let community = host.import_file(&file, "Garden", POLICY).await;
    let case = host.case_of(community, "newt").await.case.unwrap();
    assert_eq!(case.since, Time::from_timestamp(1_790_050_000, 0));
}

#[tokio::test]
async fn a_server_that_is_down_is_said_to_be_without_a_system_error_code() {
    let host = Host::new(&TestClock::default()).await;
    // Bound and not listening, so the port stays this test's own and refuses connections.
    let socket = tokio::net::TcpSocket::new_v4().unwrap();
    socket.bind(([127, 0, 0, 1], 0).into()).unwrap();
    let error = host.detect_server(format!("http://{}", socket.local_addr().unwrap())).await.unwrap_err();
    assert!(
        error.message.contains("the server may be down") && !error.message.contains("os error"),
        "{error}"
    );
}
