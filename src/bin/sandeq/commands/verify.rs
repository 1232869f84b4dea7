use std::path::PathBuf;

use anyhow::Context;
use sandeq::proof::Proof;

use crate::input::{InputArgs, Operand};
use crate::output;
use crate::status::Status;

/// Check that a proof shows two trees equivalent, without trusting the engine
///
/// Exits 0 if it does, 1 with the step at fault if it does not, and 2 if the
/// file is not a proof.
#[derive(Debug, clap::Args)]
pub struct Args {
    /// A file written by `sandeq check --proof`
    proof: PathBuf,
    /// The first tree: a file, or - for standard input
    left: Operand,
    /// The second tree
    right: Operand,
    #[command(flatten)]
    input: InputArgs,
}

pub fn run(args: &Args) -> anyhow::Result<Status> {
    let name = args.proof.display();
    let text =
        std::fs::read_to_string(&args.proof).with_context(|| format!("cannot read {name}"))?;
    let proof: Proof = text.parse().with_context(|| name.to_string())?;
    let (left, right) = args.input.pair(&args.left, &args.right)?;
    let outcome = proof.verify(&left, &right);
    output::to_stdout(|out| match &outcome {
        Ok(()) => writeln!(out, "verified: the trees are equivalent"),
        Err(rejection) => writeln!(out, "rejected: {rejection}"),
    })?;
    Ok(outcome.map_or(Status::Different, |()| Status::Done))
}
