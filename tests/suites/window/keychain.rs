//! The real keychain, on a session bus of the test's own where nothing starts by itself.

use anteroom_connectors::{Keychain, SecretStore};
use secrecy::ExposeSecret;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

const INSIDE: &str = "ANTEROOM_TEST_HAS_ITS_OWN_BUS";
const BUS: &str = r#"<busconfig><type>session</type><listen>unix:tmpdir=/tmp</listen><policy context="default">
    <allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/></policy></busconfig>"#;

/// A keyring with no password is a text file.
fn write_keyring(home: &Path, entries: &[(&str, &str)]) {
    let mut text = "[keyring]\ndisplay-name=login\nlock-on-idle=false\nlock-after=false\n".to_owned();
    for (number, (name, secret)) in (1..).zip(entries) {
        text += &format!("[{number}]\nitem-type=0\ndisplay-name={name}\nsecret={secret}\n");
        text += &format!("[{number}:attribute0]\nname=service\ntype=string\nvalue=Anteroom\n");
        text += &format!("[{number}:attribute1]\nname=username\ntype=string\nvalue={name}\n");
    }
    let folder = home.join(".local/share/keyrings");
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("login.keyring"), text).unwrap();
}

/// A process finds its bus in the environment, so the calling test is run again in another. Says which this is.
fn is_on_its_own_bus() -> bool {
    if std::env::var_os(INSIDE).is_some() {
        return true;
    }
    let home = tempfile::tempdir().unwrap();
    write_keyring(
        home.path(),
        &[("whole", r#"{"token":"sesame"}"#), ("cut", r#"{"token":"sesa"#), ("bare", "{}")],
    );
    std::fs::write(home.path().join("bus.conf"), BUS).unwrap();
    let ran = Command::new("dbus-run-session")
        .arg("--config-file")
        .arg(home.path().join("bus.conf"))
        .arg(std::env::current_exe().unwrap())
        .arg(std::thread::current().name().unwrap())
        .env_clear()
        .envs(std::env::vars_os().filter(|(name, _)| name == "PATH"))
        .envs(["HOME", "XDG_RUNTIME_DIR", INSIDE].map(|name| (name, home.path())))
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&ran.stdout);
    assert!(said.contains("1 passed"), "{said}{}", String::from_utf8_lossy(&ran.stderr));
    false
}

struct Daemon(std::process::Child);

impl Daemon {
    fn start() -> Self {
        let mut daemon = Command::new("gnome-keyring-daemon");
        daemon.args(["--foreground", "--components=secrets"]).stdout(Stdio::null()).stderr(Stdio::null());
        let daemon = Self(daemon.spawn().unwrap());
        let mut ping = Command::new("dbus-send");
        ping.args(["--print-reply", "--dest=org.freedesktop.secrets", "/", "org.freedesktop.DBus.Peer.Ping"]);
        let answers = (0..900).any(|_| {
            std::thread::sleep(Duration::from_millis(100));
            ping.output().unwrap().status.success()
        });
        assert!(answers, "the keyring did not start");
        daemon
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).ok();
    }
}

#[test]
fn a_keychain_that_starts_after_anteroom_or_starts_again_is_used() {
    if is_on_its_own_bus() {
        for _ in 0..2 {
            let absent = Keychain.read("whole").unwrap_err().to_string();
            let _daemon = Daemon::start();
            assert_eq!(Keychain.read("whole").unwrap().unwrap().token.expose_secret(), "sesame");
            assert!(
                absent.contains("org.freedesktop.secrets") || absent.contains("secret service"),
                "{absent}"
            );
        }
    }
}

#[test]
fn an_unreadable_entry_is_not_taken_for_a_missing_one_and_is_not_quoted() {
    if is_on_its_own_bus() {
        let _daemon = Daemon::start();
        assert!(Keychain.read("never made").unwrap().is_none());
        for name in ["cut", "bare"] {
            let error = Keychain.read(name).unwrap_err().to_string();
            assert!(error.contains("unreadable") && !error.contains("sesa"), "{error}");
        }
    }
}
