//! The `families` module.
