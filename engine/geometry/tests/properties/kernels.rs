//! Every kernel that this processor has, against plain arithmetic.

use crate::shapes::*;
use marquetry_geometry::{
    Bounds, BoxIndex, DepthMap, DepthPolygon, DepthQuestions, Field, Kernel, Low, Penetration, Point, Rotation, Vector,
    Walk, Wall,
};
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

struct Probes<'a> {
    polygon: &'a DepthPolygon,
    points: &'a [Point],
    answers: &'a mut [Option<Penetration>],
}

impl DepthQuestions for Probes<'_> {
    fn question(&mut self, number: u32) -> (&DepthPolygon, Point) {
        (self.polygon, self.points[number as usize])
    }

    fn answer(&mut self, number: u32, penetration: Penetration, is_deep: bool) {
        self.answers[number as usize] = is_deep.then_some(penetration);
    }
}

#[test]
fn depths_asked_together_are_those_asked_one_by_one() {
    for (seed, mut random) in seeded(30) {
        let shape = if seed % 2 == 0 { any_shape(&mut random) } else { star(&mut random, 9 * seed as usize, 0.5..0.7) };
        let touch = if seed % 3 == 0 { 1e-9 } else { 3e-7 };
        let points = probes(&mut random, &shape, 10.0 * touch);
        for kernel in Kernel::available() {
            let polygon = DepthPolygon::new(&shape, kernel);
            let mut answers = vec![None; points.len()];
            let mut numbers: Vec<u32> = (0..points.len() as u32).collect();
            let questions = Probes { polygon: &polygon, points: &points, answers: &mut answers };
            DepthPolygon::penetrations(kernel, questions, &mut numbers, touch);
            let one_by_one: Vec<_> = points.iter().map(|&point| polygon.penetration(point, touch)).collect();
            assert_eq!(answers, one_by_one, "seed {seed}, {kernel:?}");
        }
    }
}

#[test]
fn the_cheapest_corner_costs_what_trying_each_one_finds() {
    for (seed, mut random) in seeded(2000) {
        let at = Point::new(random.random_range(0.0..5000.0), random.random_range(0.0..3.0));
        let count = 1 + seed as usize % Wall::MOST;
        let mut any_wall = |_| {
            let exit = Rotation::degrees(random.random_range(0.0..360.0)).apply(Vector::new(1.0, 0.0));
            let reach = exit.dot(at.to_vector()) + random.random_range(-0.3..0.5);
            Wall { exit, reach, weight: random.random_range(1.0..50.0) }
        };
        let walls: Vec<Wall> = (0..count).map(&mut any_wall).collect();
        let room = Bounds::new(0.0, 0.0, 5000.0, 3.0);
        let fresh = count.div_ceil(2);
        let walk =
            Walk { walls: &walls, fresh, at, room, home: at, travel: 0.1, farthest: 2.0, touch: 1e-6, jump: 0.04 };
        let expected = walk.cheapest_near_corner(f64::INFINITY, |corner| [corner]).map(|corner| walk.cost(corner));
        let found = walk.cheapest_corner(Kernel::fastest(), f64::INFINITY);
        let least = expected.unwrap();
        assert!((walk.cost(found.unwrap()) - least).abs() <= 1e-4 * least, "seed {seed}");
        for kernel in Kernel::available() {
            assert_eq!(walk.cheapest_corner(kernel, f64::INFINITY), found, "seed {seed}, {kernel:?}");
            assert_eq!(walk.cheapest_corner(kernel, 0.99 * least), None, "seed {seed}, {kernel:?}");
        }
    }
}
