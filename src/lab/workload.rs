//! The pairs that a plan runs on: generated, or read from JSON Lines.

use std::num::NonZeroU32;
use std::path::{Path, PathBuf};

use super::load::{LoadError, read_text};
use super::setup::parsed;
use crate::families::{Family, FamilyError};
use crate::tree::Tree;

/// A `[[workload]]` table.
#[derive(Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct WorkloadTable {
    name: Option<String>,
    #[serde(deserialize_with = "parsed")]
    family: Option<Family>,
    sizes: Vec<usize>,
    count: Option<NonZeroU32>,
    file: Option<PathBuf>,
}

#[derive(Debug)]
pub(super) struct Workload {
    pub(super) name: String,
    source: Source,
}

#[derive(Debug)]
enum Source {
    Generated {
        family: Family,
        sizes: Vec<usize>,
        count: usize,
    },
    Listed(Vec<Case>),
}

/// One pair.
#[derive(Clone, Debug)]
pub(super) struct Case {
    pub(super) id: String,
    pub(super) seed: Option<u64>,
    pub(super) left: Tree,
    pub(super) right: Tree,
    pub(super) expected: Option<bool>,
}

impl Workload {
    pub(super) fn new(table: WorkloadTable, folder: &Path) -> Result<Self, LoadError> {
        let WorkloadTable {
            name,
            family,
            sizes,
            count,
            file,
        } = table;
        let (default_name, source) = match (family, file) {
            (Some(family), None) if !sizes.is_empty() => {
                if let Some(&size) = sizes.iter().find(|size| !family.sizes().contains(size)) {
                    return Err(LoadError::new(FamilyError::Size { family, size }));
                }
                let count = count.map_or(1, |count| count.get() as usize);
                (
                    family.to_string(),
                    Source::Generated {
                        family,
                        sizes,
                        count,
                    },
                )
            }
            (None, Some(file)) if sizes.is_empty() && count.is_none() => {
                let path = folder.join(&file);
                let cases = read_cases(&read_text(&path)?).map_err(|error| error.in_file(&path))?;
                (file.display().to_string(), Source::Listed(cases))
            }
            _ => {
                let message =
                    "a workload has either `family`, `sizes` and perhaps `count`, or `file`";
                return Err(LoadError::new(message));
            }
        };
        let name = name.unwrap_or(default_name);
        Ok(Self { name, source })
    }

    pub(super) fn len(&self) -> usize {
        match &self.source {
            Source::Generated { sizes, count, .. } => sizes.len() * count,
            Source::Listed(cases) => cases.len(),
        }
    }

    /// The pair at `index`. Seeds and ids are those of `sandeq generate`.
    pub(super) fn case(&self, index: usize, first_seed: u64) -> Case {
        match &self.source {
            Source::Listed(cases) => cases[index].clone(),
            Source::Generated {
                family,
                sizes,
                count,
            } => {
                let (size, seed) = (
                    sizes[index / count],
                    first_seed.wrapping_add((index % count) as u64),
                );
                let pair = family
                    .pair(size, seed)
                    .expect("sizes were checked on loading");
                Case {
                    id: format!("{family}-{size}-{seed}"),
                    seed: Some(seed),
                    left: pair.left,
                    right: pair.right,
                    expected: pair.equivalent,
                }
            }
        }
    }
}

#[derive(serde::Deserialize)]
struct Line {
    id: Option<serde_json::Value>,
    left: String,
    right: String,
    expected: Option<Answer>,
}

#[derive(PartialEq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
enum Answer {
    Equivalent,
    Different,
}

fn read_cases(text: &str) -> Result<Vec<Case>, LoadError> {
    let lines = text
        .lines()
        .zip(1..)
        .filter(|line| !line.0.trim().is_empty());
    let read = |(line, number)| {
        read_case(line, number).map_err(|cause| LoadError::at(text, number, cause))
    };
    let cases: Vec<Case> = lines.map(read).collect::<Result<_, _>>()?;
    if cases.is_empty() {
        return Err(LoadError::new("the file has no pairs"));
    }
    Ok(cases)
}

fn read_case(line: &str, number: usize) -> Result<Case, String> {
    let line: Line =
        serde_json::from_str(line).map_err(|error| error.to_string().replace(" line 1 ", " "))?;
    let tree = |side: &str, term: &str| {
        let tree = term.parse::<Tree>();
        tree.map_err(|error| format!("in `{side}`: {}", error.message()))
    };
    Ok(Case {
        left: tree("left", &line.left)?,
        right: tree("right", &line.right)?,
        id: match line.id {
            Some(serde_json::Value::String(id)) => id,
            Some(other) => other.to_string(),
            None => format!("line-{number}"),
        },
        seed: None,
        expected: line.expected.map(|answer| answer == Answer::Equivalent),
    })
}
