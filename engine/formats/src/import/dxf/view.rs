//! From the three dimensions of a DXF file to the plane.
//!
//! A drawing that lies wholly in one tilted plane is read as if one faced that plane.

use super::records::Record;
use crate::Result;
use crate::curves::Affine;
use marquetry_geometry::{Point, Vector};

pub(super) type Triple = [f64; 3];

/// The steepest slope that counts as flat. It shortens a line by less than a ten-thousandth.
const FLAT: f64 = 0.014;

/// Axes at right angles. The drawing is seen from the tip of the third.
#[derive(Clone, Copy)]
pub(super) struct View([Triple; 3]);

pub(super) fn cross([a, b, c]: Triple, [x, y, z]: Triple) -> Triple {
    [b * z - c * y, c * x - a * z, a * y - b * x]
}

fn dot([a, b, c]: Triple, [x, y, z]: Triple) -> f64 {
    a * x + b * y + c * z
}

fn minus([a, b, c]: Triple, [x, y, z]: Triple) -> Triple {
    [a - x, b - y, c - z]
}

fn unit(vector: Triple) -> Option<Triple> {
    let length = dot(vector, vector).sqrt();
    length.is_normal().then(|| vector.map(|value| value / length))
}

pub(super) fn normal(record: &Record) -> Result<Triple> {
    Ok(unit([record.number(210, 0.0)?, record.number(220, 0.0)?, record.number(230, 1.0)?]).unwrap_or([0.0, 0.0, 1.0]))
}

/// From the code of its x.
pub(super) fn triple(record: &Record, code: i32) -> Result<Triple> {
    Ok([record.number(code, 0.0)?, record.number(code + 10, 0.0)?, record.number(code + 20, 0.0)?])
}

pub(super) fn triples(record: &Record, code: i32) -> Result<Vec<Triple>> {
    let points = record.points(code)?;
    let heights = Some(record.numbers(code + 20)?).filter(|heights| heights.len() == points.len());
    let lifted =
        |(index, point): (usize, &Point)| [point.x, point.y, heights.as_ref().map_or(0.0, |heights| heights[index])];
    Ok(points.iter().enumerate().map(lifted).collect())
}

fn elevation(record: &Record) -> Result<f64> {
    record.number(38, record.number(30, 0.0)?)
}

/// Three points that span the plane of the entity's object coordinate system.
pub(super) fn object_plane(record: &Record) -> Result<Vec<Triple>> {
    let View([x, y, z]) = View::along(normal(record)?);
    let height = elevation(record)?;
    let origin = z.map(|value| value * height);
    Ok(vec![origin, minus(origin, x), minus(origin, y)])
}

impl View {
    pub const TOP: Self = Self([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]);

    /// By DXF's arbitrary axis algorithm.
    fn along(z: Triple) -> Self {
        let reference = if z[0].abs().max(z[1].abs()) < 1.0 / 64.0 { [0.0, 1.0, 0.0] } else { [0.0, 0.0, 1.0] };
        let x = unit(cross(reference, z)).unwrap_or([1.0, 0.0, 0.0]);
        Self([x, cross(z, x), z])
    }

    /// Square to the widest triangle among the points: from above, or else from the front or the right.
    pub fn facing(points: &[Triple]) -> Option<Self> {
        let &first = points.first()?;
        let longest = |a: &Triple, b: &Triple| dot(*a, *a).total_cmp(&dot(*b, *b));
        let runs = || points.iter().map(|&point| minus(point, first));
        let base = runs().max_by(longest)?;
        let normal = unit(runs().map(|run| cross(base, run)).max_by(longest)?)?;
        let lean = [normal[2], -normal[1], normal[0]].into_iter().find(|lean| lean.abs() > 1e-6)?;
        Some(Self::along(normal.map(|value| value * lean.signum())))
    }

    pub fn vector(self, vector: Triple) -> Vector {
        Vector::new(dot(self.0[0], vector), dot(self.0[1], vector))
    }

    pub fn point(self, point: Triple) -> Point {
        self.vector(point).to_point()
    }

    /// From the entity's object coordinate system to the drawing as it is seen.
    pub fn object_frame(self, record: &Record) -> Result<Affine> {
        let [x, y, z] = Self::along(normal(record)?).0.map(|axis| self.vector(axis));
        Ok(Affine { x, y, origin: (z * elevation(record)?).to_point() })
    }

    /// Whether a line through the points looks shorter than it is.
    pub fn shortens(self, points: &[Triple]) -> bool {
        points.iter().skip(1).any(|&point| {
            let run = minus(point, points[0]);
            dot(self.0[2], run).abs() > FLAT * self.vector(run).length() + 1e-4
        })
    }
}
