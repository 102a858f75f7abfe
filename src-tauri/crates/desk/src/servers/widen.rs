//! Signing in again to a community that is already here, this time with the right to limit other servers.

use super::{Chosen, Connecting, ServerView, SignInStep};
use crate::place::{Place, Remote};
use crate::{Desk, Error, Result};
use anteroom_engine::model::CommunityId;
use anteroom_engine::powers::ServerLimits;
use anteroom_store::TokenSource;
use secrecy::ExposeSecret;

impl Desk {
    /// Takes the place of [`Desk::detect_server`]. Go on with [`Desk::begin_limits_sign_in`], or with a token from the
    /// environment.
    pub async fn open_limits_sign_in(&self, community: CommunityId) -> Result<ServerView> {
        let (_, remote) = self.widened(community).await?;
        self.cancel_sign_in().await?;
        let (server, host) = (remote.login.server.clone(), remote.host().to_owned());
        let methods = remote.platform.methods(&server);
        let view = ServerView { software: server.software.clone(), host, methods };
        self.memory().connecting = Some(Connecting::to(server, remote.platform));
        Ok(view)
    }

    /// It is awaited or answered like any other.
    pub async fn begin_limits_sign_in(&self, method: String) -> Result<SignInStep> {
        self.begin_asking(method, true).await
    }

    /// The community takes the new token and keeps its decisions. A token that cannot limit servers either is refused,
    /// and the old one stays.
    pub async fn finish_limits_sign_in(&self, community: CommunityId) -> Result<()> {
        let ((place, remote), connecting) = (self.widened(community).await?, self.connecting()?);
        let (identity, token) = connecting.signed_in()?;
        let (login, http) = (&identity.login, self.http(&remote.login.server.base)?);
        if login.server.base != remote.login.server.base {
            return Err(Error::bad_input(format!("that sign-in is not to {}", remote.host())));
        }
        let old = self.credentials(&remote).await.ok();
        let differs = old.as_ref().is_none_or(|old| old.token.expose_secret() != token.token.expose_secret());
        let lack = match remote.platform.powers(login).server_limits {
            ServerLimits::Possible => None,
            ServerLimits::NeedsSignIn => {
                Some("that sign-in was not given the right to limit servers".to_owned())
            }
            _ => Some(format!("the role of {} may not limit servers", login.user_name)),
        };
        if let Some(lack) = lack {
            // Nothing will keep it, so nothing could revoke it later. One from the environment has no extras.
            if differs && !token.extra.is_empty() {
                remote.platform.open(http, login, token).sign_out().await.ok();
            }
            self.cancel_sign_in().await?;
            return Err(Error::bad_input(format!("{lack}, so the earlier sign-in stays")));
        }
        // No round may be using the old token when it is revoked.
        let _turn = self.wait_for_turn(remote.connection.id).await?;
        self.finish_sign_in(vec![Chosen { remote: place.community.remote, name: place.community.name }])
            .await?;
        let kept_here = matches!(remote.connection.token, Some(TokenSource::Keychain(_)));
        if let Some(old) = old.filter(|_| differs && kept_here) {
            remote.platform.open(http, &remote.login, &old).sign_out().await.ok();
        }
        Ok(())
    }

    async fn widened(&self, community: CommunityId) -> Result<(Place, Remote)> {
        let place = Place::load(&mut self.store.read().await?, community).await?;
        match (place.server.clone(), place.limits()) {
            (_, ServerLimits::Impossible) => Err(place.cannot_limit()),
            (None, _) => Err(Error::bad_input(format!("{} needs no sign-in", place.community.name))),
            (Some(remote), _) => Ok((place, remote)),
        }
    }
}
