//! A problem's name with its settings, and several in a few characters: `cec2014:1-16`,
//! `cec2014:1,3,5`, `cec2014`, `sphere,levy`.

use crate::engine::MAX_DIM;
use crate::error::{Error, ErrorKind, Result, excerpt};
use crate::formula::split_at_commas;
use crate::suites::{Benchmark, MOVED, ProblemSpec, SUITES, Suite, benchmarks};
use crate::text::{self, PartialParse, ranges};

/// Fails on an unknown name; a bad setting is only dropped.
pub fn read(text: &str) -> Result<PartialParse<ProblemSpec>> {
    if crate::IS_SMALL_MODULE || !is_moved(text) {
        return read_unmoved(text);
    }
    let (moves, rest): (Vec<&str>, Vec<&str>) =
        split_at_commas(text).partition(|part| move_in(part).is_some());
    let PartialParse { kept, mut dropped } = read_unmoved(&rest.join(","))?;
    let moved = match moves[..] {
        [] => Ok(kept.clone()),
        [part] => {
            read_move(move_in(part).unwrap_or_default()).and_then(|seed| kept.clone().moved(seed))
        }
        _ => Err(Error::set_twice(MOVED)),
    };
    let kept = moved.map_err(|error| dropped.push(error)).unwrap_or(kept);
    Ok(PartialParse { kept, dropped })
}

pub fn read_move(seed: &str) -> Result<u64> {
    text::whole(MOVED, seed, 0..=u64::MAX)
}

/// The value, if this part of a name is the setting that moves a problem.
fn move_in(part: &str) -> Option<&str> {
    let (key, value) = part.split_once('=')?;
    key.trim().eq_ignore_ascii_case(MOVED).then_some(value)
}

fn is_moved(text: &str) -> bool {
    text.split(',').skip(1).any(|part| move_in(part).is_some())
}

fn read_unmoved(text: &str) -> Result<PartialParse<ProblemSpec>> {
    let mut dropped = Vec::new();
    let kept = match super::formula::read(text).transpose()? {
        Some(typed) => ProblemSpec::Formula(typed.into()),
        None => {
            let (name, settings) = text::name_and_settings(text);
            let mut function = benchmark(name)?;
            dropped
                .extend(settings.filter_map(|(key, value)| set(&mut function, key, value).err()));
            ProblemSpec::Benchmark(function)
        }
    };
    Ok(PartialParse { kept, dropped })
}

/// A dimension that `problem` is defined in. One that has its own may be given none.
pub fn read_dim(problem: &ProblemSpec, given: &str) -> Result<usize> {
    if let Some(own) = problem.own_dim().filter(|_| given.is_empty()) {
        return Ok(own);
    }
    let whole = || text::whole("dim", given, 1..=MAX_DIM as u64).map(|dim| dim as usize);
    let dim = given.trim().parse().or_else(|_| whole())?;
    problem.check_dim(dim).map(|()| dim)
}

fn suite_named(name: &str) -> Option<&'static Suite> {
    SUITES
        .iter()
        .copied()
        .find(|suite| suite.name.eq_ignore_ascii_case(name))
}

/// Whether `text` begins with the name of a built-in problem that this module has, and leaves it in its place.
pub fn is_built_in(text: &str) -> bool {
    find(text::name_and_settings(text).0).is_some() && !is_moved(text)
}

fn find(name: &str) -> Option<Benchmark> {
    let Some((suite, number)) = name.split_once(':') else {
        return benchmarks().find(|function| function.name().eq_ignore_ascii_case(name));
    };
    let suite = suite_named(suite).filter(|suite| suite.is_numbered())?;
    suite.function(number.trim().parse().ok()?)
}

fn benchmark(name: &str) -> Result<Benchmark> {
    let names = |suite: &&'static Suite| match suite.is_numbered() {
        true => vec![message!(
            "{suite}:1 to {suite}:{size}",
            suite = suite.name,
            size = suite.size
        )],
        false => suite.all().map(|function| function.name()).collect(),
    };
    let allowed = SUITES
        .iter()
        .flat_map(names)
        .chain(["formula:x^2+y^2".into()]);
    find(name).ok_or_else(|| Error::unknown(translate!("problem"), name, text::one_of(allowed)))
}

fn set(function: &mut Benchmark, key: &str, value: &str) -> Result<()> {
    let (keys, what) = (
        function.suite.settings,
        message!("setting of {name}", name = function.name()),
    );
    if keys.is_empty() {
        let message = message!(
            "unknown {what} \"{key}\": it takes none, since its suite fixes its shift and rotation",
            what,
            key = excerpt(key)
        );
        return Err(Error::new(ErrorKind::UnknownName, message));
    }
    let place = keys.iter().position(|own| own.eq_ignore_ascii_case(key));
    let place = place.ok_or_else(|| Error::unknown(what, key, text::one_of(keys)))?;
    let range = function.suite.functions.setting_range();
    function.settings[place] = Some(text::whole(keys[place], value, range)?);
    Ok(())
}

pub fn read_list(text: &str) -> Result<Vec<ProblemSpec>> {
    names(text)?
        .iter()
        .map(|name| read(name)?.strict())
        .collect()
}

