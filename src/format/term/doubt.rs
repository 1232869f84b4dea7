//! Unquoted labels that are more likely a slip than a name.

use super::Head;

/// Quotes that do not quote, each with what may close it.
const FALSE_QUOTES: [(char, &[char]); 5] = [
    ('\'', &['\'', '’']),
    ('‘', &['\'', '’']),
    ('“', &['"', '”']),
    ('„', &['"', '”', '“']),
    ('«', &['»']),
];

pub(super) enum Doubt {
    Warning(&'static str),
    Error(&'static str),
}

/// What is wrong with writing `label` without quotes, if anything.
pub(super) fn doubt(label: &str) -> Option<Doubt> {
    if let Some((open, closers)) = FALSE_QUOTES.iter().find(|pair| label.starts_with(pair.0)) {
        let rest = &label[open.len_utf8()..];
        if !rest.contains(*closers) {
            return Some(Doubt::Error(
                "only straight double quotes can enclose a label",
            ));
        }
        if rest.ends_with(*closers) {
            let message = "only straight double quotes enclose a label; others are part of it";
            return Some(Doubt::Warning(message));
        }
    }
    let after_quote = label.rsplit_once(" \"").or(label.rsplit_once(" “"));
    if after_quote.is_some_and(|(_, rest)| !rest.contains(['"', '”'])) {
        let message = "a quote opens inside a label, and a comma ends the label all the same; \
                       to keep the comma, put the whole label in double quotes";
        return Some(Doubt::Warning(message));
    }
    let rest = label.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let is_gate = matches!(
        Head::from_name(&label[..label.len() - rest.len()]),
        Some(Head::Gate(_, None))
    );
    if is_gate && rest.trim_start().starts_with(['[', '{', '（']) {
        let message =
            "a gate takes plain round brackets; if this is a label, put it in double quotes";
        return Some(Doubt::Error(message));
    }
    let is_list = label.contains([';', '；', '，', '、']);
    let is_formula = label
        .split(' ')
        .any(|word| matches!(word, "OR" | "AND" | "SAND"));
    (is_list || (is_formula && label.contains(' '))).then_some(Doubt::Warning(
        "a label that looks like a list or a formula is read as one action; \
         separate children with `,`, or put the label in double quotes",
    ))
}
