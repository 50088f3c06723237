//! The results that the page shows: one study in Lab, or one for each part of a paper.

use js_sys::Uint8Array;

use wasm_bindgen::prelude::*;

use crate::lab::export::{ExportFormat, ReportFormat, Source, TextFile};
use crate::lab::import::{self, Upload};
use crate::lab::options::ReportOptions;
use crate::lab::study::AlgorithmRuns;
use crate::lab::{Study, Task, figures, report};
use crate::link::{self, stored};
use crate::message::in_english;
use crate::papers::Findings;
use crate::replies::lab::{BiasView, ColumnView, ExportWork, FormatListing, RunView, Status};
use crate::web::{Thrown, from_js, to_js};

#[wasm_bindgen]
#[derive(Default)]
pub struct Studies(Vec<Study>, ReportOptions);

/// Those that Lab exports for this plan.
#[wasm_bindgen(js_name = exportFormats)]
pub fn export_formats(link: &str) -> Thrown<JsValue> {
    let plan = link::lab::read(link)?;
    let formats = ExportFormat::ALL
        .iter()
        .filter(|format| (format.writer().refusal)(&plan).is_none())
        .map(|&format| FormatListing(format, translate!(format.writer().title)));
    to_js(&formats.collect::<Vec<_>>())
}

/// See [`TextFile::bytes`].
#[wasm_bindgen(js_name = fileBytes)]
pub fn file_bytes(path: String, text: String) -> Vec<u8> {
    TextFile { path, text }.bytes().into()
}

impl Studies {
    /// Any parts before it that are missing get its plan, and no runs.
    pub(super) fn put(&mut self, part: usize, study: Study) {
        let length = self.0.len().max(part + 1);
        self.0
            .resize_with(length, || Study::new(study.plan.clone()));
        self.0[part] = study;
    }
}

#[wasm_bindgen]
impl Studies {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a stored experiment as a further study.
    pub fn read(&mut self, bytes: &[u8]) -> Thrown<()> {
        let study = stored::read(&encoding_rs::UTF_8.decode(bytes).0)?;
        self.0
            .push(study.ok_or_else(|| JsError::new(translate!("it was cut off before its plan")))?);
        Ok(())
    }

    /// Makes this plan the only study. It keeps the runs of ours that still belong to it.
    pub fn plan(&mut self, link: &str) -> Thrown<()> {
        let plan = link::lab::read(link)?;
        let earlier = self.0.pop().filter(|study| study.plan.join(&plan).is_ok());
        let mut study = earlier.map_or(Ok(Study::new(plan.clone())), |study| study.within(plan))?;
        study.remove_imports();
        study.set_options(self.1.clone());
        self.0 = vec![study];
        Ok(())
    }

    /// Takes the report's options from a link, for this plan and later ones. Returns why any were dropped.
    pub fn choose(&mut self, link: &str) -> Vec<String> {
        let parsed = link::report::read(link);
        self.1 = parsed.kept;
        self.0
            .iter_mut()
            .for_each(|study| study.set_options(self.1.clone()));
        parsed.dropped.iter().map(ToString::to_string).collect()
    }

    pub fn add(&mut self, lines: &str) -> Thrown<()> {
        Ok(self.0[0].add_lines(lines)?)
    }

    pub fn status(&self, part: usize) -> Thrown<JsValue> {
        let study = &self.0[part];
        to_js(&Status {
            link: link::lab::write(&study.plan),
            done: study.plan.len() - study.missing().count(),
            columns: ColumnView::all(study),
            faults: study
                .selection()
                .faults
                .iter()
                .map(ToString::to_string)
                .collect(),
            options: study.options(),
            labels: study
                .main()
                .columns
                .iter()
                .map(|column| column.label.as_str())
                .collect(),
            damaged: study.damaged,
        })
    }

    /// The runs that are still to do, and can be made.
    pub fn missing(&self) -> Vec<u32> {
        let study = &self.0[0];
        study
            .missing()
            .filter(|&task| study.plan.can_make(task))
            .map(|task| study.plan.index(task) as u32)
            .collect()
    }

    pub fn tables(&self) -> Thrown<JsValue> {
        to_js(&report::tables(&self.0[0]))
    }

    fn paper(&self) -> Thrown<Findings> {
        Ok(Findings::of(&self.0.iter().collect::<Vec<_>>())?)
    }

    pub fn findings(&self) -> Thrown<JsValue> {
        to_js(&self.paper()?)
    }

    /// Without a width, it stands alone as a file.
    pub fn figure(
        &self,
        part: usize,
        figure: JsValue,
        width: Option<f64>,
    ) -> Thrown<Option<String>> {
        let page = width.map(|width| figures::Page {
            width,
            address_of: link::watch::write,
        });
        Ok(figures::draw(&self.0[part], &from_js(figure)?, page))
    }

