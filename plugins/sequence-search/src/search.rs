//! What all the searches share: orders, their costs, and the budget.

use marquetry_sdk::{Decoder, Description, Engine, Layout, Options, Pick, Result, Trait, Turn};
use rand::SeedableRng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand_xoshiro::Xoshiro256PlusPlus;

pub type Random = Xoshiro256PlusPlus;

marquetry_sdk::choices! {
    enum PlacementRule {
        Anywhere = "anywhere",
        Rows = "rows",
        HullRows = "hull-rows",
        Cluster = "cluster",
    }
}

marquetry_sdk::choices! {
    enum Positions {
        Exact = "exact",
        Vertices = "vertices",
    }
}

marquetry_sdk::choices! {
    enum Evaluation {
        Length = "length",
        Utilisation = "utilisation",
        Rows = "rows",
        Objective = "objective",
    }
}

marquetry_sdk::choices! {
    enum Start {
        Random = "random",
        LargestFirst = "largest-first",
    }
}

marquetry_sdk::options! {
    struct Decoding {
        /// Where a part may go: `anywhere` it fits; or against the parts of the last row, as they are (`rows`) or as
        /// their convex hull (`hull-rows`), with random ties and a new row when the stock's width overflows; or
        /// on any side of one `cluster` of all the parts, as long as that stays within the stock's width.
        placement: PlacementRule = PlacementRule::Anywhere;
        /// The positions tried: the corners of the `exact` no-fit polygons, or only where two `vertices` meet.
        positions: Positions = Positions::Exact;
        /// The cost of a layout: its `length`, its waste (`utilisation`), the mean squared waste of its `rows`, or the
        /// job's `objective` with a slight pull of all parts to the left.
        evaluation: Evaluation = Evaluation::Length;
        /// The first order, where no earlier step has left a layout.
        start: Start = Start::Random;
        /// The megabytes in which each thread keeps the decoded beginnings of orders; 0 turns that off.
        cache: f64 = 16.0, 0.0..=1e5;
        /// The chance that an order is decoded afresh in spite of the cache, where ties are random.
        reevaluation: f64 = 0.1, 0.0..=1.0;
        /// The share of area by which outlines may grow when they are simplified.
        detail: f64 = 0.002, 0.0..=0.2;
    }
}

marquetry_sdk::options! {
    pub struct PartialEvaluation {
        /// Gives up on a neighbour as soon as it is sure to lose.
        cut_off: bool = true;
    }
}

