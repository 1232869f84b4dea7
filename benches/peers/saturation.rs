//! Saturation by rule files: the strategy `ac`.

use anyhow::Result;

use crate::Bench;
use crate::process::Run;
use crate::single::Case;
use crate::table::{Table, ratio};

/// A rule set, a family, its size, a quick run's size, and whether `oriented` and Maude run too.
const PAIRS: &[(&str, &str, usize, usize, bool)] = &[
    ("rsp", "expanded-and", 16, 8, true),
    ("rsp", "expanded-sand", 16, 8, true),
    ("rsp", "binomial", 256, 16, true),
    ("rsp", "nested-or", 8000, 100, false),
    ("rsp", "nested-or", 80_000, 1000, false),
    ("rsp", "shuffled", 100_000, 1000, false),
    ("factoring", "refactored", 300, 100, false),
    ("factoring", "refactored", 10_000, 300, false),
    ("factoring", "refactored", 100_000, 1000, false),
];

pub fn ac(bench: &Bench) -> Result<()> {
    let mut table = Table::new(
        "Saturation modulo AC (a dash: not run)",
        &[
            "pair",
            "rules",
            "verdict",
            "ms",
            "MiB",
            "ac / oriented",
            "Maude ms",
            "Maude / ac",
        ],
    );
    for &(rules, family, size, quick_size, normalises) in PAIRS {
        if !bench.wants("saturation", family) {
            continue;
        }
        let case = Case::new(
            bench,
            family,
            if bench.is_quick { quick_size } else { size },
        )?;
        let (run, verdict) = case.check(&["--strategy", "ac", "--rules", rules])?;
        let (oriented, maude) = match normalises {
            true => (
                Some(case.check(&["--strategy", "oriented"])?.0),
                case.maude()?,
            ),
            false => (None, None),
        };
        table.row(&[
            &case.name,
            &rules,
            &verdict,
            &run.milliseconds(),
            &run.memory(),
            &ratio(run.seconds, oriented.map(|it| it.seconds)),
            &maude.as_ref().map_or("-".into(), Run::milliseconds),
            &ratio(maude.map(|it| it.seconds), run.seconds),
        ]);
    }
    Ok(())
}
