use crate::budget::BudgetArgs;
use crate::input::{InputArgs, Operand};
use crate::output;
use crate::status::Status;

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
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    budget: BudgetArgs,
}

pub fn run(args: &Args) -> anyhow::Result<Status> {
    let canonical = args
        .budget
        .checker()
        .canonical(&args.input.tree(&args.tree)?)?;
    output::to_stdout(|out| match args.pretty {
        true => writeln!(out, "{canonical:#}"),
        false => writeln!(out, "{canonical}"),
    })?;
    Ok(Status::Done)
}
