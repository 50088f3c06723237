//! A fit's table as CSV and as LaTeX.

use serde::Deserialize;

use crate::formula::MathMl;
use crate::lab::export::csv::text;
use crate::lab::export::latex::escape;
use crate::math::distributions::LEAST_P;
use crate::statement::Named;
use crate::text::{number, ranges};

/// A longer table is cut into several, since it could not break across pages.
const MOST_LINES: usize = 36;

/// What the tables show of a report's JSON, which is how the page keeps a result.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct FitTable {
    parameters: Named<Estimate>,
    derived: Named<Estimate>,
    differences: Named<Test>,
    comparisons: Vec<Comparison>,
    excluded: Vec<Excluded>,
    skipped: Vec<u32>,
    warnings: Vec<String>,
    scale: Option<f64>,
    columns: Vec<String>,
    rss: f64,
    rows: usize,
    dof: usize,
    residual_sd: Option<f64>,
    aicc: Option<f64>,
    weighted: bool,
    absolute_sigma: bool,
    loss: String,
}

#[derive(Deserialize)]
struct Estimate {
    value: Option<f64>,
    stderr: Option<f64>,
    interval: Option<[Option<f64>; 2]>,
    reason: Option<String>,
}

#[derive(Deserialize)]
struct Test {
    statistic: Option<f64>,
    df: f64,
    dof: Option<f64>,
    p: Option<f64>,
}

#[derive(Deserialize)]
struct Comparison {
    model: String,
    aicc: Option<f64>,
    test: Option<Test>,
}

#[derive(Deserialize)]
struct Excluded {
    row: u32,
    group: String,
    values: Named<Option<f64>>,
}

impl Excluded {
    /// Such as "WT: S = 2, v = 9.1".
    fn describe(&self) -> String {
        let values = self.values.0.iter();
        let values =
            values.filter_map(|(name, value)| Some(format!("{name} = {}", number((*value)?))));
        let values = values.collect::<Vec<_>>().join(", ");
        match self.group.is_empty() {
            true => values,
            false => format!("{}: {values}", self.group),
        }
    }
}

impl Test {
    /// Its statistic's name, written with these symbols for F and χ².
    fn name(&self, [f, chi_squared]: [&str; 2]) -> String {
        match self.dof {
            Some(dof) => format!("{f}({}, {dof})", self.df),
            None => format!("{chi_squared}({})", self.df),
        }
    }

    fn latex(&self) -> String {
        let statistic = self
            .statistic
            .map_or("\\infty".into(), |value| significant(value, 3));
        let p = match self.p.unwrap_or(0.0) {
            ..LEAST_P => format!("< {}", significant(LEAST_P, 1)),
            p => format!("= {}", significant(p, 2)),
        };
        format!("${} = {statistic}$, $p {p}$", self.name(["F", "\\chi^2"]))
    }
}

fn one_line(formula: &str) -> String {
    crate::formula::one_line(formula).unwrap_or_else(|_| formula.into())
}

/// The power of ten of a number's first digit, once it is rounded to so many.
fn decade(value: f64, digits: usize) -> i32 {
    let written = format!("{value:.*e}", digits - 1);
    let exponent = written
        .split_once('e')
        .and_then(|parts| parts.1.parse().ok());
    exponent.unwrap_or(0)
}

/// For LaTeX's mathematics.
fn significant(value: f64, digits: usize) -> String {
    let power = decade(value, digits);
    if (-4..5).contains(&power) {
        let decimals = (digits as i32 - 1 - power).max(0) as usize;
        return format!("{value:.decimals$}");
    }
    format!("{value:.*e}}}", digits - 1).replace('e', " \\times 10^{")
}

fn latex_name(name: &str) -> String {
    let grouped = name.strip_suffix(']').and_then(|rest| rest.split_once('['));
    let (stem, group) = grouped.map_or((name, String::new()), |(stem, group)| {
        (stem, format!(" {{[}}{}]", escape(group)))
    });
    let typeset = MathMl::name(stem);
    let (letter, lowered) = match &typeset.children[..] {
        [letter, lowered] if letter.children.is_empty() => (
            &*letter.text,
            format!("\\textsubscript{{{}}}", escape(&lowered.text)),
        ),
        [] => (&*typeset.text, String::new()),
        _ => (stem, String::new()),
    };
    format!("\\textit{{{}}}{lowered}{group}", escape(letter))
}

