//! The comparison's figures: which are drawn, and their captions.

use super::Paper;
use super::claims::is_telling;
use super::floats::short_name;
use super::typeset::{mention, prose};
use crate::charts::pdf::{STYLES, spell};
use crate::lab::Study;
use crate::lab::analysis::Dimension;
use crate::lab::figures::panels::Panel;
use crate::lab::scoring::Measure;
use crate::text::{all_of, number};

/// So many panels fill a page.
const MOST_PANELS: usize = 12;
/// Of more problems than that, the section shows so many, and the supplement all.
const SAMPLE_PANELS: usize = 6;
/// The diagram of more ranks than this would not fit a page.
const MOST_RANKS: usize = 30;

/// The algorithms that figures can tell apart: all, or the reference and those with the best ranks.
fn drawn(study: &Study, dimension: &Dimension) -> (Study, String) {
    let rank = |k: usize| dimension.friedman.as_ref().and_then(|test| test.ranks[k]);
    let key = |k: usize| match k == study.selection().reference {
        true => 0.0,
        false => rank(k).unwrap_or(f64::MAX),
    };
    let mut columns = Vec::from_iter(0..study.columns.len());
    columns.sort_by(|&a, &b| key(a).total_cmp(&key(b)));
    columns.truncate(STYLES);
    columns.sort_unstable();
    let remark = match study.columns.len() > STYLES {
        true => format!(
            " Only {} and the {} other algorithms with the best mean ranks are shown.",
            mention(&study.columns[study.selection().reference].label),
            STYLES - 1
        ),
        false => String::new(),
    };
    (in_print(study, &columns), remark)
}

/// These columns, with their labels as wide as a figure will set them.
fn in_print(study: &Study, columns: &[usize]) -> Study {
    let mut study = study.select(columns);
    for column in &mut study.columns {
        column.label = spell(&column.label);
    }
    study
}

/// Those that have something to draw.
fn panels(
    study: &Study,
    cases: &[usize],
    draw: fn(&Study, usize, &str) -> Option<Panel>,
) -> Vec<Panel> {
    let panel = |&case: &usize| draw(study, case, &short_name(study, &study.plan.label(case)));
    cases.iter().filter_map(panel).collect()
}

fn is_drawn(label: &str, panels: &[Panel]) -> bool {
    panels
        .iter()
        .flat_map(|panel| &panel.rows)
        .any(|row| row.0 == label)
}

/// Names the `series` that are in none of the `panels`, as imported final errors are in no curve.
fn absent(series: &[&str], panels: &[Panel]) -> String {
    let lacking = series.iter().filter(|label| !is_drawn(label, panels));
    match all_of(lacking.map(|label| mention(label))) {
        none if none.is_empty() => none,
        names => format!(" There are no curves for {names}, whose results lack them."),
    }
}

impl Paper<'_> {
    /// The sentences that mention a dimension's figures, and what places them.
    pub(super) fn figures(&mut self, study: &Study, dimension: &Dimension) -> (String, String) {
        let (dim, (shown, remark)) = (dimension.dim, drawn(study, dimension));
        let series = Vec::from_iter(shown.columns.iter().map(|column| column.label.as_str()));
        let cases = Vec::from_iter(study.plan.cases_in(dim));
        let (mut mentions, mut figures) = (String::new(), String::new());
        let mut add = |paper: &mut Self,
                       name: &str,
                       what: &str,
                       panels: Vec<Panel>,
                       series: &[&str],
                       caption: String| {
            if !panels.is_empty() {
                let name = format!("{name}-D{dim}");
                mentions += &format!(" Figure~\\ref{{fig:{name}}} shows {what}.");
                figures += &paper.figure(&name, panels, series, &caption);
            }
        };

        let convergence = format!(
            "Convergence at $D={dim}$: the median over the runs of the best result so far.{remark}"
        );
        let is_sampled = cases.len() > MOST_PANELS;
        let spread = (0..SAMPLE_PANELS).map(|k| cases[k * (cases.len() - 1) / (SAMPLE_PANELS - 1)]);
        let (sample, choice) = match is_sampled {
            true => (
                spread.collect(),
                " The problems are evenly spaced through the list, and the supplement has them all.",
            ),
            false => (cases.clone(), ""),
        };
        let curves = panels(&shown, &sample, Panel::convergence);
        let convergence = convergence + &absent(&series, &curves);
        let keys = Vec::from_iter(series.iter().map(|&label| match is_drawn(label, &curves) {
            true => label.into(),
            false => format!("{label} (no curves)"),
        }));
        let keys = Vec::from_iter(keys.iter().map(String::as_str));
        add(
            self,
            "convergence",
            "the convergence",
            curves,
            &keys,
            format!("{convergence}{choice}"),
        );

        let has_lengths = cases.iter().any(|&case| study.has_run_lengths(case));
        let floor = match cases
            .iter()
            .all(|&case| study.samples(case).scoring.measure == Measure::Error)
        {
            true => "",
            false => " Where no minimum is known, they lie above the lowest value found.",
        };
        let caption = match has_lengths {
            true => format!(
                "The distribution of run lengths on BBOB at $D={dim}$, over COCO's targets. Thin lines are its best entries{}.{remark}",
                self.references.cite("coco")
            ),
            false => format!(
                "The share of 51 target errors, from 100 down to $10^{{-8}}$, that the runs reach at $D={dim}$.{floor}{remark}"
            ),
        };
        let targets = Panel::targets(&shown, dim, "").filter(|_| has_lengths || cases.len() > 1);
        let targets = Vec::from_iter(targets);
        let caption = caption + &absent(&series, &targets);
        add(
            self,
            "targets",
            "how many targets are reached",
            targets,
            &[],
            caption,
        );

        // The diagram is a test after Friedman's, so it stands only where that finds a difference.
        let alpha = study.options().alpha;
        let test = dimension
            .friedman
            .as_ref()
            .filter(|test| is_telling(test) && test.p < alpha);
        let ranks = test
            .filter(|test| test.ranks.len() <= MOST_RANKS)
            .and_then(|_| {
                Panel::ranks(
                    &in_print(study, &Vec::from_iter(0..study.columns.len())),
                    dim,
                    "",
                )
            });
        let caption = format!(
            "Mean ranks at $D={dim}$; 1 is best. A bar joins algorithms that Nemenyi's test cannot tell apart at the level {}.",
            prose(&number(alpha))
        );
        add(
            self,
            "ranks",
            "the mean ranks",
            Vec::from_iter(ranks),
            &[],
            caption,
        );

        let boxes = format!(
            "Final results of the feasible runs at $D={dim}$. A box shows the quartiles and the median, its whiskers the extremes, and the marker below it the algorithm.{remark}"
        );
        for (page, cases) in cases.chunks(MOST_PANELS).enumerate() {
            let curves = panels(
                &shown,
                if is_sampled { cases } else { &[] },
                Panel::convergence,
            );
            let both = [
                ("convergence", curves, &convergence),
                ("boxes", panels(&shown, cases, Panel::boxes), &boxes),
            ];
            for (name, panels, caption) in both.into_iter().filter(|one| !one.1.is_empty()) {
                let placed = self.figure(
                    &format!("{name}-D{dim}-{}", page + 1),
                    panels,
                    &series,
                    caption,
                );
                self.supplement += &placed;
            }
        }
        (mentions, figures)
    }
}
