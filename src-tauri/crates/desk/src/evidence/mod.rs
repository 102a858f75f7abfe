//! Everything that is known of a case, beyond what its view holds.

use crate::api::calls;

calls! {}
