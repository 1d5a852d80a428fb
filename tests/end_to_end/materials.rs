//! The `quality-zones` and `directionality` constraints.

use crate::support::{Ran, Scratch, figure, repository};
use serde_json::{Value, json};

/// `check` on one part, called `part`, at one pose on the stock called `stock`.
fn check(part: &str, stock: &str, [x, y, rotation]: [f64; 3], mirror: bool) -> Ran {
    let placement = json!({"part": "part", "x": x, "y": y, "rotation": rotation, "mirror": mirror});
    let layout = json!({"version": 1, "sheets": [{"stock": "stock", "placements": [placement]}]});
    let scratch = Scratch::new();
    scratch.write("job.yaml", job(part, stock)).write("layout.json", layout.to_string());
    scratch.run(&["check", "job.yaml", "layout.json"])
}

/// The part is on line 3 and the stock on line 5.
fn job(part: &str, stock: &str) -> String {
    format!("version: 1\nparts:\n  - {{id: part, {part}}}\nstock:\n  - {{id: stock, {stock}}}\n")
}

fn placements(layout: &Value) -> Vec<&Value> {
    layout["sheets"].as_array().unwrap().iter().flat_map(|sheet| sheet["placements"].as_array().unwrap()).collect()
}

fn number(placement: &Value, key: &str) -> f64 {
    placement[key].as_f64().unwrap()
}

#[test]
fn a_part_lies_only_on_zones_that_are_good_enough() {
    let stock = "rect: [100, 100], zones: [{quality: B, rect: [50, 100]}, {quality: 1, rect: [20, 20]}, \
                 {quality: a, outline: [[80, 0], [100, 0], [100, 100], [80, 100]]}]";
    let part = |quality: &str| format!("rect: [10, 10]{quality}");
    for (quality, x, y, fault) in [
        ("", 50.0, 0.0, None),
        ("", 49.99, 0.0, Some("on a zone of quality")),
        ("", 75.0, 0.0, Some("on a zone of quality")),
        (", quality: A", 75.0, 0.0, None),
        (", quality: 3", 20.0, 0.0, None),
        (", quality: 3.5", 20.0, 30.0, Some("on a zone of quality")),
        (", quality: B", 15.0, 0.0, Some("on a zone of quality 1 at")),
        (", quality: D", 0.0, 0.0, None),
    ] {
        check(&part(quality), stock, [x, y, 0.0], false).says(i32::from(fault.is_some()), fault.as_slice());
    }
}

#[test]
fn zones_turn_and_mirror_with_their_part() {
    let part = "rect: [40, 10], mirror: true, zones: [{quality: D, rect: [10, 10]}]";
    let stock = "rect: [40, 10], zones: [{quality: D, outline: [[30, 0], [40, 0], [40, 10], [30, 10]]}]";
    check(part, stock, [0.0, 0.0, 0.0], false).says(1, &["on a zone of quality D"]);
    check(part, stock, [40.0, 10.0, 180.0], false).says(0, &[]);
    check(part, stock, [40.0, 0.0, 0.0], true).says(0, &[]);
    check(part, stock, [0.0, 10.0, 180.0], true).says(1, &["on a zone of quality D"]);
}

#[test]
fn where_a_parts_zones_overlap_the_higher_demand_holds() {
    let stock = "rect: [100, 10], zones: [{quality: C, rect: [20, 10]}]";
    for rest in ["", "quality: D,"] {
        let part =
            format!("rect: [40, 10], {rest} zones: [{{quality: D, rect: [30, 10]}}, {{quality: A, rect: [10, 10]}}]");
        check(&part, stock, [9.0, 0.0, 0.0], false).says(1, &["quality C"]);
        check(&part, stock, [10.0, 0.0, 0.0], false).says(1, &["quality C"]);
        check(&part, stock, [20.0, 0.0, 0.0], false).says(0, &[]);
    }
    let part = "rect: [40, 10], quality: D, zones: [{quality: A, outline: [[30, 0], [40, 0], [40, 10], [30, 10]]}]";
    check(part, stock, [0.0, 0.0, 0.0], false).says(0, &[]);
}

#[test]
fn zones_may_have_holes_and_untidy_rings() {
    let island =
        "rect: [50, 50], zones: [{quality: C, rect: [50, 50], holes: [[[20, 20], [20, 30], [30, 30], [30, 20]]]}]";
    let layout = Scratch::new().write("job.yaml", job("rect: [10, 10]", island)).solve("job.yaml", 50, &[]);
    assert_eq!(figure(&layout, "placed"), 1.0);
    check("rect: [10, 10]", island, [21.0, 20.0, 0.0], false).says(1, &["quality C"]);

    let bow_tie =
        "rect: [60, 60], zones: [{quality: C, outline: [[0, 0], [60, 60], [60, 60], [60, 0], [0, 60], [0, 0]]}]";
    for (x, y, code) in [(2.0, 28.0, 1), (54.0, 28.0, 1), (28.0, 2.0, 0)] {
        check("rect: [4, 4]", bow_tie, [x, y, 0.0], false).says(code, &[]);
    }
}

