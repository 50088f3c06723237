//! UMDAc (Larrañaga et al. 2000), and the loop that it shares with PBILc.

use super::common::{CLIP, REPEAT, best_count, size};
use super::{Algorithm, Group, Settings};
use crate::engine::{Line, Population, Scene, Search};
use crate::operators::{self, Gaussian, Ranking, START, Selection};

pub const FIT: Line = Line::plain("μ, σ ← mean and spread of the best K");
pub const SAMPLE: Line = Line::evaluating("Model samples", "draw N points from N(μ, σ²)");
pub const REPLACE: Line = Line::plain("they replace the whole population");
const REFIT: Line = Line::plain("fit μ and σ afresh to the best K");

pub const UMDAC: Algorithm = Algorithm {
    name: "umdac",
    title: "UMDAc",
    group: Group::Baseline,
    idea: "Fit a Gaussian to the best members, then draw the next population from it.",
    citation: "Larrañaga, Etxeberria, Lozano and Peña (2000), Optimization in continuous domains by learning and simulation of Gaussian networks",
    notes: &["The EDA-M/D paper gives no settings for it. N = 500 and K = N/2 are ours."],
    parameters: &[size::<2>(|_| 500.0), best_count::<2>(), CLIP],
    pseudocode: &[
        (0, START),
        (0, FIT),
        (0, REPEAT),
        (1, SAMPLE),
        (1, REPLACE),
        (1, REFIT),
    ],
    start: |search, settings| {
        Box::pin(run(search, settings, REFIT, |model, latest, _, _| {
            model.learn(latest, 1.0)
        }))
    },
};

/// Samples and learns in turn. `update` is given the model, the Gaussian of the best K, the
/// members and their order.
pub async fn run(
    mut search: Search,
    settings: Settings,
    updating: Line,
    update: impl Fn(&mut Gaussian, &mut Gaussian, &Population, &[usize]),
) {
    let (size, best_count, repair) = (settings.whole("N"), settings.whole("K"), settings.repair());
    let mut members = operators::start(&mut search, size).await;
    let mut ranking = Ranking::of(&members.values);
    let mut model = Gaussian::new(members.dim());
    model.fit(&members.points, &ranking.order()[..best_count], best_count);
    let (mut latest, mut samples) = (model.clone(), members.clone());
    let everyone = Selection::everyone(size);
    let mut learning = FIT;
    loop {
        let learnt = |scene: &mut Scene| {
            scene.members(&members);
            scene.elites = ranking.order()[..best_count].to_vec();
            model.describe(scene);
        };
        search.port.show(learning, learnt).await;

        search.port.begin_generation();
        model.sample(&mut samples.points, &members.points, repair, &mut search);
        let describe = |scene: &mut Scene, samples: &Population| {
            scene.members(&members);
            model.describe_samples(scene, samples);
        };
        search.port.evaluate(SAMPLE, &mut samples, describe).await;
        ranking.update(&samples.values);
        let best = &ranking.order()[..best_count];
        let replaced = |scene: &mut Scene| {
            describe(scene, &samples);
            everyone.describe(scene);
            scene.elites = best.to_vec();
        };
        search.port.show(REPLACE, replaced).await;
        std::mem::swap(&mut members, &mut samples);

        latest.fit(&members.points, best, best_count);
        update(&mut model, &mut latest, &members, ranking.order());
        learning = updating;
    }
}
