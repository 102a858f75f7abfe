//! What a moderator does in several of the tests.

use anteroom_tests::window::{Key, Window};

pub const CURRENT: &str = "[role=option][aria-selected=true]";

/// Brings up this account's case from the list.
pub async fn show(window: &Window, name: &str) {
    window.click(name).await;
    shown(window, name).await;
}

/// Waits until the keys would act on this account.
pub async fn shown(window: &Window, name: &str) {
    window.see_in("article:not([inert]) h2", name).await;
}

/// Presses Enter in a dialog once it is ready to be confirmed.
pub async fn confirm(window: &Window) {
    window.find("dialog [type=submit]:enabled").await;
    window.press(Key::Enter).await;
    window.gone("dialog").await;
}

/// Opens the dialog for a file, and waits until the file has been read or refused.
pub async fn choose_file(window: &Window, name: &str, content: &str) {
    let path = window.home().join(name);
    std::fs::write(&path, content).unwrap();
    window.fill("File", path.to_str().unwrap()).await;
    window.click("Read the file").await;
    window.find("dialog table, dialog [role=alert]").await;
}
