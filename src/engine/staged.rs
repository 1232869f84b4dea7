//! Following a [`schedule`]: stages of rewriting on one e-graph, with the fallbacks between them.

use egg::Id;

use super::egraph::{self, EGraph, Terms};
use super::guided::{Guide, Merge};
use super::runner::Runner;
use super::saturation::Saturation;
use super::saturation::conclusion::{conclude, saturated_apart};
use super::schedule::{self, Method, Step, When};
use super::shortfall::Shortfall;
use super::trace::Trace;
use super::verdict::{Side, Stage, Undecided, Verdict};
use super::{Strategy, normal_size, restriction};
use crate::limits::{LimitExceeded, Meter};
use crate::semantics::Semantics;
use crate::symbolic::{Region, Venn};
use crate::tree::{Dag, TermId, Tree};

/// Trees with this many nodes for each distinct term, and no more actions than that, give
/// hints little to tell apart, and diagrams much to share.
const REPETITIVE: usize = 32;
/// The nodes for each distinct term in a large tree over few actions. One over mostly fresh
/// actions has about 4.
const DENSE: usize = 8;

/// The verdict of a stage, if it reached one.
type Progress = Result<Option<Verdict>, LimitExceeded>;

/// One check in progress.
pub(super) struct Staged<'r> {
    runner: Runner<'r>,
    semantics: Semantics,
    trees: [&'r Tree; 2],
    /// As inserted.
    roots: [Id; 2],
    guide: Guide<'r>,
    /// Why saturation of the whole e-graph gave no verdict, once it has been tried.
    shortfall: Option<Undecided>,
    /// Whether unions have been made, after which no sweep can tell terms apart.
    has_saturated: bool,
}

