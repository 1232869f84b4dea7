use clap::CommandFactory;
use clap_complete::Shell;

use crate::status::Status;
use crate::{Cli, output};

/// Print a completion script for a shell
#[derive(Debug, clap::Args)]
pub struct Args {
    /// The shell to complete for
    shell: Shell,
}

pub fn run(args: &Args) -> anyhow::Result<Status> {
    // The generator panics on a failed write, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "sandeq", &mut script);
    output::to_stdout(|out| out.write_all(&script))?;
    Ok(Status::Done)
}
