//! The canonical form.

use proptest::prelude::*;
use sandeq::{Gate, Op, Tree, canonical};

use crate::common::{seeded, trees};
use crate::support::{attacks, equivalent_pairs, is_small};

fn is_in_grammar_n(tree: &Tree) -> bool {
    let is_well_formed = |node| {
        let children = tree.children(node);
        let may_be_child = |&child| ![tree.op(node), Op::Gate(Gate::Or)].contains(&tree.op(child));
        children.len() != 1 && children.iter().all(may_be_child)
    };
    let alternatives = if tree.op(tree.root()) == Op::Gate(Gate::Or) {
        tree.children(tree.root()).len()
    } else {
        1
    };
    tree.nodes().all(is_well_formed) && alternatives == attacks(tree).len()
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn it_is_in_grammar_n_keeps_the_meaning_and_is_idempotent(tree in trees().prop_filter("large", is_small)) {
        let normal = canonical(&tree).unwrap();
        prop_assert!(is_in_grammar_n(&normal), "{}", normal);
        prop_assert_eq!(attacks(&normal), attacks(&tree));
        prop_assert_eq!(&canonical(&normal).unwrap(), &normal);
        prop_assert_eq!(normal.to_string().parse::<Tree>().unwrap(), normal);
    }

    #[test]
    fn equivalent_trees_print_the_same_on_any_thread((left, right) in equivalent_pairs()) {
        let elsewhere = std::thread::spawn(move || canonical(&right).unwrap().to_string());
        prop_assert_eq!(canonical(&left).unwrap().to_string(), elsewhere.join().unwrap());
    }
}
