//! The outline reader.

use super::document::Document;
use super::error::{ReadError, ReadErrorKind, Warnings};

pub(super) fn read(_: &str, _: bool, _: usize, _: &mut Warnings) -> Result<Document, ReadError> {
    Err(ReadError::new(
        ReadErrorKind::Unrecognised,
        "outline input is not supported",
    ))
}
