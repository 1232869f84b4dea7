//! Matching the operands of a commutative gate, as a multiset.
//!
//! Single operands are tried one distinct class at a time, and the last part takes
//! what is left. A repeated gate would have to try every subset, so its operands
//! are grouped by what they share instead. For `OR(AND(X.., Y)..)` against
//! `OR(AND(k, a), AND(k, b, c), AND(b, d), e)`:
//!
//! | `X..` | operands that have it | `Y..` |
//! |---|---|---|
//! | `k` | the first and second | `a`, `AND(b, c)` |
//! | `b` | the second and third | `AND(k, c)`, `d` |
//!
//! Larger groups come first, and no group of one is tried.

use std::collections::BinaryHeap;

use egg::{Id, Language};
use rustc_hash::FxHashMap;

use super::{
    Flow, Matched, Matcher, Shared, Then, fewest_repetitions, first_accepted, longest_subgate,
};
use crate::engine::cost;
use crate::engine::egraph::Node;
use crate::engine::rewrites::modulo::rule::{ForEach, GateQuery, Part, Query, Sequence};
use crate::engine::rewrites::modulo::value::{Operands, Value};
use crate::limits::LimitExceeded;
use crate::tree::Gate;

/// Also gets the operands that are left.
type ThenWith<'t, 'g> = &'t mut dyn FnMut(&mut Matcher<'g>, &Multiset) -> Matched;

/// How much of a gate a query is to match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in super::super) enum Cover {
    Whole,
    Part,
    /// As many parts as can be accepted without overlap.
    DisjointParts,
}

/// The operands that no part has taken. An accepted match does not put its own back.
pub(in super::super) struct Multiset {
    gate: Gate,
    /// Each distinct class, in order, and how often it is left.
    counts: Vec<(Id, u32)>,
    len: usize,
    width: usize,
    is_whole: bool,
    /// The part with this many after it goes on choosing after a match is accepted.
    resumes_before: Option<usize>,
}

impl Multiset {
    pub(in super::super) fn len(&self) -> usize {
        self.len
    }

    pub(in super::super) fn iter(&self) -> impl Iterator<Item = Id> {
        let counts = self.counts.iter();
        counts.flat_map(|&(id, count)| std::iter::repeat_n(id, count as usize))
    }

    fn take(&mut self, place: usize, times: u32) {
        self.counts[place].1 -= times;
        self.len -= times as usize;
    }

    fn put_back(&mut self, place: usize, times: u32) {
        self.counts[place].1 += times;
        self.len += times as usize;
    }
}

impl<'g> Matcher<'g> {
    pub(super) fn all_unordered(
        &mut self,
        query: &GateQuery,
        node: &Node,
        then: Then<'_, 'g>,
    ) -> Matched {
        let mut left = self.multiset(query, node, Cover::Whole)?;
        self.unordered(&query.parts, &mut left, &mut |matcher, _| then(matcher))
    }

    pub(in super::super) fn multiset(
        &self,
        query: &GateQuery,
        node: &Node,
        cover: Cover,
    ) -> Result<Multiset, LimitExceeded> {
        self.spend(cost::visit(node.len()))?;
        let mut counts =
            Vec::from_iter(node.children().iter().map(|&it| (self.egraph.find(it), 1)));
        counts.sort_unstable();
        counts.dedup_by(|next, kept| {
            kept.1 += u32::from(next.0 == kept.0);
            next.0 == kept.0
        });
        Ok(Multiset {
            gate: query.gate,
            counts,
            len: node.len(),
            width: node.len(),
            is_whole: cover == Cover::Whole,
            resumes_before: (cover == Cover::DisjointParts).then(|| query.parts.len() - 1),
        })
    }

    pub(in super::super) fn unordered(
        &mut self,
        parts: &[Part],
        left: &mut Multiset,
        then: ThenWith<'_, 'g>,
    ) -> Matched {
        self.spend(1)?;
        let Some((part, rest)) = parts.split_first() else {
            let is_done = left.len == 0 || !left.is_whole;
            return if is_done {
                then(self, left)
            } else {
                Ok(Flow::Continue)
            };
        };
        if let Part::One(Query::Variable(id))
        | Part::Subgate(id)
        | Part::Sequence(Sequence { id, .. }) = part
            && let Some(bound) = self.values[id.0].clone()
        {
            let classes = bound
                .classes()
                .expect("a variable that recurs holds classes");
            return self.without(classes, left, &mut |it, left| {
                it.unordered(rest, left, then)
            });
        }
        match part {
            Part::One(query) => self.one(query, rest, left, then),
            Part::Subgate(_) if !(1..=longest_subgate(left.width)).contains(&left.len) => {
                Ok(Flow::Continue)
            }
            // Listing the rest for each shared operand would be quadratic.
            Part::Subgate(_) if self.is_probing => then(self, left),
            Part::Subgate(id) => {
                self.spend(left.width)?;
                let subgate = Value::subgate(left.gate, left.iter().collect());
                self.bind(*id, subgate, &mut |it| then(it, left))
            }
            Part::Sequence(sequence) if rest.is_empty() && left.is_whole => {
                self.spend(left.width)?;
                let all = Value::Sequence(left.iter().collect());
                self.bind(sequence.id, all, &mut |it| then(it, left))
            }
            Part::Sequence(sequence) => self.submultisets(sequence, rest, left, then),
            Part::ForEach(each) => self.groups(each, rest, left, then),
        }
    }

