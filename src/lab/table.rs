//! A table as people read it. The page lays it out, and `export::tables` writes it as text.

use serde::Serialize;

#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Table {
    pub title: String,
    /// Whether the title begins with the table's number in a paper.
    #[serde(skip)]
    pub has_paper_number: bool,
    /// What the numbers are, and how many runs they come from.
    pub caption: String,
    pub notes: Vec<String>,
    pub headings: Vec<Heading>,
    pub rows: Vec<TableRow>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Heading {
    /// Neighbours with the same group stand under it. It may be empty.
    pub group: String,
    pub name: String,
    pub numeric: bool,
    /// Whether its column helps to name each row, and so is repeated where a table is split.
    #[serde(skip)]
    pub names_rows: bool,
}

impl Heading {
    pub fn text(name: &str) -> Self {
        Self {
            numeric: false,
            names_rows: true,
            ..Self::number("", name)
        }
    }

    pub fn dimension() -> Self {
        Self {
            names_rows: true,
            ..Self::number("", "D")
        }
    }

    pub fn number(group: &str, name: &str) -> Self {
        Self {
            group: group.into(),
            name: name.into(),
            numeric: true,
            names_rows: false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum RowKind {
    Main,
    /// It adds to the main row above it.
    Minor,
    Total,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TableRow {
    pub kind: RowKind,
    pub cells: Vec<Cell>,
}

/// A test's sign, or the verdict on a published number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Mark {
    #[default]
    #[serde(rename = "")]
    None,
    #[serde(rename = "+")]
    Win,
    #[serde(rename = "=")]
    Tie,
    #[serde(rename = "−")]
    Loss,
    Agrees,
    Better,
    Worse,
    #[serde(rename = "not comparable")]
    NotComparable,
    Misprint,
}

impl From<Mark> for &str {
    fn from(mark: Mark) -> Self {
        match mark {
            Mark::None => "",
            Mark::Win => "+",
            Mark::Tie => "=",
            Mark::Loss => "−",
            Mark::Agrees => key!("agrees"),
            Mark::Better => key!("better"),
            Mark::Worse => key!("worse"),
            Mark::NotComparable => key!("not comparable"),
            Mark::Misprint => key!("misprint"),
        }
    }
}

#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Cell {
    pub text: String,
    /// Follows the text, more quietly: a spread, or a problem's title.
    pub detail: String,
    pub mark: Mark,
    /// How a verdict came about.
    #[serde(skip_serializing_if = "String::is_empty")]
    #[cfg_attr(test, ts(as = "Option<String>", optional))]
    pub why: String,
    pub bold: bool,
    /// The column and the case whose runs this sums up.
    pub source: Option<[usize; 2]>,
}

impl Cell {
    pub fn new(text: impl ToString) -> Self {
        Self {
            text: text.to_string(),
            ..Self::default()
        }
    }

    /// Mean ranks, with the best in bold.
    pub fn ranks(ranks: &[Option<f64>]) -> Vec<Self> {
        let lowest = ranks.iter().flatten().copied().reduce(f64::min);
        let cell = |&rank: &Option<f64>| Self {
            bold: rank.is_some() && rank == lowest,
            ..Self::new(rank.map_or("–".into(), |rank| format!("{rank:.2}")))
        };
        ranks.iter().map(cell).collect()
    }

    /// A number to so many digits, or a dash if there is none yet.
    pub fn number(value: Option<f64>, digits: usize) -> Self {
        Self::new(value.map_or("–".into(), |value| significant(value, digits)))
    }
}

impl RowKind {
    pub fn main_if(is_main: bool) -> Self {
        if is_main { Self::Main } else { Self::Minor }
    }
}

impl Table {
    pub fn push(&mut self, kind: RowKind, cells: Vec<Cell>) {
        assert_eq!(cells.len(), self.headings.len());
        self.rows.push(TableRow { kind, cells });
    }
}

/// Those of a problem and its dimension, and then the `rest`.
pub(super) fn headings(rest: impl IntoIterator<Item = Heading>) -> Vec<Heading> {
    [Heading::text(translate!("Problem")), Heading::dimension()]
        .into_iter()
        .chain(rest)
        .collect()
}

/// `value` to so many significant digits, with an exponent only where it saves room.
pub fn significant(value: f64, digits: usize) -> String {
    let scientific = format!("{value:.*e}", digits - 1);
    let exponent = scientific
        .split_once('e')
        .and_then(|(_, exponent)| exponent.parse::<i32>().ok());
    match exponent {
        _ if value == 0.0 => "0".into(),
        _ if value == f64::INFINITY => "∞".into(),
        Some(exponent) if (-2..digits as i32).contains(&exponent) => {
            format!("{value:.*}", (digits as i32 - 1 - exponent) as usize)
        }
        _ => scientific,
    }
}

/// "13/10/2".
pub fn tally([wins, ties, losses]: [usize; 3]) -> String {
    format!("{wins}/{ties}/{losses}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_their_digits() {
        let written = [0.0, 0.0123, 1.0, 99.96, 999.6, 2.5e-12].map(|value| significant(value, 3));
        assert_eq!(
            written,
            ["0", "0.0123", "1.00", "100", "1.00e3", "2.50e-12"]
        );
    }
}