#[test]
fn a_zone_along_slanted_edges_leaves_no_sliver_that_asks_for_more() {
    let part = "outline: [[0, 0], [70, 0], [61, 30], [7, 30]], \
                zones: [{quality: D, outline: [[0, 0], [70, 0], [67, 10], [2.333333333333, 10]]}]";
    let stock = "rect: [70, 30], zones: [{quality: D, rect: [70, 10]}]";
    Scratch::new().write("job.yaml", job(part, stock)).solve("job.yaml", 50, &[]);
}

#[test]
fn the_grain_is_judged_with_tolerance_nap_and_mirroring() {
    let stock = "rect: [100, 100], grain: 90";
    for (keys, rotation, mirror, code) in [
        ("grain: 30", 60.0, false, 0),
        ("grain: 30", 240.0, false, 0),
        ("grain: 30", 61.0, false, 1),
        ("grain: 30, grain_tolerance: 3", 63.0, false, 0),
        ("grain: 30, grain_tolerance: 3", 56.9, false, 1),
        ("grain: 30, one_way: true", 60.0, false, 0),
        ("grain: 30, one_way: true", 240.0, false, 1),
        ("grain: 30", 60.0, true, 1),
        ("grain: 30, one_way: true", 300.0, true, 0),
        ("grain: 30, one_way: true", 120.0, true, 1),
        ("grain: 450, grain_tolerance: 180, one_way: true", 177.0, false, 0),
    ] {
        let part = format!("rect: [10, 10], rotations: any, mirror: true, {keys}");
        check(&part, stock, [50.0, 50.0, rotation], mirror).says(code, &["off the grain"][..code as usize]);
    }
}

#[test]
fn free_rotation_uses_the_tolerance() {
    // Along the grain the slat is 22 high; 7° off it, 10.
    let part = |tolerance: u32| format!("rect: [100, 10], rotations: any, grain: 0, grain_tolerance: {tolerance}");
    let (scratch, stock) = (Scratch::new(), "rect: [110, 11], grain: 7");
    scratch.write("job.yaml", job(&part(7), stock)).solve("job.yaml", 50, &[]);
    scratch
        .write("job.yaml", job(&part(5), stock))
        .run(&["solve", "job.yaml", "--iterations", "50"])
        .says(1, &["part"]);
}

#[test]
fn the_grain_may_vary_by_region() {
    let stock = "rect: [80, 40], grain: 0, grain_regions: [{grain: 45, rect: [40, 40]}, {grain: 90, rect: [40, 40]}]";
    let part = "rect: [20, 10], grain: 0, rotations: [0, 45, 90]";
    for (pose, code) in [
        ([5.0, 5.0, 0.0], 1),
        ([15.0, 5.0, 90.0], 0),
        ([15.0, 5.0, 45.0], 1),
        ([31.0, 5.0, 0.0], 0),
        ([60.0, 5.0, 90.0], 1),
        // The centre is on the border.
        ([30.0, 5.0, 0.0], 1),
    ] {
        check(part, stock, pose, false).says(code, &[]);
    }
    let layout =
        Scratch::new().write("job.yaml", job(&format!("{part}, quantity: 12"), stock)).solve("job.yaml", 200, &[]);
    for placement in placements(&layout) {
        let is_upright = number(placement, "rotation") == 90.0;
        let centre = number(placement, "x") + if is_upright { -5.0 } else { 10.0 };
        assert_eq!(is_upright, centre < 40.0, "{placement}");
    }
}

#[test]
fn a_direction_that_nothing_can_follow_is_warned_of() {
    for (part, stock, warning) in [
        ("rect: [9, 9], grain: 0", "rect: [9, 9]", "no stock has one"),
        ("rect: [9, 9], one_way: true", "rect: [9, 9], grain: 0", "`one_way` but no `grain`"),
    ] {
        let scratch = Scratch::new();
        scratch
            .write("job.yaml", job(part, stock))
            .run(&["solve", "job.yaml", "--iterations", "9"])
            .says(0, &[warning]);
    }
}

