//! The hybrid that starts as a genetic algorithm and ends as a tabu search.

use crate::breeding::Crossover;
use crate::moves::Moves;
use crate::search::{self, Individual, Order, PartialEvaluation, Random, Search};
use crate::tabu::{Memory, Tabu, TabuList};
use marquetry_sdk::{Description, Engine, Options, Result, Strategy};
use rand::RngExt;
use rand::seq::SliceRandom;

marquetry_sdk::options! {
    struct Settings {
        /// How many orders live at first (the paper's Pop).
        population: usize = 50, 1..=100_000;
        /// The chance that an order takes part in a crossover (Pc).
        crossover_rate: f64 = 0.7, 0.0..=1.0;
        /// The chance, at first, that an order makes a tabu step (Pm0).
        mutation_rate: f64 = 0.05, 0.0..=1.0;
        /// After so many generations without a better order the search adapts (R).
        patience: usize = 4, 1..=1_000_000;
        /// What it then multiplies the population by (Dec).
        decrease: f64 = 0.7, 0.0..=1.0;
        /// What it then multiplies the mutation rate by (Inc).
        increase: f64 = 1.4, 1.0..=100.0;
        /// How many swaps a tabu step chooses from (NH).
        neighbourhood: usize = 5, 1..=10_000;
        /// How many swaps each order's tabu list remembers (T_Size).
        list_size: usize = 30, 0..=100_000;
    }
}

pub struct GeneticTabu {
    settings: Settings,
    cut_off: bool,
    search: Option<Search>,
}

impl Strategy for GeneticTabu {
    fn describe() -> Description {
        let help = "A genetic algorithm whose mutation is a tabu step, and whose population shrinks to one as it stalls \
                    (Ekkachai and Nilagupta, 2003).";
        search::describe::<Settings>("genetic-tabu", help).options::<PartialEvaluation>()
    }

    fn new(engine: &Engine) -> Result<Self> {
        Ok(Self { settings: Settings::read(engine)?, cut_off: PartialEvaluation::read(engine)?.cut_off, search: None })
    }

    fn run(&mut self, engine: &Engine) -> Result<()> {
        let settings @ &Settings { neighbourhood, list_size, .. } = &self.settings;
        let tabu = Tabu { neighbourhood, list_size, memory: Memory::Swaps, ..Tabu::default() };
        let with_list = |individual: Individual| (individual, TabuList::new());
        Search::run(&mut self.search, engine, false, |search, first| {
            let (mut size, mut mutation_rate, mut stalled) = (settings.population, settings.mutation_rate, 0);
            let mut population: Vec<_> = search.population(first, size)?.into_iter().map(with_list).collect();
            while search.going {
                if stalled >= settings.patience {
                    size = ((size as f64 * settings.decrease) as usize).max(1);
                    (mutation_rate, stalled) = ((mutation_rate * settings.increase).min(1.0), 0);
                    keep_best(&mut population, size);
                }
                let record = search.best_cost();

                let mut mates: Vec<_> = population.iter().map(|(individual, _)| individual).collect();
                mates.retain(|_| search.random.random_bool(settings.crossover_rate));
                mates.shuffle(&mut search.random);
                let (unchanged, new) = cross(&mates, &mut search.random);
                let mut idle = new.is_empty();
                population.extend(unchanged.into_iter().chain(search.evaluate(new, None)?).map(with_list));
                keep_best(&mut population, size);

                for (individual, list) in &mut population {
                    if search.going && search.random.random_bool(mutation_rate) {
                        tabu.step(search, &Moves::SWAPS, self.cut_off, individual, list)?;
                        idle = false;
                    }
                }
                search.spend(usize::from(idle))?;
                stalled = if search.best_cost() < record - 1e-9 * record.abs() { 0 } else { stalled + 1 };
            }
            Ok(())
        })
    }
}

/// The children of each two mates: those that equal a parent, whose cost is known, and the new orders.
fn cross(mates: &[&Individual], random: &mut Random) -> (Vec<Individual>, Vec<Order>) {
    let mut unchanged = Vec::new();
    let mut new = Vec::new();
    for parents @ [first, second] in mates.as_chunks().0 {
        for child in Crossover::Order.children(&first.order, &second.order, random) {
            match parents.iter().find(|parent| parent.order == child) {
                Some(&parent) => unchanged.push(parent.clone()),
                None => new.push(child),
            }
        }
    }
    (unchanged, new)
}

fn keep_best(population: &mut Vec<(Individual, TabuList)>, size: usize) {
    population.sort_by(|a, b| a.0.cost.total_cmp(&b.0.cost));
    population.truncate(size);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::moves::tests::order;
    use rand::SeedableRng;

    #[test]
    fn the_children_of_equal_parents_are_not_decoded_again() {
        let parent = Individual { order: order(0..9), cost: 7.0 };
        let (unchanged, new) = cross(&[&parent, &parent], &mut Random::seed_from_u64(1));
        assert_eq!(unchanged.iter().map(|child| child.cost).collect::<Vec<_>>(), [7.0, 7.0]);
        assert!(new.is_empty());
    }
}
