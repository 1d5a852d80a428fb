//! Materials, priorities, spares, and the reasons for unplaced parts.

use crate::support::{Scratch, figure, repository};
use marquetry::{Job, Part, Pipeline, Solver, Stock, Stop};
use serde_json::{Value, json};

/// How many copies of a part a layout places.
fn placed(layout: &Value, part: &str) -> u64 {
    let on_sheet = |sheet: &Value| {
        let count = sheet["placements"].as_array().unwrap().iter().filter(|own| own["part"] == part).count();
        count as u64 * sheet["copies"].as_u64().unwrap()
    };
    layout["sheets"].as_array().unwrap().iter().map(on_sheet).sum()
}

fn stock_of(layout: &Value) -> Vec<&str> {
    layout["sheets"].as_array().unwrap().iter().map(|sheet| sheet["stock"].as_str().unwrap()).collect()
}

fn with_job(job: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("job.yaml", job);
    scratch
}

/// Solves a job whose stock runs out. `check` must agree with the layout.
fn solve_short(job: &str, more: &[&str]) -> Value {
    let scratch = with_job(job);
    let command = ["solve", "job.yaml", "--iterations", "200", "--threads", "1", "-o", "layout.json"];
    scratch.run(&[&command, more].concat()).says(i32::from(!job.contains("max-value")), &[]);
    scratch.run(&[&["check", "job.yaml", "layout.json"], more].concat()).says(0, &["no faults"]);
    scratch.json("layout.json")
}

const TWO_MATERIALS: &str = "parts:
  - {id: door, rect: [70, 40], quantity: 2, material: oak}
  - {id: back, rect: [70, 40], quantity: 2, material: hdf}
";

#[test]
fn each_material_is_cut_from_its_own_stock_and_leaves_its_own_offcut() {
    let stock = "stock: [{id: hdf, rect: [280, 200], cost: 18, material: hdf}, {id: any, rect: [280, 200], cost: 90}]";
    let scratch = with_job(&format!("{TWO_MATERIALS}{stock}"));
    for pipeline in ["min-cost", "saw"] {
        let layout = scratch.solve("job.yaml", 20, &["--pipeline", pipeline]);
        assert_eq!((stock_of(&layout), figure(&layout, "cost")), (vec!["any", "hdf"], 108.0));
        assert_eq!([0, 1].map(|sheet| layout["sheets"][sheet]["offcuts"][0]["material"].clone()), ["oak", "hdf"]);
    }
}

#[test]
fn limited_stock_serves_one_material_only_and_goes_where_it_is_needed() {
    let layout = solve_short(&format!("{TWO_MATERIALS}stock: [{{id: s, rect: [280, 200], quantity: 1}}]"), &[]);
    assert_eq!((figure(&layout, "sheets"), figure(&layout, "unplaced")), (1.0, 2.0));

    let job = "parts: [{id: a, rect: [9, 9], material: A}, {id: b, rect: [90, 9], quantity: 2, material: B}]
stock: [{id: long, rect: [100, 20], quantity: 1, cost: 1}, {id: short, rect: [20, 20], cost: 5}]";
    assert_eq!(stock_of(&with_job(job).solve("job.yaml", 20, &[])), ["short", "long"]);
}

#[test]
fn a_part_without_a_material_goes_where_there_is_room() {
    let job = "parts: [{id: a, rect: [90, 100], material: A}, {id: b, rect: [40, 100], material: B},
  {id: cleat, rect: [30, 100], quantity: 2}]
stock: [{id: A, rect: [100, 100], material: A, quantity: 1}, {id: B, rect: [100, 100], material: B, quantity: 1}]";
    assert_eq!(placed(&with_job(job).solve("job.yaml", 40, &[]), "cleat"), 2);
}

#[test]
fn rolls_are_given_by_material_and_their_lengths_add_up() {
    let scratch = with_job(TWO_MATERIALS);
    let solve =
        |rolls: &[&str]| scratch.run(&[&["solve", "job.yaml", "--iterations", "9", "-o", "a.json"], rolls].concat());
    solve(&["--roll", "140", "--roll", "HDF=40"]).says(0, &[]);
    let layout = scratch.json("a.json");
    assert_eq!((stock_of(&layout), figure(&layout, "length").round()), (vec!["roll", "HDF roll"], 180.0));
    solve(&["--roll", "ash=40"]).says(2, &["`ash`", "`oak`, `hdf`"]);
    solve(&["--roll", "oak=40", "--roll", "Oak=50"]).says(2, &[]);
    solve(&["--roll", "oak=40"]).says(1, &["\"back\"", "no stock is of its material \"hdf\""]);
}

