//! What every connector keeps track of during a pull, whatever its platform.

mod cached;
mod mishaps;

pub(crate) use cached::Cached;
pub(crate) use mishaps::{Borne, Mishaps};
