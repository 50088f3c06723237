//! A link's model, fitted to a file's bytes.

use pyo3::prelude::*;

use crate::error::Error;
use crate::fit::Fitter;
use crate::link::fit_files::FitFiles;
use crate::link::solve::read_for;

#[pyfunction]
pub fn png(py: Python<'_>, svg: &str) -> PyResult<Vec<u8>> {
    Ok(py.detach(|| crate::charts::png::draw(svg))?)
}

/// The report as JSON, with the notes on how the table was read. If `files` are wanted, the
/// figure, the CSV and the LaTeX come with it.
#[pyfunction]
pub fn fit(
    py: Python<'_>,
    link: &str,
    table: &[u8],
    files: bool,
) -> PyResult<(String, Option<[String; 3]>)> {
    let given = read_for(true, link)?;
    let (mut fitter, notes) = {
        let table = given.table(table)?;
        let method = given.options.read().map_err(Error::from)?;
        let fitter = Fitter::new(&given.request, &table, &method);
        (fitter.map_err(Error::from)?, table.notes)
    };
    // Other threads run meanwhile, and Ctrl-C is heard between steps.
    while py.detach(|| fitter.advance()) {
        py.check_signals()?;
    }
    let mut report = fitter.report().map_err(Error::from)?;
    report.notes.splice(..0, notes);
    let files = files.then(|| FitFiles::of(&given, &fitter)).transpose()?;
    let json = serde_json::to_string(&report).expect("a report is plain data");
    Ok((json, files.map(|files| [files.svg, files.csv, files.latex])))
}
