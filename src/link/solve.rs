//! A Solve link: a whole problem or fit as text. A saved file holds the same text.

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD as BASE64;
use serde::{Deserialize, Serialize};

use super::Parsed;
use super::query::{Query, Reader, Route, check_format};
use super::values::MethodFields;
use crate::engine::VariableKind;
use crate::error::Error;
use crate::fit::{FigureOptions, FitRequest};
use crate::run::Revisions;
use crate::statement::{Declaration, Range, Statement};
use crate::table::Choices;
use crate::text;

const LISTS: [&str; 7] = [
    "var",
    "int",
    "log",
    "subject-to",
    "param",
    "exclude",
    "compare",
];
const SINGLES: [&str; 16] = [
    "v",
    "revisions",
    "minimize",
    "maximize",
    "model",
    "sigma",
    "absolute-sigma",
    "loss",
    "at",
    "skip-bad-rows",
    "file",
    "data",
    "base64",
    "algorithm",
    "evals",
    "seed",
];

/// Nothing in it has been checked, so even a half-typed problem can be kept.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SolveRequest {
    /// Whether it is a fit. Only then do `request` and the table count, and otherwise `statement`.
    pub fitting: bool,
    pub statement: Statement,
    pub request: FitRequest,
    pub choices: Choices,
    #[serde(default)]
    pub figure: FigureOptions,
    /// The name of the table's file, and its bytes. Both are empty unless the user asked to include them.
    #[serde(skip)]
    pub file: String,
    #[serde(skip)]
    pub data: Vec<u8>,
    pub options: MethodFields,
}

impl SolveRequest {
    pub fn revisions(&self) -> Revisions {
        if self.fitting {
            Revisions::of_fit(&self.options.algorithm)
        } else {
            Revisions::of_solve(&self.statement, &self.options.algorithm)
        }
    }

    /// The table in a file's `bytes`, or if there are none, the link's own.
    #[cfg(feature = "tables")]
    pub fn table(&self, bytes: &[u8]) -> Result<crate::table::Dataset, Error> {
        let bytes = if bytes.is_empty() { &self.data } else { bytes };
        crate::table::read(bytes, &self.choices)?.table(&self.request.wanted())
    }

    fn set(&mut self, key: &str, value: String) -> Result<(), Error> {
        if let Some((_, choice)) = self.choices.by_key().find(|choice| choice.0 == key) {
            *choice = value;
            return Ok(());
        }
        match key {
            "minimize" | "maximize" => {
                (self.statement.formula, self.statement.maximize) = (value, key == "maximize")
            }
            "subject-to" => self.statement.constraints.push(value),
            "model" => (self.request.formula, self.fitting) = (value, true),
            "param" => self.request.ranges.push(Range::read(&value)),
            "sigma" => self.request.sigma = value,
            "absolute-sigma" => self.request.absolute_sigma = text::whole(key, &value, 0..=1)? == 1,
            "loss" => self.request.loss = value,
            "exclude" => self.request.exclude(&value),
            "compare" => self.request.compare.push(value),
            "at" => self.request.at = value,
            "skip-bad-rows" => self.request.skip_bad_rows = text::whole(key, &value, 0..=1)? == 1,
            _ if FigureOptions::has_key(key) => self.figure.set(key, value)?,
            "file" => self.file = value,
            "data" => self.data = value.into_bytes(),
            "base64" => {
                let message = translate!(
                    "the table in the link is damaged: ask for the link or the file again"
                );
                let damaged = |_| Error::refusal(message);
                self.data = BASE64.decode(value).map_err(damaged)?;
            }
            "algorithm" => self.options.algorithm = value,
            "evals" => self.options.evals = value,
            "seed" => self.options.seed = value,
            _ => {
                let choices = self.choices.by_key().map(|choice| choice.0);
                let figure = FigureOptions::ALL.map(|option| option.0);
                let known = SINGLES
                    .into_iter()
                    .chain(LISTS)
                    .chain(choices)
                    .chain(figure);
                let kind = VariableKind::with_key(key).ok_or_else(|| {
                    Error::unknown(translate!("link setting"), key, text::one_of(known))
                })?;
                self.statement.variables.push(Declaration {
                    kind,
                    range: Range::read(&value),
                });
            }
        }
        Ok(())
    }
}

