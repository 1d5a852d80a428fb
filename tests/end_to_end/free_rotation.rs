//! Angles between the listed ones. The best angle of a lone bar is known exactly.

use crate::support::{Scratch, figure};
use serde_json::Value;

const BAR: &str = "id: bar, rect: [100, 20], rotations: any";

fn solve(job: &str, iterations: u32) -> Value {
    Scratch::new().write("job.yaml", format!("version: 1\n{job}")).solve("job.yaml", iterations, &[])
}

fn length_at(degrees: f64) -> f64 {
    100.0 * degrees.to_radians().cos() + 20.0 * degrees.to_radians().sin()
}

/// The angle at which the bar spans that width.
fn spanning(width: f64) -> f64 {
    ((width / 100f64.hypot(20.0)).asin() - 20f64.atan2(100.0)).to_degrees()
}

#[track_caller]
fn assert_length(job: &str, expected: f64) {
    let length = figure(&solve(job, 4000), "length");
    assert!((length / expected - 1.0).abs() < 1e-3, "{length}, not {expected}");
}

#[test]
fn a_bar_leans_until_it_spans_the_stock() {
    let sheet = "outline: [[0, 0], [300, 0], [250, 90], [0, 90]]";
    for stock in ["roll: 90", "rect: [300, 90]", sheet] {
        assert_length(&format!("parts: [{{{BAR}}}]\nstock: [{{id: stock, {stock}}}]"), length_at(spanning(90.0)));
    }
    let job = format!("margin: 3\nparts: [{{{BAR}, mirror: true}}]\nstock: [{{id: roll, roll: 96}}]");
    assert_length(&job, length_at(spanning(90.0)) + 6.0);
}

#[test]
fn a_grain_tolerance_is_used_as_far_as_it_helps_and_no_further() {
    for (tolerance, angle) in [(58.0, spanning(90.0)), (37.0, 37.0)] {
        let parts = format!("parts: [{{{BAR}, grain: 0, grain_tolerance: {tolerance}}}]");
        assert_length(&format!("{parts}\nstock: [{{id: roll, roll: 90, grain: 0}}]"), length_at(angle));
    }
}

#[test]
fn a_part_that_fits_only_aslant_is_placed() {
    let job = "parts: [{id: rod, rect: [100, 2], rotations: any}]\nstock: [{id: sheet, rect: [94, 40]}]";
    assert_eq!(solve(job, 50)["sheets"][0]["placements"].as_array().unwrap().len(), 1);
}

#[test]
fn parts_drawn_askew_are_stood_upright() {
    let (sine, cosine) = 17f64.to_radians().sin_cos();
    let outline = [[0.0, 0.0], [30.0, 0.0], [30.0, 10.0], [0.0, 10.0]]
        .map(|[x, y]| [x * cosine - y * sine, x * sine + y * cosine]);
    let parts = format!("parts: [{{id: tile, quantity: 6, rotations: any, outline: {outline:?}}}]");
    assert_length(&format!("{parts}\nstock: [{{id: roll, roll: 30}}]"), 60.0);
}

/// The triangle fills the hide only at an angle that is in no list.
#[test]
fn a_part_turns_to_get_onto_a_hide() {
    let (sine, cosine) = 4f64.to_radians().sin_cos();
    let turned = |[x, y]: [f64; 2]| [x * cosine - y * sine, x * sine + y * cosine];
    let hide = [[-1.0, -0.5], [202.0, -0.5], [-1.0, 101.0]].map(turned);
    let job = format!(
        "objective: max-value\nstock: [{{id: scrap, rect: [30, 30], quantity: 1, cost: 1}}, {{id: hide, outline: {hide:?}}}]\nparts:
  - {{id: vamp, outline: [[0, 0], [200, 0], [0, 100]], rotations: any}}
  - {{id: tab, rect: [30, 30], value: 1}}"
    );
    let scratch = Scratch::new();
    scratch.write("job.yaml", format!("version: 1\n{job}"));
    assert_eq!(figure(&scratch.solve("job.yaml", 20_000, &[]), "value"), 10_001.0);
}
