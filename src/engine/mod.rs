//! What every algorithm runs on.
//!
//! An [`Algorithm`] is an `async fn` that holds a [`Search`] and awaits one phase after another. A
//! [`Driver`] polls it, with no runtime. An [`Evaluator`] gives each point of a [`Problem`] its
//! [`Fitness`], and a [`Recorder`] alone counts evaluations and keeps the best point.

mod algorithm;
mod batch;
mod bounds;
mod channel;
mod closure;
mod constraint;
mod driver;
mod evaluator;
mod fitness;
pub mod journal;
mod line;
mod minimum;
mod parameters;
mod population;
mod problem;
mod recorder;
mod registry;
pub mod scene;
mod search;
mod space;
mod start;
mod stop;
mod variable;

pub use algorithm::{Algorithm, Description, Group};
pub use batch::{Batch, Request};
pub use bounds::{Bounds, LARGEST_BOUND, MAX_DIM};
pub use channel::Channel;
pub use closure::check_variables;
pub use constraint::{Constraint, ConstraintScale, Tolerance, median_size};
pub use driver::Driver;
pub use evaluator::Evaluator;
pub use fitness::Fitness;
pub use line::Line;
pub use minimum::{Minimum, ROUNDING};
pub use parameters::{Parameter, Parameters, Slider, Value};
pub use population::{Population, Replacement};
pub use problem::{CHUNK, Function, Problem};
pub use recorder::{Exhausted, Improvement, Limits, Recorder};
pub use registry::{AlgorithmListing, AlgorithmSpec, Registry};
pub use scene::Scene;
pub use search::Search;
pub use space::{Affine, Space, Start};
pub use stop::{Agreement, Conclusion, Stop};
pub use variable::{Variable, VariableKind};
