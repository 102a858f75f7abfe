//! The queue, sorted and filtered.

use crate::api::calls;

calls! {}
