//! The parts that algorithms are assembled from. Each is written once, allocates only when it is
//! made, and can describe its work to a [`Scene`](crate::engine::Scene).

mod control;
mod covariance;
mod crossover;
mod differential;
mod extremal;
mod flight;
mod folding;
mod gaussian;
mod jump;
mod memory;
mod mutation;
mod opposition;
mod parents;
mod pool;
mod ranking;
mod repair;
mod restart;
mod sampling;
mod selection;
mod sorting;
mod trials;
mod two_stage;
mod uniform;

pub use control::Control;
pub use covariance::{Covariance, CovarianceShape};
pub use crossover::{Crossover, Genes};
pub use differential::{CROSS, Differential, MUTATE, POOL, SELECT, Survival, Variant};
pub use extremal::{CAUCHY, MOVE, Sweep};
pub use flight::{Flight, Pulls};
pub use folding::{Folding, fold, unfold};
pub use gaussian::Gaussian;
pub use jump::Jump;
pub use memory::SuccessMemory;
pub use mutation::{Donors, Strategy};
pub use opposition::Mirror;
pub use parents::Parents;
pub use pool::{LAST_SIZE, Pool};
pub use ranking::Ranking;
pub use repair::Repair;
pub use restart::{Restart, Schedule, Stagnation};
pub use sampling::{any_but, favoured_rank};
pub use selection::{Selection, Ties};
pub use trials::TrialPlan;
pub use two_stage::{TwoStage, WEIGH};
pub use uniform::{START, scatter, start};
