mod classes;
mod generate;
mod lists;
mod pairs;
mod streaming;

use serde_json::Value;

use crate::common::{self, Run};

fn lines(run: &Run) -> Vec<Value> {
    let parse = |line| serde_json::from_str(line).unwrap();
    run.stdout.lines().map(parse).collect()
}

fn column(run: &Run, field: &str) -> Value {
    lines(run).iter().map(|line| line[field].clone()).collect()
}

fn pairs(input: impl AsRef<[u8]>) -> Run {
    common::sandeq_with_input(&["pairs", "-"], input.as_ref())
}

/// A temporary folder that holds these files.
fn folder(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    folder
}
