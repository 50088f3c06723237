//! `evoscope record-champions`, which `./dev champions` calls. It is no part of the public surface.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::algorithms::BUILT_IN;
use crate::cli::failure::{Failure, failed};
use crate::cli::folder;
use crate::lab::Study;
use crate::lab::champions::packed::{self, Champion};
use crate::lab::champions::{BOARDS, Board};

#[derive(clap::Args)]
pub struct Arguments {
    /// [default: all that are built in]
    algorithms: Vec<String>,
    /// Pack the experiments that are finished, and make no run
    #[arg(long)]
    finished: bool,
    /// Where the experiments are kept, as PROTOCOL/ALGORITHM
    #[arg(long, value_name = "DIR")]
    runs: PathBuf,
    /// The folder of the record
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub fn main(arguments: &Arguments) -> Result<(), Failure> {
    let named = arguments.algorithms.iter();
    let named = named.map(|name| Ok(BOARDS[0].algorithm(name)?.name().to_owned()));
    let named = named.collect::<crate::Result<Vec<_>>>()?;
    let all = Vec::from_iter(BUILT_IN.descriptions().map(|known| known.name.as_str()));
    let is_chosen = |name: &&&str| named.is_empty() || named.iter().any(|one| one == **name);
    for algorithm in all.iter().filter(is_chosen) {
        // A protocol's dimensions share an experiment.
        for boards in BOARDS.chunk_by(|a, b| a.protocol() == b.protocol()) {
            if !boards.iter().all(|&board| arguments.has(board, algorithm)) {
                arguments.record(boards, algorithm)?;
            }
        }
    }
    let mut index = String::new();
    for board in BOARDS {
        let (kept, lacking): (Vec<&str>, Vec<&str>) =
            all.iter().partition(|name| arguments.has(board, name));
        index.extend(kept.iter().map(|name| board.file(name) + "\n"));
        if !lacking.is_empty() {
            say!("{} lacks {}", board.name(), lacking.join(", "));
        }
    }
    write(&arguments.out.join("index.txt"), index.as_bytes())
}

impl Arguments {
    /// Whether its file is sound, and of today's revisions.
    fn has(&self, board: Board, algorithm: &str) -> bool {
        let bytes = fs::read(self.out.join(board.file(algorithm))).unwrap_or_default();
        Champion::unpack(&bytes).is_ok_and(|champion| champion.is_current())
    }

    fn record(&self, boards: &[Board], algorithm: &str) -> Result<(), Failure> {
        let protocol = boards[0].protocol().name;
        let folder = self.runs.join(protocol).join(algorithm);
        let is_outdated = |study: &Study| study.plan.revisions.outdated().is_some();
        if !self.finished {
            if read(&folder).as_ref().is_some_and(is_outdated) {
                fs::remove_dir_all(&folder).map_err(|error| failed(&folder, error))?;
            }
            say!("{algorithm} under {protocol}");
            let mut experiment = Command::new(std::env::current_exe()?);
            experiment.args([
                "experiment",
                "--algorithm",
                algorithm,
                "--protocol",
                protocol,
            ]);
            experiment.args(boards.iter().map(|board| format!("--dim={}", board.dim)));
            if !experiment.arg("--out").arg(&folder).status()?.success() {
                return Err(failed(&folder, "its experiment did not finish"));
            }
        }
        let Some(study) = read(&folder).filter(|study| !is_outdated(study)) else {
            return Ok(());
        };
        for &board in boards {
            let bytes =
                packed::pack(board, algorithm, &study).map_err(|error| failed(&folder, error))?;
            if let Some(bytes) = bytes {
                write(&self.out.join(board.file(algorithm)), &bytes)?;
            }
        }
        Ok(())
    }
}

/// `None` for one that is not begun. `experiment` says what is wrong with any other.
fn read(folder: &Path) -> Option<Study> {
    folder::read(&[folder.into()]).ok()?.pop()
}

fn write(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    let made = path.parent().map_or(Ok(()), fs::create_dir_all);
    made.and_then(|()| fs::write(path, bytes))
        .map_err(|error| failed(path, error))
}
