//! The improving, mixed and optimisation phases.

use crate::neighbourhood::{Loosening, Neighbourhood};
use crate::state::State;
use marquetry_compaction::{Board, Item, Programme};
use marquetry_sdk::{Description, Engine, Error, Layout, Objective, Options, Point, Result, Strategy, Trait};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// About so many rows of the grid cross the stock, unless `grid` is set.
const GRID_ROWS: f64 = 40.0;
/// A finer grid would keep one move from ending within the time limit.
const MOST_GRID_ROWS: f64 = 1000.0;

marquetry_sdk::choices! {
    enum Positions {
        NoFit = "no-fit",
        Grid = "grid",
    }
}

marquetry_sdk::choices! {
    enum Start {
        Greedy = "greedy",
        Random = "random",
    }
}

marquetry_sdk::options! {
    pub struct TabuThresholding {
        /// Where a part may move to: the boundaries of the `no-fit` polygons, or the points of a `grid`.
        neighbourhood: Positions = Positions::NoFit;
        /// The distance between the grid's points; 0 is the round number nearest to a 40th of the stock's width.
        grid: f64 = 0.0, 0.0..=1e300;
        /// Separates and compacts local optima by linear programming.
        optimise: bool = true;
        /// The farthest that a part moves in one programme, as a share of the narrowest part's width.
        bound: f64 = 0.5, 0.001..=100.0;
        /// The most overlap, in bounds, that a local optimum may have to be optimised.
        overlap_limit: f64 = 3.0, 0.0..=1e6;
        /// How many mixed phases must come between two optimisations of layouts that overlap.
        interval: usize = 2, 0..=1_000_000;
        /// How often a programme that cannot remove the overlap is asked for half as much.
        relaxations: usize = 3, 0..=30;
        /// The fewest moves of a mixed phase.
        least_mixed: usize = 1, 1..=1_000_000;
        /// The most moves of a mixed phase.
        most_mixed: usize = 5, 1..=1_000_000;
        /// The chance that the mixed phase overlooks a position, so that the best does not always win.
        oversight: f64 = 0.2, 0.0..=0.99;
        /// The mixed phase weighs an overlap by the other part's area to this power, so it prefers small parts.
        size_bias: f64 = 1.0, 0.0..=10.0;
        /// Where no earlier step has left a layout, parts are scattered at random. `greedy` first offers a greedy layout
        /// and scatters within its length; `random`, as in the paper, owes nothing to one.
        start: Start = Start::Greedy;
        /// When a search ends and budget is left, another begins. In the paper the run ends.
        restart: bool = true;
        /// A search makes at least so many moves, and then ends once its patience is out.
        least_moves: usize = 5000;
        /// The moves without a shorter legal layout after which it may do so.
        patience: usize = 2000;
        /// The share of area by which outlines may grow when they are simplified.
        detail: f64 = 0.002, 0.0..=0.2;
    }
}

impl Strategy for TabuThresholding {
    fn describe() -> Description {
        let help = "Moves one part at a time to lower horizontal overlap plus length, and separates local optima by \
                    linear programming; an iteration is one move (Bennell and Dowsland, 2001).";
        let description = Description::new("tabu-thresholding", help).options::<Self>();
        description.traits(Trait::OVERLAP).traits([Trait::EveryWorker]).objectives([Objective::MinLength])
    }

    fn new(engine: &Engine) -> Result<Self> {
        let settings = Self::read(engine)?;
        if settings.least_mixed > settings.most_mixed {
            engine.blame_option("least_mixed")?;
            return Err(Error::new(format_args!(
                "`least_mixed` is above `most_mixed`, which is {}",
                settings.most_mixed
            )));
        }
        let finest = engine.stocks()?.iter().map(|stock| stock.bounds.height()).fold(0.0, f64::max) / MOST_GRID_ROWS;
        if settings.grid > 0.0 && settings.grid < finest {
            engine.blame_option("grid")?;
            return Err(Error::new(format_args!("`grid` must be 0, or at least {finest} on this stock")));
        }
        Ok(settings)
    }

    fn run(&mut self, engine: &Engine) -> Result<()> {
        let inherited = engine.best()?.filter(|best| best.figures().is_ok_and(|figures| figures.unplaced == 0));
        let is_inherited = inherited.is_some();
        let legal = inherited.map_or_else(|| greedy(engine, self.detail), Ok)?;
        if self.start == Start::Greedy {
            engine.offer(&legal)?;
        }
        if !self.search(engine, legal.copy()?, is_inherited)? {
            engine.offer(&legal)?;
        }
        Ok(())
    }
}

