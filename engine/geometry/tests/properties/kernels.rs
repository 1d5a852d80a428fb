//! Every kernel that this processor has, against plain arithmetic.

use crate::shapes::*;
use marquetry_geometry::{Bounds, BoxIndex, DepthMap, DepthPolygon, Field, Kernel, Low, Point, Rotation, Vector};
use rand::RngExt;

#[test]
fn depths_are_distances_to_the_boundary() {
    for (seed, mut random) in seeded(60) {
        let shape =
            if seed % 2 == 0 { any_shape(&mut random) } else { star(&mut random, 20 * seed as usize, 0.5..0.7) };
        // The finer touch is below what `f32` resolves.
        let touch = if seed % 3 == 0 { 1e-9 } else { 3e-7 };
        let points = probes(&mut random, &shape, 10.0 * touch);
        for kernel in Kernel::available() {
            let polygon = DepthPolygon::new(&shape, kernel);
            for &point in points.iter().take(300) {
                let expected = if shape.contains(point) { shape.distance_to_boundary(point) } else { 0.0 };
                let Some(found) = polygon.penetration(point, touch) else {
                    assert!(expected <= touch * 1.01, "seed {seed}, {kernel:?}: missed {expected}");
                    continue;
                };
                assert!((found.depth - expected).abs() < 2e-7 && expected > 0.0, "seed {seed}, {kernel:?}");
                assert!(shape.distance_to_boundary(point + found.exit * found.depth) < 1e-12);
            }
        }
    }
}

#[test]
fn a_field_finds_cells_as_cheap_as_it_says() {
    for (seed, mut random) in seeded(30) {
        let (cell, area) = (Vector::new(0.05, 0.02), Bounds::new(-0.4, -0.4, 0.4, 0.4));
        let shapes = [(); 4].map(|()| star(&mut random, 9, 0.6..0.9));
        let survey = |kernel| {
            let mut field = Field::new(kernel);
            field.reset(area, cell, 6.0);
            for shape in &shapes {
                let map = DepthMap::new(&DepthPolygon::new(shape, kernel), Rotation::NONE, shape.bounds(), cell);
                field.add(&map, Vector::default(), 2.0, 0.01);
            }
            let mut lows = [Low::default(); 3];
            assert_eq!(field.lowest(seed as u32 * 977, &mut lows), 3);
            lows
        };
        let cost = |at: Point| -> f64 {
            shapes
                .iter()
                .filter(|shape| shape.contains(at))
                .map(|shape| 2.0 * (shape.distance_to_boundary(at) + 0.01))
                .sum()
        };
        let lows = survey(Kernel::fastest());
        assert!(Kernel::available().into_iter().all(|kernel| survey(kernel) == lows), "seed {seed}");
        assert!(lows.iter().all(|low| (low.cost - cost(low.at)).abs() < 0.3), "seed {seed}");
        assert!(area.corners().into_iter().all(|corner| lows[0].cost < cost(corner) + 0.3), "seed {seed}");
    }
}

#[test]
fn a_box_index_finds_each_box_that_meets_once() {
    for ((seed, mut random), side) in seeded(6).zip([f64::INFINITY, 9.0, 2.0].into_iter().cycle()) {
        let mut any_box = || {
            let [x, y, width, height] = [44, 24, 9, 9].map(|range| f64::from(random.random_range(0..range)));
            Bounds::new(x - 2.0, y - 2.0, x - 2.0 + width, y - 2.0 + height)
        };
        for kernel in Kernel::available() {
            let mut index = BoxIndex::new(kernel, Bounds::new(0.0, 0.0, 40.0, 20.0), side);
            let (mut boxes, mut found) = (vec![None; 70], Vec::new());
            for step in 0..500 {
                let number = step * 31 % 70;
                if let Some(old) = boxes[number].take_if(|_| step % 3 == 0) {
                    index.remove(number as u32, old);
                } else {
                    let new = any_box();
                    index.set(number as u32, boxes[number].replace(new), new);
                }
                let window = any_box();
                index.meeting(window, &mut found);
                found.sort_unstable();
                let meeting = (0..70).filter(|&number| boxes[number as usize].is_some_and(|other| other.meets(window)));
                assert_eq!(found, meeting.collect::<Vec<u32>>(), "seed {seed}, {kernel:?}");
            }
        }
    }
}

#[test]
fn a_point_level_with_a_nearly_level_edge_keeps_its_side() {
    for (seed, mut random) in seeded(3000) {
        let (level, tilt) = (random.random_range(0.3..0.9), random.random_range(-2e-8..2e-8));
        let step = [[0.0, 0.0], [1.0, 0.0], [1.0, level], [0.9, level + tilt], [0.9, 1.0], [0.0, 1.0]];
        let shape = marquetry_geometry::Shape::new(step.map(Point::from).to_vec(), []);
        for kernel in Kernel::available() {
            let polygon = DepthPolygon::new(&shape, kernel);
            for y in [level, level + tilt] {
                assert!(polygon.penetration(Point::new(0.5, y), 3e-7).is_some(), "seed {seed}, {kernel:?}");
            }
        }
    }
}
