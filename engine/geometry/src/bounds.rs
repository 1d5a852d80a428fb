use crate::{Point, Vector};

/// An axis-aligned rectangle, edges included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub min: Point,
    pub max: Point,
}

impl Bounds {
    /// Contains nothing; the starting value for a union.
    pub const EMPTY: Self = Self::new(f64::INFINITY, f64::INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY);

    #[inline]
    pub const fn new(left: f64, bottom: f64, right: f64, top: f64) -> Self {
        Self { min: Point::new(left, bottom), max: Point::new(right, top) }
    }

    #[inline]
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, point| bounds.union(Self { min: point, max: point }))
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.min.x > self.max.x || self.min.y > self.max.y
    }

    #[inline]
    pub fn width(self) -> f64 {
        self.max.x - self.min.x
    }

    #[inline]
    pub fn height(self) -> f64 {
        self.max.y - self.min.y
    }

    #[inline]
    pub fn longer_side(self) -> f64 {
        self.width().max(self.height())
    }

    #[inline]
    pub fn area(self) -> f64 {
        self.width() * self.height()
    }

    #[inline]
    pub fn centre(self) -> Point {
        self.min.towards(self.max, 0.5)
    }

    /// Counter-clockwise from the bottom left.
    pub fn corners(self) -> [Point; 4] {
        [self.min, Point::new(self.max.x, self.min.y), self.max, Point::new(self.min.x, self.max.y)]
    }

    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self::new(
            lesser(self.min.x, other.min.x),
            lesser(self.min.y, other.min.y),
            greater(self.max.x, other.max.x),
            greater(self.max.y, other.max.y),
        )
    }

    #[inline]
    pub fn intersection(self, other: Self) -> Self {
        Self::new(
            greater(self.min.x, other.min.x),
            greater(self.min.y, other.min.y),
            lesser(self.max.x, other.max.x),
            lesser(self.max.y, other.max.y),
        )
    }

    #[inline]
    pub fn meets(self, other: Self) -> bool {
        (self.min.x <= other.max.x)
            & (other.min.x <= self.max.x)
            & (self.min.y <= other.max.y)
            & (other.min.y <= self.max.y)
    }

    #[inline]
    pub fn contains(self, point: Point) -> bool {
        self.meets(Self { min: point, max: point })
    }

    #[inline]
    pub fn grown(self, by: f64) -> Self {
        Self { min: self.min - Vector::new(by, by), max: self.max + Vector::new(by, by) }
    }

    #[inline]
    pub fn shifted(self, by: Vector) -> Self {
        Self { min: self.min + by, max: self.max + by }
    }

    /// The nearest point inside. Where the bounds are empty, `min` wins.
    #[inline]
    pub fn clamp(self, point: Point) -> Point {
        Point::new(greater(lesser(point.x, self.max.x), self.min.x), greater(lesser(point.y, self.max.y), self.min.y))
    }
}

// One instruction each, where `f64::min` and `f64::max` spend three on NaN.
#[inline]
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline]
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
