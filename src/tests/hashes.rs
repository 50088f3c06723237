//! One record of every point and value of many runs, which each instruction set and each browser
//! must repeat to the bit. `./dev record` rewrites it; a release that does so needs a new
//! `ENGINE_VERSION`.

use super::{Digest, start};
use crate::algorithms::CATALOGUE;
use crate::math::same_on_each_level;
use crate::problems::{self, Evaluator, Problem};

#[cfg(target_arch = "wasm32")]
wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_dedicated_worker);

const RECORD: &str = include_str!("hashes.txt");
const SEED: u64 = u64::MAX - 1;

/// Settings that take paths which the defaults do not.
const VARIANTS: [&str; 10] = [
    "de,strategy=rand/2,crossover=exp,repair=redraw",
    "de,strategy=best/2,repair=midpoint",
    "de,strategy=current-to-best/1",
    "de,strategy=current-to-rand/1",
    "de-eo,N=12,strategy=best/1,eps=0.1",
    "de-eo,N=6,strategy=best/1,reading=printed",
    "rtde,N=20,Gl=2,Gg=3",
    "eda-md,reading=printed,staymax=1",
    "umdac,N=5000",
    "cmaes,N=3",
];

/// Each as its algorithm, problem, dimension and budget.
fn cases() -> Vec<(&'static str, String, usize, u64)> {
    let mut cases = Vec::new();
    for algorithm in CATALOGUE.iter().map(|algorithm| algorithm.name) {
        cases.push((algorithm, "himmelblau".into(), 2, 3001));
        cases.push((algorithm, "ackley,shift=3".into(), 67, 4001));
    }
    for algorithm in CATALOGUE
        .iter()
        .map(|algorithm| algorithm.name)
        .chain(VARIANTS)
    {
        cases.push((algorithm, "rastrigin,shift=1,rotate=2".into(), 11, 20_001));
    }
    for problem in problems::listings() {
        let moves = if problem.suite == "classic" {
            ",shift=4,rotate=5"
        } else {
            ""
        };
        cases.push(("de,N=20", problem.name + moves, 10, 1001));
    }
    cases
}

fn build(name: &str, dim: usize) -> Problem {
    #[cfg(target_arch = "wasm32")]
    if let Some(file) = problems::ProblemSpec::read(name)
        .unwrap()
        .kept
        .data_file(dim)
    {
        static DATA: include_dir::Dir = include_dir::include_dir!("$CARGO_MANIFEST_DIR/data/cec");
        problems::supply(&file, DATA.get_file(&file).unwrap().contents()).unwrap();
    }
    Problem::new(name, dim).unwrap()
}

fn digest(algorithm: &str, problem: &Problem, evals: u64) -> u64 {
    let mut driver = start(algorithm, problem.domain(), evals, SEED);
    let mut evaluator = Evaluator::new(problem, Some(SEED));
    let mut digest = Digest::default();
    loop {
        driver.tell(
            u64::MAX,
            |points, rows, values| {
                evaluator.evaluate(points, rows.clone(), values);
                rows.clone().for_each(|row| digest.add(points.row(row)));
                digest.add(&values[rows]);
            },
            |_| {},
        );
        if driver.stop().is_some() {
            return digest.0;
        }
        driver.next_phase();
    }
}

#[cfg_attr(target_arch = "wasm32", wasm_bindgen_test::wasm_bindgen_test)]
#[cfg_attr(not(target_arch = "wasm32"), test)]
fn runs_give_the_recorded_bits() {
    let mut lines = Vec::new();
    for (algorithm, problem, dim, evals) in cases() {
        // Cut to 52 bits, a digest travels as a whole number.
        let run = || vec![(digest(algorithm, &build(&problem, dim), evals) >> 12) as f64];
        let digest = same_on_each_level(run)[0] as u64;
        lines.push(format!("{digest:013x} {algorithm} {problem} {dim} {evals}"));
    }
    if std::env::var_os("EVOSCOPE_RECORD").is_some() {
        return std::fs::write("src/tests/hashes.txt", lines.join("\n") + "\n").unwrap();
    }
    let changed: Vec<_> = lines
        .iter()
        .filter(|line| !RECORD.lines().any(|recorded| recorded == *line))
        .collect();
    assert!(
        changed.is_empty(),
        "if these runs were meant to change, use ./dev record: {changed:#?}"
    );
    assert_eq!(
        lines.len(),
        RECORD.lines().count(),
        "a recorded run is gone"
    );
}
