//! The ADTool reader.

use super::document::Document;
use super::error::{ReadError, ReadErrorKind, Warnings};

pub(super) fn read(_: &str, _: usize, _: &mut Warnings) -> Result<Document, ReadError> {
    Err(ReadError::new(
        ReadErrorKind::Unrecognised,
        "ADTool input is not supported",
    ))
}
