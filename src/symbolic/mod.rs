//! Exact sets of attacks, as decision diagrams.
//!
//! An attack is an action, a word of actions and parallel attacks, or a multiset
//! of actions and sequential attacks. So the two kinds alternate with depth, and
//! only terms at the same depth of the same alternation can ever be confused.
//! Each such [`Level`] is solved from the deepest up: its attacks are split into
//! *blocks* by which terms produce them, and the blocks become letters of the
//! level above. At the top, a block belongs to the left root, the right, or both.
//!
//! In the input, no OR has an OR for a child, and AND and SAND have two
//! children or more.

mod catalog;
mod count;
mod level;
mod listing;
mod smallest;
mod table;

use num_bigint::BigUint;
use rustc_hash::FxHashSet;

use self::catalog::{Catalog, Letter, StateId};
use self::level::{Block, Level};
pub(crate) use self::listing::Listing;
use crate::limits::{Lease, LimitExceeded, Meter};
use crate::tree::{Dag, Gate, TermId};

/// A part of the Venn diagram of two sets of attacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Region {
    OnlyLeft,
    Both,
    OnlyRight,
}

/// The attacks of two terms, by region.
pub(crate) struct Venn<'m> {
    catalog: Catalog,
    regions: [Option<StateId>; 3],
    meter: &'m Meter,
    _lease: Lease<'m>,
}

impl<'m> Venn<'m> {
    /// The two terms may be the same.
    pub(crate) fn new(
        dag: &Dag,
        roots: [TermId; 2],
        meter: &'m Meter,
    ) -> Result<Self, LimitExceeded> {
        Self::focused(dag, roots, |_| true, meter)
    }

    /// Leaves out every attack, at any depth, that no term in focus produces.
    fn focused(
        dag: &Dag,
        roots: [TermId; 2],
        in_focus: impl Fn(TermId) -> bool,
        meter: &'m Meter,
    ) -> Result<Self, LimitExceeded> {
        let (mut catalog, mut lease) = (Catalog::new(), meter.lease());
        let mut letters = action_regions(dag, roots);
        for top in [Gate::And, Gate::Sand] {
            let mut blocks: Vec<Block> = Vec::new();
            for level in levels(dag, roots, top, &in_focus, meter, &mut lease)?
                .iter()
                .rev()
            {
                blocks = level.partition(dag, &blocks, &mut catalog, meter, &mut lease)?;
                blocks.retain(|block| block.groups.iter().any(|&group| in_focus(group)));
            }
            let place = |block: &Block| {
                (
                    block.letter,
                    region(roots.map(|root| block.groups.contains(&root))),
                )
            };
            letters.extend(blocks.iter().map(place));
        }
        let regions = [Region::OnlyLeft, Region::Both, Region::OnlyRight].map(|region| {
            let within = letters.iter().filter(|(_, at)| *at == region);
            catalog.any_of(within.map(|(letter, _)| *letter))
        });
        Ok(Self {
            catalog,
            regions,
            meter,
            _lease: lease,
        })
    }

    pub(crate) fn is_empty(&self, region: Region) -> bool {
        self.regions[region as usize].is_none()
    }

    pub(crate) fn count(&self, region: Region) -> Result<BigUint, LimitExceeded> {
        let count = |goal| count::count(&self.catalog, goal, self.meter);
        self.regions[region as usize].map_or(Ok(BigUint::ZERO), count)
    }

    /// Up to `wanted` attacks, fewest actions first. The top of each is its last term.
    pub(crate) fn smallest(
        &self,
        region: Region,
        wanted: usize,
    ) -> Result<Vec<Dag>, LimitExceeded> {
        let smallest = |goal| smallest::smallest(&self.catalog, goal, wanted, self.meter);
        self.regions[region as usize].map_or(Ok(Vec::new()), smallest)
    }

    pub(crate) fn into_listing(self, region: Region) -> Listing {
        Listing::new(self.catalog, self.regions[region as usize])
    }
}

/// Whether `root` has `attack`, whose top is its last term.
pub(crate) fn contains(
    mut dag: Dag,
    root: TermId,
    attack: &Dag,
    meter: &Meter,
) -> Result<bool, LimitExceeded> {
    let before_attack = dag.last();
    let top = dag.append(attack);
    let venn = Venn::focused(&dag, [top, root], |term| term > before_attack, meter)?;
    Ok(venn.is_empty(Region::OnlyLeft))
}

/// The alternating levels beneath the roots' attacks that `top` heads.
fn levels(
    dag: &Dag,
    roots: [TermId; 2],
    top: Gate,
    in_focus: impl Fn(TermId) -> bool,
    meter: &Meter,
    lease: &mut Lease<'_>,
) -> Result<Vec<Level>, LimitExceeded> {
    let mut levels: Vec<Level> = Vec::new();
    let mut gate = top;
    loop {
        let terms = levels.last().map_or(&roots[..], Level::operands);
        let level = Level::survey(dag, gate, terms, meter, lease)?;
        if !level.groups().iter().any(|&group| in_focus(group)) {
            return Ok(levels);
        }
        levels.push(level);
        gate = if gate == Gate::And {
            Gate::Sand
        } else {
            Gate::And
        };
    }
}

/// The attacks that are one action.
fn action_regions(dag: &Dag, roots: [TermId; 2]) -> Vec<(Letter, Region)> {
    let sets = roots.map(|root| level::actions(dag, &root).collect::<FxHashSet<Letter>>());
    let mut seen = FxHashSet::default();
    let letters = roots.iter().flat_map(|root| level::actions(dag, root));
    let place = |letter| {
        (
            letter,
            region(sets.each_ref().map(|set| set.contains(&letter))),
        )
    };
    letters
        .filter(|&letter| seen.insert(letter))
        .map(place)
        .collect()
}

fn region([in_left, in_right]: [bool; 2]) -> Region {
    match (in_left, in_right) {
        (true, true) => Region::Both,
        (true, false) => Region::OnlyLeft,
        (false, _) => Region::OnlyRight,
    }
}
