//! Errors as hosts see them: a code to branch on, and a message to show.

use anteroom_connectors::files::{Ambiguity, FileError};
use anteroom_connectors::{Failure, SecretError};
use anteroom_engine::plan::PlanError;
use anteroom_engine::policy::PolicyError;
use anteroom_store::StoreError;
use serde::Serialize;
use ts_rs::TS;

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug, Clone, PartialEq, thiserror::Error, Serialize, TS)]
#[error("{message}")]
#[ts(rename = "DeskError")]
pub struct Error {
    pub code: ErrorCode,
    pub message: String,
    /// For an ambiguous file, the option that settles it.
    pub needs: Option<Ambiguity>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ErrorCode {
    BadInput,
    NotFound,
    /// This decision is not one for a single key. Show its preview, and decide with the preview's digest.
    NeedsPreview,
    /// It deletes something for good, and must be confirmed.
    NeedsConfirmation,
    /// The facts changed after the preview was drawn.
    PlanChanged,
    CannotUndo,
    Cancelled,
    Offline,
    RateLimited,
    SignedOut,
    Server,
    Keychain,
    Storage,
    Internal,
}

/// The system follows its own words with a number, as in "Permission denied (os error 13)", which tells nobody more.
fn without_system_code(mut message: String) -> String {
    if let Some(start) = message.find(" (os error ")
        && let Some(length) = message[start..].find(')')
    {
        message.replace_range(start..=start + length, "");
    }
    message
}

impl Error {
    pub fn new(code: ErrorCode, message: impl ToString) -> Self {
        Self { code, message: without_system_code(message.to_string()), needs: None }
    }

    pub fn bad_input(message: impl ToString) -> Self {
        Self::new(ErrorCode::BadInput, message)
    }

    pub(crate) fn not_found(message: impl ToString) -> Self {
        Self::new(ErrorCode::NotFound, message)
    }

    pub(crate) fn internal(message: impl ToString) -> Self {
        Self::new(ErrorCode::Internal, message)
    }

    /// The person can put it right by asking differently.
    pub fn is_bad_input(&self) -> bool {
        use ErrorCode::*;
        matches!(self.code, BadInput | NotFound | NeedsPreview | NeedsConfirmation | CannotUndo)
    }
}

impl From<StoreError> for Error {
    fn from(error: StoreError) -> Self {
        let code =
            if matches!(error, StoreError::NotABackup(_)) { ErrorCode::BadInput } else { ErrorCode::Storage };
        Self::new(code, error)
    }
}

impl From<PolicyError> for Error {
    fn from(error: PolicyError) -> Self {
        Self::bad_input(error)
    }
}

impl From<PlanError> for Error {
    fn from(error: PlanError) -> Self {
        Self::bad_input(error)
    }
}

impl From<FileError> for Error {
    fn from(error: FileError) -> Self {
        Self { code: ErrorCode::BadInput, message: without_system_code(error.message), needs: error.needs }
    }
}

impl From<SecretError> for Error {
    fn from(error: SecretError) -> Self {
        Self::new(ErrorCode::Keychain, error)
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        let code = match failure {
            Failure::Offline(_) => ErrorCode::Offline,
            Failure::Unsure(_) | Failure::Refused(_) => ErrorCode::Server,
            Failure::RateLimited { .. } | Failure::StepLimited { .. } => ErrorCode::RateLimited,
            Failure::SignedOut(_) => ErrorCode::SignedOut,
            Failure::BadInput(_) => ErrorCode::BadInput,
        };
        Self::new(code, failure)
    }
}

impl From<tokio::task::JoinError> for Error {
    /// A panic's own message is left out, because it can quote a post.
    fn from(_: tokio::task::JoinError) -> Self {
        crate::background::panicked()
    }
}
