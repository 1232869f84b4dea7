//! The Galileo reader.

use super::document::Document;
use super::error::{ReadError, ReadErrorKind, Warnings};

pub(super) fn read(_: &str, _: usize, _: &mut Warnings) -> Result<Document, ReadError> {
    Err(ReadError::new(
        ReadErrorKind::Unrecognised,
        "Galileo input is not supported",
    ))
}
