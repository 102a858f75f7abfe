//! Connecting a server: find out what it is, sign in, and choose communities.

use crate::place::{Place, Remote};
use crate::{Desk, Error, ErrorCode, Result};
use anteroom_connectors::http::Budget;
use anteroom_connectors::{
    Answered, Answers, Credentials, Failure, Identity, Login, Method, Offer, Platform, Prompt, Server, SignIn,
};
use anteroom_engine::model::CommunityId;
use anteroom_engine::powers::ServerLimits;
use anteroom_store::{Community, Connection, ConnectionId, Db, Health, TokenSource};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::sync::Arc;
use tokio::sync::Notify;
use ts_rs::TS;

const INSTALLATION: &str = "installation";

/// The sign-in that is under way. There is one at a time.
#[derive(Clone)]
pub(crate) struct Connecting {
    server: Server,
    platform: &'static dyn Platform,
    sign_in: Option<Arc<dyn SignIn>>,
    /// With the variable that the token came from, if it did.
    signed_in: Option<(Identity, Credentials, Option<String>)>,
    abandoned: Arc<Notify>,
    /// The calls made with the new token, which its budget must know of.
    calls: Budget,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct ServerView {
    pub software: String,
    pub host: String,
    /// The best first.
    pub methods: Vec<Method>,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum SignInStep {
    /// Show it and answer it. If it `waits`, await the sign-in as well.
    Prompt { prompt: Prompt },
    /// Choose among the communities, and finish.
    SignedIn { user: String, communities: Vec<Offer>, warnings: Vec<String> },
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
pub struct Chosen {
    /// An offer's `remote`.
    pub remote: String,
    /// What to call it here. One that is already connected keeps its name.
    pub name: String,
}

fn random_name() -> String {
    format!("{:032x}", rand::random::<u128>())
}

/// A server may give one application the same token twice, so data folders must not share a registration:
/// disconnecting in one would sign the other out.
fn registration_entry(server: &Server, installation: &str) -> String {
    format!("application at {} {installation}", server.base)
}

impl Connecting {
    pub(super) fn to(server: Server, platform: &'static dyn Platform) -> Self {
        let (abandoned, calls) = (Arc::default(), Budget::counting());
        Self { server, platform, sign_in: None, signed_in: None, abandoned, calls }
    }

    /// Whom the server took the person for, and the token that it gave.
    pub(super) fn signed_in(&self) -> Result<(&Identity, &Credentials)> {
        self.signed_in.as_ref().map(|(identity, token, _)| (identity, token)).ok_or_else(not_signing_in)
    }
}

impl Desk {
    pub async fn detect_server(&self, address: String) -> Result<ServerView> {
        self.cancel_sign_in().await?;
        let server = anteroom_connectors::detect(&address, &self.options.clock).await?;
        let platform = anteroom_connectors::platform(&server.platform)
            .ok_or_else(|| Error::internal("unknown platform"))?;
        let host = server.base.host_str().unwrap_or_default().to_owned();
        let view = ServerView { software: server.software.clone(), host, methods: platform.methods(&server) };
        self.memory().connecting = Some(Connecting::to(server, platform));
        Ok(view)
    }

    /// Fails at once if there is no keychain to keep the token in.
    pub async fn begin_sign_in(&self, method: String) -> Result<SignInStep> {
        // Whoever could limit servers must still be able to after signing in again: such steps may be waiting.
        let base = self.connecting()?.server.base;
        let for_limits = Place::all(&mut self.store.read().await?).await?.iter().any(|place| {
            place.limits() == ServerLimits::Possible
                && place.server.as_ref().is_some_and(|remote| remote.login.server.base == base)
        });
        self.begin_asking(method, for_limits).await
    }

    pub(super) async fn begin_asking(&self, method: String, for_limits: bool) -> Result<SignInStep> {
        // An earlier attempt may hold the port that this one needs.
        let connecting = Connecting { sign_in: None, ..self.connecting()? };
        self.memory().connecting = Some(connecting.clone());
        connecting.abandoned.notify_waiters();
        let (server, platform) = (&connecting.server, connecting.platform);
        let installation = self.installation().await?;
        let entry = registration_entry(server, &installation);
        let name = entry.clone();
        let registration = self.with_keychain(move |keychain| keychain.read(&name)).await?;
        if !platform.methods(server).iter().any(|known| known.id == method) {
            let known: Vec<String> = platform.methods(server).into_iter().map(|method| method.id).collect();
            return Err(Error::bad_input(format!(
                "{} signs in by {}, not \"{method}\"",
                server.software,
                known.join(" or ")
            )));
        }
        let http = self.http(&server.base)?;
        let sign_in = match &registration {
            _ if for_limits => platform.begin_for_limits(http, server, &method, &installation).await?,
            Some(earlier) => platform.begin_again(http, server, &method, &installation, earlier).await?,
            None => platform.begin(http, server, &method, &installation).await?,
        };
        if let Some(registration) = sign_in.registration() {
            self.with_keychain(move |keychain| keychain.write(&entry, &registration)).await?;
        }
        let prompt = sign_in.prompt();
        self.memory().connecting =
            Some(Connecting { sign_in: Some(sign_in.into()), signed_in: None, ..connecting });
        Ok(SignInStep::Prompt { prompt })
    }

    /// Returns once the person has approved in their browser, or the sign-in is cancelled.
    pub async fn await_sign_in(&self) -> Result<SignInStep> {
        let connecting = self.connecting()?;
        let sign_in = connecting.sign_in.clone().ok_or_else(not_signing_in)?;
        tokio::select! {
            credentials = sign_in.wait() => self.identify(credentials?, None).await,
            () = connecting.abandoned.notified() => Err(Error::new(ErrorCode::Cancelled, "The sign-in was cancelled.")),
        }
    }

    pub async fn answer_sign_in(&self, answers: BTreeMap<String, String>) -> Result<SignInStep> {
        let sign_in = self.connecting()?.sign_in.ok_or_else(not_signing_in)?;
        let answers: Answers = answers.into_iter().map(|(name, value)| (name, value.into())).collect();
        match sign_in.answer(&answers).await? {
            Answered::Again(prompt) => Ok(SignInStep::Prompt { prompt }),
            Answered::Done(credentials) => self.identify(credentials, None).await,
        }
    }

    /// The token is read from this variable on every run, and never stored.
    pub async fn sign_in_from_environment(&self, variable: &str) -> Result<SignInStep> {
        self.identify(self.token_from(variable)?, Some(variable.to_owned())).await
    }

    pub async fn cancel_sign_in(&self) -> Result<()> {
        self.memory().connecting.take().inspect(|connecting| connecting.abandoned.notify_waiters());
        Ok(())
    }

    /// Adds the chosen communities. One that is already here takes the new token, and keeps its decisions.
    pub async fn finish_sign_in(&self, chosen: Vec<Chosen>) -> Result<Vec<CommunityId>> {
        let Connecting { platform, signed_in, calls, .. } = self.connecting()?;
        let (identity, credentials, variable) = signed_in.ok_or_else(not_signing_in)?;
        if chosen.is_empty()
            || !chosen.iter().all(|c| identity.communities.iter().any(|offer| offer.remote == c.remote))
        {
            return Err(Error::bad_input(
                "choose at least one of the communities that this account moderates",
            ));
        }
        let token = match variable {
            Some(variable) => TokenSource::Environment(variable),
            None => {
                let name = format!(
                    "{} {}",
                    identity.login.server.base.host_str().unwrap_or_default(),
                    random_name()
                );
                let entry = name.clone();
                self.with_keychain(move |keychain| keychain.write(&entry, &credentials)).await?;
                TokenSource::Keychain(name)
            }
        };
        let (ids, stale) = match self.add_connected(platform, &identity, &token, &calls, chosen).await {
            Ok((ids, replaced)) => (Ok(ids), replaced),
            Err(error) => (Err(error), vec![token]),
        };
        for token in stale {
            self.forget_token(token).await.ok();
        }
        if ids.is_ok() {
            self.cancel_sign_in().await?;
        }
        ids
    }

    /// Also returns the tokens that nothing uses any more.
    async fn add_connected(
        &self,
        platform: &dyn Platform,
        identity: &Identity,
        token: &TokenSource,
        calls: &Budget,
        chosen: Vec<Chosen>,
    ) -> Result<(Vec<CommunityId>, Vec<TokenSource>)> {
        let (mut db, now) = (self.store.write().await?, self.now());
        let login = &identity.login;
        let same_server = |remote: &Remote| remote.login.server.base == login.server.base;
        let places = Place::all(&mut db).await?;
        let earlier = places.iter().filter_map(|place| place.server.as_ref());
        let earlier =
            earlier.filter(|remote| same_server(remote)).find(|remote| remote.login.user_id == login.user_id);
        let login = serde_json::to_value(login).map_err(Error::internal)?;
        let mut connection = Connection { login, token: Some(token.clone()), ..Connection::default() };
        let mut stale = Vec::new();
        match earlier.map(|remote| &remote.connection) {
            Some(earlier) => {
                connection.id = earlier.id;
                connection.health = Health { synced_at: earlier.health.synced_at, ..Health::default() };
                db.save_connection(&connection).await?;
                stale.extend(earlier.token.clone());
            }
            None => connection.id = db.add_connection(&connection).await?,
        }

        let (_, spent) = db.cursor_and_spent(connection.id).await?;
        let budget = Budget::new(Vec::new(), serde_json::from_value(spent).unwrap_or_default());
        budget.add(calls);
        db.save_spent(connection.id, &budget.spent()).await?;

        let mut ids = Vec::new();
        for Chosen { remote, name } in chosen {
            let known = places.iter().find(|place| {
                place.community.remote == remote && place.server.as_ref().is_some_and(same_server)
            });
            let id = match known {
                Some(place) => {
                    db.save_community(&Community {
                        connection: Some(connection.id),
                        ..place.community.clone()
                    })
                    .await?;
                    place.id()
                }
                None => {
                    let name = crate::communities::free_name(&mut db, &name).await?;
                    let (connection, policy) = (Some(connection.id), platform.preset());
                    db.add_community(&Community {
                        name,
                        connection,
                        remote,
                        connected_at: now,
                        policy,
                        ..Community::default()
                    })
                    .await?
                }
            };
            ids.push(id);
        }
        stale.extend(remove_unused_connections(&mut db).await?);
        self.memory().tokenless.remove(&connection.id);
        self.publish(db).await?;
        Ok((ids, stale))
    }

    async fn identify(&self, credentials: Credentials, variable: Option<String>) -> Result<SignInStep> {
        let connecting = self.connecting()?;
        let server = &connecting.server;
        let http = self.http(&server.base)?.with_budget(connecting.calls.clone());
        let identity = connecting.platform.identify(http.clone(), server, &credentials).await;
        // Nothing will keep a token that this sign-in has just been given, so nothing could revoke it later.
        if variable.is_none() && matches!(identity, Err(Failure::Refused(_))) {
            let (user_id, user_name, details) = Default::default();
            let nobody = Login { server: server.clone(), user_id, user_name, details };
            connecting.platform.open(http, &nobody, &credentials).sign_out().await.ok();
        }
        let identity = identity?;
        let Identity { login, communities, warnings } = identity.clone();
        self.memory().connecting =
            Some(Connecting { signed_in: Some((identity, credentials, variable)), ..connecting });
        Ok(SignInStep::SignedIn { user: login.user_name, communities, warnings })
    }

    pub(super) fn connecting(&self) -> Result<Connecting> {
        self.memory().connecting.clone().ok_or_else(not_signing_in)
    }

    /// Leaves the keychain alone where no sign-in has ever begun, since there may be none.
    pub(super) async fn forget_registration(&self, server: &Server) -> Result<()> {
        let installation: Option<String> = self.store.read().await?.setting(INSTALLATION).await?;
        let Some(installation) = installation else { return Ok(()) };
        let entry = registration_entry(server, &installation);
        self.with_keychain(move |keychain| keychain.erase(&entry)).await
    }

    async fn installation(&self) -> Result<String> {
        let mut db = self.store.write().await?;
        let name = db.setting(INSTALLATION).await?.unwrap_or_else(random_name);
        db.save_setting(INSTALLATION, &name).await?;
        db.commit_quietly().await?;
        Ok(name)
    }
}

fn not_signing_in() -> Error {
    Error::bad_input("no sign-in is under way. Start again from the server's address")
}

/// Returns where their tokens were kept.
pub(super) async fn remove_unused_connections(db: &mut Db) -> Result<Vec<TokenSource>> {
    let used: Vec<ConnectionId> =
        db.communities().await?.iter().filter_map(|community| community.connection).collect();
    let mut tokens = Vec::new();
    for unused in db.connections().await?.into_iter().filter(|connection| !used.contains(&connection.id)) {
        db.remove_connection(unused.id).await?;
        tokens.extend(unused.token);
    }
    Ok(tokens)
}
