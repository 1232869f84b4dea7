//! The knobs of a strategy, as the command line and a plan both spell them.

use std::fmt::Display;
use std::num::NonZeroU32;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;

use serde::de::{Deserialize, Deserializer, Error};

use super::load::{LoadError, read_text};
use crate::engine::saturation::{RuleError, RuleFault, Saturation, Scheduler};
use crate::engine::{Checker, Strategy};
use crate::limits::Limits;
use crate::rules::{Arity, Directions, RuleSet, RuleSyntaxError};

/// One of the built-in schedulers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum SchedulerName {
    /// [`Scheduler::simple`].
    Simple,
    /// [`Scheduler::backoff`].
    Backoff,
}

/// A strategy and its knobs. Whatever is `None` has its default.
///
/// The knobs from `rules` to `max_iterations` belong to [`Strategy::Unrolled`],
/// and any of them selects it.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Setup {
    /// How to decide.
    #[serde(deserialize_with = "parsed")]
    pub strategy: Option<Strategy>,
    /// One of [`RuleSet::shipped_names`], or else a rule file.
    pub rules: Option<PathBuf>,
    /// The most children that a gate may have.
    #[serde(deserialize_with = "arity")]
    pub arity: Option<Arity>,
    /// Overrides the directions in the rule file.
    #[serde(deserialize_with = "parsed")]
    pub directions: Option<Directions>,
    /// Which rewrites run in which iteration.
    pub scheduler: Option<SchedulerName>,
    /// See [`Scheduler::backoff`].
    pub match_limit: Option<NonZeroU32>,
    /// See [`Scheduler::backoff`].
    pub ban_length: Option<NonZeroU32>,
    /// See [`Saturation::with_max_term_size`].
    pub max_term_size: Option<u32>,
    /// See [`Saturation::with_max_iterations`].
    pub max_iterations: Option<usize>,
    /// See [`Limits::max_nodes`].
    pub max_nodes: Option<u64>,
    /// See [`Limits::max_work`].
    pub max_work: Option<u64>,
    /// See [`Limits::timeout`].
    #[serde(deserialize_with = "seconds")]
    pub timeout: Option<Duration>,
}

impl Setup {
    /// A checker with these settings. Its rewrites are built here, once.
    ///
    /// # Errors
    ///
    /// If knobs contradict each other, or the rules are unreadable or refused.
    pub fn checker(&self) -> Result<Checker, LoadError> {
        let checker = Checker::new().with_limits(self.limits(Limits::default()));
        Ok(match self.chosen_strategy()? {
            Strategy::Unrolled => checker.with_procedure(self.unroll()?.1),
            other => checker.with_strategy(other),
        })
    }

    /// The rules, checked and with their directions, and saturation by them.
    ///
    /// # Errors
    ///
    /// As for [`checker`](Self::checker).
    pub fn unroll(&self) -> Result<(RuleSet, Saturation), LoadError> {
        let scheduler = self.chosen_scheduler()?;
        let source = self.rules.as_deref().unwrap_or(Path::new("axioms"));
        let (rules, text) = match shipped(source) {
            Some(rules) => (rules, String::new()),
            None => read_rules(source)?,
        };
        let rules = (rules.with_directions(&self.directions.clone().unwrap_or_default()))
            .map_err(|error| LoadError::new(error).in_file(source))?;
        if rules.schemes().is_empty() {
            return Err(LoadError::new("there are no rules to use").in_file(source));
        }
        let saturation = Saturation::new(&rules, self.arity.unwrap_or_default())
            .map_err(|error| refusal(&error, &text).in_file(source))?
            .with_scheduler(scheduler)
            .with_max_term_size(self.max_term_size)
            .with_max_iterations(self.max_iterations);
        Ok((rules, saturation))
    }

    pub(super) fn limits(&self, defaults: Limits) -> Limits {
        defaults
            .with_max_nodes(self.max_nodes.unwrap_or(defaults.max_nodes))
            .with_max_work(self.max_work.unwrap_or(defaults.max_work))
            .with_timeout(self.timeout.or(defaults.timeout))
    }

