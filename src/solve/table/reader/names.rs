//! Turns headings into names that a formula can use: `Flow rate (L/min)` is `Flow_rate`.

use super::layout::Layout;
use crate::error::excerpt;
use crate::formula::{is_name_part, is_name_start, plain};
use crate::solve::table::Column;

pub fn columns(layout: &Layout, notes: &mut Vec<String>) -> Vec<Column> {
    let numeric: Vec<usize> = (0..layout.width()).filter(|&k| layout.numeric[k]).collect();
    let is_bare_pair = numeric.len() == 2 && layout.headings.iter().all(String::is_empty);
    let mut columns: Vec<Column> = Vec::new();
    for (k, heading) in layout.headings.iter().enumerate() {
        let heading = excerpt(&heading.replace('\n', " "));
        let mut name = match numeric.iter().position(|&other| other == k) {
            Some(place) if is_bare_pair => ["x", "y"][place].into(),
            _ => name(&heading).unwrap_or(format!("col{}", k + 1)),
        };
        let plain = name.clone();
        while columns.iter().any(|column| column.name == name) {
            name = format!("{name}_{}", k + 1);
        }
        if name != plain && layout.numeric[k] && notes.len() < 10 {
            notes.push(format!(
                "Two columns would be named {plain}, so column {} is {name}.",
                k + 1
            ));
        }
        columns.push(Column {
            name,
            heading,
            ..Column::default()
        });
    }
    columns
}

fn name(heading: &str) -> Option<String> {
    let heading: String = heading.chars().map(plain).collect();
    // A concentration is written [S].
    let before_unit = heading
        .trim_start_matches(['(', '['])
        .split(['(', '[', '{', '/', ','])
        .next()
        .unwrap_or_default();
    let words: Vec<&str> = before_unit
        .split(|c| !is_name_part(c))
        .filter(|word| !word.is_empty())
        .collect();
    let name = words.join("_");
    let is_reserved = ["pi", "and", "or", "not", "for"].contains(&name.to_lowercase().as_str());
    let prefix = if name.starts_with(is_name_start) && !is_reserved {
        ""
    } else {
        "_"
    };
    (!name.is_empty()).then(|| format!("{prefix}{name}"))
}
