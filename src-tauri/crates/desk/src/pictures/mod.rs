//! Fetching and keeping pictures.

use crate::api::calls;

calls! {}
