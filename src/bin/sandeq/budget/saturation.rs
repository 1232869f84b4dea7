//! The flags that tune the strategy `unrolled`.

use std::num::NonZeroU32;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use sandeq::lab::{SchedulerName, Setup};
use sandeq::rules::{Arity, Directions};

#[derive(Debug, clap::Args)]
pub struct SaturationArgs {
    /// A rule file, or one of axioms, rsp, multiset and factoring [default: axioms]
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,
    /// Unroll rules over gates of up to this many children [default: 3]
    #[arg(long, value_name = "N")]
    arity: Option<Arity>,
    /// Override the rules' directions, as in forward,E3=both,E10=backward,E11=off
    #[arg(long, value_name = "LIST")]
    directions: Option<Directions>,
    /// Which rewrites run in an iteration [default: backoff]
    #[arg(long, value_parser = scheduler_parser())]
    scheduler: Option<SchedulerName>,
    /// Backoff bans a rewrite that has more matches than this [default: 1000]
    #[arg(long, value_name = "N")]
    match_limit: Option<NonZeroU32>,
    /// The iterations that backoff first bans a rewrite for [default: 5]
    #[arg(long, value_name = "N")]
    ban_length: Option<NonZeroU32>,
    /// Skip matches whose result has more leaves than this
    #[arg(long, value_name = "LEAVES")]
    max_term_size: Option<u32>,
    /// Stop after this many iterations
    #[arg(long, value_name = "N")]
    max_iterations: Option<usize>,
}

impl SaturationArgs {
    pub fn setup(&self) -> Setup {
        let mut setup = Setup::default();
        setup.rules.clone_from(&self.rules);
        setup.arity = self.arity;
        setup.directions.clone_from(&self.directions);
        setup.scheduler = self.scheduler;
        setup.match_limit = self.match_limit;
        setup.ban_length = self.ban_length;
        setup.max_term_size = self.max_term_size;
        setup.max_iterations = self.max_iterations;
        setup
    }
}

fn scheduler_parser() -> impl TypedValueParser<Value = SchedulerName> {
    PossibleValuesParser::new(["simple", "backoff"]).map(|name| match &*name {
        "simple" => SchedulerName::Simple,
        _ => SchedulerName::Backoff,
    })
}
