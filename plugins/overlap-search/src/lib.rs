//! `overlap-search`: asks for more than the best layout achieves, lets parts overlap, and moves them until none does.
//!
//! `start` makes a first layout, `fill` gets more parts onto the stock at hand, and `shrink` gets the same parts onto less
//! material. The last two hand each attempt to the `separator`.

mod bound;
mod facts;
mod fill;
mod separator;
mod settings;
mod shrink;
mod start;

use facts::Facts;
use marquetry_sdk::{Description, Engine, Objective, Options, Plugin, Result, Strategy, Trait};
use separator::Separator;
use settings::Settings;

marquetry_sdk::library![Plugin::strategy::<OverlapSearch>()];

struct OverlapSearch(Settings);

impl Strategy for OverlapSearch {
    fn describe() -> Description {
        let help = "Takes material away or adds a part, then moves overlapping parts apart by guided local search. \
                    An iteration is one sweep over the overlapping parts.";
        Description::new("overlap-search", help)
            .options::<Settings>()
            .traits(Trait::PLACEMENT)
            .traits([Trait::EveryWorker])
    }

    fn new(engine: &Engine) -> Result<Self> {
        let settings = Settings::read(engine)?;
        settings.warn_of_moved_options(engine)?;
        Ok(Self(settings))
    }

    fn run(&mut self, engine: &Engine) -> Result<()> {
        let settings = &self.0;
        let facts = Facts::read(engine)?;
        let shortest = bound::prove(engine, &facts)?;
        start::make(engine, settings, &facts)?;
        let separator = Separator::new(engine, settings, &facts)?;
        let is_complete = fill::run(&separator)?;
        if is_complete && engine.objective()? != Objective::MaxValue {
            shrink::run(&separator, shortest)?;
        }
        if settings.log_moves {
            engine.log(&format!("worker {} made {} moves", engine.worker()? + 1, separator.moves()))?;
        }
        Ok(())
    }
}

/// Counts iterations, and says whether budget is left and less than the share `until` of it is used.
fn goes_on(engine: &Engine, iterations: usize, until: f64) -> Result<bool> {
    Ok(engine.spend(iterations)? && (until >= 1.0 || engine.progress()? < until))
}
