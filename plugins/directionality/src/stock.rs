//! The directions of one stock.

use crate::arrow;
use marquetry_sdk::{Bounds, Engine, Key, Result, Shape, Stock};

/// In tolerances. The check excuses a centre within one tolerance of a region's edge, so regions overlap by more:
/// otherwise any direction would pass on the border between two.
const OVERLAP: f64 = 1.5;

/// Where one direction holds.
pub struct Patch {
    pub direction: f64,
    /// `None` is the whole stock.
    pub region: Option<Shape>,
}

pub struct StockGrain {
    pub patches: Vec<Patch>,
    /// Whether some of the stock has no direction.
    pub partly_free: bool,
}

impl StockGrain {
    /// Reads the stock's keys and marks its arrows. `None` if it has no direction anywhere.
    pub fn read(engine: &Engine, stock: Stock, one_way: bool) -> Result<Option<Self>> {
        let overall = Key::of_stock(engine, stock.index, "grain")?.map(|key| key.number()).transpose()?;
        let regions = Key::of_stock(engine, stock.index, "grain_regions")?.map_or(Ok(Vec::new()), |key| key.items())?;
        if overall.is_none() && regions.is_empty() {
            return Ok(None);
        }
        let material = engine.stock_shape(stock.index)?;
        let mark = |region: &Shape, direction: f64| {
            let (mut centre, bounds) = (region.centroid()?, region.bounds()?);
            if stock.is_roll {
                // Only the start of a roll is sure to be in the picture.
                centre.x = centre.x.min(bounds.left + 0.3 * bounds.height());
            }
            let [from, to] = arrow(centre, bounds, direction);
            engine.mark_stock_arrow(stock.index, "grain of the stock", from, to, one_way)
        };
        let mut patches = Vec::new();
        let mut rest = engine.rectangle(surroundings(stock, material.bounds()?))?;
        let mut add = |direction: f64, region: &Shape| -> Result<()> {
            let visible = region.intersection(&material)?;
            if visible.ring_count()? > 0 {
                mark(&visible, direction)?;
            }
            let region = if regions.is_empty() { None } else { Some(region.offset(OVERLAP * stock.tolerance)?) };
            patches.push(Patch { direction, region });
            Ok(())
        };
        // Where regions overlap, the later one holds.
        for entry in regions.iter().rev() {
            let (direction, region) = entry.labelled_region("grain")?;
            add(direction.number()?, &region.intersection(&rest)?)?;
            rest = rest.difference(&region)?;
        }
        if let Some(direction) = overall {
            add(direction, &rest)?;
        }
        let partly_free = overall.is_none() && rest.intersection(&material)?.offset(-stock.tolerance)?.area()? > 0.0;
        Ok(Some(Self { patches, partly_free }))
    }
}

/// Everywhere that the centre of a part can be, which includes the stock's holes and bays.
fn surroundings(stock: Stock, material: Bounds) -> Bounds {
    // A layout made elsewhere may use more of a roll than the engine ever would.
    let right = if stock.is_roll { 16.0 * material.right } else { material.right };
    Bounds { right, ..material }
}
