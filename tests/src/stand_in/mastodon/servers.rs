//! What admins, and other servers, do about whole servers.

use super::Mastodon;
use super::blocks::{Block, punycode};
use super::world::{COLLEAGUE, MODERATOR};
use crate::stand_in::StandIn;
use chrono::TimeDelta;

const MANAGE_FEDERATION: u64 = 0x20;
/// What an ordinary sign-in asks for.
const USUAL_SCOPES: &str = "read:accounts read:statuses read:follows write:statuses admin:read admin:write:accounts admin:write:reports";

impl Mastodon {
    /// Both moderators' roles gain Manage Federation. Their usual tokens have every scope. Do this before connecting.
    pub fn make_admins(&self) {
        let mut world = self.world();
        for staff in [MODERATOR, COLLEAGUE] {
            world.accounts[staff].permissions |= MANAGE_FEDERATION;
        }
    }

    /// The first moderator's, as an ordinary sign-in gives it: it can read blocks and not change them.
    pub fn token_without_blocks_scope(&self) -> String {
        self.token_with_scopes(USUAL_SCOPES)
    }

    /// A colleague blocks a server with `silence`, `suspend` or `noop`. A block that it has already is changed, and
    /// keeps its comment.
    pub fn block_server(&self, domain: &str, severity: &str) {
        self.colleague_edits_block(domain, |block| block.severity = severity.into());
    }

    /// A colleague changes a server's block, which is a new limit if it had none.
    pub fn colleague_edits_block(&self, domain: &str, change: impl FnOnce(&mut Block)) {
        let (mut world, domain) = (self.world(), punycode(domain).unwrap());
        let known = world.blocks.iter().find(|block| block.domain == domain).cloned();
        let mut block = known.unwrap_or_else(|| world.new_block(domain));
        change(&mut block);
        world.save_block(block);
    }

    pub fn colleague_unblocks(&self, domain: &str) {
        let block = self.block_on(domain).unwrap();
        self.world().remove_block(&block.id);
    }

    pub fn publish_blocks(&self) {
        self.world().blocks_published = true;
    }

    pub fn blocks(&self) -> Vec<Block> {
        self.world().blocks.clone()
    }

    /// Its own, and not a parent domain's.
    pub fn block_on(&self, domain: &str) -> Option<Block> {
        self.blocks().into_iter().find(|block| Some(&block.domain) == punycode(domain).as_ref())
    }

    /// New accounts, dealt out over `idle0.example` and onwards, each post `text` and are reported for it as spam.
    /// Gives the servers and the accounts.
    pub fn add_wave(
        &self,
        reporter: &str,
        servers: usize,
        accounts: usize,
        text: &str,
    ) -> (Vec<String>, Vec<String>) {
        let servers: Vec<_> = (0..servers).map(|number| format!("idle{number}.example")).collect();
        let accounts = (0..accounts).zip(servers.iter().cycle()).map(|(number, server)| {
            let account = self.add_remote(&format!("throwaway{number}"), server, TimeDelta::zero());
            self.add_report(reporter, &self.add_post(&account, None, text), true);
            account
        });
        let accounts = accounts.collect();
        (servers, accounts)
    }
}
