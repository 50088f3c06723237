//! A folder that pdfLaTeX compiles to a results section. It is in English, whatever the page's language.

mod claims;
mod figures;
mod floats;
mod protocol;
mod references;
mod sections;
#[cfg(test)]
mod tests;
mod typeset;

use super::{Origin, ReportFormat, Source, TextFile, Writer};
use crate::charts::pdf;
use crate::error::{Error, Result};
use crate::lab::Study;
use crate::text::all_of;
use references::References;

pub const WRITER: Writer = Writer {
    title: key!("Paper, LaTeX"),
    needs_evaluations: false,
    refusal: |_| None,
    warning,
    source: Source::Records {
        needs_replay: |_| false,
        files,
    },
};

struct Paper<'a> {
    whole: &'a Study,
    conventions: Vec<String>,
    references: References,
    files: Vec<TextFile>,
    /// The tables and figures that would crowd the section.
    supplement: String,
}

impl Paper<'_> {
    fn add(&mut self, path: String, text: String) {
        self.files.push(TextFile { path, text });
    }
}

fn warning(study: &Study) -> Option<String> {
    let labels = study.columns.iter().map(|column| &column.label);
    let labels = all_of(labels.filter(|label| !label.chars().all(pdf::has_character)));
    (!labels.is_empty()).then(|| {
        message!(
            "the paper's fonts lack some characters of {labels}, so it gives their numbers: choose other names with --rename",
            labels
        )
    })
}

fn files(whole: &Study, origin: &Origin) -> Result<Vec<TextFile>> {
    if whole.main().all().next().is_none() {
        return Err(Error::refusal(translate!(
            "there are no runs to write a paper on yet"
        )));
    }
    let mut paper = Paper {
        whole,
        conventions: whole.main().conventions(),
        references: References::default(),
        files: Vec::new(),
        supplement: String::new(),
    };
    let sections = [
        paper.protocol(),
        paper.comparison(),
        paper.ablation(),
        paper.parameters(),
        paper.bias(),
        paper.repetition(origin),
    ];
    let sections = Vec::from_iter(sections.into_iter().filter(|text| !text.is_empty())).join("\n");
    let head = format!(
        "% Needs \\usepackage{{booktabs,graphicx}}.\n{}\n",
        floats::FIT
    );
    let supplement = paper.departures() + &paper.supplement;
    let rest = [
        ("main.tex", include_str!("main.tex").into()),
        (
            "results.tex",
            format!("{head}\\section{{Results}}\\label{{sec:results}}\n\n{sections}"),
        ),
        (
            "supplement.tex",
            format!("{head}\\section{{Supplement}}\n\n{supplement}"),
        ),
        ("references.bib", paper.references.bibtex()),
        ("references.tex", paper.references.list()),
        ("data/runs.csv", ReportFormat::Runs.write(&[whole])),
        (
            "data/statistics.csv",
            ReportFormat::Csv.write(&[whole.main()]),
        ),
        ("README.md", include_str!("README.txt").into()),
    ];
    rest.into_iter()
        .for_each(|(path, text)| paper.add(path.into(), text));
    Ok(paper.files)
}
