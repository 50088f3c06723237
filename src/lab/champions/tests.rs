use super::packed::{self, Champion};
use super::shipped::FILES;
use super::*;
use crate::lab::record::Record;
use crate::lab::{Runner, Study, Task, log};
use crate::link;

const REMEDY: &str = "run ./dev champions";

fn names(list: &str) -> Vec<String> {
    list.split(',').map(String::from).collect()
}

fn champion(board: Board, name: &str) -> Champion {
    board.champions_named(&names(name)).unwrap().remove(0)
}

/// Every run of a link's plan, made now.
fn experiment(settings: &str) -> Study {
    let runner = Runner::new(link::lab::read(&format!("#/lab?{settings}")).unwrap());
    let mut study = Study::new(runner.plan.clone());
    for task in (0..runner.plan.len()).map(|index| runner.plan.task(index)) {
        let line = log::run_line(&runner.plan, task, &runner.record(task).unwrap());
        study.add_lines(&line).unwrap();
    }
    study
}

/// An import with one final error for all its runs on these cases of the board.
fn import(
    board: Board,
    label: &str,
    error: f64,
    cases: std::ops::Range<usize>,
    runs: usize,
) -> Study {
    let mut study = Study::new(board.plan(Vec::new(), &board.problems()).unwrap());
    let record = Record::imported(&[error], board.evaluations());
    for case in &study.plan.cases.clone()[cases] {
        let lines = (0..runs).map(|run| log::import_line(label, case, run, &record, None));
        study.add_lines(&lines.collect::<String>()).unwrap();
    }
    study
}

fn places(leaderboard: &Leaderboard) -> Vec<(usize, &str)> {
    let entries = leaderboard.entries.iter();
    entries
        .map(|one| (one.scores[0].place, one.label.as_str()))
        .collect()
}

#[test]
fn every_file_is_listed_and_of_todays_revisions() {
    let stored = Vec::from_iter(FILES.dirs().flat_map(|folder| folder.files()));
    let bytes: usize = stored.iter().map(|file| file.contents().len()).sum();
    assert!(bytes < 4_000_000, "the record has grown to {bytes} bytes");
    assert_eq!(
        stored.len(),
        BOARDS.iter().flat_map(Board::files).count(),
        "{REMEDY}"
    );
    for board in BOARDS {
        for (file, champion) in board
            .files()
            .iter()
            .zip(board.champions_named(&[]).unwrap())
        {
            assert_eq!(champion.board.file(champion.algorithm()), *file);
            assert!(champion.is_current(), "{file} is out of date: {REMEDY}");
        }
    }
}

#[test]
fn each_algorithms_shortest_run_and_each_boards_come_out_as_recorded() {
    for board in BOARDS {
        // One board has the shortest runs of all, and shows every algorithm.
        let chosen = if board.name() == "bbob-d5" {
            "all"
        } else {
            "lshade"
        };
        for champion in board.champions_named(&names(chosen)).unwrap() {
            let (task, _) = champion.runs().min_by_key(|run| run.1.evaluations).unwrap();
            let mut remade = Runner::new(champion.plan.clone()).record(task).unwrap();
            let name = board.file(champion.algorithm());
            assert!(
                champion.has(task, &remade).unwrap(),
                "{name} has other bits: {task:?}"
            );
            remade.best = remade.best.next_up();
            assert!(!champion.has(task, &remade).unwrap());
        }
    }
}

#[test]
fn a_curve_on_record_is_within_a_tenth_and_its_run_lengths_are_exact() {
    let made = experiment("algorithm=lshade&protocol=bbob&problem=bbob:2,24&dim=5&runs=2");
    let recorded = Study::new(made.plan.clone())
        .with_champions(&names("lshade"))
        .unwrap();
    assert_eq!(recorded.all().count(), 4);
    for ((_, exact), (_, kept)) in made.all().zip(recorded.all()) {
        assert!(kept.rounded && kept.has_same_result(exact));
        assert_eq!(kept.trace.hits, exact.trace.hits);
        let mut points = kept.curve.iter().zip(&exact.curve);
        assert!(points.all(|(kept, exact)| (kept / exact - 1.0).abs() < 0.091));
    }
}

