//! A paper's tables and figures. Each is written to a file, and what places it is returned.

use super::Paper;
use super::typeset::{function_name, prose};
use crate::charts::pdf;
use crate::lab::Study;
use crate::lab::export::{csv, latex};
use crate::lab::figures::panels::{Panel, grid};
use crate::lab::table::{Cell, Heading, Mark, Table};
use crate::text::number;

/// Of a page with the margins of `main.tex`.
const PAGE: latex::Page = latex::Page {
    lines: 64,
    characters: 128,
    roomy_characters: 112,
};
/// Up to this many algorithms, a deviation has room beside its mean.
const MOST_SIDE_BY_SIDE: usize = 5;

/// Sets a table or a picture, and shrinks it if it is wider than the text.
pub const FIT: &str = "\\providecommand{\\fitwidth}[1]{\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{#1}}\n";

/// "F25" if all the problems are of one numbered suite, and else "CEC2014 F25" or the problem's label.
pub fn short_name(study: &Study, label: &str) -> String {
    let (name, first) = (
        function_name(label),
        study.plan.cases[0].problem.unmoved().suite(),
    );
    let mut cases = study.plan.cases.iter();
    let only = first.filter(|_| cases.all(|case| case.problem.unmoved().suite() == first));
    let short = only.and_then(|suite| name.strip_prefix(suite.title));
    short.map_or(name.clone(), |short| short.trim_start().into())
}

/// The rows of one dimension, without the column that names it. A row that names none is of the last that was named.
pub fn in_dimension(table: &Table, dim: usize) -> Table {
    let (mut part, mut is_kept) = (table.clone(), false);
    part.rows.retain_mut(|row| {
        let named = row.cells.remove(1).text;
        is_kept = named.parse().map_or(is_kept, |named: usize| named == dim);
        is_kept
    });
    part.headings.remove(1);
    part.title += &format!(" at D = {dim}");
    part
}

/// A table of means, with each deviation in a column of its own if there is room.
pub fn with_deviations(mut table: Table) -> Table {
    let mut numbers = table.rows.iter().flat_map(|row| &row.cells[1..]);
    if table.headings.len() > 1 + MOST_SIDE_BY_SIDE || numbers.all(|cell| cell.detail.is_empty()) {
        return table;
    }
    let groups = table.headings.split_off(1).into_iter();
    let pairs = groups.flat_map(|one| ["mean", "SD"].map(|name| Heading::number(&one.name, name)));
    table.headings.extend(pairs);
    for row in &mut table.rows {
        for mut mean in row.cells.split_off(1) {
            // Between the two numbers, a test's sign would read as arithmetic.
            let deviation = Cell {
                mark: std::mem::replace(&mut mean.mark, Mark::None),
                ..Cell::new(std::mem::take(&mut mean.detail).trim_start_matches("± "))
            };
            row.cells.extend([mean, deviation]);
        }
    }
    table.caption = table.caption.replace(
        "Mean ± standard deviation",
        "Mean and standard deviation (SD)",
    );
    table
}

impl Paper<'_> {
    /// Its label is `tab:` and its name.
    pub(super) fn table(&mut self, name: &str, mut table: Table) -> String {
        // The protocol states them once.
        table.notes.retain(|note| !self.conventions.contains(note));
        for row in &mut table.rows {
            if table.headings[0].name == "Problem" {
                row.cells[0].text = short_name(self.whole, &row.cells[0].text);
            }
            let numbers = row
                .cells
                .iter_mut()
                .zip(&table.headings)
                .filter(|one| one.1.numeric);
            for text in numbers.flat_map(|(cell, _)| [&mut cell.text, &mut cell.detail]) {
                *text = text.replace('-', "−");
            }
        }
        let (parts, mut text) = (latex::tabulars(&table, PAGE), String::new());
        for (place, (size, tabular)) in parts.iter().enumerate() {
            let caption = match place {
                0 => format!(
                    "\\caption{{{}. {}}}\\label{{tab:{name}}}",
                    prose(&table.title),
                    prose(&table.caption)
                ),
                _ => format!(
                    "\\addtocounter{{table}}{{-1}}\\caption[]{{{}, continued.}}",
                    prose(&table.title)
                ),
            };
            let notes = match place + 1 == parts.len() && !table.notes.is_empty() {
                true => format!(
                    "\\par\\smallskip\\parbox{{\\linewidth}}{{\\footnotesize {}}}\n",
                    prose(&table.notes.join(" "))
                ),
                false => String::new(),
            };
            text += &float(
                "table",
                &format!(
                    "{caption}\n{size}\n\\fitwidth{{%\n{}}}\n{notes}",
                    tabular.trim_end()
                ),
            );
        }
        self.place(name, text)
    }

    pub(super) fn place(&mut self, name: &str, table: String) -> String {
        self.add(format!("tables/{name}.tex"), table);
        format!("\\input{{tables/{name}}}\n")
    }

    /// Its label is `fig:` and its name. `caption` is LaTeX. There must be a panel.
    pub(super) fn figure(
        &mut self,
        name: &str,
        panels: Vec<Panel>,
        series: &[&str],
        caption: &str,
    ) -> String {
        let rows = panels.iter().flat_map(|panel| {
            panel.rows.iter().map(|(label, numbers)| {
                let names = [panel.title(), label].map(csv::text).into_iter();
                names
                    .chain(numbers.iter().map(|&value| number(value)))
                    .collect()
            })
        });
        let data = csv::document(&format!("panel,algorithm,{}", panels[0].header), rows);
        self.add(format!("data/{name}.csv"), data);
        let (drawing, height) = grid(panels, series);
        self.add(format!("figures/{name}.pdf"), pdf::write(&drawing, height));
        let picture = format!("\\fitwidth{{\\includegraphics{{figures/{name}}}}}");
        float(
            "figure",
            &format!("{picture}\n\\caption{{{caption}}}\\label{{fig:{name}}}\n"),
        )
    }
}

pub fn float(kind: &str, body: &str) -> String {
    format!("\\begin{{{kind}*}}[!htbp]\n\\centering\n{body}\\end{{{kind}*}}\n")
}
