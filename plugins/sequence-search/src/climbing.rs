//! Hill climbing.

use crate::moves::Moves;
use crate::search::{self, PartialEvaluation, Search, cheapest};
use marquetry_sdk::{Description, Engine, Options, Result, Strategy};

marquetry_sdk::options! {
    struct Settings {
        /// How many neighbours each step chooses from.
        neighbourhood: usize = 1, 1..=10_000;
    }
}

pub struct HillClimbing {
    settings: Settings,
    moves: Moves,
    cut_off: bool,
    search: Option<Search>,
}

impl Strategy for HillClimbing {
    fn describe() -> Description {
        let help = "Moves to the best of a few neighbouring part orders, unless it is worse (Kendall, 2000).";
        search::describe::<Settings>("hill-climbing", help).options::<Moves>().options::<PartialEvaluation>()
    }

    fn new(engine: &Engine) -> Result<Self> {
        let cut_off = PartialEvaluation::read(engine)?.cut_off;
        Ok(Self { settings: Settings::read(engine)?, moves: Moves::read(engine)?, cut_off, search: None })
    }

    fn run(&mut self, engine: &Engine) -> Result<()> {
        Search::run(&mut self.search, engine, self.moves.turning(), |search, mut current| {
            while search.going {
                let neighbours =
                    (0..self.settings.neighbourhood).map(|_| self.moves.neighbour(search, &current.order).0);
                let neighbours = neighbours.collect();
                let best = cheapest(search.evaluate(neighbours, self.cut_off.then_some(current.cost))?);
                if let Some(best) = best.filter(|best| best.cost <= current.cost) {
                    current = best;
                }
            }
            Ok(())
        })
    }
}
