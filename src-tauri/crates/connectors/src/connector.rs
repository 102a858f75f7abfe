//! What every connector does for one signed-in account.
//!
//! The outbox sends each step in two moves. [`Connector::reread`] says what the server holds now; the engine
//! compares that with what the decision relied on; only then is [`Connector::perform`] called. That happens
//! before the first try and before every retry, which is why a lost reply never applies a step twice.

use crate::{AnyOrder, BlockChange, Failure};
use anteroom_engine::language::Language;
use anteroom_engine::model::{
    Account, AccountId, Batch, Domain, Dossier, Follows, Post, PostId, ServerBlock, SetAside, Time,
};
use anteroom_engine::plan::Action;
use async_trait::async_trait;
use serde_json::Value;
use std::collections::BTreeMap;

#[async_trait]
pub trait Connector: Send + Sync {
    /// Everything new or changed since the cursor, for all of this account's communities in one poll.
    async fn pull(&self, pull: &Pull<'_>) -> Result<Pulled, Failure>;

    /// Reads, and changes nothing.
    async fn reread(&self, order: &Order<'_>) -> Result<Reading, Failure>;

    /// Carries out the step. `order.dossier` now includes what `reread` returned. A step made of several
    /// calls must pick up wherever an earlier try stopped.
    async fn perform(&self, order: &Order<'_>) -> Result<Receipt, Failure>;

    /// The same, with any fixed words that go with the step in the community's language.
    async fn perform_in(&self, order: &Order<'_>, _language: Language) -> Result<Receipt, Failure> {
        self.perform(order).await
    }

    /// [`Connector::reread`] for a step of any kind. The outbox calls this one.
    async fn reread_any(&self, order: &AnyOrder<'_>) -> Result<Reading, Failure> {
        self.reread(&order.for_action()?).await
    }

    /// [`Connector::perform`] for a step of any kind. The outbox calls this one.
    async fn perform_any(&self, order: &AnyOrder<'_>) -> Result<Receipt, Failure> {
        self.perform_in(&order.for_action()?, order.language).await
    }

    /// Every block on another server, or `None` if this sign-in cannot read them.
    async fn server_blocks(&self) -> Result<Option<Vec<ServerBlock>>, Failure> {
        Ok(None)
    }

    /// The follows that a limit on a server would touch, or `None` if this sign-in cannot count them.
    async fn follows(&self, _domain: &Domain) -> Result<Option<Follows>, Failure> {
        Ok(None)
    }

    /// Returns the block as it then is, or `None` for a deletion.
    async fn change_block(&self, _change: BlockChange<'_>) -> Result<Option<ServerBlock>, Failure> {
        Err(Failure::Refused("this server has no way to limit another server".into()))
    }

    /// Revokes the token.
    async fn sign_out(&self) -> Result<(), Failure>;

    /// New [`crate::Login::details`], if the last pull learnt that they have changed. Capabilities follow them.
    fn changed_login(&self) -> Option<Value> {
        None
    }
}

pub struct Pull<'a> {
    /// What the last pull returned, or `Null`. It is stored, so later releases must still read it.
    pub cursor: &'a Value,
    pub communities: &'a [Watched],
    pub known: &'a dyn Known,
    /// A person asked for this sync, so read even what is usually polled less often.
    pub thorough: bool,
}

/// One community, and what in it needs following up.
#[derive(Debug, Clone, Default)]
pub struct Watched {
    /// [`crate::Offer::remote`].
    pub remote: String,
    /// Posts from before this are history. The desk marks them, so a connector need not.
    pub connected_at: Time,
    /// Accounts younger than this many seconds are newcomers to the gate.
    pub newcomer_seconds: i64,
    /// Every account with an open case or an unsent step, and every one that was approved, was told of a hold
    /// or first posted in the last 30 days, as last read from the server. Look among them for closed reports,
    /// settled sign-ups, released holds, edits and appeals.
    pub dossiers: Vec<Dossier>,
}

/// The cache, so that a connector need not ask a server twice. Ids it lacks are left out of the answer.
#[async_trait]
pub trait Known: Send + Sync {
    async fn accounts(&self, remote: &str, ids: &[AccountId]) -> Vec<Account>;
    async fn posts(&self, remote: &str, ids: &[PostId]) -> Vec<Post>;

    /// Stores and shows a part of a long pull at once, without the cursor. Unless it returns `true`, the part must
    /// be returned with the rest.
    async fn keep(&self, _remote: &str, _part: &Batch) -> bool {
        false
    }
}

#[derive(Debug, Clone, Default)]
pub struct Pulled {
    /// Stored in one transaction with the batches.
    pub cursor: Value,
    /// By [`Watched::remote`]. Each post's author, and each report's reporter and target, must be here or
    /// already known. Mark a post fetched only as context or evidence as `history`, or it will be gated.
    pub batches: BTreeMap<String, Batch>,
    /// Why it stopped early. What it brought is kept, so the cursor must not have passed anything unread.
    pub interrupted: Option<Failure>,
}

/// One step, with what a connector may need to carry it out.
#[derive(Debug, Clone, Copy)]
pub struct Order<'a> {
    /// [`Watched::remote`].
    pub remote: &'a str,
    pub action: &'a Action,
    /// The account as last read from the server, without unsent steps.
    pub dossier: &'a Dossier,
    /// The posts that a notice links, which may be by several accounts.
    pub linked: &'a [Post],
    /// Also reread the account's sanctions, its sign-up, its open reports, and each report that the dossier
    /// has open. Set on the first step that a decision sends for an account.
    pub check_account: bool,
    /// Also reread followers and dealings. Set when the autopilot is about to sanction.
    pub check_safeguards: bool,
    /// When an earlier try began whose result is unknown.
    pub tried_at: Option<Time>,
    /// Unique to this step and the same on every try, for servers that take an idempotency key.
    pub key: &'a str,
}

#[derive(Debug, Clone, Default)]
pub struct Reading {
    pub progress: Progress,
    /// The step's post with its current text and presence, and whatever the order's `check_` fields ask for.
    pub facts: Batch,
}

#[derive(Debug, Clone, Default)]
pub enum Progress {
    /// Not applied, or only in part.
    #[default]
    NotDone,
    /// The server is already as the step would leave it, whoever made it so.
    Done(Receipt),
    /// An earlier try may have been applied, and nothing on the server tells.
    Unknowable,
}

#[derive(Debug, Clone, Default)]
pub struct Receipt {
    /// The post that a notice became.
    pub posted_as: Option<PostId>,
    /// Anything learnt on the way, such as new handles. The step's own effect is recorded without it.
    pub facts: Batch,
}

impl Order<'_> {
    /// The post that the action names.
    pub fn post(&self) -> Result<&Post, Failure> {
        let post = self.action.post().and_then(|id| self.dossier.post(id));
        post.ok_or_else(|| Failure::Refused("the post is no longer in Anteroom's cache".into()))
    }

    /// The report that the action names.
    pub fn report(&self) -> Result<&anteroom_engine::model::Report, Failure> {
        let report = self.action.report().and_then(|id| self.dossier.report(id));
        report.ok_or_else(|| Failure::Refused("the report is no longer in Anteroom's cache".into()))
    }

    /// For the moderator to see, when a sanction stands and the words that went with it did not arrive.
    pub(crate) fn undelivered(&self, cause: String) -> SetAside {
        let account = &self.dossier.account;
        SetAside { item: format!("your message to {}", account.name()), cause, url: account.url.clone() }
    }

    pub(crate) fn unsupported(&self) -> Failure {
        Failure::Refused(format!(
            "this server has no way to carry out the step {}",
            self.action.kind().name()
        ))
    }
}

impl Progress {
    pub(crate) fn done_if(done: bool) -> Self {
        if done { Self::Done(Receipt::default()) } else { Self::NotDone }
    }
}
