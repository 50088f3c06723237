//! Sets the runs that tables list beside an experiment, whatever its problems and its budget.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::rows::{ListedRun, Moment, RunTable};
use super::{Imported, Numbering, names};
use crate::engine::{Fitness, Minimum};
use crate::error::{Error, Result, excerpt};
use crate::lab::check::{MAX_IMPORTED_RUNS, check};
use crate::lab::log::StoredRun;
use crate::lab::record::{CEC_ZERO, Record, checkpoints};
use crate::lab::{Study, times};
use crate::suites::{INSTANCE, Suite};
use crate::text::{counted, number};

/// A program may finish its last generation, and so pass the budget by this share.
const OVERRUN: f64 = 0.01;

pub fn read(study: &Study, tables: &[RunTable], numbering: Option<Numbering>) -> Result<Imported> {
    let runs = tables
        .iter()
        .map(RunTable::runs)
        .collect::<Result<Vec<_>>>()?;
    let runs = Vec::from_iter(runs.into_iter().flatten());
    check_spellings(&runs)?;
    let mut notes = Vec::from_iter(tables.iter().flat_map(RunTable::notes));
    let cases = Cases::new(study, &runs, numbering, &mut notes)?;
    let (mut cells, mut places, mut outside) = (Vec::new(), HashMap::new(), Vec::new());
    for run in &runs {
        let Some((case, instance)) = cases.of(run).map_err(|error| error.at(&run.place))? else {
            outside.push(run);
            continue;
        };
        let place = *places
            .entry((&run.name.algorithm, case))
            .or_insert(cells.len());
        cells.resize_with(cells.len().max(place + 1), || (case, Vec::new()));
        cells[place].1.push((run, instance));
    }
    if let Some(first) = outside.first() {
        let (place, problem) = (&first.place, excerpt(&first.name.problem));
        let dim = first
            .name
            .dim
            .map_or(String::new(), |dim| format!(", D={dim}"));
        if cells.is_empty() {
            return Err(Error::refusal(message!(
                "no run is on a problem and in a dimension that this experiment has: {place} is on {problem}{dim}",
                place,
                problem,
                dim
            )));
        }
        notes.push(message!(
            "Left out: {runs} on problems or in dimensions that the experiment lacks, such as {problem}{dim}.",
            runs = counted(outside.len(), noun!("run")), problem, dim
        ));
    }
    let (mut lines, mut timed, mut cut, mut short, mut assumed) =
        (String::new(), String::new(), 0, 0, 0);
    for (case, cell) in cells {
        let (spec, budget) = (&study.plan.cases[case], study.plan.budget);
        for (&(run, instance), place) in cell.iter().zip(run_numbers(&cell)) {
            let minimum = minimum(study, case, instance);
            let (record, last) =
                record(study, case, run, minimum).map_err(|error| error.at(&run.place))?;
            let spent = last.evaluations.or(run.budget.map(|budget| budget.0));
            let is_short = !budget.counts_generations()
                && (record.evaluations as f64) < (1.0 - OVERRUN) * budget.amount(spec.dim) as f64;
            assumed += usize::from(spent.is_none());
            cut += usize::from(
                run.moments
                    .iter()
                    .any(|one| one.evaluations > last.evaluations),
            );
            short += usize::from(is_short && record.error > study.success_error());
            let stored = StoredRun {
                algorithm: &run.name.algorithm,
                imported: true,
                problem: &spec.key,
                dim: spec.dim,
                run: place,
                record,
            };
            check(&stored, spec, budget).map_err(|fault| Error::refusal(fault).at(&run.place))?;
            lines += &study.import_line(stored.algorithm, case, place, &stored.record);
            timed.extend(
                last.seconds
                    .map(|seconds| times::line(&stored, seconds, &run.machine)),
            );
        }
    }
    let runs = |count| counted(count, noun!("run"));
    notes.extend((assumed > 0).then(|| {
        message!(
            "Taken to have had the experiment's budget, since no evaluations are given: {runs}.",
            runs = runs(assumed)
        )
    }));
    notes.extend(
        (cut > 0).then(|| message!("Cut at the experiment's budget: {runs}.", runs = runs(cut))),
    );
    notes.extend((short > 0).then(|| {
        message!(
            "Ended unsolved before the experiment's budget, and so with final errors from fewer evaluations: {runs}.",
            runs = runs(short)
        )
    }));
    let lines = lines + &timed;
    Ok(Imported::new(lines, notes))
}

/// A slip of the hand would take some of an algorithm's runs for another's.
fn check_spellings(runs: &[ListedRun]) -> Result<()> {
    let mut spellings = HashMap::new();
    for run in runs {
        let name = &run.name.algorithm;
        let first = *spellings
            .entry(plain(name.trim_end_matches('.')))
            .or_insert(name);
        if first != name {
            let [first, second] = [first, name].map(|name| excerpt(name));
            return Err(Error::refusal(message!(
                "\"{first}\" and \"{second}\" may be one algorithm: spell them alike, or give them names that differ more",
                first,
                second
            ))
            .at(&run.place));
        }
    }
    Ok(())
}

