//! `solve --command`, on small shell scripts that log each call.

use std::collections::HashSet;
use std::fs;
use std::process::{Child, Command};
use std::time::Duration;

use serde_json::Value;
use tempfile::TempDir;

use super::{Reply, assert_refused, command, reply};

const BOWL: &str = r#"awk "BEGIN { printf \"%.17g\n\", ($1 - 1)^2 + ($2 + 2)^2 }""#;
const PLANE: &str = "--var x=-5..5 --var y=-5..5";

/// A folder with `sim.sh`, which is given x and y.
struct Simulator(TempDir);

impl Simulator {
    fn new(script: &str) -> Self {
        let simulator = Self(tempfile::tempdir().unwrap());
        simulator.write("sim.sh", &format!("echo \"$@\" >>calls\n{script}\n"));
        simulator
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn lines(&self, name: &str) -> Vec<String> {
        let text = fs::read_to_string(self.0.path().join(name)).unwrap_or_default();
        text.lines().map(String::from).collect()
    }

    fn command(&self, program: &str, flags: &str) -> Command {
        let mut command = command(&format!("solve {flags} --json --command"));
        command.arg(program).current_dir(&self.0);
        command
    }

    fn start(&self, flags: &str) -> Command {
        self.command("sh sim.sh {x} {y}", &format!("{PLANE} --out out {flags}"))
    }

    fn run(&self, flags: &str) -> Reply {
        reply(&mut self.start(flags), b"")
    }

    fn solve(&self, flags: &str) -> Value {
        solution(self.run(flags))
    }

    /// Starts a search, and returns once its calls have written so many lines to `pids`.
    fn hang(&self, flags: &str, count: usize) -> Child {
        let child = self.start(flags).spawn().unwrap();
        eventually(|| self.lines("pids").len() >= count);
        child
    }

    fn assert_none_left(&self) {
        assert!(!self.lines("pids").is_empty());
        let is_gone = |pid: &String| {
            let stat = fs::read_to_string(format!("/proc/{pid}/stat"));
            stat.ok().is_none_or(|stat| stat.contains(") Z "))
        };
        eventually(|| self.lines("pids").iter().all(is_gone));
    }
}

#[track_caller]
fn solution(reply: Reply) -> Value {
    assert_eq!(reply.status, Some(0), "{}", reply.err);
    serde_json::from_str(&reply.out).unwrap()
}

#[track_caller]
fn eventually(condition: impl Fn() -> bool) {
    let wait = |_| condition() || (std::thread::sleep(Duration::from_millis(10)), false).1;
    assert!((0..6000).any(wait), "it never came true");
}

fn repeats(calls: &[String]) -> usize {
    calls.len() - calls.iter().collect::<HashSet<_>>().len()
}

#[test]
fn a_program_of_mixed_variables_is_solved_under_its_constraint() {
    let simulator = Simulator::new(
        r#"cat >>inputs; echo "some chatter, first"
        case $3 in "a b;c") price=0 ;; *) price=5 ;; esac
        awk "BEGIN { printf \"%.17g %.17g\n\", -($1 - 3)^2 - ($2 - 4)^2 - $price, $1 - 2 }""#,
    );
    let flags = "--var w=0..10 --int n=1..6 --maximize --evals 150 --jobs 3 --seed 1";
    let mut command = simulator.command("sh sim.sh {w} {n} {wood}", flags);
    command.args([
        "--choice",
        "wood=oak,a b;c,$(elm)",
        "--start",
        "n=6,w=9,wood=$(elm)",
    ]);
    let reply = reply(&mut command, b"");
    assert!(
        reply.err.contains("--out evoscope-journal-1"),
        "{}",
        reply.err
    );
    let found = solution(reply);
    assert!(
        (found["best"].as_f64().unwrap() + 1.0).abs() < 1e-2,
        "{found}"
    );
    assert_eq!(
        (&found["variables"]["n"], &found["variables"]["wood"]),
        (&4.into(), &"a b;c".into())
    );
    assert_eq!(
        (&found["feasible"], &found["failed"]),
        (&true.into(), &0.into())
    );

    let calls = simulator.lines("calls");
    assert!(
        calls[..3].contains(&"9 6 $(elm)".into()),
        "{:?}",
        &calls[..3]
    );
    assert!(
        simulator
            .lines("inputs")
            .contains(&r#"{"w":9.0,"n":6,"wood":"$(elm)"}"#.into())
    );
    assert_eq!(
        (found["evaluations"].as_u64(), repeats(&calls)),
        (Some(calls.len() as u64), 0)
    );
    let keys = |value: &Value| {
        value
            .as_object()
            .unwrap()
            .keys()
            .cloned()
            .collect::<HashSet<_>>()
    };
    let of_formula = keys(&super::json("solve x^2 --var x=0..1 --evals 50"));
    assert_eq!(
        &keys(&found) ^ &of_formula,
        HashSet::from(["failed".to_owned()])
    );
}

