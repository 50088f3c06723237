//! One algorithm's runs on one board, as they ship. `docs/formats.md` describes the file.

use std::io::{Read, Write};

use flate2::Compression;
use flate2::read::ZlibDecoder;
use flate2::write::ZlibEncoder;

use super::board::{BOARDS, Board};
use crate::engine::Minimum;
use crate::error::{Error, ErrorKind, Result};
use crate::lab::record::{CEC_ZERO, CURVE_LENGTH, Record};
use crate::lab::trace::{Settling, TARGET_COUNT, Trace};
use crate::lab::{Plan, Study, Task};
use crate::math::scalar::{log2, pow};
use crate::suites::protocol::Checkpoints;

const HEADER: &[u8] = b"evoscope-champion\t1\n";

/// A point of a curve is kept as the level of its distance above the final error.
const LEVELS_PER_OCTAVE: f64 = 4.0;
/// The level of a distance of 1. Those of all positive numbers are then positive.
const UNIT_LEVEL: f64 = 4400.0;
/// Within this share of its final error, a curve that is only drawn has ended.
const UNSEEN: f64 = 1.0 / 64.0;

/// Far more than any board's runs take.
const MOST_BYTES: u64 = 1 << 22;

pub struct Champion {
    pub board: Board,
    /// All its runs are of this plan, which has today's revisions.
    pub plan: Plan,
    /// Those that it was recorded with.
    pub revisions: String,
    /// By problem, then by number.
    records: Vec<Record>,
}

/// What the record keeps of a run.
#[derive(Clone, Default)]
struct KeptRun {
    evaluations: u64,
    best: u64,
    /// For the start of the curve. The rest of it is the final error.
    levels: Vec<u64>,
    hits: Vec<u64>,
    /// The evaluations and the level of its [`Settling`], where the protocol has a score.
    settled: [u64; 2],
}

fn level_of(distance: f64) -> u64 {
    ((LEVELS_PER_OCTAVE * log2(distance.min(f64::MAX))).round() + UNIT_LEVEL) as u64
}

fn distance_at(level: u64) -> f64 {
    pow(2.0, (level as f64 - UNIT_LEVEL) / LEVELS_PER_OCTAVE)
}

fn is_scored(board: Board) -> bool {
    !board.protocol().scores.is_empty()
}

impl KeptRun {
    fn of(record: &Record, board: Board) -> Self {
        let (checkpoints, budget) = (board.protocol().checkpoints, board.evaluations());
        let mut kept = Self {
            evaluations: record.evaluations,
            best: record.best.to_bits(),
            ..Self::default()
        };
        let mut unseen = UNSEEN * record.error;
        match checkpoints {
            Checkpoints::Percentages(_) => {}
            Checkpoints::Targets => kept.hits = record.trace.hits.to_vec(),
            Checkpoints::Geometric(_) => {
                let hit = record.trace.hits.get(TARGET_COUNT - 1);
                kept.settled[0] = *hit.unwrap_or(&record.evaluations);
            }
            Checkpoints::Even(_) => {
                // These scores compare runs that end very close together.
                unseen = 0.0;
                let errors = record.trace.at_checkpoints(checkpoints).unwrap_or_default();
                let before = errors.partition_point(|&error| error > record.error.max(CEC_ZERO));
                let last = errors[..before].last().unwrap_or(&record.error);
                let moments = checkpoints.within(budget, board.dim);
                kept.settled = [moments[before], level_of(last - record.error)];
            }
        }
        let distances = record.curve.iter().map(|error| error - record.error);
        let seen = distances.take_while(|&distance| distance > unseen);
        kept.levels = seen.map(level_of).collect();
        kept
    }

