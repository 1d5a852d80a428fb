//! Convex polygons, and the lines along their sides.

use marquetry_sdk::{Bounds, Point, Pose};

/// A side stands for a piece of a curve if the outline bends by less than this at one of its ends (about 15°)...
const GENTLE_BEND_COSINE: f64 = 0.965;
/// ...and it is shorter than this share of the perimeter.
const SHORT_SIDE: f64 = 0.05;

/// The points whose dot product with `normal` is `offset`. The normal points ahead, and has length 1.
#[derive(Clone, Copy, Debug)]
pub struct Line {
    pub normal: Point,
    pub offset: f64,
}

impl Line {
    /// The four sides of a rectangle, facing outwards: right, left, bottom and top.
    pub fn around(bounds: Bounds) -> [Self; 4] {
        [(1.0, 0.0, bounds.right), (-1.0, 0.0, -bounds.left), (0.0, -1.0, -bounds.bottom), (0.0, 1.0, bounds.top)]
            .map(|(x, y, offset)| Self { normal: Point::new(x, y), offset })
    }

    pub fn advanced(self, distance: f64) -> Self {
        Self { offset: self.offset + distance, ..self }
    }

    /// The same line, facing the other way.
    pub fn reversed(self) -> Self {
        Self { normal: -self.normal, offset: -self.offset }
    }

    /// How far a point lies ahead of the line.
    pub fn distance(self, point: Point) -> f64 {
        self.normal.dot(point) - self.offset
    }

    pub fn is_parallel_to(self, other: Self) -> bool {
        self.normal.cross(other.normal).abs() < 1e-6
    }
}

/// Its corners run counter-clockwise. It may have none.
#[derive(Clone, Debug)]
pub struct Convex {
    corners: Vec<Point>,
}

impl Convex {
    pub fn new(mut corners: Vec<Point>) -> Self {
        corners.dedup();
        if corners.len() > 1 && corners.first() == corners.last() {
            corners.pop();
        }
        Self { corners }
    }

    pub fn rectangle(Bounds { left, bottom, right, top }: Bounds) -> Self {
        Self::new([(left, bottom), (right, bottom), (right, top), (left, top)].map(|(x, y)| Point::new(x, y)).into())
    }

    pub fn corners(&self) -> &[Point] {
        &self.corners
    }

    pub fn moved(&self, pose: Pose) -> Self {
        let mut corners: Vec<Point> = self.corners.iter().map(|&corner| pose.apply(corner)).collect();
        if pose.mirror {
            corners.reverse();
        }
        Self { corners }
    }

    fn edges(&self) -> impl Iterator<Item = (Point, Point)> {
        self.corners.iter().copied().zip(self.corners.iter().copied().cycle().skip(1))
    }

    pub fn area(&self) -> f64 {
        self.edges().map(|(from, to)| from.cross(to)).sum::<f64>() / 2.0
    }

    /// The least and the greatest dot product of its points with a direction.
    #[inline]
    pub fn extent(&self, direction: Point) -> (f64, f64) {
        let along = self.corners.iter().map(|corner| corner.dot(direction));
        along.fold((f64::INFINITY, f64::NEG_INFINITY), |(least, most), at| (least.min(at), most.max(at)))
    }

    pub fn farthest(&self, direction: Point) -> Point {
        self.corners.iter().copied().max_by(|a, b| a.dot(direction).total_cmp(&b.dot(direction))).unwrap_or_default()
    }

    /// A point inside it.
    pub fn middle(&self) -> Point {
        self.corners.iter().fold(Point::default(), |sum, &corner| sum + corner) * (1.0 / self.corners.len() as f64)
    }

    pub fn bounds(&self) -> Bounds {
        let (left, right) = self.extent(Point::new(1.0, 0.0));
        let (bottom, top) = self.extent(Point::new(0.0, 1.0));
        Bounds { left, bottom, right, top }
    }

    /// The lines along its sides, facing outwards.
    pub fn sides(&self) -> impl Iterator<Item = Line> {
        self.edges().map(|(from, to)| {
            let normal = Point::new(to.y - from.y, from.x - to.x) * (1.0 / from.distance(to));
            Line { normal, offset: normal.dot(from) }
        })
    }

    /// Its sides, but for those that stand for a curve.
    pub fn straight_sides(&self) -> Vec<Line> {
        let sides: Vec<Line> = self.sides().collect();
        let lengths: Vec<f64> = self.edges().map(|(from, to)| from.distance(to)).collect();
        let short = SHORT_SIDE * lengths.iter().sum::<f64>();
        let is_straight = |&index: &usize| {
            let neighbours = [index + 1, index + sides.len() - 1].map(|other| sides[other % sides.len()]);
            lengths[index] >= short
                || neighbours.iter().all(|other| other.normal.dot(sides[index].normal) < GENTLE_BEND_COSINE)
        };
        (0..sides.len()).filter(is_straight).map(|index| sides[index]).collect()
    }

    /// The lines along which a saw may pass it: the sides of its bounds, and its own slanted ones.
    pub fn tangents(&self) -> impl Iterator<Item = Line> {
        let slanted = self.sides().filter(|side| side.normal.x != 0.0 && side.normal.y != 0.0);
        Line::around(self.bounds()).into_iter().chain(slanted)
    }

    /// How much of its outline lies on a line.
    pub fn length_along(&self, line: Line, tolerance: f64) -> f64 {
        let is_on = |point: Point| line.distance(point).abs() <= tolerance;
        self.edges().filter(|&(from, to)| is_on(from) && is_on(to)).map(|(from, to)| from.distance(to)).sum()
    }

    /// The diameter of the largest circle in it: exact for triangles and rectangles, and otherwise an upper bound.
    pub fn usable_width(&self) -> f64 {
        let widths = self.sides().map(|side| self.extent(side.normal)).map(|(least, most)| most - least);
        let perimeter: f64 = self.edges().map(|(from, to)| from.distance(to)).sum();
        widths.fold(4.0 * self.area() / perimeter, f64::min)
    }

    /// What lies of it behind a line.
    pub fn behind(&self, line: Line) -> Self {
        let mut corners = Vec::new();
        for (from, to) in self.edges() {
            let [start, end] = [from, to].map(|point| line.distance(point));
            if start <= 0.0 {
                corners.push(from);
            }
            if start * end < 0.0 {
                corners.push(from + (to - from) * (start / (start - end)));
            }
        }
        Self::new(corners)
    }

    pub fn ahead(&self, line: Line) -> Self {
        self.behind(line.reversed())
    }
}
