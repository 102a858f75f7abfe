//! Adds a file to a local community in one transaction: all of it, or nothing.

use crate::cache::{Absorbed, Source};
use crate::communities::free_name;
use crate::place::Place;
use crate::{Desk, Error, ErrorCode, Event, Result};
use anteroom_connectors::files::{ReadOptions, Records};
use anteroom_engine::model::{Batch, CommunityId, Record};
use anteroom_engine::policy::Policy;
use anteroom_store::Community;
use serde::{Deserialize, Serialize};
use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use tokio::sync::mpsc;
use ts_rs::TS;

/// A batch ends at whichever comes first, so that memory stays bounded whatever the size of the posts.
const BATCH_POSTS: usize = 4_000;
const BATCH_RECORDS: usize = 12_000;
const BATCH_BYTES: usize = 8 << 20;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
pub struct ImportRequest {
    pub path: PathBuf,
    /// A local community's name. It is made if there is none.
    pub community: String,
    /// `None` keeps the community's policy, or gives a new one the defaults.
    pub policy: Option<Policy>,
    pub options: ReadOptions,
}

/// The counts are of distinct ids in the file, whether or not the community had them already.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Imported {
    pub community: CommunityId,
    pub accounts: u32,
    pub posts: u32,
    pub reports: u32,
    /// What was assumed in reading the file.
    pub notes: Vec<String>,
}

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

/// Stops early, without an error, once nobody takes its batches.
fn read(mut records: Records, batches: &mpsc::Sender<(Batch, f64)>) -> Result<([u32; 3], Vec<String>)> {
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
    Ok((tally.counts(), records.layout().notes))
}

impl Desk {
    /// Reports its progress as events.
    pub async fn import(&self, request: ImportRequest) -> Result<Imported> {
        let ImportRequest { path, community, policy, options } = request;
        policy.as_ref().map(Policy::validate).transpose()?;
        self.shared.cancel_import.store(false, Ordering::Relaxed);
        let (sender, mut batches) = mpsc::channel(2);
        let large = path.metadata().is_ok_and(|file| file.len() > BATCH_BYTES as u64);
        let records = tokio::task::spawn_blocking(move || Records::open(&path, &options)).await??;
        let source = if records.layout().columns.is_empty() { Source::File } else { Source::Table };
        let reader = tokio::task::spawn_blocking(move || read(records, &sender));

        let store = if large { self.store.for_bulk() } else { self.store.clone() };
        let (mut db, now) = (store.write().await?, self.now());
        let place = match Place::named(&mut db, &community).await? {
            Some(place) if place.server.is_some() => {
                return Err(Error::bad_input(format!(
                    "\"{community}\" is on a server. A file goes into a local community"
                )));
            }
            Some(place) => {
                if let Some(policy) = policy {
                    place.set_policy(&mut db, policy, now).await?;
                }
                Place::load(&mut db, place.id()).await?
            }
            None => {
                let name = free_name(&mut db, &community).await?;
                let mut new = Community {
                    name,
                    connected_at: now,
                    policy: policy.unwrap_or_default(),
                    ..Community::default()
                };
                new.id = db.add_community(&new).await?;
                Place::new(new, None)
            }
        };
        let go_on = || match self.shared.cancel_import.load(Ordering::Relaxed) {
            true => {
                Err(Error::new(ErrorCode::Cancelled, "The import was cancelled, and nothing was stored."))
            }
            false => Ok(()),
        };
        let mut absorbed = Absorbed::default();
        while let Some((batch, read)) = batches.recv().await {
            go_on()?;
            place.absorb(&mut db, batch, source, now, &mut absorbed).await?;
            // Judging takes the rest.
            self.emit(Event::Importing { fraction: read * 0.7 });
        }
        let ([accounts, posts, reports], notes) = reader.await??;
        let parts = absorbed.into_parts();
        for (part, done) in parts.iter().zip(1..) {
            go_on()?;
            place.settle(&mut db, part, now).await?;
            self.emit(Event::Importing { fraction: 0.7 + 0.3 * f64::from(done) / parts.len() as f64 });
        }
        self.publish(db).await?;
        Ok(Imported { community: place.id(), accounts, posts, reports, notes })
    }

    pub async fn cancel_import(&self) -> Result<()> {
        self.shared.cancel_import.store(true, Ordering::Relaxed);
        Ok(())
    }
}