/// A description with the traits and options that every order search has, after its own options `T`.
pub fn describe<T: Options>(name: &str, help: &str) -> Description {
    Description::new(name, help)
        .options::<T>()
        .options::<Decoding>()
        .traits(Trait::PLACEMENT)
        .traits([Trait::UsesCriteria])
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gene {
    /// Which of all the copies this is: an order holds each number from 0 once.
    pub copy: usize,
    /// Equal for copies that can trade places.
    pub shape: usize,
    pub pick: Pick,
}

pub type Order = Vec<Gene>;

#[derive(Clone, Debug)]
pub struct Individual {
    pub order: Order,
    /// Infinite if it was given up, or the budget ended before its turn.
    pub cost: f64,
}

/// The first of the cheapest, if any has a cost.
pub fn cheapest(individuals: impl IntoIterator<Item = Individual>) -> Option<Individual> {
    individuals.into_iter().filter(|one| one.cost.is_finite()).min_by(|a, b| a.cost.total_cmp(&b.cost))
}

/// What to add to costs from `lowest` up before dividing by them: a cost can be zero, and the objective's negative.
pub fn lift(lowest: f64) -> f64 {
    (-2.0 * lowest).max(0.0) + 1e-9
}

/// It lasts from one run of a strategy to the next, so that a local search keeps its cache.
pub struct Search {
    pub engine: Engine,
    pub decoder: Decoder,
    pub random: Random,
    /// The largest first.
    pub genes: Order,
    /// For each part, the orientations among which the search chooses; none where the criteria do.
    pub turns: Vec<Vec<Turn>>,
    pub detail: f64,
    start: Start,
    /// Whether any budget is left.
    pub going: bool,
    best: Option<Individual>,
}

impl Search {
    /// Runs `work` from a first individual, unless there is nothing to place. With `turning`, orders fix orientations.
    pub fn run(
        kept: &mut Option<Self>,
        engine: &Engine,
        turning: bool,
        work: impl FnOnce(&mut Self, Individual) -> Result<()>,
    ) -> Result<()> {
        let search = match kept {
            Some(search) => search,
            None => kept.insert(Self::new(engine, turning)?),
        };
        (search.going, search.best) = (true, None);
        let order = match (engine.best()?, search.start) {
            (Some(layout), _) => search.order_of(&layout)?,
            (None, Start::Random) => search.random_order(),
            (None, Start::LargestFirst) => search.genes.clone(),
        };
        let first = search.evaluate_one(order)?;
        if !search.genes.is_empty() {
            work(search, first)?;
        }
        // Among layouts that are equal for the job, a caller wants the one that this search rates best.
        if let Some(best) = &search.best {
            engine.offer(&search.layout_of(&best.order)?)?;
        }
        Ok(())
    }

    fn new(engine: &Engine, turning: bool) -> Result<Self> {
        let decoding = Decoding::read(engine)?;
        let decoder = engine.new_decoder(decoding.detail)?;
        decoder.tune("cache", decoding.cache)?;
        decoder.tune("reevaluation", decoding.reevaluation)?;
        for name in ["placement", "positions", "evaluation"] {
            decoder.select(name, &engine.option_text(name)?)?;
        }
        let parts = engine.parts()?;
        let gene = |(copy, pick): (usize, Pick)| Gene { copy, shape: parts[pick.part].twin, pick };
        let genes = decoder.picks()?.into_iter().enumerate().map(gene).collect();
        let turns = parts.iter().map(|part| if turning { choice_of_turns(engine, part.index) } else { Ok(Vec::new()) });
        Ok(Self {
            engine: engine.clone(),
            decoder,
            random: Random::seed_from_u64(engine.random_seed()?),
            genes,
            turns: turns.collect::<Result<_>>()?,
            detail: decoding.detail,
            start: decoding.start,
            going: true,
            best: None,
        })
    }

    pub fn random_order(&mut self) -> Order {
        let mut order = self.genes.clone();
        order.shuffle(&mut self.random);
        for Gene { pick, .. } in &mut order {
            if let Some(&turn) = self.turns[pick.part].choose(&mut self.random) {
                (pick.turn, pick.free) = (turn, false);
            }
        }
        order
    }

    /// `first` and random others.
    pub fn population(&mut self, first: Individual, size: usize) -> Result<Vec<Individual>> {
        let others = (1..size).map(|_| self.random_order()).collect();
        Ok([first].into_iter().chain(self.evaluate(others, None)?).collect())
    }

    /// The layout's parts in the order of its placements, and then those that it lacks.
    pub fn order_of(&self, layout: &Layout) -> Result<Order> {
        let mut waiting = vec![Vec::new(); self.turns.len()];
        self.genes.iter().rev().for_each(|gene| waiting[gene.pick.part].push(*gene));
        let mut order = Order::new();
        for (index, sheet) in layout.sheets()?.into_iter().enumerate() {
            let placements = layout.placements(index)?;
            for placement in (0..sheet.copies).flat_map(|_| &placements).filter(|placement| !placement.locked) {
                let Some(mut gene) = waiting[placement.part].pop() else { continue };
                if !self.turns[placement.part].is_empty() {
                    (gene.pick.turn, gene.pick.free) = (placement.pose.turn(), false);
                }
                order.push(gene);
            }
        }
        let mut lacking = waiting.concat();
        lacking.sort_by_key(|gene| gene.copy);
        order.extend(lacking);
        Ok(order)
    }

    pub fn layout_of(&self, order: &Order) -> Result<Layout> {
        self.decoder.decode(&picks(std::slice::from_ref(order)))
    }

    pub fn evaluate_one(&mut self, order: Order) -> Result<Individual> {
        Ok(self.evaluate(vec![order], None)?.swap_remove(0))
    }

    /// Decodes as many of the orders as the budget allows, and offers the best layout. With a `bar`, only the cheapest
    /// order is sure to get its cost, and only if that is no higher than the bar.
    pub fn evaluate(&mut self, orders: Vec<Order>, bar: Option<f64>) -> Result<Vec<Individual>> {
        let allowed = if self.going { self.engine.iterations_left()?.unwrap_or(usize::MAX).max(1) } else { 0 };
        let count = orders.len().min(allowed);
        let mut costs = match bar {
            Some(bar) => self.decoder.winning_costs(&picks(&orders[..count]), count, bar)?,
            None => self.decoder.costs(&picks(&orders[..count]), count)?,
        };
        costs.resize(orders.len(), f64::INFINITY);
        if let Some(layout) = self.decoder.take_best()? {
            self.engine.offer(&layout)?;
        }
        self.spend(count)?;
        let individuals: Vec<_> =
            orders.into_iter().zip(costs).map(|(order, cost)| Individual { order, cost }).collect();
        individuals.iter().for_each(|individual| self.note(individual));
        Ok(individuals)
    }

    pub fn note(&mut self, individual: &Individual) {
        if individual.cost < self.best_cost() {
            self.best = Some(individual.clone());
        }
    }

    /// The lowest cost of this run.
    pub fn best_cost(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| best.cost)
    }

    pub fn spend(&mut self, iterations: usize) -> Result<()> {
        self.going = self.going && self.engine.spend(iterations)?;
        Ok(())
    }
}

fn picks(orders: &[Order]) -> Vec<Pick> {
    orders.iter().flatten().map(|gene| gene.pick).collect()
}

/// The part's orientations on any stock, if it has several.
fn choice_of_turns(engine: &Engine, part: usize) -> Result<Vec<Turn>> {
    let mut turns = Vec::new();
    for stock in engine.stocks()? {
        for turn in engine.turns(part, stock.index)? {
            if !turns.contains(&turn) {
                turns.push(turn);
            }
        }
    }
    Ok(if turns.len() > 1 { turns } else { Vec::new() })
}
