//! IOHprofiler folders. They list every improvement, so the runs are replayed.

use super::{File, slug, slugs};
use crate::error::Result;
use crate::lab::problem_list::cec_number;
use crate::lab::{Plan, Runner, Study, Task};
use crate::text::number;

/// The finished runs of each algorithm on each problem. Each batch makes files of its own.
/// Imported runs cannot be replayed, and are left out.
pub fn batches(study: &Study) -> Vec<Vec<Task>> {
    let (plan, problems) = (&study.plan, study.plan.problems().len());
    let batch = |k: usize| {
        let cases = (k % problems..plan.cases.len()).step_by(problems);
        cases
            .flat_map(|case| study.cell(k / problems, case).map(|(task, _)| task))
            .collect()
    };
    let batches = (0..plan.algorithms.len() * problems).map(batch);
    batches
        .filter(|batch: &Vec<Task>| !batch.is_empty())
        .collect()
}

/// One index, and one data file for each dimension. `batch` comes from [`batches`].
pub fn files(runner: &Runner, batch: &[Task]) -> Result<Vec<File>> {
    let (plan, first) = (&runner.plan, batch[0]);
    let case = &plan.cases[first.case];
    let folder = slugs(plan.algorithms.iter()).swap_remove(first.algorithm);
    let id = function_id(plan, first.case);
    let stem = format!("f{id}_{}", slug(&case.name));
    let (mut files, mut scenarios) = (Vec::new(), Vec::new());
    for tasks in batch.chunk_by(|a, b| a.case == b.case) {
        let dim = plan.cases[tasks[0].case].dim;
        let (path, mut text) = (
            format!("data_{stem}/IOHprofiler_f{id}_DIM{dim}.dat"),
            String::new(),
        );
        let runs = tasks.iter().map(|&task| replay(runner, task, &mut text));
        let runs = runs.collect::<Result<Vec<_>>>()?.join(",\n");
        scenarios.push(format!(
            "    {{\"dimension\": {dim}, \"path\": \"{path}\", \"runs\": [\n{runs}\n    ]}}"
        ));
        files.push(File {
            path: format!("{folder}/{path}"),
            text,
        });
    }
    let index = format!(
        r#"{{
  "version": "0.3.18",
  "suite": "{}",
  "function_id": {id},
  "function_name": "{}",
  "maximization": false,
  "algorithm": {{"name": "{}", "info": "Evoscope, engine {}; raw_y is the error. {}"}},
  "attributes": ["evaluations", "raw_y"],
  "run_attributes": ["seed"],
  "scenarios": [
{}
  ]
}}
"#,
        case.problem.listing().suite.to_uppercase(),
        case.name.replace('\\', r"\\").replace('"', r#"\""#),
        plan.algorithms[first.algorithm],
        plan.engine,
        if case.name.starts_with("cec2017") {
            "Numbered as in the organisers' code, 1 to 30."
        } else {
            ""
        },
        scenarios.join(",\n"),
    );
    files.push(File {
        path: format!("{folder}/IOHprofiler_{stem}.json"),
        text: index,
    });
    Ok(files)
}

/// A function's own number if all come from one CEC suite; else its place in the plan.
fn function_id(plan: &Plan, case: usize) -> usize {
    let problems = plan.problems();
    let in_suite = |suite| {
        problems
            .iter()
            .all(|problem| problem.listing().suite == suite)
    };
    let own = cec_number(&plan.cases[case].problem).filter(|&(suite, _)| in_suite(suite));
    own.map_or(case % problems.len() + 1, |(_, number)| number)
}

/// Adds the run's block to `data`, and returns its entry in the index.
fn replay(runner: &Runner, task: Task, data: &mut String) -> Result<String> {
    let (problem, mut run) = (runner.problem(task.case)?, runner.start(task)?);
    let mut found_at = 0;
    // The layout has no word for an infeasible or undefined point.
    let line =
        |evaluation: u64, error: f64| format!("{evaluation} {}\n", number(error.min(f64::MAX)));
    *data += "evaluations raw_y\n";
    run.run_to(u64::MAX, |improvement| {
        found_at = improvement.evaluation;
        *data += &line(found_at, problem.error(improvement.value));
    });
    let outcome = run.outcome();
    if found_at < outcome.evaluations {
        *data += &line(outcome.evaluations, outcome.error);
    }
    let x: Vec<String> = outcome.x.iter().copied().map(number).collect();
    Ok(format!(
        r#"      {{"instance": 1, "evals": {}, "seed": {}, "best": {{"evals": {found_at}, "y": {}, "x": [{}]}}}}"#,
        outcome.evaluations,
        outcome.seed,
        number(outcome.error.min(f64::MAX)),
        x.join(", "),
    ))
}
