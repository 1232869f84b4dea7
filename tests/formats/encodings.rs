//! The same tree, saved as people and Windows save it.

use sandeq::Tree;
use sandeq::format::{Format, ReadErrorKind, ReadOptions, read_tree};

use crate::invariants::{WRITTEN, written};
use crate::{document, tree};

const TERM: &str = "OR(\n  SAND(café visit, copy key),\n  AND(a, b)\n)\n";
const GALILEO: &str = "toplevel \"G\";\n\"G\" or \"S\" \"A\";\n\
                       \"S\" sand \"café visit\" \"copy key\";\n\"A\" and \"a\" \"b\";\n";

fn in_every_format() -> Vec<String> {
    let converted = WRITTEN.map(|format| written(&document(TERM), format).unwrap());
    [TERM.into(), GALILEO.into()]
        .into_iter()
        .chain(converted)
        .collect()
}

fn utf_16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

fn latin_1(text: &str) -> Vec<u8> {
    text.chars()
        .map(|character| u8::try_from(character).unwrap())
        .collect()
}

#[test]
fn clean_and_variant_files_give_one_tree_and_no_warning() {
    let expected: Tree = TERM.parse().unwrap();
    for text in in_every_format() {
        let marked = format!("\u{feff}{text}");
        let respelt = [
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            text.replace('\n', "  \n\n"),
            text.replace('\t', "    "),
            text.replace('\t', "\u{a0}\u{a0}"),
            text.replace("copy key", "copy\u{a0} key"),
            text.replace('é', "e\u{301}"),
            text.replace("SAND", "Sand")
                .replace("OR", "or")
                .replace(" sand ", " SAND "),
            format!("\n\n{}", text.trim_end()),
            format!("{text}\u{1a}"),
            format!("\u{feff}{marked}"),
            marked.clone(),
        ];
        let recoded = [
            utf_16(&marked, u16::to_le_bytes),
            utf_16(&marked, u16::to_be_bytes),
            utf_16(&text, u16::to_le_bytes),
            utf_16(&text, u16::to_be_bytes),
            marked
                .chars()
                .flat_map(|c| u32::from(c).to_le_bytes())
                .collect(),
        ];
        for bytes in respelt.map(String::into_bytes).into_iter().chain(recoded) {
            let shown = String::from_utf8_lossy(&bytes);
            let parsed = read_tree(&bytes, &ReadOptions::default()).expect(&shown);
            assert_eq!(
                (&parsed.value, parsed.warnings),
                (&expected, vec![]),
                "{shown}"
            );
        }
    }
}

#[test]
fn a_legacy_code_page_is_a_guess_with_a_warning() {
    for text in in_every_format() {
        let parsed = read_tree(&latin_1(&text), &ReadOptions::default()).unwrap();
        assert_eq!(parsed.value, tree(TERM));
        assert!(parsed.warnings[0].message.contains("windows-1252"));
        assert_eq!(
            parsed.warnings[0].line,
            text.lines()
                .position(|line| line.contains('é'))
                .map(|at| at + 1)
        );
    }
}

#[test]
fn a_declared_or_chosen_code_page_is_no_guess() {
    let key = b"\xea\xeb\xfe\xf7";
    let start = b"<?xml version='1.0' encoding='windows-1251'?><adtree><node><label>";
    let xml = [&start[..], key, b"</label></node></adtree>"].concat();
    let chosen = ReadOptions::default().with_encoding("cp1251".parse().ok());
    for parsed in [
        read_tree(&xml, &ReadOptions::default()),
        read_tree(key, &chosen),
    ] {
        let parsed = parsed.unwrap();
        assert_eq!(
            (parsed.value.to_string(), parsed.warnings),
            ("ключ".into(), vec![])
        );
    }
}

#[test]
fn a_stale_declaration_does_not_garble_utf_8() {
    for (declared, warnings) in [("UTF-16", 0), ("ISO-8859-1", 1)] {
        let xml = format!(
            "<?xml version='1.0' encoding='{declared}'?><adtree><node><label>é</label></node></adtree>"
        );
        let parsed = read_tree(xml.as_bytes(), &ReadOptions::default()).unwrap();
        assert_eq!((parsed.value, parsed.warnings.len()), (tree("é"), warnings));
    }
}

#[test]
fn mixed_encodings_are_refused_at_the_place() {
    let bytes = ["OR(café,\n ".as_bytes(), &latin_1("café)")].concat();
    let error = read_tree(&bytes, &ReadOptions::default().with_format(Format::Term)).unwrap_err();
    assert_eq!(
        (error.kind(), error.line(), error.column()),
        (ReadErrorKind::Encoding, Some(2), Some(5))
    );
}