#[test]
fn check_judges_materials_and_spares() {
    let job = "parts: [{id: a, rect: [1, 1], material: A, spare: 1}, {id: b, rect: [1, 1], material: B}]
stock: [{id: any, rect: [9, 9]}, {id: B, rect: [9, 9], material: B}]";
    let scratch = with_job(job);
    let check = |sheets: [(&str, &str); 2]| {
        let place = |(x, part): (usize, char)| json!({"part": part.to_string(), "x": x, "y": 0});
        let sheet = |(stock, parts): (&str, &str)| json!({"stock": stock, "placements": Vec::from_iter(parts.chars().enumerate().map(place))});
        scratch.write("layout.json", json!({"sheets": sheets.map(sheet)}).to_string());
        scratch.run(&["check", "job.yaml", "layout.json"])
    };
    check([("any", "aa"), ("B", "b")]).says(0, &["no faults"]);
    check([("any", "aaa"), ("B", "b")]).says(1, &["3 placed", "at most 1 spare"]);
    check([("any", "a"), ("any", "ab")]).says(1, &["sheet 2: part \"b\" is of \"B\", but part \"a\" is of \"A\""]);
    check([("any", "b"), ("B", "a")]).says(1, &["stock \"B\" is of \"B\""]);
}

#[test]
fn urgent_parts_come_first_and_the_others_fill_what_is_left() {
    let job =
        "parts: [{id: big, rect: [100, 100], quantity: 4}, {id: urgent, rect: [45, 45], quantity: 6, priority: 1},
  {id: filler, rect: [10, 100], quantity: 9, priority: -1}]
stock: [{id: sheet, rect: [200, 200], quantity: 1}]";
    let by_value = format!("objective: max-value\n{job}");
    for (job, more) in [(job, &[][..]), (job, &["--pipeline", "saw"]), (&by_value, &[])] {
        let layout = solve_short(job, more);
        assert_eq!([placed(&layout, "urgent"), placed(&layout, "big")], [6, 2], "{more:?}");
        assert!(placed(&layout, "filler") > 0);
    }
}

#[test]
fn priorities_hold_across_materials_that_share_stock() {
    let job = "parts: [{id: a, rect: [10, 10], material: A, priority: 2}, {id: bulk, rect: [10, 10], quantity: 3, material: A},
  {id: b, rect: [2, 2], quantity: 9, material: B, priority: 1}]
stock: [{id: sheet, rect: [20, 10], quantity: 2}]";
    let layout = solve_short(job, &[]);
    assert_eq!(["a", "b", "bulk"].map(|part| placed(&layout, part)), [1, 9, 1]);
}

#[test]
fn spares_need_no_more_sheets_and_no_more_roll() {
    let parts = "parts: [{id: big, rect: [100, 60], quantity: 2, rotations: [0]}, {id: shim, rect: [50, 40], quantity: 0, spare: 9}]";
    let sheets = with_job(&format!("{parts}\nstock: [{{id: s, rect: [100, 100]}}]")).solve("job.yaml", 60, &[]);
    assert_eq!((figure(&sheets, "sheets"), placed(&sheets, "shim")), (2.0, 4));
    let roll = with_job(&format!("{parts}\nstock: [{{id: r, roll: 160}}]")).solve("job.yaml", 60, &[]);
    assert_eq!((figure(&roll, "length").round(), placed(&roll, "shim")), (100.0, 2));
}

#[test]
fn spares_are_added_under_a_strategy_that_only_starts_afresh() {
    let job = "parts: [{id: big, rect: [100, 60], rotations: [0]}, {id: shim, rect: [50, 40], quantity: 0, spare: 9}]
stock: [{id: r, roll: 100}]";
    let layout = with_job(job).solve("job.yaml", 40, &["--pipeline", "papers/bennell-dowsland"]);
    assert_eq!(placed(&layout, "shim"), 2);
}

#[test]
fn a_kit_stays_with_its_material_and_cannot_have_two() {
    let job = "parts: [{id: a, rect: [9, 9], material: A}, {id: b, rect: [9, 9], material: B, kit: k}, {id: c, rect: [9, 9], kit: k}]
stock: [{id: s, rect: [40, 40]}]";
    let layout = with_job(job).solve("job.yaml", 10, &[]);
    assert_eq!(layout["sheets"][1]["placements"].as_array().unwrap().len(), 2);
    let mixed = with_job(&job.replace("material: A", "material: A, kit: k"));
    mixed
        .run(&["solve", "job.yaml", "--iterations", "1"])
        .says(2, &["must lie on one sheet", "\"A\" and \"B\"", "kit"]);
}

#[test]
fn a_start_keeps_its_locks_and_its_spares_and_gains_the_other_material() {
    let job = TWO_MATERIALS.replace("material: oak", "material: oak, spare: 1");
    let scratch = with_job(&format!("{job}stock: [{{id: s, rect: [280, 40]}}]"));
    let lock = json!({"part": "door", "x": 210, "y": 0, "rotation": 0, "mirror": false, "locked": true});
    scratch.write("start.json", json!({"sheets": [{"stock": "s", "placements": [lock]}]}).to_string());
    for _ in 0..2 {
        let layout = scratch.solve("job.yaml", 60, &["--from", "start.json"]);
        let all: Vec<&Value> =
            (0..2).flat_map(|sheet| layout["sheets"][sheet]["placements"].as_array().unwrap()).collect();
        assert_eq!(Vec::from_iter(all.into_iter().filter(|own| own["locked"] == true)), [&lock]);
        assert_eq!((placed(&layout, "door"), placed(&layout, "back")), (3, 2));
        scratch.write("start.json", layout.to_string());
    }
}

