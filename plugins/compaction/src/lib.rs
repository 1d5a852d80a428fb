//! Moves all parts of a sheet at once, by linear programming, after Bennell and Dowsland (2001).
//!
//! Besides the `compaction` strategy it offers its [`Board`] and [`Programme`] to strategies that separate
//! overlapping layouts of their own.

mod board;
mod outline;
mod programme;
mod strategy;

pub use board::{Board, Figure, Item};
pub use outline::{Edge, Outline};
pub use programme::Programme;

marquetry_sdk::library![marquetry_sdk::Plugin::strategy::<strategy::Compaction>()];
