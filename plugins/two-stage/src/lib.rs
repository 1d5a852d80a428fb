//! Strategies for saws that cut from edge to edge. They take the saw's limits from the `guillotine` constraint.
//!
//! `job` turns the engine's job into an order of rectangles on a grid. `order` decides which patterns to cut, and asks
//! `fill` for each. That hands a flawless region to the exact search in `strips` or to a method in `paper`, and one with
//! flaws or more stages to `beam`. Where the saw cuts at any angle, `slanted` goes on from their result.

mod bands;
mod beam;
mod fill;
mod job;
mod mending;
mod meter;
mod numbers;
mod order;
mod panel;
mod paper;
mod sawn_start;
mod slanted;
mod strategy;
mod strips;

use marquetry_sdk::Plugin;
use numbers::{Length, common_divisor, scatter, value_step};
use paper::strategies::{BottomLeft, PaperStrategy, PieceSettings, Relinking, StripSettings};

type Random = rand_xoshiro::Xoshiro256PlusPlus;

marquetry_sdk::library![
    Plugin::strategy::<strategy::SawSearch>(),
    Plugin::strategy::<sawn_start::SawnStart>(),
    Plugin::strategy::<PaperStrategy<BottomLeft>>(),
    Plugin::strategy::<PaperStrategy<StripSettings>>(),
    Plugin::strategy::<PaperStrategy<PieceSettings>>(),
    Plugin::strategy::<PaperStrategy<Relinking>>(),
];
