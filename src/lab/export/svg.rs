//! A study's pictures, as files.

use super::{Source, TextFile, Writer, problem_slugs, slugs};
use crate::lab::Study;
use crate::lab::figures::{self, Figure};

pub const WRITER: Writer = Writer {
    title: key!("Pictures, SVG"),
    needs_evaluations: false,
    refusal: |_| None,
    warning: |_| None,
    source: Source::Records {
        needs_replay: |_| false,
        files: |study, _| Ok(pictures(study).collect()),
    },
};

/// Every picture that the study has the runs for.
fn pictures(study: &Study) -> impl Iterator<Item = TextFile> {
    let names = problem_slugs(&study.plan);
    let of_cases = study
        .plan
        .cases
        .iter()
        .enumerate()
        .flat_map(move |(case, spec)| {
            let name = format!("{}_D{}", names[case], spec.dim);
            let convergence = Figure::Convergence {
                case,
                columns: None,
            };
            [
                (format!("convergence_{name}"), convergence),
                (
                    format!("boxes_{name}"),
                    Figure::Boxes {
                        case,
                        columns: None,
                    },
                ),
            ]
        });
    let dims = study.plan.dims();
    let has_several = dims.len() > 1;
    let of_dims = dims.into_iter().flat_map(move |dim| {
        let ranks = match has_several {
            true => format!("ranks_D{dim}"),
            false => "ranks".into(),
        };
        [
            (format!("targets_D{dim}"), Figure::Targets { dim }),
            (format!("run-lengths_D{dim}"), Figure::Lengths { dim }),
            (ranks, Figure::Ranks { dim }),
        ]
    });
    let mut of_sweeps = Vec::new();
    let (sweeps, names) = (
        study.plan.sweeps().map(|one| &one.name),
        problem_slugs(&study.plan),
    );
    for (sweep, name) in slugs(sweeps).iter().enumerate() {
        let overall = study
            .plan
            .dims()
            .into_iter()
            .map(|dim| (String::new(), dim, None));
        let cases = study.plan.cases.iter().enumerate();
        let cases = cases.map(|(k, case)| (format!("_{}", names[k]), case.dim, Some(k)));
        of_sweeps.extend(overall.chain(cases).map(|(problem, dim, case)| {
            (
                format!("sensitivity_{name}{problem}_D{dim}"),
                Figure::Sensitivity { sweep, dim, case },
            )
        }));
    }
    let all = of_cases.chain(of_dims).chain(of_sweeps);
    all.filter_map(|(name, figure)| {
        Some(TextFile {
            path: name + ".svg",
            text: figures::draw(study, &figure, None)?,
        })
    })
}
