//! The saturation loop: search, apply, rebuild.
//!
//! Every strategy rewrites through a [`Runner`]. A *schedule* decides which matches are worth
//! making, and *offers* them. In each iteration the runner has the egg scheduler search each
//! rewrite, which gives the matches on offer, and then apply what it found.
//!
//! | schedule | offers | through |
//! |---|---|---|
//! | an [`Agenda`], for `oriented` and `ac` | every match in the classes whose turn it is | [`Runner::saturate`] |
//! | none, for `unrolled` | nothing, so that each rewrite searches the whole e-graph | the same |
//! | a sweep of `guided`, or `simplify` | one instance at a time | [`Runner::apply`] |
//!
//! egg's own `Runner` can run the same rewrites, but cannot serve here: it looks at its limits
//! only between rules, takes a scheduler's word on saturation, and walks every class in each
//! iteration to rebuild. This one [rebuilds](rebuild) when someone needs it.

mod agenda;
mod deferred;
mod rebuild;
mod scheduler;
mod waiting;

use std::ops::Range;
use std::sync::Arc;

use egg::{Id, RewriteScheduler};

pub(super) use self::agenda::Agenda;
pub use self::agenda::Order;
pub use self::scheduler::Scheduler;
use super::egraph::{
    self, Account, Bounds, Cause, Classes, EGraph, Law, Node, Offers, Terms, Theory,
};
use super::rewrites::{Matching, unrolled};
use super::saturation::{Saturation, Stop};
use super::{Iteration, Stage, Strategy, Trace};
use crate::limits::{LimitExceeded, Meter};
use crate::tree::{ActionTable, Dag, NodeId, TermId, Tree};

/// What a line of the trace may take.
const ITERATION_BYTES: usize = 1024;
/// Rewrites up to this size are part of the program, and count against no budget.
const FREE_REWRITE_BYTES: usize = 4 << 20;

/// One run of a [`Saturation`] on one e-graph.
pub(crate) struct Runner<'r> {
    pub(crate) egraph: EGraph,
    pub(super) settings: &'r Saturation,
    pub(super) trace: Trace,
    meter: &'r Meter,
    scheduler: Box<dyn RewriteScheduler<Node, Bounds>>,
    iterations: usize,
    /// By [`Law::index`], the gates that each law has changed on their way in.
    laws_at_insertion: [u64; Law::COUNT],
    /// While unions are deferred, the length of their queue at each line of the trace.
    queue_lengths: Vec<usize>,
    rebuilds: rebuild::Rebuilds,
}

/// What one iteration did.
#[derive(Clone, Copy)]
struct Outcome {
    has_changed: bool,
    /// Whether the scheduler passed over matches that were on offer.
    has_withheld: bool,
}

impl<'r> Runner<'r> {
    pub(crate) fn new(settings: &'r Saturation, meter: &'r Meter) -> Self {
        let mut bounds = Bounds::new(meter);
        bounds.max_leaves = settings.max_term_size;
        bounds.actions.are_named = settings.shows_egraph();
        Self::resume(settings, EGraph::new(bounds), meter)
    }

    /// Goes on with an e-graph that counts against `meter`.
    pub(super) fn resume(settings: &'r Saturation, egraph: EGraph, meter: &'r Meter) -> Self {
        Self {
            egraph,
            settings,
            trace: Trace::new(),
            meter,
            scheduler: settings.scheduler.start(),
            iterations: 0,
            laws_at_insertion: [0; Law::COUNT],
            queue_lengths: Vec::new(),
            rebuilds: rebuild::Rebuilds::default(),
        }
    }

    /// The distinct subterms of `tree` under the default rules' structural laws, with its
    /// root and its actions, for a question that diagrams answer.
    pub(super) fn flatten(
        tree: &Tree,
        meter: &Meter,
    ) -> Result<(Dag, TermId, Arc<ActionTable>), LimitExceeded> {
        let mut runner = Runner::new(Saturation::built_in(Strategy::Auto), meter);
        let root = runner.insert(tree, |_, _| {})?;
        let (dag, [root]) = egraph::export(&runner.egraph, [root])?;
        Ok((dag, root, runner.actions().clone()))
    }

    pub(super) fn actions(&self) -> &Arc<ActionTable> {
        &self.egraph.analysis.actions.table
    }

