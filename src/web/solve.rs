//! Problems and fits, for the Solve page.

use std::mem::take;

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::watch::with_pixels;
use super::{Thrown, from_js, to_js};
use crate::charts::Axes;
use crate::error::Error;
use crate::fit::{Design, FitRequest, FitTable, Fitter, Plot, Subject, System, templates};
use crate::formula::MathMl;
use crate::link::fit_files::FitFiles;
use crate::link::solve::{self, SolveRequest};
use crate::message::in_english;
use crate::replies::solve::*;
use crate::solve::{Cut, EXAMPLES, Outline, Solver};
use crate::statement::{CompiledStatement, Field, FieldError, Statement};
use crate::suites::FormulaProblem;
use crate::table::{self, Dataset, ReadRequest, TableFile};
use crate::watch::paint_slice;

fn answer(checked: Result<impl Serialize, FieldError>) -> Thrown<JsValue> {
    to_js(&Answer::from(checked))
}

#[wasm_bindgen(js_name = solveExamples)]
pub fn solve_examples() -> Thrown<JsValue> {
    let listing = |example| ExampleListing(example, example.statement());
    to_js(&EXAMPLES.iter().map(listing).collect::<Vec<_>>())
}

#[wasm_bindgen(js_name = readSolveRequest)]
pub fn read_solve_request(link: &str) -> Thrown<JsValue> {
    let mut read = solve::read(link);
    to_js(&ParsedRequest {
        file: take(&mut read.kept.file),
        bytes: take(&mut read.kept.data),
        solve_request: read.kept,
        dropped: read.dropped.iter().map(Error::to_string).collect(),
        warnings: read.warnings,
    })
}

/// The link that holds a request, with a fit's file if that is given.
#[wasm_bindgen(js_name = writeSolveRequest)]
pub fn write_solve_request(
    request: JsValue,
    file: Option<String>,
    data: Option<Vec<u8>>,
) -> Thrown<String> {
    let request = SolveRequest {
        file: file.unwrap_or_default(),
        data: data.unwrap_or_default(),
        ..from_js(request)?
    };
    Ok(solve::write(&request))
}

/// See [`Outline`].
#[wasm_bindgen(js_name = outlineOf)]
pub fn outline_of(statement: JsValue) -> Thrown<JsValue> {
    to_js(&Outline::of(&from_js(statement)?))
}

/// The common models of one column against another, among `columns`.
#[wasm_bindgen(js_name = commonModels)]
pub fn common_models(response: &str, predictor: &str, columns: Vec<String>) -> Thrown<JsValue> {
    to_js(&templates(
        response,
        predictor,
        &columns.iter().map(String::as_str).collect::<Vec<_>>(),
    ))
}

/// A variable's or a parameter's name, typeset.
#[wasm_bindgen(js_name = typesetName)]
pub fn typeset_name(name: &str) -> Thrown<JsValue> {
    to_js(&MathMl::name(name))
}

#[wasm_bindgen(js_name = checkStatement)]
pub fn check_statement(statement: JsValue) -> Thrown<JsValue> {
    let statement: Statement = from_js(statement)?;
    let checked = |compiled: CompiledStatement| CheckedStatement {
        free: compiled.space.variables.clone(),
        problem: FormulaProblem::declared(&statement)
            .ok()
            .map(|one| one.to_string()),
    };
    answer(CompiledStatement::new(&statement).map(checked))
}

/// A [`CutCurve`] along one variable, and a painting along two.
#[wasm_bindgen(js_name = paintStatement)]
pub fn paint_statement(statement: JsValue, cut: JsValue, look: JsValue) -> Thrown<JsValue> {
    let cut: Cut = from_js(cut)?;
    let slice = cut.of(&CompiledStatement::new(&from_js(statement)?).map_err(Error::from)?);
    if cut.axes[0] != cut.axes[1] {
        return with_pixels(&paint_slice(&slice, &from_js(look)?));
    }
    let (ruled_out, costs) = (slice.ruled_out().collect(), slice.costs);
    to_js(&CutCurve { costs, ruled_out })
}

/// Lays out [`Axes`] as shapes for the page to paint.
#[wasm_bindgen(js_name = axesShapes)]
pub fn axes_shapes(axes: JsValue) -> Thrown<JsValue> {
    to_js(&from_js::<Axes>(axes)?.draw().shapes)
}

#[wasm_bindgen(js_name = labelRoom)]
pub fn label_room(axes: JsValue) -> Thrown<f64> {
    Ok(from_js::<Axes>(axes)?.label_room())
}

/// The figure of a fit's `plot`, and of those of the models that it is compared with.
#[wasm_bindgen(js_name = fitFigure)]
pub fn fit_figure(
    request: JsValue,
    plot: JsValue,
    rivals: JsValue,
    width: f64,
    height: f64,
) -> Thrown<JsValue> {
    let (given, plot): (SolveRequest, Plot) = (from_js(request)?, from_js(plot)?);
    let rivals: Vec<Plot> = from_js(rivals)?;
    to_js(&Subject::new(&plot, (&rivals, &given.request), &given.figure).draw([width, height]))
}

