//! A link's `code`: each one carries an algorithm written in JavaScript, which the link then names.

use std::sync::Arc;

use super::query::{Pairs, Query};
use crate::engine::{AlgorithmSpec, Registry};
use crate::error::{Error, Result};
use crate::script::{Script, ScriptAlgorithm};

pub const KEY: &str = "code";
const MAX_SCRIPTS: usize = 24;

/// The `known` algorithms, and those that the link carries.
pub fn registry(query: &Query, known: &Registry) -> Result<Registry> {
    let mut registry = known.clone();
    if crate::IS_SMALL_MODULE {
        return Ok(registry);
    } else if query.all(KEY).count() > MAX_SCRIPTS {
        let most = MAX_SCRIPTS;
        return Err(Error::refusal(message!(
            "a link can carry the code of at most {most} algorithms",
            most
        )));
    }
    for code in query.all(KEY) {
        let script = Script::unpack(code)?;
        if !registry.descriptions().any(|one| one.name == script.name) {
            registry.add(ScriptAlgorithm::linked(&script)?)?;
        }
    }
    Ok(registry)
}

fn codes<'a>(algorithms: impl IntoIterator<Item = &'a AlgorithmSpec>) -> Vec<&'a Arc<str>> {
    let mut codes = Vec::new();
    for code in algorithms
        .into_iter()
        .flat_map(|one| &one.description().code)
    {
        if !codes.contains(&code) {
            codes.push(code);
        }
    }
    codes
}

/// Each script once, however often it is named.
pub fn pairs<'a>(algorithms: impl IntoIterator<Item = &'a AlgorithmSpec>) -> Pairs {
    let pair = |code: &Arc<str>| (KEY, code.to_string());
    codes(algorithms).into_iter().map(pair).collect()
}

#[cfg(any(test, feature = "web"))]
pub fn scripts<'a>(algorithms: impl IntoIterator<Item = &'a AlgorithmSpec>) -> Vec<Script> {
    if crate::IS_SMALL_MODULE {
        return Vec::new();
    }
    let unpack = |code: &Arc<str>| Script::unpack(code).expect("it was read before");
    codes(algorithms).into_iter().map(unpack).collect()
}
