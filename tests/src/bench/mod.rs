//! Measurements, for a release build and a large community.

pub mod slider;
