//! Measurements, for a release build and a large community.

pub mod learning;
pub mod slider;