    fn record(self, board: Board, minimum: Minimum) -> Record {
        let best = f64::from_bits(self.best);
        let error = minimum.error(best);
        let at = |level: &u64| error + distance_at(*level);
        Record {
            evaluations: self.evaluations,
            best,
            error,
            curve: (0..CURVE_LENGTH)
                .map(|place| self.levels.get(place).map_or(error, at))
                .collect(),
            rounded: true,
            trace: Trace {
                hits: self.hits.into(),
                errors: Box::default(),
                settled: is_scored(board).then(|| Settling {
                    evaluations: self.settled[0],
                    error_before: at(&self.settled[1]),
                }),
            },
        }
    }
}

/// The runs of a plan with one algorithm, in the file's order.
fn tasks(plan: &Plan) -> impl Iterator<Item = Task> {
    (0..plan.cases.len() * plan.runs).map(|place| Task {
        algorithm: 0,
        case: place / plan.runs,
        run: place % plan.runs,
    })
}

fn minima(plan: &Plan) -> Result<Vec<Minimum>> {
    let minimum = |task: Task| plan.problem_of(task).minimum(plan.cases[task.case].dim);
    tasks(plan).map(minimum).collect()
}

impl Champion {
    pub fn algorithm(&self) -> &str {
        &self.plan.algorithms[0].name
    }

    /// Whether this release makes the same runs.
    pub fn is_current(&self) -> bool {
        self.revisions == self.plan.revisions.to_string()
    }

    pub fn runs(&self) -> impl Iterator<Item = (Task, &Record)> {
        tasks(&self.plan).zip(&self.records)
    }

    /// Whether a run that was made again would be recorded as this one is, in every number.
    pub fn has(&self, task: Task, remade: &Record) -> Result<bool> {
        let recorded = &self.records[task.case * self.plan.runs + task.run];
        let minimum = self.plan.problem_of(task).minimum(self.board.dim)?;
        let kept = KeptRun::of(remade, self.board).record(self.board, minimum);
        Ok(recorded.has_same_result(remade) && *recorded == kept)
    }

    pub fn unpack(bytes: &[u8]) -> Result<Self> {
        let mut body = Vec::new();
        let inflate = |packed| {
            ZlibDecoder::new(packed)
                .take(MOST_BYTES)
                .read_to_end(&mut body)
                .ok()
        };
        let inflated = bytes.strip_prefix(HEADER).and_then(inflate);
        inflated.and_then(|_| read(&body)).ok_or_else(|| {
            let message = translate!("a file of the record is damaged, or from another release");
            Error::new(ErrorKind::Data, message)
        })
    }
}

/// `None` unless the study has all the algorithm's runs on the board.
pub fn pack(board: Board, algorithm: &str, study: &Study) -> Result<Option<Vec<u8>>> {
    let plan = board.plan_of(algorithm)?;
    // It refuses another seed, budget, target, protocol or revision.
    plan.join(&study.plan)?;
    let column = study
        .plan
        .algorithms
        .iter()
        .position(|one| one.name == algorithm);
    let minima = minima(&plan)?;
    let mut runs = Vec::new();
    for (task, minimum) in tasks(&plan).zip(&minima) {
        let case = study.find_case(&plan.cases[task.case].key, board.dim);
        let Some(record) = column.zip(case).and_then(|(algorithm, case)| {
            study.record(Task {
                algorithm,
                case,
                ..task
            })
        }) else {
            return Ok(None);
        };
        assert_eq!(minimum.error(record.best), record.error, "it is left out");
        runs.push(KeptRun::of(record, board));
    }
    let name = format!("{}\t{algorithm}\t{}\n", board.name(), plan.revisions);
    let mut packer = ZlibEncoder::new(HEADER.to_vec(), Compression::best());
    // Each column ends a block, and so has a code of its own.
    for column in [name.into_bytes()]
        .into_iter()
        .chain(columns(board, &runs, &minima))
    {
        let written = packer.write_all(&column).and_then(|()| packer.flush());
        written.expect("it is in memory");
    }
    Ok(packer.finish().ok())
}

