//! Finding one value for each action, or naming all that stands in the way.

mod adtool;
mod file;
mod in_tree;
mod number;
mod quantity;
mod sheet;

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fmt;

use adtool::Class;
pub use file::ValuesFile;
pub use number::DecimalMark;
use number::{Notation, split_unit};
pub(super) use quantity::Reading;
use quantity::{Quantity, is_grade};

use super::error::list;
use super::{Analysis, Builtin, Problem};
use crate::format::Document;
use crate::tree::{Action, Player, Tree};

/// Where a value was written.
#[derive(Clone, Copy, Debug)]
enum Origin<'a> {
    /// The values file of this name, at this line.
    File(&'a str, usize),
    /// This line of the tree file.
    Tree(usize, Option<Class<'a>>),
    Default,
    AdtoolDefault(Class<'a>),
}

impl fmt::Display for Origin<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(name, line) => write!(f, "{name}:{line}"),
            Self::Tree(line, _) => write!(f, "line {line}"),
            Self::Default => f.write_str("--default"),
            Self::AdtoolDefault(class) => write!(f, "the default of {}", class.name()),
        }
    }
}

/// A value as written.
#[derive(Clone, Debug)]
struct Entry<'a> {
    text: Cow<'a, str>,
    quantity: Quantity,
    notation: Notation,
    origin: Origin<'a>,
}

/// What one source has for each action, by its id.
type Entries<'a> = Vec<Vec<Entry<'a>>>;