impl<'r> Staged<'r> {
    /// Inserts the trees.
    pub(super) fn new(
        settings: &'r Saturation,
        semantics: Semantics,
        trees: [&'r Tree; 2],
        meter: &'r Meter,
    ) -> Result<Self, LimitExceeded> {
        let mut runner = Runner::new(settings, meter);
        let roots = runner.insert_all(&trees)?;
        let roots = [roots[0], roots[1]];
        // Diagrams need flat terms, and `guided` does without them.
        let may_use_diagrams =
            settings.strategy == Strategy::Auto && runner.theory().tidies_every_gate();
        let staged = Self {
            guide: Guide::new(roots, may_use_diagrams, meter),
            runner,
            semantics,
            trees,
            roots,
            shortfall: None,
            has_saturated: false,
        };
        let (nodes, terms) = (staged.tree_nodes(), staged.runner.egraph.term_count());
        log::info!("insertion: {nodes} nodes are {terms} distinct terms");
        Ok(staged)
    }

    /// The verdict of the strategy in `settings`, and the run that a proof can be made from.
    pub(super) fn run(
        settings: &'r Saturation,
        semantics: Semantics,
        trees: [&'r Tree; 2],
        meter: &'r Meter,
        trace: &mut Trace,
    ) -> (Verdict, Option<Self>) {
        let mut staged = match Self::new(settings, semantics, trees, meter) {
            Ok(staged) => staged,
            Err(limit) => return (limit.into(), None),
        };
        let progress = staged.follow();
        staged.runner.make_deferred_unions();
        trace.append(&mut staged.runner.trace);
        let verdict = progress.unwrap_or_else(|limit| Some(limit.into()));
        let verdict = verdict.unwrap_or_else(|| {
            let no_witness =
                || Shortfall::NoWitness.message("and this strategy cannot show equivalence");
            Verdict::Undecided(
                (staged.shortfall.take()).unwrap_or_else(|| Undecided::Inconclusive(no_witness())),
            )
        });
        (verdict, Some(staged))
    }

    /// Inserts the trees, and merges what is cheap to merge under the default rules. Gives the
    /// runner, with the representatives of the roots.
    pub(super) fn swept(
        trees: [&'r Tree; 2],
        meter: &'r Meter,
        trace: &mut Trace,
    ) -> Result<(Runner<'r>, [Id; 2]), LimitExceeded> {
        let mut staged = Self::new(
            Saturation::built_in(Strategy::Guided),
            Semantics::Sp,
            trees,
            meter,
        )?;
        let mut progress = Ok(None);
        if staged.roots[0] != staged.roots[1] {
            let allowance = schedule::trial(staged.tree_nodes());
            progress = staged.run_method(schedule::FINGERPRINT_SWEEP.method, Some(allowance));
        }
        staged.runner.make_deferred_unions();
        trace.append(&mut staged.runner.trace);
        progress.map(|_| (staged.runner, staged.guide.roots))
    }

    /// What a proof is made from: the e-graph, the merges of each sweep, and the roots
    /// as the sweeps left them.
    pub(super) fn record(&self) -> (&EGraph, &[Vec<Merge>], [Id; 2]) {
        (&self.runner.egraph, &self.guide.sweeps, self.guide.roots)
    }

    fn tree_nodes(&self) -> usize {
        self.trees[0].node_count() + self.trees[1].node_count()
    }

    /// Runs the rows of the strategy's schedule that apply, until one finds out.
    fn follow(&mut self) -> Progress {
        if self.roots[0] == self.roots[1] {
            return Ok(Some(Verdict::equivalent(Stage::Insertion)));
        }
        let (settings, tree_nodes) = (self.runner.settings, self.tree_nodes());
        if settings.strategy == Strategy::Oriented && settings.rewrites.is_rsp() {
            for root in self.roots {
                normal_size::refuse_if_hopeless(&self.runner.egraph, root)?;
            }
        }
        let terms = self.runner.egraph.term_count();
        let is_repetitive =
            terms * REPETITIVE < tree_nodes && self.runner.actions().len() <= REPETITIVE;
        let is_dense = terms * DENSE < tree_nodes;
        for Step {
            method,
            when,
            allowance,
            reason,
        } in schedule::of(settings)
        {
            let applies = match when {
                When::Always => true,
                When::NearlyNormal => normal_size::is_cheap(&self.runner.egraph, tree_nodes),
                When::Repetitive => is_repetitive,
                When::NotRepetitive => !is_repetitive,
                When::Dense => is_dense,
                When::NotDense => !is_dense,
            };
            if applies && self.can_run(*method) {
                log::info!("trying {method}, since {reason}");
                let work = allowance.work(tree_nodes, self.runner.meter().work_left());
                if let found @ Some(_) = self.run_method(*method, work)? {
                    return Ok(found);
                }
            }
        }
        Ok(None)
    }

    fn can_run(&self, method: Method) -> bool {
        match method {
            Method::Sweep { .. } | Method::CompareRoots => {
                !self.has_saturated && Guide::can_sweep(&self.runner)
            }
            Method::Saturate | Method::Restriction { .. } | Method::Symbolic => true,
        }
    }

    /// Runs `method` on at most `work`, or else on the rest of the budget, and records it.
    fn run_method(&mut self, method: Method, work: Option<u64>) -> Progress {
        let meter = self.runner.meter();
        let before = meter.work();
        let progress = match (method, work) {
            (Method::Sweep { .. }, _) | (_, None) => self.apply(method, work),
            (_, Some(most)) => {
                (meter.attempt(most, || self.apply(method, work))).map(Option::flatten)
            }
        };
        let paid = self.runner.pay_for_rebuilds();
        let progress =
            progress.and_then(|found| found.map_or(paid.map(|()| None), |it| Ok(Some(it))));
        self.runner.record(method.stage());
        log::info!(
            "{method}: {} after {} steps, with {} terms",
            match &progress {
                Ok(Some(verdict)) => verdict.name(),
                Ok(None) => "no answer",
                Err(_) => "out of budget",
            },
            meter.work() - before,
            self.runner.egraph.term_count()
        );
        match progress? {
            Some(Verdict::Equivalent {
                decided_by: Stage::Guided,
                ..
            }) => Ok(Some(self.credit_sweeps())),
            found => Ok(found),
        }
    }

    /// The verdict once the sweeps have given both roots one representative. It is theirs if
    /// the rules' unions join the roots, and otherwise rests on diagrams of some subterms.
    fn credit_sweeps(&mut self) -> Verdict {
        self.runner.make_deferred_unions();
        if self.runner.are_equal(&self.roots) {
            return Verdict::equivalent(Stage::Guided);
        }
        assert!(
            self.guide.has_used_diagrams(),
            "a bug in sandeq: a sweep did not join the roots"
        );
        Verdict::equivalent(Stage::Symbolic)
    }

    fn apply(&mut self, method: Method, work: Option<u64>) -> Progress {
        let Self { runner, guide, .. } = self;
        match method {
            Method::Saturate => self.saturate(),
            Method::Sweep { hints, effort } => {
                let is_joined = guide.sweep(runner, hints, effort, work.unwrap_or(u64::MAX))?;
                Ok(is_joined.then(|| Verdict::equivalent(Stage::Guided)))
            }
            Method::CompareRoots => guide.compare_roots(runner),
            Method::Restriction { draws } => {
                let (dag, roots) = self.flat_terms()?;
                if roots[0] == roots[1] {
                    return Ok(None);
                }
                let (least_work, meter) = (schedule::trial(self.tree_nodes()), self.runner.meter());
                let found = restriction::find_witness(&dag, roots, draws, least_work, meter)?;
                found
                    .map(|it| self.different(Stage::Restriction, it))
                    .transpose()
            }
            Method::Symbolic => self.compare_diagrams().map(Some),
        }
    }

    fn saturate(&mut self) -> Progress {
        self.has_saturated = true;
        let stop = self.runner.saturate(&self.roots)?;
        Ok(
            match conclude(&self.runner, self.roots, stop, self.semantics, self.trees)? {
                Some(Verdict::Undecided(Undecided::Limit(limit))) => return Err(limit),
                Some(Verdict::Undecided(reason)) => {
                    self.shortfall = Some(reason);
                    None
                }
                None => {
                    self.shortfall = Some(saturated_apart());
                    None
                }
                found => found,
            },
        )
    }

    /// The fallback `symbolic`. Its witness is a smallest one.
    fn compare_diagrams(&self) -> Result<Verdict, LimitExceeded> {
        let (dag, roots) = self.flat_terms()?;
        if roots[0] == roots[1] {
            return Ok(Verdict::equivalent(Stage::Symbolic));
        }
        let venn = Venn::new(&dag, roots, self.runner.meter())?;
        let mut witnesses = Vec::new();
        for (region, side) in [
            (Region::OnlyLeft, Side::Left),
            (Region::OnlyRight, Side::Right),
        ] {
            witnesses.extend(venn.smallest(region, 1)?.pop().map(|attack| (attack, side)));
        }
        match witnesses
            .into_iter()
            .min_by_key(|(attack, _)| attack.leaves(attack.last()))
        {
            Some(witness) => self.different(Stage::Symbolic, witness),
            None => Ok(Verdict::equivalent(Stage::Symbolic)),
        }
    }

    /// The roots as the sweeps have left them. The fallbacks need flat, sorted terms, which a
    /// rule file without some structural law does not give, so then they flatten for themselves.
    /// That alone may make the roots one term.
    fn flat_terms(&self) -> Result<(Dag, [TermId; 2]), LimitExceeded> {
        let egraph = &self.runner.egraph;
        let (dag, roots) = egraph::export(egraph, self.guide.roots)?;
        if self.runner.theory().tidies_every_gate() {
            return Ok((dag, roots));
        }
        let actions = self.runner.actions();
        let mut flattener = Runner::new(Saturation::built_in(Strategy::Auto), self.runner.meter());
        flattener.egraph.analysis.actions.table = actions.clone();
        let flat = flattener.insert_all(
            &roots
                .map(|root| Tree::of_dag(&dag, root, actions))
                .each_ref(),
        )?;
        egraph::export(&flattener.egraph, [flat[0], flat[1]])
    }

    fn different(
        &self,
        stage: Stage,
        (attack, side): (Dag, Side),
    ) -> Result<Verdict, LimitExceeded> {
        Ok(Verdict::different(
            stage,
            egraph::tree_of(&self.runner.egraph, attack)?,
            side,
        ))
    }
}
