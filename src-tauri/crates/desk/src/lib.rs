//! What a moderator does: sync, read the queue, decide, send, undo. The window and the command line are thin
//! hosts around one [`Desk`].

pub mod answers;
mod api;
mod autopilot;
mod background;
mod cache;
mod communities;
mod decisions;
mod desk;
mod error;
pub mod evidence;
mod files;
pub mod history;
pub mod introduction;
mod language;
pub mod learning;
pub mod limits;
pub mod listing;
pub mod pictures;
mod place;
mod practice;
mod preferences;
mod servers;
mod upkeep;
mod views;
pub mod waves;

pub use anteroom_connectors::{self as connectors, Clock};
pub use anteroom_engine as engine;
pub use anteroom_store::{CaseKind, Problem, ProblemKind, StepState, TrackRecord};
pub use api::write_bindings;
pub use autopilot::AutopilotView;
pub use communities::{CommunitySettings, SampleMessage};
pub use decisions::{
    DecideRequest, Decided, PolicyPreview, Preview, Resolution, Skipped, SurgeRequest, Target, ThreadChange,
};
pub use desk::{Alert, AlertKind, Desk, Event, Options};
pub use error::{Error, ErrorCode, Result};
pub use files::{
    Checked, CheckedAccount, CheckedPost, CheckedWave, FileImport, FilePreview, FileSurvey, ImportRequest,
    Imported, OfferedPolicy, check, check_with,
};
pub use language::LanguageChoice;
pub use preferences::{Preferences, SavedReply, Theme};
pub use servers::{Chosen, ServerView, SignInStep, Synced};
pub use upkeep::restore;
pub use views::*;
