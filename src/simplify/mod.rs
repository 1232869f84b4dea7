//! The `simplify` module.
