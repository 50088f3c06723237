//! Experiments: their seeds, their folders, and that nothing is lost.

use std::fs;
use std::path::Path;

use tempfile::tempdir;

use super::*;

pub const PLAN: &str = "--algorithm de --algorithm eode,Jr=0.5 --problem rastrigin --problem cec2014:1-2 --dim 2 --runs 4 --evals 700";
pub const FILE: &str = "experiment.runs.txt";

pub fn in_folder(folder: &Path, arguments: &str) -> Reply {
    reply(command(arguments).current_dir(folder), b"")
}

#[track_caller]
pub fn succeed(folder: &Path, arguments: &str) -> Reply {
    let reply = in_folder(folder, arguments);
    assert_eq!(reply.status, Some(0), "{arguments}: {}", reply.err);
    reply
}

pub fn rows(folder: &Path, sources: &str) -> String {
    succeed(folder, &format!("report {sources} --format runs")).out
}

pub fn unbroken(plan: &str) -> String {
    let folder = tempdir().unwrap();
    succeed(
        folder.path(),
        &format!("experiment {plan} --jobs 1 --out a"),
    );
    rows(folder.path(), "a")
}

#[test]
fn each_row_is_the_run_of_its_seed_and_algorithms_share_seeds() {
    let rows = unbroken(PLAN);
    let rows: Vec<Vec<&str>> = rows
        .lines()
        .skip(1)
        .map(|row| row.rsplitn(14, ',').skip(5).collect())
        .collect();
    assert_eq!(rows.len(), 24);
    let seeds: Vec<&str> = rows.iter().map(|row| row[4]).collect();
    assert_eq!(seeds[..12], seeds[12..]);
    assert_eq!(
        seeds.iter().collect::<std::collections::HashSet<_>>().len(),
        12
    );
    for row in rows.iter().step_by(5) {
        let (algorithm, problem, seed) = (row[8].trim_matches('"'), row[7], row[4]);
        let run = json(&format!(
            "run --algorithm {algorithm} --problem {problem} --dim 2 --evals 700 --seed {seed}"
        ));
        assert_eq!(run["best"].as_f64(), row[2].parse().ok());
    }
}

#[test]
fn jobs_and_shards_change_nothing() {
    let folder = tempdir().unwrap();
    let (folder, expected) = (folder.path(), unbroken(PLAN));
    succeed(folder, &format!("experiment {PLAN} --jobs 5 --out all"));
    assert_eq!(rows(folder, "all"), expected);
    for k in 1..=3 {
        let made = succeed(
            folder,
            &format!("experiment {PLAN} --shard {k}/3 --out s{k}"),
        );
        assert!(made.err.contains("8 runs made"), "{}", made.err);
    }
    assert_eq!(rows(folder, "s3 s1 all s2 s1"), expected);
    let partial = succeed(folder, "report s2 s3");
    assert!(
        partial.err.contains("8 runs missing, of 24"),
        "{}",
        partial.err
    );
    assert!(
        partial.err.contains("de on rastrigin, D=2: runs 1,4"),
        "{}",
        partial.err
    );
}

#[test]
fn a_larger_plan_reuses_what_is_done() {
    let folder = tempdir().unwrap();
    let smaller = PLAN
        .replace("--algorithm de ", "")
        .replace("--runs 4", "--runs 3");
    succeed(folder.path(), &format!("experiment {smaller} --out a"));
    let grown = succeed(folder.path(), &format!("experiment {PLAN} --out a"));
    assert!(
        grown.err.contains("15 runs made") && grown.err.contains("9 reused"),
        "{}",
        grown.err
    );
    assert_eq!(rows(folder.path(), "a"), unbroken(PLAN));
}

