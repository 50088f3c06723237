//! A table with a row for each run, or for each moment of a run, as any program can write it.

use std::collections::HashMap;

use super::Upload;
use crate::error::{Error, Result, excerpt};
use crate::table::{self, Choices, Dataset, Wanted};

/// Each column's headings, in lower case and without spaces or signs. The first that is there counts.
const ALGORITHM: &[&str] = &[
    "algorithm",
    "method",
    "optimizer",
    "optimiser",
    "solver",
    "algo",
    "alg",
];
const PROBLEM: &[&str] = &["problem", "function", "func", "fid", "functionid"];
const DIM: &[&str] = &["dim", "dimension", "dimensions", "d"];
const RUN: &[&str] = &["run", "trial", "repeat", "rep", "seed"];
const ERROR: &[&str] = &["error", "finalerror", "besterror", "err"];
const VALUE: &[&str] = &[
    "best",
    "value",
    "fitness",
    "bestvalue",
    "bestfitness",
    "fun",
];
const EVALUATIONS: &[&str] = &["evaluations", "evals", "nfev", "fes", "nfe"];

/// The best so far, after so many evaluations.
#[derive(Clone, Copy, PartialEq)]
pub struct Moment {
    pub evaluations: Option<u64>,
    /// It has this, or a value, or both.
    pub error: Option<f64>,
    pub value: Option<f64>,
    pub violation: f64,
    pub seconds: Option<f64>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct RunName {
    pub algorithm: String,
    /// With any instance, as in `bbob:3,instance=2`.
    pub problem: String,
    pub dim: Option<usize>,
    /// Empty if the table does not number its runs.
    pub run: String,
}

pub struct ListedRun {
    pub name: RunName,
    /// Such as "runs.csv: row 4".
    pub place: String,
    /// Its amount, and whether that is in generations.
    pub budget: Option<(u64, bool)>,
    pub machine: String,
    pub moments: Vec<Moment>,
}

pub struct RunTable {
    table: Dataset,
    file: String,
}

impl RunTable {
    /// It is refused unless it has the columns that make it one.
    pub fn open(upload: &Upload, choices: &Choices) -> Result<Self> {
        let mut choices = choices.clone();
        // A run may well be the mean or the least of those above it.
        if choices.summaries.is_empty() {
            choices.summaries = "keep".into();
        }
        let table = table::read(&upload.bytes, &choices)?.table(&Wanted::default())?;
        let file = upload.name.clone();
        let opened = Self { table, file };
        if opened
            .find(PROBLEM)
            .and(opened.find(ERROR).or(opened.find(VALUE)))
            .is_none()
        {
            return Err(Error::refusal(translate!(
                "a table of runs needs the columns algorithm, problem, dim, run, and error or best"
            )));
        }
        Ok(opened)
    }

    fn find(&self, names: &[&str]) -> Option<usize> {
        let plain = |name: &str| {
            name.replace(|c: char| !c.is_alphanumeric(), "")
                .to_lowercase()
        };
        let columns = || self.table.columns.iter();
        names
            .iter()
            .find_map(|name| columns().position(|one| plain(&one.name) == *name))
    }

    /// What the reader left out.
    pub fn notes(&self) -> impl Iterator<Item = String> {
        let notes = self.table.notes.iter();
        notes.map(|note| format!("{}: {note}", excerpt(&self.file)))
    }

    /// In the order of their first rows.
    pub fn runs(&self) -> Result<Vec<ListedRun>> {
        self.read().map_err(|error| error.at(&excerpt(&self.file)))
    }

