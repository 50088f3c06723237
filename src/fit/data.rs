//! The rows that a model is fitted to.

use crate::formula::{BLOCK, Machine, Program};
use crate::math::{Random, Stream};

#[derive(Clone, Debug, Default)]
pub struct Data {
    pub predictors: Vec<Vec<f64>>,
    pub observed: Vec<f64>,
    /// One over each row's uncertainty.
    pub weights: Vec<f64>,
}

/// Runs `program` over `rows` rows. Its inputs are the `constants`, then the `columns`. After each
/// block, `take` is given the block's rows.
pub fn sweep(
    machine: &mut Machine,
    program: &Program,
    (constants, columns): (&[f64], &[impl AsRef<[f64]>]),
    rows: usize,
    mut take: impl FnMut(&Machine, std::ops::Range<usize>),
) {
    for (input, &value) in constants.iter().enumerate() {
        machine.input(input)[..rows.next_multiple_of(8).min(BLOCK)].fill(value);
    }
    for first in (0..rows).step_by(BLOCK) {
        let block = first..rows.min(first + BLOCK);
        for (input, column) in (constants.len()..).zip(columns) {
            let column = column.as_ref();
            // Spare lanes repeat a real row, since odd values may take a slow path.
            let (real, spare) = machine.input(input).split_at_mut(block.len());
            real.copy_from_slice(&column[block.clone()]);
            spare[..real.len().next_multiple_of(8) - real.len()].fill(column[first]);
        }
        machine.run(program, block.len());
        take(machine, block);
    }
}

/// The first output of `program` on every row.
pub fn column(program: &Program, inputs: (&[f64], &[Vec<f64>]), rows: usize) -> Vec<f64> {
    let mut values = Vec::with_capacity(rows);
    sweep(
        &mut Machine::default(),
        program,
        inputs,
        rows,
        |machine, block| {
            values.extend(&machine.output(program, 0)[..block.len()]);
        },
    );
    values
}

/// The least and the greatest of the finite values.
pub fn extent(values: &[f64]) -> [f64; 2] {
    let finite = values.iter().filter(|value| value.is_finite());
    finite.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], &value| {
        [low.min(value), high.max(value)]
    })
}

pub fn pick<T: Copy>(values: &[T], rows: &[usize]) -> Vec<T> {
    rows.iter().map(|&row| values[row]).collect()
}

impl Data {
    pub fn rows(&self) -> usize {
        self.observed.len()
    }

    /// One row from each of `count` equal stretches, and the rows where a column is at an extreme,
    /// since that is where a model tends to be undefined.
    pub fn sample_rows(&self, count: usize) -> Vec<usize> {
        if self.rows() <= count {
            return (0..self.rows()).collect();
        }
        let mut random = Random::new(0, Stream::Search);
        let edge = |k: usize| (k as u64 * self.rows() as u64 / count as u64) as usize;
        let mut rows: Vec<usize> = (0..count)
            .map(|k| edge(k) + random.below(edge(k + 1) - edge(k)))
            .collect();
        for column in self.predictors.iter().chain([&self.observed]) {
            let place = |end| column.iter().position(|&value| value == end);
            rows.extend(extent(column).into_iter().filter_map(place));
        }
        rows.sort_unstable();
        rows.dedup();
        rows
    }

    pub fn pick(&self, rows: &[usize]) -> Self {
        Self {
            predictors: self
                .predictors
                .iter()
                .map(|column| pick(column, rows))
                .collect(),
            observed: pick(&self.observed, rows),
            weights: pick(&self.weights, rows),
        }
    }
}
