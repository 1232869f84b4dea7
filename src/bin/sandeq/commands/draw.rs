use std::num::NonZeroUsize;
use std::path::PathBuf;

use sandeq::Tree;
use sandeq::draw::{self, Direction};

use crate::budget::BudgetArgs;
use crate::input::{InputArgs, Operand};
use crate::output;
use crate::status::Status;

/// Draw a tree, or its attacks, as SVG or DOT
///
/// An arc joins the children of an AND, and an arrow runs through those of a SAND in their
/// order. Countermeasures hang on dashed lines. SVG needs no other program.
#[derive(Debug, clap::Args)]
pub struct Args {
    /// The tree: a file, or - for standard input
    tree: Operand,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The format of the picture [default: dot for a .dot or .gv file, else svg]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    to: Option<Target>,
    /// Which way the tree grows
    #[arg(
        long,
        value_name = "WAY",
        default_value = "auto",
        conflicts_with = "attacks"
    )]
    direction: Way,
    /// Draw the attacks, as series-parallel graphs
    #[arg(long)]
    attacks: bool,
    /// Draw at most this many attacks
    #[arg(long, value_name = "N", default_value = "20", requires = "attacks")]
    limit: NonZeroUsize,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    budget: BudgetArgs,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Target {
    Svg,
    Dot,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Way {
    /// Down, unless that is too wide for a screen
    Auto,
    Down,
    Right,
}

pub fn run(args: &Args) -> anyhow::Result<Status> {
    let direction = match args.direction {
        Way::Auto => Direction::Auto,
        Way::Down => Direction::Down,
        Way::Right => Direction::Right,
    };
    let picture = match (args.attacks, args.target()?) {
        (false, Target::Svg) => draw::tree_svg(&args.input.document(&args.tree)?, direction),
        (false, Target::Dot) => draw::tree_dot(&args.input.document(&args.tree)?, direction),
        (true, Target::Svg) => draw::attacks_svg(&args.first_attacks()?)?,
        (true, Target::Dot) => draw::attacks_dot(&args.first_attacks()?)?,
    };
    output::to_file_or_stdout(args.output.as_deref(), |out| {
        out.write_all(picture.as_bytes())
    })?;
    Ok(Status::Done)
}

impl Args {
    fn target(&self) -> anyhow::Result<Target> {
        let extension = self
            .output
            .as_ref()
            .and_then(|path| path.extension()?.to_str());
        match (self.to, &*extension.unwrap_or_default().to_lowercase()) {
            (Some(target), _) => Ok(target),
            (None, "dot" | "gv") => Ok(Target::Dot),
            (None, other @ ("png" | "pdf" | "jpg" | "jpeg" | "eps")) => {
                anyhow::bail!("`draw` writes SVG or DOT, not {other}; name the file .svg or .dot")
            }
            (None, _) => Ok(Target::Svg),
        }
    }

    fn first_attacks(&self) -> anyhow::Result<Vec<Tree>> {
        let (tree, limit) = (self.input.tree(&self.tree)?, self.limit.get());
        let mut stream = self.budget.checker().attacks(&tree);
        let attacks = stream.by_ref().take(limit).collect::<Result<_, _>>()?;
        if stream.next().is_some() {
            output::warning(format_args!(
                "only the first {limit} attacks are drawn; raise --limit for more"
            ));
        }
        Ok(attacks)
    }
}
