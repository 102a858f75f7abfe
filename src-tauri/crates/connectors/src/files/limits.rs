//! How large a file and its parts may be. Each limit is far above real use, and bounds a reader's memory.

pub const FILE: u64 = 4 << 30;
/// A policy or a phrase list, which is read whole.
pub const TEXT_FILE: u64 = 8 << 20;
/// A line, or a row that spans several. The largest post fits even with every character escaped.
pub const LINE: usize = 8 << 20;
pub const POST: usize = 1 << 20;
pub const ID: usize = 2 << 10;
/// As many as a spreadsheet has.
pub const COLUMNS: usize = 16_384;
/// The fields of one record, or the items of one list in it.
pub const ITEMS: usize = 10_000;
/// Replies inside replies, or lists inside lists, on the way to a record.
pub const NESTING: usize = 200;
/// A data frame saved column by column is read at one place for each.
pub const FRAME_COLUMNS: usize = 200;
pub const LINES_ABOVE_HEADER: u64 = 50;

/// Refuses `what` if it has more than `limit` bytes, which must be a whole number of KiB.
pub fn check(what: &str, bytes: usize, limit: usize) -> Result<(), String> {
    if bytes > limit { Err(exceeded(what, limit as u64)) } else { Ok(()) }
}

pub fn exceeded(what: &str, limit: u64) -> String {
    let (shift, unit) = match limit.ilog2() {
        30.. => (30, "GiB"),
        20.. => (20, "MiB"),
        _ => (10, "KiB"),
    };
    format!("{what} is larger than the limit of {} {unit}", limit >> shift)
}
