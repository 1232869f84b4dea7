//! E-matching that heeds the budget.
//!
//! This finds what egg's `Pattern` finds. egg's matcher can backtrack within one
//! class for minutes without yielding a match, and has no hook to stop it.

use egg::{ENodeOrVar, Id, Language, PatternAst, SearchMatches, Searcher, Subst, Var};

use crate::engine::egraph::{Bounds, EGraph, Node, Terms};
use crate::limits::LimitExceeded;
use crate::tree::{Gate, Op};

/// Finding a class, or recording a match, in visits of a child.
const STEP_WORK: usize = 8;
/// A growing list of matches may be half empty.
const MATCH_BYTES: usize = 2 * size_of::<Subst>();
const VARIABLE_BYTES: usize = size_of::<(Var, Id)>();

/// Searches for one side of an instance. The class searched is in register zero.
pub(super) struct MeteredSearcher {
    pattern: PatternAst<Node>,
    /// Parents first. The syntax of rules bounds their number, and so the recursion.
    steps: Vec<Step>,
    registers: usize,
    variables: Vec<(Var, usize)>,
    /// The register of each leaf of the other side.
    result_leaves: Vec<usize>,
}

/// Tries each node of this gate in the class that a register holds.
struct Step {
    class: usize,
    gate: Gate,
    children: Vec<Child>,
    /// How many of the first children earlier steps have already bound.
    known: usize,
}

#[derive(Clone, Copy)]
enum Child {
    Bind(usize),
    Compare(usize),
}

impl MeteredSearcher {
    /// Fails with a variable of `result` that `pattern` lacks.
    pub(super) fn new(pattern: &PatternAst<Node>, result: &PatternAst<Node>) -> Result<Self, Var> {
        let mut searcher = Self {
            pattern: pattern.clone(),
            steps: Vec::new(),
            registers: 0,
            variables: Vec::new(),
            result_leaves: Vec::new(),
        };
        let mut gates = Vec::new();
        searcher.child(pattern.root(), &mut gates);
        while let Some((class, gate, children)) = gates.pop() {
            let (bound, waiting) = (searcher.registers, gates.len());
            let children: Vec<Child> = (children.iter())
                .map(|&child| searcher.child(child, &mut gates))
                .collect();
            gates[waiting..].reverse();
            let is_known = |child: &&Child| matches!(child, Child::Compare(it) if *it < bound);
            let known = children.iter().take_while(is_known).count();
            searcher.steps.push(Step {
                class,
                gate,
                children,
                known,
            });
        }
        for node in result {
            if let ENodeOrVar::Var(variable) = node {
                let register = searcher.register(*variable).ok_or(*variable)?;
                searcher.result_leaves.push(register);
            }
        }
        Ok(searcher)
    }

    fn child(&mut self, place: Id, gates: &mut Vec<(usize, Gate, Vec<Id>)>) -> Child {
        let fresh = self.registers;
        match &self.pattern[place] {
            ENodeOrVar::Var(variable) => match self.register(*variable) {
                Some(register) => return Child::Compare(register),
                None => self.variables.push((*variable, fresh)),
            },
            ENodeOrVar::ENode(Node::Gate(gate, children)) => {
                gates.push((fresh, *gate, children.to_vec()))
            }
            ENodeOrVar::ENode(Node::Action(_)) => unreachable!("a rule's leaves are variables"),
        }
        self.registers += 1;
        Child::Bind(fresh)
    }

    fn register(&self, variable: Var) -> Option<usize> {
        let found = self.variables.iter().find(|known| known.0 == variable);
        found.map(|known| known.1)
    }

    fn search_classes(
        &self,
        egraph: &EGraph,
        classes: impl Iterator<Item = Id>,
        limit: usize,
    ) -> Vec<SearchMatches<'_, Node>> {
        let mut search = Search {
            searcher: self,
            egraph,
            registers: vec![Id::from(0); self.registers],
            found: Vec::new(),
            room: limit,
        };
        let mut matches = Vec::new();
        for eclass in classes {
            search.registers[0] = eclass;
            if search.room == 0
                || egraph
                    .analysis
                    .account
                    .note(search.extend(&self.steps))
                    .is_none()
            {
                break;
            }
            if !search.found.is_empty() {
                let mut substs = std::mem::take(&mut search.found);
                substs.shrink_to_fit();
                let ast = Some(std::borrow::Cow::Borrowed(&self.pattern));
                matches.push(SearchMatches {
                    eclass,
                    substs,
                    ast,
                });
            }
        }
        matches
    }
}

