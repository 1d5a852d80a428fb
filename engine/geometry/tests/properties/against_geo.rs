//! Hulls, areas, containment and no-fit polygons against the `geo` crate. A failure is shrunk to a small shape.

use geo::{Area, ConvexHull, Distance, Euclidean, Intersects, LineString, MultiPoint, Polygon};
use marquetry_geometry::{Point, Shape, Vector, convex_hull, signed_area};
use proptest::prelude::*;

/// Points of a coarse grid, so that many are the same or in line.
fn grid_points() -> impl Strategy<Value = Vec<(f64, f64)>> {
    let coordinate = || (-4..=4).prop_map(f64::from);
    prop::collection::vec((coordinate(), coordinate()), 1..30)
}

/// Rings with a corner at each of evenly spread angles, which cannot cross themselves.
fn stars(radii: std::ops::Range<f64>) -> impl Strategy<Value = Vec<Point>> {
    prop::collection::vec(radii, 6..20).prop_map(|radii| {
        let step = std::f64::consts::TAU / radii.len() as f64;
        let corner = |(index, radius): (usize, &f64)| {
            let angle = index as f64 * step;
            Point::new(radius * angle.cos(), radius * angle.sin())
        };
        radii.iter().enumerate().map(corner).collect()
    })
}

fn line(ring: &[Point]) -> LineString {
    ring.iter().map(|point| (point.x, point.y)).collect()
}

fn polygon(shape: &Shape) -> Polygon {
    Polygon::new(line(shape.outline()), shape.holes().map(|hole| line(hole)).collect())
}

fn shapes_with_a_hole() -> impl Strategy<Value = Shape> {
    (stars(0.5..1.0), stars(0.1..0.4)).prop_map(|(outline, hole)| Shape::new(outline, [hole]))
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn hulls_agree_and_ours_turns_at_every_corner(points in grid_points()) {
        let hull = convex_hull(points.iter().map(|&(x, y)| Point::new(x, y)));
        prop_assert_eq!(signed_area(&hull), MultiPoint::from(points).convex_hull().unsigned_area());
        let corner = |index: usize| hull[index % hull.len()];
        let turn = |index: usize| (corner(index + 1) - corner(index)).cross(corner(index + 2) - corner(index + 1));
        prop_assert!(hull.len() < 3 || (0..hull.len()).all(|index| turn(index) > 0.0));
    }

    #[test]
    fn areas_containment_and_distances_agree(shape in shapes_with_a_hole(), x in -1.0..1.0, y in -1.0..1.0) {
        let polygon = polygon(&shape);
        prop_assert!((shape.area() - polygon.unsigned_area()).abs() < 1e-12);
        let point = geo::Point::new(x, y);
        prop_assert_eq!(shape.contains(Point::new(x, y)), polygon.intersects(&point));
        let rings = polygon.interiors().iter().chain([polygon.exterior()]);
        let distance = rings.map(|ring| Euclidean.distance(&point, ring)).fold(f64::INFINITY, f64::min);
        prop_assert!((shape.distance_to_boundary(Point::new(x, y)) - distance).abs() < 1e-12);
    }

    #[test]
    fn a_no_fit_polygon_holds_the_shifts_at_which_shapes_meet(
        fixed in shapes_with_a_hole(),
        moving in stars(0.02..0.3),
        shifts in prop::collection::vec((-1.2..1.2, -1.2..1.2), 20),
    ) {
        let moving = Shape::new(moving, []);
        let no_fit = fixed.no_fit(&moving);
        for (x, y) in shifts {
            let meet = polygon(&fixed).intersects(&polygon(&moving.shifted(Vector::new(x, y))));
            let shift = Point::new(x, y);
            prop_assert!(no_fit.contains(shift) == meet || no_fit.distance_to_boundary(shift) < 1e-6, "{:?}", shift);
        }
    }
}
