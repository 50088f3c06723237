//! The numbers in what a program printed.

use crate::error::excerpt;

/// The objective and then any constraints, from the last line that is not blank; or why there are none.
pub fn outputs_in(printed: &str) -> Result<Vec<f64>, String> {
    // A progress bar ends its lines with a carriage return alone.
    let lines = printed.trim_start_matches('\u{feff}').rsplit(['\n', '\r']);
    let last = lines.map(str::trim).find(|line| !line.is_empty());
    let last = last.ok_or("it printed nothing")?;
    // Fortran writes 1.5D+02.
    let read = |word: &str| word.replace(['d', 'D'], "e").parse::<f64>();
    let outputs: Result<_, _> = last.split_whitespace().map(read).collect();
    outputs.map_err(|_| {
        let advice = match last.contains(',') {
            true => "has a comma, which could mark a decimal: separate numbers by spaces, and write decimals with a point",
            false => "must hold only numbers: the objective, and then any constraints",
        };
        format!("its last line, \"{}\", {advice}", excerpt(last))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_line_is_read_as_programs_print_it() {
        for printed in [
            "150 -2",
            "step 1\nstep 2\n150 -2\n\n",
            "\u{feff}150.0\t-2.0\r\n",
            "50%\r100%\r  1.5D+02  -.2E1 \n",
            "+150. -2e0",
        ] {
            assert_eq!(outputs_in(printed), Ok(vec![150.0, -2.0]), "{printed:?}");
        }
    }

    #[test]
    fn a_line_that_could_be_misread_is_refused_with_its_cause() {
        for (printed, cause) in [
            ("1,5", "comma"),
            ("1.5, 2", "comma"),
            ("1.5\ndone", "\"done\", must hold only numbers"),
            ("cost 1.5", "only numbers"),
            ("1.5 kg", "only numbers"),
            (" \n", "printed nothing"),
        ] {
            let reason = outputs_in(printed).unwrap_err();
            assert!(reason.contains(cause), "{reason}");
        }
    }
}
