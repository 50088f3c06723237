//! A journal of evaluations, for the page.

use wasm_bindgen::prelude::*;

use super::{Thrown, to_js};
use crate::journal::{Journal, figures};
use crate::replies::journal::JournalSummary;

#[wasm_bindgen]
pub struct OpenJournal(Journal);

#[wasm_bindgen]
impl OpenJournal {
    #[wasm_bindgen(constructor)]
    pub fn new(text: &str) -> Thrown<Self> {
        Ok(Self(Journal::read(text)?))
    }

    pub fn summary(&self) -> Thrown<JsValue> {
        to_js(&JournalSummary::new(&self.0))
    }

    /// As SVG: the convergence, or the plot of one variable. Without a `width` it is for a file.
    pub fn figure(&self, variable: Option<usize>, width: Option<f64>) -> Option<String> {
        figures::figure(&self.0, variable, width.unwrap_or(640.0), width.is_none())
    }
}
