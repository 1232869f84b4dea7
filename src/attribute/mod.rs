//! The `attribute` module.
