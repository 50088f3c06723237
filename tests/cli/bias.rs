//! The bias checks: runs that end at the centre of the box, and problems that are moved.

use std::fs;
use std::path::Path;

use tempfile::tempdir;

use super::experiment::{in_folder, rows, succeed};
use super::*;

fn reported(folder: &Path, sources: &str) -> Value {
    let out = succeed(folder, &format!("report {sources} --json")).out;
    serde_json::from_str::<Value>(&out).unwrap()["experiments"][0].take()
}

fn flags(folder: &Path, sources: &str) -> Vec<String> {
    let rows = rows(folder, sources);
    assert!(rows.lines().next().unwrap().ends_with(",at_centre"));
    let last = |row: &str| row.rsplit(',').next().unwrap().to_owned();
    rows.lines().skip(1).map(last).collect()
}

#[test]
fn eode_beats_lshade_on_f25_only_while_the_centre_is_where_it_was() {
    let folder = tempdir().unwrap();
    let folder = folder.path();
    let plan = "experiment --algorithm lshade --algorithm eode --problem cec2014:25 --dim 30 --evals 30000 --runs 6 --out a";
    succeed(folder, plan);
    let before = reported(folder, "a");
    let [lshade, eode] = [0, 1].map(|k| &before["cells"][k]);
    assert_eq!(eode["outcome"], "win");
    assert_eq!(eode["median"], 200.0);
    assert_eq!([&lshade["at_centre"], &eode["at_centre"]], [0, 6]);
    assert_eq!(flags(folder, "a"), [["false"; 6], ["true"; 6]].concat());
    let csv = succeed(folder, "report a --format csv").out;
    assert!(
        csv.contains(",at_centre\n") && csv.ends_with(",6\n"),
        "{csv}"
    );
    for format in ["text", "markdown", "latex"] {
        let out = succeed(folder, &format!("report a --format {format}")).out;
        let flag = "6 runs of EODE ended with the value at the centre of the box, on cec2014:25";
        assert!(out.contains(flag) && out.contains("6 of 6"), "{out}");
    }

    let again = succeed(folder, &format!("{plan} --moved"));
    assert!(again.err.contains("12 reused, of 24"), "{}", again.err);
    let after = reported(folder, "a");
    assert_eq!(after["dimensions"], before["dimensions"]);
    let check = &after["bias"]["moved"][0];
    assert_eq!(check["verdict"], "changes");
    let eode = &check["algorithms"][1];
    assert_eq!([&eode["rank"], &eode["moved_rank"]], [1.0, 2.0]);
    assert_eq!(eode["worse"], 1);
    let out = succeed(folder, "report a").out;
    assert!(out.contains("the ranking does not hold") && out.contains("Rank once moved"));

    let rows = rows(folder, "a");
    let row = Vec::from_iter(rows.lines().last().unwrap().split(','));
    assert_eq!(row[..3], ["eode", "\"cec2014:25", "moved=1\""]);
    let run = json(&format!(
        "run --algorithm eode --problem cec2014:25,moved=1 --dim 30 --evals 30000 --seed {}",
        row[5]
    ));
    assert_eq!(run["best"].as_f64(), row[7].parse().ok());
}

#[test]
fn the_verdict_says_no_more_than_the_runs_show() {
    let said = |plan: &str| {
        let folder = tempdir().unwrap();
        let plan = format!("experiment {plan} --dim 3 --evals 1500 --moved --out a");
        succeed(folder.path(), &plan);
        let bias = reported(folder.path(), "a")["bias"].take();
        (
            bias["moved"][0]["verdict"].clone(),
            bias["notes"].to_string(),
        )
    };
    let formula = "--problem formula:x^2+y^2+z^2,minimum=0";
    let (verdict, notes) = said(&format!(
        "--algorithm de,N=15 --algorithm random --problem bbob:1 --problem levy,gear-train {formula} --runs 8"
    ));
    assert_eq!(verdict, "holds", "{notes}");
    assert!(
        notes.contains("with 3 problems moved") && notes.contains("gear-train cannot be moved")
    );
    let (verdict, notes) = said("--algorithm eode --problem rastrigin --runs 2");
    assert!(verdict.is_null() && notes.contains("no ranking") && notes.contains("too few runs"));
    // One run cannot show that the move is the cause of any change.
    let alike = (4..12).map(|k| format!("--algorithm random,N={k} --algorithm de,N={k}"));
    let alike = Vec::from_iter(alike).join(" ");
    assert_eq!(
        said(&format!("{alike} --problem ackley --runs 1")).0,
        "unclear"
    );

    let folder = tempdir().unwrap();
    let design = "experiment --algorithm de --problem welded-beam --runs 2 --moved --out a";
    assert_refused(&in_folder(folder.path(), design), &["cannot be moved"]);
}

#[test]
fn imported_runs_are_flagged_by_their_printed_digits_and_left_out_of_the_moves() {
    let folder = tempdir().unwrap();
    let folder = folder.path();
    let plan =
        "experiment --algorithm random --problem cec2014:23 --dim 2 --runs 3 --moved --out a";
    succeed(folder, plan);
    let errors = "2.000000e+02 2.000012e+02 3.152441e+02\n";
    fs::write(folder.join("MINE_23_2.txt"), errors.repeat(14)).unwrap();
    let sources = "a --import MINE_23_2.txt";
    assert_eq!(
        flags(folder, sources)[3..],
        ["", "", "", "true", "false", "false"]
    );
    let notes = reported(folder, sources)["bias"]["notes"].to_string();
    assert!(notes.contains("1 run of MINE ended") && notes.contains("leaves out MINE"));
}

#[test]
fn release_1s_runs_are_flagged_too() {
    let record = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/data/papers/recorded/eode-table1"
    );
    let out = printed(&format!("report {record}"), "");
    assert!(
        out.contains("30 runs of EODE, N=50 ended with the value at the centre"),
        "{out}"
    );
}
