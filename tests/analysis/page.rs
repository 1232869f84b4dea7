//! The page of `diff --html`.

use proptest::prelude::*;
use sandeq::draw::{DrawError, diff_page};
use sandeq::format::{Defences, Document};
use sandeq::{Checker, Diff, Gate, Op, Tree, equivalent};

use crate::common::{seeded, trees};
use crate::svg::elements;
use crate::{deep_tree, document, tree};

pub fn page_of(left: &Document, right: &Document) -> (Diff, String) {
    let [a, b] = [left, right].map(|document| document.to_tree(Defences::Keep));
    let diff = Checker::new().diff(&a, &b, 3).unwrap();
    let page = diff_page(("<old> & odd", left), ("new", right), Defences::Keep, &diff).unwrap();
    (diff, page)
}

/// For each action in the picture of the left tree, whether this example marks it.
pub fn marks(page: &str, example: usize) -> Vec<bool> {
    let picture = page.split(r#"<div class="picture">"#).nth(1).unwrap();
    let elements = elements(picture.split("</div>").next().unwrap());
    let actions = elements.iter().filter(|it| it.has_class("action"));
    actions
        .map(|it| it.has_class(&format!("m{example}")))
        .collect()
}

#[test]
fn the_page_stands_alone_and_keeps_names_as_text() {
    let (_, page) = page_of(&document(r#"OR(a, "<img src=x>", c)"#), &document("OR(a)"));
    assert!(page.contains("<h1>The left tree has every attack of the right, and more</h1>"));
    assert!(page.contains("only left</dt><dd>2<") && page.contains("both</dt><dd>1<"));
    assert!(page.contains("&lt;old&gt; &amp; odd"));
    for forbidden in ["<old>", "<img", "<script", "<link", "href", "url("] {
        assert!(!page.contains(forbidden), "{forbidden}");
    }
}

#[test]
fn an_example_is_marked_on_countermeasures_too() {
    let left = document("op(b, cp(a, co(d, b)))");
    let (diff, page) = page_of(&left, &document("op(b, cp(a, d))"));
    assert_eq!(diff.left_examples, [tree("AND(a, b)")]);
    assert_eq!(marks(&page, 0), [false, true, false, true]);
}

#[test]
fn a_page_that_could_not_be_right_or_read_is_refused() {
    let (small, large) = (
        document("OR(b)"),
        Document::from(&deep_tree(5000, &[Gate::Or])),
    );
    let diff = Checker::new().diff(&tree("a"), &tree("b"), 1).unwrap();
    let page = |left| diff_page(("l", left), ("r", &small), Defences::Keep, &diff);
    assert_eq!(page(&small), Err(DrawError::ForeignAttack));
    assert!(matches!(
        page(&large),
        Err(DrawError::TooLarge { nodes: 10_001, .. })
    ));
}

/// The attack that the marked leaves make, if they are one whole choice.
fn marked_attack(tree: &Tree, marks: &[bool]) -> Option<Tree> {
    let mut marks = marks.iter();
    let mut made: Vec<Option<Tree>> = Vec::new();
    for node in tree.nodes() {
        let children = tree.children(node);
        let used: Vec<Tree> = children
            .iter()
            .filter_map(|child| made[child.index()].take())
            .collect();
        made.push(match tree.op(node) {
            Op::Action(id) => marks.next()?.then(|| Tree::leaf(tree.action(id)).unwrap()),
            Op::Gate(_) if used.is_empty() => None,
            Op::Gate(gate) => {
                assert_eq!(
                    used.len(),
                    if gate == Gate::Or { 1 } else { children.len() }
                );
                Tree::gate(gate, used).ok()
            }
        });
    }
    made.pop()?
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_marked_leaves_make_exactly_the_example(left in trees(), right in trees()) {
        let (diff, page) = page_of(&Document::from(&left), &Document::from(&right));
        for (number, example) in diff.left_examples.iter().enumerate() {
            let marked = marked_attack(&left, &marks(&page, number)).unwrap();
            prop_assert!(equivalent(&marked, example).unwrap());
        }
    }
}
