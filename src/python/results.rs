//! An experiment's runs, tables and pictures. Tables cross as JSON, for Python to lay out.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use serde_json::{Value, from_value, json};

use crate::error::{Error, Result};
use crate::lab::export::ReportFormat;
use crate::lab::export::tables::Markup;
use crate::lab::figures::{self, Figure};
use crate::lab::record::{Record, checkpoints};
use crate::lab::{Study, Task, champions, report};
use crate::link::{self, stored};

#[pyclass(module = "evoscope._core")]
pub struct Results {
    own: Study,
    /// With any champions that were asked for.
    study: Study,
}

#[derive(IntoPyObject)]
struct RunRow {
    algorithm: String,
    problem: String,
    dim: usize,
    run: usize,
    error: f64,
    best: f64,
    evaluations: u64,
    seed: u64,
}

#[pymethods]
impl Results {
    #[new]
    fn new(text: &str, champions: Vec<String>) -> PyResult<Self> {
        let read = || stored::read(text)?.ok_or_else(|| Error::refusal("it holds no experiment"));
        let study = match champions.is_empty() {
            true => read()?,
            false => read()?.with_champions(&champions)?,
        };
        Ok(Self {
            own: read()?,
            study,
        })
    }

    fn runs(&self) -> Vec<RunRow> {
        let (study, plan) = (&self.study, &self.study.plan);
        let row = |(task, record): (Task, &Record)| RunRow {
            algorithm: study.columns[task.algorithm].name.clone(),
            problem: plan.cases[task.case].name.clone(),
            dim: plan.cases[task.case].dim,
            run: task.run + 1,
            error: record.error,
            best: record.best,
            evaluations: record.evaluations,
            seed: plan.seed_of(task),
        };
        study.all().map(row).collect()
    }

    /// For each of those runs, its evaluations and its error at each checkpoint.
    fn curves(&self) -> Vec<Vec<(u64, f64)>> {
        let plan = &self.study.plan;
        let curve = |(task, record): (Task, &Record)| {
            let moments = checkpoints(plan.budget, plan.cases[task.case].dim);
            moments
                .into_iter()
                .zip(record.curve.iter().copied())
                .collect()
        };
        self.study.all().map(curve).collect()
    }

    /// `options` are those of a Lab link, each after its `&`.
    fn report(&mut self, format: &str, options: &str) -> PyResult<String> {
        let unknown = |_| Error::unknown("format", format, "text, markdown, latex, csv or runs");
        let format: ReportFormat = from_value(format.into()).map_err(unknown)?;
        self.set_options(options)?;
        Ok(format.write(&[&self.study]))
    }

    fn tables(&mut self, options: &str) -> PyResult<String> {
        self.set_options(options)?;
        Ok(json!(report::tables(&self.study)).to_string())
    }

    /// `None` for a picture that these runs do not give.
    fn figure(
        &mut self,
        kind: &str,
        problem: Option<&str>,
        dim: Option<usize>,
        options: &str,
    ) -> PyResult<Option<String>> {
        self.set_options(options)?;
        let name = problem
            .map(|name| link::problems::read(name)?.strict())
            .transpose()?;
        let cases = &self.study.plan.cases;
        let case = cases.iter().position(|case| {
            name.as_ref().is_none_or(|name| case.problem == *name)
                && dim.is_none_or(|dim| case.dim == dim)
        });
        let case = case.ok_or_else(|| {
            PyValueError::new_err("the experiment lacks that problem or dimension")
        })?;
        let figure = json!({ "kind": kind, "case": case, "dim": cases[case].dim });
        let unknown = |_| {
            Error::unknown(
                "figure",
                kind,
                "convergence, boxes, targets, lengths or ranks",
            )
        };
        let figure: Figure = from_value(figure).map_err(unknown)?;
        Ok(figures::draw(self.study.main(), &figure, None))
    }

    /// As text, and as JSON with each one's table.
    fn leaderboards(&self, champions: Vec<String>) -> PyResult<(String, String)> {
        let boards = champions::leaderboards(&self.own, &champions)?;
        let tables = Vec::from_iter(boards.iter().map(|board| board.table()));
        let both: Value = json!({ "boards": boards, "tables": tables });
        Ok((Markup::Text.document(&[], &tables), both.to_string()))
    }
}

impl Results {
    fn set_options(&mut self, options: &str) -> Result<()> {
        // Reading the plan refuses a key that is not known.
        let link = link::lab::write(&self.own.plan) + options;
        link::lab::read(&link)?;
        self.study.set_options(link::report::read(&link).strict()?);
        let fault = self.study.selection().faults.first();
        fault.map_or(Ok(()), |fault| Err(fault.clone()))
    }
}
