use super::{Path, curves_of};
use crate::curves::{SHORTEST_EDGE, Side, flatten, sketch};
use marquetry_geometry::{Bounds, IndexedShape, Point, Ring, Shape, self_crossing, signed_area};
use std::cell::OnceCell;

/// Paths that close, running counter-clockwise.
pub(super) struct Contour {
    pub paths: Vec<Path>,
    /// What it encloses, roughly.
    pub region: Shape,
    pub bounds: Bounds,
    pub area: f64,
    /// Where it crosses itself by more than a slip of the pen.
    pub crossing: Option<Point>,
    indexed: OnceCell<IndexedShape>,
}

impl Contour {
    /// Gives the paths back if they enclose nothing.
    pub fn new(mut paths: Vec<Path>) -> Result<Self, Vec<Path>> {
        let mut ring = sketch(curves_of(&paths));
        let (bounds, signed) = (Bounds::around(ring.iter().copied()), signed_area(&ring));
        ring.pop();
        let crossing = self_crossing(&ring).map(|(point, ..)| point);
        let region = if crossing.is_some() { Shape::from_non_zero(&[ring]) } else { Shape::new(ring, []) };
        let area = region.area();
        if area <= 1e-9 * bounds.longer_side().powi(2) {
            return Err(paths);
        }
        if signed < 0.0 {
            reverse(&mut paths);
        }
        let crossing = crossing.filter(|_| (area - signed.abs()).abs() > 2e-3 * area);
        Ok(Self { paths, region, bounds, area, crossing, indexed: OnceCell::new() })
    }

    pub fn indexed(&self) -> &IndexedShape {
        self.indexed.get_or_init(|| IndexedShape::new(&self.region))
    }

    pub fn start(&self) -> Point {
        self.paths[0].start()
    }

    /// A polygon that holds all that the true curves enclose (`Side::Right`), or only that (`Side::Left`).
    pub fn polygon(&self, tolerance: f64, side: Side) -> Shape {
        let mut ring: Ring = flatten(curves_of(&self.paths), tolerance, side);
        if ring.len() > 1 && ring[0].distance(ring[ring.len() - 1]) <= tolerance * SHORTEST_EDGE {
            ring.pop();
        }
        if self_crossing(&ring).is_none() {
            return Shape::new(ring, []);
        }
        // A slip of the pen at a corner makes a speck of a loop. Growing joins it on; within the curves it is dropped.
        if side == Side::Right {
            let filled = Shape::from_non_zero(&[ring]);
            return if filled.pieces().len() > 1 { filled.offset(tolerance / 2.0, tolerance) } else { filled };
        }
        let largest = Shape::from_winding(&[ring]).pieces().into_iter().max_by(|a, b| a.area().total_cmp(&b.area()));
        largest.unwrap_or_default()
    }
}

pub(super) fn reverse(paths: &mut [Path]) {
    paths.reverse();
    paths.iter_mut().for_each(Path::reverse);
}
