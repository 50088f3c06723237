//! What a report concludes: ties, zeros, wrong minima, dimensions, feasibility and counts.

use std::fs;
use std::path::Path;

use tempfile::{TempDir, tempdir};

use super::experiment::{in_folder, succeed};
use super::*;

/// An experiment in `a`.
struct Lab(TempDir);

impl Lab {
    fn of(plan: &str) -> Self {
        let lab = Self(tempdir().unwrap());
        lab.run(&format!("experiment {plan} --out a"));
        lab
    }

    fn run(&self, arguments: &str) -> String {
        succeed(self.0.path(), arguments).out
    }

    fn report(&self, flags: &str) -> Value {
        let report = self.run(&format!("report a --json{flags}"));
        serde_json::from_str::<Value>(&report).unwrap()["experiments"][0].take()
    }

    fn picture(&self, start: &str, flags: &str) -> String {
        self.run(&format!("export a --format svg --out svg{flags}"));
        let files = fs::read_dir(self.0.path().join("svg")).unwrap();
        let mut files = files.map(|file| file.unwrap());
        let file = files.find(|file| file.file_name().to_string_lossy().starts_with(start));
        fs::read_to_string(file.unwrap().path()).unwrap()
    }

    /// CEC result files in `mine`, whose runs stay at these errors.
    fn import(&self, name: &str, errors: &[&str]) {
        let folder = self.0.path().join("mine");
        fs::create_dir_all(&folder).unwrap();
        fs::write(folder.join(name), (errors.join(" ") + "\n").repeat(14)).unwrap();
    }
}

fn cells<'a>(report: &'a Value, algorithm: &str) -> Vec<&'a Value> {
    let cells = report["cells"].as_array().unwrap().iter();
    cells.filter(|one| one["algorithm"] == algorithm).collect()
}

const TESTS: [&str; 4] = ["p_pooled", "p_welch", "p_rank_sum", "p_signed_rank"];

#[track_caller]
fn assert_tie(cell: &Value) {
    assert!(TESTS.iter().all(|test| cell[test] == 1.0), "{cell}");
    assert!(cell["a12"] == 0.5 && cell["outcome"] == "tie", "{cell}");
}

#[test]
fn the_last_bit_of_a_local_minimum_does_not_turn_a_win_into_a_loss() {
    let lab = Lab::of(
        "--algorithm eode --algorithm lshade --problem cec2017:22 --dim 10 --runs 51 --target 1e-8",
    );
    let report = lab.report("");
    let lshade = cells(&report, "lshade")[0];
    assert_eq!(lshade["outcome"], "win");
    // SciPy's, on the errors rounded to 1e-8.
    assert!((lshade["p_rank_sum"].as_f64().unwrap() - 0.007_832_037_848).abs() < 1e-11);
    for format in ["text", "markdown", "latex"] {
        let tables = lab.run(&format!("report a --format {format}"));
        assert!(tables.contains("at most 1e-12 of the function's value"));
    }
}

#[test]
fn rounding_ties_at_any_level_and_on_either_side_of_any_digit() {
    let lab = Lab::of("--algorithm random --problem cec2014:9 --dim 2 --runs 1");
    for (low, high, is_tie) in [
        ("100", "100.00000000000045", true),
        ("99.99999999999997", "100.00000000000003", true),
        ("0.000100004999999", "0.000100005000113", true),
        ("3000000000", "3000000000.0000005", true),
        ("100", "100.0000001", false),
        ("0.00000002", "0.00000003", false),
    ] {
        lab.import("Low_9_2.txt", &[low; 9]);
        lab.import("High_9_2.txt", &[high; 9]);
        let report = lab.report(" --import mine --against Low");
        let ranks = &report["friedman"]["ranks"];
        assert_eq!(ranks[1] == ranks[2], is_tie, "{high}");
        match is_tie {
            true => assert_tie(cells(&report, "High")[0]),
            false => assert_eq!(cells(&report, "High")[0]["outcome"], "loss", "{high}"),
        }
    }
}

