//! The memetic forms: every new individual goes through the step's `inner` strategy.

use crate::search::{Individual, Order, Search};
use marquetry_sdk::Result;

marquetry_sdk::options! {
    pub struct Memetic {
        /// The iterations that the step's `inner` strategy, if it has one, spends on each new individual.
        local_iterations: usize = 35, 1..=1_000_000_000;
    }
}

impl Memetic {
    /// Evaluates new orders, each after its local search.
    pub fn raise(&self, search: &mut Search, orders: Vec<Order>) -> Result<Vec<Individual>> {
        let mut individuals = search.evaluate(orders, None)?;
        self.improve(search, &mut individuals)?;
        Ok(individuals)
    }

    /// An individual takes on the order and the cost of the layout that the local search made of it. So the search can
    /// be any strategy, also one whose layouts no order decodes to.
    pub fn improve(&self, search: &mut Search, individuals: &mut [Individual]) -> Result<()> {
        if !search.engine.has_inner()? {
            return Ok(());
        }
        for individual in individuals {
            if !search.going {
                break;
            }
            let layout = search.engine.run_inner(&search.layout_of(&individual.order)?, self.local_iterations)?;
            search.engine.offer(&layout)?;
            let cost = search.decoder.rate(&layout)?;
            if cost <= individual.cost {
                *individual = Individual { order: search.order_of(&layout)?, cost };
                search.note(individual);
            }
            search.spend(0)?;
        }
        Ok(())
    }
}
