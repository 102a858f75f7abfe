//! Files in and out: check one, look at one before importing it, import, export.

mod check;
mod export;
mod import;
mod survey;

pub use check::{Checked, CheckedAccount, CheckedPost, CheckedWave, check};
pub use import::{ImportRequest, Imported};
pub use survey::{FilePreview, OfferedPolicy};
