//! Jobs of a few parts, whose right answers anyone can see.

use crate::support::{Scratch, figure};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

fn solve(job: &Value) -> Value {
    Scratch::new().write("job.json", job.to_string()).solve("job.json", 1500, &[])
}

fn circle(diameter: f64) -> Vec<[f64; 2]> {
    let corner = |step: u8| (f64::from(step) * std::f64::consts::TAU / 128.0).sin_cos();
    (0..128).map(corner).map(|(sine, cosine)| [cosine * diameter / 2.0, sine * diameter / 2.0]).collect()
}

/// Two to four large rectangles and wedges that may not turn, on sheets that hold only a few of them.
fn random_job(seed: u64) -> Value {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let part = |index: usize| {
        let width = random.random_range(300..900);
        let height = random.random_range(200..600);
        let top = if random.random_bool(0.7) { width } else { width / 3 };
        let outline = [[0, 0], [width, 0], [top, height], [0, height]];
        json!({"id": format!("p{index}"), "outline": outline, "quantity": random.random_range(1..=2), "rotations": [0]})
    };
    let parts: Vec<Value> = (0..2).map(part).collect();
    json!({"version": 1, "spacing": 3, "parts": parts, "stock": [{"id": "sheet", "rect": [950, 1100], "cost": 10}]})
}

fn with_every_part(job: &Value, key: &str, value: &Value) -> Value {
    let mut job = job.clone();
    job["parts"].as_array_mut().unwrap().iter_mut().for_each(|part| part[key] = value.clone());
    job
}

#[test]
fn two_tops_share_a_sheet_although_they_may_turn() {
    let on = |stock: Value| {
        solve(
            &json!({"version": 1, "spacing": 3, "parts": [{"id": "top", "rect": [900, 500], "quantity": 2}], "stock": [stock]}),
        )
    };
    assert_eq!(figure(&on(json!({"id": "sheet", "rect": [950, 1100]})), "sheets"), 1.0);
    assert!(figure(&on(json!({"id": "roll", "roll": 1100})), "length") < 900.01);
}

#[test]
fn discs_go_into_the_bores_that_they_just_fit() {
    for quantity in [1, 8] {
        let ring = json!({"id": "ring", "circle": 1000, "holes": [circle(500.0)], "quantity": quantity});
        let disc = json!({"id": "disc", "circle": 487, "quantity": quantity});
        let layout =
            solve(&json!({"version": 1, "spacing": 5, "parts": [ring, disc], "stock": [{"id": "roll", "roll": 1001}]}));
        assert!(figure(&layout, "length") < 1015.0 * f64::from(quantity), "{}", layout["summary"]);
    }
}

#[test]
fn a_bar_that_fits_at_one_angle_is_placed() {
    for degrees in [7.3_f64, 25.85, 61.07] {
        let (sine, cosine) = degrees.to_radians().sin_cos();
        let sheet = [1100.0 * cosine + 20.0 * sine + 0.01, 1100.0 * sine + 20.0 * cosine + 0.01];
        let bar = json!({"id": "bar", "rect": [1100, 20], "rotations": "any"});
        let layout = solve(&json!({"version": 1, "parts": [bar], "stock": [{"id": "sheet", "rect": sheet}]}));
        assert_eq!(figure(&layout, "sheets"), 1.0);
    }
}

#[test]
fn the_saw_proves_nothing_from_samples_of_a_free_rotation() {
    let mut parts = vec![
        json!({"id": "big", "rect": [125, 75], "value": 100, "rotations": [0]}),
        json!({"id": "rod", "rect": [100, 2], "value": 50, "rotations": "any"}),
    ];
    // With this many shapes, only the right angles are sampled.
    parts.extend((0..5).map(|index| json!({"id": format!("p{index}"), "rect": [300 + index, 300], "rotations": [0]})));
    let stock = json!([{"id": "sheet", "rect": [200, 75], "quantity": 1}]);
    let scratch = Scratch::new();
    scratch
        .write("job.json", json!({"version": 1, "objective": "max-value", "parts": parts, "stock": stock}).to_string());
    let ran = scratch.run(&["solve", "job.json", "--pipeline", "saw", "--iterations", "200"]);
    ran.says(0, &["value 100"]);
    assert!(!ran.stdout.contains("optimal"), "{ran:?}");
}

#[test]
fn more_freedom_never_costs_more() {
    for seed in 0..5 {
        let fixed = random_job(seed);
        let mut ruled = fixed.clone();
        ruled["margin"] = 20.into();
        let turning = with_every_part(&fixed, "rotations", &json!([0, 90, 180, 270]));
        let mirroring = with_every_part(&turning, "mirror", &json!(true));
        let mut more_stock = mirroring.clone();
        more_stock["stock"].as_array_mut().unwrap().push(json!({"id": "cheap", "rect": [1500, 1200], "cost": 16}));
        let costs = [ruled, fixed, turning, mirroring, more_stock].map(|job| figure(&solve(&job), "cost"));
        assert!(costs.is_sorted_by(|a, b| a >= b), "seed {seed}: {costs:?}");
    }
}

#[test]
fn turning_never_takes_more_of_a_roll() {
    for seed in 10..14 {
        let mut fixed = random_job(seed);
        fixed["stock"] = json!([{"id": "roll", "roll": 1100}]);
        let turning = with_every_part(&fixed, "rotations", &json!([0, 90, 180, 270]));
        let [fixed, turning] = [fixed, turning].map(|job| figure(&solve(&job), "length"));
        assert!(turning <= fixed * 1.001, "seed {seed}: {turning} and {fixed}");
    }
}

#[test]
fn several_sets_never_take_more_than_one_does_each_time() {
    for seed in 20..24 {
        let mut job = with_every_part(&random_job(seed), "rotations", &json!([0, 90, 180, 270]));
        let measure = if seed % 2 == 0 { "cost" } else { "length" };
        if measure == "length" {
            job["stock"] = json!([{"id": "roll", "roll": 1100}]);
        }
        let scratch = Scratch::new();
        let one = figure(&scratch.write("job.json", job.to_string()).solve("job.json", 1500, &[]), measure);
        let ran = scratch.run(&["solve", "job.json", "--sets", "7", "--iterations", "6000", "-o", "sets.json"]);
        ran.says(0, &[]);
        let seven = figure(&scratch.json("sets.json"), measure);
        assert!(
            seven <= 7.0 * one * 1.001 + 6.0 * 3.0 * f64::from(measure == "length"),
            "seed {seed}: {seven} and {one}"
        );
    }
}
