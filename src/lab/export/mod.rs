//! A study in the forms that other tools read. A label is text in each of them, whatever it holds.

mod cec;
mod coco;
pub mod csv;
mod ioh;
pub mod latex;
mod paper;
mod svg;
pub mod tables;

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::{Analysis, Plan, Runner, Study, Task, report};
use crate::error::Result;
use crate::text::counted;
use tables::Markup;

const LONGEST_SLUG: usize = 80;

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TextFile {
    /// Relative, with `/` between its parts.
    pub path: String,
    pub text: String,
}

impl TextFile {
    /// What is written. The text of a `.mat` file is its matrix, with a line for each row.
    pub fn bytes(&self) -> Cow<'_, [u8]> {
        match self.path.ends_with(".mat") {
            true => super::mat::write("Min_EV", &self.text).into(),
            false => self.text.as_bytes().into(),
        }
    }
}

/// What `export` writes. To add a format, write its file and add it here. The command line and
/// the page then both offer it.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum ExportFormat {
    /// IOHprofiler folders. The runs are replayed, which takes as long as making them did
    Ioh,
    /// The result files of the CEC competition whose protocol or suite the experiment has
    Cec,
    /// COCO's folders of BBOB runs, for cocopp. The runs are replayed
    Coco,
    /// Every picture
    Svg,
    /// A results section for pdfLaTeX, with its figures, their data and its references
    Paper,
}

impl ExportFormat {
    /// In the order of the page's buttons.
    pub const ALL: &[Self] = &[Self::Paper, Self::Svg, Self::Cec, Self::Coco, Self::Ioh];

    pub fn writer(self) -> &'static Writer {
        match self {
            Self::Ioh => &ioh::WRITER,
            Self::Cec => &cec::WRITER,
            Self::Coco => &coco::WRITER,
            Self::Svg => &svg::WRITER,
            Self::Paper => &paper::WRITER,
        }
    }
}

/// All that the shells know of an export format.
pub struct Writer {
    /// On the page's button.
    pub title: &'static str,
    /// Whether it refuses a budget in generations.
    pub needs_evaluations: bool,
    /// Why it has nothing to write for a plan. The page then does not offer it.
    pub refusal: fn(&Plan) -> Option<&'static str>,
    /// What readers of the files might get wrong.
    pub warning: fn(&Study) -> Option<String>,
    pub source: Source,
}

/// What a format's files are made from.
pub enum Source {
    Records {
        /// Whether the records lack something, so that `files` will replay some runs.
        needs_replay: fn(&Study) -> bool,
        files: fn(&Study, &Origin) -> Result<Vec<TextFile>>,
    },
    Replay(Replay),
}

/// How a study is made again, for its files to quote.
pub struct Origin {
    pub link: String,
    /// Those of `experiment` and of `report`, as a shell takes them. Each begins with a space.
    pub plan_flags: String,
    pub report_flags: String,
    /// Writes the stored experiment.
    pub stored: fn(&Study) -> String,
}

/// Every run is made again. That is slow, so it comes in batches that each make files of their own.
pub struct Replay {
    pub batches: fn(&Study) -> Vec<Vec<Task>>,
    /// Those of a batch's files, without the work of replaying.
    pub paths: fn(&Plan, &[Task]) -> Vec<String>,
    pub files: fn(&Runner, &[Task]) -> Result<Vec<TextFile>>,
}

/// What `report` prints.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum ReportFormat {
    Text,
    Runs,
    Csv,
    Markdown,
    Latex,
}

impl ReportFormat {
    /// A document is of the first study alone.
    pub fn write(self, studies: &[&Study]) -> String {
        let listed = studies.iter().map(|study| study.listed());
        match self {
            Self::Runs => csv::runs(listed),
            Self::Csv => csv::statistics(&Vec::from_iter(
                listed.map(|study| (study, Analysis::of(study))),
            )),
            Self::Text => document(studies[0], Markup::Text),
            Self::Markdown => document(studies[0], Markup::Markdown),
            Self::Latex => document(studies[0], Markup::Latex),
        }
    }
}

/// A study's tables, after a word on any missing runs.
fn document(study: &Study, markup: Markup) -> String {
    let missing = study.missing().count();
    let warning = (missing > 0).then(|| {
        message!(
            "Incomplete: {runs} missing, of {count}.",
            runs = counted(missing, noun!("run")),
            count = study.plan.len()
        )
    });
    let paragraphs = Vec::from_iter(warning.into_iter().chain(study.main().paragraphs_on_bias()));
    markup.document(&paragraphs, &report::tables(study))
}

/// `name` in characters that every file system takes. It has no `_`, which separates fields.
pub fn slug(name: &str) -> String {
    let name = name.replace('=', "");
    let words = name.split(|c: char| !c.is_ascii_alphanumeric() && c != '.');
    let words: Vec<&str> = words
        .map(|word| word.trim_matches('.'))
        .filter(|word| !word.is_empty())
        .collect();
    if words.is_empty() {
        "unnamed".into()
    } else {
        words.join("-").chars().take(LONGEST_SLUG).collect()
    }
}

/// A slug for each name. No two are equal, even where letter case is ignored.
fn slugs<'a>(names: impl Iterator<Item = &'a String>) -> Vec<String> {
    let mut slugs: Vec<String> = Vec::new();
    for name in names {
        let stem = slug(name);
        let mut forms = [stem.clone()]
            .into_iter()
            .chain((2..).map(|k| format!("{stem}-{k}")));
        let is_new = |form: &String| {
            !slugs
                .iter()
                .any(|earlier| earlier.eq_ignore_ascii_case(form))
        };
        slugs.extend(forms.find(is_new));
    }
    slugs
}

/// Each case's problem as a slug. Formulas that differ only in their signs still differ here.
fn problem_slugs(plan: &Plan) -> Vec<String> {
    let problems = plan.cases[..plan.problems().len()].iter();
    let slugs = slugs(problems.map(|case| &case.name));
    let places = plan.problem_places();
    places.map(|place| slugs[place].clone()).collect()
}
