//! Sweep, and sorting the queue.