#[test]
fn a_file_cut_anywhere_or_damaged_is_mended() {
    let folder = tempdir().unwrap();
    let (folder, again) = (folder.path(), format!("experiment {PLAN} --out a"));
    succeed(folder, &again);
    let (path, expected) = (folder.join("a").join(FILE), rows(folder, "a"));
    let whole = fs::read(&path).unwrap();
    let cuts = [
        0,
        5,
        16,
        40,
        whole.len() / 2,
        whole.len() - 4,
        whole.len() - 1,
    ];
    let mut damaged = whole.clone();
    damaged[whole.len() / 2] ^= 0x81;
    for bytes in cuts.iter().map(|&cut| &whole[..cut]).chain([&damaged[..]]) {
        fs::write(&path, bytes).unwrap();
        succeed(folder, &again);
        assert_eq!(rows(folder, "a"), expected, "{} bytes", bytes.len());
    }
}

#[test]
fn nothing_but_a_torn_line_is_taken_out_of_a_file() {
    let folder = tempdir().unwrap();
    let (folder, again) = (folder.path(), format!("experiment {PLAN} --out a"));
    succeed(folder, &format!("{again} --shard 1/2"));
    let (path, expected) = (folder.join("a").join(FILE), unbroken(PLAN));
    let half = fs::read_to_string(&path).unwrap();
    let (header, lines) = half.split_once('\n').unwrap();
    for (text, reason) in [
        (half.replace('\n', " \n"), "damaged"),
        (
            format!("{header}\n{}", lines.replace('\t', "  ")),
            "damaged",
        ),
        (format!("{header}\nMy notes\n"), "damaged"),
        (
            format!("{header}\n{}", lines.replace('\n', "\r")),
            "damaged",
        ),
        (half.replace('\n', "\r"), "carriage return"),
        ("run\tmine".into(), "not an Evoscope experiment"),
        ("mine\nrun\t".into(), "not an Evoscope experiment"),
    ] {
        fs::write(&path, &text).unwrap();
        for command in [&again, "report a"] {
            assert_refused(&in_folder(folder, command), &[FILE, reason]);
        }
        assert_eq!(fs::read_to_string(&path).unwrap(), text);
    }
    for text in [
        half.trim_end().into(),
        format!("{half}My notes"),
        format!("{half}import\tMine"),
        format!("\u{feff}{}", half.replace('\n', "\r\n")),
    ] {
        fs::write(&path, &text).unwrap();
        assert!(succeed(folder, &again).err.contains("12 reused"));
        assert!(fs::read_to_string(&path).unwrap().starts_with(&text));
        assert_eq!(rows(folder, "a"), expected);
    }
}

#[test]
fn the_twin_that_macos_leaves_is_no_experiment() {
    let folder = tempdir().unwrap();
    let (folder, again) = (folder.path(), format!("experiment {PLAN} --out a"));
    succeed(folder, &format!("{again} --shard 1/2"));
    let apple_double = b"\0\x05\x16\x07\0\x02\0\0Mac OS X        ";
    fs::write(folder.join(format!("a/._{FILE}")), apple_double).unwrap();
    succeed(folder, &again);
    assert_eq!(rows(folder, "a"), unbroken(PLAN));
}

#[test]
fn a_killed_run_goes_on() {
    let folder = tempdir().unwrap();
    let folder = folder.path();
    let plan = "--algorithm de --problem rastrigin --dim 10 --runs 150 --evals 30000";
    let again = format!("experiment {plan} --jobs 1 --out a");
    let mut child = command(&again).current_dir(folder).spawn().unwrap();
    let path = folder.join("a").join(FILE);
    while fs::read_to_string(&path).map_or(0, |text| text.lines().count()) < 4 {
        std::thread::yield_now();
    }
    child.kill().unwrap();
    child.wait().unwrap();
    succeed(folder, &again);
    assert_eq!(rows(folder, "a"), unbroken(plan));
}

