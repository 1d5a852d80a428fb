//! The `best-fit` strategy: fills the deepest gap in the front of the placed parts with the part that fits it best.
//!
//! It needs no no-fit polygons, so thousands of different shapes cost it little; and the more there are to choose from,
//! the better they fit. `profile` and `gap` hold the geometry, `beam` fills a sheet, and `plan` a whole order.
//!
//! Parts are pushed to the left, one after another. A part in one orientation is a left and a right side, each straight
//! between its corners. So it comes to rest exactly, and pieces that were cut from one sheet go together again. Time
//! and memory grow linearly with the number of shapes.
//!
//! A part's loss in a gap is the area that it takes and traps, plus `roughness` times the steps that it adds to the
//! front, less its price. Its price is its own area and an `allowance`, which is larger for large and long parts, so
//! that they go first. Under `max-value` the price also follows the value per area. Up to 4,096 orientations are tried
//! in one gap, and a gap that takes no part is given up.
//!
//! Sheets are filled one after another, each on the best of the three stocks with the lowest cost per area. The step
//! first learns what suits the job from quick layouts (`trials`, `learn_until`). It varies the roughness and the
//! prices, and raises the prices of parts that were left to poor sheets. It then makes a few layouts with wider beams.
//! With at most 14 parts on a sheet, it instead nests the emptiest sheets and a few others anew, again and again, and
//! keeps whatever makes the full sheets fuller.
//!
//! The step takes its whole budget for such jobs, and from 400 parts on a sheet or 1,200 shapes. On other jobs it takes
//! as little as a fifth, since the overlap search gains more there.

mod beam;
mod catalogue;
mod gap;
mod plan;
mod profile;
mod search;
mod taste;

use catalogue::Catalogue;
use marquetry_sdk::{Description, Engine, Options, Plugin, Result, Strategy, Trait};
use search::Search;

marquetry_sdk::library![Plugin::strategy::<Settings>()];

marquetry_sdk::options! {
    struct Settings {
        /// With fewer copies of parts than this, all on one sheet or roll, the step does nothing.
        least_copies: usize = 150, 0..=1_000_000;
        /// The share of their area by which curved outlines are simplified.
        detail: f64 = 0.01, 0.0..=1.0;
        /// At first: the waste that is expected of a step in the front, per length, as a share of the mean part size.
        roughness: f64 = 0.13, 0.001..=10.0;
        /// At first: the waste that a part of mean size may cause without loss, as a share of its area.
        allowance: f64 = 0.15, 0.001..=10.0;
        /// While it learns what suits the job, each layout takes about one in this many of its time.
        trials: usize = 50, 1..=1_000_000;
        /// The share of its time after which it stops learning, and takes care over a few layouts.
        learn_until: f64 = 0.5, 0.0..=1.0;
    }
}

impl Strategy for Settings {
    fn describe() -> Description {
        let help =
            "Fills the deepest gap with the part that fits it best, by beam search. For many parts on plain stock.";
        Description::new("best-fit", help).options::<Self>().traits(Trait::PLACEMENT).traits([Trait::EveryWorker])
    }

    fn new(engine: &Engine) -> Result<Self> {
        Self::read(engine)
    }

    fn run(&mut self, engine: &Engine) -> Result<()> {
        let is_small =
            |best: marquetry_sdk::Figures| best.sheets == 1 && best.unplaced == 0 && best.placed < self.least_copies;
        // It starts from empty stock, so it has nothing to offer around locked parts.
        if engine.best_figures()?.is_some_and(is_small)
            || engine.new_nest(self.detail)?.to_layout()?.figures()?.placed > 0
        {
            return Ok(());
        }
        match Catalogue::read(engine, self.detail)? {
            Some(catalogue) => Search::new(engine, self, &catalogue)?.run(),
            None => Ok(()),
        }
    }
}
