//! A report's options, sweeps, run times, and results that come in as plain tables.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};

use super::assert_refused;
use super::experiment::{in_folder, succeed};

const CONDITIONS: &str = "--problem sphere,rastrigin --dim 3 --runs 8 --evals 300";

fn experiment(algorithms: &str, conditions: &str) -> TempDir {
    let (folder, algorithms) = (tempdir().unwrap(), algorithms.replace(' ', " --algorithm "));
    succeed(
        folder.path(),
        &format!("experiment --algorithm {algorithms} {conditions} --out a"),
    );
    folder
}

fn report(folder: &Path, flags: &str) -> Value {
    let all: Value =
        serde_json::from_str(&succeed(folder, &format!("report --json {flags}")).out).unwrap();
    all["experiments"][0].clone()
}

fn each(list: &Value, key: &str) -> Value {
    list.as_array()
        .unwrap()
        .iter()
        .map(|one| one[key].clone())
        .collect()
}

#[test]
fn algorithms_are_chosen_and_renamed_in_every_format() {
    let folder = experiment("de,N=10 de,N=10,CR=0 random jde", CONDITIONS);
    let folder = folder.path();
    let flags = "a --rename de,n=10,cr=0.0=CR=0 --rename de,N=10=Ours --ablation CR=0 --hide jde --proposed Ours";
    let found = report(folder, flags);
    assert_eq!(
        each(&found["algorithms"], "label"),
        json!(["Ours", "Random search"])
    );
    assert_eq!(
        each(&found["ablation"]["algorithms"], "label"),
        json!(["Ours", "CR=0"])
    );
    assert_eq!(each(&found["algorithms"], "wins"), json!([0, 2]));
    let usual = report(folder, "a --show random,de,N=10 --against de,N=10");
    assert_eq!(each(&usual["algorithms"], "losses"), json!([2, 0]));
    succeed(folder, &format!("export {flags} --format svg --out svg"));
    let picture = fs::read_to_string(folder.join("svg/ranks.svg")).unwrap();
    let formats = ["text", "markdown", "latex", "csv", "runs"];
    let texts =
        formats.map(|format| succeed(folder, &format!("report {flags} --format {format}")).out);
    for text in texts.iter().chain([&picture]) {
        assert!(
            text.contains("Ours") && !text.to_lowercase().contains("jde"),
            "{text}"
        );
    }
    for (flags, mention) in [
        ("--show de", "unknown algorithm \"de\""),
        ("--rename jde=random", "two algorithms would be called"),
        ("--rename jde", "rename=jde"),
        ("--rename jde=", "1 to 80 characters"),
        ("--show jde --hide jde", "no algorithm is left"),
        ("--alpha 5", "alpha=5"),
        ("--against jde --proposed jde", "cannot be used with"),
    ] {
        assert_refused(&in_folder(folder, &format!("report a {flags}")), &[mention]);
    }
}

#[test]
fn a_sweep_has_its_own_table_and_pictures_and_can_be_widened() {
    let conditions = "--problem sphere,levy --dim 2 --runs 2 --evals 100";
    let folder = experiment("random de,N=5,F=0.3..0.9:0.02", conditions);
    let folder = folder.path();
    let found = report(folder, "a");
    assert_eq!(
        each(&found["algorithms"], "name"),
        json!(["random", "de,F=0.5,N=5"])
    );
    assert_eq!(found["sweeps"][0]["settings"][30]["values"], json!([0.9]));
    let all = report(folder, "a --show de,N=5,F=0.3..0.9:0.02");
    assert_eq!(
        all["friedman"],
        found["sweeps"][0]["dimensions"][0]["friedman"]
    );
    assert_eq!(
        succeed(folder, "report a --format runs")
            .out
            .lines()
            .count(),
        1 + 32 * 4
    );
    succeed(folder, "export a --format svg --out svg");
    for end in ["D2", "levy_D2"] {
        let path = format!("svg/sensitivity_de-N5-F0.3..0.9-0.02_{end}.svg");
        let picture = fs::read_to_string(folder.join(path)).unwrap();
        assert_eq!(picture.matches("<circle").count(), 31);
    }
    let wider = format!(
        "experiment --algorithm random --algorithm de,N=5,F=0.3..1:0.02 {conditions} --out a"
    );
    assert!(succeed(folder, &wider).err.contains("128 reused, of 148"));
    assert_eq!(
        each(&report(folder, "a")["sweeps"], "name"),
        json!(["de,N=5,F=0.3..1:0.02"])
    );
}

