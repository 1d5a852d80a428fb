//! The paper's fitness: how much of a band around a part is taken by other parts or lies off the stock.
//!
//! The band's area is integrated over sample points, which costs microseconds where clipping costs milliseconds.

use crate::slabs::Slabs;
use marquetry_sdk::{Criterion, Description, Engine, Nest, Options, Placement, Point, Result, Shape, Turn};
use std::collections::HashMap;
use std::collections::hash_map::Entry;

/// How many contours, from the inside of the band to its outside, carry the samples.
const CONTOURS: usize = 4;
const SAMPLES: usize = 192;

/// A part in one orientation, with its pose at the origin.
struct Turned {
    body: Slabs,
    /// Each stands for the same area.
    band: Vec<Point>,
}

/// A part and the bits of its turn.
type Orientation = (usize, u64, bool);

fn orientation(placement: &Placement) -> Orientation {
    (placement.part, placement.pose.rotation.to_bits(), placement.pose.mirror)
}

pub struct Fitness {
    engine: Engine,
    /// The band starts here, since nothing can come nearer.
    spacing: f64,
    width: f64,
    /// By part, as drawn.
    bands: HashMap<usize, Vec<Point>>,
    turned: HashMap<Orientation, Turned>,
    stocks: HashMap<usize, Slabs>,
}

impl Fitness {
    /// `offset` is the band's width as a share of the parts' mean size, which is the square root of the area.
    pub fn new(engine: &Engine, offset: f64) -> Result<Self> {
        let parts = engine.parts()?;
        let size = parts.iter().map(|part| part.area.sqrt()).sum::<f64>() / parts.len() as f64;
        let (bands, turned, stocks) = Default::default();
        Ok(Self { engine: engine.clone(), spacing: engine.spacing()?, width: offset * size, bands, turned, stocks })
    }

    /// Gets the shapes of these placements ready, for [`Self::measure`].
    pub fn prepare(&mut self, stock: usize, placements: &[Placement]) -> Result<()> {
        if let Entry::Vacant(entry) = self.stocks.entry(stock) {
            // A part at the margin is as snug as one at the spacing from its neighbour.
            entry.insert(Slabs::new(&self.engine.stock_shape(stock)?.offset(self.spacing - self.engine.margin()?)?)?);
        }
        for placement in placements {
            let Entry::Vacant(entry) = self.turned.entry(orientation(placement)) else { continue };
            let shape = self.engine.part_shape(placement.part)?;
            let band = match self.bands.entry(placement.part) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(sample_band(&shape, self.spacing, self.width)?),
            };
            let pose = Turn::at(placement.pose.turn(), 0.0, 0.0);
            let band = band.iter().map(|&point| pose.apply(point)).collect();
            entry.insert(Turned { body: Slabs::new(&shape.moved(pose)?)?, band });
        }
        Ok(())
    }

    /// From 0 for a part in the open to 1 for one that is hemmed in all round. Everything must have been prepared.
    pub fn measure(&self, stock: usize, placed: &[Placement], candidate: &Placement) -> f64 {
        let (own, reach) = (candidate.bounds, self.spacing + self.width);
        let is_near = |Placement { bounds, .. }: &&Placement| {
            (bounds.left - own.right).max(own.left - bounds.right) < reach
                && (bounds.bottom - own.top).max(own.bottom - bounds.top) < reach
        };
        let neighbours: Vec<_> =
            placed.iter().filter(is_near).map(|other| (other.pose, &self.turned[&orientation(other)].body)).collect();
        let (material, band) = (&self.stocks[&stock], &self.turned[&orientation(candidate)].band);
        let is_taken = |sample: &&Point| {
            let (x, y) = (sample.x + candidate.pose.x, sample.y + candidate.pose.y);
            neighbours.iter().any(|(pose, body)| body.contains(Point { x: x - pose.x, y: y - pose.y }))
                || !material.contains(Point { x, y })
        };
        band.iter().filter(is_taken).count() as f64 / band.len() as f64
    }
}

/// Points at equal steps along contours at equal steps, which is equal steps of area.
fn sample_band(shape: &Shape, start: f64, width: f64) -> Result<Vec<Point>> {
    let depth = |index: usize| start + width * (index as f64 + 0.5) / CONTOURS as f64;
    let contours = (0..CONTOURS).map(|index| shape.offset(depth(index))).collect::<Result<Vec<_>>>()?;
    let step = contours.iter().map(Shape::perimeter).sum::<Result<f64>>()? / SAMPLES as f64;
    let (mut samples, mut next) = (Vec::new(), step / 2.0);
    for contour in contours {
        for index in 0..contour.ring_count()? {
            let ring = contour.ring(index)?;
            for (from, to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                let length = (to.x - from.x).hypot(to.y - from.y);
                while next < length {
                    let share = next / length;
                    samples.push(Point { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) });
                    next += step;
                }
                next -= length;
            }
        }
    }
    Ok(samples)
}

marquetry_sdk::options! {
    struct Band {
        /// The width of the band, as a share of the parts' mean size.
        offset: f64 = 0.1, 0.001..=1.0;
    }
}

pub struct OffsetContact(Fitness);

impl Criterion for OffsetContact {
    fn describe() -> Description {
        let help = "Prefers the pose at which most of a band around the part is on other parts or off the stock.";
        Description::new("offset-contact", help).options::<Band>()
    }

    fn new(engine: &Engine) -> Result<Self> {
        Fitness::new(engine, Band::read(engine)?.offset).map(Self)
    }

    fn score(&mut self, nest: &Nest, candidates: &[Placement], scores: &mut [f64]) -> Result<()> {
        let Some(&Placement { sheet, .. }) = candidates.first() else { return Ok(()) };
        let (stock, placed) = (nest.sheets()?[sheet].stock, nest.placements(sheet)?);
        self.0.prepare(stock, &placed)?;
        self.0.prepare(stock, candidates)?;
        for (candidate, score) in candidates.iter().zip(scores) {
            *score = 1.0 - self.0.measure(stock, &placed, candidate);
        }
        Ok(())
    }
}
