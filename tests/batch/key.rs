use std::collections::HashSet;

use proptest::prelude::*;
use sandeq::batch::Key;
use sandeq::families::Family;

use crate::corpus::{near_misses, pair};
use crate::{common, meaning, tree};

#[test]
fn keys_never_change_within_a_version() {
    let terms = [
        "a",
        "OPP(a)",
        "OR(SAND(SAND(ftp, rsh), lobf), AND(ssh, rsa))",
    ];
    let keys = terms.map(|term| Key::of(&tree(term)).to_string());
    assert_eq!(
        keys,
        [
            "v1-a6eed4f51e60814f",
            "v1-3aeadb7880ba4508",
            "v1-7ecd59ed7c0762dd"
        ]
    );
}

#[test]
fn equivalent_pairs_of_every_family_share_a_key() {
    for family in Family::all() {
        let size = if *family.sizes().end() > 5000 {
            3000
        } else {
            8
        };
        for seed in 0..4 {
            let pair = family.pair(size, seed).unwrap();
            if pair.equivalent == Some(true) {
                assert_eq!(Key::of(&pair.left), Key::of(&pair.right), "{family} {seed}");
            }
        }
    }
}

#[test]
fn near_misses_of_one_tree_get_keys_of_their_own() {
    let original = pair("shuffled", 2000, 1).left;
    let misses = near_misses(&original, 300);
    let keys: HashSet<Key> = misses.iter().map(Key::of).collect();
    assert!(keys.len() >= 295, "{} keys", keys.len());
}

proptest! {
    #![proptest_config(common::seeded(300))]

    #[test]
    fn the_key_depends_on_the_attacks_alone(tree in common::trees()) {
        let canonical = sandeq::canonical(&tree).unwrap();
        prop_assert!(meaning(&tree) == meaning(&canonical));
        prop_assert_eq!(Key::of(&tree), Key::of(&canonical));
    }
}
