//! The tables that compare algorithms over many problems at once.

use super::{friedman_notes, point_of_view};
use crate::lab::analysis::{Analysis, Dimension};
use crate::lab::study::Study;
use crate::lab::table::{Cell, Heading, RowKind, Table, tally};
use crate::text::number;

/// Wilcoxon's test of the means, and Friedman's ranks against the reference's. It takes two
/// algorithms, and a dimension with two problems.
pub fn across_problems(study: &Study, analysis: &Analysis) -> Option<Table> {
    let has_problems = |one: &&Dimension| study.plan.cases_in(one.dim).nth(1).is_some();
    let dimensions = Vec::from_iter(analysis.dimensions.iter().filter(has_problems));
    dimensions.first().filter(|_| study.columns.len() > 1)?;
    let adjusted = analysis.correction.title();
    let wilcoxon = [translate!("problems"), "R+", "R−", "p", adjusted];
    let friedman = [translate!("rank"), "z", "p", adjusted];
    let mut headings = vec![Heading::text(translate!("Algorithm")), Heading::dimension()];
    headings.extend(wilcoxon.map(|name| Heading::number(translate!("Wilcoxon"), name)));
    headings.extend(friedman.map(|name| Heading::number(translate!("Friedman"), name)));
    let label = &study.columns[analysis.reference].label;
    let mut table = Table {
        title: message!("Across problems"),
        caption: message!(
            "Each algorithm against {label}, with each problem's mean as one observation.",
            label
        ),
        notes: vec![
            message!(
                "Wilcoxon's signed-rank test ranks the differences of the means by size. R+ sums the ranks of the problems that are won, and R− of those that are lost. Equal means are dropped, and so are problems with an infeasible run."
            ),
            message!(
                "z compares each Friedman rank with that of the control, {label}. A difference is marked only if Friedman's own test finds one.",
                label
            ),
            message!(
                "Both are two-sided at {alpha}, with {correction} over the algorithms of each dimension.",
                alpha = number(analysis.alpha),
                correction = analysis.correction.phrase()
            ),
            point_of_view(study, analysis),
        ],
        headings,
        ..Table::default()
    };
    table.notes.extend(friedman_notes(analysis));
    let p_values = |p, adjusted, mark| {
        let adjusted = Cell {
            mark,
            ..Cell::number(Some(adjusted), 3)
        };
        [Cell::number(Some(p), 3), adjusted]
    };
    for dimension in dimensions {
        let ranks = dimension
            .friedman
            .as_ref()
            .map(|one| Cell::ranks(&one.ranks));
        for (k, column) in study.columns.iter().enumerate() {
            let mut row = vec![Cell::new(&column.label), Cell::new(dimension.dim)];
            if let Some(test) = &dimension.across[k] {
                row.extend(
                    [test.problems as f64, test.r_plus, test.r_minus]
                        .map(|one| Cell::new(number(one))),
                );
                row.extend(p_values(test.p, test.p_adjusted, test.outcome.mark()));
            }
            row.resize(2 + wilcoxon.len(), Cell::default());
            row.extend(ranks.as_ref().map(|ranks| ranks[k].clone()));
            if let Some(test) = &dimension.control[k] {
                row.push(Cell::new(format!("{:.2}", test.z)));
                row.extend(p_values(test.p, test.p_adjusted, test.outcome.mark()));
            }
            row.resize(table.headings.len(), Cell::default());
            table.push(RowKind::Main, row);
        }
    }
    Some(table)
}

/// It takes two algorithms, and a dimension with two classes.
pub fn by_class(study: &Study, analysis: &Analysis) -> Option<Table> {
    let has_classes = analysis.dimensions.iter().any(|one| one.classes.len() > 1);
    if !has_classes || study.columns.len() < 2 {
        return None;
    }
    let mut headings = vec![Heading::text(translate!("Class")), Heading::dimension()];
    headings.extend(
        study
            .columns
            .iter()
            .map(|one| Heading::number("", &one.label)),
    );
    let mut table = Table {
        title: message!("By class"),
        caption: message!(
            "The main table's wins, ties and losses in each class of function, which its suite states. The number of problems is in brackets."
        ),
        notes: vec![point_of_view(study, analysis)],
        headings,
        ..Table::default()
    };
    for dimension in &analysis.dimensions {
        for class in &dimension.classes {
            let name = Cell {
                detail: format!("({})", class.problems),
                ..Cell::new(&class.class)
            };
            let mut row = vec![name, Cell::new(dimension.dim)];
            row.extend(class.tallies.iter().map(|&counts| Cell::new(tally(counts))));
            row[2 + analysis.reference] = Cell::default();
            table.push(RowKind::Main, row);
            let name = vec![Cell::new(translate!("mean rank")), Cell::default()];
            table.push(RowKind::Minor, [name, Cell::ranks(&class.ranks)].concat());
        }
    }
    Some(table)
}
