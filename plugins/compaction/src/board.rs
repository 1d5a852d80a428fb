//! One stock as a plugin sees it through the engine's no-fit polygons.

use crate::Outline;
use marquetry_sdk::{Bounds, Engine, Layout, Nest, Placement, Point, Result, Stock, Turn};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A shape in one orientation.
pub struct Figure {
    /// The first of the parts that have this shape and the same rules.
    pub part: usize,
    pub turn: Turn,
    /// At the origin.
    pub bounds: Bounds,
    /// Where the stock and the declared constraints let it lie.
    pub room: Outline,
}

/// One copy of a part.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Item {
    pub part: usize,
    /// An index into the board's figures.
    pub figure: usize,
    pub at: Point,
    pub locked: bool,
}

pub struct Board {
    pub stock: Stock,
    pub figures: Vec<Figure>,
    /// The greatest distance that two of the figures must keep.
    pub gap: f64,
    pub(crate) engine: Engine,
    twins: Vec<usize>,
    /// One empty sheet of the stock.
    nest: Nest,
    no_fits: FxHashMap<(usize, usize), Rc<Outline>>,
}

impl Board {
    pub fn new(engine: &Engine, stock: usize, detail: f64) -> Result<Self> {
        let blank = engine.new_layout()?;
        blank.add_sheet(stock, 1)?;
        Ok(Self {
            stock: engine.stocks()?[stock],
            figures: Vec::new(),
            gap: 0.0,
            engine: engine.clone(),
            twins: engine.parts()?.iter().map(|part| part.twin).collect(),
            nest: blank.to_nest(detail)?,
            no_fits: FxHashMap::default(),
        })
    }

    /// A distance too small to matter, and well above rounding errors.
    pub(crate) fn slack(&self) -> f64 {
        self.stock.tolerance * 2e-3
    }

    /// The depth to which parts that touch may overlap, as the engine's own searches leave them.
    pub fn touch(&self) -> f64 {
        self.stock.tolerance * 0.3
    }

    /// The index of the part's figure in that orientation.
    pub fn figure(&mut self, part: usize, turn: Turn) -> Result<usize> {
        let part = self.twins[part];
        if let Some(known) = self.figures.iter().position(|figure| (figure.part, figure.turn) == (part, turn)) {
            return Ok(known);
        }
        let bounds = self.engine.part_shape(part)?.moved(turn.at(0.0, 0.0))?.bounds()?;
        let room = Outline::of(&self.nest.feasible_region(part, 0, turn)?, true)?;
        self.figures.push(Figure { part, turn, bounds, room });
        let spacing = self.engine.spacing()?;
        for other in &self.figures {
            self.gap = self.gap.max(spacing + self.engine.extra_distance(part, other.part)?);
        }
        Ok(self.figures.len() - 1)
    }

    /// `None` if the budget ends first: on a hide, each new figure takes a while.
    pub fn items(&mut self, placements: &[Placement]) -> Result<Option<Vec<Item>>> {
        let mut items = Vec::new();
        for &Placement { part, pose, locked, .. } in placements {
            if !self.engine.spend(0)? {
                return Ok(None);
            }
            items.push(Item {
                part,
                figure: self.figure(part, pose.turn())?,
                at: Point { x: pose.x, y: pose.y },
                locked,
            });
        }
        Ok(Some(items))
    }

    /// Gives the placements on a sheet of the layout the poses of the items that were made from them.
    pub fn write(&self, items: &[Item], layout: &Layout, sheet: usize) -> Result<()> {
        let mut free = items.iter().enumerate().filter(|(_, item)| !item.locked);
        free.try_for_each(|(index, item)| {
            layout.set_pose(sheet, index, self.figures[item.figure].turn.at(item.at.x, item.at.y))
        })
    }

    /// Where the figure `moving` may not lie while `fixed` is at the origin.
    pub fn no_fit(&mut self, fixed: usize, moving: usize) -> Result<Rc<Outline>> {
        if let Some(known) = self.no_fits.get(&(fixed, moving)) {
            return Ok(known.clone());
        }
        let (first, second) = (&self.figures[fixed], &self.figures[moving]);
        let shape = self.nest.pair_no_fit(first.part, first.turn, second.part, second.turn)?;
        let outline = Rc::new(Outline::of(&shape, false)?);
        self.no_fits.insert((fixed, moving), outline.clone());
        Ok(outline)
    }

    pub fn bounds(&self, item: &Item) -> Bounds {
        let (Bounds { left, bottom, right, top }, Point { x, y }) = (self.figures[item.figure].bounds, item.at);
        Bounds { left: left + x, bottom: bottom + y, right: right + x, top: top + y }
    }

    /// The x at which the last item ends.
    pub fn end<'a>(&self, items: impl IntoIterator<Item = &'a Item>) -> f64 {
        items.into_iter().map(|item| self.bounds(item).right).fold(self.stock.bounds.left, f64::max)
    }

    /// The least extent of an item along the stock's length.
    pub fn narrowest(&self, items: &[Item]) -> f64 {
        items.iter().map(|item| self.bounds(item).width()).fold(f64::INFINITY, f64::min)
    }
}
