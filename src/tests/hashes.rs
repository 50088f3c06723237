//! One record of every point and value of many runs, and of some answers of Solve and Fit, which
//! each instruction set and each browser must repeat to the bit. `./dev record` rewrites it, but
//! only where a revision has risen.

use crate::engine::{Batch, Evaluator, Limits, Problem};
use std::ops::Range;

use super::{Digest, spec};
use crate::algorithms::population_based;
use crate::link::problems;
use crate::math::same_on_each_level;
use crate::run::Revisions;
use crate::suites::{self};

#[cfg(target_arch = "wasm32")]
wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_dedicated_worker);

const SEED: u64 = u64::MAX - 1;

/// Settings that take paths which the defaults do not.
const VARIANTS: [&str; 16] = [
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
    "cmaes,N=3,restart=bipop",
    "cmaes,covariance=diagonal",
    "de-eda,mix=member,rate=0.2",
    "hill-climber,N=3,rule=one-fifth",
    "nelder-mead,coefficients=adaptive",
    "pso,topology=ring",
];

/// Each with its dimension. The first has every function that release 1 had.
const FORMULAS: [(&str, usize); 6] = [
    (
        "sqrt(abs(x))+cbrt(y)+exp(-x^2)+ln(9+x)log10(9+y)log2(9+x)+sin(x)cos(2pi*y)+tan(x/4)+asin(x/6)acos(y/6)\
        +atan(x)atan2(x,y)+sinh(x)/cosh(y)+tanh(y)erf(x)+floor(x)ceil(y)+round(x)sign(y)+mod(x,2)+max(min(x,y),0)^1.5",
        2,
    ),
    ("sum(i=2..n,if(x[i]<0,1,2)*(x[i]-x[i-1]^2)^2)", 5),
    ("(n*x-7)^2,int=n=1..9,log=x=0.1..50", 2),
    ("-n*x,int=n=1..9,log=x=0.1..50,subject-to=x+n<=7.5", 2),
    ("x^2+y^2,subject-to=x+2y=3", 2),
    ("x+y,subject-to=1e-6x*y>=1e-6,subject-to=1e6x>=1e5", 2),
];

/// Each as its algorithm, problem, dimension and budget.
fn cases() -> Vec<(&'static str, String, usize, u64)> {
    let mut cases = Vec::new();
    for algorithm in population_based().into_iter() {
        cases.push((algorithm, "himmelblau".into(), 2, 3001));
        cases.push((algorithm, "ackley,shift=3".into(), 67, 4001));
    }
    for algorithm in population_based().into_iter().chain(VARIANTS) {
        cases.push((algorithm, "rastrigin,shift=1,rotate=2".into(), 11, 20_001));
    }
    cases.push(("auto", "rastrigin,shift=1,rotate=2".into(), 3, 20_001));
    cases.push(("auto", "rastrigin,shift=1,rotate=2".into(), 9, 1501));
    cases.push(("auto", "pressure-vessel".into(), 4, 201));
    for problem in suites::listings() {
        let moves = if problem.suite == "classic" {
            ",shift=4,rotate=5"
        } else {
            ""
        };
        let dim = match problem.dims[..] {
            [own] => own,
            _ => 10,
        };
        cases.push(("de,N=20", problem.name + moves, dim, 1001));
    }
    for (formula, dim) in FORMULAS {
        cases.push(("de,N=20", format!("formula:{formula}"), dim, 3001));
    }
    cases
}

fn build(name: &str, dim: usize) -> Problem {
    #[cfg(target_arch = "wasm32")]
    if let Some(file) = problems::read(name).unwrap().kept.data_file(dim) {
        static DATA: include_dir::Dir = include_dir::include_dir!("$CARGO_MANIFEST_DIR/data/cec");
        suites::supply(&file, DATA.get_file(&file).unwrap().contents()).unwrap();
    }
    Problem::new(name, dim).unwrap()
}

fn digest(algorithm: &str, problem: &Problem, evals: u64) -> u64 {
    let limits = Limits::evaluations(evals);
    let mut driver = spec(algorithm, problem.dim()).start(&problem.space, limits, SEED);
    let mut evaluator = Evaluator::new(problem, Some(SEED));
    let mut digest = Digest::default();
    while driver.next_batch() {
        let evaluate = |batch: &mut Batch, rows: Range<usize>| {
            evaluator.evaluate(batch, rows.clone());
            rows.clone()
                .for_each(|row| digest.add(batch.members.row(row)));
            rows.for_each(|row| digest.add(&[batch.members.fitness[row].to_number()]));
        };
        driver.tell(u64::MAX, evaluate, |_| {});
    }
    digest.0
}

/// A digest, its case, and whichever of its revisions have risen.
fn line(digest: impl Fn() -> u64, case: &str, revisions: &Revisions) -> String {
    // Cut to 52 bits, a digest travels as a whole number.
    let digest = same_on_each_level(|| vec![(digest() >> 12) as f64])[0] as u64;
    let raised = revisions.iter().filter(|entry| entry.1 > 1);
    let raised: String = raised.map(|(name, n)| format!(" {name}:{n}")).collect();
    format!("{digest:013x} {case}{raised}")
}

