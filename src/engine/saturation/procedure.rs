//! Loading a rule set, and the knobs of saturation by it.

use std::fmt;
use std::sync::{Arc, LazyLock};

use super::ac::Order;
use super::{Exploration, Rewrite, RuleError, Scheduler, Stop, canonical, conclusion};
use crate::engine::rewrites::{Rewrites, modulo, unrolled};
use crate::engine::{Procedure, Stage, Strategy, Trace, Undecided, Verdict};
use crate::limits::{LimitExceeded, Limits, Meter};
use crate::rules::{Arity, RuleSet};
use crate::semantics::Semantics;
use crate::tree::Tree;

const CHECKED: &str = "a test checks the shipped rule sets";

// Constants, but for being too elaborate to be built at compile time.
static UNROLLED_AXIOMS: LazyLock<Saturation> = LazyLock::new(|| {
    Saturation::with_unchecked_rules(&RuleSet::axioms(), Arity::default()).expect(CHECKED)
});
static RSP: LazyLock<Vec<Saturation>> = LazyLock::new(|| {
    let rsp = Saturation::modulo_ac(&RuleSet::shipped("rsp").expect(CHECKED)).expect(CHECKED);
    let under = |&strategy: &Strategy| Saturation {
        strategy,
        ..rsp.clone()
    };
    let strategies = Strategy::ALL.iter().filter(|&&it| it != Strategy::Unrolled);
    strategies.map(under).collect()
});

/// A rule set, compiled, with a strategy and its knobs. It is a [`Procedure`].
///
/// Every built-in strategy is one of these, which [`Strategy::saturation`] gives. The
/// default has every axiom both ways, unrolled over [`Arity::COMPLETE`]. Clones share the rewrites.
#[derive(Clone)]
pub struct Saturation {
    pub(in crate::engine) rewrites: Arc<Rewrites>,
    pub(in crate::engine) strategy: Strategy,
    pub(in crate::engine) scheduler: Scheduler,
    pub(in crate::engine) order: Order,
    pub(in crate::engine) subsumes: bool,
    pub(in crate::engine) max_term_size: Option<u32>,
    pub(in crate::engine) max_iterations: Option<usize>,
}

impl Saturation {
    /// Checks `rules`, and unrolls them over gates of up to `arity` children.
    ///
    /// # Errors
    ///
    /// If a rule has an unsound instance, or no instance, or more than fit the default [`Limits`].
    pub fn new(rules: &RuleSet, arity: Arity) -> Result<Self, RuleError> {
        Self::load(
            Strategy::Unrolled,
            rules,
            arity,
            Semantics::Sp,
            &Meter::new(Limits::default()),
        )
    }

    /// Checks `rules`, and compiles each into a rewrite that matches gates of any width.
    ///
    /// It starts with the simple scheduler, [`Order::Innermost`] and subsumption.
    /// The module [`ac`](super::ac) explains them, and has an example.
    ///
    /// # Errors
    ///
    /// If a rule is unsound, or cannot be checked within the default [`Limits`].
    pub fn modulo_ac(rules: &RuleSet) -> Result<Self, RuleError> {
        Self::for_strategy(Strategy::Ac, rules, Semantics::Sp)
    }