#[test]
fn the_samples_of_version_1_open() {
    let open = |bytes: &[u8], case, run| {
        let champion = Champion::unpack(bytes).unwrap();
        let task = Task {
            algorithm: 0,
            case,
            run,
        };
        let record = champion.runs().find(|one| one.0 == task).unwrap().1.clone();
        (champion.board.name(), champion.revisions, record)
    };
    let (board, revisions, run) = open(
        include_bytes!("../../../tests/samples/v1.champion-bbob.bin"),
        1,
        0,
    );
    assert_eq!([board, revisions], ["bbob-d5", "lshade:1,bbob:1"]);
    assert_eq!((run.evaluations, run.best), (14140, -209.87999999029608));
    assert_eq!(
        (run.error, run.trace.hits[0], run.trace.hits[50]),
        (9.703910563985119e-9, 2216, 14122)
    );
    let (board, _, run) = open(
        include_bytes!("../../../tests/samples/v1.champion-cec2022.bin"),
        0,
        0,
    );
    let settled = run.trace.settled.unwrap().evaluations;
    assert_eq!(
        (board.as_str(), run.evaluations, settled),
        ("cec2022-d10", 40698, 40614)
    );
}

#[test]
fn a_damaged_file_is_refused() {
    let bytes = include_bytes!("../../../tests/samples/v1.champion-bbob.bin");
    for place in [0, 18, 25, bytes.len() / 2, bytes.len() - 1] {
        let mut flipped = bytes.to_vec();
        flipped[place] ^= 1;
        assert!(Champion::unpack(&flipped).is_err(), "{place}");
        assert!(Champion::unpack(&bytes[..place]).is_err(), "{place}");
    }
}

#[test]
fn only_a_whole_experiment_under_the_boards_rules_is_packed() {
    let pack = |settings: &str| {
        let link = format!("#/lab?algorithm=de&protocol=bbob&dim=5&{settings}");
        packed::pack(
            BOARDS[4],
            "de",
            &Study::new(link::lab::read(&link).unwrap()),
        )
    };
    assert_eq!(pack("seed=1").unwrap(), None);
    for other in ["seed=2", "evals=999", "target=1e-7", "revisions=de:0"] {
        assert!(pack(other).is_err(), "{other}");
    }
}

#[test]
fn the_cec2022_score_of_the_record_is_exact_and_the_later_ones_are_close() {
    let scores = |settings: &str| {
        let made = experiment(&format!("algorithm=lshade&algorithm=jso&runs=3&{settings}"));
        let recorded = Study::new(made.plan.clone())
            .with_champions(&names("lshade,jso"))
            .unwrap();
        [made, recorded].map(|study| {
            let last = study.standings().pop().unwrap();
            (last.is_exact, last.totals[0].score)
        })
    };
    let [made, recorded] = scores("protocol=cec2022&problem=cec2022:1,4&dim=10");
    assert_eq!(made, recorded);
    let [made, recorded] = scores("protocol=cec2026&problem=cec2017:1,5");
    assert!(made.0 && !recorded.0);
    assert!((made.1 - recorded.1).abs() <= 1.0, "{made:?} {recorded:?}");
}

#[test]
fn the_leaderboards_mean_ranks_are_the_reports() {
    let (board, chosen) = (BOARDS[0], names("de,lshade,jso"));
    let leaderboard = board.leaderboard(&chosen, None).unwrap();
    let study = Study::new(board.plan_of("de").unwrap())
        .with_champions(&chosen)
        .unwrap();
    let ranks = study.friedman(board.dim).unwrap().ranks;
    for (column, rank) in study.columns.iter().zip(ranks) {
        let entry = leaderboard
            .entries
            .iter()
            .find(|one| one.algorithm == column.name);
        assert_eq!(Some(entry.unwrap().scores[0].value), rank);
    }
    assert_eq!(leaderboard.warnings, [""; 0]);
}

