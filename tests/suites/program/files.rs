//! The file readers, through their public interface.

mod again;
mod archives;
mod encodings;
mod exports;
mod frames;
mod importing;
mod lists;
mod properties;
mod spellings;
mod tables;

use anteroom_connectors::files::{FileError, Layout, ReadOptions, Records};
use anteroom_engine::model::{Batch, Time};
use proptest::test_runner::{Config as ProptestConfig, RngSeed};
use std::path::Path;

/// Runs `work` on a temporary file of that name.
fn with_file<T>(name: &str, bytes: impl AsRef<[u8]>, work: impl FnOnce(&Path) -> T) -> T {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    work(&path)
}

fn read_with(
    name: &str,
    bytes: impl AsRef<[u8]>,
    options: &ReadOptions,
) -> Result<(Batch, Layout), FileError> {
    with_file(name, bytes, |path| {
        let (mut records, mut batch) = (Records::open(path, options)?, Batch::default());
        for record in &mut records {
            batch.push(record?);
        }
        Ok((batch, records.layout()))
    })
}

fn read(name: &str, bytes: impl AsRef<[u8]>) -> Batch {
    read_with(name, bytes, &ReadOptions::default()).unwrap().0
}

fn notes(name: &str, bytes: impl AsRef<[u8]>) -> String {
    read_with(name, bytes, &ReadOptions::default()).unwrap().1.notes.join(" ")
}

/// Asserts that the file is refused with a message that names it and has each of `words`.
#[track_caller]
fn refused(name: &str, bytes: impl AsRef<[u8]>, words: &[&str]) -> FileError {
    let error = read_with(name, bytes, &ReadOptions::default()).unwrap_err();
    for word in words.iter().chain([&name]) {
        assert!(error.message.contains(word), "{word:?} is not in: {error}");
    }
    error
}

fn time(rfc3339: &str) -> Option<Time> {
    Some(rfc3339.parse().unwrap())
}

/// The same cases on every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() }
}
