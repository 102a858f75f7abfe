//! Reads a file on a thread of its own, a batch ahead of whoever takes them.

use super::FileImport;
use crate::Result;
use crate::cache::Source;
use anteroom_connectors::files::Records;
use anteroom_engine::model::{Batch, Record};
use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use tokio::sync::mpsc;
use tokio::task::JoinHandle;

/// A batch ends at whichever comes first, so that memory stays bounded whatever the size of the posts.
const BATCH_POSTS: usize = 4_000;
const BATCH_RECORDS: usize = 12_000;
const BATCH_BYTES: usize = 8 << 20;

/// Counts distinct ids by their hashes, in eight bytes each.
#[derive(Default)]
pub(super) struct Tally {
    hasher: RandomState,
    seen: [HashSet<u64>; 3],
}

impl Tally {
    pub fn add(&mut self, record: &Record) {
        let (kind, id) = match record {
            Record::Account(account) => (0, &account.id.0),
            Record::Post(post) => (1, &post.id.0),
            Record::Report(report) => (2, &report.id.0),
            Record::Appeal(_) => return,
        };
        self.seen[kind].insert(self.hasher.hash_one(id));
    }

    /// Accounts, posts and reports.
    pub fn counts(&self) -> [u32; 3] {
        self.seen.each_ref().map(|seen| seen.len() as u32)
    }
}

/// The counts of accounts, posts and reports, and the reader's notes.
type Summary = ([u32; 3], Vec<String>);

pub(super) struct Batches {
    pub source: Source,
    receiver: mpsc::Receiver<(Batch, f64)>,
    reader: JoinHandle<Result<Summary>>,
}

impl Batches {
    pub async fn open(request: &FileImport) -> Result<Self> {
        let (path, choices) = (request.path.clone(), request.choices.clone());
        let records = tokio::task::spawn_blocking(move || Records::open_with(&path, &choices)).await??;
        let source = if records.layout().columns.is_empty() { Source::File } else { Source::Table };
        let (sender, receiver) = mpsc::channel(2);
        Ok(Self { source, receiver, reader: tokio::task::spawn_blocking(move || read(records, &sender)) })
    }

    /// With how much of the file has been read, from 0 to 1. They also end at an error, which `finish` gives.
    pub async fn next(&mut self) -> Option<(Batch, f64)> {
        self.receiver.recv().await
    }

    pub async fn finish(self) -> Result<Summary> {
        self.reader.await?
    }
}

/// Stops early, without an error, once nobody takes its batches.
fn read(mut records: Records, batches: &mpsc::Sender<(Batch, f64)>) -> Result<Summary> {
    let (mut tally, mut batch, mut size, mut bytes) = (Tally::default(), Batch::default(), 0, 0);
    while let Some(record) = records.next().transpose()? {
        tally.add(&record);
        size += 1;
        bytes += if let Record::Post(post) = &record { post.content.len() } else { 0 };
        batch.push(record);
        if batch.posts.len() == BATCH_POSTS || size == BATCH_RECORDS || bytes >= BATCH_BYTES {
            (size, bytes) = (0, 0);
            if batches.blocking_send((std::mem::take(&mut batch), records.progress())).is_err() {
                break;
            }
        }
    }
    batches.blocking_send((batch, 1.0)).ok();
    Ok((tally.counts(), records.notes()))
}
