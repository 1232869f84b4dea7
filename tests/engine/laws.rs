//! The axioms hold, the non-laws do not, and the rewrites match the schemes.

use proptest::prelude::*;
use proptest::strategy::Strategy as _;
use sandeq::rules::{Arity, Instance, RuleSet};
use sandeq::{BigUint, Gate, Stage, Strategy, Tree, canonical, equivalent};

use crate::common::{NON_LAWS, seeded, trees};
use crate::support::{COMPLETE, attacks, checker, fold, is_right, is_small, substitute, tree};

fn instances(arity: usize) -> Vec<(String, Instance)> {
    let axioms = RuleSet::axioms();
    let unrolled = axioms.schemes().iter().flat_map(|scheme| {
        let instances = scheme.instances(Arity::new(arity).unwrap());
        instances
            .into_iter()
            .map(|instance| (scheme.name().to_owned(), instance))
    });
    unrolled.collect()
}

/// The measure by which R_SP terminates.
fn norm(tree: &Tree) -> BigUint {
    fold(
        tree,
        |_| BigUint::from(1_u8),
        |gate, norms| match gate {
            Gate::Or => norms.into_iter().sum::<BigUint>() + 2_u8,
            _ => norms.into_iter().product::<BigUint>() * 2_u8,
        },
    )
}

#[test]
fn the_running_example_has_two_attacks() {
    let example = tree("OR(SAND(SAND(ftp, rsh), lobf), AND(ssh, rsa))");
    assert_eq!(
        canonical(&example).unwrap().to_string(),
        "OR(AND(rsa, ssh), SAND(ftp, rsh, lobf))"
    );
    assert_eq!(
        equivalent(&example, &tree("OR(SAND(ftp, rsh, lobf), AND(ssh, rsa))")),
        Ok(true)
    );
}

#[test]
fn non_laws_are_refuted_with_real_witnesses() {
    for (left, right) in NON_LAWS.map(|(left, right)| (tree(left), tree(right))) {
        for strategy in COMPLETE.into_iter().chain([Strategy::Restriction]) {
            let verdict = checker(strategy).check(&left, &right);
            assert_eq!(
                verdict.is_equivalent(),
                Some(false),
                "{strategy}: {left} = {right}"
            );
            assert!(is_right(&verdict, &attacks(&left), &attacks(&right)));
        }
    }
}

#[test]
fn each_n_ary_rewrite_covers_the_unrolled_instances_of_its_scheme() {
    for (name, Instance { left, right, .. }) in instances(5) {
        let verdict = checker(Strategy::Oriented).check(&left, &right);
        let distributes = name.starts_with("E10") && left.leaf_count() < right.leaf_count();
        let expected = if distributes {
            Stage::Oriented
        } else {
            Stage::Insertion
        };
        assert_eq!(
            verdict.is_equivalent(),
            Some(true),
            "{name}: {left} = {right}"
        );
        assert_eq!(
            verdict.decided_by(),
            Some(expected),
            "{name}: {left} = {right}"
        );
        assert_eq!(
            attacks(&canonical(&left).unwrap()),
            attacks(&right),
            "{name}: {left}"
        );
    }
}

/// An instance at arity 4, with small trees for its variables.
fn ground_instances() -> impl proptest::strategy::Strategy<Value = (String, Tree, Tree)> {
    let values = prop::collection::vec(
        trees().prop_filter("large", |tree| tree.leaf_count() <= 4),
        5,
    );
    (prop::sample::select(instances(4)), values).prop_map(|((name, instance), values)| {
        let value = |label: &str| {
            values[instance.left.action_id(label.into()).unwrap().index() % values.len()].clone()
        };
        (
            name,
            substitute(&instance.left, value),
            substitute(&instance.right, value),
        )
    })
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn every_rule_instance_is_sound((name, left, right) in ground_instances()) {
        prop_assume!(is_small(&left));
        prop_assert_eq!(attacks(&left), attacks(&right), "{}", name);
    }

    #[test]
    fn every_r_sp_step_lowers_the_norm((name, left, right) in ground_instances()) {
        match name.as_str() {
            "E1" | "E2" => prop_assert_eq!(norm(&left), norm(&right)),
            _ => prop_assert!(norm(&right) < norm(&left), "{}: {} => {}", name, left, right),
        }
    }

    #[test]
    fn normalising_lowers_the_norm_unless_it_only_reorders(tree in trees()) {
        let normal = canonical(&tree).unwrap();
        prop_assert!(norm(&normal) < norm(&tree) || (norm(&normal), normal.node_count()) == (norm(&tree), tree.node_count()));
    }
}
