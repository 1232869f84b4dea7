//! The `semantics` module.
