//! A [`Table`] for LaTeX. It needs no package but `booktabs`, and fits the page of `article`.

use std::ops::Range;

use super::tables::Markup;
use crate::lab::table::{Heading, Kind, Table};

/// A table with more rows, or more characters in a line, is cut into several.
const MOST_ROWS: usize = 40;
const MOST_CHARACTERS: usize = 76;

const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi mathit{o} pi rho varsigma sigma tau upsilon varphi chi psi omega";

/// `c` as text that compiles.
pub fn escape(c: char) -> String {
    let name = match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => return format!("\\{c}"),
        '\\' => "\\textbackslash{}",
        '~' => "\\textasciitilde{}",
        '^' => "\\textasciicircum{}",
        '<' => "\\textless{}",
        '>' => "\\textgreater{}",
        '|' => "\\textbar{}",
        // After a line's end, these two would be read as its options.
        '[' => "{[}",
        '*' => "{*}",
        '±' => "$\\pm$",
        '−' => "$-$",
        '×' => "$\\times$",
        '–' => "--",
        'α'..='ω' => {
            let name = GREEK.split(' ').nth(c as usize - 'α' as usize);
            return format!("$\\{}$", name.unwrap_or_default());
        }
        _ if c.is_ascii() || ('À'..='ÿ').contains(&c) && !"ÐðÞþ".contains(c) => {
            return c.into();
        }
        // pdfLaTeX stops at most other characters, so it gets their numbers. Newer engines get them.
        _ => {
            return format!(
                "\\ifdefined\\Umathchar {c}\\else(U+{:04X})\\fi{{}}",
                u32::from(c)
            );
        }
    };
    name.into()
}

pub fn table(table: &Table) -> String {
    let (names, blocks) = blocks(table);
    let mut out = String::new();
    for block in blocks {
        let columns: Vec<usize> = (0..names).chain(block).collect();
        for first in (0..table.rows.len()).step_by(MOST_ROWS) {
            // LaTeX numbers tables itself, so a paper's own number must say whose it is.
            let owner = if table.title.starts_with("Table") {
                "The paper's "
            } else {
                ""
            };
            let caption = match out.is_empty() {
                true => format!(
                    "{owner}{}. {} {}",
                    table.title,
                    table.caption,
                    table.notes.join(" ")
                ),
                false => format!("{owner}{}, continued.", table.title),
            };
            let rows = first..table.rows.len().min(first + MOST_ROWS);
            out += &float(table, caption.trim(), &columns, rows);
        }
    }
    out
}

/// How many columns name a row, and the others in blocks that each fit beside those.
fn blocks(table: &Table) -> (usize, Vec<Range<usize>>) {
    let is_name = |heading: &&Heading| !heading.numeric || heading.name == "D";
    let names = table.headings.iter().take_while(is_name).count();
    let width = |k: usize| {
        let cells = table
            .rows
            .iter()
            .map(|row| Markup::Text.cell(&row.cells[k]));
        let texts = cells.chain([table.headings[k].name.clone()]);
        2 + texts.map(|text| text.chars().count()).max().unwrap_or(0)
    };
    let (mut blocks, mut end) = (Vec::<Range<usize>>::new(), names);
    for group in table.headings[names..].chunk_by(|a, b| a.group == b.group && !a.group.is_empty())
    {
        end += group.len();
        let fits =
            |start| (0..names).chain(start..end).map(width).sum::<usize>() <= MOST_CHARACTERS;
        match blocks.last_mut() {
            Some(block) if fits(block.start) => block.end = end,
            _ => blocks.push(end - group.len()..end),
        }
    }
    (names, blocks)
}

fn float(table: &Table, caption: &str, columns: &[usize], rows: Range<usize>) -> String {
    let markup = Markup::Latex;
    let line = |cells: Vec<String>| cells.join(" & ") + " \\\\\n";
    let headings: Vec<&Heading> = columns.iter().map(|&k| &table.headings[k]).collect();
    let align = |heading: &&Heading| if heading.numeric { 'r' } else { 'l' };
    let alignment: String = headings.iter().map(align).collect();
    let mut out = format!(
        "\\begin{{table}}[!htbp]\n\\centering\\footnotesize\\setlength{{\\tabcolsep}}{{4pt}}\n\\caption{{{}}}\\smallskip\n\\begin{{tabular}}{{{alignment}}}\n\\toprule\n",
        markup.escape(caption)
    );
    if headings.iter().any(|heading| !heading.group.is_empty()) {
        let span = |group: &[&Heading]| {
            format!(
                "\\multicolumn{{{}}}{{c}}{{{}}}",
                group.len(),
                markup.escape(&group[0].group)
            )
        };
        out += &line(
            headings
                .chunk_by(|a, b| a.group == b.group)
                .map(span)
                .collect(),
        );
    }
    out += &line(
        headings
            .iter()
            .map(|heading| markup.escape(&heading.name))
            .collect(),
    );
    for block in
        table.rows[rows].chunk_by(|a, b| (a.kind == Kind::Total) == (b.kind == Kind::Total))
    {
        out += "\\midrule\n";
        for row in block {
            out += &line(
                columns
                    .iter()
                    .map(|&k| markup.cell(&row.cells[k]))
                    .collect(),
            );
        }
    }
    out + "\\bottomrule\n\\end{tabular}\n\\end{table}\n"
}
