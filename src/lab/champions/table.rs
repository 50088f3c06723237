//! A leaderboard as tables.

use super::contest::Origin;
use super::leaderboard::{BoardEntry, Leaderboard};
use crate::lab::table::{Cell, Heading, RowKind, Table};
use crate::text::counted;

fn name(entry: &BoardEntry) -> Cell {
    Cell {
        detail: match entry.origin {
            Origin::Record => String::new(),
            Origin::Experiment | Origin::Import => message!("(yours)"),
        },
        ..Cell::new(&entry.label)
    }
}

impl Leaderboard {
    pub fn table(&self) -> Table {
        let measures = self.measures.iter().map(|measure| {
            let sign = if measure.exact { "" } else { " ≈" };
            Heading::number("", &format!("{}{sign}", measure.title))
        });
        let meanings = self
            .measures
            .iter()
            .map(|one| format!("{}: {}", one.title, one.meaning));
        let start = [translate!("Place"), translate!("Algorithm")].map(Heading::text);
        let mut table = Table {
            title: self.title.clone(),
            caption: message!(
                "{functions} × {runs} of {evaluations} evaluations.",
                functions = counted(self.problems.len(), noun!("function")),
                runs = counted(self.runs, noun!("run")),
                evaluations = self.evaluations
            ),
            notes: [
                self.warnings.clone(),
                meanings.collect(),
                self.notes.clone(),
            ]
            .concat(),
            headings: start.into_iter().chain(measures).collect(),
            ..Table::default()
        };
        for entry in &self.entries {
            let scores = entry.scores.iter().map(|score| Cell {
                bold: score.place == 1,
                ..Cell::new(&score.printed)
            });
            let start = [Cell::new(entry.scores[0].place), name(entry)];
            table.push(RowKind::Main, start.into_iter().chain(scores).collect());
        }
        table
    }
}
