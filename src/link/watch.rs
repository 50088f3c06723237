//! A Watch link: the whole setup of a run or a race, as text that people can read and write.

use serde::{Serialize, Serializer};

use super::query::{Pairs, Query, Reader, Route, check_format};
use super::values::{read_algorithm, read_evals, read_seed, read_target};
use super::{Parsed, code, problems};
use crate::algorithms::BUILT_IN;
use crate::engine::{AlgorithmSpec, Registry};
use crate::error::{Error, Result, excerpt};
use crate::run::{Hidable, MAX_RACERS, Setup, View, check_target, default_evals};
use crate::suites::ProblemSpec;
use crate::text;

pub(super) const KEYS: [&str; 14] = [
    "v",
    "revisions",
    "algorithm",
    code::KEY,
    "problem",
    "dim",
    "evals",
    "seed",
    "target",
    "axes",
    "hide",
    "lesson",
    "surface",
    "present",
];

/// The keys that may be repeated.
pub(super) const LISTS: [&str; 2] = ["algorithm", code::KEY];

/// In the order of their declaration.
const HIDABLE: [(Hidable, &str); 6] = [
    (Hidable::Header, "header"),
    (Hidable::Problem, "problem"),
    (Hidable::Algorithm, "algorithm"),
    (Hidable::Transport, "transport"),
    (Hidable::Charts, "charts"),
    (Hidable::Phases, "phases"),
];

/// The value of `surface` that holds it at no angle.
const TURNING: &str = "turning";

/// What stands in for an algorithm that cannot be used.
pub(super) const FALLBACK: &str = "de";

pub fn read(link: &str) -> Parsed<Setup> {
    read_among(&BUILT_IN, link)
}

/// The same, where the link may name any of the `known` algorithms.
pub fn read_among(known: &Registry, link: &str) -> Parsed<Setup> {
    let query = Query::read(link);
    let mut reader = Reader::new(&query);
    reader.dropped.extend(query.bad_keys(&KEYS, &LISTS));
    let setup = read_setup(&mut reader, known);
    let mut parsed = reader.finish(setup);
    if let Err(error) = query.check_route(Route::Watch) {
        // What else it lacks is beside the point.
        (parsed.dropped, parsed.warnings) = (vec![error], Vec::new());
    }
    parsed
}

pub fn write(setup: &Setup) -> String {
    let algorithms = setup.algorithms.iter();
    let mut pairs: Pairs = algorithms
        .map(|one| ("algorithm", one.to_string()))
        .collect();
    pairs.extend(code::pairs(&setup.algorithms));
    pairs.extend(problem_pairs(setup));
    let View {
        axes,
        hide,
        lesson,
        surface,
        present,
    } = &setup.view;
    let [x, y] = axes.map(|axis| axis + 1);
    pairs.extend((*axes != View::default().axes).then(|| ("axes", format!("{x},{y}"))));
    let hide: Vec<_> = hide.iter().map(|&part| HIDABLE[part as usize].1).collect();
    pairs.extend((!hide.is_empty()).then(|| ("hide", hide.join(","))));
    pairs.extend(
        lesson
            .iter()
            .map(|(name, step)| ("lesson", format!("{name}:{step}"))),
    );
    pairs.extend(surface.as_deref().map(|angles| match angles {
        [turn, tilt] => ("surface", format!("{turn},{tilt}")),
        _ => ("surface", TURNING.into()),
    }));
    pairs.extend(present.then(|| ("present", "1".into())));
    pairs.extend(run_pairs(setup));
    Route::Watch.link(&setup.revisions(), &pairs)
}

/// In JSON and on the page, a setup is its link.
impl Serialize for Setup {
    fn serialize<S: Serializer>(&self, out: S) -> std::result::Result<S::Ok, S::Error> {
        out.serialize_str(&write(self))
    }
}

pub(super) fn problem_pairs(setup: &Setup) -> Pairs {
    vec![
        ("problem", setup.problem.to_string()),
        ("dim", setup.dim.to_string()),
    ]
}

/// The seed stands last, so a link that was cut off anywhere before it is noticed.
pub(super) fn run_pairs(setup: &Setup) -> Pairs {
    let mut pairs = Vec::from_iter(setup.target.map(|target| ("target", text::number(target))));
    pairs.extend([
        ("evals", setup.evals.to_string()),
        ("seed", setup.seed.to_string()),
    ]);
    pairs
}

/// One algorithm with the usual budget, from seed 1. Any bad setting is refused.
pub fn from_flags(known: &Registry, algorithm: &str, problem: &str, dim: &str) -> Result<Setup> {
    let problem = problems::read(problem)?.strict()?;
    let dim = problems::read_dim(&problem, dim)?;
    let algorithm = read_algorithm(known, algorithm, dim)?.strict()?;
    Ok(Setup::single(
        algorithm,
        problem,
        default_evals(dim),
        1,
        None,
    ))
}

