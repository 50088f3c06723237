//! A [`Table`] for LaTeX. It needs no package but `booktabs`, and fits the page of `article`.

use std::ops::Range;

use crate::lab::table::{Cell, Heading, Mark, RowKind, Table, TableRow};

/// The room that a table has.
#[derive(Clone, Copy)]
pub struct Page {
    /// A table with more lines, or more characters in one, is cut into several.
    pub lines: usize,
    pub characters: usize,
    /// With more characters than this, it is set smaller.
    pub roomy_characters: usize,
}

const ARTICLE: Page = Page {
    lines: 44,
    characters: 90,
    roomy_characters: 78,
};
const LONGEST_NAME: usize = 16;

/// Verdicts become signs, so that the digits beside them stay in line.
const SIGNS: [(Mark, &str); 5] = [
    (Mark::Agrees, "$\\bullet$"),
    (Mark::Better, "$\\bigtriangleup$"),
    (Mark::Worse, "$\\bigtriangledown$"),
    (Mark::NotComparable, "$\\circ$"),
    (Mark::Misprint, "$\\dagger$"),
];

const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi mathit{o} pi rho varsigma sigma tau upsilon varphi chi psi omega";

/// Those that look like Latin letters have no command.
const CAPITALS: &str =
    "A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P Sigma Sigma T Upsilon Phi X Psi Omega";

/// The same text, so written that it compiles.
pub fn escape(text: &str) -> String {
    text.chars().map(escape_char).collect()
}

fn escape_char(c: char) -> String {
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
        'µ' => "$\\mu$",
        '±' => "$\\pm$",
        '−' => "$-$",
        '×' => "$\\times$",
        '∞' => "$\\infty$",
        '–' => "--",
        '—' => "---",
        '‘' => "`",
        '’' => "'",
        '…' => "\\dots{}",
        '≤' => "$\\le$",
        '≥' => "$\\ge$",
        '°' => "$^\\circ$",
        '²' => "$^2$",
        '³' => "$^3$",
        'Α'..='Ω' => {
            let name = CAPITALS
                .split(' ')
                .nth(c as usize - 'Α' as usize)
                .unwrap_or_default();
            return if name.len() > 1 {
                format!("$\\{name}$")
            } else {
                name.into()
            };
        }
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

/// What depends on all of a column's rows, so that it is worked out once.
struct ColumnLayout<'a> {
    index: usize,
    heading: &'a Heading,
    has_marks: bool,
    /// In characters, with the gap after it.
    width: usize,
}

impl<'a> ColumnLayout<'a> {
    fn of(table: &'a Table, index: usize) -> Self {
        let heading = &table.headings[index];
        let cells = || table.rows.iter().map(|row| &row.cells[index]);
        let has_marks = cells().any(|cell| cell.mark != Mark::None);
        let length = |text: &str| text.chars().count();
        let width = |cell: &Cell| {
            if heading.numeric {
                length(&cell.text).max(length(&cell.detail)) + usize::from(has_marks)
            } else {
                let longest = lines_of(&cell.text).into_iter().map(length).max();
                longest.unwrap_or(0) + length(&cell.detail)
            }
        };
        // A heading breaks at its commas.
        let lines = heading.name.split(", ").map(length);
        Self {
            index,
            heading,
            has_marks,
            width: 2 + lines.chain(cells().map(width)).max().unwrap_or(0),
        }
    }
}