impl fmt::Display for Entry<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` ({})", self.text, self.origin)
    }
}

impl Analysis {
    fn notation(&self, otherwise: impl FnOnce() -> Notation) -> Notation {
        self.decimal_mark.map_or_else(otherwise, Notation::Stated)
    }

    fn bare<'a>(&self, text: &'a str, origin: Origin<'a>) -> Entry<'a> {
        let (text, quantity) = (text.trim().into(), Quantity::under("", self.domain));
        Entry {
            text,
            quantity,
            notation: Notation::USUAL,
            origin,
        }
    }

    fn read(&self, entry: &Entry<'_>, player: Player) -> Result<Reading, String> {
        let mut grades = self.grades.iter();
        if let Some((_, text)) = grades.rfind(|(grade, _)| grade.eq_ignore_ascii_case(&entry.text))
        {
            return entry.quantity.read(text, Notation::USUAL, self.domain);
        }
        let reading = entry
            .quantity
            .read(&entry.text, entry.notation, self.domain)?;
        match entry.origin {
            Origin::Tree(_, Some(class)) | Origin::AdtoolDefault(class) => {
                class.adapt(reading, player)
            }
            _ => Ok(reading),
        }
    }

    /// The value of each action of `tree`, which is the meaning of `document`.
    pub(super) fn readings(
        &self,
        document: &Document,
        tree: &Tree,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Reading>, Vec<Problem>> {
        let entries = self
            .entries(document, tree, warnings)
            .map_err(|cause| vec![Problem::Unusable(cause)])?;
        let (mut readings, mut problems, mut missing) = (Vec::new(), Vec::new(), Vec::new());
        let mut causes = BTreeSet::new();
        for (action, entries) in tree.actions().zip(&entries) {
            match self.agreed(action, entries) {
                Ok(Some(reading)) => readings.push((reading, &entries[0])),
                Ok(None) => missing.push(action.to_string()),
                // One flag mends every use of a grade, so each is named once.
                Err(Problem::Invalid { cause, .. })
                    if is_grade(&entries[0].text) && !causes.insert(cause.clone()) => {}
                Err(problem) => problems.push(problem),
            }
        }
        if !missing.is_empty() {
            problems.insert(0, Problem::Missing(missing));
        }
        problems.extend(mixed_scales(&readings).map(Problem::Unusable));
        if !problems.is_empty() {
            return Err(problems);
        }
        warnings.extend(self.note_on_opponents(tree, &entries));
        Ok(readings.into_iter().map(|(reading, _)| reading).collect())
    }

    /// For each action, what the first source that knows it says.
    fn entries<'a>(
        &'a self,
        document: &'a Document,
        tree: &Tree,
        warnings: &mut Vec<String>,
    ) -> Result<Entries<'a>, String> {
        let default = self.default.as_ref().map(|text| Entry {
            notation: self.notation(|| Notation::USUAL),
            ..self.bare(text, Origin::Default)
        });
        if let Some(default) = &default {
            self.read(default, Player::Proponent)
                .map_err(|cause| format!("--default: {cause}"))?;
        }
        let mut entries = match &self.values {
            Some(values) => file::read(values, tree, self, warnings)?,
            None => vec![Vec::new(); tree.actions().len()],
        };
        if !entries.iter().any(Vec::is_empty) {
            return Ok(entries);
        }

        let in_tree = in_tree::read(document, tree, self, warnings)?;
        if !in_tree.unsuited.is_empty() && self.values.is_none() {
            let (names, domain) = (list(&in_tree.unsuited), self.domain);
            warnings.push(format!(
                "the tree has values for {names} but none for {domain}; --attribute picks one"
            ));
        }
        let mut defaulted = [Vec::new(), Vec::new()];
        for ((action, entries), own) in tree.actions().zip(&mut entries).zip(in_tree.entries) {
            if entries.is_empty() {
                *entries = own;
            }
            if entries.is_empty() {
                entries.extend(default.clone());
            }
            if let Some(class) = in_tree.class.filter(|_| entries.is_empty()) {
                entries.push(self.bare(class.default(action.player), Origin::AdtoolDefault(class)));
                defaulted[action.player as usize].push(action);
            }
        }
        for actions in &defaulted {
            if let Some((class, first)) = in_tree.class.zip(actions.first()) {
                let (name, value, actions) =
                    (class.name(), class.default(first.player), list(actions));
                warnings.push(format!(
                    "ADTool's default for {name}, {value}, is used for {actions}"
                ));
            }
        }
        Ok(entries)
    }

    /// The value that all of an action's entries give, if it has any.
    fn agreed(
        &self,
        action: Action<'_>,
        entries: &[Entry<'_>],
    ) -> Result<Option<Reading>, Problem> {
        let mut agreed = None;
        for entry in entries {
            let reading = self
                .read(entry, action.player)
                .map_err(|cause| Problem::Invalid {
                    action: action.to_string(),
                    place: entry.origin.to_string(),
                    cause,
                })?;
            if *agreed.get_or_insert(reading) != reading {
                return Err(Problem::Conflict {
                    action: action.to_string(),
                    first: entries[0].to_string(),
                    second: entry.to_string(),
                });
            }
        }
        Ok(agreed)
    }

    /// A countermeasure's value can be meant in two ways, so say which one is taken.
    /// ADTool's domains leave no doubt, except that people enter the defender's costs.
    fn note_on_opponents(&self, tree: &Tree, entries: &Entries<'_>) -> Option<String> {
        let is_in_doubt = |entry: &Entry<'_>| match entry.origin {
            Origin::AdtoolDefault(_) => false,
            Origin::Tree(_, Some(class)) => {
                !matches!(class.quantity, Quantity::Chance | Quantity::Truth)
            }
            _ => true,
        };
        let mut actions = tree.actions().zip(entries);
        let (action, _) = actions
            .find(|(action, given)| action.player == Player::Opponent && is_in_doubt(&given[0]))?;
        let meaning = match self.domain {
            Builtin::MaxProbability | Builtin::Probability => "the chance that it works",
            Builtin::Satisfiable => "whether the attacker gets past it",
            _ => "what it takes the attacker to get past it",
        };
        Some(format!(
            "the value of a countermeasure, such as `{action}`, is read as {meaning}"
        ))
    }
}

/// Values that each make sense, but not together.
fn mixed_scales(readings: &[(Reading, &Entry<'_>)]) -> Option<String> {
    let find =
        |is_wanted: fn(&Reading) -> bool| readings.iter().find(|(reading, _)| is_wanted(reading));
    let grade = find(|reading| matches!(reading, Reading::Grade(_)));
    let number = find(|reading| matches!(reading, Reading::Number(number) if number.is_finite()));
    if let Some(((_, grade), (_, number))) = grade.zip(number) {
        return Some(format!(
            "the grade {grade} can't be compared with {number}; give grades numbers with --grade"
        ));
    }
    let units = readings
        .iter()
        .filter_map(|(_, entry)| split_unit(&entry.text).1);
    let units: Vec<char> = units.collect::<BTreeSet<char>>().into_iter().collect();
    (units.len() > 1).then(|| format!("the costs are in several currencies: {}", list(&units)))
}
