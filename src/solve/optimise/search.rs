//! Independent restarts of a global search, each polished, until enough of them agree.

use super::comparison::{MOST_RIVALS, compare};
use super::compass;
use super::descent::descend;
use super::probe::{Point, Probe};
use crate::formula::BLOCK;
use crate::math::{Random, Stream};
use crate::solve::Stop;
use crate::solve::job::Spent;
use crate::solve::strategy::{FRUITLESS_RESTARTS, Strategy};

/// The first restart's evaluations for each variable.
const FIRST_SEARCH: f64 = 1000.0;

/// No global search can hit an equality, so restarts take turns to widen it by these shares of its
/// usual excess. The polish then closes the gap.
const BANDS: [f64; 5] = [1e-3, 1e-2, 1e-4, 1e-1, 1e-6];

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
