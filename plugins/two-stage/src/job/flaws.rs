//! Rectangles that cover what parts must avoid on one stock: its holes, what lies outside it, and keep-out regions.

use super::Grid;
use crate::panel::Rect;
use marquetry_sdk::{Bounds, Engine, Point, Result, Shape, Stock, Turn};

/// A rectangle that covers more good material than this share of the stock's shorter side, squared, is halved.
const SPARE: f64 = 0.002;
/// But only so many times.
const HALVINGS: usize = 7;

pub struct Flaws<'a> {
    engine: &'a Engine,
    stock: &'a Stock,
    grid: Grid,
    origin: Point,
    /// What every part avoids.
    common: Vec<Rect>,
    /// Each with the points of its keep-out region.
    lists: Vec<(Vec<Point>, Vec<Rect>)>,
}

impl<'a> Flaws<'a> {
    pub(super) fn new(engine: &'a Engine, stock: &'a Stock, grid: Grid, origin: Point) -> Result<Self> {
        let mut flaws = Self { engine, stock, grid, origin, common: Vec::new(), lists: Vec::new() };
        if !stock.is_plain {
            let shape = engine.stock_shape(stock.index)?;
            let around = Bounds { right: shape.bounds()?.right, ..stock.bounds };
            flaws.common = flaws.cover(&engine.rectangle(around)?.difference(&shape)?, grid.margin, HALVINGS)?;
        }
        Ok(flaws)
    }

    /// The index of the list that a part avoids when it is so turned.
    pub fn list_for(&mut self, part: usize, turn: Turn) -> Result<usize> {
        let barred = self.engine.barred_region(part, self.stock.index, turn)?;
        let mut region = self.engine.keep_out_region(part, self.stock.index)?;
        if barred.ring_count()? > 0 {
            region = region.union(&barred)?;
        }
        let points = rings(&region)?.concat();
        if let Some(known) = self.lists.iter().position(|(known, _)| *known == points) {
            return Ok(known);
        }
        self.lists.push((points, [self.common.clone(), self.cover(&region, 0.0, HALVINGS)?].concat()));
        Ok(self.lists.len() - 1)
    }

    pub fn into_lists(self) -> Vec<Vec<Rect>> {
        self.lists.into_iter().map(|(_, list)| list).collect()
    }

    /// Rectangles on the grid that keep a part `distance` away from a shape.
    fn cover(&self, shape: &Shape, distance: f64, halvings: usize) -> Result<Vec<Rect>> {
        let (mut rects, mut rings) = (Vec::new(), rings(shape)?.into_iter().peekable());
        let spare = SPARE * self.stock.bounds.width().min(self.stock.bounds.height()).powi(2);
        while let Some(outline) = rings.next() {
            let bounds = super::turned_bounds(&outline, Default::default());
            let mut area = signed_area(&outline);
            while let Some(hole) = rings.next_if(|ring| signed_area(ring) < 0.0) {
                area += signed_area(&hole);
            }
            if halvings == 0 || bounds.width() * bounds.height() - area <= spare {
                // A part's rectangle ends one kerf past the part, and that kerf may run over a flaw.
                let (near, far) = (distance - self.grid.kerf, distance);
                let min = self.grid.corner(self.origin, bounds.left - near, bounds.bottom - near);
                let max = self.grid.corner(self.origin, bounds.right + far, bounds.top + far);
                // Booleans round a little, which must not cost a part that fits exactly.
                let give = self.grid.steps(self.stock.tolerance / 10.0);
                rects.push(Rect { min: min.map(|steps| steps + give), max });
                continue;
            }
            let centre = bounds.centre();
            let halves = match bounds.width() > bounds.height() {
                true => [Bounds { right: centre.x, ..bounds }, Bounds { left: centre.x, ..bounds }],
                false => [Bounds { top: centre.y, ..bounds }, Bounds { bottom: centre.y, ..bounds }],
            };
            for half in halves {
                rects.extend(self.cover(
                    &shape.intersection(&self.engine.rectangle(half)?)?,
                    distance,
                    halvings - 1,
                )?);
            }
        }
        rects.sort_by_key(|rect| (rect.min, rect.max));
        rects.dedup();
        Ok(rects)
    }
}

fn rings(shape: &Shape) -> Result<Vec<Vec<Point>>> {
    (0..shape.ring_count()?).map(|index| shape.ring(index)).collect()
}

fn signed_area(ring: &[Point]) -> f64 {
    let (first, fan) = (ring[0], ring.windows(2));
    fan.map(|pair| (pair[0].x - first.x) * (pair[1].y - first.y) - (pair[1].x - first.x) * (pair[0].y - first.y))
        .sum::<f64>()
        / 2.0
}
