//! Against a real GoToSocial.
