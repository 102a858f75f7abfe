//! Tests on other people's recordings and data, which live in `../shared`.

mod recordings;
mod waves;
