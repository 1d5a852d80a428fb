//! The `quality-zones` constraint: each region of a part lies only on material that is at least as good as it asks.
//!
//! It is declared as keep-outs, so a search pays nothing per move for it.
//!
//! A zone's outline may cross itself: it encloses what it goes round an odd number of times. A zone may reach past the
//! edge of its part, but one that misses its part is an error.

use marquetry_sdk::{Constraint, Description, Engine, Key, Plugin, Result, Shape, Stock};

marquetry_sdk::library![Plugin::constraint::<QualityZones>()];

/// From quality 1 up.
const LETTERS: [&str; 4] = ["D", "C", "B", "A"];

#[derive(Clone, Copy)]
struct Quality {
    grade: f64,
    by_letter: bool,
}

impl Quality {
    /// What stock has outside every zone, and what a part asks for unless it says otherwise.
    const BEST: Self = Self { grade: f64::INFINITY, by_letter: false };

    fn read(key: &Key) -> Result<Self> {
        let text = key.value().as_str().unwrap_or_default().trim();
        match LETTERS.iter().position(|letter| letter.eq_ignore_ascii_case(text)) {
            Some(index) => Ok(Self { grade: index as f64 + 1.0, by_letter: true }),
            None => (key.number().map(|grade| Self { grade, by_letter: false }))
                .map_err(|_| key.expected("A, B, C, D or a number")),
        }
    }

    /// As the job spells it.
    fn name(self) -> String {
        if self.by_letter { LETTERS[self.grade as usize - 1].into() } else { self.grade.to_string() }
    }
}

/// All zones of one quality.
struct Level {
    quality: Quality,
    region: Shape,
}

/// The zones under a key, worst first. `adjust` may change or refuse each zone's region.
fn read_levels(zones: Option<Key>, adjust: impl Fn(&Key, Quality, Shape) -> Result<Shape>) -> Result<Vec<Level>> {
    let mut levels: Vec<Level> = Vec::new();
    for zone in zones.map_or(Ok(Vec::new()), |zones| zones.items())? {
        let (quality, region) = zone.labelled_region("quality")?;
        let quality = Quality::read(&quality)?;
        let region = adjust(&zone, quality, region)?;
        match levels.iter_mut().find(|level| level.quality.grade == quality.grade) {
            Some(level) => level.region = level.region.union(&region)?,
            None => levels.push(Level { quality, region }),
        }
    }
    levels.sort_by(|a, b| a.quality.grade.total_cmp(&b.quality.grade));
    Ok(levels)
}

/// What a part asks of the material.
struct Demands {
    body: Shape,
    /// Holds outside the zones.
    quality: Quality,
    zones: Vec<Level>,
}

impl Demands {
    fn read(engine: &Engine, part: usize) -> Result<Self> {
        let body = engine.part_shape(part)?;
        let quality = Key::of_part(engine, part, "quality")?.map_or(Ok(Quality::BEST), |key| Quality::read(&key))?;
        let zones = read_levels(Key::of_part(engine, part, "zones")?, |zone, own, mut region| {
            if region.intersection(&body)?.ring_count()? == 0 {
                return Err(zone.error("lies outside the part: a zone is given in the coordinates of its outline"));
            }
            if let Some(diameter) = zone.get("circle").filter(|_| own.grade < quality.grade) {
                // The polygon around a circle would excuse a little more than the circle does.
                let reach = region.ring(0)?.iter().map(|point| point.x.hypot(point.y)).fold(0.0, f64::max);
                region = region.offset((diameter.number()? / 2.0 - reach).min(0.0))?;
            }
            Ok(region)
        })?;
        Ok(Self { body, quality, zones })
    }

    /// How many of its demands material of this grade meets. Grades that meet the same ones are alike to the part.
    fn met_by(&self, grade: f64) -> usize {
        let qualities = self.zones.iter().map(|zone| zone.quality).chain([self.quality]);
        qualities.filter(|quality| quality.grade <= grade).count()
    }

    /// The region that needs something better than `grade`. Where the part's zones overlap, both hold.
    fn above(&self, engine: &Engine, grade: f64) -> Result<Shape> {
        let (content, wanting) = self.zones.split_at(self.zones.partition_point(|zone| zone.quality.grade <= grade));
        if self.quality.grade <= grade {
            self.body.intersection(&union(engine, wanting)?)
        } else if content.is_empty() {
            Ok(self.body.clone())
        } else {
            self.body.difference(&union(engine, content)?.difference(&union(engine, wanting)?)?)
        }
    }
}

fn union(engine: &Engine, levels: &[Level]) -> Result<Shape> {
    let Some((first, rest)) = levels.split_first() else { return engine.enclosed(&[]) };
    rest.iter().try_fold(first.region.clone(), |all, level| all.union(&level.region))
}

struct QualityZones;

impl Constraint for QualityZones {
    fn describe() -> Description {
        Description::new("quality-zones", "Cuts each region of a part from material of at least the quality it asks.")
            .claims(["part.quality", "part.zones", "stock.zones"])
    }

    fn new(_: &Engine) -> Result<Self> {
        Ok(Self)
    }

    fn declare(&mut self, engine: &Engine) -> Result<()> {
        let mut stocks = Vec::new();
        for stock in engine.stocks()? {
            let levels = read_levels(Key::of_stock(engine, stock.index, "zones")?, |_, _, region| Ok(region))?;
            // The worst is drawn last, as it is the one that holds.
            for level in levels.iter().rev() {
                engine.mark_stock_region(stock.index, &format!("quality {}", level.quality.name()), &level.region)?;
            }
            stocks.push((stock, levels));
        }
        for part in 0..engine.parts()?.len() {
            let demands = Demands::read(engine, part)?;
            for zone in &demands.zones {
                let label = format!("needs quality {}", zone.quality.name());
                engine.mark_part_region(part, &label, &zone.region.intersection(&demands.body)?)?;
            }
            for (stock, levels) in &stocks {
                keep_off_poor_zones(engine, part, &demands, stock, levels)?;
            }
        }
        Ok(())
    }
}

/// One keep-out for each run of levels that are alike to the part.
fn keep_off_poor_zones(engine: &Engine, part: usize, demands: &Demands, stock: &Stock, levels: &[Level]) -> Result<()> {
    for alike in levels.chunk_by(|a, b| demands.met_by(a.quality.grade) == demands.met_by(b.quality.grade)) {
        let region = demands.above(engine, alike[0].quality.grade)?;
        // A zone drawn along a slanted edge of the part leaves slivers of rounding, which ask for nothing.
        if region.area()? > stock.tolerance * region.perimeter()? || region.offset(-stock.tolerance)?.area()? > 0.0 {
            let names: Vec<String> = alike.iter().map(|level| level.quality.name()).collect();
            let reason = format!("on a zone of quality {}", names.join(" or "));
            engine.keep_out(part, &region, stock.index, &union(engine, alike)?, &reason)?;
        }
    }
    Ok(())
}
