//! Data stored by a release opens whole in every later one. Each database in `fixtures/` was written by the
//! release of that number, with all three platforms, a file, and decisions both sent and waiting. None is ever
//! changed: for a new format, run `write_the_current_format` and add its file here.

use crate::conformance::Setting;
use crate::garden::planted;
use anteroom_desk::*;
use anteroom_engine::plan::Intent;
use anteroom_tests::host::Host;
use anteroom_tests::stand_in::{Kind, TestClock};
use std::path::{Path, PathBuf};

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures").join(name)
}

#[tokio::test]
async fn format_1_opens_whole() {
    let host = Host::with(&TestClock::default(), |options| {
        let folder = options.folder().unwrap();
        std::fs::create_dir_all(&folder).unwrap();
        std::fs::copy(fixture("format-1.db"), folder.join(anteroom_store::DATABASE_FILE)).unwrap();
    })
    .await;
    let communities = host.overview().await.unwrap().communities;
    let seen: Vec<_> =
        communities.iter().map(|c| (c.platform.as_str(), c.open_cases, c.waiting > 0)).collect();
    assert_eq!(
        seen,
        [("Local", 1, false), ("Mastodon", 1, true), ("Lemmy", 1, true), ("Discourse", 1, true)]
    );
    for row in host.queue(QueueQuery::default()).await.unwrap().rows {
        let case = host.case_of(row.community, &row.account.0).await.case.unwrap();
        assert_eq!(case.posts, row.case.unwrap().posts);
    }

    let garden = communities[0].id;
    assert_eq!(host.reading(garden, "beans").await, "b1 b2 [b3] b4 notice:b2");
    assert_eq!(host.case_of(garden, "newt").await.note, "Met at the seed swap");
    let found = host.queue(QueueQuery { search: "borlotti".into(), ..QueueQuery::default() }).await.unwrap();
    assert_eq!(found.rows[0].name, "oscar");
    let journal = host.journal(JournalFilter::default()).await.unwrap();
    assert_eq!(journal.len(), 10);
    for entry in journal {
        host.undo(entry.decision).await.unwrap();
    }
    assert_eq!(host.reading(garden, "beans").await, "b1 [b2] [b3] b4");
}

#[tokio::test]
#[ignore = "writes fixtures/current.db"]
async fn write_the_current_format() {
    let clock = TestClock::default();
    let (mut host, garden) = planted(Host::new(&clock).await).await;
    host.act(garden, "newt", Intent::Approve).await;
    host.set_note(Target { community: garden, account: "newt".into() }, "Met at the seed swap".into())
        .await
        .unwrap();
    for kind in [Kind::Mastodon46, Kind::Lemmy, Kind::NewDiscourse] {
        let s = Setting::beside(host, kind).await;
        let (newcomer, _) = s.newcomer_replies().await;
        let spammer = s.stranger_is_reported().await.account;
        s.host
            .act(
                s.community,
                &newcomer,
                if kind == Kind::Mastodon46 { Intent::SetVerified { on: true } } else { Intent::Hold },
            )
            .await;
        if kind == Kind::Mastodon46 {
            s.server.add_report(&s.server.add_member("rita"), &s.topic, false);
            s.sync().await;
        }
        s.decide(&spammer, Intent::Spam).await;
        host = s.host;
    }
    host.catch_up(None).await.unwrap();
    host.back_up(fixture("current.db")).await.unwrap();
    assert!(fixture("current.db").is_file());
}
