//! Signing out of a server, and removing a community.

use super::connect::remove_unused_connections;
use crate::place::{Place, Remote};
use crate::{Desk, Result};
use anteroom_connectors::Failure;
use anteroom_engine::model::CommunityId;
use anteroom_store::{Connection, Health, Problem, ProblemKind, TokenSource};

impl Desk {
    /// Revokes and forgets the token, for every community that shares it. The cache and the unsent decisions
    /// stay. Returns a warning if the server could not be told.
    pub async fn disconnect(&self, community: CommunityId) -> Result<Option<String>> {
        let place = Place::load(&mut self.store.read().await?, community).await?;
        let Some(remote) = place.server.filter(|remote| remote.connection.token.is_some()) else {
            return Ok(None);
        };
        let _turn = self.wait_for_turn(remote.connection.id).await?;
        let warning = self.revoke(&remote).await;
        let problem =
            Problem { kind: ProblemKind::SignedOut, message: format!("{} is disconnected", remote.host()) };
        let health = Health {
            synced_at: remote.connection.health.synced_at,
            problem: Some(problem),
            ..Health::default()
        };
        let mut db = self.store.write().await?;
        db.save_connection(&Connection { token: None, health, ..remote.connection.clone() }).await?;
        self.publish(db).await?;
        if let Some(token) = remote.connection.token {
            self.forget_token(token).await?;
        }
        Ok(warning)
    }

    /// Erases its cache, its unsent decisions and its part of the journal. The last community on a sign-in
    /// disconnects it too, and returns that warning.
    pub async fn remove_community(&self, community: CommunityId) -> Result<Option<String>> {
        let communities = self.store.read().await?.communities().await?;
        let connection =
            communities.iter().find(|known| known.id == community).and_then(|known| known.connection);
        let alone = communities.iter().filter(|known| known.connection == connection).count() == 1;
        let warning = if alone { self.disconnect(community).await? } else { None };
        let _turn = self.wait_for_turn(connection.unwrap_or(super::LOCAL)).await?;
        let mut db = self.store.write().await?;
        let place = Place::load(&mut db, community).await?;
        db.remove_community(community).await?;
        remove_unused_connections(&mut db).await?;
        self.publish(db).await?;
        if let Some(remote) = place.server.filter(|_| alone) {
            // It opens nothing by itself, so a locked keychain is no reason to fail.
            self.forget_registration(&remote.login.server).await.ok();
        }
        Ok(warning)
    }

    async fn revoke(&self, remote: &Remote) -> Option<String> {
        let cause = match self.link(remote).await {
            Err(error) => error.message,
            Ok(link) => match link.connector.sign_out().await {
                Ok(()) | Err(Failure::SignedOut(_)) => return None,
                Err(failure) => failure.to_string(),
            },
        };
        Some(format!("The token was not revoked: {cause}. Have it revoked on {}.", remote.host()))
    }

    pub(super) async fn forget_token(&self, token: TokenSource) -> Result<()> {
        let TokenSource::Keychain(name) = token else { return Ok(()) };
        self.memory().credentials.remove(&name);
        self.with_keychain(move |keychain| keychain.erase(&name)).await
    }
}