#[test]
fn rounding_ties_where_no_minimum_is_known_and_where_terms_cancel() {
    // Each of these is constant.
    for problem in [
        "formula:100(sin(x)^2+cos(x)^2)",
        "formula:-1e-40(sin(x)^2+cos(x)^2)",
        "formula:sin(x)^2+cos(x)^2-1",
    ] {
        let lab = Lab::of(&format!(
            "--algorithm de,N=4,F=0 --algorithm random --problem {problem} --dim 1 --runs 20 --evals 8"
        ));
        let runs = lab.run("report a --format runs");
        let mut bests: Vec<_> = runs.lines().map(|row| row.rsplit(',').nth(6)).collect();
        bests.dedup();
        assert!(bests.len() > 3, "{runs}");
        assert_tie(&lab.report("")["cells"][1]);
        let table = lab.run("report a --format markdown");
        let row = table.lines().find(|row| row.contains("± 0")).unwrap();
        assert_eq!(row.matches("**").count(), 4, "{row}");
    }
}

#[test]
fn an_import_ties_with_what_rounds_to_its_digits() {
    let lab = Lab::of("--algorithm random --problem cec2014:9 --dim 2 --runs 1");
    lab.import("Exact_9_2.txt", &["329.45747471065863"; 9]);
    lab.import("Short_9_2.txt", &["3.294575e+02"; 9]);
    lab.import("Other_9_2.txt", &["3.294574e+02"; 9]);
    let report = lab.report(" --import mine --against Exact");
    assert_tie(cells(&report, "Short")[0]);
    assert_eq!(cells(&report, "Short")[0]["mean"], 329.4575);
    assert_eq!(cells(&report, "Other")[0]["outcome"], "win");
}

#[test]
fn tiny_errors_differ_on_the_sphere_but_are_zero_on_the_cec_suites() {
    let lab = Lab::of(
        "--algorithm de,N=30 --algorithm de,N=20 --problem sphere,cec2005:1,cec2014:2,cec2017:3 --dim 2 --runs 9 --evals 4000",
    );
    let report = lab.report("");
    let (slow, quick) = (cells(&report, "de,N=30"), cells(&report, "de,N=20"));
    assert!(slow[0]["median"].as_f64().unwrap() < 1e-20);
    assert_eq!(quick[0]["outcome"], "win");
    for cell in &quick[1..] {
        assert_tie(cell);
    }

    let lab =
        Lab::of("--algorithm lshade --algorithm cmaes --problem cec2017:1,3,4,9 --dim 10 --runs 7");
    for cell in cells(&lab.report(""), "cmaes") {
        assert_eq!(cell["worst"], 0.0);
        assert_tie(cell);
    }
}

#[test]
fn a_target_needs_a_minimum() {
    let folder = tempdir().unwrap();
    let setup = "--algorithm de --problem formula:x^2+y^2-10 --dim 2 --target 1e-8";
    for arguments in [
        format!("experiment {setup} --problem sphere --runs 3 --out a"),
        format!("run {setup}"),
    ] {
        let reply = in_folder(folder.path(), &arguments);
        assert_refused(&reply, &["target=1e-8", "no minimum"]);
    }
    assert!(!folder.path().join("a").exists());
}

#[test]
fn a_value_below_the_stated_minimum_is_named_and_given() {
    let setup = "--algorithm de --problem formula:x^2+y^2-10,minimum=0 --dim 2";
    let wrong = "minimum=0 is wrong, since the formula takes the value -10";
    for target in ["", " --target 1e-8"] {
        let lab = Lab::of(&format!("{setup} --runs 3{target}"));
        let report = lab.report("");
        let cell = &report["cells"][0];
        assert!(cell["mean"] == -10.0 && cell["measure"] == "value");
        assert!(report["warnings"][0].as_str().unwrap().contains(wrong));
        let Reply { out, err, .. } = succeed(lab.0.path(), "report a");
        assert!(out.contains(wrong) && out.contains("-10.00") && err.contains(wrong));
        assert!(lab.picture("boxes", "").contains("minimum=0 is wrong"));
        assert!(
            evoscope(&format!("run {setup} --seed 1{target}"), "")
                .err
                .contains(wrong)
        );
    }
}

