use std::path::PathBuf;

use sandeq::lab::{write_dot, write_json};
use sandeq::saturation::Stop;
use sandeq::{Meter, Strategy, Trace};

use crate::budget::{BudgetArgs, SaturationArgs, SemanticsArgs, strategy_parser};
use crate::input::{InputArgs, Operand};
use crate::status::Status;
use crate::{output, progress};

/// Run rules on one or two small trees, and write the e-graph
///
/// Rewriting ends when the rules saturate or two trees meet. An e-graph soon outgrows any viewer,
/// so try --max-iterations 1, or --strategy ac.
#[derive(Debug, clap::Args)]
pub struct Args {
    /// A tree: a file, or - for standard input
    tree: Operand,
    /// A second tree, for the same e-graph
    other: Option<Operand>,
    /// The format to write [default: json for a file named .json, else dot]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    to: Option<Export>,
    /// Write to this file, whole or not at all [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// If a limit is reached, write the e-graph as it then is; the exit status is still 3
    #[arg(long)]
    partial: bool,
    /// How rules are matched [default: unrolled]
    #[arg(long, value_parser = strategy_parser(&[Strategy::Ac, Strategy::Unrolled]))]
    strategy: Option<Strategy>,
    #[command(flatten)]
    semantics: SemanticsArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten, next_help_heading = "Rules and saturation")]
    saturation: SaturationArgs,
    #[command(flatten)]
    budget: BudgetArgs,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Export {
    /// For Graphviz
    Dot,
    /// For the viewers and extractors that read egraph-serialize
    Json,
}

pub fn run(args: &Args) -> anyhow::Result<Status> {
    let setup = args
        .saturation
        .setup(args.strategy, args.semantics.get(), args.budget.limits());
    let (_, saturation) = setup.saturation()?;
    let trees = match &args.other {
        Some(other) => <[_; 2]>::from(args.input.pair(&args.tree, other)?).into(),
        None => vec![args.input.tree(&args.tree)?],
    };
    let meter = Meter::new(args.budget.limits());
    let (trees, mut trace) = (Vec::from_iter(&trees), Trace::new());
    let explored = progress::during("saturating", || match args.partial {
        true => saturation.explore_until_limit(&trees, &meter, &mut trace),
        false => saturation.explore(&trees, &meter, &mut trace),
    })?;
    if matches!(explored.stop(), Stop::Stalled | Stop::Iterations(_)) {
        output::warning("the rules were stopped before they had saturated");
    }

    let path = args.output.as_deref();
    let extension = path.and_then(|path| path.extension());
    let by_name = match extension.is_some_and(|it| it.eq_ignore_ascii_case("json")) {
        true => Export::Json,
        false => Export::Dot,
    };
    output::to_file_or_stdout(path, |out| match args.to.unwrap_or(by_name) {
        Export::Dot => write_dot(&explored, out),
        Export::Json => write_json(&explored, out),
    })?;
    match explored.stop() {
        Stop::Limit(limit) => Err(limit.into()),
        _ => Ok(Status::Done),
    }
}
