//! An experiment's algorithm, whose settings may be ranges: `de,F=0.3..0.9:0.05`.

use super::values::read_algorithm;
use crate::engine::Registry;
use crate::error::{Error, Result};
use crate::lab::plan::NamedAlgorithm;
use crate::lab::plan::sweep::{Entry, Range, Step, Sweep};
use crate::text;

pub fn read_entry(registry: &Registry, given: &str, dim: usize) -> Result<Entry> {
    let (name, settings) = text::name_and_settings(given);
    let (mut start, mut ranges) = (name.to_owned(), Vec::new());
    for (key, value) in settings {
        let range = value.contains("..").then(|| read_range(key, value));
        let range = range.transpose()?;
        let first = range.map_or(value.into(), |range| text::number(range.from));
        start += &format!(",{key}={first}");
        ranges.extend(range.map(|range| (key, range)));
    }
    let spec = read_algorithm(registry, &start, dim)?.strict()?;
    Ok(match ranges.is_empty() {
        true => Entry::One(NamedAlgorithm::new(spec)),
        false => Entry::Sweep(Sweep::new(&spec, &ranges)?),
    })
}

fn read_range(key: &str, given: &str) -> Result<Range> {
    let number = |text: &str| text.trim().parse().ok().filter(|x: &f64| x.is_finite());
    let read = || {
        let (from, rest) = given.split_once("..")?;
        let (to, step) = rest
            .split_once(':')
            .map_or((rest, None), |(to, step)| (to, Some(step)));
        let (from, to) = (number(from)?, number(to)?);
        let read_step = |step: &str| match step.trim().strip_prefix(['x', 'X', '*', '×']) {
            Some(ratio) => number(ratio)
                .filter(|&ratio| ratio > 1.0 && from > 0.0)
                .map(Step::Multiply),
            None => number(step).filter(|&step| step > 0.0).map(Step::Add),
        };
        let step = step.map_or(Some(None), |step| read_step(step).map(Some))?;
        (from < to).then_some(Range { from, to, step })
    };
    let allowed = translate!(
        "a rising range such as 0.3..0.9, or 0.3..0.9:0.05 with a step, or 10..160:x2 with a ratio"
    );
    read().ok_or_else(|| Error::invalid(key, given, allowed))
}

#[cfg(test)]
mod tests {
    use crate::link::lab::{read, write};

    fn names(algorithms: &str) -> Result<String, String> {
        let plan = read(&format!(
            "#/lab?algorithm={algorithms}&problem=sphere&dim=2&runs=1"
        ));
        let plan = plan.map_err(|error| error.to_string())?;
        assert_eq!(read(&write(&plan)).unwrap(), plan);
        let names = Vec::from_iter(plan.algorithms.iter().map(|one| &*one.name));
        Ok(names.join(" ").replace("de,", ""))
    }

    #[test]
    fn a_range_gives_round_values() {
        for (given, expected) in [
            ("de,F=0.3..0.9", "F=0.3 F=0.4 F=0.5 F=0.6 F=0.7 F=0.8 F=0.9"),
            ("de,f=0.25..0.5", "F=0.25 F=0.3 F=0.35 F=0.4 F=0.45 F=0.5"),
            (
                "de,F=0.15..1.3",
                "F=0.15 F=0.2 F=0.4 F=0.6 F=0.8 F=1 F=1.2 F=1.3",
            ),
            ("de,F=0.1..0.8:0.3", "F=0.1 F=0.4 F=0.7"),
            ("de,N=5..8", "N=5 N=6 N=7 N=8"),
            ("de,N=10..80:x2", "N=10 N=20 N=40 N=80"),
            (
                "de,F=0.5..1:0.5,N=5..6",
                "F=0.5,N=5 F=1,N=5 F=0.5,N=6 F=1,N=6",
            ),
            (
                "de,F=0.4..0.6:0.1&algorithm=jde&algorithm=de,F=0.5",
                "F=0.4 F=0.6 jde F=0.5",
            ),
        ] {
            assert_eq!(names(given).unwrap(), expected);
        }
        assert_eq!(names("de,F=0.01..1:0.01").unwrap().split(' ').count(), 100);
    }

    #[test]
    fn a_bad_range_is_refused_with_its_cause() {
        for (given, cause) in [
            ("de,F=0.9..0.3", "a rising range"),
            ("de,F=0.3..0.9:0", "a rising range"),
            ("de,F=0..1:x2", "a rising range"),
            ("de,F=0.3..0.9:1", "at least two values"),
            ("de,F=0.3..9", "F=3 is not allowed"),
            ("de,N=5..9:0.5", "a whole number"),
            ("de,G=1..2", "unknown de parameter"),
            ("de,strategy=1..2", "strategy=1 is not allowed"),
            ("de,F=0.1..1:1e-9", "take longer steps"),
            ("de,F=0.1..1,CR=0..1,N=5..9", "one or two parameters"),
        ] {
            let refusal = names(given).unwrap_err();
            assert!(refusal.contains(cause), "{given}: {refusal}");
        }
    }

    #[test]
    fn a_wider_sweep_takes_the_place_of_the_one_that_it_continues() {
        let plan = |range| {
            read(&format!(
                "#/lab?algorithm=de,F={range}&problem=sphere&dim=2"
            ))
        };
        let (narrow, wide) = (plan("0.4..0.6:0.1").unwrap(), plan("0.3..0.9").unwrap());
        assert_eq!(narrow.join(&wide).unwrap(), wide);
        assert_eq!(wide.join(&narrow).unwrap(), wide);
    }
}
