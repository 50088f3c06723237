use crate::{assert_refused, command, evoscope, json, printed, reply};

const ROSENBROCK: &str = "eval --problem rosenbrock --dim 2";

#[test]
fn a_point_a_line_gives_a_value_a_line() {
    assert_eq!(printed(ROSENBROCK, "1 1\n0 0\n-1 2\n"), "0\n1\n104\n");
    assert_eq!(printed(ROSENBROCK, ""), "");
}

#[test]
fn points_are_read_as_people_save_them() {
    let saved = "\u{feff}-1,2\r\n\r\n# a note\n\"−1\";\"2\"\n [-1.0, 2e0]\n-1\t+2\r-1,0;2,0;";
    assert_eq!(printed(ROSENBROCK, saved), "104\n".repeat(5));
}

#[test]
fn a_bad_line_is_named_and_the_values_before_it_are_kept() {
    assert_refused(
        &evoscope(ROSENBROCK, "\n1 2 3\n"),
        &["line 2", "3 numbers", "dim=2"],
    );
    assert_refused(
        &reply(&mut command(ROSENBROCK), b"\xff\xfe1\0 \x002\0"),
        &["UTF-16"],
    );
    assert_refused(&evoscope(ROSENBROCK, "#N/A,2\n"), &["\"#N/A\" is not"]);
    assert_refused(&evoscope(ROSENBROCK, "1,,2\n"), &["a cell is empty"]);
    let reply = evoscope(ROSENBROCK, "1 1\n1 two\n");
    assert_eq!((reply.status, reply.out.as_str()), (Some(2), "0\n"));
    assert!(reply.err.contains("line 2: \"two\" is not a number"));
}

#[test]
fn noise_follows_its_seed_and_can_be_turned_off() {
    let value = |problem: &str| printed(&format!("eval --dim 2 --problem {problem}"), "1 2\n");
    // CEC2005 F4 is F2 with noise.
    assert_eq!(value("cec2005:4 --no-noise"), value("cec2005:2"));
    assert_eq!(value("cec2005:4"), value("cec2005:4 --seed 1"));
    assert_ne!(value("cec2005:4"), value("cec2005:4 --seed 2"));
    let best = |problem: &str| {
        json(&format!(
            "run --algorithm de --dim 2 --evals 99 --seed 1 --problem {problem}"
        ))["best"]
            .clone()
    };
    assert_eq!(best("cec2005:4 --no-noise"), best("cec2005:2"));
    assert_ne!(best("cec2005:4"), best("cec2005:2"));
}
