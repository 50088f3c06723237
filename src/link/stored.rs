//! A stored experiment, which holds its plan as a Lab link among the lines of its runs.

use super::lab;
use crate::error::{Error, Result};
use crate::lab::{Plan, Study, log};

/// It is `None` if the file was cut off before its plan.
pub fn read(text: &str) -> Result<Option<Study>> {
    let lines = log::FORMAT.body(text)?;
    let mut joined: Option<Plan> = None;
    for link in log::plans(lines) {
        let plan = lab::read(link)?;
        joined = Some(joined.map_or(Ok(plan.clone()), |earlier| earlier.join(&plan))?);
    }
    if joined.is_none() && lines.trim_start().contains(['\n', '\r']) {
        return Err(Error::refusal(translate!(
            "the line that holds its plan is damaged or was edited, if only by a space, so it fails its checksum"
        )));
    }
    joined
        .map(|plan| Study::with_lines(plan, lines))
        .transpose()
}

pub fn write(study: &Study) -> String {
    let mut text = log::FORMAT.header() + &plan_line(&study.plan);
    text.extend(study.lines());
    text
}

pub fn plan_line(plan: &Plan) -> String {
    log::plan_line(&lab::write(plan))
}

#[cfg(feature = "exports")]
pub fn origin(study: &Study) -> crate::lab::export::Origin {
    use super::shell;

    // Whoever repeats it takes those from the record too.
    let recorded = study.columns.iter().filter(|column| column.recorded);
    let recorded = Vec::from_iter(recorded.map(|column| column.name.as_str()));
    let mut own = study.plan.clone();
    own.swept = own.entries();
    own.swept.retain(|entry| !recorded.contains(&entry.name()));
    own.algorithms.retain(|one| !recorded.contains(&&*one.name));
    crate::lab::export::Origin {
        link: lab::write(&study.plan),
        plan_flags: shell::flags(&lab::flags(&own)),
        report_flags: shell::flags(&[("champions", recorded.join(","))])
            + &shell::flags(&super::report::flags(study.options())),
        stored: write,
    }
}
