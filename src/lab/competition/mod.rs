//! A study scored as the CEC competitions score their entries.

mod rules;
mod scored;

use super::conventions::runs_in_words;
use super::study::Study;
use super::table::{Cell, Heading, RowKind, Table, headings};
use crate::suites::protocol::ScoreRule;
use crate::text::{all_of, number};
use rules::Total;
use scored::Scorer;

pub struct Standings {
    pub rule: ScoreRule,
    /// The algorithms that have errors at the protocol's checkpoints.
    pub columns: Vec<usize>,
    /// The cases on which all of them have.
    rows: Vec<CaseScores>,
    pub totals: Vec<Total>,
    /// False if the rule needs whole curves, and some are the record's rounded ones.
    pub is_exact: bool,
}

struct CaseScores {
    case: usize,
    /// How many of each algorithm's count.
    runs: usize,
    scores: Vec<f64>,
}

impl Study {
    /// One for each rule of the plan's protocols by which two algorithms can be compared.
    pub fn standings(&self) -> Vec<Standings> {
        let rules = ScoreRule::ALL.into_iter();
        rules.filter_map(|rule| Standings::of(self, rule)).collect()
    }
}

impl Standings {
    fn of(study: &Study, rule: ScoreRule) -> Option<Self> {
        let protocols = (0..study.plan.cases.len()).filter_map(|case| {
            let protocol = study.plan.protocol_of(case)?;
            (protocol.scores.contains(&rule)).then_some((case, protocol.checkpoints))
        });
        let traced = |column, (case, checkpoints)| {
            let records = study.cell(column, case).map(|(_, record)| record);
            records.filter(move |one| one.trace.can_be_scored(checkpoints))
        };
        let has_runs = |&k: &usize| protocols.clone().any(|on| traced(k, on).next().is_some());
        let columns: Vec<usize> = (0..study.columns.len()).filter(has_runs).collect();
        columns.get(1)?;
        let row = |on: (usize, _)| {
            // More runs would win more points.
            let counts = columns.iter().map(|&column| traced(column, on).count());
            let each = counts.min().filter(|&count| count > 0)?;
            let runs = columns.iter().flat_map(|&k| traced(k, on).take(each));
            let scorer = Scorer::new(on.1, study.plan.budget, study.plan.cases[on.0].dim);
            let runs: Vec<_> = runs.map(|record| scorer.run(record)).collect();
            Some(CaseScores {
                case: on.0,
                runs: each,
                scores: rules::scores(rule, &runs, each),
            })
        };
        let rows: Vec<CaseScores> = protocols.clone().filter_map(row).collect();
        rows.first()?;
        let scores: Vec<&[f64]> = rows.iter().map(|row| &row.scores[..]).collect();
        let cells = rows
            .iter()
            .flat_map(|row| columns.iter().map(|&k| study.cell(k, row.case)));
        let is_rounded = cells.flatten().any(|(_, one)| one.trace.settled.is_some());
        Some(Self {
            rule,
            is_exact: rule == ScoreRule::Cec2022 || !is_rounded,
            totals: rules::totals(rule, &scores),
            columns,
            rows,
        })
    }

    /// Those of [`Self::columns`] on each case.
    pub fn scores(&self) -> impl Iterator<Item = &[f64]> {
        self.rows.iter().map(|row| &row.scores[..])
    }

    pub fn table(&self, study: &Study) -> Table {
        let label = |&column: &usize| &study.columns[column].label;
        let labels = self.columns.iter().map(label);
        let (title, note) = title_and_note(self.rule);
        let mut table = Table {
            title,
            caption: message!(
                "Points from {runs} of each algorithm, with its rank on that function. More points are better.",
                runs = runs_in_words(self.rows.iter().map(|row| row.runs))
            ),
            notes: vec![
                note,
                message!(
                    "Errors up to 1e-8 count as 0, and the others are compared to their last digit, as the organisers compare them. A score depends on who else is scored, so it cannot be set beside a published one."
                ),
            ],
            headings: headings(labels.map(|label| Heading::number("", label))),
            ..Table::default()
        };
        for CaseScores { case, scores, .. } in &self.rows {
            let ranks = rules::ranks(scores);
            let cell = |k: usize| Cell {
                detail: format!("({})", ranks[k]),
                bold: ranks.iter().all(|&rank| ranks[k] <= rank),
                source: Some([self.columns[k], *case]),
                ..Cell::new(number(scores[k]))
            };
            let cells = (0..scores.len()).map(cell).collect();
            table.push(RowKind::Main, [study.case_cells(*case), cells].concat());
        }
        let mut add = |name: &str, cell: fn(&Total) -> Cell| {
            let start = [Cell::new(name), Cell::default()].into_iter();
            let cells = start.chain(self.totals.iter().map(cell));
            table.push(RowKind::Total, cells.collect());
        };
        add(translate!("Total score"), |total| Cell::new(total.score));
        add(translate!("Sum of ranks"), |total| {
            Cell::new(total.rank_sum)
        });
        add(translate!("Place"), |total| Cell {
            bold: total.place == 1,
            ..Cell::new(total.place)
        });
        table.notes.extend((!self.is_exact).then(|| {
            message!("This score is an estimate, since the curves of the champions on record are rounded.")
        }));
        let absent = Vec::from_iter((0..study.columns.len()).filter(|k| !self.columns.contains(k)));
        table.notes.extend((!absent.is_empty()).then(|| {
            message!(
                "Left out, with no errors at this competition's checkpoints: {labels}.",
                labels = all_of(absent.iter().map(label))
            )
        }));
        table
    }
}

fn title_and_note(rule: ScoreRule) -> (String, String) {
    match rule {
        ScoreRule::Cec2022 => (
            message!("CEC2022 score"),
            message!(
                "Runs that reach 1e-8 rank first, by their evaluations, and the others follow by their final error. A run wins a point for each run of another algorithm that it beats, and half for a tie. Places go by the total score."
            ),
        ),
        ScoreRule::Cec2024 => (
            message!("CEC2024–25 score"),
            message!(
                "Runs that reach the mean final error of all runs rank first, by the checkpoint at which they do, and the others follow by their final error. A run wins a point for each run of another algorithm that it beats, and half for a tie, which the organisers' script breaks by the order of the entries. Places go by the sum of ranks."
            ),
        ),
        ScoreRule::Cec2026 => (
            message!("CEC2026 score"),
            message!(
                "Every pair of runs shares a point for the lower final error, and a point for the earlier checkpoint at or below the higher of the two. Places go by the sum of ranks."
            ),
        ),
    }
}
