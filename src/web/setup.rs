//! Names, links and problem data.

use wasm_bindgen::prelude::*;

use super::{Thrown, to_js};
use crate::link;
use crate::replies::watch::{Catalogue, SetupView};
use crate::run::{self, Run};
use crate::suites;

/// Every algorithm and problem.
#[wasm_bindgen]
pub fn catalogue() -> Thrown<JsValue> {
    to_js(&Catalogue::new())
}

/// What a Watch link holds, with a default in place of each part that had to be dropped.
#[wasm_bindgen(js_name = readLink)]
pub fn read_link(link: &str) -> Thrown<JsValue> {
    to_js(&SetupView::read(link))
}

/// The outcome of each of a link's algorithms, run straight through.
#[wasm_bindgen(js_name = runToEnd)]
pub fn run_to_end(link: &str) -> Thrown<JsValue> {
    to_js(
        &Run::from_link(link)?
            .iter_mut()
            .map(Run::finish)
            .collect::<Vec<_>>(),
    )
}

/// The file under `cec/` that the problem needs, if any.
#[wasm_bindgen(js_name = dataFile)]
pub fn data_file(problem: &str, dim: usize) -> Thrown<Option<String>> {
    Ok(link::problems::read(problem)?.strict()?.data_file(dim))
}

/// Hands over such a file. Throws if it is damaged.
#[wasm_bindgen(js_name = supplyData)]
pub fn supply_data(file: &str, bytes: &[u8]) -> Thrown<()> {
    Ok(suites::supply(file, bytes)?)
}

/// A seed from the browser's own randomness.
#[wasm_bindgen(js_name = freshSeed)]
pub fn fresh_seed() -> Thrown<String> {
    let seed = run::fresh_seed().map_err(|error| JsError::new(&error.to_string()))?;
    Ok(seed.to_string())
}

/// A stored link to Lab or Solve as this release writes it. One that is refused stays as it is.
#[cfg(feature = "web-full")]
#[wasm_bindgen(js_name = upgradeLink)]
pub fn upgrade_link(link: &str) -> String {
    let written = match link::query::Query::read(link).route() {
        Some(link::query::Route::Lab) => {
            link::lab::read(link).map(|plan| link::lab::write(&plan) + &link::report::part_of(link))
        }
        _ => link::solve::read(link)
            .strict()
            .map(|request| link::solve::write(&request)),
    };
    written.unwrap_or_else(|_| link.into())
}

/// The setup of any link, as a shell command, JavaScript and Rust.
#[cfg(feature = "web-full")]
#[wasm_bindgen(js_name = snippetsOf)]
pub fn snippets_of(link: &str) -> Thrown<JsValue> {
    to_js(&link::snippets::Snippets::of(link)?)
}
