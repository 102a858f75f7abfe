//! Lists of servers, in and out.

use super::known::Known;
use super::{ServerRow, ServersPage};
use crate::history::inert;
use crate::place::Place;
use crate::{Desk, Error, ErrorCode, Result};
use anteroom_connectors::files::{ListedServer, ReadOptions, read_servers};
use anteroom_engine::model::{CommunityId, Domain, ServerBlock, Severity};
use anteroom_engine::wording::count;
use std::collections::BTreeSet;
use std::path::PathBuf;

const HEADER: [&str; 6] =
    ["#domain", "#severity", "#reject_media", "#reject_reports", "#public_comment", "#obfuscate"];

/// Mastodon reads a row without a severity as a suspension. The private comment stays private.
fn cells(block: &ServerBlock) -> [String; 6] {
    let severity = match block.severity {
        Severity::Suspend => "suspend",
        Severity::None => "noop",
        _ => "silence",
    };
    [
        inert(block.domain.as_str()),
        severity.into(),
        block.reject_media.to_string(),
        block.reject_reports.to_string(),
        inert(&block.public_comment),
        block.obfuscate.to_string(),
    ]
}

fn unwritten(error: impl std::fmt::Display) -> Error {
    Error::new(ErrorCode::Storage, format!("the list could not be written: {error}"))
}

impl Desk {
    /// Each server in a list, with whom a limit on it would affect. Nothing is changed, and no server asked.
    pub async fn listed_servers(
        &self,
        community: CommunityId,
        path: PathBuf,
        options: ReadOptions,
    ) -> Result<ServersPage> {
        let list = tokio::task::spawn_blocking(move || read_servers(&path, &options)).await??;
        let db = &mut self.store.read().await?;
        let place = Place::load(db, community).await?;
        let known = Known::load(db, place, self.now()).await?;
        let row = |ListedServer { line, domain, asks, .. }: &ListedServer| ServerRow {
            line: Some(*line),
            asks: *asks,
            ..known.row_with(domain, &known.affected(domain)).proposed_if(*asks != Some(Severity::None))
        };
        let rows: Vec<ServerRow> = list.servers.iter().map(row).collect();
        let asking = |severity, what: &str| {
            let rows = rows.iter().filter(|row| row.asks == Some(severity)).count();
            (rows > 0).then(|| {
                format!("{} {} for {what}", count(rows, "row"), if rows == 1 { "asks" } else { "ask" })
            })
        };
        let suspensions = asking(
            Severity::Suspend,
            "suspension. Anteroom only limits, because suspending a server deletes its posts and follows at once.",
        );
        let lesser = asking(Severity::None, "less than a limit.");
        let notes = suspensions.into_iter().chain(lesser).chain(list.notes).collect();
        Ok(ServersPage { notes, ..known.page(db, rows).await? })
    }

    /// Writes Mastodon's CSV, and returns how many rows it has. A server with a block of its own is written as that
    /// block, and any other as a limit. With no `domains`, it takes the servers that Anteroom has limited, and the
    /// unblocked ones that spam came from and no member is known to follow.
    pub async fn export_servers(
        &self,
        community: CommunityId,
        domains: Vec<Domain>,
        path: PathBuf,
    ) -> Result<u32> {
        self.refuse_own_file(&path)?;
        let db = &mut self.store.read().await?;
        let place = Place::load(db, community).await?;
        let known = Known::load(db, place, self.now()).await?;
        let blocks = &known.current.blocks;
        if let Some(reason) = domains.iter().find_map(|domain| known.place.rules.never_limits(domain)) {
            return Err(Error::bad_input(reason));
        }
        let mut domains: BTreeSet<Domain> = domains.into_iter().collect();
        if domains.is_empty() {
            let sources =
                known.figures.iter().filter(|(_, it)| it.spam > 0).map(|(domain, _)| known.row(domain));
            domains.extend(sources.filter(|row| row.is_new() && !row.is_followed()).map(|row| row.domain));
            domains.extend(blocks.iter().filter(|block| block.ends().is_some()).map(|it| it.domain.clone()));
        }
        if domains.is_empty() {
            return Err(Error::bad_input(
                "no server is limited or has sent spam, so choose the ones to export",
            ));
        }
        let mut csv = csv::Writer::from_writer(Vec::new());
        csv.write_record(HEADER).map_err(unwritten)?;
        for domain in &domains {
            let limit = ServerBlock::new("", domain.clone(), Severity::Limit);
            csv.write_record(cells(blocks.on(domain).unwrap_or(&limit))).map_err(unwritten)?;
        }
        std::fs::write(&path, csv.into_inner().map_err(unwritten)?).map_err(unwritten)?;
        Ok(domains.len() as u32)
    }
}
