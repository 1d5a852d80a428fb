//! Seeded random jobs through the library: no layout that a strategy offers may fail the exact check.
//!
//! `MARQUETRY_RANDOM_JOBS=FIRST..END` picks other seeds.

use marquetry::{Form, Job, Objective, Part, Pipeline, Point, Shape, Solver, Stock, Stop};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use serde_json::json;

fn ring(points: &[[f64; 2]], scale: f64) -> Vec<Point> {
    points.iter().map(|&[x, y]| Point::new(x * scale, y * scale)).collect()
}

fn star(random: &mut Random, radii: std::ops::Range<f64>, scale: f64) -> Vec<Point> {
    let corners = random.random_range(5..14);
    let corner = |index: u32| {
        let angle = (f64::from(index) + random.random_range(0.0..0.5)) * std::f64::consts::TAU / f64::from(corners);
        let radius = random.random_range(radii.clone()) * scale;
        Point::new(radius * angle.cos(), radius * angle.sin())
    };
    (0..corners).map(corner).collect()
}

/// Mostly on whole numbers, which is where edges coincide and fits are exact.
fn shape(random: &mut Random, scale: f64) -> Shape {
    let [width, height] = [(); 2].map(|()| f64::from(random.random_range(3..8)));
    let frame = [[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]];
    let (right, top) = (width - 1.0, height - 1.0);
    let plain = |points: &[[f64; 2]]| Shape::new(ring(points, scale), []);
    match random.random_range(0..8) {
        0 => plain(&frame),
        1 => plain(&frame).scaled(0.25),
        2 => plain(&frame[..3]),
        3 => plain(&[[0.0, 0.0], [width, 0.001], [2.0 * width, 0.0], [width, 0.02]]),
        4 => plain(&[
            [0.0, 0.0],
            [width, 0.0],
            [width, 1.0],
            [1.0, 1.0],
            [1.0, top],
            [width, top],
            [width, height],
            [0.0, height],
        ]),
        5 => Shape::new(ring(&frame, scale), [ring(&[[1.0, 1.0], [right, 1.0], [right, top], [1.0, top]], scale)]),
        6 => Shape::new(star(random, 3.5..4.0, scale), [star(random, 1.5..2.0, scale)]),
        _ => Shape::new(star(random, 0.5..3.0, scale), []),
    }
}

fn job(random: &mut Random) -> Job {
    let scale = *[1e-3, 1.0, 25.4, 1e6].choose(random).unwrap();
    let mut length = |choices: &[f64]| choices.choose(random).unwrap() * scale;
    let mut job = Job::builder().spacing(length(&[0.0, 0.0, 0.5, 0.013])).margin(length(&[0.0, 0.0, 1.0]));
    for index in 0..random.random_range(1..5) {
        let part = Part::new(format!("p{index}"), shape(random, scale))
            .quantity(random.random_range(1..5))
            .mirror(random.random());
        job = job.part(match random.random_range(0..7) {
            0 => part.rotations([0.0]),
            1 => part.rotations([0.0, 30.0, 45.0, 180.0]),
            2 => part.any_rotation().with("grain", 20).with("grain_tolerance", 5),
            3 => part.with("quality", 1),
            4 => part.any_rotation(),
            _ => part,
        });
    }
    let zone = json!([{"quality": 2, "outline": ([[1, 1], [5, 2], [2, 4]].map(|point| point.map(|value| f64::from(value) * scale)))}]);
    let hide = Form::Sheet(Shape::new(star(random, 8.0..12.0, scale), [star(random, 0.2..1.0, scale)]));
    let job = match random.random_range(0..5) {
        0 | 1 => job.stock(Stock::roll("roll", f64::from(random.random_range(7..15)) * scale)),
        2 => job.stock(Stock::rectangle("large", 14.0 * scale, 10.0 * scale)).stock(Stock::rectangle(
            "small",
            8.0 * scale,
            8.0 * scale,
        )),
        3 => job.stock(Stock::new("hide", hide).quantity(3).with("zones", zone)),
        _ => job.stock(Stock::new("hide", hide)).objective(Objective::MaxValue),
    };
    let mut job = job.build().unwrap();
    job.stock = job.stock.into_iter().map(|stock| stock.with("grain", 0)).collect();
    job
}

#[test]
fn no_offered_layout_fails_the_check_and_no_part_vanishes() {
    let seeds = std::env::var("MARQUETRY_RANDOM_JOBS").unwrap_or("0..60".into());
    let (first, end) = seeds.split_once("..").unwrap();
    let mut failures = Vec::new();
    for seed in first.parse().unwrap()..end.parse().unwrap() {
        let job = job(&mut Random::seed_from_u64(seed));
        let layout = Solver::new(Pipeline::default()).seed(seed).threads(1).solve(&job, Stop::after_iterations(150));
        let layout = layout.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        failures.extend(layout.warnings().iter().map(|warning| format!("seed {seed}: {warning}")));
        let placed: u32 = layout.sheets().iter().map(|sheet| sheet.copies * sheet.placements.len() as u32).sum();
        let unplaced: u32 = layout.unplaced().iter().map(|entry| entry.quantity).sum();
        assert_eq!(placed + unplaced, job.parts.iter().map(|part| part.quantity).sum::<u32>(), "seed {seed}");
        let has_no_end = job.stock[0].quantity.is_none() || job.stock[0].is_roll();
        let unexplained = layout.unplaced().iter().filter(|entry| has_no_end && !entry.reason.contains("larger"));
        failures.extend(unexplained.map(|entry| format!("seed {seed}: {entry:?}")));
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
