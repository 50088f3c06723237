//! `evoscope report`

use std::io::Write;
use std::path::PathBuf;

use super::boards::RecordFlags;
use super::options::OptionFlags;
use super::reading::{ReadingFlags, read_file};
use super::{Failure, folder, json, print_json, times};
use crate::lab::export::ReportFormat;
use crate::lab::import::{self, Numbering, Upload};
use crate::lab::{Analysis, Study};
use crate::papers::Findings;
use crate::text::counted;

/// Beyond this many cells, only `--json` names every missing run.
const MOST_NAMED: usize = 200;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  evoscope report results
  evoscope report shard-* --format latex --against eode
  evoscope report results --import mine.csv --proposed mine --rename 'lshade=L-SHADE (2014)'
  evoscope report results --ablation eode,Jr=0 --alpha 0.01 --run-times")]
pub struct Arguments {
    #[command(flatten)]
    sources: Sources,
    /// runs and csv hold exact numbers; the others round them
    #[arg(long, value_enum, default_value_t = ReportFormat::Text, ignore_case = true)]
    format: ReportFormat,
    /// Print one JSON value
    #[arg(long, conflicts_with = "format")]
    json: bool,
}

#[derive(clap::Args)]
pub struct Sources {
    #[command(flatten)]
    results: Results,
    #[command(flatten)]
    options: OptionFlags,
}

/// Where the runs come from.
#[derive(clap::Args)]
pub struct Results {
    /// Folders of `experiment` or `reproduce`, or files saved by the page. They are merged
    #[arg(value_name = "DIR", conflicts_with = "boards")]
    sources: Vec<PathBuf>,
    /// Another algorithm's CEC result files, named like LSHADE_5_30.txt, their folder or a zip.
    /// On BBOB, a folder or a zip of COCO's
    #[arg(long, value_name = "PATH", num_args = 1..)]
    import: Vec<PathBuf>,
    /// How imported CEC2017 files are numbered: 1 to 30 as in the organisers' code, or 1 to 29
    /// as in their final report
    #[arg(long, value_enum, requires = "import")]
    numbering: Option<Numbering>,
    #[command(flatten)]
    pub record: RecordFlags,
    #[command(flatten)]
    reading: ReadingFlags,
}

impl Sources {
    /// Warns of whatever is missing, damaged or left out.
    pub fn read(&self) -> Result<Vec<Study>, Failure> {
        let options = self.options.read()?;
        let (mut studies, champions) = (self.results.read()?, &self.results.record.champions);
        if champions.is_empty() && studies.iter().all(|study| study.columns.is_empty())
            || studies.is_empty()
        {
            return Err(Failure::BadInput(
                "there are no results to read: give a DIR, or --protocol with --import or --champions".into(),
            ));
        }
        if !champions.is_empty() {
            let joined = studies
                .into_iter()
                .map(|study| study.with_champions(champions));
            studies = joined.collect::<Result<_, _>>()?;
        }
        for study in &mut studies {
            if options.run_times {
                times::read(&self.results.sources, study)?;
            }
            study.set_options(options.clone());
            if let Some(fault) = study.selection().faults.first() {
                return Err(fault.clone().into());
            }
        }
        studies.iter().for_each(warn);
        Ok(studies)
    }
}

impl Results {
    /// The user's own, which may be none.
    pub fn read(&self) -> Result<Vec<Study>, Failure> {
        let mut studies = match self.sources.is_empty() {
            true => Vec::from_iter(self.record.boards.empty_study()?),
            false => folder::read(&self.sources)?,
        };
        if !self.import.is_empty() {
            if studies.is_empty() {
                return Err(Failure::BadInput(
                    "the files do not say what they were run under: give --protocol, or an experiment's DIR".into(),
                ));
            }
            let choices = self.reading.over(Default::default());
            let imported = import::read(&studies[0], self.uploads()?, self.numbering, &choices)?;
            studies[0].add_lines(&imported.lines)?;
            imported
                .notes
                .iter()
                .for_each(|note| say!("warning: {note}"));
        }
        Ok(studies)
    }

    fn uploads(&self) -> Result<Vec<Upload>, Failure> {
        let mut uploads = Vec::new();
        for given in &self.import {
            let paths = match given.is_dir() {
                true => folder::coco_files(given).map_or_else(|| folder::files_in(given), Ok)?,
                false => vec![given.clone()],
            };
            for path in paths {
                let named = path
                    .to_string_lossy()
                    .replace(std::path::MAIN_SEPARATOR, "/");
                uploads.push(Upload::new(&named, read_file(&path)?));
            }
        }
        Ok(uploads)
    }
}

fn warn(study: &Study) {
    for warning in study.warnings() {
        say!("warning: {warning}");
    }
    folder::warn_of_damage(study);
    let cells = study.name_missing();
    if !cells.is_empty() {
        say!(
            "warning: {} missing, of {}:",
            counted(study.missing().count(), "run"),
            study.plan.len()
        );
        cells
            .iter()
            .take(MOST_NAMED)
            .for_each(|cell| say!("  {cell}"));
    }
    if cells.len() > MOST_NAMED {
        say!("  and more, which --json names");
    }
}

pub fn main(arguments: &Arguments, out: &mut impl Write) -> Result<(), Failure> {
    let studies = arguments.sources.read()?;
    let studies = Vec::from_iter(&studies);
    let is_paper = studies.iter().any(|study| study.plan.paper.is_some());
    let findings = is_paper.then(|| Findings::of(&studies)).transpose()?;
    if arguments.json {
        let analysed = studies
            .iter()
            .map(|&study| (study, Analysis::of(study.main())));
        return print_json(
            out,
            &json::Experiments::new(&Vec::from_iter(analysed), findings),
        );
    }
    let document = match findings {
        Some(findings) => findings.report(arguments.format, &studies),
        None => arguments.format.write(&studies),
    };
    Ok(out.write_all(document.as_bytes())?)
}
