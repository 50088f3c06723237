//! A scene flattened onto the two coordinates on view.

use serde::{Deserialize, Serialize};

use super::history::History;
use super::profile::Profile;
use super::racer::Racer;
use super::stall::Stall;
use crate::engine::scene::{Brood, Ellipse, Gauge, Kind, Role};
use crate::engine::{Population, Scene, Stop};
use crate::problems::Problem;
use crate::run::Setup;

type Place = [f64; 2];

/// What the viewer wants to see.
#[derive(Deserialize)]
pub struct Camera {
    pub axes: [usize; 2],
    /// The member whose trial is explained.
    pub focus: usize,
    /// The width and height in pixels of the parallel-coordinates view, if there is one.
    pub profile: Option<[usize; 2]>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Picture {
    pub evaluations: u64,
    generation: u64,
    stop: Option<Stop>,
    best: f64,
    error: f64,
    /// By how much the best point breaks the constraints, while none is feasible.
    violation: Option<f64>,
    best_point: Vec<f64>,
    best_place: Place,
    /// Its place in the algorithm's pseudocode.
    pub line: Option<usize>,
    /// x, y, x, y, … after this phase's replacements.
    members: Vec<f64>,
    broods: Vec<FlatBrood>,
    elites: Vec<usize>,
    ellipses: Vec<Ellipse>,
    mirror: Option<[Place; 2]>,
    odds: Vec<f64>,
    gauges: Vec<Gauge>,
    focus: usize,
    pub stories: Vec<FlatStory>,
    profile: Option<Profile>,
    history: History,
    pub stall: Option<Stall>,
}

#[derive(Serialize)]
struct FlatBrood {
    kind: Kind,
    places: Vec<f64>,
    /// Where each candidate's parent stood; empty if they have none.
    origins: Vec<f64>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct FlatStory {
    kind: Kind,
    formula: String,
    /// The parent if there is one, the formula's terms, and last the candidate.
    pub rows: Vec<Row>,
    arrows: Vec<FlatArrow>,
    /// How many genes are new, and whether each of the two on view is; absent if all are.
    new_genes: Option<(usize, [bool; 2])>,
    /// Absent until selection.
    pub survived: Option<bool>,
}

#[derive(Serialize)]
pub struct Row {
    /// Absent for the parent and the candidate.
    role: Option<Role>,
    label: String,
    pub at: Place,
    pub value: Option<f64>,
    violation: Option<f64>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct FlatArrow {
    from: Place,
    to: Place,
    is_step: bool,
}

/// With one coordinate there is no second axis, so the members are stacked from 0 to 1.
struct Lens {
    axes: [usize; 2],
    is_line: bool,
    size: usize,
}

impl Lens {
    fn place(&self, point: &[f64], member: usize) -> Place {
        let stacked = ((member % self.size) as f64 + 0.5) / self.size as f64;
        [
            point[self.axes[0]],
            if self.is_line {
                stacked
            } else {
                point[self.axes[1]]
            },
        ]
    }
}

impl Picture {
    /// Of racer number `place` of the setup.
    pub fn of(racer: &mut Racer, setup: &Setup, place: usize, camera: &Camera) -> Self {
        let (spec, bounds) = (&setup.algorithms[place], racer.problem.domain());
        let axes = camera.axes.map(|axis| axis.min(bounds.dim() - 1));
        let mut scene = racer.run.scene(camera.focus, axes);
        let survivors = scene.survivors();
        let lens = Lens {
            axes,
            is_line: bounds.dim() == 1,
            size: survivors.len(),
        };
        if lens.is_line {
            stretch_across_the_stack(&mut scene);
        }
        let (mut outcome, driver) = (racer.run.outcome(), racer.run.driver());
        if outcome.evaluations == 0 {
            // The first point to be evaluated is the first best.
            outcome.x.copy_from_slice(survivors.points.row(0));
        }
        let members = survivors.points.rows().enumerate();
        Self {
            evaluations: outcome.evaluations,
            generation: driver.generation(),
            stop: outcome.stop,
            best: outcome.best,
            error: outcome.error,
            violation: racer.problem.violation(outcome.best),
            best_place: lens.place(&outcome.x, survivors.best()),
            line: spec
                .algorithm
                .pseudocode
                .iter()
                .position(|(_, line)| *line == driver.line()),
            members: members
                .flat_map(|(i, point)| lens.place(point, i))
                .collect(),
            broods: scene
                .broods
                .iter()
                .map(|brood| flatten(brood, &scene, &lens))
                .collect(),
            stories: stories(&scene, &lens, &racer.problem),
            profile: camera
                .profile
                .map(|size| Profile::of(&survivors.points, &outcome.x, bounds, size)),
            best_point: outcome.x,
            elites: scene.elites,
            ellipses: scene.ellipses,
            mirror: scene.mirror,
            odds: scene.odds,
            gauges: scene.gauges,
            focus: scene.focus,
            history: racer.history.clone(),
            stall: Stall::of(racer, &survivors, setup, place),
        }
    }
}

fn stretch_across_the_stack(scene: &mut Scene) {
    for ellipse in &mut scene.ellipses {
        (ellipse.centre[1], ellipse.spread[1], ellipse.correlation) = (0.5, 0.24, 0.0);
    }
    if let Some([low, high]) = &mut scene.mirror {
        (low[1], high[1]) = (0.0, 1.0);
    }
}

fn flatten(brood: &Brood, scene: &Scene, lens: &Lens) -> FlatBrood {
    let place = |(k, point)| lens.place(point, brood.parents.get(k).copied().unwrap_or(k));
    let origin = |&i: &usize| lens.place(scene.members.points.row(i), i);
    FlatBrood {
        kind: brood.kind,
        places: brood
            .candidates
            .points
            .rows()
            .enumerate()
            .flat_map(place)
            .collect(),
        origins: brood.parents.iter().flat_map(origin).collect(),
    }
}

fn stories(scene: &Scene, lens: &Lens, problem: &Problem) -> Vec<FlatStory> {
    let place = |point: &[f64]| lens.place(point, scene.focus);
    let point_row = |label: String, population: &Population, i: usize| Row {
        role: None,
        label,
        at: place(population.points.row(i)),
        value: Some(population.values[i]).filter(|value| !value.is_nan()),
        violation: problem.violation(population.values[i]),
    };
    let (mut stories, mut earlier) = (Vec::new(), 0);
    for brood in &scene.broods {
        let first = earlier;
        earlier += brood.candidates.len();
        let Some(story) = &brood.story else { continue };
        let parent = brood.parents.get(story.candidate);
        let mut rows: Vec<Row> = parent
            .map(|&i| point_row(format!("x_{}", i + 1), &scene.members, i))
            .into_iter()
            .collect();
        rows.extend(story.terms.iter().map(|term| Row {
            role: Some(term.role),
            label: term.label.clone(),
            at: place(&term.vector),
            value: None,
            violation: None,
        }));
        rows.push(point_row(
            format!("{:?}", brood.kind).to_lowercase(),
            &brood.candidates,
            story.candidate,
        ));
        let arrows = story.arrows.iter().map(|arrow| FlatArrow {
            from: place(&arrow.from),
            to: place(&arrow.to),
            is_step: arrow.is_step,
        });
        let genes = Some(&story.genes).filter(|genes| !genes.is_empty());
        stories.push(FlatStory {
            kind: brood.kind,
            formula: story.formula.clone(),
            rows,
            arrows: arrows.collect(),
            new_genes: genes.map(|genes| {
                (
                    genes.iter().filter(|&&new| new).count(),
                    lens.axes.map(|axis| genes[axis]),
                )
            }),
            survived: scene
                .replacements
                .as_ref()
                .map(|all| all.iter().any(|r| r.candidate == first + story.candidate)),
        });
    }
    stories
}
