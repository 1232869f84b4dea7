//! Trees and attacks as SVG and DOT.

use proptest::prelude::*;
use sandeq::draw::{Direction, DrawError, attacks_dot, attacks_svg, tree_dot, tree_svg};
use sandeq::format::Document;
use sandeq::{Gate, Tree};

use crate::common::seeded;
use crate::svg::{Element, assert_tidy, elements};
use crate::{deep_tree, document, tree};

fn drawn(text: &str, direction: Direction) -> Vec<Element> {
    elements(&tree_svg(&document(text), direction))
}

fn texts(elements: &[Element]) -> Vec<&str> {
    elements
        .iter()
        .filter(|it| it.name == "text")
        .map(|it| &*it.text)
        .collect()
}

#[test]
fn and_has_an_arc_and_sand_an_arrow_towards_its_last_child() {
    let marks = |term, direction| -> Vec<Vec<(f64, f64)>> {
        let elements = drawn(term, direction);
        let marks = elements
            .iter()
            .filter(|it| it.name == "path" && !it.has_class("line"));
        marks.map(Element::points).collect()
    };
    let counts = ["OR(a, b)", "AND(a)", "cp(a, d)", "AND(a, b)", "SAND(a, b)"];
    assert_eq!(
        counts.map(|term| marks(term, Direction::Down).len()),
        [0, 0, 0, 1, 2]
    );

    let (down, right) = (
        marks("SAND(a, b)", Direction::Down),
        marks("SAND(a, b)", Direction::Right),
    );
    assert!(down[0][0].0 < down[1][0].0, "the arrow points right");
    assert!(right[0][0].1 < right[1][0].1, "the arrow points down");
}

#[test]
fn only_a_countermeasure_hangs_on_a_dashed_line() {
    let elements = drawn("cp(op(a, b), co(oo(d, e), c))", Direction::Down);
    let lines = elements.iter().filter(|it| it.has_class("line"));
    let dashed = lines.map(|line| !line.get("stroke-dasharray").is_empty());
    assert_eq!(
        Vec::from_iter(dashed),
        [false, false, true, false, false, true]
    );
}

#[test]
fn labels_stay_text() {
    let label = "</text><script>&amp; \"x\\N\" ]]>";
    let leaf = Tree::leaf(label).unwrap();
    let document = Document::from(&leaf);
    let attacks = std::slice::from_ref(&leaf);
    for svg in [
        tree_svg(&document, Direction::Auto),
        attacks_svg(attacks).unwrap(),
    ] {
        assert_eq!(
            texts(&elements(&svg)).concat().replace(' ', ""),
            label.replace(' ', "")
        );
    }
    for dot in [
        tree_dot(&document, Direction::Auto),
        attacks_dot(attacks).unwrap(),
    ] {
        assert!(
            dot.contains("&amp;amp;") && dot.contains(r#"\"x\\N\""#),
            "{dot}"
        );
    }
    let bell = Document::from(&Tree::leaf("a\u{7}").unwrap());
    assert_eq!(
        texts(&elements(&tree_svg(&bell, Direction::Auto))),
        ["a\\u{7}"]
    );
}

#[test]
fn a_long_label_wraps_and_loses_nothing() {
    let label = "persuade the night porter to leave the loading bay unlocked";
    let elements = drawn(&format!("OR({label})"), Direction::Down);
    let lines = &texts(&elements)[1..];
    assert!(lines.len() >= 3);
    assert_eq!(lines.join(" "), label);
}

#[test]
fn a_tree_too_wide_for_a_screen_is_turned() {
    let wide = document(&format!("OR({})", ["some action"; 30].join(", ")));
    assert_eq!(
        tree_svg(&wide, Direction::Auto),
        tree_svg(&wide, Direction::Right)
    );
    assert_ne!(
        tree_svg(&wide, Direction::Auto),
        tree_svg(&wide, Direction::Down)
    );
}

#[test]
fn an_attack_is_drawn_as_its_graph() {
    let attack = [tree(
        "SAND(AND(a, b, b), c, AND(SAND(d, AND(e, f)), OPP(g)))",
    )];
    let elements = elements(&attacks_svg(&attack).unwrap());
    assert_eq!(texts(&elements), ["a", "b", "b", "c", "d", "e", "f", "¬g"]);
    assert_eq!(elements.iter().filter(|it| it.name == "circle").count(), 5);

    let dot = attacks_dot(&attack).unwrap().replace("a1v", "");
    let edges = dot
        .lines()
        .filter_map(|line| line.trim().split_once(" [label="));
    let edges = Vec::from_iter(edges.map(|(ends, _)| ends)).join(", ");
    assert_eq!(
        edges,
        "0 -> 2, 0 -> 2, 0 -> 2, 2 -> 3, 3 -> 4, 4 -> 1, 4 -> 1, 3 -> 1"
    );
    assert_eq!(dot.matches("dashed").count(), 1);
    assert_eq!(
        attacks_svg(&[tree("OR(a, b)")]),
        Err(DrawError::NotAnAttack)
    );
}

#[test]
fn depth_is_no_obstacle() {
    let deep = deep_tree(100_000, &[Gate::And, Gate::Sand]);
    assert_eq!(
        tree_svg(&Document::from(&deep), Direction::Down)
            .matches(">a<")
            .count(),
        100_001
    );
    assert_eq!(
        attacks_svg(&[deep]).unwrap().matches(">a<").count(),
        100_001
    );
}

fn wordy_trees() -> impl Strategy<Value = Tree> {
    let leaf = "[a-zW]{1,12}( [a-z]{1,9}){0,9}".prop_map(|label| Tree::leaf(&*label).unwrap());
    leaf.prop_recursive(5, 60, 4, |child| {
        (
            prop::sample::select(&Gate::ALL[..]),
            prop::collection::vec(child, 1..=5),
        )
            .prop_map(|(gate, children)| Tree::gate(gate, children).unwrap())
    })
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn nothing_overlaps_or_is_cut_off(tree in wordy_trees()) {
        for direction in [Direction::Down, Direction::Right] {
            assert_tidy(&tree_svg(&Document::from(&tree), direction));
        }
    }
}
