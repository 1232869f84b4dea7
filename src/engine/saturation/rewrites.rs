//! From rule schemes to egg rewrites, and whether those are known to be complete.

use egg::{
    Applier, ENodeOrVar, Id, Language, Pattern, PatternAst, SearchMatches, Subst, Symbol, Var,
};
use rustc_hash::FxHashSet;

use super::bounds::HASH_WORK;
use super::search::MeteredSearcher;
use super::soundness::{RuleError, RuleFault};
use super::{Bounds, EGraph, Node, Rewrite};
use crate::rules::{Arity, Direction, RuleSet, Scheme};
use crate::tree::{Op, Tree};

/// What to match and what to add. Variables are numbered as they occur, so two
/// of these are equal whatever their rules and variables were called.
type Sides = [PatternAst<Node>; 2];

/// A rule set, unrolled.
pub(super) struct Rewrites {
    pub(super) arity: Arity,
    pub(super) all: Vec<Rewrite>,
    /// For each rewrite, the name that its applications are counted under.
    pub(super) tallied_as: Vec<&'static str>,
    /// Whether saturation with distinct roots shows a difference.
    pub(super) is_complete: bool,
}

impl Rewrites {
    pub(super) fn new(rules: &RuleSet, arity: Arity) -> Result<Self, RuleError> {
        let (mut all, mut tallied_as) = (Vec::new(), Vec::new());
        let mut seen = FxHashSet::default();
        for scheme in rules.schemes() {
            let fault = |fault| RuleError::new(scheme, fault);
            let directed = directed(scheme, arity).map_err(fault)?;
            if directed.is_empty() {
                return Err(fault(RuleFault::NoInstance(arity)));
            }
            for Directed {
                sides,
                number,
                is_reversed,
            } in directed
            {
                // A swap read backwards is the same swap.
                if !seen.insert(sides.clone()) {
                    continue;
                }
                let (name, suffix) = (scheme.name(), if is_reversed { " reversed" } else { "" });
                // Schedulers tell rewrites apart by name.
                all.push(rewrite(format!("{name}.{number}{suffix}"), sides));
                tallied_as.push(Symbol::from(format!("{name}{suffix}")).as_str());
            }
        }
        let is_included = |axiom: &Scheme| {
            directed(axiom, arity).is_ok_and(|all| all.iter().all(|it| seen.contains(&it.sides)))
        };
        let is_complete =
            arity >= Arity::COMPLETE && RuleSet::axioms().schemes().iter().all(is_included);
        Ok(Self {
            arity,
            all,
            tallied_as,
            is_complete,
        })
    }
}

struct Directed {
    sides: Sides,
    /// Of the instance, from 1.
    number: usize,
    is_reversed: bool,
}

fn directed(scheme: &Scheme, arity: Arity) -> Result<Vec<Directed>, RuleFault> {
    let reversals: &[bool] = match scheme.direction() {
        Direction::Forward => &[false],
        Direction::Backward => &[true],
        Direction::Both => &[false, true],
    };
    let instances = scheme.instances(arity);
    let mut directed = Vec::new();
    for &is_reversed in reversals {
        for (instance, number) in instances.iter().zip(1..) {
            let (from, to) = match is_reversed {
                false => (&instance.left, &instance.right),
                true => (&instance.right, &instance.left),
            };
            let sides = [pattern(from, from)?, pattern(to, from)?];
            directed.push(Directed {
                sides,
                number,
                is_reversed,
            });
        }
    }
    Ok(directed)
}

/// `side`, with each action as the variable that it is in `matched`.
fn pattern(side: &Tree, matched: &Tree) -> Result<PatternAst<Node>, RuleFault> {
    let node = |node| match side.op(node) {
        Op::Gate(gate) => {
            let children = side
                .children(node)
                .iter()
                .map(|child| Id::from(child.index()));
            Ok(ENodeOrVar::ENode(Node::gate(
                gate,
                &Vec::from_iter(children),
            )))
        }
        Op::Action(id) => match matched.action_id(side.action(id)) {
            Some(bound) => Ok(ENodeOrVar::Var(Var::from_u32(bound.index() as u32))),
            None => Err(RuleFault::Unbound(side.action(id).label.to_owned())),
        },
    };
    side.nodes().map(node).collect()
}

fn rewrite(name: String, [from, to]: Sides) -> Rewrite {
    const BOUND: &str = "`pattern` refuses unbound variables";
    let searcher = MeteredSearcher::new(&from, &to).expect(BOUND);
    let gates = to.iter().filter(|node| !node.is_leaf()).count();
    let applier = MeteredApplier {
        work: HASH_WORK * gates + to.len(),
        pattern: Pattern::new(to),
    };
    Rewrite::new(name, searcher, applier).expect(BOUND)
}

/// egg's own applier, stopped between any two matches once a limit is reached.
struct MeteredApplier {
    pattern: Pattern<Node>,
    work: usize,
}

impl Applier<Node, Bounds> for MeteredApplier {
    fn apply_matches(
        &self,
        egraph: &mut EGraph,
        matches: &[SearchMatches<'_, Node>],
        name: Symbol,
    ) -> Vec<Id> {
        let mut changed = Vec::new();
        for SearchMatches {
            eclass,
            substs,
            ast,
        } in matches
        {
            let ast = ast.as_deref().filter(|_| egraph.are_explanations_enabled());
            for subst in substs {
                if egraph
                    .analysis
                    .spend(self.work)
                    .and(Bounds::hold(egraph, 0))
                    .is_err()
                {
                    return changed;
                }
                changed.extend(self.apply_one(egraph, *eclass, subst, ast, name));
            }
        }
        changed
    }

    fn apply_one(
        &self,
        egraph: &mut EGraph,
        class: Id,
        subst: &Subst,
        matched: Option<&PatternAst<Node>>,
        name: Symbol,
    ) -> Vec<Id> {
        self.pattern.apply_one(egraph, class, subst, matched, name)
    }

    fn get_pattern_ast(&self) -> Option<&PatternAst<Node>> {
        Some(&self.pattern.ast)
    }

    fn vars(&self) -> Vec<Var> {
        self.pattern.vars()
    }
}
