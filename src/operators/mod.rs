//! The parts that algorithms are assembled from. Each is written once, allocates only when it is
//! made, and can describe its work to a [`Scene`](crate::engine::Scene).

mod control;
mod crossover;
mod differential;
mod extremal;
mod gaussian;
mod jump;
mod mutation;
mod opposition;
mod parents;
mod ranking;
mod repair;
mod selection;
mod trials;
mod two_stage;
mod uniform;

pub use control::Control;
pub use crossover::{Crossover, Genes};
pub use differential::{CROSS, Design, Differential, MUTATE, POOL, SELECT, Survival};
pub use extremal::{KICK, MOVE, Sweep};
pub use gaussian::Gaussian;
pub use jump::Jump;
pub use mutation::Strategy;
pub use opposition::Mirror;
pub use parents::Parents;
pub use ranking::Ranking;
pub use repair::Repair;
pub use selection::{Selection, Ties};
pub use two_stage::{TwoStage, WEIGH};
pub use uniform::{START, scatter, start};
