//! One decision that answers a complaint.

use crate::api::calls;

calls! {}
