//! The previews that a community keeps for offline review: a private folder for each open case, beside the database
//! and so in no backup. The folder of any other case is deleted.

use super::caution::forbids_keeping;
use super::keeping;
use crate::background::Work;
use crate::{Desk, Error, ErrorCode, Result, Target};
use anteroom_engine::model::{AccountId, CommunityId};
use anteroom_engine::text::digest;
use std::collections::BTreeMap;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

const FOLDER: &str = "pictures";
/// A longer id would not fit in a folder's name.
const MAX_ID_BYTES: usize = 100;

pub(super) struct Shelf(PathBuf);

fn failed(path: &Path) -> impl Fn(io::Error) -> Error {
    move |cause| Error::new(ErrorCode::Storage, format!("kept pictures in {}: {cause}", path.display()))
}

fn listing(folder: &Path) -> Result<Vec<PathBuf>> {
    match folder.read_dir() {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(Vec::new()),
        listed => {
            listed.and_then(|files| files.map(|file| Ok(file?.path())).collect()).map_err(failed(folder))
        }
    }
}

fn delete(path: &Path) -> Result<()> {
    let deleted = if path.is_dir() { std::fs::remove_dir_all(path) } else { std::fs::remove_file(path) };
    deleted
        .or_else(|error| if error.kind() == ErrorKind::NotFound { Ok(()) } else { Err(failed(path)(error)) })
}

/// The reverse of [`Shelf::folder_of`].
fn owner(folder: &Path) -> Option<Target> {
    let (community, hex) = folder.file_name()?.to_str()?.split_once('-')?;
    let bytes = (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(hex.get(at..at + 2)?, 16).ok());
    let account = String::from_utf8(bytes.collect::<Option<_>>()?).ok()?;
    Some(Target { community: CommunityId(community.parse().ok()?), account: account.into() })
}

impl Shelf {
    /// A server chose the id, so it is spelt in digits that no path gives a meaning to.
    fn folder_of(&self, target: &Target) -> Option<PathBuf> {
        let hex: String = target.account.0.bytes().map(|byte| format!("{byte:02x}")).collect();
        (target.account.0.len() <= MAX_ID_BYTES).then(|| self.0.join(format!("{}-{hex}", target.community.0)))
    }

    fn file_of(&self, target: &Target, address: &str) -> Option<PathBuf> {
        Some(self.folder_of(target)?.join(digest([address]) + ".jpg"))
    }

    pub fn read(&self, target: &Target, address: &str) -> Option<Vec<u8>> {
        std::fs::read(self.file_of(target, address)?).ok()
    }

    /// Whether this one is missing, and its case has fewer than `most`.
    pub fn wants(&self, target: &Target, address: &str, most: usize) -> bool {
        let has_room = |folder: &Path| listing(folder).is_ok_and(|files| files.len() < most);
        self.file_of(target, address)
            .is_some_and(|file| !file.exists() && file.parent().is_some_and(has_room))
    }

    pub fn write(&self, target: &Target, address: &str, preview: &[u8]) -> Result<()> {
        let Some((folder, file)) = self.folder_of(target).zip(self.file_of(target, address)) else {
            return Ok(());
        };
        let (mut folders, mut files) = (std::fs::DirBuilder::new(), std::fs::OpenOptions::new());
        #[cfg(unix)]
        {
            std::os::unix::fs::DirBuilderExt::mode(&mut folders, 0o700);
            std::os::unix::fs::OpenOptionsExt::mode(&mut files, 0o600);
        }
        let partial = file.with_extension("partial");
        (folders.recursive(true).create(&folder))
            .and_then(|()| files.write(true).create(true).truncate(true).open(&partial))
            .and_then(|mut opened| opened.write_all(preview))
            .and_then(|()| std::fs::rename(&partial, &file))
            .map_err(failed(&self.0))
    }

    pub fn cases(&self, community: CommunityId) -> Result<Vec<(AccountId, PathBuf)>> {
        let owned = listing(&self.0)?.into_iter().filter_map(|folder| Some((owner(&folder)?, folder)));
        Ok(owned
            .filter(|(owner, _)| owner.community == community)
            .map(|(it, path)| (it.account, path))
            .collect())
    }

    pub fn sizes(&self, community: CommunityId) -> Result<Vec<u64>> {
        let mut sizes = Vec::new();
        for (_, folder) in self.cases(community)? {
            sizes.extend(listing(&folder)?.iter().flat_map(|file| file.metadata()).map(|file| file.len()));
        }
        Ok(sizes)
    }
}

impl Desk {
    pub(super) fn shelf(&self) -> Result<Shelf> {
        Ok(Shelf(self.options.folder()?.join(FOLDER)))
    }

    pub(crate) fn forget_pictures_of(&self, target: &Target) -> Result<()> {
        self.memory().pictures.forget(target);
        self.shelf()?.folder_of(target).map_or(Ok(()), |folder| delete(&folder))
    }

    /// For a caller whose own work is done whatever happens here. Pruning tries again, and clears the trouble.
    pub(crate) async fn tidy_pictures(&self) {
        if let Err(error) = self.delete_unwanted_pictures().await {
            self.note_outcome(Work::Pruning, Some(&error));
        }
    }

    /// It goes by what is on the disk and in the queue now, so it need not know how a case came to close.
    pub(crate) async fn delete_unwanted_pictures(&self) -> Result<()> {
        let mut folders = BTreeMap::<CommunityId, BTreeMap<AccountId, PathBuf>>::new();
        for folder in listing(&self.shelf()?.0)? {
            // Whatever else has been put there is not Anteroom's to delete.
            if let Some(Target { community, account }) = owner(&folder) {
                folders.entry(community).or_default().insert(account, folder);
            }
        }
        if folders.is_empty() {
            return Ok(());
        }
        let db = &mut self.store.read().await?;
        let keeping = keeping(db).await?;
        let mut outcome = Ok(());
        for (community, mut unwanted) in folders {
            if keeping.contains(&community) {
                let accounts: Vec<AccountId> = unwanted.keys().cloned().collect();
                let mut reports = db.reports_against(community, &accounts).await?;
                reports.retain(forbids_keeping);
                for open in db.cases_of(community, &accounts).await? {
                    if reports.iter().all(|report| report.target != open.account) {
                        unwanted.remove(&open.account);
                    }
                }
            }
            for (account, folder) in unwanted {
                // An undo may open the case again.
                self.memory().pictures.looked_at.remove(&(community, account));
                outcome = outcome.and(delete(&folder));
            }
        }
        outcome
    }
}