pub fn read(link: &str) -> Parsed<SolveRequest> {
    let query = Query::read(link);
    let (mut reader, mut kept) = (Reader::new(&query), SolveRequest::default());
    reader.keep(query.check_route(Route::Solve));
    let mut seen = Vec::new();
    for (key, value) in &query.pairs {
        let role = match key.as_str() {
            "minimize" | "maximize" | "model" => translate!("the formula"),
            "base64" => "data",
            key => key,
        };
        if seen.contains(&role) {
            reader.dropped.push(Error::set_twice(role));
            continue;
        } else if SINGLES.contains(&key.as_str())
            || FigureOptions::has_key(key)
            || kept.choices.by_key().any(|choice| choice.0 == key)
        {
            seen.push(role);
        }
        match key.as_str() {
            "v" => reader.dropped.extend(check_format(value).err()),
            "revisions" => {}
            _ => reader.dropped.extend(kept.set(key, value.clone()).err()),
        }
    }
    // Our links end with their seed, so one that has revisions but no seed has lost its end.
    if seen.contains(&"revisions") && !seen.contains(&"seed") {
        reader.warn(message!(
            "the link has no seed, so it may be cut off: check that nothing is missing"
        ));
    }
    reader.check_revisions(kept.revisions());
    reader.finish(kept)
}

/// The request of a link that is `fitting`, or is not. Any bad setting is refused.
pub fn read_for(fitting: bool, link: &str) -> Result<SolveRequest, Error> {
    let request = read(link).strict()?;
    let message = match (fitting, request.fitting) {
        (false, true) => translate!("this link holds a fit: use fit"),
        (true, false) => translate!("this link holds no model: use solve"),
        _ => return Ok(request),
    };
    Err(Error::refusal(message))
}

