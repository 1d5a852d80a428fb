//! Parts and stock from the polygons of the `geo` crates, and placed parts as such polygons.

use crate::{Form, Layout, Part, Placement, Point, Shape, Stock};
use geo_types::{LineString, Polygon};

/// For what can be made of a polygon with holes.
pub trait FromPolygon {
    /// One copy, or one piece of stock.
    fn from_polygon(id: impl Into<String>, polygon: &Polygon) -> Self;
}

impl FromPolygon for Part {
    fn from_polygon(id: impl Into<String>, polygon: &Polygon) -> Self {
        Self::new(id, shape(polygon))
    }
}

impl FromPolygon for Stock {
    fn from_polygon(id: impl Into<String>, polygon: &Polygon) -> Self {
        Self::new(id, Form::Sheet(shape(polygon)))
    }
}

fn shape(polygon: &Polygon) -> Shape {
    // A ring of `geo` ends with its first point.
    let ring = |line: &LineString| line.lines().map(|edge| Point::new(edge.start.x, edge.start.y)).collect();
    Shape::new(ring(polygon.exterior()), polygon.interiors().iter().map(ring))
}

impl Layout {
    /// The true shape of one of its placements, where it lies.
    pub fn polygon(&self, placement: &Placement) -> Polygon {
        let line = |ring: &[Point]| ring.iter().map(|point| (point.x, point.y)).collect::<LineString>();
        let shape = placement.shape(self.job());
        Polygon::new(line(shape.outline()), shape.holes().map(|hole| line(hole)).collect())
    }
}
