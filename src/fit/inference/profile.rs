//! Profile intervals (Bates and Watts 1988, chapter 6): one parameter is moved, and the others are
//! fitted anew, until the cost has risen by as much as chance allows.

use super::walk::{End, Walk};
use super::{Fitted, Noise};
use crate::engine::Exhausted;
use crate::fit::continuation::extrapolate;
use crate::fit::data::extent;
use crate::fit::joint::{Joint, Part, Rest, Restarts};
use crate::fit::layout::{ANYWHERE, Place};
use crate::fit::levenberg::Patience;
use crate::fit::sample::SHORT;
use crate::math::linear::Qr;
use crate::run::MethodRequest;

/// While the other blocks make less than this share of the rise, a quadratic may stand in for them.
/// Only a few blocks can each have so much sway, which keeps the work in proportion to their number.
const SWAY: f64 = 0.01;

/// The most evaluations for one set of parameters, in a search on the side.
pub const SHARE: u64 = 100_000;

pub struct Profiler<'a> {
    joint: Joint<'a>,
    restarts: Restarts<'a>,
    fitted: &'a Fitted,
    noise: Noise,
    /// The rise in the cost at which an interval ends.
    rise: f64,
    /// Each block's, at the best values.
    costs: Vec<f64>,
    /// For each block, the others. It is empty if there are few.
    rests: Vec<Rest>,
    /// Whether the standard errors say all that a profile could.
    is_quadratic: bool,
    is_linear: bool,
    far: f64,
    /// Values that fit better than the best, if a profile has met any.
    pub better: Option<Vec<f64>>,
}

/// The end of a walk, the last values on its way, and how far the end moves with the height there.
struct Arrival(End, Vec<f64>, f64);

/// How far the residuals may move when these `values` are rounded.
fn rounding(fitted: &Fitted, values: &[f64]) -> f64 {
    let sensitivity = |j: usize| values[j].abs() * fitted.covariance.lengths[j];
    f64::EPSILON * fitted.design.layout.free().map(sensitivity).sum::<f64>()
}

impl<'a> Profiler<'a> {
    pub async fn new(
        mut joint: Joint<'a>,
        fitted: &'a Fitted,
        noise: Noise,
        request: &MethodRequest,
    ) -> Result<Self, Exhausted> {
        let (design, layout, values) = (&fitted.design, joint.layout, &fitted.values);
        let costs = joint.costs(values, &joint.whole()).await?;
        let (count, mut parts) = (layout.shared.len(), Vec::new());
        for block in 0..if count > 0 && costs.len() > 3 {
            costs.len()
        } else {
            0
        } {
            let (mut qr, locals) = (
                joint.linearise(block, values, count).await?,
                &layout.blocks[block].locals,
            );
            // A column that is out, or depends on others, must not take anything from the shared ones.
            let mut weights =
                Vec::from_iter(locals.iter().map(|&j| 1e-10 * fitted.covariance.lengths[j]));
            for (k, &j) in locals.iter().enumerate() {
                if layout.is_on_bound(j, values) || weights[k] == 0.0 {
                    qr.clear(k);
                    weights[k] = 1.0;
                }
            }
            weights.push(0.0);
            parts.push(qr.damped(&weights).rows_from(locals.len()));
        }
        let mut rests = Vec::new();
        let (mut earlier, mut later) = (Qr::new(count), Qr::new(count));
        for part in &parts {
            let centre = crate::fit::data::pick(values, &layout.shared);
            rests.push(Rest {
                qr: earlier.clone(),
                centre,
            });
            earlier.absorb(&mut part.clone());
        }
        for (rest, part) in rests.iter_mut().zip(&mut parts).rev() {
            rest.qr.absorb(&mut later.rows_from(0));
            later.absorb(part);
        }

        let columns = design
            .used()
            .flat_map(|points| points.data.predictors.iter().chain([&points.data.observed]));
        let sizes = columns
            .map(|column| extent(column).map(f64::abs))
            .map(|[low, high]| low.max(high));
        let size = sizes
            .filter(|size| size.is_normal())
            .fold(1.0, |most: f64, size| most.max(size).max(size.recip()));
        let free = Vec::from_iter(layout.free());
        let rounding = design.noise() + rounding(fitted, values);
        let is_linear = !design.loss.is_robust()
            && free
                .iter()
                .all(|&j| layout.parameters[j].limits == ANYWHERE)
            && design.system.curves.is_linear_in(&Vec::from_iter(
                free.iter().map(|&j| layout.parameters[j].symbol),
            ));
        Ok(Self {
            rise: (noise.quantile.powi(2) * noise.dispersion).max((20.0 * rounding).powi(2)),
            // Where the noise is no more than rounding, the cost is too rough to follow.
            is_quadratic: is_linear
                || noise.error < 20.0 * rounding / (design.rows() as f64).sqrt(),
            is_linear,
            restarts: Restarts::new(
                Joint::new(design, fitted.loss(), joint.channel),
                request.clone(),
                SHARE,
            ),
            joint,
            fitted,
            noise,
            costs,
            rests,
            far: 1e5 * size,
            better: None,
        })
    }

