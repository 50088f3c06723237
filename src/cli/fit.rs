//! `evoscope fit`

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};

use super::failure::bad;
use super::fit_tables::print;
use super::output::Output;
use super::progress::follow;
use super::reading::{ReadingFlags, read_file};
use super::solve::{SearchFlags, read_link};
use super::{Failure, print_json};
use crate::error::Error;
use crate::fit::{FigureOptions, Fitter};
use crate::link::fit_files::FitFiles;
use crate::link::solve::SolveRequest;
use crate::statement::{Field, FieldError, Range};
use crate::table;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  evoscope fit data.csv --model 'y = b1*(1-exp(-b2*x))'
  evoscope fit runs.xlsx --model 'rate = A*exp(-E/T)' --param E=0.. --sigma error
  evoscope fit rates.csv --model 'v = Vmax*S/(Km[enzyme]+S)' --loss huber
  evoscope fit decay.csv --model 'y = a*exp(-k*t); half_life = ln(2)/k' --compare 'y = a*exp(-k*t) + c'
  evoscope fit course.csv --model 'dA/dt = -k*A; A(0) = A0' --points sem --out figure

Ctrl-C stops the search and prints its best.")]
pub struct Arguments {
    /// A CSV or text file, a workbook (xlsx, xls or ods), or - for standard input
    #[arg(required_unless_present = "link")]
    file: Option<PathBuf>,
    /// Names that are not columns are parameters: 'y = b1*(1-exp(-b2*x))'. K[well] has a value for each well
    #[arg(long, required_unless_present = "link", allow_hyphen_values = true)]
    model: Option<String>,
    /// A parameter's range, if you know one: b1=20..5000, b1=0.. or, to pin it, b1=240
    #[arg(long, value_name = "NAME=LOW..HIGH")]
    param: Vec<String>,
    /// The column of uncertainties, or a formula of columns such as sqrt(y)
    #[arg(long, value_name = "COLUMN")]
    sigma: Option<String>,
    /// Take the uncertainties as true standard deviations, not as relative weights
    #[arg(long)]
    absolute_sigma: bool,
    /// squares, or one that resists outliers: huber, soft-l1 or cauchy
    #[arg(long, value_name = "NAME")]
    loss: Option<String>,
    /// Leave out points by their rows in the file: 7,12-14 or, of one column among several, 7:mutant
    #[arg(long, value_name = "ROWS")]
    exclude: Vec<String>,
    /// Another model of the same points, to weigh by AICc and, if they are nested, by an F-test
    #[arg(long, value_name = "MODEL", allow_hyphen_values = true)]
    compare: Vec<String>,
    /// Give the curves with their confidence and prediction bands at these places: 1,2.5 or 0..10
    #[arg(long, value_name = "PLACES", allow_hyphen_values = true)]
    at: Option<String>,
    /// Leave out the rows that have a bad cell in a used column, and list them
    #[arg(long)]
    skip_bad_rows: bool,
    /// A Solve link to rerun. It needs the file too, unless it holds the data
    #[arg(long)]
    link: Option<String>,
    /// A folder for the figure and the table: fit.svg, fit.csv and fit.tex
    #[arg(long, value_name = "FOLDER")]
    out: Option<PathBuf>,
    /// Write the figure there as fit.png too
    #[arg(long, requires = "out")]
    png: bool,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    reading: ReadingFlags,
    #[command(flatten)]
    figure: FigureFlags,
}

