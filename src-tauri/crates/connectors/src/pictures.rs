//! Fetches a picture, without a token.
