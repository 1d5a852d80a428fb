use crate::shapes::*;
use marquetry_geometry::{Bounds, IndexedShape, Point, Shape, self_crossing};
use rand::RngExt;

#[test]
fn an_offset_moves_the_boundary_by_its_distance() {
    for (seed, mut random) in seeded(200) {
        let (shape, distance) = (any_shape(&mut random), [0.1, 0.02, 1e-6, -1e-6, -0.02, -0.1][seed as usize % 6]);
        let tolerance = f64::abs(distance) / 50.0;
        let offset = shape.offset(distance, tolerance);
        for point in probes(&mut random, if offset.is_empty() { &shape } else { &offset }, distance.abs()) {
            let outside_by = shape.distance_to_boundary(point) * if shape.contains(point) { -1.0 } else { 1.0 };
            if (outside_by - distance).abs() > tolerance * 1.01 {
                assert_eq!(offset.contains(point), outside_by < distance, "seed {seed} at {point:?}");
            }
        }
        let nearest = offset.points().map(|point| shape.distance_to_boundary(point)).fold(f64::INFINITY, f64::min);
        assert!(nearest >= distance.abs() - 1e-11, "seed {seed}");
    }
}

#[test]
fn simplification_keeps_to_its_side_and_its_budget() {
    for (seed, mut random) in seeded(100) {
        let corners = random.random_range(60..300);
        let shape = star(&mut random, corners, 0.9..1.0).difference(&star(&mut random, 40, 0.45..0.5));
        let budget = shape.area() * 0.02;
        let (outer, inner) = (shape.simplified_outward(budget, f64::INFINITY), shape.simplified_inward(budget));
        assert!(shape.difference(&outer).area() < 1e-10 && inner.difference(&shape).area() < 1e-10, "seed {seed}");
        assert!(outer.area() <= shape.area() + budget && inner.area() >= shape.area() - budget, "seed {seed}");
        assert!(outer.points().count().max(inner.points().count()) < shape.points().count() * 4 / 5, "seed {seed}");
    }
}

#[test]
fn simplification_leaves_a_pocket_open() {
    let plate = Shape::rectangle(Bounds::new(0.0, 0.0, 100.0, 100.0));
    let notched = plate.difference(&Shape::rectangle(Bounds::new(40.0, 96.0, 44.0, 101.0)));
    assert!(notched.simplified_outward(50.0, f64::INFINITY).contains(Point::new(42.0, 97.0)));
    assert_eq!(notched.simplified_outward(50.0, 7.0).area(), notched.area());
}

#[test]
fn winding_repeats_and_collinear_points_do_not_matter() {
    let ring = |points: &[[f64; 2]]| points.iter().copied().map(Point::from).collect::<Vec<_>>();
    let untidy = ring(&[[0.0, 5.0], [0.0, 10.0], [0.0, 10.0], [10.0, 10.0], [10.0, 0.0], [0.0, 0.0], [0.0, 5.0]]);
    assert_eq!(self_crossing(&untidy), None);
    let shape = Shape::new(untidy, []);
    assert_eq!((shape.outline().len(), shape.area()), (4, 100.0));
    let bow_tie = ring(&[[0.0, 0.0], [10.0, 10.0], [10.0, 0.0], [0.0, 10.0]]);
    assert_eq!(self_crossing(&bow_tie), Some((Point::new(5.0, 5.0), 0, 2)));
}

#[test]
fn a_corner_on_an_edge_touches_it_however_its_distance_rounds() {
    for (seed, mut random) in seeded(300) {
        let (bottom, top) = (random.random_range(-1.0..0.0), random.random_range(2.0..3.0));
        let frame = IndexedShape::new(&Shape::rectangle(Bounds::new(-5.0, bottom, 0.75, top)));
        let corners = [[0.75, random.random_range(0.5..1.5)], [0.0, 1.5], [0.0, 0.5]];
        let wedge = IndexedShape::new(&Shape::new(corners.map(|[x, y]| Point::new(x, y)).to_vec(), []));
        assert!(wedge.within(&frame, 0.0).is_some() && frame.within(&wedge, 0.0).is_some(), "seed {seed}");
    }
}
