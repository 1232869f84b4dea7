//! An experiment: configurations, to be run against workloads.

use std::collections::BTreeMap;
use std::path::Path;
use std::str::FromStr;
use std::time::Duration;

use toml::Spanned;

use super::load::{LoadError, read_text};
use super::run::{Configuration, Method, Run, run_case};
use super::setup::{Setup, seconds};
use super::workload::{Workload, WorkloadTable};
use crate::engine::{Checker, Procedure, Strategy};
use crate::limits::Limits;
use crate::semantics::Semantics;

#[derive(Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct PlanFile {
    name: Option<String>,
    seed: u64,
    semantics: Semantics,
    max_nodes: Option<u64>,
    max_work: Option<u64>,
    #[serde(deserialize_with = "seconds")]
    timeout: Option<Duration>,
    configuration: BTreeMap<Spanned<String>, Setup>,
    workload: Vec<Spanned<WorkloadTable>>,
}

/// A plan, with its rule files and workloads read and checked.
///
/// It is written in TOML, with a table `[configuration.NAME]` for each [`Setup`]
/// and a table `[[workload]]` for each source of pairs. When it is parsed from a
/// string, its paths are relative to the working directory.
#[derive(Debug)]
pub struct Plan {
    pub(super) name: String,
    pub(super) seed: u64,
    pub(super) text: String,
    pub(super) configurations: Vec<Configuration>,
    pub(super) workloads: Vec<Workload>,
    limits: Limits,
    semantics: Semantics,
}

impl Plan {
    /// Reads a plan whose paths are relative to its own folder.
    ///
    /// # Errors
    ///
    /// If the plan, or any file that it names, cannot be used.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, LoadError> {
        let path = path.as_ref();
        Self::parse(&read_text(path)?, path).map_err(|error| error.in_file(path))
    }

    /// Adds a configuration that decides by `procedure`, within the plan's limits and under its semantics.
    ///
    /// # Errors
    ///
    /// If the name is taken.
    pub fn with_procedure(
        mut self,
        name: &str,
        procedure: impl Procedure + 'static,
    ) -> Result<Self, LoadError> {
        if self.configurations.iter().any(|known| known.name == name) {
            return Err(LoadError::new(format_args!(
                "two configurations are named `{name}`"
            )));
        }
        self.configurations.push(Configuration {
            name: name.to_owned(),
            method: Method::Checker(
                Checker::new()
                    .with_semantics(self.semantics)
                    .with_procedure(procedure),
            ),
            limits: self.limits,
        });
        Ok(self)
    }

    /// The number of [`runs`](Self::runs).
    pub fn run_count(&self) -> usize {
        self.configurations.len() * self.pair_count()
    }

    /// Runs each configuration on each pair in turn, as the iterator is advanced.
    ///
    /// Each run has a budget of its own, and a panic ends that run alone.
    pub fn runs(&self) -> impl Iterator<Item = Run> {
        self.workloads.iter().flat_map(move |workload| {
            (0..workload.len()).flat_map(move |index| {
                run_case(
                    &self.configurations,
                    &workload.name,
                    workload.case(index, self.seed),
                )
            })
        })
    }

    pub(super) fn pair_count(&self) -> usize {
        self.workloads.iter().map(Workload::len).sum()
    }

    fn parse(text: &str, path: &Path) -> Result<Self, LoadError> {
        let file: PlanFile = toml::from_str(text).map_err(|error| match error.span() {
            Some(span) => LoadError::at_offset(text, span.start, error.message()),
            None => LoadError::new(error.message()),
        })?;
        if file.configuration.is_empty() || file.workload.is_empty() {
            return Err(LoadError::new(
                "a plan needs a [configuration.NAME] and a [[workload]]",
            ));
        }
        let PlanFile {
            max_nodes,
            max_work,
            timeout,
            ..
        } = file;
        let limits = Setup {
            max_nodes,
            max_work,
            timeout,
            ..Setup::default()
        }
        .limits(Limits::default());
        let folder = path.parent().unwrap_or(path);

        let mut setups = Vec::from_iter(file.configuration);
        setups.sort_by_key(|(name, _)| name.span().start);
        let configure = |(name, mut setup): (Spanned<String>, Setup)| {
            let (start, name) = (name.span().start, name.into_inner());
            setup.rebase(folder);
            setup.semantics.get_or_insert(file.semantics);
            let limits = setup.limits(limits);
            let method = method(&setup, limits).map_err(|cause| cause.in_plan(text, start))?;
            Ok(Configuration {
                name,
                method,
                limits,
            })
        };
        let configurations = setups
            .into_iter()
            .map(configure)
            .collect::<Result<_, _>>()?;

        let load = |table: Spanned<WorkloadTable>| {
            let start = table.span().start;
            Workload::new(table.into_inner(), folder)
                .map_err(|cause| LoadError::at_offset(text, start, cause))
        };
        let stem = || {
            path.file_stem()
                .map_or("plan".into(), |stem| stem.display().to_string())
        };
        Ok(Self {
            name: file.name.unwrap_or_else(stem),
            seed: file.seed,
            text: text.to_owned(),
            configurations,
            workloads: file
                .workload
                .into_iter()
                .map(load)
                .collect::<Result<_, _>>()?,
            limits,
            semantics: file.semantics,
        })
    }
}

fn method(setup: &Setup, limits: Limits) -> Result<Method, LoadError> {
    Ok(match setup.chosen_strategy()? {
        it @ (Strategy::Unrolled | Strategy::Ac) if setup.semantics == Some(Semantics::Sp) => {
            Method::Saturation(setup.load(it, limits)?.1)
        }
        _ => Method::Checker(setup.checker_within(limits)?),
    })
}

impl FromStr for Plan {
    type Err = LoadError;

    fn from_str(text: &str) -> Result<Self, LoadError> {
        Self::parse(text, Path::new(""))
    }
}
