//! What Anteroom will and will not do in a community.

use crate::api::calls;

calls! {}
