//! A fit's figure and tables as files. Each carries the command that makes it again.

use super::commands::fit_command;
use super::solve::SolveRequest;
use crate::error::Result;
use crate::fit::{FitTable, Fitter, Plot, Subject};

/// A fit's figure and tables, as the text of files.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct FitFiles {
    /// The figure.
    pub svg: String,
    /// The estimates and tests, with every number in full.
    pub csv: String,
    /// The same, rounded, for LaTeX with `booktabs`.
    pub latex: String,
}

impl FitFiles {
    /// The figure as PNG, in the system's fonts. It needs the feature `png`.
    ///
    /// # Errors
    ///
    /// If no font such as Helvetica, Arial or DejaVu Sans is installed.
    #[cfg(feature = "png")]
    pub fn png(&self) -> Result<Vec<u8>> {
        crate::charts::png::draw(&self.svg)
    }

    /// Of a result as the page keeps it. `rivals` are the plots of the models that it is compared with.
    pub(crate) fn new(
        given: &SolveRequest,
        table: &FitTable,
        plot: &Plot,
        rivals: &[Plot],
    ) -> Self {
        let (command, formula) = (fit_command(&mut given.clone()).0, &given.request.formula);
        Self {
            svg: Subject::new(plot, (rivals, &given.request), &given.figure).file(&command),
            csv: table.csv(formula, &command),
            latex: table.latex(formula, &command),
        }
    }

    pub(crate) fn of(given: &SolveRequest, fitter: &Fitter) -> Result<Self> {
        let report = fitter.report()?;
        let json = serde_json::to_string(&report).expect("a report is plain data");
        let table = serde_json::from_str(&json).expect("a table is a part of a report");
        Ok(Self::new(
            given,
            &table,
            &fitter.plot(),
            &fitter.rival_plots(),
        ))
    }
}
