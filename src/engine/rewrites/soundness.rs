//! Why a rule is refused.

use crate::advice::{Advice, Advise, Setting};
use crate::engine::{Checker, Undecided, Verdict, Witness};
use crate::limits::{LimitExceeded, Meter};
use crate::rules::{Arity, Extent, Instance, Scheme};
use crate::semantics::Semantics;

/// Building one node of an instance.
const BUILD_WORK: usize = 8;

/// A rule that cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: rule `{rule}` {fault}")]
#[non_exhaustive]
pub struct RuleError {
    /// The name of the rule.
    pub rule: String,
    /// Its line, from 1.
    pub line: usize,
    /// What is wrong with it.
    pub fault: RuleFault,
}

impl RuleError {
    pub(super) fn new(scheme: &Scheme, fault: RuleFault) -> Self {
        let (rule, line) = (scheme.name().to_owned(), scheme.line());
        Self { rule, line, fault }
    }
}

/// What is wrong with a rule.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RuleFault {
    /// The sides of this instance differ, with its variables read as actions.
    #[error(
        "is unsound{}: in {} = {}, only the {} side has the attack {}{}",
        under(.1), .0.left, .0.right, .1.side, .1.attack, hint(.0, .1)
    )]
    Unsound(Box<Instance>, Box<Witness>),
    /// An instance was too hard to check.
    #[error("is too large to be checked for soundness")]
    Unchecked,
    /// The rule would never fire.
    #[error("has no instance whose sides differ and whose gates have at most {0} children")]
    NoInstance(Arity),
    /// The rule would add this variable without having matched it.
    #[error("leaves `{0}` unbound in a direction that it is used in")]
    Unbound(String),
    /// The budget ran out while its instances were made or checked.
    #[error("could not be loaded: {0}")]
    Limit(LimitExceeded),
    /// It matches more gates and variables than this, which only the strategy `unrolled` allows.
    #[error("matches more than {0} gates and variables")]
    TooLarge(usize),
}

impl From<LimitExceeded> for RuleFault {
    fn from(limit: LimitExceeded) -> Self {
        Self::Limit(limit)
    }
}

impl Advise for RuleError {
    fn advice(&self) -> Vec<Advice> {
        match &self.fault {
            RuleFault::Limit(limit) => limit.advice(),
            RuleFault::NoInstance(_) => {
                vec![Advice::new("leave the rule out, or raise", Setting::Arity)]
            }
            _ => Vec::new(),
        }
    }
}

fn under(witness: &Witness) -> &'static str {
    match witness.semantics {
        Semantics::Sp => "",
        Semantics::Multiset | Semantics::Set => {
            " under multiset, which rules for set must obey too"
        }
        Semantics::Boolean => " under boolean",
    }
}

/// The slip behind most unsound rules, which is easier to mend than a witness: a variable
/// on one side only, or a law of another semantics.
fn hint(Instance { left, right }: &Instance, witness: &Witness) -> String {
    if let Some(semantics) = Checker::new().finest_agreement(left, right, witness) {
        let semantics = match semantics {
            Semantics::Set => Semantics::Boolean,
            other => other,
        };
        return format!("; the sides agree under the semantics {semantics}");
    }
    let mut lone = [(left, right), (right, left)]
        .into_iter()
        .flat_map(|(side, other)| side.actions().filter(|&it| other.action_id(it).is_none()));
    lone.next().map_or_else(String::new, |variable| {
        format!("; `{}` is unbound on the other side", variable.label)
    })
}

/// Checks that `scheme` is sound under `semantics`, and gives the finest semantics under which it is.
///
/// An equation holds for all trees exactly when it holds for distinct actions. That is
/// false under `set`, where `AND(A, A) = A` holds for actions alone, so there a rule must be
/// sound under `multiset`.
pub(super) fn check(
    scheme: &Scheme,
    extent: Extent,
    semantics: Semantics,
    meter: &Meter,
) -> Result<Semantics, RuleError> {
    let mut finest = Semantics::Sp;
    for_each_instance(scheme, extent, meter, |instance| {
        loop {
            let checker = Checker::new().with_semantics(finest);
            let witness = match checker.check_within(&instance.left, &instance.right, meter) {
                Verdict::Equivalent { .. } => return Ok(()),
                Verdict::Different { witness, .. } => witness,
                Verdict::Undecided(Undecided::Limit(limit)) => return Err(limit.into()),
                Verdict::Undecided(_) => return Err(RuleFault::Unchecked),
            };
            finest = match finest {
                Semantics::Sp if semantics >= Semantics::Multiset => Semantics::Multiset,
                Semantics::Multiset if semantics == Semantics::Boolean => Semantics::Boolean,
                _ => return Err(RuleFault::Unsound(instance.into(), witness.into())),
            };
        }
    })?;
    Ok(finest)
}

/// Makes and visits the instances of `scheme` within the budget.
pub(super) fn for_each_instance(
    scheme: &Scheme,
    extent: Extent,
    meter: &Meter,
    mut visit: impl FnMut(Instance) -> Result<(), RuleFault>,
) -> Result<(), RuleError> {
    // An attempt that fails has still built a part of an instance.
    let attempt = scheme.left.items().len() + scheme.right.items().len();
    let visited = scheme.unroll(extent).try_for_each(|instance| {
        let nodes = instance
            .iter()
            .map(|it| it.left.node_count() + it.right.node_count());
        meter.spend(BUILD_WORK * (attempt + nodes.sum::<usize>()))?;
        instance.map_or(Ok(()), &mut visit)
    });
    visited.map_err(|fault| RuleError::new(scheme, fault))
}
