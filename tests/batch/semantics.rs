use sandeq::semantics::{AttackSet, Overlap};

use crate::{common, meaning, tree};

fn attacks(term: &str) -> AttackSet {
    meaning(&tree(term))
}

fn gate(name: &str, children: impl Iterator<Item = String>) -> String {
    format!("{name}({})", children.collect::<Vec<_>>().join(", "))
}

#[test]
fn the_running_example_has_two_attacks() {
    let set = attacks("OR(SAND(SAND(ftp, rsh), lobf), AND(ssh, rsa))");
    assert_eq!(set.len(), 2);
    assert!(set.contains(&tree("SAND(ftp, rsh, lobf)")));
    assert!(set.contains(&tree("AND(rsa, ssh)")));
    assert!(!set.contains(&tree("SAND(ssh, rsa)")));
    assert!(!set.contains(&tree("ssh")));
    assert!(!set.contains(&tree("OR(AND(rsa, ssh), ftp)")));
}

#[test]
fn the_axioms_hold() {
    for (left, right) in [
        ("OR(a, b, c)", "OR(c, a, b)"),
        ("AND(SAND(a, b), SAND(c, d))", "AND(SAND(c, d), SAND(a, b))"),
        ("OR(a, OR(b, c))", "OR(a, b, c)"),
        ("AND(a, AND(b, c))", "AND(a, b, c)"),
        ("SAND(a, SAND(b, c), d)", "SAND(a, b, c, d)"),
        ("OR(AND(SAND(a)))", "a"),
        ("AND(a, OR(b, c))", "OR(AND(a, b), AND(a, c))"),
        ("SAND(a, OR(b, c), d)", "OR(SAND(a, b, d), SAND(a, c, d))"),
        ("OR(a, a, b)", "OR(a, b)"),
    ] {
        assert_eq!(attacks(left), attacks(right), "{left} = {right}");
    }
}

#[test]
fn the_non_laws_fail() {
    for (left, right) in crate::common::NON_LAWS {
        assert_ne!(attacks(left), attacks(right), "{left} = {right}");
    }
}

#[test]
fn equal_parallel_parts_are_never_permuted() {
    for part in ["a", "SAND(a, AND(SAND(a, a), SAND(a, a)), a)"] {
        let parts = || std::iter::repeat_n(part.to_owned(), 200);
        let odd = |term: &str| std::iter::once(term.to_owned());
        let first = attacks(&gate("AND", odd("SAND(a, b)").chain(parts())));
        assert!(first == attacks(&gate("AND", parts().chain(odd("SAND(a, b)")))));
        assert!(first != attacks(&gate("AND", parts().chain(odd("SAND(b, a)")))));
    }
}

#[test]
fn duplicates_are_dropped_along_the_way() {
    let binomial = gate("AND", (0..64).map(|_| "OR(a, b)".to_owned()));
    assert_eq!(attacks(&binomial).len(), 65);
}

#[test]
fn too_many_attacks_and_too_long_ones_are_refused() {
    let many = gate("AND", (0..64).map(|i| format!("OR(a{i}, b{i})")));
    let long = gate("SAND", (0..10_000).map(|_| "a".to_owned()));
    assert!(AttackSet::of(&tree(&many)).is_err());
    assert!(AttackSet::of(&tree(&long)).is_err());
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs SANDEQ_TEST_DATA")]
fn counts_match_a_separate_implementation() {
    let text = std::fs::read_to_string(common::test_data("small-pairs.jsonl")).unwrap();
    assert_eq!(text.lines().count(), 5000);
    for line in text.lines() {
        let pair: serde_json::Value = serde_json::from_str(line).unwrap();
        let side = |name: &str| attacks(pair[name].as_str().unwrap());
        let count = |name: &str| pair[name].as_u64().unwrap() as usize;
        let expected = Overlap {
            only_left: count("only_left"),
            both: count("both"),
            only_right: count("only_right"),
        };
        assert_eq!(side("left").overlap(&side("right")), expected, "{line}");
    }
}
