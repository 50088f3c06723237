//! The part of a Lab link that says what its report shows. Its keys are also the flags of `report`.

use super::Parsed;
use super::query::{Pairs, Query, Reader, Route};
use crate::error::{Error, Result};
use crate::lab::options::ReportOptions;
use crate::lab::statistics::{Correction, Test};
use crate::text;

pub(super) const LISTS: [&str; 4] = ["show", "hide", "ablation", "rename"];
pub(super) const SINGLES: [&str; 7] = [
    "against",
    "proposed",
    "test",
    "alpha",
    "correction",
    "success",
    "run-times",
];

/// A bad option is dropped, since the runs can be shown without it.
#[cfg(any(test, feature = "python", feature = "web-full"))]
pub fn read(link: &str) -> Parsed<ReportOptions> {
    read_query(&Query::read(link))
}

pub fn from_flags(flags: Pairs) -> Result<ReportOptions> {
    read_query(&Query::of_flags(Route::Lab, flags)).strict()
}

fn read_query(query: &Query) -> Parsed<ReportOptions> {
    let (mut reader, usual) = (Reader::new(query), ReportOptions::default());
    let [show, hide, ablation, rename] =
        LISTS.map(|key| query.all(key).map(String::from).collect());
    let [mut against, proposed] =
        ["against", "proposed"].map(|key| query.first(key).map(String::from));
    if proposed.is_some() && against.take().is_some() {
        reader.dropped.push(Error::refusal(translate!(
            "against and proposed are both set: choose the side from which wins are counted"
        )));
    }
    let mut number = |key, is_allowed: fn(f64) -> bool, allowed: &str| {
        reader.optional(key, |given| {
            let number = given.trim().parse().ok().filter(|&x| is_allowed(x));
            number.ok_or_else(|| Error::invalid(key, given, allowed))
        })
    };
    let alpha = number(
        "alpha",
        |alpha| (1e-6..=0.5).contains(&alpha),
        translate!("a level from 1e-6 to 0.5, such as 0.05"),
    );
    let success = number(
        "success",
        |error| (0.0..f64::INFINITY).contains(&error),
        translate!("an error of 0 or more, such as 1e-4"),
    );
    let switch = |is_on| if is_on { "on" } else { "off" };
    let options = ReportOptions {
        show,
        hide,
        ablation,
        rename,
        against,
        proposed,
        test: choice(&mut reader, "test", &Test::ALL, Test::name),
        alpha: alpha.unwrap_or(usual.alpha),
        correction: choice(
            &mut reader,
            "correction",
            &Correction::ALL,
            Correction::name,
        ),
        success,
        run_times: choice(&mut reader, "run-times", &[true, false], switch),
    };
    reader.finish(options)
}

fn choice<T: Copy + Default>(
    reader: &mut Reader,
    key: &str,
    all: &[T],
    name: fn(T) -> &'static str,
) -> T {
    let read = |given: &str| {
        let mut all = all.iter().copied();
        let allowed = text::one_of(all.clone().map(name));
        let found = all.find(|&one| name(one).eq_ignore_ascii_case(given));
        found.ok_or_else(|| Error::invalid(key, given, allowed))
    };
    reader.optional(key, read).unwrap_or_default()
}

/// Those that differ from their defaults.
pub fn flags(options: &ReportOptions) -> Pairs {
    let usual = ReportOptions::default();
    let lists = [
        &options.show,
        &options.hide,
        &options.ablation,
        &options.rename,
    ];
    let lists = LISTS.into_iter().zip(lists);
    let lists = lists.flat_map(|(key, values)| values.iter().map(move |one| (key, one.clone())));
    let singles = SINGLES.into_iter().zip([
        options.against.clone(),
        options.proposed.clone(),
        (options.test != usual.test).then(|| options.test.name().into()),
        (options.alpha != usual.alpha).then(|| text::number(options.alpha)),
        (options.correction != usual.correction).then(|| options.correction.name().into()),
        options.success.map(text::number),
        options.run_times.then(|| "on".into()),
    ]);
    let singles = singles.filter_map(|(key, value)| Some((key, value?)));
    lists.chain(singles).collect()
}

/// A link's options as it has them, to follow a plan's own link.
#[cfg(any(test, feature = "web-full"))]
pub fn part_of(link: &str) -> String {
    let pairs = Query::read(link).pairs.into_iter();
    let own = pairs.filter(|(key, _)| LISTS.contains(&&**key) || SINGLES.contains(&&**key));
    own.map(|(key, value)| super::query::pair(&key, value))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::link::lab;

    const PLAN: &str = "#/lab?algorithm=de&problem=sphere&dim=2";

    #[test]
    fn options_travel_beside_the_plan_and_leave_it_alone() {
        let part = "&hide=jde&rename=de,F=0.5=A%20%26%20B&proposed=de&test=welch&alpha=0.01&correction=fdr&success=0.001&run-times=on";
        let link = format!("{PLAN}{part}");
        let options = read(&link).strict().unwrap();
        assert_eq!(options.rename, ["de,F=0.5=A & B"]);
        assert_eq!(from_flags(flags(&options)).unwrap(), options);
        assert_eq!(part_of(&link), part);
        assert_eq!(lab::read(&link).unwrap(), lab::read(PLAN).unwrap());
        assert_eq!(flags(&read(PLAN).kept), []);
    }

    #[test]
    fn a_bad_option_costs_only_itself() {
        let Parsed { kept, dropped, .. } = read(&format!("{PLAN}&alpha=5&test=z&correction=None"));
        assert_eq!(flags(&kept), [("correction", "none".to_owned())]);
        assert_eq!(dropped.len(), 2);
    }
}
