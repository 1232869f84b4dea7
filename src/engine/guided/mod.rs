//! The schedule of `guided`: applying the distribution rules only where it pays.
//!
//! Two large trees that are equivalent mostly have equivalent subtrees, and each of
//! those pairs is easy once the pairs beneath it are merged. Circuit checkers exploit
//! the same by *SAT sweeping*: a cheap signature proposes *candidates*, an exact check
//! on a small allowance proves them, and a proved node is replaced by its
//! *representative*. ABC's `cec` package is such a sweeper, with a conflict limit for
//! each node (`src/proof/cec/cecCore.c` in <https://github.com/berkeley-abc/abc>).
//! Here the exact check is [distribution](mod@compare), and not SAT.
//!
//! # A sweep
//!
//! ```text
//! left    SAND(k, AND(a, OR(b, c)))
//! right   SAND(k, OR(AND(a, b), AND(a, c)))
//! ```
//!
//! Going bottom-up, the left's terms find no candidate, and are kept. The right's OR
//! has the fingerprint of `AND(a, OR(b, c))`. One split shows them equal, so they are
//! merged. The right's SAND is rebuilt over that representative, and is then the left's.
//!
//! Two things defeat fingerprints, and a sweep with [`Hints::All`] answers each:
//!
//! - A fingerprint counts an attack once for each way to choose it. Distributing in
//!   `OR(AND(a, b), AND(a, OR(b, c)))` drops a duplicate (E11), and so changes the
//!   fingerprint of each ancestor. [`bounds`] do not count, but often agree by chance.
//! - With AND for the SAND above, the left is flattened to `AND(k, a, OR(b, c))`, and
//!   has no term for the right's OR to match. The roots could still be compared, but the
//!   cost multiplies with each such OR in one product. [Factoring](super::rewrites::modulo::factor) undoes
//!   each alone: the right's OR becomes `AND(a, OR(b, c))`, and is flattened likewise.
//!
//! # Invariants
//!
//! - Signatures only propose. Each [`Merge`] has an exact [`Reason`], so a wrong or
//!   missing candidate costs time, never a verdict.
//! - A sweep only chooses matches. The [`Runner`] applies them, and the roots are equivalent
//!   by the rules only if its unions join them.
//! - A sweep merges a term at most once, never merges a representative, and records a
//!   merge after all those that it builds on. A proof replays the record in that order.
//! - A sweep that runs out of budget leaves the roots and the record as they were.
//!
//! # Files
//!
//! | file | job |
//! |---|---|
//! | [`sweep`], [`record`] | the pass, and what it leaves |
//! | [`candidates`], [`bounds`], [`values`] | signatures |
//! | [`checks`], [`residue`] | what each check may spend |
//! | [`compare`](mod@compare), [`sums`], [`product`] | the exact check |
//! | [`degree`], [`inclusion`], [`occurrence`] | its guesses at where to split |

mod bounds;
mod candidates;
mod checks;
mod compare;
mod degree;
mod inclusion;
mod occurrence;
mod product;
mod record;
mod residue;
mod sums;
mod sweep;
mod values;

use egg::Id;

use self::bounds::BoundsTable;
use self::candidates::Fingerprints;
use self::checks::Checks;
use self::compare::{Comparison, compare};
pub(super) use self::product::Split;
pub(super) use self::record::{Merge, Reason};
pub(super) use self::sweep::Hints;
use self::sweep::Sweep;
use super::egraph::tree;
use super::runner::Runner;
use super::verdict::{Stage, Verdict};
use crate::limits::{Lease, LimitExceeded, Meter};
use crate::tree::Gate;

/// Two roots, as far as they have been brought together.
pub(super) struct Guide<'m> {
    pub(super) roots: [Id; 2],
    /// The merges of each sweep, in order. Within one, a term is merged once.
    pub(super) sweeps: Vec<Vec<Merge>>,
    /// Whether a candidate that resists distribution may be settled by diagrams.
    may_use_diagrams: bool,
    fingerprints: Fingerprints<'m>,
    bounds: BoundsTable<'m>,
    /// Pays for `sweeps`.
    lease: Lease<'m>,
}

impl<'m> Guide<'m> {
    pub(super) fn new(roots: [Id; 2], may_use_diagrams: bool, meter: &'m Meter) -> Self {
        Self {
            roots,
            sweeps: Vec::new(),
            may_use_diagrams,
            fingerprints: Fingerprints::new(meter),
            bounds: BoundsTable::new(meter),
            lease: meter.lease(),
        }
    }

