use crate::{Point, Vector};

/// A counter-clockwise turn about the origin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rotation {
    cosine: f64,
    sine: f64,
}

impl Rotation {
    pub const NONE: Self = Self { cosine: 1.0, sine: 0.0 };

    /// Quarter turns are exact, so that axis-aligned edges stay so.
    pub fn degrees(angle: f64) -> Self {
        let (sine, cosine) = match angle.rem_euclid(360.0) {
            0.0 | 360.0 => (0.0, 1.0),
            90.0 => (1.0, 0.0),
            180.0 => (0.0, -1.0),
            270.0 => (-1.0, 0.0),
            other => other.to_radians().sin_cos(),
        };
        Self { cosine, sine }
    }

    #[inline]
    pub fn inverse(self) -> Self {
        Self { sine: -self.sine, ..self }
    }

    #[inline]
    pub fn apply(self, vector: Vector) -> Vector {
        Vector::new(vector.x * self.cosine - vector.y * self.sine, vector.x * self.sine + vector.y * self.cosine)
    }
}

/// A rigid motion: negate x if `mirror`, then turn, then shift.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transform {
    pub mirror: bool,
    pub rotation: Rotation,
    pub shift: Vector,
}

impl Transform {
    pub const NONE: Self = Self { mirror: false, rotation: Rotation::NONE, shift: Vector::new(0.0, 0.0) };

    pub fn turn(degrees: f64, mirror: bool) -> Self {
        Self { mirror, rotation: Rotation::degrees(degrees), shift: Vector::default() }
    }

    #[inline]
    pub fn apply(self, point: Point) -> Point {
        let x = if self.mirror { -point.x } else { point.x };
        (self.rotation.apply(Vector::new(x, point.y)) + self.shift).to_point()
    }

    #[inline]
    pub fn inverse(self) -> Self {
        let rotation = if self.mirror { self.rotation } else { self.rotation.inverse() };
        let back = Self { mirror: self.mirror, rotation, shift: Vector::default() };
        Self { shift: -back.apply(self.shift.to_point()).to_vector(), ..back }
    }

    /// `first`, and then this.
    #[inline]
    pub fn after(self, first: Self) -> Self {
        let Rotation { cosine, sine } = if self.mirror { first.rotation.inverse() } else { first.rotation };
        let Vector { x: cosine, y: sine } = self.rotation.apply(Vector::new(cosine, sine));
        let shift = self.apply(first.shift.to_point()).to_vector();
        Self { mirror: self.mirror != first.mirror, rotation: Rotation { cosine, sine }, shift }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn motions_are_joined_and_undone() {
        let motion =
            |angle, mirror| Transform { shift: Vector::new(angle / 7.0, 3.0), ..Transform::turn(angle, mirror) };
        let motions = [motion(33.0, false), motion(200.0, true), motion(-71.0, true), motion(90.0, false)];
        let point = Point::new(2.0, -5.0);
        for (first, second) in motions.iter().flat_map(|&first| motions.map(|second| (first, second))) {
            assert!(second.after(first).apply(point).distance(second.apply(first.apply(point))) < 1e-12);
            assert!(first.inverse().apply(first.apply(point)).distance(point) < 1e-12);
        }
    }
}