impl Estimate {
    /// Its numbers end at the second digit of the standard error.
    fn latex(&self, name: &str) -> String {
        let last = self
            .stderr
            .filter(|error| *error > 0.0)
            .map(|error| decade(error, 2) - 1);
        // With an open interval and no error, a value is only where the search came to rest.
        let is_open = self.interval.is_some_and(|ends| ends.contains(&None));
        let rounded = |value: f64, least: i32| {
            let digits = last.map_or(if is_open { 3 } else { 6 }, |last| {
                decade(value, 15) - last + 1
            });
            significant(value, digits.clamp(least, 15) as usize)
        };
        let value = self
            .value
            .map_or("--".into(), |value| format!("${}$", rounded(value, 2)));
        let error = match (self.stderr, &self.reason) {
            (Some(error), _) => format!("${}$", significant(error, 2)),
            (_, reason) => reason.as_deref().map_or("--".into(), escape),
        };
        let interval = self.interval.map_or(String::new(), |[low, high]| {
            let low = low.map_or("(-\\infty".into(), |end| format!("[{}", rounded(end, 2)));
            let high = high.map_or("\\infty)".into(), |end| format!("{}]", rounded(end, 2)));
            format!("${low},\\ {high}$")
        });
        format!(
            "{} & {value} & {error} & {interval} \\\\\n",
            latex_name(name)
        )
    }
}

impl FitTable {
    /// Every number in full. The `command` makes the fit of the `formula` again.
    pub fn csv(&self, formula: &str, command: &str) -> String {
        let field = |value: Option<f64>| value.map_or(String::new(), number);
        let quoted = |words: &str| match words {
            "" => String::new(),
            _ => format!("\"{}\"", text(words).replace('"', "\"\"")),
        };
        let row = |name: &str, value: Option<f64>, note: &str| {
            let [name, note] = [name, note].map(quoted);
            vec![
                name,
                field(value),
                String::new(),
                note,
                String::new(),
                String::new(),
            ]
        };
        let mut rows = vec![
            ["name", "value", "stderr", "note", "low 95%", "high 95%"]
                .map(quoted)
                .to_vec(),
        ];
        for (estimates, kind) in [(&self.parameters, ""), (&self.derived, "derived")] {
            for (name, estimate) in &estimates.0 {
                let mut row = row(
                    name,
                    estimate.value,
                    estimate.reason.as_deref().unwrap_or(kind),
                );
                row[2] = field(estimate.stderr);
                if let Some([low, high]) = estimate.interval {
                    row[4] = low.map_or(quoted("open"), number);
                    row[5] = high.map_or(quoted("open"), number);
                }
                rows.push(row);
            }
        }
        let weighted = if self.weighted { "weighted" } else { "" };
        rows.push(row("sum of squares", Some(self.rss), weighted));
        rows.push(row("residual SD", self.residual_sd, ""));
        rows.extend(
            self.scale
                .map(|scale| row("scale of the loss", Some(scale), "")),
        );
        rows.push(row("rows used", Some(self.rows as f64), ""));
        rows.extend(self.columns.iter().map(|name| row(name, None, "column")));
        rows.extend(self.aicc.map(|aicc| row("AICc", Some(aicc), "")));
        let tested = |test: &Test, note: &str| {
            let name = test.name(["F", "chi-squared"]);
            [row(&name, test.statistic, note), row("p", test.p, note)]
        };
        for (name, test) in &self.differences.0 {
            rows.extend(tested(test, &format!("one {name} for all groups")));
        }
        for Comparison { model, aicc, test } in self.comparisons.iter().skip(1) {
            let note = format!("compared with {}", one_line(model));
            rows.push(row("AICc", *aicc, &note));
            rows.extend(test.iter().flat_map(|test| tested(test, &note)));
        }
        let excluded = self.excluded.iter();
        rows.extend(
            excluded.map(|point| row("excluded row", Some(point.row.into()), &point.describe())),
        );
        let skipped = self.skipped.iter();
        rows.extend(skipped.map(|&line| row("excluded row", Some(line.into()), "a bad cell")));
        rows.extend(self.warnings.iter().map(|text| row("warning", None, text)));
        rows.push(row("model", None, &one_line(formula)));
        rows.push(row("method", None, &self.method()));
        rows.push(row("command", None, command.trim()));
        // Without the mark, Excel takes UTF-8 for its own code page.
        let lines = rows.iter().map(|row| row.join(",") + "\n");
        format!("\u{feff}{}", lines.collect::<String>())
    }

