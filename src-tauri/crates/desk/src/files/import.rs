//! Adds a file to a local community in one transaction: all of it, or nothing.

use super::batches::Batches;
use super::clashes::{self, NewIds};
use super::recognition::{self, Recognised};
use crate::cache::{Absorbed, Source};
use crate::communities::free_name;
use crate::place::Place;
use crate::{Desk, Error, ErrorCode, Event, Result};
use anteroom_connectors::files::{ReadChoices, ReadOptions};
use anteroom_engine::model::{CommunityId, Time};
use anteroom_engine::policy::Policy;
use anteroom_engine::wording::count;
use anteroom_store::{Community, Db};
use serde::{Deserialize, Serialize};
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use ts_rs::TS;

/// A file larger than this gets the connection with the larger cache.
const LARGE_FILE: u64 = 8 << 20;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
pub struct ImportRequest {
    pub path: PathBuf,
    /// A local community's name. It is made if there is none.
    pub community: String,
    /// `None` keeps the community's policy, or gives a new one the defaults.
    pub policy: Option<Policy>,
    pub options: ReadOptions,
}

/// An import that can choose columns, and changes no more of the policy than it names.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, TS)]
#[non_exhaustive]
pub struct FileImport {
    pub path: PathBuf,
    /// A local community's name. It is made if there is none.
    pub community: String,
    /// The keys of the policy to change, in TOML.
    pub settings: String,
    pub choices: ReadChoices,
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

impl Desk {
    /// Reports its progress as events.
    pub async fn import(&self, request: ImportRequest) -> Result<Imported> {
        let ImportRequest { path, community, policy, options } = request;
        policy.as_ref().map(Policy::validate).transpose()?;
        let request = FileImport { path, community, choices: options.into(), ..FileImport::default() };
        self.import_under(&request, policy.as_ref()).await
    }

    /// Reports its progress as events.
    pub async fn import_with(&self, request: FileImport) -> Result<Imported> {
        self.import_under(&request, None).await
    }

    async fn import_under(&self, request: &FileImport, policy: Option<&Policy>) -> Result<Imported> {
        self.shared.cancel_import.store(false, Ordering::Relaxed);
        // Looking for clashes first means reading the file three times, and most files have none.
        let mut expect_clashes = false;
        loop {
            match self.try_import(request, policy, expect_clashes).await? {
                Some(imported) => return Ok(imported),
                None => expect_clashes = true,
            }
        }
    }

    /// `None` if an id clashed unexpectedly, and so nothing was stored.
    async fn try_import(
        &self,
        request: &FileImport,
        policy: Option<&Policy>,
        expect_clashes: bool,
    ) -> Result<Option<Imported>> {
        let mut batches = Batches::open(request).await?;
        let large = request.path.metadata().is_ok_and(|file| file.len() > LARGE_FILE);
        let store = if large { self.store.for_bulk() } else { self.store.clone() };
        let (mut db, now) = (store.write().await?, self.now());
        let (place, is_new) = destination(&mut db, request, policy, now).await?;
        let go_on = || match self.shared.cancel_import.load(Ordering::Relaxed) {
            true => {
                Err(Error::new(ErrorCode::Cancelled, "The import was cancelled, and nothing was stored."))
            }
            false => Ok(()),
        };
        let recognised = match is_new {
            true => Recognised::default(),
            false => Recognised::find(&mut db, place.id(), request, &go_on).await?,
        };
        let looks_first = expect_clashes || clashes::have_happened(&mut db, place.id()).await?;
        let new_ids = match looks_first {
            true => NewIds::find(&mut db, place.id(), request, &recognised, &go_on).await?,
            false => NewIds::default(),
        };
        let mut absorbed = Absorbed::default();
        let (file_thread, mut threaded) = (recognition::file_thread(request), false);
        while let Some((mut batch, read)) = batches.next().await {
            go_on()?;
            threaded = threaded || batch.posts.iter().any(|post| post.thread.0 != file_thread);
            recognised.apply(&mut batch);
            new_ids.apply(&mut batch);
            place.absorb(&mut db, batch, batches.source, now, &mut absorbed).await?;
            if absorbed.clashed && !is_new && !looks_first {
                return Ok(None);
            }
            // Judging takes the rest.
            self.emit(Event::Importing { fraction: read * 0.7 });
        }
        if threaded && batches.source == Source::Table {
            db.save_setting(&recognition::threaded_setting(place.id(), &file_thread), &true).await?;
        }
        let ([accounts, posts, reports], mut notes) = batches.finish().await?;
        notes.extend(recognised.notes().chain(new_ids.note()).chain(new_ids.note_on_names()));
        let edited = if is_new { 0 } else { absorbed.edited_posts() };
        notes.extend((edited > 0).then(|| {
            let verb = if edited == 1 { "has" } else { "have" };
            format!("{} {verb} another text than before, which was taken as an edit.", count(edited, "post"))
        }));
        let parts = absorbed.into_parts();
        for (part, done) in parts.iter().zip(1..) {
            go_on()?;
            place.settle(&mut db, part, now).await?;
            self.emit(Event::Importing { fraction: 0.7 + 0.3 * f64::from(done) / parts.len() as f64 });
        }
        self.publish(db).await?;
        Ok(Some(Imported { community: place.id(), accounts, posts, reports, notes }))
    }

    pub async fn cancel_import(&self) -> Result<()> {
        self.shared.cancel_import.store(true, Ordering::Relaxed);
        Ok(())
    }
}

/// The community under the policy that the import asks for, and whether it has just been made.
async fn destination(
    db: &mut Db,
    request: &FileImport,
    policy: Option<&Policy>,
    now: Time,
) -> Result<(Place, bool)> {
    let name = &request.community;
    match Place::named(db, name).await? {
        Some(place) if place.server.is_some() => Err(Error::bad_input(format!(
            "\"{name}\" is on a server. A file goes into a local community, so choose another name"
        ))),
        Some(place) => {
            if policy.is_some() || !request.settings.is_empty() {
                let policy = policy.unwrap_or(&place.community.policy).with_toml(&request.settings)?;
                place.set_policy(db, policy, now).await?;
            }
            Ok((Place::load(db, place.id()).await?, false))
        }
        None => {
            let policy = policy.cloned().unwrap_or_default().with_toml(&request.settings)?;
            let name = free_name(db, name).await?;
            let mut new = Community { name, connected_at: now, policy, ..Community::default() };
            new.id = db.add_community(&new).await?;
            Ok((Place::new(new, None), true))
        }
    }
}
