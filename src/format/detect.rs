//! Telling the format from the content.

use super::{Format, ReadError};

pub(super) fn detect(text: &str) -> Result<Format, ReadError> {
    Ok(if text.trim_start().starts_with('<') {
        Format::Adtool
    } else {
        Format::Term
    })
}

pub(super) fn is_lone_label(label: &str) -> bool {
    label.chars().all(|c| c.is_alphanumeric() || c == ' ')
}
