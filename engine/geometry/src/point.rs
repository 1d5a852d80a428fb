use std::fmt;
use std::ops::{Add, AddAssign, Mul, Neg, Sub};

/// A position.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

/// A displacement.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Vector {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub const ORIGIN: Self = Self::new(0.0, 0.0);

    #[inline]
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// The displacement from the origin.
    #[inline]
    #[doc(hidden)]
    pub fn to_vector(self) -> Vector {
        Vector::new(self.x, self.y)
    }

    #[inline]
    pub fn distance(self, other: Self) -> f64 {
        (self - other).length()
    }

    /// The point `share` of the way to `other`.
    #[inline]
    pub fn towards(self, other: Self, share: f64) -> Self {
        self + (other - self) * share
    }
}

impl Vector {
    #[inline]
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    #[inline]
    pub fn to_point(self) -> Point {
        Point::new(self.x, self.y)
    }

    #[inline]
    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    /// Positive where `other` points to the left of `self`.
    #[inline]
    pub fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    #[inline]
    pub fn length_squared(self) -> f64 {
        self.dot(self)
    }

    #[inline]
    pub fn length(self) -> f64 {
        self.length_squared().sqrt()
    }

    /// The unit vector a quarter turn clockwise: out of a shape, for one of its edges.
    #[inline]
    pub fn right_normal(self) -> Self {
        Self::new(self.y, -self.x) * self.length().recip()
    }
}

impl From<[f64; 2]> for Point {
    fn from([x, y]: [f64; 2]) -> Self {
        Self { x, y }
    }
}

/// `(x, y)` with six significant digits or so, for messages.
impl fmt::Display for Point {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let largest = self.x.abs().max(self.y.abs()).max(1e-12);
        let scale = 10f64.powf((5.0 - largest.log10().floor()).max(1.0));
        let rounded = |value: f64| (value * scale).round() / scale + 0.0;
        write!(formatter, "({}, {})", rounded(self.x), rounded(self.y))
    }
}

macro_rules! componentwise {
    ($operation:ident::$method:ident($left:ty, $right:ty) -> $output:ident) => {
        impl $operation<$right> for $left {
            type Output = $output;

            #[inline]
            fn $method(self, other: $right) -> $output {
                $output::new(self.x.$method(other.x), self.y.$method(other.y))
            }
        }
    };
}

componentwise!(Add::add(Point, Vector) -> Point);
componentwise!(Sub::sub(Point, Vector) -> Point);
componentwise!(Sub::sub(Point, Point) -> Vector);
componentwise!(Add::add(Vector, Vector) -> Vector);
componentwise!(Sub::sub(Vector, Vector) -> Vector);

impl AddAssign<Vector> for Point {
    #[inline]
    fn add_assign(&mut self, shift: Vector) {
        *self = *self + shift;
    }
}

impl Mul<f64> for Vector {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

impl Neg for Vector {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::new(-self.x, -self.y)
    }
}
