mod actions;

use std::io::{self, Write};
use std::path::PathBuf;

use sandeq::changes::{Change, Counting, Refactoring, Review, Reviewer};
use sandeq::format::{Defences, Document};
use sandeq::labels::Labels;
use sandeq::{Checker, Inclusion, Semantics, Tree, Undecided, Verdict};

use self::actions::LoneActions;
use super::diff::text::{Printer, write_witness};
use super::diff::{documents, file_names, status_of};
use crate::budget::{EngineArgs, SemanticsArgs};
use crate::colour::ColourArgs;
use crate::input::{InputArgs, Operand};
use crate::labels::LabelArgs;
use crate::status::Status;
use crate::{advice, output, progress};

/// Decide whether two trees describe the same attacks
#[derive(Debug, clap::Args)]
pub struct Args {
    /// The first tree: a file, or - for standard input
    left: Operand,
    /// The second tree
    right: Operand,
    /// Ask only whether the second tree has every attack of the first
    #[arg(long, conflicts_with_all = ["explain", "derivation", "proof"])]
    subset: bool,
    /// Print the verdict as one line of JSON, whose witness `sandeq verify` can check
    #[arg(long)]
    json: bool,
    /// Print no verdict: the exit status gives it
    #[arg(short, long, conflicts_with_all = ["json", "explain", "derivation"])]
    quiet: bool,
    /// Say in words what was refactored or, if the trees differ, what was changed
    #[arg(long)]
    explain: bool,
    /// If the trees are equivalent, show every step of a derivation from the axioms
    #[arg(long)]
    derivation: bool,
    /// If the trees are equivalent, write a proof for `sandeq verify`
    #[arg(long, value_name = "FILE")]
    proof: Option<PathBuf>,
    #[command(flatten)]
    colour: ColourArgs,
    #[command(flatten)]
    semantics: SemanticsArgs,
    #[command(flatten)]
    labels: LabelArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    engine: EngineArgs,
}

#[derive(serde::Serialize)]
struct Report<'a> {
    #[serde(flatten)]
    verdict: &'a Verdict,
    #[serde(flatten)]
    lone_actions: Option<LoneActions<'a>>,
    /// The finest semantics under which different trees agree, if that is cheap to tell.
    #[serde(skip_serializing_if = "Option::is_none")]
    equivalent_under: Option<Semantics>,
    #[serde(skip_serializing_if = "Option::is_none")]
    proved: Option<bool>,
    #[serde(flatten)]
    explanation: Option<Explanation>,
    #[serde(skip_serializing_if = "Option::is_none")]
    derivation: Option<String>,
}

#[derive(serde::Serialize)]
struct Explanation {
    #[serde(rename = "explanation")]
    text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    refactorings: Option<Vec<Change<Refactoring>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    changes: Option<Vec<Change>>,
}

pub fn run(args: &Args) -> anyhow::Result<Status> {
    let checker = args.engine.checker(args.semantics.get())?;
    let needs_proof = args.derivation || args.proof.is_some();
    let reports_proof = needs_proof || (args.explain && args.json);
    // A proof is about the trees as they unfold.
    let sharing = args.input.sharing();
    let input = if reports_proof { &args.input } else { &sharing };
    // Only an explanation needs the trees as they were drawn.
    let (trees, drawn) = if args.explain {
        let labels = args.labels.load()?;
        let documents = documents(input, [&args.left, &args.right], &labels)?;
        let trees = documents.each_ref().map(|it| it.to_tree(Defences::Keep));
        (labels.unified(trees.each_ref()), Some((documents, labels)))
    } else {
        let trees = input.pair(&args.left, &args.right)?;
        (args.labels.unify(trees)?.into(), None)
    };
    if args.subset {
        return args.check_subset(&checker, &trees);
    }

    let prover = checker.clone().with_proofs(reports_proof);
    let verdict = progress::during("checking", || prover.check(&trees[0], &trees[1]));
    let verdict = advice::verdict_with_flags(verdict);
    if !args.quiet {
        let witness = verdict.witness();
        let report = Report {
            verdict: &verdict,
            lone_actions: witness.map(|_| LoneActions::of(trees.each_ref())),
            equivalent_under: witness
                .and_then(|it| checker.finest_agreement(&trees[0], &trees[1], it)),
            proved: reports_proof.then_some(verdict.proof().is_some()),
            explanation: drawn.and_then(|(documents, labels)| {
                args.explain(&verdict, &documents, &checker, labels)
            }),
            derivation: (verdict.proof().filter(|_| args.derivation))
                .map(|it| format!("{}{}", args.whose_steps(), it.explanation())),
        };
        output::to_stdout(|out| match args.json {
            true => output::json_line(out, &report),
            false => args.describe(out, &report),
        })?;
    }

    match (verdict.proof(), &args.proof) {
        (Some(proof), Some(path)) => {
            output::to_file_or_stdout(Some(path), |out| write!(out, "{proof}"))?
        }
        (None, path) if needs_proof && verdict.is_equivalent() == Some(true) => {
            let loss = path.as_ref().map_or("", |_| ", and no file was written");
            let cause = match args.semantics.get().counts_actions_once() {
                true => "the semantics `set` and `boolean` have no proofs",
                false => {
                    "no derivation was found within the limits (--max-nodes, --max-work, --timeout)"
                }
            };
            output::warning(format_args!(
                "there is no proof{loss}: the verdict is exact, but {cause}"
            ));
        }
        _ => {}
    }
    Ok(status_of(verdict.is_equivalent()))
}

