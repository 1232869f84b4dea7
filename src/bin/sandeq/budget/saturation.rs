//! The flags that choose the rules, and tune saturation by them.

use std::num::NonZeroU32;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use sandeq::lab::{SchedulerName, Setup};
use sandeq::rules::{Arity, Directions};
use sandeq::saturation::ac::Order;
use sandeq::{Limits, Semantics, Strategy};

#[derive(Debug, clap::Args)]
pub struct SaturationArgs {
    /// A rule file, or one of axioms, rsp, multiset, factoring and boolean. Without --strategy, it selects unrolled
    /// [default: rsp, or axioms for unrolled]
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    rules: Option<PathBuf>,
    /// Unroll rules over gates of up to this many children [default: 3, or as the file says]
    #[arg(long, value_name = "N", hide_short_help = true)]
    arity: Option<Arity>,
    /// Override the rules' directions, as in forward,E3=both,E10=backward,E11=off
    #[arg(long, value_name = "LIST", hide_short_help = true)]
    directions: Option<Directions>,
    /// Which rewrites run in an iteration [default: simple, or backoff for unrolled]
    #[arg(long, value_parser = scheduler_parser(), hide_short_help = true)]
    scheduler: Option<SchedulerName>,
    /// Backoff bans a rewrite that has more matches than this [default: 1000]
    #[arg(long, value_name = "N", hide_short_help = true)]
    match_limit: Option<NonZeroU32>,
    /// The iterations that backoff first bans a rewrite for [default: 5]
    #[arg(long, value_name = "N", hide_short_help = true)]
    ban_length: Option<NonZeroU32>,
    /// Which redexes ac rewrites first [default: innermost]
    #[arg(long, value_parser = order_parser(), hide_short_help = true)]
    order: Option<Order>,
    /// Whether ac hides a node from matching once a directed rule has rewritten it [default: true]
    #[arg(long, value_name = "BOOL", hide_short_help = true)]
    subsume: Option<bool>,
    /// Have ac or unrolled skip matches whose result has more leaves than this
    #[arg(long, value_name = "LEAVES", hide_short_help = true)]
    max_term_size: Option<u32>,
    /// Stop ac or unrolled after this many iterations
    #[arg(long, value_name = "N", hide_short_help = true)]
    max_iterations: Option<usize>,
}

impl SaturationArgs {
    /// Whether the rules may be other than the strategy's own.
    pub fn has_own_rules(&self) -> bool {
        self.rules.is_some() || self.directions.is_some()
    }

    pub fn setup(&self, strategy: Option<Strategy>, semantics: Semantics, limits: Limits) -> Setup {
        let mut setup = setup_within(limits);
        setup.strategy = strategy;
        setup.semantics = Some(semantics);
        setup.rules.clone_from(&self.rules);
        setup.arity = self.arity;
        setup.directions.clone_from(&self.directions);
        setup.scheduler = self.scheduler;
        setup.match_limit = self.match_limit;
        setup.ban_length = self.ban_length;
        setup.order = self.order;
        setup.subsume = self.subsume;
        setup.max_term_size = self.max_term_size;
        setup.max_iterations = self.max_iterations;
        setup
    }
}

/// A setup whose rules are loaded within `limits`.
pub fn setup_within(limits: Limits) -> Setup {
    let mut setup = Setup::default();
    setup.max_nodes = Some(limits.max_nodes);
    setup.max_work = Some(limits.max_work);
    setup.timeout = limits.timeout;
    setup
}

fn order_parser() -> impl TypedValueParser<Value = Order> {
    PossibleValuesParser::new(["innermost", "outermost", "all"]).map(|name| match &*name {
        "innermost" => Order::Innermost,
        "outermost" => Order::Outermost,
        _ => Order::All,
    })
}

fn scheduler_parser() -> impl TypedValueParser<Value = SchedulerName> {
    PossibleValuesParser::new(["simple", "backoff"]).map(|name| match &*name {
        "simple" => SchedulerName::Simple,
        _ => SchedulerName::Backoff,
    })
}
