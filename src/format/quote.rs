//! Double-quoted labels, as terms and outlines spell them.

use std::borrow::Cow;

/// Whether a terminal would obey or hide `character` instead of showing it.
/// Joiners and direction marks are left alone: ordinary writing needs them.
pub(super) fn is_hidden(character: char) -> bool {
    character.is_control()
        || matches!(
            character,
            '\u{200b}' | '\u{2028}'..='\u{202e}' | '\u{2060}' | '\u{2066}'..='\u{2069}'
                | '\u{feff}' | '\u{fffe}' | '\u{ffff}'
        )
}

/// `text` in double quotes, with nothing in it that a terminal would obey.
pub(super) fn quoted(text: &str) -> String {
    let mut out = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' | '\n' | '\r' | '\t' => out.extend(character.escape_default()),
            _ if is_hidden(character) => out.extend(character.escape_unicode()),
            _ => out.push(character),
        }
    }
    out + "\""
}

/// A fault in a quoted label, and its offset from the opening quote.
#[derive(Debug)]
pub(super) struct QuoteError {
    pub(super) offset: usize,
    pub(super) message: &'static str,
}

/// Splits `text`, which starts with a double quote, into the quoted content
/// and whatever follows the closing quote.
pub(super) fn unquote(text: &str) -> Result<(Cow<'_, str>, &str), QuoteError> {
    let mut content = Cow::Borrowed("");
    let mut rest = &text[1..];
    loop {
        let stop = rest.find(['"', '\\']).ok_or(QuoteError {
            offset: 0,
            message: "this quote is never closed",
        })?;
        content += &rest[..stop];
        let after = &rest[stop + 1..];
        if rest[stop..].starts_with('"') {
            return Ok((content, after));
        }
        let (character, after) = unescape(after).ok_or(QuoteError {
            offset: text.len() - rest.len() + stop,
            message: r#"unknown escape; the escapes are \", \\, \n, \r, \t and \u{1b}"#,
        })?;
        content.to_mut().push(character);
        rest = after;
    }
}

/// Reads what follows a backslash.
fn unescape(text: &str) -> Option<(char, &str)> {
    let (letter, rest) = text.split_at_checked(1)?;
    let character = match letter {
        "\"" => '"',
        "\\" => '\\',
        "n" => '\n',
        "r" => '\r',
        "t" => '\t',
        "u" => {
            let (digits, rest) = match rest.strip_prefix('{') {
                Some(braced) => {
                    let length = braced.bytes().take(7).position(|byte| byte == b'}')?;
                    (&braced[..length], &braced[length + 1..])
                }
                None => rest.split_at_checked(4)?,
            };
            let code = u32::from_str_radix(digits, 16).ok()?;
            return Some((char::from_u32(code)?, rest));
        }
        _ => return None,
    };
    Some((character, rest))
}
