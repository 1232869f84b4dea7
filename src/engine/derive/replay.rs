//! Turning the record of the sweeps into a proof.
//!
//! The engine notes only which terms it merged and where it distributed. The
//! prover redoes that on terms of its own, axiom by axiom, so a check without
//! proofs pays nothing. Both keep terms flat and sorted, if in different orders,
//! and so each term of the engine has one counterpart.

use egg::Id;
use rustc_hash::FxHashMap;

use crate::engine::egraph::{EGraph, Node, Terms, export};
use crate::engine::guided::{Merge, Reason, Split};
use crate::limits::LimitExceeded;
use crate::proof::{Chain, Equation, Proof, Prover};
use crate::symbolic::DiagramProver;
use crate::tree::{Gate, Op, TermId, Tree};

/// Equations by their left side.
type Lemmas = FxHashMap<TermId, Equation>;

/// The e-graph, the merges of each sweep, and the roots as the sweeps left them.
pub(super) type Record<'a> = (&'a EGraph, &'a [Vec<Merge>], [Id; 2]);

/// Replays the sweeps, and equates by diagrams what they left apart. Gives `None`
/// if the trees turn out to differ.
pub(super) fn replay(
    trees: [&Tree; 2],
    (egraph, sweeps, roots): Record<'_>,
) -> Result<Option<Proof>, LimitExceeded> {
    let mut lease = egraph.meter().lease();
    lease.grow(egraph.term_count() * size_of::<Option<TermId>>())?;
    let mut deriver = Deriver {
        egraph,
        prover: Prover::new(egraph.meter()),
        diagrams: DiagramProver::new(egraph.meter()),
        counterparts: vec![None; egraph.term_count()],
    };
    let mut left = Chain::from(deriver.prover.normalise_tree(trees[0])?);
    let mut right = Chain::from(deriver.prover.normalise_tree(trees[1])?);
    for merges in sweeps {
        let merged = deriver.sweep(merges)?;
        for chain in [&mut left, &mut right] {
            chain.follow(lemma(&merged, chain.to));
        }
    }
    if roots[0] != roots[1] {
        let Some(equation) = deriver.by_diagrams(roots)? else {
            return Ok(None);
        };
        left.follow(equation);
    }
    deriver.prover.retrace(&mut left, right)?;
    deriver.prover.finish(left).map(Some)
}

fn lemma(lemmas: &Lemmas, term: TermId) -> Equation {
    lemmas
        .get(&term)
        .copied()
        .unwrap_or(Equation::trivial(term))
}

struct Deriver<'g> {
    egraph: &'g EGraph,
    prover: Prover<'g>,
    diagrams: DiagramProver<'g>,
    counterparts: Vec<Option<TermId>>,
}

