//! The ways of writing a gate beside a label, and what only resembles them.

use super::marker;
use crate::tree::Gate;

const BRACKETS: [(char, char); 6] = [
    ('[', ']'),
    ('(', ')'),
    ('<', '>'),
    ('{', '}'),
    ('（', '）'),
    ('【', '】'),
];
const CONJUNCTION_SIGNS: [char; 3] = ['&', '∧', '→'];
const DASHES: [char; 4] = ['-', '–', '—', ','];

/// Words that make another gate of the `AND` or `OR` beside them.
const QUALIFIERS: [&str; 7] = [
    "sequential",
    "seq",
    "s",
    "ordered",
    "priority",
    "exclusive",
    "then",
];

/// Words for a gate other than OR, with a space on each side.
const GATE_PHRASES: [&str; 10] = [
    " all of ",
    " all required ",
    " all needed ",
    " both ",
    " in order ",
    " in this order ",
    " sequence ",
    " ordered ",
    " sequential ",
    " conjunctive ",
];

const DEFENCES: [&str; 5] = [
    "counter",
    "countermeasure",
    "defence",
    "defense",
    "mitigation",
];

/// Gates of other formalisms, which must not pass for part of a label.
const OTHER_GATES: [&str; 11] = [
    "XOR", "NOR", "NOT", "NAND", "PAND", "POR", "SOR", "SEQ", "VOT", "KOFN", "FDEP",
];

/// What a line says about how its children combine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Mark {
    Gate(Gate),
    /// A `.ctrees` reference to a tree that is kept elsewhere.
    Join,
    /// Something that stands where a gate would. On a leaf it is just text.
    Unknown(String),
}

/// Space, and Markdown's emphasis and escapes.
fn is_filler(character: char) -> bool {
    character.is_whitespace() || matches!(character, '*' | '`' | '_' | '\\')
}

/// `[OR] label`, `(AND) label` or `SAND: label`.
pub(super) fn split_leading_mark(text: &str) -> Option<(Gate, &str)> {
    let text = text.trim_start_matches(is_filler);
    let bracket = BRACKETS.iter().find(|pair| text.starts_with(pair.0));
    let inside = bracket.map_or(text, |pair| text[pair.0.len_utf8()..].trim_start());
    let rest = inside.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let gate = Gate::from_name(&inside[..inside.len() - rest.len()])?;
    let rest = rest
        .trim_start_matches(is_filler)
        .strip_prefix(bracket.map_or(':', |pair| pair.1))?;
    Some((gate, rest.trim_start_matches(['*', '`', ':']).trim_start()))
}

/// The text before a last word in brackets or after a colon, and that word.
fn split_last_word(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_end_matches(|c| is_filler(c) || c == ':');
    let (label, word) = match BRACKETS.iter().find(|pair| text.ends_with(pair.1)) {
        Some(pair) => text.strip_suffix(pair.1)?.rsplit_once(pair.0)?,
        None => text.rsplit_once(':')?,
    };
    // Marks that open after a space belong to the word.
    let unmarked = label.trim_end_matches(['*', '`', '_', '\\']);
    let label = if unmarked.ends_with(' ') {
        unmarked
    } else {
        label
    };
    Some((label, word.trim_matches(is_filler)))
}

/// `label [OR]`, `label (AND)`, `label : SAND` or `label : JOIN`.
pub(super) fn split_trailing_mark(text: &str) -> Option<(&str, Mark)> {
    let (label, word) = split_last_word(text)?;
    let is_join = word.eq_ignore_ascii_case("JOIN") && text[label.len()..].starts_with(':');
    let name = match word.split_once([' ', '-']) {
        Some((name, noun)) if is_among(noun, &["gate", "node"]) => name,
        _ => word,
    };
    let mark = Gate::from_name(name).map(Mark::Gate);
    Some((label, mark.or(is_join.then_some(Mark::Join))?))
}

/// A word that stands where a gate would, but is none of ours.
pub(super) fn unknown_mark(text: &str) -> Option<&str> {
    let is_other_gate = |word: &&str| {
        let is_count = |part: &str| part.trim_matches([' ', '-']).parse::<u8>().is_ok();
        let is_vote = |(some, all)| is_count(some) && is_count(all);
        OTHER_GATES
            .iter()
            .any(|gate| gate.eq_ignore_ascii_case(word))
            || word.split_once("of").is_some_and(is_vote)
    };
    let is_one_word = |word: &&str| !word.is_empty() && !word.contains(char::is_whitespace);
    let is_in_capitals = |word: &&str| word.bytes().all(|byte| byte.is_ascii_uppercase());
    let field = text
        .rsplit_once(';')
        .map(|split| split.1.trim())
        .filter(is_one_word);
    let after_colon = text
        .rsplit_once(" : ")
        .map(|split| split.1.trim())
        .filter(is_in_capitals);
    let last = split_last_word(text)
        .map(|split| split.1)
        .filter(is_other_gate);
    let first = text
        .trim_start_matches(['[', '('])
        .split_once([']', ')', ':']);
    field
        .or(after_colon)
        .or(last)
        .or(first.map(|split| split.0).filter(is_other_gate))
}

