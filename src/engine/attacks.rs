//! A stream of a tree's attacks.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::coarse::SetStream;
use super::runner::Runner;
use crate::limits::{LimitExceeded, Meter};
use crate::semantics::Semantics;
use crate::symbolic::{Listing, Region, Venn};
use crate::tree::{ActionTable, Dag, Op, TermId, Tree};

/// Work for building diagrams before the first attack is due.
const HEAD_START: u64 = 10_000_000;
/// Work without a new attack, after which the diagrams are worth waiting for.
const PATIENCE: u64 = 50_000_000;

/// The distinct attacks of a tree, from [`Checker::attacks`](crate::Checker::attacks).
///
/// Each is a tree without OR, in canonical form. An error is the last item.
#[derive(Debug)]
pub struct Attacks {
    state: Option<Result<Source, LimitExceeded>>,
}

#[derive(Debug)]
enum Source {
    Graphs(Box<Stream>),
    Sets(Box<SetStream>),
}

impl Attacks {
    pub(super) fn new(tree: &Tree, semantics: Semantics, meter: Meter) -> Self {
        let graphs = |tree, meter| Stream::new(tree, meter).map(|it| Source::Graphs(it.into()));
        let source = match semantics {
            Semantics::Sp => graphs(tree, meter),
            Semantics::Multiset => graphs(&tree.without_order(), meter),
            Semantics::Set | Semantics::Boolean => {
                SetStream::new(tree, semantics, meter).map(|it| Source::Sets(it.into()))
            }
        };
        Self {
            state: Some(source),
        }
    }
}

impl Iterator for Attacks {
    type Item = Result<Tree, LimitExceeded>;

    fn next(&mut self) -> Option<Self::Item> {
        let item = match self.state.as_mut()? {
            Ok(Source::Graphs(stream)) => stream.next().transpose(),
            Ok(Source::Sets(stream)) => stream.next().transpose(),
            Err(limit) => Some(Err(*limit)),
        };
        if !matches!(item, Some(Ok(_))) {
            self.state = None;
        }
        item
    }
}

impl std::iter::FusedIterator for Attacks {}

/// Diagrams list attacks without repeats, but some take long to build. Until they
/// are there, combinations of choices are tried, and their attacks remembered.
#[derive(Debug)]
struct Stream {
    dag: Dag,
    root: TermId,
    actions: Arc<ActionTable>,
    listing: Option<Listing>,
    /// The next combination, as the place taken and the number of places at
    /// each OR met; `None` after the last.
    choices: Option<Vec<(usize, usize)>>,
    seen: FxHashSet<Vec<(Op, u32)>>,
    meter: Meter,
}

impl Stream {
    fn new(tree: &Tree, meter: Meter) -> Result<Self, LimitExceeded> {
        let (dag, root, actions) = Runner::flatten(tree, &meter)?;
        let listing = meter.attempt(HEAD_START, || listing(&dag, root, &meter))?;
        let (choices, seen) = (Some(Vec::new()), FxHashSet::default());
        Ok(Self {
            dag,
            root,
            actions,
            listing,
            choices,
            seen,
            meter,
        })
    }

    fn next(&mut self) -> Result<Option<Tree>, LimitExceeded> {
        // The stream may be endless in effect, so work is limited for each attack.
        self.meter.renew_work();
        loop {
            if self.listing.is_none() && self.meter.work() > PATIENCE {
                self.listing = Some(listing(&self.dag, self.root, &self.meter)?);
            }
            let attack = match &mut self.listing {
                Some(listing) => listing.next_attack(&self.meter)?,
                None => self.next_combination(),
            };
            let Some(attack) = attack else {
                return Ok(None);
            };
            let top = attack.last();
            let attack = attack.into_tree(top, &self.actions, &self.meter)?;
            if self.is_new(&attack)? {
                return Ok(Some(attack));
            }
        }
    }

    fn next_combination(&mut self) -> Option<Dag> {
        let mut choices = self.choices.take()?;
        let mut met = 0;
        let attack = self.dag.attack(self.root, |or| {
            let children = self.dag.children(or);
            if met == choices.len() {
                choices.push((0, children.len()));
            }
            met += 1;
            children[choices[met - 1].0]
        });
        while let Some((place, places)) = choices.pop() {
            if place + 1 < places {
                choices.push((place + 1, places));
                self.choices = Some(choices);
                break;
            }
        }
        Some(attack)
    }

    fn is_new(&mut self, attack: &Tree) -> Result<bool, LimitExceeded> {
        if self.listing.is_some() && self.seen.is_empty() {
            return Ok(true);
        }
        let spell = |node| match attack.op(node) {
            Op::Action(id) => (
                self.actions
                    .find(attack.action(id))
                    .map_or(Op::Action(id), Op::Action),
                0,
            ),
            gate => (gate, attack.children(node).len() as u32),
        };
        let spelling: Vec<(Op, u32)> = attack.nodes().map(spell).collect();
        if self.seen.contains(&spelling) {
            return Ok(false);
        }
        if self.listing.is_none() {
            self.meter.hold(64 + size_of_val(&spelling[..]))?;
            self.seen.insert(spelling);
        }
        Ok(true)
    }
}

fn listing(dag: &Dag, root: TermId, meter: &Meter) -> Result<Listing, LimitExceeded> {
    Ok(Venn::new(dag, [root; 2], meter)?.into_listing(Region::Both))
}