#[test]
fn stored_runs_that_a_target_cut_short_open_and_are_not_compared() {
    let lab = Lab(tempdir().unwrap());
    let sample = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/samples/v1.cut-short.runs.txt");
    fs::copy(sample, lab.0.path().join("a")).unwrap();
    let report = lab.report("");
    let warning = |k: usize| report["warnings"][k].as_str().unwrap();
    assert!(warning(0).contains("states no minimum") && warning(1).contains("minimum=0 is wrong"));
    let cmaes = cells(&report, "cmaes");
    for cell in &cmaes[..2] {
        assert!(cell["runs"] == 3 && cell["worst"].as_f64().unwrap() < 0.0);
        assert!(cell["measure"] == "cut short" && cell["outcome"].is_null());
    }
    assert!(cmaes[2]["outcome"].is_string() && report["friedman"]["problems"] == 1);
    for format in ["svg", "cec", "ioh"] {
        lab.run(&format!("export a --format {format} --out {format}"));
    }
}

#[test]
fn each_dimension_is_judged_as_if_it_were_alone() {
    let plan = "--algorithm de --algorithm jde --algorithm random --problem sphere,levy,ackley --runs 6 --evals 900";
    let both = Lab::of(&format!("{plan} --dim 2,10"));
    let report = both.report("");
    assert!(report["friedman"].is_null());
    for (k, dim) in [2, 10].into_iter().enumerate() {
        let alone = Lab::of(&format!("{plan} --dim {dim}")).report("");
        assert_eq!(report["dimensions"][k], alone["dimensions"][0]);
        assert_eq!(report["dimensions"][k]["friedman"], alone["friedman"]);
        assert_eq!(cells(&report, "jde")[3 * k..][..3], cells(&alone, "jde"));
        let picture = both.picture(&format!("ranks_D{dim}"), "");
        assert!(picture.contains("on 3 problems"));
    }
    assert_eq!(both.run("report a").matches("\nFriedman rank").count(), 2);
}

#[test]
fn an_import_is_ranked_only_in_the_dimensions_that_it_has() {
    let lab = Lab::of("--algorithm de --algorithm random --problem cec2014:1 --dim 2,10 --runs 1");
    lab.import("Mine_1_2.txt", &["9e12", "8e12"]);
    let report = lab.report(" --import mine");
    let ranks = |k: usize| report["dimensions"][k]["friedman"]["ranks"].to_string();
    assert_eq!([0, 1].map(ranks), ["[1.0,2.0,3.0]", "[1.0,2.0,null]"]);
    assert!(!lab.picture("ranks_D10", " --import mine").contains("Mine"));
}

#[test]
fn infeasible_runs_are_counted_and_ranked_by_violation() {
    let lab = Lab::of(
        "--algorithm cmaes --algorithm random --problem formula:x+y,subject-to=x^2+y^2<=0.05 --problem formula:x+y,subject-to=x^2+y^2<=-1 --dim 2 --runs 12 --evals 400",
    );
    let report = lab.report(" --test welch");
    let [some, none] = cells(&report, "random")[..] else {
        panic!("{report}");
    };
    let feasible = some["feasible"].as_u64().unwrap();
    assert!((1..12).contains(&feasible) && some["mean"].as_f64().unwrap().abs() < 0.32);
    assert!(none["feasible"] == 0 && none["mean"].is_null());
    for cell in [some, none] {
        assert!(cell["p_welch"].is_null() && cell["p_pooled"].is_null());
        assert!(cell["runs"] == 12 && cell["outcome"] == "loss");
    }
    assert_eq!(report["friedman"]["ranks"], serde_json::json!([1.0, 2.0]));
    for format in ["text", "markdown", "latex"] {
        let tables = lab.run(&format!("report a --format {format}"));
        assert!(tables.contains(&format!("{feasible} of 12")), "{tables}");
        assert!(!tables.contains('∞') && !tables.contains("infty"));
    }
    assert!(lab.picture("boxes", "").contains(" of 12 runs feasible"));
}

