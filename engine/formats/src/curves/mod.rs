//! Curves as drawings hold them, so that an export can give back what went in.

mod affine;
mod arc;
mod bezier;
mod flatten;
mod spline;

pub(crate) use affine::Affine;
pub(crate) use arc::EllipticArc;
pub(crate) use bezier::Bezier;
pub(crate) use flatten::{SHORTEST_EDGE, Side, flatten, rough_bounds, sketch};
pub(crate) use spline::Spline;

use marquetry_geometry::Point;

#[derive(Clone, Debug)]
pub(crate) enum Curve {
    /// Never empty. One vertex is a point, such as a drill mark.
    Polyline {
        vertices: Vec<Vertex>,
        closed: bool,
    },
    Arc(EllipticArc),
    Spline(Box<Spline>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Vertex {
    pub at: Point,
    /// The tangent of a quarter of the angle that the arc to the next vertex sweeps; 0 for a straight edge.
    pub bulge: f64,
}

/// A smooth stretch of a curve.
pub(crate) enum Span {
    Line(Point, Point),
    Arc(EllipticArc),
    Bezier(Bezier),
}

impl From<Point> for Vertex {
    fn from(at: Point) -> Self {
        Self { at, bulge: 0.0 }
    }
}

impl Curve {
    pub fn line(from: Point, to: Point) -> Self {
        Self::Polyline { vertices: vec![from.into(), to.into()], closed: false }
    }

    pub fn polygon(ring: &[Point]) -> Self {
        Self::Polyline { vertices: ring.iter().copied().map(Vertex::from).collect(), closed: true }
    }

    pub fn spans(&self) -> Vec<Span> {
        match self {
            Self::Polyline { vertices, closed } => {
                let edges = vertices.iter().zip(vertices.iter().cycle().skip(1));
                let span = |(from, to): (&Vertex, &Vertex)| {
                    EllipticArc::bulging(from.at, to.at, from.bulge).map_or(Span::Line(from.at, to.at), Span::Arc)
                };
                edges.take(vertices.len() - usize::from(!closed)).map(span).collect()
            }
            Self::Arc(arc) => vec![Span::Arc(*arc)],
            Self::Spline(spline) => spline.beziers().map(Span::Bezier).collect(),
        }
    }

    pub fn start(&self) -> Point {
        match self {
            Self::Polyline { vertices, .. } => vertices[0].at,
            Self::Arc(arc) => arc.at(arc.start),
            Self::Spline(spline) => spline.beziers().next().map_or(Point::ORIGIN, |bezier| bezier.start()),
        }
    }

    pub fn end(&self) -> Point {
        match self {
            Self::Polyline { vertices, closed } => vertices[if *closed { 0 } else { vertices.len() - 1 }].at,
            Self::Arc(arc) => arc.at(arc.start + arc.sweep),
            Self::Spline(spline) => spline.beziers().next_back().map_or(Point::ORIGIN, |bezier| bezier.end()),
        }
    }

    /// How many points it takes to store.
    pub fn weight(&self) -> usize {
        match self {
            Self::Polyline { vertices, .. } => vertices.len(),
            Self::Arc(_) => 8,
            Self::Spline(spline) => spline.points.len(),
        }
    }

    pub fn reverse(&mut self) {
        match self {
            Self::Polyline { vertices, .. } => {
                vertices.reverse();
                let first = vertices[0].bulge;
                for index in 0..vertices.len() {
                    vertices[index].bulge = -vertices.get(index + 1).map_or(first, |next| next.bulge);
                }
            }
            Self::Arc(arc) => (arc.start, arc.sweep) = (arc.start + arc.sweep, -arc.sweep),
            Self::Spline(spline) => spline.reverse(),
        }
    }

    /// One curve, unless the map squeezes the arcs of a polyline into ellipses, which it cannot hold.
    pub fn mapped(&self, map: Affine) -> Vec<Self> {
        match self {
            Self::Polyline { vertices, closed } if map.keeps_circles() || vertices.iter().all(|v| v.bulge == 0.0) => {
                let sense = map.determinant().signum();
                let moved = |vertex: &Vertex| Vertex { at: map.apply(vertex.at), bulge: vertex.bulge * sense };
                vec![Self::Polyline { vertices: vertices.iter().map(moved).collect(), closed: *closed }]
            }
            Self::Polyline { vertices, .. } if vertices.len() == 1 => {
                vec![Self::Polyline { vertices: vec![map.apply(vertices[0].at).into()], closed: false }]
            }
            Self::Polyline { .. } => self.exploded().iter().flat_map(|curve| curve.mapped(map)).collect(),
            Self::Arc(arc) => vec![Self::Arc(EllipticArc { frame: arc.frame.then(map), ..*arc })],
            Self::Spline(spline) => {
                let points = spline.points.iter().map(|&point| map.apply(point)).collect();
                vec![Self::Spline(Box::new(Spline { points, ..(**spline).clone() }))]
            }
        }
    }

    /// A polyline as its lines and arcs; any other curve as it is.
    pub fn exploded(&self) -> Vec<Self> {
        if !matches!(self, Self::Polyline { .. }) {
            return vec![self.clone()];
        }
        let whole = |span| match span {
            Span::Line(from, to) => Some(Self::line(from, to)),
            Span::Arc(arc) => Some(Self::Arc(arc)),
            Span::Bezier(_) => None,
        };
        self.spans().into_iter().filter_map(whole).collect()
    }
}
