//! Tests on other people's recordings and data, which live in `../shared`.

mod cases;
mod comments;
mod files;
mod learning;
mod recordings;
mod waves;
