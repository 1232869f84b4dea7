//! The rewrites of the strategy `unrolled`: an egg pattern for each instance of a scheme.

mod search;

use egg::{
    Applier, ENodeOrVar, Id, Language, Pattern, PatternAst, SearchMatches, Subst, Symbol, Var,
};
use rustc_hash::FxHashSet;

use self::search::MeteredSearcher;
use super::soundness::{self, RuleError, RuleFault, for_each_instance};
use super::{Matching, Rewrite, Rewrites, directions};
use crate::engine::cost::HASH_NODE;
use crate::engine::egraph::{Account, Bounds, EGraph, Node, Terms};
use crate::limits::{LimitExceeded, Meter};
use crate::rules::{Arity, Extent, RuleSet, Scheme};
use crate::semantics::Semantics;
use crate::tree::{Op, Tree};

/// What a rewrite takes, and more for each node of its sides, measured.
const REWRITE_BYTES: usize = 1024;
const PATTERN_NODE_BYTES: usize = 128;

/// What to match and what to add. Variables are numbered as they occur, so two
/// of these are equal whatever their rules and variables were called.
type Sides = [PatternAst<Node>; 2];

/// Unrolls `rules` over gates of up to `arity` children. They are checked under `semantics`,
/// or with none, taken to be sound.
pub(in crate::engine) fn compile(
    rules: &RuleSet,
    arity: Arity,
    semantics: Option<Semantics>,
    meter: &Meter,
) -> Result<Rewrites, RuleError> {
    let mut finest = Semantics::Sp;
    if let Some(semantics) = semantics {
        for scheme in rules.schemes() {
            finest = finest.max(soundness::check(
                scheme,
                Extent::Arity(arity),
                semantics,
                meter,
            )?);
        }
    }
    let (mut rewrites, mut lease) = (Rewrites::new(Matching::Unrolled(arity)), meter.lease());
    let mut seen = FxHashSet::default();
    for scheme in rules.schemes() {
        let mut has_instance = false;
        for &(is_reversed, suffix) in directions(scheme) {
            let (name, mut number) = (scheme.name(), 0);
            for_each_instance(scheme, Extent::Arity(arity), meter, |instance| {
                let sides = sides([&instance.left, &instance.right], is_reversed)?;
                (has_instance, number) = (true, number + 1);
                // A swap read backwards is the same swap.
                if seen.insert(sides.clone()) {
                    let bytes =
                        REWRITE_BYTES + PATTERN_NODE_BYTES * (sides[0].len() + sides[1].len());
                    lease.grow(bytes)?;
                    rewrites.bytes += bytes;
                    // Schedulers tell rewrites apart by name.
                    let rewrite = rewrite(format!("{name}.{number}{suffix}"), sides);
                    rewrites.push(rewrite, &format!("{name}{suffix}"));
                }
                Ok(())
            })?;
        }
        if !has_instance {
            return Err(RuleError::new(scheme, RuleFault::NoInstance(arity)));
        }
    }
    let is_included = |axiom: &Scheme| {
        axiom
            .unroll(Extent::Arity(arity))
            .flatten()
            .all(|instance| {
                let both_ways =
                    [false, true].map(|it| sides([&instance.left, &instance.right], it));
                both_ways
                    .iter()
                    .all(|it| it.as_ref().is_ok_and(|it| seen.contains(it)))
            })
    };
    let includes = |axioms: &str| {
        let axioms = RuleSet::shipped(axioms).expect("the axioms are shipped");
        arity >= Arity::COMPLETE && axioms.schemes().iter().all(is_included)
    };
    rewrites.sound_under = Some(finest);
    rewrites.complete_under = match finest {
        Semantics::Sp if includes("axioms") => Some(Semantics::Sp),
        Semantics::Sp | Semantics::Multiset if includes("multiset") => Some(Semantics::Multiset),
        _ => None,
    };
    Ok(rewrites)
}

fn sides([left, right]: [&Tree; 2], is_reversed: bool) -> Result<Sides, RuleFault> {
    let (from, to) = if is_reversed {
        (right, left)
    } else {
        (left, right)
    };
    Ok([pattern(from, from)?, pattern(to, from)?])
}

/// Whether the result of every match of `rewrite` is in its class already.
pub(in crate::engine) fn is_satisfied(
    egraph: &EGraph,
    rewrite: &Rewrite,
) -> Result<bool, LimitExceeded> {
    let result = rewrite
        .applier
        .get_pattern_ast()
        .expect("every applier here is a pattern");
    for class in egraph.classes() {
        let matches = rewrite.searcher.search_eclass(egraph, class.id);
        egraph.analysis.account.check()?;
        for subst in matches.iter().flat_map(|found| &found.substs) {
            egraph.meter().spend(HASH_NODE + result.len())?;
            if lookup(egraph, result, subst) != Some(class.id) {
                return Ok(false);
            }
        }
        egraph.analysis.account.release_matches();
    }
    Ok(true)
}

fn lookup(egraph: &EGraph, pattern: &PatternAst<Node>, subst: &Subst) -> Option<Id> {
    let mut classes: Vec<Id> = Vec::with_capacity(pattern.len());
    for node in pattern {
        classes.push(match node {
            ENodeOrVar::Var(variable) => subst[*variable],
            ENodeOrVar::ENode(node) => egraph.lookup(
                node.clone()
                    .map_children(|child| classes[usize::from(child)]),
            )?,
        });
    }
    classes.pop()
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
        work: HASH_NODE * gates + to.len(),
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
                let paid =
                    (egraph.meter().spend(self.work)).and_then(|()| Account::make_room(egraph));
                if egraph.analysis.account.note(paid).is_none() {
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
