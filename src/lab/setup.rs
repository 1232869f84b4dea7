//! The knobs of a strategy, as the command line and a plan both spell them.

use std::fmt::Display;
use std::num::NonZeroU32;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;

use serde::de::{Deserialize, Deserializer, Error};

use super::load::LoadError;
use super::rule_file::{RuleFile, shipped};
use crate::engine::saturation::ac::Order;
use crate::engine::saturation::{Saturation, Scheduler};
use crate::engine::{Checker, Strategy};
use crate::limits::Limits;
use crate::rules::{Arity, Directions, RuleSet};
use crate::semantics::Semantics;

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
/// The knobs from `rules` to `max_iterations` belong to saturation. If no strategy is
/// named, `order` and `subsume` select [`Strategy::Ac`], and the others [`Strategy::Unrolled`].
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Setup {
    /// How to decide.
    #[serde(deserialize_with = "parsed")]
    pub strategy: Option<Strategy>,
    /// What an attack is. The rules must be sound under it.
    pub semantics: Option<Semantics>,
    /// The name of a [shipped](RuleSet::shipped) set, or else a rule file.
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
    /// See [`Saturation::with_order`].
    pub order: Option<Order>,
    /// See [`Saturation::with_subsumption`].
    pub subsume: Option<bool>,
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
    /// A checker with these settings. Its rewrites are built here, once, on a budget of
    /// the same size as each check's.
    ///
    /// # Errors
    ///
    /// If knobs contradict each other, or the rules are unreadable, refused or too costly.
    pub fn checker(&self) -> Result<Checker, LoadError> {
        self.checker_within(self.limits(Limits::default()))
    }

    pub(super) fn checker_within(&self, limits: Limits) -> Result<Checker, LoadError> {
        let checker = Checker::new().with_limits(limits);
        let checker = checker.with_semantics(self.semantics.unwrap_or_default());
        Ok(match self.chosen_strategy()? {
            strategy if self.knobs().next().is_some() => {
                checker.with_procedure(self.load(strategy, limits)?.1)
            }
            strategy => checker.with_strategy(strategy),
        })
    }

    /// The rules, checked and with their directions, and saturation by them under the
    /// chosen strategy, or else `unrolled`.
    ///
    /// # Errors
    ///
    /// As for [`checker`](Self::checker), and if the strategy is a fallback alone.
    pub fn saturation(&self) -> Result<(RuleSet, Saturation), LoadError> {
        let strategy = match (self.chosen_strategy()?, self.strategy) {
            (Strategy::Auto, None) => Strategy::Unrolled,
            (fallback @ (Strategy::Restriction | Strategy::Symbolic), _) => {
                let message =
                    format_args!("the strategy {fallback} uses no rules; choose ac or unrolled");
                return Err(LoadError::new(message));
            }
            (chosen, _) => chosen,
        };
        self.load(strategy, self.limits(Limits::default()))
    }

    /// As [`saturation`](Self::saturation), but unrolled whatever the strategy.
    ///
    /// # Errors
    ///
    /// As for [`checker`](Self::checker).
    pub fn unroll(&self) -> Result<(RuleSet, Saturation), LoadError> {
        self.load(Strategy::Unrolled, self.limits(Limits::default()))
    }

    pub(super) fn load(
        &self,
        strategy: Strategy,
        limits: Limits,
    ) -> Result<(RuleSet, Saturation), LoadError> {
        let scheduler = self.chosen_scheduler()?;
        let default_rules = match strategy {
            Strategy::Unrolled => "axioms",
            _ => "rsp",
        };
        let file = RuleFile {
            source: self.rules.as_deref().unwrap_or(Path::new(default_rules)),
            directions: self.directions.clone().unwrap_or_default(),
        };
        let (rules, mut saturation) = file.load(limits, |rules, meter| {
            let (arity, semantics) = (
                self.arity.unwrap_or(rules.arity()),
                self.semantics.unwrap_or_default(),
            );
            Saturation::load(strategy, rules, arity, semantics, meter)
        })?;
        if let Some(scheduler) = scheduler {
            saturation = saturation.with_scheduler(scheduler);
        }
        let saturation = saturation
            .with_order(self.order.unwrap_or_default())
            .with_subsumption(self.subsume.unwrap_or(true))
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
        if let Some(path) = self
            .rules
            .as_mut()
            .filter(|path| shipped(path, folder).is_none())
        {
            *path = folder.join(&*path);
        }
    }

    /// The strategy that is named, or else that the knobs select.
    ///
    /// # Errors
    ///
    /// If a knob is set that the strategy lacks.
    pub fn chosen_strategy(&self) -> Result<Strategy, LoadError> {
        let selected = self.knobs().next().map(|(_, owners)| owners[0]);
        let strategy = self.strategy.or(selected).unwrap_or_default();
        match self.knobs().find(|(_, owners)| !owners.contains(&strategy)) {
            None => Ok(strategy),
            Some((knob, owners)) => Err(LoadError::new(format_args!(
                "`{knob}` is a setting of the strategy {}, not of {strategy}",
                Vec::from_iter(owners.iter().map(|it| it.name())).join(" or ")
            ))),
        }
    }

    /// The knobs of saturation that are set, each with the strategies that have it. A knob
    /// selects the first of those.
    fn knobs(&self) -> impl Iterator<Item = (&'static str, &'static [Strategy])> {
        use Strategy::{Ac, Auto, Guided, Oriented, Unrolled};
        const WITH_RULES: &[Strategy] = &[Unrolled, Ac, Auto, Oriented, Guided];
        let knobs: [(&str, bool, &[Strategy]); _] = [
            ("order", self.order.is_some(), &[Ac]),
            ("subsume", self.subsume.is_some(), &[Ac]),
            ("arity", self.arity.is_some(), &[Unrolled]),
            ("rules", self.rules.is_some(), WITH_RULES),
            ("directions", self.directions.is_some(), WITH_RULES),
            ("scheduler", self.scheduler.is_some(), WITH_RULES),
            ("match-limit", self.match_limit.is_some(), WITH_RULES),
            ("ban-length", self.ban_length.is_some(), WITH_RULES),
            (
                "max-term-size",
                self.max_term_size.is_some(),
                &[Unrolled, Ac],
            ),
            (
                "max-iterations",
                self.max_iterations.is_some(),
                &[Unrolled, Ac],
            ),
        ];
        knobs
            .into_iter()
            .filter_map(|(name, is_set, owners)| is_set.then_some((name, owners)))
    }

    /// Gives `None` for the strategy's own default.
    fn chosen_scheduler(&self) -> Result<Option<Scheduler>, LoadError> {
        match (self.scheduler, self.match_limit, self.ban_length) {
            (None, None, None) => Ok(None),
            (Some(SchedulerName::Simple), None, None) => Ok(Some(Scheduler::simple())),
            (Some(SchedulerName::Simple), ..) => Err(LoadError::new(
                "`match-limit` and `ban-length` are settings of the scheduler backoff, not of simple",
            )),
            (None | Some(SchedulerName::Backoff), match_limit, ban_length) => {
                Ok(Some(Scheduler::backoff(
                    match_limit.unwrap_or(Scheduler::MATCH_LIMIT),
                    ban_length.unwrap_or(Scheduler::BAN_LENGTH),
                )))
            }
        }
    }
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