/// The [`FitFiles`] of a link's [`PlottedFit`].
#[wasm_bindgen(js_name = fitFiles)]
pub fn fit_files(link: &str, report: JsValue, plot: JsValue, rivals: JsValue) -> Thrown<JsValue> {
    let (given, rivals) = (solve::read(link).kept, from_js::<Vec<Plot>>(rivals)?);
    let (table, plot): (FitTable, Plot) = (from_js(report)?, from_js(plot)?);
    let files = || Ok::<_, Error>(FitFiles::new(&given, &table, &plot, &rivals));
    to_js(&in_english(files)?)
}

/// A table, and the search that is under way, if any.
#[wasm_bindgen]
#[derive(Default)]
pub struct SolveSession {
    file: Option<TableFile>,
    /// The file's table that the model is about.
    selection: Option<ReadRequest>,
    table: Dataset,
    solver: Option<Solver>,
    fitter: Option<Fitter>,
}

#[wasm_bindgen]
impl SolveSession {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads a file, and answers with a preview of its first table.
    pub fn read(&mut self, bytes: &[u8], choices: JsValue) -> Thrown<JsValue> {
        *self = Self {
            solver: self.solver.take(),
            fitter: self.fitter.take(),
            ..Self::default()
        };
        let read = table::read(bytes, &from_js(choices)?).and_then(|file| {
            self.table = file.build(&file.first_look()?)?;
            Ok(self.table.preview(self.file.insert(file)))
        });
        answer(read.map_err(|error| Field::Table.refuse(error)))
    }

    #[wasm_bindgen(js_name = checkRequest)]
    pub fn check_request(&mut self, request: JsValue) -> Thrown<JsValue> {
        let mut request: FitRequest = from_js(request)?;
        self.follow(&request)?;
        let (system, mut compared) = (System::new(&request, &self.table), Vec::new());
        if let Ok(system) = &system {
            // A range may also be that of one group, or of a compared model's parameter.
            let stem = |name: &str| name.split('[').next().map(String::from);
            let rivals = request.compare.iter().filter_map(|formula| {
                let formula = formula.clone();
                System::new(
                    &FitRequest {
                        formula,
                        ..request.clone()
                    },
                    &self.table,
                )
                .ok()
            });
            compared.extend(rivals.flat_map(|rival| rival.parameters));
            let names = [&compared[..], &system.parameters].concat();
            request
                .ranges
                .retain(|range| names.iter().any(|name| stem(name) == stem(&range.name)));
        }
        let typeset = |system: System| TypesetModel {
            lines: system.lines,
            parameters: system.parameters,
            compared,
        };
        let plot = Design::all(&request, &self.table).map(|(design, _)| design.plot(None));
        to_js(&CheckedFit {
            model: system.map(typeset).into(),
            plot: plot.into(),
            preview: self.file.as_ref().map(|file| self.table.preview(file)),
        })
    }

    pub fn start(&mut self, request: JsValue) -> Thrown<JsValue> {
        let given: SolveRequest = from_js(request)?;
        (self.solver, self.fitter) = (None, None);
        self.follow(&given.request)?;
        answer(in_english(|| {
            let method = given.options.read()?;
            match given.fitting {
                true => self.fitter = Some(Fitter::new(&given.request, &self.table, &method)?),
                false => self.solver = Some(Solver::new(&given.statement, &method)?),
            }
            Ok(())
        }))
    }

    /// Works for a few milliseconds. Returns whether more is to be done.
    pub fn advance(&mut self) -> bool {
        self.solver.as_mut().is_some_and(Solver::advance)
            || self.fitter.as_mut().is_some_and(Fitter::advance)
    }

    /// What the search of a formula is doing now, in words.
    pub fn activity(&self) -> Option<String> {
        self.solver.as_ref().map(Solver::activity)
    }

    /// The report so far, in English since it is stored; for a fit, together with its plot.
    pub fn report(&self) -> Thrown<JsValue> {
        match (&self.solver, &self.fitter) {
            (Some(solver), _) => answer(in_english(|| solver.report())),
            (_, Some(fitter)) => answer(
                in_english(|| fitter.report())
                    .map(|report| PlottedFit(report, fitter.plot(), fitter.rival_plots())),
            ),
            _ => Err(JsError::new(translate!("nothing has been started"))),
        }
    }
}

impl SolveSession {
    /// Turns to the table that has the model's columns. The last one stays while a formula is half typed.
    fn follow(&mut self, request: &FitRequest) -> Result<(), Error> {
        let wanted = request.wanted();
        let Some(file) = self.file.as_ref().filter(|_| !wanted.is_empty()) else {
            return Ok(());
        };
        let selection = file.select(&wanted)?;
        if self.selection.as_ref() != Some(&selection) {
            (self.table, self.selection) = (file.build(&selection)?, Some(selection));
        }
        Ok(())
    }
}
