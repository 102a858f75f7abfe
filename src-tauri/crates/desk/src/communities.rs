//! A community's name and settings.

use crate::place::Place;
use crate::{AutopilotView, Desk, Error, Result, practice};
use anteroom_engine::capabilities::Capabilities;
use anteroom_engine::messages::Decider;
use anteroom_engine::model::{Account, AppealState, CommunityId, Post, SetAside};
use anteroom_engine::plan::StepKind;
use anteroom_engine::policy::Policy;
use anteroom_engine::verdict::Reason;
use anteroom_store::{Community, Db};
use chrono::TimeDelta;
use serde::Serialize;
use ts_rs::TS;

const MAX_NAME_CHARS: usize = 100;

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct CommunitySettings {
    pub id: CommunityId,
    pub name: String,
    pub policy: Policy,
    /// What a community on this platform starts from.
    pub preset: Policy,
    pub capabilities: Capabilities,
    pub autopilot: AutopilotView,
    /// The other communities that disconnecting would disconnect too.
    pub shares_sign_in_with: Vec<String>,
    pub set_aside: Vec<SetAside>,
}

/// One of a policy's templates, filled in for an invented newcomer.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct SampleMessage {
    /// Its key under `messages`.
    pub key: String,
    pub text: String,
    /// This platform can deliver it.
    pub used: bool,
}

/// The name trimmed, if it can be used and no community has it.
pub(crate) async fn free_name(db: &mut Db, name: &str) -> Result<String> {
    let name = name.trim();
    if name.is_empty() || name.chars().count() > MAX_NAME_CHARS || name.contains(char::is_control) {
        return Err(Error::bad_input(format!(
            "a community's name is one line of 1 to {MAX_NAME_CHARS} characters"
        )));
    }
    match Place::named(db, name).await? {
        Some(taken) => {
            Err(Error::bad_input(format!("there is already a community called \"{}\"", taken.community.name)))
        }
        None => Ok(name.to_owned()),
    }
}

impl Desk {
    pub async fn find_community(&self, name: &str) -> Result<CommunityId> {
        let db = &mut self.store.read().await?;
        if let Some(place) = Place::named(db, name).await? {
            return Ok(place.id());
        }
        let names: Vec<String> =
            db.communities().await?.iter().map(|community| format!("\"{}\"", community.name)).collect();
        Err(Error::not_found(match names.is_empty() {
            true => {
                format!("there is no community called \"{name}\". Import a file or connect a server first")
            }
            false => format!("there is no community called \"{name}\". There is {}", names.join(", ")),
        }))
    }

    pub async fn community_settings(&self, community: CommunityId) -> Result<CommunitySettings> {
        let db = &mut self.store.read().await?;
        let place = Place::load(db, community).await?;
        let sharing = |other: &Community| {
            other.id != community
                && other.connection.is_some()
                && other.connection == place.community.connection
        };
        let preset = place.server.as_ref().map(|server| server.platform.preset()).unwrap_or_default();
        Ok(CommunitySettings {
            id: community,
            preset: place.with_policy(preset).rules.policy,
            autopilot: AutopilotView::of(db, &place).await?,
            shares_sign_in_with: db
                .communities()
                .await?
                .into_iter()
                .filter(sharing)
                .map(|other| other.name)
                .collect(),
            set_aside: db.set_aside(community).await?,
            name: place.community.name,
            policy: place.rules.policy,
            capabilities: place.rules.capabilities,
        })
    }

    pub async fn rename_community(&self, community: CommunityId, name: String) -> Result<()> {
        let mut db = self.store.write().await?;
        let old = Place::load(&mut db, community).await?.community;
        let respelt = old.name.to_lowercase() == name.trim().to_lowercase();
        let name = if respelt { name.trim().to_owned() } else { free_name(&mut db, &name).await? };
        let remote = practice::original_name(&old).map_or_else(|| old.remote.clone(), str::to_owned);
        db.save_community(&Community { name, remote, ..old }).await?;
        self.publish(db).await
    }

    pub async fn clear_set_aside(&self, community: CommunityId) -> Result<()> {
        let mut db = self.store.write().await?;
        db.trim_set_aside(community, 0).await?;
        self.publish(db).await
    }

    /// The messages as this policy would word them. It need not be saved.
    pub async fn sample_messages(
        &self,
        community: CommunityId,
        policy: Policy,
    ) -> Result<Vec<SampleMessage>> {
        policy.validate()?;
        let rules = Place::load(&mut self.store.read().await?, community).await?.with_policy(policy).rules;
        let now = self.now();
        let author = Account {
            created_at: Some(now - TimeDelta::hours(1)),
            reputation: Some(0.0),
            ..Account::new("newcomer")
        };
        let content = "Thank you, that fixed it for me too.".to_owned();
        let post = Post {
            created_at: Some(now),
            content,
            url: Some("https://forum.example/post/1".into()),
            ..Post::default()
        };
        let mut reasons = rules.judge(&post, &author).reasons;
        reasons.extend(reasons.is_empty().then_some(Reason::ByModerator));
        let writes = rules.capabilities.can(StepKind::SendMessage);
        let samples = [
            ("hold", rules.message_on_holding(&author, &[&post], &reasons, Decider::Rule, now).text, writes),
            ("appeal_granted", rules.appeal_answer(&author, "", AppealState::Granted).text, writes),
            ("appeal_refused", rules.appeal_answer(&author, "", AppealState::Refused).text, writes),
            ("notice", rules.notice(&post.thread, &[(&post, &author)], now).text, rules.posts_notices()),
        ];
        Ok(samples.map(|(key, text, used)| SampleMessage { key: key.into(), text, used }).into())
    }
}
