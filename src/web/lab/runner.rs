//! The work of the page's pool. A run is named by its index in the plan.

use wasm_bindgen::prelude::*;

use crate::lab::export::{ExportFormat, Source};
use crate::lab::{self, log};
use crate::link;
use crate::message::in_english;
use crate::web::script::{Host, registry_with};
use crate::web::{Thrown, from_js, to_js};

/// The line that says how long the run in `line` took.
#[wasm_bindgen(js_name = timeLine)]
pub fn time_line(line: &str, seconds: f64) -> String {
    match log::entries(line).next() {
        Some(log::LogEntry::Run(run)) => {
            lab::times::line(&run, seconds, "WebAssembly in a browser")
        }
        _ => String::new(),
    }
}

/// See [`lab::Runner`].
#[wasm_bindgen]
pub struct Runner(lab::Runner);

#[wasm_bindgen]
impl Runner {
    #[wasm_bindgen(constructor)]
    pub fn new(link: &str, hosts: Vec<Host>) -> Thrown<Self> {
        let plan = link::plan_among(&registry_with(hosts)?, link)?;
        Ok(Self(lab::Runner::new(plan)))
    }

    /// The finished run, as it is stored.
    pub fn perform(&self, index: usize) -> Thrown<String> {
        let task = self.0.plan.task(index);
        Ok(log::run_line(&self.0.plan, task, &self.0.record(task)?))
    }

    /// Whether `line` is this run's and no other's, and holds a result that a run could give.
    #[wasm_bindgen(js_name = isLineOf)]
    pub fn is_line_of(&self, index: usize, line: &str) -> bool {
        lab::check::is_line_of(&self.0.plan, self.0.plan.task(index), line)
    }

    /// Makes the run's first evaluations, and returns what share of the whole they are.
    pub fn sample(&self, index: usize, evaluations: u32) -> Thrown<f64> {
        Ok(self.0.sample(self.0.plan.task(index), evaluations.into())?)
    }

    /// The files of one of an export's batches.
    pub fn replay(&self, format: JsValue, batch: &[u32]) -> Thrown<JsValue> {
        let Source::Replay(replay) = &from_js::<ExportFormat>(format)?.writer().source else {
            return Err(JsError::new(translate!("this format has no batches")));
        };
        let tasks: Vec<_> = batch
            .iter()
            .map(|&index| self.0.plan.task(index as usize))
            .collect();
        to_js(&in_english(|| (replay.files)(&self.0, &tasks))?)
    }
}
