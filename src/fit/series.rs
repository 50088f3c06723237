//! The points that lie along one curve.

use std::collections::BTreeMap;

use super::data::Data;
use super::design::Design;
use super::observations::Observations;
use crate::text::number;

/// With several predictors, a curve is drawn for each setting of the others, if there are no more.
const MOST_SETTINGS: usize = 12;

pub struct Series {
    /// Empty if it is the only one.
    pub name: String,
    pub group: usize,
    pub output: usize,
    /// The predictor along which it runs. `None` if there is no one curve.
    pub across: Option<usize>,
    /// Among its group's used points, and among the excluded ones.
    pub rows: Vec<usize>,
    pub excluded: Vec<usize>,
}

impl Series {
    /// Points at some `places` along the curve. Their uncertainties are interpolated between those of
    /// its own points, and level beyond them.
    pub fn at(&self, design: &Design, places: &[f64]) -> Observations {
        let data = &design.grouped.groups[self.group].used.data;
        let column = |(k, own): (usize, &Vec<f64>)| match self.across == Some(k) {
            true => places.to_vec(),
            false => vec![own[self.rows[0]]; places.len()],
        };
        let rows = &self.rows[..if design.is_weighted {
            self.rows.len()
        } else {
            1
        }];
        let place = |row: usize| self.across.map_or(0.0, |k| data.predictors[k][row]);
        let mut known = Vec::from_iter(
            rows.iter()
                .map(|&row| [place(row), data.weights[row].recip()]),
        );
        known.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let mean = |same: &[[f64; 2]]| {
            [
                same[0][0],
                same.iter().map(|point| point[1]).sum::<f64>() / same.len() as f64,
            ]
        };
        let known = Vec::from_iter(known.chunk_by(|a, b| a[0] == b[0]).map(mean));
        let weight = |&x: &f64| {
            let next = known.partition_point(|point| point[0] < x);
            let ([x0, s0], [x1, s1]) = (
                known[next.saturating_sub(1)],
                known[next.min(known.len() - 1)],
            );
            (if x1 > x0 {
                s0 + (s1 - s0) * (x - x0) / (x1 - x0)
            } else {
                s0
            })
            .recip()
        };
        Observations {
            data: Data {
                predictors: data.predictors.iter().enumerate().map(column).collect(),
                observed: Vec::new(),
                weights: places.iter().map(weight).collect(),
            },
            outputs: vec![self.output; places.len()],
            ..Observations::default()
        }
    }
}

impl Design {
    /// The predictor that runs across for an output, and the others.
    fn axes(&self, output: usize) -> (Option<usize>, Vec<usize>) {
        let mut own = self.system.predictors_of(output);
        let distinct = |&k: &usize| {
            let mut values = Vec::from_iter(
                self.used()
                    .flat_map(|points| &points.data.predictors[k])
                    .map(|x| x.to_bits()),
            );
            values.sort_unstable();
            values.dedup();
            values.len()
        };
        let across = self.system.across.or_else(|| match own[..] {
            [only] => Some(only),
            _ => own.iter().copied().rev().max_by_key(distinct),
        });
        own.retain(|&k| Some(k) != across);
        (across, own)
    }

    pub fn series(&self) -> Vec<Series> {
        let outputs = self
            .system
            .responses
            .iter()
            .map(|response| response.output + 1)
            .max();
        let axes = Vec::from_iter((0..outputs.unwrap_or(0)).map(|output| self.axes(output)));
        let curves = self
            .split(&axes)
            .filter(|all| all.iter().all(|series| series.across.is_some()));
        let mut all = curves
            .or_else(|| self.split(&vec![(None, Vec::new()); axes.len()]))
            .unwrap_or_default();
        if let [only] = &mut all[..] {
            only.name.clear();
        }
        all
    }

    /// `None` if the other predictors have too many settings.
    fn split(&self, axes: &[(Option<usize>, Vec<usize>)]) -> Option<Vec<Series>> {
        let (mut all, responses) = (Vec::new(), &self.system.responses);
        let has_outputs = responses
            .iter()
            .any(|response| response.output != responses[0].output);
        for (k, group) in self.grouped.groups.iter().enumerate() {
            let mut own = BTreeMap::<_, [Vec<usize>; 2]>::new();
            for (side, points) in [&group.used, &group.excluded].into_iter().enumerate() {
                for (row, &output) in points.outputs.iter().enumerate() {
                    let setting = axes[output]
                        .1
                        .iter()
                        .map(|&k| (points.data.predictors[k][row] + 0.0).to_bits());
                    own.entry((output, Vec::from_iter(setting))).or_default()[side].push(row);
                }
            }
            let count = own.keys().filter(|key| !key.1.is_empty()).count();
            let is_scattered = count > MOST_SETTINGS * axes.len()
                || 4 * count > group.used.len() + group.excluded.len();
            if is_scattered && self.system.across.is_none() {
                return None;
            }
            for ((output, setting), [rows, excluded]) in own {
                let sides = Vec::from_iter(
                    responses
                        .iter()
                        .filter(|response| response.output == output),
                );
                let is_in_name = self
                    .grouped
                    .factors
                    .iter()
                    .zip(&group.levels)
                    .any(|(factor, level)| factor.column.is_none() && level.is_some());
                let mut parts = Vec::from_iter(
                    (has_outputs && !is_in_name)
                        .then(|| self.titles[sides[0].columns[0].1][0].clone()),
                );
                parts.extend((!group.name.is_empty()).then(|| group.name.clone()));
                for (&k, bits) in axes[output].1.iter().zip(setting) {
                    parts.push(format!(
                        "{} = {}",
                        self.system.predictors[k].0,
                        number(f64::from_bits(bits))
                    ));
                }
                let (name, across) = (parts.join(", "), axes[output].0);
                all.push(Series {
                    name,
                    group: k,
                    output,
                    across,
                    rows,
                    excluded,
                });
            }
        }
        Some(all)
    }
}
