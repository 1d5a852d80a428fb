//! Each vector kernel on every instruction set that this processor has, and the no-fit construction.

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use marquetry_geometry::{
    Bounds, BoxIndex, DepthMap, DepthPolygon, Field, Kernel, Low, Point, Rotation, Shape, Vector,
};
use std::hint::black_box;
use std::time::Duration;

/// A wavy outline, about 2 across.
fn flower(corners: usize, petals: f64) -> Shape {
    let corner = |index: usize| {
        let angle = index as f64 * std::f64::consts::TAU / corners as f64;
        (Vector::new(angle.cos(), angle.sin()) * (0.8 + 0.2 * (petals * angle).sin())).to_point()
    };
    Shape::new((0..corners).map(corner).collect(), [])
}

/// Evenly scattered over a rectangle about the origin.
fn scattered(count: usize, width: f64, height: f64) -> Vec<Point> {
    let at = |index: usize, step: f64| (index as f64 * step).fract() - 0.5;
    (0..count).map(|index| Point::new(at(index, 0.754_877_666) * width, at(index, 0.569_840_291) * height)).collect()
}

fn kernels(criterion: &mut Criterion) {
    let (points, places) = (scattered(1000, 2.0, 2.0), scattered(60, 12.0, 5.0));
    let strip = Bounds::new(-6.0, -2.5, 6.0, 2.5);
    for kernel in Kernel::available() {
        for edges in [24, 200] {
            let polygon = DepthPolygon::new(&flower(edges, 5.0), kernel);
            criterion.bench_function(&format!("1000 depths, {edges} edges/{}", kernel.name()), |bencher| {
                bencher.iter(|| points.iter().filter_map(|&point| polygon.penetration(black_box(point), 1e-6)).count());
            });
        }
        let (polygon, cell) = (DepthPolygon::new(&flower(24, 5.0), kernel), Vector::new(0.1, 0.1));
        let (map, mut field) = (DepthMap::new(&polygon, Rotation::NONE, polygon.bounds(), cell), Field::new(kernel));
        criterion.bench_function(&format!("survey of 60 parts/{}", kernel.name()), |bencher| {
            bencher.iter(|| {
                field.reset(strip, cell, 2.0);
                places.iter().for_each(|place| field.add(&map, place.to_vector(), 1.0, 0.1));
                field.lowest(black_box(7), &mut [Low::default(); 3])
            });
        });
        let (mut index, mut found) = (BoxIndex::new(kernel, strip, f64::INFINITY), Vec::new());
        let around = |point: Point| Bounds::around([point]).grown(0.5);
        (0..).zip(&places).for_each(|(number, &place)| index.set(number, None, around(place)));
        criterion.bench_function(&format!("1000 queries of 60 boxes/{}", kernel.name()), |bencher| {
            bencher.iter(|| points.iter().for_each(|&point| index.meeting(around(black_box(point)), &mut found)));
        });
    }
}

fn no_fit(criterion: &mut Criterion) {
    for corners in [12, 50] {
        let shapes = (flower(corners, 3.0), flower(corners, 4.0));
        criterion.bench_with_input(BenchmarkId::new("no-fit polygon", corners), &shapes, |bencher, (fixed, moving)| {
            bencher.iter(|| fixed.no_fit(moving));
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().warm_up_time(Duration::from_millis(200)).measurement_time(Duration::from_millis(600));
    targets = kernels, no_fit
}
criterion_main!(benches);
