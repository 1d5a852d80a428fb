use crate::support::{Scratch, figure};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use serde_json::{Value, json};

const COMPACTION: &str = "version: 1\nsteps: [{use: compaction}]";

/// Star-shaped, and mostly not convex.
fn outline(random: &mut Random, radius: f64) -> Vec<[f64; 2]> {
    let corners = random.random_range(4..10);
    let corner = |index: i32| {
        let angle = (f64::from(index) + random.random_range(0.0..0.7)) * std::f64::consts::TAU / f64::from(corners);
        let reach = radius * random.random_range(0.4..1.0);
        [reach * angle.cos(), reach * angle.sin()]
    };
    (0..corners).map(corner).collect()
}

fn random_job(seed: u64) -> Value {
    let mut random = Random::seed_from_u64(seed);
    let part = |index| {
        let radius = random.random_range(6.0..16.0);
        json!({"id": format!("p{index}"), "quantity": 3, "rotations": [0, 37, 180], "mirror": true, "outline": outline(&mut random, radius)})
    };
    let parts: Vec<Value> = (0..5).map(part).collect();
    let stock = match seed % 3 {
        0 => json!({"id": "roll", "roll": 60}),
        1 => json!({"id": "sheet", "rect": [75, 55]}),
        _ => {
            json!({"id": "hide", "outline": [[0, 10], [60, -5], [220, 0], [230, 70], [50, 60], [20, 75]], "holes": [[[40, 25], [50, 22], [47, 36]]]})
        }
    };
    json!({"version": 1, "spacing": seed % 2, "margin": seed / 2 % 2 * 2, "parts": parts, "stock": [stock]})
}

#[test]
fn it_never_lengthens_a_layout_or_makes_it_invalid() {
    let (scratch, mut shortened) = (Scratch::new(), 0);
    scratch.write("greedy.yaml", "version: 1\nsteps: [{use: bottom-left}]").write("compaction.yaml", COMPACTION);
    for seed in 0..18 {
        scratch.write("job.json", random_job(seed).to_string());
        let before = scratch.solve("job.json", 1, &["--pipeline", "greedy.yaml"]);
        scratch.write("before.json", before.to_string());
        let flags = ["--pipeline", "compaction.yaml", "--from", "before.json"];
        let after = scratch.solve("job.json", 100, &flags);
        let gain = figure(&after, "utilisation") - figure(&before, "utilisation");
        assert!(gain >= 0.0, "seed {seed}");
        shortened += usize::from(gain > 1e-4);
        // The check would hide a fault of the programme, so it must have had nothing to refuse.
        let told = scratch.run(&[&["solve", "job.json", "--iterations", "100", "-v"], &flags[..]].concat());
        assert!(!(told.stdout + &told.stderr).contains("refused"), "seed {seed}");
    }
    assert!(shortened >= 12, "only {shortened} got shorter");
}

/// The length after compacting 10 × 10 squares from these positions, with a spacing of 1.
fn compacted(width: u32, placements: &[Value]) -> f64 {
    let parts = json!([{"id": "square", "rect": [10, 10], "quantity": placements.len()}]);
    let job = json!({"version": 1, "spacing": 1, "parts": parts, "stock": [{"id": "roll", "roll": width}]});
    let start = json!({"version": 1, "sheets": [{"stock": "roll", "placements": placements}]});
    let scratch = Scratch::new();
    scratch
        .write("job.json", job.to_string())
        .write("start.json", start.to_string())
        .write("compaction.yaml", COMPACTION);
    figure(&scratch.solve("job.json", 1000, &["--pipeline", "compaction.yaml", "--from", "start.json"]), "length")
}

fn square(x: u32, y: u32) -> Value {
    json!({"part": "square", "x": x, "y": y})
}

#[test]
fn it_closes_gaps_down_to_the_spacing_and_leaves_locked_parts() {
    assert!((compacted(10, &[square(7, 0), square(30, 0), square(70, 0)]) - 32.0).abs() < 1e-3);
    let locked = json!({"part": "square", "x": 30, "y": 0, "locked": true});
    assert!((compacted(10, &[square(7, 0), locked, square(70, 0)]) - 51.0).abs() < 1e-3);
}

#[test]
fn it_compacts_more_parts_than_one_programme_holds() {
    let squares: Vec<Value> = (0..150).map(|index| square(index / 5 * 12, index % 5 * 11)).collect();
    let length = compacted(54, &squares);
    assert!((length - 329.0).abs() < 0.01, "{length}");
}
