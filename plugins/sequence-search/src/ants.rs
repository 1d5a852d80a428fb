//! The ant system: parts are the towns, and an order is a tour.

use crate::breeding::roulette;
use crate::memetic::Memetic;
use crate::search::{self, Gene, Individual, Order, Search};
use marquetry_sdk::{Description, Engine, Options, Result, Strategy, Trait};
use std::collections::HashMap;

/// Tours are decoded so many at a time, or a large job would spend its budget on walking the first round.
const BATCH: usize = 16;

marquetry_sdk::options! {
    struct Settings {
        /// How many ants walk in each round; 0 is one for each part.
        ants: usize = 0, 0..=100_000;
        /// The power of the trail in an ant's choice (alpha).
        trail: f64 = 1.0, 0.0..=100.0;
        /// The power of how well two parts fit together (beta).
        visibility: f64 = 20.0, 0.0..=100.0;
        /// The share of every trail that is lost in each round.
        evaporation: f64 = 0.5, 0.0..=1.0;
        /// Over the cost of its order, what an ant adds to each trail that it walks (Q).
        deposit: f64 = 100.0, 1e-9..=1e9;
        /// The trail at the start.
        first_trail: f64 = 1.0, 1e-9..=1e9;
        /// An ant lays its trail along the order that the `inner` strategy made of its tour. In the thesis it does not.
        feedback: bool = false;
    }
}

/// Two shapes, one after the other. Copies of a shape share their trails.
type Edge = (usize, usize);

struct Colony {
    settings: Settings,
    /// The trail of an edge that no ant has walked.
    untrodden: f64,
    trails: HashMap<Edge, f64>,
    /// Visibility to its power.
    attractions: HashMap<Edge, f64>,
}

impl Colony {
    /// `None` if the budget ends on the way.
    fn tour(&mut self, search: &mut Search, start: usize) -> Result<Option<Order>> {
        let mut waiting = search.genes.clone();
        let mut order = vec![waiting.swap_remove(start)];
        while !waiting.is_empty() {
            let last = order[order.len() - 1];
            let mut weights = Vec::with_capacity(waiting.len());
            for &next in &waiting {
                let edge = (last.shape, next.shape);
                if !self.attractions.contains_key(&edge) {
                    self.attractions.insert(edge, visibility(search, last, next)?.powf(self.settings.visibility));
                    search.spend(0)?;
                }
                if !search.going {
                    return Ok(None);
                }
                let trail = self.trails.get(&edge).unwrap_or(&self.untrodden);
                weights.push(trail.powf(self.settings.trail) * self.attractions[&edge]);
            }
            order.push(waiting.swap_remove(roulette(&weights, &mut search.random)));
            search.spend(0)?;
        }
        Ok(Some(order))
    }

    fn lay_trails(&mut self, ants: &[Individual], lift: f64) {
        let kept = 1.0 - self.settings.evaporation;
        self.trails.values_mut().chain([&mut self.untrodden]).for_each(|trail| *trail *= kept);
        for ant in ants {
            for pair in ant.order.windows(2) {
                let trail = self.trails.entry((pair[0].shape, pair[1].shape)).or_insert(self.untrodden);
                *trail += self.settings.deposit / (ant.cost + lift);
            }
        }
    }
}

/// The area of two parts over that of their convex hull, when they are the first to be placed.
fn visibility(search: &Search, first: Gene, second: Gene) -> Result<f64> {
    /// For parts that do not go on one sheet.
    const APART: f64 = 0.5;
    let nest = search.engine.new_nest(search.detail)?;
    let (Some(first), Some(second)) = (nest.place_best(first.pick.part)?, nest.place_best(second.pick.part)?) else {
        return Ok(APART);
    };
    let [one, other] = [first, second].map(|placed| search.engine.part_shape(placed.part)?.moved(placed.pose));
    let both = one?.union(&other?)?;
    Ok(if first.sheet == second.sheet { both.area()? / both.hull()?.area()? } else { APART })
}

pub struct AntSystem {
    colony: Colony,
    memetic: Memetic,
    search: Option<Search>,
}

impl Strategy for AntSystem {
    fn describe() -> Description {
        let help = "Ants build part orders along trails; an `inner` strategy makes it memetic (Kendall, 2000).";
        search::describe::<Settings>("ant-system", help).options::<Memetic>().traits([Trait::UsesInner])
    }

    fn new(engine: &Engine) -> Result<Self> {
        let settings = Settings::read(engine)?;
        let colony = Colony { settings, untrodden: 0.0, trails: HashMap::new(), attractions: HashMap::new() };
        Ok(Self { colony, memetic: Memetic::read(engine)?, search: None })
    }

    fn run(&mut self, engine: &Engine) -> Result<()> {
        let colony = &mut self.colony;
        (colony.untrodden, colony.trails) = (colony.settings.first_trail, HashMap::new());
        Search::run(&mut self.search, engine, false, |search, _| {
            let towns = search.genes.len();
            let count = if colony.settings.ants == 0 { towns } else { colony.settings.ants };
            let mut starts = (0..towns).cycle();
            while search.going {
                let mut ants = Vec::new();
                let mut left = count;
                while left > 0 && search.going {
                    let batch = starts.by_ref().take(left.min(BATCH));
                    let tours = batch.filter_map(|start| colony.tour(search, start).transpose());
                    let tours = tours.collect::<Result<_>>()?;
                    let walked = search.evaluate(tours, None)?;
                    let mut improved = walked.clone();
                    self.memetic.improve(search, &mut improved)?;
                    ants.extend(if colony.settings.feedback { improved } else { walked });
                    left = left.saturating_sub(BATCH);
                }
                colony.lay_trails(&ants, search::lift(search.best_cost()));
            }
            Ok(())
        })
    }
}