#[test]
fn a_killed_search_leaves_no_child_and_goes_on_to_the_same_answer() {
    for algorithm in ["auto", "de,N=8"] {
        let flags = format!("--evals 40 --jobs 2 --seed 5 --algorithm {algorithm}");
        let whole = Simulator::new(BOWL).solve(&flags);
        let hang = "[ -e hang ] && [ $(wc -l <calls) -gt 20 ] && { sleep 600 & printf '%s\\n' $! $$ >>pids; wait; }";
        let simulator = Simulator::new(&format!("{hang}\n{BOWL}"));
        simulator.write("hang", "");
        let mut search = simulator.hang(&flags, 2);
        assert_eq!(
            simulator.run(&flags).status,
            Some(1),
            "the folder is in use"
        );
        search.kill().and_then(|()| search.wait()).unwrap();
        simulator.assert_none_left();

        fs::remove_file(simulator.0.path().join("hang")).unwrap();
        assert_eq!(simulator.solve(&flags.replace("--seed 5 ", "")), whole);
        let calls = simulator.lines("calls");
        assert!((1..=2).contains(&repeats(&calls)), "{calls:?}");
        assert_eq!(simulator.solve(&flags), whole);
        assert_eq!(
            simulator.lines("calls"),
            calls,
            "a finished search calls nothing"
        );

        let longer = simulator.solve(&flags.replace("40", "70"));
        let added = simulator.lines("calls").len() - calls.len();
        assert!(added <= 30 && (added > 0 || whole["stop"] != "budget"));
        assert_eq!(
            longer["evaluations"].as_u64(),
            whole["evaluations"].as_u64().map(|n| n + added as u64)
        );
        assert_eq!(repeats(&simulator.lines("calls")), repeats(&calls));
        assert!(longer["best"].as_f64() <= whole["best"].as_f64());
    }
}

#[test]
fn ctrl_c_prints_the_best_and_counts_no_interrupted_call() {
    let hang = "[ $(wc -l <calls) -gt 5 ] && { echo $$ >>pids; exec timeout 600 sleep 600; }";
    let simulator = Simulator::new(&format!("{hang}\n{BOWL}"));
    let search = simulator.hang("--evals 50", 1);
    Command::new("sh")
        .args(["-c", &format!("kill -INT {}", search.id())])
        .status()
        .unwrap();
    let found: Value = serde_json::from_slice(&search.wait_with_output().unwrap().stdout).unwrap();
    let counts = [&found["evaluations"], &found["failed"]].map(Value::as_u64);
    assert_eq!(
        (counts, &found["stop"]),
        ([Some(5), Some(0)], &"stopped".into())
    );
    simulator.assert_none_left();
}

#[test]
fn crashes_hangs_and_bad_lines_are_failed_evaluations() {
    let simulator = Simulator::new(&format!(
        r#"case $(wc -l <calls) in
        3) echo 0; echo "mesh too coarse" >&2; exit 3 ;;
        4) sleep 600 & echo $! >>pids; wait ;;
        5) kill -SEGV $$ ;;
        6) echo 0,5; exit ;;
        7) echo -inf; exit ;;
        8) echo -1 -1; exit ;;
        9) sleep 600 & echo $! >>pids; yes | head -c 2000000; echo ;;
        esac; {BOWL}"#
    ));
    let reply = simulator.run("--evals 12 --timeout 3 --seed 1");
    for told in [
        "status 3\n  | mesh too coarse",
        "timed out after 3 s",
        "SIGSEGV",
        "comma",
        "not finite",
        "2 numbers",
    ] {
        assert!(reply.err.contains(told), "no {told} in {}", reply.err);
    }
    let found = solution(reply);
    assert_eq!(
        [&found["evaluations"], &found["failed"]].map(Value::as_u64),
        [Some(12), Some(6)]
    );
    assert!(found["best"].as_f64() > Some(0.0));
    simulator.assert_none_left();
}

#[test]
fn a_broken_program_is_reported_and_costs_none_of_the_budget() {
    let simulator = Simulator::new(&format!(
        "[ -e broken ] && [ $(wc -l <calls) -gt $(cat broken) ] && {{ echo 'no licence' >&2; exit 1; }}\n{BOWL}"
    ));
    for (works_for, calls, told) in [("0", 8, "failed every time"), ("18", 39, "stopped working")] {
        simulator.write("broken", works_for);
        let reply = simulator.run("--evals 60 --algorithm de,N=8");
        assert_eq!(
            (reply.status, simulator.lines("calls").len()),
            (Some(1), calls),
            "{}",
            reply.err
        );
        assert!(
            reply.err.contains(told) && reply.err.ends_with("| no licence\n"),
            "{}",
            reply.err
        );
    }
    simulator.write("broken", "1000");
    let found = simulator.solve("--algorithm de,N=8");
    assert_eq!(
        [&found["evaluations"], &found["failed"]].map(Value::as_u64),
        [Some(60), Some(0)]
    );
}

#[test]
fn bad_requests_are_refused_before_any_call() {
    let simulator = Simulator::new(BOWL);
    for (flags, mention) in [
        ("--start x=1", "lacks y"),
        ("--start x=1,y=6", "from -5 to 5"),
        ("--start x=1,5,y=2", "names with values"),
        ("--start x=1,z=2", "x or y"),
        ("--choice x=a,b", "x is set twice"),
        ("--choice m=a,,b", "different options"),
        ("--jobs 0", "--jobs"),
        ("--timeout -1", "above 0"),
        ("--algorithm nope", "nope"),
        ("--subject-to x<1", "--subject-to"),
    ] {
        assert_refused(&simulator.run(flags), &[mention]);
    }
    assert!(!simulator.0.path().join("out").exists());
    assert_refused(
        &reply(&mut simulator.command("sim.sh {x}", PLANE), b""),
        &["cannot be started", "./"],
    );
    assert!(simulator.lines("calls").is_empty());

    simulator.solve("--evals 3");
    let journal = simulator.lines("out/solve.journal.txt");
    assert_refused(&simulator.run("--maximize"), &["a search for a minimum"]);
    let other = |program, flags| {
        reply(
            &mut simulator.command(program, &format!("{flags} --out out")),
            b"",
        )
    };
    assert_refused(&other("sh sim.sh {y} {x}", PLANE), &["sh sim.sh {x} {y}"]);
    assert_refused(
        &other("sh sim.sh {x} {y}", "--var x=-5..5 --var y=0..5"),
        &["y=-5..5"],
    );
    assert_eq!(simulator.lines("out/solve.journal.txt"), journal);
}
