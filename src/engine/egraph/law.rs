//! The axioms, as the compiler knows a rule that states one.

use crate::tree::Gate;

/// An axiom, read from left to right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Law {
    Commute(Gate),
    Flatten(Gate),
    DropUnary(Gate),
    DropDuplicate,
    Distribute(Gate),
}

impl Law {
    /// The laws of R_SP, which are E1 to E11 in order.
    pub(in crate::engine) const R_SP: [Self; 11] = [
        Self::Commute(Gate::Or),
        Self::Commute(Gate::And),
        Self::Flatten(Gate::Or),
        Self::Flatten(Gate::And),
        Self::Flatten(Gate::Sand),
        Self::DropUnary(Gate::Or),
        Self::DropUnary(Gate::And),
        Self::DropUnary(Gate::Sand),
        Self::Distribute(Gate::And),
        Self::Distribute(Gate::Sand),
        Self::DropDuplicate,
    ];
    /// A bound on [`index`](Self::index).
    pub(in crate::engine) const COUNT: usize = 13;

    /// Whether it only tidies one gate. Backwards, such a law has no end of results.
    pub(in crate::engine) fn is_structural(self) -> bool {
        !matches!(self, Self::Distribute(_))
    }

    /// The gate at the top of its left side.
    pub(in crate::engine) fn gate(self) -> Gate {
        match self {
            Self::Commute(gate)
            | Self::Flatten(gate)
            | Self::DropUnary(gate)
            | Self::Distribute(gate) => gate,
            Self::DropDuplicate => Gate::Or,
        }
    }

    /// A number of its own.
    #[inline]
    pub(in crate::engine) fn index(self) -> usize {
        match self {
            Self::Commute(gate) => gate as usize,
            Self::Flatten(gate) => 3 + gate as usize,
            Self::DropUnary(gate) => 6 + gate as usize,
            Self::Distribute(gate) => 9 + gate as usize,
            Self::DropDuplicate => 12,
        }
    }
}
