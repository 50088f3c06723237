//! A Map link: the keys of a Watch link, and the grid.

use super::query::{Query, Reader, Route};
use super::values::read_algorithm;
use super::{Parsed, code, lab, watch};
use crate::algorithms::BUILT_IN;
use crate::engine::{AlgorithmSpec, Parameter, Registry};
use crate::error::{Error, Result};
use crate::lab::map::{Axis, Map, Metric};
use crate::lab::record::CEC_ZERO;
use crate::run::Setup;
use crate::suites::INSTANCE;
use crate::text::{self, number};

const MAX_CELLS: u64 = 40;
const MAX_RUNS: u64 = 100;
const KEYS: [&str; 6] = ["x", "y", "cells", "runs", "show", "was"];
const METRICS: [Metric; 3] = [Metric::Error, Metric::Success, Metric::Evaluations];

pub fn read(link: &str) -> Parsed<Map> {
    read_among(&BUILT_IN, link)
}

pub(super) fn read_among(known: &Registry, link: &str) -> Parsed<Map> {
    let query = Query::read(link);
    let mut reader = Reader::new(&query);
    let keys = [&watch::KEYS[..], &KEYS].concat();
    reader.dropped.extend(query.bad_keys(&keys, &watch::LISTS));
    let mut setup = watch::read_setup(&mut reader, known);
    reader.keep(keep_one_algorithm(&mut setup));
    let has_minimum = setup.problem.has_minimum();
    // An experiment would run over the instances, and a map is of one.
    setup.problem = setup.problem.with(INSTANCE, 1).unwrap_or(setup.problem);
    setup.target = has_minimum.then(|| setup.target.unwrap_or(CEC_ZERO));
    let mut count = |key, range, default| {
        let given = reader.optional(key, |given| text::whole(key, given, range));
        given.unwrap_or(default) as usize
    };
    let (cells, runs) = (
        count("cells", 2..=MAX_CELLS, 20),
        count("runs", 1..=MAX_RUNS, 10),
    );
    let show = reader.optional("show", |given| read_metric(given, has_minimum));
    let axes = read_axes(&mut reader, &setup.algorithms[0], cells);
    let keyed = reader.keep(lab::with_keys(vec![setup.problem.clone()], &query));
    reader.finish(Map {
        key: keyed.map_or(setup.problem.to_string(), |mut keyed| keyed.remove(0).1),
        setup,
        axes,
        cells,
        runs,
        show: show.unwrap_or(Metric::Error),
    })
}

pub fn write(map: &Map) -> String {
    let setup = &map.setup;
    let mut pairs = vec![
        ("algorithm", setup.algorithms[0].to_string()),
        ("x", write_axis(&map.axes[0])),
        ("y", write_axis(&map.axes[1])),
        ("cells", map.cells.to_string()),
        ("runs", map.runs.to_string()),
        ("show", name_of(map.show).into()),
    ];
    pairs.extend(code::pairs(&setup.algorithms));
    pairs.extend(watch::problem_pairs(setup));
    pairs.extend((map.key != setup.problem.to_string()).then(|| ("was", map.key.clone())));
    pairs.extend(watch::run_pairs(setup));
    Route::Map.link(&setup.revisions(), &pairs)
}

fn keep_one_algorithm(setup: &mut Setup) -> Result<()> {
    let had_more = !setup.algorithms.split_off(1).is_empty();
    let listing = setup.algorithms[0].listing();
    if listing.parameters.len() < 2 {
        setup.algorithms[0] = read_algorithm(&BUILT_IN, watch::FALLBACK, setup.dim)?.kept;
        return Err(Error::refusal(message!(
            "{name} has too few parameters: a map needs two",
            name = listing.description.name
        )));
    }
    if had_more {
        Err(Error::set_twice("algorithm"))
    } else {
        Ok(())
    }
}

fn name_of(metric: Metric) -> &'static str {
    match metric {
        Metric::Error => "error",
        Metric::Success => "success",
        Metric::Evaluations => "evaluations",
    }
}

fn read_metric(given: &str, has_minimum: bool) -> Result<Metric> {
    let is_it = |metric: &Metric| name_of(*metric).eq_ignore_ascii_case(given);
    let allowed = match METRICS.into_iter().find(is_it) {
        Some(metric) if has_minimum || metric == Metric::Error => return Ok(metric),
        _ if has_minimum => text::one_of(METRICS.map(name_of)),
        _ => message!("error while the formula's minimum is unknown"),
    };
    Err(Error::invalid("show", given, allowed))
}

/// An axis that is missing or bad takes the first parameter that the other leaves.
fn read_axes(reader: &mut Reader, spec: &AlgorithmSpec, cells: usize) -> [Axis; 2] {
    let x = reader.optional("x", |given| read_axis("x", given, spec, cells));
    let y = reader.optional("y", |given| match read_axis("y", given, spec, cells)? {
        y if x.as_ref().is_some_and(|x| x.name == y.name) => Err(Error::invalid(
            "y",
            given,
            translate!("another parameter than x"),
        )),
        y => Ok(y),
    });
    let other_than = |taken: Option<&Axis>| {
        let mut parameters = spec.listing().parameters.into_iter();
        let found = parameters.find(|one| taken.is_none_or(|taken| taken.name != one.name));
        Axis::new(
            &found.expect("the algorithm has two parameters"),
            None,
            cells,
        )
    };
    let x = x.unwrap_or_else(|| other_than(y.as_ref()));
    let y = y.unwrap_or_else(|| other_than(Some(&x)));
    [x, y]
}

/// `given` is the value of the link's `key`: `F`, or `F=0.1..2`.
fn read_axis(key: &str, given: &str, spec: &AlgorithmSpec, cells: usize) -> Result<Axis> {
    let (name, range) = given.split_once('=').unzip();
    let (name, parameters) = (name.unwrap_or(given).trim(), spec.listing().parameters);
    let is_named = |p: &&Parameter| {
        [&p.name, &p.symbol]
            .iter()
            .any(|own| own.eq_ignore_ascii_case(name))
    };
    let Some(parameter) = parameters.iter().find(is_named) else {
        let what = message!("{name} parameter", name = spec.name());
        let names = text::one_of(parameters.iter().map(|p| &p.name));
        return Err(Error::unknown(what, name, names));
    };
    let range = range.map(|range| match Axis::limits(parameter) {
        None => Err(message!("{name} alone, as it is a choice", name)),
        Some(limits @ [least, most]) => read_range(range, limits).ok_or_else(|| {
            message!(
                "{name}=LOW..HIGH, rising and within {least}..{most}",
                name,
                least = number(least),
                most = number(most)
            )
        }),
    });
    let range = range
        .transpose()
        .map_err(|allowed| Error::invalid(key, given, allowed))?;
    Ok(Axis::new(parameter, range, cells))
}

fn read_range(given: &str, [least, most]: [f64; 2]) -> Option<[f64; 2]> {
    let (from, to) = given.split_once("..")?;
    let [from, to]: [f64; 2] = [from.trim().parse().ok()?, to.trim().parse().ok()?];
    (least <= from && from <= to && to <= most).then_some([from + 0.0, to + 0.0])
}

fn write_axis(axis: &Axis) -> String {
    match axis.range.map(|range| range.map(number)) {
        Some([from, to]) => format!("{}={from}..{to}", axis.name),
        None => axis.name.clone(),
    }
}
