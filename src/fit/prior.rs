//! Where to look for a parameter: across signs and magnitudes, and most closely at the scales that
//! the data suggest.

use super::data::{self, Data};
use super::structure::Subexpression;
use crate::formula::{Graph, Node, Operation, Program};
use crate::math::scalar::{exp, ln};

/// With no range, magnitudes from 1/WIDEST to WIDEST are searched, and more if the data call for it.
const WIDEST: f64 = 1e12;

/// Likely values in rising order. A search moves evenly through the list, so it spends its
/// effort where they are dense.
#[derive(Clone, Debug, Default)]
pub struct Prior(Vec<f64>);

impl Prior {
    pub fn new(
        graph: &Graph,
        products: &[Subexpression],
        input: Node,
        limits: &[[f64; 2]],
        data: &Data,
    ) -> Self {
        let mut prior = Self::default();
        prior.add_magnitudes(1.0 / WIDEST, WIDEST, 48);
        prior.add_magnitudes(0.01, 100.0, 96);
        prior.add_even(-5.0, 5.0, 32);
        for column in &data.predictors {
            for operation in [Operation::Add, Operation::Mul, Operation::Div] {
                prior.add_partner(operation, column, 48 / data.predictors.len().min(8));
            }
        }
        prior.add_partner(Operation::Div, &data.observed, 24);
        let (partners, zeros) = (graph.partners(input, limits.len()), vec![0.0; limits.len()]);
        for &(operation, node) in partners.iter().take(4) {
            let program = Program::new(graph, &[node]);
            let values = data::column(&program, (&zeros, &data.predictors), data.rows());
            prior.add_partner(operation, &values, 512 / partners.len().min(4));
        }
        for product in products.iter().filter(|part| part.input == input).take(4) {
            prior.cover(product, limits.len(), data);
        }
        prior.confine(limits[input]);
        prior.0.sort_by(f64::total_cmp);
        prior
    }

    /// For a parameter of which nothing is known but its range.
    pub fn of_data(limits: [f64; 2], data: &Data) -> Self {
        let mut prior = Self::default();
        // It may be a height, which a formula would have solved for.
        prior.add_partner(Operation::Sub, &data.observed, 64);
        let general = Self::new(&Graph::new(1), &[], 0, &[limits], data);
        let is_allowed = |value: &f64| value.is_finite() && (limits[0]..=limits[1]).contains(value);
        prior.0.retain(is_allowed);
        prior.0.extend(general.0);
        prior.0.sort_by(f64::total_cmp);
        prior
    }

    /// Each of the `spans` has its magnitudes and a count of values, nearly all of them positive.
    pub fn of_spans(spans: &[([f64; 2], usize)], limits: [f64; 2]) -> Self {
        let mut prior = Self::default();
        prior.add_magnitudes(1.0 / WIDEST, WIDEST, 24);
        let is_usable = |span: &&([f64; 2], usize)| span.0.iter().all(|end| end.is_normal());
        for &([from, to], count) in spans.iter().filter(is_usable) {
            prior.add_geometric(1.0, from, to, count);
            prior.add_geometric(-1.0, from, to, (count / 10).max(2));
        }
        prior.confine(limits);
        prior.0.sort_by(f64::total_cmp);
        prior
    }

    fn add_even(&mut self, from: f64, to: f64, count: usize) {
        let value = |k| from + (to - from) * k as f64 / (count - 1) as f64;
        self.0.extend((0..count).map(value));
    }

    fn add_geometric(&mut self, sign: f64, from: f64, to: f64, count: usize) {
        let first = self.0.len();
        self.add_even(ln(from), ln(to), count);
        self.0[first..]
            .iter_mut()
            .for_each(|value| *value = sign * exp(*value));
    }

    /// Two thirds of them positive, as people tend to write their models that way.
    fn add_magnitudes(&mut self, from: f64, to: f64, count: usize) {
        self.add_geometric(1.0, from, to, (count * 2 / 3).max(2));
        self.add_geometric(-1.0, from, to, (count / 3).max(2));
    }

    /// The values at which the parameter matters when it meets these `values` in an `operation`.
    fn add_partner(&mut self, operation: Operation, values: &[f64], count: usize) {
        let [low, high] = data::extent(values);
        let (span, size) = (high - low, low.abs().max(high.abs()));
        // The finest detail that so many rows can show.
        let detail = span / values.len().max(30) as f64;
        match operation {
            Operation::Sub => {
                self.add_even(low, high, count * 3 / 4);
                self.add_magnitudes(size / 100.0, size * 10.0, count / 4);
            }
            Operation::Add => {
                self.add_even(low, high, (count / 4).max(2));
                self.add_even(-high, -low, (count / 4).max(2));
                self.add_magnitudes(size / 100.0, size * 10.0, count / 2);
            }
            Operation::Mul => self.add_magnitudes(0.1 / size, 3.0 / detail, count),
            _ => self.add_magnitudes(detail / 3.0, size * 3.0, count),
        }
    }

    /// Makes sure of the magnitudes that bring a product near one, whatever constants it holds.
    fn cover(&mut self, product: &Subexpression, parameters: usize, data: &Data) {
        let mut inputs = vec![1.0; parameters];
        let size = |column: &Vec<f64>| {
            data::extent(column)
                .map(f64::abs)
                .into_iter()
                .fold(0.0, f64::max)
        };
        inputs.extend(data.predictors.iter().map(size));
        let Some(unit) = product.solve(&inputs, [0.0, f64::INFINITY], 1.0) else {
            return;
        };
        let near = unit / 100.0..unit * 100.0;
        if self.0.iter().filter(|value| near.contains(value)).count() < 32 {
            self.add_magnitudes(unit / 1000.0, unit * 1000.0, 256);
        }
    }

    fn confine(&mut self, [low, high]: [f64; 2]) {
        self.0
            .retain(|value| value.is_finite() && (low..=high).contains(value));
        let count = (self.0.len() / 2).max(64);
        if low.is_finite() && high.is_finite() {
            self.add_even(low, high, count);
            if low > 0.0 || high < 0.0 {
                self.add_geometric(low.signum(), low.abs(), high.abs(), count);
            }
        } else if low.is_finite() || high.is_finite() {
            let (end, sign) = if low.is_finite() {
                (low, 1.0)
            } else {
                (high, -1.0)
            };
            let (first, size) = (self.0.len(), end.abs().max(1.0));
            self.add_geometric(sign, size / WIDEST, size * WIDEST, 48);
            self.0[first..].iter_mut().for_each(|value| *value += end);
        }
        self.0
            .iter_mut()
            .for_each(|value| *value = value.clamp(low, high));
    }

    /// The value at a place from −1 to 1.
    pub fn value(&self, place: f64) -> f64 {
        let last = self.0.len() - 1;
        let position = (place.clamp(-1.0, 1.0) + 1.0) / 2.0 * last as f64;
        let k = (position as usize).min(last - 1);
        let (below, above) = (self.0[k], self.0[k + 1]);
        (below + (position - k as f64) * (above - below)).clamp(below, above)
    }

    pub fn extent(&self) -> [f64; 2] {
        data::extent(&self.0)
    }
}
