//! The `directionality` constraint: a part's grain lines up with the stock's, which may vary from region to region.
//!
//! It is declared as allowed turns, so a search pays nothing per move for it.
//!
//! A mirrored part's grain is mirrored with it, so 30° becomes 150°. Exactly on the border between two regions, the
//! directions of both hold.

mod stock;

use marquetry_sdk::{Bounds, Constraint, Description, Engine, Key, Plugin, Point, Result, TurnRange};
use stock::StockGrain;

marquetry_sdk::library![Plugin::constraint::<Directionality>()];

const REASON: &str = "off the grain";

/// Angles are in degrees.
struct PartGrain {
    direction: f64,
    tolerance: f64,
    one_way: bool,
}

impl PartGrain {
    fn read(engine: &Engine, part: usize) -> Result<Option<Self>> {
        let angle = |key: Key| match key.number()? {
            tolerance @ 0.0..=180.0 => Ok(tolerance),
            _ => Err(key.expected("an angle from 0 to 180 degrees")),
        };
        let tolerance = Key::of_part(engine, part, "grain_tolerance")?.map_or(Ok(0.0), angle)?;
        let one_way = Key::of_part(engine, part, "one_way")?.map_or(Ok(false), |key| key.flag())?;
        let Some(direction) = Key::of_part(engine, part, "grain")? else {
            if one_way || tolerance > 0.0 {
                let (id, key) = (engine.part_id(part)?, if one_way { "one_way" } else { "grain_tolerance" });
                engine.warn(&format!("part \"{id}\" has `{key}` but no `grain`, so it may lie in any direction"))?;
            }
            return Ok(None);
        };
        Ok(Some(Self { direction: direction.number()?, tolerance, one_way }))
    }

    /// The orientations that bring this grain into line with the stock's.
    fn turns_along(&self, stock_direction: f64) -> Vec<TurnRange> {
        let flips: &[f64] = if self.one_way { &[0.0] } else { &[0.0, 180.0] };
        let ranges = [(self.direction, false), (180.0 - self.direction, true)].map(|(direction, mirror)| {
            flips.iter().map(move |flip| TurnRange {
                start: (stock_direction - direction + flip - self.tolerance).rem_euclid(360.0),
                sweep: 2.0 * self.tolerance,
                mirror,
            })
        });
        ranges.into_iter().flatten().collect()
    }

    fn declare(&self, engine: &Engine, part: usize, stock: usize, grain: &StockGrain) -> Result<()> {
        // Naming every direction's range here, even beside the full circle, has the engine sample each of them.
        let mut anywhere = Vec::new();
        for patch in &grain.patches {
            let turns = self.turns_along(patch.direction);
            if let Some(region) = &patch.region {
                engine.allow_turns_within(part, stock, region, &turns, REASON)?;
            }
            anywhere.extend(turns);
        }
        if grain.partly_free {
            anywhere.extend([false, true].map(|mirror| TurnRange { start: 0.0, sweep: 360.0, mirror }));
        }
        engine.allow_turns(part, stock, &anywhere, REASON)
    }
}

/// The ends of an arrow through `centre`, sized to suit `bounds`.
fn arrow(centre: Point, bounds: Bounds, direction: f64) -> [Point; 2] {
    let (sine, cosine) = direction.to_radians().sin_cos();
    let reach = 0.25 * bounds.width().min(bounds.height());
    [-reach, reach].map(|along| Point { x: centre.x + along * cosine, y: centre.y + along * sine })
}

struct Directionality;

impl Constraint for Directionality {
    fn describe() -> Description {
        Description::new(
            "directionality",
            "Lines each part's grain up with the stock's grain, nap or lines of stretch.",
        )
        .claims(["part.grain", "part.grain_tolerance", "part.one_way", "stock.grain", "stock.grain_regions"])
    }

    fn new(_: &Engine) -> Result<Self> {
        Ok(Self)
    }

    fn declare(&mut self, engine: &Engine) -> Result<()> {
        let mut parts = Vec::new();
        for part in engine.parts()? {
            let Some(grain) = PartGrain::read(engine, part.index)? else { continue };
            let [from, to] = arrow(engine.part_shape(part.index)?.centroid()?, part.bounds, grain.direction);
            engine.mark_part_arrow(part.index, "grain", from, to, grain.one_way)?;
            parts.push((part.index, grain));
        }
        let has_nap = parts.iter().any(|(_, grain)| grain.one_way);
        let mut any_stock_has_grain = false;
        for stock in engine.stocks()? {
            let Some(grain) = StockGrain::read(engine, stock, has_nap)? else { continue };
            any_stock_has_grain = true;
            parts.iter().try_for_each(|(part, own)| own.declare(engine, *part, stock.index, &grain))?;
        }
        match parts.first() {
            Some(&(part, _)) if !any_stock_has_grain => engine.warn(&format!(
                "part \"{}\" has a `grain` but no stock has one, so parts may lie in any direction",
                engine.part_id(part)?
            )),
            _ => Ok(()),
        }
    }
}
