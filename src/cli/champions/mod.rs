//! The commands for the champions on record.

pub mod leaderboard;
pub mod record;
pub mod verify;
