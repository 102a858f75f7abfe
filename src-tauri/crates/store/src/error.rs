//! What can go wrong with the database, in words that say what to do.

pub type Result<T> = std::result::Result<T, StoreError>;

#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error("the database is locked by another program. Nothing was changed; try again when it has finished")]
    Locked,
    #[error("the disk is full. Nothing was changed; free some space and try again")]
    Full,
    #[error("the disk refused a read or write; it may be full or failing. Nothing was changed")]
    Unwritable,
    #[error("the database cannot be written to. Check the permissions of the data folder and its files")]
    ReadOnly,
    #[error(
        "the database is damaged ({0}). It was left as it is; `anteroom restore FILE` brings back a backup"
    )]
    Damaged(String),
    #[error(
        "the database was written by a newer Anteroom, and was left as it is. Update Anteroom to open it"
    )]
    Newer,
    #[error("{0}. Nothing was changed")]
    NotABackup(String),
    #[error("{path}: {source}")]
    Folder { path: String, source: std::io::Error },
    #[error("the database failed: {0}")]
    Other(String),
}

impl From<sqlx::Error> for StoreError {
    fn from(error: sqlx::Error) -> Self {
        let code = error.as_database_error().and_then(|error| error.code()?.parse::<i32>().ok());
        // The low byte is SQLite's primary result code.
        match (code.map(|code| code & 0xff), &error) {
            (Some(5 | 6), _) => Self::Locked,
            (Some(13), _) => Self::Full,
            (Some(10), _) => Self::Unwritable,
            (Some(3 | 8 | 14), _) => Self::ReadOnly,
            (Some(11 | 26), sqlx::Error::Database(cause)) => Self::Damaged(cause.message().to_owned()),
            // The decoder's own message quotes the value, which may be a post's text.
            (_, sqlx::Error::ColumnDecode { .. } | sqlx::Error::Decode(_)) => {
                Self::Damaged("a record is unreadable".into())
            }
            _ => Self::Other(error.to_string()),
        }
    }
}

impl From<sqlx::migrate::MigrateError> for StoreError {
    fn from(error: sqlx::migrate::MigrateError) -> Self {
        use sqlx::migrate::MigrateError::*;
        match error {
            Execute(error) | ExecuteMigration(error, _) => error.into(),
            VersionMissing(_) => Self::Newer,
            error => Self::Other(error.to_string()),
        }
    }
}

impl StoreError {
    pub(crate) fn at(path: &std::path::Path) -> impl FnOnce(std::io::Error) -> Self {
        move |source| Self::Folder { path: path.display().to_string(), source }
    }
}
