//! The champions on record: the leaderboard, verifying, and their runs in a report.

use std::fs;

use tempfile::tempdir;

use super::experiment::{in_folder, succeed};
use super::*;

#[test]
fn an_own_algorithm_and_a_champion_give_the_report_that_running_both_does() {
    let folder = tempdir().unwrap();
    let printed = |arguments: &str| succeed(folder.path(), arguments).out;
    let plan =
        "experiment --protocol cec2022 --problem cec2022:1 --dim 10 --runs 2 --algorithm de,F=0.7";
    printed(&format!("{plan} --out mine"));
    printed(&format!("{plan} --algorithm lshade --out both"));
    for format in ["runs", "text"] {
        assert_eq!(
            printed(&format!("report mine --champions lshade --format {format}")),
            printed(&format!("report both --format {format}"))
        );
    }
    printed("export mine --champions lshade --format cec --out a");
    printed("export both --format cec --out b");
    let file = |out: &str| fs::read(folder.path().join(out).join("lshade_1_10.txt")).unwrap();
    assert_eq!(file("a"), file("b"));

    let ranked = printed("leaderboard mine --champions lshade,jso");
    for said in [
        "DE, F=0.7 (yours)",
        "CEC2022 score",
        "only 1 of the 12 functions",
        "has 2 runs",
    ] {
        assert!(ranked.contains(said), "{ranked}");
    }
    printed(&format!("{plan} --evals 99 --out short"));
    for command in ["leaderboard short", "report short --champions lshade"] {
        assert_refused(
            &in_folder(folder.path(), command),
            &["200000 evaluations", "99"],
        );
    }
    assert_refused(
        &in_folder(folder.path(), "report mine --champions lshde"),
        &["lshde", "lshade"],
    );
}

#[test]
fn imported_files_are_ranked_with_no_experiment() {
    let folder = tempdir().unwrap();
    for function in (1..=30).filter(|&function| function != 2) {
        let path = folder.path().join(format!("MINE_{function}_10.txt"));
        fs::write(path, "0\n".repeat(51)).unwrap();
    }
    let command = "leaderboard --protocol cec2017 --import . --champions de,lshade --json";
    let reply: Value = serde_json::from_str(&succeed(folder.path(), command).out).unwrap();
    let [board] = &reply["leaderboards"].as_array().unwrap()[..] else {
        panic!("{reply}");
    };
    let first = &board["entries"][0];
    assert_eq!([&first["label"], &first["origin"]], ["MINE", "import"]);
    assert_eq!(first["scores"][1]["value"], 1.0);
    assert_eq!(board["warnings"], serde_json::json!([]));
    fs::write(folder.path().join("BIASED_5_10.txt"), "501\n502\n").unwrap();
    let biased = "leaderboard --protocol cec2017 --import BIASED_5_10.txt --champions de";
    assert!(succeed(folder.path(), biased).err.contains("bias of 500"));
    let tables = succeed(
        folder.path(),
        "report --protocol cec2017 --dim 10 --import . --champions de",
    );
    assert!(tables.out.contains("MINE is imported, with 51 runs"));
    assert_refused(
        &in_folder(folder.path(), "leaderboard --import ."),
        &["--protocol"],
    );
}

#[test]
fn a_board_is_chosen_by_its_protocol_and_ordered_by_a_measure() {
    let chosen = "leaderboard --champions de,lshade,jso --protocol";
    let board = json(&format!("{chosen} bbob --dim 20 --by rank"))["leaderboards"][0].take();
    assert_eq!(board["measures"][0]["name"], "rank");
    let ranks = (0..3).map(|k| board["entries"][k]["scores"][0]["value"].as_f64());
    assert!(ranks.is_sorted());
    assert!(printed(&format!("{chosen} cec2024"), "").contains("CEC2026 ranks ≈"));
    assert_refused(
        &evoscope(&format!("{chosen} cec2014"), ""),
        &["BBOB at D = 20"],
    );
    assert_refused(
        &evoscope(&format!("{chosen} bbob --dim 5,10"), ""),
        &["BBOB at D = 20"],
    );
    assert_refused(
        &evoscope(&format!("{chosen} bbob --by cec2022"), ""),
        &["targets"],
    );
}

