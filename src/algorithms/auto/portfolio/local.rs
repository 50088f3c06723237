//! Local search from the archive's lead, by whichever methods suit the problem.

use super::archive::Archive;
use super::evolution::Evolution;
use super::trust_region::{Goal, TrustRegion};
use super::{neighbours, quasi_newton};
use crate::algorithms::auto::oracle::Oracle;
use crate::algorithms::auto::sqp;
use crate::algorithms::cmaes::usual_size;
use crate::engine::{Fitness, Variable};

/// The most variables, and entries of Hessians in all, for which quadratic models are quick enough.
const MOST_MODELLED: [usize; 2] = [50, 60_000];
/// In so few variables a model is soon whole, and its long steps pass over ripples that stop BFGS.
const FEW: usize = 8;
/// The most variables for which BFGS's factors are quick enough.
const MOST_FACTORED: usize = 200;

/// The radii at which a trust region hands over to BFGS, compares whole numbers, has told one
/// valley from another, and has found the bottom of a rough one and of a smooth one.
const HANDOVER: f64 = 0.03;
const COMPARING: f64 = 0.01;
pub const COARSE: f64 = 3e-3;
const FINE: [f64; 2] = [1e-4, 1e-8];

/// It gives up once it has no hope of `to_beat`. Its first steps are of about `radius`.
pub async fn descend(archive: &mut Archive<'_>, radius: f64, to_beat: Fitness) {
    let (space, dim) = (archive.space.clone(), archive.lead.x.len());
    let has_integers = space.variables.iter().any(Variable::is_integer);
    let is_modelled = dim <= MOST_MODELLED[0]
        && dim * dim * (1 + space.constraints.len()) <= MOST_MODELLED[1]
        && (has_integers || !space.has_derivatives);
    let mut goal = Goal {
        least_radius: COARSE,
        to_beat,
        patience: 2 * dim,
        held: None,
    };
    if !is_modelled || (archive.is_plain() && archive.is_smooth) {
        if is_modelled && dim <= FEW && !to_beat.is_defined() {
            goal.least_radius = HANDOVER;
            TrustRegion::new(archive, radius).search(archive, goal).await;
        }
        return refine(archive, to_beat).await;
    }
    let mut region = TrustRegion::new(archive, radius);
    if has_integers {
        settle_integers(archive, &mut region, goal).await;
    }
    region.search(archive, goal).await;
    if archive.lead.fitness < to_beat {
        goal.least_radius = FINE[usize::from(archive.is_smooth)];
        goal.to_beat = Fitness::UNDEFINED;
        region.search(archive, goal).await;
        // SQP's steps would leave all workers but one idle.
        if space.constraints.is_empty() || space.workers == 1 {
            refine(archive, to_beat).await;
        }
    }
}

async fn settle_integers(archive: &mut Archive<'_>, region: &mut TrustRegion, mut goal: Goal) {
    let (floor, reals) = (archive.floor, archive.real_axes(&region.centre.x).len());
    // The last of the budget is for the reals.
    archive.floor += (archive.left() / 8).min(4 * reals as u64);
    goal.least_radius = COMPARING;
    region.search(archive, goal).await;
    // A glance at every neighbour comes before a closer look at any.
    goal.patience = 0;
    neighbours::search(archive, region, goal).await;
    if archive.lead.fitness <= goal.to_beat {
        goal.patience = region.centre.x.len();
        neighbours::search(archive, region, goal).await;
    }
    archive.floor = floor;
    (region.centre, region.radius) = (archive.lead.clone(), COMPARING);
}

/// By slopes if there are any, and then by CMA-ES with short steps if a kink, noise or failures have stopped that.
async fn refine(archive: &mut Archive<'_>, to_beat: Fitness) {
    let (mut hessian, dim) = (None, archive.lead.x.len());
    if archive.is_smooth {
        match follow_slopes(archive, to_beat).await {
            Some(descent) if !descent.has_converged => hessian = descent.factor,
            _ => return,
        }
    } else if archive.space.starts.is_empty() && archive.left() > 300 * dim as u64 {
        // There is enough for a larger population, which sees through roughness better.
        return;
    }
    if archive.is_plain() && archive.lead.fitness < to_beat {
        let (lead, size) = (archive.lead.clone(), archive.filled(usual_size(dim)));
        // The way on leads along such an edge, of which the curvature says nothing.
        let is_at_edge = archive.is_failing();
        let sigma = if archive.is_smooth && !is_at_edge { 0.01 } else { 0.05 };
        let hessian = hessian.filter(|_| !is_at_edge && archive.real_axes(&lead.x).len() == dim);
        let mut run = Evolution::new(archive, &lead.x, sigma, size, hessian);
        run.run(archive, lead.fitness).await;
    }
}

/// BFGS, or SQP where there are constraints, exact derivatives or very many variables.
async fn follow_slopes(archive: &mut Archive<'_>, to_beat: Fitness) -> Option<quasi_newton::Descent> {
    let (space, start) = (archive.space.clone(), archive.lead.clone());
    let (count, most) = (archive.real_axes(&start.x).len(), archive.left());
    if count == 0 || most <= if space.has_derivatives { 1 } else { count as u64 } {
        return None;
    } else if space.constraints.is_empty() && !space.has_derivatives && count <= MOST_FACTORED {
        return Some(quasi_newton::descend(archive, to_beat).await);
    }
    let descend = |search| async move {
        sqp::descend(&mut Oracle::new(search, quasi_newton::DESCEND), &start).await;
    };
    let child = archive.oracle.search.await_child(descend, most).await;
    if child.best_fitness() < archive.lead.fitness {
        // A child keeps no constraints, which the models need.
        archive.at(quasi_newton::DESCEND, child.best_point().to_vec()).await;
    }
    None
}

/// For the last digits of a lead that a global search found.
pub async fn polish(archive: &mut Archive<'_>) {
    if !archive.is_plain() {
        descend(archive, 2.0 * COARSE, Fitness::UNDEFINED).await;
    } else if archive.is_smooth {
        follow_slopes(archive, Fitness::UNDEFINED).await;
    }
}
