use crate::shapes::*;
use marquetry_geometry::{Bounds, DepthPolygon, Kernel, Point, Shape};

const TOLERANCE: f64 = 1e-6;

fn core(shape: &Shape, by: f64) -> Shape {
    shape.offset(-by, by / 10.0)
}

/// As the search uses it: built from slightly shrunk shapes, so that exact fits keep an area.
#[test]
fn a_no_fit_polygon_agrees_with_the_plain_test() {
    let (mut clear, mut overlapping) = (0, 0);
    for (seed, mut random) in seeded(300) {
        let (fixed, moving) = (any_shape(&mut random), any_shape(&mut random));
        let no_fit = core(&fixed, TOLERANCE / 10.0).no_fit(&core(&moving, TOLERANCE / 10.0));
        let polygon = DepthPolygon::new(&no_fit, Kernel::fastest());
        let (fixed_core, moving_core) = (indexed(&core(&fixed, TOLERANCE), Point::ORIGIN), core(&moving, TOLERANCE));
        let eighths = (0..289).map(|n| Point::new(f64::from(n % 17 - 8) / 8.0, f64::from(n / 17 - 8) / 8.0));
        let (fixed_nearly, moving_nearly) = (indexed(&core(&fixed, 1e-8), Point::ORIGIN), core(&moving, 1e-8));
        for point in probes(&mut random, &no_fit, 4.0 * TOLERANCE).into_iter().chain(eighths) {
            if polygon.penetration(point, 0.3 * TOLERANCE).is_some() {
                overlapping += 1;
                let meet = fixed_nearly.within(&indexed(&moving_nearly, point), 0.0);
                assert!(meet.is_some(), "seed {seed}: {point:?} is free, but the polygon forbids it");
            } else {
                clear += 1;
                let meet = fixed_core.within(&indexed(&moving_core, point), 0.0);
                assert!(meet.is_none(), "seed {seed}: {point:?} overlaps, but the polygon allows it");
            }
        }
    }
    assert!(clear > 10_000 && overlapping > 10_000);
}

#[test]
fn an_inner_fit_polygon_agrees_with_the_plain_test() {
    let mut inside = 0;
    for (seed, mut random) in seeded(150) {
        let (container, moving) = (any_shape(&mut random).scaled(4.0), any_shape(&mut random).scaled(0.5));
        let inner_fit = container.inner_fit(&moving);
        let (walls, moving_core) = (indexed(&container, Point::ORIGIN), core(&moving, TOLERANCE));
        let edges = probes(&mut random, if inner_fit.is_empty() { &container } else { &inner_fit }, 4.0 * TOLERANCE);
        for point in edges {
            if inner_fit.contains(point) || inner_fit.distance_to_boundary(point) < TOLERANCE / 4.0 {
                inside += 1;
                assert_eq!(indexed(&moving_core, point).escape_from(&walls), None, "seed {seed} at {point:?}");
            } else {
                assert!(indexed(&moving, point).escape_from(&walls).is_some(), "seed {seed} at {point:?}");
            }
        }
    }
    assert!(inside > 2000);
}

#[test]
fn a_frame_is_no_place_for_a_plate_that_covers_it() {
    let square = |half: f64| Shape::rectangle(Bounds::new(-half, -half, half, half));
    // The small piece keeps the hole from being filled beforehand.
    let plate = square(5.0).union(&square(0.1).shifted(Point::new(20.0, 0.0).to_vector()));
    let no_fit = square(2.0).difference(&square(1.0)).no_fit(&plate);
    assert!(no_fit.contains(Point::ORIGIN));
    assert!(!no_fit.contains(Point::new(-20.0, 0.0)));
}
