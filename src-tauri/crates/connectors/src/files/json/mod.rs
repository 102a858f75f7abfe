//! JSON of any layout as a stream of records: one a line, in a list, or in a list inside an object.

mod flattened;
mod items;
mod scanner;
mod shape;

pub use flattened::Flattened;
pub use items::Items;
pub use shape::{Holds, Shape};
