//! What an algorithm is. The built-in ones and other crates' implement the same trait.

use std::pin::Pin;
use std::sync::Arc;

use serde::Serialize;

use super::{Driver, Limits, Line, Parameters, Population, Scene, Search, Space, Tolerance};

/// An optimiser. Add it to a [`Registry`](super::Registry) to run and benchmark it by name.
pub trait Algorithm: Send + Sync + 'static {
    /// The values of its parameters.
    type Settings: Clone + Send + Sync + 'static;

    /// Its name, and what to tell people about it.
    fn description(&self) -> Description;

    /// Declares each parameter, and takes its value. Links, sliders and validation all follow
    /// from these calls, so a range or a default may depend on the values before it.
    fn settings(&self, parameters: &mut Parameters) -> Self::Settings;

    /// Searches, as an `async fn` that awaits one batch after another. It need never return, since
    /// the run is ended for it at the budget. It must await nothing but `search`.
    fn run(&self, search: Search, settings: Self::Settings) -> impl Future<Output = ()> + Send;
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Group {
    /// Proposed by one of the four papers.
    Paper,
    /// What those papers build on or compare with.
    Baseline,
    /// What every course teaches.
    Textbook,
    /// The state of the art, and its forebears.
    Champion,
    /// What any algorithm is measured against.
    #[default]
    Reference,
    /// Written in JavaScript by a user.
    Own,
}

/// An algorithm's name, source and pseudocode.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[must_use]
pub struct Description {
    pub(crate) name: String,
    pub(crate) title: String,
    pub(crate) group: Group,
    pub(crate) idea: String,
    pub(crate) citation: String,
    pub(crate) notes: Vec<String>,
    #[serde(skip)]
    pub(crate) pseudocode: Vec<(u8, Line)>,
    /// Whether it changes with the share of the budget that is used.
    #[serde(skip)]
    pub(crate) paces_by_budget: bool,
    /// How closely it meets equalities. A start is judged likewise.
    #[serde(skip)]
    pub(crate) tolerance: Tolerance,
    /// What a link carries of an algorithm that came in one, and has no host to run it.
    #[serde(skip)]
    pub(crate) code: Option<Arc<str>>,
}

impl Description {
    /// Its `name` as it is typed, its `title` as it is printed, and its `idea` in a sentence.
    pub fn new(name: &str, title: &str, idea: &str) -> Self {
        Self {
            name: name.into(),
            title: title.into(),
            idea: idea.into(),
            ..Self::default()
        }
    }

    pub(crate) fn group(self, group: Group) -> Self {
        Self { group, ..self }
    }

    pub(crate) fn tolerance(self, tolerance: Tolerance) -> Self {
        Self { tolerance, ..self }
    }

    pub(crate) fn paced_by_budget(mut self) -> Self {
        self.paces_by_budget = true;
        self
    }

    /// A registry outlives any catalogue, so it holds the keys.
    pub(crate) fn translated(mut self) -> Self {
        let texts = [&mut self.title, &mut self.idea, &mut self.citation];
        for text in texts.into_iter().chain(&mut self.notes) {
            *text = translate!(text).into();
        }
        self
    }

    /// Where it was published.
    pub fn citation(self, citation: &str) -> Self {
        let citation = citation.into();
        Self { citation, ..self }
    }

    /// Where it departs from that source, or chooses where the source is silent.
    pub fn notes(self, notes: &[&str]) -> Self {
        let notes = notes.iter().map(|&note| note.into()).collect();
        Self { notes, ..self }
    }

    /// Each line with its indentation.
    pub fn pseudocode(self, lines: &[(u8, Line)]) -> Self {
        let pseudocode = lines.into();
        Self { pseudocode, ..self }
    }
}

impl Driver {
    /// A run of `algorithm` in `space`, at its first phase.
    pub fn start<A: Algorithm>(
        (algorithm, settings): (Arc<A>, A::Settings),
        space: &Arc<Space>,
        limits: Limits,
        seed: u64,
    ) -> Self {
        let begin = |channel| {
            let mut search = Search::new(channel, space, seed);
            async move {
                if !crate::IS_SMALL_MODULE && !search.space.starts.is_empty() {
                    let tolerance = algorithm.description().tolerance;
                    // Behind a pointer, or the small module would keep the code that resumes it.
                    let taking: Pin<Box<dyn Future<Output = ()> + Send + '_>> =
                        Box::pin(search.take_in_starts(tolerance));
                    taking.await;
                }
                algorithm.run(search, settings).await;
            }
        };
        Self::new(begin, space.bounds.dim(), limits)
    }
}

impl Search {
    /// Runs another algorithm within this one, with a random stream of its own, until it returns or
    /// has used `evaluations`. They count towards this run's budget too. Returns the best point
    /// that it found, as the only member.
    pub async fn run_child<A: Algorithm>(
        &mut self,
        algorithm: A,
        settings: A::Settings,
        evaluations: u64,
    ) -> Population {
        let run = |search| async move { algorithm.run(search, settings).await };
        let child = self.await_child(run, evaluations).await;
        child.recorder().best().clone()
    }

    /// The same for an algorithm that is only an `async fn`. It returns the child's whole run.
    pub(crate) async fn await_child<F: Future<Output = ()> + Send + 'static>(
        &mut self,
        run: impl FnOnce(Search) -> F,
        evaluations: u64,
    ) -> Driver {
        // With no evaluation a child would await nothing, and a loop of them would never end.
        let limits = Limits::evaluations(evaluations.min(self.channel.left()).max(1));
        let seed = self.random.word();
        let begin = |channel| run(Search::new(channel, &self.space, seed));
        let mut child = Driver::new(begin, self.bounds.dim(), limits);
        let show = |scene: &mut Scene, own| *scene = own;
        self.relay(&mut child, |_| None, |_| {}, show).await;
        child
    }
}
