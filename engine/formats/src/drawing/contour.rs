use super::{Path, Pen, curves_of};
use crate::curves::{SHORTEST_EDGE, Side, flatten, sketch};
use marquetry_geometry::{Bounds, IndexedShape, Point, Ring, Shape, self_crossing, signed_area};
use std::cell::OnceCell;
use std::f64::consts::PI;
use std::sync::Arc;

/// Loops that take up to this share of an outline's area are slips of the pen.
const MOST_LOOPS: f64 = 0.025;

/// Paths that close, running counter-clockwise.
pub(super) struct Contour {
    pub paths: Vec<Path>,
    /// What it encloses, roughly.
    pub region: Shape,
    pub bounds: Bounds,
    pub area: f64,
    /// Where it crosses itself by more than a slip of the pen.
    pub crossing: Option<Point>,
    /// Where it has a loop that is only a slip, but large enough to tell of.
    pub mended_loop: Option<Point>,
    /// The ends of each gap that nothing allows to close.
    pub gaps: Vec<[Point; 2]>,
    /// The place in the file of its first line.
    pub rank: usize,
    /// Which of its paths is drawn as most of it is.
    main_path: usize,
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
        // A loop that runs backwards is missing from the signed area twice.
        let loops = (area - signed.abs()).abs() / (2.0 * area);
        Ok(Self {
            crossing: crossing.filter(|_| loops > MOST_LOOPS),
            mended_loop: crossing.filter(|_| loops > 1e-3),
            gaps: Vec::new(),
            rank: paths.iter().filter_map(|path| path.rank).min().unwrap_or(0),
            main_path: main_path(&paths),
            paths,
            region,
            bounds,
            area,
            indexed: OnceCell::new(),
        })
    }

    pub fn pen(&self) -> &Arc<Pen> {
        &self.paths[self.main_path].pen
    }

    pub fn is_flawed(&self) -> bool {
        self.crossing.is_some() || !self.gaps.is_empty()
    }

    /// With its sides along the axes.
    pub fn is_rectangle(&self) -> bool {
        let outer = 2.0 * (self.bounds.width() + self.bounds.height());
        self.area >= 0.997 * self.bounds.area() && (self.region.perimeter() / outer - 1.0).abs() < 5e-3
    }

    pub fn is_circle(&self) -> bool {
        4.0 * PI * self.area >= 0.985 * self.region.perimeter().powi(2)
    }

    /// Whether the point is within it or on it.
    pub fn holds(&self, point: Point, tolerance: f64) -> bool {
        self.indexed().contains(point) || self.is_on_edge(point, tolerance)
    }

    pub fn is_on_edge(&self, point: Point, tolerance: f64) -> bool {
        let reach = tolerance + 4e-4 * self.bounds.longer_side();
        self.bounds.grown(reach).contains(point) && self.region.distance_to_boundary(point) <= reach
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

/// A vote in one pass: if one pen draws most of the paths, it is that of the result.
fn main_path(paths: &[Path]) -> usize {
    let mut leader = 0;
    let mut lead = 0;
    for (index, path) in paths.iter().enumerate() {
        if lead == 0 {
            leader = index;
        }
        lead += if Arc::ptr_eq(&path.pen, &paths[leader].pen) { 1 } else { -1 };
    }
    leader
}

pub(super) fn reverse(paths: &mut [Path]) {
    paths.reverse();
    paths.iter_mut().for_each(Path::reverse);
}
