//! Why an account is suspended or limited. Mastodon has one flag for each, whether a moderator set it, a block on
//! the account's whole server did, or that server itself. Only the block list tells, and a stock Moderator can read
//! that only if it is published.

use super::Software;
use super::api::Api;
use super::entities::AdminAccount;
use super::facts::Facts;
use super::limiting::{BLOCKS, LARGEST_PAGE};
use crate::Failure;
use anteroom_engine::model::{Account, AccountSign, Sanction, SanctionKind};
use serde::Deserialize;
use sha2::{Digest, Sha256};

/// An account's handle: its two flags when the block list was last asked for, and what that said of its server.
const SERVER_BLOCK: &str = "server_block";
const UNKNOWN: &str = "unknown";

#[derive(Deserialize)]
pub(super) struct Block {
    /// Of the server's name, which a published list may obscure.
    digest: String,
    severity: String,
}

pub(super) enum Blocks {
    Unreadable,
    /// It could not be had this time.
    Failed,
    Listed(Vec<Block>),
}

impl Blocks {
    /// A block covers subdomains, and the nearest wins.
    fn severity(&self, server: &str) -> &str {
        let Self::Listed(blocks) = self else { return UNKNOWN };
        let mut names = std::iter::successors(Some(server), |name| Some(name.split_once('.')?.1));
        let block = names.find_map(|name| {
            let digest: String =
                Sha256::digest(name.as_bytes()).iter().map(|byte| format!("{byte:02x}")).collect();
            blocks.iter().find(|block| block.digest == digest)
        });
        block.map_or("noop", |block| &block.severity)
    }
}

impl Api {
    async fn read_blocks(&self) -> Result<Blocks, Failure> {
        let query = [("limit", Some(LARGEST_PAGE))];
        let listing = self.list(BLOCKS, &query, "block", |_| false).await;
        match listing.end {
            Ok(()) if listing.set_aside.is_empty() => return Ok(Blocks::Listed(listing.items)),
            Ok(()) | Err(Failure::Refused(_)) => {}
            Err(failure) => return Err(failure),
        }
        // Its 404 has no body, and so would pass for a proxy's.
        let reply = self.http.get("/api/v1/instance/domain_blocks").send().await?;
        Ok(if reply.is_success() { Blocks::Listed(reply.json()?) } else { Blocks::Unreadable })
    }
}

impl Facts<'_> {
    /// `silence`, `suspend`, `noop` or [`UNKNOWN`]. A list can run to thousands, so an ordinary poll asks for it
    /// only when an account's flags have changed.
    async fn server_block(&self, admin: &AdminAccount, account: &mut Account) -> String {
        let flags = format!("{} {} ", admin.is_suspended(), admin.is_silenced());
        let stored = self.cached.accounts.get(&admin.id).and_then(|stored| stored.handles.get(SERVER_BLOCK));
        let remembered = stored.and_then(|stored| stored.strip_prefix(&flags));
        let mut blocks = self.api.blocks.lock().await;
        if blocks.is_none() && (self.afresh || remembered.is_none()) {
            *blocks = Some(self.api.read_blocks().await.unwrap_or(Blocks::Failed));
        }
        let server = account.server.as_deref().unwrap_or_default();
        let read = blocks.as_ref().filter(|blocks| !matches!(blocks, Blocks::Failed));
        let read = read.map(|blocks| blocks.severity(server));
        let Some(severity) = read.or(remembered).map(str::to_owned) else { return UNKNOWN.into() };
        account.handles.insert(SERVER_BLOCK.into(), format!("{flags}{severity}"));
        severity
    }

    /// Fills in the sanctions on an account, and what only looks like one. `reported` says that a report on it is
    /// open.
    pub async fn explain_restrictions(&self, admin: &AdminAccount, reported: bool, account: &mut Account) {
        let stored = self.cached.accounts.get(&admin.id);
        let known = |kind| stored.and_then(|stored| stored.sanction(kind));
        let ours = |kind| known(kind).is_some_and(|sanction| sanction.ours);
        let federated = self.api.software == Software::Mastodon && !account.local;
        // A moderator's suspension closes every report and bars new ones, so one that is still open points
        // elsewhere. But reports can be reopened, so a suspension known as a moderator's stays so.
        let was_nobodys =
            |earlier: &Account| earlier.suspended_at_home || earlier.has(AccountSign::ServerBlocked);
        let suspended_otherwise = federated
            && admin.is_suspended()
            && known(SanctionKind::Suspend).is_none()
            && (reported || stored.into_iter().chain(self.accounts.get(&admin.id)).any(was_nobodys));
        let limited_by_others = federated && admin.is_silenced() && !ours(SanctionKind::Limit);
        account.handles.insert(SERVER_BLOCK.into(), String::new());
        let block = match suspended_otherwise || limited_by_others {
            true => self.server_block(admin, account).await,
            false => String::new(),
        };

        let server_limited = limited_by_others && block == "silence";
        account.suspended_at_home = suspended_otherwise && block != "suspend";
        account.set_sign(AccountSign::ServerBlocked, suspended_otherwise && block == "suspend");
        account.set_sign(AccountSign::ServerMayBeBlocked, suspended_otherwise && block == UNKNOWN);
        account.set_sign(AccountSign::ServerLimited, server_limited);
        account.set_sign(AccountSign::ServerMayBeLimited, limited_by_others && block == UNKNOWN);
        let in_force = [
            (SanctionKind::Limit, admin.is_silenced() && !server_limited),
            (SanctionKind::Suspend, admin.is_suspended() && !suspended_otherwise),
        ];
        let sanctions = in_force.into_iter().filter(|(_, on)| *on);
        account.sanctions =
            Some(sanctions.map(|(kind, _)| Sanction { kind, until: None, ours: ours(kind) }).collect());
    }
}
