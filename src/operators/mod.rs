//! The parts that algorithms are assembled from. Each is written once, allocates only when it is
//! made, and can describe its work to a [`Scene`](crate::engine::Scene).

mod control;
mod covariance;
mod crossover;
mod differential;
mod extremal;
mod gaussian;
mod history;
mod jump;
mod mutation;
mod opposition;
mod parents;
mod pool;
mod ranking;
mod repair;
mod selection;
mod trials;
mod two_stage;
mod uniform;

pub use control::Control;
pub use covariance::Covariance;
pub use crossover::{Crossover, Genes};
pub use differential::{CROSS, Design, Differential, MUTATE, POOL, SELECT, Survival};
pub use extremal::{KICK, MOVE, Sweep};
pub use gaussian::Gaussian;
pub use history::History;
pub use jump::Jump;
pub use mutation::{Recipe, Strategy};
pub use opposition::Mirror;
pub use parents::{Parents, any_but};
pub use pool::{LAST_SIZE, Pool};
pub use ranking::Ranking;
pub use repair::Repair;
pub use selection::{Selection, Ties};
pub use trials::Plan;
pub use two_stage::{TwoStage, WEIGH};
pub use uniform::{START, scatter, start};
