//! A [`Table`] for LaTeX. It needs no package but `booktabs`, and fits the page of `article`.

use std::ops::Range;

use super::tables::Markup;
use crate::lab::table::{Cell, Heading, Kind, Row, Table};

/// A table with more lines, or more characters in one, is cut into several.
const MOST_LINES: usize = 44;
const MOST_CHARACTERS: usize = 90;
/// With more characters than this, it is set smaller.
const ROOMY_CHARACTERS: usize = 78;
const LONGEST_NAME: usize = 16;

/// Verdicts become signs, so that the digits beside them stay in line.
const SIGNS: [(&str, &str); 5] = [
    ("agrees", "$\\bullet$"),
    ("better", "$\\bigtriangleup$"),
    ("worse", "$\\bigtriangledown$"),
    ("not comparable", "$\\circ$"),
    ("misprint", "$\\dagger$"),
];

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
        '∞' => "$\\infty$",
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
    let has_spreads = |row: &Row| {
        row.cells[names..]
            .iter()
            .any(|cell| !cell.detail.is_empty())
    };
    let height = |row: &Row| {
        let of_names = row.cells[..names]
            .iter()
            .map(|cell| lines_of(&cell.text).len());
        of_names.max().unwrap_or(1) + usize::from(has_spreads(row))
    };
    let lines: usize = table.rows.iter().map(height).sum();
    let step = (MOST_LINES * table.rows.len() / lines.max(1)).max(1);
    let mut out = String::new();
    for block in blocks {
        let columns: Vec<usize> = (0..names).chain(block).collect();
        for rows in table.rows.chunks(step) {
            let is_first = out.is_empty();
            out += &opening(table, &columns, is_first);
            for block in rows.chunk_by(|a, b| (a.kind == Kind::Total) == (b.kind == Kind::Total)) {
                out += "\\midrule\n";
                for row in block {
                    out += &line(columns.iter().map(|&k| cell(table, row, k)));
                    if has_spreads(row) {
                        out += &line(columns.iter().map(|&k| spread(table, row, k)));
                    }
                }
            }
            out += &closing(table, is_first);
        }
    }
    out
}

/// In characters, with the gap after it. A heading breaks at its commas.
fn width(table: &Table, k: usize) -> usize {
    let length = |text: &str| text.chars().count();
    let lines = table.headings[k].name.split(", ").map(length);
    let cells = table
        .rows
        .iter()
        .map(|row| match (&row.cells[k], table.headings[k].numeric) {
            (cell, true) => {
                length(&cell.text).max(length(&cell.detail)) + usize::from(has_marks(table, k))
            }
            (cell, false) => {
                lines_of(&cell.text)
                    .into_iter()
                    .map(length)
                    .max()
                    .unwrap_or(0)
                    + length(&cell.detail)
            }
        });
    2 + lines.chain(cells).max().unwrap_or(0)
}

/// A long name breaks after its commas, so that it leaves room for the numbers.
fn lines_of(name: &str) -> Vec<&str> {
    match name.chars().count() {
        ..=LONGEST_NAME => vec![name],
        _ => name.split_inclusive(", ").map(str::trim_end).collect(),
    }
}

fn has_marks(table: &Table, k: usize) -> bool {
    table.rows.iter().any(|row| !row.cells[k].mark.is_empty())
}

/// How many columns name a row, and the others in blocks that each fit beside those.
fn blocks(table: &Table) -> (usize, Vec<Range<usize>>) {
    let is_name = |heading: &&Heading| !heading.numeric || heading.name == "D";
    let names = table.headings.iter().take_while(is_name).count();
    let widths: Vec<usize> = (0..table.headings.len()).map(|k| width(table, k)).collect();
    let (mut blocks, mut end) = (Vec::<Range<usize>>::new(), names);
    for group in table.headings[names..].chunk_by(|a, b| a.group == b.group && !a.group.is_empty())
    {
        end += group.len();
        let fits = |start| {
            widths[..names]
                .iter()
                .chain(&widths[start..end])
                .sum::<usize>()
                <= MOST_CHARACTERS
        };
        match blocks.last_mut() {
            Some(block) if fits(block.start) => block.end = end,
            _ => blocks.push(end - group.len()..end),
        }
    }
    (names, blocks)
}

