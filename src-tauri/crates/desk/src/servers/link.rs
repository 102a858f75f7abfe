//! One connection, opened for one round.

use crate::place::{Place, Remote};
use crate::{Desk, Error, ErrorCode, Event, Result};
use anteroom_connectors::http::{Budget, Http};
use anteroom_connectors::{Connector, Credentials, Local, SecretError, SecretStore};
use anteroom_store::{ConnectionId, Db, TokenSource};
use url::Url;

pub(super) struct Link {
    /// [`super::LOCAL`] for the local communities.
    pub id: ConnectionId,
    pub connector: Box<dyn Connector>,
    budget: Budget,
}

impl Link {
    pub fn local() -> Self {
        Self { id: super::LOCAL, connector: Box::new(Local), budget: Budget::default() }
    }

    pub async fn places(&self, db: &mut Db) -> Result<Vec<Place>> {
        Place::matching(db, |community| community.connection.unwrap_or(super::LOCAL) == self.id).await
    }

    /// Call it in every transaction that follows a call, so that a crash forgets at most one step's calls.
    pub async fn save_budget(&self, db: &mut Db) -> Result<()> {
        if self.id != super::LOCAL {
            db.save_spent(self.id, &self.budget.spent()).await?;
        }
        Ok(())
    }
}

impl Desk {
    pub(super) fn http(&self, base: &Url) -> Result<Http> {
        Ok(Http::new(base.clone(), self.options.clock.clone())?.with_timeout(self.options.timeout))
    }

    pub(super) async fn link(&self, remote: &Remote) -> Result<Link> {
        let Remote { connection, login, platform } = remote;
        let credentials = self.credentials(remote).await;
        self.note_token(remote, credentials.as_ref().err());
        let (_, spent) = self.store.read().await?.cursor_and_spent(connection.id).await?;
        let budget = Budget::new(platform.limits(login), serde_json::from_value(spent).unwrap_or_default());
        let http = self.http(&login.server.base)?.with_budget(budget.clone());
        Ok(Link { id: connection.id, connector: platform.open(http, login, &credentials?), budget })
    }

    /// Nothing is stored about a token that this program lacks, so no commit would tell the window.
    fn note_token(&self, remote: &Remote, lacking: Option<&Error>) {
        let before = match lacking {
            None => self.memory().tokenless.remove(&remote.connection.id),
            Some(error) => self.memory().tokenless.insert(remote.connection.id, error.message.clone()),
        };
        if before.as_ref() != lacking.map(|error| &error.message) {
            self.emit(Event::Changed);
            if let Some(error) = lacking.filter(|error| error.code == ErrorCode::Keychain) {
                self.options.log(&format!("{}: {error}", remote.host()));
            }
        }
    }

    pub(super) async fn credentials(&self, remote: &Remote) -> Result<Credentials> {
        let host = remote.host();
        let signed_out = |message: String| Error::new(ErrorCode::SignedOut, message);
        match remote.connection.token.clone() {
            None => Err(signed_out(format!("{host} is disconnected. Sign in again to sync it"))),
            Some(TokenSource::Environment(name)) => {
                self.token_from(&name).map_err(|error| signed_out(error.message))
            }
            Some(TokenSource::Keychain(name)) => {
                if let Some(remembered) = self.memory().credentials.get(&name) {
                    return Ok(remembered.clone());
                }
                let entry = name.clone();
                let found = self.with_keychain(move |keychain| keychain.read(&entry)).await?;
                let found = found.ok_or_else(|| {
                    signed_out(format!("the keychain has no token for {host}. Sign in again"))
                })?;
                self.memory().credentials.insert(name, found.clone());
                Ok(found)
            }
        }
    }

    pub(super) fn token_from(&self, variable: &str) -> Result<Credentials> {
        // Someone who passes the token itself by mistake must not see it echoed into a log.
        if variable.is_empty() || !variable.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
            return Err(Error::bad_input(
                "--token-env takes the name of a variable, such as MY_TOKEN, not the token",
            ));
        }
        let token = (self.options.environment)(variable).filter(|token| !token.trim().is_empty());
        let missing = || {
            Error::bad_input(format!(
                "the variable {} is not set, and the token is read from it",
                anteroom_engine::text::shorten(variable, 24)
            ))
        };
        token.map(|token| Credentials::from_token(token.trim())).ok_or_else(missing)
    }

    pub(super) async fn with_keychain<T: Send + 'static>(
        &self,
        call: impl FnOnce(&dyn SecretStore) -> std::result::Result<T, SecretError> + Send + 'static,
    ) -> Result<T> {
        let secrets = self.options.secrets.clone();
        Ok(tokio::task::spawn_blocking(move || call(&*secrets)).await??)
    }
}
