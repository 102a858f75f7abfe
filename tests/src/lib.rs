//! What the test suites share: stand-in servers, and a desk in a temporary folder.

pub mod bench;
pub mod direct;
pub mod host;
pub mod program;
pub mod shape;
pub mod shared;
pub mod stand_in;
pub mod wave;
pub mod window;
