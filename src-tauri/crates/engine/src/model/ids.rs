//! Ids. Text ids come from a platform and are unique within one community; numbers are Anteroom's own.

use serde::{Deserialize, Serialize};
use std::fmt;
use ts_rs::TS;

macro_rules! id {
    ($($name:ident),* : $inner:ty $(, $extra:ident)?) => { id!(@each [$($extra)?] $inner; $($name)*); };
    (@each [$($extra:ident)?] $inner:ty;) => {};
    (@each [$($extra:ident)?] $inner:ty; $name:ident $($rest:ident)*) => {
        #[derive(Debug, Clone, $($extra,)? Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(Serialize, Deserialize, TS)]
        pub struct $name(pub $inner);

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }

        impl<T: Into<$inner>> From<T> for $name {
            fn from(id: T) -> Self {
                Self(id.into())
            }
        }

        id!(@each [$($extra)?] $inner; $($rest)*);
    };
}

id!(AccountId, PostId, ThreadId, ReportId, AppealId: String);
id!(CommunityId, DecisionId, StepId: i64, Copy);
