//! Links, flags and the names of problems, to and from typed requests. The layers below hold only
//! the requests, and this is the one place that knows how they are spelled.

pub mod code;
#[cfg(feature = "exports")]
mod commands;
#[cfg(feature = "exports")]
pub mod fit_files;
pub mod formula;
pub mod lab;
pub mod map;
pub mod problems;
pub mod query;
pub mod report;
pub mod shell;
#[cfg(any(all(test, feature = "cli"), feature = "web-full"))]
pub mod snippets;
pub mod solve;
pub mod stored;
mod sweep;
mod upgrade;
pub mod values;
pub mod watch;

use query::{Query, Route};

use crate::engine::Registry;
use crate::error::{Error, Result};
use crate::lab::Plan;

/// What a link held.
#[derive(Debug)]
pub struct Parsed<T> {
    /// Always usable: each part that was dropped has a default in its place.
    pub kept: T,
    pub dropped: Vec<Error>,
    /// What the user should know, though nothing had to be dropped.
    pub warnings: Vec<String>,
}

impl<T> Parsed<T> {
    /// The request if nothing was dropped, else the first reason.
    pub fn strict(self) -> Result<T> {
        self.dropped.into_iter().next().map_or(Ok(self.kept), Err)
    }
}

/// Those of a link of any kind.
pub fn warnings(link: &str) -> Vec<String> {
    match Query::read(link).route() {
        Some(Route::Watch) => watch::read(link).warnings,
        Some(Route::Map) => map::read(link).warnings,
        Some(Route::Solve) => solve::read(link).warnings,
        Some(Route::Lab) => Vec::from_iter(lab::read(link).ok().and_then(|plan| plan.warning())),
        None => Vec::new(),
    }
}

/// The runs of a Lab link or a Map link, which may name any algorithm in `registry`. Any bad
/// setting is refused.
pub fn plan_among(registry: &Registry, link: &str) -> Result<Plan> {
    let query = Query::read(link);
    match query.route() {
        Some(Route::Map) => Ok(map::read_among(registry, link).strict()?.plan()),
        _ => lab::read_query(&query, registry),
    }
}
