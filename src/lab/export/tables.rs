//! A [`Table`] as text: for a terminal, for Markdown or for LaTeX.

use super::latex;
use crate::lab::table::{Cell, Heading, Table, TableRow};

#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Markup {
    Text,
    Markdown,
    Latex,
}

impl Markup {
    pub fn document(self, paragraphs: &[String], tables: &[Table]) -> String {
        let preamble =
            (self == Self::Latex).then(|| "% Needs \\usepackage{booktabs}.\n".to_owned());
        let paragraphs = paragraphs
            .iter()
            .map(|paragraph| self.escape(paragraph) + "\n");
        let tables = tables.iter().map(|table| match self {
            Self::Text => text(table),
            Self::Markdown => markdown(table),
            Self::Latex => latex::table(table),
        });
        preamble
            .into_iter()
            .chain(paragraphs)
            .chain(tables)
            .collect::<Vec<_>>()
            .join("\n")
    }

    fn escape(self, text: &str) -> String {
        let in_markdown = |c: char| {
            r"\`*_[]<>|~&$#"
                .contains(c)
                .then_some('\\')
                .into_iter()
                .chain([c])
        };
        match self {
            Self::Text => text.into(),
            Self::Markdown => text.chars().flat_map(in_markdown).collect(),
            Self::Latex => latex::escape(text),
        }
    }

    fn cell(self, cell: &Cell) -> String {
        let text = match self.escape(&cell.text) {
            text if !cell.bold => text,
            text if self == Self::Markdown => format!("**{text}**"),
            text => format!("*{text}"),
        };
        let parts = [
            text,
            self.escape(&cell.detail),
            self.escape(cell.mark.into()),
        ];
        parts
            .into_iter()
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join(" ")
    }

    fn row(self, row: &TableRow) -> Vec<String> {
        row.cells.iter().map(|cell| self.cell(cell)).collect()
    }

    fn headings(self, table: &Table) -> Vec<String> {
        let name =
            |heading: &Heading| self.escape(format!("{} {}", heading.group, heading.name).trim());
        table.headings.iter().map(name).collect()
    }
}

fn text(table: &Table) -> String {
    let mut lines = vec![Markup::Text.headings(table)];
    lines.extend(table.rows.iter().map(|row| Markup::Text.row(row)));
    let widest = |k: usize| {
        lines
            .iter()
            .map(|line| line[k].chars().count())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<usize> = (0..table.headings.len()).map(widest).collect();
    lines.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
    let mut out = format!("{}\n{}\n\n", table.title, table.caption);
    for line in &lines {
        let pad = |((cell, &width), heading): ((&String, &usize), &Heading)| {
            if heading.numeric {
                format!("{cell:>width$}")
            } else {
                format!("{cell:width$}")
            }
        };
        let cells: Vec<String> = line
            .iter()
            .zip(&widths)
            .zip(&table.headings)
            .map(pad)
            .collect();
        out += &format!("{}\n", cells.join("  ").trim_end());
    }
    out + &notes(table, Markup::Text)
}

fn notes(table: &Table, markup: Markup) -> String {
    let lines: String = table
        .notes
        .iter()
        .map(|note| markup.escape(note) + "\n")
        .collect();
    if lines.is_empty() {
        lines
    } else {
        format!("\n{lines}")
    }
}

fn markdown(table: &Table) -> String {
    let markup = Markup::Markdown;
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let rule = |heading: &Heading| if heading.numeric { "--:" } else { ":--" }.to_owned();
    let mut out = format!(
        "### {}\n\n{}\n\n",
        markup.escape(&table.title),
        markup.escape(&table.caption)
    );
    out += &line(markup.headings(table));
    out += &line(table.headings.iter().map(rule).collect());
    out.extend(table.rows.iter().map(|row| line(markup.row(row))));
    out + &notes(table, markup)
}
