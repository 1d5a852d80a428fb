//! `overlap-search`: asks for more than the best layout achieves, lets parts overlap, and moves them until none does.

mod blocks;
mod bound;
mod cutting;
mod division;
mod fill;
mod fillers;
mod line;
mod population;
mod restock;
mod search;
mod settings;
mod shrink;
mod topics;

use marquetry_sdk::{Description, Engine, Objective, Options, Plugin, Result, Strategy, Trait};
use search::Search;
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
        Settings::read(engine).map(Self)
    }

    fn run(&mut self, engine: &Engine) -> Result<()> {
        let mut search = Search::new(engine, &self.0)?;
        search.ensure_start()?;
        search.shortest = bound::prove(&search)?;
        let is_complete = search.fill()?;
        if is_complete && engine.objective()? != Objective::MaxValue {
            search.shrink()?;
        }
        if self.0.log_moves {
            engine.log(&format!("worker {} made {} moves", engine.worker()? + 1, search.moves.get()))?;
        }
        Ok(())
    }
}
