//! Reference material that belongs to other people. It is read from `../shared` and never copied here.

use std::io::Write;
use std::path::{Path, PathBuf};

/// A path inside the folder. Where the folder is absent this says that the test is skipped, and returns
/// `None`; with `CI=true` it fails instead, unless `ANTEROOM_WITHOUT_SHARED=true` says that the folder cannot be had.
pub fn shared(path: &str) -> Option<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared");
    if folder.is_dir() {
        return Some(folder.join(path));
    }
    let is_set = |name| std::env::var(name).as_deref() == Ok("true");
    assert!(
        !is_set("CI") || is_set("ANTEROOM_WITHOUT_SHARED"),
        "CI must run these tests, and ../shared is absent"
    );
    // Written past the harness, which swallows `eprintln!` in a test that passes.
    let test = std::thread::current().name().unwrap_or("a test").to_owned();
    writeln!(std::io::stderr(), "skipped {test}: ../shared is absent").ok();
    None
}

/// The recorded exchange of a platform whose file name begins with `number`.
pub fn recording(platform: &str, number: u32) -> Option<serde_json::Value> {
    let folder = std::fs::read_dir(shared(&format!("platforms/recordings/{platform}"))?).unwrap();
    let prefix = format!("{number:02}-");
    let file = folder.flatten().find(|file| file.file_name().to_string_lossy().starts_with(&prefix)).unwrap();
    Some(serde_json::from_slice(&std::fs::read(file.path()).unwrap()).unwrap())
}
