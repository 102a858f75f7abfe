//! A community as an archive.

use crate::place::Place;
use crate::{Desk, Error, ErrorCode, Result};
use anteroom_connectors::files::write_record;
use anteroom_engine::model::{CommunityId, Record};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

fn unwritten(error: std::io::Error) -> Error {
    let code = if error.kind() == std::io::ErrorKind::BrokenPipe {
        ErrorCode::Cancelled
    } else {
        ErrorCode::Storage
    };
    Error::new(code, format!("the archive could not be written: {error}"))
}

impl Desk {
    /// Decisions are in it as each account's approval and each post's ruling. The journal is not.
    pub async fn export(&self, community: CommunityId, out: impl Write + Send) -> Result<()> {
        let (db, now) = (&mut self.store.read().await?, self.now());
        let place = Place::load(db, community).await?;
        let mut out = BufWriter::new(out);
        let mut ids = db.account_ids_after(community, None).await?;
        while !ids.is_empty() {
            for dossier in place.current(db, &ids, now).await?.into_iter().map(|current| current.dossier) {
                let account = dossier.account;
                let described = (!account.unknown || account.marks != Default::default())
                    .then_some(Record::Account(account));
                let rest = dossier
                    .reports
                    .into_iter()
                    .map(Record::Report)
                    .chain(dossier.appeals.into_iter().map(Record::Appeal));
                described
                    .into_iter()
                    .chain(rest)
                    .try_for_each(|record| write_record(&mut out, &record))
                    .map_err(unwritten)?;
            }
            ids = db.account_ids_after(community, ids.last()).await?;
        }
        // In order of arrival, which is all that places a post without a date.
        let mut posts = db.posts_after(community, 0, 2_000).await?;
        while let Some(last) = posts.last().map(|post| post.sequence) {
            posts
                .into_iter()
                .try_for_each(|post| write_record(&mut out, &Record::Post(post)))
                .map_err(unwritten)?;
            posts = db.posts_after(community, last, 2_000).await?;
        }
        out.flush().map_err(unwritten)
    }

    pub async fn export_to(&self, community: CommunityId, path: PathBuf) -> Result<()> {
        self.refuse_own_file(&path)?;
        self.export(community, std::fs::File::create(path).map_err(unwritten)?).await
    }

    /// An export replaces the file that the person chose, unless that is Anteroom's own data.
    pub(crate) fn refuse_own_file(&self, path: &Path) -> Result<()> {
        match self.store.works_with(path) {
            true => Err(Error::bad_input(format!(
                "{} is part of Anteroom's own data. Choose another name",
                path.display()
            ))),
            false => Ok(()),
        }
    }
}
