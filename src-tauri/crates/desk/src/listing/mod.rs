//! The queue as the window lists it: sorted and filtered, or a screenful at a time in Sweep.

mod hits;
mod list;
mod row;
mod sweep;
mod sweep_row;

pub use anteroom_store::listing::{Arrangement, CaseAge, CaseOrder};
pub use list::{ListQuery, Listing};
pub use row::ListedCase;
pub use sweep::{Shown, SweepDecision, SweepScreen};
pub use sweep_row::SweepRow;

use crate::api::calls;
use crate::learning::LookAlikeQuery;
use crate::{Decided, Target};

calls! {
    listing(query: ListQuery) -> Listing;
    listed_targets(query: ListQuery) -> Vec<Target>;
    remember_arrangement(arrangement: Arrangement) -> ();

    sweep(query: LookAlikeQuery) -> SweepScreen;
    check_sweep(shown: Vec<Shown>) -> Vec<Option<String>>;
    decide_sweep(decision: SweepDecision) -> Decided;
}
