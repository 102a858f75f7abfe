//! A desk in a temporary folder, with a clock that the test moves.
