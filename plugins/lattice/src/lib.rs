//! The `lattice` strategy: a quick start for many copies of few shapes.
//!
//! It finds dense lattices of each such shape, alone and in interlocked pairs, lays the one that suits each sheet, fills
//! the gaps through the placement service, and repeats full sheets. On other jobs it returns at once.
//!
//! It runs once, on one thread. Parts that differ only in `id` count as one shape, and a lattice holds one shape only.
//!
//! A cell is a part in one orientation, or a pair: a part and its half turn or mirror image, touching at one of up to
//! 64 places along their no-fit polygon. For rows in each of 8 directions, the step finds the shortest distance between
//! cells along the row, and then the closest next row. The densest lattices are refined by sliding the pair and turning
//! the rows. A plain grid of bounding boxes competes with them.
//!
//! Each sheet takes the shapes from the largest down. A repeated shape gets the lattice and the phase that put most
//! copies into the room that is left, and among equals the shortest. Holes, zones, grain, margin and spacing all hold.
//! Further copies, and the other shapes, go wherever the placement service finds room, leftmost first. So do a
//! lattice's last copies, if that is shorter. Under `max-value` the shapes are ordered by value per area, and if parts
//! are left over, each repeated shape is tried in first place.
//!
//! Of the three stocks with the lowest cost per area, the step takes the one that costs least for the area placed. It
//! repeats that sheet for as long as parts and stock last.

mod draft;
mod edges;
mod kinds;
mod laying;
mod packing;
mod patterns;
mod sheets;

use kinds::Kind;
use marquetry_sdk::{Description, Engine, Objective, Options, Plugin, Result, Strategy, Trait};
use sheets::Planner;

marquetry_sdk::library![Plugin::strategy::<Settings>()];

marquetry_sdk::options! {
    struct Settings {
        /// A shape is laid in a lattice from this many copies on.
        copies: usize = 20, 2..=1000000;
        /// With more such shapes than this, the step does nothing.
        shapes: usize = 8, 1..=100;
        /// Nor does it unless they make up this share of the parts' area.
        share: f64 = 0.5, 0.0..=1.0;
        /// The share of their area by which outlines may be simplified.
        detail: f64 = 0.005, 0.0..=0.1;
    }
}

impl Settings {
    fn repeats(&self, kind: &Kind) -> bool {
        kind.quantity() >= self.copies
    }

    fn suit(&self, kinds: &[Kind]) -> bool {
        let area = |kind: &Kind| kind.part.area * kind.quantity() as f64;
        let repeated = kinds.iter().filter(|kind| self.repeats(kind));
        (1..=self.shapes).contains(&repeated.clone().count())
            && repeated.map(area).sum::<f64>() >= self.share * kinds.iter().map(area).sum::<f64>()
    }
}

impl Strategy for Settings {
    fn describe() -> Description {
        let help = "Lays many copies of few shapes in dense lattices, singly or in pairs. Does nothing on other jobs.";
        Description::new("lattice", help).options::<Self>().traits(Trait::PLACEMENT)
    }

    fn new(engine: &Engine) -> Result<Self> {
        Self::read(engine)
    }

    fn run(&mut self, engine: &Engine) -> Result<()> {
        let by_value = engine.objective()? == Objective::MaxValue;
        let kinds = kinds::sorted(engine.parts()?, by_value);
        // It starts from empty stock, so it has nothing to offer around locked parts.
        if !self.suit(&kinds) || engine.new_nest(self.detail)?.to_layout()?.figures()?.placed > 0 {
            return Ok(());
        }
        let mut planner = Planner::new(engine, self, &kinds)?;
        let mut order: Vec<usize> = (0..kinds.len()).collect();
        let layout = planner.plan(&order)?;
        engine.offer(&layout)?;
        if by_value && layout.figures()?.unplaced > 0 {
            // The first shape takes most of the stock, so each gets a turn at being first.
            for lead in (1..kinds.len()).filter(|&kind| self.repeats(&kinds[kind])) {
                if engine.spend(1)? {
                    order.sort_by_key(|&kind| (kind != lead, kind));
                    engine.offer(&planner.plan(&order)?)?;
                }
            }
        }
        engine.spend(1).map(drop)
    }
}
