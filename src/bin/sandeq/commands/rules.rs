use std::path::PathBuf;

use sandeq::rules::{Arity, Directions};
use sandeq::{Semantics, Strategy};

use crate::budget::{BudgetArgs, SemanticsArgs, setup_within, strategy_parser};
use crate::status::Status;
use crate::{output, progress};

const STRATEGIES: &[Strategy] = &[
    Strategy::Auto,
    Strategy::Oriented,
    Strategy::Guided,
    Strategy::Ac,
    Strategy::Unrolled,
];

/// Check a rule set, and list its rules or their unrolled instances
///
/// An unsound rule is refused, with an attack that only one of its sides has. What is printed is
/// itself a rule file.
#[derive(Debug, clap::Args)]
pub struct Args {
    /// A rule file, or one of axioms, rsp, multiset, factoring and boolean [default: axioms for unrolled, else rsp]
    set: Option<PathBuf>,
    /// The same as SET, spelt as for `check`
    #[arg(long, value_name = "FILE", conflicts_with = "set")]
    rules: Option<PathBuf>,
    /// List the instances whose gates have up to this many children
    #[arg(long, value_name = "N")]
    arity: Option<Arity>,
    /// Override the rules' directions, as in forward,E3=both,E10=backward,E11=off
    #[arg(long, value_name = "LIST")]
    directions: Option<Directions>,
    /// The strategy to check the set for [default: unrolled]
    #[arg(long, value_parser = strategy_parser(STRATEGIES))]
    strategy: Option<Strategy>,
    #[command(flatten)]
    semantics: SemanticsArgs,
    #[command(flatten)]
    budget: BudgetArgs,
}

pub fn run(args: &Args) -> anyhow::Result<Status> {
    let mut setup = setup_within(args.budget.limits());
    let semantics = args.semantics.get();
    setup.strategy = args.strategy;
    setup.semantics = Some(semantics);
    setup.rules = args.set.as_ref().or(args.rules.as_ref()).cloned();
    setup.arity = args.arity;
    setup.directions.clone_from(&args.directions);
    let (rules, saturation) = progress::during("checking", || setup.saturation())?;

    output::to_stdout(|out| {
        match args.arity {
            Some(arity) => write!(out, "{}", rules.unrolled(arity))?,
            None => write!(out, "{rules}")?,
        }
        let matching = match args.strategy {
            None | Some(Strategy::Unrolled) => {
                format!("At arity {}", args.arity.unwrap_or(rules.arity()))
            }
            Some(_) => "Modulo AC".to_owned(),
        };
        let under = match semantics {
            Semantics::Sp => String::new(),
            other => format!(" under {other}"),
        };
        let reach = match saturation.is_complete_under(semantics) {
            true => "complete",
            false => "not known to be complete",
        };
        let rewrites = saturation.rewrites().len();
        writeln!(
            out,
            "# {matching}: sound{under}, and {reach}. Distinct rewrites: {rewrites}."
        )
    })?;
    Ok(Status::Done)
}
