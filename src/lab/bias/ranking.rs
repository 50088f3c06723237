//! Whether a ranking holds when the problems are moved within their boxes.

use serde::Serialize;

use super::list_problems;
use crate::lab::analysis::TestOutcome;
use crate::lab::statistics::{Correction, Difference, Friedman, MEAN, Test};
use crate::lab::study::Study;
use crate::lab::table::{Cell, Heading, Mark, RowKind, Table, headings};
use crate::text::{all_of, counted, number};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum RankingVerdict {
    /// The mean ranks keep their order.
    Holds,
    /// They do not, but the tests do not show that the move is the cause.
    Unclear,
    Changes,
}

/// One problem, as given and moved.
struct Row {
    cases: [usize; 2],
    /// For each ranked column, its moved runs against its own earlier ones.
    effects: Vec<TestOutcome>,
    /// Each ranked column's place on either side, unless there is only one column.
    places: Option<[Vec<f64>; 2]>,
}

impl Row {
    /// Whether the two change their order, and the move has made a significant difference to one.
    fn reorders(&self, [a, b]: [usize; 2]) -> bool {
        let is_affected = |k: usize| self.effects[k] != TestOutcome::Tie;
        let is_reordered = |places| changes_order(places, [a, b]);
        self.places.as_ref().is_some_and(is_reordered) && (is_affected(a) || is_affected(b))
    }
}

fn changes_order([before, after]: &[Vec<f64>; 2], [a, b]: [usize; 2]) -> bool {
    before[a].total_cmp(&before[b]) != after[a].total_cmp(&after[b])
}

/// The check in one dimension.
pub struct RankingCheck {
    pub dim: usize,
    /// Those that have runs on moved problems. The other vectors follow it.
    pub columns: Vec<usize>,
    /// The mean ranks on the problems as given, and moved. One algorithm has none.
    pub ranks: Option<[Vec<f64>; 2]>,
    rows: Vec<Row>,
}

impl RankingCheck {
    fn of(study: &Study, dim: usize) -> Option<Self> {
        let moves = study
            .plan
            .moves()
            .filter(|cases| study.plan.cases[cases[0]].dim == dim);
        let moves: Vec<[usize; 2]> = moves.collect();
        let test = |column, [given, moved]: [usize; 2]| {
            let pair = study
                .samples(moved)
                .pair_with(study.samples(given), column)?;
            pair.test(Test::RankSum)
        };
        let has_runs = |&column: &usize| moves.iter().any(|&cases| test(column, cases).is_some());
        let columns: Vec<usize> = (0..study.columns.len()).filter(has_runs).collect();
        columns.first()?;
        let tested = |&cases: &[usize; 2]| {
            let tests = columns.iter().map(|&column| test(column, cases));
            Some((cases, tests.collect::<Option<Vec<Difference>>>()?))
        };
        let tested: Vec<_> = moves.iter().filter_map(tested).collect();
        let (alpha, correction) = (study.options().alpha, study.options().correction);
        let adjusted =
            |k: usize| correction.adjust(&Vec::from_iter(tested.iter().map(|row| row.1[k].p)));
        let adjusted: Vec<Vec<f64>> = (0..columns.len()).map(adjusted).collect();
        let places = |case: usize| -> Option<Vec<f64>> {
            let all = study.samples(case).places(MEAN);
            columns.iter().map(|&k| Some(all[k]? as f64)).collect()
        };
        let row = |(place, (cases, tests)): (usize, &([usize; 2], Vec<Difference>))| Row {
            cases: *cases,
            effects: (tests.iter().zip(&adjusted))
                .map(|(&test, p)| {
                    TestOutcome::at(
                        alpha,
                        Difference {
                            p: p[place],
                            ..test
                        },
                    )
                })
                .collect(),
            places: places(cases[0]).zip(places(cases[1])).map(Into::into),
        };
        let rows: Vec<Row> = tested.iter().enumerate().map(row).collect();
        let ranks = |side: usize| -> Option<Vec<f64>> {
            let places = rows
                .iter()
                .map(|row| Some(row.places.as_ref()?[side].clone()));
            let friedman = Friedman::of(&places.collect::<Option<Vec<_>>>()?, alpha)?;
            friedman.ranks.into_iter().collect()
        };
        let ranks = ranks(0).zip(ranks(1)).map(Into::into);
        (!rows.is_empty()).then_some(Self {
            dim,
            columns,
            ranks,
            rows,
        })
    }

    pub fn problems(&self) -> usize {
        self.rows.len()
    }

