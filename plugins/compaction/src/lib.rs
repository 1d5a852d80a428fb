//! Moves all parts of a sheet at once, by linear programming, after Bennell and Dowsland (2001).
//!
//! Besides the `compaction` strategy it offers its [`Board`] and [`Programme`] to strategies that separate
//! overlapping layouts of their own.
//!
//! The strategy slides each sheet's parts together in short hops, and keeps the last hop that every constraint accepts.
//! Unlike the paper, it pulls all parts slightly left (`gravity`), and takes more than 120 parts a stretch at a time.

mod board;
mod outline;
mod programme;
mod strategy;

pub use board::{Board, Figure, Item};
pub use outline::{Edge, Outline};
pub use programme::Programme;

marquetry_sdk::library![marquetry_sdk::Plugin::strategy::<strategy::Compaction>()];
