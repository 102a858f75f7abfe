//! The language in which a community's members are written to.

use crate::api::calls;
use crate::place::Place;
use crate::{Desk, Result};
use anteroom_engine::language::Language;
use anteroom_engine::model::CommunityId;
use anteroom_store::Db;
use serde::Serialize;
use std::collections::BTreeMap;
use ts_rs::TS;

const KEY: &str = "languages";

calls! {
    languages(community: CommunityId) -> Vec<LanguageChoice>;
    set_language(community: CommunityId, language: Language) -> ();
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct LanguageChoice {
    pub language: Language,
    pub name: String,
    pub machine_translated: bool,
    pub chosen: bool,
}

/// A community that is not listed writes English.
pub(crate) async fn chosen(db: &mut Db) -> Result<BTreeMap<CommunityId, Language>> {
    Ok(db.setting(KEY).await?.unwrap_or_default())
}

impl Desk {
    pub async fn languages(&self, community: CommunityId) -> Result<Vec<LanguageChoice>> {
        let chosen = Place::load(&mut self.store.read().await?, community).await?.rules.language();
        let choice = |&language: &Language| LanguageChoice {
            language,
            name: language.name(),
            machine_translated: language.is_machine_translated(),
            chosen: language == chosen,
        };
        Ok(Language::ALL.iter().map(choice).collect())
    }

    /// The standard templates follow it. One that somebody has changed stays as it is.
    pub async fn set_language(&self, community: CommunityId, language: Language) -> Result<()> {
        let mut db = self.store.write().await?;
        Place::load(&mut db, community).await?;
        let mut languages = chosen(&mut db).await?;
        languages.insert(community, language);
        db.save_setting(KEY, &languages).await?;
        self.publish(db).await
    }
}
