//! Strategies for saws that cut from edge to edge. They take the saw's limits from the `guillotine` constraint.
//!
//! `job` turns the engine's job into an order of rectangles on a grid. `order` decides which patterns to cut, and asks
//! `fill` for each. That hands a flawless region to the exact search in `strips` or to a method in `paper`, and one with
//! flaws or more stages to `beam`. Where the saw cuts at any angle, `slanted` goes on from their result.
//!
//! On one panel with two stages, `saw-search` runs branch and bound over strips, starting from a heuristic's answer,
//! and ends at the proof. Between passes, a few strips at a time are cut anew. On several panels it uses column
//! generation over that search with microlp, sequential value correction, and repair of a few panels at a time. Column
//! generation is left out above 200 kinds of part. The emptiest panel is shortened for the offcut, and the search ends
//! when the cost meets its bound and the offcut has stopped growing. On a roll it bisects the length and cuts a few
//! strips at a time anew, until no shorter length can hold the parts.
//!
//! With three stages or more, the two-stage search runs first, and the same searches go on from its result, with bounds
//! from areas. Each pattern is then the better of a beam search and of strips whose waste is filled by the later
//! stages. Under `--iterations` the two-stage search runs in full, with the same random numbers, and counts for half.
//! Under `--time` it gets `two_stage_share` of the time: less if it ends with a proof, and more while it is still
//! gaining. Jobs with flaws, locked parts or one stage use the same searches, with the beam search wherever a region
//! has flaws. The waste beside locked parts is filled with the stages that are left for it.
//!
//! Before a pattern is offered, its parts are regrouped if that saves cuts, and its strips are sorted by length so that
//! the waste gathers in one corner. Sizes are added up exactly, on a grid of about 1e-11 of the stock's shorter side.
//!
//! For slanted cuts, the parts' rectangles are packed first. The order in which the true shapes are placed is then
//! annealed, on up to three sheets at a time. The more of the parts' area is shaped, the more of the budget goes to
//! annealing: from a tenth to nine tenths.
//!
//! Besides the options `refill`, `merge_last` and `improve_paths`, the methods in `paper` depart from the paper as
//! follows. The improvement phase tries each refill with and without the removed strip's width. Each strip is lowered
//! to its tallest part. Elite solutions differ in the parts that they cut. We added parts that may turn, cutting
//! without trimming, orders on several panels (one pattern after another) and rolls.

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
