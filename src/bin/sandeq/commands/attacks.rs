use crate::budget::BudgetArgs;
use crate::input::{InputArgs, Operand};
use crate::output;
use crate::status::Status;

/// List the distinct attacks, one a line, as they are found
#[derive(Debug, clap::Args)]
pub struct Args {
    /// The tree: a file, or - for standard input
    tree: Operand,
    /// Stop after this many
    #[arg(long, value_name = "N")]
    limit: Option<usize>,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    budget: BudgetArgs,
}

pub fn run(args: &Args) -> anyhow::Result<Status> {
    let attacks = args.budget.checker().attacks(&args.input.tree(&args.tree)?);
    let mut limit = None;
    output::to_stdout(|out| {
        for (attack, number) in attacks.take(args.limit.unwrap_or(usize::MAX)).zip(1_u64..) {
            match attack {
                Ok(attack) => writeln!(out, "{attack}")?,
                Err(exceeded) => limit = Some(exceeded),
            }
            // The first lines show at once, and the rest go out in bulk.
            if number.is_power_of_two() {
                out.flush()?;
            }
        }
        Ok(())
    })?;
    limit.map_or(Ok(Status::Done), |limit| {
        Err(anyhow::Error::new(limit).context("the list is incomplete"))
    })
}
