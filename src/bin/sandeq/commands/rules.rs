use std::io::{self, Write};
use std::path::PathBuf;

use sandeq::lab::Setup;
use sandeq::rules::{Arity, Directions, RuleSet};

use crate::output;
use crate::status::Status;

/// Check a rule set, and list its rules or their unrolled instances
///
/// An unsound rule is refused, with an attack that only one of its sides has. What is printed is
/// itself a rule file.
#[derive(Debug, clap::Args)]
pub struct Args {
    /// A rule file, or one of axioms, rsp, multiset and factoring [default: axioms]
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
}

pub fn run(args: &Args) -> anyhow::Result<Status> {
    let mut setup = Setup::default();
    setup.rules = args.set.as_ref().or(args.rules.as_ref()).cloned();
    setup.arity = args.arity;
    setup.directions.clone_from(&args.directions);
    let (rules, saturation) = setup.unroll()?;

    output::to_stdout(|out| {
        match args.arity {
            Some(arity) => write_instances(out, &rules, arity)?,
            None => write!(out, "{rules}")?,
        }
        let (arity, rewrites) = (args.arity.unwrap_or_default(), saturation.rewrites().len());
        let reach = match saturation.is_complete() {
            true => "complete",
            false => "not known to be complete",
        };
        writeln!(
            out,
            "# At arity {arity}: sound, and {reach}. Distinct rewrites: {rewrites}."
        )
    })?;
    Ok(Status::Done)
}

fn write_instances(out: &mut dyn Write, rules: &RuleSet, arity: Arity) -> io::Result<()> {
    for scheme in rules.schemes() {
        let (name, sign) = (scheme.name(), scheme.direction());
        for (instance, number) in scheme.instances(arity).iter().zip(1..) {
            writeln!(
                out,
                "{name}.{number}: {} {sign} {}",
                instance.left, instance.right
            )?;
        }
    }
    Ok(())
}