    pub fn runs(&self, part: usize, column: usize, case: usize) -> Thrown<JsValue> {
        let (whole, study) = (&self.0[part], self.0[part].main());
        let is_it = |one: &AlgorithmRuns| {
            study
                .columns
                .get(column)
                .is_some_and(|shown| shown.label == one.label)
        };
        let Some(algorithm) = whole.columns.iter().position(is_it) else {
            return to_js(&[(); 0]);
        };
        let scores = &study.samples(case).columns[column].scores;
        let runs = study
            .cell(column, case)
            .zip(scores)
            .zip(study.at_centre(column, case));
        let runs = runs.map(|(((task, record), score), at_centre)| RunView {
            index: whole.plan.index(Task { algorithm, ..task }),
            run: task.run + 1,
            evaluations: record.evaluations,
            best: record.best,
            error: score.value,
            violation: score.violation,
            at_centre: at_centre == Some(true),
            link: study.setup_of(task).as_ref().map(link::watch::write),
        });
        to_js(&runs.collect::<Vec<_>>())
    }

    /// The stored experiment.
    pub fn write(&self) -> String {
        stored::write(&self.0[0])
    }

    /// Lab's own tables, even where the plan follows a paper. Only its CSV gains the verdicts.
    pub fn report(&mut self, format: JsValue) -> Thrown<String> {
        let format: ReportFormat = from_js(format)?;
        self.export(|all| {
            let study = &all.0[0];
            Ok(match format {
                ReportFormat::Csv if study.plan.paper.is_some() => all.paper()?.csv(&[study]),
                _ => format.write(&[study]),
            })
        })
    }

    /// Exports are in English, and so are the algorithms' labels while one is made.
    fn export<T>(&mut self, make: impl Fn(&Self) -> Thrown<T>) -> Thrown<T> {
        let relabel = |all: &mut Self| all.0.iter_mut().for_each(Study::settle);
        let made = in_english(|| {
            relabel(self);
            make(self)
        });
        relabel(self);
        made
    }

    /// The statistics of every part of a paper, with its verdicts.
    pub fn verdicts(&mut self) -> Thrown<String> {
        self.export(|all| Ok(all.paper()?.csv(&Vec::from_iter(&all.0))))
    }

    /// What is wrong with a problem's minimum or the plan's target.
    pub fn warnings(&self) -> Vec<String> {
        self.0[0].warnings()
    }

    pub fn bias(&self) -> Thrown<JsValue> {
        to_js(&BiasView::of(self.0[0].main()))
    }

    /// What an export takes besides a call of [`Self::files`].
    #[wasm_bindgen(js_name = exportWork)]
    pub fn export_work(&self, format: JsValue) -> Thrown<JsValue> {
        let study = &self.0[0];
        to_js(&match &from_js::<ExportFormat>(format)?.writer().source {
            Source::Records { needs_replay, .. } => ExportWork {
                needs_data: needs_replay(study),
                batches: Vec::new(),
            },
            Source::Replay(replay) => {
                let describe = |batch: Vec<_>| {
                    let indices = batch.iter().map(|&task| study.plan.index(task));
                    (indices.collect(), (replay.paths)(&study.plan, &batch))
                };
                ExportWork {
                    needs_data: false,
                    batches: (replay.batches)(study).into_iter().map(describe).collect(),
                }
            }
        })
    }

    /// Those of an export's files that no batch makes.
    pub fn files(&mut self, format: JsValue) -> Thrown<JsValue> {
        to_js(&match from_js::<ExportFormat>(format)?.writer().source {
            Source::Records { files, .. } => {
                self.export(|all| Ok(files(&all.0[0], &stored::origin(&all.0[0]))?))?
            }
            Source::Replay(_) => Vec::new(),
        })
    }

    /// Reads other programs' results into lines for [`Self::add`], or gives the question that stands in the way.
    #[wasm_bindgen(js_name = readUploads)]
    pub fn read_uploads(
        &self,
        names: Vec<String>,
        contents: Vec<Uint8Array>,
        numbering: JsValue,
        choices: JsValue,
    ) -> Thrown<JsValue> {
        let upload = |(name, bytes): (String, Uint8Array)| Upload::new(&name, bytes.to_vec());
        let uploads: Vec<Upload> = names.into_iter().zip(contents).map(upload).collect();
        match import::read(&self.0[0], uploads, from_js(numbering)?, &from_js(choices)?) {
            Err(error) => error.question().map_or(Err(error.clone().into()), to_js),
            Ok(imported) => to_js(&imported),
        }
    }
}
