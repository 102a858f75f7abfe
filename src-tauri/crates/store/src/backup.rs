//! Making a backup. The database holds no secrets, so neither does a backup.

use crate::database::options_for;
use crate::disk::{PARTS, private_file, put_in_place, remove_database, with_suffix};
use crate::migrate::version_of;
use crate::{DATABASE_FILE, Result, Store, StoreError};
use sqlx::{ConnectOptions, Connection, SqliteConnection};
use std::io::{ErrorKind, Read};
use std::path::Path;

/// The folder for the copies that Anteroom makes by itself, before a migration and before a restore.
pub(crate) const BACKUPS: &str = "backups";
/// How the names in the data folder begin that Anteroom works with.
const RESERVED: [&str; 5] = [DATABASE_FILE, "new.db", "restoring.", "locks", "logs"];

impl Store {
    /// It replaces an earlier backup or an empty file, and refuses to replace anything else.
    pub async fn back_up(&self, target: &Path) -> Result<()> {
        let target = &std::path::absolute(target).map_err(StoreError::at(target))?;
        let refusal = match self.works_with(target) {
            true => Some("is the database itself, or a file that goes with it"),
            false => why_it_must_stay(target).await?,
        };
        if let Some(why) = refusal {
            return Err(StoreError::NotABackup(format!(
                "{} {why}. Give the backup another name",
                target.display()
            )));
        }
        copy_to(&mut *self.pool.acquire().await?, target).await
    }

    /// Whether the path is the database, or a file that goes with it. It opens nothing, because closing any handle
    /// on a database drops all of this program's locks on it.
    pub fn works_with(&self, target: &Path) -> bool {
        let by_name = || {
            let named = target.parent()?.canonicalize().ok()?.join(target.file_name()?);
            let inside = named.strip_prefix(self.folder.canonicalize().ok()?).ok()?;
            // macOS and Windows ignore case.
            let inside = inside.to_string_lossy().to_lowercase();
            Some(RESERVED.iter().any(|name| inside.starts_with(name)))
        };
        let database = self.folder.join(DATABASE_FILE);
        by_name() == Some(true)
            || PARTS.iter().any(|suffix| is_same_file(target, &with_suffix(&database, suffix)))
    }
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path: &Path| {
        use std::os::unix::fs::MetadataExt;
        path.metadata().ok().map(|file| (file.dev(), file.ino()))
    };
    #[cfg(not(unix))]
    let identity = |path: &Path| path.canonicalize().ok();
    identity(one).is_some_and(|one| Some(one) == identity(other))
}

async fn why_it_must_stay(target: &Path) -> Result<Option<&'static str>> {
    const FOREIGN: Option<&str> = Some("exists, and is not an Anteroom backup");
    match target.metadata() {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        Err(error) => return Err(StoreError::at(target)(error)),
        Ok(file) if !file.is_file() => return Ok(FOREIGN),
        Ok(file) if file.len() == 0 => return Ok(None),
        Ok(_) => {}
    }
    // As immutable, SQLite leaves no file of its own beside it.
    let Ok(mut existing) = options_for(target).read_only(true).immutable(true).connect().await else {
        return Ok(FOREIGN);
    };
    let version = version_of(&mut existing).await;
    existing.close().await?;
    if !matches!(version, Ok(1..) | Err(StoreError::Newer)) {
        return Ok(FOREIGN);
    }
    let mut header = [0; 19];
    let read = std::fs::File::open(target).and_then(|mut file| file.read_exact(&mut header));
    read.map_err(StoreError::at(target))?;
    // This byte says that the file keeps a write-ahead log, which a backup never does.
    Ok((header[18] == 2).then_some("is a database that an Anteroom works on, not a backup"))
}

/// A whole, consistent copy, in place of any file at `target`.
pub(crate) async fn copy_to(connection: &mut SqliteConnection, target: &Path) -> Result<()> {
    let unique = format!(".{}-{}.partial", std::process::id(), chrono::Utc::now().timestamp_micros());
    // SQLite would read a relative path that begins with "file:" as an address.
    let partial = std::path::absolute(with_suffix(target, &unique)).map_err(StoreError::at(target))?;
    let copied = async {
        let not_unicode = || StoreError::at(target)(std::io::Error::other("the path is not valid Unicode"));
        let name = partial.to_str().ok_or_else(not_unicode)?;
        drop(private_file(&partial)?);
        sqlx::query("VACUUM INTO ?").bind(name).execute(connection).await?;
        put_in_place(&partial, target)
    };
    copied.await.inspect_err(|_| drop(remove_database(&partial)))
}
