//! What a sweep's runs say of its parameters.

use std::collections::HashMap;

use super::plan::sweep::Sweep;
use super::statistics::Friedman;
use super::study::Study;
use super::table::{Cell, Heading, RowKind, Table, significant};
use crate::text::{counted, number};

pub struct Sensitivity<'a> {
    pub sweep: &'a Sweep,
    /// Its columns are the sweep's members.
    pub study: Study,
    /// What the report calls the algorithm that is swept, if it is renamed.
    pub name: Option<String>,
}

impl Study {
    pub fn sweeps(&self) -> impl Iterator<Item = Sensitivity<'_>> {
        self.plan.sweeps().map(|sweep| self.sensitivity(sweep))
    }

    pub fn sensitivity<'a>(&self, sweep: &'a Sweep) -> Sensitivity<'a> {
        let study = self.select(&self.columns_of(sweep));
        let base = self
            .find_column(&sweep.base, false)
            .map(|k| &self.columns[k]);
        let name = base
            .filter(|base| base.label != base.title)
            .map(|base| base.label.clone());
        Sensitivity { sweep, study, name }
    }

    pub(super) fn columns_of(&self, sweep: &Sweep) -> Vec<usize> {
        let names = self.plan.algorithms.iter().map(|one| &one.name);
        let places: HashMap<_, _> = names.zip(0..).collect();
        sweep.members.iter().map(|one| places[&one.name]).collect()
    }
}

impl Sensitivity<'_> {
    /// "DE, F=0.3..0.9"
    pub fn label(&self) -> String {
        let ranges = || self.sweep.name[self.sweep.base.len()..].replace(',', ", ");
        (self.name.as_ref()).map_or_else(|| self.sweep.label(), |name| name.clone() + &ranges())
    }

    /// Of the settings among themselves.
    pub fn ranks(&self, dim: usize) -> Option<Friedman> {
        self.study.friedman(dim)
    }

    /// Each setting's mean rank in each dimension.
    pub fn table(&self) -> Table {
        let Self { sweep, study, .. } = self;
        let dims = study.plan.dims();
        let tests = Vec::from_iter(dims.iter().map(|&dim| self.ranks(dim)));
        let settings = sweep.axes.iter().map(|axis| Heading::text(&axis.parameter));
        let ranks = dims
            .iter()
            .map(|dim| Heading::number("", &format!("D = {dim}")));
        let note = |(dim, test): (&usize, &Option<Friedman>)| {
            let test = test.as_ref()?;
            Some(message!(
                "At D = {dim}, Friedman's test of the settings on {problems} gives p = {p}.",
                dim,
                problems = counted(test.problems, noun!("problem")),
                p = significant(test.p, 3)
            ))
        };
        let mut table = Table {
            title: message!("Sensitivity of {sweep}", sweep = self.label()),
            caption: message!(
                "Each setting's mean rank among the sweep's, by the means on each problem; 1 is best."
            ),
            notes: dims.iter().zip(&tests).filter_map(note).collect(),
            headings: settings.chain(ranks).collect(),
            ..Table::default()
        };
        let cells = |test: &Option<Friedman>| match test {
            Some(test) => Cell::ranks(&test.ranks),
            None => Cell::ranks(&vec![None; sweep.members.len()]),
        };
        let columns = Vec::from_iter(tests.iter().map(cells));
        for member in 0..sweep.members.len() {
            let values = sweep.values_of(member).into_iter();
            let values = values.map(|value| Cell::new(number(value)));
            let ranks = columns.iter().map(|cells| cells[member].clone());
            table.push(RowKind::Main, values.chain(ranks).collect());
        }
        table
    }
}
