//! The form that every link has: `#/route?key=value&key=value`.

use std::fmt::Display;

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

use super::Parsed;
use super::upgrade::{FORMAT, upgrade};
use crate::error::{Error, Result, excerpt};
use crate::run::Revisions;
use crate::text::{self, PartialParse};

/// Only what would end a value, or break a link in a message or a shell's single quotes.
const ESCAPED: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'#')
    .add(b'%')
    .add(b'&')
    .add(b'\'')
    .add(b'<')
    .add(b'>')
    .add(b'`');

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    Watch,
    Map,
    Lab,
    Solve,
}

impl Route {
    const ALL: [Self; 4] = [Self::Watch, Self::Map, Self::Lab, Self::Solve];

    fn path(self) -> &'static str {
        ["watch", "map", "lab", "solve"][self as usize]
    }

    /// A whole link. `pairs` follow its version and its revisions.
    pub fn link(self, revisions: &Revisions, pairs: &[(&str, String)]) -> String {
        let start = format!(
            "#/{}?v={FORMAT}{}",
            self.path(),
            pair("revisions", revisions)
        );
        pairs
            .iter()
            .fold(start, |link, (key, value)| link + &pair(key, value))
    }
}

/// Keys and values, as a link or a command's flags hold them.
pub type Pairs = Vec<(&'static str, String)>;

/// A link taken apart, in the newest format. Its path and keys are in lower case.
#[derive(Clone)]
pub struct Query {
    path: String,
    pub pairs: Vec<(String, String)>,
}

impl Query {
    /// Takes a whole address, or only the part from its `#` on.
    pub fn read(link: &str) -> Self {
        let link = link.trim();
        let fragment = link.split_once('#').map_or(link, |(_, fragment)| fragment);
        let (path, query) = fragment.split_once('?').unwrap_or((fragment, ""));
        let decode = |text| {
            percent_decode_str(text)
                .decode_utf8_lossy()
                .trim()
                .to_owned()
        };
        let pairs = query
            .split('&')
            .filter(|pair| !pair.is_empty())
            .map(|pair| {
                let (key, value) = pair.split_once('=').unwrap_or((pair, ""));
                (decode(key).to_lowercase(), decode(value))
            });
        let path = path.trim_matches('/').to_lowercase();
        let mut query = Self {
            // Fit has a place of its own in the page, and shares Solve's links.
            path: if path == "fit" { "solve".into() } else { path },
            pairs: pairs.collect(),
        };
        query.pairs = upgrade(query.route() != Some(Route::Watch), query.pairs);
        query
    }

    /// A command's flags, which have the names of the link's keys.
    pub fn of_flags(route: Route, pairs: Pairs) -> Self {
        let pairs = pairs.into_iter().map(|(key, value)| (key.into(), value));
        Self {
            path: route.path().into(),
            pairs: pairs.collect(),
        }
    }

    pub fn route(&self) -> Option<Route> {
        Route::ALL
            .into_iter()
            .find(|route| route.path() == self.path)
    }

    pub fn check_route(&self, route: Route) -> Result<()> {
        if self.route() == Some(route) {
            return Ok(());
        }
        let (given, path) = (excerpt(&self.path), route.path());
        let message = message!(
            "\"{given}\" is not a {route} link, which holds #/{path}?…",
            given,
            route = format_args!("{route:?}"),
            path
        );
        Err(Error::refusal(message))
    }

    /// One error for each key that is not among `keys`, or is repeated and not among `lists`.
    pub fn bad_keys(&self, keys: &[&str], lists: &[&str]) -> impl Iterator<Item = Error> {
        self.pairs
            .iter()
            .enumerate()
            .filter_map(move |(place, (key, _))| {
                if !keys.contains(&key.as_str()) {
                    return Some(Error::unknown(
                        translate!("link setting"),
                        key,
                        text::one_of(keys),
                    ));
                }
                let mut earlier = self.pairs[..place].iter();
                (!lists.contains(&key.as_str()) && earlier.any(|pair| pair.0 == *key))
                    .then(|| Error::set_twice(key))
            })
    }

    pub fn all(&self, key: &str) -> impl Iterator<Item = &str> {
        let pairs = self.pairs.iter().filter(move |pair| pair.0 == key);
        pairs.map(|pair| pair.1.as_str())
    }

    pub fn first(&self, key: &str) -> Option<&str> {
        self.all(key).next()
    }
}

/// `&key=value`, with the value escaped.
pub fn pair(key: &str, value: impl Display) -> String {
    format!(
        "&{key}={}",
        utf8_percent_encode(&value.to_string(), ESCAPED)
    )
}

/// Refuses a link whose format is later than ours.
pub fn check_format(given: &str) -> Result<u64> {
    let allowed = message!(
        "1 to {format} (a higher one needs a newer Evoscope)",
        format = FORMAT
    );
    text::whole("v", given, 1..=FORMAT).map_err(|_| Error::invalid("v", given, allowed))
}

/// The names of `ours`, at the revisions that a link gives them. A number alone holds for all.
pub fn read_revisions(given: &str, mut ours: Revisions) -> Result<Revisions> {
    for entry in given.split(',') {
        let (name, number) = entry.split_once(':').unwrap_or(("", entry));
        let refusal = |_| {
            Error::invalid(
                "revisions",
                given,
                translate!("a list such as de:1,classic:1"),
            )
        };
        let number = number.trim().parse().map_err(refusal)?;
        for (known, revision) in ours.iter_mut() {
            if name.is_empty() || known.eq_ignore_ascii_case(name.trim()) {
                *revision = number;
            }
        }
    }
    Ok(ours)
}

/// Reads a query leniently, and notes why each bad part was dropped.
pub struct Reader<'a> {
    pub query: &'a Query,
    pub dropped: Vec<Error>,
    warnings: Vec<String>,
}

