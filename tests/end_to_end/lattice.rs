//! The lattice start.

use crate::support::{Scratch, figure};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::Value;

const ELL: &str = "outline: [[0, 0], [30, 0], [30, 10], [10, 10], [10, 30], [0, 30]]";

fn prepared(job: &str, steps: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("job.yaml", format!("version: 1\n{job}"));
    let constraints = "[{use: quality-zones}, {use: directionality}]";
    scratch.write("pipeline.yaml", format!("version: 1\nconstraints: {constraints}\nsteps: [{steps}]"));
    scratch
}

fn solve(job: &str) -> Value {
    prepared(job, "{use: lattice}").solve("job.yaml", 100, &["--pipeline", "pipeline.yaml"])
}

#[test]
fn pairs_of_triangles_fill_sheets_whole_and_the_sheet_comes_out_once() {
    let layout = solve(
        "parts: [{id: a, outline: [[0, 0], [70, 0], [0, 30]], quantity: 1440}]\nstock: [{id: b, rect: [420, 300]}]",
    );
    assert_eq!(layout["sheets"].as_array().unwrap().len(), 1);
    assert_eq!(layout["sheets"][0]["copies"], 12);
}

#[test]
fn interlocked_parts_beat_rows_of_boxes_on_a_roll() {
    // The boxes are 56 % full.
    let layout = solve(&format!("parts: [{{id: a, {ELL}, quantity: 600}}]\nstock: [{{id: b, roll: 400}}]"));
    assert!(figure(&layout, "utilisation") > 0.9, "{}", layout["summary"]);
}

#[test]
fn discs_lie_in_a_honeycomb_or_in_a_grid_whichever_holds_more() {
    let held = |size: &str| {
        let stock = format!("stock: [{{id: b, rect: {size}, quantity: 1}}]");
        let job = format!(
            "objective: max-value\nspacing: 1\nmargin: 2\nparts: [{{id: a, circle: 9, quantity: 999}}]\n{stock}"
        );
        figure(&solve(&job), "placed")
    };
    // 23 rows of 20 and 19 by turns, where a grid has 400.
    assert!(held("[204, 204]") >= 449.0);
    assert_eq!(held("[43.5, 23.5]"), 8.0);
}

#[test]
fn parts_that_differ_only_in_name_share_a_lattice() {
    let tag = |index| format!("{{id: tag{index}, outline: [[0, 0], [20, 0], [0, 10]]}}");
    let parts = (0..96).map(tag).collect::<Vec<_>>().join(", ");
    assert_eq!(figure(&solve(&format!("parts: [{parts}]\nstock: [{{id: b, rect: [80, 40]}}]")), "sheets"), 3.0);
}

#[test]
fn other_shapes_and_limited_stock_are_dealt_with() {
    let parts =
        format!("{{id: a, {ELL}, quantity: 150}}, {{id: b, rect: [90, 70]}}, {{id: c, circle: 6, quantity: 5}}");
    let stock = "{id: dear, rect: [200, 100], cost: 9}, {id: cheap, rect: [200, 100], cost: 2, quantity: 3}";
    let layout = solve(&format!("parts: [{parts}]\nstock: [{stock}]"));
    assert!(figure(&layout, "cost") <= 3.0 * 2.0 + 3.0 * 9.0, "{}", layout["summary"]);
}

#[test]
fn it_offers_nothing_where_it_cannot_help() {
    let helped = |quantity: u32, other: &str| {
        let parts = format!("{{id: a, {ELL}, quantity: {quantity}}}, {{id: b, rect: {other}}}");
        let scratch =
            prepared(&format!("parts: [{parts}]\nstock: [{{id: c, roll: 200}}]"), "{use: lattice}, {use: bottom-left}");
        let ran = scratch.run(&["solve", "job.yaml", "--pipeline", "pipeline.yaml", "--iterations", "100", "-v"]);
        ran.says(0, &[]);
        (ran.stdout + &ran.stderr).contains("lattice:")
    };
    assert_eq!([helped(20, "[9, 9]"), helped(19, "[9, 9]"), helped(20, "[150, 150]")], [true, false, false]);
}

/// `solve` fails on the warning that an illegal offer brings, and on any part left over.
#[test]
fn lattices_of_random_shapes_are_legal_on_any_stock() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(4);
    let stocks = [
        "roll: 170, holes: [[[60, 60], [80, 60], [70, 90]]]",
        "rect: [260, 170], grain: 90",
        "outline: [[0, 30], [120, 0], [300, 40], [260, 210], [20, 190]], quantity: 9, zones: [{quality: C, circle: 150}]",
    ];
    for round in 0..12 {
        let corners = random.random_range(3..10);
        let corner = |index: u32| {
            let (sine, cosine) = (f64::from(index) * std::f64::consts::TAU / f64::from(corners)).sin_cos();
            let radius: f64 = random.random_range(4.0..20.0);
            [500.0 + radius * cosine, radius * sine - 300.0]
        };
        let outline: Vec<_> = (0..corners).map(corner).collect();
        let turns = ["rotations: [0]", "rotations: [0, 90]", "mirror: true", "rotations: any"][round % 4];
        let grain = if round % 3 == 1 { ", grain: 90, grain_tolerance: 4" } else { "" };
        let part = format!("{{id: a, outline: {outline:?}, quantity: 120, {turns}{grain}}}");
        let (spacing, stock) = (round % 2, stocks[round % 3]);
        solve(&format!("spacing: {spacing}\nmargin: {spacing}\nparts: [{part}]\nstock: [{{id: b, {stock}}}]"));
    }
}
