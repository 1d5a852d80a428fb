//! Random shapes, about 1 across, and the plain overlap test.

use marquetry_geometry::{Bounds, IndexedShape, Point, Shape, Transform, Vector};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

pub type Random = Xoshiro256PlusPlus;

pub fn seeded(count: u64) -> impl Iterator<Item = (u64, Random)> {
    (0..count).map(|seed| (seed, Random::seed_from_u64(seed)))
}

pub fn star(random: &mut Random, corners: usize, radii: std::ops::Range<f64>) -> Shape {
    let corner = |index: usize| {
        let angle = (index as f64 + random.random_range(0.0..0.6)) * std::f64::consts::TAU / corners as f64;
        (Vector::new(angle.cos(), angle.sin()) * random.random_range(radii.clone())).to_point()
    };
    Shape::new((0..corners).map(corner).collect(), [])
}

/// Blocks on a grid of eighths: full of parallel edges, exact fits, pockets and holes.
fn blocks(random: &mut Random) -> Shape {
    let mut block = |most: u32| {
        let [x, y, width, height] = [8, 8, most, most].map(|range| f64::from(random.random_range(1..=range)) / 8.0);
        Shape::rectangle(Bounds::new(x - 0.5, y - 0.5, x - 0.5 + width, y - 0.5 + height))
    };
    let solid = Shape::union_of(&[block(6), block(6), block(6), block(3)]);
    let pieces = solid.difference(&block(3)).difference(&block(2)).pieces();
    pieces.into_iter().max_by(|a, b| a.area().total_cmp(&b.area())).unwrap_or(solid)
}

pub fn any_shape(random: &mut Random) -> Shape {
    let corners = random.random_range(4..24);
    let shape = match random.random_range(0..6) {
        0 => star(random, corners, 0.1..0.6),
        1 => star(random, corners, 0.05..0.2),
        2 => star(random, corners + 6, 0.6..0.7).difference(&star(random, corners, 0.2..0.45)),
        3 => star(random, corners, 0.3..0.5).hull(),
        _ => blocks(random),
    };
    let angle = if random.random_bool(0.7) { 0.0 } else { [30.0, 45.0, 90.0, 17.3][random.random_range(0..4)] };
    shape.transformed(Transform::turn(angle, random.random()))
}

/// Points all over the shape's bounds, on its corners and edges, and just off them.
pub fn probes(random: &mut Random, shape: &Shape, near: f64) -> Vec<Point> {
    let mut nudge = |reach: f64| Vector::new(random.random_range(-reach..reach), random.random_range(-reach..reach));
    let bounds = shape.bounds();
    let mut points: Vec<Point> = (0..40).map(|_| bounds.centre() + nudge(bounds.longer_side() * 0.6)).collect();
    for edge in shape.edges() {
        points.extend([edge.from, edge.at(0.5), edge.from + nudge(near), edge.at(0.3) + nudge(near)]);
    }
    points
}

pub fn indexed(shape: &Shape, at: Point) -> IndexedShape {
    IndexedShape::new(&shape.shifted(at.to_vector()))
}
