//! What a moderator reads, and the practice communities that they first read it in.

mod introduction;
mod practice;
mod sentences;
