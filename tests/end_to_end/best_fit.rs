//! The `best-fit` strategy. It knows no no-fit polygons, so every layout here is a test of its own geometry.

use crate::support::{Scratch, figure};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

/// Stars of 3 to 24 corners, no two alike.
fn one_offs(seed: u64, count: usize) -> Vec<Value> {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let part = |index: usize| {
        let corners = random.random_range(3..=24);
        let size = random.random_range(8.0..30.0);
        let corner = |step: u8| {
            let (sine, cosine) = (f64::from(step) / f64::from(corners) * std::f64::consts::TAU).sin_cos();
            let radius = size * random.random_range(0.7..1.0);
            [1.4 * radius * cosine, radius * sine]
        };
        json!({"id": format!("p{index}"), "outline": (0..corners).map(corner).collect::<Vec<_>>(), "mirror": index.is_multiple_of(2)})
    };
    (0..count).map(part).collect()
}

fn solve(job: &Value, step: &str, iterations: u32) -> Value {
    let scratch = Scratch::new();
    scratch.write("job.json", job.to_string()).write("step.yaml", format!("version: 1\nsteps: [{{use: {step}}}]"));
    scratch.solve("job.json", iterations, &["--pipeline", "step.yaml"])
}

#[test]
fn its_layouts_keep_spacing_and_margin_on_rolls_sheets_and_slanted_remnants() {
    let remnant = [[20, 0], [260, 10], [330, 120], [240, 200], [0, 150]];
    let stocks = [
        json!({"id": "roll", "roll": 200}),
        json!({"id": "sheet", "rect": [300, 200]}),
        json!({"id": "remnant", "outline": remnant, "quantity": 9}),
    ];
    for seed in 0..9 {
        let [spacing, margin] = [[0, 0], [3, 1], [1, 4]][seed / 3];
        let parts = one_offs(seed as u64, 80);
        let job =
            json!({"version": 1, "spacing": spacing, "margin": margin, "parts": parts, "stock": [stocks[seed % 3]]});
        assert!(figure(&solve(&job, "best-fit", 2000), "utilisation") > 0.45, "seed {seed}");
    }
}

#[test]
fn with_many_parts_to_choose_from_it_beats_greedy_placement() {
    let stock = json!([{"id": "sheet", "rect": [300, 200], "quantity": 1}]);
    let job = json!({"version": 1, "objective": "max-value", "parts": one_offs(1, 300), "stock": stock});
    let [greedy, best_fit] = ["bottom-left", "best-fit"].map(|step| figure(&solve(&job, step, 10_000), "value"));
    assert!(best_fit > 1.02 * greedy, "{best_fit} and {greedy}");
}

#[test]
fn sheets_that_were_cut_to_pieces_are_put_together_again() {
    let mut parts = Vec::new();
    for sheet in 0..6 {
        let [low, high, side] = [200 + 70 * sheet, 810 - 53 * sheet, 330 + 41 * sheet];
        let outlines = [
            json!([[0, 0], [low, 0], [high, 1000], [0, 1000]]),
            json!([[low, 0], [1000, 0], [1000, side], [high, 1000]]),
            json!([[1000, side], [1000, 1000], [high, 1000]]),
        ];
        parts.extend(
            outlines
                .iter()
                .zip(0..)
                .map(|(outline, piece)| json!({"id": format!("{sheet}-{piece}"), "outline": outline})),
        );
    }
    let job = json!({"version": 1, "parts": parts, "stock": [{"id": "sheet", "rect": [1000, 1000]}]});
    assert_eq!(figure(&solve(&job, "best-fit", 3000), "sheets"), 6.0);
}
