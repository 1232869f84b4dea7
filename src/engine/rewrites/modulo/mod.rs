//! Rewrites that match modulo the structural laws of their rule file.
//!
//! Each rule becomes one egg rewrite for each direction. The compiler knows the axioms by
//! their form, and gives some a quicker way to do the same:
//!
//! | a rule that | is run by |
//! |---|---|
//! | sorts, flattens, or drops duplicates or unary gates | the [smart constructors](crate::engine::egraph::Theory) too, so that in our runner its rewrite seldom has a match |
//! | distributes | [`distribute`], over all the ORs of a gate at once, or over the one that a sweep has chosen |
//! | factors | [`factor`], where `simplify` chooses what is pulled out |
//! | does anything else | the general [`matcher`] |
//!
//! | file | job |
//! |---|---|
//! | [`laws`], [`equation`] | what the file contains |
//! | [`rule`] | a rule as a query |
//! | [`rewrite`], [`sort`], [`site`] | egg's `Searcher` and `Applier` |
//! | [`matcher`], [`value`] | finding the matches of a query |
//! | [`results`], [`term`] | building the other side |

mod distribute;
mod equation;
pub(crate) mod factor;
mod laws;
mod matcher;
mod results;
mod rewrite;
mod rule;
mod site;
mod sort;
mod term;
mod value;

use std::sync::Arc;

use rustc_hash::FxHashSet;

use self::equation::Equation;
use self::laws::Laws;
pub(crate) use self::rewrite::Form;
use self::rewrite::RuleRewrite;
use self::rule::Rule;
pub(crate) use self::site::Site;
use self::sort::Sort;
use super::{Matching, Rewrite, Rewrites, RuleError, RuleFault, directions, soundness};
use crate::engine::egraph::{Cause, Law, Theory};
use crate::limits::Meter;
use crate::rules::{Direction, Extent, Item, Pattern, RuleSet, Scheme};
use crate::semantics::Semantics;
use crate::tree::Gate;

/// The longest sequences that a rule is checked on.
const CHECKED_LENGTH: usize = 4;
/// The matcher recurses once for each gate and variable.
const MAX_MATCHED_ITEMS: usize = 256;
/// The work of compiling a gate or a variable, and the memory for it and for a rule.
const ITEM_WORK: usize = 128;
const ITEM_BYTES: usize = 256;
const RULE_BYTES: usize = 1024;

/// What a schedule needs to know of the compiled rules.
#[derive(Clone, Default)]
pub(in crate::engine) struct System {
    pub(in crate::engine) theory: Theory,
    /// The rewrites that can match a tidy node, each with its place among all.
    pub(in crate::engine) searchable: Vec<(usize, RuleRewrite)>,
    /// Whether the rules are those of R_SP, and no others.
    pub(super) is_rsp: bool,
    /// By [`Law::index`], the rule that states the law.
    causes: [Cause; Law::COUNT],
}

impl System {
    /// The rule that states `law`.
    pub(in crate::engine) fn cause(&self, law: Law) -> Cause {
        self.causes[law.index()]
    }

    /// What a union is called that joins a node to the same node built again, if that took
    /// the laws `used`. It is the rule that changed the most; the order of operands under a
    /// commutative gate does not count as a change.
    pub(in crate::engine) fn cause_of_tidying(&self, used: Theory) -> Cause {
        let rank = |law: Law| match law {
            Law::Flatten(_) => Some((0, law)),
            Law::DropDuplicate => Some((1, law)),
            Law::DropUnary(_) => Some((2, law)),
            Law::Commute(_) | Law::Distribute(_) => None,
        };
        let foremost = used.laws().filter_map(rank).min_by_key(|it| it.0);
        foremost.map_or(Cause::Congruence, |(_, law)| self.cause(law))
    }

    /// The place among all rewrites of the one with this form.
    pub(in crate::engine) fn place_of(&self, form: Form) -> Option<usize> {
        let found = self.searchable.iter().find(|it| it.1.form == form);
        found.map(|it| it.0)
    }
}

/// A rule in one direction that is to become a rewrite.
struct Directed {
    name: String,
    equation: Equation,
    law: Option<Law>,
    /// The law that it undoes.
    reverses: Option<Law>,
    /// Whether the file lets it go this way only.
    is_one_way: bool,
}

impl Directed {
    fn is_structural(&self) -> bool {
        self.law.is_some_and(Law::is_structural)
    }

    fn form(&self) -> Form {
        match (self.law, self.reverses) {
            (Some(Law::Distribute(gate)), _) => Form::Distribution(gate),
            (_, Some(Law::Distribute(gate))) => Form::Factoring(gate),
            _ => Form::Other,
        }
    }
}

