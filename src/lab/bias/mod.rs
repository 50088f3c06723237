//! Checks of whether an algorithm owes its place to where a problem lies in its box.

mod centre;
mod ranking;

pub use ranking::{RankingCheck, RankingVerdict};

use super::study::Study;
use crate::text::{all_of, counted};

/// Beyond this many, problems are counted and not named.
const MOST_NAMED: usize = 6;

/// "sphere and levy", or "12 problems".
fn list_problems(names: Vec<String>) -> String {
    match names.len() {
        ..=MOST_NAMED => all_of(names),
        count => counted(count, noun!("problem")),
    }
}

impl Study {
    /// All that the checks have found, in sentences. There are none unless some run ended at the
    /// centre of its box or the problems were moved.
    pub fn notes_on_bias(&self) -> Vec<String> {
        [self.notes_on_centre(), self.notes_on_moves()].concat()
    }

    /// The same as the paragraphs that head a report, with a word on what to do next.
    pub fn paragraphs_on_bias(&self) -> Vec<String> {
        let (mut centre, moves) = (self.notes_on_centre(), self.notes_on_moves());
        if centre.is_empty() {
            return moves;
        }
        centre.extend(moves.is_empty().then(|| {
            message!(
                "To see whether the ranking holds elsewhere, repeat the experiment with --moved."
            )
        }));
        [vec![centre.join(" ")], moves].concat()
    }
}