/// The table's own, from 0, where they count the runs: the signed-rank test pairs by them.
fn run_numbers(cell: &[(&ListedRun, Option<u64>)]) -> Vec<usize> {
    let numbers = cell.iter().map(|(run, _)| run.name.run.parse().ok());
    let numbers: Option<Vec<usize>> = numbers.collect();
    let numbers = numbers.filter(|all| {
        HashSet::<&usize>::from_iter(all).len() == all.len()
            && all.iter().all(|&one| one <= MAX_IMPORTED_RUNS)
    });
    let from_zero = |all: Vec<usize>| {
        let first = usize::from(!all.contains(&0));
        all.iter().map(|number| number - first).collect()
    };
    numbers.map_or_else(|| (0..cell.len()).collect(), from_zero)
}

/// Finds the case that a row names.
struct Cases<'a> {
    study: &'a Study,
    /// By the problem's name in lower case and without spaces: each of its cases.
    by_name: HashMap<String, Vec<usize>>,
    /// The one whose functions may be given by their numbers alone, and a number that those skip.
    suite: Option<(&'static Suite, Option<usize>)>,
}

/// A problem's name without its instance, and that.
pub fn split_instance(problem: &str) -> (&str, Option<u64>) {
    let split = problem.rsplit_once(&format!(",{INSTANCE}="));
    let split = split.and_then(|(name, instance)| Some((name, Some(instance.parse().ok()?))));
    split.unwrap_or((problem, None))
}

/// Of `5` or `F5`.
fn bare_number(problem: &str) -> Option<usize> {
    let (name, _) = split_instance(problem);
    name.trim_start_matches(['f', 'F']).parse().ok()
}

/// A formula's letter case matters.
fn plain(name: &str) -> String {
    match name.starts_with("formula:") {
        true => name.replace(' ', ""),
        false => name.replace(' ', "").to_lowercase(),
    }
}

impl<'a> Cases<'a> {
    fn new(
        study: &'a Study,
        runs: &[ListedRun],
        numbering: Option<Numbering>,
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        let mut by_name: HashMap<String, Vec<usize>> = HashMap::new();
        for (k, case) in study.plan.cases.iter().enumerate() {
            by_name.entry(plain(&case.name)).or_default().push(k);
        }
        let numbers =
            BTreeSet::from_iter(runs.iter().filter_map(|run| bare_number(&run.name.problem)));
        let mut suites = study.plan.suites();
        suites.retain(|suite| suite.is_numbered());
        let suite = match suites[..] {
            _ if numbers.is_empty() => None,
            [suite] => Some((
                suite,
                names::skipped_number(&numbers, suite, numbering, notes)?,
            )),
            _ => {
                return Err(Error::refusal(translate!(
                    "a number names a problem only if the experiment has one numbered suite: write its name, such as cec2017:5"
                )));
            }
        };
        Ok(Self {
            study,
            by_name,
            suite,
        })
    }

    /// With the run's instance, if it names one.
    fn of(&self, run: &ListedRun) -> Result<Option<(usize, Option<u64>)>> {
        let (given, instance) = split_instance(&run.name.problem);
        let name = match bare_number(given).zip(self.suite) {
            Some((number, (suite, skipped))) => {
                let is_after = skipped.is_some_and(|skipped| number >= skipped);
                format!("{}:{}", suite.name, number.saturating_add(is_after.into()))
            }
            None => plain(given),
        };
        let of_instance = instance.map(|instance| format!("{name},{INSTANCE}={instance}"));
        let mut names = of_instance.iter().chain([&name]);
        let cases = names
            .find_map(|name| self.by_name.get(name))
            .map_or(&[][..], Vec::as_slice);
        let case = match (run.name.dim, cases) {
            (Some(dim), _) => cases.iter().find(|&&k| self.study.plan.cases[k].dim == dim),
            (None, [] | [_]) => cases.first(),
            (None, _) => {
                return Err(Error::refusal(translate!(
                    "the experiment has several dimensions, so each run needs its own in a column named dim"
                )));
            }
        };
        Ok(case.map(|&case| (case, instance)))
    }
}

/// It is not known where each instance has its own, and the run names none.
fn minimum(study: &Study, case: usize, instance: Option<u64>) -> Option<Minimum> {
    let spec = &study.plan.cases[case];
    match spec.problem.with(INSTANCE, instance.unwrap_or(1)) {
        Some(own) => instance.and_then(|_| own.minimum(spec.dim).ok()),
        None => Some(study.minimum(case)),
    }
}

