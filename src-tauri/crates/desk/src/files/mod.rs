//! Files in and out: check one, look at one before importing it, import, export.

mod batches;
mod check;
mod clashes;
mod export;
pub(crate) mod identity;
mod import;
mod recognition;
mod resemblance;
mod survey;

pub use check::{Checked, CheckedAccount, CheckedPost, CheckedWave, check, check_with};
pub(crate) use check::{judge, read_whole};
pub use import::{FileImport, ImportRequest, Imported};
pub use survey::{FilePreview, FileSurvey, OfferedPolicy};
