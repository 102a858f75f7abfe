//! The score that is learnt from decisions.

use crate::api::calls;

calls! {}
