//! Reading, checking and compiling a rule file within a budget.

use std::error::Error;
use std::path::Path;

use super::load::{LoadError, read_text};
use crate::advice::Advise;
use crate::engine::saturation::{RuleError, RuleFault, Saturation};
use crate::limits::{LimitExceeded, Limits, Meter};
use crate::rules::{Directions, RuleSet, RuleSyntaxError};
use crate::semantics::Semantics;

/// What any rule set may spend on loading: some milliseconds and a few megabytes. A
/// budget that is meant for tiny pairs must not keep an ordinary set from being used.
const FREE_WORK: u64 = 5_000_000;
const FREE_NODES: u64 = 8192;
/// For each byte of a file: its copies while it is decoded, and what it is parsed into.
const DECODED_BYTES: usize = 4;
const PARSED_BYTES: usize = 40;
/// Parsing a byte, which may mean looking a variable up.
const PARSE_WORK: usize = 16;

/// A shipped set or a file, and the directions to give its rules.
pub(super) struct RuleFile<'a> {
    pub(super) source: &'a Path,
    pub(super) directions: Directions,
}

impl RuleFile<'_> {
    pub(super) fn load(
        &self,
        limits: Limits,
        compile: impl Fn(&RuleSet, &Meter) -> Result<Saturation, RuleError>,
    ) -> Result<(RuleSet, Saturation), LoadError> {
        let meter = Meter::new(limits);
        let free = Meter::new(
            Limits::default()
                .with_max_work(FREE_WORK)
                .with_max_nodes(FREE_NODES),
        );
        let text = self
            .text([&free, &meter])
            .map_err(|error| error.in_file(self.source))?;
        let attempt = |meter: &Meter| {
            let rules = self.parse(&text, meter)?;
            let saturation = compile(&rules, meter).map_err(|error| refusal(&error, &text))?;
            Ok::<_, LoadError>((rules, saturation))
        };
        let loaded = match attempt(&free) {
            Err(error) if error.source().is_some() => attempt(&meter),
            loaded => loaded,
        };
        loaded.map_err(|error| error.in_file(self.source))
    }

    /// Nothing for a shipped set. A file is read once, since it may be a pipe.
    fn text(&self, [free, meter]: [&Meter; 2]) -> Result<String, LoadError> {
        if shipped(self.source, Path::new("")).is_some() {
            return Ok(String::new());
        }
        if matches!(self.source.try_exists(), Ok(false)) {
            let names = Vec::from_iter(RuleSet::shipped_names_under(Semantics::Boolean)).join(", ");
            return Err(LoadError::new(format_args!(
                "there is no such file, and the shipped rule sets are {names}"
            )));
        }
        let size = self.source.metadata().map_or(0, |it| it.len());
        let bytes = usize::try_from(size).map_or(usize::MAX, |it| it.saturating_mul(DECODED_BYTES));
        (free
            .lease()
            .grow(bytes)
            .or_else(|_| meter.lease().grow(bytes)))
        .map_err(too_costly)?;
        read_text(self.source)
    }

    fn parse(&self, text: &str, meter: &Meter) -> Result<RuleSet, LoadError> {
        let pay = |line: &str| {
            let code = line.split('#').next().unwrap_or(line).len();
            meter.spend(1 + line.len() / 8 + PARSE_WORK * code)?;
            Ok(meter.hold(line.len() + PARSED_BYTES * code)?)
        };
        let rules = match shipped(self.source, Path::new(""))
            .map_or_else(|| RuleSet::parse_lines(text, pay), Ok)
        {
            Ok(rules) => rules,
            Err(Unread::Limit(limit)) => return Err(too_costly(limit)),
            Err(Unread::Syntax(RuleSyntaxError {
                line,
                column,
                cause,
            })) => {
                return Err(LoadError::at(
                    text,
                    line,
                    format_args!("column {column}: {cause}"),
                ));
            }
        };
        let rules = rules
            .with_directions(&self.directions)
            .map_err(LoadError::new)?;
        match rules.schemes() {
            [] => Err(LoadError::new("there are no rules to use")),
            _ => Ok(rules),
        }
    }
}

#[derive(Debug, thiserror::Error)]
enum Unread {
    #[error(transparent)]
    Syntax(#[from] RuleSyntaxError),
    #[error(transparent)]
    Limit(#[from] LimitExceeded),
}

/// The set that `source` names. A file in `folder` that has the name of a set for a coarser
/// semantics wins over that set, so that it opens as it did before there were any.
pub(super) fn shipped(source: &Path, folder: &Path) -> Option<RuleSet> {
    let name = source.to_str()?;
    let is_reserved = RuleSet::shipped_names().any(|it| it == name);
    RuleSet::shipped(name).filter(|_| is_reserved || !folder.join(source).is_file())
}

fn too_costly(limit: LimitExceeded) -> LoadError {
    LoadError::new("the rules could not be read").because(limit.into())
}

fn refusal(error: &RuleError, text: &str) -> LoadError {
    let RuleError { rule, line, fault } = error;
    match (fault, error.advice()) {
        (RuleFault::Limit(limit), _) => {
            LoadError::new(format_args!("rule `{rule}` could not be loaded"))
                .on_line(*line)
                .because((*limit).into())
        }
        (_, advice) if advice.is_empty() => {
            LoadError::at(text, *line, format_args!("rule `{rule}` {fault}"))
        }
        // Advice reads on from the message, so the line is not quoted after it.
        (_, advice) => LoadError::new(format_args!("rule `{rule}` {fault}"))
            .on_line(*line)
            .advising(advice),
    }
}