/// `label<TAB>AND` or `AND<TAB>label`, as two columns of a sheet are pasted.
pub(super) fn split_gate_cell(text: &str) -> Option<(&str, Mark)> {
    let (first, second) = text.trim().split_once('\t')?;
    let gate = |cell: &str| Gate::from_name(cell.trim()).map(Mark::Gate);
    let last = gate(second).map(|mark| (first, mark));
    last.or_else(|| Some((second, gate(first)?)))
}

/// A gate without brackets, and the rest of the label. It may be in any case if
/// it is all there is or a dash sets it off, and else is in capitals at either end.
pub(super) fn split_bare_gate(label: &str) -> Option<(&str, Mark)> {
    let in_capitals = |word: &str| Gate::from_name(word).filter(|gate| gate.name() == word);
    if let Some(gate) = Gate::from_name(label) {
        return Some(("", Mark::Gate(gate)));
    }
    let last = label.rsplit_once(' ').and_then(|(rest, word)| {
        let set_off = Gate::from_name(word).filter(|_| rest.ends_with(DASHES));
        Some((
            set_off.or(in_capitals(word))?,
            rest,
            words(rest).next_back(),
        ))
    });
    let first = label.split_once(' ').and_then(|(word, rest)| {
        let gate = in_capitals(word)?;
        // `OR 1. label` is the first child, and the gate its parent's.
        (!marker::could_start(rest.trim_start_matches(DASHES).trim_start()))
            .then(|| (gate, rest, words(rest).next()))
    });
    let (gate, rest, neighbour) = last.or(first)?;
    let is_qualified = neighbour.is_some_and(|word| is_among(word, &QUALIFIERS));
    let is_contradicted = words(rest).filter_map(in_capitals).any(|it| it != gate);
    let rest = rest.trim_matches(|c| c == ' ' || DASHES.contains(&c));
    (!is_qualified && !is_contradicted).then_some((rest, Mark::Gate(gate)))
}

/// Whether the label of a line without a gate seems to give one all the same,
/// so that taking it for OR would be rash.
pub(super) fn hints_at_gate(label: &str) -> bool {
    // Perhaps a gate misspelt. Round brackets more often hold an abbreviation.
    let is_tagged = label.ends_with(']')
        && split_last_word(label)
            .is_some_and(|(_, word)| word.bytes().all(|byte| byte.is_ascii_uppercase()));
    let is_bracketed = |part: &str| {
        words(part)
            .next()
            .is_some_and(|word| is_among(word, &["and", "sand", "all"]))
            || part.starts_with(CONJUNCTION_SIGNS)
    };
    let spaced = format!(" {} ", Vec::from_iter(words(label)).join(" ")).to_lowercase();
    let spaced = spaced.replace(" in order to ", " ");
    words(label).any(|word| matches!(word, "AND" | "SAND" | "OR"))
        || is_joined(label)
        || is_tagged
        || label.starts_with(CONJUNCTION_SIGNS)
        || label.ends_with(CONJUNCTION_SIGNS)
        || label.split(['(', '[', '{']).skip(1).any(is_bracketed)
        || GATE_PHRASES.iter().any(|phrase| spaced.contains(phrase))
}

/// Whether the label starts or ends in a word that joins it to its sibling.
pub(super) fn is_joined(label: &str) -> bool {
    let ends = [words(label).next(), words(label).next_back()];
    let mut ends = ends.into_iter().flatten();
    ends.any(|word| is_among(word, &["and", "sand", "then"]))
}

/// Whether the label calls itself a defence, as `Mitigation: alarm` does.
pub(super) fn names_defence(label: &str) -> bool {
    let first = label.split_once([':', ']', ')']).map(|split| split.0);
    let last = split_last_word(label).map(|split| split.1);
    let mut tags = [first, last].into_iter().flatten();
    tags.any(|tag| is_among(tag.trim_matches(|c: char| !c.is_alphabetic()), &DEFENCES))
}

fn words(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
}

fn is_among(word: &str, words: &[&str]) -> bool {
    words.iter().any(|known| known.eq_ignore_ascii_case(word))
}