/// Like numbers stand together, and as small differences, so that they compress well.
fn columns(board: Board, runs: &[KeptRun], minima: &[Minimum]) -> Vec<Vec<u8>> {
    let column = |numbers: &dyn Fn(&KeptRun) -> Vec<u64>| {
        Vec::from_iter(runs.iter().flat_map(numbers).flat_map(leb128))
    };
    let steps =
        |series: &[u64]| Vec::from_iter(series.windows(2).map(|pair| pair[0].abs_diff(pair[1])));
    let byte_of_best = |place: usize| {
        let byte = |(run, minimum): (&KeptRun, &Minimum)| {
            (run.best ^ minimum.value.to_bits()).to_be_bytes()[place]
        };
        runs.iter().zip(minima).map(byte).collect()
    };
    let budget = board.evaluations();
    let mut columns: Vec<Vec<u8>> = (0..8).map(byte_of_best).collect();
    columns.extend([
        column(&|run| vec![budget - run.evaluations]),
        column(&|run| vec![run.levels.len() as u64]),
        column(&|run| Vec::from_iter(run.levels.first().copied())),
        column(&|run| steps(&run.levels)),
        column(&|run| vec![run.hits.len() as u64]),
        column(&|run| steps(&[&[0], &run.hits[..]].concat())),
    ]);
    if is_scored(board) {
        columns.extend([0, 1].map(|field| column(&|run| vec![run.settled[field]])));
    }
    columns
}

fn leb128(number: u64) -> impl Iterator<Item = u8> {
    let rests = std::iter::successors(Some(number), |&rest| (rest > 127).then_some(rest >> 7));
    rests.map(|rest| rest as u8 & 127 | u8::from(rest > 127) << 7)
}

fn next_number(rest: &mut &[u8]) -> Option<u64> {
    let length = 1 + rest.iter().take(9).position(|&byte| byte < 128)?;
    let bytes = rest.split_off(..length)?.iter().rev();
    Some(bytes.fold(0, |number, &byte| number << 7 | u64::from(byte & 127)))
}

fn read(mut rest: &[u8]) -> Option<Champion> {
    let name = rest.split_off(..=rest.iter().position(|&byte| byte == b'\n')?)?;
    let name = Vec::from_iter(str::from_utf8(name).ok()?.trim_end().split('\t'));
    let [board, algorithm, revisions] = name[..] else {
        return None;
    };
    let board = BOARDS.into_iter().find(|one| one.name() == board)?;
    let plan = board.plan_of(algorithm).ok()?;
    let minima = minima(&plan).ok()?;
    let mut runs = vec![KeptRun::default(); minima.len()];
    for _ in 0..8 {
        for (run, &byte) in runs.iter_mut().zip(rest.split_off(..minima.len())?) {
            run.best = run.best << 8 | u64::from(byte);
        }
    }
    let mut next = || next_number(&mut rest);
    let zeros = |count: u64, most: usize| (count <= most as u64).then(|| vec![0; count as usize]);
    for (run, minimum) in runs.iter_mut().zip(&minima) {
        run.best ^= minimum.value.to_bits();
        run.evaluations = board.evaluations().checked_sub(next()?)?;
    }
    for run in &mut runs {
        run.levels = zeros(next()?, CURVE_LENGTH)?;
    }
    for first in runs.iter_mut().filter_map(|run| run.levels.first_mut()) {
        *first = next()?;
    }
    for KeptRun { levels, .. } in &mut runs {
        for place in 1..levels.len() {
            levels[place] = levels[place - 1].checked_sub(next()?)?;
        }
    }
    for run in &mut runs {
        run.hits = zeros(next()?, TARGET_COUNT)?;
    }
    for run in &mut runs {
        let mut before = 0_u64;
        for hit in &mut run.hits {
            before = before.checked_add(next()?)?;
            *hit = before;
        }
    }
    for field in (0..2).filter(|_| is_scored(board)) {
        for run in &mut runs {
            run.settled[field] = next()?;
        }
    }
    let records = runs.into_iter().zip(minima);
    rest.is_empty().then(|| Champion {
        board,
        plan,
        revisions: revisions.into(),
        records: records
            .map(|(run, minimum)| run.record(board, minimum))
            .collect(),
    })
}
