//! The job as profiles. Parts are grown by half the spacing, and stock is shrunk by the rest of the margin.

use crate::profile::Profile;
use marquetry_sdk::{Engine, Part, Point, Pose, Result, Shape, Stock, Turn};

/// Outlines with no more corners than this stay exact.
const FEW_CORNERS: usize = 16;
/// Stock with more corners than this is no plain sheet.
const MOST_STOCK_CORNERS: usize = 2000;
/// A share of the tolerance: by this much an outline may be off.
const SLACK: f64 = 0.1;
/// The scale at which roughness is measured, as a share of the mean part size.
const GRAIN: f64 = 0.25;

/// A part in one orientation, with the lower left of its bounds at the origin.
pub struct Piece {
    pub part: usize,
    turn: Turn,
    /// Where the lower left of its bounds lies under the turn alone.
    corner: Point,
    pub width: f64,
    pub height: f64,
    pub left: Profile,
    pub right: Profile,
    pub mirrored_right: Profile,
    /// The integral of its right side.
    pub right_area: f64,
    /// The mean x of its right side at the bottom and at the top, over one grain.
    pub right_ends: [f64; 2],
    /// How far that mean goes to and fro in between.
    pub roughness: f64,
    /// The lowest and the highest y at which it is leftmost; and the same for being within a grain of that.
    pub feet: [[f64; 2]; 2],
}

/// A stock that has one stretch of material at each height.
pub struct Bin {
    pub stock: Stock,
    pub left: Profile,
    pub mirrored_right: Profile,
    /// The least and the greatest x of its right side.
    pub right_range: [f64; 2],
    /// The pieces that may lie on it.
    pub pieces: Vec<usize>,
}

pub struct Catalogue {
    pub parts: Vec<Part>,
    /// By part: the least area between the two sides of one of its pieces. Zero if it has none.
    pub bulks: Vec<f64>,
    pub pieces: Vec<Piece>,
    /// The cheapest per area first.
    pub bins: Vec<Bin>,
    /// The square root of a copy's hull area, in the mean.
    pub mean_size: f64,
    pub grain: f64,
    pub slack: f64,
}

impl Catalogue {
    /// `None` if some stock has holes, hollow sides or a region that a part must keep out of, or the budget ends.
    pub fn read(engine: &Engine, detail: f64) -> Result<Option<Self>> {
        let parts = engine.parts()?;
        let mut stocks = engine.stocks()?;
        stocks.retain(|stock| stock.quantity > 0);
        stocks.sort_by(|a, b| (a.cost / a.area).total_cmp(&(b.cost / b.area)).then(b.area.total_cmp(&a.area)));
        let slack = SLACK * stocks.iter().map(|stock| stock.tolerance).fold(f64::INFINITY, f64::min);
        let copies: usize = parts.iter().map(|part| part.quantity).sum();
        let mean_size =
            parts.iter().map(|part| part.hull_area.sqrt() * part.quantity as f64).sum::<f64>() / copies as f64;
        let mut bins = Vec::new();
        for stock in stocks {
            for part in 0..parts.len() {
                if has_forbidden_region(engine, part, stock.index)? {
                    return Ok(None);
                }
            }
            let Some(bin) = Bin::new(engine, stock, slack)? else { return Ok(None) };
            bins.push(bin);
        }
        let bulks = vec![0.0; parts.len()];
        let mut catalogue = Self { parts, bulks, pieces: Vec::new(), bins, mean_size, grain: GRAIN * mean_size, slack };
        for part in 0..catalogue.parts.len() {
            if !engine.spend(0)? {
                return Ok(None);
            } else if catalogue.parts[part].quantity > 0 {
                catalogue.add_pieces(engine, part, detail)?;
            }
        }
        Ok(Some(catalogue))
    }

    fn add_pieces(&mut self, engine: &Engine, part: usize, detail: f64) -> Result<()> {
        let outline = engine.polygon(&engine.part_shape(part)?.ring(0)?)?;
        let grown = grown(outline, engine.spacing()? / 2.0, self.slack)?;
        let is_simple = engine.spacing()? == 0.0 && grown.ring(0)?.len() <= FEW_CORNERS;
        let ring = if is_simple { grown } else { grown.simplified_outward(detail)? }.ring(0)?;
        let first = self.pieces.len();
        for bin in &mut self.bins {
            for turn in engine.turns(part, bin.stock.index)? {
                let known = self.pieces[first..].iter().position(|piece| piece.turn == turn);
                bin.pieces.push(known.map_or(self.pieces.len(), |known| first + known));
                self.pieces.extend(known.is_none().then(|| Piece::new(part, turn, &ring, self.grain, self.slack)));
            }
        }
        let bulks = self.pieces[first..].iter().map(|piece| piece.right_area - piece.left.area(0.0, piece.height));
        self.bulks[part] = bulks.reduce(f64::min).unwrap_or(0.0);
        Ok(())
    }
}

