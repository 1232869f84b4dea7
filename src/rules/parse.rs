//! The syntax of rule files: one scheme a line, and comments from `#`.

use super::scheme::{Direction, Item, Pattern, Scheme, Variable, VariableId};
use crate::tree::Gate;

/// Bounds the size and depth of a pattern, and so all recursion on one.
const MAX_GATES: usize = 32;
const MAX_ITEMS: usize = 128;
/// Unrolling tries every length of every sequence.
const MAX_SEQUENCES: usize = 4;

/// A line of a rule file that is not a scheme.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}, column {column}: {cause}")]
#[non_exhaustive]
pub struct RuleSyntaxError {
    /// The line, from 1.
    pub line: usize,
    /// The column, in characters from 1.
    pub column: usize,
    /// What is wrong there.
    pub cause: String,
}

type Parsed<T> = Result<T, RuleSyntaxError>;

pub(super) fn schemes(text: &str) -> Parsed<Vec<Scheme>> {
    let mut schemes: Vec<Scheme> = Vec::new();
    for (index, line) in text.lines().enumerate() {
        let code = line.split_once('#').map_or(line, |(code, _)| code);
        if code.trim().is_empty() {
            continue;
        }
        let mut parser = Parser::new(code, index + 1);
        let name = parser.name();
        if let Some(twin) = schemes.iter().find(|scheme| scheme.name == name) {
            parser.rest = code;
            return parser.fail(format!("line {} is also named `{name}`", twin.line));
        }
        schemes.push(parser.scheme(name)?);
    }
    Ok(schemes)
}

struct Parser<'t> {
    code: &'t str,
    rest: &'t str,
    line: usize,
    variables: Vec<Variable>,
    /// The sequences whose elements were named since the last repetition closed.
    elements: Vec<VariableId>,
    gates: usize,
    items: usize,
    permutations: usize,
}

impl<'t> Parser<'t> {
    fn new(code: &'t str, line: usize) -> Self {
        Self {
            code,
            rest: code,
            line,
            variables: Vec::new(),
            elements: Vec::new(),
            gates: 0,
            items: 0,
            permutations: 0,
        }
    }

    fn name(&mut self) -> String {
        let (name, rest) = self.code.split_once(':').unwrap_or(("", self.code));
        self.rest = rest;
        match name.trim() {
            "" => format!("line-{}", self.line),
            name => name.to_owned(),
        }
    }

    fn scheme(mut self, name: String) -> Parsed<Scheme> {
        let left = self.side()?;
        let direction = self.direction()?;
        let right = self.side()?;
        if !self.rest.trim().is_empty() {
            return self.fail("expected the end of the line");
        }
        let Self {
            line, variables, ..
        } = self;
        Ok(Scheme {
            name,
            line,
            direction,
            variables,
            left,
            right,
        })
    }

    fn direction(&mut self) -> Parsed<Direction> {
        let signs = [
            ("<=>", Direction::Both),
            ("<->", Direction::Both),
            ("=>", Direction::Forward),
            ("->", Direction::Forward),
            ("<=", Direction::Backward),
            ("<-", Direction::Backward),
            ("=", Direction::Both),
        ];
        match signs.into_iter().find(|(sign, _)| self.eat(sign)) {
            Some((_, direction)) => Ok(direction),
            None => self.fail("expected `=`, `=>` or `<=`"),
        }
    }

    fn side(&mut self) -> Parsed<Pattern> {
        match (self.item()?, self.elements.first()) {
            (Item::One(pattern), None) => Ok(pattern),
            (_, None) => self.fail("a sequence can stand only inside a gate"),
            (_, Some(id)) => {
                let name = &self.variables[id.0].name;
                self.fail(format!(
                    "`{name}` is a sequence: write `{name}..`, or repeat a gate around it with `..`"
                ))
            }
        }
    }

    fn item(&mut self) -> Parsed<Item> {
        self.items += 1;
        if self.items > MAX_ITEMS {
            return self.fail(format!(
                "a rule has at most {MAX_ITEMS} gates and variables"
            ));
        }
        let word = self.word()?;
        if !self.eat("(") {
            return self.variable(word);
        }
        if word.eq_ignore_ascii_case("permute") {
            return self.permutation();
        }
        let Some(gate) = Gate::from_name(word) else {
            return self.fail(format!("`{word}` is not OR, AND or SAND"));
        };
        self.gates += 1;
        if self.gates > MAX_GATES {
            return self.fail(format!("a rule has at most {MAX_GATES} gates"));
        }
        let first_element = self.elements.len();
        let mut items = vec![self.item()?];
        while self.eat(",") {
            items.push(self.item()?);
        }
        self.expect(")", "expected `,` or `)`")?;
        let pattern = Pattern::Gate(gate, items);
        if !self.eat("..") {
            return Ok(Item::One(pattern));
        }
        let mut repeated = self.elements.split_off(first_element);
        repeated.dedup();
        match repeated[..] {
            [sequence] if !repeats(&pattern) => Ok(Item::ForEach(sequence, pattern)),
            [_] => self.fail("repeated gates do not nest"),
            _ => self.fail("a repeated gate must name the element of exactly one sequence"),
        }
    }