    /// Makes the path of a rule file relative to `folder`.
    pub(super) fn rebase(&mut self, folder: &Path) {
        if let Some(path) = self.rules.as_mut().filter(|path| shipped(path).is_none()) {
            *path = folder.join(&*path);
        }
    }

    pub(super) fn chosen_strategy(&self) -> Result<Strategy, LoadError> {
        let knobs = [
            ("rules", self.rules.is_some()),
            ("arity", self.arity.is_some()),
            ("directions", self.directions.is_some()),
            ("scheduler", self.scheduler.is_some()),
            ("match-limit", self.match_limit.is_some()),
            ("ban-length", self.ban_length.is_some()),
            ("max-term-size", self.max_term_size.is_some()),
            ("max-iterations", self.max_iterations.is_some()),
        ];
        match (self.strategy, knobs.iter().find(|knob| knob.1)) {
            (strategy, None) => Ok(strategy.unwrap_or_default()),
            (None | Some(Strategy::Unrolled), Some(_)) => Ok(Strategy::Unrolled),
            (Some(other), Some((knob, _))) => Err(LoadError::new(format_args!(
                "`{knob}` is a setting of the strategy unrolled, not of {other}"
            ))),
        }
    }

    fn chosen_scheduler(&self) -> Result<Scheduler, LoadError> {
        match (self.scheduler, self.match_limit, self.ban_length) {
            (Some(SchedulerName::Simple), None, None) => Ok(Scheduler::simple()),
            (Some(SchedulerName::Simple), ..) => Err(LoadError::new(
                "`match-limit` and `ban-length` are settings of the scheduler backoff, not of simple",
            )),
            (None | Some(SchedulerName::Backoff), match_limit, ban_length) => {
                Ok(Scheduler::backoff(
                    match_limit.unwrap_or(Scheduler::MATCH_LIMIT),
                    ban_length.unwrap_or(Scheduler::BAN_LENGTH),
                ))
            }
        }
    }
}

fn shipped(source: &Path) -> Option<RuleSet> {
    RuleSet::shipped(source.to_str()?)
}

fn read_rules(path: &Path) -> Result<(RuleSet, String), LoadError> {
    if matches!(path.try_exists(), Ok(false)) {
        let names = Vec::from_iter(RuleSet::shipped_names()).join(", ");
        let message = format_args!("there is no such file, and the shipped rule sets are {names}");
        return Err(LoadError::new(message).in_file(path));
    }
    let text = read_text(path)?;
    match text.parse() {
        Ok(rules) => Ok((rules, text)),
        Err(RuleSyntaxError {
            line,
            column,
            cause,
        }) => {
            Err(LoadError::at(&text, line, format_args!("column {column}: {cause}")).in_file(path))
        }
    }
}

fn refusal(RuleError { rule, line, fault }: &RuleError, text: &str) -> LoadError {
    let advice = match fault {
        RuleFault::NoInstance(_) => "; raise --arity, or leave the rule out",
        _ => "",
    };
    LoadError::at(text, *line, format_args!("rule `{rule}` {fault}{advice}"))
}

pub(super) fn parsed<'de, D, T>(input: D) -> Result<Option<T>, D::Error>
where
    D: Deserializer<'de>,
    T: FromStr<Err: Display>,
{
    String::deserialize(input)?
        .parse()
        .map(Some)
        .map_err(Error::custom)
}

fn arity<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Arity>, D::Error> {
    Arity::new(usize::deserialize(input)?)
        .map(Some)
        .map_err(Error::custom)
}

pub(super) fn seconds<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Duration>, D::Error> {
    let duration = Duration::try_from_secs_f64(f64::deserialize(input)?);
    duration
        .map(Some)
        .map_err(|_| Error::custom("expected a number of seconds, such as 10 or 0.5"))
}
