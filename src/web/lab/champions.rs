//! The leaderboard: a board's record, with the user's own results among it.

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

use super::studies::Studies;
use crate::error::Result;
use crate::lab::Study;
use crate::lab::champions::packed::Champion;
use crate::lab::champions::{BOARDS, Board, Contest, Leaderboard};
use crate::link;
use crate::replies::champions::{BoardFit, BoardView};
use crate::web::{Thrown, to_js};

#[wasm_bindgen]
pub fn boards() -> Thrown<JsValue> {
    to_js(
        &BOARDS
            .into_iter()
            .map(BoardView::of)
            .collect::<Result<Vec<_>>>()?,
    )
}

/// One for each board that the link's plan has problems of.
#[wasm_bindgen(js_name = boardFits)]
pub fn board_fits(link: &str) -> Thrown<JsValue> {
    let plan = link::lab::read(link)?;
    let boards = Board::touched_by(&plan).into_iter();
    to_js(&Vec::from_iter(
        boards.map(|board| BoardFit::of(board, &plan)),
    ))
}

#[wasm_bindgen]
pub struct Ranking {
    contest: Contest,
    /// As it was last ranked.
    study: Option<Study>,
}

#[wasm_bindgen]
impl Ranking {
    #[wasm_bindgen(constructor)]
    pub fn new(board: &str, files: Vec<Uint8Array>) -> Thrown<Self> {
        let board = BOARDS.into_iter().find(|one| one.name() == board);
        let champions = files.iter().map(|file| Champion::unpack(&file.to_vec()));
        let champions = champions.collect::<Result<Vec<_>>>()?;
        Ok(Self {
            contest: Contest::new(board.ok_or_else(Board::none)?, &champions),
            study: None,
        })
    }

    /// Adds the algorithms of an experiment, from its stored runs and imports.
    pub fn enter(&mut self, link: &str, lines: &str) -> Thrown<()> {
        let mut study = Study::new(link::lab::read(link)?);
        study.add_lines(lines)?;
        study.set_options(link::report::read(link).kept);
        Ok(self.contest.enter(study.listed())?)
    }

    pub fn rank(&mut self) -> Thrown<JsValue> {
        let study = self.study.insert(self.contest.study()?);
        to_js(&Leaderboard::of(&self.contest, study))
    }

    /// Makes these entries a part of the `studies`, to be drawn. Returns them in its order.
    pub fn show(&self, studies: &mut Studies, part: usize, names: Vec<String>) -> Vec<String> {
        let Some(study) = &self.study else {
            return Vec::new();
        };
        let find = |name: &String| study.columns.iter().position(|one| one.name == *name);
        let chosen = study.select(&Vec::from_iter(names.iter().filter_map(find)));
        let names = chosen.columns.iter().map(|one| one.name.clone()).collect();
        studies.put(part, chosen);
        names
    }
}
