//! The things a community is made of, as a server or a file last described them.

mod account;
mod background;
mod details;
mod dismissals;
mod dossier;
mod edits;
mod filing;
mod ids;
mod post;
mod profile;
mod report;
mod servers;
mod signs;
mod versions;

pub use account::{Account, Approval, Followers, Marks, Sanction, SanctionKind, SignUp};
pub use background::Background;
pub use details::{Attachment, AttachmentKind, LinkCard, PostDetails, QuotedPost};
pub use dossier::{Batch, Dossier, Record, SetAside};
pub use filing::{Filing, HouseRule};
pub use ids::{AccountId, AppealId, CommunityId, DecisionId, PostId, ReportId, StepId, ThreadId};
pub use post::{Format, Label, Media, Notice, Post, PostKind, Presence, Ruling, Thread};
pub use profile::{Profile, ProfileField};
pub use report::{Appeal, AppealState, Claim, Report};
pub use servers::{Domain, Follows, ServerBlock, Severity};
pub use signs::{AccountSign, PostSign, ReportSign};
pub use versions::Version;

pub type Time = chrono::DateTime<chrono::Utc>;

/// What a connector needs to find an item again, such as a queue item's number, and the record's signs.
/// Fresh entries are laid over stored ones, and an empty value removes its entry.
pub type Handles = std::collections::BTreeMap<String, String>;

fn merge_handles(stored: &Handles, fresh: Handles) -> Handles {
    let mut merged = stored.clone();
    merged.extend(fresh);
    merged.retain(|_, value| !value.is_empty());
    merged
}

/// Most fields of most records are at their default, and a million rows should not spell them out.
pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
