//! Reading and changing the blocks on other servers. GoToSocial has the same routes and makes a suspension of
//! every block, so nothing is ever sent to it.

use super::Software;
use super::api::{Api, refusal};
use super::details::{BLOCKS_SCOPE, BlockRights};
use super::entities::MANAGE_FEDERATION;
use crate::http::{Reply, segment};
use crate::{BlockChange, Failure};
use anteroom_engine::model::{Domain, ServerBlock, Severity, Time};
use reqwest::Method;
use serde::Deserialize;
use serde_json::{Value, json};

pub(super) const BLOCKS: &str = "/api/v1/admin/domain_blocks";
pub(super) const LARGEST_PAGE: &str = "500";

#[derive(Deserialize)]
struct AdminBlock {
    id: String,
    domain: String,
    severity: String,
    reject_media: Option<bool>,
    reject_reports: Option<bool>,
    obfuscate: Option<bool>,
    public_comment: Option<String>,
    private_comment: Option<String>,
    created_at: Option<Time>,
}

#[derive(Deserialize)]
struct Clash {
    existing_domain_block: AdminBlock,
}

impl AdminBlock {
    /// `None` for a block on a whole top-level domain, which is no server's name.
    fn into_model(self) -> Option<ServerBlock> {
        let severity = match self.severity.as_str() {
            "noop" => Severity::None,
            "silence" => Severity::Limit,
            // One that a later version adds is then left alone, as a suspension is.
            _ => Severity::Suspend,
        };
        let mut block = ServerBlock::new(self.id, Domain::parse(&self.domain)?, severity);
        block.reject_media = self.reject_media == Some(true);
        block.reject_reports = self.reject_reports == Some(true);
        block.obfuscate = self.obfuscate == Some(true);
        block.public_comment = self.public_comment.unwrap_or_default();
        block.private_comment = self.private_comment.unwrap_or_default();
        block.created_at = self.created_at;
        Some(block)
    }
}

impl Api {
    /// The whole list or a failure, because a block that is missing from it counts as lifted.
    pub async fn server_blocks(&self) -> Result<Option<Vec<ServerBlock>>, Failure> {
        if self.software == Software::GoToSocial || self.details().blocks == Some(BlockRights::None) {
            return Ok(None);
        }
        let listing =
            self.list::<AdminBlock>(BLOCKS, &[("limit", Some(LARGEST_PAGE))], "block", |_| false).await;
        match (listing.end, listing.set_aside.first()) {
            (Err(Failure::Refused(_)), _) if listing.ids.is_empty() => Ok(None),
            (Err(failure), _) => Err(failure),
            (Ok(()), Some(aside)) => Err(super::api::unreadable(aside)),
            (Ok(()), None) if !listing.whole => Err(self.endless(BLOCKS)),
            (Ok(()), None) => {
                Ok(Some(listing.items.into_iter().filter_map(AdminBlock::into_model).collect()))
            }
        }
    }

    pub async fn change_block(&self, change: BlockChange<'_>) -> Result<Option<ServerBlock>, Failure> {
        let host = self.http.host();
        if self.software == Software::GoToSocial {
            return Err(Failure::Refused(format!(
                "{host} runs GoToSocial, which would suspend the server instead of limiting it"
            )));
        }
        let on_block = |method, id| self.http.call(method, &format!("{BLOCKS}/{}", segment(id)));
        let call = match change {
            BlockChange::Limit { domain, private_comment } => (self.http.post(BLOCKS)).json(
                &json!({ "domain": domain, "severity": "silence", "private_comment": private_comment }),
            ),
            BlockChange::Comment { id, private_comment } => {
                on_block(Method::PUT, id).json(&json!({ "private_comment": private_comment }))
            }
            BlockChange::Delete { id } => on_block(Method::DELETE, id),
        };
        // The poll that follows would otherwise take the newly limited accounts for a colleague's work.
        *self.blocks.lock().await = None;
        let reply = self.send(call, None).await?;
        match (reply.status, change) {
            (200..300, BlockChange::Delete { .. }) => reply.json::<Value>().map(|_| None),
            (200..300, _) => {
                let block = reply.json::<AdminBlock>()?.into_model();
                let unclear = || Failure::Unsure(format!("{host} answered with a block on no server"));
                block.ok_or_else(unclear).map(Some)
            }
            (404, BlockChange::Delete { .. }) => Ok(None),
            (404, BlockChange::Comment { .. }) => {
                Err(Failure::Refused(format!("the block has been removed from {host}")))
            }
            (403, _) => Err(self.why_blocks_are_forbidden().await),
            (422, BlockChange::Limit { domain, .. }) => Err(clash(host, domain, &reply)),
            _ => Err(refusal(host, &reply)),
        }
    }

    /// The 403 is the same for a missing permission and a missing scope.
    async fn why_blocks_are_forbidden(&self) -> Failure {
        let host = self.http.host();
        let permitted = match self.whoami().await {
            Ok((me, _)) => me.may(MANAGE_FEDERATION),
            Err(failure) => return failure,
        };
        self.details().blocks = Some(if permitted { BlockRights::Read } else { BlockRights::None });
        Failure::Refused(match permitted {
            true => format!(
                "this sign-in to {host} may not limit servers. Sign in again and allow that, or use a token with \
                 the scope {BLOCKS_SCOPE}"
            ),
            false => format!(
                "your role on {host} lacks the Manage Federation permission. Ask an admin to limit the server"
            ),
        })
    }
}

/// The block in the way may be a parent domain's.
fn clash(host: &str, domain: &Domain, reply: &Reply) -> Failure {
    let Ok(Clash { existing_domain_block: block }) = reply.json() else { return refusal(host, reply) };
    Failure::Refused(match block.domain == domain.as_str() {
        true => format!("{domain} already has a block on {host}, which Anteroom leaves as it is"),
        false => format!(
            "{domain} is covered by a stricter block on {}, which Anteroom leaves as it is",
            block.domain
        ),
    })
}
