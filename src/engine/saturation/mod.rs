//! Equality saturation with unrolled rewrites.

pub use super::extract::{Distance, NormalFormCost};
pub use super::language::Node;
use super::{Procedure, Trace, Undecided, Verdict};
use crate::limits::Meter;
use crate::tree::Tree;

/// Equality saturation with unrolled rewrites.
#[derive(Clone, Debug, Default)]
pub struct Saturation {}

impl Procedure for Saturation {
    fn decide(&self, _: &Tree, _: &Tree, _: &Meter, _: &mut Trace) -> Verdict {
        Verdict::Undecided(Undecided::Inconclusive(
            "saturation is not built yet".into(),
        ))
    }
}