    fn method(&self) -> String {
        let loss = match self.loss.as_str() {
            "" | "squares" => "Least squares".into(),
            robust => format!("Robust fit with the {robust} loss"),
        };
        let weights = match (self.weighted, self.absolute_sigma) {
            (false, _) => "",
            (_, true) => ", with absolute uncertainties",
            (_, false) => ", with uncertainties as relative weights",
        };
        loss + weights
    }

    fn latex_notes(&self) -> Vec<String> {
        let (rows, dof) = (self.rows, self.dof);
        let mut notes = vec![format!(
            "{}; $n = {rows}$, with {dof} degrees of freedom.",
            escape(&self.method())
        )];
        notes.extend(
            self.residual_sd
                .map(|sd| format!("Residual SD ${}$.", significant(sd, 3))),
        );
        notes.extend(
            self.scale
                .map(|scale| format!("Scale of the loss ${}$.", significant(scale, 3))),
        );
        notes.extend(self.aicc.map(|aicc| format!("AICc ${aicc:.1}$.")));
        for (name, test) in &self.differences.0 {
            notes.push(format!(
                "Against one {} for all groups, {}.",
                latex_name(name),
                test.latex()
            ));
        }
        for Comparison { model, aicc, test } in self.comparisons.iter().skip(1) {
            let aicc = aicc.map(|aicc| format!("AICc ${aicc:.1}$"));
            let parts: Vec<String> = aicc
                .into_iter()
                .chain(test.as_ref().map(Test::latex))
                .collect();
            notes.push(format!(
                "Compared with \\texttt{{{}}}: {}.",
                escape(&one_line(model)),
                parts.join(", ")
            ));
        }
        let point = |point: &Excluded| format!("row {} ({})", point.row, escape(&point.describe()));
        let mut excluded: Vec<String> = self.excluded.iter().map(point).collect();
        if !self.skipped.is_empty() {
            let lines = Vec::from_iter(self.skipped.iter().map(|&line| line as usize));
            let lines = ranges(&lines).replace(',', ", ").replace('-', "--");
            let noun = if self.skipped.len() == 1 {
                "row"
            } else {
                "rows"
            };
            excluded.push(format!("{noun} {lines} (a bad cell)"));
        }
        notes.extend((!excluded.is_empty()).then(|| format!("Excluded: {}.", excluded.join("; "))));
        notes.extend(self.warnings.iter().map(|warning| escape(warning)));
        notes
    }

    /// It needs no package but `booktabs`.
    pub fn latex(&self, formula: &str, command: &str) -> String {
        let command = command.trim().split(['\n', '\r']);
        let mut file = String::from("% Needs \\usepackage{booktabs}. To repeat the fit:\n");
        file.extend(command.map(|line| format!("% {line}\n")));
        let line = |(name, estimate): &(String, Estimate)| estimate.latex(name);
        let mut lines: Vec<String> = self.parameters.0.iter().map(line).collect();
        if let Some(last) = lines.last_mut().filter(|_| !self.derived.0.is_empty()) {
            *last += "\\addlinespace\n";
        }
        lines.extend(self.derived.0.iter().map(line));
        let parts = lines.len().div_ceil(MOST_LINES);
        for (part, lines) in lines
            .chunks(lines.len().div_ceil(parts.max(1)).max(1))
            .enumerate()
        {
            let caption = match parts {
                1 => String::new(),
                _ => format!(" Part {} of {parts}.", part + 1),
            };
            let notes = match part + 1 == parts {
                true => format!(
                    "\\par\\medskip\n\\parbox{{\\linewidth}}{{\\footnotesize\\raggedright\nModel: \\texttt{{{}}}.\n{}}}\n",
                    escape(&one_line(formula)),
                    self.latex_notes().join("\n")
                ),
                false => String::new(),
            };
            file += &format!(
                "\\begin{{table}}[htbp]\n\\centering\n\
                \\caption{{Estimates of the parameters, with profile intervals.{caption}}}\n\\smallskip\\small\n\
                \\begin{{tabular}}{{@{{}}lrrr@{{}}}}\n\\toprule\n\
                Parameter & Estimate & Standard error & 95\\% interval \\\\\n\\midrule\n\
                {}\\bottomrule\n\\end{{tabular}}\n{notes}\\end{{table}}\n",
                lines.concat()
            );
        }
        file
    }
}