#[test]
fn tables_and_pictures_count_the_runs_that_they_have() {
    let lab = Lab::of("--algorithm de --problem cec2014:9 --dim 2 --runs 4");
    lab.import("Mine_9_2.txt", &["7"; 51]);
    let tables = lab.run("report a --format markdown --import mine");
    for count in ["over 4 to 51 runs", "| runs |  | 4 | 51 |", "| 51, 4 |"] {
        assert!(tables.contains(count), "{tables}");
    }
    for name in ["convergence", "boxes", "targets"] {
        let picture = lab.picture(name, " --import mine");
        assert!(picture.contains("DE (4 runs)") && picture.contains("Mine (51 runs)"));
    }
}

/// Part of a record that ships with the page: only the runs on these problems.
fn unfinished(part: &str, problems: &[&str]) -> Value {
    let protocol = if part.starts_with("deeo") {
        "deeo"
    } else {
        part
    };
    let root = env!("CARGO_MANIFEST_DIR");
    let path = format!("{root}/data/papers/recorded/{protocol}/{part}.runs.txt");
    let is_kept = |line: &&str| {
        let problem = line.split('\t').nth(2).filter(|_| line.starts_with("run"));
        problem.is_none_or(|problem| problems.contains(&problem))
    };
    let record = fs::read_to_string(path).unwrap();
    let kept: String = record.split_inclusive('\n').filter(is_kept).collect();
    let lab = Lab(tempdir().unwrap());
    fs::write(lab.0.path().join("a"), kept).unwrap();
    serde_json::from_str::<Value>(&lab.run("report a --json")).unwrap()["paper"].take()
}

#[test]
fn an_unfinished_rerun_counts_only_what_it_has() {
    for (part, problems, count) in [
        (
            "edamd-tables",
            ["cec2017:1", "cec2017:2"],
            "of the 2 functions that have",
        ),
        (
            "rtde-table1",
            ["cec2005:1", "cec2005:2"],
            "of the 10 comparisons that have",
        ),
        (
            "eode-table1",
            ["cec2014:1", "cec2014:3"],
            "of the 2 rows that have",
        ),
        (
            "deeo-d25-evaluations",
            ["ackley", "rastrigin"],
            "of the 2 multimodal",
        ),
    ] {
        let summary = unfinished(part, &problems)["summary"].to_string();
        assert!(summary.contains(count), "{summary}");
        let empty = unfinished(part, &[]);
        assert!(!empty["summary"].to_string().contains(" 0 "), "{empty}");
        for claim in empty["sections"][0]["claims"].as_array().unwrap() {
            assert_eq!(claim["verdict"], "undecided");
            assert_eq!(claim["evidence"], "We have too few runs to judge it.");
        }
    }
}

#[test]
fn the_papers_csv_carries_the_verdicts_and_the_manual_their_summaries() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let manual = fs::read_to_string(root.join("docs/reproduction.md")).unwrap();
    let report = |arguments: String| succeed(&root.join("data/papers/recorded"), &arguments).out;
    for record in [
        "eode-table1 eode-table2",
        "edamd-tables",
        "rtde-table1",
        "deeo",
    ] {
        let all: Value = serde_json::from_str(&report(format!("report {record} --json"))).unwrap();
        let summary = all["paper"]["summary"].as_str().unwrap();
        assert!(
            manual.contains(&summary["Under our reading, _".len()..]),
            "{summary}"
        );
        let rows = report(format!("report {record} --format csv"));
        assert!(
            rows.lines()
                .next()
                .unwrap()
                .ends_with(",published,verdict,why")
        );
        // Random search is judged beside EDA-M/D's opponents, but is left out of the counts.
        let rows = || rows.lines().filter(|row| !row.starts_with("random,"));
        let count = |verdict| rows().filter(|row| row.contains(verdict)).count();
        let counts = [",agrees,", ",better,", ",worse,"].map(count);
        assert_eq!(all["paper"]["cells"].as_array().unwrap()[..3], counts);
        assert!(count(",not comparable,") > 0);
    }
}