    fn one(
        &mut self,
        query: &Query,
        rest: &[Part],
        left: &mut Multiset,
        then: ThenWith<'_, 'g>,
    ) -> Matched {
        for place in 0..left.counts.len() {
            while let (class, 1..) = left.counts[place] {
                left.take(place, 1);
                if self.class(query, class, &mut |it| it.unordered(rest, left, then))?
                    == Flow::Continue
                {
                    left.put_back(place, 1);
                    break;
                }
                if left.resumes_before != Some(rest.len()) {
                    return Ok(Flow::Accept);
                }
            }
        }
        Ok(Flow::Continue)
    }

    /// Continues with `classes` taken, if they are all left.
    fn without(
        &mut self,
        classes: &[Id],
        left: &mut Multiset,
        then: &mut dyn FnMut(&mut Self, &mut Multiset) -> Matched,
    ) -> Matched {
        self.spend(cost::visit(classes.len()))?;
        let place =
            |left: &Multiset, class| left.counts.binary_search_by_key(class, |it| it.0).ok();
        let mut taken = 0;
        for class in classes {
            match place(left, class) {
                Some(place) if left.counts[place].1 > 0 => left.take(place, 1),
                _ => break,
            }
            taken += 1;
        }
        if taken == classes.len() && then(self, left)? == Flow::Accept {
            return Ok(Flow::Accept);
        }
        for class in &classes[..taken] {
            left.put_back(place(left, class).expect("it was taken"), 1);
        }
        Ok(Flow::Continue)
    }

    /// A free sequence that is not last has to try each choice.
    fn submultisets(
        &mut self,
        sequence: &Sequence,
        rest: &[Part],
        left: &mut Multiset,
        then: ThenWith<'_, 'g>,
    ) -> Matched {
        let available = Vec::from_iter(left.counts.iter().copied().filter(|it| it.1 > 0));
        let mut attempt = |matcher: &mut Self, chosen: Operands| {
            matcher.without(&chosen, left, &mut |matcher, left| {
                let value = Value::Sequence(chosen.clone());
                matcher.bind(sequence.id, value, &mut |it| it.unordered(rest, left, then))
            })
        };
        if sequence.is_short {
            let choices = available.iter().map(|it| Some(it.0)).chain([None]);
            return first_accepted(choices, |choice| {
                attempt(self, choice.into_iter().collect())
            });
        }
        // An odometer, with a wheel for each class, that counts down from all to none.
        let mut wheels = available.clone();
        loop {
            self.spend(cost::visit(wheels.len()))?;
            let chosen = wheels
                .iter()
                .flat_map(|&(id, n)| std::iter::repeat_n(id, n as usize));
            if attempt(self, chosen.collect())? == Flow::Accept {
                return Ok(Flow::Accept);
            }
            let Some(turned) = wheels.iter().position(|wheel| wheel.1 > 0) else {
                return Ok(Flow::Continue);
            };
            wheels[turned].1 -= 1;
            wheels[..turned].copy_from_slice(&available[..turned]);
        }
    }

    /// Tries each largest group of operands that agree on the shared variables.
    fn groups(
        &mut self,
        each: &ForEach,
        rest: &[Part],
        left: &mut Multiset,
        then: ThenWith<'_, 'g>,
    ) -> Matched {
        let groups = self.grouped(each, left)?;
        let size = |left: &Multiset, group: usize| -> usize {
            let members = groups[group].1.iter();
            members.map(|&place| left.counts[place].1 as usize).sum()
        };
        let mut largest = BinaryHeap::from_iter((0..groups.len()).map(|it| (size(left, it), it)));
        while let Some((former_size, group)) = largest.pop()
            && former_size >= fewest_repetitions(left.is_whole, left.width)
        {
            let (shared, members) = &groups[group];
            self.spend(cost::visit(members.len()))?;
            // An accepted match may have taken some of its members.
            if size(left, group) < former_size {
                largest.push((size(left, group), group));
                continue;
            }
            let members = members.iter().map(|&place| left.counts[place]);
            let members =
                Vec::from_iter(members.flat_map(|(id, n)| std::iter::repeat_n(id, n as usize)));
            let flow = self.with_shared(each, shared, &mut |matcher| {
                let mut elements = Vec::with_capacity(members.len());
                for &member in &members {
                    let element = matcher.element(each, member)?;
                    elements.push(element.expect("probing found that it matches"));
                }
                // Another mention of the sequence compares it in order.
                elements.sort_by(|a, b| a.classes().cmp(&b.classes()));
                let elements = Value::sequence(elements);
                matcher.without(&members, left, &mut |matcher, left| {
                    matcher.bind(each.id, elements.clone(), &mut |it| {
                        it.unordered(rest, left, then)
                    })
                })
            })?;
            if flow == Flow::Accept && left.resumes_before != Some(rest.len()) {
                return Ok(Flow::Accept);
            }
        }
        Ok(Flow::Continue)
    }

    /// The places of the operands that are left, by the shared values that they allow.
    /// Of two groups of one size, the one that shares more comes later.
    fn grouped(
        &mut self,
        each: &ForEach,
        left: &Multiset,
    ) -> Result<Vec<(Shared, Vec<usize>)>, LimitExceeded> {
        let mut groups = FxHashMap::<Vec<Vec<Id>>, (Shared, Vec<usize>)>::default();
        for (place, &(class, _)) in left.counts.iter().enumerate().filter(|it| it.1.1 > 0) {
            for shared in self.probe(each, class)? {
                let key = shared.iter().filter_map(Value::classes).map(<[Id]>::to_vec);
                let (_, members) = groups.entry(key.collect()).or_insert((shared, Vec::new()));
                members.extend((members.last() != Some(&place)).then_some(place));
            }
        }
        let mut groups = Vec::from_iter(groups);
        groups
            .sort_by_cached_key(|(key, _)| (key.iter().map(Vec::len).sum::<usize>(), key.clone()));
        Ok(groups.into_iter().map(|(_, group)| group).collect())
    }
}
