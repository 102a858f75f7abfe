//! The window's TypeScript is generated from the Rust types, and committed.

use std::collections::BTreeMap;
use std::path::Path;

fn files(folder: &Path) -> BTreeMap<String, String> {
    let files = std::fs::read_dir(folder).into_iter().flatten().flatten();
    files
        .map(|file| (file.file_name().into_string().unwrap(), std::fs::read_to_string(file.path()).unwrap()))
        .collect()
}

#[test]
fn the_committed_bindings_are_current() {
    let committed = Path::new(env!("CARGO_MANIFEST_DIR")).join("../ui/src/bindings");
    let generated = tempfile::tempdir().unwrap();
    anteroom_desk::write_bindings(generated.path()).unwrap();
    let generated = files(generated.path());
    if std::env::var_os("ANTEROOM_WRITE_BINDINGS").is_some() {
        std::fs::remove_dir_all(&committed).ok();
        std::fs::create_dir_all(&committed).unwrap();
        generated.iter().for_each(|(name, text)| std::fs::write(committed.join(name), text).unwrap());
    }
    let committed = files(&committed);
    let stale: Vec<_> = generated
        .keys()
        .chain(committed.keys())
        .filter(|name| generated.get(*name) != committed.get(*name))
        .collect();
    assert!(stale.is_empty(), "run this test with ANTEROOM_WRITE_BINDINGS=1 to rewrite {stale:?}");
}