/// A moment's error, and its value as a record holds it.
fn result(moment: &Moment, minimum: Option<Minimum>, is_formula: bool) -> Result<(f64, f64)> {
    let Moment {
        error,
        value,
        violation,
        ..
    } = *moment;
    if violation > 0.0 || error.or(value) == Some(f64::INFINITY) {
        let violation = if violation > 0.0 {
            violation
        } else {
            f64::INFINITY
        };
        let fitness = Fitness::new(0.0, violation);
        // Our own tables hold that number itself, to the bit.
        let own = value.filter(|&value| Fitness::violation_in(value) == violation);
        return Ok((f64::INFINITY, own.unwrap_or(fitness.to_number())));
    }
    match (error, value, minimum) {
        (Some(error), None, Some(minimum)) if is_formula => Ok((
            error,
            if minimum.is_known() {
                error + minimum.value
            } else {
                error
            },
        )),
        (Some(error), _, _) => {
            let is_rounding = !is_formula && (-CEC_ZERO..0.0).contains(&error);
            Ok((
                if is_rounding { 0.0 } else { error },
                value.unwrap_or(f64::NAN),
            ))
        }
        // A value that was printed to six digits may lie that far below the minimum.
        (None, Some(value), Some(minimum))
            if !is_formula && minimum.value - value > CEC_ZERO.max(1e-5 * minimum.value.abs()) =>
        {
            Err(Error::refusal(message!(
                "{value} is below the problem's minimum of {minimum}: if the numbers are errors, name their column error",
                value = number(value),
                minimum = number(minimum.value)
            )))
        }
        (None, Some(value), Some(minimum)) => Ok((minimum.error(value), value)),
        _ => Err(Error::refusal(translate!(
            "each instance has its own minimum, so give errors, or a column named instance"
        ))),
    }
}

/// The run as it stood at the experiment's budget, and its last moment up to there.
fn record(
    study: &Study,
    case: usize,
    run: &ListedRun,
    minimum: Option<Minimum>,
) -> Result<(Record, Moment)> {
    let (spec, budget) = (&study.plan.cases[case], study.plan.budget);
    let (amount, in_generations) = (budget.amount(spec.dim), budget.counts_generations());
    let mut moments = run.moments.clone();
    moments.sort_by_key(|moment| moment.evaluations);
    moments.dedup();
    let has_order = |pair: &[Moment]| {
        pair[0].evaluations.is_some() && pair[0].evaluations < pair[1].evaluations
    };
    if !moments.windows(2).all(has_order) {
        return Err(Error::refusal(message!(
            "run {run} has another row too: number the runs apart, or give each row's evaluations",
            run = excerpt(&run.name.run)
        )));
    }
    let other_budget = |spent: String| {
        Error::refusal(message!(
            "its run had {spent}, and the experiment's have {budget}: make the experiment with that budget, or add rows with the run's earlier results",
            spent,
            budget = budget.in_dim(spec.dim)
        ))
    };
    match run.budget {
        Some((own, true)) if !in_generations || own != amount => {
            return Err(other_budget(message!("{count} generations", count = own)));
        }
        Some((own, false)) if in_generations => {
            return Err(other_budget(message!("{count} evaluations", count = own)));
        }
        _ => {}
    }
    let most = budget.limits(spec.dim).evaluations;
    let spent = |moment: &Moment| {
        moment
            .evaluations
            .or(run.budget.filter(|one| !one.1).map(|one| one.0))
    };
    let first = spent(&moments[0]);
    // A run that stands at the budget itself needs no leeway.
    let is_exact = moments.iter().any(|moment| spent(moment) == Some(most));
    let reach = if is_exact {
        most
    } else {
        most + (OVERRUN * most as f64) as u64
    };
    moments.retain(|moment| spent(moment) <= Some(reach));
    let Some(&last) = moments.last() else {
        return Err(other_budget(message!(
            "{count} evaluations",
            count = first.unwrap_or(0)
        )));
    };
    if in_generations && last.evaluations.is_none() {
        return Err(Error::refusal(translate!(
            "under a budget of generations, each run needs its evaluations"
        )));
    }
    let (mut steps, mut best) = (Vec::new(), (f64::INFINITY, f64::INFINITY));
    for moment in &moments {
        let found = result(moment, minimum, spec.problem.unmoved().formula().is_some())?;
        best = if found < best { found } else { best };
        steps.push((spent(moment).unwrap_or(most).min(most), best.0));
    }
    let has_curve = steps.len() > 1 && !in_generations;
    let at = |&moment: &u64| {
        let reached = steps
            .partition_point(|step| step.0 <= moment)
            .checked_sub(1);
        reached.map_or(f64::NAN, |k| steps[k].1)
    };
    let record = Record {
        best: best.1,
        curve: checkpoints(budget, spec.dim)
            .iter()
            .filter(|_| has_curve)
            .map(at)
            .collect(),
        ..Record::imported(&[best.0], steps[steps.len() - 1].0)
    };
    Ok((record, last))
}
