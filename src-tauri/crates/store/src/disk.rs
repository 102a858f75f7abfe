//! The file calls that must behave alike on Linux, macOS and Windows.

use crate::{Result, StoreError};
use std::ffi::OsString;
use std::fs::{DirBuilder, File, OpenOptions, TryLockError};
use std::path::{Path, PathBuf};

/// What SQLite adds to a database's name for each of its files, the database itself first.
pub(crate) const PARTS: [&str; 4] = ["", "-wal", "-shm", "-journal"];

pub(crate) fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    OsString::from_iter([path.as_os_str(), suffix.as_ref()]).into()
}

/// Makes a folder that only its owner can enter, and those above it.
pub(crate) fn private_folder(folder: &Path) -> Result<()> {
    let mut folders = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut folders, 0o700);
    folders.recursive(true).create(folder).map_err(StoreError::at(folder))
}

/// Opens a file that only its owner can read, making it and its folders if need be.
pub(crate) fn private_file(path: &Path) -> Result<File> {
    private_folder(path.parent().unwrap_or(Path::new("")))?;
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    // Windows cannot lock a file that is open only for appending.
    options.read(true).write(true).create(true).truncate(false).open(path).map_err(StoreError::at(path))
}

/// Renames a finished file, so that a power cut leaves either all of it or what was there before. Nothing may
/// have either file open: Windows would refuse.
pub(crate) fn put_in_place(finished: &Path, target: &Path) -> Result<()> {
    private_file(finished)?.sync_all().map_err(StoreError::at(target))?;
    std::fs::rename(finished, target).map_err(StoreError::at(target))?;
    // The new name is part of the folder. Windows and some network drives cannot sync one.
    if let Some(Ok(folder)) = target.parent().map(File::open) {
        folder.sync_all().ok();
    }
    Ok(())
}

/// Removes a database that nothing has open, with the files beside it that SQLite would take for its own.
pub(crate) fn remove_database(path: &Path) -> Result<()> {
    PARTS.iter().try_for_each(|suffix| remove(&with_suffix(path, suffix)))
}

pub(crate) fn remove(path: &Path) -> Result<()> {
    match std::fs::remove_file(path) {
        Err(error) if error.kind() != std::io::ErrorKind::NotFound => Err(StoreError::at(path)(error)),
        _ => Ok(()),
    }
}

/// Whether the lock was free, and is now held.
pub(crate) fn try_lock(file: &File, path: &Path) -> Result<bool> {
    match file.try_lock() {
        Ok(()) => Ok(true),
        Err(TryLockError::WouldBlock) => Ok(false),
        Err(TryLockError::Error(error)) => Err(StoreError::at(path)(error)),
    }
}

/// Its result says nothing: on Windows the standard library unlocks twice, and Wine calls the second an error.
pub(crate) fn unlock(file: &File) {
    file.unlock().ok();
}

/// Waits for a lock that every program on the data folder shares. Dropping the file releases it.
pub(crate) async fn lock(folder: &Path, name: &str) -> Result<File> {
    let path = folder.join("locks").join(name);
    let file = private_file(&path)?;
    let locked = tokio::task::spawn_blocking(move || file.lock().map(|()| file)).await;
    locked.map_err(std::io::Error::other).flatten().map_err(StoreError::at(&path))
}
