//! The `batch` module.
