//! EODE (Fang, Ji and Zhao 2021): opposition-based DE with a Gaussian estimate of the population.
//! A round costs 4N evaluations.

use super::common::{CLIP, CR, CROSSOVER, F, JR, REPEAT, STRATEGY, de_size};
use super::ode::{JUMP, KEEP, OPPOSE};
use super::parameter::Parameter;
use super::{Algorithm, Group, Settings};
use crate::engine::{Line, Population, Scene, Search};
use crate::operators::{
    self, CROSS, Design, Differential, Gaussian, Jump, MUTATE, Mirror, POOL, Repair, START,
    Selection, Survival,
};

const SAMPLE: Line = Line::evaluating(
    "Gaussian points",
    "draw N points from a Gaussian fitted to the members",
);
const KEEP_OF_THREE: Line =
    Line::plain("keep the best N of members, opposites and Gaussian points");
const SAMPLE_INSTEAD: Line = Line::evaluating(
    "Gaussian points",
    "otherwise draw N points from the Gaussian",
);

const MIRROR_CHANCE: Parameter = Parameter {
    help: "The chance that a round ends with opposite points, not Gaussian ones.",
    ..JR
};

pub const EODE: Algorithm = Algorithm {
    name: "eode",
    title: "EODE",
    group: Group::Paper,
    idea: "DE's trials compete with the members' mirror images and with samples from a Gaussian fitted to them.",
    citation: "Fang, Ji and Zhao (2021), Opposition-based differential evolution algorithm with Gaussian distribution estimation",
    notes: &[
        "The paper leaves open whether the first three steps run once or every round. Only every round gives its result on CEC2014 F25.",
        "Every evaluation is counted, which makes 4N a round. The paper may have counted fewer.",
        "Mirroring in the search box pulls towards its centre, so a centred optimum flatters EODE. Shift the problem to see.",
        "The paper names no bound repair and no divisor for the standard deviation. We clip, and divide by N − 1.",
    ],
    parameters: &[
        F,
        CR,
        MIRROR_CHANCE,
        de_size(|_| 50.0),
        STRATEGY,
        CROSSOVER,
        CLIP,
    ],
    pseudocode: &[
        (0, START),
        (0, REPEAT),
        (1, OPPOSE),
        (1, SAMPLE),
        (1, KEEP_OF_THREE),
        (1, MUTATE),
        (1, CROSS),
        (1, POOL),
        (1, JUMP),
        (1, SAMPLE_INSTEAD),
        (1, KEEP),
    ],
    start: |search, settings| Box::pin(run(search, settings)),
};

async fn run(mut search: Search, settings: Settings) {
    let (size, jump_rate) = (settings.whole("N"), settings.real("Jr"));
    let mut members = operators::start(&mut search, size).await;
    let design = Design {
        survival: Survival::Pooled,
        ..settings.classic_de()
    };
    let mut de = Differential::new(design, &members);
    let search_box = Mirror::of(&search.bounds);
    let mut own_box = Mirror::of(&search.bounds);
    let mut cloud = Cloud::new(&members, settings.repair());
    let mut opposites = Population::new(size, members.dim());
    let mut jump = Jump::new(&members);
    let mut selection = Selection::new(size, 2);
    loop {
        search.port.begin_generation();

        // Step 1: the static opposites (5) and the Gaussian points (7).
        search_box.reflect(&members.points, &mut opposites.points, &search.bounds);
        let with_opposites = |scene: &mut Scene, opposites: &Population| {
            scene.members(&members);
            search_box.describe(scene, opposites);
        };
        search
            .port
            .evaluate(OPPOSE, &mut opposites, with_opposites)
            .await;
        let samples = &mut jump.landings;
        cloud.draw(samples, &members, &mut search);
        let with_both = |scene: &mut Scene, samples: &Population| {
            with_opposites(scene, &opposites);
            cloud.model.describe_samples(scene, samples);
        };
        search.port.evaluate(SAMPLE, samples, with_both).await;
        selection.best_of_all(&members, &[&opposites, samples]);
        let decided = |scene: &mut Scene| {
            with_both(scene, samples);
            selection.describe(scene);
        };
        search.port.show(KEEP_OF_THREE, decided).await;
        selection.apply(&mut members, &[&opposites, samples]);

        // Step 2: (2)–(3).
        de.generation(&mut search, &mut members, |_| {}).await;

        // Step 3: the dynamic opposites (6), or else (7).
        if search.random.chance(jump_rate) {
            own_box.fit(&members.points);
            jump.try_opposites(&own_box, [JUMP, KEEP], &mut search, &mut members)
                .await;
        } else {
            cloud.draw(&mut jump.landings, &members, &mut search);
            let describe = |scene: &mut Scene, samples: &Population| {
                cloud.model.describe_samples(scene, samples)
            };
            jump.land([SAMPLE_INSTEAD, KEEP], &mut search, &mut members, describe)
                .await;
        }
    }
}

/// (7): a Gaussian fitted to the whole population.
struct Cloud {
    model: Gaussian,
    everyone: Vec<usize>,
    repair: Repair,
}

impl Cloud {
    fn new(members: &Population, repair: Repair) -> Self {
        Self {
            model: Gaussian::new(members.dim()),
            everyone: (0..members.len()).collect(),
            repair,
        }
    }

    fn draw(&mut self, samples: &mut Population, members: &Population, search: &mut Search) {
        self.model
            .fit(&members.points, &self.everyone, members.len() - 1);
        self.model
            .sample(&mut samples.points, &members.points, self.repair, search);
    }
}
