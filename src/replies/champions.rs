//! The boards of the champions' record, for the leaderboard.

use serde::Serialize;

use crate::error::Result;
use crate::lab::Plan;
use crate::lab::champions::Board;
use crate::link;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Board"))]
#[serde(rename_all = "camelCase")]
pub struct BoardView {
    name: String,
    protocol: &'static str,
    protocol_title: &'static str,
    suite_title: &'static str,
    dim: usize,
    /// The protocols whose runs it takes in this dimension.
    found_under: Vec<&'static str>,
    files: Vec<&'static str>,
    /// Its plan, with no algorithm.
    link: String,
}

impl BoardView {
    pub fn of(board: Board) -> Result<Self> {
        let names = board.suite().protocols.iter().map(|one| one.name);
        Ok(Self {
            name: board.name(),
            protocol: board.protocol().name,
            protocol_title: board.protocol().title,
            suite_title: board.suite().title,
            dim: board.dim,
            found_under: names
                .filter(|name| Board::under(name).contains(&board))
                .collect(),
            files: board.files(),
            link: link::lab::write(&board.plan(Vec::new(), &board.problems())?),
        })
    }
}

/// How a plan stands to a board that it has problems of.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
pub struct BoardFit {
    board: String,
    /// Whether it has all the board's problems and runs.
    is_whole: bool,
    refusal: Option<String>,
}

impl BoardFit {
    pub fn of(board: Board, plan: &Plan) -> Self {
        Self {
            board: board.name(),
            is_whole: board.shared_with(plan) == board.problems().len()
                && plan.runs >= board.protocol().runs,
            refusal: board
                .check_comparable(plan)
                .err()
                .map(|error| error.to_string()),
        }
    }
}
