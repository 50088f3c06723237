//! Independent restarts of a global search, each polished, until enough of them agree.

use super::compass;
use super::descent::descend;
use super::probe::{Point, Probe};
use crate::formula::BLOCK;
use crate::math::{Random, Stream};
use crate::solve::Stop;
use crate::solve::job::Spent;
use crate::solve::strategy::{Agreement, FRUITLESS_RESTARTS, Strategy};

/// The first restart's evaluations for each variable.
const FIRST_SEARCH: f64 = 1000.0;

/// No global search can hit an equality, so restarts take turns to widen it by these shares of its
/// usual excess. The polish then closes the gap.
const BANDS: [f64; 5] = [1e-3, 1e-2, 1e-4, 1e-1, 1e-6];

const MOST_RIVALS: usize = 7;
const MOST_HUNTS: usize = 100;

pub async fn run(mut probe: Probe, strategy: Strategy) -> Stop {
    restarts(&mut probe, &strategy)
        .await
        .unwrap_or(Stop::Budget)
}

async fn restarts(probe: &mut Probe, strategy: &Strategy) -> Result<Stop, Spent> {
    if probe.task.free.is_empty() {
        return probe.at(&[]).await.map(|_| Stop::Exact);
    }
    let mut random = Random::new(strategy.seed, Stream::Search);
    survey(probe, &mut random).await?;
    let mut answers = Vec::new();
    for restart in 0.. {
        probe.leader = None;
        let searched = search(probe, strategy, restart, random.word()).await;
        answers.extend(probe.leader.take());
        probe.ledger.borrow_mut().agreement.restarts += 1;
        searched?;
        compass::tidy(probe).await?;
        let agreement = compare(probe, &answers).await?;
        if strategy.chosen.is_some() {
            break;
        } else if agreement.is_settled() {
            // The answer stands, whether or not the budget lasts for this.
            let _ = hunt_rivals(probe, strategy, &mut random, answers).await;
            return Ok(Stop::Converged);
        } else if answers.is_empty() && agreement.restarts >= FRUITLESS_RESTARTS {
            return Ok(Stop::Undefined);
        } else if probe.left() < strategy.budget / 8 {
            break;
        }
    }
    Ok(Stop::Budget)
}

/// Where restarts have found several equally good answers, short searches look for more, until many
/// in a row find none. They do not count as restarts.
async fn hunt_rivals(
    probe: &mut Probe,
    strategy: &Strategy,
    random: &mut Random,
    mut answers: Vec<Point>,
) -> Result<(), Spent> {
    let rivals = |probe: &Probe| probe.ledger.borrow().rivals.len();
    let mut fruitless = 0;
    for _ in 0..MOST_HUNTS {
        let is_worth_it = probe.hatch.is_none() && (1..MOST_RIVALS).contains(&rivals(probe));
        if !is_worth_it || fruitless >= 10 * (rivals(probe) + 1) {
            break;
        }
        let (before, agreement) = (rivals(probe), probe.ledger.borrow().agreement);
        probe.leader = None;
        search(probe, strategy, 0, random.word()).await?;
        answers.extend(probe.leader.take());
        compass::tidy(probe).await?;
        let compared = compare(probe, &answers).await;
        probe.ledger.borrow_mut().agreement = agreement;
        compared?;
        fruitless = if rivals(probe) > before {
            0
        } else {
            fruitless + 1
        };
    }
    Ok(())
}

/// Finds each constraint's median excess in the box, so that their violations can be added up.
async fn survey(probe: &mut Probe, random: &mut Random) -> Result<(), Spent> {
    let task = probe.task.clone();
    if task.constraints.is_empty() {
        return Ok(());
    }
    let mut points = Vec::new();
    for _ in 0..(probe.left() / 20).min(100) {
        let genes = task
            .free
            .iter()
            .map(|variable| variable.gene(random.between(-1.0, 1.0)));
        points.push(probe.at(&genes.collect::<Vec<_>>()).await?);
    }
    let mut ledger = probe.ledger.borrow_mut();
    for (k, usual) in ledger.usual.iter_mut().enumerate() {
        let sizes = points.iter().map(|point| point.constraints[k][0].abs());
        let mut sizes: Vec<f64> = sizes.filter(|size| size.is_normal()).collect();
        sizes.sort_by(f64::total_cmp);
        *usual = sizes.get(sizes.len() / 2).copied().unwrap_or(1.0);
    }
    // Violations were measured in other units until now.
    ledger.best.take_if(|best| !best.rank.is_feasible());
    Ok(())
}