    /// Whether the rules allow a sweep. Its comparisons treat the alternatives of an OR as a set.
    pub(super) fn can_sweep(runner: &Runner<'_>) -> bool {
        runner.theory().tidies(Gate::Or)
    }

    pub(super) fn has_used_diagrams(&self) -> bool {
        self.sweeps
            .iter()
            .flatten()
            .any(|merge| matches!(merge.reason, Reason::Symbolic))
    }

    /// One bottom-up pass, whose checks spend at most `work` in all. `effort` multiplies what
    /// each of them may spend. Tells whether the roots now have one representative.
    pub(super) fn sweep(
        &mut self,
        runner: &mut Runner<'m>,
        hints: Hints,
        effort: u64,
        work: u64,
    ) -> Result<bool, LimitExceeded> {
        runner.defer_unions();
        let checks = Checks::new(work, effort, self.may_use_diagrams);
        let signatures = (&mut self.fingerprints, &mut self.bounds);
        let sweep = Sweep::new(runner, signatures, &mut self.lease, hints, checks);
        let (roots, merges) = sweep.run(self.roots)?;
        self.sweeps.push(merges);
        self.roots = roots;
        Ok(roots[0] == roots[1])
    }

    /// Compares the roots themselves, which under R_SP always finds out.
    pub(super) fn compare_roots(
        &mut self,
        runner: &mut Runner<'m>,
    ) -> Result<Option<Verdict>, LimitExceeded> {
        runner.defer_unions();
        let [into, term] = self.roots;
        Ok(
            match compare(runner, self.roots, Vec::new(), &mut self.bounds)? {
                Comparison::Equal(splits) => {
                    let reason = Reason::Distribution(splits);
                    self.sweeps.push(vec![Merge { term, into, reason }]);
                    self.roots = [into; 2];
                    Some(Verdict::equivalent(Stage::Guided))
                }
                // Without some law, the other side could have the attack in another form.
                Comparison::Witness(attack, side) if runner.settings.is_complete() => Some(
                    Verdict::different(Stage::Guided, tree(&runner.egraph, attack)?, side),
                ),
                Comparison::Witness(..) | Comparison::HeldBack => None,
            },
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limits::Limits;
    use crate::tree::Tree;

    /// Whether one sweep joins the roots, and the splits that it made.
    fn sweep(terms: [&str; 2], hints: Hints) -> (bool, usize) {
        let [left, right] = terms.map(|term| term.parse::<Tree>().unwrap());
        let meter = Meter::new(Limits::default());
        let (mut runner, roots) = Runner::of_terms([&left, &right], &meter).unwrap();
        let mut guide = Guide::new(roots, false, &meter);
        let is_joined = guide.sweep(&mut runner, hints, 1, u64::MAX).unwrap();
        runner.make_deferred_unions();
        assert_eq!(runner.are_equal(&roots), is_joined);
        let splits = guide.sweeps[0].iter().map(|merge| match &merge.reason {
            Reason::Distribution(splits) => splits.len(),
            Reason::Congruence | Reason::Symbolic => 0,
        });
        (is_joined, splits.sum())
    }

    #[test]
    fn a_merge_below_makes_the_roots_one_term() {
        let terms = [
            "SAND(k, AND(a, OR(b, c)))",
            "SAND(k, OR(AND(a, b), AND(a, c)))",
        ];
        assert_eq!(sweep(terms, Hints::Fingerprints), (true, 1));
    }

    #[test]
    fn fingerprints_miss_a_dropped_duplicate() {
        let terms = [
            "OR(SAND(OR(a, b), x), SAND(a, OR(x, y)))",
            "OR(SAND(a, x), SAND(b, x), SAND(a, y))",
        ];
        assert!(!sweep(terms, Hints::Fingerprints).0);
        assert!(sweep(terms, Hints::All).0);
    }

    #[test]
    fn factoring_undoes_each_distribution_in_a_product_alone() {
        let all = |part: fn(usize) -> String| {
            format!("AND({})", Vec::from_iter((0..20).map(part)).join(", "))
        };
        let factored = all(|i| format!("a{i}, OR(b{i}, c{i})"));
        let distributed = all(|i| format!("OR(AND(a{i}, b{i}), AND(a{i}, c{i}))"));
        assert_eq!(sweep([&factored, &distributed], Hints::All), (true, 20));
    }

    #[test]
    fn terms_with_the_same_bounds_are_merged_only_if_equivalent() {
        // Under any weights, the middle attack lies between the other two.
        let terms = [
            "OR(AND(a, a), AND(a, b), AND(b, b))",
            "OR(AND(a, a), AND(b, b))",
        ];
        assert!(!sweep(terms, Hints::All).0);
    }
}
