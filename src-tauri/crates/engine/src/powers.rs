//! What a platform can do beyond its [`Capabilities`](crate::capabilities::Capabilities), to which nothing can be added.

use crate::capabilities::Ability;
use crate::model::{Domain, HouseRule, SanctionKind};
use crate::plan::MeasureKind;

#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Powers {
    /// The measures it can carry out. Each ability's own `kind` is the nearest one, and means nothing here.
    pub measures: Vec<(MeasureKind, Ability)>,
    /// Where the platform calls a sanction something else: as a command, in the past tense, and as a noun.
    pub sanction_words: Vec<(SanctionKind, (&'static str, &'static str, &'static str))>,
    /// A sanction that ends by itself can also be imposed with no end.
    pub open_ended: bool,
    /// What a reader finds in the place of a held post, in the platform's own words.
    pub held_shown_as: Option<&'static str>,
    /// The rules that the server publishes.
    pub house_rules: Vec<HouseRule>,
    /// A sanction can cite a report, whose reason and posts the account is then shown.
    pub cites_reports: bool,
    /// The origins, besides its own, from which the server says that it serves its copies of pictures.
    pub picture_origins: Vec<String>,
    /// Whether this sign-in can limit a whole server.
    pub server_limits: ServerLimits,
    /// Every name that the server itself goes by, none of which may be limited.
    pub own_domains: Vec<Domain>,
    /// With a domain after it, the admin page for that server.
    pub server_pages: Option<String>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, serde::Serialize, ts_rs::TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ServerLimits {
    /// The platform has no such thing, or would make a suspension of it.
    #[default]
    Impossible,
    /// The role can neither read nor change blocks.
    NotPermitted,
    /// Blocks can be read. Changing them takes a sign-in that asks for more.
    NeedsSignIn,
    Possible,
}

impl Powers {
    pub fn ability(&self, kind: MeasureKind) -> Option<&Ability> {
        self.measures.iter().find(|(known, _)| *known == kind).map(|(_, ability)| ability)
    }

    pub fn can(&self, kind: MeasureKind) -> bool {
        self.ability(kind).is_some()
    }

    /// Adds a measure that can be taken back. `dress` adds its side effects.
    pub fn offer(&mut self, kind: MeasureKind, dress: impl FnOnce(Ability) -> Ability) {
        self.measures.push((kind, dress(Ability::reversible(kind.nearest()))));
    }

    /// As a command, in the past tense, and as a noun.
    pub fn words(&self, kind: SanctionKind) -> (&'static str, &'static str, &'static str) {
        self.sanction_words.iter().find(|(known, _)| *known == kind).map_or(kind.words(), |(_, words)| *words)
    }
}
