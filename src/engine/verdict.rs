//! The answers that a check can give.

use std::fmt;

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::shortfall::Shortfall;
use crate::advice::{Advice, Advise};
use crate::limits::LimitExceeded;
use crate::proof::Proof;
use crate::semantics::Semantics;
use crate::tree::{Player, Tree};

/// Whether two trees describe the same attacks.
///
/// It serialises as `sandeq check --json` prints it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// They do.
    #[non_exhaustive]
    Equivalent {
        /// The stage that found out.
        decided_by: Stage,
        /// A derivation from the axioms, if one was asked for and fitted the budget.
        proof: Option<Box<Proof>>,
    },
    /// They do not.
    #[non_exhaustive]
    Different {
        /// The stage that found out.
        decided_by: Stage,
        /// An attack that only one of them has.
        witness: Witness,
    },
    /// The check ended without finding out.
    Undecided(Undecided),
}

impl Verdict {
    /// [`Verdict::Equivalent`], without a proof.
    pub fn equivalent(decided_by: Stage) -> Self {
        Self::Equivalent {
            decided_by,
            proof: None,
        }
    }

    /// [`Verdict::Different`], because only `side` has `attack`.
    pub fn different(decided_by: Stage, attack: Tree, side: Side) -> Self {
        Self::Different {
            decided_by,
            witness: Witness::new(attack, side),
        }
    }

    /// The bare answer, or `None` if undecided.
    pub fn is_equivalent(&self) -> Option<bool> {
        match self {
            Self::Equivalent { .. } => Some(true),
            Self::Different { .. } => Some(false),
            Self::Undecided(_) => None,
        }
    }

    /// `equivalent`, `different` or `undecided`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Equivalent { .. } => "equivalent",
            Self::Different { .. } => "different",
            Self::Undecided(_) => "undecided",
        }
    }

    /// The stage that found out, if any did.
    pub fn decided_by(&self) -> Option<Stage> {
        match self {
            Self::Equivalent { decided_by, .. } | Self::Different { decided_by, .. } => {
                Some(*decided_by)
            }
            Self::Undecided(_) => None,
        }
    }

    /// The evidence for [`Verdict::Different`].
    pub fn witness(&self) -> Option<&Witness> {
        match self {
            Self::Different { witness, .. } => Some(witness),
            _ => None,
        }
    }

    /// The evidence for [`Verdict::Equivalent`], if there is any.
    pub fn proof(&self) -> Option<&Proof> {
        match self {
            Self::Equivalent { proof, .. } => proof.as_deref(),
            _ => None,
        }
    }
}

impl From<LimitExceeded> for Verdict {
    fn from(limit: LimitExceeded) -> Self {
        Self::Undecided(limit.into())
    }
}

/// One line: the answer, with its witness or with the reason that there is none.
impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())?;
        match self {
            Self::Equivalent { .. } => Ok(()),
            Self::Different { witness, .. } => {
                let Witness { attack, side, .. } = witness;
                write!(f, ": only the {side} tree has the attack {attack}")
            }
            Self::Undecided(reason) => write!(f, ": {reason}"),
        }
    }
}

impl Serialize for Verdict {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_map(None)?;
        fields.serialize_entry("verdict", self.name())?;
        fields.serialize_entry("decided_by", &self.decided_by().map(Stage::name))?;
        match self {
            Self::Equivalent { .. } => {}
            Self::Different { witness, .. } => fields.serialize_entry("witness", witness)?,
            Self::Undecided(reason) => {
                fields.serialize_entry("reason", &format_args!("{reason}"))?
            }
        }
        fields.end()
    }
}

/// Why a check ended without an answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Undecided {
    /// The budget ran out.
    #[error(transparent)]
    Limit(#[from] LimitExceeded),
    /// The strategy cannot decide every pair, and did all it can. This says why.
    #[error("{0}")]
    Inconclusive(String),
}

impl Advise for Undecided {
    fn advice(&self) -> Vec<Advice> {
        match self {
            Self::Limit(limit) => limit.advice(),
            Self::Inconclusive(cause) => Vec::from_iter(Shortfall::advice_for(cause)),
        }
    }
}

/// An attack that one tree has and the other lacks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    /// The attack, as a tree without OR.
    pub attack: Tree,
    /// The tree that has it.
    pub side: Side,
    /// The semantics under which the other lacks it. Under
    /// [`Semantics::Boolean`], the other has no part of it either.
    pub semantics: Semantics,
}

impl Witness {
    fn new(attack: Tree, side: Side) -> Self {
        Self {
            attack,
            side,
            semantics: Semantics::Sp,
        }
    }
}

impl Serialize for Witness {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_map(None)?;
        fields.serialize_entry("attack", &self.attack)?;
        fields.serialize_entry("in", &self.side)?;
        let [actions, defences] = [Player::Proponent, Player::Opponent]
            .map(|player| Vec::from_iter(self.attack.leaf_labels(player)));
        fields.serialize_entry("actions", &actions)?;
        if !defences.is_empty() {
            fields.serialize_entry("defences", &defences)?;
        }
        if self.semantics != Semantics::Sp {
            fields.serialize_entry("semantics", &self.semantics)?;
        }
        fields.end()
    }
}

/// One of the two trees compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Side {
    /// The first.
    Left,
    /// The second.
    Right,
}

impl Side {
    pub(crate) const BOTH: [Self; 2] = [Self::Left, Self::Right];

    /// The opposite side.
    #[must_use]
    pub fn other(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Left => "left",
            Self::Right => "right",
        })
    }
}

/// The part of a strategy that reached a verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// The trees were one term once flattened and sorted.
    Insertion,
    /// The whole e-graph was saturated, which under R_SP gives the normal forms.
    Oriented,
    /// Distribution where the trees differ was enough.
    Guided,
    /// An attack drawn from one tree was not in the other.
    Restriction,
    /// Decision diagrams were compared.
    Symbolic,
    /// Unrolled rewrites were run towards saturation.
    Unrolled,
    /// A [`Procedure`](crate::Procedure) of the caller's, by its name.
    Custom(&'static str),
    /// Rules were run towards saturation, matching gates of any width.
    Ac,
    /// A set of actions made one tree true and the other false.
    Simulation,
    /// A SAT solver compared what the e-graph had not merged.
    Sat,
}

impl Stage {
    /// The name in `decided_by`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Insertion => "insertion",
            Self::Oriented => "oriented",
            Self::Guided => "guided",
            Self::Restriction => "restriction",
            Self::Symbolic => "symbolic",
            Self::Unrolled => "unrolled",
            Self::Ac => "ac",
            Self::Simulation => "simulation",
            Self::Sat => "sat",
            Self::Custom(name) => name,
        }
    }
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
