//! Deleting from a term whatever cannot be part of one attack.
//!
//! Let `a`, `b` and `c` weigh 1, 2 and 10, and look for `AND(a, b, c)`, of weight 13, in
//! `AND(OR(a, c), OR(a, b), OR(a, b))`. Inside, the three ORs weigh 1 to 10, 1 to 2 and
//! 1 to 2. The last two bring 2 to 4, so the first must bring 9 to 11, and its `a` goes.

use rustc_hash::FxHashSet;

use crate::engine::cost;
use crate::limits::{LimitExceeded, Meter};
use crate::tree::{ActionId, Dag, Gate, Op, TermId};
use crate::weights::Interval;

/// For each term, the weights of its attacks that use only actions with a weight.
pub(super) fn inside_weights(
    dag: &Dag,
    weight: impl Fn(ActionId) -> Option<i64>,
    meter: &Meter,
) -> Result<Vec<Interval>, LimitExceeded> {
    meter.spend(dag.size())?;
    let mut inside: Vec<Interval> = Vec::with_capacity(dag.len());
    for term in dag.terms() {
        let children = dag.children(term).iter().map(|child| inside[child.index()]);
        let weights = match dag.op(term) {
            Op::Action(action) => weight(action).map(Interval::exactly),
            Op::Gate(gate) => children.reduce(|a, b| a.combine(gate, b)),
        };
        inside.push(weights.unwrap_or(Interval::EMPTY));
    }
    Ok(inside)
}

/// What is left of `root` without the alternatives that need an action outside
/// `attack`, or cannot add up to its weight. It has `attack` if `root` does.
pub(super) fn restrict(
    dag: &Dag,
    root: TermId,
    attack: &Dag,
    weight: impl Fn(ActionId) -> i64,
    meter: &Meter,
) -> Result<Option<(Dag, TermId)>, LimitExceeded> {
    let (mut actions, mut total) = (FxHashSet::default(), 0);
    for term in attack.terms() {
        if let Op::Action(action) = attack.op(term) {
            actions.insert(action);
            total += weight(action);
        }
    }
    let inside = inside_weights(dag, |it| actions.contains(&it).then(|| weight(it)), meter)?;
    // What `child` may weigh if `parent` is to weigh `required`.
    let required_of = |child: TermId, parent: TermId, required: Interval| {
        let (whole, part) = (inside[parent.index()], inside[child.index()]);
        part.intersection(match dag.op(parent) {
            Op::Gate(Gate::Or) => required,
            // The siblings weigh what the whole does without this part.
            _ => Interval {
                least: required.least - (whole.most - part.most),
                most: required.most - (whole.least - part.least),
            },
        })
    };

    // The outside pass: by term, what it may weigh in any of its places in the attack.
    let mut required = vec![Interval::EMPTY; dag.len()];
    required[root.index()] = Interval::exactly(total).intersection(inside[root.index()]);
    let mut usable = Vec::new();
    for term in dag.terms().rev() {
        let own = required[term.index()];
        if !own.is_empty() {
            meter.spend(cost::PRUNING_PASSES * cost::visit(dag.children(term).len()))?;
            usable.push(term);
            for &child in dag.children(term) {
                required[child.index()] =
                    required[child.index()].hull(required_of(child, term, own));
            }
        }
    }

    let (mut remnant, mut copies) = (Dag::default(), vec![None; dag.len()]);
    for &term in usable.iter().rev() {
        let (op, children) = (dag.op(term), dag.children(term));
        let fits = |&&child: &&TermId| !required_of(child, term, required[term.index()]).is_empty();
        let kept: Vec<TermId> = children
            .iter()
            .filter(fits)
            .filter_map(|it| copies[it.index()])
            .collect();
        let survives = match op {
            Op::Gate(Gate::Or) => !kept.is_empty(),
            _ => kept.len() == children.len(),
        };
        copies[term.index()] = survives.then(|| remnant.push(op, kept));
    }
    Ok(copies[root.index()].map(|top| (remnant, top)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::egraph::{export, tree_of};
    use crate::engine::runner::Runner;
    use crate::limits::Limits;
    use crate::tree::Tree;

    /// The actions `a`, `b` and `c` weigh 1, 2 and 10.
    fn remnant(term: &str, attack: &str) -> Option<String> {
        let [term, attack] = [term, attack].map(|term| term.parse::<Tree>().unwrap());
        let meter = Meter::new(Limits::default());
        let (runner, [term, attack]) = Runner::of_terms([&term, &attack], &meter).unwrap();
        let ((dag, [root]), (attack, _)) = (
            export(&runner.egraph, [term]).unwrap(),
            export(&runner.egraph, [attack]).unwrap(),
        );
        let weight = |action| match runner.actions().get(action).label {
            "a" => 1,
            "b" => 2,
            _ => 10,
        };
        let (remnant, _) = restrict(&dag, root, &attack, weight, &meter).unwrap()?;
        Some(tree_of(&runner.egraph, remnant).unwrap().to_string())
    }

    #[test]
    fn an_alternative_goes_if_the_total_cannot_be_met_with_it() {
        let left = remnant("SAND(OR(a, c), OR(a, b), OR(a, b))", "SAND(c, a, b)");
        assert_eq!(left.unwrap(), "SAND(OR(c), OR(a, b), OR(a, b))");
    }

    #[test]
    fn a_foreign_action_takes_its_conjunction_with_it() {
        assert_eq!(remnant("OR(AND(a, c), b)", "b").unwrap(), "OR(b)");
        assert_eq!(remnant("AND(a, OR(c, d))", "AND(a, b)"), None);
    }
}