pub fn table(table: &Table) -> String {
    // LaTeX numbers tables itself, so a paper's own number must say whose it is.
    let owner = if table.has_paper_number {
        "The paper's "
    } else {
        ""
    };
    let key = key(table);
    let float = |(place, (size, tabular)): (usize, (String, String))| {
        let caption = match place {
            0 => escape(&format!("{owner}{}. {}", table.title, table.caption)),
            _ => escape(&format!("{owner}{}, continued.", table.title)),
        };
        let notes = table
            .notes
            .iter()
            .filter(|_| place == 0)
            .map(|note| escape(note));
        let notes = Vec::from_iter(key.iter().cloned().chain(notes)).join(" ");
        format!(
            "\\begin{{table}}[!htbp]\n\\centering{size}\n\\caption{{{caption}}}\\smallskip\n{tabular}\\par\\smallskip\\raggedright {notes}\n\\end{{table}}\n"
        )
    };
    tabulars(table, ARTICLE)
        .into_iter()
        .enumerate()
        .map(float)
        .collect()
}

/// The table in as many parts as the page needs: for each, what sets its size, and its `tabular`.
pub fn tabulars(table: &Table, page: Page) -> Vec<(String, String)> {
    let all = (0..table.headings.len()).map(|index| ColumnLayout::of(table, index));
    let all: Vec<ColumnLayout> = all.collect();
    let (names, blocks) = blocks(&all, page);
    let has_spreads = |row: &TableRow| {
        row.cells[names..]
            .iter()
            .any(|cell| !cell.detail.is_empty())
    };
    let height = |row: &TableRow| {
        let of_names = row.cells[..names]
            .iter()
            .map(|cell| lines_of(&cell.text).len());
        of_names.max().unwrap_or(1) + usize::from(has_spreads(row))
    };
    let lines: usize = table.rows.iter().map(height).sum();
    let step = table.rows.len().div_ceil(lines.div_ceil(page.lines).max(1));
    let mut parts = Vec::new();
    for block in blocks {
        let columns: Vec<&ColumnLayout> = all[..names].iter().chain(&all[block]).collect();
        let size = match columns.iter().map(|column| column.width).sum::<usize>() {
            width if width <= page.roomy_characters => {
                "\\footnotesize\\setlength{\\tabcolsep}{4pt}"
            }
            _ => "\\scriptsize\\setlength{\\tabcolsep}{2pt}",
        };
        let mut rest = &table.rows[..];
        while !rest.is_empty() {
            // A minor row stays with its main one.
            let starts = |&k: &usize| rest[k].kind != RowKind::Minor;
            let rows;
            (rows, rest) = rest.split_at((step..rest.len()).find(starts).unwrap_or(rest.len()));
            let mut out = opening(&columns);
            for block in
                rows.chunk_by(|a, b| (a.kind == RowKind::Total) == (b.kind == RowKind::Total))
            {
                out += "\\midrule\n";
                for row in block {
                    out += &line(columns.iter().map(|column| cell(row, column)));
                    if has_spreads(row) {
                        out += &line(columns.iter().map(|column| spread(row, column)));
                    }
                }
            }
            parts.push((size.into(), out + "\\bottomrule\n\\end{tabular}\n"));
        }
    }
    parts
}

/// A long name breaks after its commas, so that it leaves room for the numbers.
fn lines_of(name: &str) -> Vec<&str> {
    match name.chars().count() {
        ..=LONGEST_NAME => vec![name],
        _ => name.split_inclusive(", ").map(str::trim_end).collect(),
    }
}