    pub async fn interval(&mut self, j: usize) -> Result<[End; 2], Exhausted> {
        Ok([self.end(j, -1.0).await?, self.end(j, 1.0).await?])
    }

    async fn end(&mut self, j: usize, sign: f64) -> Result<End, Exhausted> {
        let (parameter, best) = (&self.joint.layout.parameters[j], self.fitted.values[j]);
        let (bound, stderr) = (
            parameter.limits[usize::from(sign > 0.0)],
            self.fitted.stderr(j).ok(),
        );
        let wald = stderr.map(|stderr| best + sign * self.noise.quantile * stderr);
        match wald {
            _ if best == bound => return Ok(End::Bound(bound)),
            Some(end) if self.is_quadratic && (bound - end) * sign > 0.0 => {
                return Ok(End::At(end));
            }
            None if self.is_linear => return Ok(End::Open),
            _ => {}
        }
        let whole = Part {
            held: Some(j),
            damping: 1e-8,
            ..self.joint.whole()
        };
        let Place::Local(block, _) = parameter.place else {
            return Ok(self.walk(j, sign, &whole).await?.0);
        };
        if self.rests.is_empty() && !self.joint.layout.shared.is_empty() {
            return Ok(self.walk(j, sign, &whole).await?.0);
        }
        let rests = std::mem::take(&mut self.rests);
        let part = Part {
            blocks: block..block + 1,
            rest: rests.get(block),
            ..whole.clone()
        };
        let Arrival(end, mut values, slope) = self.walk(j, sign, &part).await?;
        let sway = part.rest.map_or(0.0, |rest| {
            // The other blocks' cost falls at first, by as much as this one's rises.
            let shared = &self.joint.layout.shared;
            let mirrored = shared.iter().zip(&rest.centre).fold(
                values.clone(),
                |mut mirrored, (&k, centre)| {
                    mirrored[k] = 2.0 * centre - values[k];
                    mirrored
                },
            );
            (rest.cost(shared, &values) + rest.cost(shared, &mirrored)) / 2.0
        });
        self.rests = rests;
        if sway <= SWAY * self.rise {
            return Ok(end);
        }
        let height = self.height(&mut values, &whole).await?;
        Ok(match end {
            End::At(_)
                if (height - 1.0).abs() < 0.02 && slope * sign > 0.0 && slope.is_finite() =>
            {
                let [low, high] = parameter.limits;
                End::At((values[j] + (1.0 - height) * slope).clamp(low, high))
            }
            End::Bound(_) | End::Open if height < 1.0 => end,
            _ => self.walk(j, sign, &whole).await?.0,
        })
    }

    /// Fits the part's other parameters anew.
    async fn height(&mut self, values: &mut [f64], part: &Part<'_>) -> Result<f64, Exhausted> {
        let base: f64 = self.costs[part.blocks.clone()].iter().sum();
        let least_gain = 1e-5 * self.rise / (base + self.rise);
        let cost = self
            .joint
            .descend(
                values,
                part,
                Patience {
                    steps: 100,
                    least_gain,
                },
            )
            .await?;
        // Far out, as along a phase, rounding alone can lower the cost.
        let is_lower = cost < base - 0.01 * self.rise
            && cost.sqrt() + rounding(self.fitted, values) < base.sqrt();
        if is_lower && !self.is_quadratic {
            self.better.get_or_insert_with(|| values.to_vec());
        }
        Ok(((cost - base).max(0.0) / self.rise).sqrt())
    }