/// Each of the figure's options that was given, with its value.
struct FigureFlags(Vec<(&'static str, String)>);

impl clap::Args for FigureFlags {
    fn augment_args(command: clap::Command) -> clap::Command {
        command.args(FigureOptions::ALL.map(|(key, values, help)| {
            let flag = clap::Arg::new(key)
                .long(key)
                .help(help)
                .help_heading("The figure");
            match values {
                [] => flag.value_name("TEXT"),
                _ => flag.value_name("CHOICE").value_parser(values.to_vec()),
            }
        }))
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for FigureFlags {
    fn from_arg_matches(matches: &clap::ArgMatches) -> Result<Self, clap::Error> {
        let given = |(key, ..): (&'static str, &[&str], &str)| {
            Some((key, matches.get_one::<String>(key)?.clone()))
        };
        Ok(Self(
            FigureOptions::ALL.into_iter().filter_map(given).collect(),
        ))
    }

    fn update_from_arg_matches(&mut self, matches: &clap::ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|given| *self = given)
    }
}

pub fn main(arguments: &Arguments, out: &mut impl Write) -> Result<(), Failure> {
    let SolveRequest {
        mut request,
        choices,
        data,
        options,
        mut figure,
        file,
        ..
    } = read_link(true, arguments.link.as_deref())?;
    request.formula = arguments.model.clone().unwrap_or(request.formula);
    request.sigma = arguments.sigma.clone().unwrap_or(request.sigma);
    request
        .ranges
        .extend(arguments.param.iter().map(|text| Range::read(text)));
    request.absolute_sigma |= arguments.absolute_sigma;
    request.loss = arguments.loss.clone().unwrap_or(request.loss);
    request.exclude(&arguments.exclude.join(","));
    request.compare.extend(arguments.compare.iter().cloned());
    request.at = arguments.at.clone().unwrap_or(request.at);
    request.skip_bad_rows |= arguments.skip_bad_rows;
    for (key, value) in &arguments.figure.0 {
        figure.set(key, value.clone())?;
    }
    let output = arguments.out.as_deref().map(open_folder).transpose()?;
    let bytes = match &arguments.file {
        Some(path) => read_file(path)?,
        None if data.is_empty() => {
            return Err(Failure::BadInput(
                "the link holds no data: name the file too".into(),
            ));
        }
        None => data,
    };
    let choices = arguments.reading.over(choices);
    let table = table::read(&bytes, &choices)?.table(&request.wanted())?;
    table.notes.iter().for_each(|note| say!("note: {note}"));

    let options = arguments.search.options(options)?;
    let method = options.read().map_err(Error::from)?;
    let mut fitter = Fitter::new(&request, &table, &method).map_err(with_advice)?;
    follow(&mut fitter, Fitter::advance, Fitter::progress, |_| {
        String::new()
    })?;
    let report = fitter.report().map_err(Error::from)?;
    report.notes.iter().for_each(|note| say!("note: {note}"));
    report
        .pattern
        .iter()
        .for_each(|pattern| say!("warning: {pattern}"));
    if arguments.search.json {
        print_json(out, &report)?;
    } else {
        print(&report, out)?;
    }
    let Some(mut output) = output else {
        return Ok(());
    };
    let named = arguments
        .file
        .as_ref()
        .and_then(|path| path.file_name()?.to_str());
    let given = SolveRequest {
        fitting: true,
        file: named.map_or(file, String::from),
        request,
        choices,
        figure,
        options,
        ..SolveRequest::default()
    };
    let made = FitFiles::of(&given, &fitter)?;
    let texts = [
        ("fit.svg", &made.svg),
        ("fit.csv", &made.csv),
        ("fit.tex", &made.latex),
    ];
    output.write_bytes(&texts.map(|(name, text)| (name, text.as_bytes().into())))?;
    // Last, so that a missing font costs nothing else.
    if arguments.png {
        output.write_bytes(&[("fit.png", made.png()?.into())])?;
    }
    Ok(())
}

fn open_folder(path: &Path) -> Result<Output, Failure> {
    let is_file = |ending| {
        ["svg", "png", "pdf", "csv", "tex"]
            .map(OsStr::new)
            .contains(&ending)
    };
    if path.extension().is_some_and(is_file) && !path.is_dir() {
        let why = "--out takes a folder, which gets fit.svg, fit.csv and fit.tex, and with --png also fit.png";
        return Err(bad(path, why));
    }
    Output::open(path)
}

fn with_advice(error: FieldError) -> Failure {
    let advice = match error.field {
        Field::Cells => "\nMend the file, or leave such rows out with --skip-bad-rows.",
        _ => "",
    };
    Failure::BadInput(format!("{}{advice}", Error::from(error)))
}
