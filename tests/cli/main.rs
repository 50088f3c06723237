//! The command line, driven as a user's script would.

mod bias;
mod brackets;
mod certified;
mod champions;
mod competitions;
mod eval;
mod experiment;
mod export;
mod faults;
mod import;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod journal;
mod list;
#[cfg(target_os = "linux")]
mod program;
mod report;
mod reviewer;
mod revisions;
mod run;
mod solve;
mod verdicts;

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

struct Reply {
    status: Option<i32>,
    out: String,
    err: String,
}

/// Arguments are separated by single spaces.
fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_evoscope"));
    command.args(arguments.split_terminator(' '));
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

fn reply(command: &mut Command, input: &[u8]) -> Reply {
    let mut child = command.spawn().unwrap();
    // A command that refuses its arguments may have left before it is fed.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    Reply {
        status: output.status.code(),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

fn evoscope(arguments: &str, input: &str) -> Reply {
    reply(&mut command(arguments), input.as_bytes())
}

/// What a command that must succeed printed.
#[track_caller]
fn printed(arguments: &str, input: &str) -> String {
    let Reply { status, out, err } = evoscope(arguments, input);
    assert_eq!(status, Some(0), "{arguments}: {err}");
    out
}

#[track_caller]
fn json(arguments: &str) -> Value {
    serde_json::from_str(&printed(&format!("{arguments} --json"), "")).unwrap()
}

/// Status 2, nothing on standard output, and a message with each of the `mentions`.
#[track_caller]
fn assert_refused(reply: &Reply, mentions: &[&str]) {
    let Reply { status, out, err } = reply;
    assert_eq!(
        (*status, out.as_str()),
        (Some(2), ""),
        "{mentions:?}: {err}"
    );
    for mention in mentions {
        assert!(err.contains(mention), "no \"{mention}\" in: {err}");
    }
}

#[test]
fn an_unknown_or_missing_command_is_bad_input() {
    assert_refused(&evoscope("", ""), &["list", "eval", "run"]);
    assert_refused(&evoscope("runn", ""), &["runn"]);
    assert!(printed("--version", "").contains(env!("CARGO_PKG_VERSION")));
}

#[test]
fn a_reader_that_leaves_early_is_no_fault() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let reply = reply(command("list").stdout(writer), b"");
    assert_eq!((reply.status, reply.err.as_str()), (Some(0), ""));
}

#[cfg(target_os = "linux")]
fn full_disk() -> Stdio {
    let device = std::fs::File::options().write(true).open("/dev/full");
    device.unwrap().into()
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_status_1() {
    for arguments in ["list", "completions zsh", "--help", "--version"] {
        let reply = reply(command(arguments).stdout(full_disk()), b"");
        assert_eq!(reply.status, Some(1), "{arguments}");
        assert!(reply.err.contains("No space left"), "{}", reply.err);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_or_closed_standard_error_changes_nothing_else() {
    let closed_pipe = || std::io::pipe().unwrap().1.into();
    for stream in [full_disk, closed_pipe] {
        let folder = tempfile::tempdir().unwrap();
        let half = format!("experiment {} --shard 1/2 --out a", experiment::PLAN);
        for (arguments, status) in [
            (half.as_str(), 0),
            ("report a", 0),
            ("export a --format cec --out b", 0),
            ("report nowhere", 2),
            ("runn", 2),
        ] {
            let mut command = command(arguments);
            let quiet = reply(command.current_dir(&folder).stderr(stream()), b"");
            let heard = experiment::in_folder(folder.path(), arguments);
            assert!(!heard.err.is_empty(), "{arguments}");
            assert_eq!((quiet.status, quiet.out), (Some(status), heard.out));
        }
    }
}

#[test]
fn every_command_has_examples_and_is_completed() {
    let script = printed("completions bash", "");
    for name in
        "list eval run experiment reproduce report export leaderboard verify solve fit completions"
            .split(' ')
    {
        assert!(
            printed(&format!("{name} --help"), "").contains("Example"),
            "{name}"
        );
        assert!(script.contains(&format!("evoscope,{name})")), "{name}");
    }
    for name in ["eda-md", "rastrigin", "eode-table1", "welded-beam"] {
        assert!(script.contains(name), "{name}");
    }
    assert_refused(&evoscope("completions dos", ""), &["dos", "bash", "zsh"]);
}

#[test]
fn progress_stays_out_of_a_pipe() {
    let run = "run --algorithm de --problem rastrigin --dim 30 --evals 3e6";
    let solve = "solve x^2+y --var x=0..1 --var y=0..1 --algorithm de --evals 5e6";
    for arguments in [run, solve] {
        let Reply { status, err, .. } = evoscope(arguments, "");
        assert_eq!((status, err.as_str()), (Some(0), ""));
    }
}