impl Deriver<'_> {
    /// Equates each merged term with its representative.
    fn sweep(&mut self, merges: &[Merge]) -> Result<Lemmas, LimitExceeded> {
        let mut merged = Lemmas::default();
        for merge in merges {
            let (term, into) = (self.counterpart(merge.term)?, self.counterpart(merge.into)?);
            let mut chain = Chain::new(term);
            match &merge.reason {
                Reason::Congruence => self.substitute(&mut chain, &merged)?,
                Reason::Symbolic => {
                    let equation = self.by_diagrams([merge.term, merge.into])?;
                    chain.follow(equation.expect("the engine merges only equal terms"));
                }
                Reason::Distribution(splits) => {
                    let expansions = self.expansions(splits)?;
                    let mut other = Chain::new(into);
                    self.expand(&mut chain, &expansions)?;
                    self.expand(&mut other, &expansions)?;
                    self.prover.retrace(&mut chain, other)?;
                }
            }
            chain.follow(lemma(&merged, into));
            merged.insert(term, self.prover.seal(chain)?);
        }
        Ok(merged)
    }

    fn by_diagrams(&mut self, terms: [Id; 2]) -> Result<Option<Equation>, LimitExceeded> {
        let (dag, roots) = export(self.egraph, terms)?;
        (self.diagrams).equate(
            &mut self.prover,
            &dag,
            roots,
            &self.egraph.analysis.actions.table,
        )
    }

    /// Rewrites the children by `lemmas`, and normalises.
    fn substitute(&mut self, chain: &mut Chain, lemmas: &Lemmas) -> Result<(), LimitExceeded> {
        let children = self.prover.terms().children(chain.to).iter();
        let equations: Vec<Equation> = children.map(|&child| lemma(lemmas, child)).collect();
        self.prover.rewrite_children(chain, &equations)?;
        self.prover.normalise(chain)
    }

    /// Rewrites a product, or each product of a sum, by its expansion.
    fn expand(&mut self, chain: &mut Chain, expansions: &Lemmas) -> Result<(), LimitExceeded> {
        if self.prover.terms().op(chain.to) == Op::Gate(Gate::Or) {
            return self.substitute(chain, expansions);
        }
        chain.follow(lemma(expansions, chain.to));
        Ok(())
    }

    /// Equates each split product with the sum of the unsplit ones that it ends in.
    fn expansions(&mut self, splits: &[Split]) -> Result<Lemmas, LimitExceeded> {
        let (mut unfinished, mut pending) = (Lemmas::default(), Vec::new());
        for split in splits {
            let equation = self.split(split)?;
            unfinished.insert(equation.from, equation);
            pending.push((equation.from, None));
        }
        // Depth first: a product comes up again, with its equation, after its parts.
        let mut expansions = Lemmas::default();
        while let Some((product, split)) = pending.pop() {
            if let Some(split) = split {
                let mut chain = Chain::new(product);
                chain.follow(split);
                self.substitute(&mut chain, &expansions)?;
                expansions.insert(product, self.prover.seal(chain)?);
            } else if let Some(split) = unfinished.remove(&product) {
                pending.push((product, Some(split)));
                pending.extend(
                    self.prover
                        .terms()
                        .children(split.to)
                        .iter()
                        .map(|&part| (part, None)),
                );
            }
        }
        Ok(expansions)
    }

    /// Lifts the choice gate by gate to the top of its product.
    fn split(&mut self, split: &Split) -> Result<Equation, LimitExceeded> {
        let path = split.terms(self.egraph);
        let mut lifted = Equation::trivial(self.counterpart(path[split.path.len()])?);
        for (&term, &place) in path.iter().zip(&split.path).rev() {
            let Node::Gate(gate, _) = *self.egraph.node(term) else {
                continue;
            };
            let mut chain = Chain::new(self.counterpart(term)?);
            let children = self.prover.terms().children(chain.to);
            let place = if gate.is_commutative() {
                children.partition_point(|&child| child < lifted.from)
            } else {
                place
            };
            let mut equations: Vec<Equation> =
                children.iter().copied().map(Equation::trivial).collect();
            equations[place] = lifted;
            self.prover.rewrite_children(&mut chain, &equations)?;
            self.prover.distribute(&mut chain, gate, place)?;

            equations.clear();
            for part in self.prover.terms().children(chain.to).to_vec() {
                let mut part = Chain::new(part);
                self.prover.normalise(&mut part)?;
                equations.push(self.prover.seal(part)?);
            }
            self.prover.rewrite_children(&mut chain, &equations)?;
            self.prover.normalise(&mut chain)?;
            lifted = self.prover.seal(chain)?;
        }
        Ok(lifted)
    }

    fn counterpart(&mut self, goal: Id) -> Result<TermId, LimitExceeded> {
        let mut pending = vec![goal];
        loop {
            if let Some(counterpart) = self.counterparts[usize::from(goal)] {
                return Ok(counterpart);
            }
            let term = pending[pending.len() - 1];
            let known = |term: &Id| self.counterparts[usize::from(*term)];
            if known(&term).is_some() {
                pending.pop();
                continue;
            }
            let Some(mut children): Option<Vec<TermId>> =
                self.egraph.children(term).iter().map(known).collect()
            else {
                pending.extend(
                    self.egraph
                        .children(term)
                        .iter()
                        .filter(|child| known(child).is_none()),
                );
                continue;
            };
            self.counterparts[usize::from(term)] = Some(match *self.egraph.node(term) {
                Node::Action(action) => self.prover.action(self.egraph.analysis.action(action))?,
                Node::Gate(gate, _) => {
                    if gate.is_commutative() {
                        children.sort_unstable();
                    }
                    self.prover.gate(gate, &children)?
                }
            });
        }
    }
}