    /// On how many problems the move left one of the `columns` better, no different and worse.
    pub fn effects(&self, place: usize) -> [usize; 3] {
        TestOutcome::count(self.rows.iter().map(|row| row.effects[place]))
    }

    fn pairs(&self) -> impl Iterator<Item = [usize; 2]> + Clone {
        (0..self.columns.len()).flat_map(|a| (0..a).map(move |b| [a, b]))
    }

    pub fn verdict(&self) -> Option<RankingVerdict> {
        let ranks = self.ranks.as_ref()?;
        let mut changed = self.pairs().filter(|&pair| changes_order(ranks, pair));
        Some(if changed.clone().next().is_none() {
            RankingVerdict::Holds
        } else if changed.any(|pair| self.rows.iter().any(|row| row.reorders(pair))) {
            RankingVerdict::Changes
        } else {
            RankingVerdict::Unclear
        })
    }

    /// The verdict, and then what it rests on.
    pub fn sentences(&self, study: &Study) -> Vec<String> {
        let label = |place: usize| &study.columns[self.columns[place]].label;
        let order = |side: usize| {
            let ranks = self.ranks.iter().flat_map(|ranks| &ranks[side]);
            let mut ranks: Vec<(usize, &f64)> = ranks.enumerate().collect();
            ranks.sort_by(|a, b| a.1.total_cmp(b.1));
            all_of(
                ranks
                    .iter()
                    .map(|(k, rank)| format!("{} ({rank:.2})", label(*k))),
            )
        };
        let (dim, problems) = (self.dim, counted(self.problems(), noun!("problem")));
        let mut sentences = vec![match self.verdict() {
            None => message!(
                "At D = {dim}, with {problems} moved, one algorithm has no ranking to check.",
                dim,
                problems
            ),
            Some(RankingVerdict::Holds) => message!(
                "At D = {dim}, with {problems} moved, the ranking holds.",
                dim,
                problems
            ),
            Some(RankingVerdict::Unclear) => message!(
                "At D = {dim}, with {problems} moved, the ranking changes, but by no more than chance could explain.",
                dim,
                problems
            ),
            Some(RankingVerdict::Changes) => message!(
                "At D = {dim}, with {problems} moved, the ranking does not hold.",
                dim,
                problems
            ),
        }];
        sentences.extend(self.ranks.as_ref().map(|_| {
            message!(
                "The mean ranks were {before}, and become {after}.",
                before = order(0),
                after = order(1)
            )
        }));
        let on = |is_meant: &dyn Fn(&Row) -> bool| {
            let rows = self.rows.iter().filter(|row| is_meant(row));
            let names = Vec::from_iter(rows.map(|row| study.plan.label(row.cases[0])));
            (!names.is_empty()).then(|| list_problems(names))
        };
        let stated = sentences.len();
        for place in 0..self.columns.len() {
            let with = |effect| on(&|row| row.effects[place] == effect);
            let label = label(place);
            sentences.extend(with(TestOutcome::Loss).map(|problems| {
                message!(
                    "The move makes {label} significantly worse on {problems}.",
                    label,
                    problems
                )
            }));
            sentences.extend(with(TestOutcome::Win).map(|problems| {
                message!(
                    "The move makes {label} significantly better on {problems}.",
                    label,
                    problems
                )
            }));
        }
        if sentences.len() == stated {
            sentences.push(match self.has_enough_runs(study) {
                true => message!("The move makes no significant difference to any algorithm."),
                false => message!("There are too few runs for a test to show what the move does."),
            });
        }
        let reordered = on(&|row| self.pairs().any(|pair| row.reorders(pair)));
        sentences.extend(reordered.filter(|_| self.problems() > 1).map(|problems| {
            message!("It changes the order of the means on {problems}.", problems)
        }));
        sentences
    }

    /// Whether samples that lie wholly apart would differ significantly.
    fn has_enough_runs(&self, study: &Study) -> bool {
        let cases = self.rows.iter().flat_map(|row| row.cases);
        let runs = |case| {
            self.columns
                .iter()
                .map(move |&k| study.samples(case).columns[k].runs())
        };
        let runs = cases.flat_map(runs).min().unwrap_or(0);
        let sample = |from: usize| Vec::from_iter((from..from + runs).map(|value| value as f64));
        let tests = match study.options().correction {
            Correction::None => 1,
            _ => self.problems(),
        };
        Test::RankSum.apply(&sample(0), &sample(runs), &[]).p * (tests as f64)
            < study.options().alpha
    }