impl Searcher<Node, Bounds> for MeteredSearcher {
    fn search_with_limit(&self, egraph: &EGraph, limit: usize) -> Vec<SearchMatches<'_, Node>> {
        let Some(top) = self.steps.first() else {
            return self.search_classes(egraph, egraph.classes().map(|class| class.id), limit);
        };
        let classes = egraph.classes_for_op(&Op::Gate(top.gate));
        self.search_classes(egraph, classes.into_iter().flatten(), limit)
    }

    fn search_eclass_with_limit(
        &self,
        egraph: &EGraph,
        eclass: Id,
        limit: usize,
    ) -> Option<SearchMatches<'_, Node>> {
        self.search_classes(egraph, std::iter::once(egraph.find(eclass)), limit)
            .pop()
    }

    fn get_pattern_ast(&self) -> Option<&PatternAst<Node>> {
        Some(&self.pattern)
    }

    fn vars(&self) -> Vec<Var> {
        self.variables.iter().map(|known| known.0).collect()
    }
}

/// A search in a rebuilt e-graph, where each class's nodes are canonical and sorted.
struct Search<'a> {
    searcher: &'a MeteredSearcher,
    egraph: &'a EGraph,
    registers: Vec<Id>,
    found: Vec<Subst>,
    room: usize,
}

impl<'a> Search<'a> {
    fn extend(&mut self, steps: &[Step]) -> Result<(), LimitExceeded> {
        let meter = self.egraph.meter();
        meter.spend(STEP_WORK)?;
        let Some((step, rest)) = steps.split_first() else {
            return self.record();
        };
        for node in self.candidates(step) {
            meter.spend(1)?;
            if self.room == 0 {
                break;
            }
            if node.len() == step.children.len() && self.bind(step, node) {
                self.extend(rest)?;
            }
        }
        Ok(())
    }

    /// The nodes with the step's gate and known children, by binary search.
    fn candidates(&self, step: &Step) -> &'a [Node] {
        let known = || {
            let children = step.children[..step.known].iter();
            children.map(|&(Child::Bind(it) | Child::Compare(it))| self.registers[it])
        };
        let compare = |node: &Node| {
            let first = node.children().iter().copied().take(step.known);
            node.op()
                .cmp(&Op::Gate(step.gate))
                .then_with(|| first.cmp(known()))
        };
        let nodes = &self.egraph[self.registers[step.class]].nodes;
        let nodes = &nodes[nodes.partition_point(|node| compare(node).is_lt())..];
        &nodes[..nodes.partition_point(|node| compare(node).is_eq())]
    }

    fn bind(&mut self, step: &Step, node: &Node) -> bool {
        let mut pairs = step.children.iter().zip(node.children());
        pairs.all(|(child, &class)| match *child {
            Child::Compare(register) => self.registers[register] == class,
            Child::Bind(register) => {
                self.registers[register] = class;
                true
            }
        })
    }

    fn record(&mut self) -> Result<(), LimitExceeded> {
        let MeteredSearcher {
            variables,
            result_leaves,
            ..
        } = self.searcher;
        if let Some(bound) = self.egraph.analysis.max_leaves {
            let classes = result_leaves.iter().map(|&leaf| self.registers[leaf]);
            let leaves: u64 = classes
                .map(|class| u64::from(self.egraph[class].data))
                .sum();
            if leaves > u64::from(bound) {
                return Ok(());
            }
        }
        self.egraph
            .analysis
            .account
            .hold_match(MATCH_BYTES + variables.len() * VARIABLE_BYTES)?;
        let mut subst = Subst::with_capacity(variables.len());
        for &(variable, register) in variables {
            subst.insert(variable, self.registers[register]);
        }
        self.found.push(subst);
        self.room -= 1;
        Ok(())
    }
}
