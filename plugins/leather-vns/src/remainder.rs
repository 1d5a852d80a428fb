//! The objective `usable-remainder`: the cheapest hides, less the largest piece of one that can serve another order.

use crate::rooms::signed_area;
use marquetry_sdk::{Description, Engine, Layout, Objective, Options, Placement, Point, Ranking, Result, Shape, Stock};
use std::collections::hash_map::Entry;
use std::collections::{HashMap, VecDeque};

/// The share of their area by which outlines are simplified for ranking.
const DETAIL: f64 = 0.003;
/// How many of the emptiest sheets are looked at.
const MOST_SHEETS: usize = 4;
/// A disc that rolls about a piece stays this many radii from a square corner, and a little more for rounding.
const CORNER_REACH: f64 = 1.43;

marquetry_sdk::options! {
    struct Settings {
        /// Leather that is narrower than this is of no use. 0 takes the shortest side of any part's bounds.
        least_width: f64 = 0.0, 0.0..=1e300;
    }
}

/// What a part takes from a hide, as drawn, or what a hide has to give.
struct Outlines {
    exact: Shape,
    rough: Shape,
    /// For the centre of a disc of the least width: where a part keeps it out of, or where it may be on a hide.
    for_disc: Shape,
}

struct Remainder {
    sheet: usize,
    /// All that the disc can reach or come near on its largest tour. It may extend over parts and past the hide.
    surroundings: Shape,
    value: f64,
}

pub struct UsableRemainder {
    radius: f64,
    spacing: f64,
    stocks: Vec<Stock>,
    /// By index, once asked for.
    parts: HashMap<usize, Outlines>,
    hides: HashMap<usize, Outlines>,
}

impl Ranking for UsableRemainder {
    fn describe() -> Description {
        let help = "The cheapest stock, less the largest piece of one sheet that stays usable, whatever its shape.";
        Description::new("usable-remainder", help)
            .options::<Settings>()
            .objectives([Objective::MinCost])
            .default_pipeline("usable-remainder")
    }

    fn new(engine: &Engine) -> Result<Self> {
        let parts = engine.parts()?;
        let narrowest = parts.iter().map(|part| part.bounds.width().min(part.bounds.height())).reduce(f64::min);
        let stated = Some(Settings::read(engine)?.least_width).filter(|&width| width > 0.0);
        Ok(Self {
            // A piece of just the least width still counts.
            radius: 0.499 * stated.or(narrowest).unwrap_or(0.0),
            spacing: engine.spacing()?,
            stocks: engine.stocks()?,
            parts: HashMap::new(),
            hides: HashMap::new(),
        })
    }

    fn rank(&mut self, engine: &Engine, layout: &Layout) -> Result<f64> {
        Ok(layout.figures()?.cost - self.best_remainder(engine, layout)?.map_or(0.0, |remainder| remainder.value))
    }

    fn annotate(&mut self, engine: &Engine, layout: &Layout) -> Result<()> {
        let Some(Remainder { sheet, surroundings, .. }) = self.best_remainder(engine, layout)? else { return Ok(()) };
        let free = self.free(layout, sheet, |outlines| &outlines.exact)?;
        largest_piece(engine, &free.intersection(&surroundings)?)?
            .map_or(Ok(()), |piece| layout.add_offcut(sheet, &piece))
    }
}

impl UsableRemainder {
    /// The most valuable one on any sheet.
    fn best_remainder(&mut self, engine: &Engine, layout: &Layout) -> Result<Option<Remainder>> {
        // Stock that costs nothing is still worth keeping.
        let price = |stock: &Stock| (stock.cost / stock.area).max(1e-12);
        let sheets = layout.sheets()?;
        let unused = |index: usize| {
            let stock = &self.stocks[sheets[index].stock];
            (index, price(stock) * (stock.area - sheets[index].filled))
        };
        let mut promising: Vec<(usize, f64)> = (0..sheets.len()).map(unused).collect();
        promising.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut best: Option<Remainder> = None;
        // Each takes milliseconds, and an order may have hundreds of sheets that are about as full.
        for (sheet, unused) in promising.into_iter().take(MOST_SHEETS) {
            if best.as_ref().is_some_and(|best| best.value >= unused) {
                break;
            }
            self.prepare(engine, sheets[sheet].stock, &layout.placements(sheet)?)?;
            let Some(tour) = largest_piece(engine, &self.free(layout, sheet, |outlines| &outlines.for_disc)?)? else {
                continue;
            };
            let surroundings = tour.offset(CORNER_REACH * self.radius)?;
            let usable = self.free(layout, sheet, |outlines| &outlines.rough)?.intersection(&surroundings)?;
            let area = largest_piece(engine, &usable)?.map_or(Ok(0.0), |piece| piece.area())?;
            let value = price(&self.stocks[sheets[sheet].stock]) * area;
            if best.as_ref().is_none_or(|best| value > best.value) {
                best = Some(Remainder { sheet, surroundings, value });
            }
        }
        Ok(best)
    }

    fn prepare(&mut self, engine: &Engine, stock: usize, placements: &[Placement]) -> Result<()> {
        if let Entry::Vacant(entry) = self.hides.entry(stock) {
            let exact = engine.stock_shape(stock)?;
            let rough = exact.simplified_inward(DETAIL)?;
            entry.insert(Outlines { for_disc: rough.offset(-self.radius)?, exact, rough });
        }
        for placement in placements {
            if let Entry::Vacant(entry) = self.parts.entry(placement.part) {
                let exact = engine.part_shape(placement.part)?.offset(self.spacing)?;
                let rough = exact.simplified_outward(DETAIL)?;
                entry.insert(Outlines {
                    for_disc: rough.offset(self.radius)?.simplified_outward(DETAIL)?,
                    exact,
                    rough,
                });
            }
        }
        Ok(())
    }

    /// One of a prepared sheet's outlines, less the same outline of each of its parts.
    fn free(&self, layout: &Layout, sheet: usize, outline: fn(&Outlines) -> &Shape) -> Result<Shape> {
        let placed = |placement: &Placement| outline(&self.parts[&placement.part]).moved(placement.pose);
        let mut taken = layout.placements(sheet)?.iter().map(placed).collect::<Result<VecDeque<Shape>>>()?;
        // Joining them in pairs keeps each union small.
        while taken.len() > 1 {
            let joined = taken[0].union(&taken[1])?;
            taken.drain(..2);
            taken.push_back(joined);
        }
        let hide = outline(&self.hides[&layout.sheets()?[sheet].stock]);
        taken.front().map_or_else(|| hide.offset(0.0), |taken| hide.difference(taken))
    }
}

/// The connected piece with the most area, with its holes.
fn largest_piece(engine: &Engine, shape: &Shape) -> Result<Option<Shape>> {
    let rings = (0..shape.ring_count()?).map(|index| shape.ring(index)).collect::<Result<Vec<_>>>()?;
    let area = |piece: &[Vec<Point>]| piece.iter().map(|ring| signed_area(ring)).sum::<f64>();
    let pieces = rings.chunk_by(|_, next| signed_area(next) < 0.0);
    let Some([outline, holes @ ..]) = pieces.max_by(|a, b| area(a).total_cmp(&area(b))) else { return Ok(None) };
    holes.iter().try_fold(engine.enclosed(outline)?, |piece, hole| piece.difference(&engine.enclosed(hole)?)).map(Some)
}
