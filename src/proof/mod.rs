//! Derivations from the axioms, and a checker that does not trust their maker.
//!
//! A [`Proof`] lists shared terms, and steps that each equate two of them.
//! [`Proof::verify`] knows only the schemes in `rules/axioms.rules`, congruence,
//! symmetry and transitivity; it uses neither egg nor the engine.
//!
//! # Example
//!
//! ```
//! use sandeq::{Checker, proof::Proof};
//!
//! let left = "AND(a, OR(b, c))".parse()?;
//! let right = "OR(AND(c, a), AND(a, b))".parse()?;
//! let verdict = Checker::new().with_proofs(true).check(&left, &right);
//! let file = verdict.proof().unwrap().to_string();
//!
//! let proof: Proof = file.parse()?;
//! proof.verify(&left, &right)?;
//! assert!(proof.verify(&left, &"AND(a, b)".parse()?).is_err());
//! assert!(proof.explanation().to_string().contains("E10"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod explain;
mod prover;
mod read;
mod verify;
mod write;

use std::fmt;

pub(crate) use prover::{Chain, Equation, Prover};
pub use read::ProofSyntaxError;
pub use verify::Rejection;

use crate::tree::{ActionTable, Dag, TermId};

/// The first line of a proof file, but for the version.
const MAGIC: &str = "sandeq-proof";
const VERSION: &str = "1";

/// A claimed derivation of one equation, which is its last step.
///
/// `Display` writes the proof file, and `FromStr` reads it. Having read a proof
/// says nothing until [`verify`](Self::verify) accepts it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Proof {
    actions: ActionTable,
    terms: Dag,
    /// Never empty.
    steps: Vec<Step>,
}

impl Proof {
    /// The number of steps.
    pub fn step_count(&self) -> usize {
        self.steps.len()
    }
}

/// A step's place in its proof. It prints as in the file: `s0`, `s1` and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StepId(u32);

impl StepId {
    /// The place, from zero.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl fmt::Display for StepId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "s{}", self.0)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Step {
    left: TermId,
    right: TermId,
    reason: Reason,
}

/// A scheme's place in [`RuleSet::axioms`](crate::rules::RuleSet::axioms).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct AxiomId(u8);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Reason {
    /// With the length of each sequence variable, in order of appearance.
    Axiom(AxiomId, Box<[u32]>),
    Symmetry(StepId),
    /// Each premise begins where the one before ends.
    Transitivity(Box<[StepId]>),
    /// One premise for each place where the children differ.
    Congruence(Box<[StepId]>),
}