    fn read(&self) -> Result<Vec<ListedRun>> {
        let table = &self.table;
        let [algorithm, problem, dim, run, error, value, evaluations] =
            [ALGORITHM, PROBLEM, DIM, RUN, ERROR, VALUE, EVALUATIONS].map(|names| self.find(names));
        let [instance, violation, seconds, budget, machine] =
            ["instance", "violation", "seconds", "budget", "machine"]
                .map(|name| self.find(&[name]));
        let numeric = [dim, error, value, evaluations, instance, violation, seconds];
        let doubts = numeric.iter().flatten().map(|&k| &table.columns[k].doubt);
        if let Some(doubt) = [&table.doubt].into_iter().chain(doubts).flatten().next() {
            return Err(doubt.clone());
        }
        let stem = self
            .file
            .rsplit_once('.')
            .map_or(&*self.file, |(stem, _)| stem);
        let (mut runs, mut places) = (Vec::<ListedRun>::new(), HashMap::new());
        for row in 0..table.lines.len() {
            let text = |column: Option<usize>| column.map_or("", |k| unquoted(table.text(row, k)));
            let refuse = |reason: String| Error::refusal(reason).at(&table.name_row(row));
            let number =
                |column: Option<usize>| match column.map(|k| (k, table.columns[k].values[row])) {
                    Some((_, value)) if !value.is_nan() => Ok(Some(value)),
                    _ if text(column).is_empty() => Ok(None),
                    _ if text(column).parse() == Ok(f64::INFINITY) => Ok(Some(f64::INFINITY)),
                    found => found.map_or(Ok(None), |(k, _)| {
                        Err(Error::refusal(table.explain_cell(row, k)))
                    }),
                };
            let whole = |column: Option<usize>, name| {
                let read = |given| {
                    crate::text::whole(name, &crate::text::number(given), 1..=u64::MAX >> 11)
                };
                number(column)?
                    .map(read)
                    .transpose()
                    .map_err(|error| error.at(&table.name_row(row)))
            };
            // Among numbered runs, a row such as "mean" is none.
            number(run.filter(|&k| table.columns[k].is_numeric()))?;
            let moment = Moment {
                evaluations: whole(evaluations, "evaluations")?,
                error: number(error)?,
                value: number(value)?,
                violation: number(violation)?.unwrap_or(0.0),
                seconds: number(seconds)?,
            };
            if let Some(k) = error
                .or(value)
                .filter(|_| moment.error.or(moment.value).is_none())
            {
                return Err(Error::refusal(table.explain_cell(row, k)));
            }
            if let Some(k) = [algorithm, problem]
                .into_iter()
                .flatten()
                .find(|&k| text(Some(k)).is_empty())
            {
                return Err(Error::refusal(table.explain_cell(row, k)));
            }
            let instance = whole(instance, "instance")?.map(|one| format!(",instance={one}"));
            let name = RunName {
                algorithm: algorithm.map_or(stem, |_| text(algorithm)).into(),
                problem: text(problem).to_owned() + &instance.unwrap_or_default(),
                dim: whole(dim, "dim")?.map(|dim| dim.min(u32::MAX.into()) as usize),
                run: text(run).into(),
            };
            let next = runs.len();
            let place = match name.run.is_empty() {
                true => next,
                false => *places.entry(name.clone()).or_insert(next),
            };
            if place == next {
                let stated = Some(text(budget)).filter(|text| !text.is_empty());
                let stated = stated.map(|given| {
                    read_budget(given).ok_or_else(|| {
                        refuse(message!(
                            "\"{budget}\" is no budget, as 20000 or 100 generations is",
                            budget = excerpt(given)
                        ))
                    })
                });
                runs.push(ListedRun {
                    name,
                    place: format!("{}: {}", excerpt(&self.file), table.name_row(row)),
                    budget: stated.transpose()?,
                    machine: text(machine).into(),
                    moments: Vec::new(),
                });
            }
            runs[place].moments.push(moment);
        }
        Ok(runs)
    }
}

/// Without the apostrophe that keeps a spreadsheet from taking it for a formula.
fn unquoted(text: &str) -> &str {
    let rest = text.trim().strip_prefix('\'');
    rest.filter(|rest| rest.starts_with(['=', '+', '-', '@']))
        .unwrap_or(text.trim())
}

fn read_budget(given: &str) -> Option<(u64, bool)> {
    let (amount, unit) = given.split_once(' ').unwrap_or((given, "evaluations"));
    let amount = crate::text::whole("budget", amount, 1..=u64::MAX).ok()?;
    ["evaluations", "generations"]
        .contains(&unit)
        .then_some((amount, unit == "generations"))
}
