//! Why a rule is refused.

use crate::engine::{Checker, Verdict, Witness};
use crate::limits::Limits;
use crate::rules::{Arity, Instance, RuleSet, Scheme};

/// The work allowed for one instance. Any but a contrived one takes far less.
const INSTANCE_WORK: u64 = 50_000_000;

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
        "is unsound: in {} = {}, only the {} side has the attack {}{}",
        .0.left, .0.right, .1.side, .1.attack, lone_variable(.0)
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
}

/// The slip behind most unsound rules, which is easier to mend than a witness.
fn lone_variable(Instance { left, right }: &Instance) -> String {
    let mut lone = [(left, right), (right, left)]
        .into_iter()
        .flat_map(|(side, other)| side.actions().filter(|&it| other.action_id(it).is_none()));
    lone.next().map_or_else(String::new, |variable| {
        format!("; `{}` is unbound on the other side", variable.label)
    })
}

/// An equation holds for all trees exactly when it holds for distinct actions.
pub(super) fn check(rules: &RuleSet, arity: Arity) -> Result<(), RuleError> {
    let checker = Checker::new().with_limits(Limits::default().with_max_work(INSTANCE_WORK));
    for scheme in rules.schemes() {
        for instance in scheme.instances(arity) {
            let fault = match checker.check(&instance.left, &instance.right) {
                Verdict::Equivalent { .. } => continue,
                Verdict::Different { witness, .. } => {
                    RuleFault::Unsound(instance.into(), witness.into())
                }
                Verdict::Undecided(_) => RuleFault::Unchecked,
            };
            return Err(RuleError::new(scheme, fault));
        }
    }
    Ok(())
}