impl Args {
    /// What to say before a derivation, which may use axioms that the user's rules lack.
    fn whose_steps(&self) -> &'static str {
        match self.engine.has_own_rules() {
            true => {
                "These steps are the built-in prover's, from the axioms E1 to E11, and not those \
                 that your rules took; -vv shows those.\n"
            }
            false => "",
        }
    }

    fn check_subset(&self, checker: &Checker, [left, right]: &[Tree; 2]) -> anyhow::Result<Status> {
        let inclusion = match progress::during("checking", || checker.check_subset(left, right)) {
            Inclusion::Undecided(reason) => {
                Inclusion::Undecided(Undecided::Inconclusive(advice::with_flags(&reason)))
            }
            decided => decided,
        };
        let painter = self.colour.painter();
        let word = painter.verdict(inclusion.name(), inclusion.is_included());
        output::to_stdout(|out| match &inclusion {
            _ if self.quiet => Ok(()),
            _ if self.json => output::json_line(out, &inclusion),
            Inclusion::Undecided(reason) => writeln!(out, "{word}: {reason}"),
            _ => {
                writeln!(out, "{word}")?;
                inclusion
                    .witness()
                    .map_or(Ok(()), |it| write_witness(out, it))
            }
        })?;
        Ok(status_of(inclusion.is_included()))
    }

    /// None without a verdict or, after a warning, if the budget runs out.
    fn explain(
        &self,
        verdict: &Verdict,
        [left, right]: &[Document; 2],
        checker: &Checker,
        labels: Labels,
    ) -> Option<Explanation> {
        let reviewer = Reviewer::new(checker.clone()).with_labels(labels);
        let printer = Printer {
            painter: self.colour.painter().unless(self.json),
            files: file_names(&self.input, [&self.left, &self.right]),
            semantics: self.semantics.get(),
        };
        let give_up = |limit| {
            output::warning(format_args!(
                "there is no explanation: {}",
                advice::with_flags(&limit)
            ));
        };
        let (mut text, mut refactorings, mut changes) = (Vec::new(), None, None);
        if verdict.is_equivalent()? {
            let found = refactorings.insert(reviewer.explain(left, right).map_err(give_up).ok()?);
            printer.refactorings(&mut text, found).ok()?;
        } else {
            let review: Review = reviewer.with_counting(Counting::Never).review(left, right);
            review.cut_short.into_iter().for_each(give_up);
            printer.changes(&mut text, &review).ok()?;
            changes = Some(review.changes?);
        }
        Some(Explanation {
            text: String::from_utf8(text).ok()?,
            refactorings,
            changes,
        })
    }

    fn describe(&self, out: &mut dyn Write, report: &Report<'_>) -> io::Result<()> {
        let (verdict, painter) = (report.verdict, self.colour.painter());
        let word = painter.verdict(verdict.name(), verdict.is_equivalent());
        match verdict {
            Verdict::Undecided(reason) => writeln!(out, "{word}: {reason}")?,
            _ => writeln!(out, "{word}")?,
        }
        if let Some(witness) = verdict.witness() {
            write_witness(out, witness)?;
        }
        if let Some(actions) = &report.lone_actions {
            actions.describe(out)?;
        }
        if let Some(semantics) = report.equivalent_under {
            let forgotten = semantics.forgets();
            writeln!(
                out,
                "Hint: they differ only in {forgotten}, so they are equivalent under --semantics {semantics}."
            )?;
        }
        if let Some(explanation) = &report.explanation {
            out.write_all(explanation.text.as_bytes())?;
        }
        report
            .derivation
            .iter()
            .try_for_each(|text| write!(out, "\n{text}"))
    }
}