pub fn write(solve: &SolveRequest) -> String {
    let SolveRequest {
        statement,
        request,
        options,
        ..
    } = solve;
    let given = |key, value: &str| (!value.trim().is_empty()).then(|| (key, value.to_owned()));
    let mut pairs = Vec::new();
    if solve.fitting {
        pairs.push(("model", request.formula.clone()));
        pairs.extend(
            request
                .ranges
                .iter()
                .map(|range| ("param", range.to_string())),
        );
        pairs.extend(given("sigma", &request.sigma));
        pairs.extend(
            request
                .absolute_sigma
                .then(|| ("absolute-sigma", "1".into())),
        );
        pairs.extend(given("loss", &request.loss));
        pairs.extend(given("exclude", &request.excluded.join(",")));
        pairs.extend(
            request
                .compare
                .iter()
                .map(|model| ("compare", model.clone())),
        );
        pairs.extend(given("at", &request.at));
        pairs.extend(request.skip_bad_rows.then(|| ("skip-bad-rows", "1".into())));
        let mut choices = solve.choices.clone();
        pairs.extend(choices.by_key().filter_map(|(key, text)| given(key, text)));
        pairs.extend(solve.figure.pairs());
        pairs.extend(given("file", &solve.file));
        // A link's values are trimmed as they are read, and the file must come back byte for byte.
        pairs.extend(match str::from_utf8(&solve.data) {
            Ok(text) if text == text.trim() => given("data", text),
            _ => Some(("base64", BASE64.encode(&solve.data))),
        });
    } else {
        let goal = if statement.maximize {
            "maximize"
        } else {
            "minimize"
        };
        pairs.push((goal, statement.formula.clone()));
        let variables = statement.variables.iter();
        pairs.extend(variables.map(|one| (one.kind.key(), one.range.to_string())));
        pairs.extend(
            statement
                .constraints
                .iter()
                .filter_map(|text| given("subject-to", text)),
        );
    }
    pairs.extend(given("algorithm", &options.algorithm));
    pairs.extend(given("evals", &options.evals));
    pairs.push(("seed", options.seed.clone()));
    Route::Solve.link(&solve.revisions(), &pairs)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{Random, Stream};
    use crate::solve::EXAMPLES;

    const OPTIMISE: &str = "#/solve?v=1&engine=1&maximize=a=2x%0Aa+n*k&var=x=-5..2pi&int=n=1..9&log=k=1e-3..1\
        &subject-to=x+n%3C=1&algorithm=de,F=0.7&evals=5000&seed=7";
    const FIT: &str = "#/solve?v=1&engine=1&model=y=a*x^b&param=b=0..&sigma=s&skip-bad-rows=1\
        &data=x,y,s%0A1,2,1&seed=7";

    #[test]
    fn version_1_links_keep_all_but_their_versions() {
        for link in [OPTIMISE, FIT] {
            let request = read(link).strict().unwrap();
            let versions = format!("v=2&revisions={}", request.revisions());
            let written = write(&request);
            assert_eq!(written, link.replace("v=1&engine=1", &versions));
            assert_eq!(read(&written).warnings, [""; 0]);
        }
        for statement in EXAMPLES.map(|example| example.statement()) {
            let request = SolveRequest {
                statement,
                ..SolveRequest::default()
            };
            assert_eq!(read(&write(&request)).strict().unwrap(), request);
        }
    }

    #[test]
    fn a_fit_keeps_its_loss_its_exclusions_and_its_rivals() {
        let keys = "sigma=s&absolute-sigma=1&loss=huber&exclude=7,9-11,12:b&compare=y=a&compare=y=b*x&at=1,2..3";
        let request = read(&format!("#/solve?model=y=a*x&{keys}&seed=7"))
            .strict()
            .unwrap();
        assert_eq!(request.request.excluded, ["7", "9-11", "12:b"]);
        assert!(request.request.absolute_sigma && request.request.compare.len() == 2);
        assert!(write(&request).contains(keys));
    }

    #[test]
    fn a_file_comes_back_byte_for_byte_with_its_name_and_choices() {
        let files: [&[u8]; 4] = [
            b"x;y\n1;2,5",
            b"\n\nx\ty\r\n1\t\r\n",
            b"PK\x03\x04\xff\0",
            b" ",
        ];
        for data in files {
            let mut request = read(FIT).kept;
            (request.file, request.data) = ("a & b.csv".into(), data.into());
            for (key, choice) in request.choices.by_key() {
                *choice = format!("{key}?");
            }
            assert_eq!(read(&write(&request)).strict().unwrap(), request);
        }
        for table in ["base64=e", "base64=eA&data=y"] {
            assert!(read_for(true, &format!("#/solve?model=a&{table}")).is_err());
        }
    }

    #[test]
    fn a_link_that_lost_a_constraint_says_so() {
        for end in OPTIMISE.find("&max").unwrap()..OPTIMISE.find("&seed").unwrap() {
            assert!(read(&OPTIMISE[..end]).warnings[0].contains("cut off"));
        }
    }

    #[test]
    fn a_damaged_link_keeps_what_it_can_and_is_then_stable() {
        let mut random = Random::new(2, Stream::Search);
        for link in [OPTIMISE, FIT].repeat(2000) {
            let mut bytes = link.as_bytes().to_vec();
            for _ in 0..=random.below(4) {
                bytes[random.below(link.len())] = b"&=%#?<'x1\n"[random.below(10)];
            }
            let once = write(&read(&String::from_utf8_lossy(&bytes)).kept);
            assert!(!once.contains(['<', '\'', '\n']));
            assert_eq!(write(&read(&once).strict().unwrap()), once);
        }
    }
}
