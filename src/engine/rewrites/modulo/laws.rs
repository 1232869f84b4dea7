//! Recognising the axioms in a rule file, whatever its rules and variables are called.
//!
//! Nothing here rewrites. What is recognised decides how nodes are built, how the file's
//! rules are matched, and whether they may conclude that two trees differ.
//!
//! Textbooks state the structural laws for binary gates, and read a wider gate as a nest
//! of those. Read so, their rules give the laws for any width:
//!
//! | the rule | gives | if the gate also |
//! |---|---|---|
//! | `G(G(A, B), C) = G(A, G(B, C))` | flattening | |
//! | `G(A, B) = G(B, A)` | commutativity | flattens at every place |
//! | `OR(A, A) = A` | dropping duplicates, and unary ORs | flattens and commutes |

use super::equation::Equation;
use crate::engine::egraph::{Gates, Law};
use crate::rules::RuleSet;
use crate::tree::Gate;

/// What an equation is known to say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Statement {
    Law(Law),
    /// The law, for binary gates only.
    Binary(Law),
}

/// The laws that the rules of one file state.
pub(super) struct Laws {
    pub(super) commutative: Gates,
    /// The gates that flatten, in either direction.
    pub(super) associative: Gates,
    /// For each rule, what it says from left to right and from right to left.
    statements: Vec<[Option<Statement>; 2]>,
}

impl Laws {
    pub(super) fn of(rules: &RuleSet) -> Self {
        let mut laws = Self {
            commutative: Gates::default(),
            associative: Gates::default(),
            statements: vec![[None; 2]; rules.schemes().len()],
        };
        // Commutativity comes first, since the other laws are recognised modulo it.
        laws.recognise(rules);
        let commutes = |gate: &Gate| {
            laws.is_stated(Statement::Law(Law::Commute(*gate)))
                || laws.is_stated(Statement::Binary(Law::Commute(*gate)))
                    && laws.associative.contains(*gate)
        };
        laws.commutative = Gate::ALL.into_iter().filter(commutes).collect();
        laws.recognise(rules);
        laws
    }

    /// The law that the rule at `place` states from left to right, and from right to left.
    pub(super) fn stated_by(&self, place: usize) -> [Option<Law>; 2] {
        let laws = self.statements[place].map(|statement| match statement? {
            Statement::Law(law) | Statement::Binary(law @ Law::Flatten(_)) => Some(law),
            Statement::Binary(law) => {
                let gate = law.gate();
                (self.commutative.contains(gate) && self.associative.contains(gate)).then_some(law)
            }
        });
        // A permutation is undone by another, so it says the same in both directions.
        let commutes = laws
            .into_iter()
            .find(|law| matches!(law, Some(Law::Commute(_))));
        commutes.map_or(laws, |law| [law; 2])
    }

    /// A second law that the rule at `place` gives wherever it gives `law`.
    pub(super) fn implied_by(&self, place: usize, law: Law) -> Option<Law> {
        let is_binary = self.statements[place].contains(&Some(Statement::Binary(law)));
        (is_binary && law == Law::DropDuplicate).then_some(Law::DropUnary(Gate::Or))
    }

    /// `law` in the form that it is compiled from.
    pub(super) fn equation(&self, law: Law) -> Equation {
        self.equations(Statement::Law(law)).swap_remove(0)
    }

    /// Looks at the rules that are not yet known, modulo the commutativity found so far.
    fn recognise(&mut self, rules: &RuleSet) {
        let statements = Law::R_SP
            .into_iter()
            .flat_map(|it| [Statement::Law(it), Statement::Binary(it)]);
        let known = Vec::from_iter(statements.map(|it| (it, self.equations(it))));
        let statement = |equation: Equation| {
            let found = known.iter().find(|it| it.1.contains(&equation));
            found.map(|it| it.0)
        };
        for (scheme, statements) in rules.schemes().iter().zip(&mut self.statements) {
            if *statements == [None; 2] {
                *statements = Equation::both_ways(scheme, self.commutative).map(statement);
            }
        }
        let flattens = |gate: &Gate| {
            let law = Law::Flatten(*gate);
            self.is_stated(Statement::Law(law)) || self.is_stated(Statement::Binary(law))
        };
        self.associative = Gate::ALL.into_iter().filter(flattens).collect();
    }

    fn is_stated(&self, statement: Statement) -> bool {
        self.statements.as_flattened().contains(&Some(statement))
    }

    fn equations(&self, statement: Statement) -> Vec<Equation> {
        let rules: RuleSet = spellings(statement)
            .parse()
            .expect("the laws are well formed");
        let forward = |scheme| {
            let [forward, _] = Equation::both_ways(scheme, self.commutative);
            forward
        };
        rules.schemes().iter().map(forward).collect()
    }
}

/// The rules that say `statement` in full, even if the gate is not commutative.
fn spellings(statement: Statement) -> String {
    use Statement::{Binary, Law as Whole};
    match statement {
        Whole(Law::Commute(g)) => format!(
            "{g}(Y..) => {g}(permute(Y..))
             {g}(X.., A, B, Z..) => {g}(X.., B, A, Z..)
             {g}(X.., A, Y.., B, Z..) => {g}(X.., B, Y.., A, Z..)"
        ),
        Whole(Law::Flatten(g)) => format!("{g}(X.., {g}(Y..), Z..) => {g}(X.., Y.., Z..)"),
        Whole(Law::DropUnary(g)) => format!("{g}(A) => A"),
        Whole(Law::DropDuplicate) => "OR(X.., A, A, Z..) => OR(X.., A, Z..)".into(),
        Whole(Law::Distribute(g)) => format!("{g}(X.., OR(Y..), Z..) => OR({g}(X.., Y, Z..)..)"),
        Binary(Law::Commute(g)) => format!("{g}(A, B) => {g}(B, A)"),
        Binary(Law::Flatten(g)) => format!(
            "{g}({g}(A, B), C) => {g}(A, {g}(B, C))
             {g}(A, {g}(B, C)) => {g}({g}(A, B), C)"
        ),
        Binary(Law::DropDuplicate) => "OR(A, A) => A".into(),
        Binary(Law::DropUnary(_) | Law::Distribute(_)) => String::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn forward_laws(rules: &RuleSet) -> Vec<Option<Law>> {
        let (laws, places) = (Laws::of(rules), 0..rules.schemes().len());
        places.map(|place| laws.stated_by(place)[0]).collect()
    }

    #[test]
    fn the_laws_are_the_shipped_axioms() {
        assert_eq!(forward_laws(&RuleSet::axioms()), Law::R_SP.map(Some));
    }

    #[test]
    fn a_law_for_the_last_operand_is_whole_only_if_the_gate_commutes() {
        let rules = "OR(P.., OR(Q..)) => OR(P.., Q..)".parse().unwrap();
        assert_eq!(forward_laws(&rules), [None]);
    }

    #[test]
    fn a_binary_swap_is_commutativity_only_if_the_gate_flattens() {
        let swap = "AND(P, Q) = AND(Q, P)";
        assert_eq!(forward_laws(&swap.parse().unwrap()), [None]);
        let both = format!("{swap}\nAND(P, AND(Q, R)) = AND(AND(P, Q), R)");
        assert_eq!(
            forward_laws(&both.parse().unwrap()),
            [Law::Commute(Gate::And), Law::Flatten(Gate::And)].map(Some)
        );
    }
}