    fn permutation(&mut self) -> Parsed<Item> {
        self.permutations += 1;
        if self.permutations > 1 {
            return self.fail("a rule has at most one `permute`");
        }
        let name = self.word()?;
        self.expect("..", "expected `..`: only a sequence can be permuted")?;
        self.expect(")", "expected `)`")?;
        self.declare(name, true).map(Item::Permutation)
    }

    fn variable(&mut self, name: &str) -> Parsed<Item> {
        if self.eat("..") {
            return self.declare(name, true).map(Item::Sequence);
        }
        let id = self.declare(name, false)?;
        if !self.variables[id.0].is_sequence {
            return Ok(Item::One(Pattern::Variable(id)));
        }
        self.elements.push(id);
        Ok(Item::One(Pattern::Element))
    }

    fn declare(&mut self, name: &str, has_dots: bool) -> Parsed<VariableId> {
        if let Some(index) = self.variables.iter().position(|known| known.name == name) {
            return Ok(VariableId(index));
        }
        // An element may be named before its sequence is.
        let is_sequence = has_dots || self.is_dotted_later(name);
        let sequences = self.variables.iter().filter(|known| known.is_sequence);
        if is_sequence && sequences.count() == MAX_SEQUENCES {
            return self.fail(format!("a rule has at most {MAX_SEQUENCES} sequences"));
        }
        let name = name.to_owned();
        self.variables.push(Variable { name, is_sequence });
        Ok(VariableId(self.variables.len() - 1))
    }

    fn is_dotted_later(&self, name: &str) -> bool {
        self.rest.match_indices("..").any(|(dots, _)| {
            let before = self.rest[..dots].trim_end();
            before.rsplit(|c| !is_word_character(c)).next() == Some(name)
        })
    }

    fn word(&mut self) -> Parsed<&'t str> {
        self.rest = self.rest.trim_start();
        let end = self.rest.find(|c| !is_word_character(c));
        let (word, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        if word.is_empty() {
            return self.fail("expected a gate or a variable");
        }
        self.rest = rest;
        Ok(word)
    }

    fn eat(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_start();
        let rest = self.rest.strip_prefix(token);
        rest.inspect(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, token: &str, cause: &str) -> Parsed<()> {
        if self.eat(token) {
            Ok(())
        } else {
            self.fail(cause)
        }
    }

    fn fail<T>(&self, cause: impl Into<String>) -> Parsed<T> {
        let read = &self.code[..self.code.len() - self.rest.len()];
        Err(RuleSyntaxError {
            line: self.line,
            column: read.chars().count() + 1,
            cause: cause.into(),
        })
    }
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\'')
}

fn repeats(pattern: &Pattern) -> bool {
    let Pattern::Gate(_, items) = pattern else {
        return false;
    };
    items.iter().any(|item| match item {
        Item::ForEach(..) => true,
        Item::One(pattern) => repeats(pattern),
        Item::Sequence(_) | Item::Permutation(_) => false,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rule_needs_no_name_and_may_name_an_element_first() {
        let parsed = schemes("# factor\n\nor(and(X.., Y)..) -> and(X.., or(Y..))").unwrap();
        assert_eq!(
            parsed[0].to_string(),
            "line-3: OR(AND(X.., Y)..) => AND(X.., OR(Y..))"
        );
    }

    #[test]
    fn faults_are_located_and_named() {
        let deep = format!("{}A = A", "OR(".repeat(10_000));
        for (text, message) in [
            ("OR(A = A", "line 1, column 6: expected `,` or `)`"),
            (
                "\nXOR(A) = A",
                "line 2, column 5: `XOR` is not OR, AND or SAND",
            ),
            ("OR(A) A", "line 1, column 7: expected `=`, `=>` or `<=`"),
            (
                "OR(X..) = X..",
                "line 1, column 14: a sequence can stand only inside a gate",
            ),
            (
                "a: OR(A) = A\na: AND(A) = A",
                "line 2, column 1: line 1 is also named `a`",
            ),
            (&deep, "line 1, column 100: a rule has at most 32 gates"),
        ] {
            assert_eq!(schemes(text).unwrap_err().to_string(), message);
        }
        assert!(
            schemes("OR(X..) = OR(X)")
                .unwrap_err()
                .cause
                .contains("is a sequence")
        );
        assert!(
            schemes("OR(AND(A)..) = A")
                .unwrap_err()
                .cause
                .contains("exactly one")
        );
    }
}
