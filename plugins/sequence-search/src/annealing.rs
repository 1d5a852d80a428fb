//! Simulated annealing.

use crate::moves::Moves;
use crate::search::{self, Individual, Search};
use marquetry_sdk::{Description, Engine, Options, Result, Strategy, Trait};
use rand::RngExt;

/// The most of its budget that a run spends on finding a temperature.
const CALIBRATION_SHARE: f64 = 0.1;

marquetry_sdk::choices! {
    enum Cooling {
        Linear = "linear",
        Geometric = "geometric",
    }
}

marquetry_sdk::options! {
    struct Schedule {
        /// The starting temperature, in the evaluation's unit; 0 calibrates it.
        temperature: f64 = 0.0, 0.0..=1e300;
        /// How many moves of a random walk calibrate it, within a tenth of the budget.
        calibration: usize = 500, 1..=1_000_000;
        /// The chance that the calibrated temperature gives to a move that is as much worse as the walk's mean.
        acceptance: f64 = 0.6, 1e-300..=0.999;
        /// `linear` falls to zero in equal steps, `geometric` by `factor` at each.
        cooling: Cooling = Cooling::Linear;
        /// What geometric cooling multiplies the temperature by.
        factor: f64 = 0.9, 0.0..=1.0;
        /// How many temperatures there are.
        levels: usize = 25, 1..=1_000_000;
        /// The iterations at each temperature, after the last of which the run ends; 0 shares out the budget.
        hold: usize = 0;
    }
}

impl Schedule {
    /// The share of the starting temperature that is left at a level.
    fn warmth(&self, level: usize) -> f64 {
        match self.cooling {
            Cooling::Linear => 1.0 - level as f64 / (self.levels - 1).max(1) as f64,
            Cooling::Geometric => self.factor.powi(level as i32),
        }
    }

    /// `None` if the walk met no worse order.
    fn calibrate(&self, search: &mut Search, moves: &Moves, mut walker: Individual) -> Result<Option<f64>> {
        let mut rises = Vec::new();
        for _ in 0..self.calibration {
            let order = moves.neighbour(search, &walker.order).0;
            let next = search.evaluate_one(order)?;
            if !search.going {
                break;
            }
            rises.extend(Some(next.cost - walker.cost).filter(|&rise| rise > 1e-9 * walker.cost.abs()));
            walker = next;
            if search.engine.progress()? > CALIBRATION_SHARE && !rises.is_empty() {
                break;
            }
        }
        Ok((!rises.is_empty()).then(|| rises.iter().sum::<f64>() / rises.len() as f64 / -self.acceptance.ln()))
    }
}

pub struct SimulatedAnnealing {
    schedule: Schedule,
    moves: Moves,
    search: Option<Search>,
}

impl Strategy for SimulatedAnnealing {
    fn describe() -> Description {
        let help = "Anneals the part order, in one chain for each thread (Kendall, 2000).";
        search::describe::<Schedule>("simulated-annealing", help).options::<Moves>().traits([Trait::EveryWorker])
    }

    fn new(engine: &Engine) -> Result<Self> {
        Ok(Self { schedule: Schedule::read(engine)?, moves: Moves::read(engine)?, search: None })
    }

    fn run(&mut self, engine: &Engine) -> Result<()> {
        let (schedule, moves) = (&mut self.schedule, &self.moves);
        Search::run(&mut self.search, engine, moves.turning(), |search, mut current| {
            if schedule.temperature == 0.0 {
                schedule.temperature = schedule.calibrate(search, moves, current.clone())?.unwrap_or(0.0);
            }
            let (begun, mut iteration) = (engine.progress()?, 0_usize);
            while search.going {
                let cooled = (engine.progress()? - begun) / (1.0 - begun);
                let shared_out = ((cooled * schedule.levels as f64) as usize).min(schedule.levels - 1);
                let level = iteration.checked_div(schedule.hold).unwrap_or(shared_out);
                if level >= schedule.levels {
                    break;
                }
                let order = moves.neighbour(search, &current.order).0;
                let next = search.evaluate_one(order)?;
                let allowance =
                    -schedule.temperature * schedule.warmth(level) * (1.0 - search.random.random::<f64>()).ln();
                if next.cost <= current.cost + allowance {
                    current = next;
                }
                iteration += 1;
            }
            Ok(())
        })
    }
}