#[test]
fn times_stand_apart_from_runs_and_the_report_says_where_they_are_from() {
    let folder = experiment(
        "de",
        "--problem sphere --dim 2 --runs 4 --evals 300 --shard 1/2",
    );
    let folder = folder.path();
    let notes =
        |sources: &str| report(folder, &format!("{sources} --run-times"))["notes"].to_string();
    assert!(
        report(folder, "a --run-times")["cells"][0]["seconds"]
            .as_f64()
            .unwrap()
            > 0.0
    );
    assert!(notes("a").contains("were taken on") && !notes("a").contains("No time"));
    assert!(report(folder, "a")["cells"][0].get("seconds").is_none());

    succeed(
        folder,
        "experiment --algorithm de --problem sphere --dim 2 --runs 4 --evals 300 --shard 2/2 --out b",
    );
    let sample = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/samples/v1.times.txt");
    fs::copy(sample, folder.join("b/experiment.times.txt")).unwrap();
    assert!(notes("a b").contains("different machines"));
    assert_eq!(report(folder, "b --run-times")["cells"][0]["seconds"], 0.5);

    // They are the times of other runs now.
    fs::remove_file(folder.join("b/experiment.runs.txt")).unwrap();
    succeed(
        folder,
        "experiment --algorithm de --problem sphere --dim 2 --runs 4 --evals 400 --out c",
    );
    fs::copy(
        folder.join("c/experiment.runs.txt"),
        folder.join("b/experiment.runs.txt"),
    )
    .unwrap();
    assert!(notes("b").contains("No time is known for 4 runs of DE"));
}

#[test]
fn our_own_runs_come_back_as_they_went_out() {
    let problems =
        "--problem bbob:3,cec2014:1,gear-train --problem formula:x+y,subject-to=x^2+y^2<=0.001";
    for budget in ["--evals 200", "--generations 3"] {
        let folder = experiment(
            "de,N=10,F=0.6",
            &format!("{problems} --dim 2 --runs 9 {budget}"),
        );
        let folder = folder.path();
        let rows = succeed(folder, "report a --format runs --run-times").out;
        fs::write(folder.join("runs.csv"), rows).unwrap();
        let found = report(folder, "a --import runs.csv --run-times");
        let (ours, theirs) = found["cells"].as_array().unwrap().split_at(4);
        assert!(ours.iter().any(|cell| cell["feasible"] != 9));
        for key in [
            "problem",
            "runs",
            "feasible",
            "violation",
            "mean",
            "std",
            "seconds",
        ] {
            assert_eq!(each(&json!(ours), key), each(&json!(theirs), key), "{key}");
        }
        assert_eq!(each(&json!(theirs), "a12"), json!([0.5, 0.5, 0.5, 0.5]));
    }
}

#[test]
fn a_plain_table_is_read_or_refused_with_its_cause() {
    let folder = experiment("de", "--problem cec2014:1-2 --dim 2 --runs 2 --evals 500");
    let folder = folder.path();
    let write = |table: &str| fs::write(folder.join("mine.csv"), table).unwrap();
    for table in [
        "algorithm,problem,dim,run,error\nmine,cec2014:1,2,1,1.5\nmine,cec2014:1,2,2,2.5\n",
        "Function;Best value\r\nF1;101,5\r\nF1;102,5\r\nF9;1000\r\n",
        "problem,seed,nfev,error\n1,0,100,9\n1,0,500,1.5\n1,0,900,0\n1,77777,502,2.5\n",
    ] {
        write(table);
        let cells = &report(folder, "a --import mine.csv")["cells"];
        let found = ["algorithm", "problem", "runs", "mean"].map(|key| cells[2][key].clone());
        assert_eq!(
            (json!(found), cells.get(3)),
            (json!(["mine", "cec2014:1", 2, 2.0]), None),
            "{table}"
        );
    }
    for (table, mention) in [
        (
            "problem,evaluations,error\n1,900,1.5\n",
            "its run had 900 evaluations",
        ),
        (
            "problem,best\n1,1.5\n1,2.5\n",
            "below the problem's minimum of 100",
        ),
        (
            "problem,run,error\n1,1,1.5\n1,1,2.5\n",
            "run 1 has another row",
        ),
        (
            "problem,run,error\n1,1,1.5\n1,2,oops\n1,3,2\n",
            "row 3, column error",
        ),
        ("problem,error\n1,-1.5\n1,2\n", "an error of -1.5"),
        ("problem,error\nlevy,1.5\nlevy,2\n", "row 2 is on levy"),
        (
            "problem,run,error\n1,1,1\n1,2,3\n1,mean,2\n",
            "row 4, column run",
        ),
        ("a,b\n1,2\n", "needs the columns"),
    ] {
        write(table);
        assert_refused(&in_folder(folder, "report a --import mine.csv"), &[mention]);
    }
}
