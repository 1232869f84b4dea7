use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use sandeq::attribute::{Analysis, AnalysisError, Builtin, DecimalMark, ValuesFile};

use crate::budget::BudgetArgs;
use crate::input::{InputArgs, Operand};
use crate::output;
use crate::status::Status;

const MAX_VALUES_BYTES: u64 = 256 << 20;

/// Compute a tree's least time, cost, chance of success and so on
///
/// Prints the value and, where the domain selects one, a best attack. An action's value comes
/// from --values, or else the tree file, or else --default, or else ADTool's default.
#[derive(Debug, clap::Args)]
pub struct Args {
    /// The tree: a file, or - for standard input
    tree: Operand,
    /// What to compute
    #[arg(long, value_parser = domain_parser())]
    domain: Builtin,
    /// Print {"value": …, "attack": TERM}
    #[arg(long)]
    json: bool,
    /// Print the attack on several lines
    #[arg(long, conflicts_with = "json")]
    pretty: bool,

    /// A CSV of action,value or a JSON object; - for standard input
    #[arg(long, value_name = "FILE", help_heading = "Values")]
    values: Option<PathBuf>,
    /// The value of actions that have none
    #[arg(
        long,
        value_name = "VALUE",
        help_heading = "Values",
        allow_negative_numbers = true
    )]
    default: Option<String>,
    /// The attribute, ADTool domain id or CSV column to read [default: the domain's usual one]
    #[arg(long, value_name = "NAME", help_heading = "Values")]
    attribute: Option<String>,
    /// What a grade stands for, such as H=0.9; may be repeated
    #[arg(long, value_name = "GRADE=VALUE", help_heading = "Values", value_parser = parse_grade)]
    grade: Vec<(String, String)>,
    /// The decimal mark, for numbers such as 1,234
    #[arg(long, value_name = "MARK", help_heading = "Values", value_parser = decimal_parser())]
    decimal: Option<DecimalMark>,

    /// The times to report, such as 1,2.5,10 [default: round times that span the rise]
    #[arg(
        long,
        value_name = "TIMES",
        help_heading = "Time distribution",
        value_delimiter = ','
    )]
    #[arg(allow_negative_numbers = true)]
    at: Vec<f64>,
    /// The error allowed in each chance
    #[arg(long, help_heading = "Time distribution", default_value_t = Analysis::DEFAULT_TOLERANCE)]
    error: f64,

    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    budget: BudgetArgs,
}

pub fn run(args: &Args) -> anyhow::Result<Status> {
    let analysis = args.analysis()?;
    let report = match analysis.run(&args.input.document(&args.tree)?) {
        Ok(report) => report,
        Err(error) => {
            if let AnalysisError::Values { warnings, .. } = &error {
                warnings.iter().for_each(output::warning);
            }
            return Err(error).context(args.tree.to_string());
        }
    };
    report.warnings.iter().for_each(output::warning);
    output::to_stdout(|out| {
        if args.json {
            return output::json_line(out, &report);
        }
        writeln!(out, "{}", report.value)?;
        match &report.attack {
            Some(attack) if args.pretty => writeln!(out, "best attack:\n{attack:#}"),
            Some(attack) => writeln!(out, "best attack: {attack}"),
            None => Ok(()),
        }
    })?;
    Ok(Status::Done)
}

impl Args {
    fn analysis(&self) -> anyhow::Result<Analysis> {
        ensure!(
            self.at.is_empty() || self.domain == Builtin::TimeDistribution,
            "--at goes with --domain time-distribution"
        );
        let mut analysis = Analysis::new(self.domain);
        analysis.values = self
            .values
            .as_ref()
            .map(|path| self.values_file(path))
            .transpose()?;
        analysis.attribute.clone_from(&self.attribute);
        analysis.default.clone_from(&self.default);
        analysis.grades.clone_from(&self.grade);
        analysis.decimal_mark = self.decimal;
        analysis.times.clone_from(&self.at);
        analysis.tolerance = self.error;
        analysis.limits = self.budget.limits();
        Ok(analysis)
    }

    fn values_file(&self, path: &Path) -> anyhow::Result<ValuesFile> {
        let (name, source): (_, io::Result<Box<dyn Read>>) = if path == Path::new("-") {
            ensure!(
                !self.tree.is_stdin(),
                "the tree and the values can't both come from standard input"
            );
            ("<stdin>".to_owned(), Ok(Box::new(io::stdin())))
        } else {
            (
                path.display().to_string(),
                File::open(path).map(|file| Box::new(file) as _),
            )
        };
        let mut bytes = Vec::new();
        let read =
            source.and_then(|source| source.take(MAX_VALUES_BYTES + 1).read_to_end(&mut bytes));
        let size = read.with_context(|| format!("cannot read {name}"))?;
        ensure!(
            size as u64 <= MAX_VALUES_BYTES,
            "{name} is over the limit of {MAX_VALUES_BYTES} bytes"
        );
        Ok(ValuesFile::new(name, bytes).with_encoding(self.input.options().encoding))
    }
}

fn domain_parser() -> impl TypedValueParser<Value = Builtin> {
    let described = |domain: &Builtin| PossibleValue::new(domain.name()).help(domain.summary());
    PossibleValuesParser::new(Builtin::ALL.iter().map(described)).try_map(|name| name.parse())
}

fn decimal_parser() -> impl TypedValueParser<Value = DecimalMark> {
    PossibleValuesParser::new(["point", "comma"]).map(|name| match &*name {
        "comma" => DecimalMark::Comma,
        _ => DecimalMark::Point,
    })
}

fn parse_grade(text: &str) -> Result<(String, String), &'static str> {
    let (grade, value) = text
        .split_once('=')
        .ok_or("expected GRADE=VALUE, such as H=0.9")?;
    Ok((grade.trim().to_owned(), value.trim().to_owned()))
}
