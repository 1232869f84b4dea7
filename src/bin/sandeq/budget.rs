//! The flags that set the limits, the semantics and the strategy.

mod saturation;

use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use sandeq::{Checker, Limits, Semantics, Strategy};

pub use saturation::{SaturationArgs, setup_within};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Limits")]
pub struct BudgetArgs {
    /// Give up after this long [default: no timeout]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,
    /// Bound on memory, in nodes of 256 bytes
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_nodes)]
    max_nodes: u64,
    /// Bound on work, in elementary steps
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_work)]
    max_work: u64,
}

impl BudgetArgs {
    pub fn checker(&self) -> Checker {
        Checker::new().with_limits(self.limits())
    }

    pub fn limits(&self) -> Limits {
        Limits::default()
            .with_max_nodes(self.max_nodes)
            .with_max_work(self.max_work)
            .with_timeout(self.timeout)
    }
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok();
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds, such as 10 or 0.5")
}

/// The flag that says what "the same attack" means.
#[derive(Debug, clap::Args)]
pub struct SemanticsArgs {
    /// What an attack is
    #[arg(long, value_name = "NAME", default_value_t, value_parser = semantics_parser())]
    #[arg(help_heading = "Meaning")]
    semantics: Semantics,
}

impl SemanticsArgs {
    pub fn get(&self) -> Semantics {
        self.semantics
    }
}

fn semantics_parser() -> impl TypedValueParser<Value = Semantics> {
    let meanings = [
        (Semantics::Sp, "Its steps, with their order"),
        (Semantics::Multiset, "Its steps, counted, in no order"),
        (Semantics::Set, "Its steps, each once"),
        (
            Semantics::Boolean,
            "A minimal set of steps: a minimal cut set",
        ),
    ];
    let values = meanings.map(|(semantics, help)| PossibleValue::new(semantics.name()).help(help));
    PossibleValuesParser::new(values).try_map(|name| name.parse())
}

/// The flags that say how to decide.
#[derive(Debug, clap::Args)]
pub struct EngineArgs {
    /// How to decide [default: auto]
    #[arg(long, help_heading = "Strategy", value_parser = strategy_parser(Strategy::ALL))]
    #[arg(hide_short_help = true)]
    strategy: Option<Strategy>,
    #[command(flatten)]
    #[command(next_help_heading = "Rules and saturation")]
    saturation: SaturationArgs,
    #[command(flatten)]
    budget: BudgetArgs,
}

impl EngineArgs {
    pub fn checker(&self, semantics: Semantics) -> anyhow::Result<Checker> {
        let limits = self.budget.limits();
        let setup = self.saturation.setup(self.strategy, semantics, limits);
        Ok(setup.checker()?.with_limits(limits))
    }

    pub fn has_own_rules(&self) -> bool {
        self.saturation.has_own_rules()
    }
}

pub fn strategy_parser(choices: &[Strategy]) -> impl TypedValueParser<Value = Strategy> + use<> {
    let names = choices.iter().map(|strategy| strategy.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse())
}
