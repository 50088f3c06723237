//! The statistics that take further fits: intervals, differences between groups, and nested models.

use std::sync::Arc;

use super::profile::{Profiler, SHARE};
use super::{End, Fitted, Test};
use crate::engine::{Channel, Exhausted, Line};
use crate::fit::design::Design;
use crate::fit::joint::{FINE, Joint, Passes, ROUGH, Restarts};
use crate::fit::layout::Layout;
use crate::fit::levenberg::Trial;
use crate::run::MethodRequest;

pub struct Analysis {
    pub fitted: Arc<Fitted>,
    /// Whether a profile led to a better fit than the search had.
    pub has_improved: bool,
    /// For each parameter.
    pub intervals: Vec<Option<[End; 2]>>,
    /// For those of the system's parameters that have a value for each group.
    pub differences: Vec<(usize, Test)>,
    /// Each compared model, with its test against the first if one is a special case of the other.
    pub rivals: Vec<(Arc<Fitted>, Option<Test>)>,
}

/// A fit that a profile betters is taken up from there if it `may_improve`, and otherwise has no intervals.
pub async fn analyse(
    channel: &Channel,
    (mut fitted, may_improve): (Fitted, bool),
    rivals: Vec<Fitted>,
    seed: u64,
) -> Result<Analysis, Exhausted> {
    let (design, mut has_improved) = (Arc::clone(&fitted.design), false);
    let request = MethodRequest {
        seed: Some(seed),
        ..MethodRequest::default()
    };
    let mut intervals = vec![None; fitted.values.len()];
    for round in 0..5 {
        let Some(noise) = fitted.noise else { break };
        let joint = || Joint::new(&design, fitted.loss(), channel);
        let mut profiler = Profiler::new(joint(), &fitted, noise, &request).await?;
        for j in Vec::from_iter(design.layout.free()) {
            intervals[j] = Some(profiler.interval(j).await?);
        }
        let Some(mut values) = profiler.better else {
            break;
        };
        let before: f64 = joint()
            .costs(&fitted.values, &joint().whole())
            .await?
            .iter()
            .sum();
        if joint().settle(&mut values, FINE).await? > before - 0.01 * noise.dispersion {
            break;
        }
        intervals.fill(None);
        if !may_improve || round == 4 {
            break;
        }
        (fitted, has_improved) = (Fitted::new(Arc::clone(&design), values, fitted.scale), true);
    }

    let mut differences = Vec::new();
    for symbol in 0..design.system.parameters.len() {
        let test = difference(channel, &fitted, symbol, &request).await?;
        differences.extend(test.map(|test| (symbol, test)));
    }
    let mut tested = Vec::new();
    for rival in rivals {
        let test = nested(channel, [&fitted, &rival], &request).await?;
        tested.push((Arc::new(rival), test));
    }
    let fitted = Arc::new(fitted);
    Ok(Analysis {
        fitted,
        has_improved,
        intervals,
        differences,
        rivals: tested,
    })
}

/// The extra-sum-of-squares test of a value for each group against one for all.
async fn difference(
    channel: &Channel,
    fitted: &Fitted,
    symbol: usize,
    request: &MethodRequest,
) -> Result<Option<Test>, Exhausted> {
    let (design, full) = (&*fitted.design, &fitted.design.layout);
    let own =
        Vec::from_iter((0..full.parameters.len()).filter(|&j| full.parameters[j].symbol == symbol));
    // Where a group has its own range, one value for all is no special case.
    let is_nested = own.len() > 1
        && own
            .iter()
            .all(|&j| full.parameters[j].limits == full.limits[symbol]);
    let Some(noise) = fitted.noise.filter(|_| is_nested) else {
        return Ok(None);
    };
    let Ok(layout) = Layout::new(
        &design.system,
        &design.grouped,
        &design.ranges,
        Some(symbol),
    ) else {
        return Ok(None);
    };
    let mut joint = Joint::new(design, fitted.loss(), channel);
    let cost: f64 = joint
        .costs(&fitted.values, &joint.whole())
        .await?
        .iter()
        .sum();
    joint.layout = &layout;

    let mut middle = crate::fit::data::pick(&fitted.values, &own);
    middle.sort_by(f64::total_cmp);
    let mut values = fitted.values.clone();
    values.splice(own[0]..own[0] + own.len(), [middle[own.len() / 2]]);
    let rss = joint.settle(&mut values, ROUGH).await?;
    // A poor fit of the simpler model would pass for a difference, so it is searched for too.
    let mut restarts = Restarts::new(joint, request.clone(), SHARE);
    let (mut best, mut other) = (Trial { values, rss }, restarts.fresh(0).await?);
    if other.rss < best.rss {
        std::mem::swap(&mut best, &mut other);
    }
    restarts.merge(&mut best, &other.values).await?;
    let rss = restarts.joint.settle(&mut best.values, FINE).await?;
    if !rss.is_finite() {
        return Ok(None);
    }
    let mut df = own.len() - 1;
    if full.blocks.iter().any(|block| design.is_scant(block)) {
        let tied = Arc::new(Design {
            layout: layout.clone(),
            ..design.clone()
        });
        let left = Fitted::new(tied, best.values, fitted.scale).estimated();
        df = df.min(fitted.estimated().saturating_sub(left));
    }
    let is_rounding = rss.sqrt() - cost.sqrt() <= design.noise();
    Ok(Test::new(
        if is_rounding { 0.0 } else { rss - cost },
        df,
        (noise.dispersion, noise.dof),
    ))
}

/// The F-test of two models, if the one with more parameters can draw the other's very curve.
async fn nested(
    channel: &Channel,
    mut pair: [&Fitted; 2],
    request: &MethodRequest,
) -> Result<Option<Test>, Exhausted> {
    pair.sort_by_key(|fitted| fitted.design.layout.free().count());
    let ([simple, full], mut curve) = (pair, Vec::new());
    let df = full.design.layout.free().count() - simple.design.layout.free().count();
    let Some(noise) = full.noise.filter(|_| df > 0) else {
        return Ok(None);
    };
    let mut passes = Passes::new(&simple.design, simple.loss());
    for (k, points) in simple.design.used().enumerate() {
        let fitted = passes.fitted(&simple.design.layout.of_group(k, &simple.values), points);
        curve.extend(
            (0..points.len())
                .map(|row| simple.design.cell(points, row))
                .zip(fitted),
        );
    }
    curve.sort_by_key(|point| point.0);
    let mut design = Design::clone(&full.design);
    for (group, points) in design.grouped.groups.iter_mut().zip(full.design.used()) {
        for (row, observed) in group.used.data.observed.iter_mut().enumerate() {
            let cell = full.design.cell(points, row);
            *observed = curve[curve.partition_point(|point| point.0 < cell)].1;
        }
    }
    let most = 1e-8 * simple.rss + (100.0 * design.noise().max(simple.design.noise())).powi(2);
    let mut restarts = Restarts::new(
        Joint::new(&design, full.loss(), channel),
        request.clone(),
        SHARE,
    );
    let mut values = full.values.clone();
    for number in 0..4 {
        if restarts.joint.settle(&mut values, FINE).await? <= most {
            let df = full
                .estimated()
                .saturating_sub(simple.estimated())
                .clamp(1, df);
            return Ok(Test::new(
                simple.rss - full.rss,
                df,
                (noise.dispersion, noise.dof),
            ));
        } else if number < 3 {
            values = restarts.fresh(number).await?.values;
        }
        channel.pause(Line::default()).await;
    }
    Ok(None)
}
