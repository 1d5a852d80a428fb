//! `sawn-start`: the saw's search as a start for rectangles that need not be sawn.

use crate::job::{SawRules, Translation};
use crate::strategy::{publishing, saw};
use marquetry_sdk::{Description, Engine, Objective, Options, Result, Strategy, Trait};

/// More stages gain little, and slow the search.
const STAGES: usize = 3;

marquetry_sdk::options! {
    pub struct SawnStart {
        /// The step does nothing unless the parts cover this share of the rectangles around them.
        rectangular: f64 = 0.97, 0.0..=1.0;
    }
}

impl Strategy for SawnStart {
    fn describe() -> Description {
        let help = "Lays rectangles on several sheets as a saw would, as a start for free nesting. Does nothing on other jobs.";
        Description::new("sawn-start", help).options::<Self>().traits(Trait::PLACEMENT).traits([Trait::EveryWorker])
    }

    fn new(engine: &Engine) -> Result<Self> {
        Self::read(engine)
    }

    fn run(&mut self, engine: &Engine) -> Result<()> {
        let parts = engine.parts()?;
        let area: f64 = parts.iter().map(|part| part.area * part.quantity as f64).sum();
        let boxed: f64 =
            parts.iter().map(|part| part.bounds.width() * part.bounds.height() * part.quantity as f64).sum();
        let is_one_sheet = engine.best_figures()?.is_some_and(|best| best.sheets == 1 && best.unplaced == 0);
        if area < self.rectangular * boxed || is_one_sheet || !engine.stocks()?.iter().all(|stock| stock.is_plain) {
            return Ok(());
        }
        if engine.objective()? != Objective::MinCost || engine.has_rules()? {
            return Ok(());
        }
        let job = Translation::read(engine, &SawRules::with_stages(STAGES))?;
        // The saw's bounds do not hold for free layouts, so none is proved.
        publishing(engine, &job, |keeper| Ok(saw(engine, &job, STAGES)?.search(keeper))).map(drop)
    }
}
