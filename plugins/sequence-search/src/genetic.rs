//! The genetic algorithm.

use crate::breeding::{Crossover, roulette, section};
use crate::memetic::Memetic;
use crate::moves::{Move, reorder, turn_one};
use crate::search::{self, Individual, Order, Search};
use marquetry_sdk::{Description, Engine, Options, Result, Strategy, Trait};
use rand::RngExt;

marquetry_sdk::choices! {
    enum Fitness {
        Linear = "linear",
        Evaluation = "evaluation",
    }
}

marquetry_sdk::choices! {
    enum Mutation {
        Light = "light",
        Heavy = "heavy",
        Inversion = "inversion",
    }
}

marquetry_sdk::choices! {
    enum Replacement {
        Children = "children",
        Pool = "pool",
    }
}

marquetry_sdk::options! {
    struct Settings {
        /// How many orders live at a time.
        population: usize = 30, 2..=100_000;
        /// Partially matched crossover (`pmx`) or `order` crossover.
        crossover: Crossover = Crossover::PartiallyMatched;
        /// The chance that two parents cross.
        crossover_rate: f64 = 0.8, 0.0..=1.0;
        /// One swap (`light`), as many as there are parts (`heavy`), or the `inversion` of a section.
        mutation: Mutation = Mutation::Light;
        /// The chance that a child mutates.
        mutation_rate: f64 = 0.1, 0.0..=1.0;
        /// By how much that chance rises over the run. The thesis tries a rise of 0.5 from a rate of 0.
        dynamic_mutation: f64 = 0.0, 0.0..=1.0;
        /// The share of mutations that turn a part instead. At 0 the criteria choose every orientation.
        rotation: f64 = 0.5, 0.0..=1.0;
        /// An order's share of the roulette wheel: `linear` in its rank, or the inverse of its `evaluation`.
        fitness: Fitness = Fitness::Linear;
        /// The share of the population, the best, that is sure to live on.
        elitism: f64 = 0.05, 0.0..=0.9;
        /// The next generation is the `children` of parents from the wheel (Kendall), or the wheel's draw from the
        /// `pool` of the old generation and its children (Ekkachai and Nilagupta).
        replacement: Replacement = Replacement::Children;
    }
}

impl Settings {
    /// Sorts the population, best first, and returns its shares of the wheel.
    fn wheel(&self, population: &mut [Individual]) -> Vec<f64> {
        population.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        let lift = search::lift(population[0].cost);
        let share = |(rank, individual): (usize, &Individual)| match self.fitness {
            Fitness::Linear => (population.len() - rank) as f64,
            Fitness::Evaluation => 1.0 / (individual.cost + lift),
        };
        population.iter().enumerate().map(share).collect()
    }

    fn mutate(&self, search: &mut Search, order: &mut Order) {
        if search.random.random_bool(self.rotation) && turn_one(search, order).is_some() {
            return;
        }
        let swaps = match self.mutation {
            Mutation::Light => 1,
            Mutation::Heavy => order.len(),
            Mutation::Inversion => {
                let section = section(order.len(), &mut search.random);
                return order[section].reverse();
            }
        };
        for _ in 0..swaps {
            reorder(Move::Random, order, &mut search.random);
        }
    }

    /// The parents that came through unchanged, and the new orders: `count` in all.
    fn breed(
        &self,
        search: &mut Search,
        population: &[Individual],
        wheel: &[f64],
        count: usize,
    ) -> Result<(Vec<Individual>, Vec<Order>)> {
        let mutation_rate = (self.mutation_rate + self.dynamic_mutation * search.engine.progress()?).min(1.0);
        let (mut unchanged, mut new) = (Vec::new(), Vec::new());
        while unchanged.len() + new.len() < count {
            let parents = [(); 2].map(|()| &population[roulette(wheel, &mut search.random)]);
            let children = if search.random.random_bool(self.crossover_rate) {
                self.crossover.children(&parents[0].order, &parents[1].order, &mut search.random)
            } else {
                parents.map(|parent| parent.order.clone())
            };
            for mut child in children.into_iter().take(count - unchanged.len() - new.len()) {
                if search.random.random_bool(mutation_rate) {
                    self.mutate(search, &mut child);
                }
                match parents.into_iter().find(|parent| parent.order == child) {
                    Some(parent) => unchanged.push(parent.clone()),
                    None => new.push(child),
                }
            }
        }
        Ok((unchanged, new))
    }
}

pub struct Genetic {
    settings: Settings,
    memetic: Memetic,
    search: Option<Search>,
}

impl Strategy for Genetic {
    fn describe() -> Description {
        let help = "A genetic algorithm over part orders, which an `inner` strategy makes memetic (Kendall, 2000).";
        search::describe::<Settings>("genetic", help).options::<Memetic>().traits([Trait::UsesInner])
    }

    fn new(engine: &Engine) -> Result<Self> {
        Ok(Self { settings: Settings::read(engine)?, memetic: Memetic::read(engine)?, search: None })
    }

    fn run(&mut self, engine: &Engine) -> Result<()> {
        let (settings, size) = (&self.settings, self.settings.population);
        let elite = ((settings.elitism * size as f64).ceil() as usize).min(size - 1);
        Search::run(&mut self.search, engine, settings.rotation > 0.0, |search, first| {
            let mut population = search.population(first, size)?;
            self.memetic.improve(search, &mut population)?;
            while search.going {
                let wheel = settings.wheel(&mut population);
                let (unchanged, new) = match settings.replacement {
                    Replacement::Children => settings.breed(search, &population, &wheel, size - elite)?,
                    Replacement::Pool => settings.breed(search, &population, &vec![1.0; size], size)?,
                };
                search.spend(usize::from(new.is_empty()))?;
                let children = self.memetic.raise(search, new)?;
                if settings.replacement == Replacement::Children {
                    population.truncate(elite);
                    population.extend(unchanged.into_iter().chain(children));
                } else {
                    population.extend(children);
                    let wheel = settings.wheel(&mut population);
                    let drawn = (0..elite).chain((elite..size).map(|_| roulette(&wheel, &mut search.random)));
                    population = drawn.map(|index| population[index].clone()).collect();
                }
            }
            Ok(())
        })
    }
}