async fn search(
    probe: &mut Probe,
    strategy: &Strategy,
    restart: usize,
    seed: u64,
) -> Result<(), Spent> {
    if probe.left() == 0 {
        return Err(Spent);
    }
    let task = probe.task.clone();
    let smooth = !task.free.iter().any(|variable| variable.is_whole());
    let mut driver = strategy.search(restart, FIRST_SEARCH, smooth, probe.left(), seed);
    let band = BANDS[restart % BANDS.len()];
    while driver.stop().is_none() {
        if driver.is_phase_done() {
            driver.next_phase();
        }
        let (places, waiting) = driver.ask();
        let count = waiting.len().min(BLOCK);
        probe.try_places(places, waiting.start, count).await;
        let score = |_: &_, rows, values: &mut [f64]| probe.score(&mut values[rows], band);
        driver.tell(count as u64, score, |_| {});
        let work = count * probe.case_cost();
        probe.pace.spend(work).await;
    }
    let genes = task.free.iter().zip(driver.best_point());
    let genes: Vec<f64> = genes
        .map(|(variable, &place)| variable.gene(place))
        .collect();
    let start = probe.at(&genes).await?;
    descend(probe, &start).await?;
    compass::hop(probe).await?;
    compass::walk(probe).await
}

/// Counts the answers that are as good as the best, and keeps those that lie apart from it.
async fn compare(probe: &mut Probe, answers: &[Point]) -> Result<Agreement, Spent> {
    let Some(best) = probe.ledger.borrow().best.clone() else {
        return Ok(probe.ledger.borrow().agreement);
    };
    // The least difference that means anything. It scales with the formula and ignores a constant.
    let rounding = 8.0 * f64::EPSILON * best.rank.cost.abs();
    let (task, tolerance) = (
        probe.task.clone(),
        rounding + sensitivity(probe, &best, 1e-7).await?,
    );
    let is_spike =
        tolerance > 1e3 * rounding && tolerance > 0.3 * sensitivity(probe, &best, 1e-3).await?;
    probe.ledger.borrow_mut().is_spike = is_spike;
    let is_as_good = |point: &Point| match best.rank.is_feasible() {
        true => point.rank.is_feasible() && point.rank.cost - best.rank.cost <= tolerance,
        false => point.rank.violation <= best.rank.violation * (1.0 + 1e-3),
    };
    let is_beside = |point: &Point| {
        let mut genes = task.free.iter().zip(point.genes.iter().zip(&best.genes));
        point.rank.is_feasible() == best.rank.is_feasible()
            && genes.all(|(variable, (a, b))| match variable.is_whole() {
                true => a == b,
                false => (a - b).abs() <= 1e-5 * variable.scale(*b, 1e-3),
            })
    };
    let agreeing = answers
        .iter()
        .filter(|point| is_as_good(point) || is_beside(point));
    probe.ledger.borrow_mut().agreement.agreeing = agreeing.count();

    let mut kept = vec![best.clone()];
    for answer in answers
        .iter()
        .filter(|point| point.rank.is_feasible() && is_as_good(point))
    {
        let mut is_new = kept.len() <= MOST_RIVALS;
        for other in &kept {
            is_new = is_new && are_apart(probe, answer, other, is_as_good).await?;
        }
        kept.extend(is_new.then(|| answer.clone()));
    }
    let mut ledger = probe.ledger.borrow_mut();
    ledger.rivals = kept.split_off(1);
    Ok(ledger.agreement)
}

/// How much the cost changes when each real variable moves by a `share` of its size.
async fn sensitivity(probe: &mut Probe, best: &Point, share: f64) -> Result<f64, Spent> {
    let (task, mut total) = (probe.task.clone(), 0.0);
    for (k, variable) in task.free.iter().enumerate().filter(|(_, v)| !v.is_whole()) {
        // The gentler side, since the other may be a cliff.
        let mut gentlest = f64::INFINITY;
        for nudge in [-share, share] {
            let mut genes = best.genes.clone();
            genes[k] = variable.clamp(genes[k] + nudge * variable.scale(genes[k], 1e-2));
            if genes[k] != best.genes[k] {
                let change = probe.at(&genes).await?.rank.cost - best.rank.cost;
                gentlest = gentlest.min(change.abs());
            }
        }
        total += if gentlest.is_finite() { gentlest } else { 0.0 };
    }
    Ok(total)
}

/// Two good answers are apart if they are far from each other, or the point between them is worse.
async fn are_apart(
    probe: &mut Probe,
    a: &Point,
    b: &Point,
    is_as_good: impl Fn(&Point) -> bool,
) -> Result<bool, Spent> {
    let (mut between, mut is_near) = (Vec::new(), true);
    for (variable, (a, b)) in probe.task.free.iter().zip(a.genes.iter().zip(&b.genes)) {
        let gap = (a - b).abs();
        if gap
            > if variable.is_whole() {
                0.0
            } else {
                0.05 * variable.width()
            }
        {
            return Ok(true);
        }
        is_near &= gap <= 1e-2 * variable.scale(*a, 1e-2);
        between.push((a + b) / 2.0);
    }
    Ok(!is_near && !is_as_good(&probe.at(&between).await?))
}
