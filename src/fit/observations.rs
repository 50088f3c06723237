//! The points of a fit.

use super::data::{self, Data};

/// Points, of which those of one output stand together.
#[derive(Clone, Default)]
pub struct Observations {
    pub data: Data,
    pub outputs: Vec<usize>,
    pub responses: Vec<usize>,
    /// Each one's row in the file.
    pub lines: Vec<u32>,
}

impl Observations {
    pub fn len(&self) -> usize {
        self.outputs.len()
    }

    pub fn pick(&self, rows: &[usize]) -> Self {
        Self {
            data: self.data.pick(rows),
            outputs: data::pick(&self.outputs, rows),
            responses: data::pick(&self.responses, rows),
            lines: data::pick(&self.lines, rows),
        }
    }

    pub fn pooled<'a>(parts: impl Iterator<Item = &'a Self>) -> Self {
        let mut all = Self::default();
        for Self {
            data,
            outputs,
            responses,
            lines,
        } in parts
        {
            all.data
                .predictors
                .resize(data.predictors.len(), Vec::new());
            let columns = all.data.predictors.iter_mut().zip(&data.predictors);
            columns.for_each(|(column, more)| column.extend(more));
            all.data.observed.extend(&data.observed);
            all.data.weights.extend(&data.weights);
            all.outputs.extend(outputs);
            all.responses.extend(responses);
            all.lines.extend(lines);
        }
        let mut order = Vec::from_iter(0..all.len());
        order.sort_by_key(|&row| all.outputs[row]);
        all.pick(&order)
    }
}

/// Points that have the same parameters.
#[derive(Clone)]
pub struct Group {
    /// For each factor, unless it does not bear on these points.
    pub levels: Vec<Option<usize>>,
    pub name: String,
    pub used: Observations,
    pub excluded: Observations,
}
