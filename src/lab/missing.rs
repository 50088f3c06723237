//! The runs that a study still lacks.

use super::plan::{NamedAlgorithm, Task};
use super::study::Study;
use crate::text;

impl Study {
    /// The plan's runs that are still to do, in its order.
    pub fn missing(&self) -> impl Iterator<Item = Task> {
        let tasks = (0..self.plan.len()).map(|index| self.plan.task(index));
        tasks.filter(|&task| self.record(task).is_none())
    }

    /// A line for each cell that lacks runs: "de on sphere, D=10: runs 2, 5-9".
    pub fn name_missing(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for (algorithm, NamedAlgorithm { name, .. }) in self.plan.algorithms.iter().enumerate() {
            for (case, spec) in self.plan.cases.iter().enumerate() {
                let lacks = |&run: &usize| {
                    self.record(Task {
                        algorithm,
                        case,
                        run,
                    })
                    .is_none()
                };
                let numbers: Vec<usize> = (0..self.plan.runs)
                    .filter(lacks)
                    .map(|run| run + 1)
                    .collect();
                if !numbers.is_empty() {
                    let noun = translate!(if numbers.len() == 1 {
                        key!("run")
                    } else {
                        key!("runs")
                    });
                    let ranges = text::ranges(&numbers);
                    lines.push(message!(
                        "{algorithm} on {problem}, D={dim}: {noun} {ranges}",
                        algorithm = name,
                        problem = spec.name,
                        dim = spec.dim,
                        noun,
                        ranges
                    ));
                }
            }
        }
        lines
    }
}