    pub(crate) fn meter(&self) -> &'r Meter {
        self.meter
    }

    pub(super) fn theory(&self) -> Theory {
        self.settings.rewrites.theory()
    }

    /// Adds `trees`, and a line for that to the trace. Gives their terms.
    pub(super) fn insert_all(&mut self, trees: &[&Tree]) -> Result<Vec<Id>, LimitExceeded> {
        let rewrites = &self.settings.rewrites;
        (self.egraph.analysis.account).hold(rewrites.bytes.saturating_sub(FREE_REWRITE_BYTES))?;
        let roots = trees.iter().map(|tree| self.insert(tree, |_, _| {}));
        let roots = roots.collect::<Result<_, _>>()?;
        // The structural laws have shaped these nodes as they were built, and needed no union.
        if let Some(system) = rewrites.system() {
            let uses = |law: Law| (system.cause(law), self.laws_at_insertion[law.index()]);
            let uses = system.theory.laws().map(uses).filter(|it| it.1 > 0);
            self.egraph.analysis.unions.tally.extend(uses);
        }
        self.record(Stage::Insertion);
        Ok(roots)
    }

    /// Adds `tree`, and tells `inserted` the term of each node that flattening leaves.
    pub(crate) fn insert(
        &mut self,
        tree: &Tree,
        inserted: impl FnMut(NodeId, Id),
    ) -> Result<Id, LimitExceeded> {
        let shape = match &self.settings.rewrites.matching {
            Matching::Unrolled(arity) => (Theory::default(), Some(*arity)),
            Matching::Modulo(system) => (system.theory, None),
        };
        egraph::insert(
            &mut self.egraph,
            tree,
            shape,
            &mut self.laws_at_insertion,
            inserted,
        )
    }

    /// Rewrites the whole e-graph until there is reason to [`Stop`].
    pub(super) fn saturate(&mut self, roots: &[Id]) -> Result<Stop, LimitExceeded> {
        let mut agenda = self
            .settings
            .rewrites
            .system()
            .map(|_| Agenda::new(self.settings));
        self.make_deferred_unions();
        self.saturate_by(agenda.as_mut(), roots)
    }

    /// As [`saturate`](Self::saturate), for the classes that `agenda` has yet to see.
    pub(super) fn saturate_by(
        &mut self,
        agenda: Option<&mut Agenda>,
        roots: &[Id],
    ) -> Result<Stop, LimitExceeded> {
        self.egraph.analysis.unions.are_metered = true;
        if agenda.is_some() {
            let analysis = &mut self.egraph.analysis;
            analysis.offers.get_or_insert_with(Offers::default).subsumes = self.settings.subsumes;
            analysis.unions.changes.get_or_insert_default();
        }
        let stop = self.iterate_until_stop(agenda, roots);
        // Repairs that no iteration has followed count towards the last.
        if self.traces_iterations() && !self.egraph.analysis.unions.tally.is_empty() {
            self.record_again();
        }
        stop
    }

    fn iterate_until_stop(
        &mut self,
        mut agenda: Option<&mut Agenda>,
        roots: &[Id],
    ) -> Result<Stop, LimitExceeded> {
        let settings = self.settings;
        // Unrolled rewrites and the caller's own take no offers, and search the whole e-graph.
        // They have finished once an iteration changes nothing, until the size changes again.
        let searches_all = agenda.is_none() || settings.rewrites.has_own();
        let mut size_when_quiet = None;
        loop {
            let has_offers = match &mut agenda {
                Some(agenda) if !self.are_equal(roots) => agenda.offer(&mut self.egraph, settings),
                _ => Ok(false),
            };
            if self.are_equal(roots) {
                return Ok(Stop::EqualRoots);
            }
            if !has_offers? && (!searches_all || size_when_quiet == Some(self.size())) {
                match self.confirm_saturation(agenda.as_deref_mut())? {
                    Some(stop) => return Ok(stop),
                    None => continue,
                }
            }
            if settings.max_iterations == Some(self.iterations) {
                return Ok(Stop::Iterations(self.iterations));
            }

            let outcome = self.iterate(0..settings.rewrites.all.len(), roots);
            let is_joined = self.are_equal(roots);
            let outcome = outcome.and_then(|outcome| match is_joined {
                true => Ok(outcome),
                false => self.rebuild_if_due().map(|()| outcome),
            });
            if self.traces_iterations() {
                self.record(settings.stage());
            }
            if is_joined {
                return Ok(Stop::EqualRoots);
            }
            let Outcome {
                has_changed,
                has_withheld,
            } = outcome?;
            let is_quiet = !has_changed
                && (has_withheld || searches_all)
                && self.scheduler.can_stop(self.iterations - 1);
            size_when_quiet = is_quiet.then(|| self.size());
            if let Some(agenda) = &mut agenda
                && (is_quiet || !has_withheld)
            {
                agenda.settle_focus(&self.egraph)?;
            }
        }
    }

    /// One iteration over the rewrites at these `places`. It ends early if `roots` meet.
    fn iterate(&mut self, places: Range<usize>, roots: &[Id]) -> Result<Outcome, LimitExceeded> {
        let outcome = self.search_and_apply(places, roots);
        let analysis = &mut self.egraph.analysis;
        analysis.account.release_matches();
        analysis.offers.iter_mut().for_each(|it| it.matches.clear());
        self.iterations += 1;
        outcome
    }

    fn search_and_apply(
        &mut self,
        places: Range<usize>,
        roots: &[Id],
    ) -> Result<Outcome, LimitExceeded> {
        let (settings, iteration) = (self.settings, self.iterations);
        let rewrites = &settings.rewrites;
        if self.traces_iterations() {
            self.egraph.analysis.account.hold(ITERATION_BYTES)?;
        }
        self.rebuild_if_searched()?;
        let (mut matches, mut has_withheld) = (Vec::new(), false);
        for place in places {
            let rewrite = &rewrites.all[place];
            let offers = self.egraph.analysis.offers.as_ref();
            let offers = offers
                .filter(|_| place < rewrites.compiled)
                .map(|it| &it.matches);
            let offered =
                offers.map(|all| all.iter().filter(|it| it.rewrite == rewrite.name).count());
            self.meter.spend(1)?;
            // egg's own schedulers would find nothing, and learn nothing from that.
            if offered == Some(0) && !settings.scheduler.is_custom() {
                continue;
            }
            let found = self
                .scheduler
                .search_rewrite(iteration, &self.egraph, rewrite);
            self.egraph.analysis.account.check()?;
            has_withheld |= offered.is_some_and(|offered| found.len() < offered);
            matches.push((place, found));
        }
        let mut has_changed = false;
        for (place, found) in matches {
            self.egraph.analysis.unions.cause = rewrites.causes[place];
            let rewrite = &rewrites.all[place];
            has_changed |=
                self.scheduler
                    .apply_rewrite(iteration, &mut self.egraph, rewrite, found)
                    > 0;
            self.egraph.analysis.account.check()?;
            if self.are_equal(roots) {
                break;
            }
            Account::make_room(&mut self.egraph)?;
        }
        Ok(Outcome {
            has_changed,
            has_withheld,
        })
    }

    /// Looks for a match whose result is missing, with no scheduler and no bound on term
    /// size in the way. Gives `None` if the run should go on with what was found.
    fn confirm_saturation(
        &mut self,
        agenda: Option<&mut Agenda>,
    ) -> Result<Option<Stop>, LimitExceeded> {
        if let Some(agenda) = agenda {
            return agenda.confirm_saturation(&self.egraph, self.settings);
        }
        self.egraph.analysis.max_leaves = None;
        let rewrites = &self.settings.rewrites;
        for rewrite in &rewrites.all[..rewrites.compiled] {
            if !unrolled::is_satisfied(&self.egraph, rewrite)? {
                return Ok(Some(Stop::Stalled));
            }
        }
        Ok(Some(Stop::Saturated))
    }

    /// Whether there are several roots, all in one class.
    pub(super) fn are_equal(&self, roots: &[Id]) -> bool {
        let class = |&root: &Id| self.egraph.class_of(root);
        // A rebuild that was left behind at a timeout has taken the e-graph with it.
        roots.len() > 1
            && !self.egraph.is_empty()
            && roots.windows(2).all(|it| class(&it[0]) == class(&it[1]))
    }

    /// The e-nodes ever added, and the classes.
    fn size(&self) -> (usize, usize) {
        (self.egraph.term_count(), self.egraph.number_of_classes())
    }

    /// Whether the trace has a line for each iteration, and not for each stage.
    fn traces_iterations(&self) -> bool {
        matches!(self.settings.strategy, Strategy::Ac | Strategy::Unrolled)
    }

    /// Adds a line to the trace for what has happened since the last.
    pub(super) fn record(&mut self, stage: Stage) {
        let queue = self.egraph.analysis.unions.queue.as_ref();
        self.queue_lengths.extend(queue.map(Vec::len));
        self.trace.push(Iteration {
            stage: stage.name(),
            ..Iteration::default()
        });
        self.record_again();
    }

    /// Brings the last line of the trace up to date.
    fn record_again(&mut self) {
        let nodes = match self.settings.rewrites.matching {
            // A rebuild leaves one of each set of congruent nodes in its class.
            Matching::Unrolled(_) => self.egraph.total_number_of_nodes(),
            Matching::Modulo(_) => self.egraph.term_count(),
        };
        if let Some(line) = self.trace.last_mut() {
            (line.nodes, line.classes) = (nodes, self.egraph.number_of_classes());
            count_unions(line, &mut self.egraph.analysis.unions.tally);
        }
    }
}

/// Moves the unions in `tally` to a line of the trace.
fn count_unions(line: &mut Iteration, tally: &mut Vec<(Cause, u64)>) {
    for (cause, count) in tally.drain(..) {
        match line.applied.iter_mut().find(|it| it.0 == cause.name()) {
            Some((_, total)) => *total += count,
            None => line.applied.push((cause.name().into(), count)),
        }
    }
    let Iteration {
        stage,
        nodes,
        classes,
        applied,
    } = line;
    log::debug!("{stage}: {nodes} nodes in {classes} classes, after {applied:?}");
}
