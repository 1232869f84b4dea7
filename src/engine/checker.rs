//! The front door: a configured checker, and the two plain functions.

use std::borrow::Cow;
use std::sync::Arc;

use num_bigint::BigUint;

use super::attacks::Attacks;
use super::coarse::{self, Inclusion, Question};
use super::derive::prove;
use super::diff::Diff;
use super::runner::Runner;
use super::saturation::Saturation;
use super::staged::Staged;
use super::strategy::{Procedure, Strategy};
use super::trace::Trace;
use super::verdict::{Undecided, Verdict, Witness};
use crate::boolean;
use crate::limits::{LimitExceeded, Limits, Meter};
use crate::proof::Proof;
use crate::semantics::Semantics;
use crate::symbolic::{Region, Venn};
use crate::tree::Tree;

/// Whether two trees describe the same attacks, within the default [`Limits`].
///
/// # Errors
///
/// Only if the budget runs out.
///
/// # Example
///
/// ```
/// let factored = "AND(key, OR(front door, back door))".parse()?;
/// let listed = "OR(AND(back door, key), AND(front door, key))".parse()?;
/// assert!(sandeq::equivalent(&factored, &listed)?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn equivalent(left: &Tree, right: &Tree) -> Result<bool, Undecided> {
    match Checker::new().check(left, right) {
        Verdict::Equivalent { .. } => Ok(true),
        Verdict::Different { .. } => Ok(false),
        Verdict::Undecided(reason) => Err(reason),
    }
}

/// [`Checker::canonical`] within the default [`Limits`].
///
/// # Errors
///
/// Only if the budget runs out.
///
/// # Example
///
/// ```
/// let tree = "SAND(card, OR(pin, guess, pin))".parse()?;
/// let canonical = sandeq::canonical(&tree)?;
/// assert_eq!(canonical.to_string(), "OR(SAND(card, guess), SAND(card, pin))");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn canonical(tree: &Tree) -> Result<Tree, LimitExceeded> {
    Checker::new().canonical(tree)
}

#[derive(Clone, Debug)]
enum Method {
    BuiltIn(Strategy),
    Custom(Arc<dyn Procedure>),
}

/// Answers questions about trees, with chosen limits, semantics, strategy and proofs.
///
/// It holds settings alone: each call has a fresh e-graph and a fresh budget, so
/// threads may share or clone it, and no answer depends on an earlier one.
///
/// # Example
///
/// ```
/// use sandeq::{Checker, Limits, Side};
///
/// let checker = Checker::new().with_limits(Limits::default().with_max_nodes(10_000));
/// let verdict = checker.check(&"OR(a, AND(a, b))".parse()?, &"a".parse()?);
/// let witness = verdict.witness().unwrap();
/// assert_eq!((witness.attack.to_string().as_str(), witness.side), ("AND(a, b)", Side::Left));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Checker {
    limits: Limits,
    semantics: Semantics,
    method: Method,
    proofs: bool,
}

impl Default for Checker {
    fn default() -> Self {
        Self::new()
    }
}

impl Checker {
    /// The default limits, [`Semantics::Sp`], [`Strategy::Auto`], and no proofs.
    pub fn new() -> Self {
        Self {
            limits: Limits::default(),
            semantics: Semantics::Sp,
            method: Method::BuiltIn(Strategy::Auto),
            proofs: false,
        }
    }

