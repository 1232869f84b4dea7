use std::io::{self, Write};

use sandeq::attribute::{Builtin, Compatibility, Violation};
use sandeq::rules::Arity;
use serde_json::json;

use crate::output;
use crate::status::Status;

/// List the domains of `eval`, and test the axioms in each
///
/// Equivalent trees get equal values in a compatible domain. For any other, this shows each
/// axiom that fails, with values that break it.
#[derive(Debug, clap::Args)]
pub struct Args {
    /// Test gates of up to this many children
    #[arg(long, value_name = "N", default_value_t)]
    arity: Arity,
    /// Print one JSON object a domain
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> anyhow::Result<Status> {
    let write = if args.json { write_json } else { write_text };
    output::to_stdout(|out| {
        let mut domains = Builtin::ALL.iter();
        domains.try_for_each(|&domain| write(out, domain, &domain.compatibility(args.arity)))
    })?;
    Ok(Status::Done)
}

fn write_text(
    out: &mut dyn Write,
    domain: Builtin,
    check: &Compatibility<String>,
) -> io::Result<()> {
    let verdict = if check.is_compatible() {
        "compatible"
    } else {
        "not compatible"
    };
    writeln!(out, "{domain}: {}", domain.summary())?;
    writeln!(
        out,
        "  {verdict} ({}, up to arity {})",
        check.coverage, check.arity
    )?;
    for Violation {
        axiom,
        instance,
        values,
        left,
        right,
        ..
    } in &check.violations
    {
        let values: Vec<_> = values
            .iter()
            .map(|(name, value)| format!("{name} = {value}"))
            .collect();
        writeln!(out, "  {axiom} fails with {}:", values.join(", "))?;
        writeln!(out, "    {} gives {left}", instance.left)?;
        writeln!(out, "    {} gives {right}", instance.right)?;
    }
    Ok(())
}

fn write_json(
    out: &mut dyn Write,
    domain: Builtin,
    check: &Compatibility<String>,
) -> io::Result<()> {
    let violation = |it: &Violation<String>| {
        json!({
            "axiom": it.axiom,
            "values": serde_json::Value::from_iter(it.values.iter().cloned()),
            "left": {"term": it.instance.left.to_string(), "value": it.left},
            "right": {"term": it.instance.right.to_string(), "value": it.right},
        })
    };
    let line = json!({
        "domain": domain.name(),
        "compatible": check.is_compatible(),
        "coverage": check.coverage,
        "arity": check.arity.get(),
        "violations": Vec::from_iter(check.violations.iter().map(violation)),
    });
    output::json_line(out, &line)
}
