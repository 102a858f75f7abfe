//! A stored community together with its connection and the rules that judge it.

use crate::{Error, Result};
use anteroom_connectors::{Login, Platform};
use anteroom_engine::capabilities::Capabilities;
use anteroom_engine::language::Language;
use anteroom_engine::model::CommunityId;
use anteroom_engine::policy::Policy;
use anteroom_engine::powers::Powers;
use anteroom_engine::rules::Rules;
use anteroom_store::{Community, Connection, Db};

#[derive(Clone)]
pub(crate) struct Place {
    pub community: Community,
    /// `None` for a local community.
    pub server: Option<Remote>,
    pub rules: Rules,
}

#[derive(Clone)]
pub(crate) struct Remote {
    pub connection: Connection,
    pub login: Login,
    pub platform: &'static dyn Platform,
}

impl Remote {
    pub fn of(connection: Connection) -> Result<Self> {
        let login: Login = serde_json::from_value(connection.login.clone()).map_err(Error::internal)?;
        let platform = anteroom_connectors::platform(&login.server.platform).ok_or_else(|| {
            Error::internal(format!("{} needs a newer Anteroom than this one", login.server.software))
        })?;
        Ok(Self { connection, login, platform })
    }

    pub fn host(&self) -> &str {
        self.login.server.base.host_str().unwrap_or_default()
    }
}

impl Place {
    pub fn new(community: Community, server: Option<Remote>) -> Self {
        Self::in_language(community, server, Language::default())
    }

    fn in_language(mut community: Community, server: Option<Remote>, language: Language) -> Self {
        let (capabilities, powers) = match &server {
            Some(Remote { platform, login, .. }) => (platform.capabilities(login), platform.powers(login)),
            None if community.practice => crate::practice::abilities(&community),
            None => (Capabilities::local(), Powers::default()),
        };
        let rules = Rules::new(&community.name, community.policy.clone(), capabilities, &community.surges)
            .with_powers(powers)
            .in_language(language);
        community.policy.messages.clone_from(&rules.policy.messages);
        Self { community, server, rules }
    }

    pub fn id(&self) -> CommunityId {
        self.community.id
    }

    /// The same place under another policy.
    pub fn with_policy(&self, policy: Policy) -> Self {
        Self::in_language(
            Community { policy, ..self.community.clone() },
            self.server.clone(),
            self.rules.language(),
        )
    }

    pub async fn all(db: &mut Db) -> Result<Vec<Self>> {
        Self::matching(db, |_| true).await
    }

    pub async fn load(db: &mut Db, id: CommunityId) -> Result<Self> {
        let place = Self::matching(db, |community| community.id == id).await?.pop();
        place.ok_or_else(|| Error::not_found("that community has been removed"))
    }

    /// Whatever the letter case.
    pub async fn named(db: &mut Db, name: &str) -> Result<Option<Self>> {
        let name = name.trim().to_lowercase();
        Ok(Self::matching(db, |community| community.name.to_lowercase() == name).await?.pop())
    }

    pub async fn matching(db: &mut Db, wanted: impl Fn(&Community) -> bool) -> Result<Vec<Self>> {
        let communities: Vec<Community> = db.communities().await?.into_iter().filter(wanted).collect();
        let any_remote = communities.iter().any(|community| community.connection.is_some());
        let connections = if any_remote { db.connections().await? } else { Vec::new() };
        let languages = crate::language::chosen(db).await?;
        let place = |community: Community| {
            let language = languages.get(&community.id).copied().unwrap_or_default();
            let connection =
                connections.iter().find(|connection| Some(connection.id) == community.connection);
            Ok(Self::in_language(community, connection.cloned().map(Remote::of).transpose()?, language))
        };
        communities.into_iter().map(place).collect()
    }
}
