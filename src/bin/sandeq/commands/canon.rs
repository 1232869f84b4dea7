use anyhow::ensure;
use sandeq::{Meter, Semantics, Strategy, Tree};

use crate::budget::{BudgetArgs, SaturationArgs, SemanticsArgs, strategy_parser};
use crate::input::{InputArgs, Operand};
use crate::status::Status;
use crate::{output, progress};

const STRATEGIES: &[Strategy] = &[
    Strategy::Auto,
    Strategy::Oriented,
    Strategy::Ac,
    Strategy::Unrolled,
];

/// Print the canonical form: an OR of the tree's distinct attacks
///
/// Equivalent trees print byte for byte the same. The form can be exponentially
/// larger than the tree; `count` tells how large.
#[derive(Debug, clap::Args)]
pub struct Args {
    /// The tree: a file, or - for standard input
    tree: Operand,
    /// Print the term indented, over several lines
    #[arg(long)]
    pretty: bool,
    /// How to saturate the e-graph that the form is extracted from [default: auto]
    #[arg(long, help_heading = "Strategy", value_parser = strategy_parser(STRATEGIES))]
    #[arg(hide_short_help = true)]
    strategy: Option<Strategy>,
    #[command(flatten)]
    semantics: SemanticsArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    #[command(next_help_heading = "Rules and saturation")]
    saturation: SaturationArgs,
    #[command(flatten)]
    budget: BudgetArgs,
}

pub fn run(args: &Args) -> anyhow::Result<Status> {
    let tree = args.input.sharing().tree(&args.tree)?;
    let canonical = progress::during("normalising", || canonical(args, &tree))?;
    output::to_stdout(|out| match args.pretty {
        true => writeln!(out, "{canonical:#}"),
        false => writeln!(out, "{canonical}"),
    })?;
    Ok(Status::Done)
}

fn canonical(args: &Args, tree: &Tree) -> anyhow::Result<Tree> {
    let (limits, semantics) = (args.budget.limits(), args.semantics.get());
    let setup = args.saturation.setup(args.strategy, semantics, limits);
    let strategy = setup.chosen_strategy()?;
    let is_default =
        matches!(strategy, Strategy::Auto | Strategy::Oriented) && !args.saturation.has_own_rules();
    ensure!(
        is_default || !semantics.counts_actions_once(),
        "the canonical form under --semantics {semantics} comes from a decision diagram, and not \
         from rules; leave out --strategy and --rules"
    );
    if is_default || semantics != Semantics::Sp {
        return Ok(setup.checker()?.canonical(tree)?);
    }
    // Unlike a checker, this can say why the rules fell short.
    let (_, saturation) = setup.saturation()?;
    Ok(saturation.canonical(tree, &Meter::new(limits))?)
}
