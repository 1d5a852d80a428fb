use crate::{Bounds, Point, Vector};

/// A straight edge. In a shape, the material is on its left.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    pub from: Point,
    pub to: Point,
}

impl Segment {
    #[inline]
    pub fn new(from: Point, to: Point) -> Self {
        Self { from, to }
    }

    #[inline]
    pub fn run(self) -> Vector {
        self.to - self.from
    }

    #[inline]
    pub fn bounds(self) -> Bounds {
        Bounds { min: self.from, max: self.from }.union(Bounds { min: self.to, max: self.to })
    }

    #[inline]
    pub fn at(self, share: f64) -> Point {
        self.from.towards(self.to, share)
    }

    #[inline]
    pub fn nearest(self, point: Point) -> Point {
        let length_squared = self.run().length_squared();
        if length_squared == 0.0 {
            return self.from;
        }
        self.at(((point - self.from).dot(self.run()) / length_squared).clamp(0.0, 1.0))
    }

    /// How far along `self` and along `other` their lines cross; `None` for parallel ones.
    #[inline]
    pub fn line_crossing(self, other: Self) -> Option<(f64, f64)> {
        let (sine, offset) = (self.run().cross(other.run()), other.from - self.from);
        (sine != 0.0).then(|| (offset.cross(other.run()) / sine, offset.cross(self.run()) / sine))
    }

    /// Where each passes from one side of the other to the other side. Touching is not crossing.
    #[inline]
    pub fn crossing(self, other: Self) -> Option<Point> {
        let sides = |line: Self, ends: Self| [ends.from, ends.to].map(|end| line.run().cross(end - line.from));
        let (own, others) = (sides(other, self), sides(self, other));
        (own[0] * own[1] < 0.0 && others[0] * others[1] < 0.0).then(|| self.at(own[0] / (own[0] - own[1])))
    }

    /// The least distance between the two, and a point of `self` at that distance.
    pub fn approach(self, other: Self) -> (f64, Point) {
        if let Some(point) = self.crossing(other) {
            return (0.0, point);
        }
        let mut least = (f64::INFINITY, self.from);
        for (line, end, is_own) in
            [(other, self.from, true), (other, self.to, true), (self, other.from, false), (self, other.to, false)]
        {
            let square = line.square_distance(end);
            if square < least.0 {
                least = (square, if is_own { end } else { line.nearest(end) });
            }
        }
        (least.0.sqrt(), least.1)
    }

    /// By the product that [`Segment::crossing`] takes sides from, so that a point on neither side is at no distance.
    #[inline]
    fn square_distance(self, point: Point) -> f64 {
        let (run, reach) = (self.run(), point - self.from);
        if reach.dot(run) <= 0.0 {
            reach.length_squared()
        } else if (point - self.to).dot(run) >= 0.0 {
            (point - self.to).length_squared()
        } else {
            run.cross(reach).powi(2) / run.length_squared()
        }
    }

    /// Whether a ray from `point` towards +x passes through; an odd count over a shape's edges means inside.
    #[inline]
    pub fn crosses_ray(self, point: Point) -> bool {
        let starts_above = self.from.y > point.y;
        starts_above != (self.to.y > point.y) && (self.run().cross(point - self.from) > 0.0) != starts_above
    }
}
