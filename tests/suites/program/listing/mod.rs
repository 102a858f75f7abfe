//! The queue, sorted and filtered.