/// Checks `rules` under `semantics`, and compiles them.
pub(in crate::engine) fn compile(
    rules: &RuleSet,
    semantics: Semantics,
    meter: &Meter,
) -> Result<Rewrites, RuleError> {
    let mut rewrites = Rewrites::new(Matching::Modulo(Box::default()));
    let mut lease = meter.lease();
    for scheme in rules.schemes() {
        let items = scheme.left.items().len() + scheme.right.items().len();
        let bytes = RULE_BYTES + items * ITEM_BYTES;
        let work = ITEM_WORK * (items + scheme.variables.len());
        let paid = meter.spend(work).and_then(|()| lease.grow(bytes));
        paid.map_err(|limit| RuleError::new(scheme, limit.into()))?;
        rewrites.bytes += bytes;
    }

    let laws = Laws::of(rules);
    let (mut finest, mut is_proved) = (Semantics::Sp, true);
    for (place, scheme) in rules.schemes().iter().enumerate() {
        if laws.stated_by(place) == [None; 2] {
            let extent = Extent::Length(CHECKED_LENGTH);
            finest = finest.max(soundness::check(scheme, extent, semantics, meter)?);
            is_proved &= holds_at_any_length(scheme);
        }
    }
    rewrites.sound_under = is_proved.then_some(finest);

    let all = directed(rules, &laws)?;
    let theory = Theory::from_iter(all.iter().filter_map(|it| it.law));
    let has = |law: &Law| theory.has(*law);
    let mut without_order = Law::R_SP.iter().filter(|law| law.gate() != Gate::Sand);
    rewrites.complete_under = match finest {
        Semantics::Sp if Law::R_SP.iter().all(has) => Some(Semantics::Sp),
        Semantics::Sp | Semantics::Multiset if without_order.all(has) => Some(Semantics::Multiset),
        _ => None,
    };

    let is_complete = rewrites.complete_under == Some(Semantics::Sp);
    let mut system = System {
        theory,
        is_rsp: is_complete && all.iter().all(|it| it.law.is_some()),
        ..System::default()
    };
    for (place, directed) in all.into_iter().enumerate() {
        let name = directed.name.as_str();
        let rewrite = if let Some(Law::Commute(gate)) = directed.law {
            Rewrite::new(name, Sort(gate), Sort(gate))
        } else {
            let mut rule = Rule::new(&directed.equation, laws.commutative, laws.associative);
            rule.is_structural = directed.is_structural();
            // Beside R_SP, another rule must not hide a node on the way to the normal form.
            let may_hide = rule.top().is_some() && (directed.law.is_some() || !is_complete);
            rule.may_subsume = may_hide && (directed.is_one_way || rule.is_structural);
            let rewrite = RuleRewrite {
                name: name.into(),
                rule: Arc::new(rule),
                form: directed.form(),
                theory,
            };
            if !matches!(directed.law, Some(Law::DropUnary(_) | Law::DropDuplicate)) {
                system.searchable.push((place, rewrite.clone()));
            }
            Rewrite::new(name, rewrite.clone(), rewrite)
        };
        rewrites.push(rewrite.expect("it has no variables of egg's"), name);
        if let Some(law) = directed.law {
            system.causes[law.index()] = rewrites.causes[place];
        }
    }
    rewrites.matching = Matching::Modulo(system.into());
    Ok(rewrites)
}

/// Each direction of each rule, without repeats. The structural ones come first, since
/// tidying a gate keeps the others from copying what would have gone.
fn directed(rules: &RuleSet, laws: &Laws) -> Result<Vec<Directed>, RuleError> {
    let (mut all, mut implied) = (Vec::new(), Vec::new());
    for (place, scheme) in rules.schemes().iter().enumerate() {
        let (equations, stated) = (
            Equation::both_ways(scheme, laws.commutative),
            laws.stated_by(place),
        );
        let is_one_way = scheme.direction() != Direction::Both;
        for &(is_reversed, suffix) in directions(scheme) {
            let way = usize::from(is_reversed);
            let (law, reverses, equation) = (stated[way], stated[1 - way], &equations[way]);
            // Matching modulo a structural law does the work of its reverse.
            let is_needless = !is_one_way && reverses.is_some_and(Law::is_structural);
            if law.is_none() && (is_needless || equation.from == equation.to) {
                continue;
            }
            check_matchable(scheme, is_reversed).map_err(|fault| RuleError::new(scheme, fault))?;
            let directed = |name, law: Option<Law>| Directed {
                name,
                equation: law.map_or_else(|| equation.clone(), |law| laws.equation(law)),
                law,
                reverses,
                is_one_way,
            };
            let name = format!("{}{suffix}", scheme.name());
            if let Some(second) = law.and_then(|law| laws.implied_by(place, law)) {
                implied.push(directed(format!("{name} unary"), Some(second)));
            }
            all.push(directed(name, law));
        }
    }
    all.append(&mut implied);
    let mut seen = FxHashSet::default();
    all.retain(|it| seen.insert(it.equation.clone()));
    all.sort_by_key(|it| !it.is_structural());
    Ok(all)
}

fn check_matchable(scheme: &Scheme, is_reversed: bool) -> Result<(), RuleFault> {
    let sides = [&scheme.left, &scheme.right];
    let (from, to) = (
        sides[usize::from(is_reversed)],
        sides[usize::from(!is_reversed)],
    );
    if from.items().len() > MAX_MATCHED_ITEMS {
        return Err(RuleFault::TooLarge(MAX_MATCHED_ITEMS));
    }
    let bound = from.variables();
    match to.variables().iter().find(|id| !bound.contains(id)) {
        Some(id) => Err(RuleFault::Unbound(scheme.variables[id.0].name.clone())),
        None => Ok(()),
    }
}

/// Whether the instances with sequences of length 0 and 1 imply all others. They do if
/// each sequence stands only in gates of one kind: a longer one is then, by
/// associativity, a single operand of that kind.
fn holds_at_any_length(scheme: &Scheme) -> bool {
    let items = [&scheme.left, &scheme.right].map(Pattern::items).concat();
    let mut gates = vec![None; scheme.variables.len()];
    items.into_iter().all(|(gate, item)| match item {
        Item::One(_) => true,
        Item::ForEach(..) => false,
        Item::Permutation(_) if !gate.is_commutative() => false,
        Item::Sequence(id) | Item::Permutation(id) => *gates[id.0].get_or_insert(gate) == gate,
    })
}