    /// Sets the budget of each call.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Sets what an attack is, for every question.
    ///
    /// # Example
    ///
    /// ```
    /// use sandeq::{Checker, Semantics};
    ///
    /// let (left, right) = ("AND(OR(a, b), OR(a, c))".parse()?, "OR(a, AND(b, c))".parse()?);
    /// let boolean = Checker::new().with_semantics(Semantics::Boolean);
    /// assert_eq!(boolean.check(&left, &right).is_equivalent(), Some(true));
    /// assert_eq!(boolean.count(&left)?, 2_u8.into());
    /// assert_eq!(Checker::new().count(&left)?, 4_u8.into());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_semantics(self, semantics: Semantics) -> Self {
        Self { semantics, ..self }
    }

    /// Sets how [`check`](Self::check) decides.
    ///
    /// Under the coarser semantics, a strategy or procedure gets the trees with AND
    /// for SAND. Under `set` and `boolean` it can then only show an equivalence,
    /// with half of the work; if it doesn't, their own methods decide.
    #[must_use]
    pub fn with_strategy(self, strategy: Strategy) -> Self {
        Self {
            method: Method::BuiltIn(strategy),
            ..self
        }
    }

    /// Has [`check`](Self::check) and [`canonical`](Self::canonical) use `procedure`, in place of a strategy.
    #[must_use]
    pub fn with_procedure(self, procedure: impl Procedure + 'static) -> Self {
        Self {
            method: Method::Custom(Arc::new(procedure)),
            ..self
        }
    }

    /// Sets whether [`check`](Self::check) spends what is left of its budget on
    /// a [`Proof`] of an equivalence. There is none under `set` and `boolean`.
    #[must_use]
    pub fn with_proofs(self, proofs: bool) -> Self {
        Self { proofs, ..self }
    }

    /// The budget of each call.
    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// What an attack is.
    pub fn semantics(&self) -> Semantics {
        self.semantics
    }

    /// Decides whether the trees describe the same attacks.
    pub fn check(&self, left: &Tree, right: &Tree) -> Verdict {
        self.check_traced(left, right).0
    }

    /// As [`check`](Self::check), with the growth of the e-graph.
    pub fn check_traced(&self, left: &Tree, right: &Tree) -> (Verdict, Trace) {
        let (meter, mut trace) = (Meter::new(self.limits), Trace::new());
        let (mut verdict, staged) = self.decide([left, right], &meter, &mut trace);
        match &mut verdict {
            Verdict::Equivalent { proof, .. } if self.proofs => {
                let found = match self.semantics {
                    Semantics::Sp => prove([left, right], staged, &meter),
                    Semantics::Multiset => {
                        let unordered = [left, right].map(Tree::without_order);
                        prove(unordered.each_ref(), None, &meter).map(Proof::under_multiset)
                    }
                    Semantics::Set | Semantics::Boolean => None,
                };
                *proof = found.map(Box::new);
            }
            _ => drop(staged),
        }
        (verdict, trace)
    }

    /// Decides whether `right` includes `left`: whether it has every attack of
    /// `left` or, under [`Semantics::Boolean`], a part of each.
    ///
    /// # Example
    ///
    /// Did a change open a new attack?
    ///
    /// ```
    /// let (old, new) = ("AND(key, OR(door, gate))".parse()?, "AND(key, OR(door, roof))".parse()?);
    /// let inclusion = sandeq::Checker::new().check_subset(&new, &old);
    /// assert_eq!(inclusion.witness().unwrap().attack.to_string(), "AND(key, roof)");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn check_subset(&self, left: &Tree, right: &Tree) -> Inclusion {
        let question = Question {
            is_inclusion: true,
            ..self.question([left, right])
        };
        let meter = Meter::new(self.limits);
        Inclusion::of(coarse::decide(&question, &meter, &mut Trace::new()))
    }

    /// For trees that `witness` tells apart, the finest semantics under which they
    /// are equivalent after all. It takes a fraction of a second, and gives
    /// `None` if there is no such semantics or if that is too little to tell.
    ///
    /// # Example
    ///
    /// ```
    /// let (left, right) = ("SAND(card, pin)".parse()?, "SAND(pin, card)".parse()?);
    /// let checker = sandeq::Checker::new();
    /// let verdict = checker.check(&left, &right);
    /// let agreement = checker.finest_agreement(&left, &right, verdict.witness().unwrap());
    /// assert_eq!(agreement.unwrap().forgets(), "the order of steps");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn finest_agreement(
        &self,
        left: &Tree,
        right: &Tree,
        witness: &Witness,
    ) -> Option<Semantics> {
        coarse::finest_agreement([left, right], witness, self.limits)
    }

    /// The normal form: an OR of the tree's distinct attacks, in grammar N.
    /// Trees are equivalent exactly when these are equal, or print the same.
    ///
    /// The checker's rules saturate an e-graph, and [`NormalFormCost`](crate::saturation::NormalFormCost)
    /// extracts the form. Under `set` and `boolean` it is read from a decision diagram.
    ///
    /// # Errors
    ///
    /// If the budget runs out: the form can be exponentially larger than the tree. If a
    /// procedure's rules or scheduler stop short of it, the error is [`LimitExceeded::Rules`].
    pub fn canonical(&self, tree: &Tree) -> Result<Tree, LimitExceeded> {
        let meter = Meter::new(self.limits);
        let Some(tree) = self.under_sp(tree) else {
            return coarse::canonical(tree, self.semantics, &meter);
        };
        let normal = match &self.method {
            Method::BuiltIn(strategy) => strategy.canonical(&tree, &meter),
            Method::Custom(procedure) => procedure.canonical(&tree, &meter),
        };
        normal.map_err(|reason| match reason {
            Undecided::Limit(limit) => limit,
            Undecided::Inconclusive(_) => LimitExceeded::Rules,
        })
    }

    /// The exact number of distinct attacks.
    ///
    /// # Errors
    ///
    /// If the budget runs out.
    pub fn count(&self, tree: &Tree) -> Result<BigUint, LimitExceeded> {
        let meter = Meter::new(self.limits);
        let Some(tree) = self.under_sp(tree) else {
            return boolean::attacks(tree, self.semantics, &meter)?.count(&meter);
        };
        let (dag, root, _) = Runner::flatten(&tree, &meter)?;
        Venn::new(&dag, [root; 2], &meter)?.count(Region::Both)
    }

    /// Counts the attacks that the trees share and those that they don't, with
    /// up to `examples` of the smallest from each side.
    ///
    /// # Errors
    ///
    /// If the budget runs out.
    pub fn diff(&self, left: &Tree, right: &Tree, examples: usize) -> Result<Diff, LimitExceeded> {
        self.diff_within(left, right, examples, &Meter::new(self.limits))
    }

    /// Streams the distinct attacks, in a fixed order that has no meaning. The
    /// work limit applies to each attack; the others, to the whole stream.
    pub fn attacks(&self, tree: &Tree) -> Attacks {
        Attacks::new(tree, self.semantics, Meter::new(self.limits))
    }

    /// [`check`](Self::check) on the caller's budget, without a proof.
    pub(crate) fn check_within(&self, left: &Tree, right: &Tree, meter: &Meter) -> Verdict {
        self.trace_within([left, right], meter, &mut Trace::new())
    }

    /// [`check_traced`](Self::check_traced) on the caller's budget, without a proof.
    pub(crate) fn trace_within(
        &self,
        trees: [&Tree; 2],
        meter: &Meter,
        trace: &mut Trace,
    ) -> Verdict {
        self.decide(trees, meter, trace).0
    }

    /// [`diff`](Self::diff) on the caller's budget.
    pub(crate) fn diff_within(
        &self,
        left: &Tree,
        right: &Tree,
        examples: usize,
        meter: &Meter,
    ) -> Result<Diff, LimitExceeded> {
        Diff::of([left, right], self.semantics, examples, meter)
    }

    /// Whether [`check`](Self::check) is [`Strategy::Auto`] and nothing else.
    pub(super) fn is_plain_auto(&self) -> bool {
        matches!(self.method, Method::BuiltIn(Strategy::Auto))
            && self.semantics == Semantics::Sp
            && !self.proofs
    }

    /// The verdict, and the e-graph of a staged strategy under `sp`.
    fn decide<'m>(
        &self,
        trees: [&'m Tree; 2],
        meter: &'m Meter,
        trace: &mut Trace,
    ) -> (Verdict, Option<Staged<'m>>) {
        match (self.semantics, &self.method) {
            (Semantics::Sp, Method::BuiltIn(strategy @ (Strategy::Ac | Strategy::Unrolled))) => {
                (strategy.decide(trees[0], trees[1], meter, trace), None)
            }
            (Semantics::Sp, Method::BuiltIn(strategy)) => Staged::run(
                Saturation::built_in(*strategy),
                Semantics::Sp,
                trees,
                meter,
                trace,
            ),
            (Semantics::Sp, Method::Custom(procedure)) => {
                (procedure.decide(trees[0], trees[1], meter, trace), None)
            }
            _ => (coarse::decide(&self.question(trees), meter, trace), None),
        }
    }

    fn question<'a>(&'a self, trees: [&'a Tree; 2]) -> Question<'a> {
        Question {
            trees,
            semantics: self.semantics,
            is_inclusion: false,
            procedure: match &self.method {
                Method::BuiltIn(Strategy::Auto) => None,
                Method::BuiltIn(strategy) => Some(strategy),
                Method::Custom(procedure) => Some(&**procedure),
            },
        }
    }

    /// A tree whose attacks under `sp` are those of `tree` under this semantics,
    /// or none if actions count once.
    fn under_sp<'a>(&self, tree: &'a Tree) -> Option<Cow<'a, Tree>> {
        match self.semantics {
            Semantics::Sp => Some(Cow::Borrowed(tree)),
            Semantics::Multiset => Some(Cow::Owned(tree.without_order())),
            Semantics::Set | Semantics::Boolean => None,
        }
    }
}