#[test]
fn a_recorded_run_is_verified_and_is_the_one_that_its_seed_gives() {
    let chosen = "verify --protocol bbob --dim 5 --algorithm lshade --problem bbob:2";
    let said = printed(&format!("{chosen} --run 1"), "");
    let seed = said
        .split([' ', ':'])
        .skip_while(|&word| word != "seed")
        .nth(1)
        .unwrap();
    let run = json(&format!(
        "run --algorithm lshade --problem bbob:2 --dim 5 --target 1e-8 --seed {seed}"
    ));
    assert!(said.contains(&format!("{} matches", run["best"])), "{said}");
    assert_refused(&evoscope(&format!("{chosen} --run 16"), ""), &["16", "15"]);
    assert_refused(&evoscope("verify --problem sphere", ""), &["on record"]);
}

#[test]
fn packing_what_is_finished_makes_no_run_and_lists_only_sound_files() {
    let folder = tempdir().unwrap();
    let sample = include_bytes!("../../data/champions/bbob-d5/de.bin");
    fs::create_dir_all(folder.path().join("record/bbob-d5")).unwrap();
    fs::write(folder.path().join("record/bbob-d5/de.bin"), sample).unwrap();
    fs::write(folder.path().join("record/bbob-d5/jso.bin"), &sample[..99]).unwrap();
    let reply = succeed(
        folder.path(),
        "record-champions --finished --runs runs --out record",
    );
    assert!(reply.err.contains("bbob-d20 lacks"), "{}", reply.err);
    let index = fs::read_to_string(folder.path().join("record/index.txt"));
    assert_eq!(index.unwrap(), "bbob-d5/de.bin\n");
    assert!(!folder.path().join("runs").exists());
}

#[test]
fn a_paper_says_whose_runs_are_rounded_or_short_and_its_command_makes_it_again() {
    let folder = tempdir().unwrap();
    let run = |arguments: &str| succeed(folder.path(), arguments);
    let read = |path: &str| fs::read_to_string(folder.path().join(path)).unwrap();
    let rows: String = (1..=4)
        .map(|k| format!("GA,cec2022:1,10,{k},{k}.5,9000\n"))
        .collect();
    let table = format!("algorithm,problem,dim,run,error,evaluations\n{rows}");
    fs::write(folder.path().join("ga.csv"), &table).unwrap();
    run(
        "experiment --protocol cec2022 --problem cec2022:1 --dim 10 --runs 4 --algorithm de,F=0.7 --out mine",
    );
    run("export mine --import ga.csv --champions lshade --format paper --out paper");
    let text = read("paper/results.tex");
    for said in [
        "The runs of L-SHADE are from Evoscope's record",
        "4 runs of GA ended unsolved after only 9000 evaluations",
        "The comparison is unequal, since runs of GA had fewer",
        "a budget of 200\\,000 evaluations a run",
    ] {
        assert!(text.contains(said), "no \"{said}\" in {text}");
    }
    let script = read("paper/repeat.sh");
    let commands = Vec::from_iter(
        script
            .lines()
            .filter_map(|line| line.strip_prefix("evoscope ")),
    );
    assert!(!commands[0].contains("lshade") && commands[1].contains("--champions lshade"));
    for command in commands {
        succeed(&folder.path().join("paper"), command);
    }
    for file in ["results.tex", "data/convergence-D10.csv"] {
        assert_eq!(
            read(&format!("paper/repeated/{file}")),
            read(&format!("paper/{file}"))
        );
    }

    fs::write(
        folder.path().join("ga.csv"),
        table + "Ga.,cec2022:1,10,5,2,9000\n",
    )
    .unwrap();
    let slip = in_folder(folder.path(), "report mine --import ga.csv");
    assert_refused(&slip, &["\"GA\" and \"Ga.\" may be one algorithm", "row 6"]);
}

#[test]
fn cec2022s_checkpoints_are_imported_as_a_curve() {
    let folder = tempdir().unwrap();
    let rows: String = (1..=16).rev().map(|k| format!("{k}.5 {k}.75\n")).collect();
    fs::write(
        folder.path().join("MINE_1_10.txt"),
        rows + "200000 200000\n",
    )
    .unwrap();
    let sources = "--protocol cec2022 --dim 10 --import MINE_1_10.txt";
    succeed(
        folder.path(),
        &format!("export {sources} --format paper --out paper"),
    );
    let curve = fs::read_to_string(folder.path().join("paper/data/convergence-D10.csv")).unwrap();
    // The last checkpoint but one is at 126,191 evaluations.
    assert!(curve.contains("MINE,130000,2.5625,2.625,"), "{curve}");
}