impl TabuThresholding {
    /// Searches with the parts of a legal layout, the first time from that very layout if it `is_inherited`.
    /// Returns whether another legal layout was met.
    fn search(&self, engine: &Engine, layout: Layout, is_inherited: bool) -> Result<bool> {
        let Some(mut search) = Search::new(engine, self, layout)? else { return Ok(false) };
        let first = search.state.items.clone();
        let end = match self.start {
            Start::Greedy => search.state.board.end(&first),
            Start::Random => search.end_of_boxes(),
        };
        let mut scatters = !is_inherited;
        let mut found = false;
        while search.going {
            if scatters {
                search.scatter(&first, end)?;
            }
            search.run()?;
            found |= search.record.0.is_finite();
            search.going &= self.restart;
            scatters = true;
        }
        Ok(found)
    }
}

/// A legal layout to fall back on, which also tells which parts fit at all.
fn greedy(engine: &Engine, detail: f64) -> Result<Layout> {
    let (nest, mut parts) = (engine.new_nest(detail)?, engine.parts()?);
    parts.sort_by(|a, b| b.area.total_cmp(&a.area));
    for part in parts {
        while nest.remaining(part.index)? > 0 && engine.spend(0)? && nest.place_best(part.index)?.is_some() {}
    }
    nest.to_layout()
}

/// The nearest of 1, 2 and 5 times a power of ten, since drawings tend to have round sizes.
fn round_number(near: f64) -> f64 {
    let power = 10_f64.powf(near.log10().floor());
    let off = |number: &f64| (number / near).ln().abs();
    [1.0, 2.0, 5.0, 10.0]
        .map(|digit| digit * power)
        .into_iter()
        .min_by(|a, b| off(a).total_cmp(&off(b)))
        .unwrap_or(near)
}

struct Search<'a> {
    engine: &'a Engine,
    settings: &'a TabuThresholding,
    /// Has a placement for each item.
    layout: Layout,
    state: State,
    neighbourhood: Neighbourhood,
    programme: Programme,
    /// By item, the figures that it may take.
    figures: Vec<Vec<usize>>,
    /// By item, what overlapping it costs in the mixed phase.
    weights: Vec<f64>,
    random: Xoshiro256PlusPlus,
    going: bool,
    /// Since the last fresh start.
    moves: usize,
    /// The shortest legal layout since then, and the moves made by that time.
    record: (f64, usize),
}

impl<'a> Search<'a> {
    /// `None` if nothing can move, or the budget has ended.
    fn new(engine: &'a Engine, settings: &'a TabuThresholding, layout: Layout) -> Result<Option<Self>> {
        let Some(sheet) = layout.sheets()?.first().copied() else { return Ok(None) };
        let mut board = Board::new(engine, sheet.stock, settings.detail)?;
        let Some(items) = board.items(&layout.placements(0)?)? else { return Ok(None) };
        let mut figures = Vec::new();
        for item in &items {
            let mut own = vec![item.figure];
            for turn in engine.turns(item.part, sheet.stock)? {
                own.extend(engine.spend(0)?.then(|| board.figure(item.part, turn)).transpose()?);
            }
            own.sort_unstable();
            own.dedup();
            own.retain(|&figure| !board.figures[figure].room.edges.is_empty());
            figures.push(own);
        }
        if items.iter().all(|item| item.locked) {
            return Ok(None);
        }
        let parts = engine.parts()?;
        let mean_area = items.iter().map(|item| parts[item.part].area).sum::<f64>() / items.len() as f64;
        let weights = items.iter().map(|item| (parts[item.part].area / mean_area).powf(settings.size_bias)).collect();
        let neighbourhood = match settings.neighbourhood {
            Positions::NoFit => Neighbourhood::NoFit,
            Positions::Grid if settings.grid > 0.0 => Neighbourhood::Grid(settings.grid),
            Positions::Grid => Neighbourhood::Grid(round_number(board.stock.bounds.height() / GRID_ROWS)),
        };
        let programme = Programme { bound: settings.bound * board.narrowest(&items), gravity: 0.0 };
        let (mut state, random) = (State::new(engine, board), Xoshiro256PlusPlus::seed_from_u64(engine.random_seed()?));
        state.reset(items)?;
        let (going, moves, record) = (engine.spend(0)?, 0, (f64::INFINITY, 0));
        Ok(Some(Self {
            engine,
            settings,
            layout,
            state,
            neighbourhood,
            programme,
            figures,
            weights,
            random,
            going,
            moves,
            record,
        }))
    }

    /// The length of roll that has the area of all the items' bounding boxes.
    fn end_of_boxes(&self) -> f64 {
        let board = &self.state.board;
        let boxes = self.state.items.iter().map(|item| board.bounds(item));
        boxes.map(|bounds| bounds.width() * bounds.height()).sum::<f64>() / board.stock.bounds.height()
    }

