//! Attack-defence trees, against the formulas that ADTool applies to them as drawn.

use proptest::prelude::*;
use sandeq::attribute::{Builtin, Value};
use sandeq::format::Node;
use sandeq::{Gate, Player};

use crate::common::seeded;
use crate::{assert_warns, document, report, tree, value, with_values};

#[test]
fn a_countered_action_succeeds_when_its_countermeasure_fails() {
    for domain in [Builtin::Probability, Builtin::MaxProbability] {
        let found = report(
            &with_values(domain, "pick,0.5\nalarm,0.9"),
            "cp(pick, alarm)",
        );
        assert_eq!(found.value, Value::Number(0.05));
        assert_warns(&found, "`OPP(alarm)`, is read as the chance that it works");
    }
}

#[test]
fn a_countermeasure_that_cannot_be_passed_must_be_countered() {
    let analysis = with_values(Builtin::Satisfiable, "pick,true\nalarm,false\njam,true");
    assert_eq!(value(&analysis, "cp(pick, alarm)"), "false");
    let found = report(&analysis, "cp(pick, co(alarm, jam))");
    assert_eq!(found.attack, Some(tree("AND(pick, jam)")));
    assert_warns(&found, "whether the attacker gets past it");
}

#[test]
fn the_players_keep_their_own_values_under_one_label() {
    let analysis = with_values(Builtin::MinCost, "guard,1\nOPP(guard),10");
    assert_eq!(value(&analysis, "cp(guard, guard)"), "11");
    let error = crate::failure(
        &with_values(Builtin::MinCost, "guard,1"),
        "cp(guard, guard)",
    );
    assert!(error.contains("no value for `OPP(guard)`"), "{error}");
}

/// Attack-defence terms for one player, over `a`, `b` and the opponent's `x`, `y`.
fn terms(player: Player, depth: u32) -> BoxedStrategy<String> {
    let (suffix, labels) = match player {
        Player::Proponent => ('p', ["a", "b"]),
        Player::Opponent => ('o', ["x", "y"]),
    };
    let leaf = prop::sample::select(labels.map(String::from).to_vec());
    if depth == 0 {
        return leaf.boxed();
    }
    let node = |head: char, second: Player| {
        let children = (terms(player, depth - 1), terms(second, depth - 1));
        children.prop_map(move |(first, second)| format!("{head}{suffix}({first}, {second})"))
    };
    prop_oneof![
        leaf,
        node('o', player),
        node('a', player),
        node('c', player.other())
    ]
    .boxed()
}

/// The chance that a node's own player succeeds.
fn chance(node: Node<'_>) -> f64 {
    let children = node.children().map(chance);
    let own = match (node.gate(), node.label()) {
        (Some(Gate::Or), _) => children.fold(0.0, |x, y| x + y - x * y),
        (Some(_), _) => children.product(),
        (None, "a") => 0.3,
        (None, "b") => 0.8,
        (None, "x") => 0.6,
        (None, _) => 0.1,
    };
    node.countermeasures()
        .map(chance)
        .fold(own, |x, y| x * (1.0 - y))
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn probability_is_adtools_prob_succ(term in terms(Player::Proponent, 3)) {
        let term = format!("cp({term}, x)");
        let found = report(&with_values(Builtin::Probability, "a,0.3\nb,0.8\nx,0.6\ny,0.1"), &term);
        let expected = chance(document(&term).root());
        prop_assert!(matches!(found.value, Value::Number(p) if (p - expected).abs() < 1e-9));
    }
}
