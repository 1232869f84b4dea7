//! Testing the axioms in built-in and in new domains.

use sandeq::attribute::*;
use sandeq::rules::Arity;
use sandeq::{Action, Gate};

use crate::{assert_warns, report, with_values};

fn broken<V>(check: &Compatibility<V>) -> Vec<&str> {
    check.violations.iter().map(|it| &*it.axiom).collect()
}

#[test]
fn only_the_two_domains_of_independent_events_break_axioms() {
    for &domain in Builtin::ALL {
        let check = domain.compatibility(Arity::default());
        let is_independent = matches!(domain, Builtin::Probability | Builtin::TimeDistribution);
        let expected: &[&str] = if is_independent {
            &["E10", "E10'", "E11"]
        } else {
            &[]
        };
        assert_eq!(broken(&check), expected, "{domain}");
        assert_eq!(
            check.coverage == Coverage::Exhaustive,
            domain == Builtin::Satisfiable
        );
    }
}

#[test]
fn a_violation_can_be_replayed() {
    let check = check_compatibility(&Probability, Arity::default());
    for it in &check.violations {
        let value_of =
            |variable: Action<'_>| it.values.iter().find(|v| v.0 == variable.label).unwrap().1;
        let sides = [&it.instance.left, &it.instance.right];
        assert_eq!(
            sides.map(|side| evaluate(&Probability, side, value_of).value),
            [it.left, it.right]
        );
        assert!((it.left - it.right).abs() > 0.01);
    }
    assert_eq!(
        (check.violations[2].left, check.violations[2].right),
        (0.75, 0.5)
    );
}

#[test]
fn evaluation_warns_where_equivalent_trees_may_differ() {
    for domain in [Builtin::Probability, Builtin::TimeDistribution] {
        let found = report(&with_values(domain, "a,0.5"), "OR(a, a)");
        assert_warns(&found, "breaks `E10`, `E10'`, `E11`; each occurrence");
    }
}

/// Levels up to `top`, with minimum for OR and maximum for SAND.
struct Levels {
    top: u32,
    and: fn(&[u32]) -> u32,
}

impl Domain for Levels {
    type Value = u32;

    fn combine(&self, gate: Gate, children: &[u32]) -> u32 {
        match gate {
            Gate::Or => *children.iter().min().unwrap(),
            Gate::And => (self.and)(children),
            Gate::Sand => greatest(children),
        }
    }
}

impl Checkable for Levels {
    fn test_values(&self) -> TestValues<u32> {
        TestValues::All((0..=self.top).collect())
    }

    fn same(&self, a: &u32, b: &u32) -> bool {
        a == b
    }
}

fn greatest(levels: &[u32]) -> u32 {
    *levels.iter().max().unwrap()
}

#[test]
fn a_new_domain_gets_the_axiom_that_it_breaks() {
    let check = check_compatibility(
        &Levels {
            top: 2,
            and: |levels| levels[0],
        },
        Arity::default(),
    );
    assert_eq!(
        (broken(&check), check.coverage),
        (vec!["E2"], Coverage::Exhaustive)
    );
}

#[test]
fn a_fault_in_wide_gates_shows_only_at_their_arity() {
    let and = |levels: &[u32]| {
        if levels.len() < 4 {
            greatest(levels)
        } else {
            0
        }
    };
    let check = |arity| check_compatibility(&Levels { top: 1, and }, Arity::new(arity).unwrap());
    assert!(check(3).is_compatible());
    assert_eq!(broken(&check(4)), ["E4"]);
}

#[test]
fn a_finite_domain_too_large_to_exhaust_is_called_sampled() {
    let check = check_compatibility(
        &Levels {
            top: 1 << 20,
            and: greatest,
        },
        Arity::default(),
    );
    assert_eq!(
        (check.is_compatible(), check.coverage),
        (true, Coverage::Sampled)
    );
}
