use std::io::{self, Write};
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use sandeq::families::{Family, Pair};

use crate::output;
use crate::status::Status;

/// Write seeded pairs of trees with their known answers, for `pairs` to read
///
/// Each line is a JSON object with `id`, `left`, `right` and `expected`, which is "equivalent",
/// "different", or null where the answer is not known. The same arguments always give the same
/// lines.
#[derive(Debug, clap::Args)]
pub struct Args {
    /// The kind of pair; `--help` describes each
    #[arg(value_parser = family_parser())]
    family: Family,
    /// The family's n: leaves, levels or width
    size: usize,
    /// How many pairs to write
    #[arg(long, value_name = "N", default_value_t = 1)]
    count: u64,
    /// The seed of the first pair; each further pair takes the next
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(serde::Serialize)]
struct Line {
    id: String,
    left: String,
    right: String,
    expected: Option<&'static str>,
}

pub fn run(args: &Args) -> anyhow::Result<Status> {
    // A wrong size is refused before any output is opened.
    let mut first = Some(args.family.pair(args.size, args.seed)?);
    output::to_file_or_stdout(args.output.as_deref(), |out| {
        for seed in (0..args.count).map(|i| args.seed.wrapping_add(i)) {
            let pair = first
                .take()
                .map_or_else(|| args.family.pair(args.size, seed), Ok);
            write_pair(out, args, seed, &pair.map_err(io::Error::other)?)?;
        }
        Ok(())
    })?;
    Ok(Status::Done)
}

fn write_pair(out: &mut dyn Write, args: &Args, seed: u64, pair: &Pair) -> io::Result<()> {
    let verdict = |equivalent| {
        if equivalent {
            "equivalent"
        } else {
            "different"
        }
    };
    let line = Line {
        id: format!("{}-{}-{seed}", args.family, args.size),
        left: pair.left.to_string(),
        right: pair.right.to_string(),
        expected: pair.equivalent.map(verdict),
    };
    output::json_line(out, &line)
}

fn family_parser() -> impl TypedValueParser<Value = Family> {
    let described = |family: Family| PossibleValue::new(family.name()).help(family.description());
    PossibleValuesParser::new(Family::all().map(described)).try_map(|name| name.parse::<Family>())
}
