//! The champions on record: every built-in algorithm's runs under the official protocols, which
//! ship with Evoscope, and the leaderboards that a user's own results take their place in.

mod board;
mod contest;
mod leaderboard;
mod measures;
pub mod packed;
#[cfg(not(target_arch = "wasm32"))]
pub mod shipped;
mod table;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

pub use board::{BOARDS, Board};
pub use contest::Contest;
pub use leaderboard::Leaderboard;
pub use measures::MeasureName;
#[cfg(not(target_arch = "wasm32"))]
pub use shipped::leaderboards;