    /// Puts the items at random places before `end`.
    fn scatter(&mut self, items: &[Item], end: f64) -> Result<()> {
        let mut items = items.to_vec();
        for (item, figures) in items.iter_mut().zip(&self.figures).filter(|(item, _)| !item.locked) {
            let Some(&index) = figures.choose(&mut self.random) else { continue };
            let figure = &self.state.board.figures[index];
            let room = figure.room.bounds;
            let x = room.left + self.random.random::<f64>() * (end - figure.bounds.right - room.left).max(0.0);
            let mut at = Point { x, y: room.bottom + self.random.random::<f64>() * room.height() };
            if let Neighbourhood::Grid(step) = self.neighbourhood {
                at = Point { x: at.x - (at.x - room.left) % step, y: at.y - (at.y - room.bottom) % step };
            }
            let allowed = figure.room.allows(at, self.state.board.touch());
            (item.figure, item.at) = (index, if allowed { at } else { figure.room.way_out(at).unwrap_or(at) });
        }
        self.state.reset(items)
    }

    fn run(&mut self) -> Result<()> {
        (self.moves, self.record) = (0, (f64::INFINITY, 0));
        let (settings, mut mixed_phases) = (self.settings, 0);
        loop {
            self.improve()?;
            let overlap = self.state.total_overlap();
            let due = overlap < settings.overlap_limit * self.programme.bound && mixed_phases >= settings.interval;
            if settings.optimise && self.going && (overlap == 0.0 || due) {
                self.optimise()?;
                mixed_phases = 0;
            }
            self.mix()?;
            mixed_phases += 1;
            if !self.going || (self.moves >= settings.least_moves && self.moves - self.record.1 >= settings.patience) {
                return Ok(());
            }
        }
    }

    /// Takes the best move of the first subset that has a gain, until none has.
    fn improve(&mut self) -> Result<()> {
        let mut moved = true;
        while moved {
            moved = false;
            let mut contributors = self.state.contributors();
            contributors.shuffle(&mut self.random);
            for index in contributors {
                if moved && !self.state.contributors().contains(&index) {
                    continue;
                }
                let mut subsets = self.neighbourhood.subsets(&self.state, index, &self.figures[index]);
                subsets.shuffle(&mut self.random);
                for subset in subsets {
                    self.going = self.going && self.engine.spend(0)?;
                    if !self.going {
                        return Ok(());
                    }
                    if let Some(item) = self.neighbourhood.best_move(&mut self.state, index, subset, None)? {
                        self.make(Some((index, item)))?;
                        moved = true;
                        break;
                    }
                }
            }
        }
        Ok(())
    }

    /// Takes about the best move of a few random subsets, whatever it costs.
    fn mix(&mut self) -> Result<()> {
        for _ in 0..self.random.random_range(self.settings.least_mixed..=self.settings.most_mixed) {
            let Some(&index) = self.state.contributors().choose(&mut self.random).filter(|_| self.going) else { break };
            let subsets = self.neighbourhood.subsets(&self.state, index, &self.figures[index]);
            let mut found = None;
            if let Some(&subset) = subsets.choose(&mut self.random) {
                let loosening =
                    Loosening { random: &mut self.random, oversight: self.settings.oversight, weights: &self.weights };
                found = self.neighbourhood.best_move(&mut self.state, index, subset, Some(loosening))?;
            }
            self.make(found.map(|item| (index, item)))?;
        }
        Ok(())
    }

    /// Counts a move, also where none was found, so that the budget always runs out.
    fn make(&mut self, found: Option<(usize, Item)>) -> Result<()> {
        if let Some((index, item)) = found {
            self.state.put(index, item)?;
            self.offer()?;
        }
        self.moves += 1;
        self.going = self.engine.spend(1)?;
        Ok(())
    }

    fn offer(&mut self) -> Result<()> {
        let (end, is_legal) = (self.state.end(), !self.state.misses_obstacles && self.state.total_overlap() == 0.0);
        if is_legal && end < self.record.0 - self.state.board.stock.tolerance {
            self.record = (end, self.moves);
            self.state.board.write(&self.state.items, &self.layout, 0)?;
            self.engine.offer(&self.layout)?;
        }
        Ok(())
    }

    /// Separates, and then compacts. Where the overlap stays, the search goes on from the least that was reached.
    fn optimise(&mut self) -> Result<()> {
        let (mut items, mut relaxations, mut separation) = (self.state.items.clone(), 0, 1.0);
        let mut least = (self.state.total_overlap(), items.clone());
        while least.0 > 0.0 {
            let solved = self.programme.hop(&mut self.state.board, &mut items, separation, self.moves)?;
            if solved {
                self.state.reset(items.clone())?;
                let overlap = self.state.total_overlap();
                if overlap < least.0 {
                    least = (overlap, items.clone());
                }
            }
            if solved && separation < 1.0 {
                separation = 1.0;
            } else if least.0 > 0.0 {
                if relaxations == self.settings.relaxations {
                    return self.state.reset(least.1);
                }
                (relaxations, separation) = (relaxations + 1, separation / 2.0);
            }
        }
        for round in self.moves.. {
            let before = self.state.board.end(&items);
            let solved = self.programme.hop(&mut self.state.board, &mut items, 0.0, round)?;
            if !solved || self.state.board.end(&items) > before - self.state.board.stock.tolerance {
                break;
            }
        }
        self.state.reset(items)?;
        self.offer()
    }
}