/// The lines that differ from a recorded one in their digest alone.
fn moved_without_revision<'a>(lines: &'a [String], record: &str) -> Vec<&'a String> {
    let has_moved = |line: &&String| {
        let (digest, case) = line.split_once(' ').unwrap();
        let mut recorded = record.lines().filter_map(|line| line.split_once(' '));
        recorded.any(|recorded| recorded.1 == case && recorded.0 != digest)
    };
    lines.iter().filter(has_moved).collect()
}

fn compare(lines: &[String], file: &str, record: &str) {
    let moved = moved_without_revision(lines, record);
    assert!(
        moved.is_empty(),
        "these bits have moved. If that was meant, raise a revision in src/run/revision.rs (or, if it \
        has risen since the last release, delete their lines from {file}), and use ./dev record: {moved:#?}"
    );
    if std::env::var_os("EVOSCOPE_RECORD").is_some() {
        return std::fs::write(format!("src/tests/{file}"), lines.join("\n") + "\n").unwrap();
    }
    let is_new = |line: &&String| !record.lines().any(|recorded| recorded == *line);
    let new: Vec<_> = lines.iter().filter(is_new).collect();
    assert!(new.is_empty(), "use ./dev record for: {new:#?}");
    assert_eq!(
        lines.len(),
        record.lines().count(),
        "a recorded run is gone"
    );
}

#[cfg_attr(target_arch = "wasm32", wasm_bindgen_test::wasm_bindgen_test)]
#[cfg_attr(not(target_arch = "wasm32"), test)]
fn runs_give_the_recorded_bits() {
    let line = |(algorithm, problem, dim, evals): (&str, String, usize, u64)| {
        let kind = problems::read(&problem).unwrap().kept;
        line(
            || digest(algorithm, &build(&problem, dim), evals),
            &format!("{algorithm} {problem} {dim} {evals}"),
            &Revisions::of_runs(&[spec(algorithm, dim)], &kind),
        )
    };
    let lines: Vec<String> = cases().into_iter().map(line).collect();
    compare(&lines, "hashes.txt", include_str!("hashes.txt"));
}

/// A line for a Solve link, from the numbers of its answer.
fn line_of_link(settings: &str, answer: impl Fn(&str) -> Vec<f64>) -> String {
    let link = format!("#/solve?{settings}&seed={SEED}");
    let digest = || {
        let mut digest = Digest::default();
        digest.add(&answer(&link));
        digest.0
    };
    let sheet = crate::link::solve::read(&link).kept;
    line(digest, settings, &sheet.revisions())
}

#[cfg_attr(target_arch = "wasm32", wasm_bindgen_test::wasm_bindgen_test)]
#[cfg_attr(not(target_arch = "wasm32"), test)]
fn solutions_give_the_recorded_bits() {
    let answer = |link: &str| {
        let solution = crate::solve(link).unwrap();
        let values = solution.variables.iter().map(|variable| variable.1);
        values
            .chain([solution.best, solution.evaluations as f64])
            .collect()
    };
    let lines = [
        "minimize=x^2+y^2+3sin(3x)cos(2y)&var=x=-4..4&var=y=-4..4",
        "minimize=abs(x-1)+(y-x^2)^2&var=x=-4..4&var=y=-4..4&algorithm=de&evals=3000",
        "maximize=x*y&var=x=0..9&log=y=0.1..9&subject-to=x^2+2y=7",
        "maximize=n*sqrt(x)&var=x=0..9&int=n=1..9&subject-to=x+n<=7.5",
        "maximize=3x+2n&var=x=0..9&int=n=1..9&subject-to=2x+n<=7.5",
        // Many points are optimal, so this one shows the library's path.
        "minimize=sum(i=1..9,x[i])&int=x[9]=0..9&subject-to=sum(i=1..9,(40+40mod(i,3))x[i])>=777\
        &subject-to=sum(i=1..9,(3+3mod(i,2))x[i])=33",
    ];
    let lines = lines.map(|settings| line_of_link(settings, answer));
    compare(&lines, "hashes-solve.txt", include_str!("hashes-solve.txt"));
}

#[cfg(feature = "tables")]
#[cfg_attr(target_arch = "wasm32", wasm_bindgen_test::wasm_bindgen_test)]
#[cfg_attr(not(target_arch = "wasm32"), test)]
fn fits_give_the_recorded_bits() {
    let table = b"x,y\n1,8.9\n2,6.1\n3,4.6\n4,3.2\n5,2.7\n6,2.1\n7,1.9\n8,1.6\n";
    let answer = |link: &str| {
        let fit = crate::fit(link, table).unwrap();
        let values = fit.parameters.iter().map(|estimate| estimate.value);
        values.chain([fit.rss, fit.evaluations as f64]).collect()
    };
    let lines = [
        "model=y=a+b/x",
        "model=y=a*exp(-x/k)+c",
        "model=y=a/(1+(x/m)^h)&param=h=0..9&sigma=sqrt(y)&algorithm=de&evals=3000",
    ];
    let lines = lines.map(|settings| line_of_link(settings, answer));
    compare(&lines, "hashes-fit.txt", include_str!("hashes-fit.txt"));
}

#[test]
fn bits_may_move_only_with_a_revision() {
    let lines = ["1 de sphere", "2 de levy", "2 jde levy jde:2"].map(String::from);
    let record = "1 de sphere\n1 de levy\n1 jde levy\n";
    assert_eq!(moved_without_revision(&lines, record), ["2 de levy"]);
}
