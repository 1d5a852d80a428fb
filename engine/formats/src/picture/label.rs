//! Where in a shape its name goes, and how large.

use super::{INK, Item, text_width};
use crate::curves::{Affine, rough_bounds};
use crate::drawing::{Artwork, LineRole, Path};
use marquetry_geometry::{Bounds, Point, Shape, Vector};

/// A point deep inside a shape, and how deep.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub at: Point,
    pub depth: f64,
}

/// The room around a spot, along x and along y.
pub(super) struct Room {
    spot: Spot,
    /// The middle and the length of each free run.
    runs: [(Point, f64); 2],
}

/// Lines of text around the origin of `frame`.
pub(super) struct Label {
    pub items: Vec<Item>,
    frame: Affine,
    /// Half their width and height.
    reach: Vector,
    size: f64,
    depth: f64,
}

impl Spot {
    pub fn find(shape: &Shape) -> Self {
        let (bounds, centre) = (shape.bounds(), shape.centroid());
        let depth = |at: Point| shape.distance_to_boundary(at) * if shape.contains(at) { 1.0 } else { -1.0 };
        // The slight pull settles a strip's label in its middle.
        let rated = |at: Point| (depth(at) - 0.02 * at.distance(centre), at);
        let better = |best: (f64, Point), next: (f64, Point)| if next.0 > best.0 { next } else { best };
        let cell = |index: u8| {
            Vector::new(bounds.width() * (f64::from(index % 6) + 0.5), bounds.height() * (f64::from(index / 6) + 0.5))
        };
        let mut best = (0..36).map(|index| rated(bounds.min + cell(index) * (1.0 / 6.0))).fold(rated(centre), better);
        for round in 0..10 {
            let (step, from) = (bounds.longer_side() / 10.0 * 0.65_f64.powi(round), best.1);
            best = [(step, 0.0), (-step, 0.0), (0.0, step), (0.0, -step)]
                .map(|(x, y)| rated(from + Vector::new(x, y)))
                .into_iter()
                .fold(best, better);
        }
        Self { at: best.1, depth: depth(best.1).max(bounds.longer_side() * 1e-3) }
    }
}

impl Room {
    pub fn new(shape: &Shape, spot: Spot) -> Self {
        let run = |axis: Vector| {
            let (frame, band) = (Affine::along(axis, spot.at).inverse(), 0.6 * spot.depth);
            let (mut low, mut high) = (f64::NEG_INFINITY, f64::INFINITY);
            for edge in shape.edges() {
                let (from, to) = (frame.apply(edge.from), frame.apply(edge.to));
                // The edge's corners within the band, and where it enters and leaves.
                let crossed = [-band, band].into_iter().filter(|&height| (from.y > height) != (to.y > height));
                let crossings = crossed.map(|height| from.towards(to, (height - from.y) / (to.y - from.y)).x);
                for along in crossings.chain((from.y.abs() <= band).then_some(from.x)) {
                    if along > 0.0 { high = high.min(along) } else { low = low.max(along) }
                }
            }
            let (low, high) = if (high - low).is_finite() { (low, high) } else { (-spot.depth, spot.depth) };
            (spot.at + axis * ((low + high) / 2.0), high - low)
        };
        Self { spot, runs: [Vector::new(1.0, 0.0), Vector::new(0.0, 1.0)].map(run) }
    }

    /// The font size, up to `largest`, at which lines fit, and whether they then run upwards.
    pub fn fit(&self, lines: &[&str], largest: f64) -> (f64, bool) {
        let width = lines.iter().map(|line| text_width(line)).fold(0.5, f64::max);
        let [level, upright] =
            self.runs.map(|(_, run)| (0.8 * run / width).min(1.3 * self.spot.depth / lines.len() as f64).min(largest));
        if upright > 1.25 * level { (upright, true) } else { (level, false) }
    }

    /// No line is set smaller than `smallest`, even if it then sticks out.
    pub fn write(&self, lines: &[&str], smallest: f64, largest: f64) -> Label {
        let (size, is_upright) = self.fit(lines, largest);
        let size = size.max(smallest);
        let (middle, run) = self.runs[usize::from(is_upright)];
        let width = lines.iter().map(|line| text_width(line)).fold(0.0, f64::max);
        let reach = Vector::new(0.55 * width, 0.575 * lines.len() as f64) * size;
        // As near to the spot as the run allows.
        let slack = (0.45 * run - reach.x).max(0.0);
        let origin = middle.towards(self.spot.at, (slack / middle.distance(self.spot.at)).min(1.0));
        let frame = Affine { origin, ..Affine::turn(if is_upright { 90.0 } else { 0.0 }) };
        let line = |(index, content): (usize, &&str)| {
            let at = Point::new(0.0, reach.y - 1.15 * size * (index as f64 + 0.5));
            let mut item = Item::text(*content, at, if index > 0 { smallest.max(0.85 * size) } else { size }, 1, INK);
            item.map(frame);
            item
        };
        Label { items: lines.iter().enumerate().map(line).collect(), frame, reach, size, depth: self.spot.depth }
    }
}

impl Label {
    pub fn bounds(&self) -> Bounds {
        Bounds::around([-self.reach, self.reach].map(|corner| self.frame.apply(corner.to_point())))
    }

    /// An arrow that would strike the text through, moved under it or else after it. It keeps its direction.
    pub fn clear_of(&self, ends: [Point; 2]) -> [Point; 2] {
        let [from, to] = ends.map(|end| self.frame.inverse().apply(end));
        if !Bounds::around([from, to]).meets(Bounds { min: (-self.reach).to_point(), max: self.reach.to_point() }) {
            return ends;
        }
        let (direction, gap) = ((to - from) * from.distance(to).recip(), 0.3 * self.size);
        let below = 0.9 * self.depth - self.reach.y - gap;
        let half = (from.distance(to) / 2.0).max(self.size).min(below / (2.0 * direction.y.abs()));
        let (middle, half) = if half >= 0.5 * self.size {
            (Point::new(0.0, -self.reach.y - gap - half * direction.y.abs()), half)
        } else {
            (Point::new(self.reach.x + gap + 0.6 * self.size * direction.x.abs(), 0.0), 0.6 * self.size)
        };
        [middle - direction * half, middle + direction * half].map(|end| self.frame.apply(end))
    }
}

/// The shape less a thin strip along its grain line and each drill hole, which a label must not hide.
pub(super) fn free_of_lines(shape: &Shape, artwork: &Artwork) -> Shape {
    let reach = 0.01 * shape.bounds().longer_side();
    let strip = |path: &Path| match path.role {
        LineRole::Drill => Some(Shape::rectangle(rough_bounds(&path.curves).grown(reach))),
        LineRole::Grain if path.start() != path.end() => {
            let side = (path.end() - path.start()).right_normal() * reach;
            Some(Shape::new(vec![path.start() + side, path.end() + side, path.end() - side, path.start() - side], []))
        }
        _ => None,
    };
    let strips: Vec<Shape> = artwork.marks.iter().filter_map(strip).collect();
    let free = (!strips.is_empty()).then(|| shape.difference(&Shape::union_of(&strips)));
    free.filter(|free| !free.is_empty()).unwrap_or_else(|| shape.clone())
}
