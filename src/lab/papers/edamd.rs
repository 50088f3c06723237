//! Tables 1 to 5 of the EDA-M/D paper, on CEC2017 at D = 30.

use super::findings::{Claim, Rerun, Section};
use super::published::{EDAMD_TABLES, EDAMD_TESTS, Printed};
use super::verdict::{Family, Verdict, against_mean};
use crate::lab::analysis::Outcome;
use crate::lab::report::{MEAN, MEDIAN};
use crate::lab::statistics::Summary;
use crate::lab::table::{Cell, Heading, Kind, Table, tally};

const DIGITS: usize = 3;
const FUNCTIONS: usize = 30;
const UMDAC: usize = 2;
const GA_EDA: usize = 4;
const RANDOM: usize = 5;

/// A printed column, and the columns of the protocol that are set beside it.
type Group = (&'static str, &'static [(&'static str, usize)]);

const READINGS: Group = ("EDA-M/D", &[("our reading", 0), ("as printed", 1)]);
const OPPONENTS: [Group; 6] = [
    ("UMDAc", &[("ours", UMDAC), ("random", RANDOM)]),
    ("PBILc", &[("ours", 3)]),
    ("GA-EDA", &[("ours", GA_EDA)]),
    ("EDA-BFO", &[]),
    ("EDA-PSO", &[]),
    ("AIL-DE/EDA", &[]),
];

const NOTES: [&str; 2] = [
    "The paper gives no settings for its opponents. Those of UMDAc are ours and GA-EDA is a reconstruction, so their cells are not comparable; those of PBILc were fitted to this table, so their agreement proves little. Beside UMDAc stands uniform random search, judged against the same printed column but left out of the counts.",
    "EDA-BFO, EDA-PSO and AIL-DE/EDA are quoted and not rerun: we could not obtain their papers, and this one says too little to rebuild them. All three have a median of 500 on f27 and f28, which points to a search outside the box.",
];

pub fn section(rerun: Rerun) -> Section {
    let (own, own_verdicts) = errors(rerun, "EDA-M/D", &[READINGS]);
    let (mut others, other_verdicts) = errors(rerun, "its opponents", &OPPONENTS);
    others.notes.extend(NOTES.map(String::from));
    let reproduces = |claim: &str, column| {
        let [agree, better, worse, open] =
            Verdict::ALL.map(|verdict| count(&own_verdicts, (column, verdict)));
        Claim {
            claim: claim.into(),
            verdict: rerun.standing([agree, open, better + worse], FUNCTIONS, FUNCTIONS),
            evidence: format!(
                "Of the {FUNCTIONS} means, {agree} agree, with {better} better and {worse} worse."
            ),
        }
    };
    let mut claims = vec![
        reproduces("The steps as printed give the published errors.", 1),
        reproduces(
            "They do if the stay counter is not reset, as we read it.",
            0,
        ),
    ];
    let mut against: Vec<Claim> = OPPONENTS
        .iter()
        .filter_map(|opponent| beats(rerun, opponent))
        .collect();
    against[0].evidence += &format!(
        " The printed UMDAc column agrees with random search on {} functions, so it says little about UMDAc.",
        count(&other_verdicts, (RANDOM, Verdict::Agrees)),
    );
    claims.extend(against);
    // Random search stands in the table as a witness, and is no rerun of the paper's cells.
    let verdicts = own_verdicts
        .into_iter()
        .chain(other_verdicts)
        .filter(|&(column, _)| column != RANDOM);
    let quoted = OPPONENTS.iter().filter(|(_, ours)| ours.is_empty()).count() * FUNCTIONS;
    let verdicts = verdicts
        .map(|(_, verdict)| verdict)
        .chain(vec![Verdict::NotComparable; quoted])
        .collect();
    Section {
        claims,
        tables: vec![own, others, tests(rerun)],
        verdicts,
        ..Section::default()
    }
}

fn count(verdicts: &[(usize, Verdict)], entry: (usize, Verdict)) -> usize {
    verdicts.iter().filter(|&&other| other == entry).count()
}

pub fn gist(reruns: &[Rerun]) -> String {
    let verdicts = errors(reruns[0], "", &[READINGS]).1;
    let [ours, printed] = [0, 1].map(|column| count(&verdicts, (column, Verdict::Agrees)));
    format!(
        "EDA-M/D matches its published mean on {ours} of {FUNCTIONS} functions, and on {printed} when run as printed"
    )
}

fn printed(case: usize, algorithm: &str, statistic: &str) -> Printed {
    Printed::read(EDAMD_TABLES.field(&["*", &(case + 1).to_string(), algorithm, statistic]))
}

/// The table, and each verdict with the protocol's column that it is on.
fn errors(rerun: Rerun, whose: &str, groups: &[Group]) -> (Table, Vec<(usize, Verdict)>) {
    let mut table = Table {
        title: format!("Tables 1 to 4: {whose}"),
        caption: format!(
            "Errors on CEC2017 at D = 30, in the original numbering. {}.",
            rerun.runs_in_words()
        ),
        headings: ["Function", ""].map(Heading::text).into(),
        ..Table::default()
    };
    let mut sources = vec![0; 2];
    for (algorithm, ours) in groups {
        let first = (
            if ours.is_empty() {
                "not rerun"
            } else {
                "paper"
            },
            0,
        );
        for (name, column) in [&[first], *ours].concat() {
            table.headings.push(Heading::number(algorithm, name));
            sources.push(column);
        }
    }
    let mut family = Family::default();
    for case in 0..FUNCTIONS {
        for (name, statistic) in [MEAN, MEDIAN] {
            let is_mean = name == MEAN.0;
            let mut cells = vec![
                Cell::new(if is_mean {
                    format!("f{}", case + 1)
                } else {
                    String::new()
                }),
                Cell::new(name),
            ];
            for (algorithm, ours) in groups {
                let theirs = printed(case, algorithm, name);
                cells.push(Cell::number(Some(theirs.value), DIGITS));
                for &(_, column) in *ours {
                    let summary = rerun.study.summary(column, case);
                    if is_mean {
                        // No deviation is printed, so both sides take ours. But few runs miss
                        // outliers, and it is at least the gap between mean and median.
                        let least = (theirs.value - printed(case, algorithm, MEDIAN.0).value).abs();
                        let test = summary
                            .filter(|_| ![UMDAC, GA_EDA].contains(&column))
                            .and_then(|ours| {
                                let std = ours.std.max(least);
                                against_mean(&Summary { std, ..ours }, theirs, std, rerun.part.runs)
                            });
                        family.enter(&table, cells.len(), test);
                    }
                    let source = is_mean.then_some([column, case]);
                    cells.push(Cell {
                        source,
                        ..Cell::number(summary.as_ref().map(statistic), DIGITS)
                    });
                }
            }
            table.push(if is_mean { Kind::Main } else { Kind::Minor }, cells);
        }
    }
    let verdicts = family
        .judge(&mut table)
        .into_iter()
        .map(|(place, verdict)| (sources[place], verdict))
        .collect();
    (table, verdicts)
}

fn printed_tally(opponent: &str) -> [usize; 3] {
    ["better", "same", "worse"].map(|outcome| {
        EDAMD_TESTS
            .field(&[opponent, outcome])
            .parse()
            .expect("a count")
    })
}

fn our_tally(rerun: Rerun, pair: [usize; 2]) -> [usize; 3] {
    Outcome::count((0..FUNCTIONS).filter_map(|case| rerun.sign(pair, case)))
}

fn tests(rerun: Rerun) -> Table {
    let ours = READINGS.1.iter().map(|(name, _)| Heading::number("", name));
    let mut table = Table {
        title: "Table 5: t-tests".into(),
        caption: format!(
            "EDA-M/D's wins/ties/losses by a pooled t-test at 0.05. {}.",
            rerun.runs_in_words()
        ),
        headings: [Heading::text("Against"), Heading::number("", "paper")]
            .into_iter()
            .chain(ours)
            .collect(),
        notes: vec!["These counts get their verdicts as claims.".into()],
        ..Table::default()
    };
    for (opponent, columns) in OPPONENTS {
        let ours = READINGS
            .1
            .iter()
            .map(|&(_, reading)| match columns.first() {
                Some(&(_, column)) => Cell::new(tally(our_tally(rerun, [reading, column]))),
                None => Cell::new("not rerun"),
            });
        let printed = [
            Cell::new(opponent),
            Cell::new(tally(printed_tally(opponent))),
        ];
        table.push(Kind::Main, printed.into_iter().chain(ours).collect());
    }
    table
}

fn beats(rerun: Rerun, (opponent, columns): &Group) -> Option<Claim> {
    let (claimed, ours) = (
        printed_tally(opponent)[0],
        our_tally(rerun, [0, columns.first()?.1]),
    );
    Some(Claim {
        claim: format!("EDA-M/D beats {opponent} on {claimed} of {FUNCTIONS} functions."),
        verdict: rerun.standing(ours, claimed, FUNCTIONS),
        evidence: format!(
            "Against our {opponent} it wins {}, ties {} and loses {}.",
            ours[0], ours[1], ours[2]
        ),
    })
}