/// How many columns name a row, and the others in blocks that each fit beside those.
fn blocks(columns: &[ColumnLayout], page: Page) -> (usize, Vec<Range<usize>>) {
    let is_name = |column: &&ColumnLayout| column.heading.names_rows;
    let names = columns.iter().take_while(is_name).count();
    let is_grouped = |a: &ColumnLayout, b: &ColumnLayout| {
        a.heading.group == b.heading.group && !a.heading.group.is_empty()
    };
    let (mut blocks, mut end) = (Vec::<Range<usize>>::new(), names);
    for group in columns[names..].chunk_by(is_grouped) {
        end += group.len();
        let fits = |start| {
            let beside = columns[..names].iter().chain(&columns[start..end]);
            beside.map(|column| column.width).sum::<usize>() <= page.characters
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
fn sign(column: &ColumnLayout, mark: Mark) -> String {
    let known = SIGNS.iter().find(|(known, _)| *known == mark);
    let sign = known.map_or_else(|| escape(mark.into()), |(_, sign)| sign.to_string());
    if column.has_marks {
        format!("\\makebox[1.2em][r]{{{sign}}}")
    } else {
        String::new()
    }
}

fn cell(row: &TableRow, column: &ColumnLayout) -> String {
    let cell = &row.cells[column.index];
    let lines = lines_of(&cell.text);
    if lines.len() > 1 && !column.heading.numeric {
        let lines: Vec<String> = lines.iter().map(|line| escape(line)).collect();
        return format!(
            "\\begin{{tabular}}[t]{{@{{}}l@{{}}}}{}\\end{{tabular}}",
            lines.join("\\\\")
        );
    }
    // A number's spread goes on a line of its own.
    let detail = if column.heading.numeric {
        ""
    } else {
        &cell.detail
    };
    let text = match cell.bold {
        true => format!("\\textbf{{{}}}", escape(&cell.text)),
        false => escape(&cell.text),
    };
    let is_indented = row.kind == RowKind::Minor && column.index == 0 && !text.is_empty();
    let indent = if is_indented { "\\quad " } else { "" };
    format!("{indent}{text} {}", escape(detail))
        .trim()
        .to_owned()
        + &sign(column, cell.mark)
}

fn spread(row: &TableRow, column: &ColumnLayout) -> String {
    match column.heading.numeric {
        true => escape(&row.cells[column.index].detail) + &sign(column, Mark::None),
        false => String::new(),
    }
}

fn opening(columns: &[&ColumnLayout]) -> String {
    let headings: Vec<&Heading> = columns.iter().map(|column| column.heading).collect();
    let align = |heading: &&Heading| if heading.numeric { 'r' } else { 'l' };
    let alignment: String = headings.iter().map(align).collect();
    let mut out = format!("\\begin{{tabular}}{{{alignment}}}\n\\toprule\n");
    if headings.iter().any(|heading| !heading.group.is_empty()) {
        let span = |group: &[&Heading]| {
            format!(
                "\\multicolumn{{{}}}{{c}}{{{}}}",
                group.len(),
                escape(&group[0].group)
            )
        };
        out += &line(headings.chunk_by(|a, b| a.group == b.group).map(span));
        let mut last = 0;
        for group in headings.chunk_by(|a, b| a.group == b.group) {
            last += group.len();
            if !group[0].group.is_empty() {
                out += &format!("\\cmidrule(lr){{{}-{last}}}\n", last + 1 - group.len());
            }
        }
    }
    let name = |heading: &&Heading| match escape(&heading.name) {
        name if name.contains(", ") => {
            format!("\\shortstack[r]{{{}}}", name.replace(", ", ",\\\\"))
        }
        name => name,
    };
    out + &line(headings.iter().map(name))
}

/// What each sign that the table uses means.
fn key(table: &Table) -> Vec<String> {
    let cells = || table.rows.iter().flat_map(|row| &row.cells);
    let is_used = |&(mark, _): &(Mark, &str)| cells().any(|cell| cell.mark == mark);
    let used = SIGNS.into_iter().filter(is_used);
    used.map(|(mark, sign)| format!("{sign}~{}.", <&str>::from(mark)))
        .collect()
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use super::*;

    /// Measuring a name allocates, so allocations count the passes over the rows.
    #[test]
    fn the_work_grows_as_the_rows_do() {
        let allocations = |rows: usize| {
            let mut sample = Table {
                headings: vec![Heading::text("Problem"), Heading::number("", "mean")],
                ..Table::default()
            };
            for _ in 0..rows {
                sample.push(RowKind::Main, vec![Cell::new("sphere"), Cell::new(1.5)]);
            }
            allocation_counter::measure(|| drop(table(&sample))).count_total
        };
        assert!(allocations(4400) < 11 * allocations(440));
    }
}