#[test]
fn stock_without_a_price_is_used_first_and_sparingly() {
    let scratch = with_job("parts: [{id: a, rect: [50, 50], quantity: 4}]");
    scratch.write("rest.csv", "name,length,width,qty\nstrip,160,60,5\nblock,110,110,1");
    let flags = ["--stock", "rest.csv", "--sheet", "100x100", "--iterations", "200", "--threads", "1", "-o", "a.json"];
    for pipeline in ["min-cost", "saw"] {
        scratch.run(&[&["solve", "job.yaml", "--pipeline", pipeline], &flags[..]].concat()).says(0, &[]);
        assert_eq!(stock_of(&scratch.json("a.json")), ["block"], "{pipeline}");
    }
}

#[test]
fn a_plugin_that_claims_a_key_has_it_to_itself() {
    let scratch = with_job(&format!("{TWO_MATERIALS}stock: [{{id: s, rect: [280, 200]}}]"));
    scratch.write("own.rhai", "fn describe() { #{ claims: [\"part.material\"] } }\nfn declare(options) {}");
    scratch.write("pipeline.yaml", "constraints: [{script: own.rhai}]");
    assert_eq!(figure(&scratch.solve("job.yaml", 5, &["--pipeline", "pipeline.yaml"]), "sheets"), 1.0);
}

#[test]
fn the_library_repeats_an_order_exactly() {
    let part = |index: u32| {
        let part = Part::rectangle(index.to_string(), f64::from(20 + 7 * index), 31.0).quantity(3).with("spare", 2);
        part.with("material", index % 2).with("priority", index % 3)
    };
    let job = (0..8).map(part).fold(Job::builder(), |job, part| job.part(part));
    let job = job.stock(Stock::rectangle("sheet", 120.0, 100.0).quantity(2)).build().unwrap();
    let solve = || Solver::new(Pipeline::default()).threads(2).solve(&job, Stop::after_iterations(100)).unwrap();
    let layout = solve();
    assert_eq!(layout.sheets(), solve().sheets());
    assert!(layout.figures().unplaced > 0 && layout.unplaced().iter().all(|entry| job.priority(entry.part) < 2.0));
}

#[test]
fn the_reason_for_an_unplaced_part_is_its_true_cause() {
    let job = "margin: 1
parts:
  - {id: edge, rect: [100, 10], rotations: [0], quality: C}
  - {id: across, rect: [80, 10], grain: 90, quality: C}
  - {id: fine, rect: [60, 30], quality: A}
  - {id: upright, rect: [10, 80], rotations: [0], quality: C}
  - {id: huge, rect: [200, 200]}
stock: [{id: s, rect: [100, 50], grain: 0, zones: [{quality: C, outline: [[40, 0], [60, 0], [60, 50], [40, 50]]}]}]";
    with_job(job).run(&["solve", "job.yaml", "--iterations", "1"]).says(
        1,
        &[
            "\"edge\": it fits the stock only without the margin of 1 mm",
            "\"across\": wherever it fits the stock, it is off the grain",
            "\"fine\": wherever it fits the stock, it is on a zone of quality C",
            "\"upright\": it is larger than the stock in every orientation it may take; other `rotations`",
            "\"huge\": it is larger than the stock in every orientation it may take\n",
        ],
    );
}

#[test]
fn a_cut_list_without_the_saw_is_warned_of_and_nap_keeps_parts_one_way() {
    let scratch = Scratch::new();
    scratch.write("list.csv", "length,width,qty\n30,70,2");
    let solve =
        |more: &[&str]| scratch.run(&[&["solve", "list.csv", "--iterations", "5", "-o", "a.json"], more].concat());
    solve(&["--sheet", "200x100"]).says(0, &["may not be sawable", "--pipeline saw"]);
    assert_eq!(solve(&["--sheet", "200x100", "--pipeline", "saw", "--kerf", "4"]).stderr, "");
    solve(&["--roll", "60", "--nap"]).says(1, &["off the grain"]);
    solve(&["--roll", "140", "--nap", "--rotations", "180"]).says(1, &["off the grain"]);
    solve(&["--roll", "140", "--rotations", "180"]).says(0, &[]);
}

#[test]
fn a_stored_order_and_its_layout_open() {
    let [job, layout] = ["yaml", "layout.json"].map(|ending| repository(&format!("tests/frozen/0.2/order.{ending}")));
    let scratch = Scratch::new();
    scratch.run(&["check", &job, &layout]).says(0, &["no faults"]);
    assert_eq!(stock_of(&scratch.solve(&job, 5, &["--from", &layout])), ["wide", "rib", "wide"]);
}
