//! A block on a whole server sets the same flags as a sanction on one account.

use super::*;

const MODERATOR: u64 = 0x10 | 0x400 | 0x8;
const MANAGE_FEDERATION: u64 = 0x20;
/// The two ways in which the block list can be read.
const READABLE: [fn(&Mastodon); 2] =
    [|server| server.set_permissions(MODERATOR | MANAGE_FEDERATION), Mastodon::publish_blocks];

/// A reported account on a subdomain of the server that is then blocked.
async fn blocked(severity: &str, prepare: fn(&Mastodon)) -> (Scene, String) {
    let scene = Scene::with(Version::V4_6, prepare).await;
    let account = scene.server.add_remote("sam", "eu.spämfarm.example", TimeDelta::zero());
    scene.spam_from(&account);
    scene.sync().await;
    scene.server.block_server("other.example", "suspend");
    scene.server.block_server("spämfarm.example", severity);
    scene.sync().await;
    (scene, account)
}

#[tokio::test]
async fn an_account_on_a_blocked_server_is_not_suspended_at_home_and_spam_suspends_it() {
    for readable in READABLE {
        let (scene, account) = blocked("suspend", readable).await;
        let seen = scene.account(&account).await;
        assert!(!seen.suspended_at_home && seen.sanctions.is_empty());
        assert!(scene.why(&account).await.contains("whole server is blocked here"));
        scene.act(&account, Intent::Spam).await;
        assert_eq!(scene.server.writes(), [format!("suspend {account}")]);
        assert!(scene.account(&account).await.sanctions[0].ours);
    }
}

#[tokio::test]
async fn a_limit_on_its_server_is_no_colleagues_limit() {
    for readable in READABLE {
        let (scene, account) = blocked("silence", readable).await;
        assert_eq!(scene.account(&account).await.sanctions, []);
        assert!(scene.why(&account).await.contains("whole server is limited here."));
    }
}

#[tokio::test]
async fn where_the_block_list_cannot_be_read_the_case_names_both_causes() {
    for (severity, words) in [("suspend", "may be blocked here instead"), ("silence", "cannot see which")] {
        let (scene, account) = blocked(severity, |_| {}).await;
        assert!(scene.why(&account).await.contains(words), "{severity}");
        scene.server.wire().take_requests();
        scene.host.clock.advance(TimeDelta::seconds(61));
        scene.host.run_due().await.unwrap();
        assert_eq!(scene.server.wire().take_requests().len(), 3, "a poll does not ask again");
        assert!(scene.why(&account).await.contains(words), "{severity}");
    }
}

#[tokio::test]
async fn a_list_without_its_server_leaves_the_home_server_or_a_colleague() {
    let (scene, account) = blocked("noop", READABLE[0]).await;
    scene.server.colleague_limits(&account);
    scene.server.suspend_at_home(&account);
    scene.sync().await;
    let seen = scene.account(&account).await;
    assert!(seen.suspended_at_home && seen.sanctions[0].kind == SanctionKind::Limit);
    assert!(!scene.why(&account).await.contains("whole server"));
}
