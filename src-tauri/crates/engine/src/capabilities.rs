//! What a community's platform can do, as its connector declares it. Plans and wording follow this, so
//! nothing above the connectors needs a platform's name.

use crate::model::{Account, Post, PostKind, SanctionKind};
use crate::plan::StepKind;
use serde::Serialize;
use ts_rs::TS;

#[derive(Debug, Clone, Default, PartialEq, Serialize, TS)]
pub struct Capabilities {
    /// For people to read, never for code to compare.
    pub platform: String,
    pub hold: Hold,
    /// The steps it can carry out. A plan holds no others.
    pub abilities: Vec<Ability>,
    /// What marking a spammer imposes, if anything beyond the mark.
    pub spam_sanction: Option<SanctionKind>,
    pub markup: Markup,
    /// The longest notice or message, in UTF-16 units.
    pub max_message_length: Option<u32>,
    /// Membership is having an account on the server, so `protect_local` cannot be switched off.
    pub members_are_local: bool,
    /// A report names one post, so the account's others from this many days before it count as attached.
    pub attach_recent_days: Option<u32>,
    /// The platform deletes a post that stays held this long.
    pub hold_expires_days: Option<u32>,
    /// What reputation means here, if it exists.
    pub reputation: Option<String>,
    /// Plain sentences on what a hold is here, shown before holds are switched on.
    pub about_holds: Vec<String>,
    /// What the autopilot cannot know here, shown before it is switched on.
    pub blind_spots: Vec<String>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Hold {
    /// Anteroom is the only place the posts are read, so a verdict takes effect at once.
    #[default]
    OnArrival,
    /// The post is public until a step hides it.
    AfterPublication,
    /// Nothing can hide a post. It is flagged in Anteroom and stays public.
    FlagOnly,
}

/// How the platform reads what Anteroom posts, and so how strangers' words are made inert there.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Markup {
    /// Only Anteroom shows it, as text.
    #[default]
    Recorded,
    /// Text in which `@name` mentions someone. Nothing folds, so nothing is quoted.
    Plain,
    /// Markdown that folds with `::: spoiler`.
    Spoiler,
    /// Markdown that folds with `[details]`.
    Details,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Ability {
    pub kind: StepKind,
    pub reversible: bool,
    /// How long it stays reversible.
    pub undo_days: Option<u32>,
    /// It deletes something for good, so it needs its own confirmation.
    pub destroys: bool,
    /// A sanction that ends by itself.
    pub timed: bool,
    /// The platform closes open reports with it: the post's, or for a sanction all the account's.
    pub closes_reports: bool,
    pub side_effects: Vec<SideEffect>,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct SideEffect {
    pub audience: Audience,
    pub text: String,
}

/// Which accounts a side effect applies to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Audience {
    All,
    Local,
    Remote,
    /// Whoever wrote it, when the step's post starts a topic.
    Topic,
}

impl Ability {
    pub fn irreversible(kind: StepKind) -> Self {
        Self {
            kind,
            reversible: false,
            undo_days: None,
            destroys: false,
            timed: false,
            closes_reports: false,
            side_effects: Vec::new(),
        }
    }

    pub fn reversible(kind: StepKind) -> Self {
        Self { reversible: true, ..Self::irreversible(kind) }
    }

    pub fn within_days(self, days: u32) -> Self {
        Self { undo_days: Some(days), ..self }
    }

    pub fn destroying(self) -> Self {
        Self { destroys: true, ..self }
    }

    pub fn timed(self) -> Self {
        Self { timed: true, ..self }
    }

    pub fn closing_reports(self) -> Self {
        Self { closes_reports: true, ..self }
    }

    pub fn noting(mut self, audience: Audience, text: &str) -> Self {
        self.side_effects.push(SideEffect { audience, text: text.to_owned() });
        self
    }

    /// Says who can read words that the step sends: `read_by("The reason", "anyone, in the modlog")`.
    pub fn read_by(self, words: &str, readers: &str) -> Self {
        self.noting(Audience::All, &format!("{words} can be read by {readers}."))
    }

    pub(crate) fn side_effects_on(&self, account: &Account, post: Option<&Post>) -> Vec<String> {
        let applies = |effect: &&SideEffect| match effect.audience {
            Audience::All => true,
            Audience::Local => account.local,
            Audience::Remote => !account.local,
            Audience::Topic => post.is_some_and(|post| post.kind == PostKind::Topic),
        };
        self.side_effects.iter().filter(applies).map(|effect| effect.text.clone()).collect()
    }
}

impl Capabilities {
    /// A community that lives in Anteroom alone, where everything can be taken back.
    pub fn local() -> Self {
        use StepKind::*;
        let steps = [
            HoldPost,
            ReleasePost,
            RemovePost,
            RestorePost,
            SendMessage,
            WithdrawMessage,
            PostNotice,
            DeleteNotice,
            ResolveReport,
            ReopenReport,
        ];
        Self {
            platform: "Local".into(),
            abilities: steps.map(Ability::reversible).into(),
            reputation: Some("The number in the file".into()),
            about_holds: vec![
                "This community exists only in Anteroom. A held post is a placeholder at once, and messages \
                 to authors are recorded, not sent."
                    .into(),
            ],
            blind_spots: vec!["It knows only the followers and dealings that the file lists.".into()],
            ..Self::default()
        }
    }

    pub fn ability(&self, kind: StepKind) -> Option<&Ability> {
        self.abilities.iter().find(|ability| ability.kind == kind)
    }

    pub fn can(&self, kind: StepKind) -> bool {
        self.ability(kind).is_some()
    }

    pub fn can_undo(&self, kind: StepKind) -> bool {
        self.ability(kind).is_some_and(|ability| ability.reversible)
    }

    pub fn closes_reports(&self, kind: StepKind) -> bool {
        self.ability(kind).is_some_and(|ability| ability.closes_reports)
    }
}