/// Sets those of the three that are given.
pub fn apply_flags(
    setup: &mut Setup,
    evals: Option<&str>,
    seed: Option<&str>,
    target: Option<&str>,
) -> Result<()> {
    setup.evals = evals.map_or(Ok(setup.evals), read_evals)?;
    setup.seed = seed.map_or(Ok(setup.seed), read_seed)?;
    if let Some(target) = target {
        setup.target = Some(check_target(
            read_target(target)?,
            setup.problem.has_minimum(),
        )?);
    }
    Ok(())
}

/// The values of [`KEYS`], which a Map link has too.
pub(super) fn read_setup(reader: &mut Reader, known: &Registry) -> Setup {
    reader.optional("v", check_format);
    let (problem, dim) = read_problem(reader);
    let has_minimum = problem.has_minimum();
    let setup = Setup {
        algorithms: read_algorithms(reader, known, dim),
        problem,
        dim,
        evals: reader.expected("evals", default_evals(dim), read_evals),
        seed: reader.expected("seed", 1, read_seed),
        target: reader.optional("target", |given| {
            check_target(read_target(given)?, has_minimum)
        }),
        view: View {
            axes: (reader.optional("axes", |given| read_axes(given, dim)))
                .unwrap_or(View::default().axes),
            hide: reader.optional("hide", read_hide).unwrap_or_default(),
            lesson: reader.optional("lesson", read_lesson),
            surface: reader.optional("surface", read_surface),
            present: reader.optional("present", |given| text::whole("present", given, 0..=1))
                == Some(1),
        },
    };
    reader.check_revisions(setup.revisions());
    setup
}

fn read_problem(reader: &mut Reader) -> (ProblemSpec, usize) {
    let fallback = || problems::read("rastrigin").expect("it is a classic").kept;
    reader.require("problem", fallback());
    let given = reader.query.first("problem");
    let problem = given.and_then(|text| reader.keep_part(problems::read(text)));
    let problem = problem.unwrap_or_else(fallback);
    let least = problem.listing().dims.first().copied().unwrap_or(2);
    let read = |given: &str| problems::read_dim(&problem, given);
    let dim = match problem.own_dim() {
        Some(own) => reader.optional("dim", read).unwrap_or(own),
        None => reader.expected("dim", least, read),
    };
    // A typed formula may be defined in no dimension that we can guess.
    let Err(error) = problem.check_dim(dim) else {
        return (problem, dim);
    };
    if !reader.dropped.contains(&error) {
        reader.dropped.push(error);
    }
    (fallback(), 2)
}

fn read_algorithms(reader: &mut Reader, known: &Registry, dim: usize) -> Vec<AlgorithmSpec> {
    let registry = reader.keep(code::registry(reader.query, known));
    let registry = registry.as_ref().unwrap_or(known);
    reader.require("algorithm", FALLBACK);
    let mut algorithms = Vec::new();
    for text in reader.query.all("algorithm") {
        if algorithms.len() == MAX_RACERS {
            let message = message!(
                "algorithm={text} is one too many: at most {max_racers} can race",
                text = excerpt(text),
                max_racers = MAX_RACERS
            );
            reader.dropped.push(Error::refusal(message));
        } else {
            algorithms.extend(reader.keep_part(read_algorithm(registry, text, dim)));
        }
    }
    if algorithms.is_empty() {
        algorithms.extend(reader.keep_part(read_algorithm(&BUILT_IN, FALLBACK, dim)));
    }
    algorithms
}

fn read_axes(given: &str, dim: usize) -> Result<[usize; 2]> {
    let axis = |text| {
        text::whole("axes", text, 1..=dim as u64)
            .ok()
            .map(|axis| axis as usize - 1)
    };
    let axes = given
        .split_once(',')
        .and_then(|(x, y)| Some([axis(x)?, axis(y)?]));
    let allowed = || {
        message!(
            "two different coordinates from 1 to {dim}, such as 1,2",
            dim
        )
    };
    axes.filter(|[x, y]| x != y)
        .ok_or_else(|| Error::invalid("axes", given, allowed()))
}

fn read_hide(given: &str) -> Result<Vec<Hidable>> {
    let (given, known) = (given.to_lowercase(), HIDABLE.map(|part| part.1));
    let names = || given.split(',').map(str::trim);
    if let Some(name) = names().find(|name| !name.is_empty() && !known.contains(name)) {
        let allowed = text::one_of(known);
        return Err(Error::unknown(translate!("part to hide"), name, allowed));
    }
    let hidden = |&(part, own): &(Hidable, &str)| names().any(|name| name == own).then_some(part);
    Ok(HIDABLE.iter().filter_map(hidden).collect())
}