#[test]
fn bad_values_are_pointed_at() {
    for (part, stock, marker, cause) in [
        ("quality: E", "grain: 0", "quality", "must be A, B, C, D or a number"),
        ("zones: 3", "grain: 0", "zones", "must be a list"),
        ("zones: [{rect: [1, 1]}]", "grain: 0", "{rect", "must have `quality`"),
        ("zones: [{quality: 1, rect: [1, -1]}]", "grain: 0", "-1", "must be above 0"),
        ("zones: [{quality: 1, outline: [[20, 0], [30, 0], [30, 5]]}]", "grain: 0", "{quality", "outside the part"),
        ("grain: warp", "grain: 0", "grain", "must be a number"),
        ("grain: 0, grain_tolerance: -2", "grain: 0", "grain_tolerance", "from 0 to 180"),
        ("grain: 0, one_way: 7", "grain: 0", "one_way", "true or false"),
        ("grain: 0", "zones: [{quality: 1, outline: [[0, 0], [5, 5], [8, 8]]}]", "outline", "encloses no area"),
        ("grain: 0", "zones: [{quality: 1, outline: [[0, 0], [5], [8, 8]]}]", "[5]", "must be a point"),
        ("grain: 0", "zones: [{quality: 1, circle: 4, hole: 777}]", "hole", "not a known key"),
        ("grain: 0", "grain_regions: [{grain: [1], circle: 4}]", "grain: [1]", "must be a number"),
    ] {
        let (part, stock) = (format!("rect: [9, 9], {part}"), format!("rect: [9, 9], {stock}"));
        let text = job(&part, &stock);
        let place = |(line, text): (usize, &str)| Some(format!("job.yaml:{}:{}", line + 1, text.find(marker)? + 1));
        let place = text.lines().enumerate().find_map(place).unwrap();
        check(&part, &stock, [0.0; 3], false).says(2, &[&place, cause]);
    }
}

/// Left alone, any strategy would lay these tiles flat and start on the poor zone.
#[test]
fn every_strategy_keeps_to_zones_and_grain_or_is_refused() {
    let scratch = Scratch::new();
    let listing: Value = serde_json::from_str(&scratch.run(&["list", "--json"]).stdout).unwrap();
    let strategies = listing["plugins"].as_array().unwrap().iter().filter(|plugin| plugin["kind"] == "strategy");
    let mut honouring = Vec::new();
    for strategy in strategies {
        let name = strategy["name"].as_str().unwrap();
        let on_sheets = strategy["objectives"].as_array().unwrap().contains(&json!("min-cost"));
        let form = if on_sheets { "rect: [200, 40]" } else { "roll: 40" };
        let divides = ["blocks", "patterns", "refill", "renest", "sets"].contains(&name);
        let improves = ["compaction", "gather", "legal-start", "regroup", "share-edges", "steer"].contains(&name);
        let needs_plain_stock = ["best-fit", "sawn-start"].contains(&name);
        let start = if divides || improves || needs_plain_stock { "{use: bottom-left}, " } else { "" };
        let inner = if divides { ", inner: {use: overlap-search}" } else { "" };
        let attempt = |more: &str| {
            let constraints = format!("[{{use: quality-zones}}, {{use: directionality}}{more}]");
            scratch.write(
                "pipeline.yaml",
                format!("version: 1\nconstraints: {constraints}\nsteps: [{start}{{use: {name}{inner}}}]"),
            );
            scratch.run(&["solve", "job.yaml", "--pipeline", "pipeline.yaml", "--iterations", "1"])
        };
        for zones in ["[]", "[{quality: C, rect: [30, 40]}]"] {
            let stock = format!("{form}, grain: 90, zones: {zones}");
            scratch.write("job.yaml", job("rect: [15, 10], quantity: 20, grain: 0", &stock));
            let mut trial = attempt("");
            if trial.stderr.contains("guillotine") {
                trial = attempt(", {use: guillotine}");
            }
            if trial.code == Some(2) {
                trial.says(2, &[name, "cannot honour"]);
                continue;
            }
            for placement in placements(&scratch.solve("job.yaml", 20, &["--pipeline", "pipeline.yaml"])) {
                let rotation = number(placement, "rotation");
                let left = number(placement, "x") - if rotation == 90.0 { 10.0 } else { 0.0 };
                assert!(rotation % 180.0 == 90.0 && (zones == "[]" || left > 29.999), "{name}: {placement}");
            }
            honouring.push(name);
        }
    }
    for name in
        ["bottom-left", "genetic", "lattice", "leather-vns", "overlap-search", "saw-search", "tabu-thresholding"]
    {
        assert_eq!(honouring.iter().filter(|&&other| other == name).count(), 2, "{name}");
    }
}

#[test]
fn the_sheet_and_hide_examples_are_nested_whole_and_drawn_with_a_legend() {
    let scratch = Scratch::new();
    scratch.solve(&repository("examples/bookcases.yaml"), 100, &[]);
    scratch.solve(&repository("examples/shoes.yaml"), 100, &["-o", "shoes.svg"]);
    let picture = scratch.read("shoes.svg");
    assert!(["quality C", "needs quality D", "grain of the stock"].iter().all(|label| picture.contains(label)));
}
