//! The flags that choose among the champions on record, and their boards.

use super::experiment::protocol_names;
use crate::error::Result;
use crate::lab::Study;
use crate::lab::champions::{BOARDS, Board};
use crate::link;

const HEADING: &str = "The champions on record";

/// Those of a command that reads experiments.
#[derive(clap::Args)]
pub struct RecordFlags {
    /// Take the recorded runs of these algorithms: lshade,jso or all
    #[arg(long, value_name = "NAMES", value_delimiter = ',', help_heading = HEADING)]
    pub champions: Vec<String>,
    #[command(flatten)]
    pub boards: BoardFlags,
}

#[derive(clap::Args)]
#[group(id = "boards", multiple = true)]
pub struct BoardFlags {
    /// The boards of this protocol. In place of a DIR, it says what imported files hold
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = protocol_names(), help_heading = HEADING)]
    protocol: Option<String>,
    /// The boards in these dimensions: 10, or 10,20
    #[arg(long, value_delimiter = ',', help_heading = HEADING)]
    dim: Vec<usize>,
}

impl BoardFlags {
    fn has(&self, board: &Board) -> bool {
        let is_under = |name: &str| Board::under(name).contains(board);
        self.protocol.as_deref().is_none_or(is_under)
            && (self.dim.is_empty() || self.dim.contains(&board.dim))
    }

    /// It is refused if a dimension has none.
    pub fn boards(&self) -> Result<Vec<Board>> {
        let boards = Vec::from_iter(BOARDS.into_iter().filter(|board| self.has(board)));
        let is_found = |&dim: &usize| boards.iter().any(|board| board.dim == dim);
        match !boards.is_empty() && self.dim.iter().all(is_found) {
            true => Ok(boards),
            false => Err(Board::none()),
        }
    }

    /// The protocol in its boards' dimensions, with no algorithm yet.
    pub fn empty_study(&self) -> Result<Option<Study>> {
        let Some(protocol) = &self.protocol else {
            return Ok(None);
        };
        let dims = self
            .boards()?
            .into_iter()
            .map(|board| ("dim", board.dim.to_string()));
        let flags = dims
            .chain([
                ("protocol", protocol.clone()),
                (link::lab::IMPORTED, "1".into()),
            ])
            .collect();
        Ok(Some(Study::new(link::lab::from_flags(flags)?)))
    }
}
