//! A study's run times.

use super::plan::Task;
use super::study::Study;
use super::times::{KINDS, LONGEST_MACHINE, Times};
use crate::engine::journal;

impl Study {
    /// A line that is damaged costs only its time.
    pub fn add_times(&mut self, lines: &str) {
        for record in journal::records(lines).flatten() {
            self.add_time(record);
        }
    }

    /// Takes the time in a line's record, if the study has its run. A later one replaces an earlier.
    pub(super) fn add_time(&mut self, record: &str) -> Option<()> {
        let fields = Vec::from_iter(record.split('\t'));
        let [
            kind,
            algorithm,
            problem,
            dim,
            run,
            evaluations,
            error,
            seconds,
            machine,
        ] = fields[..]
        else {
            return None;
        };
        let task = Task {
            algorithm: self.find_column(algorithm, kind == KINDS[1])?,
            case: self.find_case(problem, dim.parse().ok()?)?,
            run: run.parse::<usize>().ok()?.checked_sub(1)?,
        };
        let kept = self.record(task)?;
        let is_its = evaluations.parse() == Ok(kept.evaluations) && error.parse() == Ok(kept.error);
        let seconds = seconds
            .parse()
            .ok()
            .filter(|time| (0.0..1e12).contains(time))?;
        if !is_its
            || machine.contains(char::is_control)
            || machine.chars().count() > LONGEST_MACHINE
        {
            return None;
        }
        self.main.take();
        let Times { runs, machines } =
            std::sync::Arc::make_mut(&mut self.columns[task.algorithm].times);
        let next = machines.len();
        let number = *machines.entry(machine.into()).or_insert(next);
        runs.insert([task.case, task.run], (seconds, number));
        Some(())
    }

    /// A run's seconds, and what it ran on.
    pub fn time_of(&self, task: Task) -> Option<(f64, &str)> {
        let Times { runs, machines } = &*self.columns[task.algorithm].times;
        let &(seconds, number) = runs.get(&[task.case, task.run])?;
        let (machine, _) = machines.iter().find(|one| *one.1 == number)?;
        Some((seconds, machine))
    }

    /// Over those of a cell's runs that were timed.
    pub fn mean_seconds(&self, column: usize, case: usize) -> Option<f64> {
        let times = self
            .cell(column, case)
            .filter_map(|(task, _)| self.time_of(task));
        let (count, sum) = times.fold((0, 0.0), |(count, sum), time| (count + 1, sum + time.0));
        (count > 0).then(|| sum / f64::from(count))
    }
}
