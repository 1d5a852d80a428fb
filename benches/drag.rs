//! How soon a dragged part answers on the page of `open`, in Chromium, on a sheet of 200 parts.
//!
//! An answer lasts from the pointer's event until the part has been drawn where the engine puts it, with the verdict
//! of every rule. The baseline is a request that takes the server no work.
#![allow(dead_code, reason = "it uses a part of the tests' tools")]

#[path = "../tests/end_to_end/background.rs"]
mod background;
#[path = "../tests/end_to_end/browser.rs"]
mod browser;
#[path = "../tests/end_to_end/server.rs"]
mod server;
#[path = "../tests/end_to_end/support.rs"]
mod support;

#[cfg(not(unix))]
fn main() {}

#[cfg(unix)]
fn main() {
    use serde_json::{Value, json};
    use std::f64::consts::TAU;

    const MOVES: u32 = 150;
    const SHEET: [f64; 2] = [2440.0, 1220.0];

    // Wavy outlines of 48 points, no two kinds alike.
    let wavy = |kind: u32, quantity: u32| {
        let corner = |index: u32| {
            let angle = TAU * f64::from(index) / 48.0;
            let radius = 40.0 + f64::from(kind % 13) + 7.0 * (f64::from(2 + kind % 4) * angle + f64::from(kind)).sin();
            [radius * angle.cos(), radius * angle.sin()]
        };
        json!({"id": format!("part-{kind}"), "quantity": quantity, "outline": Vec::from_iter((0..48).map(corner))})
    };
    let panel = |kind: u32| json!({"id": format!("panel-{kind}"), "quantity": 10, "rect": [80 + 2 * kind, 110 - kind]});
    let cases: [(&str, Vec<Value>, &str); 3] = [
        ("20 curved shapes, 10 of each", (0..20).map(|kind| wavy(kind, 10)).collect(), ""),
        ("200 different curved shapes", (0..200).map(|kind| wavy(kind, 1)).collect(), ""),
        ("20 rectangles, 10 of each, on a saw", (0..20).map(panel).collect(), "--pipeline saw"),
    ];
    println!("| sheet of 200 parts | median | 95th percentile | slowest | bare request | median over it |");
    println!("|---|---|---|---|---|---|");
    for (name, parts, pipeline) in cases {
        // In rows, so that what is measured does not depend on a search.
        let pose = |(index, part): (u32, &Value)| {
            let inset = if part["rect"].is_null() { 61.0 } else { 0.0 };
            json!({"part": part["id"], "x": 122.0 * f64::from(index % 20) + inset, "y": 122.0 * f64::from(index / 20) + inset})
        };
        let placements = Value::from_iter((0..200).zip(parts.iter().cycle()).map(pose));
        let scratch = support::Scratch::new();
        scratch.write(
            "job.json",
            json!({"spacing": 2, "parts": parts, "stock": [{"id": "ply", "rect": SHEET}]}).to_string(),
        );
        scratch.write("layout.json", json!({"sheets": [{"stock": "ply", "placements": placements}]}).to_string());
        let server =
            server::Server::start(&scratch, &format!("open job.json --from layout.json --no-browser {pipeline}"));
        let Some(mut browser) = server.browser("the benchmark of dragging") else { return };
        browser.wait_until("!!$('nav') && !!(location.hash = 'adjust') && text('#figures').includes('200 parts')");

        let from = browser.pixel_of(0, [61.0, 61.0]);
        let to = browser.pixel_of(0, SHEET.map(|side| side - 61.0));
        browser.mouse("mousePressed", from);
        for count in 1..=MOVES {
            let share = f64::from(count) / f64::from(MOVES);
            browser.mouse("mouseMoved", [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis])));
            let answered = format!("performance.getEntriesByName('drag').length >= {count}");
            browser.evaluate(&format!(
                "(async () => {{ while (!({answered})) await new Promise((wake) => setTimeout(wake, 4)); }})()"
            ));
        }
        let mut sorted = |expression: &str| {
            let mut times: Vec<f64> = serde_json::from_value(browser.evaluate(expression)).unwrap();
            times.sort_by(f64::total_cmp);
            times
        };
        let answers = sorted("performance.getEntriesByName('drag').map((entry) => entry.duration)");
        let bare = sorted(
            "(async () => {
                const times = [];
                while (times.length < 50) {
                    const start = performance.now();
                    await (await fetch('common.js')).text();
                    times.push(performance.now() - start);
                }
                return times;
            })()",
        );
        let [median, high, slowest] = [50, 95, 100].map(|percent| answers[(answers.len() - 1) * percent / 100]);
        let bare = bare[bare.len() / 2];
        println!("| {name} | {median:.0} ms | {high:.0} ms | {slowest:.0} ms | {bare:.1} ms | {:.1} |", median / bare);
    }
}