    /// Checks that `rules` are sound under `semantics`, and compiles them for `strategy`.
    ///
    /// A [`Checker`](crate::Checker) with a finer semantics may use the result too, and then
    /// has each conclusion confirmed by the default rules.
    ///
    /// # Errors
    ///
    /// As for [`modulo_ac`](Self::modulo_ac) or, for [`Strategy::Unrolled`], [`new`](Self::new).
    ///
    /// # Example
    ///
    /// ```
    /// use sandeq::rules::RuleSet;
    /// use sandeq::saturation::Saturation;
    /// use sandeq::{Checker, Semantics, Stage, Strategy};
    ///
    /// let rules = RuleSet::shipped("boolean").unwrap();
    /// assert!(Saturation::for_strategy(Strategy::Ac, &rules, Semantics::Sp).is_err());
    ///
    /// let saturation = Saturation::for_strategy(Strategy::Ac, &rules, Semantics::Boolean)?;
    /// let checker = Checker::new().with_semantics(Semantics::Boolean).with_procedure(saturation);
    /// let verdict = checker.check(&"AND(OR(a, b), OR(a, c))".parse()?, &"OR(a, AND(b, c))".parse()?);
    /// assert_eq!(verdict, sandeq::Verdict::equivalent(Stage::Ac));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn for_strategy(
        strategy: Strategy,
        rules: &RuleSet,
        semantics: Semantics,
    ) -> Result<Self, RuleError> {
        Self::load(
            strategy,
            rules,
            rules.arity(),
            semantics,
            &Meter::new(Limits::default()),
        )
    }

    /// As [`new`](Self::new), but **an unsound rule is let in, and gives wrong
    /// verdicts**. This is for showing that a test suite would notice.
    ///
    /// # Errors
    ///
    /// If a rule has no instance, or would add a variable that it has not matched.
    pub fn with_unchecked_rules(rules: &RuleSet, arity: Arity) -> Result<Self, RuleError> {
        let rewrites = unrolled::compile(rules, arity, None, &Meter::new(Limits::default()))?;
        Ok(Self::of(Strategy::Unrolled, rewrites))
    }

    /// [`for_strategy`](Self::for_strategy) on the caller's budget. Only unrolling heeds `arity`.
    pub(crate) fn load(
        strategy: Strategy,
        rules: &RuleSet,
        arity: Arity,
        semantics: Semantics,
        meter: &Meter,
    ) -> Result<Self, RuleError> {
        let rewrites = match strategy {
            Strategy::Unrolled => unrolled::compile(rules, arity, Some(semantics), meter)?,
            _ => modulo::compile(rules, semantics, meter)?,
        };
        Ok(Self::of(strategy, rewrites))
    }

    /// `strategy` with its own rules and knobs.
    pub(in crate::engine) fn built_in(strategy: Strategy) -> &'static Self {
        let with_rsp = || RSP.iter().find(|it| it.strategy == strategy);
        let found = (strategy != Strategy::Unrolled).then(with_rsp).flatten();
        found.unwrap_or_else(|| &UNROLLED_AXIOMS)
    }

    fn of(strategy: Strategy, rewrites: Rewrites) -> Self {
        Self {
            rewrites: Arc::new(rewrites),
            strategy,
            scheduler: match strategy {
                Strategy::Unrolled => Scheduler::default(),
                _ => Scheduler::simple(),
            },
            order: Order::default(),
            subsumes: true,
            max_term_size: None,
            max_iterations: None,
        }
    }

    /// Adds a rewrite of your own, such as one from [`egg::rewrite!`].
    ///
    /// It searches the whole e-graph in each iteration, and an egg pattern matches a node's
    /// operands only as they are stored: a rule in a file also matches in other orders and
    /// groupings. Nothing can check it beforehand, so each conclusion is confirmed by the
    /// default rules, and is *undecided* if they disagree. The sweeps of `guided` don't use it.
    #[must_use]
    pub fn with_rewrite(mut self, rewrite: Rewrite) -> Self {
        Arc::make_mut(&mut self.rewrites).push_own(rewrite);
        self
    }

    /// Sets which rewrites run in which iteration.
    #[must_use]
    pub fn with_scheduler(self, scheduler: Scheduler) -> Self {
        Self { scheduler, ..self }
    }

    /// Sets which classes an iteration searches. Unrolled rewrites always search all.
    #[must_use]
    pub fn with_order(self, order: Order) -> Self {
        Self { order, ..self }
    }

    /// Sets whether a node that a directed rule has rewritten is hidden from further
    /// matching. It can still be extracted. Unrolled rewrites never hide a node.
    #[must_use]
    pub fn with_subsumption(self, subsumes: bool) -> Self {
        Self { subsumes, ..self }
    }

    /// Skips each match whose result, at its smallest, has more than `leaves` leaves.
    /// The sweeps of `guided` choose their own matches, and don't heed it.
    #[must_use]
    pub fn with_max_term_size(mut self, leaves: impl Into<Option<u32>>) -> Self {
        self.max_term_size = leaves.into();
        self
    }

    /// Ends each run after this many iterations. By default only the budget does.
    #[must_use]
    pub fn with_max_iterations(mut self, iterations: impl Into<Option<usize>>) -> Self {
        self.max_iterations = iterations.into();
        self
    }

    /// The rewrites, without repeats. Those of a rule `E3` are named `E3` and `E3 reversed`
    /// or, for its second unrolled instance, `E3.2` and `E3.2 reversed`.
    ///
    /// They run in egg's own `Runner` too, where they hide no node.
    pub fn rewrites(&self) -> &[Rewrite] {
        &self.rewrites.all
    }

    /// Whether the rewrites are known to be complete, and so can show a difference.
    ///
    /// Unrolled, they are if the arity is at least [`Arity::COMPLETE`] and they include
    /// every instance of every axiom, both ways. Modulo AC, they are if they include
    /// R_SP. The names of rules and variables do not matter.
    pub fn is_complete(&self) -> bool {
        self.is_complete_under(Semantics::Sp)
    }

    /// As [`is_complete`](Self::is_complete). Under `multiset` the axioms without SAND are
    /// enough. Under `set` and `boolean`, a difference is always left to their own methods.
    pub fn is_complete_under(&self, semantics: Semantics) -> bool {
        let finest = self.rewrites.complete_under;
        finest.is_some_and(|finest| finest <= semantics) && !semantics.counts_actions_once()
    }

    /// Puts `trees` in one e-graph, and rewrites all of it until there is reason to [`Stop`].
    /// No sweep and no fallback runs, whatever the strategy.
    ///
    /// # Errors
    ///
    /// If the budget runs out first.
    pub fn explore(
        &self,
        trees: &[&Tree],
        meter: &Meter,
        trace: &mut Trace,
    ) -> Result<Exploration, LimitExceeded> {
        Exploration::of(self, trees, false, meter, trace)
    }

    /// As [`explore`](Self::explore), but a limit only ends the rewriting, with [`Stop::Limit`].
    /// The e-graph is then rebuilt outside the budget, which can take as much memory again.
    ///
    /// # Errors
    ///
    /// If the budget runs out before the trees are in the e-graph.
    pub fn explore_until_limit(
        &self,
        trees: &[&Tree],
        meter: &Meter,
        trace: &mut Trace,
    ) -> Result<Exploration, LimitExceeded> {
        Exploration::of(self, trees, true, meter, trace)
    }

    /// Saturates, and extracts the term in grammar N by [`NormalFormCost`](super::NormalFormCost).
    /// It equals [`canonical`](crate::canonical)'s.
    ///
    /// # Errors
    ///
    /// If the budget runs out, or rewriting ends without having made that term.
    pub fn canonical(&self, tree: &Tree, meter: &Meter) -> Result<Tree, Undecided> {
        canonical::canonical(self, tree, meter)
    }

    /// As [`Procedure::decide_under`], and also says why rewriting ended, if the strategy is
    /// saturation alone and no limit ended it.
    pub(crate) fn decide_with_stop(
        &self,
        semantics: Semantics,
        trees: [&Tree; 2],
        meter: &Meter,
        trace: &mut Trace,
    ) -> (Verdict, Option<Stop>) {
        conclusion::verdict(self, semantics, trees, meter, trace)
    }

    /// The stage that saturation of the whole e-graph is credited to.
    pub(in crate::engine) fn stage(&self) -> Stage {
        match self.strategy {
            Strategy::Unrolled => Stage::Unrolled,
            Strategy::Ac => Stage::Ac,
            _ => Stage::Oriented,
        }
    }

    /// Whether the caller's own code is handed the e-graph during a run.
    pub(in crate::engine) fn shows_egraph(&self) -> bool {
        self.scheduler.is_custom() || self.rewrites.has_own()
    }

    /// Whether the rules are R_SP, and each match is applied and hides its node.
    pub(in crate::engine) fn runs_rsp_unhindered(&self) -> bool {
        self.rewrites.is_rsp()
            && self.subsumes
            && !self.scheduler.is_custom()
            && self.max_term_size.is_none()
    }
}

impl Default for Saturation {
    fn default() -> Self {
        UNROLLED_AXIOMS.clone()
    }
}

impl Procedure for Saturation {
    fn decide(&self, left: &Tree, right: &Tree, meter: &Meter, trace: &mut Trace) -> Verdict {
        self.decide_under(Semantics::Sp, left, right, meter, trace)
    }

    fn decide_under(
        &self,
        semantics: Semantics,
        left: &Tree,
        right: &Tree,
        meter: &Meter,
        trace: &mut Trace,
    ) -> Verdict {
        self.decide_with_stop(semantics, [left, right], meter, trace)
            .0
    }

    fn canonical(&self, tree: &Tree, meter: &Meter) -> Result<Tree, Undecided> {
        Self::canonical(self, tree, meter)
    }
}

impl fmt::Debug for Saturation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Saturation")
            .field("strategy", &self.strategy)
            .field("rewrites", &self.rewrites.all.len())
            .field("max_term_size", &self.max_term_size)
            .field("max_iterations", &self.max_iterations)
            .finish_non_exhaustive()
    }
}