/// Whether some region of the stock is forbidden to the part, in all of its turns or in one.
fn has_forbidden_region(engine: &Engine, part: usize, stock: usize) -> Result<bool> {
    if engine.is_uniform(stock)? {
        return Ok(false);
    }
    for turn in engine.turns(part, stock)? {
        if engine.barred_region(part, stock, turn)?.ring_count()? > 0 {
            return Ok(true);
        }
    }
    Ok(engine.keep_out_region(part, stock)?.ring_count()? > 0)
}

/// An offset is rounded, so it is made a little short; without one, exact fits stay exact.
fn grown(shape: Shape, distance: f64, slack: f64) -> Result<Shape> {
    if distance == 0.0 { Ok(shape) } else { shape.offset(distance - slack) }
}

impl Piece {
    fn new(part: usize, turn: Turn, ring: &[Point], grain: f64, slack: f64) -> Self {
        let turned = ring.iter().map(|&point| turn.at(0.0, 0.0).apply(point));
        let corner = turned.clone().reduce(|a, b| Point::new(a.x.min(b.x), a.y.min(b.y))).unwrap_or_default();
        let ring: Vec<Point> = turned.map(|point| point - corner).collect();
        let height = ring.iter().map(|point| point.y).fold(0.0, f64::max);
        let [left, right] = Profile::sides(&ring, slack.min(height / 1000.0));
        let cells = (height / grain).round().clamp(1.0, 64.0);
        let cell = height / cells;
        let mean = |index: usize| right.area(index as f64 * cell, (index + 1) as f64 * cell) / cell;
        let means: Vec<f64> = (0..cells as usize).map(mean).collect();
        Self {
            part,
            turn,
            corner,
            width: ring.iter().map(|point| point.x).fold(0.0, f64::max),
            height,
            right_area: right.area(0.0, height),
            right_ends: [means[0], means[means.len() - 1]],
            roughness: means.windows(2).map(|pair| (pair[1] - pair[0]).abs()).sum(),
            feet: [slack, grain]
                .map(|x| [first_within(left.corners(), x, slack), first_within(left.corners().rev(), x, slack)]),
            mirrored_right: right.mirrored(),
            left,
            right,
        }
    }

    /// The part's pose when the lower left of the piece lies `at` a point.
    pub fn pose(&self, at: Point) -> Pose {
        self.turn.at(at.x - self.corner.x, at.y - self.corner.y)
    }
}

/// The y at which a line through the corners first gets as far left as `x`.
fn first_within(mut corners: impl Iterator<Item = Point>, x: f64, slack: f64) -> f64 {
    let mut last = corners.next().unwrap_or_default();
    for next in corners {
        if last.x <= x {
            break;
        } else if next.x <= x {
            return crossing(next, last, x, slack);
        }
        last = next;
    }
    last.y
}

/// The y at which the line from a corner left of `x` to one right of it passes `x`. Near the first, it is that corner's.
pub fn crossing(inside: Point, outside: Point, x: f64, slack: f64) -> f64 {
    let share = if x - inside.x <= 2.0 * slack { 0.0 } else { (x - inside.x) / (outside.x - inside.x) };
    inside.y + share * (outside.y - inside.y)
}

impl Bin {
    fn new(engine: &Engine, stock: Stock, slack: f64) -> Result<Option<Self>> {
        let shape = engine.stock_shape(stock.index)?;
        let growth = engine.spacing()? / 2.0 - engine.margin()?;
        let [left, right] = if stock.is_plain {
            let bounds = shape.bounds()?;
            [bounds.left - growth, bounds.right + growth]
                .map(|x| Profile::flat(bounds.bottom - growth, bounds.top + growth, x))
        } else {
            // Growing would fill the stock's notches, which parts must keep out of.
            let usable = if growth < 0.0 { shape.offset(growth)? } else { shape };
            if usable.ring_count()? != 1 || usable.ring(0)?.len() > MOST_STOCK_CORNERS {
                return Ok(None);
            }
            let sides = Profile::sides(&usable.ring(0)?, slack);
            let [left, right] = sides.each_ref().map(|side| side.area(side.bottom(), side.top()));
            if right - left > usable.area()? + slack * usable.perimeter()? {
                return Ok(None);
            }
            sides
        };
        let xs = || right.corners().map(|corner| corner.x);
        let right_range = [xs().fold(f64::INFINITY, f64::min), xs().fold(f64::NEG_INFINITY, f64::max)];
        Ok(Some(Self { stock, left, mirrored_right: right.mirrored(), right_range, pieces: Vec::new() }))
    }
}
