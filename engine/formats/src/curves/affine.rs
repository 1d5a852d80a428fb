use marquetry_geometry::{Point, Rotation, Transform, Vector};

/// A map of the plane, given by where it takes the two unit vectors and the origin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Affine {
    pub x: Vector,
    pub y: Vector,
    pub origin: Point,
}

impl Affine {
    pub const IDENTITY: Self = Self::scale(1.0, 1.0);

    pub const fn scale(x: f64, y: f64) -> Self {
        Self { x: Vector::new(x, 0.0), y: Vector::new(0.0, y), origin: Point::ORIGIN }
    }

    pub fn shift(by: Vector) -> Self {
        Self { origin: by.to_point(), ..Self::IDENTITY }
    }

    pub fn turn(degrees: f64) -> Self {
        Self::along(Rotation::degrees(degrees).apply(Vector::new(1.0, 0.0)), Point::ORIGIN)
    }

    /// The upright frame whose x axis is `x`.
    pub fn along(x: Vector, origin: Point) -> Self {
        Self { x, y: Vector::new(-x.y, x.x), origin }
    }

    /// This map first, then `outer`.
    pub fn then(self, outer: Self) -> Self {
        Self { x: outer.stretch(self.x), y: outer.stretch(self.y), origin: outer.apply(self.origin) }
    }

    pub fn stretch(self, vector: Vector) -> Vector {
        self.x * vector.x + self.y * vector.y
    }

    pub fn apply(self, point: Point) -> Point {
        self.origin + self.stretch(point.to_vector())
    }

    /// Negative where it mirrors.
    pub fn determinant(self) -> f64 {
        self.x.cross(self.y)
    }

    pub fn inverse(self) -> Self {
        let scale = self.determinant().recip();
        let (x, y) = (Vector::new(self.y.y, -self.x.y) * scale, Vector::new(-self.y.x, self.x.x) * scale);
        Self::shift(-self.origin.to_vector()).then(Self { x, y, origin: Point::ORIGIN })
    }

    pub fn keeps_circles(self) -> bool {
        let skew = self.x.dot(self.y).abs() + (self.x.length_squared() - self.y.length_squared()).abs();
        skew <= 1e-9 * self.x.length_squared()
    }
}

impl From<Transform> for Affine {
    fn from(Transform { mirror, rotation, shift }: Transform) -> Self {
        let x = rotation.apply(Vector::new(if mirror { -1.0 } else { 1.0 }, 0.0));
        Self { x, y: rotation.apply(Vector::new(0.0, 1.0)), origin: shift.to_point() }
    }
}
