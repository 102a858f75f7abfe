//! Answering a complaint.
