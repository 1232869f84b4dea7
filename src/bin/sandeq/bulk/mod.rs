//! What `pairs` and `classes` share: lists in, a stream of lines out.

mod entry;
mod header;
mod lines;
mod list;
mod loader;
mod object;
mod record;
mod side;
mod stream;
mod tag;
mod transcode;
mod written;

use std::num::NonZeroUsize;
use std::thread;

use sandeq::batch::Batch;
use sandeq::format::ReadOptions;

use crate::budget::{EngineArgs, SemanticsArgs};
use crate::labels::LabelArgs;
use crate::output;
use crate::status::Status;
pub use entry::{Entry, Source};
pub use list::{List, is_plain_file, starts_with_item};
pub use loader::Loader;
pub use record::Record;
pub use side::Side;
pub use stream::Stream;
pub use tag::{Failure, Id, Tag};
pub use written::Written;

const MOST_JOBS: NonZeroUsize = NonZeroUsize::new(1024).unwrap();

#[derive(Debug, clap::Args)]
pub struct BatchArgs {
    /// How many items to work on at once; the results are the same [default: all cores]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    semantics: SemanticsArgs,
    #[command(flatten)]
    labels: LabelArgs,
    #[command(flatten)]
    engine: EngineArgs,
}

impl BatchArgs {
    /// The batch, and the loader of its items.
    pub fn prepare(&self, options: ReadOptions) -> anyhow::Result<(Batch, Loader)> {
        let jobs = self.jobs.or_else(|| thread::available_parallelism().ok());
        let jobs = jobs.unwrap_or(NonZeroUsize::MIN).min(MOST_JOBS);
        let checker = self.engine.checker(self.semantics.get())?;
        let labels = self.labels.load()?;
        let batch = Batch::new(checker)
            .with_labels(labels.clone())
            .with_jobs(jobs);
        Ok((batch, Loader::new(options, labels)))
    }
}

/// How the items turned out.
#[derive(Debug, Default)]
pub struct Tally {
    pub items: usize,
    pub different: usize,
    pub undecided: usize,
    pub unreadable: usize,
}

impl Tally {
    /// Counts an item, and passes on its warnings.
    pub fn read(&mut self, tag: &Tag, stream: &Stream) {
        self.items += 1;
        stream.item(tag);
    }

    pub fn failed(&mut self, failure: &Failure, stream: &Stream) {
        self.unreadable += 1;
        self.read(&failure.tag, stream);
    }

    pub fn status(&self) -> Status {
        if self.unreadable > 0 {
            Status::BadInput
        } else if self.undecided > 0 {
            Status::Undecided
        } else if self.different > 0 {
            Status::Different
        } else {
            Status::Done
        }
    }

    /// Points to the lines that a reader of a long output would miss.
    pub fn mention_trouble(&self) {
        let Self { items, .. } = self;
        if *items == 0 {
            output::warning("the input holds no trees");
        }
        if self.undecided > 0 {
            let count = self.undecided;
            output::warning(format_args!(
                "{count} of {items} undecided; see `reason` in the results"
            ));
        }
        if self.unreadable > 0 {
            let count = self.unreadable;
            output::error(format_args!(
                "{count} of {items} unreadable; see `error` in the results"
            ));
        }
    }
}
