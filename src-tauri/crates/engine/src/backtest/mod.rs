//! What a policy would have done to a community's history.