#[test]
fn an_import_takes_its_place_and_a_namesake_is_told_apart() {
    let board = BOARDS[0];
    let mut contest = Contest::new(board, &[champion(board, "de")]);
    contest
        .enter(&import(board, "de", 1e30, 0..29, 51))
        .unwrap();
    contest
        .enter(&import(board, "Mine", 0.0, 0..29, 60))
        .unwrap();
    let leaderboard = Leaderboard::of(&contest, &contest.study().unwrap());
    assert_eq!(
        places(&leaderboard),
        [(1, "Mine"), (2, "DE"), (3, "de (2)")]
    );
    assert!(leaderboard.entries.iter().all(|entry| entry.complete));
    assert!(leaderboard.notes[0].contains("first 51 runs of Mine"));
}

#[test]
fn an_entry_that_falls_short_of_the_protocol_is_never_ranked_silently() {
    let (board, rivals) = (BOARDS[2], names("de,lshade"));
    let short = import(board, "Mine", 5.0, 0..3, 4);
    let leaderboard = board.leaderboard(&rivals, Some(&short)).unwrap();
    assert_eq!(leaderboard.problems.len(), 3);
    assert_eq!(leaderboard.measures[0].name, MeasureName::Rank);
    let warnings = leaderboard.warnings.join(" ");
    for said in [
        "only 3 of the 12",
        "CEC2022 are left out",
        "Mine has 4 runs",
    ] {
        assert!(warnings.contains(said), "{warnings}");
    }
    let mut early = import(board, "Early", 5.0, 0..0, 0);
    let record = Record::imported(&[5.0], 1000);
    early
        .add_lines(&early.import_line("Early", 0, 0, &record))
        .unwrap();
    let warnings = board.leaderboard(&rivals, Some(&early)).unwrap().warnings;
    assert!(warnings.join(" ").contains("1 run that ended unsolved"));
    let mut contest = Contest::new(board, &[]);
    contest.enter(&short).unwrap();
    contest
        .enter(&import(board, "Other", 5.0, 3..6, 4))
        .unwrap();
    assert!(contest.study().is_err());
    let bbob = BOARDS[4].leaderboard(&rivals, Some(&import(BOARDS[4], "Mine", 5.0, 0..24, 15)));
    assert!(bbob.unwrap().warnings[0].contains("BBOB are left out"));
}

#[test]
fn runs_under_other_rules_are_refused_or_marked() {
    let rank = |settings: &str| {
        let study = experiment(&format!(
            "algorithm=lshade&problem=bbob:1&runs=1&{settings}"
        ));
        let ranked = leaderboards(&study, &names("lshade")).map_err(|error| error.to_string())?;
        let labels = ranked[0].entries.iter().map(|one| one.label.as_str());
        Ok::<_, String>(labels.max_by_key(|label| label.len()).unwrap().to_owned())
    };
    for (settings, reason) in [
        ("dim=5&evals=99", "have 50000 evaluations"),
        ("dim=5&generations=2", "2 generations"),
        ("dim=5&target=10", "stop at 10"),
        ("dim=2&evals=99", "only for CEC2017 at D = 10"),
    ] {
        assert!(rank(settings).unwrap_err().contains(reason), "{settings}");
    }
    assert_eq!(rank("dim=5&target=1e-8").unwrap(), "L-SHADE");
    assert_eq!(
        rank("dim=5&target=1e-8&seed=2").unwrap(),
        "L-SHADE (seed 2)"
    );
    assert_eq!(rank("dim=5&target=1e-9").unwrap(), "L-SHADE (target 1e-9)");
    let stale = link::lab::read("#/lab?algorithm=de&protocol=bbob&revisions=bbob:0").unwrap();
    assert!(BOARDS[4].check_comparable(&stale).is_err());
}