/// Whether a part that follows a formula begins another problem. In `lambda x, y: x*y` none does.
fn begins_problem(part: &str) -> bool {
    let word = part.split(':').next().unwrap_or_default().trim();
    suite_named(word).is_some() || find(word).is_some()
}

/// Each problem's name with its settings, unchecked.
pub fn names(text: &str) -> Result<Vec<String>> {
    let mut names: Vec<String> = Vec::new();
    let mut suite = None;
    // Where the last list of numbered functions begins, since a setting is for all of it.
    let mut list = None;
    for whole in split_at_commas(text).filter(|part| !part.trim().is_empty()) {
        let part = whole.trim();
        let is_number = part.starts_with(|c: char| c.is_ascii_digit());
        if let Some(first) = list.filter(|_| part.contains('=') && !part.contains(':')) {
            let names: &mut [String] = &mut names[first..];
            names
                .iter_mut()
                .for_each(|name| *name += &format!(",{part}"));
            continue;
        }
        if !is_number {
            let named = suite_named(part.split(':').next().unwrap_or_default().trim());
            list = named.is_some_and(Suite::is_numbered).then_some(names.len());
        }
        match (part.split_once(':'), suite, names.last_mut()) {
            (Some((kind, _)), ..) if kind.eq_ignore_ascii_case("formula") => {
                names.push(part.into())
            }
            (_, _, Some(name))
                if part.contains('=') || name.contains("lambda ") && !begins_problem(part) =>
            {
                *name = format!("{name},{whole}")
            }
            (Some((named, numbers)), ..) => {
                suite = Some(named);
                names.extend(numbered(named, numbers)?);
            }
            (None, Some(suite), _) if is_number => names.extend(numbered(suite, part)?),
            _ => {
                suite = None;
                names.extend(suite_or_single(part));
            }
        }
    }
    if names.is_empty() {
        let allowed = translate!("a name or a list, such as rastrigin or cec2014:1-16");
        return Err(Error::invalid("problem", text.trim(), allowed));
    }
    Ok(names)
}

fn suite_or_single(name: &str) -> Vec<String> {
    match suite_named(name) {
        Some(suite) => suite.all().map(|function| function.name()).collect(),
        None => vec![name.to_owned()],
    }
}

fn numbered(suite: &str, numbers: &str) -> Result<Vec<String>> {
    let Some((first, last)) = numbers.split_once('-') else {
        return Ok(vec![format!("{suite}:{numbers}")]);
    };
    let end = |number: &str| benchmark(format!("{suite}:{number}").trim()).map(|end| end.number);
    let range = end(first)?..=end(last)?;
    if range.is_empty() {
        let allowed = message!("a range that rises, such as {suite}:1-16", suite);
        return Err(Error::invalid(
            "problem",
            format!("{suite}:{numbers}"),
            allowed,
        ));
    }
    Ok(range.map(|number| format!("{suite}:{number}")).collect())
}

/// The shortest lists that [`read_list`] turns back into `problems`.
pub fn write_lists(problems: &[&ProblemSpec]) -> Vec<String> {
    fn in_list(problem: &ProblemSpec) -> Option<&Benchmark> {
        let function = problem.unmoved().benchmark();
        function.filter(|function| function.suite.is_numbered())
    }
    let are_alike = |a: &&ProblemSpec, b: &&ProblemSpec| {
        let both = in_list(a).zip(in_list(b));
        a.move_seed() == b.move_seed()
            && both.is_some_and(|(a, b)| a.suite == b.suite && a.settings == b.settings)
    };
    let write = |list: &[&ProblemSpec]| {
        let Some(first) = in_list(list[0]) else {
            return list[0].to_string();
        };
        let numbers = list.iter().filter_map(|problem| in_list(problem));
        let numbers: Vec<usize> = numbers.map(|function| function.number).collect();
        let settings = &list[0].to_string()[first.name().len()..];
        format!("{}:{}{settings}", first.suite.name, ranges(&numbers))
    };
    problems.chunk_by(are_alike).map(write).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_read_back() {
        for (given, count, written) in [
            ("CEC2014", 30, "cec2014:1-30"),
            (
                "formula:lambda x, y: x*y,levy",
                2,
                "formula:lambda x, y: x*y,lower=-5,upper=5 levy",
            ),
            ("bbob,instance=2", 24, "bbob:1-24,instance=2"),
            (
                "bbob:1,bbob:2-3,7,instance=4,sphere,shift=1",
                5,
                "bbob:1 bbob:2-3,7,instance=4 sphere,shift=1",
            ),
            ("cec2014:1, 2,3,7,9-10", 6, "cec2014:1-3,7,9-10"),
            (
                "sphere,shift=1,levy,cec2005:3",
                3,
                "sphere,shift=1 levy cec2005:3",
            ),
        ] {
            let problems = read_list(given).unwrap();
            assert_eq!(problems.len(), count);
            assert_eq!(
                write_lists(&problems.iter().collect::<Vec<_>>()).join(" "),
                written
            );
        }
    }

    #[test]
    fn bad_lists_are_named() {
        for (given, part) in [
            ("cec2014:5-3", "rises"),
            ("cec2014:1-99999999999", "cec2014:99999999999"),
            ("cec2014:1,x", "\"x\""),
            (" ", "no value"),
        ] {
            let message = read_list(given).unwrap_err().to_string();
            assert!(message.contains(part), "{message}");
        }
    }
}
