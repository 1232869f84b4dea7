//! Equality saturation modulo associativity and commutativity, as every strategy but
//! `unrolled` does it. The strategy `ac` is this alone, with all its knobs.
//!
//! egg's patterns have a fixed arity, so plain saturation stores every order and grouping
//! of a gate's operands. Here a gate is one e-node of any width, and each rule of a file
//! becomes one egg [`Rewrite`](super::Rewrite) whose searcher understands sequences.
//!
//! # A worked example
//!
//! R_SP on `AND(k, OR(a, OR(b, a)))` against `OR(AND(a, k), AND(k, b))`:
//!
//! | when | rules | effect |
//! |---|---|---|
//! | insertion | E3 flattens, E1 and E2 sort, and E11 drops a duplicate | the trees go in as `AND(k, OR(a, b))` and `OR(AND(k, a), AND(k, b))` |
//! | iteration 1 | E10 distributes | the left's class gains the right's node, and so the two are one |
//!
//! ```
//! use sandeq::Checker;
//! use sandeq::rules::RuleSet;
//! use sandeq::saturation::Saturation;
//!
//! let left = "AND(k, OR(a, OR(b, a)))".parse()?;
//! let right = "OR(AND(a, k), AND(k, b))".parse()?;
//! let checker = |rules: &RuleSet| Saturation::modulo_ac(rules).map(|it| Checker::new().with_procedure(it));
//!
//! let rsp = RuleSet::shipped("rsp").unwrap();
//! let (verdict, trace) = checker(&rsp)?.check_traced(&left, &right);
//! assert_eq!(verdict.name(), "equivalent");
//! assert_eq!(trace[0].applied, ["E1", "E2", "E3", "E11"].map(|rule| (rule.into(), 1)));
//! assert_eq!(trace[1].applied, [("E10".into(), 1)]);
//!
//! // No axiom is built in. Without E2, `AND(k, a)` is not `AND(a, k)`.
//! let lacking = rsp.with_directions(&"E2=off".parse()?)?;
//! assert_eq!(checker(&lacking)?.check(&left, &right).name(), "undecided");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # What the file decides
//!
//! The axioms are recognised by their form, under any names, and also in the binary form
//! that textbooks give them. Each *structural* law that is there changes how every node is
//! built, and how all the rules are matched:
//!
//! | if the file says that a gate | then it is built | and in a pattern |
//! |---|---|---|
//! | is commutative (E1, E2) | with its operands sorted | they match in any order |
//! | flattens (E3 to E4') | without gates of its own kind as operands | it also matches part of a wider gate, and a variable that occurs once may take several operands |
//! | drops duplicates (E11) | without them | |
//! | is its one operand (E5 to E6') | not at all, if it has just one | |
//!
//! Written with `=`, these laws still rewrite only forwards: backwards they would list every
//! grouping, and matching a part of a gate does that on demand.
//!
//! So the factoring rule `OR(AND(X.., Y)..) => AND(X.., OR(Y..))` finds the first two
//! operands of `OR(AND(k, a), AND(k, b, c), d)`, with `AND(b, c)` as one `Y`, and gives
//! `OR(AND(k, OR(a, AND(b, c))), d)`. It tries no subsets: operands are grouped by what
//! they share, one shared operand at a time, and only whole groups are matched.
//!
//! # An iteration
//!
//! 1. The *focus* is chosen by the [`Order`], from the classes that changed since they
//!    were last searched. A node whose operands were merged is built again, and its class is
//!    merged with the result's. That is congruence closure modulo the structural laws.
//! 2. The [`Scheduler`](super::Scheduler) has each rewrite search the focus. A match is a
//!    class, with an empty substitution, since egg's cannot hold a sequence.
//! 3. Each applier adds its results, and unions them with the class. With
//!    [subsumption](super::Saturation::with_subsumption), a directed rule makes one
//!    result for a node, rewriting all disjoint parts at once, and then hides the node.
//!    If that result is an older node of the class, itself hidden, it is shown again, once.
//!    Without subsumption, each match has a result of its own. A hidden node stays in its
//!    class, for extraction and for your own patterns.
//!
//! egg's own rebuild walks every class, and step 1 makes it needless for R_SP. It runs before
//! each search if a scheduler or a rewrite of yours takes part, and under other rules as often
//! as it is cheap.
//!
//! A node that has its own class as an operand, such as `OR(c, c)` in the class `c`, says
//! nothing new and could be unfolded for ever. Only a structural rule rewrites one, and
//! no pattern looks into one.
//!
//! When no class is left to search, one pass over all of them confirms that every result
//! of every match is in its class. R_SP under egg's own schedulers needs no such pass.
//!
//! # Why *different* is right
//!
//! Every union is an instance of a sound rule, so a class holds only equivalent trees.
//! If the set contains R_SP and has saturated, each root's class holds a normal form. That
//! is not taken on trust: each must be seen to hold an OR of terms that have no OR in them.
//! Such a term is one attack, and no other term that the structural laws have built is the same
//! attack. The witness is one that only one of the two lists has. Should subsumption have hidden
//! a normal form, which takes a cycle of classes, the run is repeated without it.
//!
//! # Soundness at any width
//!
//! A rule is applied to sequences of any length, and can be checked only on short ones. That
//! is a proof for the axioms, and for a rule whose sequences each stand in one kind of gate.
//! For others it is not. By the pigeonhole principle this one holds for up to three
//! alternatives, and no more:
//!
//! ```text
//! AND(OR(X..), OR(X..), OR(X..), OR(X..)) = AND(OR(AND(X, X)..), OR(X..), OR(X..))
//! ```
//!
//! Such rules are checked on sequences of up to four. What a set with one concludes is
//! then confirmed by the default strategy, on the same budget.

pub use crate::engine::runner::Order;
