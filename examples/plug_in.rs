//! A strategy, a rewrite, an egg scheduler and a cost function of one's own.
//!
//! Run it with `cargo run --example plug_in`.

use sandeq::egg::{CostFunction, Id, Language, RewriteScheduler, SearchMatches, rewrite};
use sandeq::saturation::{Bounds, EGraph, Node, Rewrite, Saturation, Scheduler};
use sandeq::{Checker, Limits, Meter, Procedure, Strategy, Trace, Tree, Verdict};

/// A scheduler: distribution only in every third iteration.
struct Patient;

impl RewriteScheduler<Node, Bounds> for Patient {
    fn search_rewrite<'a>(
        &mut self,
        iteration: usize,
        egraph: &EGraph,
        rewrite: &'a Rewrite,
    ) -> Vec<SearchMatches<'a, Node>> {
        if rewrite.name.as_str().starts_with("E10") && !iteration.is_multiple_of(3) {
            return Vec::new();
        }
        rewrite.search(egraph)
    }

    // Only an iteration that skipped nothing can show that nothing is left.
    fn can_stop(&mut self, iteration: usize) -> bool {
        iteration.is_multiple_of(3)
    }
}

/// A strategy: saturation for small trees, and decision diagrams for the rest.
#[derive(Debug)]
struct BySize(Saturation);

impl Procedure for BySize {
    fn decide(&self, left: &Tree, right: &Tree, meter: &Meter, trace: &mut Trace) -> Verdict {
        match left.leaf_count() + right.leaf_count() {
            ..=8 => self.0.decide(left, right, meter, trace),
            _ => Strategy::Symbolic.decide(left, right, meter, trace),
        }
    }
}

/// A cost function: the fewest leaves, and then the fewest nodes.
struct FewLeaves;

impl CostFunction<Node> for FewLeaves {
    type Cost = (usize, usize);

    fn cost<C: FnMut(Id) -> Self::Cost>(&mut self, node: &Node, mut costs: C) -> Self::Cost {
        let children = node.children().iter().map(|&child| costs(child));
        children.fold((node.is_leaf().into(), 1), |a, b| (a.0 + b.0, a.1 + b.1))
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let listed: Tree = "OR(SAND(card, pin), SAND(card, guess))".parse()?;
    let factored: Tree = "SAND(card, OR(guess, pin))".parse()?;
    // A rewrite: factoring, beside the default rules, which only distribute.
    let factor = rewrite!("factor"; "(OR (SAND ?a ?b) (SAND ?a ?c))" => "(SAND ?a (OR ?b ?c))");
    let saturation = (Strategy::Ac.saturation())
        .with_rewrite(factor)
        .with_scheduler(Scheduler::custom(|| Patient));

    let checker = Checker::new().with_procedure(BySize(saturation.clone()));
    let (verdict, trace) = checker.check_traced(&listed, &factored);
    let growth = Vec::from_iter(trace.iter().map(|iteration| iteration.nodes));
    println!("{}, with e-nodes {growth:?}", verdict.name());

    let meter = Meter::new(Limits::default());
    let explored = saturation.explore(&[&listed], &meter, &mut Trace::new())?;
    println!(
        "{}",
        explored.extract(explored.roots()[0], FewLeaves, &meter)?
    );
    Ok(())
}