/// A limit on the size of files fails a write halfway, as a full disk does.
#[cfg(unix)]
#[test]
fn a_write_that_fails_loses_nothing() {
    let folder = tempdir().unwrap();
    let again = format!("experiment {PLAN} --out a");
    let mut limited = Command::new("sh");
    let script = format!("trap '' XFSZ; ulimit -f 8; exec \"$0\" {again}");
    limited
        .args(["-c", &script, env!("CARGO_BIN_EXE_evoscope")])
        .current_dir(&folder);
    let stopped = limited.output().unwrap();
    assert_eq!(stopped.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&stopped.stderr).contains("the same command goes on"));
    assert!(!succeed(folder.path(), &again).err.contains(" 0 reused"));
    assert_eq!(rows(folder.path(), "a"), unbroken(PLAN));
}

#[test]
fn a_conflicting_experiment_is_refused_and_left_untouched() {
    let folder = tempdir().unwrap();
    let folder = folder.path();
    succeed(folder, &format!("experiment {PLAN} --out a"));
    let before = fs::read(folder.join("a").join(FILE)).unwrap();
    for (other, reason) in [
        (
            format!("experiment {PLAN} --seed 2"),
            "the seed is 1 in one and 2",
        ),
        (
            format!("experiment {PLAN} --target 1"),
            "the target is none",
        ),
        (
            format!("experiment {}", PLAN.replace("700", "800")),
            "700 evaluations",
        ),
        (
            format!("experiment {}", PLAN.replace("Jr=0.5", "Jr=0.6")),
            "--algorithm eode,Jr=0.5",
        ),
        ("reproduce deeo".into(), "another command"),
    ] {
        assert_refused(
            &in_folder(folder, &format!("{other} --out a")),
            &["another experiment", reason],
        );
    }
    assert_eq!(fs::read(folder.join("a").join(FILE)).unwrap(), before);
    // Its runs, and their times.
    assert_eq!(fs::read_dir(folder.join("a")).unwrap().count(), 2);
    succeed(folder, &format!("experiment {PLAN} --seed 2 --out b"));
    assert_refused(
        &in_folder(folder, "report a b"),
        &["cannot be merged", "seed"],
    );
}

#[test]
fn a_bad_plan_is_refused_before_anything_is_written() {
    let folder = tempdir().unwrap();
    for (from, to, mention) in [
        (
            "--runs 4",
            "--runs 200000",
            "1200000 runs and the limit is 1000000",
        ),
        ("--runs 4", "--runs 0", "runs=0"),
        ("--runs 4", "--runs 4 --shard 4/3", "shard=4/3"),
        ("--runs 4", "--runs 4 --jobs 0", "jobs=0"),
        ("--dim 2", "--dim 2,7", "dim=7"),
        ("1-2", "1-31", "cec2014:31"),
        ("Jr=0.5", "Jr=5", "Jr=5"),
    ] {
        let arguments = format!("experiment {} --out a", PLAN.replace(from, to));
        assert_refused(&in_folder(folder.path(), &arguments), &[mention]);
    }
    assert_refused(
        &in_folder(folder.path(), "reproduce eode --out a"),
        &["eode-table1"],
    );
    assert!(!folder.path().join("a").exists());
}

#[test]
fn a_budget_of_generations_counts_them() {
    let rows = unbroken("--algorithm de,N=10 --problem sphere --dim 3 --runs 1 --generations 25");
    assert!(
        rows.contains(",260,") && rows.contains("25 generations"),
        "{rows}"
    );
}

/// Stored experiments must open for good, and their seeds must stay what they were.
#[test]
fn version_1_of_the_format_still_opens() {
    let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/samples");
    let (rows, first) = (rows(&samples, "v1.runs.txt"), samples.join("v1.runs.csv"));
    let first = fs::read_to_string(first).unwrap();
    assert_eq!(rows.lines().count(), first.lines().count());
    for (row, start) in rows.lines().zip(first.lines()) {
        assert!(row.starts_with(&format!("{start},")), "{row}");
    }
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("later"), "evoscope-runs\t3\n").unwrap();
    assert_refused(
        &in_folder(folder.path(), "report later"),
        &["version 3", "newer"],
    );
}
