//! Lab links and the papers' protocols.

use wasm_bindgen::prelude::*;

use crate::link::query::Query;
use crate::link::values::read_seed;
use crate::link::{lab, problems};
use crate::papers::parts_named;
use crate::replies::lab::PlanView;
use crate::web::{Thrown, to_js};

/// Throws if anything in the link is wrong, or if the plan is past a limit.
#[wasm_bindgen(js_name = readPlan)]
pub fn read_plan(link: &str) -> Thrown<JsValue> {
    let plan = lab::read(link)?;
    to_js(&PlanView::of(&plan, lab::write(&plan)))
}

/// The options of a link's report, as `&key=value` for each.
#[wasm_bindgen(js_name = reportPart)]
pub fn report_part(link: &str) -> String {
    crate::link::report::part_of(link)
}

/// A link's keys and values, unchecked.
#[wasm_bindgen(js_name = linkPairs)]
pub fn link_pairs(link: &str) -> Thrown<JsValue> {
    to_js(&Query::read(link).pairs)
}

/// The name of each problem in a list such as `cec2014:1-16`.
#[wasm_bindgen(js_name = readProblems)]
pub fn read_problems(list: &str) -> Thrown<Vec<String>> {
    Ok(problems::read_list(list)?
        .iter()
        .map(ToString::to_string)
        .collect())
}

/// The same list at its shortest.
#[wasm_bindgen(js_name = shortenProblems)]
pub fn shorten_problems(list: &str) -> Thrown<String> {
    let problems = problems::read_list(list)?;
    Ok(problems::write_lists(&problems.iter().collect::<Vec<_>>()).join(", "))
}

/// The link of one part of a paper's protocol; by default with as many runs as the paper made.
#[wasm_bindgen(js_name = protocolLink)]
pub fn protocol_link(part: &str, runs: Option<String>, seed: &str) -> Thrown<String> {
    let part = parts_named(part)?[0];
    let runs = runs.as_deref().map_or(Ok(part.runs), lab::read_runs)?;
    Ok(lab::write(&part.plan(runs, read_seed(seed)?)?))
}