impl<'a> Reader<'a> {
    pub fn new(query: &'a Query) -> Self {
        Self {
            query,
            dropped: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub fn keep<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.dropped.push(error)).ok()
    }

    pub fn keep_part<T>(&mut self, result: Result<PartialParse<T>>) -> Option<T> {
        let PartialParse { kept, dropped } = self.keep(result)?;
        self.dropped.extend(dropped);
        Some(kept)
    }

    pub fn optional<T>(&mut self, key: &str, read: impl FnOnce(&str) -> Result<T>) -> Option<T> {
        self.keep(read(self.query.first(key)?))
    }

    /// A setting that every link of ours has, though one written by hand may leave it out.
    pub fn expected<T: Display>(
        &mut self,
        key: &str,
        default: T,
        read: impl FnOnce(&str) -> Result<T>,
    ) -> T {
        if self.query.first(key).is_none() {
            self.warn(message!(
                "the link has no {key}, so it may be cut off: using {key}={default}",
                key,
                default
            ));
        }
        self.optional(key, read).unwrap_or(default)
    }

    pub fn require(&mut self, key: &str, example: impl Display) {
        if self.query.first(key).is_none() {
            let message = message!(
                "the link has no {key}, so it may be cut off: it needs one such as {key}={example}",
                key,
                example
            );
            self.dropped.push(Error::refusal(message));
        }
    }

    pub fn warn(&mut self, warning: String) {
        self.warnings.push(warning);
    }

    /// Warns if the link was made with other revisions than `ours`.
    pub fn check_revisions(&mut self, ours: Revisions) {
        let given = self.optional("revisions", |given| read_revisions(given, ours));
        self.warnings
            .extend(given.and_then(|given| given.warning()));
    }

    pub fn finish<T>(self, kept: T) -> Parsed<T> {
        Parsed {
            kept,
            dropped: self.dropped,
            warnings: self.warnings,
        }
    }
}
