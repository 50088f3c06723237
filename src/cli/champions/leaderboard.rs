//! `evoscope leaderboard`

use std::io::Write;

use serde::Serialize;

use crate::cli::report::Results;
use crate::cli::{Failure, folder, print_json};
use crate::error::Result;
use crate::lab::champions::{self, Leaderboard, MeasureName};
use crate::lab::export::tables::Markup;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  evoscope leaderboard --protocol cec2017 --dim 10
  evoscope experiment --protocol cec2022 --algorithm de,F=0.7 --out mine && evoscope leaderboard mine
  evoscope leaderboard --protocol cec2022 --import my-results/")]
pub struct Arguments {
    #[command(flatten)]
    results: Results,
    /// The measure that gives the order [default: the protocol's own]
    #[arg(long, value_enum, value_name = "MEASURE", ignore_case = true)]
    by: Option<MeasureName>,
    #[arg(long, value_enum, default_value_t = Markup::Text, ignore_case = true)]
    format: Markup,
    /// Print one JSON value, with each entry's rank and mean error on each function
    #[arg(long, conflicts_with = "format")]
    json: bool,
}

#[derive(Serialize)]
struct Json<'a> {
    leaderboards: &'a [Leaderboard],
}

pub fn main(arguments: &Arguments, out: &mut impl Write) -> std::result::Result<(), Failure> {
    let record = &arguments.results.record;
    let mut leaderboards = match &arguments.results.read()?[..] {
        [study] if !study.columns.is_empty() => {
            folder::warn_of_damage(study);
            champions::leaderboards(study, &record.champions)?
        }
        [_, _, ..] => {
            return Err(Failure::BadInput(
                "these are several experiments: give one".into(),
            ));
        }
        _ => {
            let boards = record.boards.boards()?.into_iter();
            boards
                .map(|board| board.leaderboard(&record.champions, None))
                .collect::<Result<_>>()?
        }
    };
    if let Some(measure) = arguments.by {
        leaderboards
            .iter_mut()
            .try_for_each(|one| one.order_by(measure))?;
    }
    if arguments.json {
        let leaderboards = &leaderboards;
        return print_json(out, &Json { leaderboards });
    }
    let tables = Vec::from_iter(leaderboards.iter().map(Leaderboard::table));
    Ok(out.write_all(arguments.format.document(&[], &tables).as_bytes())?)
}
