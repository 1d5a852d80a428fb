//! The edge of a filled shape, by its fill rule.

use crate::curves::{Curve, Side, flatten, rough_bounds, sketch};
use crate::drawing::BoxIndex;
use marquetry_geometry::{Bounds, IndexedShape, Ring, Shape, self_crossing, signed_area};

pub(super) enum Edge {
    /// For each subpath, whether it has fill on one side only.
    Subpaths(Vec<bool>),
    /// Subpaths cross, so the edge is none of them.
    Traced(Shape),
}

/// `subpaths` are closed, and none is a mere line or point.
pub(super) fn edge(subpaths: &[Vec<Curve>], is_even_odd: bool) -> Edge {
    let open_ring = |curves: &Vec<Curve>| {
        let mut ring = sketch(curves);
        ring.pop();
        ring
    };
    let rings: Vec<Ring> = subpaths.iter().map(open_ring).collect();
    if let [ring] = &rings[..]
        && self_crossing(ring).is_none()
    {
        return Edge::Subpaths(vec![true]);
    }
    let regions: Vec<IndexedShape> =
        rings.iter().map(|ring| IndexedShape::new(&Shape::new(ring.clone(), []))).collect();
    let areas: Vec<f64> = rings.iter().map(|ring| signed_area(ring)).collect();
    let index = BoxIndex::new(rings.iter().map(|ring| Bounds::around(ring.iter().copied())));
    let fills = |winding: i32| if is_even_odd { winding % 2 != 0 } else { winding != 0 };
    let (mut is_edge, mut area) = (Vec::new(), 0.0);
    for (own, ring) in rings.iter().enumerate() {
        let sample = ring[0].towards(ring[1], 0.5);
        let around =
            index.near(sample, 0.0).into_iter().filter(|&other| other != own && regions[other].contains(sample));
        let outside: i32 = around.map(|other| areas[other].signum() as i32).sum();
        let inside = outside + areas[own].signum() as i32;
        is_edge.push(fills(inside) != fills(outside));
        area += areas[own].abs() * f64::from(i32::from(fills(inside)) - i32::from(fills(outside)));
    }
    let filled = |rings: &[Ring]| if is_even_odd { Shape::from_even_odd(rings) } else { Shape::from_non_zero(rings) };
    let painted = filled(&rings).area();
    if (painted - area).abs() <= 1e-4 * painted {
        return Edge::Subpaths(is_edge);
    }
    // These polygons become the part, so they must follow the curves to well below the width of any cut.
    let tolerance = 1e-5 * rough_bounds(subpaths.iter().flatten()).longer_side();
    Edge::Traced(filled(&subpaths.iter().map(|curves| flatten(curves, tolerance, Side::Either)).collect::<Vec<_>>()))
}
