//! The JSON reader.

use super::document::Document;
use super::error::{ReadError, ReadErrorKind};

pub(super) fn read(_: &str, _: usize) -> Result<Document, ReadError> {
    Err(ReadError::new(
        ReadErrorKind::Unrecognised,
        "JSON input is not supported",
    ))
}
