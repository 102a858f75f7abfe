//! Getting a key. Making an RSA key is slow in a debug build, so few tests do.

use super::*;
use anteroom_connectors::Prompt;
use anteroom_desk::{Result, SignInStep};
use anteroom_tests::stand_in::discourse::USER_CODE;

async fn start(version: Version) -> (Discourse, Host) {
    let clock = TestClock::default();
    (Discourse::start_in_folder(&clock, version, "/forum"), Host::new(&clock).await)
}

/// Also returns the ways that were offered.
async fn begin(forum: &Discourse, host: &Host, method: &str) -> (Vec<String>, Prompt) {
    let server = host.detect_server(format!("{}/t/some-topic/12/3", forum.address())).await.unwrap();
    let SignInStep::Prompt { prompt } = host.begin_sign_in(method.into()).await.unwrap() else { panic!() };
    (server.methods.into_iter().map(|method| method.id).collect(), prompt)
}

async fn answer(host: &Host, fields: &[(&str, &str)]) -> Result<SignInStep> {
    host.answer_sign_in(fields.iter().map(|(name, value)| (name.to_string(), value.to_string())).collect())
        .await
}

#[tokio::test]
async fn a_device_code_signs_in_and_disconnecting_revokes_the_key() {
    let (forum, host) = start(Version::New).await;
    let (methods, prompt) = begin(&forum, &host, "device").await;
    assert_eq!(methods, ["device", "paste", "admin_key"]);
    assert_eq!(prompt.code.as_deref(), Some(USER_CODE));
    assert_eq!(prompt.open, Some(format!("{}/user-api-key/activate?request=q1", forum.address())));
    forum.answer_device(false);
    assert!(host.await_sign_in().await.unwrap_err().message.contains("declined"));
    forum.answer_device(true);
    let id = host.finish(host.await_sign_in().await.unwrap(), "forum").await.unwrap();
    host.settle(id).await;

    let policy = host.community_settings(id).await.unwrap().policy;
    assert!(
        policy.gate.check_reputation && policy.gate.min_reputation == 1.0 && !policy.reports.protect_local
    );
    let key = forum.token();
    host.disconnect(id).await.unwrap();
    assert!(
        host.connect_with(&forum.address(), "forum", &key)
            .await
            .unwrap_err()
            .message
            .contains("refused the key")
    );
}

#[tokio::test]
async fn an_old_forum_takes_a_pasted_code_but_not_one_from_another_sign_in() {
    let (forum, host) = start(Version::Old).await;
    let (methods, prompt) = begin(&forum, &host, "paste").await;
    assert_eq!(methods, ["paste", "admin_key"]);
    let page = prompt.open.unwrap();
    let stale = forum.approve_page(&page.replace("nonce=", "nonce=x"));
    for wrong in ["not base64!", &stale] {
        assert!(answer(&host, &[("payload", wrong)]).await.unwrap_err().is_bad_input());
    }
    let signed_in = answer(&host, &[("payload", &forum.approve_page(&page))]).await.unwrap();
    assert!(matches!(signed_in, SignInStep::SignedIn { user, .. } if user == "mod"));
}

#[tokio::test]
async fn a_forum_that_gives_out_no_writing_keys_is_reached_with_an_admin_key() {
    let (forum, host) = start(Version::New).await;
    forum.forbid_write_scope();
    host.detect_server(forum.address()).await.unwrap();
    assert!(host.begin_sign_in("device".into()).await.unwrap_err().message.contains("Ask an admin"));

    begin(&forum, &host, "admin_key").await;
    let token = forum.admin_token();
    let (name, key) = token.split_once(':').unwrap();
    assert!(
        answer(&host, &[("username", "mod@mail.example"), ("key", key)]).await.unwrap_err().is_bad_input()
    );
    let id = host
        .finish(answer(&host, &[("username", name), ("key", key)]).await.unwrap(), "forum")
        .await
        .unwrap();
    assert_eq!(host.connect_with(&forum.address(), "forum", &token).await.unwrap(), id);
    assert_eq!(host.sync_once(id).await.problem, None);
    assert!(host.disconnect(id).await.unwrap().unwrap().contains("only an admin"));
}

#[tokio::test]
async fn a_category_moderator_is_told_what_they_lack() {
    let (forum, host) = start(Version::New).await;
    let refusal = host.connect_with(&forum.address(), "forum", &forum.category_moderator_token()).await;
    assert!(refusal.unwrap_err().message.contains("only some categories"));
}

#[tokio::test]
async fn a_refused_role_has_a_fresh_key_revoked_but_not_one_from_the_environment() {
    let (forum, host) = start(Version::Old).await;
    forum.demote_moderator();
    let revoked = || forum.wire().take_requests().iter().any(|request| request.path.contains("/revoke"));
    host.connect_with(&forum.address(), "forum", &forum.token()).await.unwrap_err();
    assert!(!revoked());
    let page = begin(&forum, &host, "paste").await.1.open.unwrap();
    answer(&host, &[("payload", &forum.approve_page(&page))]).await.unwrap_err();
    assert!(revoked());
}

/// The real program, with a session bus and a keyring of the test's own. The account is no moderator, so the
/// sign-in gets as far as trying the key.
#[cfg(target_os = "linux")]
#[tokio::test]
async fn the_command_line_takes_a_code_that_is_pasted_with_its_line_breaks() {
    use std::process::Stdio;
    use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};

    let forum = Discourse::start(&TestClock::default(), Version::Old);
    forum.demote_moderator();
    let home = anteroom_tests::host::scratch_folder();
    let with_keyring =
        r#"printf test | gnome-keyring-daemon --unlock --components=secrets >/dev/null 2>&1; "$@""#;
    let mut program = tokio::process::Command::new("dbus-run-session")
        .args(["--", "sh", "-c", with_keyring, "sh"])
        .arg(anteroom_tests::program::binary("anteroom"))
        .args(["connect", &forum.address(), "--community", "forum", "--method", "paste", "--data-dir"])
        .arg(home.path())
        .env_clear()
        .envs(std::env::vars_os().filter(|(name, _)| name == "PATH"))
        .envs(["HOME", "XDG_RUNTIME_DIR"].map(|name| (name, home.path())))
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .kill_on_drop(true)
        .spawn()
        .expect("dbus-run-session starts (`cargo xtask test` installs it)");
    let (mut keyboard, mut screen) =
        (program.stdin.take().unwrap(), BufReader::new(program.stderr.take().unwrap()).lines());
    let mut last = String::new();
    while !last.contains("Code from the forum") {
        last = screen.next_line().await.unwrap().unwrap_or_else(|| panic!("it ended with: {last}"));
        if let Some(page) = last.strip_prefix("Open: ") {
            keyboard.write_all(forum.approve_page(page).as_bytes()).await.unwrap();
        }
    }
    assert!(last.contains("is not a moderator"), "{last}");
    program.wait().await.unwrap();
}