fn line(cells: impl Iterator<Item = String>) -> String {
    cells.collect::<Vec<_>>().join(" & ") + " \\\\\n"
}

/// The room that a column's signs take, with this one in it.
fn sign(table: &Table, k: usize, mark: &str) -> String {
    let known = SIGNS.iter().find(|(word, _)| *word == mark);
    let sign = known.map_or_else(|| Markup::Latex.escape(mark), |(_, sign)| sign.to_string());
    if has_marks(table, k) {
        format!("\\makebox[1.2em][r]{{{sign}}}")
    } else {
        String::new()
    }
}

fn cell(table: &Table, row: &Row, k: usize) -> String {
    let cell = &row.cells[k];
    let lines = lines_of(&cell.text);
    if lines.len() > 1 && !table.headings[k].numeric {
        let lines: Vec<String> = lines
            .iter()
            .map(|line| Markup::Latex.escape(line))
            .collect();
        return format!(
            "\\begin{{tabular}}[t]{{@{{}}l@{{}}}}{}\\end{{tabular}}",
            lines.join("\\\\")
        );
    }
    // A number's spread goes on a line of its own.
    let detail = if table.headings[k].numeric {
        ""
    } else {
        &cell.detail
    };
    let bare = Cell {
        detail: detail.into(),
        mark: "",
        ..cell.clone()
    };
    Markup::Latex.cell(&bare) + &sign(table, k, cell.mark)
}

fn spread(table: &Table, row: &Row, k: usize) -> String {
    match table.headings[k].numeric {
        true => Markup::Latex.escape(&row.cells[k].detail) + &sign(table, k, ""),
        false => String::new(),
    }
}

fn opening(table: &Table, columns: &[usize], is_first: bool) -> String {
    let escape = |text: &str| Markup::Latex.escape(text);
    // LaTeX numbers tables itself, so a paper's own number must say whose it is.
    let owner = if table.title.starts_with("Table") {
        "The paper's "
    } else {
        ""
    };
    let caption = match is_first {
        true => escape(&format!("{owner}{}. {}", table.title, table.caption)),
        false => escape(&format!("{owner}{}, continued.", table.title)),
    };
    let is_roomy = columns.iter().map(|&k| width(table, k)).sum::<usize>() <= ROOMY_CHARACTERS;
    let (size, gap) = if is_roomy {
        ("footnotesize", 4)
    } else {
        ("scriptsize", 2)
    };
    let headings: Vec<&Heading> = columns.iter().map(|&k| &table.headings[k]).collect();
    let align = |heading: &&Heading| if heading.numeric { 'r' } else { 'l' };
    let alignment: String = headings.iter().map(align).collect();
    let mut out = format!(
        "\\begin{{table}}[!htbp]\n\\centering\\{size}\\setlength{{\\tabcolsep}}{{{gap}pt}}\n\\caption{{{caption}}}\\smallskip\n\\begin{{tabular}}{{{alignment}}}\n\\toprule\n"
    );
    if headings.iter().any(|heading| !heading.group.is_empty()) {
        let span = |group: &[&Heading]| {
            format!(
                "\\multicolumn{{{}}}{{c}}{{{}}}",
                group.len(),
                escape(&group[0].group)
            )
        };
        out += &line(headings.chunk_by(|a, b| a.group == b.group).map(span));
    }
    let name = |heading: &&Heading| match escape(&heading.name) {
        name if name.contains(", ") => {
            format!("\\shortstack[r]{{{}}}", name.replace(", ", ",\\\\"))
        }
        name => name,
    };
    out + &line(headings.iter().map(name))
}

fn closing(table: &Table, has_notes: bool) -> String {
    let is_used = |word| {
        table
            .rows
            .iter()
            .flat_map(|row| &row.cells)
            .any(|cell| cell.mark == word)
    };
    let key = SIGNS.into_iter().filter(|&(word, _)| is_used(word));
    let notes = table.notes.iter().filter(|_| has_notes);
    let notes = key
        .map(|(word, sign)| format!("{sign}~{word}."))
        .chain(notes.map(|note| Markup::Latex.escape(note)));
    let notes = notes.collect::<Vec<_>>().join(" ");
    format!(
        "\\bottomrule\n\\end{{tabular}}\n\\par\\smallskip\\raggedright {notes}\n\\end{{table}}\n"
    )
}