fn read_lesson(given: &str) -> Result<(String, u64)> {
    let (name, step) = given.split_once(':').unwrap_or((given, "1"));
    let step = text::whole("lesson", step, 1..=99);
    let refusal = |_| {
        Error::invalid(
            "lesson",
            given,
            translate!("a lesson's name and step, such as trial:2"),
        )
    };
    Ok((name.to_lowercase(), step.map_err(refusal)?))
}

fn read_surface(given: &str) -> Result<Vec<u64>> {
    if given.eq_ignore_ascii_case(TURNING) {
        return Ok(Vec::new());
    }
    let angles = given.split_once(',').and_then(|(turn, tilt)| {
        let degrees = |text, range| text::whole("surface", text, range).ok();
        Some(vec![degrees(turn, 0..=359)?, degrees(tilt, 10..=90)?])
    });
    let allowed = translate!(
        "turning, or a turn from 0 to 359 and a tilt from 10 to 90 degrees, such as 30,45"
    );
    angles.ok_or_else(|| Error::invalid("surface", given, allowed))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn dropped(link: &str) -> (String, Vec<String>) {
        let Parsed { kept, dropped, .. } = read(link);
        (write(&kept), dropped.iter().map(Error::to_string).collect())
    }

    #[test]
    fn a_link_reads_back_unchanged() {
        let link = "#/watch?v=2&revisions=eode:1,de:1,classic:1&algorithm=eode,Jr=0.3&algorithm=de,F=0.7,strategy=best/1\
            &problem=rastrigin,shift=3,rotate=5&dim=5&axes=2,4&hide=header,charts&lesson=trial:2&surface=30,45&present=1&target=1e-8&evals=5000&seed=18446744073709551615";
        assert_eq!(
            dropped(&format!("https://example.org/a/?b=c{link}")),
            (link.to_owned(), vec![])
        );
        assert!(read(link).warnings.is_empty());
    }

    #[test]
    fn case_order_and_escapes_do_not_matter() {
        let (link, errors) = dropped(
            "#/Watch?SEED=2&evals=1e3&dim=3&Problem=SPHERE&algorithm=DE%2Cstrategy%3DBest%2F1,f=1",
        );
        assert_eq!(errors, [""; 0]);
        assert_eq!(
            link,
            "#/watch?v=2&revisions=de:1,classic:1&algorithm=de,F=1,strategy=best/1&problem=sphere&dim=3&evals=1000&seed=2"
        );
    }

    #[test]
    fn one_bad_setting_leaves_the_others() {
        let (link, errors) =
            dropped("#/watch?v=1&algorithm=de,F=NaN,Cr=0.2&problem=ackley&dim=3&evals=70&seed=9");
        assert_eq!(
            errors,
            ["F=NaN is not allowed: F must be a number from 0 to 2"]
        );
        assert!(link.ends_with("algorithm=de,Cr=0.2&problem=ackley&dim=3&evals=70&seed=9"));
    }

    #[test]
    fn a_surface_turns_or_is_held_at_two_angles() {
        let with = |surface| {
            dropped(&format!(
                "#/watch?algorithm=de&problem=sphere&surface={surface}"
            ))
        };
        assert!(with("Turning").0.contains("&surface=turning&"));
        for bad in ["", "30", "360,45", "30,9", "30,45,1"] {
            let (link, errors) = with(bad);
            assert!(!link.contains("surface") && errors.len() == 1, "{bad}");
        }
    }

    #[test]
    fn a_link_cut_off_anywhere_before_its_seed_is_reported_and_still_runs() {
        let link = "#/watch?v=2&revisions=eda-md:1,classic:1&algorithm=eda-md,N=12,E=3&problem=levy,shift=2&dim=12&evals=300&seed=7";
        for end in 0..link.len() {
            let setup = read(&link[..end]);
            assert!(
                setup.dropped.len() + setup.warnings.len() > 0,
                "{}",
                &link[..end]
            );
            let problem = setup.kept.build_problem().unwrap();
            assert!(setup.kept.run(0, &problem, 1).step());
        }
    }

    #[test]
    fn the_engine_of_a_version_1_link_is_the_revision_of_everything() {
        let warnings =
            read("#/watch?v=1&engine=0&algorithm=de&problem=sphere&dim=2&evals=9&seed=1").warnings;
        assert!(
            warnings.len() == 1
                && warnings[0].contains(
                    "revision 0 of de (this release has 1) and revision 0 of the classic"
                )
        );
    }
}
