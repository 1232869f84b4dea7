//! Reading a proof file. This checks form alone; whether the steps hold is for
//! [`Proof::verify`].

use std::borrow::Cow;
use std::str::FromStr;

use super::{AxiomId, MAGIC, Proof, Reason, Step, StepId, VERSION};
use crate::rules::RuleSet;
use crate::tree::{Action, ActionTable, Dag, Gate, Op, Player, TermId, normalise_label};

/// A file that is not a whole, well-formed proof.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct ProofSyntaxError {
    line: usize,
    cause: Cause,
}

impl ProofSyntaxError {
    /// The line at fault, from 1.
    pub fn line(&self) -> usize {
        self.line
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
enum Cause {
    #[error("this is not a proof: it must begin with `{MAGIC} {VERSION}`")]
    NotAProof,
    #[error("this release reads proofs of version {VERSION} only; a newer one may read this")]
    Version,
    #[error("expected {0}")]
    Expected(&'static str),
    #[error("expected `{0}{1}`: a line is missing or out of order")]
    Numbering(char, usize),
    #[error("t{0} is not defined above")]
    Undefined(u32),
    #[error("the proof is cut short: it must end with `qed`")]
    Truncated,
    #[error("a proof has less than 4 GiB")]
    TooLarge,
}

impl FromStr for Proof {
    type Err = ProofSyntaxError;

    fn from_str(text: &str) -> Result<Self, ProofSyntaxError> {
        // Every id takes a byte or more, so all of them then fit in 32 bits.
        if u32::try_from(text.len()).is_err() {
            return Err(ProofSyntaxError {
                line: 1,
                cause: Cause::TooLarge,
            });
        }
        let mut reader = Reader {
            rest: text.strip_prefix('\u{feff}').unwrap_or(text),
            line: 1,
            axioms: RuleSet::axioms(),
            proof: Self {
                actions: ActionTable::default(),
                terms: Dag::default(),
                steps: Vec::new(),
            },
        };
        match reader.file() {
            Ok(()) => Ok(reader.proof),
            Err(cause) => Err(ProofSyntaxError {
                line: reader.line,
                cause,
            }),
        }
    }
}

struct Reader<'t> {
    rest: &'t str,
    line: usize,
    axioms: RuleSet,
    proof: Proof,
}

impl<'t> Reader<'t> {
    fn file(&mut self) -> Result<(), Cause> {
        if self.word() != MAGIC {
            return Err(Cause::NotAProof);
        }
        if self.word() != VERSION {
            return Err(Cause::Version);
        }
        loop {
            self.next_line()?;
            match self.word() {
                "" => return Err(Cause::Truncated),
                "qed" if !self.proof.steps.is_empty() => break,
                name if name.starts_with('t') => self.term(name)?,
                name if name.starts_with('s') => self.step(name)?,
                _ => return Err(Cause::Expected("a term or a step")),
            }
        }
        self.next_line()?;
        self.rest
            .is_empty()
            .then_some(())
            .ok_or(Cause::Expected("nothing after `qed`"))
    }

    fn term(&mut self, name: &str) -> Result<(), Cause> {
        expect_number(name, 't', self.proof.terms.len())?;
        self.expect("=", "`=`")?;
        let (op, children) = match self.word() {
            "action" => (self.action(Player::Proponent)?, Vec::new()),
            "opponent" => (self.action(Player::Opponent)?, Vec::new()),
            gate => {
                let gate = Gate::from_name(gate)
                    .ok_or(Cause::Expected("`action`, `opponent` or a gate"))?;
                (Op::Gate(gate), self.list(Self::term_id)?)
            }
        };
        if matches!(op, Op::Gate(_)) && children.is_empty() {
            return Err(Cause::Expected("a child of the gate"));
        }
        self.proof.terms.push(op, children);
        Ok(())
    }

    fn action(&mut self, player: Player) -> Result<Op, Cause> {
        let (quoted, rest) = self
            .rest
            .split_at(self.rest.find('\n').unwrap_or(self.rest.len()));
        self.rest = rest;
        let label = serde_json::from_str::<&str>(quoted).map(Cow::from);
        let label = label.or_else(|_| serde_json::from_str::<String>(quoted).map(Cow::from));
        let label = label.map_err(|_| Cause::Expected("a label, as a JSON string"))?;
        let label = &*normalise_label(&label);
        Ok(Op::Action(
            self.proof.actions.intern(Action { player, label }),
        ))
    }

    fn step(&mut self, name: &str) -> Result<(), Cause> {
        expect_number(name, 's', self.proof.steps.len())?;
        let word = self.word();
        let left = self.term_id(word)?;
        self.expect("=", "`=`")?;
        let word = self.word();
        let right = self.term_id(word)?;
        self.expect("by", "`by`")?;
        let reason = match self.word() {
            "sym" => Reason::Symmetry(step_id(self.word())?),
            "trans" => Reason::Transitivity(self.list(|_, word| step_id(word))?.into()),
            "cong" => Reason::Congruence(self.list(|_, word| step_id(word))?.into()),
            name => {
                let axiom = self
                    .axioms
                    .schemes()
                    .iter()
                    .position(|axiom| axiom.name() == name);
                let axiom = axiom.ok_or(Cause::Expected("an axiom, `sym`, `trans` or `cong`"))?;
                let lengths =
                    self.list(|_, word| word.parse().map_err(|_| Cause::Expected("a length")))?;
                Reason::Axiom(AxiomId(axiom as u8), lengths.into())
            }
        };
        self.proof.steps.push(Step {
            left,
            right,
            reason,
        });
        Ok(())
    }

    fn term_id(&self, word: &str) -> Result<TermId, Cause> {
        let number = number(word, 't').ok_or(Cause::Expected("a term, such as `t0`"))?;
        self.proof
            .terms
            .term(number)
            .ok_or(Cause::Undefined(number))
    }

    /// The rest of the line, word by word.
    fn list<T>(&mut self, item: impl Fn(&Self, &str) -> Result<T, Cause>) -> Result<Vec<T>, Cause> {
        let mut items = Vec::new();
        loop {
            match self.word() {
                "" => return Ok(items),
                word => items.push(item(self, word)?),
            }
        }
    }

    fn expect(&mut self, word: &str, description: &'static str) -> Result<(), Cause> {
        (self.word() == word)
            .then_some(())
            .ok_or(Cause::Expected(description))
    }

    /// The next word of this line, or nothing at its end.
    fn word(&mut self) -> &'t str {
        let bytes = self.rest.as_bytes();
        let start = bytes
            .iter()
            .take_while(|byte| matches!(byte, b' ' | b'\t' | b'\r'))
            .count();
        let length = bytes[start..]
            .iter()
            .take_while(|&&byte| byte > b' ')
            .count();
        let (word, rest) = self.rest[start..].split_at(length);
        self.rest = rest;
        word
    }

    /// Moves to the next line that is not blank.
    fn next_line(&mut self) -> Result<(), Cause> {
        let rest = self.rest.trim_ascii_start();
        let skipped = &self.rest[..self.rest.len() - rest.len()];
        let line_ends = skipped.bytes().filter(|&byte| byte == b'\n').count();
        if !rest.is_empty() && line_ends == 0 {
            return Err(Cause::Expected("the end of the line"));
        }
        self.rest = rest;
        self.line += line_ends;
        Ok(())
    }
}

fn number(word: &str, prefix: char) -> Option<u32> {
    word.strip_prefix(prefix)?.parse().ok()
}

fn expect_number(name: &str, prefix: char, expected: usize) -> Result<(), Cause> {
    let is_next = number(name, prefix).is_some_and(|number| number as usize == expected);
    is_next
        .then_some(())
        .ok_or(Cause::Numbering(prefix, expected))
}

fn step_id(word: &str) -> Result<StepId, Cause> {
    number(word, 's')
        .map(StepId)
        .ok_or(Cause::Expected("a step, such as `s0`"))
}