    fn add_rows(&self, study: &Study, table: &mut Table) {
        let by_column = |cell: &dyn Fn(usize) -> Cell| {
            let place = |column| self.columns.iter().position(|&own| own == column);
            let cells = (0..study.columns.len()).map(place);
            Vec::from_iter(cells.map(|place| place.map_or(Cell::new("–"), cell)))
        };
        let is_lowest = |values: &Option<[Vec<f64>; 2]>, side: usize, k: usize| {
            let is_lowest = |all: &[Vec<f64>; 2]| all[side].iter().all(|&v| all[side][k] <= v);
            values.as_ref().is_some_and(is_lowest)
        };
        for row in &self.rows {
            let mean = |side: usize, k: usize| {
                let (column, case) = (self.columns[k], row.cases[side]);
                Cell {
                    bold: is_lowest(&row.places, side, k),
                    mark: [Mark::None, row.effects[k].mark()][side],
                    source: Some([column, case]),
                    ..match study.summary(column, case) {
                        Some(summary) => Cell::number(Some(summary.mean), 4),
                        None => Cell::new(translate!("infeasible")),
                    }
                }
            };
            let given = [study.case_cells(row.cases[0]), by_column(&|k| mean(0, k))];
            table.push(RowKind::Main, given.concat());
            let name = vec![Cell::new(translate!("moved")), Cell::default()];
            table.push(RowKind::Minor, [name, by_column(&|k| mean(1, k))].concat());
        }
        let names = [translate!("Friedman rank"), translate!("Rank once moved")];
        for (side, ranks) in self.ranks.iter().flatten().enumerate() {
            let cells = by_column(&|k| Cell {
                bold: is_lowest(&self.ranks, side, k),
                ..Cell::new(format!("{:.2}", ranks[k]))
            });
            let name = vec![Cell::new(names[side]), Cell::new(self.dim)];
            table.push(RowKind::Total, [name, cells].concat());
        }
    }

    /// The means on each problem, as given and moved.
    pub fn table(study: &Study, checks: &[Self]) -> Option<Table> {
        checks.first()?;
        let labels = study
            .columns
            .iter()
            .map(|one| Heading::number("", &one.label));
        let mut table = Table {
            title: message!("Moved problems"),
            caption: message!(
                "The means on each problem as it is given, and with each coordinate moved by 10% to 20% of its range."
            ),
            notes: vec![message!(
                "The best mean of each row is marked. The signs say whether the move leaves an algorithm better (+), not significantly different (=) or worse (−), by the two-sided rank-sum test at {alpha}, with {correction} over each column in each dimension.",
                alpha = number(study.options().alpha),
                correction = study.options().correction.phrase()
            )],
            headings: headings(labels),
            ..Table::default()
        };
        checks
            .iter()
            .for_each(|check| check.add_rows(study, &mut table));
        Some(table)
    }
}

impl Study {
    /// One for each dimension that has runs on a problem both as given and moved.
    pub fn ranking_checks(&self) -> Vec<RankingCheck> {
        let dims = self.plan.dims().into_iter();
        dims.filter_map(|dim| RankingCheck::of(self, dim)).collect()
    }

    /// The verdicts, and then what they leave out.
    pub fn notes_on_moves(&self) -> Vec<String> {
        let checks = self.ranking_checks();
        let sentences = checks.iter().map(|check| check.sentences(self));
        let paragraphs = sentences.map(|sentences| sentences.join(" "));
        paragraphs.chain(self.left_out_of(&checks)).collect()
    }

    /// The runs, algorithms and problems that these checks lack.
    pub fn left_out_of(&self, checks: &[RankingCheck]) -> Vec<String> {
        if self.plan.moves().next().is_none() {
            return Vec::new();
        }
        let mut notes = Vec::from_iter(
            self.missing()
                .next()
                .map(|_| message!("The bias check is not final, since runs are missing.")),
        );
        let is_checked = |column| checks.iter().any(|check| check.columns.contains(&column));
        let columns = self.columns.iter().enumerate();
        let unchecked = columns.filter(|&(k, column)| column.imported && !is_checked(k));
        let labels = all_of(unchecked.map(|(_, column)| &column.label));
        notes.extend((!labels.is_empty()).then(|| {
            message!(
                "The bias check leaves out {labels}, since imported runs cannot be repeated.",
                labels
            )
        }));
        let problems = self.plan.problems().into_iter();
        notes.extend(problems.filter_map(|problem| {
            let reason = problem.unmoved().clone().moved(0).err()?;
            Some(format!("{reason}{}", translate!(".")))
        }));
        notes
    }
}
