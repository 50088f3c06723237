//! An experiment's file among other programs, and on file systems that `file-systems.c` imitates.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use tempfile::tempdir;

use super::experiment::{FILE, PLAN, in_folder, rows, succeed, unbroken};
use super::export::contents;
use super::*;

static LIBRARY: LazyLock<PathBuf> = LazyLock::new(|| {
    let library = Path::new(env!("CARGO_TARGET_TMPDIR")).join("file-systems.so");
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/file-systems.c");
    let mut compiler = Command::new("cc");
    compiler
        .args(["-shared", "-fPIC", source, "-o"])
        .arg(&library);
    assert!(compiler.status().unwrap().success());
    library
});

fn on(file_system: &str, folder: &Path, arguments: &str) -> Command {
    let mut command = command(arguments);
    command
        .env("LD_PRELOAD", &*LIBRARY)
        .env("FILE_SYSTEM", file_system);
    command.current_dir(folder);
    command
}

fn experiment() -> String {
    format!("experiment {PLAN} --jobs 1 --out a")
}

/// Runs a command, and calls `meanwhile` once it has stored ten runs.
fn interrupt(folder: &Path, arguments: &str, meanwhile: impl FnOnce()) -> (Option<i32>, String) {
    let mut child = on("pausing", folder, arguments).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    meanwhile();
    let output = child.wait_with_output().unwrap();
    (
        output.status.code(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn swap_in(path: &Path, bytes: &[u8]) {
    let copy = path.with_file_name("copy");
    fs::write(&copy, bytes).unwrap();
    fs::rename(copy, path).unwrap();
}

#[test]
fn every_run_is_kept_if_the_file_is_replaced_or_deleted_meanwhile() {
    let changes: [fn(&Path, &[u8]); 8] = [
        |path, _| fs::remove_file(path).unwrap(),
        |path, _| fs::remove_dir_all(path.parent().unwrap()).unwrap(),
        |path, _| fs::rename(path, path.with_file_name("moved")).unwrap(),
        |path, bytes| swap_in(path, bytes),
        |path, bytes| swap_in(path, &bytes[..bytes.len() / 2]),
        |path, bytes| fs::write(path, &bytes[..bytes.len() / 2]).unwrap(),
        |path, _| fs::write(path, "").unwrap(),
        |path, bytes| {
            fs::write(
                path,
                String::from_utf8_lossy(bytes).replace("\tde\t", "\tDE\t"),
            )
            .unwrap()
        },
    ];
    // The second plan ends with the run after which the file is changed.
    let short = "--algorithm de --problem sphere --dim 2 --runs 10 --evals 99";
    for plan in [PLAN, short] {
        let expected = unbroken(plan);
        for (k, change) in changes.iter().enumerate() {
            let folder = tempdir().unwrap();
            let (folder, path) = (folder.path(), folder.path().join("a").join(FILE));
            let arguments = format!("experiment {plan} --jobs 1 --out a");
            let (status, said) = interrupt(folder, &arguments, || {
                change(&path, &fs::read(&path).unwrap())
            });
            assert_eq!(status, Some(0), "{k}: {said}");
            assert_eq!(rows(folder, "a"), expected, "{k}");
        }
    }
}

#[test]
fn a_stranger_in_the_files_place_is_left_alone_and_the_runs_go_beside_it() {
    let folder = tempdir().unwrap();
    succeed(folder.path(), &format!("{} --seed 2", experiment()));
    let other = fs::read(folder.path().join("a").join(FILE)).unwrap();
    let in_place = |path: &Path, bytes: &[u8]| fs::write(path, bytes).unwrap();
    for (put, stranger) in [
        (swap_in as fn(&Path, &[u8]), &other[..]),
        (in_place, b"mine"),
    ] {
        let folder = tempdir().unwrap();
        let (folder, path) = (folder.path(), folder.path().join("a").join(FILE));
        let (status, said) = interrupt(folder, &experiment(), || put(&path, stranger));
        let refuge = format!("a/rescued-1-{FILE}");
        assert!(
            status == Some(1) && said.contains(&format!("are in {refuge}")),
            "{said}"
        );
        assert_eq!(fs::read(&path).unwrap(), stranger);
        assert_eq!(rows(folder, &refuge), unbroken(PLAN));
    }
}

#[test]
fn a_folder_in_use_is_refused_but_can_be_reported_even_on_windows() {
    let folder = tempdir().unwrap();
    let folder = folder.path();
    let (status, said) = interrupt(folder, &experiment(), || {
        let before = contents(folder);
        let Reply { status, err, .. } = in_folder(folder, &experiment());
        assert!(status == Some(1) && err.contains("in use"), "{err}");
        assert!(contents(folder) == before);
        let report = reply(&mut on("windows", folder, "report a --format runs"), b"");
        assert_eq!(report.out.lines().count(), 11, "{}", report.err);
    });
    assert_eq!(status, Some(0), "{said}");
    assert_eq!(
        contents(folder).len(),
        2,
        "the runs and their times, with no lock"
    );
}

#[test]
fn a_share_that_cannot_sync_or_lock_will_do_but_a_broken_disk_will_not() {
    let expected = unbroken(PLAN);
    for (file_system, status, mention) in [
        ("smb", 0, "24 runs made"),
        ("exfat", 0, "24 runs made"),
        ("lustre", 0, "cannot be locked"),
        ("nfs", 0, "cannot be locked"),
        ("broken", 1, "Input/output error"),
    ] {
        let folder = tempdir().unwrap();
        let reply = reply(&mut on(file_system, folder.path(), &experiment()), b"");
        assert_eq!(reply.status, Some(status), "{file_system}: {}", reply.err);
        assert!(reply.err.contains(mention), "{}", reply.err);
        assert_eq!(rows(folder.path(), "a"), expected);
    }
}

#[test]
fn two_processes_without_a_lock_lose_no_run_and_count_none_twice() {
    let folder = tempdir().unwrap();
    let folder = folder.path();
    let (status, said) = interrupt(folder, &experiment(), || {
        let second = format!("{} --shard 1/2", experiment());
        assert_eq!(
            reply(&mut on("lustre", folder, &second), b"").status,
            Some(0)
        );
    });
    assert_eq!(status, Some(0), "{said}");
    assert_eq!(rows(folder, "a"), unbroken(PLAN));
}
