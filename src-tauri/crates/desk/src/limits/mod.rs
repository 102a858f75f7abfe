//! Other servers, and limits on them.

use crate::api::calls;

calls! {}