    async fn walk(&mut self, j: usize, sign: f64, part: &Part<'_>) -> Result<Arrival, Exhausted> {
        let (fitted, layout, unknowns) =
            (self.fitted, self.joint.layout, self.joint.unknowns(part));
        let (best, covariance) = (fitted.values[j], &fitted.covariance);
        let root = covariance.root_of(layout, j);
        // How the others follow this one at first.
        let drift = root.as_ref().map_or(vec![0.0; unknowns.len()], |root| {
            let (column, length) = (covariance.column(root, part.blocks.clone()), root.length());
            column.iter().map(|entry| entry / length / length).collect()
        });
        let alone = self.rise.sqrt() / covariance.lengths[j];
        let mut reach = match &root {
            Some(root) => (self.noise.quantile * self.noise.error * root.length())
                .max(alone.min(1e-9 * best.abs())),
            None => alone.max(0.1 * best.abs()),
        };
        if best != 0.0
            && !self
                .joint
                .passes
                .design
                .system
                .curves
                .is_linear_in(&[layout.parameters[j].symbol])
        {
            reach = reach.min(10.0 * best.abs());
        }
        let reach = if reach.is_normal() { reach } else { 1.0 };
        let bound = layout.parameters[j].limits[usize::from(sign > 0.0)];
        let (mut walk, mut path) = (
            Walk::new(best, sign * reach, bound, self.far),
            vec![fitted.values.clone()],
        );
        let mut leaps = 0;
        loop {
            let target = walk.next();
            let (last, recent) = (&path[path.len() - 1], &path[path.len().saturating_sub(3)..]);
            let mut values = last.clone();
            for (&k, drift) in unknowns.iter().zip(&drift) {
                let guess = match recent.len() {
                    1 => last[k] + drift * (target - best),
                    _ => extrapolate(
                        &Vec::from_iter(recent.iter().map(|point| [point[j], point[k]])),
                        target,
                    ),
                };
                layout.set(
                    &mut values,
                    k,
                    if guess.is_finite() { guess } else { last[k] },
                );
            }
            values[j] = target;
            if path.len() == 1
                && walk.outside.is_none()
                && root.is_some()
                && target != bound
                && let Some(end) = self.glance(&values, part, j).await?
            {
                return Ok(Arrival(End::At(end), values, end - best));
            }
            let mut height = self.height(&mut values, part).await?;
            if height > 1.2 {
                // The guess at the others may have led astray.
                let mut kept = last.clone();
                kept[j] = target;
                let other = self.height(&mut kept, part).await?;
                if other < height {
                    (values, height) = (kept, other);
                }
            }
            let end = walk.tell([target, height]);
            if height < 1.0 || matches!(end, Some(End::At(_))) && height.is_finite() {
                path.push(values);
            }
            let Some(mut end) = end else { continue };
            let mut values = path[path.len() - 1].clone();
            let is_extreme =
                |&k: &usize| values[k] != 0.0 && !(1e-200..1e200).contains(&values[k].abs());
            if bound.is_infinite()
                && walk.inside.len() > 2
                && walk.is_level()
                && unknowns.iter().any(is_extreme)
            {
                // It is the doubles that have ended, and not the profile.
                end = End::Open;
            }
            if let End::At(value) = end
                && leaps < 4
            {
                leaps += 1;
                let far = self.far.max(10.0 * value.abs()).copysign(sign);
                if value * sign > 0.0
                    && bound.is_infinite()
                    && self.leap(&mut values, j, far, part).await? < 1.0
                {
                    return Ok(Arrival(End::Open, values, 0.0));
                }
                let height = self.leap(&mut values, j, value, part).await?;
                if height < 0.98 {
                    walk.resume([value, height]);
                    path = vec![values; 2];
                    continue;
                }
            }
            return Ok(Arrival(end, path.swap_remove(path.len() - 1), walk.slope()));
        }
    }

    /// Where the data hardly determine a block's curve, as with a dose that has no effect, quite
    /// another valley may lie lower than the one that was followed. Returns the height of the best
    /// that a search finds with a parameter at a `value`, or infinity if there is no cause to look.
    async fn leap(
        &mut self,
        values: &mut [f64],
        j: usize,
        value: f64,
        part: &Part<'_>,
    ) -> Result<f64, Exhausted> {
        let (fitted, layout) = (self.fitted, self.joint.layout);
        let Place::Local(block, _) = layout.parameters[j].place else {
            return Ok(f64::INFINITY);
        };
        let is_loose = |&k: &usize| {
            fitted
                .stderr(k)
                .ok()
                .is_none_or(|stderr| stderr > 3.0 * fitted.values[k].abs())
                && !layout.is_on_bound(k, &fitted.values)
                && !fitted
                    .design
                    .system
                    .curves
                    .is_linear_in(&[layout.parameters[k].symbol])
        };
        let locals = &layout.blocks[block].locals;
        if self.joint.rows_of(block) > SHORT || !locals.iter().any(is_loose) {
            return Ok(f64::INFINITY);
        }
        let mut known = vec![true; values.len()];
        locals.iter().for_each(|&k| known[k] = k == j);
        values.copy_from_slice(&fitted.values);
        values[j] = value;
        self.restarts
            .search_block(block, values, &mut known, 0)
            .await;
        self.height(values, part).await
    }

    /// The end, if a long table's cost at these `values` is just what the standard error foretold.
    async fn glance(
        &mut self,
        values: &[f64],
        part: &Part<'_>,
        j: usize,
    ) -> Result<Option<f64>, Exhausted> {
        let (design, best) = (&self.fitted.design, self.fitted.values[j]);
        if self.costs.len() > 1 || design.rows() <= SHORT || design.loss.is_robust() {
            return Ok(None);
        }
        let height =
            ((self.joint.costs(values, part).await?[0] - self.costs[0]) / self.rise).sqrt();
        Ok(((height - 1.0).abs() < 0.005).then(|| best + (values[j] - best) / height))
    }
}
